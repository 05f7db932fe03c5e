// SPDX-License-Identifier: GPL-2.0
/* A state machine whose outputs are written down, a line each. */

#include "base/user.h"
#include "internal.h"
#include "rig.h"

struct config *config;
struct machine *machine;
int64_t next_ms;
unsigned int faces_shown;

static struct view views[MAX_CONTROLS];
static uint64_t now = 1000000;
static GString *lines;

bool sim_models_are_content(void)
{
	return true;
}

void log_begin(void)
{
}

static void write_down(enum message_kind kind, const char *line)
{
	g_string_append_printf(lines, "%s%s", lines->len ? "\n" : "", line);
}

static const char *take_lines(void)
{
	const char *all = text("%s", lines->str);

	g_string_truncate(lines, 0);

	return all;
}

static void on_show(void *context, const struct element *control, const struct view *view)
{
	view_clear(&views[control->index]);
	views[control->index] = view_copy(view);
	faces_shown++;
}

static void on_changed(void *context, const struct value *value)
{
}

static void on_touched(void *context, const struct touch *touch)
{
}

static void on_run(void *context, const struct touch *touch, const struct action *action)
{
	write_down(MESSAGE_RESULT, action->command);
}

static void on_publish(void *context, const char *topic, const char *message)
{
	write_down(MESSAGE_RESULT, text("%s <- %s", topic, message));
}

static struct config *parse(const char *file)
{
	struct config *parsed;

	lines = lines ?: g_string_new(NULL);
	front.message = write_down;
	config_parse("p", file, strlen(file), &parsed);

	return parsed;
}

const char *faults_of(const char *file)
{
	struct config *parsed = parse(file);

	CHECK_EQ(!parsed, lines->len > 0);
	config_free(parsed);

	return take_lines();
}

static void settle(void)
{
	uint64_t next = machine_settle(machine, now);

	next_ms = next == NEVER ? -1 : (int64_t)(next - now);
}

const char *pass(unsigned int ms)
{
	now += ms;
	settle();

	return take_lines();
}

void load(const char *file)
{
	static const struct machine_outputs outputs = {
		on_show, on_changed, on_touched, on_run, on_publish
	};
	struct config *old_config = config;
	struct machine *old = machine;

	config = parse(file);
	CHECK_STR(take_lines(), "");
	machine = machine_new(config, &outputs, NULL, now);
	if (old) {
		machine_inherit(machine, old);
		machine_free(old);
		config_free(old_config);
	}
	settle();
}

static const struct unit *unit_of(const char *control)
{
	for_each(struct unit, unit, config->units)
		if (!strcmp(unit->name, text("%.*s", (int)strcspn(control, "/"), control)))
			return unit;

	FAIL("no device of %s", control);
}

static void stroke(const char *control, enum stroke how)
{
	machine_key(machine, unit_of(control), strchr(control, '/') + 1, how, now);
}

const char *down(const char *control)
{
	stroke(control, STROKE_DOWN);

	return pass(0);
}

const char *up(const char *control)
{
	stroke(control, STROKE_UP);

	return pass(0);
}

const char *tap(const char *control)
{
	stroke(control, STROKE_DOWN);

	return up(control);
}

const char *long_stroke(const char *control)
{
	stroke(control, STROKE_DOWN_LONG);

	return up(control);
}

const char *turn(const char *control, int detents)
{
	machine_turn(machine, unit_of(control), strchr(control, '/') + 1, detents, now);

	return pass(0);
}

const char *unplug(const char *name)
{
	machine_let_go(machine, unit_of(name), now);

	return pass(0);
}

static const struct value *find_value(const char *name)
{
	const struct value *value;

	CHECK_EQ(config_value(config, name, &value), STATUS_OK);

	return value;
}

const char *set(const char *name, const char *value)
{
	machine_set(machine, find_value(name), value, now);

	return pass(0);
}

const char *value_of(const char *name)
{
	return machine_text(machine, find_value(name)) ?: "?";
}

const struct view *face_of(const char *name)
{
	for_each(struct element, control, config->elements)
		if (!strcmp(control->name, name))
			return &views[control->index];

	FAIL("no control %s", name);
}
