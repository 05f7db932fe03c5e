/* SPDX-License-Identifier: GPL-2.0 */
/* A thread that brings one device to its wanted views. None of these waits for it. */
#ifndef KEYPANEL_SERVICE_PAINTER_H
#define KEYPANEL_SERVICE_PAINTER_H

#include "service/render.h"

enum errand {
	ERRAND_FEED = 1 << 0,		/* the device's watchdog */
	ERRAND_FINISH = 1 << 1,		/* blank the device, and end */
	ERRAND_ABANDON = 1 << 2,	/* just end, since the device is gone */
};

struct painter;

struct painter *painter_new(const struct device *device);
/* Takes @views over. Of quick changes, the newest wins. @refresh is canvas_refresh(). */
void painter_show(struct painter *painter, struct views *views, bool refresh,
		  uint64_t watchdog_ms);
/* After one that ends it, @painter is gone. */
void painter_send(struct painter *painter, enum errand errand);
/* But this one does: until every painter has ended, or @ms have passed. */
void painters_await(unsigned int ms);

#endif
