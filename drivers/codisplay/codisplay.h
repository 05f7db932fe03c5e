/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _CODISPLAY_H
#define _CODISPLAY_H

#include <linux/atomic.h>
#include <linux/mutex.h>
#include <linux/types.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include <keypanel/core.h>
#include <keypanel/link.h>

#include "protocol.h"
#include "text.h"

/* With its line end it fits the one page that sysfs reads and writes. */
#define CODISPLAY_MESSAGE_MAX	4000

enum codisplay_counter {
	CODISPLAY_ADDRESS_ERRORS = KEYPANEL_OWN_COUNTERS,
	CODISPLAY_MISSING_PARAMETERS,
	CODISPLAY_WRONG_VALUES,
	CODISPLAY_INCORRECT_VALUES,
	CODISPLAY_BAD_REPLIES,
	CODISPLAY_STRAY_BYTES,
};

enum codisplay_flag {
	/* Bytes came that were no reply. A banner at another rate looks like that. */
	CODISPLAY_STRAY,
	/* The last search met silence, so the next byte starts another. */
	CODISPLAY_LISTENING,
	/* The time has come to send the doubtful digits again. */
	CODISPLAY_REPEAT_DUE,
};

/* SW1-1 to SW1-4. In &codisplay.stated, 0 and %CODISPLAY_MODES stand for any. */
struct codisplay_switches {
	u32 baud;
	enum codisplay_mode mode;
	enum codisplay_form replies;
};

struct codisplay {
	struct keypanel *kp;
	struct keypanel_link *link;
	struct backlight_device *backlight;
	struct codisplay_switches stated;
	u32 digits;

	/* Guards what users want, down to @found, which the worker alone writes. */
	struct mutex lock;
	struct seg7_conversion_map map;
	char message[CODISPLAY_MESSAGE_MAX + 1];
	u8 patterns[CODISPLAY_MESSAGE_MAX];
	size_t pattern_count;
	size_t scroll_position;
	unsigned int scroll_step_ms;
	struct delayed_work scroll_work;
	u8 level;
	bool level_is_known;	/* set by a user, or read from the display */
	bool blank;
	struct codisplay_switches found;

	/* These belong to the worker. */
	u8 shown[CODISPLAY_INDICATORS];
	bool shown_is_known;
	unsigned long doubtful;	/* a mask of the digits that only a block has set */
	struct delayed_work repeat_work;
	int pwm;		/* -1 if not known */
	unsigned int failures;
	bool may_overlap;
	bool overlapped;	/* since the last time that no reply was owing */
	struct codisplay_style ok_style;
	struct codisplay_style pwm_style;

	/* The worker shares these with the receiver. */
	unsigned long flags;
	atomic_t owed;		/* single-byte replies that were not waited for */
	wait_queue_head_t paid;
	u8 banner_matched;
};

/* Each file calls only those above it. command.c, for the worker */
int codisplay_receive(struct keypanel *kp, struct keypanel_exchange *exchange, u8 byte);
int codisplay_settle(struct codisplay *cd);
int codisplay_collect(struct codisplay *cd);
int codisplay_test(struct codisplay *cd, enum codisplay_mode mode);
int codisplay_draw_all(struct codisplay *cd, enum codisplay_command command, const u8 *data,
		       size_t len);
int codisplay_draw_one(struct codisplay *cd, u8 indicator, u8 pattern);
int codisplay_set_pwm(struct codisplay *cd, u8 pwm);
int codisplay_get_pwm(struct codisplay *cd);
int codisplay_save(struct codisplay *cd);
int codisplay_restart(struct codisplay *cd);

/* search.c */
extern const char *const codisplay_mode_names[CODISPLAY_MODES];
extern const char *const codisplay_reply_names[CODISPLAY_FORM_LITERAL + 1];
int codisplay_read_switches(struct codisplay *cd, struct device *dev);
int codisplay_search(struct codisplay *cd);

/* update.c */
int codisplay_update_init(struct codisplay *cd, struct device *dev);
void codisplay_wanted_digits(struct codisplay *cd, u8 digits[CODISPLAY_INDICATORS]);
int codisplay_connect(struct keypanel *kp);
int codisplay_update(struct keypanel *kp);
void codisplay_forget(struct keypanel *kp);
int codisplay_reset(struct keypanel *kp);
void codisplay_power_down(struct keypanel *kp);
int codisplay_save_brightness(struct keypanel *kp, void *unused);

/* sysfs.c */
extern const struct attribute_group *codisplay_groups[];
int codisplay_message_init(struct codisplay *cd, struct device *dev);

#endif
