// SPDX-License-Identifier: GPL-2.0
/* The Codisplay's commands and replies. */

#include <linux/ctype.h>
#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/string.h>
#include <linux/types.h>

#include "protocol.h"

#define START_HEX	0x1b
#define START_ASCII	'*'
#define BANNER		"Codisplay-RS232C"

#define ANSWERS(command)	(1U << ((command) - CODISPLAY_TEST))
#define ANSWERS_DRAWING		(ANSWERS(CODISPLAY_CLEAR) | ANSWERS(CODISPLAY_WRITE_BYTE) | \
				 ANSWERS(CODISPLAY_WRITE_BLOCK) | ANSWERS(CODISPLAY_DUMP) | \
				 ANSWERS(CODISPLAY_POINT))
#define ANSWERS_ANY		(~0U)

static const struct codisplay_answer {
	unsigned int commands;
	const char *bytes;	/* each is a single-byte reply */
	const char *literal;
	int result;
} answers[] = {
	{ ANSWERS(CODISPLAY_TEST), "t", "Codisplay Respond", 0 },
	{ ANSWERS_DRAWING, "O", "OK", 0 },
	/* 44 in the manual's text, 4D in its example */
	{ ANSWERS(CODISPLAY_SAVE), "DM", "DONE", 0 },
	{ ANSWERS(CODISPLAY_RESTART), "", BANNER, 0 },
	{ ANSWERS_ANY, "A", "ADDRESS IS OUT OF RANGE", -ENXIO },
	{ ANSWERS_ANY, "P", "PARAMETER MISSING", -ENODATA },
	{ ANSWERS_ANY, "W", "WRONG VALUE", -ERANGE },
	/* The manual gives no byte for this one; the others are their initials. */
	{ ANSWERS_ANY, "I", "INCORRECT VALUE", -EILSEQ },
};

static bool parameters_are_valid(enum codisplay_command command, const u8 *data, size_t len)
{
	switch (command) {
	case CODISPLAY_TEST:
	case CODISPLAY_SAVE:
	case CODISPLAY_RESTART:
		return !len;
	case CODISPLAY_PWM:
		return !len || (len == 1 && data[0] <= CODISPLAY_PWM_MAX);
	case CODISPLAY_CLEAR:
		return len == 1;
	case CODISPLAY_WRITE_BYTE:
		return len == 2 && data[0] < CODISPLAY_INDICATORS;
	case CODISPLAY_WRITE_BLOCK:
		return len && len <= CODISPLAY_INDICATORS;
	case CODISPLAY_DUMP:
		return len && len <= 2 * CODISPLAY_INDICATORS;
	case CODISPLAY_POINT:
		return len == 1 && data[0] <= CODISPLAY_INDICATORS;
	}

	return false;
}

static u8 *put_ascii(u8 *out, enum codisplay_command command, size_t index, u8 value)
{
	static const char digits[] = "0123456789ABCDEF";
	unsigned int base = command == CODISPLAY_PWM ? 10 : 16;
	bool is_indicator = command == CODISPLAY_POINT ||
			    (command == CODISPLAY_WRITE_BYTE && index == 0);

	if (!is_indicator)
		*out++ = digits[value / base];
	*out++ = digits[value % base];

	return out;
}

/* Returns the command's length, or -EINVAL if the manual does not allow the parameters. */
int codisplay_encode(enum codisplay_mode mode, enum codisplay_command command, const u8 *data,
		     size_t len, u8 out[CODISPLAY_COMMAND_SIZE])
{
	u8 *end = out;
	size_t i;

	if (!parameters_are_valid(command, data, len))
		return -EINVAL;

	*end++ = mode == CODISPLAY_HEX ? START_HEX : START_ASCII;
	*end++ = command;
	for (i = 0; i < len; i++) {
		if (mode == CODISPLAY_HEX || command == CODISPLAY_DUMP)
			*end++ = data[i];
		else
			end = put_ascii(end, command, i, data[i]);
	}

	return end - out;
}

/* Whether a display that missed the start of a HEX command could find another in its data. */
bool codisplay_holds_command(const u8 *data, size_t len)
{
	size_t i;

	for (i = 1; i < len; i++)
		if ((data[i - 1] == START_HEX || data[i - 1] == START_ASCII) &&
		    data[i] >= CODISPLAY_TEST && data[i] <= CODISPLAY_RESTART)
			return true;

	return false;
}

void codisplay_reply_init(struct codisplay_reply *reply, enum codisplay_command command,
			  const u8 *data, size_t len, struct codisplay_style usual)
{
	*reply = (struct codisplay_reply) {
		.command = command,
		.pwm = command == CODISPLAY_PWM && len ? data[0] : -1,
		.usual = usual,
	};
}

static enum codisplay_progress found(struct codisplay_reply *reply, enum codisplay_form form,
				     int result)
{
	reply->style.form = form;
	reply->result = result;

	return CODISPLAY_WHOLE;
}

/* A lone digit, in answer to a reading, is taken as a raw value: the caller must find out. */
static enum codisplay_progress match_pwm(struct codisplay_reply *reply)
{
	const u8 *text = reply->text;
	int pwm = reply->pwm;
	int value;

	if (reply->len == 2 && isdigit(text[0]) && isdigit(text[1])) {
		value = 10 * (text[0] - '0') + text[1] - '0';
		if (pwm < 0 ? value <= CODISPLAY_PWM_MAX : value == pwm)
			return found(reply, CODISPLAY_FORM_LITERAL, value);
	}
	if (reply->len != 1)
		return CODISPLAY_GARBLED;

	if (pwm < 0 ? text[0] <= CODISPLAY_PWM_MAX : text[0] == pwm)
		return found(reply, CODISPLAY_FORM_BYTE, text[0]);
	if (pwm < 0)
		return CODISPLAY_GARBLED;
	if (pwm < 10 && text[0] == '0' + pwm)
		return found(reply, CODISPLAY_FORM_ONE_DIGIT, pwm);

	return text[0] == '0' + pwm / 10 ? CODISPLAY_PARTIAL : CODISPLAY_GARBLED;
}

static enum codisplay_progress match_answer(struct codisplay_reply *reply,
					    const struct codisplay_answer *answer)
{
	size_t len = strlen(answer->literal);

	if (!(answer->commands & ANSWERS(reply->command)))
		return CODISPLAY_GARBLED;
	if (reply->len == 1 && memchr(answer->bytes, reply->text[0], strlen(answer->bytes)))
		return found(reply, CODISPLAY_FORM_BYTE, answer->result);
	if (reply->len > len || memcmp(reply->text, answer->literal, reply->len))
		return CODISPLAY_GARBLED;

	return reply->len == len ? found(reply, CODISPLAY_FORM_LITERAL, answer->result) :
				   CODISPLAY_PARTIAL;
}

static enum codisplay_progress match(struct codisplay_reply *reply)
{
	enum codisplay_progress progress = CODISPLAY_GARBLED;
	size_t i;

	/* The value comes first, since it may look like any other reply. */
	if (reply->command == CODISPLAY_PWM)
		progress = match_pwm(reply);

	for (i = 0; i < ARRAY_SIZE(answers) && progress == CODISPLAY_GARBLED; i++)
		progress = match_answer(reply, &answers[i]);

	return progress;
}

static enum codisplay_progress take(struct codisplay_reply *reply, u8 byte)
{
	enum codisplay_progress progress;

	if (reply->progress == CODISPLAY_WHOLE && codisplay_is_line_end(byte))
		return ++reply->style.line_end == 2 ? CODISPLAY_ENDED : CODISPLAY_WHOLE;
	if (reply->style.line_end || reply->len == sizeof(reply->text))
		return CODISPLAY_GARBLED;

	reply->text[reply->len++] = byte;
	progress = match(reply);

	/* The end of the reply before, whose style was therefore misjudged. */
	if (progress == CODISPLAY_GARBLED && reply->len == 1 && codisplay_is_line_end(byte)) {
		reply->len = 0;
		reply->usual.form = CODISPLAY_FORM_UNKNOWN;
		return CODISPLAY_PARTIAL;
	}

	return progress;
}

enum codisplay_progress codisplay_reply_feed(struct codisplay_reply *reply, u8 byte)
{
	if (reply->progress == CODISPLAY_ENDED || reply->progress == CODISPLAY_GARBLED)
		reply->progress = CODISPLAY_GARBLED;
	else
		reply->progress = take(reply, byte);

	if (reply->progress == CODISPLAY_WHOLE && reply->result >= 0 &&
	    reply->style.form == reply->usual.form &&
	    reply->style.line_end == reply->usual.line_end)
		reply->progress = CODISPLAY_ENDED;

	return reply->progress;
}

/* The error for a single byte that came in place of %CODISPLAY_OK_BYTE. */
int codisplay_byte_error(u8 byte)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(answers); i++)
		if (answers[i].result && answers[i].bytes[0] == byte)
			return answers[i].result;

	return -EBADMSG;
}

/* Watches every byte; true at the banner's last. @matched starts as 0. */
bool codisplay_banner_feed(u8 *matched, u8 byte)
{
	if (byte == BANNER[*matched])
		++*matched;
	else
		*matched = byte == BANNER[0];

	if (BANNER[*matched])
		return false;

	*matched = 0;

	return true;
}
