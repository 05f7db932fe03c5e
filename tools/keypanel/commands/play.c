// SPDX-License-Identifier: GPL-2.0
/* Shows what a command was given, frame by frame. */

#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "commands/request.h"

static void sleep_until(uint64_t ms)
{
	struct timespec when = { .tv_sec = ms / 1000, .tv_nsec = ms % 1000 * 1000000 };

	clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &when, NULL);
}

static enum status show_frame(struct display *display, const struct face *face, size_t frame)
{
	return display_send(display, face, frame) ?: display_wait(display, face->key);
}

/*
 * Keeps the file's time, and leaves frames out where the wire is too slow. It
 * plays on through an outage, which the driver mends, so only the last frame can fail.
 */
static enum status play(struct display *display, const struct face *face, uint64_t plays)
{
	uint64_t frames = plays ? plays * face->count : UINT64_MAX, due = clock_ms();
	enum status status;

	for (uint64_t i = 0; i < frames - 1 && !display->removed; i++) {
		struct held_errors held;

		due += face->frames[i % face->count].delay_ms;
		if (i && clock_ms() >= due)
			continue;
		errors_hold(&held);
		show_frame(display, face, i % face->count);
		free(errors_take(&held));
		sleep_until(due);
	}
	status = show_frame(display, face, face->count - 1);
	sleep_until(due + face->frames[face->count - 1].delay_ms);

	return status;
}

enum status request_show(const struct device *device, struct request *request)
{
	struct display display;
	struct face face = {};
	enum status status;
	uint64_t plays;

	if (request->place.slot)
		return device_store(device, &request->place, &request->content);

	status = display_open(device, &display) ?:
		 face_render(&display.shape, request->place.key, &request->content, &face);
	plays = request->plays == PLAYS_AS_FILE ? face.plays : (uint64_t)request->plays;
	if (face.count == 1)
		plays = 1;
	if (!plays && isatty(STDERR_FILENO))
		note("%s plays until Ctrl-C", request->content.path);

	status = status ?: play(&display, &face, plays);
	face_free(&face);
	display_close(&display);

	return status;
}
