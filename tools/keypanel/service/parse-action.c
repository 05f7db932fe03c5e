// SPDX-License-Identifier: GPL-2.0
/* What a line says after its key: templates, conditions, commands and actions. */

#include <math.h>
#include <string.h>

#include "service/parse.h"

#define VARIABLE	"VALUE_"

enum status parse_next_word(struct config *config, const char **text, const char **word)
{
	bool quoted = **text == '"';
	const char *start = *text + quoted;
	size_t length = strcspn(start, quoted ? "\"" : " ");

	if (quoted && !start[length])
		return fail(STATUS_BAD_INPUT, "a quote is not closed");

	*word = config_keep(config, g_strndup(start, length));
	*text = start + length + quoted;
	*text += strspn(*text, " ");

	return STATUS_OK;
}

/* The rest of a line, without the quotes if it is one quoted word. */
static enum status take_rest(struct config *config, const char *text, const char **rest)
{
	const char *after = text;

	if (*text == '"' && parse_next_word(config, &after, rest))
		return STATUS_BAD_INPUT;
	if (*text != '"' || *after)
		*rest = text;

	return STATUS_OK;
}

enum status parse_decimal(const char *text, double *number)
{
	if (number_parse(text, number))
		return STATUS_OK;

	return fail(STATUS_BAD_INPUT, "\"%s\" is no number%s", text,
		    strchr(text, ',') ? "; write it with a point" : "");
}

/* Steps over {name} or {name:.1f}. */
static enum status take_field(struct config *config, const char **text, unsigned int line,
			      struct piece *piece)
{
	const char *start = *text + 1, *end = start + strspn(start, LABEL_LETTERS);
	const char *name = config_keep(config, g_strndup(start, end - start));

	if (g_str_has_prefix(end, ":.") && g_ascii_isdigit(end[2]) && end[3] == 'f') {
		piece->decimals = end[2] - '0';
		end += strlen(":.1f");
	}
	if (*end != '}')
		return fail(STATUS_BAD_INPUT, "expected {%s} or {%s:.1f}; a brace itself is {{",
			    name, name);

	*text = end + 1;

	return config_use_value(config, name, line, &piece->value);
}

/* A brace that no name follows is plain text, so that JSON needs no doubled ones. */
enum status parse_template(struct config *config, const char *text, unsigned int line,
			   const struct piece **template)
{
	char *out = config_keep(config, g_malloc(strlen(text) + 1));
	unsigned int doubled = 0;

	do {
		struct piece *piece = config_alloc(config, struct piece);

		*piece = (struct piece) { .text = out, .decimals = -1 };
		*template = piece;
		template = &piece->next;
		while (*text && !(*text == '{' && strspn(text + 1, NAME_LETTERS))) {
			if (g_str_has_prefix(text, "{{")) {
				doubled++;
				text++;
			} else if (doubled && g_str_has_prefix(text, "}}")) {
				doubled--;
				text++;
			}
			*out++ = *text++;
		}
		*out++ = '\0';
		if (*text && take_field(config, &text, line, piece))
			return STATUS_BAD_INPUT;
	} while (*text);

	return STATUS_OK;
}

/* Whether the value can ever have this text. */
static enum status check_text(const struct config *config, const struct value *value,
			      const char *text)
{
	const struct page *page;

	if (strlen(text) > MAX_VALUE_BYTES)
		return fail(STATUS_BAD_INPUT, "a value has at most %d bytes", MAX_VALUE_BYTES);
	if (value->kind == VALUE_ONLINE && strcmp(text, "0") && strcmp(text, "1"))
		return fail(STATUS_BAD_INPUT, "%s is 1 or 0, never \"%s\"", value->name, text);

	return value->kind == VALUE_PAGE ? config_page(config, text, &page) : STATUS_OK;
}

enum status parse_condition(struct config *config, const char *text, unsigned int line,
			    struct condition *condition)
{
	static const char *const signs[] = { "=", "!=", "<", ">", NULL };
	const char *name, *sign, *rest;
	double number;
	size_t length;
	int index;

	if (g_ascii_strncasecmp(text, "if ", 3))
		return fail(STATUS_BAD_INPUT, "expected \"if\" or ] after the control, not \"%s\"",
			    text);

	text += 3 + strspn(text + 3, " ");
	condition->words = text;
	length = strspn(text, LABEL_LETTERS);
	name = config_keep(config, g_strndup(text, length));
	text += length + strspn(text + length, " ");
	length = strspn(text, "=!<>");
	sign = config_keep(config, g_strndup(text, length));
	text += length + strspn(text + length, " ");
	index = parse_word(sign, signs);
	if (index < 0 || !*text)
		return fail(STATUS_BAD_INPUT, "expected \"if VALUE = TEXT\", or !=, < or >");

	condition->comparison = index;
	if (config_use_value(config, name, line, &condition->value) ||
	    take_rest(config, text, &rest) || parse_template(config, rest, line, &condition->text))
		return STATUS_BAD_INPUT;
	if (condition->text->value)
		return STATUS_OK;

	return index >= COMPARE_LESS ? parse_decimal(rest, &number) :
				       check_text(config, condition->value, condition->text->text);
}

/* Here " ;" could begin a comment or a second command, and either guess could do harm. */
static enum status check_semicolons(const char *command)
{
	char quote = 0;

	for (const char *at = command; *at; at++) {
		if (*at == '\\' && at[1] && quote != '\'')
			at++;
		else if (quote)
			quote = *at == quote ? 0 : quote;
		else if (*at == '"' || *at == '\'')
			quote = *at;
		else if (g_str_has_prefix(at, " #"))
			break;
		else if (g_str_has_prefix(at, " ;"))
			return fail(STATUS_BAD_INPUT, "%s; %s",
				    "after a command, a comment begins with #",
				    "between commands, put no blank before the ;");
	}

	return STATUS_OK;
}

static enum status check_variable(struct config *config, const char *text, unsigned int line)
{
	struct guess guess = {
		.word = config_keep(config, g_strndup(text, strspn(text, NAME_LETTERS))),
	};
	const struct value *used;

	for_each(struct value, value, config->values)
		if (!strcmp(value->variable, guess.word))
			return config_use_value(config, value->name, line, &used);

	for_each(struct value, value, config->values)
		guess_offer(&guess, value->variable);

	return guess_fail(&guess, "variable");
}

static enum status check_values(struct config *config, const char *command, unsigned int line)
{
	for (const char *at = strpbrk(command, "${"); at; at = strpbrk(at + 1, "${")) {
		char name[MAX_NAME_BYTES + 1];
		const struct value *value;

		if (*at == '$') {
			at += at[1] == '{';
			if (g_str_has_prefix(at + 1, VARIABLE) &&
			    check_variable(config, at + 1, line))
				return STATUS_BAD_INPUT;
			continue;
		}

		g_strlcpy(name, at + 1, MIN(sizeof(name), strspn(at + 1, LABEL_LETTERS) + 1));
		value = g_hash_table_lookup(config->values_by_name, name);
		if (value && at[1 + strlen(name)] == '}')
			return fail(STATUS_BAD_INPUT, "a command gets {%s} as \"$%s\"", name,
				    value->variable);
	}

	return STATUS_OK;
}

enum status parse_command(struct config *config, const struct line *line, size_t skip,
			  const char **command)
{
	bool quoted = *line->raw == '"';

	/* The shell knows its own comments, and that a # in quotes is none. */
	*command = (quoted ? line->text : line->raw) + skip;
	if (!line->text[skip])
		return fail(STATUS_BAD_INPUT, "the command is missing");
	if (!quoted && check_semicolons(*command))
		return STATUS_BAD_INPUT;

	return check_values(config, *command, line->number);
}

enum status parse_topic(const struct config *config, const char *topic)
{
	if (!config->broker.host)
		return fail(STATUS_BAD_INPUT, "this needs mqtt = mqtt://HOST in [panel]");
	if (!*topic || strpbrk(topic, "+#"))
		return fail(STATUS_BAD_INPUT, "expected one topic, without + or #");

	return STATUS_OK;
}

static enum status take_words(struct config *config, const char *text, struct action *action)
{
	GPtrArray *words = config_list(config);
	const char *word;

	action->choices = words;
	while (*text) {
		if (parse_next_word(config, &text, &word))
			return STATUS_BAD_INPUT;
		g_ptr_array_add(words, (char *)word);
	}

	return STATUS_OK;
}

static enum status check_toggle(const struct config *config, const struct action *action)
{
	if (action->choices->len < 2)
		return fail(STATUS_BAD_INPUT, "expected \"toggle NAME A B\", or more texts");

	for_each(char, choice, action->choices)
		if (check_text(config, action->value, choice))
			return STATUS_BAD_INPUT;

	return STATUS_OK;
}

static enum status take_numbers(struct action *action)
{
	double *numbers[] = { &action->step, &action->min, &action->max };
	unsigned int count = action->choices->len;

	action->min = -INFINITY;
	action->max = INFINITY;
	if (action->value->kind == VALUE_PAGE)
		return fail(STATUS_BAD_INPUT, "the page is no number; toggle steps through pages");
	if (count != 1 && count != COUNT(numbers))
		return fail(STATUS_BAD_INPUT, "expected \"add NAME STEP\", or with MIN and MAX");

	for (unsigned int i = 0; i < count; i++)
		if (parse_decimal(action->choices->pdata[i], numbers[i]))
			return STATUS_BAD_INPUT;

	return action->min <= action->max ? STATUS_OK : fail(STATUS_BAD_INPUT, "MIN is above MAX");
}

enum status parse_action(struct config *config, const struct line *line, struct action *action)
{
	static const char *const verbs[] = { "set", "toggle", "add", "run", "publish", NULL };
	const char *text = line->text, *verb, *name;
	int kind;

	if (parse_next_word(config, &text, &verb) || word_index(verb, verbs, "action", &kind))
		return STATUS_BAD_INPUT;

	action->kind = kind;
	action->line = line->number;
	if (kind == ACTION_RUN)
		return parse_command(config, line, text - line->text, &action->command);
	if (parse_next_word(config, &text, &name))
		return STATUS_BAD_INPUT;
	if (kind == ACTION_PUBLISH)
		return parse_topic(config, name) ?:
		       parse_template(config, name, line->number, &action->topic) ?:
		       take_rest(config, text, &text) ?:
		       parse_template(config, text, line->number, &action->text);

	if (config_use_value(config, name, line->number, &action->value))
		return STATUS_BAD_INPUT;
	if (action->value->kind >= VALUE_ONLINE)
		return fail(STATUS_BAD_INPUT, "only the device sets %s", name);
	if (kind == ACTION_TOGGLE)
		return take_words(config, text, action) ?: check_toggle(config, action);
	if (kind == ACTION_ADD)
		return take_words(config, text, action) ?: take_numbers(action);

	if (take_rest(config, text, &text) ||
	    parse_template(config, text, line->number, &action->text))
		return STATUS_BAD_INPUT;

	return action->text->value ? STATUS_OK :
				     check_text(config, action->value, action->text->text);
}
