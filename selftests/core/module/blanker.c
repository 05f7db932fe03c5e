// SPDX-License-Identifier: GPL-2.0
/* Announces each level that is written to it, as another driver's framebuffer does its blanking. */
#include <linux/fb.h>
#include <linux/module.h>

static int announce(const char *text, const struct kernel_param *param)
{
	static struct fb_info monitor = { .node = FB_MAX - 1 };
	int level;
	int err = kstrtoint(text, 10, &level);

	if (!err)
		fb_notifier_call_chain(FB_EVENT_BLANK, &(struct fb_event) { &monitor, &level });
	return err;
}
module_param_call(blank, announce, NULL, NULL, 0200);

MODULE_DESCRIPTION("A monitor's blanking, for the tests");
MODULE_LICENSE("GPL");
