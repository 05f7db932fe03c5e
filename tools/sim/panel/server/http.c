// SPDX-License-Identifier: GPL-2.0
/* Serves the page, its events and its verbs, to this machine's browsers alone. */

#include <arpa/inet.h>
#include <err.h>
#include <string.h>

#include "server.h"

#define MAX_CONNECTIONS	64

static const struct {
	const char *url;
	const char *file;
	const char *type;
} files[] = {
	{ "/", "index.html", "text/html; charset=utf-8" },
	{ "/panel.css", "panel.css", "text/css" },
	{ "/panel.js", "panel.js", "text/javascript" },
	{ "/devices.js", "devices.js", "text/javascript" },
	{ "/fingers.js", "fingers.js", "text/javascript" },
};

static struct MHD_Daemon *server;
static char *contents[G_N_ELEMENTS(files)];
static char *hosts[2];
static GSource *source;

static enum MHD_Result respond(struct MHD_Connection *connection, unsigned int status,
			       const char *type, struct MHD_Response *response)
{
	enum MHD_Result result;

	if (!response)
		return MHD_NO;

	MHD_add_response_header(response, "Content-Type", type);
	MHD_add_response_header(response, "Cache-Control", "no-store");
	MHD_add_response_header(response, "X-Content-Type-Options", "nosniff");
	MHD_add_response_header(response, "Content-Security-Policy",
				"default-src 'self'; img-src data:; frame-ancestors 'none'");
	result = MHD_queue_response(connection, status, response);
	MHD_destroy_response(response);
	return result;
}

static struct MHD_Response *lasting(const char *text)
{
	return MHD_create_response_from_buffer(strlen(text), (void *)text, MHD_RESPMEM_PERSISTENT);
}

static enum MHD_Result conclude(struct MHD_Connection *connection, unsigned int status)
{
	const char *text = status == MHD_HTTP_NO_CONTENT ? "" : MHD_get_reason_phrase_for(status);

	return respond(connection, status, "text/plain", lasting(text));
}

static const char *value_of(struct MHD_Connection *connection, enum MHD_ValueKind kind,
			    const char *name)
{
	return MHD_lookup_connection_value(connection, kind, name) ?: "";
}

/*
 * Another site may point a name of its own at this address, which shows in Host, or send a
 * request here, which shows in Origin. A browser gives an Origin with every POST.
 */
static bool is_ours(struct MHD_Connection *connection, bool needs_origin)
{
	const char *origin = value_of(connection, MHD_HEADER_KIND, "Origin");
	const char *host = value_of(connection, MHD_HEADER_KIND, "Host");
	const char *scheme = "http://";

	if (strcmp(host, hosts[0]) != 0 && strcmp(host, hosts[1]) != 0)
		return false;
	if (!*origin)
		return !needs_origin;
	return g_str_has_prefix(origin, scheme) && !strcmp(origin + strlen(scheme), host);
}

static enum MHD_Result answer(void *none, struct MHD_Connection *connection, const char *url,
			      const char *method, const char *version, const char *body,
			      size_t *body_size, void **begun)
{
	bool post = !strcmp(method, "POST");

	if (!is_ours(connection, post))
		return conclude(connection, MHD_HTTP_FORBIDDEN);
	/* An answer to the first call would close the connection. */
	if (!*begun) {
		*begun = connection;
		return MHD_YES;
	}
	if (*body_size)
		return MHD_NO;

	if (post) {
		const char *device = value_of(connection, MHD_GET_ARGUMENT_KIND, "device");
		const char *with = value_of(connection, MHD_GET_ARGUMENT_KIND, "with");

		return conclude(connection, verbs_do(url + (*url == '/'), device, with));
	}
	if (strcmp(method, "GET") != 0)
		return conclude(connection, MHD_HTTP_METHOD_NOT_ALLOWED);
	if (!strcmp(url, "/events"))
		return respond(connection, MHD_HTTP_OK, "text/event-stream",
			       feed_subscribe(connection));

	for (size_t i = 0; i < G_N_ELEMENTS(files); i++)
		if (!strcmp(url, files[i].url))
			return respond(connection, MHD_HTTP_OK, files[i].type,
				       lasting(contents[i]));
	return conclude(connection, MHD_HTTP_NOT_FOUND);
}

static void run_soon(void)
{
	g_source_set_ready_time(source, 0);
}

static gboolean run(GSource *own, GSourceFunc callback, void *none)
{
	MHD_UNSIGNED_LONG_LONG ms;

	g_source_set_ready_time(source, -1);
	MHD_run(server);
	/* No connection has a time limit, so this only says that work is left. */
	if (MHD_get_timeout(server, &ms) == MHD_YES)
		run_soon();
	return G_SOURCE_CONTINUE;
}

uint16_t http_start(const char *page, uint16_t port)
{
	struct sockaddr_in address = {
		.sin_family = AF_INET,
		.sin_port = htons(port),
		.sin_addr.s_addr = htonl(INADDR_LOOPBACK),
	};
	static GSourceFuncs functions = { .dispatch = run };
	const union MHD_DaemonInfo *info;
	socklen_t size = sizeof(address);
	int listener = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);

	for (size_t i = 0; i < G_N_ELEMENTS(files); i++) {
		g_autofree char *path = g_build_filename(page, files[i].file, NULL);

		if (!g_file_get_contents(path, &contents[i], NULL, NULL))
			errx(1, "cannot read %s", path);
	}

	if (listener < 0 ||
	    setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &(int){ 1 }, sizeof(int)) ||
	    bind(listener, (struct sockaddr *)&address, size) ||
	    listen(listener, MAX_CONNECTIONS) ||
	    getsockname(listener, (struct sockaddr *)&address, &size))
		err(1, "cannot listen on port %u", port);
	port = ntohs(address.sin_port);
	hosts[0] = g_strdup_printf("127.0.0.1:%u", port);
	hosts[1] = g_strdup_printf("localhost:%u", port);

	server = MHD_start_daemon(MHD_USE_EPOLL | MHD_ALLOW_SUSPEND_RESUME, 0, NULL, NULL, answer,
				  NULL, MHD_OPTION_LISTEN_SOCKET, listener,
				  MHD_OPTION_CONNECTION_LIMIT, MAX_CONNECTIONS, MHD_OPTION_END);
	if (!server)
		errx(1, "cannot start libmicrohttpd");

	feed_start(run_soon);
	source = g_source_new(&functions, sizeof(*source));
	info = MHD_get_daemon_info(server, MHD_DAEMON_INFO_EPOLL_FD);
	g_source_add_unix_fd(source, info->epoll_fd, G_IO_IN);
	g_source_attach(source, NULL);
	return port;
}
