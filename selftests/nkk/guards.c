// SPDX-License-Identifier: GPL-2.0
/* What could destroy a panel or its data does not happen unasked. */

#include <fcntl.h>
#include <string.h>

#include "rig.h"

static uint8_t picture[768] = { 0x5a };

static bool map_has(const uint8_t *map, unsigned int address)
{
	return map[address / 8] & 1 << address % 8;
}

static const char *slot_state(const struct rig *rig, unsigned int address)
{
	struct nkk_slots slots = { .format = NKK_FORMAT_ROCKER };

	CHECK_EQ(request(rig, NKK_IOC_GET_SLOTS, &slots), 0);
	if (map_has(slots.used, address))
		return map_has(slots.erased, address) ? "both" : "used";
	return map_has(slots.erased, address) ? "erased" : "unknown";
}

TEST(guards, "a slot that somebody else used gets EEXIST, and is read only once")
{
	struct rig rig = rig_wired("rocker", "");
	uint8_t last_byte_only[768];

	memset(last_byte_only, 0xff, sizeof(last_byte_only));
	last_byte_only[767] = 0xfe;
	CHECK_EQ(picture_write(&rig, NKK_FORMAT_ROCKER, 8, last_byte_only), 0);
	rig_power_cycle(&rig);
	CHECK_STR(slot_state(&rig, 8), "unknown");

	sim("mark rocker");
	for (int i = 0; i < 3; i++)
		CHECK_EQ(picture_write(&rig, NKK_FORMAT_ROCKER, 8, picture), EEXIST);
	CHECK_STR(slot_state(&rig, 8), "used");
	CHECK_EQ(sim_number("rocker", "uploads"), 1);
	CHECK_EQ(sim_number("rocker", "downloads"), 0);
}

TEST(guards, "after an erase no slot is read, even past a reboot that the driver asked for")
{
	struct rig rig = rig_wired("rocker", "");

	sim("slot %s rocker 511 00", rig.name);
	CHECK_EQ(flash_erase(&rig), 0);
	CHECK_EQ(picture_write(&rig, NKK_FORMAT_ROCKER, 511, picture), 0);
	CHECK_EQ(picture_write(&rig, NKK_FORMAT_ROCKER, 511, picture), EEXIST);

	attr_write("rocker", "reset", "1");
	device_wait_online("rocker", 1000);
	CHECK_STR(slot_state(&rig, 511), "used");
	CHECK_STR(slot_state(&rig, 1), "erased");
	CHECK_EQ(picture_write(&rig, NKK_FORMAT_ROCKER, 1, picture), 0);
	CHECK_EQ(sim_number("rocker", "uploads"), 0);
}

TEST(guards, "a kit's attribute block and set-up are written only once")
{
	struct nkk_attributes block = { .address = 3, .end = 4 };
	struct nkk_setup setup = { .start = { 1, 2 } };
	struct rig rig = rig_wired("kit", "");

	for (int err = 0; err <= EEXIST; err += EEXIST) {
		CHECK_EQ(request(&rig, NKK_IOC_WRITE_ATTRIBUTES, &block), err);
		CHECK_EQ(request(&rig, NKK_IOC_WRITE_SETUP, &setup), err);
		block.end++;
		setup.start[1]++;
	}
}

TEST(guards, "a bad address, length, format or key is refused before any byte is sent")
{
	static struct nkk_picture bad[] = {
		{ 0, 768, NKK_FORMAT_ROCKER, 0 }, { 0, 768, NKK_FORMAT_ROCKER, 512 },
		{ 0, 767, NKK_FORMAT_ROCKER, 1 }, { 0, 769, NKK_FORMAT_ROCKER, 1 },
		{ 0, UINT32_MAX, NKK_FORMAT_ROCKER, 1 }, { 0, 768, NKK_FORMATS, 1 },
	};
	struct rig rig = rig_wired("rocker", "");

	for (size_t i = 0; i < COUNT(bad); i++) {
		CHECK_EQ(request(&rig, NKK_IOC_WRITE_PICTURE, &bad[i]), EINVAL);
		CHECK_EQ(request(&rig, NKK_IOC_READ_PICTURE, &bad[i]), EINVAL);
	}
	CHECK_EQ(picture_write(&rig, NKK_FORMAT_ROCKER, 1, NULL), EFAULT);
	CHECK_EQ(request(&rig, NKK_IOC_WRITE_ATTRIBUTES,
			 &(struct nkk_attributes){ .address = 1, .end = 512 }), EINVAL);
	CHECK_EQ(request(&rig, NKK_IOC_READ_ATTRIBUTES, &(struct nkk_attributes){ 0 }), EINVAL);
	CHECK_EQ(request(&rig, NKK_IOC_WRITE_SETUP, &(struct nkk_setup){ 0 }), EINVAL);
	CHECK_EQ(slots_show(&rig, 512, 0), EINVAL);
	CHECK_EQ(slots_show(&rig, 1, 1), EINVAL);
	CHECK_EQ(request(&rig, NKK_IOC_ERASE, &(uint32_t){ 1 }), EINVAL);
	CHECK_EQ(request(&rig, NKK_IOC_SET_KIT, &(uint32_t){ NKK_KIT_CL01_SWITCH }), EINVAL);

	rig.node = open("/dev/rocker", O_RDONLY);
	CHECK_EQ(flash_erase(&rig), EBADF);
	CHECK_EQ(picture_write(&rig, NKK_FORMAT_ROCKER, 1, picture), EBADF);
	CHECK_EQ(sim_number("rocker", "rx_bytes"), 0);
}

TEST(guards, "an erase may take two minutes, and nothing is sent meanwhile")
{
	struct rig rig = rig_wired("kit", "");
	uint64_t start = now_ns();

	sim("set kit erase-ms=125000");
	sim("press kit 1");
	EXPECT_KEY(rig.keys, KEY_F13, 1);
	CHECK_EQ(flash_erase(&rig), 0);
	CHECK_IN((now_ns() - start) / 1000000000, 125, 126);
	sim("release kit 1");
	EXPECT_KEY(rig.keys, KEY_F13, 0);
}

static void try_without_privilege(void *arg)
{
	struct nkk_oled oled = { NKK_OLED_COMMAND, 2, { 0x81, 0xff } };
	const struct rig *rigs = arg;

	drop_privileges(true);
	CHECK_EQ(request(&rigs[0], NKK_IOC_SET_KIT, &(uint32_t){ NKK_KIT_DS }), EPERM);
	CHECK_EQ(attr_try_write("kit", "kit", "ds"), EPERM);
	CHECK_EQ(request(&rigs[1], NKK_IOC_OLED, &oled), EPERM);
}

TEST(guards, "the kit code and direct OLED commands need CAP_SYS_RAWIO")
{
	struct rig rigs[] = { rig_wired("kit", ""), rig_wired("cl01", "") };

	child_join(child_start(try_without_privilege, rigs));
	CHECK_EQ(sim_number("kit", "rx_bytes") + sim_number("cl01", "rx_bytes"), 0);
}

TEST(guards, "with the privilege, bytes reach the OLED modules")
{
	struct nkk_oled window = { NKK_OLED_COMMAND, 6, { 0x15, 0x12, 0x12, 0x75, 3, 3 } };
	struct nkk_oled level = { NKK_OLED_COMMAND_WHILE_OFF, 2, { 0x87, 5 } };
	struct nkk_oled pixel = { NKK_OLED_DATA, 2, { 0x00, 0x1f } };
	struct rig rig = rig_wired("cl01", "");

	rig_stop_playback(&rig);
	CHECK_EQ(request(&rig, NKK_IOC_OLED, &window), 0);
	CHECK_EQ(request(&rig, NKK_IOC_OLED, &pixel), 0);
	CHECK_EQ(request(&rig, NKK_IOC_OLED, &level), 0);
	CHECK_EQ(sim_pixel("cl01", 1, 2, 3), RED);
	CHECK_EQ(sim_number("cl01", "brightness"), 5);
	CHECK_EQ(slots_show(&rig, 2, 0), 0);

	pixel.length = NKK_MAX_OLED + 1;
	CHECK_EQ(request(&rig, NKK_IOC_OLED, &pixel), EINVAL);
}

TEST(guards, "a kit other than the named one is warned of once, and changed only on request")
{
	struct rig rig = rig_attached("nkk-kit", "kit=ff fitted=fs", "nkk,kit=fs");

	rig_power_cycle(&rig);
	CHECK_EQ(log_count("described as \"fs\", but the controller is set to \"ff\""), 1);
	CHECK_EQ(sim_number("usb", "kit_writes"), 0);
	CHECK_STR(attr_read("usb", "kit"), "ff");

	attr_write("usb", "kit", "fs\n");
	CHECK_STR(attr_read("usb", "kit"), "fs");
	CHECK_STR(sim_get("usb", "running_kit"), "fs");
	CHECK_EQ(sim_number("usb", "kit_writes"), 1);
}

TEST(guards, "a label cannot hide another node, and wrong properties say what is wrong")
{
	static const struct {
		const char *kind, *settings;
		int err;
		const char *message;
	} cases[] = {
		{ "nkk-kit", "label=null", EEXIST, "/dev/null belongs to something else" },
		{ "nkk-kit", "label=sdb1", EEXIST, "/dev/sdb1 belongs" },
		{ "nkk-kit", "label=ttyUSB7", EEXIST, "/dev/ttyUSB7 belongs" },
		{ "nkk-kit", "label=keypanel", EEXIST, "/dev/keypanel belongs" },
		{ "nkk-kit", "nkk,kit=display", EINVAL, "nkk,kit must be" },
		{ "nkk-kit", "nkk,framebuffer=mirror", EINVAL, "a kit has no framebuffer" },
		{ "nkk-cl01", "nkk,framebuffer=both", EINVAL, "must be per-key or mirror" },
		{ "nkk-cl01", "nkk,framebuffer=per-key", EINVAL, "per-key needs nkk,scratch-slot" },
		{ "nkk-cl01", "nkk,framebuffer=per-key nkk,scratch-slot=65533 nkk,scratch-count=4",
		  EINVAL, "nkk,scratch-slot must be one number from 1 to 65532" },
	};
	struct attachment attachment;

	rig_plug("nkk-kit", "");
	for (size_t i = 0; i < COUNT(cases); i++) {
		CHECK_EQ(attach_try(&attachment, cases[i].kind, RIG_PTY, cases[i].settings),
			 cases[i].err);
		CHECK_EQ(log_count(cases[i].message), 1);
	}
	CHECK_EQ(sim_number("usb", "rx_bytes"), 0);
}
