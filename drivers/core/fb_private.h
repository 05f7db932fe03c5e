/* SPDX-License-Identifier: GPL-2.0 */
/* Shared by the files of the framebuffer helper. */
#ifndef _KEYPANEL_FB_PRIVATE_H
#define _KEYPANEL_FB_PRIVATE_H

#include <linux/fb.h>
#include <linux/mutex.h>
#include <linux/spinlock.h>
#include <linux/types.h>

#include <keypanel/fb.h>

#define KEYPANEL_FB_PALETTE_SIZE	16

/* Lives in its fb_info, and so until the last file is closed. */
struct keypanel_fb {
	struct fb_info *info;
	struct keypanel *kp;
	struct keypanel_fb_config config;
	struct fb_deferred_io defio;
	u32 palette[KEYPANEL_FB_PALETTE_SIZE];
	/* Whether the console could draw when it last came. The console's lock guards it. */
	bool console_invited;

	/* Guards @depth, and keeps a snapshot from seeing half of a write(). */
	struct mutex picture_lock;
	u32 depth;

	/* Guards @gone, and is held while the driver hears of a change. */
	spinlock_t driver_lock;
	bool gone;
};

/* fb_backlights.c */
void keypanel_fb_spare_backlights(struct fb_info *info);
int keypanel_fb_backlights_init(const struct fb_ops *ops);
void keypanel_fb_backlights_exit(void);

/* fb_console.c */
int keypanel_fb_console_init(struct fb_info *info);
int keypanel_fb_console_open(struct keypanel_fb *fb);
bool keypanel_fb_console_sets_mode(struct keypanel_fb *fb);
bool keypanel_fb_console_blanks(struct keypanel_fb *fb);
void keypanel_fb_fillrect(struct fb_info *info, const struct fb_fillrect *rect);
void keypanel_fb_copyarea(struct fb_info *info, const struct fb_copyarea *area);
void keypanel_fb_imageblit(struct fb_info *info, const struct fb_image *image);

/* fb_driver.c */
bool keypanel_fb_is_gone(struct keypanel_fb *fb);
int keypanel_fb_changed(struct keypanel_fb *fb);
int keypanel_fb_flush(struct keypanel_fb *fb);

/* fb_fsync.c */
void keypanel_fb_claim_file(struct file *file);
void keypanel_fb_claim_own_files(struct fb_info *info);

/* fb_pixels.c */
u32 keypanel_fb_pitch(u32 width, u32 depth);
void keypanel_fb_to_mono(u8 *mono, const void *pixels, u32 width, u32 height, u32 depth);
void keypanel_fb_from_mono(void *pixels, const u8 *mono, u32 width, u32 height, u32 depth);

#endif
