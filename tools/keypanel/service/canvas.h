/* SPDX-License-Identifier: GPL-2.0 */
/* An open device, and what it shows now. For one thread at a time. */
#ifndef KEYPANEL_SERVICE_CANVAS_H
#define KEYPANEL_SERVICE_CANVAS_H

#include "service/render.h"

struct canvas;

enum status canvas_open(const struct device *device, struct canvas **canvas);
/* With @tidy, it leaves the device empty, and otherwise as it was found. */
void canvas_close(struct canvas *canvas, bool tidy);
/* The device has come back, or the files may have changed: draws all anew the next time. */
enum status canvas_refresh(struct canvas *canvas);
/*
 * Sends what differs from the last time. What has failed is sent again the
 * next time. *@next is when a moving picture needs that to be, or NEVER.
 */
enum status canvas_show(struct canvas *canvas, const struct views *views, uint64_t *next);
/* With 0, the device has its own time-out again. */
enum status canvas_set_watchdog(struct canvas *canvas, uint64_t ms);
void canvas_feed_watchdog(struct canvas *canvas);

#endif
