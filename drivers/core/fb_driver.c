// SPDX-License-Identifier: GPL-2.0
/* A framebuffer's calls to its driver, which may have gone while a file is open. */

#include <keypanel/core.h>

#include "fb_private.h"

bool keypanel_fb_is_gone(struct keypanel_fb *fb)
{
	return READ_ONCE(fb->gone) || keypanel_is_removed(fb->kp);
}

int keypanel_fb_changed(struct keypanel_fb *fb)
{
	int ret = -ENODEV;

	spin_lock(&fb->driver_lock);
	if (!keypanel_fb_is_gone(fb)) {
		fb->config.changed(fb->kp, fb->config.index);
		keypanel_content_written(fb->kp);
		ret = 0;
	}
	spin_unlock(&fb->driver_lock);
	return ret;
}

struct flush_call {
	int (*flush)(struct keypanel *kp, unsigned int index);
	unsigned int index;
};

static int flush_in_worker(struct keypanel *kp, void *arg)
{
	struct flush_call *call = arg;

	return call->flush(kp, call->index);
}

int keypanel_fb_flush(struct keypanel_fb *fb)
{
	struct flush_call call = { fb->config.flush, fb->config.index };
	int ret;

	/* Stores into a mapping may not have been noticed yet. */
	ret = keypanel_fb_changed(fb);
	if (ret)
		return ret;

	return keypanel_call(fb->kp, flush_in_worker, &call, sizeof(call));
}
