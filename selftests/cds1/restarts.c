// SPDX-License-Identifier: GPL-2.0
/* Scenes that reset the device, which then takes as long to start as a real one. */

#include "fixture.h"

static const char *const devices[] = { "i2c", "spi", "packets" };

static bool is_refused(const char *scene)
{
	int error = attr_try_write(cds1, "scene", scene);

	CHECK(!error || error == ENOENT);
	return error;
}

/* Writes the two scenes in turn for 40 s, and returns how often the device fell over. */
static int64_t falls_under(const char *first, const char *second, unsigned int pause_ms)
{
	int64_t before = model_count("missing");

	for (unsigned int i = 0; i < 40000 / pause_ms; i++) {
		is_refused(i % 2 ? second : first);
		sleep_ms(pause_ms);
	}
	return model_count("missing") - before;
}

TEST(restarts, "a missing picture that is written each second resets the device once")
{
	for (size_t i = 0; i < COUNT(devices); i++) {
		cds1_start_slow(devices[i]);
		CHECK_EQ(falls_under("image 99", "image 99", 1000), 1);
		CHECK_STR(attr_read(cds1, "scene"), "black");
		CHECK(is_refused("image 99"));
		CHECK(is_refused("image 99 1@2,3"));

		attr_write(cds1, "registers/background", "99");
		CHECK_EQ(attr_try_write(cds1, "registers/switch_mode", "1"), ENOENT);
		show("image 1 1@2,3");
	}
}

TEST(restarts, "of two scenes that take turns, only the one with the missing picture is refused")
{
	for (size_t i = 0; i < COUNT(devices); i++) {
		cds1_start_slow(devices[i]);
		CHECK_IN(falls_under("image 99", "image 1", i ? 1300 : 300), 1, 2);
		CHECK(is_refused("image 99"));
		show("image 1");
	}
}

TEST(restarts, "a missing picture soon after a good scene takes at most two resets to be refused")
{
	for (size_t i = 0; i < COUNT(devices); i++) {
		cds1_start_slow(devices[i]);
		show("image 1");
		CHECK_IN(falls_under("image 99", "image 99", 1000), 1, 2);
		CHECK(is_refused("image 99"));
		show("image 1");
	}
}

TEST(restarts, "a good scene that is written while the device starts is not blamed")
{
	for (size_t i = 0; i < COUNT(devices); i++) {
		cds1_start_slow(devices[i]);
		attr_write(cds1, "scene", "image 99");
		sleep_ms(3000);
		attr_write(cds1, "scene", "image 2");
		sleep_ms(BOOT_MS);
		EXPECT_MODEL("scene", "image 2");
		CHECK(!is_refused("image 2"));
	}
}

static void fall_over(const char *scene)
{
	attr_write(cds1, "scene", "%s", scene);
	EXPECT_ATTR("scene", "black");
	device_wait_online(cds1, RECOVERY_MS);
	CHECK(is_refused(scene));
}

TEST(restarts, "a refused scene is tried again once the drive may have changed")
{
	cds1_start("spi", "");
	fall_over("image 99");
	fall_over("video 99 loop");
	CHECK(is_refused("image 99"));

	attr_write(cds1, "reset", "1");
	WAIT_FOR(device_stat(cds1, "resets") == 3, RECOVERY_MS);
	fall_over("image 99");

	cds1_wait_settled();
	sim("power spi cycle");
	WAIT_FOR(device_stat(cds1, "resets") == 5, RECOVERY_MS);
	fall_over("image 99");

	attr_write(cds1, "config_mode", "1");
	CHECK(!is_refused("image 99"));
}
