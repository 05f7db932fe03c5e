// SPDX-License-Identifier: GPL-2.0
/* The CL01's framebuffers. */

#include <fcntl.h>
#include <linux/fb.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "canvas.h"

#define THREE_SCRATCH_SLOTS "nkk,framebuffer=per-key nkk,scratch-slot=100 nkk,scratch-count=3"

static struct canvas left, right;

static bool is_mirrored(const struct rig *rig)
{
	return canvas_is_shown(&left, rig, 0) && canvas_is_shown(&left, rig, 1);
}

static void expect_random_rectangles(const struct rig *rig)
{
	for (int i = 0; i < 12; i++) {
		int width = 1 + (int)test_random(12), height = 1 + (int)test_random(12);

		canvas_scribble(&left, (int)test_random(left.width - width + 1),
				(int)test_random(left.height - height + 1), width, height);
		canvas_sync(&left);
		CHECK(is_mirrored(rig));
	}
}

TEST(framebuffers, "there is none unless asked for, and one that is unused changes nothing")
{
	rig_wired("cl01", "");
	CHECK(!file_find(attr_path("cl01", "device/graphics/fb*")));

	rig_wired("perkey", "");
	CHECK(sim_is("perkey", "playing", "1"));
	CHECK_STR(sim("slots perkey"), "");
}

TEST(framebuffers, "a mirror sends only the changed rectangle, to both keys, and stores nothing")
{
	struct rig rig = rig_wired("mirror", "");

	canvas_open(&left, &rig, 0);
	CHECK(left.width == 64 && left.height == 48);
	expect_random_rectangles(&rig);
	CHECK_EQ(attr_number("mirror", "playback"), 0);
	CHECK_STR(sim("slots mirror"), "");

	rig_settle(&rig);
	sim("mark mirror");
	canvas_scribble(&left, 20, 21, 5, 3);
	canvas_sync(&left);
	rig_settle(&rig);
	/* The pixels in one packet; the window set, and restored. */
	CHECK_EQ(sim_number("mirror", "rx_bytes"), 4 + 4 * 5 * 3 + 4 * 10);

	sim("mark mirror");
	canvas_scribble(&left, 0, 0, 0, 0);
	canvas_sync(&left);
	CHECK_EQ(sim_number("mirror", "rx_bytes"), 0);
}

TEST(framebuffers, "a mirror sends changes that lie apart as rectangles of their own")
{
	struct rig rig = rig_wired("mirror", "");

	canvas_open(&left, &rig, 0);
	for (int round = 0; round < 4; round++) {
		for (int i = 0; i < 40; i++)
			left.pixels[test_random(64 * 48)] ^= 0x1234;
		canvas_scribble(&left, 8, 10, 9, round);
		canvas_sync(&left);
		CHECK(is_mirrored(&rig));
	}

	rig_settle(&rig);
	sim("mark mirror");
	left.pixels[0] ^= 1;
	canvas_scribble(&left, 59, 43, 1, 1);
	canvas_sync(&left);
	rig_settle(&rig);
	CHECK(is_mirrored(&rig));
	/* Column and row B are unsafe edges, so the second pixel grows to nine. */
	CHECK_EQ(sim_number("mirror", "rx_bytes"), 3 * 20 + (4 + 4) + (4 + 4 * 9));
}

TEST(framebuffers, "a mirror in display mode is 52x36, and works with no acknowledgments")
{
	struct rig rig = rig_attached("nkk-cl01", "mode=display flags=0x96",
				      "nkk,framebuffer=mirror nkk,mode=display");

	canvas_open(&left, &rig, 0);
	CHECK(left.width == 52 && left.height == 36);
	expect_random_rectangles(&rig);
}

TEST(framebuffers, "a mirror, a stored picture and playback take turns, and a reset redraws")
{
	struct rig rig = rig_wired("mirror", "");

	sim("slot mirror 64x48 9 00 1f");
	canvas_open(&left, &rig, 0);
	canvas_scribble(&left, 3, 3, 4, 4);
	canvas_sync(&left);

	canvas_scribble(&left, 30, 30, 4, 4);
	CHECK_EQ(slots_show(&rig, 9, 0), 0);
	WAIT_FOR(sim_pixel("mirror", 0, 63, 47) == RED, 200);

	canvas_scribble(&left, 5, 5, 1, 1);
	canvas_sync(&left);
	CHECK(is_mirrored(&rig));

	rig_power_cycle(&rig);
	CHECK(is_mirrored(&rig));

	attr_write("mirror", "playback", "1");
	WAIT_FOR(sim_number("mirror", "image1") == 2, 3000);
}

TEST(framebuffers, "a mapped picture arrives after its program has gone")
{
	struct rig rig = rig_wired("mirror", "");
	uint16_t *pixels;

	canvas_open(&left, &rig, 0);
	pixels = mmap(NULL, sizeof(left.pixels), PROT_WRITE, MAP_SHARED, left.fd, 0);
	CHECK(pixels != MAP_FAILED);
	pixels[64 + 2] = 0xf800;
	munmap(pixels, sizeof(left.pixels));
	close(left.fd);

	sleep_ms(2400);
	CHECK_EQ(sim_pixel("mirror", 1, 2, 1), RED);
}

TEST(framebuffers, "a thousand opens and closes wait for no wire, and the last picture is right")
{
	struct rig rig = rig_wired("mirror", "");
	uint64_t longest = 0;

	canvas_open(&left, &rig, 0);
	for (uint16_t i = 0; i < 1000; i++) {
		int fd = open(text("/proc/self/fd/%d", left.fd), O_WRONLY);
		uint64_t start = now_ns();

		left.pixels[i % 8] = i;
		CHECK_EQ(pwrite(fd, &i, sizeof(i), (off_t)sizeof(i) * (i % 8)), sizeof(i));
		close(fd);
		longest = now_ns() - start > longest ? now_ns() - start : longest;
	}

	/* The first frame alone keeps the wire busy for two seconds. */
	CHECK_IN(longest / 1000000, 0, 20);
	canvas_sync(&left);
	CHECK(is_mirrored(&rig));
}

TEST(framebuffers, "per-key pictures use only their scratch slots, and never swap keys")
{
	struct rig rig = rig_wired("perkey", "");
	uint8_t picture[6144] = { 0 };
	const char *history;

	canvas_open(&left, &rig, 0);
	canvas_open(&right, &rig, 1);
	rig_stop_playback(&rig);
	for (int turn = 0; turn < 6; turn++) {
		canvas_scribble_all(turn % 2 ? &right : &left);
		sleep_ms(300);
	}
	canvas_sync(&left);
	canvas_sync(&right);
	sleep_ms(100);
	CHECK(canvas_is_shown(&left, &rig, 0) && canvas_is_shown(&right, &rig, 1));

	history = sim("history perkey");
	CHECK(!strstr(history, "1 65281 ") && !strstr(history, "2 65280 "));
	CHECK(strstr(history, "1 65280 ") && strstr(history, "2 65281 "));
	CHECK_STR(sim("slots perkey"), "64x48 65280\n64x48 65281");
	CHECK_EQ(picture_write(&rig, NKK_FORMAT_64X48, 0xff01, picture), EBUSY);
}

TEST(framebuffers, "after a reset a per-key picture is stored again only if its slot has changed")
{
	struct rig rig = rig_wired("perkey", "");

	canvas_open(&right, &rig, 1);
	canvas_scribble_all(&right);
	canvas_sync(&right);

	for (int changed = 0; changed <= 1; changed++) {
		if (changed)
			sim("slot perkey 64x48 0xff01 00");
		sim("mark perkey");
		rig_power_cycle(&rig);
		sleep_ms(3500);
		CHECK(canvas_is_shown(&right, &rig, 1));
		CHECK_EQ(sim_number("perkey", "downloads"), changed);
	}
}

/* Returns how often that wrote the card. */
static int64_t show_picture(const struct rig *rig, int key, int number)
{
	struct canvas *canvas = key ? &right : &left;
	int64_t writes = device_stat(rig->name, "card_writes");

	sim("mark %s", rig->name);
	canvas_paint(canvas, number);
	canvas_sync(canvas);
	sleep_ms(100);
	CHECK(canvas_is_shown(canvas, rig, key));
	writes = device_stat(rig->name, "card_writes") - writes;
	CHECK_EQ(sim_number(rig->name, "downloads"), writes);

	return writes;
}

TEST(framebuffers, "scratch slots keep the pictures used last, and the other key's")
{
	struct rig rig = rig_attached("nkk-cl01", "", THREE_SCRATCH_SLOTS);

	canvas_open(&left, &rig, 0);
	canvas_open(&right, &rig, 1);
	CHECK_EQ(show_picture(&rig, 1, 0), 1);
	CHECK_EQ(show_picture(&rig, 0, 1), 1);
	CHECK_EQ(show_picture(&rig, 0, 2), 1);
	CHECK_EQ(show_picture(&rig, 0, 1), 0);
	CHECK_IN(sim_number("usb", "rx_bytes"), 6, 20);

	CHECK_EQ(show_picture(&rig, 0, 3), 1);
	CHECK_EQ(show_picture(&rig, 0, 1), 0);
	CHECK_EQ(show_picture(&rig, 0, 0), 0);
	CHECK_STR(sim("slots usb"), "64x48 100\n64x48 101\n64x48 102");
}

TEST(framebuffers, "after a reset a kept picture is checked before it shows again")
{
	struct rig rig = rig_attached("nkk-cl01", "", THREE_SCRATCH_SLOTS);

	canvas_open(&left, &rig, 0);
	show_picture(&rig, 0, 0);
	show_picture(&rig, 0, 1);
	sim("slot usb 64x48 100 00");
	rig_power_cycle(&rig);
	CHECK_EQ(show_picture(&rig, 0, 0), 1);
	CHECK_EQ(show_picture(&rig, 0, 1), 0);
}

TEST(framebuffers, "the displays go off when both framebuffers are blanked")
{
	struct rig rig = rig_wired("perkey", "");

	CHECK_ERRNO(ioctl(fb_open("perkey", 0), FBIOBLANK, FB_BLANK_POWERDOWN), 0);
	rig_settle(&rig);
	CHECK_STR(sim_get("perkey", "display"), "on");
	CHECK_ERRNO(ioctl(fb_open("perkey", 1), FBIOBLANK, FB_BLANK_POWERDOWN), 0);
	WAIT_FOR(sim_is("perkey", "display", "off"), 200);
}

TEST(framebuffers, "fsync gives the wire's error, and the picture follows when the wire is back")
{
	struct rig rig = rig_wired("mirror", "");

	canvas_open(&left, &rig, 0);
	sim("fault mirror cut=0");
	canvas_scribble(&left, 0, 0, 9, 9);
	CHECK(fsync(left.fd) < 0 && (errno == ETIMEDOUT || errno == ENOTCONN));

	sim("fault mirror off");
	device_wait_online("mirror", 3000);
	canvas_sync(&left);
	CHECK(is_mirrored(&rig));
}
