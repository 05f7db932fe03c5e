// SPDX-License-Identifier: GPL-2.0
/*
 * Reads a panel's file. The headings come first, and give every name. So a key
 * may use a value or a page that the file has only further down.
 */

#include <string.h>

#include "base/ini.h"
#include "service/faults.h"
#include "service/parse.h"

enum block_kind {
	BLOCK_PANEL,
	BLOCK_VALUE,
	BLOCK_DEVICE,
	BLOCK_CONTROL,
	BLOCK_FAULTY,
};

/* A heading, and the lines under it. */
struct block {
	enum block_kind kind;
	unsigned int line;
	const char *heading;
	const char *rest;	/* of the heading, after the names */
	GPtrArray *lines;
	struct value *value;
	struct unit *unit;
	struct section *section;
};

struct parser {
	struct config *config;
	GPtrArray *blocks;
	struct faults faults;
	unsigned int panel_line;
};

static const char *const block_names[] = { "panel", "value", "device", NULL };

static enum status collect(void *context, struct ini_place place, const char *heading,
			   const char *key, const char *raw)
{
	struct parser *parser = context;
	struct config *config = parser->config;
	struct block *block;
	struct line *line;

	if (!g_utf8_validate(key ? raw : heading, -1, NULL))
		return ini_fail(place, "this line is not UTF-8; save the file as UTF-8");

	if (!key) {
		block = config_alloc(config, struct block);
		block->line = place.line;
		block->heading = config_keep(config, g_strdup(heading));
		block->lines = config_list(config);
		g_ptr_array_add(parser->blocks, block);
		return STATUS_OK;
	}
	if (!parser->blocks->len)
		return ini_fail(place, "\"%s\" needs a [section] above it", key);

	block = parser->blocks->pdata[parser->blocks->len - 1];
	line = config_alloc(config, struct line);
	*line = (struct line) {
		.number = place.line,
		.key = g_ascii_strcasecmp(key, "colour") ? config_keep(config, g_strdup(key)) :
							   "color",
		.text = ini_bare_value(config_keep(config, g_strdup(raw))),
		.raw = config_keep(config, g_strdup(raw)),
	};
	g_ptr_array_add(block->lines, line);

	return STATUS_OK;
}

/* For a section that may come only once. */
static enum status claim(unsigned int *first, const struct block *block)
{
	if (*first)
		return fail(STATUS_BAD_INPUT, "[%s] is also in line %u", block->heading, *first);

	*first = block->line;

	return STATUS_OK;
}

static enum status name_control(struct config *config, struct block *block, const char *page_name,
				const char *name)
{
	const struct line *first = block->lines->len ? block->lines->pdata[0] : NULL;
	struct guess guess = { .word = page_name };
	struct page *page;
	enum status status;
	bool foreign;

	for (size_t i = 0; block_names[i]; i++)
		guess_offer(&guess, block_names[i]);
	/* [vlaue pump] has the form of a page and a device. Its keys tell it apart. */
	foreign = first && !strchr(name, '/') && parse_word(first->key, key_names) < 0;
	if (guess.distance <= 2 && (!*name || foreign))
		return guess_fail(&guess, "section");
	if (!*name || strchr(page_name, '/'))
		return fail(STATUS_BAD_INPUT,
			    "a section is [panel], [value NAME], [device NAME] or [PAGE CONTROL]");

	block->section = config_alloc(config, struct section);
	block->section->line = block->line;
	status = config_add_page(config, page_name, &page) ?:
		 config_add_element(config, name, block->line, &block->section->element);
	if (!status)
		g_ptr_array_add(page->sections, block->section);

	return status;
}

static enum status read_names(struct parser *parser, struct block *block)
{
	struct config *config = parser->config;
	const char *first, *name;
	enum status status;
	int kind;

	block->rest = block->heading;
	status = parse_next_word(config, &block->rest, &first) ?:
		 parse_next_word(config, &block->rest, &name);
	if (status)
		return status;

	kind = parse_word(first, block_names);
	block->kind = kind < 0 ? BLOCK_CONTROL : kind;
	if (block->kind == BLOCK_CONTROL)
		return name_control(config, block, first, name);
	if (*block->rest || (kind == BLOCK_PANEL ? *name : !*name))
		return fail(STATUS_BAD_INPUT, "expected [%s%s]", block_names[kind],
			    block->kind == BLOCK_PANEL ? "" : " NAME");

	if (block->kind == BLOCK_PANEL)
		return claim(&parser->panel_line, block);
	if (block->kind == BLOCK_VALUE)
		return config_add_value(config, name, &block->value) ?:
		       claim(&block->value->line, block);

	return config_add_unit(config, name, block->line, &block->unit);
}

static enum status read_line(struct config *config, struct block *block, const struct line *line)
{
	if (!line->text)
		return fail(STATUS_BAD_INPUT, "quotes must enclose the whole value");
	if (block->kind == BLOCK_CONTROL)
		return parse_section_key(config, block->section, line);

	for_each(struct line, other, block->lines) {
		if (other == line)
			break;
		if (!g_ascii_strcasecmp(other->key, line->key))
			return fail(STATUS_BAD_INPUT, "%s is also in line %u", line->key,
				    other->number);
	}
	if (block->kind == BLOCK_PANEL)
		return parse_panel_key(config, line);
	if (block->kind == BLOCK_VALUE)
		return parse_value_key(config, block->value, line);

	return parse_device_key(block->unit, line);
}

static void read_block(struct parser *parser, struct block *block)
{
	struct config *config = parser->config;
	bool sound = true;

	if (block->kind == BLOCK_CONTROL && *block->rest)
		parse_condition(config, block->rest, block->line, &block->section->condition);
	faults_at(&parser->faults, block->line);

	for_each(struct line, line, block->lines) {
		if (faults_full(&parser->faults))
			return;
		read_line(config, block, line);
		sound &= faults_at(&parser->faults, line->number);
	}

	if (sound && block->kind == BLOCK_PANEL)
		parse_panel_end(config);
	if (sound && block->kind == BLOCK_VALUE)
		parse_value_end(config, block->value);
	if (sound && block->kind == BLOCK_DEVICE && !block->unit->description.kind)
		message_send(MESSAGE_ERROR, "[%s] needs a kind", block->heading);
	faults_at(&parser->faults, block->line);
}

static enum status read_blocks(struct parser *parser)
{
	struct config *config = parser->config;
	struct value *page = config->values->pdata[0];
	struct page *first;

	faults_begin(&parser->faults);
	for_each(struct block, block, parser->blocks) {
		if (faults_full(&parser->faults) || read_names(parser, block))
			block->kind = BLOCK_FAULTY;
		faults_at(&parser->faults, block->line);
	}

	if (!config->pages->len)
		config_add_page(config, "main", &first);
	first = config->pages->pdata[0];
	page->initial = first->name;

	/* Kind by kind, since a value or an action may need the panel's broker. */
	for (enum block_kind kind = BLOCK_PANEL; kind < BLOCK_FAULTY; kind++)
		for_each(struct block, block, parser->blocks)
			if (block->kind == kind && !faults_full(&parser->faults))
				read_block(parser, block);

	return faults_end(&parser->faults, config->path);
}

enum status config_parse(const char *path, const void *data, size_t size, struct config **config)
{
	struct parser parser = { .config = config_new(path) };
	enum status status;

	parser.blocks = config_list(parser.config);
	status = ini_read_raw(path, data, size, collect, &parser) ?: read_blocks(&parser);
	/* An editor's file is empty for a moment while it is saved. */
	if (!status && !parser.blocks->len)
		status = fail(STATUS_BAD_INPUT, "%s has no section", path);
	if (status)
		config_free(parser.config);
	*config = status ? NULL : parser.config;

	return status;
}
