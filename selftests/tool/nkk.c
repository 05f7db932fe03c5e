// SPDX-License-Identifier: GPL-2.0
/* keypanel nkk, judged by what the models store and show. */

#include <signal.h>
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
