// SPDX-License-Identifier: GPL-2.0
/* The models' time, and their timers. */

#include <time.h>

#include "simd.h"

static uint64_t now;
static struct sim_timer *timers;

uint64_t clock_read(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);
	return (uint64_t)time.tv_sec * SIM_S + (uint64_t)time.tv_nsec;
}

uint64_t sim_now(void)
{
	return now;
}

/* Events arrive in batches, so they may be out of order; but never for one device. */
void clock_enter(struct sim_device *dev, uint64_t time)
{
	if (dev)
		dev->stirred = true;
	if (dev && time > dev->time)
		dev->time = time;
	now = dev ? dev->time : time;
}

void sim_timer_stop(struct sim_timer *timer)
{
	struct sim_timer **link = &timers;

	if (!timer->pending)
		return;

	while (*link && *link != timer)
		link = &(*link)->next;
	if (*link)
		*link = timer->next;
	timer->pending = false;
}

void sim_timer_start(struct sim_device *dev, struct sim_timer *timer, uint64_t when,
		     void (*fn)(struct sim_device *dev, struct sim_timer *timer))
{
	struct sim_timer **link = &timers;

	sim_timer_stop(timer);
	while (*link && (*link)->when <= when)
		link = &(*link)->next;

	*timer = (struct sim_timer){ *link, dev, fn, when, true };
	*link = timer;
}

bool sim_timer_pending(const struct sim_timer *timer)
{
	return timer->pending;
}

uint64_t timers_next(void)
{
	return timers ? timers->when : SIM_NEVER;
}

void timers_run(uint64_t until)
{
	while (timers && timers->when <= until) {
		struct sim_timer *timer = timers;

		sim_timer_stop(timer);
		clock_enter(timer->dev, timer->when);
		timer->fn(timer->dev, timer);
	}
}

void timers_stop_all(const struct sim_device *dev)
{
	struct sim_timer *timer, *next;

	for (timer = timers; timer; timer = next) {
		next = timer->next;
		if (timer->dev == dev)
			sim_timer_stop(timer);
	}
}
