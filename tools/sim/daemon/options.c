// SPDX-License-Identifier: GPL-2.0
/* A device's options: those of its model, and those that wire it. */

#include <err.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "simd.h"

const struct sim_option wiring_options[] = {
	{ "uart", NULL, "#", "a UART of the virtual Pi" },
	{ "pty", NULL, NULL, "a pseudo-terminal, whose other end appears at this path" },
	{ "tty", NULL, NULL, "an existing port" },
	{ "i2c", NULL, "#", "an I2C bus" },
	{ "address", "0x3f", "#", "the address on it" },
	{ "spi", NULL, "#", "an SPI bus" },
	{ "cs", "0", "#", "the chip select on it" },
	{ "irq", NULL, "#", "the GPIO of the interrupt line" },
	{ "power", "on", "on|off", "at the start" },
	{ }
};

#define WIRING_OPTIONS	(SIM_COUNT(wiring_options) - 1)

static const struct sim_option *option_at(const struct sim_device *dev, size_t index)
{
	if (index < WIRING_OPTIONS)
		return &wiring_options[index];
	if (!dev->model->options || index >= SIM_MAX_OPTIONS)
		return NULL;

	index -= WIRING_OPTIONS;
	return dev->model->options[index].name ? &dev->model->options[index] : NULL;
}

static long option_find(const struct sim_device *dev, const char *name, size_t len)
{
	const struct sim_option *option;

	for (size_t i = 0; (option = option_at(dev, i)); i++)
		if (!strncmp(option->name, name, len) && !option->name[len])
			return (long)i;
	return -1;
}

bool options_has(const struct sim_device *dev, const char *name)
{
	return option_find(dev, name, strlen(name)) >= 0;
}

const char *sim_option(const struct sim_device *dev, const char *name)
{
	long index = option_find(dev, name, strlen(name));

	if (index < 0)
		errx(1, "%s has no option %s", dev->model->type, name);

	return dev->values[index] ? dev->values[index] : option_at(dev, (size_t)index)->initial;
}

bool sim_option_is(const struct sim_device *dev, const char *name, const char *value)
{
	const char *text = sim_option(dev, name);

	return text && !strcmp(text, value);
}

long sim_option_number(const struct sim_device *dev, const char *name)
{
	const char *text = sim_option(dev, name);
	long value = -1;

	if (text)
		sim_parse_number(text, 0, LONG_MAX, &value);
	return value;
}

static bool option_allows(const struct sim_option *option, const char *value)
{
	const char *choice = option->choices;
	long number;

	if (!choice)
		return true;
	if (!strcmp(choice, "#"))
		return sim_parse_number(value, 0, LONG_MAX, &number);

	for (; *choice; choice += *choice == '|') {
		size_t len = strcspn(choice, "|");

		if (strlen(value) == len && !strncmp(choice, value, len))
			return true;
		choice += len;
	}

	return false;
}

static int option_check(const struct sim_device *dev, const char *word, bool adding, FILE *out)
{
	size_t len = strcspn(word, "=");
	long index = word[len] ? option_find(dev, word, len) : -1;
	const struct sim_option *option;

	if (index < 0)
		return sim_error(out, "%s is no option; see \"sim help %s\"", word,
				 dev->model->type);

	option = option_at(dev, (size_t)index);
	if (!adding && (size_t)index < WIRING_OPTIONS)
		return sim_error(out, "%s is fixed when the device is added", option->name);
	if (!option_allows(option, word + len + 1))
		return sim_error(out, "%s takes %s", option->name,
				 strcmp(option->choices, "#") ? option->choices : "a number");
	return 0;
}

int options_set(struct sim_device *dev, int argc, char **argv, bool adding, FILE *out)
{
	for (int i = 0; i < argc; i++)
		if (option_check(dev, argv[i], adding, out))
			return 1;

	for (int i = 0; i < argc; i++) {
		size_t len = strcspn(argv[i], "=");
		long index = option_find(dev, argv[i], len);

		free(dev->values[index]);
		dev->values[index] = strdup(argv[i] + len + 1);
	}

	return 0;
}

int options_try(struct sim_device *dev, int argc, char **argv,
		int (*accept)(struct sim_device *dev, FILE *out), FILE *out)
{
	char *before[SIM_MAX_OPTIONS];
	int refused;

	for (size_t i = 0; i < SIM_MAX_OPTIONS; i++)
		before[i] = dev->values[i] ? strdup(dev->values[i]) : NULL;

	refused = options_set(dev, argc, argv, false, out) || accept(dev, out);
	for (size_t i = 0; i < SIM_MAX_OPTIONS; i++) {
		free(refused ? dev->values[i] : before[i]);
		if (refused)
			dev->values[i] = before[i];
	}

	return refused;
}

void options_free(struct sim_device *dev)
{
	for (size_t i = 0; i < SIM_MAX_OPTIONS; i++)
		free(dev->values[i]);
}
