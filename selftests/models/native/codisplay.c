// SPDX-License-Identifier: GPL-2.0
/* The Codisplay's model against the examples and rules of its manual. */
#include <stdlib.h>
#include <string.h>

#include "benchtop.h"

#define BANNER	"Codisplay-RS232C"
#define SETTLE	(100 * SIM_MS)

#define CHECK_LED(name, wanted)	CHECK_STR(sim_get("led", name), wanted)

struct example {
	const char *command;
	const char *reply;
	const char *segments;	/* NULL if they are not in question */
};

static const char *heard(void)
{
	char reply[128];

	host_wait(SETTLE);
	reply[host_receive("led", reply, sizeof(reply) - 1)] = '\0';
	return text("%s", reply);
}

static const char *say(const char *command)
{
	host_send("led", command, strlen(command));
	return heard();
}

static const char *say_hex(const char *command)
{
	host_send_hex("led", command);
	host_wait(SETTLE);
	return host_receive_hex("led");
}

static void restart(const char *options)
{
	sim("set led %s", options);
	sim("power led cycle");
	CHECK_STR(heard(), BANNER);
}

static void play(const struct example *examples, size_t count, const char *(*send)(const char *))
{
	for (size_t i = 0; i < count; i++) {
		CHECK_STR(send(examples[i].command), examples[i].reply);
		if (examples[i].segments)
			CHECK_LED("segments", examples[i].segments);
	}
}

SETUP(codisplay)
{
	sim("add codisplay led uart=0 block-end=full quick=take");
	CHECK_STR(heard(), BANNER);
}

TEST(codisplay, "the HEX examples get their printed replies")
{
	static const struct example examples[] = {
		{ "1b 30", "74", "00 00 00 00 00 00" },
		{ "1b 31", "32", NULL },
		{ "1b 31 16", "16", NULL },
		{ "1b 32 01", "4f", "01 01 01 01 01 01" },
		{ "1b 32 ff", "4f", "ff ff ff ff ff ff" },
		{ "1b 32 00", "4f", "00 00 00 00 00 00" },
		{ "1b 33 00 01", "4f", "01 00 00 00 00 00" },
		{ "1b 33 05 80", "4f", "01 00 00 00 00 80" },
		{ "1b 34 3f 06 5b 4f 66 6d", "4f", "3f 06 5b 4f 66 6d" },
		{ "1b 34 38 39", "4f", "38 39 5b 4f 66 6d" },
		{ "1b 35 31 32 33 2e 35 36 37", "4f", "06 5b cf 6d 7d 07" },
		{ "1b 35 36 37", "4f", "7d 07 cf 6d 7d 07" },
		{ "1b 35 20 48 45 4c 50 20", "4f", "00 76 79 38 73 00" },
		{ "1b 36 01", "4f", "00 f6 79 38 73 00" },
		{ "1b 36 02", "4f", "00 76 f9 38 73 00" },
		{ "1b 36 06", "4f", "00 76 79 38 73 00" },
		{ "1b 31 12", "12", NULL },
		{ "1b 37", "44", "00 76 79 38 73 00" },
	};

	play(examples, COUNT(examples), say_hex);
	CHECK_LED("saved_pwm", "18");
	sim("set led save-reply=4d");
	CHECK_STR(say_hex("1b 37"), "4d");
	CHECK_STR(say("\0338"), BANNER);
	CHECK_LED("segments", "00 00 00 00 00 00");
}

TEST(codisplay, "the ASCII examples get their printed replies")
{
	static const struct example examples[] = {
		{ "*0", "Codisplay Respond", NULL },
		{ "*122", "22", NULL },
		{ "*201", "OK", "01 01 01 01 01 01" },
		{ "*2FF", "OK", "ff ff ff ff ff ff" },
		{ "*200", "OK", "00 00 00 00 00 00" },
		{ "*3001", "OK", "01 00 00 00 00 00" },
		{ "*3580", "OK", "01 00 00 00 00 80" },
		{ "*43F065B4F666D", "OK", "3f 06 5b 4f 66 6d" },
		{ "*47D07", "OK", "7d 07 5b 4f 66 6d" },
		{ "*5123.567", "OK", "06 5b cf 6d 7d 07" },
		{ "*5.1", "OK", "06 5b cf 6d 7d 07" },
		{ "*5 HELP", "OK", "00 76 79 38 73 07" },
		{ "*61", "OK", "00 f6 79 38 73 07" },
		{ "*118", "18", NULL },
		{ "*7", "DONE", NULL },
		{ "*8", BANNER, "00 00 00 00 00 00" },
		{ "*1", "18", NULL },
	};

	restart("mode=ascii replies=literal");
	play(examples, COUNT(examples), say);
}

TEST(codisplay, "each of the 16 DIP settings answers its own test, and ignores the other")
{
	static const unsigned int rates[] = { 9600, 19200, 38400, 57600 };

	for (unsigned int dip = 0; dip < 16; dip++) {
		bool literal = dip & 4;
		bool hex = dip & 8;

		restart(text("baud=%u replies=%s mode=%s", rates[dip & 3],
			     literal ? "literal" : "byte", hex ? "hex" : "ascii"));
		CHECK_EQ(host_baud("led"), rates[dip & 3]);
		CHECK_STR(say(hex ? "*0" : "\0330"), "");
		CHECK_STR(say(hex ? "\0330" : "*0"), literal ? "Codisplay Respond" : "t");
		CHECK_STR(say(hex ? "\0331C" : "*167"), literal ? "67" : "C");
		CHECK_STR(say(hex ? "\0332@" : "*240"), literal ? "OK" : "O");
		CHECK_LED("segments", "40 40 40 40 40 40");
	}
	CHECK_LED("ignored", "32");
}

TEST(codisplay, "the switches count from the next power-up")
{
	sim("set led mode=ascii initial=zeros digits=4");
	CHECK_STR(say_hex("1b 30"), "74");
	restart("baud=19200");
	CHECK_LED("switches", "19200 ascii byte 4");
	CHECK_LED("segments", "3f 3f 3f 3f 3f 3f");
	CHECK_STR(say("*60*64"), "OO");
	CHECK_LED("segments", "3f 3f 3f 3f 3f 3f");
}

TEST(codisplay, "a bad command earns its error, in both forms, and changes nothing")
{
	static const char *const cases[][4] = {
		{ "*199", "W", "WRONG VALUE", "over 98" },
		{ "*3601", "A", "ADDRESS IS OUT OF RANGE", "over 5" },
		{ "*30", "P", "PARAMETER MISSING", "last parameter" },
		{ "*4", "P", "PARAMETER MISSING", "last parameter" },
		{ "*43F0", "P", "PARAMETER MISSING", "within a value" },
		{ "*43Fg", "W", "INCORRECT VALUE", "no digit" },
		{ "*11A", "W", "INCORRECT VALUE", "no digit" },
		{ "*67", "W", "WRONG VALUE", "over 6" },
		{ "*2", "", "", "last parameter" },
	};

	for (int literal = 0; literal < 2; literal++) {
		restart(literal ? "replies=literal" : "mode=ascii");
		for (size_t i = 0; i < COUNT(cases); i++) {
			CHECK_STR(say(cases[i][0]), cases[i][1 + literal]);
			CHECK_VIOLATION("led", cases[i][3]);
		}
		CHECK_LED("pwm", "50");
		CHECK_LED("updates", "0");
	}
}

/* Sends a byte whose stop bit comes @gap after that of the last. */
static void send_after(uint64_t gap, const char *hex)
{
	host_wait(gap - 10 * SIM_S / host_baud("led"));
	host_send_hex("led", hex);
}

TEST(codisplay, "a gap of over 20 ms ends a block, and one of over 30 ms a command")
{
	host_send_hex("led", "1b");
	send_after(29 * SIM_MS, "34");
	send_after(19 * SIM_MS, "01");
	send_after(19 * SIM_MS, "02");
	CHECK_LED("updates", "0");
	send_after(21 * SIM_MS, "03");
	CHECK_VIOLATION("led", "ended its block");
	CHECK_STR(heard(), "O");
	CHECK_LED("segments", "01 02 00 00 00 00");

	host_send_hex("led", "1b");
	send_after(31 * SIM_MS, "30");
	CHECK_VIOLATION("led", "start byte");

	host_send_hex("led", "1b 33");
	send_after(29 * SIM_MS, "00");
	send_after(31 * SIM_MS, "ff");
	CHECK_VIOLATION("led", "last parameter");
	CHECK_STR(heard(), "P");
}

TEST(codisplay, "a whole block is answered at once, and may hold the start byte")
{
	host_send_hex("led", "1b 34 1b 30 1b 38 1b 37");
	host_wait(2 * SIM_MS);
	CHECK_STR(host_receive_hex("led"), "4f");
	CHECK_LED("segments", "1b 30 1b 38 1b 37");
}

TEST(codisplay, "a host need not wait for single bytes, but must for words")
{
	CHECK_STR(say("\0330\0330"), "tt");
	CHECK_LED("violations", "0");
	sim("set led overlap=never delay-us=5000");
	CHECK_STR(say("\0330\0330"), "tt");
	CHECK_VIOLATION("led", "last reply");

	restart("replies=literal overlap=byte delay-us=0");
	say("\0330\0330");
	CHECK_VIOLATION("led", "last reply");
}

TEST(codisplay, "a booting display is deaf, which is the host's fault only after command 8")
{
	sim("power led cycle");
	CHECK_LED("ready", "0");
	CHECK_STR(say("\0330"), BANNER);
	CHECK_LED("violations", "0");
	CHECK_STR(say("\0338\0330"), BANNER);
	CHECK_VIOLATION("led", "before the banner");
	CHECK_LED("banners", "3");
}

TEST(codisplay, "each reading changes the reply that it is about")
{
	restart("replies=literal");
	CHECK_STR(say("\0331\005"), "05");
	sim("set led pad=no terminator=crlf");
	CHECK_STR(say("\0331\005"), "5\r\n");
	sim("set led value-by=mode terminator=cr");
	CHECK_STR(say("\0331\005"), "\005");
	CHECK_STR(say("\0332A"), "OK\r");
	sim("set led form-by=mode terminator=lf");
	CHECK_STR(say("\0332A"), "O");
	CHECK_STR(say("\0330"), "Codisplay Respond\n");

	CHECK_STR(say("\0335111111."), "O");
	CHECK_LED("segments", "06 06 06 06 06 06");
	sim("set led text-end=gap");
	CHECK_STR(say("\0335111111."), "O");
	CHECK_LED("segments", "06 06 06 06 06 86");
	CHECK_STR(say("\0335222222\0332A"), "OO");
}

TEST(codisplay, "only a saved brightness outlasts the power, and saving wears")
{
	CHECK_STR(say_hex("1b 31 10 1b 37 1b 31 20"), "10 44 20");
	restart("endurance=1");
	CHECK_LED("pwm", "16");
	say_hex("1b 31 20 1b 37");
	CHECK_HARM("led", "worn out");
	CHECK_LED("saved_pwm", "16");
	CHECK_LED("saves", "2");
}

TEST(codisplay, "a forced error takes the place of a command, and is no violation")
{
	sim("refuse led address 2");
	CHECK_STR(say("\0330\0332A\0331A\0332B"), "tAAO");
	CHECK_LED("errors", "2");
	CHECK_LED("pwm", "50");
	sim("refuse led silence");
	CHECK_STR(say("\0330\0330"), "t");
	sim("set led incorrect-reply=49");
	sim("refuse led incorrect");
	CHECK_STR(say("\0332A"), "I");
}

TEST(codisplay, "the history tells when a pattern was shown")
{
	uint64_t when;

	host_send_hex("led", "1b 32 01");
	when = sim_now();
	say_hex("1b 32 01 1b 32 02");
	CHECK_STR(sim("shown led 01 01"), text("%llu", (unsigned long long)when));
	CHECK_STR(sim("shown led 03"), "0");
	CHECK_LED("updates", "3");
	CHECK_STR(sim("history led 1"),
		  text("%s 02 02 02 02 02 02", sim_get("led", "last_update_ns")));
}

static int lit_pixels(void)
{
	struct picture *picture = sim_picture("led", 0);
	int count = 0;

	for (int i = 0; i < picture->width * picture->height; i++)
		count += picture->pixels[i] != 0;
	free(picture);
	return count;
}

TEST(codisplay, "the picture has four or six digits, and is dark at PWM 0")
{
	say_hex("1b 32 ff");
	CHECK_EQ(lit_pixels(), 6 * (7 * 3 + 1));
	restart("digits=4");
	say_hex("1b 32 ff");
	CHECK_EQ(lit_pixels(), 4 * (7 * 3 + 1));
	say_hex("1b 31 00");
	CHECK_EQ(lit_pixels(), 0);
}

TEST(codisplay, "after random bytes and a rest the display answers again")
{
	static const char likely[] = "\033\033\033***0123456789AF.";

	for (unsigned int round = 0; round < test_scale(300, 10000); round++) {
		bool hex = test_random(2);
		uint8_t sink[256];

		restart(text("mode=%s replies=%s text-end=%s delay-us=%u boot-ms=2",
			     hex ? "hex" : "ascii", test_random(2) ? "byte" : "literal",
			     test_random(2) ? "full" : "gap", 3000 * test_random(2)));
		sim("set led block-end=%s long-block=%s quick=%s", test_random(2) ? "gap" : "full",
		    test_random(2) ? "cut" : "void", test_random(2) ? "miss" : "take");
		for (int i = 0; i < 200; i++) {
			uint8_t byte = likely[test_random(sizeof(likely))];

			if (!test_random(4))
				byte = test_random(256);
			host_send("led", &byte, 1);
			if (!test_random(10))
				host_wait(test_random(40) * SIM_MS);
		}
		host_wait(10 * SIM_S);
		while (host_receive("led", sink, sizeof(sink)))
			continue;
		sim("excuse led");
		CHECK_EQ(say(hex ? "\0332A" : "*241")[0], 'O');
		CHECK_LED("segments", "41 41 41 41 41 41");
		CHECK_LED("violations", "0");
	}
}
