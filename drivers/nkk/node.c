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

#include "frontends.h"

/* Two seconds of the fastest playback. */
#define NKK_QUEUED_EVENTS	128

/* The connection's lock guards a reader. */
struct nkk_reader {
	struct nkk_node *node;
	struct list_head entry;
	u16 lost;

	DECLARE_KFIFO(events, struct nkk_event, NKK_QUEUED_EVENTS);
};

static void nkk_post_event(struct nkk_node *node, enum nkk_event_type type,
			   const struct nkk_report *report)
{
	struct nkk_event event = {
		.time_ns = ktime_get_ns(),
		.type = type,
		.display = report->index,
		.address = report->address,
	};
	struct nkk_reader *reader;

	/* The oldest event makes room, so that a slow reader still learns the present. */
	list_for_each_entry(reader, &node->readers, entry) {
		if (kfifo_is_full(&reader->events)) {
			kfifo_skip(&reader->events);
			reader->lost += reader->lost < U16_MAX;
		}
		kfifo_put(&reader->events, event);
	}
	wake_up_interruptible(&node->wait);
}

void nkk_node_take(struct nkk_node *node, const struct nkk_report *report)
{
	if (report->type == NKK_REPORT_TIMER)
		nkk_post_event(node, NKK_EVENT_TIMER, report);
	else if (report->type == NKK_REPORT_ADDRESS)
		nkk_post_event(node, NKK_EVENT_ADDRESS, report);
	else if (report->type == NKK_REPORT_STARTED)
		nkk_post_event(node, NKK_EVENT_RESET, report);
	else if (report->type == NKK_REPORT_CARD_FAULT)
		nkk_post_event(node, NKK_EVENT_CARD_FAULT, report);
}

static __poll_t nkk_reader_state(struct nkk_reader *reader)
{
	if (READ_ONCE(reader->node->gone))
		return EPOLLHUP | EPOLLERR;

	return kfifo_is_empty(&reader->events) ? 0 : EPOLLIN | EPOLLRDNORM;
}

static bool nkk_reader_get(struct nkk_reader *reader, struct nkk_event *event)
{
	bool got;

	mutex_lock(&reader->node->nkk->conn.lock);
	got = kfifo_get(&reader->events, event);
	if (got) {
		event->lost = reader->lost;
		reader->lost = 0;
	}
	mutex_unlock(&reader->node->nkk->conn.lock);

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
		if (READ_ONCE(reader->node->gone))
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

		err = wait_event_interruptible(reader->node->wait, nkk_reader_state(reader));
		if (err)
			return err;
	}
}

static __poll_t nkk_node_poll(struct file *file, poll_table *wait)
{
	struct nkk_reader *reader = file->private_data;

	poll_wait(file, &reader->node->wait, wait);

	return nkk_reader_state(reader);
}

static long nkk_node_ioctl(struct file *file, unsigned int cmd, unsigned long arg)
{
	struct nkk_reader *reader = file->private_data;

	return nkk_ioctl(reader->node->nkk, file->f_mode & FMODE_WRITE, cmd, (void __user *)arg);
}

/* The misc core holds off misc_deregister() until this returns. */
static int nkk_node_open(struct inode *inode, struct file *file)
{
	struct nkk_node *node = container_of(file->private_data, struct nkk_node, misc);
	struct nkk_conn *conn = &node->nkk->conn;
	struct nkk_reader *reader;

	reader = kzalloc(sizeof(*reader), GFP_KERNEL_ACCOUNT);
	if (!reader)
		return -ENOMEM;

	keypanel_get(conn->kp);
	reader->node = node;
	INIT_KFIFO(reader->events);
	file->private_data = reader;

	mutex_lock(&conn->lock);
	list_add_tail(&reader->entry, &node->readers);
	mutex_unlock(&conn->lock);

	return stream_open(inode, file);
}

static int nkk_node_release(struct inode *inode, struct file *file)
{
	struct nkk_reader *reader = file->private_data;
	struct nkk_conn *conn = &reader->node->nkk->conn;

	mutex_lock(&conn->lock);
	list_del(&reader->entry);
	mutex_unlock(&conn->lock);

	kfree(reader);
	keypanel_put(conn->kp);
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
	struct nkk_node *node = data;

	misc_deregister(&node->misc);
	WRITE_ONCE(node->gone, true);
	wake_up_interruptible(&node->wait);
}

int nkk_node_init(struct nkk_node *node, struct nkk *nkk, struct device *dev)
{
	const char *name = nkk->conn.kp->name;
	int err;

	if (nkk_name_is_taken(name))
		return dev_err_probe(dev, -EEXIST,
				     "/dev/%s belongs to something else; choose another label\n",
				     name);

	node->nkk = nkk;
	INIT_LIST_HEAD(&node->readers);
	init_waitqueue_head(&node->wait);

	/* Misc devices share one name space in sysfs, whatever their nodes are called. */
	node->misc.name = devm_kasprintf(dev, GFP_KERNEL, "keypanel-%s", name);
	if (!node->misc.name)
		return -ENOMEM;

	node->misc.nodename = name;
	node->misc.minor = MISC_DYNAMIC_MINOR;
	node->misc.fops = &nkk_node_fops;
	node->misc.parent = dev;

	err = misc_register(&node->misc);
	if (err)
		return dev_err_probe(dev, err, "cannot create /dev/%s\n", name);

	return devm_add_action_or_reset(dev, nkk_node_remove, node);
}
