/* SPDX-License-Identifier: GPL-2.0 */
/* NKK OLED Engineering Kits and the CL01: what the driver's files share. */
#ifndef _NKK_H
#define _NKK_H

#include <linux/bitops.h>
#include <linux/ktime.h>
#include <linux/list.h>
#include <linux/miscdevice.h>
#include <linux/mutex.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include <keypanel/core.h>
#include <keypanel/link.h>

#include "parser.h"

/* A kit that is drawing both its displays reads no command for 200 ms. */
#define NKK_REPLY_MS		450
/* Past the 100 ms after which a kit drops half a command; the CL01 takes 64. */
#define NKK_REST_MS		120
#define NKK_KIT_ERASE_MS	120000

#define NKK_KIT_UNNAMED		(-1)

/* A start bit, eight data bits and a stop bit. */
#define NKK_WIRE_BYTE_NS(baud)	(10 * (u32)(NSEC_PER_SEC / 100) / ((baud) / 100))

struct nkk;
struct nkk_capture;
struct nkk_fb;

enum nkk_counter {
	NKK_REFUSALS = KEYPANEL_OWN_COUNTERS,
	NKK_CARD_FAULTS,
};

/* What the worker has yet to send, the most urgent first. */
enum nkk_job {
	NKK_JOB_PING,
	NKK_JOB_WINDOW,
	NKK_JOB_PLAYBACK,
	NKK_JOB_LIGHT,
	NKK_JOB_SHOW,
	NKK_JOB_DRAW,
	NKK_JOB_DRAW_2,
	NKK_JOB_VERIFY,
	NKK_JOBS,
};

enum nkk_flag {
	NKK_IN_DOUBT,		/* an exchange went wrong: identify before the next */
	NKK_RESTARTED,		/* 11 has come: start anew before the next */
	NKK_MAY_HAVE_RESTARTED,	/* it was silent, and then gave no clean 11 */
	NKK_DRAWN,		/* a framebuffer was the last to claim display 1 */
	NKK_DRAWN_2,
	NKK_PAINTED_OVER,	/* display 1 no longer shows what the framebuffer sent */
	NKK_PAINTED_OVER_2,
};

enum nkk_playback {
	NKK_PLAYBACK_UNKNOWN,
	NKK_PLAYBACK_RUNNING,
	NKK_PLAYBACK_STOPPED,
};

enum nkk_light {
	NKK_LIGHT_UNKNOWN,
	NKK_LIGHT_OFF,
	NKK_LIGHT_DIM,
	NKK_LIGHT_ON,
};

/**
 * struct nkk_variant - how the kits and the CL01 differ
 * @family: which of the two it is
 * @type: for the class
 * @baud: the line's rate
 * @read_byte_ns: the time in which the controller sends one stored byte
 * @silence: the likely cause, if it does not answer
 * @start: the controller has been identified; @restarted if it was seen to start
 * @fetch: run an upload command, and fill @data with its @size bytes
 * @show: show these slots; 0 leaves a display as it is
 * @play: start playback
 * @light: bring brightness and blanking to the wanted state
 *
 * The callbacks run in the worker.
 */
struct nkk_variant {
	enum nkk_family family;
	struct keypanel_type type;
	unsigned int baud;
	u32 read_byte_ns;
	const char *silence;
	int (*start)(struct nkk *nkk, bool restarted);
	int (*fetch)(struct nkk *nkk, const struct nkk_command *command, u8 *data, size_t size);
	int (*show)(struct nkk *nkk, const u16 *addresses);
	int (*play)(struct nkk *nkk);
	int (*light)(struct nkk *nkk);
};

struct nkk {
	/* Fixed by probe. */
	struct keypanel *kp;
	struct keypanel_link *link;
	const struct nkk_variant *variant;
	struct nkk_fb *fb;
	int named_kit;
	unsigned int key_count;
	u32 max_hold_ms;
	u16 scratch_first;
	u16 scratch_count;
	struct miscdevice node;
	wait_queue_head_t event_wait;
	struct delayed_work hold_work;
	struct delayed_work unpark_work;

	/* Atomic bits: of enum nkk_job in the first two, of enum nkk_flag in the third. */
	unsigned long jobs;
	unsigned long parked;
	unsigned long flags;
	/* How often sysfs or a framebuffer has claimed each display. */
	atomic_t claims[NKK_MAX_DISPLAYS];

	/* The worker's own. */
	unsigned long served;	/* the jobs that have had their turn */
	int claims_before[NKK_MAX_DISPLAYS];	/* when the request in hand was made */
	unsigned int failures;
	bool warned_of_failure;
	bool rested;
	bool idle;
	bool rebooted;		/* by this driver, so its flash is the same */
	bool listening;		/* it has nothing to draw before it reads a command */
	bool setup_written;
	bool flags_known;
	bool window_changed;
	bool supply_on;
	enum nkk_light light;
	unsigned int show_method;

	/* Guards the rest. Taken inside the link's lock, so never held over an exchange. */
	struct mutex lock;
	struct nkk_parser parser;
	struct nkk_capture *capture;
	ktime_t last_byte;
	bool identified;
	struct nkk_identity identity;	/* written by the worker alone */
	u8 cl01_flags;			/* likewise */
	unsigned long keys_down;
	unsigned long pressed_at[NKK_MAX_KEYS + NKK_MAX_DISPLAYS];
	enum nkk_playback playback;
	u16 shown[NKK_MAX_DISPLAYS];
	struct nkk_slots slots[NKK_FORMATS];
	struct list_head readers;
	bool node_gone;

	/* The wanted state. */
	u16 wanted[NKK_MAX_DISPLAYS];
	unsigned long unsent;		/* a bit for each of those that is not shown yet */
	bool want_stopped;
	int brightness;			/* negative until a user sets it */
	bool brightness_unsent;
	bool blank;
	bool fb_blank;
	bool dim;
};

static inline struct nkk *to_nkk(struct keypanel *kp)
{
	return kp->priv;
}

static inline enum nkk_family nkk_family(const struct nkk *nkk)
{
	return nkk->variant->family;
}

/* exchange.c: for the worker */
int nkk_receive(struct keypanel *kp, struct keypanel_exchange *exchange, u8 byte);
int nkk_exchange(struct nkk *nkk, const struct nkk_command *command,
		 const struct nkk_command *behind, struct nkk_reply *reply, unsigned int busy_ms);
int nkk_send(struct nkk *nkk, struct nkk_command command);
int nkk_send_slow(struct nkk *nkk, struct nkk_command command, unsigned int busy_ms);
int nkk_identify(struct nkk *nkk, struct nkk_identity *identity);
int nkk_ping(struct nkk *nkk);
int nkk_reboot(struct nkk *nkk);

/* capture.c */
int nkk_capture_byte(struct nkk *nkk, bool awaited, u8 byte, bool after_pause);
int nkk_capture_fetch(struct nkk *nkk, const struct nkk_command *command, u8 *data, size_t size);

/* reports.c: with the lock held, but for the first two */
int nkk_keys_init(struct nkk *nkk);
void nkk_release_keys(struct nkk *nkk);
void nkk_take_report(struct nkk *nkk, const struct nkk_report *report, bool asked_for);
void nkk_set_shown(struct nkk *nkk, unsigned int display, u16 address);
void nkk_set_playback(struct nkk *nkk, enum nkk_playback playback);

/* connect.c */
extern const char *const nkk_kit_names[NKK_KIT_CL01_DISPLAY + 1];
int nkk_connect(struct keypanel *kp);
int nkk_prepare(struct nkk *nkk);
int nkk_reset(struct keypanel *kp);

/* state.c */
int nkk_state_init(struct nkk *nkk);
void nkk_add_job(struct nkk *nkk, enum nkk_job job);
void nkk_resend(struct nkk *nkk);
void nkk_want_slot(struct nkk *nkk, unsigned int display, u16 address);
void nkk_keep_slot(struct nkk *nkk, unsigned int display, u16 address);
void nkk_want_playback(struct nkk *nkk, bool running);
void nkk_let_go(struct nkk *nkk);
int nkk_show_slots(struct nkk *nkk, const u16 *addresses);
int nkk_show_each(struct nkk *nkk, const u16 *addresses);
void nkk_brightness_failed(struct nkk *nkk);
int nkk_stop_playback(struct nkk *nkk);
bool nkk_is_stopped(struct nkk *nkk);
int nkk_update(struct keypanel *kp);
void nkk_refresh(struct keypanel *kp);

/* store.c: for the worker, but for nkk_forget_slots(), which wants the lock held */
void nkk_forget_slots(struct nkk *nkk);
int nkk_read_picture(struct nkk *nkk, enum nkk_format format, u16 address, u8 *picture);
int nkk_write_picture(struct nkk *nkk, enum nkk_format format, u16 address, const u8 *picture);
int nkk_read_attributes(struct nkk *nkk, void *attributes);
int nkk_write_attributes(struct nkk *nkk, void *attributes);
int nkk_read_setup(struct nkk *nkk, void *setup);
int nkk_write_setup(struct nkk *nkk, void *setup);
int nkk_erase(struct nkk *nkk, void *key);

/* kit.c and cl01.c. A function that takes a void pointer serves an ioctl, in the worker. */
extern const struct nkk_variant nkk_kit_variant;
extern const struct nkk_variant nkk_cl01_variant;
int nkk_kit_set_code(struct nkk *nkk, void *code);
int nkk_kit_draw_text(struct nkk *nkk, void *text);
int nkk_kit_fill_rows(struct nkk *nkk, void *fill);
int nkk_cl01_step(struct nkk *nkk, void *step);
int nkk_cl01_set_timers(struct nkk *nkk, void *timers);
int nkk_cl01_oled(struct nkk *nkk, void *oled);
int nkk_cl01_set_window(struct nkk *nkk, const struct nkk_rect *rect);
int nkk_cl01_restore_window(struct nkk *nkk);

/* fb.c */
#if IS_ENABLED(CONFIG_KEYPANEL_NKK_FB)
int nkk_fb_init(struct nkk *nkk, bool mirror);
int nkk_fb_draw(struct nkk *nkk, unsigned int index);
int nkk_fb_verify(struct nkk *nkk);
#else
static inline int nkk_fb_init(struct nkk *nkk, bool mirror)
{
	return dev_err_probe(nkk->kp->dev.parent, -EOPNOTSUPP, "built without framebuffers\n");
}

static inline int nkk_fb_draw(struct nkk *nkk, unsigned int index)
{
	return 0;
}

static inline int nkk_fb_verify(struct nkk *nkk)
{
	return 0;
}
#endif

static inline bool nkk_is_mirror(const struct nkk *nkk)
{
	return nkk->fb && !nkk->scratch_count;
}

/* node.c, ioctl.c and sysfs.c */
int nkk_node_init(struct nkk *nkk);
void nkk_post_event(struct nkk *nkk, enum nkk_event_type type, u16 display, u16 address);
long nkk_ioctl(struct nkk *nkk, bool writable, unsigned int cmd, void __user *arg);
int nkk_request_kit_code(struct nkk *nkk, u32 code);
extern const struct attribute_group *nkk_kit_groups[];
extern const struct attribute_group *nkk_cl01_groups[];

/* driver.c */
extern const char *const nkk_counter_names[];
void nkk_abort(struct keypanel *kp);

#define NKK_TYPE_COMMON \
	.prefix = "nkk", .counters = nkk_counter_names, .has_firmware_version = true, \
	.connect = nkk_connect, .update = nkk_update, .refresh = nkk_refresh, \
	.reset = nkk_reset, .abort = nkk_abort, .has_idle_timeout = true

#endif
