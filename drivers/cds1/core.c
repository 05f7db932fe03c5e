// SPDX-License-Identifier: GPL-2.0
/* SCHURTER CDS1 display switch: setting a device up, and the order of its worker's steps. */

#include <linux/module.h>
#include <linux/regmap.h>

#include <keypanel/backlight.h>

#include "cds1.h"

static const char *cds1_cause(struct cds1 *cds1, int err)
{
	switch (err) {
	case -EMEDIUMTYPE:
		return "what answers is no CDS1; check the address and Config.ini";
	case -EINPROGRESS:
		return "it only echoes: a CDS1 that is starting, or no CDS1; check the address";
	default:
		return cds1->transport->silent;
	}
}

static int cds1_identify(struct cds1 *cds1)
{
	struct keypanel *kp = cds1->kp;
	__le32 serial;
	u8 id[2];
	int err;

	cds1->identified = false;
	err = cds1->transport->find ? cds1->transport->find(cds1->bus) : 0;
	if (!err)
		err = regmap_raw_read(cds1->regmap, CDS1_ID, id, sizeof(id));
	if (!err && id[CDS1_ID] != CDS1_ID_VALUE)
		err = -EMEDIUMTYPE;
	keypanel_set_cause(kp, cds1_cause(cds1, err));
	if (err)
		return err;
	cds1->identified = true;

	err = regmap_raw_read(cds1->regmap, CDS1_SERIAL_NR, &serial, sizeof(serial));
	if (err)
		return err;

	/* Manual, 6.2.2: 0x14 is version 1.04. */
	keypanel_set_text(kp, KEYPANEL_FIRMWARE_VERSION, "%u.%02u", id[CDS1_FW_VERSION] >> 4,
			  id[CDS1_FW_VERSION] & 0xf);
	keypanel_set_text(kp, KEYPANEL_SERIAL_NUMBER, "%u", le32_to_cpu(serial));
	return 0;
}

static int cds1_connect(struct keypanel *kp)
{
	struct cds1 *cds1 = kp->priv;

	clear_bit(CDS1_ASLEEP, &cds1->flags);
	return cds1_identify(cds1) ?: cds1_read_status(cds1) ?: cds1_audit(cds1);
}

/* Returns 1 if it read something, 0 if nothing was due, or an error. */
static int cds1_read_events(struct cds1 *cds1)
{
	if (cds1->wheel.due)
		return cds1_read_wheel(cds1) ?: 1;
	if (cds1_event_is_waiting(cds1) || cds1_poll_is_due(cds1))
		return cds1_read_status(cds1) ?: 1;
	return 0;
}

static int cds1_update(struct keypanel *kp)
{
	struct cds1 *cds1 = kp->priv;
	bool events_first = cds1->events.in_a_row < CDS1_EVENTS_IN_A_ROW;
	int ret = events_first ? cds1_read_events(cds1) : 0;

	if (ret) {
		cds1->events.in_a_row++;
		return ret;
	}

	cds1_report_menu(cds1);
	if (test_bit(CDS1_AUDIT_DUE, &cds1->flags)) {
		ret = cds1_audit(cds1);
		if (ret)
			return ret;
	}

	ret = cds1_write_settings(cds1, events_first);
	/* A write that gave way has not had its turn. */
	if (ret == CDS1_GAVE_WAY)
		return 1;

	cds1->events.in_a_row = 0;
	if (ret || !events_first)
		return ret ?: 1;

	cds1_schedule_poll(cds1);
	return 0;
}

/* Reading back costs what writing would, and starts no video or menu anew. */
static void cds1_refresh(struct keypanel *kp)
{
	struct cds1 *cds1 = kp->priv;

	set_bit(CDS1_STATUS_DUE, &cds1->flags);
	set_bit(CDS1_AUDIT_DUE, &cds1->flags);
}

static int cds1_reset(struct keypanel *kp)
{
	const u8 action = CDS1_ACTION_RESET;
	struct cds1 *cds1 = kp->priv;

	cds1->sent.reset = true;
	cds1_drive_may_change(cds1);
	return cds1_write_now(cds1, CDS1_DEVICE_ACTIONS, &action, 1);
}

static void cds1_abort(struct keypanel *kp)
{
	struct cds1 *cds1 = kp->priv;

	if (cds1->transport->abort)
		cds1->transport->abort(cds1->bus);
}

static const struct attribute_group *cds1_groups[] = {
	&cds1_group,
	&cds1_registers_group,
	NULL
};

/* In the order of enum cds1_counter. */
static const char *const cds1_counters[] = {
	"transactions", "device_crc_errors", "device_errors", "dropped_scenes", "irq_faults", NULL
};

static const struct keypanel_type cds1_type = {
	.prefix = "cds1",
	.groups = cds1_groups,
	.counters = cds1_counters,
	.has_firmware_version = true,
	.has_serial_number = true,
	.has_idle_timeout = true,
	.boot_ms = CDS1_BOOT_MS,
	.connect = cds1_connect,
	.update = cds1_update,
	.refresh = cds1_refresh,
	.reset = cds1_reset,
	.power_down = cds1_power_down,
	.abort = cds1_abort,
};

static void cds1_backlight_set(struct keypanel *kp, unsigned int level, bool blank)
{
	cds1_want(kp->priv, CDS1_DISPLAY_CFG, CDS1_BRIGHTNESS, level);
	cds1_want(kp->priv, CDS1_FEATURE_CFG, CDS1_FEATURE_DISPLAY,
		  blank ? 0 : CDS1_FEATURE_DISPLAY);
}

static int cds1_backlight_init(struct cds1 *cds1)
{
	cds1->backlight = devm_keypanel_backlight_register(cds1->kp, CDS1_BRIGHTNESS,
							   cds1_wanted(cds1, CDS1_DISPLAY_CFG),
							   cds1_backlight_set);

	return PTR_ERR_OR_ZERO(cds1->backlight);
}

/**
 * devm_cds1_alloc() - set up a CDS1 and its front ends
 * @dev: the bound device
 * @transport: its bus
 * @bus: handed to @transport, which is not called before devm_keypanel_register()
 * @irq: the interrupt of IRQ_n, or not above 0 if that is not wired
 *
 * Return: the device, to be given to devm_keypanel_register(), or an error pointer.
 */
struct keypanel *devm_cds1_alloc(struct device *dev, const struct cds1_transport *transport,
				 void *bus, int irq)
{
	struct keypanel *kp = devm_keypanel_alloc(dev, &cds1_type, sizeof(struct cds1));
	struct cds1 *cds1;
	int err;

	if (IS_ERR(kp))
		return kp;

	cds1 = kp->priv;
	cds1->kp = kp;
	cds1->transport = transport;
	cds1->bus = bus;
	init_waitqueue_head(&cds1->wait);
	cds1_wanted_init(cds1);
	keypanel_set_text(kp, KEYPANEL_MODEL, "CDS1");

	err = cds1_regmap_init(cds1) ?:
	      cds1_events_init(cds1, irq) ?:
	      cds1_wakeup_init(cds1) ?:
	      cds1_backlight_init(cds1) ?:
	      cds1_led_init(cds1) ?:
	      cds1_als_init(cds1) ?:
	      cds1_input_init(cds1);

	return err ? ERR_PTR(err) : kp;
}
EXPORT_SYMBOL_GPL(devm_cds1_alloc);

void *cds1_bus(struct keypanel *kp)
{
	struct cds1 *cds1 = kp->priv;

	return cds1->bus;
}
EXPORT_SYMBOL_GPL(cds1_bus);

static int __init cds1_init(void)
{
	cds1_protocol_init();
	return cds1_led_triggers_register();
}
module_init(cds1_init);

static void __exit cds1_exit(void)
{
	cds1_led_triggers_unregister();
}
module_exit(cds1_exit);

MODULE_AUTHOR("The keypanel developers");
MODULE_DESCRIPTION("SCHURTER CDS1 display switch");
MODULE_LICENSE("GPL");
