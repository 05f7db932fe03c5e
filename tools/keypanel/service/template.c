// SPDX-License-Identifier: GPL-2.0
/* Values into texts, and readings into values. */

#include <cJSON.h>
#include <math.h>
#include <string.h>

#include "service/template.h"
#include "service/words.h"

static bool is_json(const char *text)
{
	size_t opening = strspn(text, "{[ ");

	return opening && text[opening] == '"';
}

/* Whether a string is open after @text, if it was or was not before. */
static bool ends_in_string(const char *text, bool in_string)
{
	for (; *text; text++) {
		if (*text == '\\' && text[1])
			text++;
		else if (*text == '"')
			in_string = !in_string;
	}

	return in_string;
}

/* Outside a string, a number, true and false stay bare, and all else becomes a string. */
static void append_json(GString *out, const char *text, bool in_string)
{
	cJSON *string = cJSON_CreateString(text);
	char *quoted = cJSON_PrintUnformatted(string), *plain = NULL;
	double number;

	if (in_string)
		g_string_append_len(out, quoted + 1, strlen(quoted) - 2);
	else if (!strcmp(text, "true") || !strcmp(text, "false"))
		g_string_append(out, text);
	else if (number_parse(text, &number))
		plain = number_text(number);
	else
		g_string_append(out, quoted);
	g_string_append(out, plain ?: "");
	g_free(plain);
	cJSON_free(quoted);
	cJSON_Delete(string);
}

char *template_fill(const struct piece *template, char *const *texts, enum filling filling,
		    const struct value **missing)
{
	bool json = filling == FILL_MESSAGE && is_json(template->text), in_string = false;
	GString *out = g_string_new(NULL);

	*missing = NULL;
	for (const struct piece *piece = template; piece; piece = piece->next) {
		const char *text = piece->value ? texts[piece->value->index] : NULL;
		char *rounded = NULL;
		double number;

		g_string_append(out, piece->text);
		if (!piece->value)
			continue;

		if (text && piece->decimals >= 0) {
			if (number_parse(text, &number))
				rounded = number_rounded(number, piece->decimals);
			text = rounded;
		}
		if (!text || (filling == FILL_TOPIC && strpbrk(text, "/+#"))) {
			*missing = piece->value;
			text = UNKNOWN_TEXT;
		}

		in_string = json && ends_in_string(piece->text, in_string);
		if (json)
			append_json(out, text, in_string);
		else
			g_string_append(out, text);
		g_free(rounded);
	}

	return g_string_free(out, FALSE);
}

enum status text_check(const char *text, size_t size)
{
	if (size > MAX_VALUE_BYTES)
		return fail(STATUS_BAD_INPUT, "a value has at most %d bytes", MAX_VALUE_BYTES);
	if (!g_utf8_validate_len(text, size, NULL))
		return fail(STATUS_BAD_INPUT, "a value is text in UTF-8");

	for (const char *at = text; at < text + size; at = g_utf8_next_char(at))
		if (g_unichar_iscntrl(g_utf8_get_char(at)) && *at != '\n' && *at != '\t')
			return fail(STATUS_BAD_INPUT,
				    "a value has no control characters but newline and tab");

	return STATUS_OK;
}

/* "a.b" is the member of that name, or else b within a. In an array, a name is an index. */
static const cJSON *find_member(const cJSON *item, const char *path)
{
	while (item) {
		size_t length = strcspn(path, ".");
		const cJSON *whole = cJSON_IsObject(item) ?
				     cJSON_GetObjectItemCaseSensitive(item, path) : NULL;
		char *name;
		long index;

		if (whole)
			return whole;

		name = g_strndup(path, length);
		if (cJSON_IsArray(item) && parse_number(name, 0, INT32_MAX, &index))
			item = cJSON_GetArrayItem(item, index);
		else
			item = cJSON_IsObject(item) ? cJSON_GetObjectItemCaseSensitive(item, name) :
						      NULL;
		g_free(name);
		if (!path[length])
			break;
		path += length + 1;
	}

	return item;
}

static enum status take_member(const char *member, char **text)
{
	cJSON *json = cJSON_ParseWithOpts(*text, NULL, true);
	const cJSON *item = find_member(json, member);
	enum status status = STATUS_OK;

	g_clear_pointer(text, g_free);
	if (!json)
		status = fail(STATUS_BAD_INPUT, "the reading is not JSON");
	else if (!item)
		status = fail(STATUS_UNSUPPORTED, "the reading has no member \"%s\"", member);
	else if (cJSON_IsString(item))
		*text = g_strdup(item->valuestring);
	else if (cJSON_IsBool(item))
		*text = g_strdup(cJSON_IsTrue(item) ? "true" : "false");
	else if (cJSON_IsNumber(item) && isfinite(item->valuedouble))
		*text = number_text(item->valuedouble);
	else
		status = fail(STATUS_BAD_INPUT, "\"%s\" is no text, number, true or false", member);
	cJSON_Delete(json);

	return status;
}

static enum status apply_scale(double scale, char **text)
{
	double number;

	if (!number_parse(*text, &number) || !isfinite(number * scale))
		return fail(STATUS_BAD_INPUT, "the reading is no number");

	g_free(*text);
	*text = number_text(number * scale);

	return STATUS_OK;
}

enum status reading_text(const struct value *value, const char *data, size_t size, char **text)
{
	enum status status = STATUS_OK;
	GString *lines;

	*text = NULL;
	if (size > MAX_READING_BYTES)
		return fail(STATUS_BAD_INPUT, "a reading has at most %d bytes", MAX_READING_BYTES);
	/* The device tree's strings end so. */
	size -= size && !data[size - 1];
	if (size && memchr(data, '\0', size))
		return fail(STATUS_BAD_INPUT, "the reading is not text");

	lines = g_string_sized_new(size);
	for (size_t i = 0; i < size; i++)
		if (data[i] != '\r')
			g_string_append_c(lines, data[i]);
	*text = g_strchomp(g_strchug(g_string_free(lines, FALSE)));

	if (value->member)
		status = take_member(value->member, text);
	if (!status && value->scale)
		status = apply_scale(value->scale, text);
	status = status ?: text_check(*text, strlen(*text));
	if (status)
		g_clear_pointer(text, g_free);

	return status;
}
