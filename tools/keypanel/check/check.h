/* SPDX-License-Identifier: GPL-2.0 */
/* keypanel check: a step for each row of a page's table of assumptions. */
#ifndef KEYPANEL_CHECK_CHECK_H
#define KEYPANEL_CHECK_CHECK_H

#include "base/file.h"
#include "devices/device.h"
#include "picture/format.h"

enum verdict {
	VERDICT_SKIPPED,
	VERDICT_NOTED,	/* something was seen, which has no right or wrong */
	VERDICT_HOLDS,
	VERDICT_FAILS,
};

struct kept {
	char *folder;
	const char *attribute;
	char *value;
};

struct screen {
	int fd;
	struct format format;
	uint8_t *before;
};

struct session {
	struct device device;
	char folder[sizeof(DEVICE_CLASS) + sizeof(((struct device *)0)->name)];
	char bus[32];		/* "i2c", "spi", "serial", "platform" and so on */
	int input;		/* -1 if it has no keys, or they are not ours to read */
	bool owner_gone;
	struct kept *kept;
	size_t kept_count;
	struct screen screen;
	struct blob details;	/* of the step that runs */
	char *trace;		/* the folder of our own trace buffer, or NULL */
};

struct step {
	const char *assumption;	/* words from the first column of its row */
	enum verdict (*run)(struct session *session);
	bool traced;		/* its bytes on the wire go into the report */
};

struct checklist {
	const char *page;
	const struct step *steps;
	size_t count;
	/* Either may be NULL. finish() runs before the kept attributes are put back. */
	enum status (*prepare)(struct session *session);
	enum status (*finish)(struct session *session);
};

extern const struct checklist sd3624_checklist;
extern const struct checklist codisplay_checklist;
extern const struct checklist cds1_checklist;
extern const struct checklist nkk_kit_checklist;
extern const struct checklist nkk_cl01_checklist;

/* What the owner's fingers caused. */
struct tally {
	unsigned int presses;
	unsigned int releases;
	int wheel;
};

/* walk.c */

/* Once in a process. If the walk began, *@report is set, after a failure too; free() it. */
enum status check_device(const char *name, char **report);
void check_tell_steps(void);

/* session.c */

/* Adds a line to the report, and returns @verdict. */
__tool_printf(3, 4) enum verdict conclude(struct session *session, enum verdict verdict,
					  const char *fmt, ...);
#define observe(session, ...)	conclude(session, VERDICT_NOTED, __VA_ARGS__)
#define skip(session, ...)	conclude(session, VERDICT_SKIPPED, __VA_ARGS__)
#define judge(session, good, ...) \
	conclude(session, (good) ? VERDICT_HOLDS : VERDICT_FAILS, __VA_ARGS__)

/* A question to which yes means that the assumption holds. */
__tool_printf(2, 3) enum verdict question(struct session *session, const char *fmt, ...);
/* These return false if the owner skips it. */
bool owner_agrees(struct session *session, const char *text);
bool owner_gives(struct session *session, const char *text, long min, long max, long *number);
bool owner_acts(struct session *session, const char *text, struct tally *tally);

/* Remembers an attribute's value, if it has one and this is the first time. */
void keep(struct session *session, const char *folder, const char *attribute);
/* Keeps it and writes it. A failure is noted in the report. */
__tool_printf(4, 5) bool change_in(struct session *session, const char *folder,
				   const char *attribute, const char *fmt, ...);
/* The same for one of the device's own. */
#define change(session, ...)	change_in(session, NULL, __VA_ARGS__)
/* Writes back all that was kept, the last first. */
enum status put_back(struct session *session);
/* Unblanks the display, and keeps it from going dark. */
void light_up(struct session *session);

#define counter(session, name)	device_counter(&(session)->device, name)
/* Holds if the counter still is at @before. */
enum verdict counter_stands(struct session *session, const char *name, long before);
bool has_property(const struct session *session, const char *name);
/* Returns early on Ctrl-C. */
void pause_ms(unsigned int ms);
/* Restarts the device, and holds if it is back within @limit_ms. */
enum verdict restarts_within(struct session *session, unsigned int limit_ms);

/* screen.c */

typedef bool (*pattern)(const struct format *format, int x, int y);

/* Opens the first framebuffer, and remembers its picture. */
enum status screen_keep(struct session *session);
/* Black on white. */
void screen_draw(struct session *session, pattern is_black);
enum status screen_put_back(struct session *session);

#endif
