// SPDX-License-Identifier: GPL-2.0
/* The panel in the words of Home Assistant's MQTT device discovery, of 2024.11 and later. */

#include <stdlib.h>
#include <string.h>

#include "base/version.h"
#include "service/mqtt.h"

/* A state has at most 255 characters, and "None" makes a sensor's unknown. */
#define TEXT_TEMPLATE	"{{ value[:255] }}"
#define SENSOR_TEMPLATE	"{{ None if value == '" UNKNOWN_TEXT "' else value[:255] }}"

__tool_printf(3, 4)
static void add(struct cJSON *object, const char *name, const char *fmt, ...)
{
	va_list args;
	char *text;

	va_start(args, fmt);
	text = xvprintf(fmt, args);
	va_end(args);
	cJSON_AddStringToObject(object, name, text);
	free(text);
}

/* The ID has the platform in it, since an entity cannot change that. */
static cJSON *add_component(cJSON *components, const struct config *config, const char *platform,
			    const char *name)
{
	char *id = g_strdelimit(g_strdup_printf("%s_%s", platform, name), "./", '-');
	cJSON *component = cJSON_AddObjectToObject(components, id);

	add(component, "platform", "%s", platform);
	add(component, "name", "%s", name);
	add(component, "unique_id", "keypanel_%s_%s", config->name, id);
	g_free(id);

	return component;
}

static const char *platform_of(const struct value *value)
{
	if (value->kind == VALUE_ONLINE)
		return "binary_sensor";
	if (!value->remote)
		return "sensor";

	return value->kind == VALUE_PAGE ? "select" : "text";
}

static void add_value(cJSON *components, const struct config *config, const struct value *value)
{
	cJSON *component = add_component(components, config, platform_of(value), value->name);
	cJSON *options;

	add(component, "state_topic", TOPIC_VALUE, config->name, value->name);
	if (value->remote)
		add(component, "command_topic", TOPIC_SET, config->name, value->name);

	if (value->kind == VALUE_ONLINE) {
		add(component, "payload_on", "1");
		add(component, "payload_off", "0");
		add(component, "device_class", "connectivity");
		add(component, "entity_category", "diagnostic");
	} else if (value->kind == VALUE_PAGE && value->remote) {
		options = cJSON_AddArrayToObject(component, "options");
		for_each(struct page, page, config->pages)
			cJSON_AddItemToArray(options, cJSON_CreateString(page->name));
	} else {
		add(component, "value_template", "%s",
		    value->remote ? TEXT_TEMPLATE : SENSOR_TEMPLATE);
	}

	if (value->unit && !value->remote)
		add(component, "unit_of_measurement", "%s", value->unit);
	/* The class "illuminance" would need lux, and the CDS1's sensor has no stated unit. */
	if ((value->unit && !value->remote) || value->kind == VALUE_LIGHT)
		add(component, "state_class", "measurement");
}

static void add_control(cJSON *components, const struct config *config, const struct unit *unit,
			const struct control *control)
{
	char *name = g_strjoin("/", unit->name, control->name, NULL);
	cJSON *component = add_component(components, config, "event", name);
	bool turns = control->can & CAN_TURN;

	add(component, "state_topic", TOPIC_EVENT, config->name, name);
	if (!turns)
		add(component, "device_class", "button");
	cJSON_AddItemToObject(component, "event_types",
			      turns ? cJSON_CreateStringArray(&key_names[ON_TURN], 1) :
				      cJSON_CreateStringArray(key_names, ON_TURN));
	g_free(name);
}

cJSON *discovery_describe(const struct config *config, const struct shape *shapes)
{
	cJSON *description = cJSON_CreateObject();
	cJSON *device = cJSON_AddObjectToObject(description, "device");
	cJSON *origin = cJSON_AddObjectToObject(description, "origin");
	cJSON *components = cJSON_AddObjectToObject(description, "components");

	add(device, "identifiers", "keypanel_%s", config->name);
	add(device, "name", "%s", config->name);
	add(device, "model", "keypanel");
	add(origin, "name", "keypanel");
	add(origin, "sw_version", "%s", VERSION);
	add(description, "availability_topic", TOPIC_STATUS, config->name);

	for_each(struct value, value, config->values)
		if (value->kind <= VALUE_ONLINE || (value->kind == VALUE_MENU && value->line))
			add_value(components, config, value);

	for_each(struct unit, unit, config->units) {
		const struct shape *shape = &shapes[unit->index];

		if (shape->controls->can & CAN_SCENE)
			add_value(components, config, unit->values[VALUE_LIGHT]);
		for (size_t i = 1; i < shape->count; i++)
			if (shape->controls[i].can & (CAN_PRESS | CAN_TURN))
				add_control(components, config, unit, &shape->controls[i]);
	}

	return description;
}

void discovery_remember(const cJSON *description, GHashTable *known)
{
	const cJSON *components = cJSON_GetObjectItemCaseSensitive(description, "components");

	for (const cJSON *item = cJSON_IsObject(components) ? components->child : NULL; item;
	     item = item->next) {
		const cJSON *platform = cJSON_GetObjectItemCaseSensitive(item, "platform");

		if (cJSON_IsString(platform))
			g_hash_table_insert(known, g_strdup(item->string),
					    g_strdup(platform->valuestring));
	}
}

/* A component that is only left out would stay. One with nothing but its platform is removed. */
bool discovery_remove(cJSON *description, GHashTable *known)
{
	cJSON *components = cJSON_GetObjectItemCaseSensitive(description, "components");
	void *id, *platform;
	GHashTableIter each;
	bool any;

	for (const cJSON *item = components->child; item; item = item->next)
		g_hash_table_remove(known, item->string);
	any = g_hash_table_size(known);

	g_hash_table_iter_init(&each, known);
	while (g_hash_table_iter_next(&each, &id, &platform))
		cJSON_AddStringToObject(cJSON_AddObjectToObject(components, id), "platform",
					platform);
	g_hash_table_remove_all(known);

	return any;
}
