/* SPDX-License-Identifier: GPL-2.0 */
/* A panel's file, once it is read. Nothing in it changes afterwards. */
#ifndef KEYPANEL_SERVICE_CONFIG_H
#define KEYPANEL_SERVICE_CONFIG_H

#include <glib.h>

#include "devices/display.h"

#define MAX_VALUES		1000
#define MAX_COMMAND_VALUES	64
#define MAX_PAGES		1000
#define MAX_UNITS		32
#define MAX_CONTROLS		512
#define MAX_ACTIONS		32
#define MAX_VALUE_BYTES		1024
#define MAX_NAME_BYTES		48

/* How an unknown value is shown, compared and published. */
#define UNKNOWN_TEXT		"--"

enum value_kind {
	VALUE_OWN,		/* has a [value] section */
	VALUE_PAGE,
	VALUE_ONLINE,		/* this and the rest are a device's */
	VALUE_MENU,
	VALUE_LIGHT,
	VALUE_KINDS
};

struct value {
	const char *name;
	const char *variable;	/* VALUE_name */
	unsigned int index;
	unsigned int line;	/* of its section, or else of its first use; 0 if it has neither */
	enum value_kind kind;
	const char *initial;	/* this and the other texts are NULL if not given */
	const char *file;
	const char *command;
	const char *topic;
	const char *member;
	const char *unit;
	double scale;		/* this and the times are 0 if not given */
	uint64_t every_ms;
	uint64_t stale_ms;
	bool keep;
	bool remote;
};

/* A template is a list of these. */
struct piece {
	const struct piece *next;
	const char *text;
	const struct value *value;	/* follows @text, if not NULL */
	int decimals;			/* or -1 to leave the value as it is */
};

/* What the file calls events. */
enum gesture {
	ON_PRESS,
	ON_RELEASE,
	ON_HOLD,
	ON_TURN,
	GESTURES
};

enum action_kind {
	ACTION_SET,
	ACTION_TOGGLE,
	ACTION_ADD,
	ACTION_RUN,
	ACTION_PUBLISH,
};

struct action {
	struct action *next;
	unsigned int line;
	enum action_kind kind;
	const struct value *value;
	const struct piece *text;
	const struct piece *topic;
	const char *command;
	const GPtrArray *choices;
	double step;
	double min;
	double max;
};

/* The keys of a control's section. The first of them are the gestures. */
enum key {
	KEY_OF_TEXT = GESTURES,
	KEY_OF_PICTURE,
	KEY_OF_COLOR,
	KEY_OF_BACKGROUND,
	KEY_OF_FONT,
	KEY_OF_SIZE,
	KEY_OF_FIT,
	KEY_OF_BLINK,
	KEY_OF_BRIGHTNESS,
	KEY_OF_SLOT,
	KEY_OF_SCENE,
	SECTION_KEYS
};

/* By enum gesture and enum key, and ending with NULL. */
extern const char *const key_names[SECTION_KEYS + 1];

struct setting {
	unsigned int line;
	const char *text;	/* a file's is its whole path; "" takes an earlier setting back */
	union {
		struct action *actions;
		const struct piece *template;
		struct pixel colour;
		long number;
	};
};

/* A device that the file names. It need not be there. */
struct unit {
	const char *name;
	unsigned int index;
	unsigned int line;
	struct description description;	/* its kind is NULL without a [device] section */
	GPtrArray *elements;	/* the first is the whole device */
	struct value *values[VALUE_KINDS];
};

/* A control that the file names. */
struct element {
	const char *name;	/* "keys/0" */
	const char *part;	/* "0", or NULL for the whole device */
	const struct unit *unit;
	unsigned int index;
	unsigned int line;
};

enum comparison {
	COMPARE_EQUAL,
	COMPARE_UNEQUAL,
	COMPARE_LESS,
	COMPARE_GREATER,
};

struct condition {
	const char *words;		/* as the file has it; NULL for "always" */
	const struct value *value;
	enum comparison comparison;
	const struct piece *text;
};

struct section {
	unsigned int line;
	const struct element *element;
	struct condition condition;
	struct setting *settings[SECTION_KEYS];
};

struct page {
	const char *name;
	GPtrArray *sections;
};

struct broker {
	const char *host;	/* NULL without MQTT */
	int port;
	bool tls;
	const char *user;
	const char *password_file;
	const char *ca_file;
	const char *certificate_file;
	const char *key_file;
	const char *discovery;	/* Home Assistant's prefix, or NULL */
};

struct config {
	const char *path;
	const char *whole_path;
	const char *folder;
	const char *name;
	uint64_t idle_ms;
	uint64_t watchdog_ms;
	struct broker broker;

	GPtrArray *values;	/* the first is "page" */
	unsigned int commands;	/* how many of them have one */
	GPtrArray *units;
	GPtrArray *elements;
	GPtrArray *pages;	/* without @all */
	struct page all;
	GHashTable *values_by_name;
	GHashTable *pages_by_name;

	GPtrArray *memory;
	GPtrArray *lists;
};

/* Names each fault with its line. @path is for messages and relative names. */
enum status config_parse(const char *path, const void *data, size_t size, struct config **config);
void config_free(struct config *config);
/* Fails, with the nearest name, if there is no such value. */
enum status config_value(const struct config *config, const char *name,
			 const struct value **value);
/* The same for a page. */
enum status config_page(const struct config *config, const char *name, const struct page **page);

struct walk {
	const GPtrArray *array;
	unsigned int done;
	bool inside;		/* stays set after a break */
};

static inline bool walk_on(struct walk *walk)
{
	walk->inside = !walk->inside && walk->done++ < walk->array->len;

	return walk->inside;
}

#define walk_here(type, item) \
	for (typeof(type) *(item) = at_##item.array->pdata[at_##item.done - 1]; \
	     at_##item.inside; at_##item.inside = false)

/* Steps @item, a pointer that the loop declares, through a GPtrArray. */
#define for_each(type, item, list) \
	for (struct walk at_##item = { .array = (list) }; walk_on(&at_##item);) \
		walk_here(type, item)

#endif
