// SPDX-License-Identifier: GPL-2.0
/*
 * kmemleak takes a lock for every pointer that it finds, and lockdep makes that
 * slow. The guest loads this once the drivers are gone, before it scans.
 */

#include <linux/debug_locks.h>
#include <linux/module.h>

static int __init lockdep_off_init(void)
{
	debug_locks_off();
	return 0;
}
module_init(lockdep_off_init);

MODULE_DESCRIPTION("Ends lock checking in the virtual Pi");
MODULE_LICENSE("GPL");
