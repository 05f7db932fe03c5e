// SPDX-License-Identifier: GPL-2.0
/* The CL01's flag byte, and address reports. */

#include "rig.h"

static int64_t mishaps(const struct rig *rig)
{
	return device_stat(rig->name, "timeouts") + device_stat(rig->name, "lost_events");
}

static void expect_keys(const struct rig *rig, unsigned int flags)
{
	sim("press cl01 2");
	if (!(flags & NKK_CL01_NO_PRESSES)) {
		EXPECT_KEY(rig->keys, KEY_F14, 1);
		if (flags & NKK_CL01_NO_RELEASES)
			EXPECT_KEY(rig->keys, KEY_F14, 0);
	}
	CHECK(input_is_quiet(rig->keys, 20));

	sim("release cl01 2");
	if (!(flags & (NKK_CL01_NO_PRESSES | NKK_CL01_NO_RELEASES)))
		EXPECT_KEY(rig->keys, KEY_F14, 0);
	CHECK(input_is_quiet(rig->keys, 20));
}

/* Each set-up is stored under the flags before it, which stay in force until the reset. */
TEST(flags, "a CL01 works with each of its 256 flag bytes")
{
	struct nkk_attributes block = { .address = 0x8182, .press = { 0xb161, 0x7911 } }, back;
	struct rig rig = rig_wired("cl01", "picture-ms=1");
	int64_t before = mishaps(&rig);
	struct nkk_event event;

	for (unsigned int flags = 0; flags < 256; flags++) {
		struct nkk_setup setup = { .start = { 1, 2 }, .flags = (uint8_t)flags }, stored;

		CHECK_EQ(request(&rig, NKK_IOC_WRITE_SETUP, &setup), 0);
		sim("power cl01 cycle");
		CHECK(rig_next_event(&rig, NKK_EVENT_RESET, &event, 1000));

		CHECK_EQ(request(&rig, NKK_IOC_READ_SETUP, &stored), 0);
		CHECK_MEM(&stored, &setup, sizeof(setup));
		CHECK_EQ(sim_number("cl01", "flags"), flags);

		block.end = (uint16_t)(0x0101 * flags);
		back = (struct nkk_attributes) { .address = block.address };
		CHECK_EQ(request(&rig, NKK_IOC_WRITE_ATTRIBUTES, &block), 0);
		CHECK_EQ(request(&rig, NKK_IOC_READ_ATTRIBUTES, &back), 0);
		CHECK_MEM(&back, &block, sizeof(block));

		CHECK_EQ(slots_show(&rig, 0x8100 + flags, 0), 0);
		CHECK_EQ(sim_number("cl01", "image1"), 0x8100 + flags);
		expect_keys(&rig, flags);
	}

	CHECK_EQ(mishaps(&rig), before);
	CHECK_EQ(log_count("turns press reports off"), 2);
}

TEST(flags, "pictures cross with 61, 79 or both turned off, on firmware 1.2 as well")
{
	static const char *const options[] = {
		"flags=0x16 firmware=1.2", "flags=0x02 ping=always", "flags=0x04 ping-reply=61-79",
	};
	uint8_t picture[6144], back[6144];

	for (size_t i = 0; i < COUNT(options); i++) {
		struct rig rig = rig_wired("cl01", options[i]);

		picture_randomize(picture, sizeof(picture));
		CHECK_EQ(picture_write(&rig, NKK_FORMAT_64X48, 0xffff, picture), 0);
		CHECK_EQ(picture_read(&rig, NKK_FORMAT_64X48, 0xffff, back), 0);
		CHECK_MEM(back, picture, sizeof(picture));
		CHECK(input_is_quiet(rig.keys, 50));
	}
}

TEST(flags, "a dropped command is an error even where the flags silence every sign of it")
{
	struct nkk_attributes block = { .address = 5, .end = 6 };
	struct rig rig = rig_wired("cl01", "flags=0x96");

	sim("abort cl01 9 2a");
	CHECK_EQ(request(&rig, NKK_IOC_WRITE_ATTRIBUTES, &block), EREMOTEIO);
	/* Nothing told the driver to let the line rest before it read the block back. */
	sim("excuse cl01");
	CHECK_EQ(request(&rig, NKK_IOC_WRITE_ATTRIBUTES, &block), 0);
}

static void expect_every_byte_value(const struct rig *rig)
{
	int64_t before = mishaps(rig);
	struct nkk_event event;

	rig_stop_playback(rig);
	while (rig_next_event(rig, NKK_EVENT_ADDRESS, &event, 0))
		;

	for (unsigned int value = 0; value < 256; value++) {
		unsigned int address = (rig->is_cl01 ? 255 - value : ~value & 1) << 8 | value;

		CHECK_EQ(slots_show(rig, address, 0), 0);
		CHECK(rig_next_event(rig, NKK_EVENT_ADDRESS, &event, 200));
		CHECK_EQ(event.address, address);
	}

	CHECK(input_is_quiet(rig->keys, 50));
	CHECK_EQ(mishaps(rig), before);
	CHECK_EQ(sim_number(rig->name, "commands"), 256);
}

TEST(flags, "a kit's raw and ASCII address reports may hold any byte")
{
	struct rig rig = rig_wired("rocker", "address-report=raw reports=between");

	expect_every_byte_value(&rig);
	sim("set rocker address-report=ascii");
	expect_every_byte_value(&rig);
}

TEST(flags, "a CL01's raw and ASCII address reports may hold any byte")
{
	struct rig rig = rig_wired("cl01", "flags=0 reports=between");

	expect_every_byte_value(&rig);
	rig = rig_attached("nkk-cl01", "flags=0 address-report=ascii", "nkk,ascii-addresses");
	expect_every_byte_value(&rig);
}
