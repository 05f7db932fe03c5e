// SPDX-License-Identifier: GPL-2.0
/* Numbers in texts, and the word that was probably meant. */

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "service/words.h"

#define EXACT_DIGITS	15
#define MAX_DECIMALS	9
/* Of longer words, only so much is compared. */
#define COMPARED_BYTES	48

bool number_parse(const char *text, double *number)
{
	char *end;

	/* strtod() would also take "0x10", "inf" and "nan". */
	if (text[strspn(text, " +-.0123456789eE")])
		return false;

	*number = g_ascii_strtod(text, &end);

	return end != text && !end[strspn(end, " ")] && isfinite(*number);
}

char *number_rounded(double number, int decimals)
{
	char format[16], text[DBL_MAX_10_EXP + 16];

	snprintf(format, sizeof(format), "%%.%df", CLAMP(decimals, 0, MAX_DECIMALS));
	g_ascii_formatd(text, sizeof(text), format, number);

	/* -0.04 is 0.0, not -0.0. */
	return g_strdup(text + (*text == '-' && !text[strspn(text, "-0.")]));
}

char *number_text(double number)
{
	int whole_digits = fabs(number) < 1 ? 0 : (int)log10(fabs(number)) + 1;
	char *text = number_rounded(number, EXACT_DIGITS - whole_digits);

	for (char *end = text + strlen(text) - 1; strchr(text, '.') && strchr("0.", *end); end--)
		*end = '\0';

	return text;
}

/* How many letters must be added, dropped, changed or swapped with their neighbour. */
static unsigned int distance(const char *a, const char *b)
{
	size_t rows = strnlen(a, COMPARED_BYTES), columns = strnlen(b, COMPARED_BYTES);
	uint8_t cost[COMPARED_BYTES + 1][COMPARED_BYTES + 1];

	for (size_t i = 0; i <= rows; i++) {
		for (size_t j = 0; j <= columns; j++) {
			unsigned int best = i + j;

			if (i && j) {
				bool same = g_ascii_tolower(a[i - 1]) == g_ascii_tolower(b[j - 1]);

				best = MIN(cost[i - 1][j], cost[i][j - 1]) + 1;
				best = MIN(best, cost[i - 1][j - 1] + 1U - same);
			}
			if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
				best = MIN(best, cost[i - 2][j - 2] + 1U);
			cost[i][j] = best;
		}
	}

	return cost[rows][columns];
}

void guess_offer(struct guess *guess, const char *right)
{
	unsigned int found = distance(guess->word, right);

	if (!guess->nearest || found < guess->distance) {
		guess->nearest = right;
		guess->distance = found;
	}
}

enum status guess_fail(const struct guess *guess, const char *what)
{
	if (!guess->nearest)
		return fail(STATUS_BAD_INPUT, "no %s \"%s\"", what, guess->word);
	if (2 * guess->distance > strlen(guess->word) + 1)
		return fail(STATUS_BAD_INPUT, "no %s \"%s\"; the nearest is \"%s\"", what,
			    guess->word, guess->nearest);

	return fail(STATUS_BAD_INPUT, "no %s \"%s\"; did you mean \"%s\"?", what, guess->word,
		    guess->nearest);
}

enum status word_index(const char *word, const char *const *words, const char *what, int *index)
{
	struct guess guess = { .word = word };

	*index = parse_word(word, words);
	if (*index >= 0)
		return STATUS_OK;

	while (*words)
		guess_offer(&guess, *words++);
	guess_fail(&guess, what);

	return STATUS_BAD_INPUT;
}

void complain(char **last, const char *subject, char *trouble)
{
	if (trouble && g_strcmp0(trouble, *last))
		note("%s%s%s", subject ?: "", subject ? ": " : "", trouble);
	free(*last);
	*last = trouble;
}
