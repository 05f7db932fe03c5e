// SPDX-License-Identifier: GPL-2.0
/* Pictures, attribute blocks and the set-up block. */

#include <stdlib.h>
#include <string.h>

#include "rig.h"

static uint8_t picture[NKK_MAX_PICTURE_SIZE], back[NKK_MAX_PICTURE_SIZE];

static void put_pixel(const struct nkk_display *display, int x, int y, uint16_t bgr)
{
	size_t at = 2 * (size_t)(y * display->width + display->visible_x + x);

	picture[at] = bgr >> 8;
	picture[at + 1] = bgr & 0xff;
}

static void store_and_show(const struct rig *rig, enum nkk_format format, int index)
{
	CHECK_EQ(picture_write(rig, format, 0x123, picture), 0);
	CHECK_EQ(picture_read(rig, format, 0x123, back), 0);
	CHECK_MEM(back, picture, picture_size(format));
	CHECK_EQ(slots_show(rig, index ? 0 : 0x123, index ? 0x123 : 0), 0);
	sleep_ms(250);
	CHECK(input_is_quiet(rig->keys, 0));
}

static void expect_corners(const struct rig *rig, int index, enum nkk_format format, int width,
			   int height)
{
	struct nkk_display *display;
	struct picture *shown;
	struct nkk_info info;

	CHECK_EQ(request(rig, NKK_IOC_GET_INFO, &info), 0);
	display = &info.display[index];
	CHECK_EQ(display->format, format);
	CHECK_EQ(display->picture_size, picture_size(format));
	CHECK(display->visible_width == width && display->visible_height == height);

	picture_randomize(picture, display->picture_size);
	put_pixel(display, 0, 0, 0x001f);
	put_pixel(display, width - 1, 0, 0x07e0);
	put_pixel(display, 0, height - 1, 0xf800);
	put_pixel(display, width - 1, height - 1, 0xffff);
	if (!rig->is_cl01)
		CHECK_EQ(flash_erase(rig), 0);
	store_and_show(rig, format, index);

	shown = sim_picture(rig->name, index);
	CHECK(shown->width == width && shown->height == height);
	CHECK_EQ(shown->pixels[0], RED);
	CHECK_EQ(shown->pixels[width - 1], GREEN);
	CHECK_EQ(shown->pixels[(size_t)(height - 1) * width], BLUE);
	CHECK_EQ(shown->pixels[(size_t)height * width - 1], WHITE);
	free(shown);
}

TEST(store, "a 96x64 picture is stored, read back and drawn the right way up")
{
	struct rig rig = rig_wired("kit", "kit=ff");

	expect_corners(&rig, 0, NKK_FORMAT_96X64, 96, 64);
}

TEST(store, "52x36 and 64x48 pictures are stored, read back and drawn the right way up")
{
	struct rig rig = rig_wired("kit", "kit=ds controller=s02l1");

	expect_corners(&rig, 0, NKK_FORMAT_52X36, 52, 36);
	expect_corners(&rig, 1, NKK_FORMAT_64X48, 64, 48);
}

TEST(store, "a CL01's picture is stored, read back and drawn the right way up in both modes")
{
	struct rig rig = rig_wired("cl01", "");

	expect_corners(&rig, 1, NKK_FORMAT_64X48, 64, 48);
	rig = rig_attached("nkk-cl01", "mode=display", "");
	expect_corners(&rig, 0, NKK_FORMAT_64X48, 52, 36);
}

TEST(store, "the rocker's picture is stored, read back and drawn pixel for pixel, over a tty")
{
	struct rig rig = rig_attached("nkk-kit", "kit=rocker controller=s02l1", "");
	struct picture *shown;
	int wrong = 0;

	picture_randomize(picture, 768);
	store_and_show(&rig, NKK_FORMAT_ROCKER, 0);

	shown = sim_picture("usb", 0);
	CHECK(shown->width == 96 && shown->height == 64);
	for (int i = 0; i < 96 * 64; i++)
		wrong += !shown->pixels[i] != !(picture[i / 8] & 0x80 >> i % 8);
	CHECK_EQ(wrong, 0);
	free(shown);
}

static void write_block(const struct rig *rig, struct nkk_attributes block)
{
	struct nkk_attributes read = { .format = block.format, .address = block.address };

	CHECK_ERRNO(ioctl(rig->node, NKK_IOC_READ_ATTRIBUTES, &read), ENODATA);
	CHECK_EQ(request(rig, NKK_IOC_WRITE_ATTRIBUTES, &block), 0);
	CHECK_EQ(request(rig, NKK_IOC_READ_ATTRIBUTES, &read), 0);
	CHECK_MEM(&read, &block, sizeof(block));
}

static void write_setup(const struct rig *rig, struct nkk_setup setup)
{
	struct nkk_setup read;

	CHECK_EQ(request(rig, NKK_IOC_WRITE_SETUP, &setup), 0);
	CHECK_EQ(request(rig, NKK_IOC_READ_SETUP, &read), 0);
	CHECK_MEM(&read, &setup, sizeof(setup));
}

/* Returns when it came. A CL01 may report a step twice. */
static uint64_t expect_address(const struct rig *rig, int display, int address)
{
	struct nkk_event event;

	do {
		CHECK(rig_next_event(rig, NKK_EVENT_ADDRESS, &event, 4000));
	} while (event.display != display || event.address == address - 1);
	CHECK_EQ(event.address, address);

	return event.time_ns;
}

TEST(store, "the CL01 manual's Illustration 2 plays and jumps as described")
{
	static const uint16_t still[] = { 0x01, 0x59, 0x5a, 0x6a, 0x70 };
	struct rig rig = rig_wired("cl01", "");
	struct nkk_event event;
	uint64_t start, end = 0;

	write_block(&rig, (struct nkk_attributes) {
		.address = 0x41, .press = { 0x01, 0x6a }, .end = 0x57,
		.timer1 = 0x7d, .timer2 = 0x14,
	});
	write_block(&rig, (struct nkk_attributes) { .address = 0x57, .press = { 0x59, 0x5a } });
	for (size_t i = 0; i < COUNT(still); i++)
		write_block(&rig, (struct nkk_attributes) { .address = still[i], .end = still[i] });
	write_setup(&rig, (struct nkk_setup) { .start = { 0x41, 0x70 }, .user = { 1, 2 } });

	attr_write("cl01", "reset", "1");
	CHECK(rig_next_event(&rig, NKK_EVENT_TIMER, &event, 4000));
	CHECK_EQ(event.display, 0);
	start = expect_address(&rig, 0, 0x42);
	for (int address = 0x43; address <= 0x57; address++)
		end = expect_address(&rig, 0, address);
	/* The text says two seconds; its figures, 7D times 14, make two and a half. */
	CHECK_IN((end - start) / (0x57 - 0x42) / 1000000, 2490, 2540);
	rig_expect_images(&rig, 0x59, 0x5a, 3000);

	attr_write("cl01", "reset", "1");
	WAIT_FOR(sim_number("cl01", "image1") == 0x43, 6000);
	rig_expect_stroke(&rig, "1", KEY_F13);
	rig_expect_images(&rig, 0x01, 0x6a, 500);
}

TEST(store, "a colour kit's blocks loop, jump at the end and follow a press")
{
	struct rig rig = rig_wired("kit", "kit=ds");

	write_block(&rig, (struct nkk_attributes) {
		.address = 1, .end = 3, .timer1 = 10, .timer2 = 20, .jump = { 10, 11 },
		.reserved = { 5, 6 },
	});
	write_block(&rig, (struct nkk_attributes) { .address = 10, .end = 10 });
	write_block(&rig, (struct nkk_attributes) {
		.address = 11, .end = 11, .press = { 21, 10 },
	});
	write_block(&rig, (struct nkk_attributes) { .address = 21, .end = 21 });
	write_setup(&rig, (struct nkk_setup) { .start = { 1, 21 }, .brightness = 7 });

	attr_write("kit", "playback", "1");
	expect_address(&rig, 0, 2);
	CHECK(sim_is("kit", "image2", "21") && sim_is("kit", "brightness", "7"));
	expect_address(&rig, 0, 3);
	expect_address(&rig, 0, 10);
	expect_address(&rig, 1, 11);
	rig_expect_stroke(&rig, "2", KEY_F14);
	expect_address(&rig, 0, 21);
	expect_address(&rig, 1, 10);
}

TEST(store, "the rocker's blocks follow each of its three keys")
{
	static const char *const keys[] = { "top", "middle", "bottom" };
	static const int codes[] = { KEY_UP, KEY_ENTER, KEY_DOWN };
	struct rig rig = rig_wired("rocker", "");

	for (uint16_t address = 1; address <= 31; address += 10)
		write_block(&rig, (struct nkk_attributes) {
			.format = NKK_FORMAT_ROCKER, .address = address, .end = address,
			.press = { 11, 21, 31 },
		});

	attr_write("rocker", "reset", "1");
	device_wait_online("rocker", 1000);
	for (int i = 0; i < 3; i++) {
		rig_expect_stroke(&rig, keys[i], codes[i]);
		expect_address(&rig, 0, 11 + 10 * i);
	}
}
