// SPDX-License-Identifier: GPL-2.0
/* keypanel nkk, judged by what the models store and show. */

#include <signal.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "tool.h"

/* The grounds of the example's pictures. */
#define START		0x008000
#define STARTING	0xff8000
#define RUNNING		0x0000ff
#define IDLE		0x404040
#define STOP		0xff0000

SETUP(nkk)
{
	device_wait_online("kit", 20000);
	device_wait_online("rocker", 20000);
	device_wait_online("cl01", 20000);
}

static bool shows(const char *model, int display, uint32_t colour)
{
	return (sim_pixel(model, display, 3, 12) & 0xe0e0e0) == (colour & 0xe0e0e0);
}

static void tap(const char *model, const char *key)
{
	sim("press %s %s", model, key);
	sleep_ms(50);
	sim("release %s %s", model, key);
}

static void play_example(const char *model)
{
	uint64_t pressed;

	WAIT_FOR(shows(model, 0, START) && shows(model, 1, IDLE), 1000);
	pressed = now_ns();
	tap(model, "1");
	WAIT_FOR(shows(model, 0, STARTING), 300);
	WAIT_FOR(sim_is(model, "image1", "3"), 1000);
	WAIT_FOR(shows(model, 0, RUNNING) && shows(model, 1, STOP), 2000);
	CHECK_IN((now_ns() - pressed) / 1000000, 3 * 400, 3 * 400 + 500);

	tap(model, "1");
	sleep_ms(3000);
	CHECK(shows(model, 0, RUNNING));
	tap(model, "2");
	WAIT_FOR(shows(model, 0, START) && shows(model, 1, IDLE), 500);
}

TEST(nkk, "the page prints the example and its plan as they are")
{
	RUN(0, "sed -n '/^```ini/,/^```$/p' " DOCS "/nkk-program.md | grep -v '^```' | diff - %s",
	    EXAMPLE "/panel.ini");
	RUN(0, "keypanel nkk plan fs %s >/tmp/plan && grep -xFf /tmp/plan %s | diff - /tmp/plan",
	    EXAMPLE "/panel.ini", DOCS "/nkk-program.md");
}

TEST(nkk, "a fault in the last picture, and a dry run, send nothing")
{
	sim("mark kit");
	RUN(0, "cp -r " EXAMPLE " '/tmp/é x' && echo picture = gone.png >>'/tmp/é x/panel.ini'");
	RUN(5, "keypanel nkk program kit '/tmp/é x/panel.ini' --yes --erase");
	SAID("keypanel: /tmp/é x/panel.ini:26: /tmp/é x/gone.png: ");
	RUN(0, "keypanel nkk program kit " EXAMPLE "/panel.ini --dry-run");
	SAID("7 pictures, 5 attribute blocks and the set-up: about 37 s.");
	SAID("32 s of that are to see that the slots are free");
	CHECK_EQ(sim_number("kit", "rx_bytes"), 0);
}

TEST(nkk, "the example plays on a kit")
{
	RUN(0, "echo y | keypanel nkk program kit " EXAMPLE "/panel.ini --erase");
	SAID("everything stored in kit will be erased");
	SAID("kit: written, and playing.");
	play_example("kit");
}

TEST(nkk, "the example plays on a CL01, in the time that was told, and keeps its flags")
{
	uint64_t start;

	sim("set cl01 flags=1");
	attr_write("cl01", "reset", "1");
	device_wait_online("cl01", 20000);

	start = now_ns();
	RUN(0, "keypanel nkk program cl01 " EXAMPLE "/panel.ini");
	SAID("about 23 s.");
	CHECK_IN((now_ns() - start) / 1000000, 22000, 26000);
	CHECK_EQ(sim_number("cl01", "flags"), 1);
	play_example("cl01");
}

TEST(nkk, "nothing is erased or overwritten without a yes")
{
	int64_t kit = flash_sum("kit"), cl01 = flash_sum("cl01");

	RUN(1, "keypanel nkk program kit " EXAMPLE "/panel.ini");
	SAID("no answer, so nothing was changed");
	RUN(1, "echo n | keypanel nkk program cl01 " EXAMPLE "/panel.ini");
	SAID("slots 1 to 7 will be overwritten");
	RUN(1, "echo | keypanel nkk erase kit");
	RUN(1, "echo yesterday | keypanel nkk set-kit kit ff");
	SAID("can DESTROY the OLEDs");
	RUN(6, "keypanel nkk erase cl01 --yes");
	RUN(6, "keypanel nkk erase digits --yes");

	CHECK_EQ(flash_sum("kit"), kit);
	CHECK_EQ(sim_number("kit", "kit_writes"), 0);
	CHECK_EQ(flash_sum("cl01"), cl01);
	WAIT_FOR(sim_number("kit", "playing") && sim_number("cl01", "playing"), 1000);
}

static void fill_rocker_slot(int address, int byte)
{
	sim("slot %s rocker %d %02x", "rocker", address, byte);
}

static void write_rocker_program(void)
{
	RUN(0,
	    "mkdir -p /tmp/r/Pictures && cp " EXAMPLE "/*.png /tmp/r/Pictures && printf '%s' >%s",
	    "[Panel]\\r\\nBrightness=3\\r\\n"
	    "[a]\\r\\npicture=pictures\\\\START.PNG\\r\\npress_top=b\\r\\n"
	    "[b]\\r\\npicture=Pictures/stop.png\\r\\npicture=Pictures/idle.png\\r\\n"
	    "frame_ms=200\\r\\nend=a\\r\\n", "/tmp/r/p.ini");
}

TEST(nkk, "a stray picture in a kit is found before the first write")
{
	write_rocker_program();
	fill_rocker_slot(3, 0x55);
	sim("mark rocker");
	RUN(1, "keypanel nkk program rocker /tmp/r/p.ini");
	SAID("The slots are in use.");
	CHECK_EQ(sim_number("rocker", "downloads"), 0);
}

TEST(nkk, "--verify finds a byte that was stored wrong, and Ctrl-C says what is left")
{
	struct talk talk;

	write_rocker_program();
	sim("mark rocker");
	talk = talk_begin("keypanel nkk program rocker /tmp/r/p.ini --verify --erase --yes");
	WAIT_FOR(sim_number("rocker", "uploads") > 4, 20000);
	fill_rocker_slot(3, 0x55);
	talk_until(&talk, NULL);
	SAID("rocker: picture 3 reads back wrong");
	CHECK_EQ(talk_end(&talk, 0), 1);

	sim("mark rocker");
	talk = talk_begin("keypanel nkk program rocker /tmp/r/p.ini --erase --yes");
	WAIT_FOR(sim_number("rocker", "erases") > 1, 20000);
	RUN(1, "keypanel nkk erase rocker --yes");
	SAID("another command is at work on it");
	CHECK_EQ(talk_end(&talk, SIGINT), 1);
	SAID("rocker may be half written");
}

TEST(nkk, "pages from Windows play on the rocker")
{
	write_rocker_program();
	RUN(0, "keypanel nkk program rocker /tmp/r/p.ini --verify --yes");
	SAID("rocker: written, verified, and playing.");
	CHECK_EQ(sim_number("rocker", "brightness"), 3);

	tap("rocker", "bottom");
	sleep_ms(100);
	CHECK_EQ(sim_number("rocker", "image1"), 1);
	tap("rocker", "top");
	WAIT_FOR(sim_is("rocker", "image1", "2"), 200);
	WAIT_FOR(sim_is("rocker", "image1", "3"), 500);
	WAIT_FOR(sim_is("rocker", "image1", "1"), 500);
}

TEST(nkk, "backup, erase and restore give a kit the same flash")
{
	int64_t before;

	/* The driver forgets its slots, so that the blocks alone must lead to the pictures. */
	fill_rocker_slot(200, 0xa5);
	sim("slot rocker attr 9 00 09 00 0a 01 02 00 03 00 04 00 05 01 06 07 08");
	sim("power rocker cycle");
	sleep_ms(3000);
	before = flash_sum("rocker");

	RUN(0, "keypanel nkk backup rocker /tmp/rocker.nkk --slots 199-200");
	SAID("4 pictures, 3 attribute blocks and the set-up saved.");
	SAID("2039 slots outside any loop are not saved");
	CHECK(sim_number("rocker", "playing"));
	RUN(0, "keypanel nkk erase rocker --yes");
	SAID("will start white and bright");
	WAIT_FOR(sim_is("rocker", "brightness", "0"), 500);
	CHECK_EQ(sim_number("rocker", "white"), 0);
	CHECK(flash_sum("rocker") != before);
	RUN(0, "echo YES | keypanel nkk restore rocker /tmp/rocker.nkk");
	CHECK_EQ(flash_sum("rocker"), before);
	CHECK(sim_number("rocker", "playing"));
}

TEST(nkk, "backup, erase and restore keep both formats of a mixed kit")
{
	int64_t before = flash_sum("kit");

	RUN(0, "keypanel nkk backup kit /tmp/kit.nkk && keypanel nkk erase kit --yes");
	SAID("7 pictures, 5 attribute blocks and the set-up saved.\n");
	NOT_SAID("not saved");
	CHECK(flash_sum("kit") != before);
	RUN(0, "keypanel nkk restore kit /tmp/kit.nkk --yes");
	CHECK_EQ(flash_sum("kit"), before);
}

TEST(nkk, "a backup follows a CL01's links to far slots, and restores a blank card")
{
	struct attachment spare = attach_model("nkk-cl01", "spare", "boot-ms=300");
	int64_t before;

	sim("slot spare attr 0 00 00 55 80 00 01 00 01 12 34");
	sim("slot spare attr 1 00 01 80 00 00 00 00 01 00 00");
	sim("slot spare attr 32768 80 00 00 01 00 00 80 00 0a 00");
	sim("slot spare 64x48 1 12 34");
	sim("slot spare 64x48 32768 56 78 9a");
	before = flash_sum("spare");

	RUN(0, "keypanel nkk backup spare /tmp/spare.nkk");
	SAID("2 pictures, 2 attribute blocks and the set-up saved.");
	sim("wipe spare");
	CHECK(flash_sum("spare") != before);
	RUN(0, "keypanel nkk restore spare /tmp/spare.nkk --yes");
	CHECK_EQ(flash_sum("spare"), before);
	detach(&spare);
}

TEST(nkk, "a damaged or foreign backup, and a folder that is not there, send nothing")
{
	sim("mark rocker");
	sim("mark kit");
	RUN(5, "head -c 820 version-1.nkk >/tmp/cut; keypanel nkk restore rocker /tmp/cut --yes");
	SAID("/tmp/cut: damaged: record 2 of 3, at byte 794, is cut short");
	RUN(5, "keypanel nkk restore kit version-1.nkk --yes");
	SAID("is from a controller of the kind rocker, and kit is ds");
	RUN(0, "keypanel nkk restore rocker version-1.nkk --dry-run");
	SAID("1 picture, 1 attribute block and the set-up: about 2 min 01 s, with the erase.");
	RUN(2, "keypanel nkk backup rocker /tmp/b --slots 500-512");
	RUN(0, "! keypanel nkk backup rocker /tmp/none/b");
	CHECK_EQ(sim_number("rocker", "rx_bytes") + sim_number("kit", "rx_bytes"), 0);
}

TEST(nkk, "a backup that fails leaves the old file as it was")
{
	struct talk talk;

	RUN(0, "mkdir /tmp/old && echo old >/tmp/old/b");
	sim("mark rocker");
	talk = talk_begin("keypanel nkk backup rocker /tmp/old/b");
	WAIT_FOR(sim_number("rocker", "uploads") > 3, 5000);
	CHECK_EQ(talk_end(&talk, SIGTERM), 1);
	RUN(0, "test \"$(cat /tmp/old/* /tmp/old/.??* 2>/dev/null)\" = old");
	CHECK(sim_number("rocker", "playing"));
}

static int count_pixels(const char *model, int display, uint32_t colour, int top, int bottom)
{
	struct picture *shown = sim_picture(model, display);
	int count = 0;

	for (int i = top * shown->width; i < bottom * shown->width; i++)
		count += (shown->pixels[i] & 0xe0e0e0) == (colour & 0xe0e0e0);
	free(shown);

	return count;
}

TEST(nkk, "a page has a text in its colours, and a picture from the home folder, fitted")
{
	struct attachment spare = attach_model("nkk-kit", "labels", "kit=fs erase-ms=200");

	RUN(0, "mkdir -p /tmp/home && echo P3 1 1 255 0 255 0 >/tmp/home/dot.ppm");
	RUN(0, "printf '%s' >%s",
	    "[panel]\\nstart2=b\\n[a]\\ntext=I\\\\nI\\ncolour=#ff0000\\nbackground=blue\\n"
	    "[b]\\npicture=~/dot.ppm\\nfit=stretch\\ntext=Go\\ncolor=white\\n", "/tmp/l.ini");
	RUN(0, "HOME=/tmp/home keypanel nkk program labels /tmp/l.ini --erase --yes");
	WAIT_FOR(shows("labels", 0, 0x0000ff) && shows("labels", 1, 0x00ff00), 1000);

	/* Two lines of one thin letter leave the sides bare. */
	CHECK_IN(count_pixels("labels", 0, 0xff0000, 0, 28), 20, 200);
	CHECK_IN(count_pixels("labels", 0, 0xff0000, 36, 64), 20, 200);
	CHECK_EQ(count_pixels("labels", 1, 0x00ff00, 0, 20), 20 * 64);
	CHECK_IN(count_pixels("labels", 1, 0xffffff, 24, 48), 10, 400);
	detach(&spare);
}

/* By their bytes these names would be in the order blue, green, red. */
static void write_folder(void)
{
	RUN(0, "mkdir -p /tmp/f && cd /tmp/f && rm -f * && echo hello >notes.txt && %s && %s && %s",
	    "echo P3 1 1 255 255 0 0 >a2.ppm", "echo P3 1 1 255 0 255 0 >a010.ppm",
	    "echo P3 1 1 255 0 0 255 >B1.ppm");
}

static void expect_slot(const char *model, int display, const char *slot, uint32_t colour)
{
	attr_write(model, display ? "image2" : "image1", slot);
	WAIT_FOR(shows(model, display, colour), 2000);
}

TEST(nkk, "a folder is loaded into a kit in the order of its names, and in each size")
{
	struct attachment spare = attach_model("nkk-kit", "loaded", "kit=ds erase-ms=200");
	int64_t before;

	write_folder();
	sim("mark loaded");
	RUN(0, "keypanel nkk load loaded /tmp/f --first 20 --dry-run");
	SAID("notes.txt: left out");
	SAID("    20  a2.ppm\n    21  a010.ppm\n    22  B1.ppm\n6 pictures, 3 attribute blocks");
	RUN(5, "keypanel nkk load loaded /tmp/f --first 510 --yes --erase");
	SAID("loaded has no slot 512");
	RUN(5, "touch /tmp/f/z.bmp && keypanel nkk load loaded /tmp/f --yes --erase");
	SAID("z.bmp: the file is empty");
	CHECK_EQ(sim_number("loaded", "rx_bytes"), 0);

	write_folder();
	RUN(0, "keypanel nkk load loaded /tmp/f --first 20 --fit stretch --key 1 --erase --yes");
	SAID("one that is empty is white");
	WAIT_FOR(shows("loaded", 0, 0xff0000), 2000);
	RUN(0, "keypanel nkk load loaded /tmp/f --first 20 --background yellow --key 2");
	expect_slot("loaded", 0, "22", 0x0000ff);
	expect_slot("loaded", 1, "21", 0xffff00);
	CHECK_EQ(sim_pixel("loaded", 1, 32, 24), 0x00ff00);

	before = flash_sum("loaded");
	RUN(1, "keypanel nkk load loaded /tmp/f --first 22");
	SAID("everything stored in loaded will be erased first");
	CHECK_EQ(flash_sum("loaded"), before);
	detach(&spare);
}

TEST(nkk, "a folder replaces a CL01's pictures only with a yes, and its loops stay")
{
	struct attachment spare = attach_model("nkk-cl01", "card", "boot-ms=300");
	int64_t before;

	write_folder();
	sim("slot card 64x48 2 12 34");
	sim("slot card attr 1 00 01 00 00 00 00 00 03 c8 05");
	before = flash_sum("card");
	RUN(1, "echo n | keypanel nkk load card /tmp/f");
	SAID("card is in use; its slots 1 to 3 will be overwritten");
	CHECK_EQ(flash_sum("card"), before);

	RUN(0, "echo y | keypanel nkk load card /tmp/f --fit cover --verify");
	SAID("card: written, verified, and playing.");
	WAIT_FOR(shows("card", 0, 0x00ff00), 5000);
	WAIT_FOR(shows("card", 0, 0x0000ff), 2000);
	WAIT_FOR(shows("card", 0, 0xff0000), 2000);
	detach(&spare);

	sim("add nkk-cl01 scratchy pty=/tmp/scratchy boot-ms=300");
	spare = attach("nkk-cl01", "/tmp/scratchy",
		       "label=scratchy nkk,framebuffer=per-key nkk,scratch-slot=3");
	device_wait_online("scratchy", 20000);
	RUN(5, "keypanel nkk load scratchy /tmp/f --yes");
	SAID("scratchy keeps slot 3 for its framebuffers");
	detach(&spare);
}

TEST(nkk, "set-kit changes the code for root alone")
{
	struct attachment wrong = attach_model("nkk-kit", "wrong", "kit=ff fitted=fs");

	CHECK_EQ(chmod("/dev/wrong", 0666), 0);
	RUN(4, "su nobody -c 'keypanel nkk set-kit wrong fs --yes'");
	SAID("only root may");
	CHECK_EQ(sim_number("wrong", "kit_writes"), 0);
	RUN(0, "keypanel nkk set-kit wrong FS --yes");
	CHECK_STR(sim_get("wrong", "running_kit"), "fs");
	detach(&wrong);
}
