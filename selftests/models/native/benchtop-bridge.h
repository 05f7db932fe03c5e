/* SPDX-License-Identifier: GPL-2.0 */
/* What the files of the bench top share, and tests do not call. */
#ifndef SELFTESTS_BENCHTOP_BRIDGE_H
#define SELFTESTS_BENCHTOP_BRIDGE_H

#include "benchtop.h"
#include "daemon/simd.h"

uint64_t host_time(void);
struct sim_device *host_device(const char *model, enum sim_bus bus);

/* What simd would tell the bridge module about GPIO lines. */
void host_gpio_driven(unsigned int line, bool level);
void host_gpio_answer(const struct bridge_answer *wiring, size_t len);

#endif
