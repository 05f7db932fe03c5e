// SPDX-License-Identifier: GPL-2.0
/* What the harness asks of a guest. There are no models and no kernel log here. */

#include "internal.h"

bool sim_models_are_content(void)
{
	return true;
}

void log_begin(void)
{
}
