// SPDX-License-Identifier: GPL-2.0
/*
 * A framebuffer in memory. Drawing only tells the driver that something changed;
 * its worker takes a snapshot when the wire is free. So nothing here but fsync()
 * waits for a device, and the memory can stay for as long as a file is open.
 */
#include <linux/device.h>
#include <linux/fb.h>
#include <linux/fs.h>
#include <linux/mm.h>
#include <linux/module.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/vmalloc.h>

#include <keypanel/compat.h>
#include <keypanel/core.h>

#include "fb_private.h"

/* From a store into a mapping to the update. The timer adds up to a tick. */
#define MMAP_DELAY_MS	8

static u32 picture_size(const struct keypanel_fb *fb, u32 depth)
{
	return keypanel_fb_pitch(fb->config.width, depth) * fb->config.height;
}

static bool has_depth(const struct keypanel_fb_config *config, u32 depth)
{
	return depth == 16 || (config->format == KEYPANEL_FB_MONO && (depth == 1 || depth == 32));
}

/**
 * keypanel_fb_snapshot() - copy the picture
 * @fb: the framebuffer
 * @picture: room for all of it, in the format that the driver configured
 *
 * Context: May sleep, but never waits for user space.
 */
void keypanel_fb_snapshot(struct keypanel_fb *fb, void *picture)
{
	const struct keypanel_fb_config *config = &fb->config;
	const void *pixels = fb->info->screen_buffer;

	mutex_lock(&fb->picture_lock);
	if (config->format == KEYPANEL_FB_MONO)
		keypanel_fb_to_mono(picture, pixels, config->width, config->height, fb->depth);
	else
		memcpy(picture, pixels, picture_size(fb, fb->depth));
	mutex_unlock(&fb->picture_lock);
}
EXPORT_SYMBOL_GPL(keypanel_fb_snapshot);

static int keypanel_fb_open(struct fb_info *info, int user)
{
	return user ? 0 : keypanel_fb_console_open(info->par);
}

static ssize_t keypanel_fb_read(struct fb_info *info, char __user *buf, size_t count, loff_t *ppos)
{
	return simple_read_from_buffer(buf, count, ppos, info->screen_buffer,
				       READ_ONCE(info->screen_size));
}

static ssize_t keypanel_fb_write(struct fb_info *info, const char __user *buf, size_t count,
				 loff_t *ppos)
{
	unsigned long size = READ_ONCE(info->screen_size);
	struct keypanel_fb *fb = info->par;
	void *data;

	if (!count)
		return 0;
	if (*ppos < 0 || *ppos >= size)
		return -ENOSPC;
	count = min_t(size_t, count, size - *ppos);

	/* A page fault can take for ever, so it must not hold the worker's lock. */
	data = vmemdup_user(buf, count);
	if (IS_ERR(data))
		return PTR_ERR(data);

	keypanel_fb_claim_own_files(info);

	mutex_lock(&fb->picture_lock);
	memcpy(info->screen_buffer + *ppos, data, count);
	mutex_unlock(&fb->picture_lock);
	kvfree(data);
	*ppos += count;

	return keypanel_fb_changed(fb) ?: (ssize_t)count;
}

static int keypanel_fb_mmap(struct fb_info *info, struct vm_area_struct *vma)
{
	unsigned long pages = PAGE_ALIGN(info->fix.smem_len) >> PAGE_SHIFT;

	if (vma->vm_pgoff >= pages || vma_pages(vma) > pages - vma->vm_pgoff)
		return -EINVAL;

	keypanel_fb_claim_file(vma->vm_file);
	return fb_deferred_io_mmap(info, vma);
}

static void keypanel_fb_deferred_io(struct fb_info *info, struct list_head *pages)
{
	keypanel_fb_changed(info->par);
}

static void describe_mode(const struct keypanel_fb *fb, u32 depth, struct fb_var_screeninfo *var)
{
	*var = (struct fb_var_screeninfo) {
		.xres = fb->config.width,
		.yres = fb->config.height,
		.xres_virtual = fb->config.width,
		.yres_virtual = fb->config.height,
		.bits_per_pixel = depth,
		.activate = var->activate,
	};

	if (depth == 1) {
		var->red.length = 1;
		var->green.length = 1;
		var->blue.length = 1;
	} else if (depth == 16) {
		var->red = (struct fb_bitfield) { .offset = 11, .length = 5 };
		var->green = (struct fb_bitfield) { .offset = 5, .length = 6 };
		var->blue = (struct fb_bitfield) { .offset = 0, .length = 5 };
	} else {
		var->red = (struct fb_bitfield) { .offset = 16, .length = 8 };
		var->green = (struct fb_bitfield) { .offset = 8, .length = 8 };
		var->blue = (struct fb_bitfield) { .offset = 0, .length = 8 };
	}
}

static int keypanel_fb_check_var(struct fb_var_screeninfo *var, struct fb_info *info)
{
	struct keypanel_fb *fb = info->par;

	if (keypanel_fb_console_sets_mode(fb))
		var->bits_per_pixel = fb->depth;

	if (var->xres != fb->config.width || var->yres != fb->config.height ||
	    !has_depth(&fb->config, var->bits_per_pixel))
		return -EINVAL;

	describe_mode(fb, var->bits_per_pixel, var);
	return 0;
}

/* The picture outlasts a change of depth, so the display does not flash. */
static int set_depth(struct keypanel_fb *fb, u32 depth)
{
	const struct keypanel_fb_config *config = &fb->config;
	struct fb_info *info = fb->info;
	u8 *mono;

	mono = kmalloc(picture_size(fb, 1), GFP_KERNEL);
	if (!mono)
		return -ENOMEM;

	mutex_lock(&fb->picture_lock);
	if (config->format == KEYPANEL_FB_MONO) {
		keypanel_fb_to_mono(mono, info->screen_buffer, config->width, config->height,
				    fb->depth);
		keypanel_fb_from_mono(info->screen_buffer, mono, config->width, config->height,
				      depth);
	}
	fb->depth = depth;
	info->fix.line_length = keypanel_fb_pitch(config->width, depth);
	info->fix.visual = depth == 1 ? FB_VISUAL_MONO01 : FB_VISUAL_TRUECOLOR;
	WRITE_ONCE(info->screen_size, picture_size(fb, depth));
	mutex_unlock(&fb->picture_lock);

	kfree(mono);
	return 0;
}

static int keypanel_fb_set_par(struct fb_info *info)
{
	struct keypanel_fb *fb = info->par;

	return info->var.bits_per_pixel == fb->depth ? 0 : set_depth(fb, info->var.bits_per_pixel);
}

/* There is nowhere to pan to, but programs end a frame with it. */
static int keypanel_fb_pan_display(struct fb_var_screeninfo *var, struct fb_info *info)
{
	return 0;
}

static int keypanel_fb_blank(int mode, struct fb_info *info)
{
	struct keypanel_fb *fb = info->par;

	if (keypanel_fb_is_gone(fb))
		return -ENODEV;
	if (!fb->config.blank)
		return -EINVAL;
	if (keypanel_fb_console_blanks(fb))
		return -EBUSY;

	fb->config.blank(fb->kp, fb->config.index, mode != FB_BLANK_UNBLANK);
	return 0;
}

static u32 colour_field(unsigned int value, const struct fb_bitfield *field)
{
	return value >> (16 - field->length) << field->offset;
}

static int keypanel_fb_setcolreg(unsigned int regno, unsigned int red, unsigned int green,
				 unsigned int blue, unsigned int transp, struct fb_info *info)
{
	struct keypanel_fb *fb = info->par;

	if (regno < ARRAY_SIZE(fb->palette))
		fb->palette[regno] = colour_field(red, &info->var.red) |
				     colour_field(green, &info->var.green) |
				     colour_field(blue, &info->var.blue);
	return 0;
}

static void keypanel_fb_destroy(struct fb_info *info)
{
	struct keypanel_fb *fb = info->par;
	u32 offset;

	if (info->fbdefio) {
		fb_deferred_io_cleanup(info);
		/* Linux 6.12 leaves a page that was mapped, but only read, tied to the file. */
		for (offset = 0; offset < info->fix.smem_len; offset += PAGE_SIZE)
			page_folio(vmalloc_to_page(info->screen_buffer + offset))->mapping = NULL;
	}
	vfree(info->screen_buffer);
	kfree(info->pixmap.addr);
	mutex_destroy(&fb->picture_lock);
	keypanel_put(fb->kp);
	framebuffer_release(info);
}

static const struct fb_ops keypanel_fb_ops = {
	.owner = THIS_MODULE,
	.fb_open = keypanel_fb_open,
	.fb_read = keypanel_fb_read,
	.fb_write = keypanel_fb_write,
	.fb_mmap = keypanel_fb_mmap,
	.fb_check_var = keypanel_fb_check_var,
	.fb_set_par = keypanel_fb_set_par,
	.fb_pan_display = keypanel_fb_pan_display,
	.fb_blank = keypanel_fb_blank,
	.fb_setcolreg = keypanel_fb_setcolreg,
	.fb_fillrect = keypanel_fb_fillrect,
	.fb_copyarea = keypanel_fb_copyarea,
	.fb_imageblit = keypanel_fb_imageblit,
	.fb_destroy = keypanel_fb_destroy,
};

/* The identifier has room for 15 characters. A long name is cut, and its suffix kept. */
static void set_id(struct fb_fix_screeninfo *fix, const char *name, const char *suffix)
{
	strscpy(fix->id, name, sizeof(fix->id) - min(strlen(suffix), sizeof(fix->id) - 1));
	strlcat(fix->id, suffix, sizeof(fix->id));
}

static int keypanel_fb_setup(struct keypanel_fb *fb)
{
	const struct keypanel_fb_config *config = &fb->config;
	struct fb_info *info = fb->info;
	int ret;

	info->fbops = &keypanel_fb_ops;
	info->flags = FBINFO_VIRTFB;
	info->skip_vt_switch = true;
	info->pseudo_palette = fb->palette;
	keypanel_fb_spare_backlights(info);
	info->fix.type = FB_TYPE_PACKED_PIXELS;
	set_id(&info->fix, fb->kp->name, config->suffix ?: "");
	describe_mode(fb, config->bits_per_pixel, &info->var);

	/* Room for the greatest depth, so that no change of depth moves a mapping. */
	info->fix.smem_len = picture_size(fb, has_depth(config, 32) ? 32 : 16);
	info->screen_buffer = vzalloc(PAGE_ALIGN(info->fix.smem_len));
	if (!info->screen_buffer)
		return -ENOMEM;

	fb->depth = 1;
	ret = set_depth(fb, config->bits_per_pixel) ?: keypanel_fb_console_init(info);
	if (ret)
		return ret;

	fb->defio.delay = msecs_to_jiffies(MMAP_DELAY_MS);
	fb->defio.deferred_io = keypanel_fb_deferred_io;
	info->fbdefio = &fb->defio;
	ret = fb_deferred_io_init(info);
	if (ret) {
		info->fbdefio = NULL;
		return ret;
	}

	ret = register_framebuffer(info);
	/* The first framebuffer is registered even as the console reports our refusal. */
	return refcount_read(&info->count) ? 0 : ret;
}

static void keypanel_fb_unregister(void *data)
{
	struct keypanel_fb *fb = data;
	struct fb_info *info = fb->info;

	/* fbdev's lock waits out a blanking ioctl. */
	lock_fb_info(info);
	spin_lock(&fb->driver_lock);
	WRITE_ONCE(fb->gone, true);
	spin_unlock(&fb->driver_lock);
	unlock_fb_info(info);

	unregister_framebuffer(info);
}

/**
 * devm_keypanel_fb_register() - give a device a framebuffer
 * @kp: the device, not yet registered
 * @config: is copied
 *
 * A black and white picture starts white, and a colour one black. The callbacks
 * may run before this returns. Files that are open at removal get ENODEV, and
 * their mappings stay valid.
 *
 * Return: the framebuffer, or an error pointer; the error has been logged.
 */
struct keypanel_fb *devm_keypanel_fb_register(struct keypanel *kp,
					      const struct keypanel_fb_config *config)
{
	struct device *dev = kp->dev.parent;
	struct keypanel_fb *fb;
	struct fb_info *info;
	int ret;

	if (!has_depth(config, config->bits_per_pixel))
		return ERR_PTR(dev_err_probe(dev, -EINVAL, "no framebuffer of %u bits a pixel\n",
					     config->bits_per_pixel));

	info = framebuffer_alloc(sizeof(*fb), dev);
	if (!info)
		return ERR_PTR(-ENOMEM);

	fb = info->par;
	fb->info = info;
	fb->kp = kp;
	fb->config = *config;
	mutex_init(&fb->picture_lock);
	spin_lock_init(&fb->driver_lock);
	keypanel_get(kp);

	ret = keypanel_fb_setup(fb);
	if (ret) {
		keypanel_fb_destroy(info);
		if (ret == -ENXIO)
			dev_err(dev, "no framebuffer is free: the kernel's limit is %d\n", FB_MAX);
		else
			dev_err_probe(dev, ret, "cannot register the framebuffer\n");
		return ERR_PTR(ret);
	}

	ret = devm_add_action_or_reset(dev, keypanel_fb_unregister, fb);
	/* fbdev carries on without /dev/fbN when it has no memory for it. */
	if (!ret && keypanel_fb_lacks_node(info))
		ret = dev_err_probe(dev, -ENODEV, "cannot make the framebuffer's node\n");

	return ret ? ERR_PTR(ret) : fb;
}
EXPORT_SYMBOL_GPL(devm_keypanel_fb_register);

static int __init keypanel_fb_init(void)
{
	return keypanel_fb_backlights_init(&keypanel_fb_ops);
}
subsys_initcall(keypanel_fb_init);

static void __exit keypanel_fb_exit(void)
{
	keypanel_fb_backlights_exit();
}
module_exit(keypanel_fb_exit);

MODULE_AUTHOR("The keypanel developers");
MODULE_DESCRIPTION("Framebuffers for control-panel devices");
MODULE_LICENSE("GPL");
