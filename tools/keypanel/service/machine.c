// SPDX-License-Identifier: GPL-2.0
/* The panel as a state machine. */

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "service/machine.h"
#include "service/template.h"
#include "service/words.h"

/* A key that is down. It keeps the actions that it had when it went down. */
struct held_key {
	char *name;
	const struct unit *unit;
	const struct page *page;
	struct look look;
	uint64_t hold_at;	/* NEVER once that has come */
};

struct machine {
	const struct config *config;
	const struct machine_outputs *outputs;
	void *context;
	uint64_t now;

	char **texts;		/* by value, as is the next */
	uint64_t *stale_at;
	uint64_t first_stale;	/* no value goes stale sooner */
	const struct page *page;
	GPtrArray *held;
	uint64_t last_touch;
	bool dark;

	struct look *looks;	/* by control, as is the next */
	struct view *views;
	bool looks_valid;
	bool all_shown;
};

static void wake(struct machine *machine)
{
	machine->last_touch = machine->now;
	machine->dark = false;
}

static enum status store(struct machine *machine, const struct value *value, const char *text)
{
	const struct page *page = machine->page;
	char **stored = &machine->texts[value->index];

	if (text && text_check(text, strlen(text)))
		return STATUS_BAD_INPUT;
	if (value->kind == VALUE_PAGE && config_page(machine->config, text ?: UNKNOWN_TEXT, &page))
		return STATUS_BAD_INPUT;

	machine->stale_at[value->index] = text && value->stale_ms ? machine->now + value->stale_ms :
								    NEVER;
	machine->first_stale = MIN(machine->first_stale, machine->stale_at[value->index]);
	if (!g_strcmp0(*stored, text))
		return STATUS_OK;

	g_free(*stored);
	*stored = g_strdup(text);
	machine->looks_valid = false;
	if (page != machine->page)
		wake(machine);
	machine->page = page;
	if (machine->outputs)
		machine->outputs->changed(machine->context, value);

	return STATUS_OK;
}

static bool texts_equal(const char *a, const char *b)
{
	double first, second;

	return !strcmp(a, b) ||
	       (number_parse(a, &first) && number_parse(b, &second) && first == second);
}

bool machine_holds(const struct machine *machine, const struct condition *condition)
{
	const struct value *missing;
	const char *left;
	double a, b;
	char *right;
	bool result;

	if (!condition->words)
		return true;

	left = machine_text(machine, condition->value) ?: UNKNOWN_TEXT;
	right = template_fill(condition->text, machine->texts, FILL_TEXT, &missing);
	if (condition->comparison <= COMPARE_UNEQUAL)
		result = (!missing && texts_equal(left, right)) ==
			 (condition->comparison == COMPARE_EQUAL);
	else
		result = !missing && number_parse(left, &a) && number_parse(right, &b) &&
			 (condition->comparison == COMPARE_LESS ? a < b : a > b);
	g_free(right);

	return result;
}

static void add_page(struct machine *machine, const struct page *page)
{
	for_each(struct section, section, page->sections) {
		if (!machine_holds(machine, &section->condition))
			continue;
		for_each(struct element, element, section->element->unit->elements)
			if (element == section->element || !section->element->part)
				look_add(&machine->looks[element->index], section);
	}
}

static const struct look *look_of(struct machine *machine, const struct element *element)
{
	if (!machine->looks_valid) {
		memset(machine->looks, 0, machine->config->elements->len * sizeof(struct look));
		add_page(machine, &machine->config->all);
		add_page(machine, machine->page);
		machine->looks_valid = true;
	}

	return &machine->looks[element->index];
}

/* A key that the file never names does what the whole device does. */
static const struct look *look_of_part(struct machine *machine, const struct unit *unit,
				       const char *part)
{
	for_each(struct element, element, unit->elements)
		if (!g_strcmp0(element->part, part))
			return look_of(machine, element);

	return look_of(machine, unit->elements->pdata[0]);
}

static void do_toggle(struct machine *machine, const struct action *action, int step)
{
	const char *text = machine_text(machine, action->value);
	int count = action->choices->len, next = 0;

	for (int i = count - 1; text && i >= 0; i--)
		if (texts_equal(text, action->choices->pdata[i]))
			next = (i + count + step) % count;
	store(machine, action->value, action->choices->pdata[next]);
}

static enum status do_add(struct machine *machine, const struct action *action, int step)
{
	const char *text = machine_text(machine, action->value);
	enum status status;
	double number;
	char *sum;

	if (!text || !number_parse(text, &number) || !isfinite(number + step * action->step))
		return fail(STATUS_BAD_INPUT, "cannot add to %s, which is %s", action->value->name,
			    text ? "no number" : "unknown");

	sum = number_text(CLAMP(number + step * action->step, action->min, action->max));
	status = store(machine, action->value, sum);
	g_free(sum);

	return status;
}

static void do_set(struct machine *machine, const struct action *action)
{
	const struct value *missing;
	char *text = template_fill(action->text, machine->texts, FILL_TEXT, &missing);

	store(machine, action->value, missing ? NULL : text);
	g_free(text);
}

static void do_publish(struct machine *machine, const struct action *action)
{
	const struct value *in_topic, *in_text;
	char *topic = template_fill(action->topic, machine->texts, FILL_TOPIC, &in_topic);
	char *text = template_fill(action->text, machine->texts, FILL_MESSAGE, &in_text);

	if (in_topic)
		message_send(MESSAGE_ERROR, "not published: %s is unknown, or has /, + or #",
			     in_topic->name);
	else if (in_text)
		message_send(MESSAGE_ERROR, "not published: %s is unknown", in_text->name);
	else
		machine->outputs->publish(machine->context, topic, text);
	g_free(topic);
	g_free(text);
}

static void fire(struct machine *machine, const struct look *look, const struct touch *touch)
{
	const struct setting *setting = look->settings[touch->gesture];

	machine->outputs->touched(machine->context, touch);
	for (const struct action *action = setting ? setting->actions : NULL; action;
	     action = action->next) {
		struct held_errors held;
		char *trouble;

		errors_hold(&held);
		if (action->kind == ACTION_SET)
			do_set(machine, action);
		else if (action->kind == ACTION_TOGGLE)
			do_toggle(machine, action, touch->step);
		else if (action->kind == ACTION_ADD)
			do_add(machine, action, touch->step);
		else if (action->kind == ACTION_PUBLISH)
			do_publish(machine, action);
		else
			machine->outputs->run(machine->context, touch, action);

		trouble = errors_take(&held);
		if (trouble)
			note("%s:%u: %s", machine->config->path, action->line, trouble);
		free(trouble);
	}
}

static void fire_key(struct machine *machine, const struct held_key *key, enum gesture gesture)
{
	fire(machine, &key->look, &(struct touch) { key->name, gesture, 1 });
}

/* Only a finger's own release can be a short press. */
static void release(struct machine *machine, unsigned int index, bool by_finger)
{
	struct held_key *key = g_ptr_array_remove_index(machine->held, index);

	if (by_finger && key->hold_at != NEVER && key->look.settings[ON_HOLD])
		fire_key(machine, key, ON_PRESS);
	fire_key(machine, key, ON_RELEASE);
	machine->last_touch = machine->now;
	g_free(key->name);
	g_free(key);
}

/* Each of these may change the page again, and so the search begins anew after each. */
static void serve_held_keys(struct machine *machine)
{
	for (unsigned int i = 0; i < machine->held->len;) {
		struct held_key *key = machine->held->pdata[i];

		if (key->page != machine->page) {
			release(machine, i, false);
			i = 0;
		} else if (key->hold_at <= machine->now) {
			key->hold_at = NEVER;
			fire_key(machine, key, ON_HOLD);
			i = 0;
		} else {
			i++;
		}
	}
}

static void advance(struct machine *machine, uint64_t now)
{
	const struct config *config = machine->config;

	machine->now = now;
	if (machine->first_stale <= now) {
		machine->first_stale = NEVER;
		for_each(struct value, value, config->values) {
			if (machine->stale_at[value->index] <= now)
				store(machine, value, NULL);
			machine->first_stale = MIN(machine->first_stale,
						   machine->stale_at[value->index]);
		}
	}
	serve_held_keys(machine);
	if (config->idle_ms && !machine->held->len && now >= machine->last_touch + config->idle_ms)
		machine->dark = true;
}

/* Returns whether the touch does more than wake the panel. */
static bool feel(struct machine *machine)
{
	bool awake = !machine->dark;

	wake(machine);

	return awake;
}

void machine_key(struct machine *machine, const struct unit *unit, const char *part,
		 enum stroke stroke, uint64_t now)
{
	char *name = g_strjoin("/", unit->name, part, NULL);
	struct held_key *key;

	advance(machine, now);
	for (unsigned int i = 0; i < machine->held->len; i++) {
		key = machine->held->pdata[i];
		if (!strcmp(key->name, name))
			release(machine, i, stroke == STROKE_UP);
	}

	if (stroke <= STROKE_DOWN_LONG && feel(machine)) {
		key = g_new(struct held_key, 1);
		*key = (struct held_key) {
			.name = g_steal_pointer(&name),
			.unit = unit,
			.page = machine->page,
			.look = *look_of_part(machine, unit, part),
			.hold_at = stroke == STROKE_DOWN_LONG ? now : now + HOLD_MS,
		};
		g_ptr_array_add(machine->held, key);
		if (!key->look.settings[ON_HOLD])
			fire_key(machine, key, ON_PRESS);
	}
	serve_held_keys(machine);
	g_free(name);
}

void machine_turn(struct machine *machine, const struct unit *unit, const char *part, int detents,
		  uint64_t now)
{
	char *name = g_strjoin("/", unit->name, part, NULL);
	struct touch touch = { name, ON_TURN, detents < 0 ? -1 : 1 };

	advance(machine, now);
	for (int left = feel(machine) ? abs(detents) : 0; left; left--) {
		fire(machine, look_of_part(machine, unit, part), &touch);
		serve_held_keys(machine);
	}
	g_free(name);
}

void machine_let_go(struct machine *machine, const struct unit *unit, uint64_t now)
{
	machine->now = now;
	for (unsigned int i = machine->held->len; i--;) {
		const struct held_key *key = machine->held->pdata[i];

		if (!unit || key->unit == unit)
			release(machine, i, false);
	}
	serve_held_keys(machine);
}

const char *machine_text(const struct machine *machine, const struct value *value)
{
	return machine->texts[value->index];
}

char *machine_fill(const struct machine *machine, const struct piece *template)
{
	const struct value *missing;

	return template_fill(template, machine->texts, FILL_TEXT, &missing);
}

enum status machine_set(struct machine *machine, const struct value *value, const char *text,
			uint64_t now)
{
	enum status status;

	machine->now = now;
	status = store(machine, value, text);
	serve_held_keys(machine);

	return status;
}

void machine_lose(struct machine *machine, const struct value *value, uint64_t now)
{
	if (!value->stale_ms && value->kind != VALUE_PAGE)
		machine_set(machine, value, NULL, now);
}

/* Returns when it next blinks. All faces of one rate blink together. */
static uint64_t show(struct machine *machine, const struct element *element)
{
	const struct look *look = look_of(machine, element);
	const struct setting *blink = look->settings[KEY_OF_BLINK];
	uint64_t half = blink && !machine->dark ? blink->number / 2 : 0;
	struct view view = view_from(look, machine->texts), *old = &machine->views[element->index];

	view.dark = machine->dark;
	view.blinked = half && machine->now / half % 2;
	if (!machine->all_shown || !view_equal(&view, old))
		machine->outputs->show(machine->context, element, &view);
	view_clear(old);
	*old = view;

	return half ? (machine->now / half + 1) * half : NEVER;
}

uint64_t machine_settle(struct machine *machine, uint64_t now)
{
	const struct config *config = machine->config;
	uint64_t next;

	advance(machine, now);
	next = machine->first_stale;
	for_each(struct element, element, config->elements) {
		uint64_t blink = show(machine, element);

		next = MIN(next, blink);
	}
	machine->all_shown = true;

	for_each(struct held_key, key, machine->held)
		next = MIN(next, key->hold_at);
	if (config->idle_ms && !machine->dark && !machine->held->len)
		next = MIN(next, machine->last_touch + config->idle_ms);

	return next;
}

struct machine *machine_new(const struct config *config, const struct machine_outputs *outputs,
			    void *context, uint64_t now)
{
	struct machine *machine = g_new(struct machine, 1);

	*machine = (struct machine) {
		.config = config,
		.context = context,
		.now = now,
		.texts = g_new0(char *, config->values->len),
		.stale_at = g_new(uint64_t, config->values->len),
		.first_stale = NEVER,
		.held = g_ptr_array_new(),
		.looks = g_new0(struct look, config->elements->len + 1),
		.views = g_new0(struct view, config->elements->len + 1),
	};
	for_each(struct value, value, config->values)
		store(machine, value, value->initial);
	machine->outputs = outputs;

	return machine;
}

static bool same_source(const struct value *a, const struct value *b)
{
	return !g_strcmp0(a->file, b->file) && !g_strcmp0(a->command, b->command) &&
	       !g_strcmp0(a->topic, b->topic) && !g_strcmp0(a->member, b->member) &&
	       a->scale == b->scale;
}

void machine_inherit(struct machine *machine, const struct machine *old)
{
	const struct config *config = machine->config;

	for_each(struct value, value, config->values) {
		const struct value *was = g_hash_table_lookup(old->config->values_by_name,
							      value->name);
		const char *text = was ? machine_text(old, was) : NULL;
		uint64_t *stale_at = &machine->stale_at[value->index];

		if (!was || !same_source(value, was))
			continue;
		if (value->kind == VALUE_PAGE && !g_hash_table_lookup(config->pages_by_name, text))
			continue;
		/* One that has gone stale stays unknown. One that never had a text may get one. */
		if (text || was->initial)
			store(machine, value, text);
		if (value->stale_ms)
			*stale_at = MIN(*stale_at, old->stale_at[was->index]);
		machine->first_stale = MIN(machine->first_stale, *stale_at);
	}
	machine->dark = old->dark && config->idle_ms;
}

void machine_free(struct machine *machine)
{
	for_each(struct held_key, key, machine->held) {
		g_free(key->name);
		g_free(key);
	}
	for_each(struct value, value, machine->config->values)
		g_free(machine->texts[value->index]);
	for_each(struct element, element, machine->config->elements)
		view_clear(&machine->views[element->index]);
	g_ptr_array_unref(machine->held);
	g_free(machine->views);
	g_free(machine->looks);
	g_free(machine->stale_at);
	g_free(machine->texts);
	g_free(machine);
}
