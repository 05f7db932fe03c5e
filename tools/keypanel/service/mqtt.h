/* SPDX-License-Identifier: GPL-2.0 */
/* The panel's values and events as MQTT topics, and its description for Home Assistant. */
#ifndef KEYPANEL_SERVICE_MQTT_H
#define KEYPANEL_SERVICE_MQTT_H

#include <cJSON.h>

#include "service/machine.h"

/* Each takes the panel's name first. */
#define TOPIC_STATUS	"keypanel/%s/status"
#define TOPIC_VALUE	"keypanel/%s/value/%s"
#define TOPIC_SET	TOPIC_VALUE "/set"
#define TOPIC_EVENT	"keypanel/%s/event/%s"

/* mqtt.c: without a broker in the file, these do nothing. */

struct mqtt;

struct mqtt *mqtt_new(void);
/* At the start, and after each reload. The connection stays if its settings do. */
void mqtt_use(struct mqtt *mqtt, const struct config *config, struct machine *machine,
	      const struct shape *shapes);
/* After a change of the shapes. */
void mqtt_announce(struct mqtt *mqtt);
void mqtt_changed(struct mqtt *mqtt, const struct value *value);
void mqtt_touched(struct mqtt *mqtt, const struct touch *touch);
enum status mqtt_publish(struct mqtt *mqtt, const char *topic, const char *text);
void mqtt_free(struct mqtt *mqtt);

/* discovery.c */

/* @shapes has one for each of the file's devices, without controls if it is not known. */
cJSON *discovery_describe(const struct config *config, const struct shape *shapes);
/* Adds the components of a description to @known, from their IDs to their platforms. */
void discovery_remember(const cJSON *description, GHashTable *known);
/* Marks those that it lacks for removal, and forgets them. Returns whether there were any. */
bool discovery_remove(cJSON *description, GHashTable *known);

#endif
