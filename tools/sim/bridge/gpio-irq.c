// SPDX-License-Identifier: GPL-2.0
/* Interrupts from the virtual Pi's GPIO lines. */

#include <linux/irq.h>
#include <linux/irq_work.h>
#include <linux/irqdomain.h>

#include "bridge.h"

static struct gpio_chip *gpio;
static struct irq_work delivery;
static u8 types[BRIDGE_GPIO_LINES];
static DECLARE_BITMAP(unmasked, BRIDGE_GPIO_LINES);
static DECLARE_BITMAP(edges, BRIDGE_GPIO_LINES);

static bool bridge_irq_is_pending(unsigned int line)
{
	if (types[line] & IRQ_TYPE_LEVEL_MASK)
		return bridge_gpio_level(line) == (types[line] == IRQ_TYPE_LEVEL_HIGH);

	return test_bit(line, edges);
}

static void bridge_irq_deliver(struct irq_work *work)
{
	unsigned int line;

	for_each_set_bit(line, unmasked, BRIDGE_GPIO_LINES)
		if (bridge_irq_is_pending(line))
			generic_handle_domain_irq(gpio->irq.domain, line);
}

void bridge_irq_edge(unsigned int line, bool level)
{
	if (types[line] & (level ? IRQ_TYPE_EDGE_RISING : IRQ_TYPE_EDGE_FALLING))
		set_bit(line, edges);
	if (test_bit(line, unmasked))
		irq_work_queue(&delivery);
}

static void bridge_irq_ack(struct irq_data *data)
{
	clear_bit(irqd_to_hwirq(data), edges);
}

static void bridge_irq_mask(struct irq_data *data)
{
	clear_bit(irqd_to_hwirq(data), unmasked);
	gpiochip_disable_irq(gpio, irqd_to_hwirq(data));
}

static void bridge_irq_unmask(struct irq_data *data)
{
	unsigned int line = irqd_to_hwirq(data);

	gpiochip_enable_irq(gpio, line);
	set_bit(line, unmasked);
	if (bridge_irq_is_pending(line))
		irq_work_queue(&delivery);
}

static int bridge_irq_set_type(struct irq_data *data, unsigned int type)
{
	types[irqd_to_hwirq(data)] = type;
	bridge_irq_ack(data);
	irq_set_handler_locked(data, type & IRQ_TYPE_LEVEL_MASK ? handle_level_irq :
								  handle_edge_irq);
	return 0;
}

static const struct irq_chip bridge_irq_chip = {
	.name = "virtual-pi",
	.irq_ack = bridge_irq_ack,
	.irq_mask = bridge_irq_mask,
	.irq_unmask = bridge_irq_unmask,
	.irq_set_type = bridge_irq_set_type,
	.flags = IRQCHIP_IMMUTABLE | IRQCHIP_SKIP_SET_WAKE,
	GPIOCHIP_IRQ_RESOURCE_HELPERS,
};

void bridge_irq_init(struct gpio_chip *chip)
{
	gpio = chip;
	delivery = IRQ_WORK_INIT_HARD(bridge_irq_deliver);
	gpio_irq_chip_set_chip(&chip->irq, &bridge_irq_chip);
	chip->irq.default_type = IRQ_TYPE_NONE;
	chip->irq.handler = handle_level_irq;
}

void bridge_irq_exit(void)
{
	irq_work_sync(&delivery);
}
