// SPDX-License-Identifier: GPL-2.0
/* NKK's controllers under random bytes, keys and cuts. */
#include <stdlib.h>

#include "nkk-host.h"

/* Bytes alone would hardly ever get past a command's code. */
static const char *const openings[] = {
	"01", "21 55 aa 52 52", "24", "26 15", "26 44", "26 51 55", "26 51 65", "26 51 69",
	"26 51 74", "26 51 75", "26 52 58", "27 47", "27 49", "27 4e", "27 51", "27 52", "27 59",
	"27 5a", "28", "28 55", "28 56", "29", "29 55", "2a", "2a 55", "2a 56", "2b", "2b 56",
	"2d 53", "2d 55", "2d 56", "2e 31", "2e 32", "2e 33", "2e 36", "2f 47", "2f 49", "2f 53",
};

static void drain(void)
{
	uint8_t data[1024];

	while (host_receive("nkk", data, sizeof(data)))
		;
}

static void send_garbage(void)
{
	const bool as_hex = test_random(4);

	if (test_random(8))
		nkk_host_send(openings[test_random(COUNT(openings))], "");
	for (uint32_t left = test_random(test_random(8) ? 20 : 300); left; left--) {
		const uint8_t byte = (uint8_t)test_random(1U << test_random(9));

		if (as_hex)
			nkk_host_send_data(&byte, 1);
		else
			host_send("nkk", &byte, 1);
	}
}

static void abuse(const char *type, const char *options)
{
	static const char *const keys[] = { "1", "2", "top", "middle", "bottom" };
	const char *output;

	nkk_host_add(type, options);
	sim("set nkk boot-ms=100");
	for (unsigned int round = test_scale(1500, 30000); round; round--) {
		send_garbage();
		/* Which keys there are depends on the last kit code, so this may be refused. */
		sim_try(&output, "%s nkk %s", test_random(3) ? "release" : "press",
			keys[test_random(COUNT(keys))]);
		if (!test_random(100))
			sim("power nkk cycle");
		if (!test_random(50))
			free(sim_picture("nkk", 0));
		host_wait(test_random(200) * SIM_MS);
		drain();
	}
	CHECK(sim_number("nkk", "commands") > 500);

	/* With no cut in power: a stored loop may report for ever, so look at the log. */
	for (size_t i = 0; i < COUNT(keys); i++)
		sim_try(&output, "release nkk %s", keys[i]);
	for (int second = 0; second < 600; second++) {
		host_wait(SIM_S);
		drain();
	}
	sim("mark nkk");
	nkk_host_send("26 52 58", "");
	host_wait(SIM_S);
	CHECK_STR(sim("commands nkk"), "26 52 58: done");
	sim("power nkk off");
	drain();
	sim("excuse nkk");
	sim("excuse nkk harm");
}

TEST(nkk_garbage, "a kit answers again after random input")
{
	abuse("nkk-kit", "erase-ms=100");
	abuse("nkk-kit", "kit=rocker erase-ms=0 reports=inside bad-hex=take select-id=2e");
	abuse("nkk-kit", "kit=ds erase-ms=5 picture-ms=0 rx-buffer=64 reports=between");
}

TEST(nkk_garbage, "a CL01 answers again after random input")
{
	abuse("nkk-cl01", "");
	abuse("nkk-cl01", "mode=display blank=00 reports=between bad-hex=take select=keep");
}

TEST(nkk_garbage, "after a cut at any byte of a download, the next command works")
{
	static const char block[] = "00010002030400050006000700080000";

	nkk_host_add("nkk-kit", "");
	for (int cut = 1; cut <= 34; cut++) {
		sim("wipe nkk");
		sim("abort nkk %d 2a", cut);
		CHECK_STR(nkk_host_ask("2a 56", block), "61 6e");
		CHECK_STR(nkk_host_ask("01", ""), "61");
	}
	nkk_host_send("28 56", "000112");
	sim("mark nkk");
	sim("power nkk cycle");
	CHECK_STR(sim("commands nkk"), "28 56 30 30 30 31 31 32: reset");
	CHECK_MEM(sim("slot nkk 96x64 1"), "12 ff", 5);
}

TEST(nkk_garbage, "bad verbs and options are refused, and change nothing")
{
	static const char *const bad[] = {
		"press nkk top", "press nkk 1 later", "slot nkk 96x64 1", "slot nkk 64x48 0",
		"slot nkk attr 65536 00", "slot nkk attr 1 00 00 00", "slot nkk attr 1 zz",
		"load nkk attr 1 /dev/null", "abort nkk many", "abort nkk 1 2828", "history nkk 3",
		"card-fault nkk some", "set nkk flags=256", "set nkk rx-buffer=0",
	};
	const char *output;

	nkk_host_add("nkk-cl01", "");
	for (size_t i = 0; i < COUNT(bad); i++)
		if (!sim_try(&output, "%s", bad[i]))
			FAIL("'%s' was taken", bad[i]);
	CHECK_STR(sim("slots nkk"), "");
	CHECK_STR(nkk_host_ask("01", ""), "61");
}
