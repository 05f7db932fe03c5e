// SPDX-License-Identifier: GPL-2.0
/*
 * The virtual Pi's GPIO chip. Every line is pulled high, and every edge is stamped.
 * Like a Pi's, it sets one line at a time, and may sleep to turn a line round.
 */

#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/pinctrl/pinctrl.h>
#include <linux/timekeeping.h>

#include "bridge.h"

static unsigned int write_ns = 200;
module_param(write_ns, uint, 0644);
MODULE_PARM_DESC(write_ns, "The least time that setting a line takes (default: 200, as on a Pi 5)");

/* What the host drives; the level of a line that it does not drive is 1. */
static u64 host_driven[BRIDGE_GPIO_BANKS];
static u64 host_level[BRIDGE_GPIO_BANKS] = { [0 ... BRIDGE_GPIO_BANKS - 1] = U64_MAX };
static DECLARE_BITMAP(pulled_low, BRIDGE_GPIO_LINES);

/* Returns the time of the change. */
static u64 bridge_gpio_change(unsigned int line, u64 driven, bool high)
{
	u64 mask = BIT_ULL(line % 64), level = high ? U64_MAX : 0;
	unsigned int bank = line / 64;
	struct bridge_header header = {
		.type = BRIDGE_GPIO,
		.port = bank,
		.len = sizeof(struct bridge_gpio),
	};
	struct bridge_gpio lines;
	unsigned long flags;
	bool turned;

	bridge_wake_when_quiet();

	flags = bridge_lock();
	header.time = ktime_get_mono_fast_ns();
	lines.driven = (host_driven[bank] & ~mask) | (driven & mask);
	lines.level = (host_level[bank] & ~mask) | (level & mask) | ~lines.driven;
	turned = lines.driven != host_driven[bank];
	if (turned || lines.level != host_level[bank]) {
		host_driven[bank] = lines.driven;
		host_level[bank] = lines.level;
		bridge_put_locked(&header, &lines, sizeof(lines), NULL);
		bridge_answer_note(header.time, host_level, host_driven, turned);
	}
	bridge_unlock(flags);

	return header.time;
}

static void bridge_gpio_set(struct gpio_chip *chip, unsigned int line, int value)
{
	u64 end = bridge_gpio_change(line, host_driven[line / 64], value) + READ_ONCE(write_ns);

	while (ktime_get_mono_fast_ns() < end)
		cpu_relax();
}

static int bridge_gpio_turn(unsigned int line, bool output, bool high)
{
	unsigned long flags;
	u64 end;

	/* A Pi takes a lock for this that sleeps under PREEMPT_RT, and in Linux 6.1 always. */
	WARN_ON_ONCE(irqs_disabled());

	bridge_gpio_change(line, output ? U64_MAX : 0, high);
	bridge_i2c_pins_note(line, high);

	flags = bridge_lock();
	end = bridge_answers_end();
	bridge_unlock(flags);
	if (end)
		bridge_wake_after(end);

	return 0;
}

static int bridge_gpio_output(struct gpio_chip *chip, unsigned int line, int value)
{
	return bridge_gpio_turn(line, true, value);
}

static int bridge_gpio_input(struct gpio_chip *chip, unsigned int line)
{
	return bridge_gpio_turn(line, false, true);
}

static int bridge_gpio_get_direction(struct gpio_chip *chip, unsigned int line)
{
	return host_driven[line / 64] & BIT_ULL(line % 64) ? GPIO_LINE_DIRECTION_OUT :
							     GPIO_LINE_DIRECTION_IN;
}

bool bridge_gpio_level(unsigned int line)
{
	unsigned long flags = bridge_lock();
	bool level;

	if (host_driven[line / 64] & BIT_ULL(line % 64))
		level = host_level[line / 64] & BIT_ULL(line % 64);
	else
		level = !test_bit(line, pulled_low) && bridge_answer_level(line) &&
			bridge_i2c_pins_level(line);
	bridge_unlock(flags);

	return level;
}

static int bridge_gpio_get(struct gpio_chip *chip, unsigned int line)
{
	return bridge_gpio_level(line);
}

int bridge_gpio_drive(unsigned int line, bool level, bool unnoticed)
{
	bool before;

	if (line >= BRIDGE_GPIO_LINES)
		return -EINVAL;

	before = bridge_gpio_level(line);
	assign_bit(line, pulled_low, !level);
	if (bridge_gpio_level(line) != before && !unnoticed)
		bridge_irq_edge(line, !before);
	return 0;
}

/* Overlays set pulls through pin groups. These have no effect here, but must resolve. */
static int bridge_pins_count(struct pinctrl_dev *pins)
{
	return 0;
}

static const char *bridge_pins_name(struct pinctrl_dev *pins, unsigned int group)
{
	return NULL;
}

static int bridge_pins_map(struct pinctrl_dev *pins, struct device_node *node,
			   struct pinctrl_map **map, unsigned int *count)
{
	*count = 0;
	return 0;
}

static const struct pinctrl_ops bridge_pins_ops = {
	.get_groups_count = bridge_pins_count,
	.get_group_name = bridge_pins_name,
	.dt_node_to_map = bridge_pins_map,
};

static struct pinctrl_desc bridge_pins = {
	.name = "virtual-pi-pins",
	.pctlops = &bridge_pins_ops,
	.owner = THIS_MODULE,
};

static struct gpio_chip bridge_chip = {
	.label = "virtual-pi",
	.owner = THIS_MODULE,
	.base = -1,
	.ngpio = BRIDGE_GPIO_LINES,
	.get = bridge_gpio_get,
	.set = bridge_gpio_set,
	.get_direction = bridge_gpio_get_direction,
	.direction_input = bridge_gpio_input,
	.direction_output = bridge_gpio_output,
};

static void bridge_gpio_remove(void *unused)
{
	bridge_irq_exit();
}

static int bridge_gpio_probe(struct platform_device *pdev)
{
	struct pinctrl_dev *pins;
	int err;

	if (IS_ENABLED(CONFIG_PINCTRL)) {
		err = devm_pinctrl_register_and_init(&pdev->dev, &bridge_pins, NULL, &pins) ?:
		      pinctrl_enable(pins);
		if (err)
			return err;
	}

	bridge_chip.parent = &pdev->dev;
	bridge_irq_init(&bridge_chip);

	return devm_gpiochip_add_data(&pdev->dev, &bridge_chip, NULL) ?:
	       devm_add_action_or_reset(&pdev->dev, bridge_gpio_remove, NULL);
}

static const struct of_device_id bridge_gpio_match[] = {
	{ .compatible = "keypanel,bridge-gpio" },
	{ }
};

struct platform_driver bridge_gpio_driver = {
	.driver = {
		.name = "bridge-gpio",
		.of_match_table = bridge_gpio_match,
		.suppress_bind_attrs = true,
	},
	.probe = bridge_gpio_probe,
};
