// SPDX-License-Identifier: GPL-2.0
/*
 * SD3624: keys on GPIO lines, with one clock for all and a data line each.
 *
 * The clock has a lowest rate. It is taken to hold within a byte, so interrupts
 * are off for each byte, and on between them.
 */
#include <linux/bitops.h>
#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/hrtimer.h>
#include <linux/irqflags.h>
#include <linux/minmax.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/sched.h>
#include <linux/timekeeping.h>

#include "sd3624.h"

#define DEFAULT_HZ		1000000

/* No phase is shorter than this, not even to make up for a late edge. */
#define MIN_PHASE_NS		(NSEC_PER_SEC / SD3624_MAX_HZ / 2)
#define MAX_PERIOD_NS		(NSEC_PER_SEC / SD3624_MIN_HZ)
/* Aims a tenth above the lowest rate, so that jitter does not cross it. */
#define MAX_PHASE_NS		(MAX_PERIOD_NS * 9 / 20)

/* The datasheet gives no timing for an answer. These allow for 10 kHz and up. */
#define ANSWER_SILENCE_NS	(2 * NSEC_PER_MSEC)
#define ANSWER_TOTAL_NS		(10 * NSEC_PER_MSEC)
#define RELEASE_POLL_US		100
#define RELEASE_QUIET_POLLS	20
#define RELEASE_MAX_POLLS	500

struct sd3624_gpio {
	struct sd3624 *sd;
	struct gpio_desc *clock;
	struct gpio_desc *data[SD3624_MAX_KEYS];
	u32 phase_ns;
	/* When the clock's next edge is due. */
	u64 due;
	/* The keys whose data line is low. */
	unsigned long low;
};

/*
 * Edges keep to a timetable, so the time that gpiolib takes is part of a phase
 * and does not add to it. Returns the time of this one.
 */
static u64 clock_edge(struct sd3624_gpio *gpio, int level)
{
	u64 due = ktime_get_mono_fast_ns() + MIN_PHASE_NS;

	due = max(due, gpio->due);
	while (ktime_get_mono_fast_ns() < due)
		cpu_relax();

	gpiod_set_value(gpio->clock, level);
	gpio->due = due + gpio->phase_ns;
	return due;
}

static void set_data(struct sd3624_gpio *gpio, unsigned long low)
{
	unsigned long changed = low ^ gpio->low, levels = 0;
	struct gpio_desc *lines[SD3624_MAX_KEYS];
	unsigned int count = 0;

	for (; changed; changed &= changed - 1, count++) {
		unsigned int key = __ffs(changed);

		lines[count] = gpio->data[key];
		levels |= (~low >> key & 1) << count;
	}

	if (count == 1)
		gpiod_set_value(lines[0], levels);
	else if (count)
		gpiod_set_array_value(count, lines, NULL, &levels);
	gpio->low = low;
}

/*
 * @low holds, for each bit of the byte, the keys that get a zero. Data changes
 * only while the clock is high, and so stands across both of its edges.
 */
static void send_byte(struct sd3624_gpio *gpio, const unsigned long *low)
{
	u64 fall, last_fall = 0;
	unsigned long flags;
	bool slow = false;
	int bit;

	set_data(gpio, low[BITS_PER_BYTE - 1]);

	local_irq_save(flags);
	for (bit = BITS_PER_BYTE - 1; bit >= 0; bit--) {
		fall = clock_edge(gpio, 0);
		clock_edge(gpio, 1);
		if (bit)
			set_data(gpio, low[bit - 1]);

		slow |= last_fall && fall - last_fall > MAX_PERIOD_NS;
		last_fall = fall;
	}
	local_irq_restore(flags);

	if (slow)
		keypanel_count(gpio->sd->kp, SD3624_SLOW_CLOCKS);
}

/* Enters one key's byte into the masks for send_byte(). */
static void add_byte(unsigned long *low, unsigned int key, u8 byte)
{
	unsigned int bit;

	for (bit = 0; bit < BITS_PER_BYTE; bit++)
		low[bit] |= (~(unsigned long)byte >> bit & 1) << key;
}

static int sd3624_gpio_send(void *context, const struct sd3624_lane *lanes)
{
	struct sd3624_gpio *gpio = context;
	unsigned int key;
	size_t i, len = 0;

	for (key = 0; key < gpio->sd->keys; key++)
		len = max(len, lanes[key].len);

	for (i = 0; i < len; i++) {
		unsigned long low[BITS_PER_BYTE] = { };

		for (key = 0; key < gpio->sd->keys; key++)
			if (i < lanes[key].len)
				add_byte(low, key, lanes[key].data[i]);
		send_byte(gpio, low);
		cond_resched();
	}

	set_data(gpio, 0);
	return 0;
}

static bool wait_for_clock(struct sd3624_gpio *gpio, int level, u64 end)
{
	u64 silence_end = ktime_get_mono_fast_ns() + ANSWER_SILENCE_NS;

	end = min(end, silence_end);
	while (gpiod_get_value(gpio->clock) != level)
		if (ktime_get_mono_fast_ns() > end)
			return false;

	return true;
}

/* Assumed: the key sends as it receives, high bit first, valid on the falling edge. */
static int receive(struct sd3624_gpio *gpio, struct gpio_desc *data, u8 *answer, size_t min_len)
{
	u64 end = ktime_get_mono_fast_ns() + ANSWER_TOTAL_NS;
	unsigned int bit;
	size_t len = 0;

	while (len < SD3624_ANSWER_SIZE) {
		u8 byte = 0;

		for (bit = 0; bit < BITS_PER_BYTE; bit++) {
			if (!wait_for_clock(gpio, 1, end) || !wait_for_clock(gpio, 0, end))
				return len || bit ? -EBADMSG : -ETIMEDOUT;
			byte = byte << 1 | (gpiod_get_value(data) > 0);
		}

		answer[len++] = byte;
		if (len >= min_len && byte == SD3624_ANSWER_END)
			break;
	}

	return len;
}

/* A key that we could not follow may still be talking, and two outputs must not meet. */
static void wait_for_release(struct sd3624_gpio *gpio, struct gpio_desc *data)
{
	unsigned int polls, quiet = 0;

	for (polls = 0; polls < RELEASE_MAX_POLLS && quiet < RELEASE_QUIET_POLLS; polls++) {
		fsleep(RELEASE_POLL_US);
		quiet = gpiod_get_value(gpio->clock) && gpiod_get_value(data) ? quiet + 1 : 0;
	}
}

static int sd3624_gpio_ask(void *context, unsigned int key, u8 command, u8 *answer,
			   size_t min_len)
{
	unsigned long flags, low[BITS_PER_BYTE] = { };
	struct sd3624_gpio *gpio = context;
	struct gpio_desc *data = gpio->data[key];
	int len, data_err, clock_err;

	add_byte(low, key, command);
	send_byte(gpio, low);
	set_data(gpio, 0);

	/* Turning a line round may sleep in pinctrl, so interrupts go off only afterwards. */
	len = gpiod_direction_input(gpio->clock) ?: gpiod_direction_input(data);
	if (!len) {
		local_irq_save(flags);
		len = receive(gpio, data, answer, min_len);
		local_irq_restore(flags);
	}
	wait_for_release(gpio, data);

	data_err = gpiod_direction_output(data, 1);
	clock_err = gpiod_direction_output(gpio->clock, 1);
	return data_err ?: clock_err ?: len;
}

static const struct sd3624_bus sd3624_gpio_bus = {
	.send = sd3624_gpio_send,
	.ask = sd3624_gpio_ask,
};

static int claim_output(struct sd3624 *sd, const char *role, int key, struct gpio_desc **line)
{
	*line = devm_sd3624_get_line(sd, role, key, GPIOD_OUT_HIGH);
	if (IS_ERR(*line))
		return PTR_ERR(*line);

	if (gpiod_cansleep(*line))
		return dev_err_probe(sd->kp->dev.parent, -EINVAL,
				     "%s-gpios: a line that sleeps, as an expander's does, is too slow\n",
				     role);

	return 0;
}

static int sd3624_gpio_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct sd3624_gpio *gpio;
	u32 hz = DEFAULT_HZ;
	int keys, key, ret;

	/* A clock that counts ticks would stand still while interrupts are off. */
	if (hrtimer_resolution >= NSEC_PER_USEC)
		return dev_err_probe(dev, -EPROBE_DEFER, "high-resolution timers are needed\n");

	keys = gpiod_count(dev, "data");
	if (keys < 1 || keys > SD3624_MAX_KEYS)
		return dev_err_probe(dev, -EINVAL, "data-gpios must hold 1 to %d lines\n",
				     SD3624_MAX_KEYS);
	if (gpiod_count(dev, "clock") != 1)
		return dev_err_probe(dev, -EINVAL, "clock-gpios must hold one line\n");

	ret = keypanel_property_u32(dev, "clock-frequency", SD3624_MIN_HZ, SD3624_MAX_HZ, &hz);
	if (ret)
		return ret;

	gpio = devm_kzalloc(dev, sizeof(*gpio), GFP_KERNEL);
	if (!gpio)
		return -ENOMEM;

	gpio->phase_ns = min_t(u32, DIV_ROUND_UP(NSEC_PER_SEC / 2, hz), MAX_PHASE_NS);
	gpio->sd = devm_sd3624_alloc(dev, keys);
	if (IS_ERR(gpio->sd))
		return PTR_ERR(gpio->sd);

	/* Data first, so that the keys ignore an edge from claiming the clock. */
	for (key = 0; key < keys && !ret; key++)
		ret = claim_output(gpio->sd, "data", key, &gpio->data[key]);
	if (!ret)
		ret = claim_output(gpio->sd, "clock", -1, &gpio->clock);

	return ret ?: devm_sd3624_register(gpio->sd, &sd3624_gpio_bus, gpio);
}

static const struct of_device_id sd3624_gpio_of_match[] = {
	{ .compatible = "e3,sd3624" },
	{ }
};
MODULE_DEVICE_TABLE(of, sd3624_gpio_of_match);

static struct platform_driver sd3624_gpio_driver = {
	.driver = {
		.name = "sd3624-gpio",
		.of_match_table = sd3624_gpio_of_match,
	},
	.probe = sd3624_gpio_probe,
};
module_platform_driver(sd3624_gpio_driver);

MODULE_AUTHOR("The keypanel developers");
MODULE_DESCRIPTION("[E3] SD3624 LCD keys on GPIO lines");
MODULE_LICENSE("GPL");
