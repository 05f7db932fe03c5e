// SPDX-License-Identifier: GPL-2.0
/*
 * A thread for each device. Lettering, a large picture and a kit's firmware all
 * take time, and must hold up neither the keys nor another device.
 */

#include <stdlib.h>

#include "service/canvas.h"
#include "service/machine.h"
#include "service/painter.h"
#include "service/words.h"

#define RETRY_MS	100
/* udev gives access to a new device a moment after it appears. */
#define QUIET_MS	3000
#define MAX_RETRY_MS	30000

#define ERRAND_SHOW	(1 << 8)
#define ERRAND_REFRESH	(1 << 9)
#define ERRAND_END	(ERRAND_FINISH | ERRAND_ABANDON)

struct orders {
	unsigned int errands;
	struct views *views;
	uint64_t watchdog_ms;
};

struct painter {
	struct device device;
	GCond woken;
	struct orders orders;	/* under the lock */

	struct canvas *canvas;	/* the thread has the rest */
	struct orders taken;
	uint64_t failing_since;	/* 0 while it works */
	char *trouble;
};

static GMutex lock;
static GCond ended;
static unsigned int running;

static void take_orders(struct painter *painter, uint64_t until)
{
	struct orders *orders = &painter->orders;

	g_mutex_lock(&lock);
	while (!orders->errands && clock_ms() < until) {
		if (until == NEVER)
			g_cond_wait(&painter->woken, &lock);
		else
			g_cond_wait_until(&painter->woken, &lock, until * 1000);
	}
	if (orders->views) {
		views_free(painter->taken.views);
		painter->taken.views = g_steal_pointer(&orders->views);
	}
	painter->taken.errands |= orders->errands;
	painter->taken.watchdog_ms = orders->watchdog_ms;
	orders->errands = 0;
	g_mutex_unlock(&lock);
}

static enum status obey(struct painter *painter, uint64_t *next)
{
	struct orders *taken = &painter->taken;
	enum status status = STATUS_OK;

	if (!painter->canvas)
		status = canvas_open(&painter->device, &painter->canvas);
	else if (taken->errands & ERRAND_REFRESH)
		status = canvas_refresh(painter->canvas);
	if (status)
		return status;

	taken->errands &= ~ERRAND_REFRESH;
	status = canvas_show(painter->canvas, taken->views, next) ?:
		 canvas_set_watchdog(painter->canvas, taken->watchdog_ms);
	/* A device that does not show what it should is left to go stale. */
	if (!status && taken->errands & ERRAND_FEED)
		canvas_feed_watchdog(painter->canvas);
	taken->errands = 0;

	return status;
}

/* Returns when to do it again. An offline device has a line of its own in the log. */
static uint64_t paint(struct painter *painter)
{
	struct held_errors held;
	uint64_t next = NEVER, now;
	enum status status;
	char *trouble;

	errors_hold(&held);
	status = obey(painter, &next);
	trouble = errors_take(&held);
	if (!status) {
		painter->failing_since = 0;
		complain(&painter->trouble, NULL, trouble);
		return next;
	}

	/* By the time and not by the attempts, since each change of a value is one. */
	now = clock_ms();
	painter->failing_since = painter->failing_since ?: now;
	if (now - painter->failing_since >= QUIET_MS && device_is(&painter->device, "online", "1"))
		complain(&painter->trouble, NULL, trouble);
	else
		free(trouble);

	return now + CLAMP(now - painter->failing_since, RETRY_MS, MAX_RETRY_MS);
}

static void *work(void *data)
{
	struct painter *painter = data;

	for (uint64_t next = NEVER;; next = painter->taken.views ? paint(painter) : NEVER) {
		take_orders(painter, next);
		if (painter->taken.errands & ERRAND_END)
			break;
	}

	if (painter->canvas)
		canvas_close(painter->canvas, painter->taken.errands & ERRAND_FINISH);
	views_free(painter->taken.views);
	g_cond_clear(&painter->woken);
	free(painter->trouble);
	g_free(painter);

	g_mutex_lock(&lock);
	running--;
	g_cond_signal(&ended);
	g_mutex_unlock(&lock);

	return NULL;
}

struct painter *painter_new(const struct device *device)
{
	struct painter *painter = g_new0(struct painter, 1);

	painter->device = *device;
	g_cond_init(&painter->woken);
	g_mutex_lock(&lock);
	running++;
	g_mutex_unlock(&lock);
	g_thread_unref(g_thread_new("painter", work, painter));

	return painter;
}

void painter_show(struct painter *painter, struct views *views, bool refresh,
		  uint64_t watchdog_ms)
{
	g_mutex_lock(&lock);
	views_free(painter->orders.views);
	painter->orders.views = views;
	painter->orders.watchdog_ms = watchdog_ms;
	painter->orders.errands |= ERRAND_SHOW | (refresh ? ERRAND_REFRESH : 0);
	g_cond_signal(&painter->woken);
	g_mutex_unlock(&lock);
}

void painter_send(struct painter *painter, enum errand errand)
{
	g_mutex_lock(&lock);
	painter->orders.errands |= errand;
	g_cond_signal(&painter->woken);
	g_mutex_unlock(&lock);
}

void painters_await(unsigned int ms)
{
	int64_t end = g_get_monotonic_time() + ms * G_TIME_SPAN_MILLISECOND;

	g_mutex_lock(&lock);
	while (running && g_cond_wait_until(&ended, &lock, end))
		continue;
	g_mutex_unlock(&lock);
}
