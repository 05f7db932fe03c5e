/* SPDX-License-Identifier: GPL-2.0 */
/* What makes a decoded picture legible: its ink, its background and, on one bit, its threshold. */
#ifndef KEYPANEL_PICTURE_LOOK_H
#define KEYPANEL_PICTURE_LOOK_H

#include "picture/decode.h"

/* Black or white, whichever is further from @colour. */
struct pixel look_contrast(struct pixel colour);
/* Whether it has the gentle slopes of a photo, or only the flat areas and edges of a drawing. */
bool look_is_shaded(const struct picture *picture);

/*
 * An icon has one colour on transparency. If the frames, still with no background,
 * are one, they take the job's current colour: @always, or if their own would not
 * show against @behind. Returns whether they did.
 */
bool look_ink(struct decoding *job, bool always, struct pixel behind);
void look_back(struct animation *animation, struct pixel background);
/* Parts the frames' colours into black and white, unless they are all but one colour. */
bool look_threshold(struct decoding *job);

/* Whether nothing stands out from @background. */
bool look_is_blank(const struct animation *animation, struct pixel background);
void look_warn_if_blank(const char *path, const struct animation *animation,
			struct pixel background);

#endif
