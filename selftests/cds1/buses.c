// SPDX-License-Identifier: GPL-2.0
/* What is peculiar to each bus, and to the IRQ line. */

#include <string.h>

#include "fixture.h"

static const char *const wired[] = { "i2c", "spi", "serdev" };

static int64_t transactions_during(unsigned int ms)
{
	int64_t before = model_count("transactions");

	sleep_ms(ms);
	return model_count("transactions") - before;
}

static void expect_keys_to_cost_one_transaction(void)
{
	for (unsigned int kind = 0; kind < STROKE_KINDS; kind += 3) {
		int64_t before = model_count("transactions");

		strike(kind);
		expect_stroke(kind);
		sleep_ms(100);
		CHECK_EQ(model_count("transactions") - before, 1);
	}
}

TEST(buses, "with an IRQ line a key costs one transaction, a scene two, and idling none")
{
	for (size_t i = 0; i < COUNT(wired); i++) {
		int64_t before, wakeups;

		cds1_start(wired[i], "");
		expect_keys_to_cost_one_transaction();

		before = model_count("transactions");
		show("image 1 2@3,4");
		sleep_ms(1000);
		CHECK_EQ(model_count("transactions") - before, 2);

		wakeups = device_stat(cds1, "wakeups");
		CHECK_EQ(transactions_during(10000), 0);
		CHECK_EQ(device_stat(cds1, "wakeups"), wakeups);
	}
}

TEST(buses, "interrupt packets stand in for the line")
{
	cds1_start("packets", "packet-ahead=off");
	strike(0);
	expect_stroke(0);
	expect_keys_to_cost_one_transaction();
	CHECK_IN(transactions_during(6000), 3, 4);
}

TEST(buses, "with neither, it polls only while somebody listens or a scene needs watching")
{
	cds1_start("polled", "");
	CHECK_IN(transactions_during(1000), 20, 40);

	cds1_inhibit(true);
	sleep_ms(1000);
	CHECK_EQ(transactions_during(5000), 0);

	show("image 2");
	sleep_ms(1000);
	CHECK_IN(transactions_during(6000), 3, 4);
	sim("power %s cycle", cds1);
	EXPECT_MODEL("scene", "image 2");
	show("black");
}

TEST(buses, "a stuck IRQ line neither storms nor starves, and is trusted again")
{
	cds1_start("i2c", "");
	sim("fault i2c irq=stuck");
	sleep_ms(200);
	CHECK_IN(transactions_during(1000), 20, 40);
	dress();
	expect_dressed();
	strike(1);
	expect_stroke(1);
	CHECK_EQ(log_count("IRQ_n stays low"), 1);

	sim("fault i2c off");
	sleep_ms(1000);
	CHECK_EQ(transactions_during(5000), 0);
	expect_keys_to_cost_one_transaction();
}

TEST(buses, "a dead IRQ line is found by a refresh, and replaced by polling")
{
	cds1_start("spi", "");
	sim("fault spi irq=dead");
	attr_write(cds1, "refresh_ms", "500");
	strike(0);
	expect_stroke(0);
	attr_write(cds1, "refresh_ms", "0");
	strike(1);
	expect_stroke(1);
	CHECK_EQ(log_count("IRQ_n stayed high"), 1);

	sim("fault spi off");
	strike(2);
	expect_stroke(2);
	sleep_ms(200);
	CHECK_EQ(transactions_during(5000), 0);
}

TEST(buses, "a refresh finds a reset that nothing told of, and restarts no video")
{
	int64_t videos;

	cds1_start("spi", "");
	show("video 1 loop");
	attr_write(cds1, "refresh_ms", "200");
	videos = model_count("videos");
	CHECK(transactions_during(1000) > 4);
	CHECK_EQ(model_count("videos"), videos);

	sim("fault spi irq=dead");
	sim("power spi cycle");
	EXPECT_MODEL("scene", "video 1 loop");
	attr_write(cds1, "refresh_ms", "0");
	sim("fault spi off");
	cds1_inhibit(true);
	show("black");
}

TEST(buses, "every I2C framing is found with no write, and leaves the line quiet")
{
	for (unsigned int i = 0; i < 8; i++) {
		int64_t writes = sim_number("i2c", "writes");

		cds1_start("i2c", text("i2c-read-bit=%s i2c-crc=%s i2c-reply=%s crc-clear=%s",
				       i & 4 ? "clear" : "set", i & 2 ? "address" : "plain",
				       i & 1 ? "header" : "bare", i % 3 ? "write" : "read"));
		/* Unbinding turns it dark, and binding sends the wanted state. */
		CHECK_EQ(model_count("writes") - writes, 2);
		expect_keys_to_cost_one_transaction();
		CHECK_EQ(device_stat(cds1, "irq_faults"), 0);
	}
}

TEST(buses, "an I2C error now and then costs a retry and no log line")
{
	cds1_start("i2c", "");
	for (unsigned int nth = 1; nth <= 2; nth++) {
		sim("fault i2c fail-nth=%u", nth);
		strike(nth);
		expect_stroke(nth);
		sleep_ms(200);
	}
	CHECK_EQ(device_stat(cds1, "retries"), 2);
	CHECK_EQ(device_stat(cds1, "disconnects"), 0);
	CHECK_EQ(log_count("keypanel i2c"), 0);
	sim("excuse i2c");
}

TEST(buses, "the firmware gets 10 ms after each I2C write, and after each refusal")
{
	int64_t too_soon;
	uint64_t start;

	cds1_start("i2c", "i2c-busy=refuse");
	too_soon = model_count("too_soon");
	dress();
	expect_dressed();
	cds1_wait_settled();
	CHECK_EQ(model_count("too_soon"), too_soon);

	sim("fault i2c nak=10000");
	start = now_ns();
	attr_write(cds1, "scene", "image 1");
	WAIT_FOR(device_stat(cds1, "retries") >= 3, RECOVERY_MS);
	CHECK(now_ns() - start >= 3 * 10000000ULL);
	sim("fault i2c off");
	EXPECT_MODEL("scene", "image 1");
}

TEST(buses, "a reply that only its CRC shows to be wrong is not believed")
{
	const char *value;

	cds1_start("i2c", "i2c-reply=bare i2c-probing=always");
	sim("fault i2c flip=10000 dir=tx");
	CHECK_EQ(file_try_read(attr_path("i2c", "registers/als_status"), &value), EIO);
	sim("fault i2c off");
	CHECK(device_stat("i2c", "crc_errors") > 0);

	sleep_ms(3000);
	sim("excuse i2c");
}

TEST(buses, "a scene whose mode is garbled on I2C shows, though every register reads back right")
{
	static const char *const devices[] = { "i2c", "polled" };

	for (unsigned int i = 0; i < 4; i++) {
		int64_t bad;

		cds1_start(devices[i / 2], i % 2 ? "apply=mode crc-clear=write" : "apply=mode");
		show("image 1");
		cds1_inhibit(true);
		sleep_ms(1000);

		/* The number takes four bytes, and the mode follows. */
		bad = model_count("bad_frames");
		sim("fault %s hit=6 mask=1", cds1);
		show("image 2");
		CHECK_EQ(model_count("bad_frames"), bad + 1);
		sim("fault %s off", cds1);
		sim("excuse %s", cds1);
	}
}

TEST(buses, "a garbled I2C write, which nothing acknowledges, is mended")
{
	static const char *const devices[] = { "i2c", "polled" };

	for (unsigned int i = 0; i < 4; i++) {
		int64_t bad = sim_number(devices[i / 2], "bad_frames");

		cds1_start(devices[i / 2], i % 2 ? "crc-clear=write" : "");
		cds1_inhibit(true);
		sleep_ms(1000);

		sim("fault %s flip=10000 dir=rx", cds1);
		file_write(backlight_path("brightness"), "3");
		WAIT_FOR(model_count("bad_frames") > bad, 100);
		sim("fault %s off", cds1);
		EXPECT_REGISTER(0x12, 3);

		sleep_ms(2000);
		CHECK_EQ(transactions_during(3000), 0);
		sim("excuse %s", cds1);
	}
}

static void strike_many(void *name)
{
	cds1 = name;
	input = input_open(cds1);
	for (unsigned int i = 0; i < 18; i++) {
		attr_write(cds1, "scene", "image %u", 1 + i + (unsigned int)strlen(cds1));
		strike(i / 2);
		expect_stroke(i / 2);
	}
	EXPECT_MODEL("scene", attr_read(cds1, "scene"));
	CHECK_EQ(device_stat(cds1, "retries"), 0);
}

TEST(buses, "two devices on one I2C bus, and two on one SPI bus, work together")
{
	static char names[][8] = { "i2c", "polled", "spi", "spi2" };
	pid_t children[COUNT(names)];

	for (size_t i = 0; i < COUNT(names); i++)
		cds1_start(names[i], "");
	for (size_t i = 0; i < COUNT(names); i++)
		children[i] = child_start(strike_many, names[i]);
	for (size_t i = 0; i < COUNT(names); i++)
		child_join(children[i]);
}

TEST(buses, "no other message gets onto the SPI bus while chip select is held")
{
	cds1_start("spi2", "");
	cds1_start("spi", "");
	sim("mark spi2");

	strike(0);
	sleep_ms(2);
	sim("stroke spi2 top short");
	expect_stroke(0);
	sleep_ms(50);
	CHECK(sim_number("spi2", "first_rx_ns") > model_count("last_tx_ns"));
}

TEST(buses, "the I2C bus is free while a reply is awaited")
{
	uint64_t start;

	cds1_start("polled", "");
	cds1_inhibit(true);
	cds1_start("i2c", "");
	sleep_ms(1000);

	start = now_ns();
	strike(0);
	sleep_ms(2);
	attr_write("polled", "snap_angle", "15");
	expect_stroke(0);
	/* The neighbour was written between the request and its reply. */
	CHECK_IN(sim_number("polled", "last_write_ns"), start, model_count("last_tx_ns"));
}

/* In any order, since the stranger may appear in the middle of a search. */
static void expect_only_id_requests(const char *log)
{
	static const char *const requests[] = { "81 00 a3", "81 00 e8", "01 00 15", "01 00 5e" };

	for (size_t i = 0; i < COUNT(requests); i++)
		CHECK(strstr(log, requests[i]));
	CHECK_EQ(strlen(log) + 1, COUNT(requests) * sizeof("81 00 a3"));
}

TEST(stranger, "something else at 0x3F is sent only requests for the ID, and not for long")
{
	static const char *const answers[] = { "00", "ff", "53" };

	cds1 = "stranger";
	dress();
	for (size_t i = 0; i < COUNT(answers); i++) {
		int64_t writes;

		sim("add i2c-stranger stranger i2c=0 address=0x3f answer=%s", answers[i]);
		sleep_ms(25000);
		writes = model_count("writes");
		sleep_ms(25000);
		CHECK_EQ(model_count("writes"), writes);
		CHECK(!device_is_online(cds1));
		CHECK(strstr(attr_read(cds1, "offline_cause"), "no CDS1"));
		expect_only_id_requests(sim("log stranger"));
		sim("remove stranger");
		sleep_ms(2000);
	}
}

TEST(stranger, "a CDS1 that is powered after the Pi comes online by itself")
{
	cds1 = "stranger";
	dress();
	sim("add cds1 stranger i2c=0 address=0x3f boot-ms=12000");
	sleep_ms(12000);
	cds1_inhibit(false);
	expect_dressed();
	sim("remove stranger");
}

TEST(stranger, "a CDS1 that echoes for minutes while it starts is asked ever less, and is found")
{
	struct binding binding = device_binding("stranger");
	int64_t early, before;

	cds1 = "stranger";
	device_unbind(&binding);
	sim("add cds1 stranger i2c=0 address=0x3f boot-ms=200000");
	CHECK_EQ(device_try_bind(&binding), 0);
	sleep_ms(20000);
	CHECK(strstr(attr_read(cds1, "offline_cause"), "starting"));
	early = model_count("echoes");
	sleep_ms(140000);
	before = model_count("echoes");
	sleep_ms(39000);
	CHECK_IN(model_count("echoes") - before, 1, early / 3);

	device_wait_online(cds1, 1000 + 200000 / 8 + RECOVERY_MS);
	sim("remove stranger");
}

TEST(stranger, "a CDS1 that is bound in a burst of noise is not taken for another chip")
{
	static const unsigned int bursts_ms[] = { 2000, 20000 };
	struct binding binding = device_binding("stranger");

	cds1 = "stranger";
	sim("add cds1 stranger i2c=0 address=0x3f boot-ms=20 i2c-probing=always");
	for (size_t i = 0; i < COUNT(bursts_ms); i++) {
		device_unbind(&binding);
		sim("fault stranger flip=10000 dir=tx");
		CHECK_EQ(device_try_bind(&binding), 0);
		sleep_ms(bursts_ms[i]);
		CHECK(!device_is_online(cds1));

		sim("fault stranger off");
		device_wait_online(cds1, RECOVERY_MS);
	}
	sim("remove stranger");
}

TEST(buses, "the overlay sets key codes, and the wheel's axis and steps")
{
	cds1_start("spi2", "");
	strike(9);
	EXPECT_KEY(input, KEY_A, 1);
	EXPECT_KEY(input, KEY_A, 0);
	sim("turn spi2 1");
	EXPECT_EVENT(input, EV_ABS, ABS_WHEEL, 255);
	sim("turn spi2 1");
	EXPECT_EVENT(input, EV_ABS, ABS_WHEEL, 254);
	EXPECT_EVENT(input, EV_REL, REL_DIAL, 1);
}
