/* SPDX-License-Identifier: GPL-2.0 */
/* The Codisplay's commands and replies (manual, sections 2 to 5), as pure functions. */
#ifndef _CODISPLAY_PROTOCOL_H
#define _CODISPLAY_PROTOCOL_H

#include <linux/types.h>

/* The LED buffer has six bytes, however many digits show. */
#define CODISPLAY_INDICATORS	6
#define CODISPLAY_PWM_MAX	98
#define CODISPLAY_PWM_FACTORY	50

#define CODISPLAY_COMMAND_SIZE	(2 + 2 * CODISPLAY_INDICATORS)
#define CODISPLAY_REPLY_SIZE	24
#define CODISPLAY_OK_BYTE	'O'

/* SW1-4 */
enum codisplay_mode {
	CODISPLAY_HEX,
	CODISPLAY_ASCII,
	CODISPLAY_MODES,
};

enum codisplay_command {
	CODISPLAY_TEST = '0',
	CODISPLAY_PWM,		/* the value; without it, reads the value */
	CODISPLAY_CLEAR,	/* the fill value */
	CODISPLAY_WRITE_BYTE,	/* the address and the data */
	CODISPLAY_WRITE_BLOCK,	/* up to six bytes */
	CODISPLAY_DUMP,		/* up to six characters, each with or without a point */
	CODISPLAY_POINT,	/* the indicator, or 6 for none */
	CODISPLAY_SAVE,
	CODISPLAY_RESTART,
};

int codisplay_encode(enum codisplay_mode mode, enum codisplay_command command, const u8 *data,
		     size_t len, u8 out[CODISPLAY_COMMAND_SIZE]);
bool codisplay_holds_command(const u8 *data, size_t len);

enum codisplay_form {
	CODISPLAY_FORM_UNKNOWN,
	CODISPLAY_FORM_BYTE,
	CODISPLAY_FORM_LITERAL,
	CODISPLAY_FORM_ONE_DIGIT,	/* a literal number below ten, without a leading 0 */
};

/**
 * struct codisplay_style - how a reply is written
 * @form: an &enum codisplay_form
 * @line_end: how many of CR and LF follow it
 *
 * "O" is a whole reply and also the start of "OK", and the manual names no
 * terminator. Only silence ends a reply, then, unless its style is known.
 */
struct codisplay_style {
	u8 form;
	u8 line_end;
};

enum codisplay_progress {
	CODISPLAY_PARTIAL,
	CODISPLAY_WHOLE,	/* but more may follow */
	CODISPLAY_ENDED,
	CODISPLAY_GARBLED,
};

/**
 * struct codisplay_reply - the parser of one reply
 * @command: what was asked
 * @pwm: the value that was sent, or -1
 * @usual: the style of the last such reply
 * @progress: the parser's state
 * @text: the bytes so far, without line ends
 * @len: how many
 * @style: of this reply, once it is whole
 * @result: once it is whole: 0, the PWM value, or the error that the display
 *	reports: -ENXIO for ADDRESS IS OUT OF RANGE, -ENODATA for PARAMETER
 *	MISSING, -ERANGE for WRONG VALUE and -EILSEQ for INCORRECT VALUE
 */
struct codisplay_reply {
	enum codisplay_command command;
	int pwm;
	struct codisplay_style usual;
	enum codisplay_progress progress;
	u8 text[CODISPLAY_REPLY_SIZE];
	size_t len;
	struct codisplay_style style;
	int result;
};

static inline bool codisplay_is_line_end(u8 byte)
{
	return byte == '\r' || byte == '\n';
}

void codisplay_reply_init(struct codisplay_reply *reply, enum codisplay_command command,
			  const u8 *data, size_t len, struct codisplay_style usual);
enum codisplay_progress codisplay_reply_feed(struct codisplay_reply *reply, u8 byte);
int codisplay_byte_error(u8 byte);
bool codisplay_banner_feed(u8 *matched, u8 byte);

#endif
