// SPDX-License-Identifier: GPL-2.0
/* NKK's OLED Engineering Kits, on the S02L1 and S02L2 controllers. */
#include <string.h>

#include "kit.h"

#define BAUD		115200
#define TX_SPACING	(500 * SIM_US)

static const struct nkk_bank banks[KIT_BANKS] = {
	[KIT_STANDARD] = { "64x48", 6144, 1, KIT_LAST_ADDRESS },
	[KIT_DISPLAY] = { "52x36", 3744, 1, KIT_LAST_ADDRESS },
	[KIT_ROCKER] = { "rocker", 768, 1, KIT_LAST_ADDRESS },
	[KIT_FRAMELESS] = { "96x64", 12288, 1, KIT_LAST_ADDRESS },
	[KIT_ROCKER_ATTRIBUTES] = { "rocker-attr", KIT_BLOCK_SIZE, 0, KIT_LAST_ADDRESS },
	[KIT_ATTRIBUTES] = { "attr", KIT_BLOCK_SIZE, 0, KIT_LAST_ADDRESS },
};

static const struct {
	int width;
	int height;
} panels[] = {
	[KIT_STANDARD] = { 64, 48 },
	[KIT_DISPLAY] = { 52, 36 },
	[KIT_ROCKER] = { 96, 64 },
	[KIT_FRAMELESS] = { 96, 64 },
};

static const struct {
	const char *name;
	int panels[NKK_SWITCHES];
} kits[KIT_CODES] = {
	[KIT_CODE_FF] = { "ff", { KIT_FRAMELESS, KIT_FRAMELESS } },
	[KIT_CODE_FS] = { "fs", { KIT_FRAMELESS, KIT_STANDARD } },
	[KIT_CODE_DS] = { "ds", { KIT_DISPLAY, KIT_STANDARD } },
	[KIT_CODE_ROCKER] = { "rocker", { KIT_ROCKER, KIT_ROCKER } },
};

static void choose_codes(struct nkk *nkk)
{
	const uint8_t press = nkk->rocker ? 0x91 : 0x81;
	const bool like_rocker = nkk->rocker || sim_option_is(nkk->dev, "release", "b1");

	nkk->codes = (struct nkk_codes){
		.ack = 0x61,
		.pong = 0x61,
		.done = 0x79,
		.error = 0x6e,
		.timer = { 0x83, 0x84 },
		.address = { nkk->rocker ? 0xfd : 0xff, 0xfe },
	};
	for (int key = 0; key < NKK_KEYS; key++) {
		nkk->codes.press[key] = (uint8_t)(press + key);
		nkk->codes.release[key] = (uint8_t)((like_rocker ? 0xb1 : 0xc1) + key);
	}
}

static void kit_reset(struct nkk *nkk)
{
	struct kit *kit = to_kit(nkk);

	kit->running_code = kit->saved_code;
	nkk->rocker = kit->running_code == KIT_CODE_ROCKER;
	nkk->switches = nkk->rocker ? 1 : NKK_SWITCHES;
	choose_codes(nkk);

	memset(kit->screens, 0, sizeof(kit->screens));
	for (int sw = 0; sw < NKK_SWITCHES; sw++) {
		struct kit_screen *screen = &kit->screens[sw];

		screen->panel = kits[kit->running_code].panels[sw];
		screen->width = panels[screen->panel].width;
		screen->height = panels[screen->panel].height;
	}
	kit->brightness = NKK_BRIGHTEST;
	kit->background = 0xffff;
	kit->foreground = 0;
	kit->line_colour = 0;
}

static const struct nkk_ops kit_ops = {
	.commands = kit_commands,
	.gap = 100 * SIM_MS,
	.hex_replies = true,
	.reset = kit_reset,
	.start = kit_start,
	.key = kit_key,
	.expire = kit_expire,
	.show = kit_show,
};

static uint8_t code_option(const struct sim_device *dev, const char *name, uint8_t otherwise)
{
	for (int code = 0; code < KIT_CODES; code++)
		if (sim_option_is(dev, name, kits[code].name))
			return (uint8_t)code;
	return otherwise;
}

static int kit_configure(struct sim_device *dev, FILE *out)
{
	const uint8_t code = code_option(dev, "kit", KIT_CODE_FF);
	const char *name = sim_option(dev, "name");
	struct kit *kit = sim_priv(dev);
	struct nkk *nkk = &kit->nkk;
	const bool added = !nkk->dev;

	if (name && strlen(name) != KIT_NAME_LEN)
		return sim_error(out, "name= takes %d characters", KIT_NAME_LEN);
	if (sim_option_within(dev, out, "erase-ms", 0, NKK_LONGEST_MS) ||
	    nkk_configure(dev, &kit_ops, out))
		return -1;
	if (code != kit->configured)
		kit->saved_code = code;
	kit->configured = code;
	kit->fitted_code = code_option(dev, "fitted", code);
	kit->rgb_colours = sim_option_is(dev, "draw-colours", "rgb");
	choose_codes(nkk);
	if (added) {
		nkk->store.banks = banks;
		nkk->store.count = KIT_BANKS;
		nkk->store.blank = 0xff;
		kit_reset(nkk);
		sim_serial_setup(dev, BAUD, TX_SPACING);
	}
	return 0;
}

/* Erased flash is a white picture, which wears an OLED fastest. */
static bool is_white(const struct kit_screen *screen)
{
	for (int y = 0; y < screen->height; y++)
		for (int x = 0; x < screen->width; x++)
			if (screen->pixels[y][x] != 0xffff)
				return false;
	return true;
}

static void kit_state(struct sim_device *dev, struct sim_state *state)
{
	const struct kit *kit = sim_priv(dev);
	unsigned int white = 0;

	for (int sw = 0; sim_powered(dev) && sw < kit->nkk.switches; sw++)
		white += is_white(&kit->screens[sw]);

	nkk_state(dev, state);
	sim_state_number(state, "white", white);
	sim_state_number(state, "brightness", kit->brightness);
	sim_state(state, "kit", "%s", kits[kit->saved_code].name);
	sim_state(state, "running_kit", "%s", kits[kit->running_code].name);
	sim_state_number(state, "kit_writes", kit->code_writes);
	sim_state_number(state, "erases", kit->erases);
	sim_state(state, "text1", "%s", kit->screens[0].text);
	sim_state(state, "text2", "%s", kit->screens[1].text);
}

static struct sim_image *kit_draw(struct sim_device *dev, int display)
{
	const struct kit *kit = sim_priv(dev);
	const struct kit_screen *screen;
	struct sim_image *image;

	if (display < 0 || display >= kit->nkk.switches)
		return NULL;
	screen = &kit->screens[display];
	image = sim_image_new(screen->width, screen->height);
	if (!sim_powered(dev))
		return image;
	for (int y = 0; y < screen->height; y++)
		for (int x = 0; x < screen->width; x++)
			sim_image_set(image, x, y, nkk_colour(screen->pixels[y][x]));
	return image;
}

static struct sim_image *kit_portrait(struct sim_device *dev)
{
	const struct kit *kit = sim_priv(dev);
	const struct nkk *nkk = &kit->nkk;
	struct nkk_face faces[NKK_SWITCHES];

	for (int sw = 0; sw < nkk->switches; sw++)
		faces[sw] = (struct nkk_face){
			.display = kit_draw(dev, sw),
			.is_switch = kit->screens[sw].panel != KIT_DISPLAY,
			.pressed = nkk->rocker ? nkk->held : nkk->held & 1U << sw,
		};
	return nkk_portrait(faces, nkk->switches, kit->brightness);
}

static const struct sim_option kit_options[] =
NKK_OPTIONS({ "kit", "ff", "ff|fs|ds|rocker", "the saved kit code, which a reboot takes up" },
	    { "fitted", "same", "same|ff|fs|ds|rocker", "the panels, if not those of kit=" },
	    { "controller", "s02l2", "s02l1|s02l2", "the name that the firmware gives" },
	    { "firmware", "auto", "auto|old|new", "version 1.0 or 1.12; auto: by controller" },
	    { "name", NULL, NULL, "another name to give, such as the LCD kits' S02G1" },
	    { "draws", "auto", "auto|yes|no", "whether it can draw; auto: if 1.12" },
	    { "release", "b1", "c1|b1", "the report on releasing switch 1 of a colour kit" },
	    { "select", "load", "load|keep|strict",
	      "a selected address brings its attributes, keeps the loop, or must have attributes" },
	    { "select-id", "auto", "auto|either|switch1|switch2|2e",
	      "whose identifier 2D wants, or 2E in its place; auto: either, and 2E on an S02L2" },
	    { "draw-colours", "bgr", "rgb|bgr", "the order of colours in 27 47 and 27 49" },
	    { "fill-order", "count-row", "count-row|row-count", "the arguments of a fill" },
	    { "empty-fill", "refuse", "refuse|take", "what becomes of a fill of no rows" },
	    { "boot-ms", "200", "#", "from power-up to 11" },
	    { "boot-rx", "drop", "drop|keep", "what becomes of bytes that arrive before 11" },
	    { "erase-ms", "120000", "#", "how long erasing takes" },
	    { "picture-ms", "100", "#", "the time for 12288 bytes of a picture" },
	    { 0 });

static const struct sim_command kit_verbs[] = NKK_VERBS({ 0 });

static const struct sim_model nkk_kit = {
	.type = "nkk-kit",
	.size = sizeof(struct kit),
	.options = kit_options,
	.commands = kit_verbs,
	.configure = kit_configure,
	.destroy = nkk_destroy,
	.power = nkk_power,
	.state = kit_state,
	.mark = nkk_mark,
	.draw = kit_draw,
	.portrait = kit_portrait,
	.serial_receive = nkk_receive,
};

SIM_MODEL(nkk_kit)
