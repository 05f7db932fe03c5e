// SPDX-License-Identifier: GPL-2.0
/*
 * The serial link as a line discipline, for the ports that serdev does not bind to.
 *
 * A pty keeps its line discipline while the other end is open, and so does a
 * port that a second program has opened. The device therefore lives by a file
 * of its own, and goes away with the process that attached it.
 */

#include <linux/anon_inodes.h>
#include <linux/capability.h>
#include <linux/err.h>
#include <linux/module.h>
#include <linux/poll.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/tty.h>

#include <keypanel/attach.h>
#include <keypanel/compat.h>

#include "link_port.h"

/* An FTDI adapter keeps received bytes for 16 ms unless it is told otherwise. */
#define USB_LATENCY_MS		20
#define RATE_TOLERANCE_PERCENT	3

struct link_tty {
	struct keypanel_link link;
	struct tty_struct *tty;
	struct keypanel_attached *attached;
};

static int ldisc = N_DEVELOPMENT;
module_param(ldisc, int, 0444);
MODULE_PARM_DESC(ldisc, "Number of the line discipline (default: 29, N_DEVELOPMENT)");

/* Guards &link_tty.attached and &keypanel_attached.link. Nests inside the tty's locks. */
static DEFINE_MUTEX(attach_lock);

static struct link_tty *to_link_tty(struct keypanel_link *link)
{
	return container_of(link, struct link_tty, link);
}

static int link_tty_set_baud(struct keypanel_link *link, unsigned int baud)
{
	struct tty_struct *tty = to_link_tty(link)->tty;
	struct ktermios termios;
	unsigned int actual;

	if (tty_io_error(tty))
		return -ENODEV;

	down_read(&tty->termios_rwsem);
	termios = tty->termios;
	up_read(&tty->termios_rwsem);

	termios.c_iflag = IGNBRK | INPCK;
	termios.c_oflag = 0;
	termios.c_lflag = 0;
	termios.c_cflag = (termios.c_cflag & HUPCL) | CS8 | CREAD | CLOCAL;
	tty_termios_encode_baud_rate(&termios, baud, baud);
	tty_set_termios(tty, &termios);

	down_read(&tty->termios_rwsem);
	actual = tty_get_baud_rate(tty);
	up_read(&tty->termios_rwsem);

	return max(actual, baud) - min(actual, baud) > baud / 100 * RATE_TOLERANCE_PERCENT ?
	       -EINVAL : 0;
}

static int link_tty_write(struct keypanel_link *link, const u8 *data, size_t len)
{
	struct tty_struct *tty = to_link_tty(link)->tty;

	/* The last close shuts the port down before it closes the line discipline. */
	if (tty_io_error(tty))
		return -ENODEV;

	return tty->ops->write(tty, data, len);
}

static void link_tty_discard(struct keypanel_link *link)
{
	tty_driver_flush_buffer(to_link_tty(link)->tty);
}

static const struct keypanel_port_ops link_tty_ops = {
	.set_baud = link_tty_set_baud,
	.write = link_tty_write,
	.discard = link_tty_discard,
	.latency_ms = USB_LATENCY_MS,
};

static void link_tty_detach(struct link_tty *port)
{
	lockdep_assert_held(&attach_lock);

	if (port->attached)
		keypanel_attached_del(port->attached);
	port->attached = NULL;
}

static __poll_t attachment_poll(struct file *file, poll_table *wait)
{
	struct keypanel_attached *attached = file->private_data;

	poll_wait(file, &attached->deleted, wait);

	return READ_ONCE(attached->link) ? 0 : EPOLLHUP;
}

static void attachment_end(struct keypanel_attached *attached)
{
	mutex_lock(&attach_lock);
	if (attached->link)
		link_tty_detach(to_link_tty(attached->link));
	mutex_unlock(&attach_lock);

	put_device(&attached->dev);
}

static int attachment_release(struct inode *inode, struct file *file)
{
	attachment_end(file->private_data);

	return 0;
}

static const struct file_operations attachment_fops = {
	.owner = THIS_MODULE,
	.poll = attachment_poll,
	.release = attachment_release,
};

static int link_tty_attach(struct link_tty *port, const struct keypanel_attach *request)
{
	struct keypanel_attached *attached = ERR_PTR(-EBUSY);
	struct tty_struct *tty = port->tty;
	int ret;

	ret = keypanel_attached_prepare(request);
	if (ret)
		return ret;

	mutex_lock(&attach_lock);
	if (!port->attached)
		attached = keypanel_attached_add(&port->link, tty->dev, tty_name(tty), request);
	if (!IS_ERR(attached))
		port->attached = attached;
	mutex_unlock(&attach_lock);
	if (IS_ERR(attached))
		return PTR_ERR(attached);

	ret = anon_inode_getfd("[keypanel-link]", &attachment_fops, attached, O_RDONLY | O_CLOEXEC);
	if (ret < 0)
		attachment_end(attached);

	return ret;
}

static int link_tty_ioctl(struct tty_struct *tty, unsigned int cmd, unsigned long arg)
{
	struct keypanel_attach *request;
	int ret;

	/* Anybody may look at the settings, but they are the driver's to change. */
	if (cmd == TCGETS || cmd == TCGETS2)
		return tty_mode_ioctl(tty, cmd, arg);
	if (cmd != KEYPANEL_IOC_ATTACH)
		return -ENOIOCTLCMD;
	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;

	request = memdup_user((void __user *)arg, sizeof(*request));
	if (IS_ERR(request))
		return PTR_ERR(request);

	ret = link_tty_attach(tty->disc_data, request);
	kfree(request);

	return ret;
}

static void link_tty_receive(struct tty_struct *tty, const u8 *data,
			     const keypanel_tty_flag_t *flags, keypanel_tty_count_t len)
{
	struct link_tty *port = tty->disc_data;
	size_t i, from = 0;

	for (i = 0; flags && i < len; i++) {
		if (flags[i] == TTY_NORMAL)
			continue;

		keypanel_link_receive(&port->link, data + from, i - from);
		keypanel_link_receive_error(&port->link);
		from = i + 1;
	}
	keypanel_link_receive(&port->link, data + from, len - from);
}

/* A console sleeps in its write, and the master of a pty has no settings. */
static bool is_serial_port(struct tty_struct *tty)
{
	if (!tty->ops->write)
		return false;
	if (tty->driver->type == TTY_DRIVER_TYPE_PTY)
		return tty->driver->subtype == PTY_TYPE_SLAVE;

	return tty->driver->type == TTY_DRIVER_TYPE_SERIAL;
}

static int link_tty_open(struct tty_struct *tty)
{
	struct link_tty *port;

	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;
	if (!is_serial_port(tty))
		return -EOPNOTSUPP;

	port = kzalloc(sizeof(*port), GFP_KERNEL);
	if (!port)
		return -ENOMEM;

	keypanel_link_init(&port->link, &link_tty_ops);
	port->tty = tty;
	tty->disc_data = port;
	tty->receive_room = INT_MAX;

	return 0;
}

/* The tty layer closes the line discipline next. */
static void link_tty_hangup(struct tty_struct *tty)
{
	struct link_tty *port = tty->disc_data;

	keypanel_link_hang_up(&port->link);
}

static void link_tty_close(struct tty_struct *tty)
{
	struct link_tty *port = tty->disc_data;

	keypanel_link_hang_up(&port->link);

	mutex_lock(&attach_lock);
	link_tty_detach(port);
	mutex_unlock(&attach_lock);

	tty->disc_data = NULL;
	kfree(port);
}

static struct tty_ldisc_ops link_ldisc_ops = {
	.owner = THIS_MODULE,
	.name = "keypanel",
	.open = link_tty_open,
	.close = link_tty_close,
	.hangup = link_tty_hangup,
	.ioctl = link_tty_ioctl,
	.receive_buf = link_tty_receive,
};

static int __init keypanel_link_module_init(void)
{
	int ret;

	/* The tty layer would let these two, which it falls back on, be replaced. */
	if (ldisc <= N_TTY || ldisc == N_NULL || ldisc >= NR_LDISCS) {
		pr_err("keypanel-link: ldisc must be from 1 to %d, and not %d\n", NR_LDISCS - 1,
		       N_NULL);
		return -EINVAL;
	}

	ret = keypanel_attached_bus_init();
	if (ret)
		return ret;

	link_ldisc_ops.num = ldisc;
	ret = tty_register_ldisc(&link_ldisc_ops);
	if (ret)
		keypanel_attached_bus_exit();

	return ret;
}
subsys_initcall(keypanel_link_module_init);

static void __exit keypanel_link_module_exit(void)
{
	tty_unregister_ldisc(&link_ldisc_ops);
	keypanel_attached_bus_exit();
}
module_exit(keypanel_link_module_exit);

MODULE_ALIAS_LDISC(N_DEVELOPMENT);
MODULE_AUTHOR("The keypanel developers");
MODULE_DESCRIPTION("Serial link for keypanel devices, over serdev or a tty");
MODULE_LICENSE("GPL");
