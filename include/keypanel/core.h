/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The keypanel class: a named device, and the one worker that talks to it.
 *
 * A driver keeps the state that users want. Its front ends change that state
 * and call keypanel_kick(); the worker then calls the driver to bring the
 * hardware to it. A probe function reads:
 *
 *	devm_keypanel_alloc();
 *	...register the front ends, timers and interrupts...
 *	return devm_keypanel_register();
 *
 * so that on removal the worker stops before anything that it uses goes away.
 */
#ifndef _KEYPANEL_CORE_H
#define _KEYPANEL_CORE_H

#include <linux/atomic.h>
#include <linux/device.h>
#include <linux/ktime.h>
#include <linux/list.h>
#include <linux/spinlock.h>
#include <linux/types.h>
#include <linux/workqueue.h>

#include <keypanel/parse.h>

#define KEYPANEL_NAME_SIZE	32
#define KEYPANEL_TEXT_SIZE	24
#define KEYPANEL_MAX_COUNTERS	24

struct keypanel;
struct keypanel_keys;

enum keypanel_counter {
	KEYPANEL_TX_BYTES,
	KEYPANEL_RX_BYTES,
	KEYPANEL_RETRIES,
	KEYPANEL_CRC_ERRORS,
	KEYPANEL_TIMEOUTS,
	KEYPANEL_RESETS,
	KEYPANEL_LOST_EVENTS,
	KEYPANEL_DISCONNECTS,
	KEYPANEL_WAKEUPS,
	/* A driver numbers its own counters from here. */
	KEYPANEL_OWN_COUNTERS,
};

/**
 * struct keypanel_type - what a driver tells the class
 * @prefix: the name of a device without a label is "<prefix>-N"
 * @groups: the driver's own attributes; to_keypanel() finds their device
 * @counters: names of the driver's own counters, ending with NULL
 * @has_firmware_version: offer firmware_version
 * @has_serial_number: offer serial_number
 * @boot_ms: how long the device may be silent before the log says so
 * @refresh_ms: the interval of @refresh where no property gives one; 0 is never
 * @connect: find the device, and mark all wanted state as not yet sent. On an
 *	error the class tries again at a falling rate, at least every 1.5 s.
 * @update: do one step towards the wanted state, the most urgent first.
 *	Returns 1 if there may be more to do, 0 if there is not, or an error,
 *	which takes the device offline.
 * @refresh: optional, offers refresh_ms: mark what is safe to repeat as not
 *	yet sent
 * @reset: optional, offers reset: restart the device. The class then connects
 *	anew.
 * @power_down: optional: make an online device ready for suspend, shutdown or
 *	removal. The class connects anew after a resume.
 * @power_down_only_hides: @power_down only hides stale content, so without
 *	stale_timeout_ms a removal need not wait for the worker
 * @abort: optional: the device is being removed, so end any long wait of the
 *	worker now, and refuse later ones. It must not wait for the worker.
 * @has_idle_timeout: offer idle, idle_timeout and wake_only; see keypanel_is_idle()
 *
 * All callbacks but @abort may sleep, and run one at a time, never beside a
 * function given to keypanel_call().
 */
struct keypanel_type {
	const char *prefix;
	const struct attribute_group **groups;
	const char *const *counters;
	bool has_firmware_version;
	bool has_serial_number;
	bool has_idle_timeout;
	bool power_down_only_hides;
	unsigned int boot_ms;
	unsigned int refresh_ms;
	int (*connect)(struct keypanel *kp);
	int (*update)(struct keypanel *kp);
	void (*refresh)(struct keypanel *kp);
	int (*reset)(struct keypanel *kp);
	void (*power_down)(struct keypanel *kp);
	void (*abort)(struct keypanel *kp);
};

enum keypanel_text {
	KEYPANEL_MODEL,
	KEYPANEL_FIRMWARE_VERSION,
	KEYPANEL_SERIAL_NUMBER,
	KEYPANEL_TEXTS,
};

/* Belongs to the class. The device's lock guards all from @attribute on. */
struct keypanel_timeout {
	struct keypanel *kp;
	struct delayed_work work;
	struct kernfs_node *attribute;
	unsigned long deadline;
	unsigned int ms;
	bool expired;
};

/**
 * struct keypanel - one device
 * @dev: the class device; its parent is the device that the driver bound
 * @name: the label, or "<prefix>-N"
 * @priv: the driver's data, which lives as long as @dev
 *
 * The other members belong to the class.
 */
struct keypanel {
	struct device dev;
	char name[KEYPANEL_NAME_SIZE];
	void *priv;

	/* private: */
	const struct keypanel_type *type;
	struct list_head node;
	struct keypanel_keys *keys;
	struct kernfs_node *directory;
	struct dentry *debugfs;
	atomic64_t counters[KEYPANEL_MAX_COUNTERS];

	struct work_struct work;
	struct delayed_work retry_work;
	struct delayed_work refresh_work;
	struct keypanel_timeout idle;
	struct keypanel_timeout stale;
	bool wake_only;
	unsigned long flags;
	unsigned int retry_ms;
	ktime_t warn_from;

	/* Guards the members below, and queueing the work items above. */
	spinlock_t lock;
	bool running;
	bool removed;
	struct list_head calls;
	unsigned int refresh_ms;
	const char *cause;
	char texts[KEYPANEL_TEXTS][KEYPANEL_TEXT_SIZE];
};

static inline struct keypanel *to_keypanel(struct device *dev)
{
	return container_of(dev, struct keypanel, dev);
}

/* An open file holds a reference, and with it the driver's data. */
static inline void keypanel_get(struct keypanel *kp)
{
	get_device(&kp->dev);
}

static inline void keypanel_put(struct keypanel *kp)
{
	put_device(&kp->dev);
}

static inline void keypanel_count(struct keypanel *kp, unsigned int counter)
{
	atomic64_inc(&kp->counters[counter]);
}

/*
 * How long to wait for a deadline that is @ms away. The kernel's timers fire up
 * to an eighth late, so a long wait stops short, and its owner waits again.
 */
static inline unsigned int keypanel_approach_ms(unsigned int ms)
{
	return ms > 2 * MSEC_PER_SEC ? ms - ms / 8 : ms;
}

/* Whether the touch that ends idle_timeout goes unreported. */
static inline bool keypanel_wakes_only(struct keypanel *kp)
{
	return READ_ONCE(kp->wake_only);
}

struct keypanel *devm_keypanel_alloc(struct device *parent,
				     const struct keypanel_type *type,
				     size_t priv_size);
int devm_keypanel_register(struct keypanel *kp);

/* These may be called in any context, also before registration and after removal. */
void keypanel_kick(struct keypanel *kp);
void keypanel_reconnect(struct keypanel *kp);
bool keypanel_is_online(struct keypanel *kp);
bool keypanel_is_removed(struct keypanel *kp);
bool keypanel_activity(struct keypanel *kp);
bool keypanel_is_idle(struct keypanel *kp);
void keypanel_content_written(struct keypanel *kp);
bool keypanel_is_stale(struct keypanel *kp);
void keypanel_set_cause(struct keypanel *kp, const char *cause);
__printf(3, 4)
void keypanel_set_text(struct keypanel *kp, enum keypanel_text which, const char *fmt, ...);

/* Count bytes on the wire, and show them to the tracepoints. */
void keypanel_sent(struct keypanel *kp, const u8 *data, size_t len);
void keypanel_received(struct keypanel *kp, const u8 *data, size_t len);

typedef int (*keypanel_call_fn)(struct keypanel *kp, void *arg);
int keypanel_call(struct keypanel *kp, keypanel_call_fn fn, void *arg, size_t size);
int keypanel_restart(struct keypanel *kp);

/* Wakes those who poll one of the class device's attributes. May sleep. */
void keypanel_notify(struct keypanel *kp, const char *attribute);

int keypanel_property_u32(struct device *dev, const char *name, u32 min, u32 max, u32 *value);
int keypanel_property_choice(struct device *dev, const char *name, const char *const *choices,
			     size_t count);

#endif
