// SPDX-License-Identifier: GPL-2.0
/* The CDS1 on SPI (5.4): request, 10 ms and reply, all under one chip select. */
#include "cds1.h"

#define MAX_HZ		1000000
#define SETUP_PERIODS	4
#define HOLD_PERIODS	2

static void check_margin(struct cds1 *cds1, const char *name, uint64_t from, uint64_t to,
			 unsigned int periods)
{
	uint64_t least = periods * SIM_S / cds1->ram.spi.hz;

	if (to < from + least)
		sim_violation(cds1->dev, "chip select %s of %lld ns, under %u clock periods", name,
			      (long long)(to - from), periods);
}

static void deselect(struct cds1 *cds1)
{
	struct cds1_spi *spi = &cds1->ram.spi;

	if (spi->phase == SPI_IGNORING || !spi->hz)
		return;
	check_margin(cds1, "hold", spi->last_clock, sim_now(), HOLD_PERIODS);
	if (spi->phase == SPI_REQUEST)
		cds1_reject(cds1, "chip select released in the middle");
	else if (spi->phase != SPI_FINISHED)
		sim_violation(cds1->dev, "chip select released before the end of the reply");
}

void cds1_spi_select(struct sim_device *dev, bool selected)
{
	struct cds1 *cds1 = sim_priv(dev);

	if (!selected)
		deselect(cds1);
	cds1->ram.exchange.received = 0;
	cds1->ram.exchange.reply_due = false;
	cds1_restart_release(cds1);
	cds1->ram.spi = (struct cds1_spi){
		.phase = selected && cds1_listens(cds1) ? SPI_REQUEST : SPI_IGNORING,
		.selected_at = sim_now(),
	};
}

static void take_byte(struct cds1 *cds1, uint8_t byte, uint64_t end)
{
	if (!cds1_collect(cds1, byte))
		return;
	/* Set first: a write may restart the device, which must then stay out of the rest. */
	cds1->ram.spi.phase = SPI_WAITING;
	if (!cds1_execute(cds1, cds1->ram.exchange.request[0] & COMMAND_READ, 0, end))
		cds1->ram.spi.phase = SPI_IGNORING;
}

static void prepare_reply(struct cds1 *cds1)
{
	struct cds1_spi *spi = &cds1->ram.spi;
	size_t len = 1;

	spi->reply[0] = cds1->ram.exchange.request[0];
	if (spi->reply[0] & COMMAND_READ) {
		len += cds1_reply_data(cds1, &spi->reply[len]);
		spi->reply[len] = cds1_crc(0, spi->reply, len);
		len++;
	}
	spi->reply_len = len;
	spi->phase = SPI_REPLY;
}

static void clock_byte(struct cds1 *cds1, const struct sim_transfer *t, size_t i)
{
	uint64_t duration = t->end - t->start;
	struct cds1_spi *spi = &cds1->ram.spi;

	if (spi->phase == SPI_WAITING) {
		if (cds1_waited(cds1, t->start + duration * i / t->len))
			prepare_reply(cds1);
		else
			spi->phase = SPI_IGNORING;
	}

	switch (spi->phase) {
	case SPI_REQUEST:
		take_byte(cds1, t->in ? t->in[i] : 0, t->start + duration * (i + 1) / t->len);
		break;
	case SPI_REPLY:
		if (t->out)
			t->out[i] = spi->reply[spi->sent];
		if (++spi->sent == spi->reply_len) {
			spi->phase = SPI_FINISHED;
			cds1_reply_sent(cds1);
		}
		break;
	case SPI_FINISHED:
		sim_violation(cds1->dev, "clock goes on after the reply, under one chip select");
		spi->phase = SPI_IGNORING;
		break;
	default:
		break;
	}
}

void cds1_spi_transfer(struct sim_device *dev, const struct sim_transfer *t)
{
	struct cds1 *cds1 = sim_priv(dev);
	struct cds1_spi *spi = &cds1->ram.spi;
	bool first = !spi->hz;

	if (spi->phase == SPI_IGNORING || !t->len)
		return;
	if (t->spi_mode != 0 || !t->hz || t->hz > MAX_HZ) {
		sim_violation(dev, "SPI mode %u at %u Hz, not mode 0 at up to 1 MHz", t->spi_mode,
			      t->hz);
		spi->phase = SPI_IGNORING;
		cds1_raise(cds1, FLAG_CRC);
		return;
	}
	spi->hz = t->hz;
	spi->last_clock = t->end;
	if (first)
		check_margin(cds1, "set-up", spi->selected_at, t->start, SETUP_PERIODS);
	for (size_t i = 0; i < t->len; i++)
		clock_byte(cds1, t, i);
}
