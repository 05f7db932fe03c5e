// SPDX-License-Identifier: GPL-2.0
/* The CDS1's start-up and restarts. */
#include "cds1.h"

#define BAUD		115200
#define RESTART_DELAY	(2 * SIM_MS)

static void stop(struct cds1 *cds1)
{
	sim_timer_stop(&cds1->boot_timer);
	sim_timer_stop(&cds1->restart_timer);
	sim_timer_stop(&cds1->serial_timer);
	sim_timer_stop(&cds1->video_timer);
	sim_timer_stop(&cds1->video_flag_timer);
	cds1->ram = (struct cds1_ram){ .last_i2c_byte = 0xff };
	cds1->serial_skipping = true;
	sim_irq(cds1->dev, false);
}

static void started(struct sim_device *dev, struct sim_timer *timer)
{
	struct cds1 *cds1 = sim_priv(dev);

	cds1->ram.running = true;
	cds1->count.boots++;
	cds1->count.last_boot = sim_now();
	cds1_raise(cds1, FLAG_RESET);
}

static void start(struct cds1 *cds1, uint8_t reason, uint8_t error)
{
	uint64_t delay = (uint64_t)sim_option_number(cds1->dev, "boot-ms") * SIM_MS;

	cds1_read_config(cds1);
	cds1_registers_reset(cds1);
	cds1->ram.regs[REG_RESET_REASON] = reason;
	cds1->ram.regs[REG_ERROR] = error;
	if (delay)
		sim_timer_start(cds1->dev, &cds1->boot_timer, sim_now() + delay, started);
	else
		started(cds1->dev, NULL);
}

void cds1_power(struct sim_device *dev, bool on)
{
	struct cds1 *cds1 = sim_priv(dev);

	stop(cds1);
	cds1_drive_forget(&cds1->drive);
	cds1->finger.steps_left = 0;
	if (!on)
		return;
	if (sim_bus(dev) == SIM_BUS_SERIAL)
		sim_serial_setup(dev, BAUD, 0);
	start(cds1, REASON_POWER_ON, 0);
}

void cds1_restart(struct cds1 *cds1, uint8_t reason, uint8_t error)
{
	cds1->count.resets++;
	stop(cds1);
	if (sim_bus(cds1->dev) == SIM_BUS_SERIAL)
		sim_serial_flush(cds1->dev);
	start(cds1, reason, error);
}

static void restart_due(struct sim_device *dev, struct sim_timer *timer)
{
	struct cds1 *cds1 = sim_priv(dev);

	cds1_restart(cds1, REASON_SOFTWARE, cds1->ram.restart_error);
}

/* Lets a restart that a write has caused go ahead, once its acknowledgment has left. */
void cds1_restart_release(struct cds1 *cds1)
{
	if (cds1->ram.restarting && !sim_timer_pending(&cds1->restart_timer))
		sim_timer_start(cds1->dev, &cds1->restart_timer, sim_now() + RESTART_DELAY,
				restart_due);
}

/* The firmware restarts itself, because of the write in hand. */
void cds1_restart_soon(struct cds1 *cds1, uint8_t error)
{
	if (cds1_in_config_mode(cds1) || cds1->ram.restarting)
		return;
	cds1->ram.restarting = true;
	cds1->ram.restart_error = error;
}

bool cds1_listens(struct cds1 *cds1)
{
	if (cds1->ram.running && !cds1->ram.restarting && !cds1->config.deaf &&
	    !(cds1_in_config_mode(cds1) && sim_option_is(cds1->dev, "config-mode", "silent")))
		return true;
	cds1->count.ignored++;
	return false;
}
