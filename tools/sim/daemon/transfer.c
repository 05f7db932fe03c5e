// SPDX-License-Identifier: GPL-2.0
/* I2C messages and SPI transfers, between the host and the models. */

#include <err.h>
#include <errno.h>
#include <string.h>
#include <sys/uio.h>
#include <unistd.h>

#include "simd.h"

static uint8_t to_device[2 * BRIDGE_MAX_DATA];
static uint8_t from_device[2 * BRIDGE_MAX_DATA];
static uint8_t to_host[BRIDGE_MAX_DATA];

static struct sim_device *transfer_device(enum sim_bus bus, long port, long address)
{
	struct sim_device *dev;

	for (dev = sim_devices; dev; dev = dev->next)
		if (dev->bus == bus && dev->port == port && dev->address == address)
			break;
	return dev;
}

/* Copies bytes over the wire, with its faults, and returns how many arrive. */
static size_t transfer_carry(struct sim_device *dev, enum direction direction,
			     const struct sim_transfer *t, const uint8_t *in, size_t len,
			     uint8_t *out, size_t size)
{
	size_t arrived = 0;

	for (size_t i = 0; i < len; i++) {
		uint8_t byte = in[i];

		for (unsigned int n = faults_pass_byte(dev, direction, &byte); n; n--) {
			if (arrived == size)
				break;
			traffic_log(dev, direction, byte, t->start, t->end);
			out[arrived++] = byte;
		}
	}

	return arrived;
}

/* Returns an errno, and leaves what the host reads in to_host. */
static int transfer_run(struct sim_device *dev, const struct bridge_header *header,
			const struct bridge_transfer *wire, size_t len)
{
	bool spi = header->type == BRIDGE_SPI, read = wire->flags & BRIDGE_I2C_READ;
	struct sim_transfer t = {
		.in = read ? NULL : to_device,
		.out = spi || read ? from_device : NULL,
		.len = len,
		.start = wire->start,
		.end = header->time,
		.hz = wire->hz,
		.spi_mode = wire->spi_mode,
		.i2c_stop = wire->flags & BRIDGE_I2C_STOP,
	};

	if (!dev || !dev->powered || dev->faults.cut)
		return spi ? 0 : EREMOTEIO;

	clock_enter(dev, header->time);
	dev->transfers++;
	if (faults_fail_transfer(dev))
		return spi ? EIO : EREMOTEIO;

	if (t.in)
		t.len = transfer_carry(dev, TO_DEVICE, &t, (const uint8_t *)(wire + 1), len,
				       to_device, sizeof(to_device));
	memset(from_device, 0xff, t.len);

	if (spi)
		dev->model->spi_transfer(dev, &t);
	else if (!dev->model->i2c_transfer(dev, &t))
		return EREMOTEIO;

	/* The host sets the pace, so an answer that is late is one that the host misses. */
	if (t.out && !faults_strike(dev, TO_HOST, dev->faults.late * (long)len, 1))
		transfer_carry(dev, TO_HOST, &t, from_device, t.len, to_host, len);

	return 0;
}

/* The same in a copy of simd, so that the model forgets having been asked. */
static int transfer_run_ahead(struct sim_device *dev, const struct bridge_header *header,
			      const struct bridge_transfer *wire, size_t len)
{
	int ends[2], error = 0;
	const struct iovec result[] = { { &error, sizeof(error) }, { to_host, len } };
	pid_t copy = pipe(ends) ? -1 : fork();

	if (copy < 0)
		err(1, "asking a model ahead");
	if (!copy) {
		bridge_mute();
		error = transfer_run(dev, header, wire, len);
		_exit(writev(ends[1], result, SIM_COUNT(result)) < 0);
	}

	close(ends[1]);
	if (readv(ends[0], result, SIM_COUNT(result)) <= 0)
		errx(1, "a model that was asked ahead gave no answer");
	close(ends[0]);

	return error;
}

/* A device that is selected, or has no chip select, takes each clock on its bus for its own. */
static void transfer_disturb(long port, const struct sim_device *spared, const char *what)
{
	for (struct sim_device *dev = sim_devices; dev; dev = dev->next)
		if (dev != spared && dev->bus == SIM_BUS_SPI && dev->port == port && dev->powered &&
		    (dev->selected || !dev->model->spi_select))
			sim_violation(dev, "%s", what);
}

static void transfer_select(struct sim_device *dev, uint64_t time, bool selected)
{
	if (!dev || dev->selected == selected)
		return;

	dev->selected = selected;
	clock_enter(dev, time);
	if (dev->powered && dev->model->spi_select)
		dev->model->spi_select(dev, selected);
}

void transfer_event(const struct bridge_header *header, const struct bridge_transfer *transfer)
{
	enum sim_bus bus = header->type == BRIDGE_I2C ? SIM_BUS_I2C : SIM_BUS_SPI;
	struct sim_device *dev = transfer_device(bus, header->port, transfer->address);
	size_t len = header->len - sizeof(*transfer);
	int error;

	if (transfer->flags & BRIDGE_SPI_CLOCK_FELL) {
		transfer_disturb(header->port, NULL, "the clock fell outside a transfer");
		return;
	}
	if (header->type == BRIDGE_SPI_SELECT) {
		transfer_select(dev, header->time, transfer->flags & BRIDGE_SPI_SELECTED);
		return;
	}

	if (bus == SIM_BUS_SPI)
		transfer_disturb(header->port, dev, "it heard a transfer for another chip");

	memset(to_host, 0xff, len);
	if (transfer->flags & BRIDGE_I2C_AHEAD)
		error = transfer_run_ahead(dev, header, transfer, len);
	else
		error = transfer_run(dev, header, transfer, len);
	if (dev)
		faults_settle(dev);
	bridge_write(BRIDGE_REPLY, (unsigned int)error, to_host, len);
}
