/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The live panel's server, on the host, and its agent, in the guest, talk in lines.
 *
 * To the agent goes RELOAD, or the words of a request to simd with a tab between them.
 * Back comes a key, a tab, and a JSON object for the page. It replaces the last of that key.
 */
#ifndef SIM_PANEL_LINES_H
#define SIM_PANEL_LINES_H

#include <stddef.h>

#define RELOAD	"reload"

/*
 * Calls @handler from GLib's main loop for each line of @fd, and closes it at its end.
 * Of a line longer than @max it gets the start.
 */
void lines_follow(int fd, size_t max, void (*handler)(const char *line));

#endif
