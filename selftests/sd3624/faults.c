// SPDX-License-Identifier: GPL-2.0
/* Noise, cut wires and lost power. */

#include <stdio.h>

#include "key.h"

#define REFRESH_MS	1000
#define RECOVERY_MS	3000
#define ROUND_EXCHANGES	250
#define NOISE		"drop=150 double=150 flip=150 late=100 late-ms=5 nak=100"

static uint8_t picture[PICTURE_SIZE];

static void setup(void)
{
	key = test_arg("device", "key");
	sim("fault %s off", key);
	key_setup();
}

/* What the noise made of our bytes is not our doing. Once repaired, the key must stay content. */
static void expect_recovery(const char *upper, int group)
{
	sim("fault %s off", key);
	attr_write(key, "refresh_ms", "%d", REFRESH_MS);
	sleep_ms(RECOVERY_MS - REFRESH_MS / 2);
	attr_write(key, "refresh_ms", "0");

	CHECK(shows(picture));
	CHECK_STR(sim_get(key, "upper"), upper);
	CHECK_STR(sim_get(key, "lower"), "127 127 127");
	CHECK_EQ(sim_number(key, "group"), group);
	CHECK_STR(sim_get(key, "positive"), "1");
	CHECK(device_is_online(key));
	sim("excuse %s", key);
}

SETUP(faults)
{
	setup();
}

static void exchange(char *upper, size_t size, int *group)
{
	switch (test_random(8)) {
	case 0:
		snprintf(upper, size, "%u %u %u", 10 + test_random(100), 10 + test_random(100),
			 10 + test_random(100));
		file_write(led_path("upper", "multi_intensity"), upper);
		break;
	case 1:
		*group = (*group + 1 + (int)test_random(15)) % 16;
		attr_write(key, "group", "%d", *group);
		break;
	default:
		picture[test_random(PICTURE_SIZE)] ^= 1U << test_random(4);
		fb_put(fb, picture, sizeof(picture));
	}

	if (fsync(fb)) {
		CHECK(errno == ENOTCONN || errno == EIO);
		sleep_ms(50);
	}
}

TEST(faults, "after lost, doubled and flipped bits and resets, the key is right within 3 s")
{
	unsigned int exchanges = test_scale(60, 10000), done = 0;
	int input = input_open(key), group = 0;
	char upper[16] = "127 127 127";
	int64_t faults = 0;

	while (done < exchanges) {
		sim("mark %s", key);
		sim("fault %s %s reset-at=%u seed=%u", key, NOISE, 1 + test_random(2000),
		    test_random(1U << 30));
		sim("press %s 3", key);
		for (int i = 0; i < ROUND_EXCHANGES && done < exchanges; i++, done++)
			exchange(upper, sizeof(upper), &group);
		if (test_random(2))
			sim("fault %s irq=dead", key);
		sim("release %s 3", key);
		faults += sim_number(key, "faults");

		expect_recovery(upper, group);
		CHECK_EQ(input_keys_down(input), 0);
	}

	test_note("%u exchanges, %lld faults", done, (long long)faults);
	CHECK(faults > exchanges / 20);
	CHECK_IN(log_count(key), 0, 2);
}

TEST(faults, "one refresh repairs a key that was cut off within any command")
{
	for (unsigned int cut = 1; cut < 10; cut += test_scale(7, 1)) {
		sim("fault %s cut=%u", key, cut);
		led_set("upper", text("%u 0 0", cut));
		new_bytes();
		sim("fault %s off", key);

		attr_write(key, "refresh_ms", "%d", REFRESH_MS);
		sleep_ms(REFRESH_MS * 3 / 2);
		attr_write(key, "refresh_ms", "0");
		CHECK_STR(sim_get(key, "upper"), text("%u 0 0", cut));
		CHECK_STR(sim_get(key, "lower"), "127 127 127");
		CHECK(shows(picture));
		sim("excuse %s", key);
	}
}

TEST(faults, "a key that is powered after the Pi shows what was drawn meanwhile")
{
	sim("power %s off", key);
	picture[33] = 0x5a;
	fb_draw(fb, picture, sizeof(picture));
	sim("power %s on", key);
	expect_recovery("127 127 127", 0);
}

SETUP(spi_errors)
{
	setup();
}

TEST(spi_errors, "a failed transfer costs a retry and a count, and no log line")
{
	int64_t retries = device_stat(key, "retries");

	sim("fault %s fail-nth=1", key);
	picture[0] = 1;
	fb_draw(fb, picture, sizeof(picture));
	CHECK(shows(picture));
	CHECK_EQ(device_stat(key, "retries"), retries + 1);
	CHECK_EQ(log_count(key), 0);
}

TEST(spi_errors, "while the bus fails, fsync says so and a held key is let go; then all returns")
{
	int input = input_open(key);

	sim("press %s", key);
	EXPECT_KEY(input, KEY_F13, 1);

	sim("fault %s nak=10000", key);
	picture[9] = 1;
	fb_put(fb, picture, sizeof(picture));
	CHECK(fsync(fb) < 0 && (errno == ENOTCONN || errno == EIO));
	EXPECT_KEY(input, KEY_F13, 0);
	sleep_ms(5000);
	CHECK(!device_is_online(key));
	CHECK_EQ(log_count("the SPI controller fails"), 1);

	sim("fault %s off", key);
	WAIT_FOR(shows(picture), RECOVERY_MS);
	sim("release %s", key);
	CHECK(input_is_quiet(input, 100));
	sim("press %s", key);
	EXPECT_KEY(input, KEY_F13, 1);
	sim("release %s", key);
	EXPECT_KEY(input, KEY_F13, 0);
}
