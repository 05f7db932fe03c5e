// SPDX-License-Identifier: GPL-2.0
/*
 * An fsync() that waits for the wire and returns its error.
 *
 * fbdev has no hook for it. Its own fsync() flushes the deferred work and
 * returns 0, and the last close() flushes the same work, so a wait in there
 * would hold up close() too. A file that draws therefore gets a copy of fbdev's
 * file operations, which differs in fsync alone.
 */
#include <linux/fdtable.h>
#include <linux/fs.h>
#include <linux/major.h>
#include <linux/module.h>
#include <linux/sched.h>
#include <linux/spinlock.h>

#include "fb_private.h"

/* Guards filling in the copy, and handing it to a file. */
static DEFINE_SPINLOCK(claim_lock);
static struct file_operations *const claimed_fops = &(struct file_operations) { };

static int keypanel_fb_fsync(struct file *file, loff_t start, loff_t end, int datasync)
{
	struct fb_info *info = file->private_data;

	return keypanel_fb_flush(info->par);
}

/* The caller is in one of the framebuffer's operations, which pins this module. */
void keypanel_fb_claim_file(struct file *file)
{
	const struct file_operations *fbdev_fops;

	spin_lock(&claim_lock);
	fbdev_fops = file->f_op;
	if (fbdev_fops != claimed_fops) {
		if (!claimed_fops->fsync) {
			*claimed_fops = *fbdev_fops;
			claimed_fops->owner = THIS_MODULE;
			claimed_fops->fsync = keypanel_fb_fsync;
		}
		__module_get(THIS_MODULE);
		/* Other threads may be calling through this file: fill the copy in first. */
		smp_store_release(&file->f_op, claimed_fops);
		module_put(fbdev_fops->owner);
	}
	spin_unlock(&claim_lock);
}

static int claim_if_ours(const void *info, struct file *file, unsigned int fd)
{
	struct inode *inode = file_inode(file);

	if (S_ISCHR(inode->i_mode) && imajor(inode) == FB_MAJOR && file->private_data == info)
		keypanel_fb_claim_file(file);
	return 0;
}

/* For write(), where fbdev does not say which file it came through. */
void keypanel_fb_claim_own_files(struct fb_info *info)
{
	iterate_fd(current->files, 0, claim_if_ours, info);
}
