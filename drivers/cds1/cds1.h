/* SPDX-License-Identifier: GPL-2.0 */
/* What the parts of the SCHURTER CDS1 driver share. */
#ifndef _CDS1_H
#define _CDS1_H

#include <linux/ktime.h>
#include <linux/led-class-multicolor.h>
#include <linux/spinlock.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include <keypanel/core.h>

#include "protocol.h"
#include "scene.h"
#include "transport.h"

/* After so many reads for events, a write has its turn. A scene may need three turns. */
#define CDS1_EVENTS_IN_A_ROW	3
/* How long the device may take to fall over a missing picture. */
#define CDS1_SCENE_SETTLES_MS	1000
/* A CRC flag that nothing clears must not have a scene sent for ever. */
#define CDS1_MODE_REPEATS	8
/* So many scenes that reset the device are remembered. */
#define CDS1_REFUSED_SCENES	32

enum cds1_counter {
	CDS1_TRANSACTIONS = KEYPANEL_OWN_COUNTERS,
	CDS1_DEVICE_CRC_ERRORS,
	CDS1_DEVICE_ERRORS,
	CDS1_DROPPED_SCENES,
	CDS1_IRQ_FAULTS,
};

enum cds1_flag {
	/* Something other than the IRQ line asks for the status to be read. */
	CDS1_STATUS_DUE,
	/* The IRQ has fired, and stays disabled until the status has been read. */
	CDS1_IRQ_MASKED,
	/* The device's settings may not be what was sent. */
	CDS1_AUDIT_DUE,
	/* The device waits for a touch, to wake the host. */
	CDS1_ASLEEP,
};

/**
 * struct cds1_wanted - what users want, and what follows from it
 * @settings: the registers. Of the touch features it holds only those that were
 *	asked for by name; cds1_compose() adds those that are needed.
 * @restart: write SWITCH_MODE even if the device already has the value
 * @scene_serial: counts the changes of scene
 * @led_due: when a change to the LED has waited long enough for others, or 0
 * @menu: the picture that the menu is at
 * @menu_entry: the picture to start the menu at, if it has to be sent
 * @video_playing: a video is running, or about to
 * @notified_menu: @menu, as last made known to those who poll it
 * @notified_video: the same for @video_playing
 * @input_open: somebody listens to the input device
 * @refused: the files of scenes that have reset the device; the oldest gives way
 * @refused_next: the place for the next of them
 */
struct cds1_wanted {
	struct cds1_settings settings;
	bool restart;
	unsigned int scene_serial;
	ktime_t led_due;
	u8 menu;
	u8 menu_entry;
	bool video_playing;
	u8 notified_menu;
	bool notified_video;
	bool input_open;
	struct cds1_files refused[CDS1_REFUSED_SCENES];
	unsigned int refused_next;
};

/**
 * struct cds1_sent - what the device has been told
 * @settings: its registers, as far as is known
 * @known: @settings have been read at least once
 * @scene_serial: which scene it was last sent
 * @mode: the SWITCH_MODE that belongs to the picture numbers just sent
 * @mode_due: @mode is still to be written
 * @scene_turn: the scene goes before the configuration next time
 * @stale: the scene that the device has is too old to be lit
 * @stale_serial: which scene that is
 * @unconfirmed: a write was neither acknowledged nor read back
 * @mode_unconfirmed: the mode was written with the value that it had, so that
 *	only the CRC flag can show that it was lost
 * @mode_time: when that write ended, in jiffies
 * @mode_repeats: how often a fault has had the latest scene's mode sent again
 * @write_time: when the latest write began, in jiffies
 * @any_write_due: write something, to clear the CRC flag
 * @reset: the device was told to restart
 * @als_since: when the light sensor was switched on
 * @read_end: when the latest read ended
 */
struct cds1_sent {
	struct cds1_settings settings;
	bool known;
	unsigned int scene_serial;
	u8 mode;
	bool mode_due;
	bool scene_turn;
	bool stale;
	unsigned int stale_serial;
	bool unconfirmed;
	bool mode_unconfirmed;
	unsigned long mode_time;
	unsigned int mode_repeats;
	unsigned long write_time;
	bool any_write_due;
	bool reset;
	ktime_t als_since;
	ktime_t read_end;
};

/**
 * struct cds1_events - how events arrive
 * @irq: the interrupt, or 0
 * @poll_ms: the pause between polls while somebody listens
 * @poll_work: wakes the worker for the next poll
 * @read_time: when the status was last read, in jiffies
 * @announced: the flags of interrupt packets since then
 * @packets: the device is known to send interrupt packets
 * @irq_dead: it had an event, and the IRQ line stayed high
 * @empty_irqs: interrupts in a row with no event behind them
 * @irq_warned: the log has named a fault of the line
 * @garbled: an attempt of the latest read of the status may have lost its flags
 * @crc_flags: reads in a row that found the CRC flag, up to 3
 * @reset_flagged: it has flagged a reset or an error, yet to be looked into
 * @in_a_row: reads for events since a write last had its turn
 * @latest: the status as last read
 * @shown: of the flags and of each key register, the latest value other than 0
 */
struct cds1_events {
	int irq;
	u32 poll_ms;
	struct delayed_work poll_work;
	unsigned long read_time;
	atomic_t announced;
	bool packets;
	bool irq_dead;
	unsigned int empty_irqs;
	bool irq_warned;
	bool garbled;
	unsigned int crc_flags;
	bool reset_flagged;
	unsigned int in_a_row;
	struct cds1_status latest;
	struct cds1_status shown;
};

/**
 * struct cds1_blame - what is known of the scene last sent, in case the device resets
 * @scene: its registers
 * @time: when the device began to load it, or 0 after a reset
 * @earlier_time: the same for the scene before it that had files, or 0
 * @alive_time: when the device was last known not to have been reset
 * @strikes: the resets in a row that have followed it
 * @on_trial: no other scene is sent until the device has outlived this one
 * @trials_until: each scene that is sent before this time is put on trial
 */
struct cds1_blame {
	struct cds1_settings scene;
	ktime_t time;
	ktime_t earlier_time;
	ktime_t alive_time;
	unsigned int strikes;
	bool on_trial;
	ktime_t trials_until;
};

enum cds1_verdict {
	/* A loss of power, or a command. */
	CDS1_RESET_FROM_OUTSIDE,
	CDS1_SCENE_IN_DOUBT,
	CDS1_SCENE_GUILTY,
};

enum cds1_video_state {
	CDS1_VIDEO_RUNNING,
	/* Users were told that it has ended, but its flag may yet come. */
	CDS1_VIDEO_GIVEN_UP,
	CDS1_VIDEO_OVER,
};

/**
 * struct cds1_video - the video that the device was told to play
 * @state: has a meaning only while the device is in video mode
 * @start: when it was told
 * @owed_until: a video that was cut short may raise its flag until then, or 0
 * @rest_until: what that becomes once a flag has come: its value for the cut before
 */
struct cds1_video {
	enum cds1_video_state state;
	ktime_t start;
	ktime_t owed_until;
	ktime_t rest_until;
};

/**
 * struct cds1_wheel - the wheel, and the finger on it
 * @axis: its relative axis
 * @steps: how many of them make a turn
 * @due: TOUCH_STATUS is to be read
 * @muted: but not reported
 * @segment: what it last held
 * @time: when that changed
 * @remainder: the part of a step that has been turned, in 256ths
 * @waking_until: the touch that ended the idle time lasts so long
 * @waking_key_until: or so long, if it turns out to be a stroke on the wheel
 */
struct cds1_wheel {
	u32 axis;
	u32 steps;
	bool due;
	bool muted;
	u8 segment;
	ktime_t time;
	int remainder;
	ktime_t waking_until;
	ktime_t waking_key_until;
};

struct cds1_led {
	struct led_classdev_mc mc;
	struct mc_subled colors[CDS1_LED_COLORS];
	/* The latest brightness other than 0, at which a pattern runs. */
	unsigned int level;
};

/*
 * Only the worker talks to the device. It owns everything here but @flags,
 * @wanted, @led and @wheel.steps; attributes read single bytes of the rest.
 */
struct cds1 {
	struct keypanel *kp;
	const struct cds1_transport *transport;
	void *bus;
	struct regmap *regmap;
	struct input_dev *input;
	struct backlight_device *backlight;

	unsigned long flags;
	/* Ends the worker's pause before a write when an event arrives. */
	wait_queue_head_t wait;

	/* Guards @wanted. LED triggers take it in any context, also under input's locks. */
	spinlock_t lock;
	struct cds1_wanted wanted;

	struct cds1_sent sent;
	struct cds1_blame blame;
	struct cds1_video video;
	struct cds1_events events;
	struct cds1_wheel wheel;
	struct cds1_led led;
	bool identified;
	bool config_mode;
	u8 error;
	u8 reset_reason;
};

static inline struct cds1 *dev_to_cds1(struct device *dev)
{
	return to_keypanel(dev)->priv;
}

/* Each file calls only those that stand above it here. */

/* regmap.c */
int cds1_regmap_init(struct cds1 *cds1);
int cds1_read_now(struct cds1 *cds1, u8 reg, void *data, size_t len);

/* wanted.c */
void cds1_wanted_init(struct cds1 *cds1);
u8 cds1_wanted(struct cds1 *cds1, u8 reg);
void cds1_want(struct cds1 *cds1, u8 reg, u8 mask, u8 value);
int cds1_want_registers(struct cds1 *cds1, u8 reg, const u8 *values, size_t len);
int cds1_want_scene(struct cds1 *cds1, const char *text, size_t len);
void cds1_want_screen_saver(struct cds1 *cds1, bool on);
void cds1_scene_changed(struct cds1 *cds1, u64 changed);
void cds1_notify_scene(struct cds1 *cds1);
void cds1_refuse_scene(struct cds1 *cds1, const struct cds1_settings *scene);
bool cds1_scene_is_refused(struct cds1 *cds1, const struct cds1_settings *scene);
void cds1_drive_may_change(struct cds1 *cds1);
bool cds1_scene_is_sent(struct cds1 *cds1);
u64 cds1_compose(struct cds1 *cds1, struct cds1_settings *target);

/* blame.c */
void cds1_blame_note_scene(struct cds1 *cds1, const struct cds1_settings *target);
void cds1_blame_note_light(struct cds1 *cds1);
void cds1_blame_note_answer(struct cds1 *cds1, ktime_t time);
ktime_t cds1_blame_deadline(struct cds1 *cds1);
enum cds1_verdict cds1_blame_reset(struct cds1 *cds1);

/* video.c */
void cds1_video_note_write(struct cds1 *cds1, u64 set);
ktime_t cds1_video_deadline(struct cds1 *cds1);
void cds1_video_take_flag(struct cds1 *cds1, bool flagged, ktime_t time);
void cds1_video_lose_flag(struct cds1 *cds1);
void cds1_video_take_error(struct cds1 *cds1, u8 error);

/* input.c */
int cds1_input_init(struct cds1 *cds1);
bool cds1_report_touch(struct cds1 *cds1, const struct cds1_status *status);
int cds1_read_wheel(struct cds1 *cds1);
void cds1_report_menu(struct cds1 *cds1);

/* events.c */
int cds1_events_init(struct cds1 *cds1, int irq);
bool cds1_event_is_waiting(struct cds1 *cds1);
bool cds1_poll_is_due(struct cds1 *cds1);
void cds1_schedule_poll(struct cds1 *cds1);
int cds1_read_status(struct cds1 *cds1);

/* send.c */
#define CDS1_GAVE_WAY	2
int cds1_write_settings(struct cds1 *cds1, bool yield);
int cds1_write_now(struct cds1 *cds1, u8 reg, const u8 *values, size_t len);

/* recovery.c */
int cds1_audit(struct cds1 *cds1);
const char *cds1_error_text(u8 error);

/* power.c */
int cds1_wakeup_init(struct cds1 *cds1);
void cds1_power_down(struct keypanel *kp);

/* The other front ends */
int cds1_als_init(struct cds1 *cds1);
int cds1_led_init(struct cds1 *cds1);
int cds1_led_write_register(struct cds1 *cds1, u8 reg, u8 value);
int cds1_led_triggers_register(void);
void cds1_led_triggers_unregister(void);

extern const struct attribute_group cds1_group;
extern const struct attribute_group cds1_registers_group;

#endif
