// SPDX-License-Identifier: GPL-2.0
/*
 * The main loop. It joins the state machine to the devices, the commands and
 * the network, and never waits for any of them.
 */

#include <glib-unix.h>
#include <signal.h>

#include "service/jobs.h"
#include "service/kept.h"
#include "service/mqtt.h"
#include "service/notify.h"
#include "service/panel.h"
#include "service/service.h"
#include "service/socket.h"
#include "service/sources.h"

/* How long the commands of the last releases get. */
#define STOP_MS		2000

struct service {
	const char *path;
	struct config *config;
	struct machine *machine;
	struct panel *panel;
	struct jobs *jobs;
	GPtrArray *sources;
	struct kept *kept;
	struct server *server;
	struct mqtt *mqtt;
	GSource *alarm;

	GThread *loader;
	bool load_again;
	bool stop;
};

static void on_show(void *context, const struct element *element, const struct view *view)
{
	panel_show(((struct service *)context)->panel, element, view);
}

static void on_changed(void *context, const struct value *value)
{
	struct service *service = context;

	/* A machine that is being made ready is not heard yet. */
	if (!service->machine)
		return;

	if (value->keep)
		kept_put(service->kept, value->name, machine_text(service->machine, value));
	server_changed(service->server, value);
	mqtt_changed(service->mqtt, value);
}

static void on_touched(void *context, const struct touch *touch)
{
	mqtt_touched(((struct service *)context)->mqtt, touch);
}

static void on_run(void *context, const struct touch *touch, const struct action *action)
{
	struct service *service = context;

	jobs_add(service->jobs, service->config, service->machine, touch, action);
}

static void on_publish(void *context, const char *topic, const char *text)
{
	mqtt_publish(((struct service *)context)->mqtt, topic, text);
}

static void on_reshaped(void *context)
{
	struct service *service = context;

	if (service->machine)
		mqtt_announce(service->mqtt);
}

static struct machine *make_machine(struct service *service, const struct config *config,
				    const struct machine *old)
{
	static const struct machine_outputs outputs = {
		on_show, on_changed, on_touched, on_run, on_publish
	};
	struct machine *machine = machine_new(config, &outputs, service, clock_ms());

	kept_restore(service->kept, config, machine);
	if (old)
		machine_inherit(machine, old);

	return machine;
}

/* Tells of what a reload has changed. */
static void tell_changes(struct service *service, const struct config *old_config,
			 const struct machine *old)
{
	for_each(struct value, value, service->config->values) {
		const struct value *was = g_hash_table_lookup(old_config->values_by_name,
							      value->name);
		const char *text = machine_text(service->machine, value);

		if (value->keep && g_strcmp0(text, value->initial))
			kept_put(service->kept, value->name, text);
		if (g_strcmp0(text, was ? machine_text(old, was) : NULL))
			server_changed(service->server, value);
	}
}

static void use(struct service *service, struct config *config)
{
	struct config *old_config = service->config;
	struct machine *old = service->machine, *machine;

	if (old) {
		machine_let_go(old, NULL, clock_ms());
		sources_stop(service->sources);
	}

	service->machine = NULL;
	machine = make_machine(service, config, old);
	panel_use(service->panel, config, machine);
	service->machine = machine;
	service->config = config;
	server_use(service->server, config, machine);
	mqtt_use(service->mqtt, config, machine, panel_shapes(service->panel));
	service->sources = sources_start(config, machine);

	if (old) {
		tell_changes(service, old_config, old);
		machine_free(old);
		config_free(old_config);
	}
}

static gboolean reload(void *context);

static gboolean loaded(void *context)
{
	struct service *service = context;
	struct config *config = g_thread_join(g_steal_pointer(&service->loader));

	if (service->stop) {
		config_free(config);
		return G_SOURCE_REMOVE;
	}

	if (config)
		use(service, config);
	note("%s is %s", service->path, config ? "reloaded" : "not reloaded; the old one runs on");
	notify("READY=1");
	if (service->load_again)
		reload(service);

	return G_SOURCE_REMOVE;
}

/* In a thread, since it opens every picture. */
static void *load(void *context)
{
	struct service *service = context;
	struct config *config;

	service_load(service->path, false, &config);
	g_idle_add_full(G_PRIORITY_DEFAULT, loaded, service, NULL);

	return config;
}

static gboolean reload(void *context)
{
	struct service *service = context;

	service->load_again = service->loader;
	if (!service->loader && !service->stop) {
		notify("RELOADING=1");
		service->loader = g_thread_new("load", load, service);
	}

	return G_SOURCE_CONTINUE;
}

static gboolean ask_to_stop(void *context)
{
	((struct service *)context)->stop = true;

	return G_SOURCE_CONTINUE;
}

static gboolean ring(GSource *alarm, GSourceFunc callback, void *context)
{
	return G_SOURCE_CONTINUE;
}

/* Starts the commands that are due, and serves one round of events, or waits until @latest. */
static void turn(struct service *service, uint64_t latest)
{
	uint64_t next_job = jobs_start(service->jobs, clock_ms());

	latest = MIN(latest, next_job);
	g_source_set_ready_time(service->alarm, latest == NEVER ? -1 : (int64_t)latest * 1000);
	g_main_context_iteration(NULL, TRUE);
}

static void stop(struct service *service)
{
	uint64_t began = clock_ms();

	notify("STOPPING=1");
	machine_let_go(service->machine, NULL, began);
	jobs_start(service->jobs, began);
	sources_stop(service->sources);
	panel_stop(service->panel);

	/* A command that was there long before is none of these. */
	for (uint64_t end = clock_ms() + STOP_MS;
	     clock_ms() < end && jobs_busy(service->jobs, began - STOP_MS);)
		turn(service, end);
	while (service->loader)
		g_main_context_iteration(NULL, TRUE);
}

enum status service_run(const char *path, bool verbose)
{
	static GSourceFuncs alarm = { .dispatch = ring };
	struct service service = { .path = path };
	struct config *config;
	enum status status;

	signal(SIGPIPE, SIG_IGN);
	g_unix_signal_add(SIGHUP, reload, &service);
	g_unix_signal_add(SIGINT, ask_to_stop, &service);
	g_unix_signal_add(SIGTERM, ask_to_stop, &service);
	status = service_load(path, false, &config) ?: server_open(&service.server) ?:
		 panel_new(verbose, on_reshaped, &service, &service.panel);
	if (status) {
		if (service.server)
			server_close(service.server);
		config_free(config);
		return status;
	}

	service.alarm = g_source_new(&alarm, sizeof(GSource));
	g_source_attach(service.alarm, NULL);
	service.jobs = jobs_new();
	service.kept = kept_open(path);
	service.mqtt = mqtt_new();
	use(&service, config);
	notify("READY=1");
	notify_start_watchdog();

	while (!service.stop) {
		uint64_t next = machine_settle(service.machine, clock_ms());

		/* The faces go first, since starting a command takes a millisecond. */
		panel_flush(service.panel);
		turn(&service, next);
	}
	stop(&service);

	mqtt_free(service.mqtt);
	kept_close(service.kept);
	server_close(service.server);
	jobs_free(service.jobs);
	panel_free(service.panel);
	machine_free(service.machine);
	config_free(service.config);
	g_source_unref(service.alarm);

	return STATUS_OK;
}
