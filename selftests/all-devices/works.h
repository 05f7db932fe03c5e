/* SPDX-License-Identifier: GPL-2.0 */
/* Whether a device works: a program puts a number on its display, and the model shows it. */
#ifndef SELFTESTS_WORKS_H
#define SELFTESTS_WORKS_H

#include "subject.h"

/* Every face takes these numbers, and no device shows one of them by itself. */
#define FACE_FIRST	3
#define FACE_LAST	30

/**
 * struct face - one way to change a subject's display
 * @subject: whose it is
 * @way: an attribute, write() or mmap()
 * @path: the file that it opens
 * @number: what was last set
 */
struct face {
	const struct subject *subject;
	const struct way *way;
	char path[128];
	unsigned int number;
};

/* The @index'th face of a device that exists; false past the last. */
bool face_find(struct face *face, const struct subject *subject, unsigned int index);

#define for_each_face(face, subject) \
	for (unsigned int face_ = 0; face_find(face, subject, face_); face_++)

bool face_is_framebuffer(const struct face *face);
bool face_is_mapped(const struct face *face);

/* Chooses a number that the model does not show, and that was not the last. */
void face_choose(struct face *face);
/* Opens the file, sets @face->number and closes it, with no wait of its own. */
void face_set(const struct face *face);
/* What the model shows; 0 for anything that is no number. */
unsigned int face_shown(const struct face *face);
void face_wait(const struct face *face);
/* Chooses, sets and waits. */
void face_change(struct face *face);

void subject_wait_online(const struct subject *subject);
/* Returns once nothing has been set for @ms. */
void subject_wait_quiet(const struct subject *subject, unsigned int ms);
/* It comes online, shows what it is told, and reports a key. */
void subject_check_works(const struct subject *subject);
/* The same for a framebuffer that is too slow to draw in every round. */
void subject_check_draws(const struct subject *subject);

#endif
