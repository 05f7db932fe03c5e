/* SPDX-License-Identifier: GPL-2.0 */
/* What happens to a panel in service. field.txt lists each fault with its tests. */
#ifndef SELFTESTS_FIELD_H
#define SELFTESTS_FIELD_H

#include "../all-devices/works.h"

#define RECOVERY_MS	3000
/* Longer than any model takes to start and say so. */
#define BOOT_MS		1000

static inline bool is_on_tty(const struct subject *subject)
{
	return !subject->bus;
}

/* Makes its model, binds it, and waits until it is online. */
void field_start(struct subject *subject);

/*
 * Runs @story on each chosen subject for which @applies, or on all of them. Of all,
 * a quick run takes every other one, which leaves each kind a bus.
 */
void field_tell(void (*story)(struct subject *subject),
		bool (*applies)(const struct subject *subject));

#endif
