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
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/sched.h>
#include <linux/timekeeping.h>

#include <dt-bindings/gpio/gpio.h>

#include "sd3624.h"

#define DEFAULT_HZ		1000000

/* The least time for which the clock is high or low; it covers set-up and hold too. */
#define MIN_PHASE_NS		45
#define MAX_PERIOD_NS		(NSEC_PER_SEC / SD3624_MIN_HZ)
#define SAFE_PERIOD_NS		(NSEC_PER_SEC / SD3624_SAFE_HZ)

/* The datasheet gives no timing for an answer. These allow for 10 kHz and up. */
#define ANSWER_SILENCE_NS	(2 * NSEC_PER_MSEC)
#define ANSWER_TOTAL_NS		(10 * NSEC_PER_MSEC)
#define RELEASE_POLL_US		100
#define RELEASE_QUIET_POLLS	20
#define RELEASE_MAX_POLLS	500

struct sd3624_gpio {
	struct sd3624 *sd;
	struct gpio_desc *clock;
	struct gpio_descs *data;
	u32 period_ns;
	/* When the clock last fell. */
	u64 fell;
	/* The keys whose data line is low. */
	unsigned long low;
};

/* One byte for each key: the keys that get one, and for each bit those that get a 1. */
struct sd3624_slice {
	unsigned long keys;
	unsigned long ones[BITS_PER_BYTE];
};

/*
 * Edges keep to a timetable, so the time that gpiolib takes is part of a period
 * and does not add to it. Returns when the edge was due, or the time if later.
 */
static u64 clock_edge(struct sd3624_gpio *gpio, int level, u64 due)
{
	u64 earliest = ktime_get_mono_fast_ns() + MIN_PHASE_NS;

	due = max(due, earliest);
	while (ktime_get_mono_fast_ns() < due)
		cpu_relax();

	gpiod_set_value(gpio->clock, level);
	return due;
}

/* A Pi sets one line at a time in any case, and gpiolib's arrays only add to the cost. */
static void set_lines(struct sd3624_gpio *gpio, unsigned long keys, unsigned long low)
{
	for (; keys; keys &= keys - 1) {
		unsigned int key = __ffs(keys);

		gpiod_set_value(gpio->data->desc[key], !(low & BIT(key)));
	}
}

/* gpiolib takes its time over each line, so it gets only those that change. */
static void set_data(struct sd3624_gpio *gpio, unsigned long low)
{
	set_lines(gpio, low ^ gpio->low, low);
	gpio->low = low;
}

/*
 * Data changes only while the clock is high, and so stands across both of its
 * edges. To leave time for that, the clock is low for just a third of a period.
 */
static void send_slice(struct sd3624_gpio *gpio, const struct sd3624_slice *slice)
{
	int bit = BITS_PER_BYTE - 1;
	unsigned long flags;
	bool slow = false;
	u64 before;

	set_data(gpio, slice->keys & ~slice->ones[bit]);

	local_irq_save(flags);
	gpio->fell = clock_edge(gpio, 0, gpio->fell + gpio->period_ns);
	for (;;) {
		clock_edge(gpio, 1, gpio->fell + gpio->period_ns / 3);
		if (--bit < 0)
			break;

		set_data(gpio, slice->keys & ~slice->ones[bit]);
		before = gpio->fell;
		gpio->fell = clock_edge(gpio, 0, before + gpio->period_ns);
		slow |= gpio->fell - before > MAX_PERIOD_NS;
	}
	local_irq_restore(flags);

	if (slow)
		keypanel_count(gpio->sd->kp, SD3624_SLOW_CLOCKS);
}

static void slice_add(struct sd3624_slice *slice, unsigned int key, unsigned long byte)
{
	slice->keys |= BIT(key);
	for (; byte; byte &= byte - 1)
		slice->ones[__ffs(byte)] |= BIT(key);
}

/*
 * How many of @keys can share a clock period, if each one's line changes in it.
 * That depends on the board and the CPU's speed, so this times a period's writes,
 * with the levels that the lines have anyway. A quarter is kept in hand.
 */
static unsigned int keys_a_period(struct sd3624_gpio *gpio, unsigned long keys)
{
	u32 room = (SAFE_PERIOD_NS - gpio->period_ns / 3) * 3 / 4, clock, data;
	unsigned int count = hweight_long(keys), most;
	unsigned long flags;
	u64 start;

	if (count <= 1)
		return 1;

	local_irq_save(flags);
	start = ktime_get_mono_fast_ns();
	gpiod_set_value(gpio->clock, 1);
	gpiod_set_value(gpio->clock, 1);
	clock = ktime_get_mono_fast_ns() - start;
	set_lines(gpio, keys, gpio->low);
	data = ktime_get_mono_fast_ns() - start - clock;
	local_irq_restore(flags);

	if (clock + data <= room)
		return count;

	/* As many groups as that needs, but of even size, which leaves each more in hand. */
	most = clock < room ? max(count * (room - clock) / data, 1U) : 1;
	return DIV_ROUND_UP(count, DIV_ROUND_UP(count, most));
}

static void send_together(struct sd3624_gpio *gpio, const struct sd3624_lane *lanes,
			  unsigned long keys)
{
	unsigned int key;
	size_t i;

	for (i = 0; ; i++) {
		struct sd3624_slice slice = { };

		for_each_set_bit(key, &keys, SD3624_MAX_KEYS)
			if (i < lanes[key].len)
				slice_add(&slice, key, lanes[key].data[i]);
		if (!slice.keys)
			break;

		send_slice(gpio, &slice);
		cond_resched();
	}

	set_data(gpio, 0);
}

/* Keys that are too many for the lowest clock rate go in groups. The others' lines stay high. */
static int sd3624_gpio_send(void *context, const struct sd3624_lane *lanes)
{
	struct sd3624_gpio *gpio = context;
	unsigned long waiting = 0, group = 0;
	unsigned int key, most;

	for (key = 0; key < gpio->sd->keys; key++)
		if (lanes[key].len)
			waiting |= BIT(key);

	most = keys_a_period(gpio, waiting);
	for_each_set_bit(key, &waiting, SD3624_MAX_KEYS) {
		group |= BIT(key);
		if (hweight_long(group) == most) {
			send_together(gpio, lanes, group);
			group = 0;
		}
	}
	send_together(gpio, lanes, group);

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
	struct sd3624_gpio *gpio = context;
	struct gpio_desc *data = gpio->data->desc[key];
	struct sd3624_slice slice = { };
	int len, data_err, clock_err;

	slice_add(&slice, key, command);
	send_slice(gpio, &slice);
	set_data(gpio, 0);

	/*
	 * Turning a line round may sleep, and an answer outlasts a UART's FIFO. So
	 * interrupts are on, and one of them can spoil this reading.
	 */
	len = gpiod_direction_input(gpio->clock) ?: gpiod_direction_input(data) ?:
	      receive(gpio, data, answer, min_len);

	wait_for_release(gpio, data);

	data_err = gpiod_direction_output(data, 1);
	clock_err = gpiod_direction_output(gpio->clock, 1);
	return data_err ?: clock_err ?: len;
}

static const struct sd3624_bus sd3624_gpio_bus = {
	.send = sd3624_gpio_send,
	.ask = sd3624_gpio_ask,
};

/*
 * gpiolib emulates an open drain through pinctrl, which sleeps. It also sets a bias
 * anew when a line turns round, and the key does not wait for that.
 */
static int check_flags(struct device *dev, const char *property)
{
	u32 refused = GPIO_SINGLE_ENDED;
	struct fwnode_reference_args line;
	unsigned int i = 0;

	if (device_property_read_bool(dev, "e3,readable"))
		refused |= GPIO_PULL_UP | GPIO_PULL_DOWN | GPIO_PULL_DISABLE;

	while (!fwnode_property_get_reference_args(dev_fwnode(dev), property, "#gpio-cells", 0,
						   i++, &line)) {
		fwnode_handle_put(line.fwnode);
		if (line.nargs > 1 && line.args[line.nargs - 1] & refused)
			return dev_err_probe(dev, -EINVAL,
					     "%s must be push-pull, with no bias flag if e3,readable\n",
					     property);
	}

	return 0;
}

static struct gpio_descs *claim_outputs(struct sd3624 *sd, const char *role, unsigned int count)
{
	struct gpio_descs *lines = devm_sd3624_get_lines(sd, role, count, GPIOD_OUT_HIGH);
	unsigned int i;

	for (i = 0; !IS_ERR(lines) && i < count; i++)
		if (gpiod_cansleep(lines->desc[i]))
			return ERR_PTR(dev_err_probe(sd->kp->dev.parent, -EINVAL,
						     "%s-gpios: a line that sleeps is too slow\n",
						     role));

	return lines;
}

static int sd3624_gpio_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct sd3624_gpio *gpio;
	struct gpio_descs *clock;
	u32 hz = DEFAULT_HZ;
	int keys, ret;

	/* A clock that counts ticks would stand still while interrupts are off. */
	if (hrtimer_resolution >= NSEC_PER_USEC)
		return dev_err_probe(dev, -EPROBE_DEFER, "high-resolution timers are needed\n");

	keys = gpiod_count(dev, "data");
	if (keys < 1 || keys > SD3624_MAX_KEYS)
		return dev_err_probe(dev, -EINVAL, "data-gpios must hold 1 to %d lines\n",
				     SD3624_MAX_KEYS);

	ret = check_flags(dev, "clock-gpios") ?: check_flags(dev, "data-gpios");
	if (ret)
		return ret;

	ret = keypanel_property_u32(dev, "clock-frequency", SD3624_MIN_HZ, SD3624_MAX_HZ, &hz);
	if (ret)
		return ret;

	gpio = devm_kzalloc(dev, sizeof(*gpio), GFP_KERNEL);
	if (!gpio)
		return -ENOMEM;

	gpio->period_ns = DIV_ROUND_UP(NSEC_PER_SEC, max_t(u32, hz, SD3624_SAFE_HZ));
	gpio->sd = devm_sd3624_alloc(dev, keys);
	if (IS_ERR(gpio->sd))
		return PTR_ERR(gpio->sd);

	/* Data first, so that the keys ignore an edge from claiming the clock. */
	gpio->data = claim_outputs(gpio->sd, "data", keys);
	if (IS_ERR(gpio->data))
		return PTR_ERR(gpio->data);

	clock = claim_outputs(gpio->sd, "clock", 1);
	if (IS_ERR(clock))
		return PTR_ERR(clock);
	gpio->clock = clock->desc[0];

	return devm_sd3624_register(gpio->sd, &sd3624_gpio_bus, gpio);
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
