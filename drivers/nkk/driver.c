// SPDX-License-Identifier: GPL-2.0
/* NKK OLED Engineering Kits and the CL01: properties and probe. */

#include <linux/module.h>
#include <linux/property.h>

#include "nkk.h"

const char *const nkk_counter_names[] = { "refusals", "card_faults", NULL };

void nkk_abort(struct keypanel *kp)
{
	keypanel_link_abort(to_nkk(kp)->link);
}

static int nkk_read_kit(struct nkk *nkk, struct device *dev)
{
	bool is_kit = nkk_family(nkk) == NKK_KITS;
	int first = is_kit ? NKK_KIT_FF : NKK_KIT_CL01_SWITCH;
	int last = is_kit ? NKK_KIT_ROCKER : NKK_KIT_CL01_DISPLAY;
	int choice;

	choice = keypanel_property_choice(dev, is_kit ? "nkk,kit" : "nkk,mode",
					  nkk_kit_names + first, last - first + 1);
	if (choice == -EINVAL)
		return dev_err_probe(dev, choice, "%s\n",
				     is_kit ? "nkk,kit must be ff, fs, ds or rocker" :
					      "nkk,mode must be switch or display");

	nkk->named_kit = choice < 0 ? NKK_KIT_UNNAMED : first + choice;
	return 0;
}

static int nkk_add_framebuffers(struct nkk *nkk, struct device *dev)
{
	enum { PER_KEY, MIRROR };
	static const char *const modes[] = { [PER_KEY] = "per-key", [MIRROR] = "mirror" };
	int mode = keypanel_property_choice(dev, "nkk,framebuffer", modes, ARRAY_SIZE(modes));
	u32 slot = 0;
	int err;

	if (mode == -ENOENT)
		return 0;
	if (nkk_family(nkk) == NKK_KITS)
		return dev_err_probe(dev, -EINVAL,
				     "a kit has no framebuffer: its flash takes a picture only once\n");
	if (mode < 0)
		return dev_err_probe(dev, mode, "nkk,framebuffer must be per-key or mirror\n");

	if (mode == PER_KEY) {
		err = keypanel_property_u32(dev, "nkk,scratch-slot", 1, NKK_CL01_LAST_ADDRESS - 1,
					    &slot);
		if (err)
			return err;
		if (!slot)
			return dev_err_probe(dev, -EINVAL,
					     "per-key needs nkk,scratch-slot: the first of two slots to overwrite\n");

		nkk->scratch_first = slot;
		nkk->scratch_count = NKK_MAX_DISPLAYS;
	}

	return nkk_fb_init(nkk, mode == MIRROR);
}

static int nkk_probe(struct device *dev, struct keypanel_link *link, const void *data)
{
	const struct nkk_variant *variant = data;
	struct keypanel *kp;
	struct nkk *nkk;
	int err;

	kp = devm_keypanel_alloc(dev, &variant->type, sizeof(*nkk));
	if (IS_ERR(kp))
		return PTR_ERR(kp);

	nkk = to_nkk(kp);
	nkk->kp = kp;
	nkk->link = link;
	nkk->variant = variant;
	mutex_init(&nkk->lock);
	INIT_LIST_HEAD(&nkk->readers);
	init_waitqueue_head(&nkk->event_wait);
	keypanel_set_cause(kp, variant->silence);

	nkk->parser.family = variant->family;
	nkk->parser.ascii_addresses = device_property_read_bool(dev, "nkk,ascii-addresses");
	nkk->parser.state = NKK_OUT_OF_STEP;

	err = nkk_read_kit(nkk, dev) ?: nkk_node_init(nkk) ?: nkk_keys_init(nkk) ?:
	      nkk_state_init(nkk) ?: nkk_add_framebuffers(nkk, dev);
	if (err)
		return err;

	/* The controller may be in the middle of a picture: a pause has yet to be heard. */
	nkk->last_byte = ktime_get();

	return devm_keypanel_link_open(link, kp, variant->baud, nkk_receive) ?:
	       devm_keypanel_register(kp);
}

static const struct of_device_id nkk_of_match[] = {
	{ .compatible = "nkk,s02l1", .data = &nkk_kit_variant },
	{ .compatible = "nkk,s02l2", .data = &nkk_kit_variant },
	{ .compatible = "nkk,cl01", .data = &nkk_cl01_variant },
	{ }
};
MODULE_DEVICE_TABLE(of, nkk_of_match);

static const struct keypanel_link_id nkk_link_ids[] = {
	{ "nkk-kit", &nkk_kit_variant },
	{ "nkk-cl01", &nkk_cl01_variant },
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
