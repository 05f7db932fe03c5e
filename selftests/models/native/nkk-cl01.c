// SPDX-License-Identifier: GPL-2.0
/* The commands of the CL01, section 5 of its manual. */
#include <string.h>

#include "nkk-host.h"

/* Playback is stopped, since a blank card plays. */
static void add(const char *options)
{
	nkk_host_add("nkk-cl01", options);
	nkk_host_ask("26 51 5a", "");
	sim("mark nkk");
}

static void command(const char *raw, const char *ascii)
{
	CHECK_STR(nkk_host_ask(raw, ascii), "61 79");
}

static void store(const uint8_t *data)
{
	nkk_host_send("28", "FFFF");
	nkk_host_send_data(data, 6144);
	CHECK_STR(nkk_host_listen(5), "61 79");
}

TEST(nkk_cl01, "a CL01 names itself as the manual prints it")
{
	add("mode=display firmware=1.2");
	CHECK_EQ(host_baud("nkk"), 57600);
	CHECK_STR(nkk_host_ask("26 52 58", ""), "61 34 43 4c 30 31 12 79");
	CHECK_STR(nkk_host_ask("26 15", ""), "61 12");
	add("");
	CHECK_STR(nkk_host_ask("26 52 58", ""), "61 33 43 4c 30 31 14 79");
	CHECK_STR(nkk_host_ask("26 15", ""), "61 14 79");
}

TEST(nkk_cl01, "the manual's set-up reads back raw, and counts from the next reset")
{
	add("");
	CHECK_STR(nkk_host_ask("2b", "0000"), "61 ff ff ff ff ff ff ff ff ff ff 79");
	command("2a 30 30 30 30 35 35 38 30 30 30 30 31 30 30 31 46 30 30 30 30", "");
	CHECK_STR(nkk_host_ask("2b", "0000"), "61 00 00 55 80 00 01 00 1f 00 00 79");
	CHECK_NKK("image2", 0x10);
	CHECK_STR(nkk_host_ask("24", ""), "61");
	CHECK_STR(nkk_host_listen(3000), "11");
	CHECK_NKK("image1", 0x01);
	CHECK_NKK("image2", 0x1f);
	add("blank=00");
	CHECK_STR(nkk_host_ask("2b", "0000"), "61 00 00 00 00 00 00 00 00 00 00 79");
	CHECK_NKK("flags", 0x80);
}

TEST(nkk_cl01, "the manual's examples of selecting and stepping")
{
	static const struct {
		const char *select, *start, *step, *key;
		int first, second;
	} cases[] = {
		{ "2e 31", "00A1", "2e 33", "image1", 0x00a2, 0x00a3 },
		{ "2e 32", "0F09", "2e 34", "image2", 0x0f0a, 0x0f0b },
		{ "2e 31", "1004", "2e 35", "image1", 0x1003, 0x1002 },
		{ "2e 32", "2345", "2e 36", "image2", 0x2344, 0x2343 },
	};

	add("");
	command("2e 31 30 30 34 45", "");
	command("2e 32 30 31 30 34", "");
	CHECK_NKK("image1", 0x004e);
	CHECK_NKK("image2", 0x0104);
	for (size_t i = 0; i < COUNT(cases); i++) {
		command(cases[i].select, cases[i].start);
		command(cases[i].step, "");
		CHECK_NKK(cases[i].key, cases[i].first);
		command(cases[i].step, "");
		CHECK_NKK(cases[i].key, cases[i].second);
	}
}

TEST(nkk_cl01, "a picture is stored, sent back raw, and drawn")
{
	static uint8_t data[6144], reply[6147];

	add("");
	nkk_host_corners(data, 64, 48);
	store(data);
	nkk_host_send("29", "FFFF");
	host_wait(1075 * SIM_MS);
	CHECK_EQ(host_receive("nkk", reply, sizeof(reply)), 6146);
	CHECK_MEM(reply + 1, data, sizeof(data));
	CHECK_EQ(reply[6145], 0x79);
	command("2e 32", "FFFF");
	nkk_host_check_corners(1, 64, 48);
	CHECK_EQ(sim_pixel("nkk", 0, 0, 0), NKK_WHITE);
}

TEST(nkk_cl01, "a display shows the middle 52 columns of the top 36 rows")
{
	static uint8_t data[6144], middle[3744];

	add("mode=display");
	nkk_host_corners(middle, 52, 36);
	memset(data, 0xff, sizeof(data));
	for (size_t y = 0; y < 36; y++)
		memcpy(data + y * 128 + 12, middle + y * 104, 104);
	store(data);
	command("2e 31", "FFFF");
	nkk_host_check_corners(0, 52, 36);
	CHECK_STR(sim_get("nkk", "window"), "16 49 00 23");
}

static const char *unless(unsigned int flags, int bit, const char *bytes)
{
	return flags >> bit & 1 ? "" : bytes;
}

static void check_heard(const char *heard, const char *wanted)
{
	CHECK_STR(heard, wanted + (*wanted == ' '));
}

TEST(nkk_cl01, "in each of the 256 flag bytes, a set bit silences its own report")
{
	add("");
	for (unsigned int flags = 0; flags < 256; flags++) {
		const char *ack = unless(flags, 1, " 61");
		const char *done = unless(flags, 2, " 79");
		const int64_t beeps = sim_number("nkk", "beeps");

		sim("set nkk flags=%u step-report=once", flags);
		CHECK_STR(nkk_host_cycle(), "11");
		check_heard(nkk_host_listen(2600),
			    text("%s%s", unless(flags, 5, " 83"),
				 text("%s%s%s", unless(flags, 7, " fd 00 02"),
				      unless(flags, 5, " 84"), unless(flags, 7, " fe 00 11"))));
		check_heard(nkk_host_ask("01", ""), ack);
		check_heard(nkk_host_ask("2e 33", ""),
			    text("%s%s%s", ack, done, unless(flags, 7, " fd 00 03")));
		check_heard(nkk_host_tap("2"),
			    text("%s%s", unless(flags, 6, " 82"), unless(flags, 3, " b2")));
		CHECK_NKK("beeps", beeps + !(flags & 1));
		check_heard(nkk_host_ask("2e", ""), text("%s%s", ack, unless(flags, 4, " 6c 6e")));
		CHECK_VIOLATION("nkk", "64 ms");
	}
	sim("set nkk ping=always");
	CHECK_STR(nkk_host_ask("01", ""), "61");
}

TEST(nkk_cl01, "keys adjust the brightness unreported, and put off the 11")
{
	add("");
	sim("power nkk cycle");
	CHECK_STR(nkk_host_ask("01", ""), "");
	CHECK_STR(nkk_host_tap("2"), "");
	CHECK_STR(nkk_host_tap("1"), "");
	sim("press nkk 1");
	CHECK_STR(nkk_host_listen(10000), "");
	sim("release nkk 1");
	CHECK_STR(nkk_host_listen(2990), "");
	CHECK_STR(nkk_host_listen(20), "11 61");
	CHECK_NKK("brightness", 13);
}

TEST(nkk_cl01, "a gap of over 64 ms aborts, and late raw timers are stray commands")
{
	add("");
	nkk_host_send("26 51 55 01", "");
	CHECK_STR(nkk_host_listen(63), "61");
	CHECK_STR(nkk_host_listen(2), "6c 6e");
	CHECK_VIOLATION("nkk", "64 ms");
	CHECK_STR(nkk_host_ask("00 01", ""), "61");
	CHECK_VIOLATION("nkk", "stray");
}

TEST(nkk_cl01, "bad arguments get 6E and are violations")
{
	static const char *const cases[][3] = {
		{ "27", "", "code 27" },
		{ "2e 37", "", "code 37" },
		{ "28", "0000", "address" },
		{ "29", "0000", "address" },
		{ "2e 31", "0000", "address" },
		{ "2f 53", "00", "count" },
		{ "2f 47", "81", "count" },
	};

	add("");
	for (size_t i = 0; i < COUNT(cases); i++) {
		CHECK_STR(nkk_host_ask(cases[i][0], cases[i][1]), "61 6e");
		CHECK_VIOLATION("nkk", cases[i][2]);
	}
	command("2a", "00005580000000010000");
	CHECK_VIOLATION("nkk", "start address");
}

TEST(nkk_cl01, "a fault of the card gives 6F and stores nothing")
{
	add("");
	sim("card-fault nkk 3");
	CHECK_STR(nkk_host_ask("2a", "00010000000000000000"), "61 6f 79");
	CHECK_STR(nkk_host_ask("2e 33", ""), "61 79 6f");
	sim("set nkk card-fault=ends");
	CHECK_STR(nkk_host_ask("28", "00011234"), "61 6f");
	CHECK_STR(sim("slots nkk"), "");
	command("2a", "00010000000000000000");
	CHECK_STR(sim("slots nkk"), "attr 1");
}

TEST(nkk_cl01, "the 16 V supply may change only while the displays are off")
{
	add("");
	command("26 51 71", "");
	CHECK_STR(sim_get("nkk", "display"), "dim");
	command("26 51 69", "");
	CHECK_EQ(sim_pixel("nkk", 0, 0, 0), 0);
	command("26 51 74", "");
	command("26 51 75", "");
	command("26 51 66", "");
	CHECK_EQ(sim_pixel("nkk", 0, 0, 0), NKK_WHITE);
	sim("check");

	command("26 51 75", "");
	CHECK_VIOLATION("nkk", "displays are on");
	command("26 51 74", "");
	CHECK_HARM("nkk", "turned off");
	command("26 51 69", "");
	command("2f 49", "028703");
	CHECK_NKK("brightness", 3);
	CHECK_VIOLATION("nkk", "without their 16 V");
	command("26 51 75", "");
	CHECK_HARM("nkk", "turned on");
}

TEST(nkk_cl01, "direct pixels reach both modules, and wrap inside the window")
{
	add("");
	command("2f 47", "06151213750405");
	command("2f 53", "03000007");
	command("2f 53", "07E0F8000000001F");
	for (int display = 0; display < 2; display++) {
		CHECK_EQ(sim_pixel("nkk", display, 2, 4), NKK_RED);
		CHECK_EQ(sim_pixel("nkk", display, 3, 4), NKK_GREEN);
		CHECK_EQ(sim_pixel("nkk", display, 2, 5), NKK_BLUE);
		CHECK_EQ(sim_pixel("nkk", display, 3, 5), 0);
		CHECK_EQ(sim_pixel("nkk", display, 4, 4), NKK_WHITE);
	}
	command("2e 33", "");
	CHECK_VIOLATION("nkk", "window");
	command("2f 47", "0615104F75002F");
	command("2e 34", "");
	CHECK_EQ(sim_pixel("nkk", 1, 3, 5), NKK_WHITE);
}

TEST(nkk_cl01, "OLED commands that drive the panel are harm, and their arguments are not")
{
	static const char *const harmful[] = {
		"81", "82", "83", "a2", "a8", "b1", "b3", "bb", "be",
	};
	static const char *const wrong[][2] = {
		{ "03150F4F", "out of range" },
		{ "03750030", "out of range" },
		{ "028710", "out of range" },
		{ "0100", "no OLED command" },
		{ "0187", "cut off" },
	};

	add("");
	for (size_t i = 0; i < COUNT(harmful); i++) {
		nkk_host_send("2f 47", "02");
		nkk_host_send_data(from_hex(text("%s 00", harmful[i]))->data, 2);
		CHECK_STR(nkk_host_listen(5), "61 79");
		CHECK_HARM("nkk", harmful[i]);
	}
	command("2f 47", "0226A8");
	sim("check");
	for (size_t i = 0; i < COUNT(wrong); i++) {
		command("2f 47", wrong[i][0]);
		CHECK_VIOLATION("nkk", wrong[i][1]);
	}
}

TEST(nkk_cl01, "a picture is preloaded from a file")
{
	static uint8_t data[6144];
	FILE *file = fopen("corners.bin", "wb");

	CHECK(file);
	CHECK_EQ(fwrite(data, nkk_host_corners(data, 64, 48), 1, file), 1);
	CHECK_EQ(fclose(file), 0);
	add("");
	sim("load nkk 64x48 0x1234 corners.bin");
	command("2e 31", "1234");
	nkk_host_check_corners(0, 64, 48);
}
