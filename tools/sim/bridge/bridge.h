/* SPDX-License-Identifier: GPL-2.0 */
/* What the files of the bridge module share. */
#ifndef BRIDGE_H
#define BRIDGE_H

#include <linux/gpio/driver.h>
#include <linux/irqflags.h>
#include <linux/platform_device.h>
#include <linux/spinlock.h>

#include "protocol.h"

extern struct platform_driver bridge_gpio_driver;
extern struct platform_driver bridge_i2c_driver;
extern struct platform_driver bridge_spi_driver;
extern struct platform_driver bridge_uart_driver;
extern struct spi_driver bridge_neighbour_driver;
extern struct uart_driver bridge_uart_core;

/*
 * Guards the message ring and the GPIO lines. It is a leaf that lockdep does
 * not see, because lockdep's checks would take longer than a clock period.
 */
extern arch_spinlock_t bridge_spinlock;

static inline unsigned long bridge_lock(void)
{
	unsigned long flags;

	raw_local_irq_save(flags);
	arch_spin_lock(&bridge_spinlock);
	return flags;
}

static inline void bridge_unlock(unsigned long flags)
{
	arch_spin_unlock(&bridge_spinlock);
	raw_local_irq_restore(flags);
}

/* channel.c */
void bridge_put_locked(const struct bridge_header *header, const void *fixed, size_t fixed_len,
		       const void *data);
void bridge_send(const struct bridge_header *header, const void *fixed, size_t fixed_len,
		 const void *data);
void bridge_wake_when_quiet(void);
void bridge_wake_after(u64 time);
int bridge_deliver(enum bridge_type type, unsigned int bus, const struct bridge_transfer *transfer,
		   u64 end, const u8 *tx, u8 *rx, size_t len);
int bridge_exchange(enum bridge_type type, unsigned int bus, struct bridge_transfer *transfer,
		    u64 bits, const u8 *tx, u8 *rx, size_t len);

/* control.c */
long bridge_ioctl(struct file *file, unsigned int cmd, unsigned long arg);
void bridge_control_init(void);
void bridge_control_exit(void);

/* gpio.c */
int bridge_gpio_drive(unsigned int line, bool level, bool unnoticed);
bool bridge_gpio_level(unsigned int line);

/* gpio-answer.c: all but the first two are called with the lock held. */
int bridge_answer_set(const void *message, size_t len);
void bridge_answers_free(void);
void bridge_answer_note(u64 time, const u64 *level, const u64 *driven, bool turned);
bool bridge_answer_level(unsigned int line);
u64 bridge_answers_end(void);

/* gpio-i2c.c */
void bridge_i2c_pins_note(unsigned int line, bool level);
bool bridge_i2c_pins_level(unsigned int line);

/* gpio-irq.c */
void bridge_irq_init(struct gpio_chip *chip);
void bridge_irq_edge(unsigned int line, bool level);
void bridge_irq_exit(void);

/* uart.c */
int bridge_uart_receive(unsigned int port, const u8 *data, size_t len, u8 flag);

#endif
