// SPDX-License-Identifier: GPL-2.0
/* The models that simd knows, and the devices made from them. */

#include <err.h>
#include <stdlib.h>
#include <string.h>

#include "simd.h"

struct sim_device *sim_devices;
static const struct sim_model *models[16];
static bool removed;

void *sim_alloc(size_t size)
{
	void *memory = calloc(1, size ? size : 1);

	if (!memory)
		err(1, "%zu bytes", size);
	return memory;
}

void sim_register(const struct sim_model *model)
{
	size_t i = 0;

	while (model_at(i))
		i++;
	if (i == SIM_COUNT(models))
		errx(1, "too many models");
	models[i] = model;
}

const struct sim_model *model_at(size_t index)
{
	return index < SIM_COUNT(models) ? models[index] : NULL;
}

const struct sim_model *model_find(const char *type)
{
	for (size_t i = 0; model_at(i); i++)
		if (!strcmp(models[i]->type, type))
			return models[i];
	return NULL;
}

struct sim_device *device_find(const char *name)
{
	struct sim_device *dev;

	for (dev = sim_devices; dev; dev = dev->next)
		if (!strcmp(dev->name, name))
			break;
	return dev;
}

void *sim_priv(struct sim_device *dev)
{
	return dev->priv;
}

bool sim_powered(const struct sim_device *dev)
{
	return dev->powered;
}

enum sim_bus sim_bus(const struct sim_device *dev)
{
	return dev->bus;
}

void device_power(struct sim_device *dev, bool on)
{
	if (dev->powered == on)
		return;

	dev->powered = on;
	if (!on) {
		timers_stop_all(dev);
		sim_serial_flush(dev);
		sim_irq(dev, false);
	}
	if (dev->model->power)
		dev->model->power(dev, on);
}

static int device_wire(struct sim_device *dev, FILE *out)
{
	const struct sim_model *model = dev->model;
	bool has_bus = model->gpio_change;

	dev->irq_line = sim_option_number(dev, "irq");
	if (dev->irq_line >= SIM_GPIO_LINES)
		return sim_error(out, "irq must be below %d", SIM_GPIO_LINES);

	if (sim_option(dev, "i2c")) {
		dev->bus = SIM_BUS_I2C;
		dev->port = sim_option_number(dev, "i2c");
		dev->address = sim_option_number(dev, "address");
		has_bus = model->i2c_transfer;
	} else if (sim_option(dev, "spi")) {
		dev->bus = SIM_BUS_SPI;
		dev->port = sim_option_number(dev, "spi");
		dev->address = sim_option_number(dev, "cs");
		has_bus = model->spi_transfer;
	} else if (sim_option(dev, "uart") || sim_option(dev, "pty") || sim_option(dev, "tty")) {
		dev->bus = SIM_BUS_SERIAL;
		dev->port = sim_option_number(dev, "uart");
		has_bus = model->serial_receive;
	}

	if (!has_bus)
		return sim_error(out, "%s needs a bus that it has; see \"sim help %s\"",
				 dev->name, model->type);

	return dev->bus == SIM_BUS_SERIAL ? serial_wire(dev, out) : 0;
}

static int device_configure(struct sim_device *dev, FILE *out)
{
	return dev->model->configure ? dev->model->configure(dev, out) : 0;
}

int device_add(const struct sim_model *model, const char *name, int argc, char **argv, FILE *out)
{
	struct sim_device *dev, **link = &sim_devices;

	if (device_find(name))
		return sim_error(out, "there is a device %s already", name);

	dev = sim_alloc(sizeof(*dev));
	dev->model = model;
	dev->name = strdup(name);
	dev->priv = sim_alloc(model->size);
	dev->irq_line = -1;
	faults_off(dev);

	while (*link)
		link = &(*link)->next;
	*link = dev;

	clock_enter(dev, sim_now());
	if (options_set(dev, argc, argv, true, out) || device_wire(dev, out) ||
	    device_configure(dev, out)) {
		device_remove(dev);
		return 1;
	}

	device_power(dev, sim_option_is(dev, "power", "on"));
	return 0;
}

int device_set(struct sim_device *dev, int argc, char **argv, FILE *out)
{
	return options_try(dev, argc, argv, device_configure, out);
}

void device_remove(struct sim_device *dev)
{
	struct sim_device **link = &sim_devices;

	faults_off(dev);
	device_power(dev, false);
	timers_stop_all(dev);
	serial_unwire(dev);
	if (dev->model->destroy)
		dev->model->destroy(dev);

	while (*link != dev)
		link = &(*link)->next;
	*link = dev->next;
	removed = true;

	traffic_mark(dev);
	complaints_clear(&dev->violations);
	complaints_clear(&dev->harms);
	options_free(dev);
	free(dev->priv);
	free(dev->name);
	free(dev);
}

bool devices_stirred(void)
{
	const struct sim_device *dev = sim_devices;

	while (dev && !dev->stirred)
		dev = dev->next;
	return dev || removed;
}

void devices_print_changes(FILE *out)
{
	for (struct sim_device *dev = sim_devices; dev; dev = dev->next) {
		fprintf(out, "%d %s %s\n", dev->stirred, dev->model->type, dev->name);
		dev->stirred = false;
	}
	removed = false;
}
