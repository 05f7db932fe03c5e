// SPDX-License-Identifier: GPL-2.0
/* The CL01 Intelligent Controller. */

#include <linux/property.h>

#include "cl01.h"
#include "store.h"

#define NKK_CL01_BAUD		57600
#define NKK_CL01_SETUP_READINGS	4

/* Section 4, step 3. */
static const struct nkk_setup nkk_cl01_default_setup = {
	.start = { 0x0001, 0x0010 },
	.flags = NKK_CL01_DEFAULT_FLAGS,
};

/* A wrong flag would leave keys down, and nothing would mend it. So two readings must agree. */
static int nkk_cl01_read_setup_surely(struct nkk_conn *conn, struct nkk_setup *setup)
{
	struct nkk_setup last;
	int err, last_err;
	unsigned int i;

	for (i = 0; i < NKK_CL01_SETUP_READINGS; i++) {
		*setup = nkk_cl01_default_setup;
		err = nkk_read_setup(conn, setup);
		if (err && err != -ENODATA && err != -EIO)
			return err;
		if (i && err == last_err && !memcmp(setup, &last, sizeof(last)))
			return err;

		last = *setup;
		last_err = err;
	}

	return -EPROTO;
}

static int nkk_cl01_learn_flags(struct nkk_conn *conn, bool restarted)
{
	struct nkk_cl01 *cl01 = to_cl01(conn);
	struct nkk *nkk = to_nkk(conn);
	u8 acks = conn->identity.flags, flags;
	struct nkk_setup setup;
	unsigned int i;
	int err;

	/* With a bad card the controller falls back on its defaults, and its keys work. */
	err = nkk_cl01_read_setup_surely(conn, &setup);
	if (err && err != -ENODATA && err != -EIO)
		return err;

	/* Flags that were stored since the last start are not in force yet, nor is a bad card. */
	if (restarted)
		cl01->setup_written = false;
	if (cl01->setup_written || (setup.flags & NKK_ACK_FLAGS) != acks ||
	    (err == -EIO && !restarted && cl01->flags_known))
		flags = (conn->flags & ~NKK_ACK_FLAGS) | acks;
	else
		flags = setup.flags;

	if (flags & NKK_CL01_NO_PRESSES && !(conn->flags & NKK_CL01_NO_PRESSES))
		dev_warn_ratelimited(&conn->kp->dev,
				     "its set-up turns press reports off (flags %#04x): no key will work\n",
				     flags);

	mutex_lock(&conn->lock);
	conn->flags = flags;
	cl01->flags_known = true;
	for (i = 0; restarted && i < NKK_MAX_DISPLAYS; i++)
		if (!nkk->shown[i])
			nkk_set_shown(nkk, i, setup.start[i]);
	mutex_unlock(&conn->lock);

	/* A press from before the flags were known will get no release. */
	if (flags & NKK_CL01_NO_RELEASES)
		nkk_doubt(conn, NKK_IN_STEP);

	return 0;
}

static int nkk_cl01_start(struct nkk *nkk, enum nkk_conn_state was)
{
	struct nkk_cl01 *cl01 = to_cl01(&nkk->conn);
	bool restarted = was >= NKK_REBOOTED;

	nkk->light = restarted ? NKK_LIGHT_ON : NKK_LIGHT_UNKNOWN;
	if (restarted) {
		cl01->supply_on = true;
		cl01->window_changed = false;
	}
	if (cl01->window_changed)
		nkk_add_job(nkk, NKK_JOB_WINDOW);
	cl01->card++;

	/* Reading the set-up stops playback, so if it ran, it has to be started again. */
	if (READ_ONCE(nkk->conn.playback) != NKK_PLAYBACK_STOPPED && !READ_ONCE(nkk->drawn))
		nkk_add_job(nkk, NKK_JOB_PLAYBACK);

	return nkk_cl01_learn_flags(&nkk->conn, restarted);
}

/* The brightness and dimming are each one flipped bit from harm, so they stay out. */
static void nkk_cl01_refresh(struct nkk *nkk)
{
	if (nkk->light != NKK_LIGHT_DIM)
		nkk->light = NKK_LIGHT_UNKNOWN;
	nkk_redraw(nkk, 0);
	nkk_redraw(nkk, 1);
	nkk_add_job(nkk, NKK_JOB_VERIFY);
}

/* For a command after which the controller may draw by itself. */
static int nkk_cl01_hand_over(struct nkk_conn *conn, struct nkk_command command)
{
	struct nkk *nkk = to_nkk(conn);

	conn->listening = false;
	set_bit(0, &nkk->painted_over);
	set_bit(1, &nkk->painted_over);

	return nkk_cl01_restore_window(conn) ?: nkk_send(conn, command);
}

static int nkk_cl01_show(struct nkk *nkk, const u16 *addresses)
{
	return nkk_cl01_restore_window(&nkk->conn) ?: nkk_show_each(nkk, addresses);
}

static int nkk_cl01_play(struct nkk *nkk)
{
	int err = nkk_cl01_hand_over(&nkk->conn, nkk_cmd(NKK_CL01_ENABLE_PLAYBACK));

	mutex_lock(&nkk->conn.lock);
	nkk_set_playback(&nkk->conn, err ? NKK_PLAYBACK_UNKNOWN : NKK_PLAYBACK_RUNNING);
	mutex_unlock(&nkk->conn.lock);

	return err;
}

static int nkk_cl01_run(struct nkk *nkk, enum nkk_job job)
{
	if (job == NKK_JOB_WINDOW)
		return nkk_cl01_restore_window(&nkk->conn);
	if (job == NKK_JOB_LIGHT)
		return nkk_cl01_light(&nkk->conn);

	return IS_ENABLED(CONFIG_KEYPANEL_NKK_FB) ? nkk_fb_run(to_cl01(&nkk->conn), job) : 0;
}

int nkk_cl01_step(struct nkk_conn *conn, void *arg)
{
	struct nkk *nkk = to_nkk(conn);
	const struct nkk_step *step = arg;
	u16 from, to;
	int err;

	if (step->display >= NKK_MAX_DISPLAYS || (step->direction != 1 && step->direction != -1))
		return -EINVAL;

	mutex_lock(&conn->lock);
	from = nkk->shown[step->display];
	mutex_unlock(&conn->lock);

	to = from ? from + step->direction : 0;
	if (from && !to)
		return -EINVAL;

	err = nkk_cl01_hand_over(conn, nkk_cmd_cl01_step(step->display, step->direction > 0));
	if (err)
		return err;

	mutex_lock(&conn->lock);
	nkk_keep_slot(nkk, step->display, to);
	if (conn->flags & NKK_CL01_NO_ADDRESSES)
		nkk_set_shown(nkk, step->display, to);
	mutex_unlock(&conn->lock);

	keypanel_content_written(conn->kp);
	return 0;
}

int nkk_cl01_set_timers(struct nkk_conn *conn, void *timers)
{
	struct nkk *nkk = to_nkk(conn);

	mutex_lock(&conn->lock);
	nkk_let_go(nkk);
	nkk->want_stopped = false;
	mutex_unlock(&conn->lock);
	keypanel_content_written(conn->kp);

	/* The manual does not say whether the timers run while playback is stopped. */
	return nkk_cl01_play(nkk) ?: nkk_send(conn, nkk_cmd_cl01_timers(timers));
}

static ssize_t dim_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%d\n", READ_ONCE(to_cl01(nkk_conn_of(to_keypanel(dev)))->dim));
}

static ssize_t dim_store(struct device *dev, struct device_attribute *attr,
			 const char *buf, size_t count)
{
	struct nkk_conn *conn = nkk_conn_of(to_keypanel(dev));
	unsigned int dim;
	int err;

	err = keypanel_parse_uint(buf, 0, 1, &dim);
	if (err)
		return err;

	mutex_lock(&conn->lock);
	WRITE_ONCE(to_cl01(conn)->dim, dim);
	mutex_unlock(&conn->lock);

	nkk_add_job(to_nkk(conn), NKK_JOB_LIGHT);
	return count;
}
static DEVICE_ATTR_RW(dim);

static ssize_t mode_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return nkk_emit_kit(dev, buf);
}
static DEVICE_ATTR_RO(mode);

static struct attribute *nkk_cl01_attrs[] = { &dev_attr_mode.attr, &dev_attr_dim.attr, NULL };
const struct attribute_group nkk_cl01_group = { .attrs = nkk_cl01_attrs };

static void nkk_cl01_describe(struct nkk *nkk, struct nkk_info *info)
{
	info->features = NKK_FEATURE_STEP | NKK_FEATURE_TIMERS | NKK_FEATURE_OLED;
	info->read_byte_ns = NKK_WIRE_BYTE_NS(NKK_CL01_BAUD);
	info->scratch_first = to_cl01(&nkk->conn)->scratch_first;
	info->scratch_count = to_cl01(&nkk->conn)->scratch_count;
}

static int nkk_cl01_probe(struct nkk *nkk, struct device *dev)
{
	struct nkk_conn *conn = &nkk->conn;
	int mode;

	mode = keypanel_property_choice(dev, "nkk,mode", nkk_kit_names + NKK_KIT_CL01_SWITCH, 2);
	if (mode == -EINVAL)
		return dev_err_probe(dev, mode, "nkk,mode must be switch or display\n");

	conn->named_kit = mode < 0 ? NKK_KIT_UNNAMED : NKK_KIT_CL01_SWITCH + mode;
	conn->parser.ascii_addresses = device_property_read_bool(dev, "nkk,ascii-addresses");
	conn->fetch = nkk_cl01_fetch;

	if (!device_property_present(dev, "nkk,framebuffer"))
		return 0;
	if (!IS_ENABLED(CONFIG_KEYPANEL_NKK_FB))
		return dev_err_probe(dev, -EOPNOTSUPP, "built without framebuffers\n");

	return nkk_fb_init(to_cl01(conn), dev);
}

const struct nkk_variant nkk_cl01_variant = {
	.family = NKK_CL01,
	.baud = NKK_CL01_BAUD,
	.silence = "no answer at 57600 baud; check the power, the cable and the RS232 converter",
	.probe = nkk_cl01_probe,
	.describe = nkk_cl01_describe,
	.refresh = nkk_cl01_refresh,
	.start = nkk_cl01_start,
	.show = nkk_cl01_show,
	.play = nkk_cl01_play,
	.run = nkk_cl01_run,
};
