// SPDX-License-Identifier: GPL-2.0
/* The other requests of /dev/<name>, and its events. */

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "rig.h"

static int step(const struct rig *rig, int display, int direction)
{
	struct nkk_step one = { (uint16_t)display, (int16_t)direction };

	return request(rig, NKK_IOC_STEP, &one);
}

TEST(commands, "a CL01 steps as in its manual's examples")
{
	struct rig rig = rig_wired("cl01", "");

	rig_stop_playback(&rig);
	CHECK_EQ(slots_show(&rig, 0x00a1, 0x2345), 0);
	for (int i = 1; i <= 2; i++) {
		CHECK_EQ(step(&rig, 0, 1), 0);
		CHECK_EQ(step(&rig, 1, -1), 0);
		CHECK_EQ(sim_number("cl01", "image1"), 0x00a1 + i);
		CHECK_EQ(sim_number("cl01", "image2"), 0x2345 - i);
		CHECK_EQ(attr_number("cl01", "image2"), 0x2345 - i);
	}

	CHECK_EQ(slots_show(&rig, 1, 0xffff), 0);
	CHECK_EQ(step(&rig, 0, -1), EINVAL);
	CHECK_EQ(step(&rig, 1, 1), EINVAL);
	CHECK_EQ(step(&rig, 2, 1), EINVAL);
	CHECK_EQ(step(&rig, 0, 2), EINVAL);
}

TEST(commands, "temporary timers expire at their time")
{
	struct nkk_timers timers = { .timer1 = { 0, 1 }, .timer2 = { 0x24, 0 } };
	struct rig rig = rig_wired("cl01", "");
	struct nkk_event event;
	uint64_t start;

	rig_stop_playback(&rig);
	CHECK_EQ(request(&rig, NKK_IOC_SET_TIMERS, &timers), 0);
	start = now_ns();
	CHECK(rig_next_event(&rig, NKK_EVENT_TIMER, &event, 1000));
	CHECK_EQ(event.display, 1);
	CHECK_IN((event.time_ns - start) / 1000000, 250, 262);
	CHECK_EQ(attr_number("cl01", "playback"), 1);
}

TEST(commands, "a CL01's picture that is to stay for ever does, whichever timer byte comes first")
{
	static const char *const orders[] = { "t1-t2", "t2-t1" };
	struct nkk_attributes block = { .address = 5, .end = 6, .timer2 = 1 };
	struct nkk_timers timers = { .timer2 = { 1, 1 } };
	struct nkk_event event;

	for (size_t i = 0; i < COUNT(orders); i++) {
		struct rig rig = rig_wired("cl01", text("select=load timer-order=%s", orders[i]));

		CHECK_EQ(request(&rig, NKK_IOC_WRITE_ATTRIBUTES, &block), 0);
		attr_write("cl01", "playback", "1");
		rig_settle(&rig);
		CHECK_EQ(slots_show(&rig, 5, 5), 0);
		CHECK(!rig_next_event(&rig, NKK_EVENT_TIMER, &event, 700));
		CHECK_EQ(request(&rig, NKK_IOC_SET_TIMERS, &timers), 0);
		CHECK(!rig_next_event(&rig, NKK_EVENT_TIMER, &event, 700));
	}
}

TEST(commands, "newer firmware draws text and rows")
{
	struct nkk_text words = {
		.display = 1, .row = 20, .length = 8, .foreground = 0xffff, .background = 0x001f,
		.text = "Feed 1.5",
	};
	struct nkk_fill fill = { .row = 60, .count = 4, .color = 0xf800 };
	struct rig rig = rig_wired("kit", "kit=fs");

	CHECK_EQ(request(&rig, NKK_IOC_DRAW_TEXT, &words), 0);
	CHECK_STR(sim_get("kit", "text2"), "Feed 1.5");
	CHECK_EQ(sim_pixel("kit", 1, 34, 21), BLUE);
	CHECK_EQ(request(&rig, NKK_IOC_FILL_ROWS, &fill), 0);
	CHECK_EQ(sim_pixel("kit", 0, 95, 60), RED);
	CHECK(sim_pixel("kit", 0, 95, 59) != RED);

	sim("mark kit");
	fill.count = 5;
	CHECK_EQ(request(&rig, NKK_IOC_FILL_ROWS, &fill), EINVAL);
	words.column = 2;
	CHECK_EQ(request(&rig, NKK_IOC_DRAW_TEXT, &words), EINVAL);
	words.column = 0;
	words.text[0] = '\n';
	CHECK_EQ(request(&rig, NKK_IOC_DRAW_TEXT, &words), EINVAL);
	CHECK_EQ(sim_number("kit", "rx_bytes"), 0);
}

TEST(commands, "what a controller lacks is refused without a byte on the wire")
{
	struct rig kit = rig_wired("kit", "controller=s02l1"), cl01 = rig_wired("cl01", "");
	struct nkk_slots slots = { 0 };
	struct nkk_info info;

	CHECK_EQ(request(&kit, NKK_IOC_GET_INFO, &info), 0);
	CHECK_EQ(info.features, NKK_FEATURE_ERASE);
	CHECK_EQ(request(&kit, NKK_IOC_FILL_ROWS, &(struct nkk_fill){ .count = 1 }), EOPNOTSUPP);
	CHECK_EQ(step(&kit, 0, 1), EOPNOTSUPP);
	CHECK_EQ(flash_erase(&cl01), EOPNOTSUPP);
	CHECK_EQ(request(&cl01, NKK_IOC_GET_SLOTS, &slots), EOPNOTSUPP);
	CHECK_EQ(request(&cl01, _IO(NKK_IOC_TYPE, 0x7f), NULL), ENOTTY);
	CHECK_EQ(sim_number("kit", "rx_bytes") + sim_number("cl01", "rx_bytes"), 0);
}

TEST(commands, "the wire times that are announced are those that a picture takes")
{
	struct rig rig = rig_wired("rocker", "");
	uint8_t picture[768] = { 1 };
	struct nkk_info info;
	uint64_t start;

	CHECK_EQ(request(&rig, NKK_IOC_GET_INFO, &info), 0);
	start = now_ns();
	CHECK_EQ(picture_read(&rig, NKK_FORMAT_ROCKER, 1, picture), 0);
	CHECK_IN((now_ns() - start) / info.read_byte_ns, 768, 800);
	start = now_ns();
	CHECK_EQ(picture_write(&rig, NKK_FORMAT_ROCKER, 1, picture), 0);
	CHECK_IN((now_ns() - start) / info.write_byte_ns, 768, 800);
}

TEST(commands, "each file gets every event, and a slow reader is told what it missed")
{
	struct rig rig = rig_wired("kit", "");
	int slow = open("/dev/kit", O_RDONLY);
	struct nkk_event event, events[200];

	CHECK_ERRNO(read(rig.node, &event, sizeof(event)), EAGAIN);
	CHECK_ERRNO(read(rig.node, &event, sizeof(event) - 1), EINVAL);

	for (int i = 1; i <= 130; i++) {
		sim("inject kit fe 00 %02x", i);
		CHECK(rig_next_event(&rig, NKK_EVENT_ADDRESS, &event, 100));
		CHECK(event.address == i && event.display == 1 && !event.lost);
	}

	CHECK_EQ(read(slow, events, sizeof(events)), 128 * sizeof(event));
	CHECK(events[0].address == 3 && events[0].lost == 2 && !events[1].lost);
}

TEST(commands, "a fault of the microSD card fails the command, and is an event")
{
	static const char *const readings[] = { "goes-on", "ends" };
	struct nkk_attributes block = { .address = 9, .end = 9 };
	struct rig rig = rig_wired("cl01", "");
	struct nkk_event event;

	rig_stop_playback(&rig);
	for (size_t i = 0; i < COUNT(readings); i++) {
		sim("set cl01 card-fault=%s", readings[i]);
		sim("card-fault cl01");
		CHECK_EQ(request(&rig, NKK_IOC_WRITE_ATTRIBUTES, &block), EIO);
		CHECK(rig_next_event(&rig, NKK_EVENT_CARD_FAULT, &event, 0));
		CHECK_EQ(request(&rig, NKK_IOC_WRITE_ATTRIBUTES, &block), 0);

		sim("card-fault cl01");
		CHECK_EQ(request(&rig, NKK_IOC_READ_ATTRIBUTES, &block), EIO);
		CHECK(rig_next_event(&rig, NKK_EVENT_CARD_FAULT, &event, 0));
		CHECK_EQ(request(&rig, NKK_IOC_READ_ATTRIBUTES, &block), 0);
	}
}

TEST(commands, "a CL01 whose card is dead comes online, and its keys work")
{
	struct rig rig = rig_wired("cl01", "card-fault=ends");

	sim("card-fault cl01 100000");
	rig_power_cycle(&rig);
	sleep_ms(1000);
	attr_write("cl01", "image1", "7");
	sleep_ms(5000);
	CHECK(device_is_online("cl01"));
	CHECK_IN(log_count("cl01: "), 0, 1);

	sim("card-fault cl01 0");
	rig_settle(&rig);
	sleep_ms(1500);
	rig_expect_stroke(&rig, "1", KEY_F13);
}

TEST(commands, "a 32-bit program stores, reads and listens")
{
	const char *output;
	int status;

	rig_wired("rocker", "");
	status = shell(&output, "nkk32 /dev/rocker");
	CHECK_STR(output, "ok");
	CHECK_EQ(status, 0);
	CHECK_EQ(sim_number("rocker", "image1"), 0x132);
}
