// SPDX-License-Identifier: GPL-2.0
/* Loops, timers, jumps and presses on both of NKK's controllers. */
#include "nkk-host.h"

static void start_illustration_2(const char *options)
{
	nkk_host_add("nkk-cl01", options);
	CHECK_STR(nkk_host_ask("2a", "00410001006A00577D14"), "61 79");
	CHECK_STR(nkk_host_ask("2a", "00570059005A00000000"), "61 79");
	CHECK_STR(nkk_host_ask("2a", "00010000000000000000"), "61 79");
	CHECK_STR(nkk_host_ask("2a", "006A0000000000000000"), "61 79");
	CHECK_STR(nkk_host_ask("2a", "00005580004100010000"), "61 79");
	CHECK_STR(nkk_host_cycle(), "11");
}

TEST(nkk_playback, "Illustration 2 runs from 41 to 57, and both switches jump")
{
	start_illustration_2("");
	host_wait(70 * SIM_S);
	CHECK_STR(nkk_host_shown(1),
		  "41 42 43 44 45 46 47 48 49 4a 4b 4c 4d 4e 4f 50 51 52 53 54 55 56 57 59");
	CHECK_STR(nkk_host_shown(2), "1 5a");
	for (unsigned int i = 0; i < 23; i++)
		CHECK_EQ(nkk_host_shown_for(1, i), SIM_MS * 0x7d * 0x14);
}

TEST(nkk_playback, "a press in Illustration 2 leads to 0001 and 006A")
{
	start_illustration_2("");
	CHECK_STR(nkk_host_listen(6000), "83 83");
	CHECK_STR(nkk_host_tap("1"), "81 b1");
	host_wait(10 * SIM_S);
	CHECK_STR(nkk_host_shown(1), "41 42 43 1");
	CHECK_STR(nkk_host_shown(2), "1 6a");
}

TEST(nkk_playback, "a CL01 takes no action towards an address that is not programmed")
{
	start_illustration_2("select=strict");
	sim("slot nkk attr 1 ff");
	nkk_host_tap("1");
	CHECK_STR(nkk_host_ask("2e 32", "0002"), "61 79");
	CHECK_NKK("image1", 0x41);
	CHECK_NKK("image2", 0x6a);
}

TEST(nkk_playback, "holding either switch of a CL01 stops the timers, and they start afresh")
{
	start_illustration_2("");
	host_wait(2 * SIM_S);
	sim("press nkk 2");
	CHECK_STR(nkk_host_listen(10000), "82");
	sim("release nkk 2");
	CHECK_STR(nkk_host_listen(2490), "b2");
	CHECK_STR(nkk_host_listen(20), "83");
}

TEST(nkk_playback, "reading the card stops a CL01 until 26 51 65, but keys are reported")
{
	start_illustration_2("");
	nkk_host_ask("2b", "0041");
	CHECK_STR(nkk_host_tap("1"), "81 b1");
	CHECK_STR(nkk_host_listen(10000), "");
	CHECK_NKK("image1", 0x41);
	CHECK_STR(nkk_host_ask("26 51 65", ""), "61 79");
	CHECK_STR(nkk_host_listen(2500), "83");
	CHECK_NKK("image1", 0x42);
}

TEST(nkk_playback, "a blank CL01 loops from 1 to 10 and from 10 to 20")
{
	nkk_host_add("nkk-cl01", "");
	host_wait(44 * SIM_S);
	CHECK_STR(nkk_host_shown(1), "2 3 4 5 6 7 8 9 a b c d e f 10 1 2");
	CHECK_STR(nkk_host_shown(2), "11 12 13 14 15 16 17 18 19 1a 1b 1c 1d 1e 1f 20 10");
	CHECK_EQ(nkk_host_shown_for(1, 0), 2560 * SIM_MS);
}

TEST(nkk_playback, "a CL01 reports a step twice, and a return to the start once")
{
	nkk_host_add("nkk-cl01", "flags=0 select=load");
	sim("slot nkk attr 0x8182 8182 0000 0000 8183 0a 64");
	CHECK_STR(nkk_host_ask("2e 32", "0005"), "61 79 fe 00 05");
	CHECK_STR(nkk_host_ask("2e 31", "8182"), "61 79 fd 81 82");
	CHECK_STR(nkk_host_listen(1000), "83 fd 81 83 fd 81 83");
	sim("set nkk address-report=ascii");
	CHECK_STR(nkk_host_listen(1000), "83 fd 38 31 38 32");
}

TEST(nkk_playback, "temporary timers last for a period or a loop, at 35 ms a picture at best")
{
	start_illustration_2("timer-order=t2-t1");
	CHECK_STR(nkk_host_ask("26 51 55 0a 0a 05 00", ""), "61 79 83");
	CHECK_NKK("timer1_ms", 2500);
	sim("set nkk timer-order=t1-t2");
	CHECK_STR(nkk_host_ask("26 51 55 02 00 00 05", ""), "61 79");
	CHECK_NKK("timer1_ms", 512);
	CHECK_NKK("timer2_ms", 0);

	sim("set nkk temporary-timers=loop");
	sim("mark nkk");
	nkk_host_ask("26 51 55 01 01 00 00", "");
	CHECK_EQ(nkk_host_shown_for(1, 3), 35 * SIM_MS);
	CHECK_NKK("timer1_ms", 1);
}

TEST(nkk_playback, "selecting may keep the loop that was running")
{
	start_illustration_2("select=keep");
	nkk_host_ask("2e 31", "0056");
	host_wait(6 * SIM_S);
	CHECK_STR(nkk_host_shown(1), "41 56 57 59");
}

TEST(nkk_playback, "2E stops a CL01's timer, and leaves the old attributes in force")
{
	start_illustration_2("");
	sim("slot nkk attr 0x70 0070 0000 0000 0071 0a 64");
	nkk_host_ask("2e 31", "0070");
	CHECK_STR(nkk_host_listen(60000), "");
	nkk_host_ask("26 51 65", "");
	host_wait(6 * SIM_S);
	CHECK_STR(nkk_host_shown(1), "41 70 71 72");
}

TEST(nkk_playback, "2E may load the attributes, and still stop the timer")
{
	start_illustration_2("select=load-stop");
	sim("slot nkk attr 0x70 0070 0000 0000 0071 0a 64");
	nkk_host_ask("2e 31", "0070");
	CHECK_STR(nkk_host_listen(60000), "");
	nkk_host_ask("26 51 65", "");
	host_wait(2 * SIM_S);
	CHECK_STR(nkk_host_shown(1), "41 70 71 70");
}

TEST(nkk_playback, "a CL01's timer has T1 first, and only 00 00 is for ever in both orders")
{
	nkk_host_add("nkk-cl01", "");
	nkk_host_ask("26 51 55 05 00 00 05", "");
	CHECK_NKK("timer1_ms", 1280);
	CHECK_NKK("timer2_ms", 0);
	sim("set nkk timer-order=t2-t1");
	nkk_host_ask("26 51 55 00 00 00 05", "");
	CHECK_NKK("timer1_ms", 0);
	CHECK_NKK("timer2_ms", 1280);
}

static void start_kit_loop(const char *jumps)
{
	nkk_host_add("nkk-kit", "");
	sim("slot nkk attr 1 0001 0003 0a 28 0010 0020 %s 0000", jumps);
	sim("slot nkk attr 0x10 0010 0000 00 00 0000 0000 0000 0000 0000");
	sim("slot nkk attr 0x20 0020 0000 00 00 0001 0030 0000 0000 0000");
	CHECK_STR(nkk_host_cycle(), "11");
}

TEST(nkk_playback, "a kit's loop starts again when it has no jump")
{
	start_kit_loop("0000 0000");
	CHECK_STR(nkk_host_listen(1600), "83 ff 00 02 83 ff 00 03 83 ff 00 01");
	CHECK_EQ(nkk_host_shown_for(1, 1), (400 + 100) * SIM_MS);
	CHECK_STR(nkk_host_shown(2), "2");
}

TEST(nkk_playback, "a kit jumps at the end of a loop")
{
	start_kit_loop("0020 0010");
	host_wait(5 * SIM_S);
	CHECK_STR(nkk_host_shown(1), "1 2 3 20");
	CHECK_STR(nkk_host_shown(2), "2 10");
}

TEST(nkk_playback, "a press on a kit assigns the addresses that have a block")
{
	start_kit_loop("0000 0000");
	CHECK_STR(nkk_host_tap("1"), "81 ff 00 10 fe 00 20 b1");
	CHECK_STR(nkk_host_tap("2"), "82 ff 00 01 b2");
	CHECK_NKK("image2", 0x20);
}

TEST(nkk_playback, "a kit that has used its flash plays again only after a reboot")
{
	start_kit_loop("0000 0000");
	nkk_host_ask("2b 56", "0001");
	CHECK_STR(nkk_host_tap("1"), "81 b1");
	CHECK_STR(nkk_host_ask("2d 56", "00010001"), "61 79 ff 00 01 fe 00 01");
	CHECK_STR(nkk_host_listen(5000), "");
	CHECK_STR(nkk_host_ask("24", ""), "61 11");
	CHECK_STR(nkk_host_listen(500), "83 ff 00 02");
	CHECK_STR(nkk_host_ask("26 51 5a", ""), "61 79");
	CHECK_STR(nkk_host_listen(5000), "");
}

TEST(nkk_playback, "the rocker has an address for each key, and one jump")
{
	nkk_host_add("nkk-kit", "kit=rocker");
	sim("slot nkk rocker-attr 1 0001 0002 0a 64 0000 0000 0000 0003 0000");
	for (int address = 3; address <= 6; address++)
		sim("slot nkk rocker-attr %d %04x 0000 00 00 0004 0005 0006 0000 0000", address,
		    address);
	nkk_host_cycle();
	CHECK_STR(nkk_host_listen(5000), "83 fd 00 02 83 fd 00 03");
	CHECK_STR(nkk_host_tap("top"), "91 fd 00 04 b1");
	CHECK_STR(nkk_host_tap("middle"), "92 fd 00 05 b2");
	CHECK_STR(nkk_host_tap("bottom"), "93 fd 00 06 b3");
}
