// SPDX-License-Identifier: GPL-2.0
/* What a CDS1 types on a virtual terminal. */

#include <fcntl.h>
#include <termios.h>
#include <unistd.h>

#include "attach.h"
#include "device.h"
#include "sim.h"

/* Strikes the centre key, which must give @code, and returns what the terminal got. */
static const char *typed_with(const char *settings, int code)
{
	int terminal = open("/dev/tty0", O_RDONLY | O_NOCTTY | O_NONBLOCK), input;
	char typed[8] = "";

	CHECK_ERRNO(tcflush(terminal, TCIFLUSH), 0);
	attach("cds1", "/dev/wheel", text("label=wheel %s", settings));
	device_wait_online("wheel", 20000);
	input = input_open("wheel");
	sleep_ms(500);

	sim("stroke wheel centre short");
	sleep_ms(500);
	if (read(terminal, typed, sizeof(typed) - 1) < 0)
		CHECK_EQ(errno, EAGAIN);
	EXPECT_KEY(input, code, 1);

	return text("%s", typed);
}

TEST(console, "by default a CDS1 types Enter on a virtual terminal")
{
	CHECK_STR(typed_with("", KEY_ENTER), "\n");
}

TEST(console, "numbered from KEY_MACRO1, it types nothing")
{
	CHECK_STR(typed_with("first-keycode=656", KEY_MACRO5), "");
}
