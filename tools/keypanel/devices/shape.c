// SPDX-License-Identifier: GPL-2.0
/* Shapes and faces, as each kind builds them. */

#include <stdlib.h>
#include <string.h>

#include "devices/kind.h"

struct control *shape_add(struct shape *shape, const char *name, long key, unsigned int can)
{
	struct control *control = &shape->controls[shape->count++];

	*control = (struct control) { .key = key, .can = can };
	snprintf(control->name, sizeof(control->name), "%s", name);

	return control;
}

struct control *shape_add_key(struct shape *shape, long key, unsigned int can)
{
	struct control *control = shape_add(shape, "", key, can);

	snprintf(control->name, sizeof(control->name), "%u", (uint8_t)key);

	return control;
}

const struct control *shape_control(const struct shape *shape, const char *name)
{
	for (size_t i = 0; i < shape->count; i++)
		if (!strcasecmp(shape->controls[i].name, name))
			return &shape->controls[i];

	return NULL;
}

enum status choose_switches(const struct device *device, long key, unsigned int count,
			    unsigned int *first, unsigned int *end)
{
	*first = key == ALL_KEYS ? 0 : key - 1;
	*end = key == ALL_KEYS ? count : key;
	if (*first < count)
		return STATUS_OK;

	return fail(STATUS_UNSUPPORTED, "%s has no display %ld; it has %u, counted from 1",
		    device->name, key, count);
}

void face_set_text(struct face *face, const char *text)
{
	face->count = 1;
	face->frames = xalloc(1, sizeof(*face->frames));
	face->text = xprintf("%s", text ?: "");
}

void face_free(struct face *face)
{
	for (size_t i = 0; i < face->count; i++)
		free(face->frames[i].bytes);
	free(face->frames);
	free(face->text);
	*face = (struct face) {};
}
