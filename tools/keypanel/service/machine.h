/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The panel as a state machine. Events and the time go in, and faces and
 * actions come out. It touches no file, device or clock. Times are in ms.
 */
#ifndef KEYPANEL_SERVICE_MACHINE_H
#define KEYPANEL_SERVICE_MACHINE_H

#include "service/view.h"

#define HOLD_MS		600
#define NEVER		UINT64_MAX

/* Something that a finger did. */
struct touch {
	const char *control;	/* "keys/0" */
	enum gesture gesture;
	int step;		/* of a turn: 1, or -1 for a turn back */
};

/* None of them may call the machine, but for machine_text(). */
struct machine_outputs {
	void (*show)(void *context, const struct element *element, const struct view *view);
	void (*changed)(void *context, const struct value *value);
	void (*touched)(void *context, const struct touch *touch);
	void (*run)(void *context, const struct touch *touch, const struct action *action);
	void (*publish)(void *context, const char *topic, const char *text);
};

enum stroke {
	STROKE_DOWN,
	STROKE_DOWN_LONG,	/* from a device that tells only afterwards how long it was */
	STROKE_UP,
	STROKE_LOST,		/* a release that no finger made */
};

struct machine;

struct machine *machine_new(const struct config *config, const struct machine_outputs *outputs,
			    void *context, uint64_t now);
void machine_free(struct machine *machine);
/* After a reload: takes over the page, the darkness, and the values whose source is the same. */
void machine_inherit(struct machine *machine, const struct machine *old);

/* NULL while it is unknown. */
const char *machine_text(const struct machine *machine, const struct value *value);
/* The template with the values as they are now; g_free() it. */
char *machine_fill(const struct machine *machine, const struct piece *template);
bool machine_holds(const struct machine *machine, const struct condition *condition);
/* A NULL @text makes it unknown. Fails for a text that the value cannot have. */
enum status machine_set(struct machine *machine, const struct value *value, const char *text,
			uint64_t now);
/* A reading has failed. The value is unknown at once, unless it has a time to go stale. */
void machine_lose(struct machine *machine, const struct value *value, uint64_t now);

/* @part is a key's name on its device: "0", "top". */
void machine_key(struct machine *machine, const struct unit *unit, const char *part,
		 enum stroke stroke, uint64_t now);
void machine_turn(struct machine *machine, const struct unit *unit, const char *part, int detents,
		  uint64_t now);
/* Releases the keys that are down on a device, or with NULL on all. */
void machine_let_go(struct machine *machine, const struct unit *unit, uint64_t now);

/* Does what is due, and shows each face that has changed. Returns when to call it again. */
uint64_t machine_settle(struct machine *machine, uint64_t now);

#endif
