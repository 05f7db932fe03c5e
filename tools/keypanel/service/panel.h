/* SPDX-License-Identifier: GPL-2.0 */
/* The devices of a running panel, as they come and go. */
#ifndef KEYPANEL_SERVICE_PANEL_H
#define KEYPANEL_SERVICE_PANEL_H

#include "service/machine.h"

struct panel;

/* @reshaped is called when panel_shapes() has changed. With @verbose it logs input events. */
enum status panel_new(bool verbose, void (*reshaped)(void *context), void *context,
		      struct panel **made);
/* At the start, and after each reload. A device that both files name is not disturbed. */
void panel_use(struct panel *panel, const struct config *config, struct machine *machine);
/* One for each of the file's devices, without controls if it is not known. */
const struct shape *panel_shapes(const struct panel *panel);
/* The views wait for panel_flush(), so that a device gets a whole page at once. */
void panel_show(struct panel *panel, const struct element *element, const struct view *view);
void panel_flush(struct panel *panel);
/* Lets go of the devices, which then go blank. */
void panel_stop(struct panel *panel);
/* Waits a little for that. */
void panel_free(struct panel *panel);

#endif
