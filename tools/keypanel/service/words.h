/* SPDX-License-Identifier: GPL-2.0 */
/* Numbers in texts, and the word that was probably meant. */
#ifndef KEYPANEL_SERVICE_WORDS_H
#define KEYPANEL_SERVICE_WORDS_H

#include <glib.h>

#include "base/base.h"

/* Decimal, with a point, in any locale. */
bool number_parse(const char *text, double *number);
/* These give a text to g_free(). The first has as few decimals as it takes, and at most 9. */
char *number_text(double number);
char *number_rounded(double number, int decimals);

/* Start with @word alone, and offer each word that would have been right. */
struct guess {
	const char *word;
	const char *nearest;
	unsigned int distance;
};

void guess_offer(struct guess *guess, const char *right);
/* Fails with 'no WHAT "word"; did you mean "nearest"?'. */
enum status guess_fail(const struct guess *guess, const char *what);
/* The index of @word, in any letter case, in @words, which ends with NULL. Fails as above. */
enum status word_index(const char *word, const char *const *words, const char *what, int *index);

/* Says @trouble, from errors_take(), unless it is *@last again. Keeps it there. */
void complain(char **last, const char *subject, char *trouble);

#endif
