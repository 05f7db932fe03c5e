/* SPDX-License-Identifier: GPL-2.0 */
/* What the CDS1's property tests share. */
#ifndef _CDS1_KUNIT_H
#define _CDS1_KUNIT_H

#include <linux/prandom.h>

/* Seeds @random from the module's parameter, and returns how many rounds to run. */
unsigned int cds1_test_rounds(struct rnd_state *random);

static inline u32 cds1_test_below(struct rnd_state *random, u32 bound)
{
	return prandom_u32_state(random) % bound;
}

#endif
