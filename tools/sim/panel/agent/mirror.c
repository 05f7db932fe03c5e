// SPDX-License-Identifier: GPL-2.0
/* Sends the page each model whose looks have changed, and passes its requests to simd. */

#include <err.h>
#include <glib-unix.h>
#include <string.h>

#include "agent.h"
#include "model.h"
#include "request.h"

#define MAX_DEVICES	128
#define MAX_DISPLAYS	2
/* A stream of bytes stirs a model all the time, and looking at it takes the drivers' CPU. */
#define REST_MS		15
#define VIDEO_MS	50

struct mirror {
	char *name;
	char *type;
	GBytes *looks;		/* all that the page last got, to compare */
	bool moving;		/* its picture changes with time alone */
};

/* The values of "sim get" that the page shows. */
static const char *const shown[] = {
	"power", "cable", "brightness", "display", "running_kit", "running", "led_on",
	"led_colour", "led_pattern", NULL
};

static struct mirror mirrors[MAX_DEVICES];
static int requests, changes;
static unsigned int video_timer;

static void send_words(int fd, const char *words)
{
	g_autofree char *frame = g_strdup(words);

	if (!sim_frame_send(fd, 0, g_strdelimit(frame, "\t", '\0'), strlen(words) + 1))
		err(1, "cannot reach simd");
}

static char *receive(int fd, struct sim_frame *reply)
{
	char *data = sim_frame_receive(fd, reply);

	if (!data)
		errx(1, "simd did not answer");
	return data;
}

void mirror_request(const char *words)
{
	struct sim_frame reply;
	char *answer;

	send_words(requests, words);
	answer = receive(requests, &reply);
	if (reply.status)
		log_send("sim", g_strchomp(answer));
	free(answer);
}

/* Returns the answer, to be freed, or NULL if simd refuses. */
static void *ask(const char *verb, const char *name, const char *more)
{
	g_autofree char *words = g_strjoin("\t", verb, name, more, NULL);
	struct sim_frame reply;
	char *answer;

	send_words(requests, words);
	answer = receive(requests, &reply);
	if (reply.status)
		g_clear_pointer(&answer, free);
	return answer;
}

static void add_state(struct mirror *mirror, cJSON *state, GString *looks)
{
	char *answer = ask("get", mirror->name, NULL), *rest = answer;

	mirror->moving = false;
	for (char *value; (value = strsep(&rest, "\n"));) {
		const char *key = strsep(&value, "=");

		if (!value)
			continue;
		if (!strcmp(key, "playing") && !strcmp(mirror->type, "cds1"))
			mirror->moving = *value == '1';
		if (g_strv_contains(shown, key)) {
			cJSON_AddStringToObject(state, key, value);
			g_string_append_len(looks, value, (gssize)strlen(value) + 1);
		}
	}
	free(answer);
}

static size_t pixels_size(const struct sim_image *image)
{
	return (size_t)image->width * (size_t)image->height * sizeof(image->pixels[0]);
}

static cJSON *display_new(const struct sim_image *image)
{
	g_autofree char *pixels = g_base64_encode((const void *)image->pixels, pixels_size(image));
	cJSON *display = cJSON_CreateObject();

	cJSON_AddNumberToObject(display, "width", image->width);
	cJSON_AddNumberToObject(display, "height", image->height);
	cJSON_AddStringToObject(display, "pixels", pixels);
	return display;
}

static void look(struct mirror *mirror)
{
	cJSON *message = message_new("device");
	struct sim_image *images[MAX_DISPLAYS];
	GString *looks = g_string_new(NULL);
	GBytes *before = mirror->looks;
	cJSON *displays;
	bool changed;
	int count;

	add_state(mirror, cJSON_AddObjectToObject(message, "state"), looks);
	for (count = 0; count < MAX_DISPLAYS; count++) {
		images[count] = ask("pixels", mirror->name, (char[]){ (char)('0' + count), 0 });
		if (!images[count])
			break;
		g_string_append_len(looks, (const char *)images[count]->pixels,
				    (gssize)pixels_size(images[count]));
	}
	mirror->looks = g_string_free_to_bytes(looks);
	changed = !before || !g_bytes_equal(before, mirror->looks);
	g_bytes_unref(before);

	cJSON_AddItemToObject(message, "name", text_new(mirror->name));
	cJSON_AddStringToObject(message, "type", mirror->type);
	displays = cJSON_AddArrayToObject(message, "displays");
	for (int i = 0; i < count; i++) {
		if (changed)
			cJSON_AddItemToArray(displays, display_new(images[i]));
		free(images[i]);
	}

	if (changed)
		message_send(message, (unsigned int)(mirror - mirrors));
	else
		cJSON_Delete(message);
}

static gboolean look_at_videos(void *none)
{
	bool any = false;

	for (struct mirror *mirror = mirrors; mirror < mirrors + MAX_DEVICES; mirror++) {
		if (mirror->moving)
			look(mirror);
		any |= mirror->moving;
	}

	if (!any)
		video_timer = 0;
	return any;
}

static void forget(struct mirror *mirror)
{
	if (!mirror->name)
		return;

	message_send(message_new("device"), (unsigned int)(mirror - mirrors));
	g_free(mirror->name);
	g_free(mirror->type);
	g_bytes_unref(mirror->looks);
	*mirror = (struct mirror){ };
}

/* Takes a line of "sim changes", or NULL past their end. */
static void update(struct mirror *mirror, char *line)
{
	const char *stirred = strsep(&line, " "), *type = strsep(&line, " "), *name = line;

	if (g_strcmp0(name, mirror->name) || g_strcmp0(type, mirror->type))
		forget(mirror);
	if (!name || (mirror->name && *stirred == '0'))
		return;

	if (!mirror->name)
		*mirror = (struct mirror){ .name = g_strdup(name), .type = g_strdup(type) };
	look(mirror);
	if (mirror->moving && !video_timer)
		video_timer = g_timeout_add(VIDEO_MS, look_at_videos, NULL);
}

static gboolean await_changes(void *none)
{
	send_words(changes, "changes");
	return G_SOURCE_REMOVE;
}

static gboolean changed(int fd, GIOCondition condition, void *none)
{
	struct sim_frame reply;
	char *answer = receive(fd, &reply), *rest = answer;

	for (size_t i = 0; !reply.status && i < MAX_DEVICES; i++)
		update(&mirrors[i], strsep(&rest, "\n"));
	free(answer);
	g_timeout_add(REST_MS, await_changes, NULL);
	return G_SOURCE_CONTINUE;
}

void mirror_start(void)
{
	requests = sim_connect();
	changes = sim_connect();
	if (requests < 0 || changes < 0)
		err(1, "simd is not running");

	g_unix_fd_add(changes, G_IO_IN, changed, NULL);
	await_changes(NULL);
}
