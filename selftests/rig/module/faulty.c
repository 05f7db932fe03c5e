// SPDX-License-Identifier: GPL-2.0
/* One fault of each kind that the debug kernel must report. It cannot be unloaded. */

#include <linux/delay.h>
#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/slab.h>

static DEFINE_MUTEX(first);
static DEFINE_MUTEX(second);
static unsigned int width = 32;
static unsigned int sink;

static void lock_both(struct mutex *outer, struct mutex *inner)
{
	mutex_lock(outer);
	mutex_lock(inner);
	mutex_unlock(inner);
	mutex_unlock(outer);
}

static int hang(const char *value, const struct kernel_param *param)
{
	msleep(5000);
	return 0;
}
module_param_call(hang, hang, NULL, NULL, 0200);

static int __init faulty_init(void)
{
	u8 *block = kzalloc(32, GFP_KERNEL);

	if (!block)
		return -ENOMEM;

	/* The first report of anything else would switch lockdep off. */
	lock_both(&first, &second);
	lock_both(&second, &first);

	WRITE_ONCE(sink, block[READ_ONCE(width)]);
	kfree(block);
	WRITE_ONCE(sink, 1U << READ_ONCE(width));
	WARN(1, "a planted warning\n");

	/* Several, as a stale register may still point to the last. */
	for (int i = 0; i < 8; i++)
		if (!kzalloc(64, GFP_KERNEL))
			return -ENOMEM;
	return 0;
}
module_init(faulty_init);

MODULE_DESCRIPTION("Planted faults, to test the virtual Pi's detectors");
MODULE_LICENSE("GPL");
