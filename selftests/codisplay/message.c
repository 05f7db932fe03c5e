// SPDX-License-Identifier: GPL-2.0
/* The attributes, and what they put on the wire. The display is at 9600 baud, HEX, single byte. */

#include <ctype.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "display.h"

static const char *wire_for(const char *attr, const char *value)
{
	sim("mark %s", display);
	attr_write(display, attr, "%s", value);
	sim_wait_quiet(display, QUIET_MS);

	return sim("wire %s", display);
}

SETUP(message)
{
	display_begin();
}

TEST(message, "points take no digit, and line ends and UTF-8 are understood")
{
	display_write("1.2.3.");
	EXPECT_SHOWN("86 db cf 00 00 00", SOON_MS);
	attr_write(display, "message", "−2,5°C\r\n");
	EXPECT_SHOWN("40 db 6d 63 39 00", SOON_MS);
	CHECK_STR(attr_read(display, "message"), "−2,5°C");
	display_write("1€2");
	EXPECT_SHOWN("06 00 5b 00 00 00", SOON_MS);
	display_write("8.8.8.8.8.8.");
	sleep_ms(1200);
	CHECK_STR(sim_get(display, "segments"), "ff ff ff ff ff ff");
	CHECK_STR(attr_read(display, "num_chars"), "6");
}

TEST(message, "a letter has one shape in either case, which no other letter or digit has")
{
	uint8_t map[128];

	display_write("ERROR");
	EXPECT_SHOWN("79 50 50 5c 50 00", SOON_MS);
	display_write("DOOR");
	EXPECT_SHOWN("5e 5c 5c 50 00 00", SOON_MS);

	CHECK_EQ(read(open(attr_path(display, "map_seg7"), O_RDONLY), map, sizeof(map)), 128);
	for (int letter = 'A'; letter <= 'Z'; letter++) {
		CHECK_EQ(map[tolower(letter)], map[letter]);
		/* Seven segments cannot tell these from 5, H and 2. */
		if (strchr("SXZ", letter))
			continue;
		CHECK(!memchr(map + '0', map[letter], 10));
		CHECK(!memchr(map + 'A', map[letter], letter - 'A'));
	}
}

TEST(message, "a change costs one command, the shortest, and the same text none")
{
	CHECK_STR(wire_for("message", "012345"), "1b 34 3f 06 5b 4f 66 6d");
	CHECK_STR(wire_for("message", "012345"), "");
	CHECK_STR(wire_for("message", "012346"), "1b 33 05 7d");
	CHECK_STR(wire_for("message", "\n"), "1b 32 00");
}

TEST(message, "patterns that spell a save never stand side by side on the wire")
{
	CHECK_STR(wire_for("segments", "0x1b 0x37"), "1b 33 00 1b 1b 33 01 37");
}

TEST(message, "long text scrolls as a ring, a digit a step, and stops at a step of 0")
{
	attr_write(display, "scroll_step_ms", "200");
	display_write("01234.56");
	sleep_ms(100);
	CHECK_STR(sim_get(display, "segments"), "3f 06 5b 4f e6 6d");
	sleep_ms(200);
	CHECK_STR(sim_get(display, "segments"), "06 5b 4f e6 6d 7d");
	sleep_ms(200);
	CHECK_STR(sim_get(display, "segments"), "5b 4f e6 6d 7d 3f");

	attr_write(display, "scroll_step_ms", "0");
	sleep_ms(2000);
	CHECK_STR(sim_get(display, "segments"), "5b 4f e6 6d 7d 3f");
	CHECK_STR(attr_read(display, "scroll_step_ms"), "0");

	attr_write(display, "scroll_step_ms", "0x64");
	EXPECT_SHOWN("3f 06 5b 4f e6 6d", 600);
}

TEST(message, "an idle display causes no traffic and no work, also after text has scrolled")
{
	int64_t wakeups;

	display_write("0123456789");
	sleep_ms(1200);
	display_write("21.5");
	sim_wait_quiet(display, REPEATED_MS);

	sim("mark %s", display);
	wakeups = device_stat(display, "wakeups");
	sleep_ms(60000);
	CHECK_EQ(sim_number(display, "rx_bytes"), 0);
	CHECK_EQ(device_stat(display, "wakeups"), wakeups);
}

TEST(message, "a new character map redraws the message, and leaves raw patterns alone")
{
	const char *path = attr_path(display, "map_seg7");
	uint8_t map[129], changed[128];
	int fd = open(path, O_RDONLY);

	CHECK_EQ(read(fd, map, sizeof(map)), 128);
	CHECK_EQ(map['0'], 0x3f);
	memcpy(changed, map, sizeof(changed));
	changed['7'] = 0x27;

	display_write("7.7");
	EXPECT_SHOWN("87 07 00 00 00 00", SOON_MS);
	sim_wait_quiet(display, QUIET_MS);
	CHECK_EQ(file_try_write(path, changed, 127), EINVAL);
	CHECK_EQ(file_try_write(path, changed, 128), 0);
	EXPECT_SHOWN("a7 27 00 00 00 00", SOON_MS);

	attr_write(display, "segments", "1 2");
	CHECK_EQ(file_try_write(path, map, 128), 0);
	sim_wait_quiet(display, QUIET_MS);
	CHECK_STR(sim_get(display, "segments"), "01 02 00 00 00 00");
}

TEST(message, "segments reads what a message shows, and replaces the message")
{
	display_write("21.5");
	CHECK_STR(attr_read(display, "segments"), "0x5b 0x86 0x6d 0x00 0x00 0x00");
	attr_write(display, "segments", " 010\t0x80\r\n");
	EXPECT_SHOWN("0a 80 00 00 00 00", SOON_MS);
	CHECK_STR(attr_read(display, "message"), "");
}

TEST(message, "a bad value gets an error and changes nothing")
{
	char longest[4002] = "";

	display_write("21.5");
	memset(longest, '1', 4001);
	CHECK_EQ(attr_try_write(display, "message", longest), ERANGE);
	CHECK_EQ(attr_try_write(display, "segments", "1 2 3 4 5 6 7"), EINVAL);
	CHECK_EQ(attr_try_write(display, "segments", "1 256"), ERANGE);
	CHECK_EQ(attr_try_write(display, "segments", "1 3f"), EINVAL);
	CHECK_EQ(attr_try_write(display, "segments", "\n"), EINVAL);
	CHECK_EQ(attr_try_write(display, "scroll_step_ms", "-1"), EINVAL);
	CHECK_EQ(attr_try_write(display, "scroll_step_ms", "86400001"), ERANGE);
	CHECK_EQ(attr_try_write(display, "save_brightness", "0"), ERANGE);
	sim_wait_quiet(display, QUIET_MS);
	CHECK_STR(sim_get(display, "segments"), SHOWS_21_5);
	CHECK_STR(attr_read(display, "message"), "21.5");

	longest[4000] = '\n';
	CHECK_EQ(attr_try_write(display, "message", longest), 0);
	CHECK_EQ(strlen(attr_read(display, "message")), 4000);
}

TEST(message, "a writer does not wait for a display that is silent")
{
	sim("fault %s cut=0", display);
	for (unsigned int i = 0; i < 50; i++)
		display_write(text("%u", i));

	/* Not one of them sat out a time-out. */
	CHECK(device_is_online(display));
	sim("fault %s off", display);
	EXPECT_SHOWN("66 6f 00 00 00 00", 3000);
}

TEST(four, "four digits from the overlay scroll a fifth, and keep the other two dark")
{
	display = test_arg("name", NULL);
	device_wait_online(display, 3000);
	CHECK_STR(attr_read(display, "num_chars"), "4");
	CHECK_STR(attr_read(display, "refresh_ms"), "60000");
	CHECK_EQ(attr_try_write(display, "segments", "1 2 3 4 5"), EINVAL);

	display_write("01234");
	EXPECT_SHOWN("3f 06 5b 4f 00 00", SOON_MS);
	EXPECT_SHOWN("06 5b 4f 66 00 00", 600);
	display_write("");
}

TEST(four, "switches that the overlay states are the only ones tried")
{
	display = test_arg("name", NULL);
	device_wait_online(display, 2000);
	CHECK_STR(attr_read(display, "dip_switches"), "38400 ascii literal");

	sim("set %s replies=byte", display);
	sim("power %s cycle", display);
	WAIT_FOR(strstr(attr_read(display, "offline_cause"), "DIP switch 3"), 3000);

	sim("set %s replies=literal mode=hex", display);
	sim("power %s cycle", display);
	WAIT_FOR(strstr(attr_read(display, "offline_cause"), "stated baud rate and mode"), 3000);
	sleep_ms(5000);
	sim("mark %s", display);
	sleep_ms(2000);
	CHECK(!device_is_online(display));
	CHECK(!strcmp(sim("wire %s", display), "2a 30") ||
	      !strcmp(sim("wire %s", display), "2a 30 2a 30"));

	sim("set %s mode=ascii", display);
	sim("power %s cycle", display);
	device_wait_online(display, 2000);
}
