/* SPDX-License-Identifier: GPL-2.0 */
/* What the parts of config_parse() share. They fail() without a line; the caller adds it. */
#ifndef KEYPANEL_SERVICE_PARSE_H
#define KEYPANEL_SERVICE_PARSE_H

#include "service/config.h"
#include "service/words.h"

#define NAME_LETTERS	G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_"
#define LABEL_LETTERS	NAME_LETTERS "-."

/* A line KEY = VALUE. */
struct line {
	unsigned int number;
	const char *key;
	const char *text;	/* without quotes or a comment */
	const char *raw;	/* with them */
};

/* config.c: all of this lasts until config_free(). */
struct config *config_new(const char *path);
void *config_keep(struct config *config, void *memory);
GPtrArray *config_list(struct config *config);
#define config_alloc(config, type)	((type *)config_keep(config, g_new0(type, 1)))
/* These find what has the name, or else add it. */
enum status config_add_value(struct config *config, const char *name, struct value **value);
enum status config_add_page(struct config *config, const char *name, struct page **page);
enum status config_add_unit(struct config *config, const char *name, unsigned int line,
			    struct unit **unit);
enum status config_add_element(struct config *config, const char *name, unsigned int line,
			       const struct element **element);
/* config_value(), for a value that @line uses. */
enum status config_use_value(struct config *config, const char *name, unsigned int line,
			     const struct value **value);

/* parse-keys.c */
enum status parse_panel_key(struct config *config, const struct line *line);
enum status parse_device_key(struct unit *unit, const struct line *line);
enum status parse_value_key(struct config *config, struct value *value, const struct line *line);
enum status parse_section_key(struct config *config, struct section *section,
			      const struct line *line);
/* After its last key. */
enum status parse_panel_end(const struct config *config);
enum status parse_value_end(struct config *config, struct value *value);

/* parse-action.c */
/* Takes a word, or several in quotes, from *@text. It is "" at the end. */
enum status parse_next_word(struct config *config, const char **text, const char **word);
enum status parse_template(struct config *config, const char *text, unsigned int line,
			   const struct piece **template);
enum status parse_condition(struct config *config, const char *text, unsigned int line,
			    struct condition *condition);
/* The command is what follows the first @skip bytes of the line's text. */
enum status parse_command(struct config *config, const struct line *line, size_t skip,
			  const char **command);
enum status parse_action(struct config *config, const struct line *line, struct action *action);
enum status parse_decimal(const char *text, double *number);
enum status parse_topic(const struct config *config, const char *topic);

#endif
