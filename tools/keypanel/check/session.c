// SPDX-License-Identifier: GPL-2.0
/* What a step can do: talk to the owner, change what will be put back, and read counters. */

#include <linux/input.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/user.h"
#include "check/check.h"

#define VALUE_SIZE	4097
#define POLL_MS		20

enum verdict conclude(struct session *session, enum verdict verdict, const char *fmt, ...)
{
	va_list args;
	char *text;

	va_start(args, fmt);
	text = xvprintf(fmt, args);
	va_end(args);

	blob_append(&session->details, text, strlen(text));
	blob_append(&session->details, "\n", 1);
	free(text);

	return verdict;
}

/* Returns false for "s", and once there is no more input. */
static bool hear(struct session *session, struct question asked, const char *hint, char answer[16])
{
	char *prompt = xprintf("%s%s", asked.text, hint);

	asked.text = prompt;
	session->owner_gone = session->owner_gone || !ask(&asked, answer, 16);
	free(prompt);

	return !session->owner_gone && strcasecmp(answer, "s");
}

static enum verdict yes_or_no(struct session *session, const char *text)
{
	static const char *const answers[] = { "n", "y", "no", "yes", NULL };
	char answer[16];

	while (hear(session, (struct question) { .text = text }, " [y/n/s]", answer)) {
		int index = parse_word(answer, answers);

		if (index >= 0)
			return index % 2 ? VERDICT_HOLDS : VERDICT_FAILS;
	}

	return VERDICT_SKIPPED;
}

enum verdict question(struct session *session, const char *fmt, ...)
{
	enum verdict verdict;
	va_list args;
	char *text;

	va_start(args, fmt);
	text = xvprintf(fmt, args);
	va_end(args);

	verdict = yes_or_no(session, text);
	observe(session, "%s %s", text,
		verdict == VERDICT_SKIPPED ? "Not answered." : verdict == VERDICT_HOLDS ? "Yes." :
		"No.");
	free(text);

	return verdict;
}

bool owner_agrees(struct session *session, const char *text)
{
	return yes_or_no(session, text) == VERDICT_HOLDS;
}

bool owner_gives(struct session *session, const char *text, long min, long max, long *number)
{
	char answer[16];

	while (hear(session, (struct question) { .text = text }, " [number/s]", answer))
		if (parse_number(answer, min, max, number))
			return true;

	return false;
}

struct counting {
	int input;
	struct tally tally;
};

static void count_events(void *context)
{
	struct counting *counting = context;
	struct tally *tally = &counting->tally;
	struct input_event event;

	while (read(counting->input, &event, sizeof(event)) == sizeof(event)) {
		tally->presses += event.type == EV_KEY && event.value == 1;
		tally->releases += event.type == EV_KEY && event.value == 0;
		tally->wheel += event.type == EV_REL ? event.value : 0;
	}
}

bool owner_acts(struct session *session, const char *text, struct tally *tally)
{
	struct counting counting = { .input = session->input };
	/* A turn of the wheel is more events than evdev queues. */
	struct question asked = { text, count_events, &counting, session->input };
	char answer[16];
	bool done;

	if (tally && session->input < 0) {
		skip(session, "Its keys cannot be read.");
		return false;
	}

	count_events(&counting);
	counting.tally = (struct tally) {};
	done = hear(session, asked, " [then Enter/s]", answer);
	count_events(&counting);
	if (tally)
		*tally = counting.tally;
	observe(session, "%s %s", text, done ? "Done." : "Not done.");

	return done;
}

void keep(struct session *session, const char *folder, const char *attribute)
{
	char buffer[VALUE_SIZE], *value = buffer;

	for (size_t i = 0; i < session->kept_count; i++)
		if (!strcmp(session->kept[i].folder, folder) &&
		    !strcmp(session->kept[i].attribute, attribute))
			return;
	if (sysfs_read(folder, attribute, buffer, sizeof(buffer)))
		return;

	/* An LED lists its triggers, with the present one in brackets. */
	if (!strcmp(attribute, "trigger")) {
		strsep(&value, "[");
		value = strsep(&value, "]");
	}
	if (!value)
		return;

	session->kept = xgrow(session->kept, session->kept_count, sizeof(*session->kept));
	session->kept[session->kept_count++] = (struct kept){
		xprintf("%s", folder), attribute, xprintf("%s", value)
	};
}

bool change_in(struct session *session, const char *folder, const char *attribute,
	       const char *fmt, ...)
{
	va_list args;
	char *value;
	int error;

	va_start(args, fmt);
	value = xvprintf(fmt, args);
	va_end(args);

	folder = folder ?: session->folder;
	keep(session, folder, attribute);
	error = sysfs_write(folder, attribute, value);
	if (error)
		observe(session, "Writing \"%s\" to %s: %s.", value, attribute, strerror(error));
	free(value);

	return !error;
}

enum status put_back(struct session *session)
{
	enum status status = STATUS_OK;

	while (session->kept_count) {
		struct kept *kept = &session->kept[--session->kept_count];
		char now[VALUE_SIZE];
		int error = sysfs_read(kept->folder, kept->attribute, now, sizeof(now));

		if (error || strcmp(now, kept->value))
			error = sysfs_write(kept->folder, kept->attribute, kept->value);
		if (error)
			status = fail(STATUS_FAILED, "cannot put \"%s\" back into %s/%s: %s",
				      kept->value, kept->folder, kept->attribute, strerror(error));
		free(kept->folder);
		free(kept->value);
	}
	free(session->kept);
	session->kept = NULL;

	return status;
}

void light_up(struct session *session)
{
	char path[PATH_MAX];

	if (!device_read(&session->device, "idle_timeout", path, sizeof(path)))
		change(session, "idle_timeout", "0");
	if (!device_read(&session->device, "stale_timeout_ms", path, sizeof(path)))
		change(session, "stale_timeout_ms", "0");
	if (device_node(&session->device, NODE_BACKLIGHT, 0, path))
		change_in(session, path, "bl_power", "0");
}

enum verdict counter_stands(struct session *session, const char *name, long before)
{
	long now = counter(session, name);

	if (now < 0)
		return skip(session, "Only root can read the counter %s.", name);

	return judge(session, now == before, "%s rose by %ld.", name, now - before);
}

bool has_property(const struct session *session, const char *name)
{
	char *path = xprintf("%s/device/of_node/%s", session->folder, name);
	bool exists = !access(path, F_OK);

	free(path);

	return exists;
}

void pause_ms(unsigned int ms)
{
	if (!stop_asked())
		poll(NULL, 0, (int)ms);
}

enum verdict restarts_within(struct session *session, unsigned int limit_ms)
{
	uint64_t start = clock_ms();
	bool online;

	if (!change(session, "reset", "1"))
		return VERDICT_FAILS;

	do {
		pause_ms(POLL_MS);
		online = device_is(&session->device, "online", "1");
	} while (!online && clock_ms() - start < limit_ms && !stop_asked());
	if (!online && stop_asked())
		return VERDICT_SKIPPED;

	return judge(session, online, "It was %s %u ms after a reset.",
		     online ? "back" : "still away", (unsigned int)(clock_ms() - start));
}
