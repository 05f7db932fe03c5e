// SPDX-License-Identifier: GPL-2.0
/*
 * Keeps a key's blanking from other displays. fbdev tells every backlight of it,
 * and one that does not know its own display, as on a Pi's touch display, follows.
 */
#include <linux/backlight.h>
#include <linux/limits.h>
#include <linux/notifier.h>

#include "fb_private.h"

#ifdef FB_EVENT_BLANK

/* These kernels tell them through a chain, which the first in it can end. */
static const struct fb_ops *our_ops;

static int end_chain_if_ours(struct notifier_block *block, unsigned long event, void *data)
{
	const struct fb_event *about = data;

	return event == FB_EVENT_BLANK && about->info->fbops == our_ops ? NOTIFY_STOP : NOTIFY_DONE;
}

static struct notifier_block first_in_chain = {
	.notifier_call = end_chain_if_ours,
	.priority = INT_MAX,
};

void keypanel_fb_spare_backlights(struct fb_info *info)
{
}

int keypanel_fb_backlights_init(const struct fb_ops *ops)
{
	our_ops = ops;
	return fb_register_client(&first_in_chain);
}

void keypanel_fb_backlights_exit(void)
{
	fb_unregister_client(&first_in_chain);
}

#else

/*
 * Later ones tell only the framebuffer's own backlight, if it has one, and skip
 * one without operations. Without FB_BACKLIGHT they tell none.
 */
void keypanel_fb_spare_backlights(struct fb_info *info)
{
#if IS_ENABLED(CONFIG_FB_BACKLIGHT)
	static struct backlight_device none = { .ops_lock = __MUTEX_INITIALIZER(none.ops_lock) };

	info->bl_dev = &none;
#endif
}

int keypanel_fb_backlights_init(const struct fb_ops *ops)
{
	return 0;
}

void keypanel_fb_backlights_exit(void)
{
}

#endif
