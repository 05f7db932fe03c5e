// SPDX-License-Identifier: GPL-2.0
/* A panel's values, pages, devices and controls, by their names. */

#include <string.h>

#include "service/parse.h"

#define MAX_LABEL_BYTES	31
#define LIGHT_MS	5000

void *config_keep(struct config *config, void *memory)
{
	g_ptr_array_add(config->memory, memory);

	return memory;
}

GPtrArray *config_list(struct config *config)
{
	GPtrArray *list = g_ptr_array_new();

	g_ptr_array_add(config->lists, list);

	return list;
}

static struct value *new_value(struct config *config, const char *name, enum value_kind kind)
{
	struct value *value = config_alloc(config, struct value);
	char *variable = config_keep(config, g_strconcat("VALUE_", name, NULL));

	value->name = config_keep(config, g_strdup(name));
	value->variable = g_strcanon(variable, NAME_LETTERS, '_');
	value->index = config->values->len;
	value->kind = kind;
	g_ptr_array_add(config->values, value);
	g_hash_table_insert(config->values_by_name, (char *)value->name, value);

	return value;
}

struct config *config_new(const char *path)
{
	struct config *config = g_new0(struct config, 1);

	config->memory = g_ptr_array_new_with_free_func(g_free);
	config->lists = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
	config->path = config_keep(config, g_strdup(path));
	config->whole_path = config_keep(config, g_canonicalize_filename(path, NULL));
	config->folder = config_keep(config, g_path_get_dirname(config->whole_path));
	config->name = g_strcanon(config_keep(config, g_strdup(g_get_host_name())),
				  NAME_LETTERS "-", '_');
	config->broker.discovery = "homeassistant";

	config->values = config_list(config);
	config->units = config_list(config);
	config->elements = config_list(config);
	config->pages = config_list(config);
	config->all = (struct page) { "all", config_list(config) };
	config->values_by_name = g_hash_table_new(g_str_hash, g_str_equal);
	config->pages_by_name = g_hash_table_new(g_str_hash, g_str_equal);
	new_value(config, "page", VALUE_PAGE);

	return config;
}

void config_free(struct config *config)
{
	if (!config)
		return;

	g_hash_table_unref(config->values_by_name);
	g_hash_table_unref(config->pages_by_name);
	g_ptr_array_unref(config->lists);
	g_ptr_array_unref(config->memory);
	g_free(config);
}

enum status config_value(const struct config *config, const char *name,
			 const struct value **value)
{
	struct guess guess = { .word = name };

	*value = g_hash_table_lookup(config->values_by_name, name);
	if (*value)
		return STATUS_OK;

	for_each(struct value, other, config->values)
		guess_offer(&guess, other->name);
	guess_fail(&guess, "value");

	return STATUS_BAD_INPUT;
}

enum status config_use_value(struct config *config, const char *name, unsigned int line,
			     const struct value **value)
{
	struct value *found = g_hash_table_lookup(config->values_by_name, name);

	if (found && !found->line)
		found->line = line;

	return config_value(config, name, value);
}

enum status config_page(const struct config *config, const char *name, const struct page **page)
{
	struct guess guess = { .word = name };

	*page = g_hash_table_lookup(config->pages_by_name, name);
	if (*page)
		return STATUS_OK;

	for_each(struct page, other, config->pages)
		guess_offer(&guess, other->name);
	guess_fail(&guess, "page");

	return STATUS_BAD_INPUT;
}

static bool is_name(const char *name, const char *letters, size_t most)
{
	return *name && !name[strspn(name, letters)] && strlen(name) <= most;
}

enum status config_add_value(struct config *config, const char *name, struct value **value)
{
	if (!is_name(name, NAME_LETTERS, MAX_NAME_BYTES))
		return fail(STATUS_BAD_INPUT,
			    "a value's name has 1 to %d letters, digits and _, unlike \"%s\"",
			    MAX_NAME_BYTES, name);

	*value = g_hash_table_lookup(config->values_by_name, name);
	if (*value)
		return STATUS_OK;
	if (config->values->len - config->units->len * (VALUE_KINDS - VALUE_ONLINE) > MAX_VALUES)
		return fail(STATUS_BAD_INPUT, "a panel has at most %d values", MAX_VALUES);

	*value = new_value(config, name, VALUE_OWN);

	return STATUS_OK;
}

enum status config_add_page(struct config *config, const char *name, struct page **page)
{
	*page = g_hash_table_lookup(config->pages_by_name, name);
	if (!g_ascii_strcasecmp(name, config->all.name))
		*page = &config->all;
	if (*page)
		return STATUS_OK;
	if (strlen(name) > MAX_NAME_BYTES)
		return fail(STATUS_BAD_INPUT, "a page's name has at most %d bytes", MAX_NAME_BYTES);
	if (config->pages->len == MAX_PAGES)
		return fail(STATUS_BAD_INPUT, "a panel has at most %d pages", MAX_PAGES);

	*page = config_alloc(config, struct page);
	**page = (struct page) { config_keep(config, g_strdup(name)), config_list(config) };
	g_ptr_array_add(config->pages, *page);
	g_hash_table_insert(config->pages_by_name, (char *)(*page)->name, *page);

	return STATUS_OK;
}

static struct element *new_element(struct config *config, const struct unit *unit,
				   const char *part, unsigned int line)
{
	struct element *element = config_alloc(config, struct element);

	*element = (struct element) {
		.name = config_keep(config, g_strjoin("/", unit->name, part, NULL)),
		.part = part,
		.unit = unit,
		.index = config->elements->len,
		.line = line,
	};
	g_ptr_array_add(config->elements, element);
	g_ptr_array_add(unit->elements, element);

	return element;
}

enum status config_add_unit(struct config *config, const char *name, unsigned int line,
			    struct unit **unit)
{
	static const char *const endings[VALUE_KINDS] = {
		[VALUE_ONLINE] = ".online", [VALUE_MENU] = ".menu", [VALUE_LIGHT] = ".light",
	};

	for_each(struct unit, known, config->units) {
		*unit = known;
		if (!strcmp(known->name, name))
			return STATUS_OK;
	}
	if (!is_name(name, LABEL_LETTERS, MAX_LABEL_BYTES) || !g_ascii_isalnum(*name))
		return fail(STATUS_BAD_INPUT,
			    "\"%s\" cannot be a device's name; \"keypanel list\" has them", name);
	if (config->units->len == MAX_UNITS)
		return fail(STATUS_BAD_INPUT, "a panel has at most %d devices", MAX_UNITS);

	*unit = config_alloc(config, struct unit);
	**unit = (struct unit) {
		.name = config_keep(config, g_strdup(name)),
		.index = config->units->len,
		.line = line,
		.elements = config_list(config),
	};
	g_ptr_array_add(config->units, *unit);
	new_element(config, *unit, NULL, line);
	for (enum value_kind kind = VALUE_ONLINE; kind < VALUE_KINDS; kind++) {
		char *whole = config_keep(config, g_strconcat(name, endings[kind], NULL));

		(*unit)->values[kind] = new_value(config, whole, kind);
	}
	(*unit)->values[VALUE_ONLINE]->initial = "0";
	(*unit)->values[VALUE_LIGHT]->every_ms = LIGHT_MS;

	return STATUS_OK;
}

enum status config_add_element(struct config *config, const char *name, unsigned int line,
			       const struct element **element)
{
	size_t length = strcspn(name, "/");
	const char *part = NULL;
	enum status status;
	struct unit *unit;

	status = config_add_unit(config, config_keep(config, g_strndup(name, length)), line, &unit);
	if (status)
		return status;

	if (name[length])
		part = config_keep(config, g_ascii_strdown(name + length + 1, -1));
	if (part && !strcmp(part, "center"))
		part = "centre";
	for_each(struct element, known, unit->elements) {
		*element = known;
		if (!g_strcmp0(known->part, part))
			return STATUS_OK;
	}
	if (part && !is_name(part, NAME_LETTERS, MAX_NAME_BYTES))
		return fail(STATUS_BAD_INPUT, "a control is NAME, NAME/0 or NAME/top, not \"%s\"",
			    name);
	if (config->elements->len >= MAX_CONTROLS)
		return fail(STATUS_BAD_INPUT, "a panel has at most %d controls", MAX_CONTROLS);

	*element = new_element(config, unit, part, line);

	return STATUS_OK;
}
