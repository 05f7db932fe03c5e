/* SPDX-License-Identifier: GPL-2.0 */
/* What a view means on a device of a given shape. Nothing here touches the device. */
#ifndef KEYPANEL_SERVICE_RENDER_H
#define KEYPANEL_SERVICE_RENDER_H

#include "service/view.h"

/* Of an SD3624's light, as of its LEDs. */
#define MAX_LIGHT_LEVEL	127

/* What a device is to show: a view for each control that the file names, the whole first. */
struct views {
	unsigned int count;
	struct named_view {
		char *part;
		struct view view;
	} list[];
};

/* @all has a view for each of the file's elements. */
struct views *views_of(const struct unit *unit, const struct view *all);
void views_free(struct views *views);
/* A key that the file never names shows what the whole device does. */
const struct view *views_find(const struct views *views, const struct control *control);

/* Whether this control is served for what @can names. The whole is, unless its keys are. */
bool control_serves(const struct shape *shape, const struct control *control, unsigned int can);
/* A kit has to answer first. */
bool shape_is_known(const struct shape *shape);
/* Whether each change of a face is written to the controller's card. */
bool shape_wears(const struct shape *shape);

struct pixel view_light(const struct shape *shape, const struct view *view);
/* Leaves only what decides the pixels. It shares the texts of @view. */
struct view view_content(const struct control *control, const struct view *view);
/* Whether the key shows its part of a face that is drawn for the whole device. */
bool view_is_tiled(const struct shape *shape, const struct control *control,
		   const struct view *view);
/* face_render() for the result of view_content(). With @lenient, a long text is cut. */
enum status view_render(const struct shape *shape, const struct control *control,
			const struct view *view, bool lenient, struct face *face);
/* Cuts the part of @whole that one key shows. */
void face_cut(const struct shape *shape, const struct control *control, const struct face *whole,
	      struct face *tile);

#endif
