// SPDX-License-Identifier: GPL-2.0
/* The bridge module, and its channel to simd. */

#include <linux/completion.h>
#include <linux/delay.h>
#include <linux/hrtimer.h>
#include <linux/miscdevice.h>
#include <linux/module.h>
#include <linux/poll.h>
#include <linux/sched.h>
#include <linux/serial_core.h>
#include <linux/sizes.h>
#include <linux/slab.h>
#include <linux/spi/spi.h>
#include <linux/vmalloc.h>

#include "bridge.h"

#define BRIDGE_RING_SIZE	SZ_2M
#define BRIDGE_MESSAGE_MAX	(sizeof(struct bridge_header) + sizeof(struct bridge_transfer) + \
				 BRIDGE_MAX_DATA)
#define BRIDGE_QUIET_NS		(500 * NSEC_PER_USEC)

arch_spinlock_t bridge_spinlock = __ARCH_SPIN_LOCK_UNLOCKED;

/* A message that starts near the end runs on into spare room, so none wraps. */
static u8 *ring;
static size_t ring_head, ring_tail;
static bool ring_overflowed;
static DECLARE_WAIT_QUEUE_HEAD(ring_wait);
static atomic_t readers;

static struct hrtimer quiet_timer;
static bool quiet_armed;
static size_t quiet_head;

/* One I2C or SPI transfer is with simd at a time. */
static DEFINE_MUTEX(exchange_lock);
static DECLARE_COMPLETION(exchange_done);
static u8 exchange_data[BRIDGE_MAX_DATA];
static int exchange_error;

static size_t bridge_message_size(const struct bridge_header *header)
{
	return sizeof(*header) + ALIGN(header->len, 8);
}

static struct bridge_header *bridge_ring_at(size_t position)
{
	return (struct bridge_header *)(ring + position % BRIDGE_RING_SIZE);
}

void bridge_put_locked(const struct bridge_header *header, const void *fixed, size_t fixed_len,
		       const void *data)
{
	struct bridge_header *slot = bridge_ring_at(ring_head);
	size_t size = bridge_message_size(header), i;
	u64 *payload = (u64 *)(slot + 1);

	if (ring_head + size - ring_tail > BRIDGE_RING_SIZE) {
		ring_overflowed = true;
		return;
	}

	*slot = *header;
	for (i = 0; i < fixed_len / sizeof(u64); i++)
		payload[i] = ((const u64 *)fixed)[i];
	if (data)
		memcpy(payload + i, data, header->len - fixed_len);
	/* Pairs with the acquire in bridge_read(), which takes no lock. */
	smp_store_release(&ring_head, ring_head + size);
}

void bridge_send(const struct bridge_header *header, const void *fixed, size_t fixed_len,
		 const void *data)
{
	unsigned long flags = bridge_lock();

	bridge_put_locked(header, fixed, fixed_len, data);
	bridge_unlock(flags);
	wake_up(&ring_wait);
}

/* simd shares the CPU with the driver, so it decodes edges after a frame, not during it. */
void bridge_wake_when_quiet(void)
{
	if (READ_ONCE(quiet_armed))
		return;

	WRITE_ONCE(quiet_armed, true);
	hrtimer_start(&quiet_timer, BRIDGE_QUIET_NS, HRTIMER_MODE_REL);
}

static enum hrtimer_restart bridge_quiet_tick(struct hrtimer *timer)
{
	size_t head = READ_ONCE(ring_head);

	if (head != quiet_head && head - READ_ONCE(ring_tail) < BRIDGE_RING_SIZE / 2) {
		quiet_head = head;
		hrtimer_forward_now(timer, BRIDGE_QUIET_NS);
		return HRTIMER_RESTART;
	}

	WRITE_ONCE(quiet_armed, false);
	wake_up(&ring_wait);
	return HRTIMER_NORESTART;
}

/* A key on a real Pi raises no interrupt while it answers, so the bridge must not. */
void bridge_wake_after(u64 time)
{
	WRITE_ONCE(quiet_armed, true);
	hrtimer_start(&quiet_timer, time + BRIDGE_QUIET_NS, HRTIMER_MODE_ABS);
}

/* Lets the model answer a transfer that ended at @end. */
int bridge_deliver(enum bridge_type type, unsigned int bus, const struct bridge_transfer *transfer,
		   u64 end, const u8 *tx, u8 *rx, size_t len)
{
	struct bridge_header header = {
		.time = end,
		.type = type,
		.port = bus,
		.len = sizeof(*transfer) + len,
	};
	static const u8 zeros[BRIDGE_MAX_DATA];
	int err;

	if (!atomic_read(&readers))
		return -ENXIO;

	mutex_lock(&exchange_lock);
	reinit_completion(&exchange_done);
	bridge_send(&header, transfer, sizeof(*transfer), tx ?: zeros);
	err = wait_for_completion_timeout(&exchange_done, 30 * HZ) ? exchange_error : -ETIMEDOUT;
	if (!err && rx)
		memcpy(rx, exchange_data, len);
	mutex_unlock(&exchange_lock);

	return err;
}

/* Takes the time that @bits take on the wire, then lets the model answer. */
int bridge_exchange(enum bridge_type type, unsigned int bus, struct bridge_transfer *transfer,
		    u64 bits, const u8 *tx, u8 *rx, size_t len)
{
	ktime_t end;

	if (len > BRIDGE_MAX_DATA)
		return -EMSGSIZE;

	transfer->start = ktime_get_ns();
	end = transfer->start + div_u64(bits * NSEC_PER_SEC, transfer->hz);
	do {
		set_current_state(TASK_UNINTERRUPTIBLE);
	} while (schedule_hrtimeout(&end, HRTIMER_MODE_ABS));

	return bridge_deliver(type, bus, transfer, end, tx, rx, len);
}

static int bridge_reply(unsigned int error, const u8 *data, size_t len)
{
	memcpy(exchange_data, data, len);
	exchange_error = -(int)error;
	complete(&exchange_done);
	return 0;
}

/* Never blocks: it returns 0 when there is nothing. */
static ssize_t bridge_read(struct file *file, char __user *buf, size_t count, loff_t *pos)
{
	static const struct bridge_header overflow = { .type = BRIDGE_OVERFLOW };
	/* Pairs with the release in bridge_put_locked(). */
	size_t head = smp_load_acquire(&ring_head), room, len = 0;

	if (count < BRIDGE_MESSAGE_MAX)
		return -EINVAL;

	if (READ_ONCE(ring_overflowed)) {
		WRITE_ONCE(ring_overflowed, false);
		return copy_to_user(buf, &overflow, sizeof(overflow)) ? -EFAULT : sizeof(overflow);
	}

	room = min(head - ring_tail, BRIDGE_RING_SIZE - ring_tail % BRIDGE_RING_SIZE);
	while (len < room && len + BRIDGE_MESSAGE_MAX <= count)
		len += bridge_message_size(bridge_ring_at(ring_tail + len));

	if (copy_to_user(buf, bridge_ring_at(ring_tail), len))
		return -EFAULT;

	WRITE_ONCE(ring_tail, ring_tail + len);
	return len;
}

static int bridge_dispatch(const struct bridge_header *header, const u8 *data)
{
	switch (header->type) {
	case BRIDGE_GPIO_DRIVE:
		return header->len == 2 ? bridge_gpio_drive(header->port, data[0], data[1]) :
					  -EINVAL;
	case BRIDGE_GPIO_ANSWER:
		return bridge_answer_set(data, header->len);
	case BRIDGE_UART_RX:
		return bridge_uart_receive(header->port, data, header->len, TTY_NORMAL);
	case BRIDGE_UART_RX_BAD:
		return bridge_uart_receive(header->port, data, header->len, TTY_FRAME);
	case BRIDGE_REPLY:
		return bridge_reply(header->port, data, header->len);
	default:
		return -EINVAL;
	}
}

static ssize_t bridge_write(struct file *file, const char __user *buf, size_t count, loff_t *pos)
{
	/* There is one writer, and an allocation here would meet injected faults. */
	static struct {
		struct bridge_header header;
		u8 data[BRIDGE_MAX_DATA];
	} message;

	if (count < sizeof(message.header) || count > sizeof(message))
		return -EINVAL;
	if (copy_from_user(&message, buf, count))
		return -EFAULT;
	if (message.header.len != count - sizeof(message.header))
		return -EINVAL;

	return bridge_dispatch(&message.header, message.data) ?: count;
}

static __poll_t bridge_poll(struct file *file, poll_table *table)
{
	poll_wait(file, &ring_wait, table);

	return READ_ONCE(ring_head) != ring_tail ? EPOLLIN : 0;
}

static int bridge_open(struct inode *inode, struct file *file)
{
	if (atomic_cmpxchg(&readers, 0, 1))
		return -EBUSY;

	/* The devices stay awake while the Pi suspends. */
	current->flags |= PF_NOFREEZE;
	return nonseekable_open(inode, file);
}

static int bridge_release(struct inode *inode, struct file *file)
{
	atomic_set(&readers, 0);
	return 0;
}

static const struct file_operations bridge_fops = {
	.owner = THIS_MODULE,
	.open = bridge_open,
	.release = bridge_release,
	.read = bridge_read,
	.write = bridge_write,
	.poll = bridge_poll,
	.unlocked_ioctl = bridge_ioctl,
};

static struct miscdevice bridge_device = {
	.minor = MISC_DYNAMIC_MINOR,
	.name = "keypanel-bridge",
	.fops = &bridge_fops,
};

static struct platform_driver *const bridge_drivers[] = {
	&bridge_gpio_driver,
	&bridge_i2c_driver,
	&bridge_spi_driver,
	&bridge_uart_driver,
};

static int __init bridge_init(void)
{
	int err;

	ring = vzalloc(BRIDGE_RING_SIZE + BRIDGE_MESSAGE_MAX);
	if (!ring)
		return -ENOMEM;

	hrtimer_init(&quiet_timer, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
	quiet_timer.function = bridge_quiet_tick;
	bridge_control_init();

	err = uart_register_driver(&bridge_uart_core);
	if (err)
		goto free_ring;

	err = platform_register_drivers(bridge_drivers, ARRAY_SIZE(bridge_drivers));
	if (err)
		goto remove_uarts;

	err = spi_register_driver(&bridge_neighbour_driver);
	if (err)
		goto remove_buses;

	err = misc_register(&bridge_device);
	if (!err)
		return 0;

	spi_unregister_driver(&bridge_neighbour_driver);
remove_buses:
	platform_unregister_drivers(bridge_drivers, ARRAY_SIZE(bridge_drivers));
	hrtimer_cancel(&quiet_timer);
remove_uarts:
	uart_unregister_driver(&bridge_uart_core);
free_ring:
	vfree(ring);
	return err;
}
module_init(bridge_init);

static void __exit bridge_exit(void)
{
	misc_deregister(&bridge_device);
	spi_unregister_driver(&bridge_neighbour_driver);
	platform_unregister_drivers(bridge_drivers, ARRAY_SIZE(bridge_drivers));
	uart_unregister_driver(&bridge_uart_core);
	bridge_control_exit();
	bridge_answers_free();
	hrtimer_cancel(&quiet_timer);
	vfree(ring);
}
module_exit(bridge_exit);

MODULE_AUTHOR("The keypanel developers");
MODULE_DESCRIPTION("Buses of the virtual Pi, wired to device models");
MODULE_LICENSE("GPL");
