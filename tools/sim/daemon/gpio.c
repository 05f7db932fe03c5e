// SPDX-License-Identifier: GPL-2.0
/* GPIO lines between the host and the models. */

#include <err.h>

#include "simd.h"

#define BANK(line)	((line) / 64)
#define MASK(line)	(1ULL << (line) % 64)

static struct bridge_gpio host[BRIDGE_GPIO_BANKS] = {
	[0 ... BRIDGE_GPIO_BANKS - 1] = { .level = UINT64_MAX },
};

int gpio_host_level(unsigned int line)
{
	if (line >= SIM_GPIO_LINES || !(host[BANK(line)].driven & MASK(line)))
		return SIM_GPIO_FLOAT;
	return !!(host[BANK(line)].level & MASK(line));
}

void sim_gpio_watch(struct sim_device *dev, unsigned int line)
{
	if (line < SIM_GPIO_LINES)
		dev->gpio.watched[BANK(line)] |= MASK(line);
}

int sim_gpio_host(struct sim_device *dev, unsigned int line)
{
	int level = gpio_host_level(line);

	if (level == SIM_GPIO_FLOAT || dev->faults.cut)
		return SIM_GPIO_FLOAT;
	return level ^ !!(dev->gpio.inverted[BANK(line)] & MASK(line));
}

static bool gpio_irq_is_dead(unsigned int line)
{
	for (struct sim_device *dev = sim_devices; dev; dev = dev->next)
		if (dev->faults.irq == IRQ_DEAD && options_has(dev, "switch") &&
		    sim_option_number(dev, "switch") == line)
			return true;
	return false;
}

void sim_gpio_drive(unsigned int line, int level)
{
	uint8_t drive[] = { level != 0, gpio_irq_is_dead(line) };

	bridge_write(BRIDGE_GPIO_DRIVE, line, drive, sizeof(drive));
}

void gpio_update_irq(const struct sim_device *dev)
{
	const struct sim_device *other;
	bool low = false;

	if (dev->irq_line < 0)
		return;

	for (other = sim_devices; other; other = other->next)
		if (other->irq_line == dev->irq_line)
			low |= other->faults.irq == IRQ_STUCK ||
			       (other->irq_asserted && other->faults.irq != IRQ_DEAD);

	sim_gpio_drive((unsigned int)dev->irq_line, !low);
}

void sim_irq(struct sim_device *dev, bool asserted)
{
	if (dev->irq_asserted == asserted)
		return;

	dev->irq_asserted = asserted;
	gpio_update_irq(dev);
}

void sim_gpio_answer(unsigned int clock, unsigned int data, uint8_t trigger,
		     const struct sim_gpio_step *steps, size_t count)
{
	struct {
		struct bridge_answer wiring;
		struct bridge_step steps[BRIDGE_MAX_STEPS];
	} answer = { .wiring = { (__u16)clock, (__u16)data, trigger } };

	if (count > BRIDGE_MAX_STEPS)
		errx(1, "an answer of %zu steps", count);

	for (size_t i = 0; i < count; i++)
		answer.steps[i] = (struct bridge_step){ steps[i].time, steps[i].clock,
							steps[i].data };
	bridge_write(BRIDGE_GPIO_ANSWER, 0, &answer,
		     sizeof(answer.wiring) + count * sizeof(answer.steps[0]));
}

static void gpio_invert(struct sim_device *dev, long line)
{
	dev->gpio.inverted[BANK(line)] ^= MASK(line);
}

/* At a falling edge of the clock: hides the pulse, doubles it, or flips its bit. */
static void gpio_disturb(struct sim_device *dev, long clock)
{
	const struct faults *faults = &dev->faults;
	long data = sim_option_number(dev, "data");

	if (faults_strike(dev, TO_DEVICE, faults->drop, 8)) {
		gpio_invert(dev, clock);
	} else if (faults_strike(dev, TO_DEVICE, faults->twice, 8)) {
		dev->model->gpio_change(dev);
		gpio_invert(dev, clock);
		dev->model->gpio_change(dev);
		gpio_invert(dev, clock);
	} else if (faults_strike(dev, TO_DEVICE, faults->flip, 8)) {
		gpio_invert(dev, data);
		gpio_invert(dev, clock);
		dev->model->gpio_change(dev);
		gpio_invert(dev, clock);
	} else {
		return;
	}

	dev->gpio.disturbed = true;
}

static void gpio_apply_faults(struct sim_device *dev, unsigned int bank, uint64_t changed)
{
	long clock = sim_option_number(dev, "clock");

	if (clock < 0 || BANK(clock) != bank || !(changed & MASK(clock)))
		return;

	for (size_t i = 0; i < BRIDGE_GPIO_BANKS; i++)
		dev->gpio.inverted[i] = 0;
	dev->gpio.disturbed = false;

	if (!gpio_host_level((unsigned int)clock))
		gpio_disturb(dev, clock);
}

void gpio_event(const struct bridge_header *header, const struct bridge_gpio *lines)
{
	unsigned int bank = header->port;
	uint64_t changed = (host[bank].level ^ lines->level) | (host[bank].driven ^ lines->driven);
	struct sim_device *dev;

	host[bank] = *lines;
	vcd_sample(header->time);

	for (dev = sim_devices; dev; dev = dev->next) {
		if (!(dev->gpio.watched[bank] & changed) || !dev->powered)
			continue;

		clock_enter(dev, header->time);
		if (dev->faults.on || dev->gpio.disturbed)
			gpio_apply_faults(dev, bank, changed);
		dev->model->gpio_change(dev);
		faults_settle(dev);
	}
}
