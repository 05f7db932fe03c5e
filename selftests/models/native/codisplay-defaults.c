// SPDX-License-Identifier: GPL-2.0
/* The Codisplay's model as it comes, with no option: it gives a hasty host nothing. */
#include "benchtop.h"

#define BLOCK	"1b 34 01 02 03 04 05 06"

#define CHECK_LED(name, wanted)	CHECK_STR(sim_get("led", name), wanted)

static const char *say(const char *hex, uint64_t wait)
{
	host_send_hex("led", hex);
	host_wait(wait);
	return host_receive_hex("led");
}

SETUP(codisplay_defaults)
{
	sim("add codisplay led uart=0");
	host_wait(SIM_S);
	host_receive_hex("led");
}

TEST(codisplay_defaults, "a whole block ends only by the gap")
{
	CHECK_STR(say(BLOCK, 19 * SIM_MS), "");
	CHECK_LED("updates", "0");
	host_wait(3 * SIM_MS);
	CHECK_STR(host_receive_hex("led"), "4f");
	CHECK_LED("segments", "01 02 03 04 05 06");
	CHECK_STR(say("2a 30", SIM_S), "");
	CHECK_LED("violations", "0");
}

TEST(codisplay_defaults, "a command within that gap is lost, and may take the block with it")
{
	CHECK_STR(say(BLOCK, 18 * SIM_MS), "");
	CHECK_STR(say("1b 31 10", SIM_S), "4f");
	CHECK_LED("segments", "01 02 03 04 05 06");
	CHECK_LED("pwm", "50");

	sim("set led long-block=void");
	CHECK_STR(say("1b 34 07 07 07 07 07 07 1b 31 10", SIM_S), "");
	CHECK_LED("segments", "01 02 03 04 05 06");
	CHECK_LED("long_blocks", "2");
}

TEST(codisplay_defaults, "of two quick commands it misses only the second")
{
	CHECK_STR(say("1b 33 00 01  1b 33 01 02  1b 33 02 03", SIM_S), "4f 4f");
	CHECK_LED("segments", "01 00 03 00 00 00");
	CHECK_LED("missed", "1");

	sim("set led delay-us=5000");
	CHECK_STR(say("1b 33 03 04", 3 * SIM_MS), "");
	CHECK_STR(say("1b 33 04 05", SIM_S), "4f");
	CHECK_LED("missed", "2");
}

TEST(codisplay_defaults, "a host that waits for each reply loses nothing")
{
	for (int i = 0; i < 6; i++)
		CHECK_STR(say(text("1b 33 %02x 40", i), 10 * SIM_S / 9600 + 1), "4f");
	CHECK_LED("segments", "40 40 40 40 40 40");
}

TEST(codisplay_defaults, "it stays dark while the host is away, and says so when asked")
{
	CHECK_STR(say("1b 31 00", 600 * SIM_S), "00");
	CHECK_STR(say("1b 30", SIM_S), "74");
	CHECK_STR(say("1b 31", SIM_S), "00");
}
