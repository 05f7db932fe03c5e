// SPDX-License-Identifier: GPL-2.0
/* /dev/<name>: the node, its open files, and the stream of events. */

#include <linux/compat.h>
#include <linux/ctype.h>
#include <linux/fs.h>
#include <linux/kfifo.h>
#include <linux/module.h>
#include <linux/namei.h>
#include <linux/poll.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "nkk.h"

/* Two seconds of the fastest playback. */
#define NKK_QUEUED_EVENTS	128

/* The device's lock guards a reader. */
struct nkk_reader {
	struct nkk *nkk;
	struct list_head node;
	u16 lost;

	DECLARE_KFIFO(events, struct nkk_event, NKK_QUEUED_EVENTS);
};

void nkk_post_event(struct nkk *nkk, enum nkk_event_type type, u16 display, u16 address)
{
	struct nkk_event event = {
		.time_ns = ktime_get_ns(),
		.type = type,
		.display = display,
		.address = address,
	};
	struct nkk_reader *reader;

	lockdep_assert_held(&nkk->lock);

	/* The oldest event makes room, so that a slow reader still learns the present. */
	list_for_each_entry(reader, &nkk->readers, node) {
		if (kfifo_is_full(&reader->events)) {
			kfifo_skip(&reader->events);
			reader->lost += reader->lost < U16_MAX;
		}
		kfifo_put(&reader->events, event);
	}
	wake_up_interruptible(&nkk->event_wait);
}

static __poll_t nkk_reader_state(struct nkk_reader *reader)
{
	if (READ_ONCE(reader->nkk->node_gone))
		return EPOLLHUP | EPOLLERR;

	return kfifo_is_empty(&reader->events) ? 0 : EPOLLIN | EPOLLRDNORM;
}

static bool nkk_reader_get(struct nkk_reader *reader, struct nkk_event *event)
{
	bool got;

	mutex_lock(&reader->nkk->lock);
	got = kfifo_get(&reader->events, event);
	if (got) {
		event->lost = reader->lost;
		reader->lost = 0;
	}
	mutex_unlock(&reader->nkk->lock);

	return got;
}

static ssize_t nkk_node_read(struct file *file, char __user *buf, size_t count, loff_t *pos)
{
	struct nkk_reader *reader = file->private_data;
	struct nkk_event event;
	size_t done = 0;
	int err;

	if (count < sizeof(event))
		return -EINVAL;

	for (;;) {
		if (READ_ONCE(reader->nkk->node_gone))
			return -ENODEV;

		while (done + sizeof(event) <= count && nkk_reader_get(reader, &event)) {
			if (copy_to_user(buf + done, &event, sizeof(event)))
				return done ?: -EFAULT;
			done += sizeof(event);
		}
		if (done)
			return done;
		if (file->f_flags & O_NONBLOCK)
			return -EAGAIN;

		err = wait_event_interruptible(reader->nkk->event_wait, nkk_reader_state(reader));
		if (err)
			return err;
	}
}

static __poll_t nkk_node_poll(struct file *file, poll_table *wait)
{
	struct nkk_reader *reader = file->private_data;

	poll_wait(file, &reader->nkk->event_wait, wait);

	return nkk_reader_state(reader);
}

static long nkk_node_ioctl(struct file *file, unsigned int cmd, unsigned long arg)
{
	struct nkk_reader *reader = file->private_data;

	return nkk_ioctl(reader->nkk, file->f_mode & FMODE_WRITE, cmd, (void __user *)arg);
}

/* The misc core holds off misc_deregister() until this returns. */
static int nkk_node_open(struct inode *inode, struct file *file)
{
	struct nkk *nkk = container_of(file->private_data, struct nkk, node);
	struct nkk_reader *reader;

	reader = kzalloc(sizeof(*reader), GFP_KERNEL_ACCOUNT);
	if (!reader)
		return -ENOMEM;

	keypanel_get(nkk->kp);
	reader->nkk = nkk;
	INIT_KFIFO(reader->events);
	file->private_data = reader;

	mutex_lock(&nkk->lock);
	list_add_tail(&reader->node, &nkk->readers);
	mutex_unlock(&nkk->lock);

	return stream_open(inode, file);
}

static int nkk_node_release(struct inode *inode, struct file *file)
{
	struct nkk_reader *reader = file->private_data;
	struct nkk *nkk = reader->nkk;

	mutex_lock(&nkk->lock);
	list_del(&reader->node);
	mutex_unlock(&nkk->lock);

	kfree(reader);
	keypanel_put(nkk->kp);
	return 0;
}

static const struct file_operations nkk_node_fops = {
	.owner = THIS_MODULE,
	.open = nkk_node_open,
	.release = nkk_node_release,
	.read = nkk_node_read,
	.poll = nkk_node_poll,
	.unlocked_ioctl = nkk_node_ioctl,
	.compat_ioctl = compat_ptr_ioctl,
};

/* Names that may turn up in /dev later: a stem, alone or followed by a number. */
static bool nkk_name_is_reserved(const char *name)
{
	static const char *const stems[] = {
		"block", "bus", "char", "disk", "dri", "fb", "gpiochip", "hidraw", "i2c-", "input",
		"keypanel", "loop", "media", "mmcblk", "mtd", "net", "nvme", "pps", "ram", "rtc",
		"serial", "snd", "spidev", "sr", "uinput", "video", "watchdog", "zram",
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(stems); i++) {
		size_t len = str_has_prefix(name, stems[i]);

		if (len && (!name[len] || isdigit(name[len])))
			return true;
	}

	return str_has_prefix(name, "tty") ||
	       (str_has_prefix(name, "sd") && islower(name[2]) && !isalpha(name[3]));
}

/* Of two nodes with one name, devtmpfs keeps the first and says nothing. */
static bool nkk_name_is_taken(const char *name)
{
	char text[sizeof("/dev/") + KEYPANEL_NAME_SIZE];
	struct path path;

	snprintf(text, sizeof(text), "/dev/%s", name);
	if (kern_path(text, 0, &path))
		return nkk_name_is_reserved(name);

	path_put(&path);
	return true;
}

static void nkk_node_remove(void *data)
{
	struct nkk *nkk = data;

	misc_deregister(&nkk->node);
	WRITE_ONCE(nkk->node_gone, true);
	wake_up_interruptible(&nkk->event_wait);
}

int nkk_node_init(struct nkk *nkk)
{
	struct device *dev = nkk->kp->dev.parent;
	const char *name = nkk->kp->name;
	int err;

	if (nkk_name_is_taken(name))
		return dev_err_probe(dev, -EEXIST,
				     "/dev/%s belongs to something else; choose another label\n",
				     name);

	/* Misc devices share one name space in sysfs, whatever their nodes are called. */
	nkk->node.name = devm_kasprintf(dev, GFP_KERNEL, "keypanel-%s", name);
	if (!nkk->node.name)
		return -ENOMEM;

	nkk->node.nodename = name;
	nkk->node.minor = MISC_DYNAMIC_MINOR;
	nkk->node.fops = &nkk_node_fops;
	nkk->node.parent = dev;

	err = misc_register(&nkk->node);
	if (err)
		return dev_err_probe(dev, err, "cannot create /dev/%s\n", name);

	return devm_add_action_or_reset(dev, nkk_node_remove, nkk);
}
