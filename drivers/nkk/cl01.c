// SPDX-License-Identifier: GPL-2.0
/* The CL01 Intelligent Controller. */

#include "nkk.h"

#define NKK_CL01_BAUD		57600
/* It offers a brightness adjustment for "a few seconds" before it says 11. */
#define NKK_CL01_BOOT_MS	15000
#define NKK_CL01_SETUP_READINGS	4

/* Section 4, step 3. */
static const struct nkk_setup nkk_cl01_default_setup = {
	.start = { 0x0001, 0x0010 },
	.flags = NKK_CL01_DEFAULT_FLAGS,
};

/* A wrong flag would leave keys down, and nothing would mend it. So two readings must agree. */
static int nkk_cl01_read_setup_surely(struct nkk *nkk, struct nkk_setup *setup)
{
	struct nkk_setup last;
	int err, last_err;
	unsigned int i;

	for (i = 0; i < NKK_CL01_SETUP_READINGS; i++) {
		*setup = nkk_cl01_default_setup;
		err = nkk_read_setup(nkk, setup);
		if (err && err != -ENODATA && err != -EIO)
			return err;
		if (i && err == last_err && !memcmp(setup, &last, sizeof(last)))
			return err;

		last = *setup;
		last_err = err;
	}

	return -EPROTO;
}

static int nkk_cl01_learn_flags(struct nkk *nkk, bool restarted)
{
	u8 acks = nkk->identity.flags, flags;
	struct nkk_setup setup;
	unsigned int i;
	int err;

	/* With a bad card the controller falls back on its defaults, and its keys work. */
	err = nkk_cl01_read_setup_surely(nkk, &setup);
	if (err && err != -ENODATA && err != -EIO)
		return err;

	/* Flags that were stored since the last start are not in force yet, nor is a bad card. */
	if (restarted)
		nkk->setup_written = false;
	if (nkk->setup_written || (setup.flags & NKK_ACK_FLAGS) != acks ||
	    (err == -EIO && !restarted && nkk->flags_known))
		flags = (nkk->cl01_flags & ~NKK_ACK_FLAGS) | acks;
	else
		flags = setup.flags;

	if (flags & NKK_CL01_NO_PRESSES && !(nkk->cl01_flags & NKK_CL01_NO_PRESSES))
		dev_warn_ratelimited(&nkk->kp->dev,
				     "its set-up turns press reports off (flags %#04x): no key will work\n",
				     flags);

	mutex_lock(&nkk->lock);
	nkk->cl01_flags = flags;
	nkk->flags_known = true;
	for (i = 0; restarted && i < NKK_MAX_DISPLAYS; i++)
		if (!nkk->shown[i])
			nkk_set_shown(nkk, i, setup.start[i]);
	mutex_unlock(&nkk->lock);

	/* A press from before the flags were known will get no release. */
	if (flags & NKK_CL01_NO_RELEASES)
		nkk_release_keys(nkk);

	return 0;
}

static int nkk_cl01_start(struct nkk *nkk, bool restarted)
{
	nkk->light = restarted ? NKK_LIGHT_ON : NKK_LIGHT_UNKNOWN;
	if (restarted) {
		nkk->supply_on = true;
		nkk->window_changed = false;
	}
	if (nkk->window_changed)
		nkk_add_job(nkk, NKK_JOB_WINDOW);

	/* Reading the set-up stops playback, so if it ran, it has to be started again. */
	if (!nkk_is_stopped(nkk) &&
	    !test_bit(NKK_DRAWN, &nkk->flags) && !test_bit(NKK_DRAWN_2, &nkk->flags))
		nkk_add_job(nkk, NKK_JOB_PLAYBACK);

	return nkk_cl01_learn_flags(nkk, restarted);
}

int nkk_cl01_set_window(struct nkk *nkk, const struct nkk_rect *rect)
{
	struct nkk_rect whole = nkk_visible_rect(nkk->identity.kit);
	int err;

	nkk->window_changed = true;
	nkk_add_job(nkk, NKK_JOB_WINDOW);

	err = nkk_send(nkk, nkk_cmd_cl01_columns(rect)) ?: nkk_send(nkk, nkk_cmd_cl01_rows(rect));
	if (!err && !memcmp(rect, &whole, sizeof(whole)))
		nkk->window_changed = false;

	return err;
}

/* The controller sets no window for a stored picture, so it must find its own. */
int nkk_cl01_restore_window(struct nkk *nkk)
{
	struct nkk_rect whole = nkk_visible_rect(nkk->identity.kit);

	return nkk->window_changed ? nkk_cl01_set_window(nkk, &whole) : 0;
}

/* For a command after which the controller may draw by itself. */
static int nkk_cl01_hand_over(struct nkk *nkk, struct nkk_command command)
{
	nkk->listening = false;
	set_bit(NKK_PAINTED_OVER, &nkk->flags);
	set_bit(NKK_PAINTED_OVER_2, &nkk->flags);

	return nkk_cl01_restore_window(nkk) ?: nkk_send(nkk, command);
}

static int nkk_cl01_show(struct nkk *nkk, const u16 *addresses)
{
	return nkk_cl01_restore_window(nkk) ?: nkk_show_each(nkk, addresses);
}

static int nkk_cl01_play(struct nkk *nkk)
{
	int err = nkk_cl01_hand_over(nkk, nkk_cmd(NKK_CL01_ENABLE_PLAYBACK));

	mutex_lock(&nkk->lock);
	nkk_set_playback(nkk, err ? NKK_PLAYBACK_UNKNOWN : NKK_PLAYBACK_RUNNING);
	mutex_unlock(&nkk->lock);

	return err;
}

static int nkk_cl01_set_light(struct nkk *nkk, enum nkk_light light)
{
	static const enum nkk_verb verbs[] = {
		[NKK_LIGHT_OFF] = NKK_CL01_DISPLAYS_OFF,
		[NKK_LIGHT_DIM] = NKK_CL01_DISPLAYS_DIM,
		[NKK_LIGHT_ON] = NKK_CL01_DISPLAYS_ON,
	};
	int err;

	if (nkk->light == light)
		return 0;

	err = nkk_send(nkk, nkk_cmd(verbs[light]));
	nkk->light = err ? NKK_LIGHT_UNKNOWN : light;

	return err;
}

/* The 16 V supply may be switched only while the displays are off. */
static int nkk_cl01_switch_supply(struct nkk *nkk, bool on)
{
	/* Without 79 a lost command may go unnoticed, so this one is sent twice. */
	unsigned int times = nkk->identity.flags & NKK_CL01_NO_DONE ? 2 : 1;
	int err = 0;

	while (times-- && !err) {
		nkk->light = NKK_LIGHT_UNKNOWN;
		err = nkk_cl01_set_light(nkk, NKK_LIGHT_OFF);
	}
	if (!err)
		err = nkk_send(nkk, nkk_cmd(on ? NKK_CL01_SUPPLY_ON : NKK_CL01_SUPPLY_OFF));
	nkk->supply_on = on && !err;

	return err;
}

static int nkk_cl01_light(struct nkk *nkk)
{
	int level = -1, err;
	bool dark, dim;

	/* The last shutdown of the host may have left it off. */
	if (!nkk->supply_on) {
		err = nkk_cl01_switch_supply(nkk, true);
		if (err)
			return err;
	}

	mutex_lock(&nkk->lock);
	dark = nkk->blank || nkk->fb_blank || nkk->idle;
	dim = nkk->dim;
	/* The command for the brightness turns the displays on, so in the dark it waits. */
	if (!dark && nkk->brightness_unsent) {
		nkk->brightness_unsent = false;
		level = nkk->brightness;
	}
	mutex_unlock(&nkk->lock);

	if (dark)
		return nkk_cl01_set_light(nkk, NKK_LIGHT_OFF);

	if (level >= 0) {
		err = nkk_send(nkk, nkk_cmd_cl01_brightness(level));
		nkk->light = NKK_LIGHT_UNKNOWN;
		if (err) {
			nkk_brightness_failed(nkk);
			return err;
		}
	}

	/* The manual does not say that dimming turns the displays on. */
	if (!dim || nkk->light != NKK_LIGHT_DIM) {
		err = nkk_cl01_set_light(nkk, NKK_LIGHT_ON);
		if (err)
			return err;
	}

	return dim ? nkk_cl01_set_light(nkk, NKK_LIGHT_DIM) : 0;
}

static void nkk_cl01_power_down(struct keypanel *kp)
{
	struct nkk *nkk = to_nkk(kp);
	int err;

	err = nkk_prepare(nkk) ?: nkk_cl01_switch_supply(nkk, false) ?:
	      nkk_cl01_restore_window(nkk);
	if (err && err != -ENODEV)
		dev_warn(&kp->dev, "cannot turn the displays off (%pe)\n", ERR_PTR(err));
}

int nkk_cl01_step(struct nkk *nkk, void *arg)
{
	const struct nkk_step *step = arg;
	u16 from, to;
	int err;

	if (step->display >= NKK_MAX_DISPLAYS || (step->direction != 1 && step->direction != -1))
		return -EINVAL;

	mutex_lock(&nkk->lock);
	from = nkk->shown[step->display];
	mutex_unlock(&nkk->lock);

	to = from ? from + step->direction : 0;
	if (from && !to)
		return -EINVAL;

	err = nkk_cl01_hand_over(nkk, nkk_cmd_cl01_step(step->display, step->direction > 0));
	if (err)
		return err;

	mutex_lock(&nkk->lock);
	nkk_keep_slot(nkk, step->display, to);
	if (nkk->cl01_flags & NKK_CL01_NO_ADDRESSES)
		nkk_set_shown(nkk, step->display, to);
	mutex_unlock(&nkk->lock);

	return 0;
}

int nkk_cl01_set_timers(struct nkk *nkk, void *timers)
{
	mutex_lock(&nkk->lock);
	nkk_let_go(nkk);
	nkk->want_stopped = false;
	mutex_unlock(&nkk->lock);

	/* The manual does not say whether the timers run while playback is stopped. */
	return nkk_cl01_play(nkk) ?: nkk_send(nkk, nkk_cmd_cl01_timers(timers));
}

int nkk_cl01_oled(struct nkk *nkk, void *arg)
{
	const struct nkk_oled *oled = arg;
	int err;

	if (oled->kind > NKK_OLED_COMMAND_WHILE_OFF || !oled->length || oled->length > NKK_MAX_OLED)
		return -EINVAL;

	/* Playback would draw into the user's window. */
	err = nkk_stop_playback(nkk);
	if (err)
		return err;

	set_bit(NKK_PAINTED_OVER, &nkk->flags);
	set_bit(NKK_PAINTED_OVER_2, &nkk->flags);
	/* The user's window is to last from one request to the next, but not into playback. */
	nkk->window_changed = true;
	clear_bit(NKK_JOB_WINDOW, &nkk->jobs);
	if (oled->kind == NKK_OLED_COMMAND_WHILE_OFF) {
		nkk->light = NKK_LIGHT_UNKNOWN;
		nkk_add_job(nkk, NKK_JOB_LIGHT);
	}

	return nkk_send(nkk, nkk_cmd_cl01_oled(oled->kind, oled->data, oled->length));
}

const struct nkk_variant nkk_cl01_variant = {
	.family = NKK_CL01,
	.type = {
		NKK_TYPE_COMMON,
		.groups = nkk_cl01_groups,
		.boot_ms = NKK_CL01_BOOT_MS,
		.power_down = nkk_cl01_power_down,
	},
	.baud = NKK_CL01_BAUD,
	.read_byte_ns = NKK_WIRE_BYTE_NS(NKK_CL01_BAUD),
	.silence = "no answer at 57600 baud; check the power, the cable and the RS232 converter",
	.start = nkk_cl01_start,
	.fetch = nkk_capture_fetch,
	.show = nkk_cl01_show,
	.play = nkk_cl01_play,
	.light = nkk_cl01_light,
};
