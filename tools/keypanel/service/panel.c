// SPDX-License-Identifier: GPL-2.0
/* The devices of a running panel: their events go to the machine, and its views to them. */

#include <glib-unix.h>
#include <stdlib.h>
#include <string.h>

#include "devices/events.h"
#include "service/painter.h"
#include "service/panel.h"
#include "service/verify.h"

#define BLANKING_MS	5000
#define FEEDS_IN_TIME	4

/* A device that is there. */
struct member {
	struct device device;
	struct painter *painter;
	unsigned int feeder;
	uint64_t own_timeout_ms;	/* as it came, perhaps from its overlay */
	bool was_offline;
	bool must_refresh;
};

struct panel {
	void (*reshaped)(void *context);
	void *context;
	const struct config *config;
	struct machine *machine;
	struct watcher *watcher;
	unsigned int watch;
	char **names;
	GHashTable *members;		/* by name */
	struct view views[MAX_CONTROLS + MAX_UNITS];
	struct shape shapes[MAX_UNITS];
	bool changed[MAX_UNITS];
	bool verbose;
};

static const struct unit *unit_named(const struct config *config, const char *name)
{
	for_each(struct unit, unit, config->units)
		if (!strcmp(unit->name, name))
			return unit;

	return NULL;
}

/* From the main loop through the painter, so that the device notices if either hangs. */
static gboolean feed(void *member)
{
	painter_send(((struct member *)member)->painter, ERRAND_FEED);

	return G_SOURCE_CONTINUE;
}

static void start_feeding(const struct panel *panel, struct member *member)
{
	uint64_t ms = panel->config->watchdog_ms ?: member->own_timeout_ms;

	g_clear_handle_id(&member->feeder, g_source_remove);
	if (ms)
		member->feeder = g_timeout_add(ms / FEEDS_IN_TIME, feed, member);
}

static void add_member(struct panel *panel, const struct device *device)
{
	struct member *member = g_new0(struct member, 1);
	char timeout[16];

	member->device = *device;
	member->painter = painter_new(device);
	device_read(device, "stale_timeout_ms", timeout, sizeof(timeout));
	member->own_timeout_ms = strtoul(timeout, NULL, 10);
	start_feeding(panel, member);
	g_hash_table_replace(panel->members, member->device.name, member);
}

static void free_member(void *data)
{
	struct member *member = data;

	if (member->painter)
		painter_send(member->painter, ERRAND_FINISH);
	g_clear_handle_id(&member->feeder, g_source_remove);
	g_free(member);
}

/* A device that comes late is checked late. It shows as much as it can. */
static void learn_shape(struct panel *panel, const struct unit *unit)
{
	struct shape *known = &panel->shapes[unit->index], shape;
	bool same;

	shape_for(unit, &shape);
	same = shape.count == known->count;
	for (size_t i = 0; same && i < shape.count; i++)
		same = shape.controls[i].can == known->controls[i].can;
	if (same || !shape.count)
		return;

	*known = shape;
	verify_late(panel->config, unit, known);
	panel->reshaped(panel->context);
}

static void set_value(struct panel *panel, const struct unit *unit, enum value_kind kind,
		      const char *text)
{
	machine_set(panel->machine, unit->values[kind], text, clock_ms());
}

static void read_menu(struct panel *panel, const struct unit *unit, const struct device *device)
{
	char menu[8];

	if (unit->values[VALUE_MENU]->line && !device_read(device, "menu", menu, sizeof(menu)))
		set_value(panel, unit, VALUE_MENU, menu);
}

static void refresh(struct panel *panel, const struct unit *unit)
{
	struct member *member = g_hash_table_lookup(panel->members, unit->name);

	if (member)
		member->must_refresh = true;
	panel->changed[unit->index] = true;
}

static void on_presence(struct panel *panel, const struct unit *unit, const struct event *event)
{
	struct member *member = g_hash_table_lookup(panel->members, unit->name);
	bool online = event->type == EVENT_ONLINE;

	if (!member)
		return;

	if (event->text && (!online || member->was_offline))
		note("%s is %s", unit->name, event->text);
	member->was_offline = !online;
	set_value(panel, unit, VALUE_ONLINE, online ? "1" : "0");
	if (online) {
		learn_shape(panel, unit);
		read_menu(panel, unit, event->device);
		refresh(panel, unit);
		return;
	}

	machine_let_go(panel->machine, unit, clock_ms());
	set_value(panel, unit, VALUE_MENU, NULL);
	if (event->type == EVENT_REMOVED) {
		painter_send(g_steal_pointer(&member->painter), ERRAND_ABANDON);
		g_hash_table_remove(panel->members, unit->name);
	}
}

static void on_other(struct panel *panel, const struct unit *unit, const struct event *event)
{
	/* udev may have given access only after the device came online. */
	if (!panel->shapes[unit->index].count)
		learn_shape(panel, unit);
	read_menu(panel, unit, event->device);
}

static void on_event(void *context, const struct event *event)
{
	struct panel *panel = context;
	const struct unit *unit = unit_named(panel->config, event->device->name);
	uint64_t now = clock_ms();

	if (!unit || !panel->watch)
		return;

	switch (event->type) {
	case EVENT_ADDED:
		add_member(panel, event->device);
		panel->changed[unit->index] = true;
		break;
	case EVENT_ONLINE:
	case EVENT_OFFLINE:
	case EVENT_REMOVED:
		on_presence(panel, unit, event);
		break;
	case EVENT_PRESS:
		machine_key(panel->machine, unit, event->control,
			    event->long_stroke ? STROKE_DOWN_LONG : STROKE_DOWN, now);
		break;
	case EVENT_RELEASE:
		machine_key(panel->machine, unit, event->control,
			    event->forced ? STROKE_LOST : STROKE_UP, now);
		break;
	case EVENT_TURN:
		machine_turn(panel->machine, unit, event->control, event->steps, now);
		break;
	default:
		if (panel->verbose && event->type == EVENT_INPUT)
			note("%s %s", unit->name, event->text);
		on_other(panel, unit, event);
	}
}

static gboolean serve(int fd, GIOCondition condition, void *panel)
{
	watcher_serve(((struct panel *)panel)->watcher);

	return G_SOURCE_CONTINUE;
}

enum status panel_new(bool verbose, void (*reshaped)(void *context), void *context,
		      struct panel **made)
{
	struct panel *panel = g_new0(struct panel, 1);
	enum status status = watcher_new(true, on_event, panel, &panel->watcher);

	if (status) {
		g_free(panel);
		return status;
	}

	panel->verbose = verbose;
	panel->reshaped = reshaped;
	panel->context = context;
	panel->members = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, free_member);
	panel->watch = g_unix_fd_add(watcher_fd(panel->watcher), G_IO_IN, serve, panel);
	*made = panel;

	return STATUS_OK;
}

static gboolean is_dropped(void *name, void *member, void *config)
{
	return !unit_named(config, name);
}

void panel_use(struct panel *panel, const struct config *config, struct machine *machine)
{
	char **old_names = panel->names;

	panel->config = config;
	panel->machine = machine;
	panel->names = g_new0(char *, config->units->len + 1);
	g_hash_table_foreach_remove(panel->members, is_dropped, (struct config *)config);

	for_each(struct unit, unit, config->units) {
		struct member *member = g_hash_table_lookup(panel->members, unit->name);

		panel->names[unit->index] = g_strdup(unit->name);
		shape_for(unit, &panel->shapes[unit->index]);
		if (member) {
			member->must_refresh = true;
			start_feeding(panel, member);
			read_menu(panel, unit, &member->device);
		}
	}
	watcher_follow(panel->watcher, panel->names);
	g_strfreev(old_names);
}

const struct shape *panel_shapes(const struct panel *panel)
{
	return panel->shapes;
}

void panel_show(struct panel *panel, const struct element *element, const struct view *view)
{
	view_clear(&panel->views[element->index]);
	panel->views[element->index] = view_copy(view);
	panel->changed[element->unit->index] = true;
}

void panel_flush(struct panel *panel)
{
	for_each(struct unit, unit, panel->config->units) {
		struct member *member = g_hash_table_lookup(panel->members, unit->name);

		if (member && panel->changed[unit->index]) {
			painter_show(member->painter, views_of(unit, panel->views),
				     member->must_refresh, panel->config->watchdog_ms);
			member->must_refresh = false;
		}
		panel->changed[unit->index] = false;
	}
}

void panel_stop(struct panel *panel)
{
	g_clear_handle_id(&panel->watch, g_source_remove);
	g_hash_table_remove_all(panel->members);
}

void panel_free(struct panel *panel)
{
	painters_await(BLANKING_MS);
	watcher_free(panel->watcher);
	for (size_t i = 0; i < COUNT(panel->views); i++)
		view_clear(&panel->views[i]);
	g_hash_table_unref(panel->members);
	g_strfreev(panel->names);
	g_free(panel);
}
