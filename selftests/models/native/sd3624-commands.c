// SPDX-License-Identifier: GPL-2.0
/* The SD3624's model against the commands and examples of its datasheet. */
#include <stdlib.h>
#include <string.h>

#include "sd3624-example.h"
#include "sd3624-host.h"

SETUP(sd3624)
{
	add_key();
}

static const char *example_hex(void)
{
	return to_hex(example_bytes, sizeof(example_bytes));
}

static void write_example(void)
{
	send_words("40 00 00 00");
	sequence(example_hex());
}

static void check_example_drawn(char dark)
{
	struct picture *picture = sim_picture("key", 0);

	CHECK_EQ(picture->width, 36);
	CHECK_EQ(picture->height, 24);
	for (int y = 0; y < 24; y++)
		for (int x = 0; x < 36; x++)
			CHECK_EQ(!picture->pixels[36 * y + x], example_picture[y][x] == dark);
	free(picture);
}

static const char *ram_at(size_t address, size_t len)
{
	return to_hex(from_hex(sim_get("key", "ram"))->data + address, len);
}

static const char *mode(void)
{
	return text("display %s, backlight %s, group %s", sim_get("key", "display"),
		    sim_get("key", "backlight"), sim_get("key", "group"));
}

TEST(sd3624, "the example bitmap reads SD3624, a bar and MSC, black on colour")
{
	write_example();
	CHECK_KEY("ram", example_hex());
	CHECK_KEY("sequence_bytes", "293");
	CHECK_KEY("rx_bytes", "293");
	CHECK_KEY("clock_hz", "1000000");
	CHECK_KEY("idle", "1");
	check_example_drawn('#');
}

TEST(sd3624, "Standard Mode inverts the picture, and a display that is off keeps it")
{
	write_example();
	sequence("47 01 e0");
	check_example_drawn('.');
	sequence("47 01 b0");
	CHECK_EQ(sim_pixel("key", 0, 0, 0), 0);
	CHECK_EQ(sim_pixel("key", 0, 0, 13), 0);
	sequence("47 01 f0");
	check_example_drawn('#');
}

TEST(sd3624, "the colour examples light the segments")
{
	sequence("41 38");
	CHECK_KEY("levels", "3 2 0");
	CHECK_KEY("colour_command", "41");
	CHECK_KEY("lower", "127 84 0");

	sequence("42 70 30 00");
	CHECK_KEY("upper", "112 48 0");
	CHECK_KEY("lower", "112 48 0");
	CHECK_KEY("colour_command", "42");

	sequence("48 20 00 20 40 40 00 00 00 00");
	CHECK_KEY("upper", "32 0 32");
	CHECK_KEY("lower", "64 64 0");
	CHECK_KEY("colour_changes", "3");
	CHECK_EQ(sim_pixel("key", 0, 0, 11), 0x5e285e);
	CHECK_EQ(sim_pixel("key", 0, 0, 12), 0x949428);

	sequence("47 01 d0");
	CHECK_EQ(sim_pixel("key", 0, 0, 12), 0x282828);
}

TEST(sd3624, "41 is a violation, unless its levels are taken as known")
{
	sim("remove key");
	sim("add sd3624 key clock=%d data=%d", CLOCK, DATA);
	host_gpio_set(CLOCK, 1);
	host_gpio_set(DATA, 1);
	host_wait(10 * SIM_MS);
	sequence("42 7f 00 00");
	CHECK_KEY("violations", "0");
	sequence("41 30");
	CHECK_VIOLATION("key", "levels of 41");
}

TEST(sd3624, "segment 1 may be the lower, and 42 after 48 may set it alone")
{
	sequence("48 7f 00 00 00 7f 00 00 00 00 42 00 00 7f");
	CHECK_KEY("upper", "0 0 127");
	CHECK_KEY("lower", "0 0 127");

	sim("set key segment1=lower after-48=segment1");
	sequence("48 7f 00 00 00 7f 00 00 00 00");
	CHECK_KEY("upper", "0 127 0");
	CHECK_KEY("lower", "127 0 0");
	sequence("42 00 00 7f");
	CHECK_KEY("upper", "0 127 0");
	CHECK_KEY("lower", "0 0 127");

	sim("power key cycle");
	host_wait(10 * SIM_MS);
	sequence("42 00 00 7f");
	CHECK_KEY("upper", "0 0 127");
}

TEST(sd3624, "the SetMode examples set a group, and reach only its keys")
{
	sequence("47 01 e1");
	CHECK_STR(mode(), "display 1, backlight 1, group 1");
	CHECK_KEY("positive", "0");
	sequence("47 01 01");
	CHECK_STR(mode(), "display 0, backlight 0, group 1");
	sequence("47 01 c2");
	CHECK_STR(mode(), "display 1, backlight 0, group 2");
	sequence("47 01 a3");
	CHECK_STR(mode(), "display 0, backlight 1, group 3");
	sequence("47 01 64");
	CHECK_STR(mode(), "display 0, backlight 1, group 3");
	sequence("47 01 84");
	CHECK_STR(mode(), "display 0, backlight 0, group 4");
	sequence("47 01 64 47 00");
	CHECK_VIOLATION("key", "SetMode");
	CHECK_STR(mode(), "display 1, backlight 1, group 4");
}

TEST(sd3624, "47 00 does nothing")
{
	sequence("47 00 41 01");
	CHECK_KEY("levels", "0 0 1");
}

TEST(sd3624, "a picture waits for 43, unless read otherwise")
{
	send_words("40 01 01 0e 09 40 00 00 02 05");
	CHECK_STR(ram_at(0x11e, 1), "00");
	sequence("");
	CHECK_STR(ram_at(0x11e, 1), "09");
	CHECK_STR(ram_at(0, 4), "00 00 05 00");
	CHECK_KEY("updates", "1");

	sim("set key latch=none");
	send_words("40 00 00 00 07");
	CHECK_STR(ram_at(0, 1), "07");
}

TEST(sd3624, "a frame of 256 bytes has two nibbles a byte, in either order")
{
	static const char *const readings[][2] = {
		{ "low-first", "03 04 0f 0f" }, { "high-first", "04 03 0f 0f" },
	};

	for (size_t i = 0; i < COUNT(readings); i++) {
		sim("set key frame=%s", readings[i][0]);
		send_words("47 7f ff 43");
		for (int byte = 1; byte < 256; byte++)
			send_words("ff");
		CHECK_EQ(sim_number("key", "frames"), i + 1);
		sequence("");
		CHECK_STR(ram_at(0, 4), readings[i][1]);
		CHECK_STR(ram_at(287, 1), "0f");
	}
}

TEST(sd3624, "what the command table rules out is a violation")
{
	static const char *const cases[][2] = {
		{ "46", "no command" },
		{ "05", "no command" },
		{ "47 02", "no command" },
		{ "47 7f 00", "no command" },
		{ "40 02 00 00 00", "no address" },
		{ "40 00 10 00 00", "no address" },
		{ "40 00 00 00", "no data" },
		{ "40 00 00 00 10", "four bits" },
		{ "40 01 01 0f 00 00", "past the display" },
		{ "40 01 0f 0f 00", "past the display" },
		{ "41 40", "six bits" },
		{ "42 09 40 00", "single colours" },
		{ "48 00 00 00 01 01 00 00 00 00", "single colours" },
		{ "48 00 00 00 00 00 00 00 00 01", "third segment" },
	};

	sequence("42 09 00 00 42 0a 0a 00 40 01 01 0f 00");
	CHECK_KEY("violations", "0");
	for (size_t i = 0; i < COUNT(cases); i++) {
		sequence(cases[i][0]);
		CHECK_VIOLATION("key", cases[i][1]);
	}
	sim("set key chain=no");
	sequence("40 00 00 00 01 41 00");
	CHECK_VIOLATION("key", "without 43");
}

TEST(sd3624, "losing power loses the picture, the colour and the group")
{
	write_example();
	sequence("41 3f 47 01 e5");
	sim("power key cycle");
	CHECK_STR(ram_at(0, 4), "00 00 00 00");
	CHECK_KEY("upper", "0 0 0");
	CHECK_KEY("group", "0");
	CHECK_KEY("positive", "1");

	sim("set key junk=yes");
	sim("power key cycle");
	CHECK(strcmp(ram_at(0, 8), "00 00 00 00 00 00 00 00") != 0);
}

TEST(sd3624, "a picture that was shown only briefly is remembered")
{
	sequence("40 00 00 00 01");
	sequence("40 00 00 00 02");
	sim("watch key");
	sequence("40 00 00 00 04");
	sequence("40 00 00 00 00");
	CHECK_EQ(from_hex(sim_get("key", "ever_set"))->data[0], 6);
}

TEST(sd3624, "a bouncing contact ends where it was sent")
{
	int level = 0;
	int edges = 0;

	sim("press key 3");
	CHECK_EQ(host_gpio_get(CONTACT), 0);
	for (int i = 0; i < 100; i++) {
		host_wait(100 * SIM_US);
		edges += host_gpio_get(CONTACT) != level;
		level = host_gpio_get(CONTACT);
	}
	CHECK_EQ(edges, 6);

	sim("power key off");
	CHECK_EQ(host_gpio_get(CONTACT), 0);
	sim("release key 3");
	CHECK_EQ(host_gpio_get(CONTACT), 1);
}

TEST(sd3624, "bad options are refused")
{
	static const char *const commands[] = {
		"add sd3624 other clock=1",
		"add sd3624 other clock=1 data=1",
		"add sd3624 other clock=1 data=128",
		"set key data=9",
		"set key answer-hz=0",
		"set key id=SD3624SD3624SD3624",
		"press key -1",
	};
	const char *output;

	for (size_t i = 0; i < COUNT(commands); i++)
		CHECK(sim_try(&output, "%s", commands[i]) != 0);
	sim("set key junk=yes");
	write_example();
	CHECK_KEY("ram", example_hex());
}

TEST(sd3624, "after random words and edges the key can still be written")
{
	for (unsigned int round = 0; round < test_scale(200, 5000); round++) {
		for (int i = 0; i < 100; i++)
			send_bits(test_random(2) ? 0x40 + test_random(9) : test_random(256), 8);
		if (!test_random(4))
			sequence("47 7f ff");
		for (int i = 0; i < 100; i++) {
			host_gpio_set(CLOCK + test_random(2), (int)test_random(3) - 1);
			host_wait(test_random(2000));
		}
		host_gpio_set(CLOCK, 1);
		host_wait(10 * SIM_MS);
		/* Enough to see out a frame. */
		for (int i = 0; i < 260; i++)
			sequence("");
		sim("excuse key");
		write_example();
		CHECK_KEY("ram", example_hex());
		CHECK_KEY("violations", "0");
	}
}
