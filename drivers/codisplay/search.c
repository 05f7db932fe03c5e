// SPDX-License-Identifier: GPL-2.0
/*
 * Finding how the DIP switches are set.
 *
 * The search sends the communication test and nothing else. Received at any of
 * the other three rates, its two bytes never make a command; the KUnit suite
 * works through each pair of rates.
 */

#include <linux/bitops.h>
#include <linux/kernel.h>
#include <linux/property.h>

#include "codisplay.h"

#define RATES		ARRAY_SIZE(rates)

static const u32 rates[] = { 9600, 19200, 38400, 57600 };

const char *const codisplay_mode_names[CODISPLAY_MODES] = {
	[CODISPLAY_HEX] = "hex",
	[CODISPLAY_ASCII] = "ascii",
};

const char *const codisplay_reply_names[CODISPLAY_FORM_LITERAL + 1] = {
	[CODISPLAY_FORM_BYTE] = "byte",
	[CODISPLAY_FORM_LITERAL] = "literal",
};

static int rate_index(u32 baud)
{
	unsigned int i;

	for (i = 0; i < RATES; i++)
		if (rates[i] == baud)
			return i;

	return -EINVAL;
}

/* Returns which of two names the property has, 2 if it is absent, or an error. */
static int read_either(struct device *dev, const char *property, const char *const names[2])
{
	int ret = keypanel_property_choice(dev, property, names, 2);

	if (ret == -ENOENT)
		return 2;
	if (ret < 0)
		return dev_err_probe(dev, -EINVAL, "%s must be \"%s\" or \"%s\"\n", property,
				     names[0], names[1]);

	return ret;
}

int codisplay_read_switches(struct codisplay *cd, struct device *dev)
{
	struct codisplay_switches *stated = &cd->stated;
	int ret;

	ret = keypanel_property_u32(dev, "current-speed", rates[0], rates[RATES - 1],
				    &stated->baud);
	if (ret)
		return ret;
	if (stated->baud && rate_index(stated->baud) < 0)
		return dev_err_probe(dev, -EINVAL,
				     "current-speed must be 9600, 19200, 38400 or 57600\n");

	ret = read_either(dev, "crameda,command-mode", codisplay_mode_names);
	if (ret < 0)
		return ret;
	stated->mode = ret;

	ret = read_either(dev, "crameda,reply-mode", &codisplay_reply_names[CODISPLAY_FORM_BYTE]);
	if (ret < 0)
		return ret;
	stated->replies = ret == 2 ? CODISPLAY_FORM_UNKNOWN : CODISPLAY_FORM_BYTE + ret;

	cd->found.baud = stated->baud ?: rates[0];

	return 0;
}

static int try_switches(struct codisplay *cd, struct codisplay_switches *switches)
{
	int form, again;

	form = keypanel_link_set_baud(cd->link, switches->baud) ?:
	       codisplay_test(cd, switches->mode);
	if (form < 0)
		return form;

	/* Noise can make one "t". */
	again = codisplay_test(cd, switches->mode);
	if (again != form)
		return again < 0 ? again : -EBADMSG;

	switches->replies = form;

	return 0;
}

/* Tries each setting that the properties allow, beginning with the last good one. */
static int sweep(struct codisplay *cd, struct codisplay_switches *switches)
{
	unsigned int first = rate_index(cd->found.baud) * CODISPLAY_MODES + cd->found.mode;
	int ret = -ETIMEDOUT;
	unsigned int i;

	for (i = first; i < first + RATES * CODISPLAY_MODES; i++) {
		switches->baud = rates[i / CODISPLAY_MODES % RATES];
		switches->mode = i % CODISPLAY_MODES;
		if ((cd->stated.baud && switches->baud != cd->stated.baud) ||
		    (cd->stated.mode != CODISPLAY_MODES && switches->mode != cd->stated.mode))
			continue;

		ret = try_switches(cd, switches);
		if (!ret || ret == -ENODEV)
			break;
	}

	return ret;
}

static const char *likely_cause(struct codisplay *cd, bool heard)
{
	if (cd->stated.baud || cd->stated.mode != CODISPLAY_MODES)
		return "no answer at the stated baud rate and mode; check switches 1, 2, 4";
	if (heard)
		return "bytes arrive but no answer; check for a console, and RS-232 levels";

	return "no answer at any baud rate; check power, RS-232 transceiver, TX and RX";
}

int codisplay_search(struct codisplay *cd)
{
	struct codisplay_switches switches;
	unsigned int sweeps = 0;
	bool heard;
	int ret;

	clear_bit(CODISPLAY_LISTENING, &cd->flags);

	/* What is heard during a sweep may be a display that has just started. */
	do {
		ret = codisplay_settle(cd);
		clear_bit(CODISPLAY_STRAY, &cd->flags);
		if (!ret)
			ret = sweep(cd, &switches);
		heard = test_and_clear_bit(CODISPLAY_STRAY, &cd->flags) || ret == -EMSGSIZE;
	} while (ret && heard && ++sweeps < 2);

	if (ret) {
		keypanel_set_cause(cd->kp, likely_cause(cd, heard));
		/* A line that is never silent must not keep the search going. */
		assign_bit(CODISPLAY_LISTENING, &cd->flags, !heard);
		return ret;
	}

	mutex_lock(&cd->lock);
	cd->found = switches;
	mutex_unlock(&cd->lock);

	if (cd->stated.replies && switches.replies != cd->stated.replies) {
		keypanel_set_cause(cd->kp, "not the stated replies; check DIP switch 3");
		return -EPROTO;
	}

	cd->may_overlap = switches.replies == CODISPLAY_FORM_BYTE;

	return 0;
}
