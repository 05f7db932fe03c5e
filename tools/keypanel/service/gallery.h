/* SPDX-License-Identifier: GPL-2.0 */
/* The faces that a device has shown lately, so that showing one again is quick. */
#ifndef KEYPANEL_SERVICE_GALLERY_H
#define KEYPANEL_SERVICE_GALLERY_H

#include "service/render.h"

/* It starts as all zero. */
struct gallery {
	GQueue entries;		/* the latest first */
	size_t bytes;
};

/*
 * The face for a result of view_content(), to give back with gallery_put(). It
 * fails for a view that cannot be drawn, and gives dashes, or else no frame.
 */
const struct face *gallery_get(struct gallery *gallery, const struct shape *shape,
			       const struct control *control, const struct view *view);
void gallery_put(const struct face *face);
void gallery_clear(struct gallery *gallery);

#endif
