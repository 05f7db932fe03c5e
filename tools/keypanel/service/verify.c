// SPDX-License-Identifier: GPL-2.0
/* Whether the devices can do what a panel's file asks of them. */

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "service/faults.h"
#include "service/render.h"
#include "service/verify.h"
#include "service/words.h"

struct verifier {
	const struct config *config;
	struct faults faults;
	const struct shape *shapes[MAX_UNITS];	/* NULL for a device to leave out */
	char **zeros;				/* a text for each value; NULL to draw nothing */
	GHashTable *drawn;
};

/* Any one of these abilities will do. */
static const unsigned int needs[SECTION_KEYS] = {
	[ON_PRESS] = CAN_PRESS, [ON_RELEASE] = CAN_PRESS, [ON_HOLD] = CAN_PRESS,
	[ON_TURN] = CAN_TURN,
	[KEY_OF_TEXT] = CAN_TEXT,
	[KEY_OF_PICTURE] = CAN_PICTURE, [KEY_OF_FONT] = CAN_PICTURE, [KEY_OF_SIZE] = CAN_PICTURE,
	[KEY_OF_FIT] = CAN_PICTURE,
	[KEY_OF_COLOR] = CAN_COLOUR | CAN_PICTURE | CAN_LIGHT,
	[KEY_OF_BACKGROUND] = CAN_COLOUR | CAN_PICTURE,
	[KEY_OF_BLINK] = CAN_TEXT | CAN_LIGHT,
	[KEY_OF_SLOT] = CAN_SLOT,
	[KEY_OF_SCENE] = CAN_SCENE,
};

static bool shape_of_present(const char *name, struct shape *shape)
{
	size_t count, i = 0;
	struct device *devices = device_list(&count);

	while (i < count && strcmp(devices[i].name, name))
		i++;
	if (i < count)
		shape_of(&devices[i], shape);
	free(devices);

	return i < count && shape_is_known(shape);
}

void shape_for(const struct unit *unit, struct shape *shape)
{
	if (!shape_of_present(unit->name, shape) &&
	    (!unit->description.kind || shape_describe(unit->name, &unit->description, shape)))
		*shape = (struct shape) {};
}

static void report_missing(const struct config *config, const struct unit *unit, bool strict)
{
	struct guess guess = { .word = unit->name };
	size_t count;
	struct device *devices = device_list(&count);
	char *hint;

	for (size_t i = 0; i < count; i++)
		guess_offer(&guess, devices[i].name);
	for_each(struct unit, other, config->units)
		if (other->description.kind)
			guess_offer(&guess, other->name);

	if (guess.nearest && !strcmp(guess.nearest, unit->name))
		hint = g_strdup(" that has answered");
	else
		hint = guess.nearest ? g_strdup_printf(" (the nearest is \"%s\")", guess.nearest) :
				       g_strdup("");
	if (strict)
		message_send(MESSAGE_ERROR, "no device \"%s\"%s; give its kind in [device %s]",
			     unit->name, hint, unit->name);
	else
		note("%s:%u: no device \"%s\"%s; waiting for it", config->path, unit->line,
		     unit->name, hint);
	g_free(hint);
	free(devices);
}

static enum status check_unit(const struct config *config, const struct unit *unit, bool strict,
			      struct shape *shape)
{
	const struct description *description = &unit->description;
	struct shape described;

	if (description->kind && shape_describe(unit->name, description, &described))
		return STATUS_BAD_INPUT;

	if (shape_of_present(unit->name, shape)) {
		if (description->kind && shape->device.kind != described.device.kind)
			return fail(STATUS_BAD_INPUT, "%s is no %s, but a %s", unit->name,
				    description->kind, shape->device.model);
		return STATUS_OK;
	}

	if (!description->kind || !strict)
		report_missing(config, unit, strict);
	if (description->kind)
		*shape = described;

	return description->kind ? STATUS_OK : STATUS_NO_DEVICE;
}

static void check_names(struct verifier *verifier, const struct unit *unit)
{
	const struct shape *shape = verifier->shapes[unit->index];

	for_each(struct element, element, unit->elements) {
		GString *names;

		if (!element->part || shape_control(shape, element->part))
			continue;

		names = g_string_new(unit->name);
		for (size_t i = 1; i < shape->count; i++)
			g_string_append_printf(names, ", %s/%s", unit->name,
					       shape->controls[i].name);
		message_send(MESSAGE_ERROR, "no control \"%s\"; there is %s", element->name,
			     names->str);
		faults_at(&verifier->faults, element->line);
		g_string_free(names, TRUE);
	}

	for (enum value_kind kind = VALUE_MENU; kind <= VALUE_LIGHT; kind++) {
		if (unit->values[kind]->line && !(shape->controls->can & CAN_SCENE))
			message_send(MESSAGE_ERROR, "only a CDS1 has %s", unit->values[kind]->name);
		faults_at(&verifier->faults, unit->values[kind]->line);
	}
}

static enum status check_brightness(const struct shape *shape, const struct element *element,
				    long level)
{
	unsigned int most = shape->max_brightness ?: MAX_LIGHT_LEVEL;

	if (shape->max_brightness && element->part)
		return fail(STATUS_BAD_INPUT, "brightness is for all of %s", element->unit->name);
	if (level > most)
		return fail(STATUS_BAD_INPUT, "the brightness of %s is from 0 to %u", element->name,
			    most);

	return STATUS_OK;
}

static enum status check_setting(const struct shape *shape, const struct control *control,
				 const struct section *section, enum key key)
{
	const struct element *element = section->element;
	const struct setting *setting = section->settings[key];
	unsigned int can = control->can;

	if (key == KEY_OF_BRIGHTNESS)
		return check_brightness(shape, element, setting->number);

	/* The whole device hands its settings to its keys. */
	for (size_t i = 1; !element->part && i < shape->count; i++)
		can |= shape->controls[i].can;
	if (!(can & needs[key]) && shape->controls->can & needs[key])
		return fail(STATUS_BAD_INPUT, "%s is for all of %s", key_names[key],
			    element->unit->name);
	if (!(can & needs[key]))
		return fail(STATUS_BAD_INPUT, "%s (%s) takes no %s", element->name,
			    shape->device.model, key_names[key]);

	if (key == KEY_OF_BLINK && setting->number && shape_wears(shape))
		return fail(STATUS_BAD_INPUT, "with fb=per-key, blinking would wear the card out");
	if (key == KEY_OF_SLOT && shape->nkk.displays && setting->number > shape->nkk.last_address)
		return fail(STATUS_BAD_INPUT, "the last slot of %s is %u", element->unit->name,
			    shape->nkk.last_address);
	for (enum key other = KEY_OF_TEXT; key == KEY_OF_SLOT && other <= KEY_OF_PICTURE; other++)
		if (section->settings[other] && *section->settings[other]->text)
			return fail(STATUS_BAD_INPUT, "a slot shows in place of a %s",
				    key_names[other]);

	return STATUS_OK;
}

/* Each value counts as 0. What it will really be is cut to fit when it comes. */
static void draw(struct verifier *verifier, const struct shape *shape,
		 const struct control *control, const struct section *section)
{
	struct look look = {};
	struct view view, content;
	struct face face;

	look_add(&look, section);
	view = view_from(&look, verifier->zeros);
	if (view.font && !view.text)
		view.text = g_strdup("0");
	content = view_content(control, &view);
	if ((view.text || view.picture) &&
	    g_hash_table_add(verifier->drawn,
			     g_strdup_printf("%s\r%s\r%s\r%s\r%d", section->element->name,
					     view.text ?: "", view.picture ?: "", view.font ?: "",
					     view.size))) {
		view_render(shape, control, &content, false, &face);
		face_free(&face);
		faults_at(&verifier->faults, (look.settings[KEY_OF_PICTURE] ?:
					      look.settings[KEY_OF_FONT] ?:
					      look.settings[KEY_OF_TEXT])->line);
	}
	view_clear(&view);
}

static void check_section(struct verifier *verifier, const struct section *section)
{
	const struct element *element = section->element;
	const struct shape *shape = verifier->shapes[element->unit->index];
	const struct control *control = shape ? shape_control(shape, element->part ?: "") : NULL;
	const struct setting *picture = section->settings[KEY_OF_PICTURE];
	bool sound = control;

	for (int key = 0; control && key < SECTION_KEYS; key++) {
		if (!section->settings[key] || !*section->settings[key]->text)
			continue;
		check_setting(shape, control, section, key);
		sound &= faults_at(&verifier->faults, section->settings[key]->line);
	}
	if (!verifier->zeros)
		return;

	if (picture && *picture->text && access(picture->text, R_OK)) {
		message_send(MESSAGE_ERROR, "%s: %s", picture->text, strerror(errno));
		faults_at(&verifier->faults, picture->line);
	} else if (sound) {
		draw(verifier, shape, control, section);
	}
}

static void check_page(struct verifier *verifier, const struct page *page)
{
	for_each(struct section, section, page->sections)
		if (!faults_full(&verifier->faults))
			check_section(verifier, section);
}

static enum status finish(struct verifier *verifier)
{
	const struct config *config = verifier->config;

	for_each(struct unit, unit, config->units)
		if (verifier->shapes[unit->index])
			check_names(verifier, unit);
	check_page(verifier, &config->all);
	for_each(struct page, page, config->pages)
		check_page(verifier, page);

	return faults_end(&verifier->faults, config->path);
}

enum status verify(const struct config *config, bool strict)
{
	struct shape *shapes = g_new0(struct shape, MAX_UNITS);
	struct verifier verifier = {
		.config = config,
		.zeros = g_new(char *, config->values->len),
		.drawn = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
	};
	enum status status;

	for_each(struct value, value, config->values)
		verifier.zeros[value->index] = "0";

	faults_begin(&verifier.faults);
	for_each(struct unit, unit, config->units) {
		if (!check_unit(config, unit, strict, &shapes[unit->index]))
			verifier.shapes[unit->index] = &shapes[unit->index];
		faults_at(&verifier.faults, unit->line);
	}
	status = finish(&verifier);
	g_hash_table_unref(verifier.drawn);
	g_free(verifier.zeros);
	g_free(shapes);

	return status;
}

enum status verify_late(const struct config *config, const struct unit *unit,
			const struct shape *shape)
{
	struct verifier verifier = { .config = config };

	verifier.shapes[unit->index] = shape;
	faults_begin(&verifier.faults);

	return finish(&verifier);
}
