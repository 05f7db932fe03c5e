/* SPDX-License-Identifier: GPL-2.0 */
/* A serial line, 8N1, over serdev or over the line discipline. A driver sees neither. */
#ifndef _KEYPANEL_LINK_H
#define _KEYPANEL_LINK_H

#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/types.h>

struct device;
struct keypanel;
struct keypanel_link;
struct keypanel_link_binding;

/**
 * struct keypanel_exchange - a command, and the wait for its reply
 * @tx: the command; may be empty, to listen only
 * @tx_len: its length
 * @timeout_ms: the longest silence, counted from the command's last byte on
 *	the wire and again from each byte of the reply. The receiver may change it.
 *	A reply that keeps trickling in fails after about three times as long.
 * @gap_ms: the silence that ends a reply after %KEYPANEL_RX_ENOUGH
 * @reply_max: a reply that goes on past so many bytes fails, which bounds the wait
 * @no_reply: succeed as soon as the command has left
 * @rest_ms: if the exchange fails, the next one waits until the line has been
 *	idle for so long
 * @sent: set by the link: how many bytes of @tx the port has been given
 *
 * Embed it in a structure that holds the parser's state for this reply.
 */
struct keypanel_exchange {
	const u8 *tx;
	size_t tx_len;
	unsigned int timeout_ms;
	unsigned int gap_ms;
	size_t reply_max;
	bool no_reply;
	unsigned int rest_ms;
	size_t sent;
};

/**
 * enum keypanel_rx - what a received byte was
 * @KEYPANEL_RX_UNASKED: no part of the reply
 * @KEYPANEL_RX_MORE: part of the reply, which goes on
 * @KEYPANEL_RX_DONE: the end of the reply
 * @KEYPANEL_RX_ENOUGH: the end of the reply, unless more follows at once
 */
enum keypanel_rx {
	KEYPANEL_RX_UNASKED,
	KEYPANEL_RX_MORE,
	KEYPANEL_RX_DONE,
	KEYPANEL_RX_ENOUGH,
};

/*
 * Takes each byte, in order, with the exchange under way or NULL. Returns an
 * enum keypanel_rx, or an error that ends the exchange and stops its sending
 * at once. It runs under the link's mutex: it may sleep briefly, but must not
 * wait for the worker or call the link.
 */
typedef int (*keypanel_receive_fn)(struct keypanel *kp, struct keypanel_exchange *exchange,
				   u8 byte);

/**
 * struct keypanel_link_id - a kind of device that can be attached to a tty
 * @name: as "keypanel attach" names it; NULL ends the table
 * @data: handed to probe, as an of_device_id's data is
 */
struct keypanel_link_id {
	const char *name;
	const void *data;
};

/**
 * struct keypanel_link_driver - a driver for a device on a serial line
 * @name: the driver's name
 * @of_match_table: what it binds to through serdev
 * @id_table: what it binds to through the line discipline
 * @probe: @dev holds the properties and the managed resources. There is no
 *	remove: a hang-up unbinds @dev, as unloading does.
 * @binding: belongs to the link
 */
struct keypanel_link_driver {
	const char *name;
	const struct of_device_id *of_match_table;
	const struct keypanel_link_id *id_table;
	int (*probe)(struct device *dev, struct keypanel_link *link, const void *data);
	struct keypanel_link_binding *binding;
};

int keypanel_link_driver_register(struct keypanel_link_driver *driver, struct module *owner);
void keypanel_link_driver_unregister(struct keypanel_link_driver *driver);

#define module_keypanel_link_driver(driver) \
	module_driver(driver, __keypanel_link_driver_register, keypanel_link_driver_unregister)
#define __keypanel_link_driver_register(driver) keypanel_link_driver_register(driver, THIS_MODULE)

/* Lets "keypanel attach @name" load the module. */
#define MODULE_ALIAS_KEYPANEL_LINK(name) MODULE_ALIAS("keypanel-link:" name)

/* Call it last before devm_keypanel_register(): bytes may arrive at once. */
int devm_keypanel_link_open(struct keypanel_link *link, struct keypanel *kp, unsigned int baud,
			    keypanel_receive_fn receive);

/*
 * These are for the worker, which takes no signals, so a command is never cut
 * by one. They return -ENODEV after a hang-up or an abort. The link counts
 * bytes and time-outs. It gives the port only a little of a long command at a
 * time, so that an error from the receiver stops it soon, on USB too.
 */
int keypanel_link_set_baud(struct keypanel_link *link, unsigned int baud);
int keypanel_link_exchange(struct keypanel_link *link, struct keypanel_exchange *exchange);

/* For &keypanel_type.abort. */
void keypanel_link_abort(struct keypanel_link *link);

#endif
