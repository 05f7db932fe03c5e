// SPDX-License-Identifier: GPL-2.0
/* What the nkk commands must not lose. Each test has a controller of its own. */

#include "tool.h"

#define PROGRAM(name)	"keypanel nkk program " name " /tmp/one.ini"

SETUP(keeping)
{
	RUN(0, "printf '[a]\\npicture=" EXAMPLE "/start.png\\n' >/tmp/one.ini");
}

TEST(keeping, "a CL01's picture with no block is not overwritten unasked")
{
	struct attachment bare = attach_model("nkk-cl01", "bare", "boot-ms=300");
	int64_t before;

	sim("slot bare 64x48 1 12 34");
	before = flash_sum("bare");
	RUN(1, PROGRAM("bare"));
	SAID("slots 1 to 1 will be overwritten");
	CHECK_EQ(flash_sum("bare"), before);
	WAIT_FOR(sim_number("bare", "playing"), 1000);

	RUN(0, PROGRAM("bare") " --yes");
	NOT_SAID("to see that the slots are free");
	CHECK(flash_sum("bare") != before);
	detach(&bare);
}

TEST(keeping, "a CL01's card of zeros, or with the same picture, is programmed unasked")
{
	struct attachment zeros = attach_model("nkk-cl01", "zeros", "boot-ms=300 blank=00");

	RUN(0, PROGRAM("zeros"));
	sim("slot zeros attr 1 00");
	RUN(0, PROGRAM("zeros"));
	SAID("zeros: written, and playing.");
	detach(&zeros);
}

TEST(keeping, "a CL01's set-up that starts a program in other slots is not overwritten unasked")
{
	struct attachment far = attach_model("nkk-cl01", "far", "boot-ms=300");
	int64_t before;

	sim("slot far attr 0 00 00 55 80 01 00 01 00 00 00");
	sim("slot far attr 256 01 00 00 00 00 00 01 00 00 00");
	before = flash_sum("far");
	RUN(1, PROGRAM("far"));
	SAID("its set-up and slots 1 to 1 will be overwritten");
	CHECK_EQ(flash_sum("far"), before);
	detach(&far);
}

TEST(keeping, "a stop before the first write is not called half written")
{
	struct attachment early = attach_model("nkk-kit", "early", "kit=rocker");

	RUN(0, "mkfifo /tmp/slow.png && printf '[a]\\npicture=slow.png\\n' >/tmp/slow.ini");
	RUN(1, "keypanel nkk program early /tmp/slow.ini --erase --yes & %s; wait $!",
	    "{ kill $!; cat " EXAMPLE "/start.png; } >/tmp/slow.png");
	SAID("early: interrupted, and nothing was changed");
	CHECK_EQ(sim_number("early", "erases"), 0);
	detach(&early);
}

TEST(keeping, "a backup that could not be saved is refused before a byte is read")
{
	struct attachment large = attach_model("nkk-cl01", "large", "boot-ms=300");

	sim("mark large");
	RUN(1, "keypanel nkk backup large /tmp/no-such-folder/");
	RUN(1, "keypanel nkk backup large /tmp/one.ini/b");
	RUN(1, "keypanel nkk backup large ''");
	CHECK_EQ(sim_number("large", "uploads"), 0);

	RUN(1, "timeout 5 keypanel nkk backup large /tmp/all.nkk --all");
	SAID("--all needs 768 MiB of memory");
	CHECK_EQ(sim_number("large", "uploads"), 0);
	detach(&large);
}

/* All four formats would take over three hours. A failed write makes the driver unsure of one. */
TEST(whole, "--all finds a kit's picture that nothing leads to")
{
	struct attachment whole = attach_model("nkk-kit", "whole", "kit=rocker erase-ms=100");
	int64_t before;

	RUN(0, "keypanel nkk erase whole --yes");
	sim("abort whole 4");
	RUN(1, "keypanel text whole A --slot 5");
	sim("slot whole rocker 511 5a");
	before = flash_sum("whole");

	RUN(0, "keypanel nkk backup whole /tmp/whole.nkk --all");
	SAID("1 picture, 0 attribute blocks and no set-up saved.");
	NOT_SAID("not saved");
	RUN(0, "keypanel nkk restore whole /tmp/whole.nkk --yes");
	CHECK_EQ(sim_number("whole", "erases"), 2);
	CHECK_EQ(flash_sum("whole"), before);
	detach(&whole);
}
