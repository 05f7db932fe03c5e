// SPDX-License-Identifier: GPL-2.0
/* Text and rows that a kit's firmware draws. */

#include <string.h>

#include "rig.h"

#define RGB565_RED	0xf800
#define RGB565_BLUE	0x001f

static int fill(const struct rig *rig, int row, int count, uint16_t colour)
{
	struct nkk_fill rows = { .row = (uint8_t)row, .count = (uint8_t)count, .color = colour };

	return request(rig, NKK_IOC_FILL_ROWS, &rows);
}

static int say(const struct rig *rig, int row, const char *words)
{
	struct nkk_text line = {
		.row = (uint8_t)row, .length = (uint8_t)strlen(words), .foreground = 0xffff,
		.background = RGB565_BLUE,
	};

	memcpy(line.text, words, line.length);
	return request(rig, NKK_IOC_DRAW_TEXT, &line);
}

static uint32_t row_colour(const struct rig *rig, int row)
{
	return sim_pixel(rig->name, 0, 95, row);
}

/* Switch 1 shows slot 5, which is green, and playback is stopped. */
static struct rig kit_at_slot_5(const char *options)
{
	struct rig rig = rig_wired("kit", options);

	sim("slot kit 96x64 5 07 e0");
	rig_stop_playback(&rig);
	attr_write("kit", "image1", "5");
	WAIT_FOR(row_colour(&rig, 0) == GREEN, 1000);

	return rig;
}

static void draw_label(const struct rig *rig)
{
	CHECK_EQ(fill(rig, 0, 64, RGB565_RED), 0);
	CHECK_EQ(say(rig, 20, "Feed"), 0);
}

static bool shows_label(const struct rig *rig)
{
	return sim_is(rig->name, "text1", "Feed") && row_colour(rig, 0) == RED &&
	       row_colour(rig, 63) == RED;
}

TEST(drawing, "properties settle the order of the colours, and that of a fill's row and count")
{
	struct rig rig = rig_attached("nkk-kit", "draw-colours=rgb fill-order=row-count",
				      "nkk,draw-rgb nkk,fill-row-first");

	CHECK_EQ(fill(&rig, 4, 16, RGB565_RED), 0);
	CHECK(row_colour(&rig, 3) != RED && row_colour(&rig, 4) == RED);
	CHECK_EQ(say(&rig, 30, " "), 0);
	CHECK_EQ(sim_pixel("usb", 0, 2, 31), BLUE);
}

TEST(drawing, "a whole display is filled whichever order the firmware has")
{
	static const char *const readings[] = {
		"fill-order=count-row empty-fill=refuse", "fill-order=count-row empty-fill=take",
		"fill-order=row-count empty-fill=refuse", "fill-order=row-count empty-fill=take",
	};

	for (size_t i = 0; i < COUNT(readings); i++) {
		struct rig rig = rig_wired("kit", readings[i]);

		rig_stop_playback(&rig);
		CHECK_EQ(fill(&rig, 0, 64, RGB565_RED), 0);
		CHECK(row_colour(&rig, 0) == RED && row_colour(&rig, 63) == RED);
		CHECK_EQ(fill(&rig, 0, 64, RGB565_BLUE), 0);
		CHECK(row_colour(&rig, 0) == BLUE && row_colour(&rig, 63) == BLUE);
		/* A kit that has refused the wrong order is spared it from then on. */
		if (!i)
			CHECK_EQ(sim_number("kit", "refused"), 1);
	}
}

TEST(drawing, "a label over a slot stays through refreshes, a lost link and a reset")
{
	struct rig rig = kit_at_slot_5("");

	draw_label(&rig);
	attr_write("kit", "refresh_ms", "200");
	for (int i = 0; i < 20; i++) {
		sleep_ms(40);
		CHECK(row_colour(&rig, 0) == RED && sim_pixel("kit", 0, 7, 20) == BLUE);
	}
	attr_write("kit", "refresh_ms", "0");
	CHECK_EQ(attr_number("kit", "image1"), 0);

	rig_settle(&rig);
	sim("fault kit cut=0");
	CHECK_EQ(slots_show(&rig, 0, 9), ETIMEDOUT);
	sim("fault kit off");
	sleep_ms(2000);
	CHECK(shows_label(&rig));

	rig_power_cycle(&rig);
	WAIT_FOR(shows_label(&rig), 1000);

	attr_write("kit", "image1", "5");
	WAIT_FOR(row_colour(&rig, 0) == GREEN, 1000);
	rig_power_cycle(&rig);
	sleep_ms(500);
	CHECK(row_colour(&rig, 0) == GREEN && sim_pixel("kit", 0, 7, 20) == GREEN);
}

TEST(drawing, "lines on a picture return on it, however often one of them was replaced")
{
	struct rig rig = kit_at_slot_5("");

	CHECK_EQ(say(&rig, 0, "Feed"), 0);
	for (int i = 0; i < 100; i++)
		CHECK_EQ(say(&rig, 20, text("%3d", i)), 0);
	sim("mark kit");
	rig_power_cycle(&rig);
	WAIT_FOR(sim_is("kit", "text1", " 99"), 1000);
	CHECK(sim_pixel("kit", 0, 7, 0) == BLUE && row_colour(&rig, 0) == GREEN);
	CHECK_IN(sim_number("kit", "commands"), 4, 12);
}

TEST(drawing, "of more pieces than are kept, the ground and the newest return")
{
	struct rig rig = kit_at_slot_5("");
	struct nkk_text dot = { .length = 1, .background = RGB565_BLUE, .text = " " };

	CHECK_EQ(fill(&rig, 0, 64, RGB565_RED), 0);
	for (int i = 0; i < 100; i++) {
		dot.row = (uint8_t)(i / 50 * 20);
		dot.column = (uint8_t)(i % 50);
		CHECK_EQ(request(&rig, NKK_IOC_DRAW_TEXT, &dot), 0);
	}
	rig_power_cycle(&rig);
	WAIT_FOR(sim_pixel("kit", 0, 55, 21) == BLUE, 2000);
	CHECK(sim_pixel("kit", 0, 1, 1) == RED && sim_pixel("kit", 0, 30, 1) == BLUE);
}

TEST(drawing, "a kit that can select only both pictures at once keeps the other switch's label")
{
	struct rig rig = kit_at_slot_5("select-id=either");

	draw_label(&rig);
	CHECK_EQ(slots_show(&rig, 0, 9), 0);
	sleep_ms(1000);
	CHECK(shows_label(&rig));
	CHECK_EQ(sim_number("kit", "image2"), 9);
}

TEST(drawing, "a label that playback has painted over does not come back after a reset")
{
	struct rig rig = rig_wired("kit", "");

	draw_label(&rig);
	sim("inject kit ff 00 07");
	WAIT_FOR(attr_number("kit", "image1") == 7, 200);
	rig_power_cycle(&rig);
	sleep_ms(500);
	CHECK(row_colour(&rig, 0) != RED);
}

TEST(drawing, "the kit's answer says whether it draws, and not its version")
{
	struct rig rig = rig_wired("kit", "firmware=old draws=yes");
	struct nkk_info info;

	CHECK_EQ(request(&rig, NKK_IOC_GET_INFO, &info), 0);
	CHECK(info.features & NKK_FEATURE_DRAW);
	CHECK_EQ(say(&rig, 0, "Hi"), 0);

	rig = rig_wired("kit", "firmware=new draws=no");
	CHECK_EQ(request(&rig, NKK_IOC_GET_INFO, &info), 0);
	CHECK(!(info.features & NKK_FEATURE_DRAW));
	CHECK_EQ(say(&rig, 0, "Hi"), EOPNOTSUPP);
}

TEST(drawing, "a character takes 8 pixels, so a ninth does not fit on 64")
{
	struct nkk_text line = { .display = 1, .length = 9, .text = "123456789" };
	struct rig rig = rig_wired("kit", "kit=fs");

	CHECK_EQ(request(&rig, NKK_IOC_DRAW_TEXT, &line), EINVAL);
	line.length = 8;
	CHECK_EQ(request(&rig, NKK_IOC_DRAW_TEXT, &line), 0);
}
