// SPDX-License-Identifier: GPL-2.0
/* The OLED Engineering Kits, on the S02L1 and S02L2. */

#include "nkk.h"

/* Its timer interrupt sends one byte each 0.5 ms, and a stored byte is two digits. */
#define NKK_KIT_READ_BYTE_NS	(2 * 500 * NSEC_PER_USEC)
#define NKK_KIT_BOOT_MS		2500
#define NKK_KIT_CODE_TRIES	3

/* The ways to select pictures. The manual is garbled here, so each is tried in turn. */
enum nkk_kit_show_method {
	NKK_SHOW_BOTH_AS_FIRST,
	NKK_SHOW_BOTH_AS_SECOND,
	NKK_SHOW_EACH,
	NKK_SHOW_METHODS,
};

/* Its set-up is not read: an upload would stop playback until the next reboot. */
static int nkk_kit_start(struct nkk *nkk, bool restarted)
{
	/* A kit that was stopped may have restarted unheard. */
	return nkk_is_stopped(nkk) ? nkk_stop_playback(nkk) : 0;
}

static int nkk_kit_fetch(struct nkk *nkk, const struct nkk_command *command, u8 *data, size_t size)
{
	struct nkk_reply reply = { .type = NKK_REPLY_FIXED, .data = data, .size = size };

	nkk_expect_completion(&reply, &nkk->identity);

	return nkk_exchange(nkk, command, NULL, &reply, 0);
}

/* 2D sets both displays. One that has never reported is taken to be at its default start. */
static int nkk_kit_show_both(struct nkk *nkk, enum nkk_format format, const u16 *addresses)
{
	u16 both[NKK_MAX_DISPLAYS];
	unsigned int i;

	mutex_lock(&nkk->lock);
	for (i = 0; i < NKK_MAX_DISPLAYS; i++)
		both[i] = addresses[i] ?: nkk->shown[i] ?: i + 1;
	mutex_unlock(&nkk->lock);

	if (nkk->identity.kit == NKK_KIT_ROCKER)
		both[1] = both[0];

	return nkk_send(nkk, nkk_cmd_kit_show(format, both));
}

static int nkk_kit_show_by(struct nkk *nkk, enum nkk_kit_show_method method, const u16 *addresses)
{
	enum nkk_format first = nkk_display_of(nkk->identity.kit, 0).format;
	enum nkk_format second = nkk_display_of(nkk->identity.kit, 1).format;

	if (method == NKK_SHOW_EACH)
		return nkk_show_each(nkk, addresses);

	return nkk_kit_show_both(nkk, method == NKK_SHOW_BOTH_AS_FIRST ? first : second, addresses);
}

static int nkk_kit_show(struct nkk *nkk, const u16 *addresses)
{
	unsigned int tries;
	int err;

	for (tries = 0; tries < NKK_SHOW_METHODS; tries++) {
		err = nkk_kit_show_by(nkk, nkk->show_method, addresses);
		if (err != -EREMOTEIO)
			break;
		nkk->show_method = (nkk->show_method + 1) % NKK_SHOW_METHODS;
	}

	return err;
}

/* Nothing but a reboot starts a kit's playback again. */
static int nkk_kit_play(struct nkk *nkk)
{
	return nkk_reset(nkk->kp);
}

/* A kit cannot turn its displays off, so blanking is the lowest level. */
static int nkk_kit_light(struct nkk *nkk)
{
	enum nkk_light light;
	bool dark, unsent;
	int level, err;

	mutex_lock(&nkk->lock);
	dark = nkk->blank || nkk->idle;
	light = dark ? NKK_LIGHT_DIM : NKK_LIGHT_ON;
	level = dark ? 0 : nkk->brightness;
	unsent = nkk->brightness_unsent;
	nkk->brightness_unsent = false;
	mutex_unlock(&nkk->lock);

	if (level < 0 && nkk->light != NKK_LIGHT_DIM)
		return 0;
	if (!unsent && light == nkk->light)
		return 0;

	err = nkk_send(nkk, nkk_cmd_kit_brightness(level < 0 ? NKK_MAX_BRIGHTNESS : level));
	if (err)
		nkk_brightness_failed(nkk);
	/* A kit may have obeyed even so, and must then be woken. */
	if (!err || dark)
		nkk->light = light;

	return err;
}

/*
 * A code that arrives damaged is saved too, or replaced by that of two frameless
 * switches. So it is sent until it is confirmed, and only then does the kit reboot.
 */
int nkk_kit_set_code(struct nkk *nkk, void *arg)
{
	u8 before = nkk->identity.kit;
	struct nkk_identity identity;
	u32 code = *(u32 *)arg;
	unsigned int tries;
	int err;

	if (code > NKK_KIT_ROCKER)
		return -EINVAL;

	for (tries = 0; tries < NKK_KIT_CODE_TRIES; tries++) {
		err = nkk_prepare(nkk) ?: nkk_send(nkk, nkk_cmd_kit_code(code)) ?:
		      nkk_identify(nkk, &identity);
		/* The manual leaves open whether the new code shows before the reboot. */
		if (!err && identity.kit != code && identity.kit != before)
			err = -EPROTO;
		if (!err || err == -ENODEV)
			break;
	}

	if (!err) {
		mutex_lock(&nkk->lock);
		nkk_let_go(nkk);
		mutex_unlock(&nkk->lock);

		err = nkk_reset(nkk->kp) ?: nkk_prepare(nkk);
	}
	if (!err && nkk->identity.kit != code)
		err = -EPROTO;
	if (err && err != -ENODEV)
		dev_warn(&nkk->kp->dev,
			 "the kit code may be wrong (%pe); a wrong one can destroy the OLEDs\n",
			 ERR_PTR(err));

	return err;
}

static bool nkk_kit_fits(struct nkk *nkk, unsigned int index, unsigned int right,
			 unsigned int bottom)
{
	struct nkk_display display;

	if (index >= nkk_display_count(nkk->identity.kit))
		return false;

	display = nkk_display_of(nkk->identity.kit, index);
	return right <= display.width && bottom <= display.height;
}

int nkk_kit_draw_text(struct nkk *nkk, void *arg)
{
	const struct nkk_text *text = arg;
	unsigned int i;

	if (!text->length || text->length > NKK_MAX_TEXT ||
	    !nkk_kit_fits(nkk, text->display, text->column + text->length * NKK_FONT_WIDTH,
			  text->row + NKK_FONT_HEIGHT))
		return -EINVAL;

	for (i = 0; i < text->length; i++)
		if (text->text[i] < ' ' || text->text[i] > '~')
			return -EINVAL;

	return nkk_send(nkk, nkk_cmd_kit_text_colors(text)) ?:
	       nkk_send(nkk, nkk_cmd_kit_text(text));
}

int nkk_kit_fill_rows(struct nkk *nkk, void *arg)
{
	const struct nkk_fill *fill = arg;

	if (fill->pad || !fill->count ||
	    !nkk_kit_fits(nkk, fill->display, 0, fill->row + fill->count))
		return -EINVAL;

	return nkk_send(nkk, nkk_cmd_kit_fill_color(fill)) ?: nkk_send(nkk, nkk_cmd_kit_fill(fill));
}

const struct nkk_variant nkk_kit_variant = {
	.family = NKK_KITS,
	.type = {
		NKK_TYPE_COMMON,
		.groups = nkk_kit_groups,
		.boot_ms = NKK_KIT_BOOT_MS,
	},
	.baud = 115200,
	.read_byte_ns = NKK_KIT_READ_BYTE_NS,
	.silence = "no answer at 115200 baud; check the power, and that TX and RX are crossed",
	.start = nkk_kit_start,
	.fetch = nkk_kit_fetch,
	.show = nkk_kit_show,
	.play = nkk_kit_play,
	.light = nkk_kit_light,
};
