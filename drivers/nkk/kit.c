// SPDX-License-Identifier: GPL-2.0
/* The OLED Engineering Kits, on the S02L1 and S02L2. */

#include <linux/capability.h>
#include <linux/property.h>

#include "kit.h"

/* Its timer interrupt sends one byte each 0.5 ms, and a stored byte is two digits. */
#define NKK_KIT_READ_BYTE_NS	(2 * 500 * NSEC_PER_USEC)
#define NKK_KIT_CODE_TRIES	3

/* The manual is garbled here, so each is tried in turn. The first has run on an S02L2. */
enum nkk_kit_show_method {
	NKK_SHOW_EACH,
	NKK_SHOW_BOTH_AS_FIRST,
	NKK_SHOW_BOTH_AS_SECOND,
	NKK_SHOW_METHODS,
};

/* Its set-up is not read: an upload would stop playback until the next reboot. */
static int nkk_kit_start(struct nkk *nkk, enum nkk_conn_state was)
{
	struct nkk_conn *conn = &nkk->conn;
	int err = 0;

	if (was != NKK_REBOOTED)
		nkk_kit_forget_slots(conn);
	if (was >= NKK_REBOOTED)
		nkk->light = NKK_LIGHT_UNKNOWN;

	/* A kit that was stopped may have restarted unheard. */
	if (READ_ONCE(conn->playback) == NKK_PLAYBACK_STOPPED)
		err = nkk_stop_playback(conn);

	return err ?: nkk_kit_try_drawing(conn);
}

static int nkk_kit_fetch(struct nkk_conn *conn, const struct nkk_command *command, u8 *data,
			 size_t size)
{
	struct nkk_reply reply = { .type = NKK_REPLY_FIXED, .data = data, .size = size };

	nkk_expect_completion(&reply, &conn->identity);

	return nkk_exchange(conn, command, NULL, &reply, 0);
}

/* 2D sets both displays. One that has never reported is taken to be at its default start. */
static int nkk_kit_show_both(struct nkk *nkk, enum nkk_format format, const u16 *addresses)
{
	u16 both[NKK_MAX_DISPLAYS];
	unsigned int i;
	int err;

	mutex_lock(&nkk->conn.lock);
	for (i = 0; i < NKK_MAX_DISPLAYS; i++) {
		both[i] = addresses[i] ?: nkk->shown[i] ?: i + 1;
		nkk_add_job(nkk, NKK_JOB_DRAW + i);
	}
	mutex_unlock(&nkk->conn.lock);

	if (nkk->conn.identity.kit == NKK_KIT_ROCKER)
		both[1] = both[0];

	err = nkk_send(&nkk->conn, nkk_cmd_kit_show(format, both));
	if (err)
		return err;

	mutex_lock(&nkk->conn.lock);
	for (i = 0; i < nkk_display_count(nkk->conn.identity.kit); i++)
		nkk_set_shown(nkk, i, both[i]);
	mutex_unlock(&nkk->conn.lock);

	return 0;
}

static int nkk_kit_show_by(struct nkk *nkk, enum nkk_kit_show_method method, const u16 *addresses)
{
	enum nkk_format first = nkk_display_of(nkk->conn.identity.kit, 0).format;
	enum nkk_format second = nkk_display_of(nkk->conn.identity.kit, 1).format;

	if (method == NKK_SHOW_EACH)
		return nkk_show_each(nkk, addresses);

	return nkk_kit_show_both(nkk, method == NKK_SHOW_BOTH_AS_FIRST ? first : second, addresses);
}

static int nkk_kit_show(struct nkk *nkk, const u16 *addresses)
{
	struct nkk_kit_data *kit = to_kit(&nkk->conn);
	unsigned int i, tries;
	int err;

	/* What is drawn over a picture has to follow it. */
	for (i = 0; i < NKK_MAX_DISPLAYS; i++)
		if (addresses[i])
			nkk_add_job(nkk, NKK_JOB_DRAW + i);

	for (tries = 0; tries < NKK_SHOW_METHODS; tries++) {
		err = nkk_kit_show_by(nkk, kit->show_method, addresses);
		if (err != -EREMOTEIO)
			break;
		kit->show_method = (kit->show_method + 1) % NKK_SHOW_METHODS;
	}

	return err;
}

/* Nothing but a reboot starts a kit's playback again. */
static int nkk_kit_play(struct nkk *nkk)
{
	return nkk_reset(nkk->conn.kp);
}

/* A kit cannot turn its displays off, so blanking is the lowest level. */
static int nkk_kit_light(struct nkk *nkk)
{
	enum nkk_light light;
	bool dark, unsent;
	int level, err;

	mutex_lock(&nkk->conn.lock);
	dark = nkk->blank || nkk->dark || nkk->erased;
	light = dark ? NKK_LIGHT_DIM : NKK_LIGHT_ON;
	level = dark ? 0 : nkk->brightness;
	unsent = nkk->brightness_unsent;
	nkk->brightness_unsent = false;
	mutex_unlock(&nkk->conn.lock);

	if (level < 0 && nkk->light != NKK_LIGHT_DIM)
		return 0;
	if (!unsent && light == nkk->light)
		return 0;

	if (level < 0)
		level = NKK_MAX_BRIGHTNESS;
	err = nkk_send_brightness(nkk, nkk_cmd_kit_brightness(level));
	/* A kit may have obeyed even so, and must then be woken. */
	if (!err || dark)
		nkk->light = light;

	return err;
}

static int nkk_kit_run(struct nkk *nkk, enum nkk_job job)
{
	struct nkk_conn *conn = &nkk->conn;

	if (job == NKK_JOB_LIGHT)
		return nkk_kit_light(nkk);
	if (nkk->stale)
		return job == NKK_JOB_VERIFY ? 0 : nkk_kit_black_out(conn, job - NKK_JOB_DRAW);
	if (job == NKK_JOB_VERIFY)
		return nkk_kit_redraw(conn, 0, false) ?: nkk_kit_redraw(conn, 1, false);

	return nkk_kit_redraw(conn, job - NKK_JOB_DRAW, true);
}

static void nkk_kit_refresh(struct nkk *nkk)
{
	nkk->brightness_unsent = true;
	nkk_add_job(nkk, NKK_JOB_VERIFY);
}

static void nkk_kit_hide(struct nkk *nkk)
{
	if (nkk->stale) {
		nkk_add_job(nkk, NKK_JOB_DRAW);
		nkk_add_job(nkk, NKK_JOB_DRAW_2);
	} else if (to_kit(&nkk->conn)->can_draw) {
		nkk_resend_pictures(nkk);
	}
}

void nkk_kit_power_down(struct keypanel *kp)
{
	struct nkk_conn *conn = nkk_conn_of(kp);
	struct nkk *nkk = to_nkk(conn);
	int err;

	if (!keypanel_is_stale(kp))
		return;

	nkk->dark = true;
	err = nkk_prepare(conn) ?: nkk_kit_light(nkk) ?: nkk_kit_black_out(conn, 0) ?:
	      nkk_kit_black_out(conn, 1);
	if (err && err != -ENODEV)
		dev_warn(&kp->dev, "cannot hide what it shows (%pe)\n", ERR_PTR(err));
}

/*
 * A code that arrives damaged is saved too, or replaced by that of two frameless
 * switches. So it is sent until it is confirmed, and only then does the kit reboot.
 */
int nkk_kit_set_code(struct nkk_conn *conn, void *arg)
{
	u8 before = conn->identity.kit;
	struct nkk_identity identity;
	u32 code = *(u32 *)arg;
	unsigned int tries;
	int err;

	if (code > NKK_KIT_ROCKER)
		return -EINVAL;

	for (tries = 0; tries < NKK_KIT_CODE_TRIES; tries++) {
		err = nkk_prepare(conn) ?: nkk_send(conn, nkk_cmd_kit_code(code)) ?:
		      nkk_identify(conn, &identity);
		/* The manual leaves open whether the new code shows before the reboot. */
		if (!err && identity.kit != code && identity.kit != before)
			err = -EPROTO;
		if (!err || err == -ENODEV)
			break;
	}

	if (!err) {
		mutex_lock(&conn->lock);
		nkk_let_go(to_nkk(conn));
		mutex_unlock(&conn->lock);

		err = nkk_reset(conn->kp) ?: nkk_prepare(conn);
	}
	if (!err && conn->identity.kit != code)
		err = -EPROTO;
	if (err && err != -ENODEV)
		dev_warn(&conn->kp->dev,
			 "the kit code may be wrong (%pe); a wrong one can destroy the OLEDs\n",
			 ERR_PTR(err));

	return err;
}

static int nkk_kit_call_set_code(struct keypanel *kp, void *code)
{
	return nkk_prepare(nkk_conn_of(kp)) ?: nkk_kit_set_code(nkk_conn_of(kp), code);
}

static ssize_t kit_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return nkk_emit_kit(dev, buf);
}

static ssize_t kit_store(struct device *dev, struct device_attribute *attr,
			 const char *buf, size_t count)
{
	int code = __sysfs_match_string(nkk_kit_names, NKK_KIT_ROCKER + 1, buf);

	if (code < 0)
		return code;
	if (!capable(CAP_SYS_RAWIO))
		return -EPERM;

	return keypanel_call(to_keypanel(dev), nkk_kit_call_set_code, &code, sizeof(code)) ?: count;
}
static DEVICE_ATTR_RW(kit);

static struct attribute *nkk_kit_attrs[] = { &dev_attr_kit.attr, NULL };
const struct attribute_group nkk_kit_group = { .attrs = nkk_kit_attrs };

static void nkk_kit_describe(struct nkk *nkk, struct nkk_info *info)
{
	info->features = NKK_FEATURE_ERASE;
	if (READ_ONCE(to_kit(&nkk->conn)->can_draw))
		info->features |= NKK_FEATURE_DRAW;
	info->read_byte_ns = NKK_KIT_READ_BYTE_NS;
	info->erase_ms = NKK_KIT_ERASE_MS;
}

static int nkk_kit_probe(struct nkk *nkk, struct device *dev)
{
	int kit = keypanel_property_choice(dev, "nkk,kit", nkk_kit_names, NKK_KIT_ROCKER + 1);

	if (kit == -EINVAL)
		return dev_err_probe(dev, kit, "nkk,kit must be ff, fs, ds or rocker\n");
	if (device_property_present(dev, "nkk,framebuffer"))
		return dev_err_probe(dev, -EINVAL,
				     "a kit has no framebuffer: its flash takes a picture only once\n");

	nkk->conn.named_kit = kit < 0 ? NKK_KIT_UNNAMED : kit;
	nkk->conn.fetch = nkk_kit_fetch;

	return nkk_kit_draw_init(to_kit(&nkk->conn), dev);
}

const struct nkk_variant nkk_kit_variant = {
	.family = NKK_KITS,
	.baud = 115200,
	.silence = "no answer at 115200 baud; check the power, and that TX and RX are crossed",
	.probe = nkk_kit_probe,
	.describe = nkk_kit_describe,
	.refresh = nkk_kit_refresh,
	.hide = nkk_kit_hide,
	.start = nkk_kit_start,
	.show = nkk_kit_show,
	.play = nkk_kit_play,
	.run = nkk_kit_run,
};
