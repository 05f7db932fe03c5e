// SPDX-License-Identifier: GPL-2.0
/*
 * libmosquitto blocks while it looks up a name and connects. So each attempt
 * has a thread and a client of its own, and the main loop gets the one that works.
 */

#include <dlfcn.h>
#include <errno.h>
#include <glib-unix.h>
#include <mosquitto.h>
#include <mqtt_protocol.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>

#include "base/file.h"
#include "service/broker.h"
#include "service/words.h"

#define LIBRARY		"libmosquitto.so.1"
#define SYSTEM_CAS	"/etc/ssl/certs"
#define KEEPALIVE_S	30
#define ANSWER_MS	10000
#define FAREWELL_MS	1000
#define RETRY_MS	500
#define MAX_RETRY_MS	30000
#define MAX_PASSWORD	4096

/* Linked, the library and OpenSSL would slow the start of every other command. */
#define MQ(name)	((typeof(mosquitto_##name) *)dlsym(library, "mosquitto_" #name))

static void *library;

/* The settings are a list of texts, "" where one is not given, to copy and compare. */
enum { HOST, PORT, TLS, USER, PASSWORD_FILE, CA_FILE, CERTIFICATE_FILE, KEY_FILE, STATUS };

struct attempt {
	struct connection *connection;	/* the main loop's; NULL once that is closed */
	char **settings;
	struct mosquitto *client;
	int answer;			/* the broker's reason code, or -1 */
	char *detail;
	char *trouble;
};

struct connection {
	char **settings;
	const struct connection_events *events;
	void *context;
	char *name;
	char *trouble;
	struct attempt *attempt;
	struct mosquitto *client;	/* while it is up */
	uint64_t up_since;
	unsigned int retry_ms;
	unsigned int timer;
	unsigned int reading;
	unsigned int writing;
	unsigned int backlog;
};

enum status connection_load_library(void)
{
	if (library)
		return STATUS_OK;

	library = dlopen(LIBRARY, RTLD_NOW);
	if (!library || !MQ(ssl_get)) {
		library = NULL;
		return fail(STATUS_UNSUPPORTED, "MQTT needs libmosquitto1, 2.0 or later");
	}
	MQ(lib_init)();

	return STATUS_OK;
}

static char **list_settings(const struct broker *broker, const char *status)
{
	char port[16];
	const char *const list[] = {
		broker->host, port, broker->tls ? "tls" : "", broker->user ?: "",
		broker->password_file ?: "", broker->ca_file ?: "", broker->certificate_file ?: "",
		broker->key_file ?: "", status, NULL
	};

	snprintf(port, sizeof(port), "%d", broker->port);

	return g_strdupv((char **)list);
}

static const char *given(const char *setting)
{
	return *setting ? setting : NULL;
}

static const char *meaning(int result)
{
	if (result == MOSQ_ERR_KEEPALIVE)
		return "the broker does not answer";

	return result == MOSQ_ERR_EAI ? "the name is not known" : MQ(strerror)(result);
}

static void on_answer(struct mosquitto *client, void *data, int reason)
{
	((struct attempt *)data)->answer = reason;
}

/* Only the log says what is wrong with a certificate. */
static void on_log(struct mosquitto *client, void *data, int level, const char *text)
{
	struct attempt *attempt = data;

	if (level == MOSQ_LOG_ERR && !attempt->detail)
		attempt->detail = g_strdup(text);
}

/* Without this, OpenSSL would ask at the terminal. */
static int no_passphrase(char *buffer, int size, int writing, void *data)
{
	return 0;
}

static enum status set_credentials(struct mosquitto *client, char **settings)
{
	struct blob file = {};
	char *password;
	int result;

	if (*settings[PASSWORD_FILE] && file_load(settings[PASSWORD_FILE], MAX_PASSWORD, &file))
		return STATUS_BAD_INPUT;

	password = (char *)file.data;
	if (password && g_str_has_prefix(password, "\xef\xbb\xbf"))
		password += 3;
	if (password)
		password[strcspn(password, "\r\n")] = '\0';
	result = MQ(username_pw_set)(client, given(settings[USER]), password);
	free(file.data);

	if (!result && *settings[TLS])
		result = MQ(tls_set)(client, given(settings[CA_FILE]),
				     *settings[CA_FILE] ? NULL : SYSTEM_CAS,
				     given(settings[CERTIFICATE_FILE]), given(settings[KEY_FILE]),
				     no_passphrase);

	return result ? fail(STATUS_BAD_INPUT, "cannot use the user's name or the certificates") :
			STATUS_OK;
}

static enum status try_version(struct attempt *attempt, int version)
{
	char **settings = attempt->settings;
	/* By this, the broker ends an older connection first, and with it that one's will. */
	char *id = g_strdelimit(g_path_get_dirname(settings[STATUS]), "/", '-');
	struct mosquitto *client = MQ(new)(id, true, attempt);
	mosquitto_property *properties = NULL;
	uint64_t end;
	int result;

	g_free(id);
	MQ(destroy)(attempt->client);
	attempt->client = client;
	attempt->answer = -1;
	if (!client)
		return fail(STATUS_FAILED, "%s", strerror(errno));
	if (set_credentials(client, settings))
		return STATUS_BAD_INPUT;

	MQ(int_option)(client, MOSQ_OPT_PROTOCOL_VERSION, version);
	MQ(int_option)(client, MOSQ_OPT_TCP_NODELAY, true);
	MQ(will_set)(client, settings[STATUS], strlen("offline"), "offline", 0, true);
	MQ(connect_callback_set)(client, on_answer);
	MQ(log_callback_set)(client, on_log);
	if (version == MQTT_PROTOCOL_V5)
		MQ(property_add_int32)(&properties, MQTT_PROP_MAXIMUM_PACKET_SIZE,
				       MAX_MQTT_PACKET_BYTES);

	result = MQ(connect_bind_v5)(client, settings[HOST], strtol(settings[PORT], NULL, 10),
				     KEEPALIVE_S, NULL, properties);
	for (end = clock_ms() + ANSWER_MS; !result && attempt->answer < 0;)
		result = clock_ms() < end ? MQ(loop)(client, 100, 1) : MOSQ_ERR_KEEPALIVE;
	MQ(property_free_all)(&properties);

	if (attempt->answer > 0)
		return fail(STATUS_DENIED, "the broker says: %s",
			    attempt->answer < MQTT_RC_UNSPECIFIED ?
			    MQ(connack_string)(attempt->answer) :
			    MQ(reason_string)(attempt->answer));

	return result ? fail(STATUS_FAILED, "%s", attempt->detail ?: meaning(result)) : STATUS_OK;
}

static gboolean attempt_ended(void *data);

static void *make_attempt(void *data)
{
	struct attempt *attempt = data;
	struct held_errors held;

	errors_hold(&held);
	if (try_version(attempt, MQTT_PROTOCOL_V5) &&
	    (attempt->answer == MQTT_RC_UNSUPPORTED_PROTOCOL_VERSION ||
	     attempt->answer == CONNACK_REFUSED_PROTOCOL_VERSION)) {
		free(errors_take(&held));
		errors_hold(&held);
		try_version(attempt, MQTT_PROTOCOL_V311);
	}
	attempt->trouble = errors_take(&held);
	g_idle_add_full(G_PRIORITY_DEFAULT, attempt_ended, attempt, NULL);

	return NULL;
}

static gboolean begin_attempt(void *data)
{
	struct connection *connection = data;

	connection->timer = 0;
	connection->attempt = g_new0(struct attempt, 1);
	connection->attempt->connection = connection;
	connection->attempt->settings = g_strdupv(connection->settings);
	g_thread_unref(g_thread_new("mqtt", make_attempt, connection->attempt));

	return G_SOURCE_REMOVE;
}

static void hang_up(struct connection *connection)
{
	g_clear_handle_id(&connection->timer, g_source_remove);
	g_clear_handle_id(&connection->reading, g_source_remove);
	g_clear_handle_id(&connection->writing, g_source_remove);
	MQ(destroy)(g_steal_pointer(&connection->client));
	connection->backlog = 0;
}

static void retry(struct connection *connection, char *trouble)
{
	if (connection->client && clock_ms() - connection->up_since > MAX_RETRY_MS)
		connection->retry_ms = 0;
	connection->retry_ms = CLAMP(2 * connection->retry_ms, RETRY_MS, MAX_RETRY_MS);
	complain(&connection->trouble, connection->name, trouble);
	hang_up(connection);
	connection->timer = g_timeout_add(connection->retry_ms, begin_attempt, connection);
	connection->events->down(connection->context);
}

static gboolean socket_is_ready(int fd, GIOCondition condition, void *data);

static bool is_behind(const struct connection *connection)
{
	return MQ(want_write)(connection->client);
}

static void watch_writing(struct connection *connection)
{
	if (!connection->writing && is_behind(connection))
		connection->writing = g_unix_fd_add(MQ(socket)(connection->client), G_IO_OUT,
						    socket_is_ready, connection);
}

/* After each step of the library's, which closes the socket on an error. */
static gboolean stepped(struct connection *connection, int result)
{
	int fd = MQ(socket)(connection->client);

	if (result || fd < 0) {
		retry(connection, xprintf("connection lost: %s",
					  meaning(result ?: MOSQ_ERR_KEEPALIVE)));
	} else if (connection->writing && !is_behind(connection)) {
		g_clear_handle_id(&connection->writing, g_source_remove);
		connection->backlog = 0;
		connection->events->cleared(connection->context);
	} else {
		watch_writing(connection);
	}

	return G_SOURCE_CONTINUE;
}

/* Reads about one message a turn, so that a flood leaves the keys their turn. */
static gboolean socket_is_ready(int fd, GIOCondition condition, void *data)
{
	struct connection *connection = data;

	return stepped(connection, condition & G_IO_OUT ? MQ(loop_write)(connection->client, 1) :
							  MQ(loop_read)(connection->client, 1));
}

static gboolean keep_alive(void *data)
{
	struct connection *connection = data;

	return stepped(connection, MQ(loop_misc)(connection->client));
}

static void on_message(struct mosquitto *client, void *data, const struct mosquitto_message *got)
{
	const struct connection *connection = data;

	connection->events->message(connection->context, got->topic, got->payload ?: "",
				    got->payloadlen, got->retain);
}

static void take_client(struct connection *connection, struct mosquitto *client)
{
	MQ(connect_callback_set)(client, NULL);
	MQ(log_callback_set)(client, NULL);
	MQ(user_data_set)(client, connection);
	MQ(message_callback_set)(client, on_message);
	connection->client = client;
	connection->up_since = clock_ms();
	connection->reading = g_unix_fd_add(MQ(socket)(client), G_IO_IN, socket_is_ready,
					    connection);
	connection->timer = g_timeout_add_seconds(KEEPALIVE_S / 6, keep_alive, connection);

	complain(&connection->trouble, connection->name, xprintf("connected"));
	connection->events->up(connection->context);
	connection_publish(connection, connection->settings[STATUS], "online", true);
}

static gboolean attempt_ended(void *data)
{
	struct attempt *attempt = data;
	struct connection *connection = attempt->connection;

	if (connection)
		connection->attempt = NULL;
	if (connection && attempt->trouble)
		retry(connection, xprintf("cannot connect: %s", attempt->trouble));
	else if (connection)
		take_client(connection, g_steal_pointer(&attempt->client));

	MQ(destroy)(attempt->client);
	g_strfreev(attempt->settings);
	g_free(attempt->detail);
	free(attempt->trouble);
	g_free(attempt);

	return G_SOURCE_REMOVE;
}

struct connection *connection_open(const struct broker *broker, const char *status,
				   const struct connection_events *events, void *context)
{
	struct connection *connection = g_new(struct connection, 1);

	*connection = (struct connection) {
		.settings = list_settings(broker, status),
		.events = events,
		.context = context,
		.name = g_strdup_printf("MQTT at %s:%d", broker->host, broker->port),
	};
	begin_attempt(connection);

	return connection;
}

bool connection_has(const struct connection *connection, const struct broker *broker,
		    const char *status)
{
	char **settings = list_settings(broker, status);
	bool same = g_strv_equal((const char **)settings, (const char **)connection->settings);

	g_strfreev(settings);

	return same;
}

bool connection_is_up(const struct connection *connection)
{
	return connection->client;
}

bool connection_is_clear(const struct connection *connection)
{
	return connection->client && !connection->writing;
}

void connection_subscribe(struct connection *connection, const char *topic, bool own_too)
{
	MQ(subscribe_v5)(connection->client, NULL, topic, 0, own_too ? 0 : MQTT_SUB_OPT_NO_LOCAL,
			 NULL);
	watch_writing(connection);
}

enum status connection_publish(struct connection *connection, const char *topic, const char *text,
			       bool retain)
{
	int result;

	/* The library may be calling us, so it has to find the end for itself. */
	if (connection->writing && ++connection->backlog > MAX_BACKLOG)
		shutdown(MQ(socket)(connection->client), SHUT_RDWR);
	if (!connection->client || connection->backlog > MAX_BACKLOG)
		return fail(STATUS_NO_DEVICE, "not published: the broker is not connected");

	result = MQ(publish)(connection->client, NULL, topic, strlen(text), text, 0, retain);
	if (result)
		return fail(STATUS_FAILED, "not published: %s", meaning(result));
	watch_writing(connection);

	return STATUS_OK;
}

void connection_close(struct connection *connection)
{
	struct mosquitto *client = connection->client;
	uint64_t end = clock_ms() + FAREWELL_MS;

	if (connection->attempt)
		connection->attempt->connection = NULL;
	if (client) {
		MQ(message_callback_set)(client, NULL);
		connection_publish(connection, connection->settings[STATUS], "offline", true);
		MQ(disconnect)(client);
		while (MQ(want_write)(client) && clock_ms() < end && !MQ(loop)(client, 100, 1))
			continue;
	}
	hang_up(connection);
	g_strfreev(connection->settings);
	g_free(connection->name);
	free(connection->trouble);
	g_free(connection);
}
