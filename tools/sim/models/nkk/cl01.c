// SPDX-License-Identifier: GPL-2.0
/* NKK's CL01 Intelligent Controller, with two OLED switches or two OLED displays. */
#include <limits.h>

#include "cl01.h"

#define BAUD	57600

static const struct nkk_bank banks[CL01_BANKS] = {
	[CL01_PICTURES] = { "64x48", CL01_PICTURE_SIZE, 1, 0xffff },
	[CL01_ATTRIBUTES] = { "attr", CL01_RECORD_SIZE, 0, 0xffff },
};

static const struct ssd1331_window switch_glass = { 0x10, 0x4f, 0x00, 0x2f };
static const struct ssd1331_window display_glass = { 0x16, 0x49, 0x00, 0x23 };

static void cl01_reset(struct nkk *nkk)
{
	struct cl01 *cl01 = to_cl01(nkk);

	cl01->display_mode = sim_option_is(nkk->dev, "mode", "display");
	cl01->supply = true;
	for (int sw = 0; sw < NKK_SWITCHES; sw++)
		ssd1331_reset(&cl01->oled[sw], cl01->display_mode ? &display_glass : &switch_glass);
}

static const struct nkk_ops cl01_ops = {
	.commands = cl01_commands,
	.gap = 64 * SIM_MS,
	.reset = cl01_reset,
	.start = cl01_start,
	.boot_key = cl01_boot_key,
	.key = cl01_key,
	.expire = cl01_expire,
	.show = cl01_show,
};

static void save_flags(struct nkk *nkk, uint8_t flags)
{
	const struct cl01_setup setup = cl01_read_setup(nkk);
	const uint8_t record[CL01_RECORD_SIZE] = {
		0, 0, CL01_SETUP_MARK, flags,
		(uint8_t)(setup.start[0] >> 8), (uint8_t)setup.start[0],
		(uint8_t)(setup.start[1] >> 8), (uint8_t)setup.start[1],
	};

	nkk_store_fill(&nkk->store, CL01_ATTRIBUTES, 0, record, sizeof(record));
}

static int cl01_configure(struct sim_device *dev, FILE *out)
{
	const long flags = sim_option_number(dev, "flags");
	struct cl01 *cl01 = sim_priv(dev);
	struct nkk *nkk = &cl01->nkk;
	const bool added = !nkk->dev;

	if (sim_option_within(dev, out, "flags", 0, UINT8_MAX) ||
	    nkk_configure(dev, &cl01_ops, out))
		return -1;
	if (added) {
		nkk->switches = NKK_SWITCHES;
		nkk->store.banks = banks;
		nkk->store.count = CL01_BANKS;
		nkk->store.blank = sim_option_is(dev, "blank", "ff") ? 0xff : 0x00;
		cl01_reset(nkk);
		sim_serial_setup(dev, BAUD, 0);
	}
	if (flags >= 0 && (added || flags != cl01->configured_flags))
		save_flags(nkk, (uint8_t)flags);
	cl01->configured_flags = flags;
	cl01_take_flags(nkk, added ? cl01_read_setup(nkk).flags : cl01->flags);
	return 0;
}

static void cl01_power(struct sim_device *dev, bool on)
{
	struct cl01 *cl01 = sim_priv(dev);

	/* Section 6 wants the OLEDs off first, but a supply that fails is not the host's doing. */
	if (!on && cl01->supply) {
		cl01->unsafe_offs++;
		cl01->supply = false;
	}
	nkk_power(dev, on);
}

static const char *display_state(const struct ssd1331 *oled)
{
	if (oled->power == SSD1331_DIM)
		return "dim";
	return oled->power == SSD1331_ON ? "on" : "off";
}

static void cl01_state(struct sim_device *dev, struct sim_state *state)
{
	const struct cl01 *cl01 = sim_priv(dev);
	const struct ssd1331 *oled = &cl01->oled[0];

	nkk_state(dev, state);
	sim_state_number(state, "brightness", oled->current);
	sim_state_number(state, "flags", cl01->flags);
	sim_state(state, "display", "%s", display_state(oled));
	sim_state(state, "supply", "%s", cl01->supply ? "on" : "off");
	sim_state(state, "window", "%02x %02x %02x %02x", oled->window.left, oled->window.right,
		  oled->window.top, oled->window.bottom);
	sim_state_number(state, "timer1_ms", cl01_timer_ms(cl01, 0));
	sim_state_number(state, "timer2_ms", cl01_timer_ms(cl01, 1));
	sim_state_number(state, "direct_bytes", cl01->direct_bytes);
	sim_state_number(state, "beeps", cl01->beeps);
	sim_state_number(state, "unsafe_offs", cl01->unsafe_offs);
}

static void cl01_mark(struct sim_device *dev)
{
	struct cl01 *cl01 = sim_priv(dev);

	nkk_mark(dev);
	cl01->direct_bytes = 0;
}

static struct sim_image *cl01_draw(struct sim_device *dev, int display)
{
	const struct cl01 *cl01 = sim_priv(dev);
	const struct ssd1331 *oled;
	struct sim_image *image;

	if (display < 0 || display >= NKK_SWITCHES)
		return NULL;
	oled = &cl01->oled[display];
	image = sim_image_new(oled->glass.right - oled->glass.left + 1, oled->glass.bottom + 1);
	if (!sim_powered(dev) || !cl01->supply)
		return image;
	for (int y = 0; y < image->height; y++)
		for (int x = 0; x < image->width; x++)
			sim_image_set(image, x, y, nkk_colour(ssd1331_pixel(oled, x, y)));
	return image;
}

static struct sim_image *cl01_portrait(struct sim_device *dev)
{
	const struct cl01 *cl01 = sim_priv(dev);
	const struct ssd1331 *oled = &cl01->oled[0];
	struct nkk_face faces[NKK_SWITCHES];

	for (int sw = 0; sw < NKK_SWITCHES; sw++)
		faces[sw] = (struct nkk_face){
			.display = cl01_draw(dev, sw),
			.is_switch = !cl01->display_mode,
			.pressed = cl01->nkk.held & 1U << sw,
		};
	return nkk_portrait(faces, NKK_SWITCHES, oled->power == SSD1331_DIM ? 0 : oled->current);
}

static int card_fault(struct sim_device *dev, int argc, char **argv, FILE *out)
{
	struct cl01 *cl01 = sim_priv(dev);
	long count = 1;

	if (argc && !sim_parse_number(argv[0], 0, INT_MAX, &count))
		return sim_error(out, "'%s' is no count", argv[0]);
	cl01->card_faults = count;
	return 0;
}

static const struct sim_option cl01_options[] =
NKK_OPTIONS({ "mode", "switch", "switch|display", "the Mode Select Switch, read at power-up" },
	    { "flags", NULL, "#", "saves this flag byte, which a reboot takes up" },
	    { "firmware", "1.4", "1.2|1.4", "1.2 sends no 79 after 26 15" },
	    { "blank", "ff", "ff|00", "what the card holds when the device is added" },
	    { "ping", "flag", "flag|always", "whether a flag can silence the 61 after 01" },
	    { "select", "stop", "stop|load-stop|load|keep|strict",
	      "whether 2E stops the timer, and loads the attributes or even needs them" },
	    { "timer-order", "t1-t2", "t2-t1|t1-t2", "the order of a timer's two bytes" },
	    { "temporary-timers", "once", "once|loop",
	      "26 51 55 lasts for one period, or until a press or a jump" },
	    { "step-report", "twice", "twice|once", "how often a step within a loop is reported" },
	    { "card-fault", "goes-on", "goes-on|ends", "what a command does after 6F" },
	    { "boot-ms", "3000", "#", "how long the brightness adjustment waits for a key" },
	    { "boot-rx", "keep", "drop|keep", "what becomes of bytes that arrive before 11" },
	    { "picture-ms", "35", "#", "how long a picture takes" },
	    { 0 });

static const struct sim_command cl01_verbs[] =
NKK_VERBS({ "card-fault", "[COUNT]", 0, 1, card_fault }, { 0 });

static const struct sim_model nkk_cl01 = {
	.type = "nkk-cl01",
	.size = sizeof(struct cl01),
	.options = cl01_options,
	.commands = cl01_verbs,
	.configure = cl01_configure,
	.destroy = nkk_destroy,
	.power = cl01_power,
	.state = cl01_state,
	.mark = cl01_mark,
	.draw = cl01_draw,
	.portrait = cl01_portrait,
	.serial_receive = nkk_receive,
};

SIM_MODEL(nkk_cl01)
