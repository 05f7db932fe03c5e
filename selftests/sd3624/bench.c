// SPDX-License-Identifier: GPL-2.0
/* The SD3624's figures, timed at the model. */

#include <fcntl.h>

#include "bench.h"
#include "key.h"

#define ROUNDS		30
#define RAM_SIZE	288
/* Command 40, three nibbles of address, the RAM and command 43. */
#define FRAME_BYTES	(4 + RAM_SIZE + 1)
#define FRAME_MS(hz)	(FRAME_BYTES * 8 * 1e3 / (hz))
#define KEYS		24
#define WRITE_NS	"/sys/module/keypanel_bridge/parameters/write_ns"

static uint8_t pictures[KEYS][PICTURE_SIZE];

static void use(const char *device)
{
	key = device;
	device_wait_online(key, 3000);
	fb = fb_open(key, 0);
	memset(pictures, 0, sizeof(pictures));
	CHECK(write(fb, pictures, sizeof(pictures)) > 0 && !fsync(fb));
}

SETUP(bench)
{
	/* A refresh would be timed in the place of a change. */
	CHECK_EQ(shell(NULL, "echo 0 | tee /sys/class/keypanel/*/refresh_ms >/dev/null"), 0);
	sleep_ms(2000);
	/* That driver clocks once with its data line low as it starts. */
	sim("excuse spi-gpio");
}

/* A random picture in which every nibble differs from the last. */
static void change_all(uint8_t *picture)
{
	for (int y = 0; y < HEIGHT; y++)
		for (int i = 0; i < PITCH; i++)
			picture[y * PITCH + i] ^= y % 4 ? test_random(256) : 0xff;
}

static double sequence_ms(const char *model)
{
	return (double)(sim_number(model, "sequence_end_ns") -
			sim_number(model, "sequence_start_ns")) / 1e6;
}

static double frame_ms(const char *model)
{
	CHECK_EQ(sim_number(model, "sequence_bytes"), FRAME_BYTES);
	return sequence_ms(model);
}

static void time_frames(const char *device, struct samples *samples)
{
	use(device);
	for (int round = 0; round < ROUNDS; round++) {
		change_all(pictures[0]);
		fb_draw(fb, pictures[0], PICTURE_SIZE);
		samples_add(samples, frame_ms(key));
	}
	CHECK(shows(pictures[0]));
}

TEST(bench, "a full frame, bit-banged")
{
	static struct samples ours, mainline;

	time_frames("key", &ours);
	time_frames("spi-gpio", &mainline);
	test_note("spi-gpio makes no delays: asked for 1000000 Hz, its clock ran at %s Hz",
		  sim_get("spi-gpio", "clock_hz"));
	sim("excuse spi-gpio");

	bench_report(&(struct figure){
		"SD3624 full frame at 1 MHz, bit-banged", "ms", &ours, FRAME_MS(1e6),
		"mainline spi-gpio", samples_median(&mainline), 1.25 * FRAME_MS(1e6), false });
}

TEST(bench, "a full frame on an SPI controller")
{
	static struct samples ours;

	time_frames("spikey", &ours);
	bench_report(&(struct figure){
		"SD3624 full frame at 4 MHz, SPI controller", "ms", &ours, FRAME_MS(4e6),
		NULL, 0, 1.1 * FRAME_MS(4e6), false });
}

/* The keys may go in groups, so this is from the first one's start to the last one's end. */
static double groups_ms(int keys)
{
	return (double)(sim_number(text("%s%d", key, keys - 1), "sequence_end_ns") -
			sim_number(text("%s0", key), "sequence_start_ns")) / 1e6;
}

static int count_groups(int keys)
{
	int64_t before = 0;
	int groups = 0;

	for (int n = 0; n < keys; n++) {
		int64_t start = sim_number(text("%s%d", key, n), "sequence_start_ns");

		groups += start != before;
		before = start;
	}

	return groups;
}

/* How often the data line changed for the bytes that a model has got since its mark. */
static int data_writes(const char *model)
{
	const char *bytes = sim("wire %s", model);
	int writes = 0;
	bool level = true;

	for (char *end; *bytes; bytes = end) {
		unsigned long byte = strtoul(bytes, &end, 16);

		CHECK(end != bytes);
		for (int bit = 7; bit >= 0; bit--) {
			writes += level != (byte >> bit & 1);
			level = byte >> bit & 1;
		}
	}

	return writes + !level;
}

/* Draws, and returns the fewest writes: each change of a data line, and one clock for all. */
static int draw_and_count_writes(int keys)
{
	int writes = 0;

	for (int n = 0; n < keys; n++)
		sim("mark %s%d", key, n);
	fb_draw(fb, pictures, sizeof(pictures));
	for (int n = 0; n < keys; n++) {
		CHECK(shows_tile(text("%s%d", key, n), pictures[n], PITCH, 0, 0));
		writes += data_writes(text("%s%d", key, n));
	}

	return writes + 2 * 8 * (int)sim_number(text("%s0", key), "sequence_bytes");
}

/* The milliseconds that the rig charges for so many writes, without gpiolib's own time. */
static double charge_ms(int writes)
{
	return writes * strtod(file_read(WRITE_NS), NULL) / 1e6;
}

static void note_writes(int keys, int writes)
{
	test_note("keys: %d; groups: %d; writes needed: %d; %.2f ms, or %.0f ns for each", keys,
		  count_groups(keys), writes, groups_ms(keys), groups_ms(keys) * 1e6 / writes);
}

static double time_keys(int keys, struct samples *samples)
{
	int writes = 0;

	for (int round = 0; round < ROUNDS / 2; round++) {
		for (int n = 0; n < keys; n++)
			change_all(pictures[n]);
		writes = draw_and_count_writes(keys);
		samples_add(samples, groups_ms(keys));
	}
	note_writes(keys, writes);

	return charge_ms(writes);
}

TEST(bench, "sixteen keys at once")
{
	static struct samples one, all;
	double in_turn = 0, least;

	use("many");
	time_keys(1, &one);
	least = time_keys(16, &all);
	for (int n = 0; n < 16; n++) {
		change_all(pictures[n]);
		fb_draw(fb, pictures, sizeof(pictures));
		in_turn += frame_ms(text("%s%d", key, n));
	}

	bench_report(&(struct figure){
		"SD3624, 16 keys all changed", "ms", &all, least, "one after another", in_turn,
		1.5 * samples_median(&one), false });
}

/*
 * Stripes make every line change at every bit that carries a pixel. They cover two
 * thirds of each key: with more edges, the models would decode them in mid-frame.
 */
static void stripe(int key_number)
{
	bool odd = pictures[key_number][0];

	for (int y = 0; y < HEIGHT; y++)
		memset(&pictures[key_number][y * PITCH], y % 2 == odd ? 0xff : 0, 3);
}

TEST(bench, "24 keys in the worst pattern")
{
	static struct samples all;
	double in_turn = 0;
	int writes = 0;

	use("many");
	for (int round = 0; round < ROUNDS / 2; round++) {
		for (int n = 0; n < KEYS; n++)
			stripe(n);
		writes = draw_and_count_writes(KEYS);
		samples_add(&all, groups_ms(KEYS));
	}
	note_writes(KEYS, writes);
	for (int n = 0; n < KEYS; n++) {
		stripe(n);
		fb_draw(fb, pictures, sizeof(pictures));
		in_turn += sequence_ms(text("%s%d", key, n));
	}
	CHECK_EQ(device_stat(key, "slow_clocks"), 0);

	bench_report(&(struct figure){
		"SD3624, 24 keys in the worst pattern", "ms", &all, charge_ms(writes),
		"one after another", in_turn, 1.25 * charge_ms(writes), false });
}

/* Changes the first byte, by write() or else through @memory, and times the first edge. */
static void time_first_edge(const char *model, int fd, uint8_t *memory, int rounds,
			    struct samples *samples)
{
	for (int round = 0; round < rounds; round++) {
		uint64_t start;

		pictures[0][0] ^= 1;
		sim("mark %s", model);
		/* At any phase of the kernel's tick. */
		sleep_us(10000 + test_random(10000));

		start = now_ns();
		if (memory)
			*memory = pictures[0][0];
		else
			fb_put(fd, pictures[0], PICTURE_SIZE);
		sleep_ms(1500);

		CHECK(sim_number(model, "rx_bytes") > 0);
		samples_add(samples, (double)(sim_number(model, "first_rx_ns") - start) / 1e6);
	}
}

TEST(bench, "from write() to the wire")
{
	static struct samples ours;

	use("key");
	time_first_edge(key, fb, NULL, 100, &ours);
	bench_report(&(struct figure){
		"SD3624, write() to first edge", "ms", &ours, 0, NULL, 0, 0.5, false });
}

TEST(bench, "from a mapping to the wire")
{
	const char *oled = file_find("/sys/bus/i2c/devices/*-003c/graphics/fb*");
	static struct samples ours, mainline;
	int fd;

	CHECK(oled);
	fd = open(text("/dev%s", strrchr(oled, '/')), O_RDWR);
	time_first_edge("oled", fd, fb_map(fd, 1), 11, &mainline);
	use("key");
	time_first_edge(key, fb, fb_map(fb, 1), 100, &ours);

	bench_report(&(struct figure){
		"SD3624, change through mmap to first edge", "ms", &ours, 0, "mainline ssd1307fb",
		samples_median(&mainline), 25, false });
}

/* Tries every way to cover the changes with runs. The RAMs are text, three characters a nibble. */
static int fewest_bytes(const char *before, const char *after)
{
	int cost[RAM_SIZE + 1] = { };

	for (size_t end = 1; end <= RAM_SIZE; end++) {
		cost[end] = before[3 * end - 2] == after[3 * end - 2] ? cost[end - 1] : FRAME_BYTES;
		for (size_t start = 0; start < end; start++)
			if (cost[start] + 4 + (int)(end - start) < cost[end])
				cost[end] = cost[start] + 4 + (int)(end - start);
	}

	return cost[RAM_SIZE] ? cost[RAM_SIZE] + 1 : 0;
}

TEST(bench, "bytes for a change")
{
	static struct samples ours, fewest;

	use("key");
	for (int round = 0; round < 200; round++) {
		char *before = strdup(sim_get(key, "ram"));
		int64_t bytes, least;

		for (uint32_t pixels = 1 + test_random(2U << round % 8); pixels; pixels--)
			pictures[0][test_random(PICTURE_SIZE)] ^= 1U << test_random(8);
		sim("mark %s", key);
		fb_draw(fb, pictures[0], PICTURE_SIZE);

		bytes = sim_number(key, "rx_bytes");
		least = fewest_bytes(before, sim_get(key, "ram"));
		CHECK_EQ(bytes, least);
		samples_add(&ours, (double)bytes);
		samples_add(&fewest, (double)least);
		free(before);
	}
	CHECK(shows(pictures[0]));

	bench_report(&(struct figure){
		"SD3624, bytes for a random change", "bytes", &ours, samples_median(&fewest),
		"whole frames", FRAME_BYTES, samples_median(&fewest), false });
}

static void report_interrupts_off(const char *device, int keys, const char *name)
{
	static struct samples samples;

	samples.count = 0;
	use(device);
	for (int round = 0; round < 15; round++) {
		for (int n = 0; n < keys; n++)
			change_all(pictures[n]);
		sim("irqoff start");
		fb_draw(fb, pictures, keys * sizeof(pictures[0]));
		samples_add(&samples, strtod(sim("irqoff stop"), NULL) / 1e3);
	}

	bench_report(&(struct figure){ name, "us", &samples, 8, NULL, 0, 8 + 10, false });
}

TEST(bench, "interrupts off")
{
	report_interrupts_off("key", 1, "SD3624, longest time with interrupts off");
	report_interrupts_off("many", 16, "SD3624, the same with 16 keys");
}

/* No model listens to the BCM2835's lines, so these are timed from write() to fsync()'s return. */
static void time_draws(const char *device, int keys, struct samples *samples)
{
	use(device);
	for (int round = 0; round < ROUNDS / 2; round++) {
		uint64_t start;

		for (int n = 0; n < keys; n++)
			change_all(pictures[n]);
		sleep_ms(100);
		start = now_ns();
		fb_draw(fb, pictures, keys * sizeof(pictures[0]));
		samples_add(samples, (double)(now_ns() - start) / 1e6);
	}
}

TEST(bench_raspi3b, "a full frame through the BCM2835's driver, and through the bridge")
{
	static struct samples real, bare, charged;

	time_draws("bcm2835", 1, &real);
	time_draws("bridge", 1, &charged);
	file_write(WRITE_NS, "0");
	time_draws("bridge", 1, &bare);
	CHECK(shows(pictures[0]));

	test_note("through the bridge at write_ns=0, a frame takes %.3f ms", samples_median(&bare));
	/* The rig must not be kinder than the real driver. */
	bench_report(&(struct figure){
		"SD3624 full frame at 4 MHz, through the BCM2835's driver", "ms", &real,
		FRAME_MS(4e6), "the bridge", samples_median(&charged), samples_median(&charged),
		false });
}

TEST(bench_raspi3b, "sixteen keys through the BCM2835's driver")
{
	static struct samples one, all;

	time_draws("many", 1, &one);
	time_draws("many", 16, &all);
	bench_report(&(struct figure){
		"SD3624, 16 keys all changed, through the BCM2835's driver", "ms", &all,
		FRAME_MS(1e6), "one key", samples_median(&one), 1.5 * samples_median(&one),
		false });
}
