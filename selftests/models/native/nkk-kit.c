// SPDX-License-Identifier: GPL-2.0
/* The commands of the OLED Engineering Kits, sections 6 and 7 of their manual. */
#include "nkk-host.h"

#define BLANK_SUM	"0000000000000000"

static void add(const char *options)
{
	nkk_host_add("nkk-kit", options);
}

static void store(const char *command, const uint8_t *data, size_t len)
{
	nkk_host_send(command, "01FF");
	nkk_host_send_data(data, len);
	CHECK_STR(nkk_host_listen(5), "61 79");
}

static void check_upload(const char *command, const uint8_t *data, size_t len)
{
	static uint8_t reply[2 * 12288 + 3];
	uint64_t start;

	nkk_host_send(command, "01FF");
	start = sim_now();
	host_wait((len + 5) * SIM_MS);
	CHECK_EQ(host_receive("nkk", reply, sizeof(reply)), 2 * len + 2);
	CHECK_EQ(reply[0], 0x61);
	for (size_t i = 0; i < len; i++)
		CHECK_MEM(reply + 1 + 2 * i, text("%02X", data[i]), 2);
	CHECK_EQ(reply[2 * len + 1], 0x79);
	CHECK_IN(sim_number("nkk", "last_done_ns") - start, (len - 1) * SIM_MS, (len + 1) * SIM_MS);
}

TEST(nkk_kit, "a kit names itself as the manual prints it")
{
	add("controller=s02l1 kit=ds");
	CHECK_EQ(host_baud("nkk"), 115200);
	CHECK_STR(nkk_host_ask("01", ""), "61");
	CHECK_STR(nkk_host_ask("26 52 58", ""), "61 02 53 30 32 4c 31 31 30 79");
	add("kit=rocker");
	CHECK_STR(nkk_host_ask("26 52 58", ""), "61 03 53 30 32 4c 32 31 43 79");
	CHECK_STR(nkk_host_ask("00 1f 30 ff", ""), "");
	CHECK_NKK("ignored", 4);
}

TEST(nkk_kit, "brightness lasts until a reboot, which takes it from the set-up")
{
	add("");
	CHECK_STR(nkk_host_ask("27 4e 30 41", ""), "61 79");
	CHECK_NKK("brightness", 10);
	CHECK_STR(nkk_host_ask("24", ""), "61 11");
	CHECK_NKK("brightness", 15);
	CHECK_NKK("image2", 2);
	CHECK_STR(nkk_host_ask("2a 56", "00000123070000000000000000000000"), "61 79");
	CHECK_STR(nkk_host_ask("24", ""), "61 11");
	CHECK_NKK("brightness", 7);
	CHECK_NKK("image1", 1);
	CHECK_NKK("image2", 0x123);
}

TEST(nkk_kit, "each colour format is stored, sent back at 0.5 ms a byte, and drawn")
{
	static const struct {
		const char *kit, *id;
		int display, width, height;
		size_t size;
	} formats[] = {
		{ "kit=ds", "53", 1, 64, 48, 6144 },
		{ "kit=ds", "54", 0, 52, 36, 3744 },
		{ "kit=fs", "56", 0, 96, 64, 12288 },
	};
	static uint8_t data[12288];

	for (size_t i = 0; i < COUNT(formats); i++) {
		add(formats[i].kit);
		CHECK_EQ(nkk_host_corners(data, formats[i].width, formats[i].height),
			 formats[i].size);
		store(text("28 %s", formats[i].id), data, formats[i].size);
		check_upload(text("29 %s", formats[i].id), data, formats[i].size);
		CHECK_STR(nkk_host_ask(text("2d %s", formats[i].id), "01FF01FF"),
			  "61 79 ff 01 ff fe 01 ff");
		nkk_host_check_corners(formats[i].display, formats[i].width, formats[i].height);
	}
}

TEST(nkk_kit, "the rocker's top left pixel is the top bit of its first byte")
{
	static const uint8_t data[768] = { [0] = 0x80, [23] = 0x01 };

	add("kit=rocker");
	store("28 55", data, sizeof(data));
	check_upload("29 55", data, sizeof(data));
	CHECK_STR(nkk_host_ask("2d 55", "01FF0001"), "61 79 fd 01 ff");
	CHECK_EQ(sim_pixel("nkk", 0, 0, 0), NKK_WHITE);
	CHECK_EQ(sim_pixel("nkk", 0, 7, 0), 0);
	CHECK_EQ(sim_pixel("nkk", 0, 95, 1), NKK_WHITE);
}

TEST(nkk_kit, "the rocker's attribute blocks are apart from the others")
{
	static const uint8_t block[16] = { 0x01, 0xff, 0x00, 0x05, 0x5a, 0xc3 };

	add("");
	store("2a 55", block + 2, sizeof(block) - 2);
	check_upload("2b 55", block, sizeof(block));
	CHECK_STR(sim("slots nkk"), "rocker-attr 511");
	store("2a 56", block + 2, sizeof(block) - 2);
	check_upload("2b 56", block, sizeof(block));
}

TEST(nkk_kit, "a write over used flash only clears bits, and is harm")
{
	add("");
	sim("slot nkk rocker 1 f0");
	nkk_host_send("28 55", "0001");
	for (int i = 0; i < 768; i++)
		nkk_host_send("", "3C");
	CHECK_STR(nkk_host_listen(5), "61 79");
	CHECK_MEM(sim("slot nkk rocker 1"), "30 30 30", 8);
	CHECK_NKK("harms", 1);
	CHECK_HARM("nkk", "without an erase");
}

TEST(nkk_kit, "erasing takes two minutes, in which the host must wait")
{
	add("");
	sim("slot nkk 96x64 7 00");
	CHECK(!sim_is("nkk", "flash_sum", BLANK_SUM));
	nkk_host_send("21 55 aa 52 52", "");
	CHECK_STR(nkk_host_listen(119000), "61");
	CHECK_STR(nkk_host_ask("01", ""), "");
	CHECK_VIOLATION("nkk", "erasing");
	CHECK_STR(nkk_host_listen(1000), "79 61");
	CHECK_STR(sim_get("nkk", "flash_sum"), BLANK_SUM);
	CHECK_STR(sim("slots nkk"), "");
}

TEST(nkk_kit, "the checksum depends on what is stored where, and on nothing else")
{
	char sum[32];

	add("");
	sim("slot nkk attr 1 01 02");
	sim("slot nkk attr 2 03");
	snprintf(sum, sizeof(sum), "%s", sim_get("nkk", "flash_sum"));
	sim("slot nkk attr 1 02 01");
	CHECK(!sim_is("nkk", "flash_sum", sum));
	sim("wipe nkk");
	sim("slot nkk attr 2 03");
	sim("slot nkk attr 3 ff");
	sim("slot nkk attr 1 01 02");
	CHECK_STR(sim_get("nkk", "flash_sum"), sum);
}

TEST(nkk_kit, "a gap of over 100 ms aborts a download, and leaves a part")
{
	add("");
	nkk_host_send("28 55", "000112");
	CHECK_STR(nkk_host_listen(99), "61");
	nkk_host_send("", "34");
	CHECK_STR(nkk_host_listen(99), "");
	CHECK_STR(nkk_host_listen(2), "6e");
	CHECK_VIOLATION("nkk", "100 ms");
	CHECK_MEM(sim("slot nkk rocker 1"), "12 34 ff", 8);
	CHECK_STR(nkk_host_ask("01", ""), "61");
	CHECK_NKK("stray", 0);
}

TEST(nkk_kit, "the rest of an aborted download is read as commands")
{
	add("");
	sim("abort nkk 9");
	CHECK_STR(nkk_host_ask("27 4e", "0F"), "61 79");
	CHECK_STR(nkk_host_ask("28 55", "0001AABBCC$"), "61 6e 61 11");
	CHECK_NKK("ignored", 3);
	CHECK_NKK("stray", 1);
	CHECK_STR(sim("commands nkk"),
		  "27 4e 30 46: done\n28 55 30 30 30 31 41 41 42: refused\n24: done stray");
	CHECK_VIOLATION("nkk", "stray");
}

TEST(nkk_kit, "bad arguments get 6E and are violations")
{
	static const char *const cases[][3] = {
		{ "20", "", "code 20" },
		{ "21 55 aa 52 53", "", "code 53" },
		{ "26 51 65", "", "code 65" },
		{ "28 57", "", "code 57" },
		{ "2a 53", "", "code 53" },
		{ "27 4e", "10", "brightness" },
		{ "27 4e", "0f", "hex digit" },
		{ "28 56", "0000", "address" },
		{ "29 56", "0200", "address" },
		{ "2b 56", "0200", "address" },
		{ "2d 56", "00010000", "address" },
		{ "2d 54", "00010001", "identifier" },
		{ "27 51", "0D0000", "count" },
		{ "27 51", "014000", "row" },
		{ "27 52", "010060", "column" },
		{ "27 59", "023F", "row" },
	};

	add("");
	for (size_t i = 0; i < COUNT(cases); i++) {
		CHECK_STR(nkk_host_ask(cases[i][0], cases[i][1]), "61 6e");
		CHECK_VIOLATION("nkk", cases[i][2]);
	}
	CHECK_STR(sim_get("nkk", "flash_sum"), BLANK_SUM);
	CHECK_STR(nkk_host_ask("2a 56", "00010200000000000000000000000000"), "61 79");
	CHECK_VIOLATION("nkk", "holds the address 0200");
	CHECK_STR(nkk_host_ask("2a 56", "00000001100000000000000000000000"), "61 79");
	CHECK_VIOLATION("nkk", "brightness 10");
}

TEST(nkk_kit, "a kit code counts from the next reboot, and a wrong one is harm")
{
	add("kit=ff fitted=rocker");
	CHECK_STR(nkk_host_ask("26 44", "03"), "61 79");
	CHECK_STR(nkk_host_tap("1"), "81 b1");
	CHECK_STR(nkk_host_ask("24", ""), "61 11");
	CHECK_STR(nkk_host_tap("top"), "91 b1");
	CHECK_STR(nkk_host_tap("middle"), "92 b2");
	CHECK_STR(nkk_host_tap("bottom"), "93 b3");
	sim("check");
	CHECK_STR(nkk_host_ask("26 44", "01"), "61 79");
	CHECK_HARM("nkk", "kit code 01");

	add("kit=fs fitted=ff");
	CHECK_STR(nkk_host_ask("26 44", "04"), "61 79");
	CHECK_VIOLATION("nkk", "no kit code");
	CHECK_STR(sim_get("nkk", "kit"), "ff");
}

TEST(nkk_kit, "new firmware draws text and rows, and old firmware refuses")
{
	add("kit=fs draw-colours=rgb fill-order=row-count");
	CHECK_STR(nkk_host_ask("27 49 46 38 30 30 30 30 31 46", ""), "61 79");
	CHECK_STR(nkk_host_ask("27 52", "030402484142"), "61 79");
	CHECK_STR(sim_get("nkk", "text2"), "HAB");
	CHECK_EQ(sim_pixel("nkk", 1, 2, 3), NKK_WHITE);
	CHECK_EQ(sim_pixel("nkk", 1, 2, 4), NKK_RED);
	CHECK_EQ(sim_pixel("nkk", 1, 3, 5), NKK_BLUE);
	CHECK_EQ(sim_pixel("nkk", 1, 2, 13), NKK_RED);
	CHECK_EQ(sim_pixel("nkk", 1, 2, 14), NKK_WHITE);

	sim("set nkk draw-colours=bgr");
	CHECK_STR(nkk_host_ask("27 47", "F800"), "61 79");
	CHECK_STR(nkk_host_ask("27 59", "3E02"), "61 79");
	CHECK_EQ(sim_pixel("nkk", 0, 0, 61), NKK_WHITE);
	CHECK_EQ(sim_pixel("nkk", 0, 0, 62), NKK_BLUE);
	CHECK_EQ(sim_pixel("nkk", 0, 95, 63), NKK_BLUE);

	add("firmware=old");
	CHECK_STR(nkk_host_ask("27 59", "0001"), "61 6e");
}

TEST(nkk_kit, "it draws as a real S02L2 did: BGR565, the count first, 8 pixels a character")
{
	add("");
	CHECK_STR(nkk_host_ask("27 47", "001F"), "61 79");
	CHECK_STR(nkk_host_ask("27 59 34 30 30 30", ""), "61 79");
	CHECK_EQ(sim_pixel("nkk", 0, 0, 0), NKK_RED);
	CHECK_EQ(sim_pixel("nkk", 0, 95, 63), NKK_RED);

	CHECK_STR(nkk_host_ask("27 49", "F8000000"), "61 79");
	CHECK_STR(nkk_host_ask("27 51", "03000A202020"), "61 79");
	CHECK_EQ(sim_pixel("nkk", 0, 10 + 3 * 8 - 1, 0), NKK_BLUE);
	CHECK_EQ(sim_pixel("nkk", 0, 10 + 3 * 8, 0), NKK_RED);
}

TEST(nkk_kit, "a whole fill in the other order draws nothing, and is no violation")
{
	add("");
	CHECK_STR(nkk_host_ask("27 59", "0040"), "61 6e");
	sim("set nkk empty-fill=take");
	CHECK_STR(nkk_host_ask("27 59", "0040"), "61 79");
	CHECK_NKK("white", 2);
	CHECK_NKK("violations", 0);
}

TEST(nkk_kit, "the version does not tell whether a kit can draw")
{
	add("firmware=old draws=yes");
	CHECK_STR(nkk_host_ask("26 52 58", ""), "61 00 53 30 32 4c 32 31 30 79");
	CHECK_STR(nkk_host_ask("27 47", "0000"), "61 79");
	add("draws=no");
	CHECK_STR(nkk_host_ask("26 52 58", ""), "61 00 53 30 32 4c 32 31 43 79");
	CHECK_STR(nkk_host_ask("27 47", "0000"), "61 6e");
}

TEST(nkk_kit, "another kind of kit gives another name")
{
	const char *output;

	add("name=S02G1");
	CHECK(sim_try(&output, "set nkk name=S02") != 0);
	CHECK_STR(nkk_host_ask("26 52 58", ""), "61 00 53 30 32 47 31 31 43 79");
}

TEST(nkk_kit, "an erased kit starts white, at full brightness")
{
	add("erase-ms=10");
	sim("slot nkk 96x64 1 00");
	sim("slot nkk attr 0 0000 0001 03 00 0000 0000 0000 0000 0000");
	nkk_host_cycle();
	CHECK_NKK("white", 0);
	CHECK_NKK("brightness", 3);
	CHECK_STR(nkk_host_ask("21 55 aa 52 52", ""), "61 79");
	CHECK_STR(nkk_host_ask("24", ""), "61 11");
	CHECK_NKK("white", 2);
	CHECK_NKK("brightness", 15);
	CHECK_STR(nkk_host_ask("27 5a", "4000"), "61 79");
	CHECK_NKK("white", 1);
}

TEST(nkk_kit, "an S02L2 takes 2E, which leaves the other switch alone, and an S02L1 does not")
{
	add("");
	CHECK_STR(nkk_host_ask("2e 32", "0004"), "61 79 fe 00 04");
	CHECK_STR(nkk_host_shown(1), "");
	add("controller=s02l1");
	CHECK_STR(nkk_host_ask("2e 32", "0004"), "61 6e");
}

TEST(nkk_kit, "each reading of 2D takes its own form and refuses the others")
{
	static const char *const cases[][4] = {
		{ "either", "61 79", "61 79", "61 6e" },
		{ "switch1", "61 79", "61 6e", "61 6e" },
		{ "switch2", "61 6e", "61 79", "61 6e" },
		{ "2e", "61 6e", "61 6e", "61 79" },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		add(text("kit=fs select-id=%s", cases[i][0]));
		CHECK_MEM(nkk_host_ask("2d 56", "00030004"), cases[i][1], 5);
		CHECK_MEM(nkk_host_ask("2d 53", "00030004"), cases[i][2], 5);
		CHECK_MEM(nkk_host_ask("2e 32", "0004"), cases[i][3], 5);
		CHECK_NKK("image2", 4);
	}
}

TEST(nkk_kit, "the readings of reports and replies")
{
	add("release=c1 address-report=ascii ping-reply=61-79 reboot-reply=none");
	CHECK_STR(nkk_host_tap("2"), "82 c2");
	CHECK_STR(nkk_host_ask("2d 56", "01AB0002"), "61 79 ff 30 31 41 42 fe 30 30 30 32");
	CHECK_STR(nkk_host_ask("01", ""), "61 79");
	CHECK_STR(nkk_host_ask("24", ""), "11");
	sim("set nkk reboot-reply=61-79 boot-report=yes address-report=raw");
	CHECK_STR(nkk_host_ask("24 01", ""), "61 79 11 ff 00 01 fe 00 02");
	sim("set nkk bad-hex=take");
	CHECK_STR(nkk_host_ask("27 4e", "0z"), "61 79");
	CHECK_VIOLATION("nkk", "hex digit");
}

TEST(nkk_kit, "a report falls around, between or inside a reply")
{
	static const struct {
		const char *reading;
		size_t place;
	} cases[] = { { "around", 34 }, { "between", 1 }, { "inside", 17 } };
	uint8_t reply[64];

	for (size_t i = 0; i < COUNT(cases); i++) {
		add(text("reports=%s", cases[i].reading));
		sim("press nkk 1 next");
		CHECK_STR(nkk_host_listen(50), "");
		nkk_host_send("2b 56", "0001");
		host_wait(50 * SIM_MS);
		CHECK_EQ(host_receive("nkk", reply, sizeof(reply)), 35);
		CHECK_EQ(reply[cases[i].place], 0x81);
	}
	CHECK_STR(nkk_host_ask("2d 56", "00030004"), "61 ff 00 03 fe 00 04 79");
}

TEST(nkk_kit, "a small receive buffer overflows while pictures are drawn")
{
	add("rx-buffer=4");
	nkk_host_send("2d 56", "00010001");
	CHECK_STR(nkk_host_ask("01 01 01 01 01 01", ""), "61 79 ff 00 01 fe 00 01 61 61 61 61");
	CHECK_NKK("overruns", 2);
	CHECK_VIOLATION("nkk", "overflowed");
}
