// SPDX-License-Identifier: GPL-2.0
/* Values that come from a file or a command. Nothing here waits for either. */

#include <errno.h>
#include <fcntl.h>
#include <glib-unix.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "service/jobs.h"
#include "service/sources.h"
#include "service/template.h"
#include "service/words.h"

#define READERS		8
#define PIECE_BYTES	1024
/* A command that fills its pipe is left to wait so long after each piece. */
#define BREATH_MS	10
#define RESTART_MS	1000
#define MAX_RESTART_MS	30000

/* Counted: a reader thread or a child's watch may outlast sources_stop(). */
struct source {
	const struct config *config;
	const struct value *value;
	struct machine *machine;	/* NULL once it is stopped */
	char *trouble;
	unsigned int timer;
	uint64_t began;			/* the reading that is under way, or 0 */
	uint64_t restart_ms;
	GString *data;

	char *path;			/* a reader has these three, and @data */
	char *sensor_of;		/* a device's name, in place of @path */
	int error;

	GPid pid;
	int pipe;
	unsigned int watch;
	bool too_late;
};

static void clear_source(void *data)
{
	struct source *source = data;

	free(source->trouble);
	g_free(source->path);
	g_free(source->sensor_of);
	g_string_free(source->data, TRUE);
}

static void put_source(void *source)
{
	g_rc_box_release_full(source, clear_source);
}

static bool is_stream(const struct source *source)
{
	return !source->value->every_ms;
}

/* Ends the holding of errors. Unless there was one, the data is a reading. */
static void deliver(struct source *source, struct held_errors *held, enum status status)
{
	char *text = NULL;

	status = status ?: reading_text(source->value, source->data->str, source->data->len, &text);
	if (status || machine_set(source->machine, source->value, text, clock_ms()))
		machine_lose(source->machine, source->value, clock_ms());
	complain(&source->trouble, source->value->name, errors_take(held));
	g_free(text);
}

static gboolean file_was_read(void *data)
{
	struct source *source = data;
	struct held_errors held;

	source->began = 0;
	/* That a device is gone, or has no sensor, is told elsewhere. */
	if (source->machine && source->sensor_of && source->error) {
		machine_lose(source->machine, source->value, clock_ms());
	} else if (source->machine) {
		errors_hold(&held);
		deliver(source, &held, source->error ? fail(STATUS_FAILED, "%s: %s", source->path,
							    strerror(source->error)) : STATUS_OK);
	}
	put_source(source);

	return G_SOURCE_REMOVE;
}

static int open_source(const struct source *source)
{
	char path[PATH_MAX];
	struct device device = {};

	if (!source->sensor_of)
		return open(source->path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);

	g_strlcpy(device.name, source->sensor_of, sizeof(device.name));
	if (!device_node(&device, NODE_IIO, 0, path)) {
		errno = ENODEV;
		return -1;
	}
	g_strlcat(path, "/in_illuminance_raw", sizeof(path));

	return open(path, O_RDONLY | O_CLOEXEC);
}

/* In a thread, since a sensor's file can take a second, and one on a network for ever. */
static void read_file(void *data, void *unused)
{
	struct source *source = data;
	int fd = open_source(source);
	ssize_t count = fd < 0 ? -1 : 1;
	char piece[PIECE_BYTES];

	g_string_truncate(source->data, 0);
	while (count > 0 && source->data->len <= MAX_READING_BYTES) {
		count = TEMP_FAILURE_RETRY(read(fd, piece, sizeof(piece)));
		if (count > 0)
			g_string_append_len(source->data, piece, count);
	}
	source->error = count < 0 ? errno : 0;
	if (fd >= 0)
		close(fd);
	g_idle_add_full(G_PRIORITY_DEFAULT, file_was_read, source, NULL);
}

/* Returns as read() does. Of too much, it keeps just enough to have that refused. */
static ssize_t read_piece(struct source *source)
{
	char piece[PIECE_BYTES];
	ssize_t count = read(source->pipe, piece, sizeof(piece));
	struct held_errors held;

	for (ssize_t i = 0; i < count; i++) {
		if (piece[i] == '\n' && is_stream(source)) {
			errors_hold(&held);
			deliver(source, &held, STATUS_OK);
			g_string_truncate(source->data, 0);
		} else if (source->data->len <= MAX_READING_BYTES) {
			g_string_append_c(source->data, piece[i]);
		}
	}

	return count;
}

static gboolean watch_pipe(void *data);

static gboolean pipe_is_ready(int fd, GIOCondition condition, void *data)
{
	struct source *source = data;
	ssize_t count = read_piece(source);

	if (!is_stream(source) && source->data->len > MAX_READING_BYTES)
		kill(-source->pid, SIGKILL);
	if (count && count < PIECE_BYTES)
		return G_SOURCE_CONTINUE;

	source->watch = count ? g_timeout_add(BREATH_MS, watch_pipe, source) : 0;

	return G_SOURCE_REMOVE;
}

static gboolean watch_pipe(void *data)
{
	struct source *source = data;

	source->watch = g_unix_fd_add(source->pipe, G_IO_IN, pipe_is_ready, source);

	return G_SOURCE_REMOVE;
}

static gboolean tick(void *data);

static void restart_later(struct source *source)
{
	if (clock_ms() - source->began > MAX_RESTART_MS)
		source->restart_ms = 0;
	source->restart_ms = CLAMP(2 * source->restart_ms, RESTART_MS, MAX_RESTART_MS);
	source->timer = g_timeout_add(source->restart_ms, tick, source);
}

static enum status judge_command(struct source *source, int wait_status)
{
	if (is_stream(source))
		return shell_result(wait_status) ?:
		       fail(STATUS_FAILED, "the command ended; does the value lack every?");
	if (source->too_late)
		return fail(STATUS_FAILED, "the reading takes too long");

	return source->data->len > MAX_READING_BYTES ? STATUS_OK : shell_result(wait_status);
}

static void command_ended(GPid pid, int wait_status, void *data)
{
	struct source *source = data;
	struct held_errors held;

	/* What it has left behind would pile up. */
	kill(-pid, SIGKILL);
	g_clear_handle_id(&source->watch, g_source_remove);
	if (source->machine) {
		for (int left = MAX_READING_BYTES; left >= 0 && read_piece(source) > 0;)
			left -= PIECE_BYTES;
		errors_hold(&held);
		deliver(source, &held, judge_command(source, wait_status));
		if (is_stream(source))
			restart_later(source);
	}
	close(source->pipe);
	source->pid = 0;
	source->began = 0;
	put_source(source);
}

static enum status start_command(struct source *source)
{
	char **environment;
	enum status status;
	int ends[2];

	if (pipe2(ends, O_CLOEXEC))
		return fail(STATUS_FAILED, "cannot make a pipe: %s", strerror(errno));

	environment = shell_environment(source->config, source->machine);
	status = shell_start(source->value->command, source->config->folder, environment, ends[1],
			     &source->pid);
	g_strfreev(environment);
	close(ends[1]);
	if (status) {
		close(ends[0]);
		source->pid = 0;
		return status;
	}

	source->pipe = ends[0];
	source->too_late = false;
	g_string_truncate(source->data, 0);
	fcntl(source->pipe, F_SETFL, O_NONBLOCK);
	watch_pipe(source);
	g_child_watch_add(source->pid, command_ended, g_rc_box_acquire(source));

	return STATUS_OK;
}

static enum status start_reading(struct source *source)
{
	static GThreadPool *readers;

	source->began = clock_ms();
	if (source->value->command)
		return start_command(source);

	readers = readers ?: g_thread_pool_new(read_file, NULL, READERS, FALSE, NULL);
	g_thread_pool_push(readers, g_rc_box_acquire(source), NULL);

	return STATUS_OK;
}

static gboolean tick(void *data)
{
	struct source *source = data;
	enum status status = STATUS_OK;
	struct held_errors held;

	if (is_stream(source))
		source->timer = 0;

	errors_hold(&held);
	if (!source->began) {
		status = start_reading(source);
		if (status && is_stream(source))
			restart_later(source);
		if (status)
			source->began = 0;
	} else if (clock_ms() - source->began >= READING_MS) {
		status = fail(STATUS_FAILED, "the reading takes too long");
		source->too_late = true;
		if (source->pid)
			kill(-source->pid, SIGKILL);
	}
	if (status)
		deliver(source, &held, status);
	else
		free(errors_take(&held));

	return !is_stream(source);
}

GPtrArray *sources_start(const struct config *config, struct machine *machine)
{
	GPtrArray *sources = g_ptr_array_new_with_free_func(put_source);

	for_each(struct value, value, config->values) {
		struct source *source;

		/* Reading a sensor is traffic, so one that nobody sees is left alone. */
		if (value->kind == VALUE_LIGHT ? !value->line && !config->broker.host :
						 !value->file && !value->command)
			continue;

		source = g_rc_box_new0(struct source);
		source->config = config;
		source->value = value;
		source->machine = machine;
		source->data = g_string_new(NULL);
		source->path = g_strdup(value->file);
		if (value->kind == VALUE_LIGHT)
			source->sensor_of = g_strndup(value->name,
						      strrchr(value->name, '.') - value->name);
		g_ptr_array_add(sources, source);
		tick(source);
		if (value->every_ms)
			source->timer = g_timeout_add(value->every_ms, tick, source);
	}

	return sources;
}

void sources_stop(GPtrArray *sources)
{
	for_each(struct source, source, sources) {
		source->machine = NULL;
		g_clear_handle_id(&source->timer, g_source_remove);
		g_clear_handle_id(&source->watch, g_source_remove);
		if (source->pid)
			kill(-source->pid, SIGKILL);
	}
	g_ptr_array_unref(sources);
}
