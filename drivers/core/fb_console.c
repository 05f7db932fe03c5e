// SPDX-License-Identifier: GPL-2.0
/*
 * Keeps the kernel's console off the keys.
 *
 * It cannot always be refused: while it sets a terminal up, it ignores the error
 * and later crashes. So it is refused only where it would leave a screen that it
 * has. Otherwise it may come, and unless it was invited nothing that it does shows.
 */
#include <linux/console.h>
#include <linux/moduleparam.h>
#include <linux/sched.h>
#include <linux/slab.h>
#include <linux/vt_kern.h>

#include "fb_private.h"

/* The console's largest character has 64x128 pixels. */
#define GLYPH_BYTES	(64 * 128 / BITS_PER_BYTE)

static bool invited;
module_param_named(console, invited, bool, 0644);
MODULE_PARM_DESC(console, "Let the kernel's console use these framebuffers (default: no)");

/*
 * The console lays its characters out in this buffer. fbdev would allocate one,
 * but carries on if that fails, and the console then crashes.
 */
int keypanel_fb_console_init(struct fb_info *info)
{
	info->pixmap.addr = kmalloc(GLYPH_BYTES, GFP_KERNEL);
	info->pixmap.size = GLYPH_BYTES;
	info->pixmap.buf_align = 1;
	info->pixmap.scan_align = 1;
	info->pixmap.access_align = 32;
	info->pixmap.flags = FB_PIXMAP_SYSTEM;

	return info->pixmap.addr ? 0 : -ENOMEM;
}

static bool console_can_stay_away(void)
{
	bool has_screen = false;
	unsigned int i;

	if (!IS_ENABLED(CONFIG_FRAMEBUFFER_CONSOLE))
		return true;

	for (i = 0; i < MAX_NR_CONSOLES; i++) {
		const struct vc_data *terminal = vc_cons[i].d;

		if (!terminal)
			continue;
		/* The mask is clear just while a terminal is being set up. */
		if (!terminal->vc_complement_mask)
			return false;
		has_screen |= terminal->vc_sw != &dummy_con;
	}

	return has_screen;
}

/* Under the console's lock. */
int keypanel_fb_console_open(struct keypanel_fb *fb)
{
	fb->console_invited = READ_ONCE(invited);

	return !fb->console_invited && console_can_stay_away() ? -EBUSY : 0;
}

static bool console_shows(const struct keypanel_fb *fb)
{
	return fb->console_invited || READ_ONCE(invited);
}

/* Each terminal restores the depth that it knew. A program's request comes with fbdev's lock. */
bool keypanel_fb_console_sets_mode(struct keypanel_fb *fb)
{
	return !console_shows(fb) && !mutex_is_locked(&fb->info->lock);
}

/* The console's time-out, and the key that wakes it, act from a kernel thread. */
bool keypanel_fb_console_blanks(struct keypanel_fb *fb)
{
	return !console_shows(fb) && current->flags & PF_KTHREAD;
}

/* The console draws in any context, printk()'s included, so the driver hears of it later. */
static void console_drew(struct fb_info *info)
{
	schedule_delayed_work(&info->deferred_work, info->fbdefio->delay);
}

void keypanel_fb_fillrect(struct fb_info *info, const struct fb_fillrect *rect)
{
	if (!console_shows(info->par))
		return;

	sys_fillrect(info, rect);
	console_drew(info);
}

void keypanel_fb_copyarea(struct fb_info *info, const struct fb_copyarea *area)
{
	if (!console_shows(info->par))
		return;

	sys_copyarea(info, area);
	console_drew(info);
}

void keypanel_fb_imageblit(struct fb_info *info, const struct fb_image *image)
{
	if (!console_shows(info->par))
		return;

	sys_imageblit(info, image);
	console_drew(info);
}
