// SPDX-License-Identifier: GPL-2.0
/* Devices that come late, go away or sleep. */

#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "canvas.h"

TEST(life, "a controller that is powered late takes state meanwhile, and comes online by itself")
{
	struct rig rig = rig_wired("kit", "");
	struct binding binding = device_binding("kit");
	struct nkk_info info;

	device_unbind(&binding);
	sim("power kit off");
	CHECK_EQ(device_try_bind(&binding), 0);
	rig.node = open("/dev/kit", O_RDWR);

	attr_write("kit", "image2", "77");
	CHECK_EQ(attr_number("kit", "image2"), 77);
	CHECK_EQ(slots_show(&rig, 1, 0), ENOTCONN);
	CHECK_EQ(request(&rig, NKK_IOC_GET_INFO, &info), ENOTCONN);
	sleep_ms(20000);
	CHECK_EQ(log_count("kit: offline"), 1);
	CHECK(strstr(attr_read("kit", "offline_cause"), "115200"));

	sim("power kit on");
	WAIT_FOR(sim_is("kit", "image2", "77"), 1000);
}

TEST(life, "a controller of another kind is named, and the wiring is blamed only for silence")
{
	struct attachment attachment;

	rig_plug("nkk-kit", "name=S02G1");
	attachment = attach("nkk-kit", RIG_PTY, "label=usb");
	WAIT_FOR(strstr(attr_read("usb", "offline_cause"), "S02G1"), 2000);
	CHECK(!device_is_online("usb"));
	CHECK(!strstr(attr_read("usb", "offline_cause"), "TX"));

	sim("power usb off");
	WAIT_FOR(strstr(attr_read("usb", "offline_cause"), "TX"), 3000);
	detach(&attachment);
}

static void erase_until_removed(void *rig)
{
	CHECK_EQ(flash_erase(rig), ENODEV);
}

static void read_until_removed(void *unused)
{
	struct nkk_event event;

	(void)unused;
	CHECK_ERRNO(read(open("/dev/rocker", O_RDONLY), &event, sizeof(event)), ENODEV);
}

TEST(life, "unbinding does not wait for an erase, and open files get ENODEV")
{
	struct rig rig = rig_wired("rocker", "");
	struct binding binding = device_binding("rocker");
	struct pollfd node = { rig.node, POLLIN, 0 };
	pid_t eraser, reader;
	uint64_t start;

	sim("set rocker erase-ms=8000");
	eraser = child_start(erase_until_removed, &rig);
	reader = child_start(read_until_removed, NULL);
	sleep_ms(2000);

	start = now_ns();
	device_unbind(&binding);
	CHECK_IN((now_ns() - start) / 1000000, 0, 1000);
	child_join(eraser);
	child_join(reader);
	CHECK_EQ(slots_show(&rig, 1, 0), ENODEV);
	CHECK(poll(&node, 1, 0) == 1 && node.revents & POLLHUP);
	CHECK(!file_exists("/dev/rocker"));

	/* A new driver cannot know of the erase, and asks until it is over. */
	CHECK_EQ(device_try_bind(&binding), 0);
	WAIT_FOR(sim_number("rocker", "erases") == 1 && device_is_online("rocker"), 9000);
	sim("excuse rocker");
	sleep_ms(2000);
	rig = rig_open("rocker", false);
	CHECK_EQ(slots_show(&rig, 5, 0), 0);
}

TEST(life, "unbinding in the middle of a mapped mirror's rectangle leaves playback its window")
{
	struct rig rig = rig_wired("mirror", "");
	struct binding binding = device_binding("mirror");
	static struct canvas canvas;
	uint16_t *pixels;

	canvas_open(&canvas, &rig, 0);
	pixels = mmap(NULL, sizeof(canvas.pixels), PROT_WRITE, MAP_SHARED, canvas.fd, 0);
	CHECK(pixels != MAP_FAILED);
	canvas_scribble(&canvas, 0, 0, 1, 1);
	canvas_sync(&canvas);
	canvas_scribble(&canvas, 1, 1, 40, 40);
	sleep_ms(100);

	device_unbind(&binding);
	pixels[0] = 1;
	CHECK_ERRNO(fsync(canvas.fd), ENODEV);

	CHECK_EQ(device_try_bind(&binding), 0);
	WAIT_FOR(sim_number("mirror", "image1") == 2, 4000);
}

TEST(life, "a kit that is unplugged from USB goes, and comes back when it is attached again")
{
	struct rig rig = rig_attached("nkk-kit", "controller=s02l1", "");

	sim("press usb 1");
	EXPECT_KEY(rig.keys, KEY_F13, 1);
	sim("unplug usb");
	CHECK(attach_hangs_up(&rig.attachment, 1000));
	WAIT_FOR(!file_exists("/dev/usb"), 1000);
	CHECK_EQ(slots_show(&rig, 1, 0), ENODEV);
	detach(&rig.attachment);

	sim("release usb 1");
	sim("plug usb");
	rig = rig_attach("nkk-kit", "");
	rig_expect_stroke(&rig, "1", KEY_F13);
}

static void expect_to_get_into_step(const char *kind, const char *command, unsigned int ms)
{
	struct attachment attachment;
	struct rig rig;
	int keys;

	sleep_ms(400);
	sim("feed usb %s", command);
	sleep_ms(20);
	attachment = attach(kind, RIG_PTY, "label=usb");
	keys = input_open("usb");
	device_wait_online("usb", ms);
	CHECK(input_is_quiet(keys, 1000));

	rig = rig_open("usb", !strcmp(kind, "nkk-cl01"));
	CHECK_EQ(slots_show(&rig, 3, 4), 0);
	rig_expect_stroke(&rig, "2", KEY_F14);
	detach(&attachment);
}

TEST(life, "attaching in the middle of an upload makes no key, even if it holds an identity")
{
	rig_plug("nkk-cl01", "");
	sim("slot usb 64x48 1 81 11 61 33 43 4c 30 31 14 79 81 82 fd 00 81 6e");
	expect_to_get_into_step("nkk-cl01", "29 30 30 30 31", 1500);

	rig_plug("nkk-kit", "kit=ds");
	expect_to_get_into_step("nkk-kit", "29 54 30 30 30 31", 4200);
}

TEST(life, "attaching in the middle of a download adds nothing to it")
{
	rig_plug("nkk-kit", "");
	expect_to_get_into_step("nkk-kit", "28 56 30 30 30 39 46 46 30", 500);
	CHECK_STR(sim("slots usb"), "");
	/* The gap was the earlier sender's. */
	CHECK_EQ(strtol(sim("excuse usb"), NULL, 10), 1);
}

static void expect_dark(const char *name)
{
	CHECK_STR(sim_get(name, "display"), "off");
	CHECK_STR(sim_get(name, "supply"), "off");
}

TEST(life, "detaching a CL01 turns its displays and their supply off")
{
	struct rig rig = rig_attached("nkk-cl01", "", "");

	detach(&rig.attachment);
	expect_dark("usb");
}

TEST(life, "playback that a store has stopped stays stopped over a lost link")
{
	static const char *const names[] = { "kit", "cl01" };
	struct nkk_setup setup = { .start = { 1, 2 } };

	for (size_t i = 0; i < COUNT(names); i++) {
		struct rig rig = rig_wired(names[i], "");

		CHECK_EQ(request(&rig, NKK_IOC_WRITE_SETUP, &setup), 0);
		sim("fault %s cut=0", rig.name);
		CHECK_EQ(slots_show(&rig, 3, 0), ETIMEDOUT);
		WAIT_FOR(!device_is_online(rig.name), 3000);
		sim("fault %s off", rig.name);
		device_wait_online(rig.name, 3000);
		rig_settle(&rig);
		CHECK_EQ(attr_number(rig.name, "playback"), 0);
		CHECK_STR(sim_get(rig.name, "playing"), "0");
	}
}

TEST(life, "suspend turns a CL01's displays off before their supply, and all returns on resume")
{
	struct rig kit = rig_wired("kit", ""), rig = rig_wired("cl01", "");
	const char *off, *cut, *restored;

	rig_stop_playback(&rig);
	attr_write("cl01", "dim", "1");
	attr_write("kit", "image1", "12");
	rig_settle(&rig);
	sim("mark cl01");

	system_suspend(3);
	WAIT_FOR(sim_is("cl01", "display", "dim") && sim_is("cl01", "supply", "on"), 3000);
	off = strstr(sim("commands cl01"), "26 51 69: done");
	CHECK(off);
	cut = strstr(off, "26 51 74: done");
	restored = strstr(off, "26 51 75: done");
	CHECK(cut && restored > cut);

	device_wait_online("kit", 1000);
	CHECK_EQ(sim_number("kit", "image1"), 12);
	rig_settle(&rig);
	rig_expect_stroke(&rig, "1", KEY_F13);
	rig_expect_stroke(&kit, "1", KEY_F13);
}

TEST(life, "shutdown turns a CL01's displays and supply off, and the next boot turns them on")
{
	struct binding binding = device_binding("cl01");

	rig_wired("cl01", "flags=0x86");
	sim("shutdown");
	expect_dark("cl01");

	device_unbind(&binding);
	CHECK_EQ(device_try_bind(&binding), 0);
	WAIT_FOR(sim_is("cl01", "display", "on") && sim_is("cl01", "supply", "on"), 1000);
}

static void fade(void *rig)
{
	for (int step = 0;; step++) {
		rig_backlight(rig, "brightness", step % 16);
		sleep_us(500);
	}
}

TEST(life, "a backlight that fades faster than the wire leaves a picture its turn")
{
	struct rig rig = rig_wired("cl01", "");
	pid_t fader;

	rig_stop_playback(&rig);
	fader = child_start(fade, &rig);
	sleep_ms(20);
	attr_write("cl01", "image1", "77");
	WAIT_FOR(sim_is("cl01", "image1", "77"), 500);
	child_stop(fader);
	rig_settle(&rig);
}

static void show_slot_5(void *rig)
{
	slots_show(rig, 5, 0);
}

static void kill_a_request_on_the_wire(struct rig *rig)
{
	pid_t asker;

	rig_stop_playback(rig);
	sim("fault %s dir=tx late=10000 late-ms=100", rig->name);
	asker = child_start(show_slot_5, rig);
	WAIT_FOR(sim_is(rig->name, "image1", "5"), 100);
	child_stop(asker);
	sim("fault %s off", rig->name);
}

TEST(life, "a slot or a picture that comes while a killed program's request ends is not lost")
{
	struct rig rig = rig_wired("mirror", "");
	static struct canvas canvas;

	kill_a_request_on_the_wire(&rig);
	attr_write("mirror", "image1", "77");
	WAIT_FOR(sim_is("mirror", "image1", "77"), 1000);

	canvas_open(&canvas, &rig, 0);
	kill_a_request_on_the_wire(&rig);
	canvas_scribble_all(&canvas);
	sleep_ms(3000);
	CHECK(canvas_is_shown(&canvas, &rig, 0));
}
