/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Messages between the bridge module and simd, over /dev/keypanel-bridge.
 * A read gives whole messages, each padded to 8 bytes; a write takes one.
 * Times are nanoseconds of CLOCK_MONOTONIC.
 */
#ifndef BRIDGE_PROTOCOL_H
#define BRIDGE_PROTOCOL_H

#include <linux/ioctl.h>
#include <linux/types.h>

#define BRIDGE_GPIO_BANKS	2
#define BRIDGE_GPIO_LINES	(64 * BRIDGE_GPIO_BANKS)
#define BRIDGE_UARTS		32
#define BRIDGE_MAX_DATA		8192
#define BRIDGE_MAX_STEPS	512

/* Serial bytes travel in batches, like a UART's FIFO, of at most this time on the wire. */
#define BRIDGE_BATCH_NS		2000000
#define BRIDGE_BATCH_BYTES	32

enum bridge_type {
	/* To simd. */
	BRIDGE_GPIO,		/* struct bridge_gpio; the port is the bank */
	BRIDGE_UART_TX,		/* struct bridge_uart, then the bytes that ended at the time */
	BRIDGE_I2C,		/* struct bridge_transfer, then the bytes; wants a reply */
	BRIDGE_SPI,		/* the same */
	BRIDGE_SPI_SELECT,	/* struct bridge_transfer */
	BRIDGE_OVERFLOW,	/* messages were lost */
	/* From simd; for GPIO, the port is the line. */
	BRIDGE_GPIO_DRIVE,	/* a byte for the level, and one for "no interrupt" */
	BRIDGE_GPIO_ANSWER,	/* struct bridge_answer, then its steps */
	BRIDGE_UART_RX,		/* the bytes */
	BRIDGE_UART_RX_BAD,	/* bytes that lacked their stop bit */
	BRIDGE_REPLY,		/* the bytes that were read; the port is 0 or an errno */
};

struct bridge_header {
	__u64 time;
	__u16 type;
	__u16 port;
	__u32 len;
};

struct bridge_gpio {
	__u64 driven;
	__u64 level;
};

/* Also sent without bytes, when the settings change. */
struct bridge_uart {
	__u32 baud;
	__u32 is_8n1;
};

#define BRIDGE_I2C_READ		0x01
#define BRIDGE_I2C_STOP		0x02
#define BRIDGE_SPI_SELECTED	0x04
/* The clock rested high, and has fallen outside a transfer. */
#define BRIDGE_SPI_CLOCK_FELL	0x08
/* Only asks what the model would answer. */
#define BRIDGE_I2C_AHEAD	0x10

struct bridge_transfer {
	__u64 start;
	__u32 hz;
	__u16 address;		/* or chip select */
	__u8 spi_mode;
	__u8 flags;
};

struct bridge_step {
	__u32 time;
	__u16 clock;
	__u16 data;
};

struct bridge_answer {
	__u16 clock;
	__u16 data;
	__u32 trigger;
};

/* Stopping returns the bound in nanoseconds. */
#define BRIDGE_IRQOFF_START	_IO('B', 1)
#define BRIDGE_IRQOFF_STOP	_IO('B', 2)
#define BRIDGE_SHUTDOWN		_IO('B', 3)

#endif
