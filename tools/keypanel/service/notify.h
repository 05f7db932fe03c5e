/* SPDX-License-Identifier: GPL-2.0 */
/* What a unit of Type=notify tells systemd. Without systemd, nothing happens. */
#ifndef KEYPANEL_SERVICE_NOTIFY_H
#define KEYPANEL_SERVICE_NOTIFY_H

/* "READY=1", and so on. */
void notify(const char *state);
/* Feeds the unit's watchdog from the main loop. */
void notify_start_watchdog(void);

#endif
