// SPDX-License-Identifier: GPL-2.0
/* Stands in for the terminal, the picture files and the models. */

#include <stdlib.h>

#include "commands/command.h"
#include "internal.h"
#include "native.h"

static char *messages;
static size_t message_size, taken;

bool sim_models_are_content(void)
{
	return true;
}

void log_begin(void)
{
}

void catch_messages(void)
{
	use_terminal();
	stderr = open_memstream(&messages, &message_size);
}

const char *last_message(void)
{
	size_t start = taken + strlen("keypanel: ");

	fflush(stderr);
	taken = message_size;

	return start < taken ? text("%.*s", (int)(taken - start - 1), messages + start) : "";
}

/* "A" is a picture of that byte, and "A100 B50" a GIF with frames of 100 and 50 ms. */
enum status nkk_load_frames(const char *ini_path, const struct nkk_page *page, size_t index,
			    const struct nkk_display *display, struct nkk_placing *placing)
{
	for (char *at = page->pictures[index].text; *at; at += strspn(at, " ")) {
		struct nkk_frame frame = { .data = xalloc(display->picture_size, 1) };

		memset(frame.data, *at, display->picture_size);
		frame.ms = strtoul(at + 1, &at, 10);
		placing->frames = xgrow(placing->frames, placing->frame_count, sizeof(frame));
		placing->frames[placing->frame_count++] = frame;
	}

	return STATUS_OK;
}
