/* SPDX-License-Identifier: GPL-2.0 */
/* A connection to an MQTT broker that is made again whenever it is lost. */
#ifndef KEYPANEL_SERVICE_BROKER_H
#define KEYPANEL_SERVICE_BROKER_H

#include "service/config.h"

/* A broker that knows MQTT 5 sends no larger packet. */
#define MAX_MQTT_PACKET_BYTES	(1 << 20)
/* With more messages waiting for the network, the connection counts as lost. */
#define MAX_BACKLOG		4096

struct connection_events {
	void (*up)(void *context);
	void (*down)(void *context);
	/* Called when connection_is_clear() has become true again. */
	void (*cleared)(void *context);
	/* @retained if the broker had it before we asked. A NUL follows @data. */
	void (*message)(void *context, const char *topic, const char *data, size_t size,
			bool retained);
};

struct connection;

/* Loads libmosquitto, which a panel without MQTT does not need. */
enum status connection_load_library(void);
/* @status is a topic that says "online" or "offline", by a last will if need be. */
struct connection *connection_open(const struct broker *broker, const char *status,
				   const struct connection_events *events, void *context);
bool connection_has(const struct connection *connection, const struct broker *broker,
		    const char *status);
bool connection_is_up(const struct connection *connection);
/* Whether it is up, and no message waits for the network. */
bool connection_is_clear(const struct connection *connection);
/*
 * Both use QoS 0 in a clean session, so no message is ever delivered after an outage.
 * Under MQTT 3.1.1, what we publish comes back even without @own_too.
 */
void connection_subscribe(struct connection *connection, const char *topic, bool own_too);
enum status connection_publish(struct connection *connection, const char *topic, const char *text,
			       bool retain);
void connection_close(struct connection *connection);

#endif
