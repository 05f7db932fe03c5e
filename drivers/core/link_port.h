/* SPDX-License-Identifier: GPL-2.0 */
/* What the serial link and its two back ends know of each other. */
#ifndef _KEYPANEL_LINK_PORT_H
#define _KEYPANEL_LINK_PORT_H

#include <linux/device.h>
#include <linux/fwnode.h>
#include <linux/ktime.h>
#include <linux/mutex.h>
#include <linux/serdev.h>
#include <linux/types.h>
#include <linux/wait.h>

#include <keypanel/attach.h>
#include <keypanel/link.h>

/**
 * struct keypanel_port_ops - a back end
 * @open: optional: start the port; what it takes is managed by the bound device
 * @set_baud: set 8N1 without flow control at this rate
 * @write: queue bytes without waiting; returns how many, or an error
 * @discard: drop the bytes that are still queued
 * @latency_ms: how long the port may hold a byte back, in either direction
 *
 * Only @write is called with the link's mutex held. The tty layer holds its own
 * locks when it hands bytes to the link, so @write must take none that sleeps.
 */
struct keypanel_port_ops {
	int (*open)(struct keypanel_link *link);
	int (*set_baud)(struct keypanel_link *link, unsigned int baud);
	int (*write)(struct keypanel_link *link, const u8 *data, size_t len);
	void (*discard)(struct keypanel_link *link);
	unsigned int latency_ms;
};

struct keypanel_link {
	const struct keypanel_port_ops *ops;
	struct device *dev;
	wait_queue_head_t wait;
	bool aborted;
	bool hung_up;

	/* These belong to the worker. */
	unsigned int baud;
	u32 byte_ns;
	unsigned int rest_ms;
	ktime_t tx_end;		/* when the last byte given to the port will have left */

	/* Guards the members below, and &keypanel_exchange.sent. */
	struct mutex lock;
	struct keypanel *kp;
	keypanel_receive_fn receive;
	struct keypanel_exchange *exchange;	/* NULL once the receiver has ended it */
	int result;
	size_t reply_len;
	bool reply_is_whole;
	bool deadline_moved;
	ktime_t last_reply;
	ktime_t last_rx;
};

struct keypanel_link_binding {
	const struct keypanel_link_driver *driver;
	struct serdev_device_driver serdev;
	struct device_driver attached;
};

/* A device on the keypanel-link bus: what serdev would have made from a node. */
struct keypanel_attached {
	struct device dev;
	struct keypanel_link *link;	/* NULL once the device is deleted */
	wait_queue_head_t deleted;
	struct keypanel_attach request;
	struct fwnode_handle node;
	int probe_result;
};

void keypanel_link_init(struct keypanel_link *link, const struct keypanel_port_ops *ops);
void keypanel_link_receive(struct keypanel_link *link, const u8 *data, size_t len);
void keypanel_link_receive_error(struct keypanel_link *link);
void keypanel_link_hang_up(struct keypanel_link *link);

int keypanel_serdev_register(struct keypanel_link_binding *binding, struct module *owner);

extern const struct fwnode_operations keypanel_node_ops;
bool keypanel_request_is_valid(const struct keypanel_attach *request);

int keypanel_attached_bus_init(void);
void keypanel_attached_bus_exit(void);
int keypanel_attached_prepare(const struct keypanel_attach *request);
struct keypanel_attached *keypanel_attached_add(struct keypanel_link *link, struct device *parent,
						const char *port,
						const struct keypanel_attach *request);
void keypanel_attached_del(struct keypanel_attached *attached);

#endif
