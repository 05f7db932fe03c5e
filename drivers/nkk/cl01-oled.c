// SPDX-License-Identifier: GPL-2.0
/* The CL01's two OLED modules: their window, their light and their supply. */

#include "cl01.h"

int nkk_cl01_set_window(struct nkk_conn *conn, const struct nkk_rect *rect)
{
	struct nkk_cl01 *cl01 = to_cl01(conn);
	struct nkk *nkk = to_nkk(conn);
	struct nkk_rect whole = nkk_visible_rect(conn->identity.kit);
	int err;

	cl01->window_changed = true;
	nkk_add_job(nkk, NKK_JOB_WINDOW);

	err = nkk_send(conn, nkk_cmd_cl01_columns(rect)) ?:
	      nkk_send(conn, nkk_cmd_cl01_rows(rect));
	if (!err && !memcmp(rect, &whole, sizeof(whole)))
		cl01->window_changed = false;

	return err;
}

/* The controller sets no window for a stored picture, so it must find its own. */
int nkk_cl01_restore_window(struct nkk_conn *conn)
{
	struct nkk_cl01 *cl01 = to_cl01(conn);
	struct nkk_rect whole = nkk_visible_rect(conn->identity.kit);

	return cl01->window_changed ? nkk_cl01_set_window(conn, &whole) : 0;
}

static int nkk_cl01_set_light(struct nkk_conn *conn, enum nkk_light light)
{
	struct nkk *nkk = to_nkk(conn);
	static const enum nkk_verb verbs[] = {
		[NKK_LIGHT_OFF] = NKK_CL01_DISPLAYS_OFF,
		[NKK_LIGHT_DIM] = NKK_CL01_DISPLAYS_DIM,
		[NKK_LIGHT_ON] = NKK_CL01_DISPLAYS_ON,
	};
	int err;

	if (nkk->light == light)
		return 0;

	err = nkk_send(conn, nkk_cmd(verbs[light]));
	nkk->light = err ? NKK_LIGHT_UNKNOWN : light;

	return err;
}

/* The 16 V supply may be switched only while the displays are off. */
static int nkk_cl01_switch_supply(struct nkk_conn *conn, bool on)
{
	struct nkk_cl01 *cl01 = to_cl01(conn);
	struct nkk *nkk = to_nkk(conn);

	/* Without 79 a lost command may go unnoticed, so this one is sent twice. */
	unsigned int times = conn->identity.flags & NKK_CL01_NO_DONE ? 2 : 1;
	int err = 0;

	while (times-- && !err) {
		nkk->light = NKK_LIGHT_UNKNOWN;
		err = nkk_cl01_set_light(conn, NKK_LIGHT_OFF);
	}
	if (!err)
		err = nkk_send(conn, nkk_cmd(on ? NKK_CL01_SUPPLY_ON : NKK_CL01_SUPPLY_OFF));
	cl01->supply_on = on && !err;

	return err;
}

int nkk_cl01_light(struct nkk_conn *conn)
{
	struct nkk_cl01 *cl01 = to_cl01(conn);
	struct nkk *nkk = to_nkk(conn);
	int level = -1, err;
	bool dark, dim;

	/* The last shutdown of the host may have left it off. */
	if (!cl01->supply_on) {
		err = nkk_cl01_switch_supply(conn, true);
		if (err)
			return err;
	}

	mutex_lock(&conn->lock);
	dark = nkk->blank || cl01->fb_blank || nkk->dark;
	dim = cl01->dim;
	/* The command for the brightness turns the displays on, so in the dark it waits. */
	if (!dark && nkk->brightness_unsent) {
		nkk->brightness_unsent = false;
		level = nkk->brightness;
	}
	mutex_unlock(&conn->lock);

	if (dark)
		return nkk_cl01_set_light(conn, NKK_LIGHT_OFF);

	if (level >= 0) {
		err = nkk_send_brightness(nkk, nkk_cmd_cl01_brightness(level));
		nkk->light = NKK_LIGHT_UNKNOWN;
		if (err)
			return err;
	}

	/* The manual does not say that dimming turns the displays on. */
	if (!dim || nkk->light != NKK_LIGHT_DIM) {
		err = nkk_cl01_set_light(conn, NKK_LIGHT_ON);
		if (err)
			return err;
	}

	return dim ? nkk_cl01_set_light(conn, NKK_LIGHT_DIM) : 0;
}

void nkk_cl01_power_down(struct keypanel *kp)
{
	struct nkk_conn *conn = nkk_conn_of(kp);
	int err;

	err = nkk_prepare(conn) ?: nkk_cl01_switch_supply(conn, false) ?:
	      nkk_cl01_restore_window(conn);
	if (err && err != -ENODEV)
		dev_warn(&kp->dev, "cannot turn the displays off (%pe)\n", ERR_PTR(err));
}

int nkk_cl01_oled(struct nkk_conn *conn, void *arg)
{
	struct nkk_cl01 *cl01 = to_cl01(conn);
	struct nkk *nkk = to_nkk(conn);
	const struct nkk_oled *oled = arg;
	int err;

	if (oled->kind > NKK_OLED_COMMAND_WHILE_OFF || !oled->length || oled->length > NKK_MAX_OLED)
		return -EINVAL;

	/* Playback would draw into the user's window. */
	err = nkk_stop_playback(conn);
	if (err)
		return err;

	set_bit(0, &nkk->painted_over);
	set_bit(1, &nkk->painted_over);
	/* The user's window is to last from one request to the next, but not into playback. */
	cl01->window_changed = true;
	clear_bit(NKK_JOB_WINDOW, &nkk->jobs);
	if (oled->kind == NKK_OLED_COMMAND_WHILE_OFF) {
		nkk->light = NKK_LIGHT_UNKNOWN;
		nkk_add_job(nkk, NKK_JOB_LIGHT);
	}

	keypanel_content_written(conn->kp);

	return nkk_send(conn, nkk_cmd_cl01_oled(oled->kind, oled->data, oled->length));
}
