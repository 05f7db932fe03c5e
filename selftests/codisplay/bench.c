// SPDX-License-Identifier: GPL-2.0
/* A flood of numbers such as 123.456, of which several digits change. Times are the model's. */

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

#include "bench.h"
#include "display.h"

#define ROUNDS		8
#define WRITES		120
/* Not a whole number, so that writes fall on every part of an update. */
#define WRITES_AN_UPDATE	3.3

static unsigned int baud;
static bool is_hex, is_literal;

/* Both halves count, so that no two texts differ in one digit alone. */
static const char *number_text(unsigned int n)
{
	return text("%03u.%03u", 100 + n, 999 - n);
}

static int64_t when_shown(const char *model, unsigned int n)
{
	char segments[32];

	snprintf(segments, sizeof(segments), "%s", segments_of((100 + n) * 1000 + 999 - n));
	/* The point is the top bit of the third byte. */
	segments[6] = "89abcdef"[segments[6] - '0'];

	return strtoll(sim("shown %s %s", model, segments), NULL, 10);
}

/* A command, and the reply if the manual has the host wait for it. */
static double command_ns(unsigned int bytes)
{
	return (bytes + (is_literal ? 2 : 0)) * 10 * 1e9 / baud;
}

/* Six digits by command 4, which the driver uses. */
static double block_ns(void)
{
	return command_ns(is_hex ? 8 : 14);
}

static void flood(unsigned int first, struct samples *rates, struct samples *ages)
{
	int fd = open(attr_path(display, "message"), O_WRONLY);
	int64_t written[WRITES], next = 0;

	for (unsigned int i = 0; i < WRITES; i++) {
		const char *message = number_text(first + i);

		written[i] = (int64_t)now_ns();
		CHECK_EQ(pwrite(fd, message, 7, 0), 7);
		sleep_us((unsigned int)(block_ns() / WRITES_AN_UPDATE / 1000));
	}
	close(fd);
	sim_wait_quiet(display, QUIET_MS);

	/* A text's age ends when it, or a newer one, shows. */
	for (unsigned int i = WRITES; i--;) {
		int64_t shown = when_shown(display, first + i);

		if (shown > written[i]) {
			if (next)
				samples_add(rates, 1e9 / (double)(next - shown));
			next = shown;
		}
		CHECK(next);
		samples_add(ages, (double)(next - written[i]) / block_ns());
	}
}

/* A program on the tty sends each text by command 5, and waits for the reply. */
static void baseline(double *rate, double *age)
{
	int tty = open("/dev/ttyKP1", O_RDWR | O_NOCTTY);
	static struct samples rates, ages;
	struct termios settings;
	int64_t before = 0;
	uint64_t start;
	char reply[2];

	CHECK(!tcgetattr(tty, &settings));
	cfmakeraw(&settings);
	cfsetspeed(&settings, baud);
	settings.c_cc[VMIN] = is_literal ? 2 : 1;
	CHECK(!tcsetattr(tty, TCSANOW, &settings));
	sim("set plain baud=%u mode=%s replies=%s", baud, test_arg("mode", ""),
	    test_arg("replies", ""));
	sim("power plain cycle");
	sleep_ms(QUIET_MS);
	tcflush(tty, TCIFLUSH);

	start = now_ns();
	for (unsigned int i = 0; i < WRITES; i++) {
		CHECK_EQ(write(tty, text("%c5%s", is_hex ? 0x1b : '*', number_text(i)), 9), 9);
		CHECK_EQ(read(tty, reply, sizeof(reply)), is_literal ? 2 : 1);
	}
	close(tty);

	/* It drops none, so the texts of the same flood queue up. */
	for (unsigned int i = 0; i < WRITES; i++) {
		int64_t shown = when_shown("plain", i);

		CHECK(shown > before);
		if (before)
			samples_add(&rates, 1e9 / (double)(shown - before));
		samples_add(&ages, (double)(shown - (int64_t)start) / block_ns() -
				   i / WRITES_AN_UPDATE);
		before = shown;
	}

	*rate = samples_median(&rates);
	*age = samples_median(&ages);
}

TEST(bench, "updates a second, and the age of the text")
{
	static struct samples rates, ages;
	double plain_rate, plain_age;
	char setting[32];

	display_begin();
	baud = (unsigned int)strtoul(test_arg("baud", ""), NULL, 10);
	is_hex = !strcmp(test_arg("mode", ""), "hex");
	is_literal = !strcmp(test_arg("replies", ""), "literal");
	snprintf(setting, sizeof(setting), "%.31s", attr_read(display, "dip_switches"));
	sleep_ms(3000);

	for (unsigned int round = 0; round < ROUNDS; round++)
		flood(round * 100, &rates, &ages);
	baseline(&plain_rate, &plain_age);

	bench_report(&(struct figure){
		.name = text("Codisplay updates a second, %s", setting),
		.unit = "/s",
		.samples = &rates,
		/* In ASCII mode, command 5 is the shorter one. */
		.limit = 1e9 / (is_hex ? block_ns() : command_ns(9)),
		.baseline_name = "whole text by command 5",
		.baseline = plain_rate,
		.target = 0.9 * 1e9 / block_ns(),
		.more_is_better = true,
	});
	bench_report(&(struct figure){
		.name = text("Codisplay age of the text under a flood, %s", setting),
		.unit = "updates",
		.samples = &ages,
		.limit = 1,
		.baseline_name = "every text by command 5",
		.baseline = plain_age,
		.target = 2,
	});
}
