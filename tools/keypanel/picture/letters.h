/* SPDX-License-Identifier: GPL-2.0 */
/* A text on its way to a picture: its letters, their lines, and a line's glyphs. */
#ifndef KEYPANEL_PICTURE_LETTERS_H
#define KEYPANEL_PICTURE_LETTERS_H

#include "picture/font.h"
#include "picture/typeface.h"

#define SOFT_HYPHEN	0xad
#define ELLIPSIS	0x2026

/* Whether a line may begin with a letter. */
enum opening {
	OPENS_NEVER,
	OPENS_FREELY,		/* after a blank or a hyphen, or between ideographs */
	OPENS_IN_NEED,		/* within a long word */
	OPENS_ALWAYS,
};

struct letter {
	uint32_t code;
	struct typeface *face;	/* for where no pixel font has it */
	hb_script_t script;
	bool joined;		/* an accent or the like, which belongs to the letter before */
	enum opening opening;
	bool hyphen;		/* if it does open a line, the line before gets a hyphen */
};

struct letters {
	struct letter *at;
	int count;
	bool latin1;
	bool right_to_left;
};

/* Letters @first to @end - 1. */
struct line {
	int first;
	int end;
	bool hyphen;
};

struct glyphs {
	struct glyph *at;
	size_t count;
};

/* letters.c: composes @text, and finds a font for each letter. free() @letters->at in any case. */
enum status letters_read(const char *text, const struct lettering *lettering,
			 struct letters *letters);

/* lines.c */
void lines_find_openings(struct letters *letters);
/* Fills @lines with up to @most whose longest is as short as can be. Returns how many, or 0. */
int lines_balance(const struct letters *letters, bool in_need, int most, struct line *lines);

/*
 * shape.c: adds a line's glyphs from left to right, with its ink from x = 0 on.
 * Returns its width, or -1 if that is over @room.
 */
int shape_line(const struct letters *letters, const struct line *line,
	       const struct lettering *lettering, int size, int room, struct glyphs *glyphs);
void glyphs_free(struct glyphs *glyphs);
/* The size that is drawn when @size is asked for: pixel fonts have only some. */
int shape_size(const struct lettering *lettering, int size);

#endif
