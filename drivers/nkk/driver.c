// SPDX-License-Identifier: GPL-2.0
/*
 * NKK OLED Engineering Kits and the CL01.
 *
 * The layers call only downward. From the top: the front ends (frontends.h),
 * the variants (kit.h, cl01.h), the wanted state (state.h), the store (store.h),
 * the connection (connection.h) and the protocol (parser.h, protocol.h).
 */

#include <linux/module.h>

#include "cl01.h"
#include "frontends.h"
#include "kit.h"

struct nkk_device {
	union {
		struct nkk nkk;
		struct nkk_kit_data kit;
		struct nkk_cl01 cl01;
	};
	struct nkk_keys keys;
	struct nkk_node node;
};

struct nkk_kind {
	const struct nkk_variant *variant;
	struct keypanel_type type;
};

static void nkk_report(struct nkk_conn *conn, const struct nkk_report *report)
{
	struct nkk_device *device = container_of(conn, struct nkk_device, nkk.conn);

	nkk_keys_take(&device->keys, report);
	nkk_state_take(&device->nkk, report);
	nkk_node_take(&device->node, report);
}

static void nkk_abort(struct keypanel *kp)
{
	keypanel_link_abort(nkk_conn_of(kp)->link);
}

static int nkk_probe(struct device *dev, struct keypanel_link *link, const void *data)
{
	const struct nkk_kind *kind = data;
	struct nkk_device *device;
	struct nkk_conn *conn;
	struct keypanel *kp;
	struct nkk *nkk;
	int err;

	kp = devm_keypanel_alloc(dev, &kind->type, sizeof(*device));
	if (IS_ERR(kp))
		return PTR_ERR(kp);

	device = kp->priv;
	nkk = &device->nkk;
	nkk->variant = kind->variant;
	keypanel_set_cause(kp, nkk->variant->silence);

	conn = &nkk->conn;
	conn->kp = kp;
	conn->link = link;
	conn->boot_ms = kind->type.boot_ms;
	conn->silence = nkk->variant->silence;
	conn->report = nkk_report;
	conn->start = nkk_start;
	conn->state = NKK_JUST_OPENED;
	conn->parser.family = nkk->variant->family;
	conn->parser.state = NKK_OUT_OF_STEP;
	mutex_init(&conn->lock);

	err = nkk_update_init(nkk, dev) ?: nkk->variant->probe(nkk, dev) ?:
	      nkk_node_init(&device->node, nkk, dev) ?: nkk_keys_init(&device->keys, nkk, dev) ?:
	      nkk_backlight_init(nkk, dev);
	if (err)
		return err;

	/* The controller may be in the middle of a picture: a pause has yet to be heard. */
	conn->last_byte = ktime_get();

	return devm_keypanel_link_open(link, kp, nkk->variant->baud, nkk_receive) ?:
	       devm_keypanel_register(kp);
}

static const char *const nkk_counter_names[] = { "refusals", "card_faults", "card_writes", NULL };
static const struct attribute_group *nkk_kit_groups[] = { &nkk_group, &nkk_kit_group, NULL };
static const struct attribute_group *nkk_cl01_groups[] = { &nkk_group, &nkk_cl01_group, NULL };

#define NKK_TYPE_COMMON \
	.prefix = "nkk", .counters = nkk_counter_names, .has_firmware_version = true, \
	.connect = nkk_connect, .update = nkk_update, .refresh = nkk_refresh, \
	.reset = nkk_reset, .abort = nkk_abort, .has_idle_timeout = true

static const struct nkk_kind nkk_kits = {
	.variant = &nkk_kit_variant,
	.type = {
		NKK_TYPE_COMMON,
		.groups = nkk_kit_groups,
		.boot_ms = NKK_KIT_BOOT_MS,
		.power_down = nkk_kit_power_down,
		.power_down_only_hides = true,
	},
};

static const struct nkk_kind nkk_cl01 = {
	.variant = &nkk_cl01_variant,
	.type = {
		NKK_TYPE_COMMON,
		.groups = nkk_cl01_groups,
		.boot_ms = NKK_CL01_BOOT_MS,
		.power_down = nkk_cl01_power_down,
	},
};

static const struct of_device_id nkk_of_match[] = {
	{ .compatible = "nkk,s02l1", .data = &nkk_kits },
	{ .compatible = "nkk,s02l2", .data = &nkk_kits },
	{ .compatible = "nkk,cl01", .data = &nkk_cl01 },
	{ }
};
MODULE_DEVICE_TABLE(of, nkk_of_match);

static const struct keypanel_link_id nkk_link_ids[] = {
	{ "nkk-kit", &nkk_kits },
	{ "nkk-cl01", &nkk_cl01 },
	{ }
};
MODULE_ALIAS_KEYPANEL_LINK("nkk-kit");
MODULE_ALIAS_KEYPANEL_LINK("nkk-cl01");

static struct keypanel_link_driver nkk_driver = {
	.name = "nkk",
	.of_match_table = nkk_of_match,
	.id_table = nkk_link_ids,
	.probe = nkk_probe,
};
module_keypanel_link_driver(nkk_driver);

MODULE_AUTHOR("The keypanel developers");
MODULE_DESCRIPTION("NKK OLED Engineering Kits and CL01 controller");
MODULE_LICENSE("GPL");
