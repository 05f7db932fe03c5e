// SPDX-License-Identifier: GPL-2.0
/* The panel's values and events as MQTT topics. A message can set a value, and nothing else. */

#include <stdlib.h>
#include <string.h>

#include "service/broker.h"
#include "service/mqtt.h"
#include "service/template.h"
#include "service/words.h"

/* A value that a topic feeds. Several may share one. */
struct listener {
	struct listener *next;
	const struct value *value;
	bool is_order;		/* its /set topic, not the one that it follows */
	char *trouble;
};

struct mqtt {
	const struct config *config;
	struct machine *machine;
	const struct shape *shapes;
	struct connection *connection;
	GHashTable *listeners;	/* by topic */
	GHashTable *unsent;	/* values */
	GHashTable *announced;	/* what Home Assistant may know */
	char *all_values;	/* a filter, which ends in + */
	char *birth_topic;	/* these two are NULL without discovery */
	char *discovery_topic;
};

static bool is_up(const struct mqtt *mqtt)
{
	return mqtt->connection && connection_is_up(mqtt->connection);
}

/* The connection tells of its own troubles, once. */
static void send_quietly(struct mqtt *mqtt, const char *topic, const char *text, bool retain)
{
	struct held_errors held;

	errors_hold(&held);
	connection_publish(mqtt->connection, topic, text, retain);
	free(errors_take(&held));
}

/* While the network is behind, a value waits here, and so only its newest text is sent. */
static void send_values(void *context)
{
	struct mqtt *mqtt = context;
	GHashTableIter each;
	void *key;

	g_hash_table_iter_init(&each, mqtt->unsent);
	while (connection_is_clear(mqtt->connection) && g_hash_table_iter_next(&each, &key, NULL)) {
		const struct value *value = key;
		char *topic = g_strdup_printf(TOPIC_VALUE, mqtt->config->name, value->name);

		send_quietly(mqtt, topic, machine_text(mqtt->machine, value) ?: UNKNOWN_TEXT, true);
		g_hash_table_iter_remove(&each);
		g_free(topic);
	}
}

/* A device's menu and light have no topic until they are used. */
static bool is_published(const struct mqtt *mqtt, const struct value *value)
{
	return value && (value->line || machine_text(mqtt->machine, value));
}

static void send_all_values(struct mqtt *mqtt)
{
	for_each(struct value, value, mqtt->config->values)
		if (is_published(mqtt, value))
			g_hash_table_add(mqtt->unsent, value);
	send_values(mqtt);
}

void mqtt_changed(struct mqtt *mqtt, const struct value *value)
{
	if (!is_up(mqtt))
		return;

	g_hash_table_add(mqtt->unsent, (struct value *)value);
	send_values(mqtt);
}

void mqtt_touched(struct mqtt *mqtt, const struct touch *touch)
{
	char *topic, *json;

	if (!is_up(mqtt))
		return;

	topic = g_strdup_printf(TOPIC_EVENT, mqtt->config->name, touch->control);
	json = touch->gesture == ON_TURN ?
	       g_strdup_printf("{\"event_type\":\"turn\",\"step\":%d}", touch->step) :
	       g_strdup_printf("{\"event_type\":\"%s\"}", key_names[touch->gesture]);
	send_quietly(mqtt, topic, json, false);
	g_free(json);
	g_free(topic);
}

enum status mqtt_publish(struct mqtt *mqtt, const char *topic, const char *text)
{
	return connection_publish(mqtt->connection, topic, text, false);
}

static void send_description(struct mqtt *mqtt, const cJSON *description)
{
	char *json = cJSON_PrintUnformatted(description);

	send_quietly(mqtt, mqtt->discovery_topic, json, true);
	cJSON_free(json);
}

/* A device that is only late must not lose its entities, and the automations on them. */
static void remove_old_entities(struct mqtt *mqtt)
{
	cJSON *description;

	for_each(struct unit, unit, mqtt->config->units)
		if (!mqtt->shapes[unit->index].count)
			return;

	description = discovery_describe(mqtt->config, mqtt->shapes);
	if (discovery_remove(description, mqtt->announced))
		send_description(mqtt, description);
	cJSON_Delete(description);
}

void mqtt_announce(struct mqtt *mqtt)
{
	cJSON *description;

	if (!is_up(mqtt) || !mqtt->discovery_topic)
		return;

	remove_old_entities(mqtt);
	description = discovery_describe(mqtt->config, mqtt->shapes);
	discovery_remember(description, mqtt->announced);
	send_description(mqtt, description);
	cJSON_Delete(description);
}

static void subscribe(void *topic, void *listener, void *connection)
{
	connection_subscribe(connection, topic, true);
}

static void on_up(void *context)
{
	struct mqtt *mqtt = context;

	g_hash_table_foreach(mqtt->listeners, subscribe, mqtt->connection);
	/* For what an earlier file has left. */
	connection_subscribe(mqtt->connection, mqtt->all_values, false);
	if (mqtt->discovery_topic) {
		connection_subscribe(mqtt->connection, mqtt->birth_topic, true);
		/* For what an earlier run has announced. */
		connection_subscribe(mqtt->connection, mqtt->discovery_topic, true);
	}
	mqtt_announce(mqtt);
	send_all_values(mqtt);
}

static void on_down(void *context)
{
	struct mqtt *mqtt = context;

	for_each(struct value, value, mqtt->config->values)
		if (value->topic)
			machine_lose(mqtt->machine, value, clock_ms());
}

static void take_reading(struct mqtt *mqtt, const struct value *value, const char *data,
			 size_t size)
{
	char *text;
	enum status status = reading_text(value, data, size, &text) ?:
			     machine_set(mqtt->machine, value, text, clock_ms());

	/* Many devices send only the members that have changed. */
	if (status && status != STATUS_UNSUPPORTED)
		machine_lose(mqtt->machine, value, clock_ms());
	g_free(text);
}

static enum status take_order(struct mqtt *mqtt, const struct value *value, const char *data,
			      size_t size, bool retained)
{
	if (retained)
		return fail(STATUS_BAD_INPUT, "a retained message may be old, and is ignored");

	return text_check(data, size) ?: machine_set(mqtt->machine, value, data, clock_ms());
}

/* The broker would keep the last text of a value that has gone for ever. An empty one ends that. */
static void clear_if_left_over(struct mqtt *mqtt, const char *topic)
{
	size_t length = strlen(mqtt->all_values) - 1;

	if (!strncmp(topic, mqtt->all_values, length) &&
	    !g_hash_table_contains(mqtt->listeners, topic) &&
	    !is_published(mqtt, g_hash_table_lookup(mqtt->config->values_by_name, topic + length)))
		send_quietly(mqtt, topic, "", true);
}

static void on_message(void *context, const char *topic, const char *data, size_t size,
		       bool retained)
{
	struct mqtt *mqtt = context;
	struct held_errors held;
	cJSON *old;

	for (struct listener *listener = g_hash_table_lookup(mqtt->listeners, topic); listener;
	     listener = listener->next) {
		char *trouble;

		errors_hold(&held);
		if (listener->is_order)
			take_order(mqtt, listener->value, data, size, retained);
		else
			take_reading(mqtt, listener->value, data, size);
		trouble = errors_take(&held);
		if (trouble)
			complain(&listener->trouble, topic, trouble);
	}

	if (retained)
		clear_if_left_over(mqtt, topic);
	if (retained && !g_strcmp0(topic, mqtt->discovery_topic)) {
		old = cJSON_ParseWithLength(data, size);
		discovery_remember(old, mqtt->announced);
		cJSON_Delete(old);
		mqtt_announce(mqtt);
	} else if (!retained && !g_strcmp0(topic, mqtt->birth_topic) && !strcmp(data, "online")) {
		mqtt_announce(mqtt);
		send_all_values(mqtt);
	}
}

static void free_listeners(void *data)
{
	for (struct listener *listener = data, *next; listener; listener = next) {
		next = listener->next;
		free(listener->trouble);
		g_free(listener);
	}
}

/* Takes @topic over. */
static void listen_to(struct mqtt *mqtt, char *topic, const struct value *value, bool is_order)
{
	struct listener *first = g_hash_table_lookup(mqtt->listeners, topic);
	struct listener *listener = g_new(struct listener, 1);

	*listener = (struct listener) { first ? first->next : NULL, value, is_order, NULL };
	if (first) {
		first->next = listener;
		g_free(topic);
	} else {
		g_hash_table_insert(mqtt->listeners, topic, listener);
	}
}

static void choose_topics(struct mqtt *mqtt)
{
	const struct config *config = mqtt->config;
	const char *prefix = config->broker.discovery;

	g_hash_table_remove_all(mqtt->listeners);
	g_hash_table_remove_all(mqtt->unsent);
	for_each(struct value, value, config->values) {
		if (value->topic)
			listen_to(mqtt, g_strdup(value->topic), value, false);
		if (value->remote)
			listen_to(mqtt, g_strdup_printf(TOPIC_SET, config->name, value->name),
				  value, true);
	}

	g_free(mqtt->all_values);
	g_free(mqtt->birth_topic);
	g_free(mqtt->discovery_topic);
	mqtt->all_values = g_strdup_printf(TOPIC_VALUE, config->name, "+");
	mqtt->birth_topic = prefix ? g_strdup_printf("%s/status", prefix) : NULL;
	mqtt->discovery_topic = prefix ? g_strdup_printf("%s/device/keypanel_%s/config", prefix,
							 config->name) : NULL;
}

void mqtt_use(struct mqtt *mqtt, const struct config *config, struct machine *machine,
	      const struct shape *shapes)
{
	static const struct connection_events events = { on_up, on_down, send_values, on_message };
	char *status = g_strdup_printf(TOPIC_STATUS, config->name);
	const struct broker *broker = &config->broker;

	mqtt->config = config;
	mqtt->machine = machine;
	mqtt->shapes = shapes;
	choose_topics(mqtt);

	if (mqtt->connection &&
	    !(broker->host && connection_has(mqtt->connection, broker, status))) {
		connection_close(g_steal_pointer(&mqtt->connection));
		g_hash_table_remove_all(mqtt->announced);
	}
	if (is_up(mqtt))
		on_up(mqtt);
	if (broker->host && !mqtt->connection)
		mqtt->connection = connection_open(broker, status, &events, mqtt);
	g_free(status);
}

struct mqtt *mqtt_new(void)
{
	struct mqtt *mqtt = g_new0(struct mqtt, 1);

	mqtt->listeners = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_listeners);
	mqtt->unsent = g_hash_table_new(NULL, NULL);
	mqtt->announced = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);

	return mqtt;
}

void mqtt_free(struct mqtt *mqtt)
{
	if (mqtt->connection)
		connection_close(mqtt->connection);
	g_hash_table_unref(mqtt->listeners);
	g_hash_table_unref(mqtt->unsent);
	g_hash_table_unref(mqtt->announced);
	g_free(mqtt->all_values);
	g_free(mqtt->birth_topic);
	g_free(mqtt->discovery_topic);
	g_free(mqtt);
}
