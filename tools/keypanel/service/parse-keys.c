// SPDX-License-Identifier: GPL-2.0
/* The keys of each kind of section. */

#include <math.h>
#include <string.h>

#include "base/file.h"
#include "service/parse.h"

#define DAY_S		86400
#define MQTT_PORT	1883
#define MQTTS_PORT	8883
#define BLINK_MS	1000
#define MAX_SCENE_BYTES	127
#define MAX_FONT_SIZE	1000

const char *const key_names[SECTION_KEYS + 1] = {
	"press", "release", "hold", "turn", "text", "picture", "color", "background", "font",
	"size", "fit", "blink", "brightness", "slot", "scene",
};

/* No, then yes, in turn. */
static const char *const answers[] = { "no", "yes", "off", "on", "false", "true", "0", "1", NULL };

static enum status take_answer(const struct line *line, bool *yes)
{
	int index = parse_word(line->text, answers);

	*yes = index % 2;

	return index >= 0 ? STATUS_OK : fail(STATUS_BAD_INPUT, "%s takes yes or no, not \"%s\"",
					     line->key, line->text);
}

static enum status take_number(const struct line *line, long min, long max, long *number)
{
	if (parse_number(line->text, min, max, number))
		return STATUS_OK;

	return fail(STATUS_BAD_INPUT, "%s takes a number from %ld to %ld, not \"%s\"", line->key,
		    min, max, line->text);
}

static enum status take_seconds(const struct line *line, double min, uint64_t *ms)
{
	double seconds;

	if (!number_parse(line->text, &seconds) || seconds < min || seconds > DAY_S)
		return fail(STATUS_BAD_INPUT, "%s takes seconds from %g to %d, not \"%s\"",
			    line->key, min, DAY_S, line->text);

	*ms = ceil(seconds * 1000 - 0.001);

	return STATUS_OK;
}

static enum status take_text(const struct line *line, const char **text)
{
	*text = line->text;

	return **text ? STATUS_OK : fail(STATUS_BAD_INPUT, "%s is empty", line->key);
}

static enum status take_path(struct config *config, const struct line *line, const char **path)
{
	enum status status = take_text(line, path);

	*path = config_keep(config, path_named_in(config->whole_path, line->text));

	return status;
}

static enum status take_broker(struct config *config, const struct line *line)
{
	struct broker *broker = &config->broker;
	char *scheme = NULL, *user = NULL, *host = NULL, *path = NULL;
	bool sound = g_uri_split(line->text, G_URI_FLAGS_NONE, &scheme, &user, &host,
				 &broker->port, &path, NULL, NULL, NULL);

	broker->host = config_keep(config, host ?: g_strdup(""));
	broker->tls = !g_strcmp0(config_keep(config, scheme), "mqtts");
	config_keep(config, path);
	if (broker->port <= 0)
		broker->port = broker->tls ? MQTTS_PORT : MQTT_PORT;

	/* These do not repeat the line, which may hold a password. */
	if (config_keep(config, user))
		return fail(STATUS_BAD_INPUT,
			    "the user goes into mqtt_user, and the password into a file that %s",
			    "mqtt_password_file names");
	if (!sound || !*broker->host || (!broker->tls && g_strcmp0(scheme, "mqtt")) ||
	    (*path && strcmp(path, "/")))
		return fail(STATUS_BAD_INPUT, "mqtt takes mqtt://HOST or mqtts://HOST, and :PORT");

	return STATUS_OK;
}

enum status parse_panel_key(struct config *config, const struct line *line)
{
	enum { START, IDLE, WATCHDOG, NAME, MQTT, USER, PASSWORD, CA, CERTIFICATE, KEY, DISCOVERY };
	static const char *const keys[] = {
		"start", "idle", "watchdog", "name", "mqtt", "mqtt_user", "mqtt_password_file",
		"mqtt_ca_file", "mqtt_certificate_file", "mqtt_key_file", "discovery", NULL
	};
	struct value *page_value = config->values->pdata[0];
	struct broker *broker = &config->broker;
	const struct page *page;
	int key;

	if (word_index(line->key, keys, "key", &key))
		return STATUS_BAD_INPUT;

	switch (key) {
	case START:
		page_value->initial = line->text;
		return config_page(config, line->text, &page);
	case IDLE:
		return take_seconds(line, 0, &config->idle_ms);
	case WATCHDOG:
		return take_seconds(line, strcmp(line->text, "0") ? 1 : 0, &config->watchdog_ms);
	case NAME:
		if (line->text[strspn(line->text, NAME_LETTERS "-")] ||
		    strlen(line->text) > MAX_NAME_BYTES)
			return fail(STATUS_BAD_INPUT, "name has up to %d letters, digits, - and _",
				    MAX_NAME_BYTES);
		return take_text(line, &config->name);
	case MQTT:
		return take_broker(config, line);
	case USER:
		return take_text(line, &broker->user);
	case PASSWORD:
		return take_path(config, line, &broker->password_file);
	case CA:
		return take_path(config, line, &broker->ca_file);
	case CERTIFICATE:
		return take_path(config, line, &broker->certificate_file);
	case KEY:
		return take_path(config, line, &broker->key_file);
	default:
		key = parse_word(line->text, answers);
		if (key >= 0 && key % 2 == 0)
			broker->discovery = NULL;
		if (strpbrk(line->text, "+#"))
			return fail(STATUS_BAD_INPUT, "discovery takes no, or a topic's start");
		return key >= 0 ? STATUS_OK : take_text(line, &broker->discovery);
	}
}

enum status parse_panel_end(const struct config *config)
{
	const struct broker *broker = &config->broker;

	if (broker->user && !broker->host)
		return fail(STATUS_BAD_INPUT, "mqtt_user needs mqtt");
	if (broker->password_file && !broker->user)
		return fail(STATUS_BAD_INPUT, "mqtt_password_file needs mqtt_user");
	if ((broker->ca_file || broker->certificate_file) && !broker->tls)
		return fail(STATUS_BAD_INPUT, "certificates need mqtt = mqtts://HOST");
	if (!broker->certificate_file != !broker->key_file)
		return fail(STATUS_BAD_INPUT, "mqtt_certificate_file goes with mqtt_key_file");

	return STATUS_OK;
}

enum status parse_device_key(struct unit *unit, const struct line *line)
{
	enum { KIND, KIT, MODE, FB, KEYS, COLUMNS, DIGITS };
	static const char *const keys[] = {
		"kind", "kit", "mode", "fb", "keys", "columns", "digits", NULL
	};
	struct description *description = &unit->description;
	int key;

	if (word_index(line->key, keys, "key", &key))
		return STATUS_BAD_INPUT;

	switch (key) {
	case KIND:
		unit->line = line->number;
		return take_text(line, &description->kind);
	case KIT:
		return take_text(line, &description->kit);
	case MODE:
		return take_text(line, &description->mode);
	case FB:
		return take_text(line, &description->fb);
	case KEYS:
		return take_number(line, 1, MAX_KEYS, &description->keys);
	case COLUMNS:
		return take_number(line, 1, MAX_KEYS, &description->columns);
	default:
		return take_number(line, 4, 6, &description->digits);
	}
}

enum status parse_value_key(struct config *config, struct value *value, const struct line *line)
{
	enum { KEEP, REMOTE, INITIAL, PATH, COMMAND, TOPIC, MEMBER, UNIT, SCALE, EVERY, STALE };
	static const char *const keys[] = {
		"keep", "remote", "initial", "file", "command", "topic", "member", "unit", "scale",
		"every", "stale", NULL
	};
	int key;

	if (word_index(line->key, keys, "key", &key))
		return STATUS_BAD_INPUT;
	if (value->kind == VALUE_PAGE && key == INITIAL)
		return fail(STATUS_BAD_INPUT, "the first page is start, in [panel]");
	if (value->kind == VALUE_PAGE && key == STALE)
		return fail(STATUS_BAD_INPUT, "the page cannot go stale");

	switch (key) {
	case KEEP:
		return take_answer(line, &value->keep);
	case REMOTE:
		return take_answer(line, &value->remote);
	case INITIAL:
		value->initial = line->text;
		if (strlen(line->text) > MAX_VALUE_BYTES)
			return fail(STATUS_BAD_INPUT, "a value has at most %d bytes",
				    MAX_VALUE_BYTES);
		return STATUS_OK;
	case PATH:
		return take_path(config, line, &value->file);
	case COMMAND:
		return parse_command(config, line, 0, &value->command);
	case TOPIC:
		return take_text(line, &value->topic) ?: parse_topic(config, line->text);
	case MEMBER:
		return take_text(line, &value->member);
	case UNIT:
		return take_text(line, &value->unit);
	case SCALE:
		if (parse_decimal(line->text, &value->scale))
			return STATUS_BAD_INPUT;
		return value->scale ? STATUS_OK : fail(STATUS_BAD_INPUT, "scale cannot be 0");
	case EVERY:
		return take_seconds(line, 0.05, &value->every_ms);
	default:
		return take_seconds(line, 0.1, &value->stale_ms);
	}
}

enum status parse_value_end(struct config *config, struct value *value)
{
	int sources = !!value->file + !!value->command + !!value->topic;

	if (value->file && !value->every_ms)
		value->every_ms = 1000;

	if (sources > 1)
		return fail(STATUS_BAD_INPUT, "a value has only one of file, command and topic");
	if (value->command && ++config->commands > MAX_COMMAND_VALUES)
		return fail(STATUS_BAD_INPUT, "at most %d values come from commands",
			    MAX_COMMAND_VALUES);
	if (value->every_ms && !value->file && !value->command)
		return fail(STATUS_BAD_INPUT, "every needs a file or a command");
	if ((value->member || value->scale) && !sources)
		return fail(STATUS_BAD_INPUT, "member and scale need a file, a command or a topic");
	if (value->stale_ms && value->stale_ms <= value->every_ms)
		return fail(STATUS_BAD_INPUT, "stale must be longer than every, which is %g",
			    value->every_ms / 1000.0);
	if (value->stale_ms && value->keep)
		return fail(STATUS_BAD_INPUT, "a value that goes stale cannot be kept");

	return STATUS_OK;
}

static enum status take_action(struct config *config, const struct line *line,
			       struct setting *setting)
{
	struct action *action = config_alloc(config, struct action), **last = &setting->actions;
	unsigned int count = 0;

	for (; *last; last = &(*last)->next)
		count++;
	if (count == MAX_ACTIONS)
		return fail(STATUS_BAD_INPUT, "an event has at most %d actions", MAX_ACTIONS);

	*last = action;
	setting->text = line->text;

	return parse_action(config, line, action);
}

static enum status take_colour(const char *text, struct pixel *colour)
{
	struct guess guess = { .word = text };

	if (parse_colour(text, colour))
		return STATUS_OK;
	if (text[strspn(text, G_CSET_a_2_z G_CSET_A_2_Z)])
		return fail(STATUS_BAD_INPUT, "\"%s\" is no colour; give a name, #rrggbb or R,G,B",
			    text);

	for (size_t i = 0; colour_name(i); i++)
		guess_offer(&guess, colour_name(i));

	return guess_fail(&guess, "colour");
}

/* As the attribute takes it, so that a slip shows before the page does. */
static enum status check_scene(const char *text)
{
	static const char pattern[] = "(?x) (?(DEFINE)\n"
		"(?<n> 0*(25[0-5]|2[0-4]\\d|1?\\d?\\d) | 0[xX]0*[[:xdigit:]]{1,2})\n"
		"(?<xy> 0*(12[0-7]|1[01]\\d|\\d?\\d) | 0[xX]0*[0-7]?[[:xdigit:]]))\n"
		"^(black | image \\s+ (?&n) (\\s+ (?&n)@(?&xy),(?&xy)){0,4} |\n"
		"menu \\s+ (?&n) \\s+ (?&n) \\s+ (horizontal|vertical|snap) |\n"
		"video \\s+ (?&n) \\s+ (once|loop))$";

	if (strlen(text) <= MAX_SCENE_BYTES && g_regex_match_simple(pattern, text, 0, 0))
		return STATUS_OK;

	return fail(STATUS_BAD_INPUT, "a scene is black, image N [PART@X,Y]..., %s",
		    "menu GROUP START horizontal|vertical|snap, or video N once|loop");
}

static enum status take_look(struct config *config, const struct line *line, enum key key,
			     struct setting *setting)
{
	enum status status;
	uint64_t ms = 0;
	int index;

	switch (key) {
	case KEY_OF_TEXT:
		return parse_template(config, config_keep(config, text_unescape(line->text)),
				      line->number, &setting->template);
	case KEY_OF_FONT:
		/* Without a folder or an ending, it is a family's name. */
		return strpbrk(line->text, "./\\") ? take_path(config, line, &setting->text) :
						     STATUS_OK;
	case KEY_OF_PICTURE:
		return take_path(config, line, &setting->text);
	case KEY_OF_COLOR:
	case KEY_OF_BACKGROUND:
		return take_colour(line->text, &setting->colour);
	case KEY_OF_FIT:
		status = word_index(line->text, fit_names, "fit", &index);
		setting->number = index;
		return status;
	case KEY_OF_BLINK:
		index = parse_word(line->text, answers);
		status = index < 0 ? take_seconds(line, 0.2, &ms) : STATUS_OK;
		setting->number = index < 0 ? (long)ms : index % 2 * BLINK_MS;
		return status;
	case KEY_OF_SIZE:
		return take_number(line, 1, MAX_FONT_SIZE, &setting->number);
	case KEY_OF_BRIGHTNESS:
		return take_number(line, 0, UINT8_MAX, &setting->number);
	case KEY_OF_SLOT:
		return take_number(line, 1, UINT16_MAX, &setting->number);
	default:
		return check_scene(line->text);
	}
}

enum status parse_section_key(struct config *config, struct section *section,
			      const struct line *line)
{
	struct setting *setting;
	int key;

	if (word_index(line->key, key_names, "key", &key))
		return STATUS_BAD_INPUT;

	setting = section->settings[key];
	if (setting && key >= GESTURES)
		return fail(STATUS_BAD_INPUT, "%s is also in line %u", line->key, setting->line);
	if (!setting) {
		setting = config_alloc(config, struct setting);
		setting->line = line->number;
		setting->text = line->text;
		section->settings[key] = setting;
	}
	if (!*line->text)
		return STATUS_OK;

	return key < GESTURES ? take_action(config, line, setting) :
			      take_look(config, line, key, setting);
}
