// SPDX-License-Identifier: GPL-2.0
/*
 * A property of __overrides__ is a list of targets. Each is a phandle and a
 * string that says what to set in that node:
 *
 *   name        a string          name.N  name;N  name:N  name#N
 *   name?       a boolean                   8, 16, 32 or 64 bits at byte N
 *   name!       its inverse       name[   bytes, in hexadecimal
 *
 * "=text" after it takes the place of the user's value, and "{key=text,...}"
 * translates that value. Where an integer's text would start at the end of the
 * string, a cell follows instead. A phandle of 0 switches fragments.
 */
#include <ctype.h>
#include <errno.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "dtparam.h"

struct cursor {
	const char *at, *end;
};

static uint32_t take_cell(struct cursor *cursor)
{
	fdt32_t cell;

	if (cursor->end - cursor->at < (int)sizeof(cell))
		die("a parameter's declaration ends early");
	memcpy(&cell, cursor->at, sizeof(cell));
	cursor->at += sizeof(cell);
	return fdt32_to_cpu(cell);
}

static const char *take_string(struct cursor *cursor)
{
	const char *string = cursor->at;
	const char *end = memchr(string, 0, cursor->end - string);

	if (!end)
		die("a parameter's declaration ends early");
	cursor->at = end + 1;
	return string;
}

/* Returns 1 or 0 for the words that mean so, or else -1. */
static int truth_word(const char *text)
{
	static const char *const words[] = {
		"n", "y", "no", "yes", "off", "on", "false", "true", "down", "up",
	};

	for (size_t i = 0; i < sizeof(words) / sizeof(*words); i++)
		if (!strcmp(text, words[i]))
			return (int)(i % 2);
	return -1;
}

static uint64_t parse_integer(const char *text)
{
	uint64_t value;
	char *end;

	if (truth_word(text) >= 0)
		return truth_word(text);
	errno = 0;
	value = strtoull(text, &end, 0);
	if (errno || end == text || *end)
		die("'%s' is not a number", text);
	return value;
}

static void switch_fragments(void *overlay, const char *list, const char *value)
{
	static const char *const bodies[] = { "__dormant__", "__overlay__" };

	while (*list) {
		char sign = *list, path[32], *end;
		int fragment, body;
		bool on;

		snprintf(path, sizeof(path), "/fragment@%lu", strtoul(list + 1, &end, 10));
		if (!strchr("+-=!", sign) || end == list + 1)
			die("bad fragment switch '%s'", list);
		list = end;
		if (sign == '+' || sign == '-')
			on = sign == '+';
		else
			on = !parse_integer(value) == (sign == '!');

		fragment = check(fdt_path_offset(overlay, path), path);
		body = fdt_subnode_offset(overlay, fragment, bodies[!on]);
		if (body >= 0)
			check(fdt_set_name(overlay, body, bodies[on]), path);
	}
}

/*
 * A key without a text stands for itself, an empty key gives the default, and
 * an empty entry lets any other value pass.
 */
static void look_up(struct cursor *cursor, const char *table, const char *key, char *result)
{
	bool exact = false, found = false;

	while (*table != '}') {
		const char *name = table;
		size_t length = strcspn(name, "=,}");
		char text[TEXT_SIZE];
		bool match;

		if (!*table) {
			table = take_string(cursor);
			continue;
		}
		match = length == strlen(key) && !strncmp(name, key, length);
		table += length;
		snprintf(text, sizeof(text), "%s", key);
		if (*table == '=' && !table[1]) {
			snprintf(text, sizeof(text), "%u", take_cell(cursor));
			table = cursor->at < cursor->end ? take_string(cursor) : "}";
		} else if (*table == '=') {
			bool quoted = *++table == '\'';
			int size = (int)strcspn(table + quoted, quoted ? "'" : ",}");

			snprintf(text, sizeof(text), "%.*s", size, table + quoted);
			table += quoted + size;
			table += *table == '\'';
		}
		table += *table == ',';

		if (!exact && (match || !length)) {
			memcpy(result, text, sizeof(text));
			exact = match;
			found = true;
		}
	}
	if (!found)
		die("'%s' is not among the parameter's values", key);
}

static void set_unit_address(void *overlay, int node, uint64_t address)
{
	const char *old = fdt_get_name(overlay, node, NULL);
	char name[TEXT_SIZE];

	snprintf(name, sizeof(name), "%.*s@%llx", (int)strcspn(old, "@"), old,
		 (unsigned long long)address);
	check(fdt_set_name(overlay, node, name), name);
}

static void set_integer(void *overlay, int node, const char *name, size_t offset, size_t size,
			uint64_t value)
{
	uint8_t data[TEXT_SIZE] = { 0 };
	int length;
	const void *old = fdt_getprop(overlay, node, name, &length);
	size_t total = old ? length : 0;

	/* "reg" renames the node, and is not created where there is none. */
	bool reg = !strcmp(name, "reg");

	if (total > sizeof(data) || offset > sizeof(data) - size)
		die("%s is longer than %zu bytes", name, sizeof(data));
	if (old)
		memcpy(data, old, total);
	if (total < offset + size)
		total = offset + size;
	for (size_t i = 0; i < size; i++)
		data[offset + i] = value >> 8 * (size - 1 - i);
	if (old || !reg)
		check(fdt_setprop(overlay, node, name, data, (int)total), name);
	if (reg && !offset)
		set_unit_address(overlay, node, value);
}

static void set_bytes(void *overlay, int node, const char *name, const char *text)
{
	uint8_t data[TEXT_SIZE / 2];
	int length = 0;

	for (; *(text += strspn(text, ": ")); text += 2) {
		const char digits[] = { text[0], text[1], 0 };

		if (!isxdigit((unsigned char)text[0]) || !isxdigit((unsigned char)text[1]))
			die("'%s' is not a string of bytes", text);
		data[length++] = strtoul(digits, NULL, 16);
	}
	check(fdt_setprop(overlay, node, name, data, length), name);
}

static void set_string(void *overlay, int node, const char *name, const char *text)
{
	if (!strcmp(name, "name")) {
		check(fdt_set_name(overlay, node, text), text);
		return;
	}
	if (!strcmp(name, "status") && strcmp(text, "okay") != 0 && strcmp(text, "disabled") != 0)
		text = parse_integer(text) ? "okay" : "disabled";
	check(fdt_setprop(overlay, node, name, text, (int)strlen(text) + 1), name);
}

static void apply_target(void *overlay, int node, struct cursor *cursor, const char *value)
{
	static const char widths[] = ".;:#";
	const char *rest = take_string(cursor), *width = NULL;
	int length = (int)strcspn(rest, ".;:#?![={");
	char name[TEXT_SIZE], text[TEXT_SIZE], type;
	size_t offset = 0;

	snprintf(name, sizeof(name), "%.*s", length, rest);
	rest += length;
	type = *rest;
	if (type && !strchr("={", type)) {
		char *end;

		width = strchr(widths, type);
		offset = strtoul(rest + 1, &end, 10);
		rest = end;
	}

	if (*rest == '{')
		look_up(cursor, rest + 1, value, text);
	else if (*rest == '=' && !rest[1] && width)
		snprintf(text, sizeof(text), "%u", take_cell(cursor));
	else
		snprintf(text, sizeof(text), "%s", *rest == '=' ? rest + 1 : value);

	if (width)
		set_integer(overlay, node, name, offset, 1U << (width - widths),
			    parse_integer(text));
	else if (type == '[')
		set_bytes(overlay, node, name, text);
	else if (type != '?' && type != '!')
		set_string(overlay, node, name, text);
	else if (!parse_integer(text) == (type == '!'))
		check(fdt_setprop(overlay, node, name, "", 0), name);
	else
		fdt_delprop(overlay, node, name);
}

void apply_parameter(void *overlay, uint32_t delta, const char *name, const char *value)
{
	const char *declaration;
	struct cursor cursor;
	char *copy;
	int length;

	declaration = fdt_getprop(overlay, fdt_path_offset(overlay, "/__overrides__"), name,
				  &length);
	if (!declaration)
		die("the overlay has no parameter '%s'", name);
	if (strlen(value) >= TEXT_SIZE)
		die("the value of '%s' is longer than %d bytes", name, TEXT_SIZE - 1);

	/* The declaration moves as the tree changes. */
	copy = malloc(length + 1);
	if (!copy)
		die("out of memory");
	memcpy(copy, declaration, length);
	cursor = (struct cursor){ copy, copy + length };

	while (cursor.at < cursor.end) {
		uint32_t phandle = take_cell(&cursor);

		if (phandle) {
			int node = fdt_node_offset_by_phandle(overlay, phandle - delta);

			apply_target(overlay, check(node, name), &cursor, value);
		} else {
			switch_fragments(overlay, take_string(&cursor), value);
		}
	}
	free(copy);
}
