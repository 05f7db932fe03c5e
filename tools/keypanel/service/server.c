// SPDX-License-Identifier: GPL-2.0
/*
 * Answers "keypanel set" and "keypanel get". A client that is behind is owed
 * names, not texts: it gets the newest of each, and costs no more than that.
 */

#include <errno.h>
#include <glib-unix.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "service/socket.h"

struct client {
	struct server *server;
	int fd;
	unsigned int watch;
	GIOCondition awaited;
	char *followed;		/* a name, "" for all, or NULL */
	GTree *owed;		/* names */
	bool owed_answer;
	char *refusal;
};

struct server {
	const struct config *config;
	struct machine *machine;
	int fd;
	int lock;
	char *path;
	unsigned int watch;
	GPtrArray *clients;
};

static gboolean client_is_ready(int fd, GIOCondition condition, void *data);

static void await(struct client *client, GIOCondition condition)
{
	if (client->awaited == condition)
		return;

	g_clear_handle_id(&client->watch, g_source_remove);
	client->watch = g_unix_fd_add(client->fd, condition, client_is_ready, client);
	client->awaited = condition;
}

static int send_owed(struct client *client)
{
	const struct server *server = client->server;
	int error = 0;

	while (!error && g_tree_nnodes(client->owed)) {
		const char *name = g_tree_node_key(g_tree_node_first(client->owed));
		const struct value *value = g_hash_table_lookup(server->config->values_by_name,
								name);

		error = packet_send(client->fd, PACKET_VALUE, name,
				    value ? machine_text(server->machine, value) : NULL);
		if (!error)
			g_tree_remove(client->owed, name);
	}
	if (!error && client->owed_answer) {
		error = packet_send(client->fd, client->refusal ? PACKET_REFUSED : PACKET_DONE, "",
				    client->refusal);
		client->owed_answer = error;
	}

	/* Its next request has to wait until it has read this. An error shows there too. */
	await(client, error ? G_IO_OUT : G_IO_IN);

	return error == EAGAIN ? 0 : error;
}

static void owe(struct client *client, const struct value *value)
{
	g_tree_insert(client->owed, g_strdup(value->name), NULL);
}

/* A device's sensor is left out of the list, unless it has one or the file uses it. */
static void owe_all(struct client *client)
{
	const struct server *server = client->server;

	for_each(struct value, value, server->config->values)
		if (value->line || machine_text(server->machine, value))
			owe(client, value);
}

static enum status obey(struct client *client, const struct packet *packet)
{
	const struct server *server = client->server;
	const struct value *value = NULL;
	bool set = packet->kind == PACKET_SET;

	if (set ? !packet->text : packet->kind != PACKET_GET && packet->kind != PACKET_FOLLOW)
		return fail(STATUS_USAGE, "the panel does not know this request");
	if (strlen(packet->name) > MAX_NAME_BYTES)
		return fail(STATUS_BAD_INPUT, "a name has at most %d bytes", MAX_NAME_BYTES);
	if ((set || *packet->name) && config_value(server->config, packet->name, &value))
		return STATUS_BAD_INPUT;
	if (set && value->kind >= VALUE_ONLINE)
		return fail(STATUS_BAD_INPUT, "only the device sets %s", value->name);
	if (set)
		return machine_set(server->machine, value, packet->text, clock_ms());

	if (value)
		owe(client, value);
	else
		owe_all(client);
	g_free(client->followed);
	client->followed = packet->kind == PACKET_FOLLOW ? g_strdup(packet->name) : NULL;

	return STATUS_OK;
}

static gboolean client_is_ready(int fd, GIOCondition condition, void *data)
{
	struct client *client = data;
	struct held_errors held;
	struct packet packet;
	int error = 0;

	if (client->awaited == G_IO_IN)
		error = packet_receive(fd, &packet);
	if (client->awaited == G_IO_IN && !error) {
		errors_hold(&held);
		obey(client, &packet);
		free(client->refusal);
		client->refusal = errors_take(&held);
		client->owed_answer = true;
	}
	if (error ? error != EAGAIN : send_owed(client))
		g_ptr_array_remove(client->server->clients, client);

	return G_SOURCE_CONTINUE;
}

static int compare_names(const void *a, const void *b, void *unused)
{
	return strcmp(a, b);
}

static gboolean client_has_come(int listener, GIOCondition condition, void *data)
{
	int fd = accept4(listener, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);
	struct server *server = data;
	struct client *client;

	if (fd < 0)
		return G_SOURCE_CONTINUE;
	if (server->clients->len == MAX_CLIENTS) {
		note("a client is turned away: %d are connected", MAX_CLIENTS);
		close(fd);
		return G_SOURCE_CONTINUE;
	}

	client = g_new0(struct client, 1);
	client->server = server;
	client->fd = fd;
	client->owed = g_tree_new_full(compare_names, NULL, g_free, NULL);
	await(client, G_IO_IN);
	g_ptr_array_add(server->clients, client);

	return G_SOURCE_CONTINUE;
}

static void free_client(void *data)
{
	struct client *client = data;

	g_source_remove(client->watch);
	close(client->fd);
	g_tree_unref(client->owed);
	g_free(client->followed);
	free(client->refusal);
	g_free(client);
}

enum status server_open(struct server **opened)
{
	struct server *server = g_new0(struct server, 1);
	enum status status = socket_listen(&server->fd, &server->lock, &server->path);

	server->clients = g_ptr_array_new_with_free_func(free_client);
	if (status)
		server_close(g_steal_pointer(&server));
	else
		server->watch = g_unix_fd_add(server->fd, G_IO_IN, client_has_come, server);
	*opened = server;

	return status;
}

void server_use(struct server *server, const struct config *config, struct machine *machine)
{
	server->config = config;
	server->machine = machine;
}

void server_changed(struct server *server, const struct value *value)
{
	for_each(struct client, client, server->clients) {
		const char *name = client->followed;

		if (!name || (*name && strcmp(name, value->name)))
			continue;
		owe(client, value);
		if (client->awaited == G_IO_IN)
			send_owed(client);
	}
}

void server_close(struct server *server)
{
	g_ptr_array_unref(server->clients);
	if (server->watch) {
		g_source_remove(server->watch);
		unlink(server->path);
	}
	if (server->fd >= 0)
		close(server->fd);
	if (server->lock >= 0)
		close(server->lock);
	g_free(server->path);
	g_free(server);
}
