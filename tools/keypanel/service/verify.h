/* SPDX-License-Identifier: GPL-2.0 */
/* Whether the devices can do what a panel's file asks of them. */
#ifndef KEYPANEL_SERVICE_VERIFY_H
#define KEYPANEL_SERVICE_VERIFY_H

#include "service/config.h"

/* That of the device, or else of its [device] section. With neither, it has no controls. */
void shape_for(const struct unit *unit, struct shape *shape);
/* Draws each text and picture once. @strict is as for service_load(). */
enum status verify(const struct config *config, bool strict);
/* The quick part of that, for a device that has just come. */
enum status verify_late(const struct config *config, const struct unit *unit,
			const struct shape *shape);

#endif
