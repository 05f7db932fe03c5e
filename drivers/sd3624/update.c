// SPDX-License-Identifier: GPL-2.0
/* SD3624: the worker's side, which brings the keys to the wanted state. */
#include <linux/bitops.h>
#include <linux/delay.h>
#include <linux/string.h>

#include <keypanel/fb.h>

#include "sd3624.h"

/* A key is deaf for so long after command 43, and after SetMode. */
#define END_PAUSE_US	50
#define MODE_PAUSE_US	2
#define POWER_UP_US	10000

#define ATTEMPTS	3
#define ASK_ATTEMPTS	12

/* Sends what the lanes hold, and empties them. */
static int send_lanes(struct sd3624 *sd)
{
	int ret = sd->bus->send(sd->context, sd->lanes);
	unsigned int key;

	for (key = 0; key < sd->keys; key++) {
		if (!ret && sd->lanes[key].len)
			keypanel_sent(sd->kp, sd->lanes[key].data, sd->lanes[key].len);
		sd->lanes[key].len = 0;
	}

	return ret;
}

/* Sends the lanes, with command 43 added for the keys in the mask @addressed. */
static int end_sequence(struct sd3624 *sd, unsigned long addressed)
{
	unsigned int key;
	int ret;

	if (!addressed)
		return 0;

	for_each_set_bit(key, &addressed, sd->keys)
		sd->lanes[key].data[sd->lanes[key].len++] = SD3624_END;

	ret = send_lanes(sd);
	usleep_range(END_PAUSE_US, END_PAUSE_US + 10);
	return ret;
}

static int resynchronise(struct sd3624 *sd)
{
	size_t longest = sd->frame_command ? SD3624_FRAME_SIZE : SD3624_COLOURS_SIZE;
	unsigned int key;

	for (key = 0; key < sd->keys; key++)
		sd->lanes[key].len = sd3624_encode_resync(sd->lanes[key].data, longest);

	return send_lanes(sd);
}

static size_t encode_picture(struct sd3624 *sd, unsigned int key, u8 *out)
{
	const u8 *row = sd->picture + key / sd->columns * SD3624_HEIGHT * sd->pitch;
	u8 *shown = sd->shown[key].ram;
	u8 ram[SD3624_RAM_SIZE];
	size_t len;

	sd3624_picture_to_ram(ram, row, sd->pitch, key % sd->columns * SD3624_WIDTH);
	len = sd3624_encode_changes(out, sd->known ? shown : NULL, ram);
	if (sd->frame_command && len > SD3624_FRAME_SIZE)
		len = sd3624_encode_frame(out, ram);
	memcpy(shown, ram, sizeof(ram));

	return len;
}

static int send_colours_and_picture(struct sd3624 *sd, const struct sd3624_state *state)
{
	bool picture_due = state->picture_due || !sd->known;
	unsigned long addressed = 0;
	unsigned int key;

	if (picture_due)
		keypanel_fb_snapshot(sd->fb, sd->picture);

	for (key = 0; key < sd->keys; key++) {
		const struct sd3624_colours *colours = &state->colours[key];
		struct sd3624_lane *lane = &sd->lanes[key];

		if (!sd->known || memcmp(&sd->shown[key].colours, colours, sizeof(*colours))) {
			lane->len = sd3624_encode_colours(lane->data, colours);
			sd->shown[key].colours = *colours;
		}
		if (picture_due)
			lane->len += encode_picture(sd, key, lane->data + lane->len);
		if (lane->len)
			addressed |= BIT(key);
	}

	return end_sequence(sd, addressed);
}

/* Every SetMode also sets the polarity, so each carries the wanted one. */
static u8 group_mode(const struct sd3624_state *state, unsigned int group)
{
	return group | (state->blank ? 0 : state->group_mode[group]) |
	       (state->invert ? 0 : SD3624_MODE_POSITIVE);
}

static int send_modes(struct sd3624 *sd, unsigned long addressed)
{
	int ret;

	if (!addressed)
		return 0;

	ret = send_lanes(sd);
	udelay(MODE_PAUSE_US);
	return ret ?: end_sequence(sd, addressed);
}

/* Every key hears this, and those of the group obey. */
static int select_group(struct sd3624 *sd, u8 mode)
{
	unsigned int key;

	for (key = 0; key < sd->keys; key++) {
		sd->lanes[key].len = sd3624_encode_mode(sd->lanes[key].data, mode);
		if (!((sd->shown[key].mode ^ mode) & SD3624_MODE_GROUP))
			sd->shown[key].mode = mode;
	}

	return send_modes(sd, GENMASK(sd->keys - 1, 0));
}

static int assign_groups(struct sd3624 *sd, const struct sd3624_state *state)
{
	unsigned long addressed = 0;
	unsigned int key;

	for (key = 0; key < sd->keys; key++) {
		struct sd3624_lane *lane = &sd->lanes[key];
		u8 mode = group_mode(state, state->group[key]);

		if (sd->known && sd->shown[key].mode == mode)
			continue;

		lane->len = sd3624_encode_mode(lane->data, mode | SD3624_MODE_SET_GROUP);
		sd->shown[key].mode = mode;
		addressed |= BIT(key);
	}

	return send_modes(sd, addressed);
}

static int send_state(struct sd3624 *sd, const struct sd3624_state *state)
{
	unsigned int group;
	int ret = 0;

	if (!sd->known)
		ret = resynchronise(sd);
	if (!ret)
		ret = send_colours_and_picture(sd, state);
	for_each_set_bit(group, &state->groups_due, SD3624_GROUPS)
		ret = ret ?: select_group(sd, group_mode(state, group));

	return ret ?: assign_groups(sd, state);
}

/* Sends all that is wanted at this moment. A later change brings its own kick. */
int sd3624_update(struct keypanel *kp)
{
	struct sd3624 *sd = kp->priv;
	struct sd3624_state state;
	unsigned int attempt;
	bool stale;
	int ret;

	/* Here rather than in connecting, so that an early fsync() waits and does not fail. */
	if (!sd->powered) {
		fsleep(POWER_UP_US);
		sd->powered = true;
	}

	stale = keypanel_is_stale(kp);
	spin_lock_irq(&sd->lock);
	state = sd->wanted;
	state.blank |= stale;
	sd->wanted.groups_due = 0;
	sd->wanted.picture_due = false;
	spin_unlock_irq(&sd->lock);

	for (attempt = 1; ; attempt++) {
		ret = send_state(sd, &state);
		sd->known = !ret;
		if (!ret || attempt == ATTEMPTS)
			return ret;
		keypanel_count(kp, KEYPANEL_RETRIES);
	}
}

static int ask_once(struct sd3624 *sd, unsigned int key, u8 command, char *text)
{
	bool serial = command == SD3624_READ_SERIAL;
	u8 answer[SD3624_ANSWER_SIZE];
	int len, ret;

	keypanel_sent(sd->kp, &command, 1);
	len = sd->bus->ask(sd->context, key, command, answer, serial ? SD3624_SERIAL_SIZE : 1);
	if (len > 0)
		keypanel_received(sd->kp, answer, len);
	else if (len == -ETIMEDOUT)
		keypanel_count(sd->kp, KEYPANEL_TIMEOUTS);

	ret = end_sequence(sd, BIT(key));
	if (len < 0 || ret)
		return ret ?: len;

	return serial ? sd3624_parse_serial(text, answer, len) : sd3624_parse_id(text, answer, len);
}

/**
 * sd3624_ask() - read a key's ID or serial number, in the worker
 * @sd: the device
 * @key: which of its keys
 * @command: SD3624_READ_ID or SD3624_READ_SERIAL
 * @text: room for SD3624_ANSWER_SIZE bytes
 *
 * An answer has no checksum and an interrupt can cost bits of it, so the key is
 * asked until it has said the same twice.
 *
 * Return: 0, -ETIMEDOUT if the key is silent, or -EBADMSG.
 */
int sd3624_ask(struct sd3624 *sd, unsigned int key, u8 command, char *text)
{
	char before[SD3624_ANSWER_SIZE] = "";
	unsigned int attempt, silent = 0;
	int ret;

	for (attempt = 0; attempt < ASK_ATTEMPTS && silent < ATTEMPTS; attempt++) {
		ret = ask_once(sd, key, command, text);
		if (!ret && !strcmp(text, before))
			return 0;

		if (ret)
			keypanel_count(sd->kp, KEYPANEL_RETRIES);
		else
			strscpy(before, text, sizeof(before));
		silent = ret == -ETIMEDOUT ? silent + 1 : 0;
	}
	ret = ret ?: -EBADMSG;

	if (!sd->warned) {
		sd->warned = true;
		dev_warn(&sd->kp->dev,
			 "key %u cannot be read (%pe); check its power, and that the level shifter works both ways\n",
			 key, ERR_PTR(ret));
	}

	return ret;
}
