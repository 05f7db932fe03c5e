// SPDX-License-Identifier: GPL-2.0
/* How close the CDS1's keys and LED come to what the wire allows. */

#include "../lib/bench.h"
#include "fixture.h"

#define SAMPLES		100
#define LED_SAMPLES	30
#define WAIT_MS		10.0
#define I2C_BYTE_MS	(9 / 100.0)
#define SPI_BYTE_MS	(8 / 1000.0)
#define UART_BYTE_MS	(10 / 115.2)

/* A key is a request of 3 bytes and a reply of 5 registers and a CRC, in each bus's framing. */
static const struct bus {
	const char *device;
	const char *options;
	const char *name;
	double key_ms;
	bool waits;
} buses[] = {
	{ "i2c", "", "I2C at 100 kHz", WAIT_MS + (1 + 3 + 1 + 6) * I2C_BYTE_MS, true },
	{ "spi", "", "SPI at 1 MHz", WAIT_MS + (3 + 1 + 6) * SPI_BYTE_MS, true },
	{ "serdev", "irq-packet=off", "serial with IRQ_n", (3 + 2 + 6) * UART_BYTE_MS, false },
	/* The packet comes again ahead of the reply. */
	{ "packets", "", "serial with packets", (3 + 3 + 3 + 2 + 6) * UART_BYTE_MS, false },
};

/* From the stroke at the model to the time stamp of its evdev event, in units of @unit_ms. */
static void time_keys(const struct bus *bus, struct samples *samples, double unit_ms)
{
	for (unsigned int i = 0; i < SAMPLES; i++) {
		struct input_event event;
		int64_t ns;

		sleep_us((unsigned int)(bus->key_ms * (3000 + test_random(2000))));
		strike(i % STROKE_KINDS);
		CHECK(input_next(input, &event, RECOVERY_MS));
		CHECK_EQ(event.code, stroke_code(i % STROKE_KINDS));
		ns = event.input_event_sec * 1000000000LL + event.input_event_usec * 1000LL;
		samples_add(samples, (double)(ns - model_count("last_event_ns")) / 1e6 / unit_ms);
		EXPECT_KEY(input, event.code, 0);
	}
}

/* One register at a time, a key takes two reads: the flags, and then its status. */
static double two_single_reads_ms(void)
{
	struct samples samples = { };

	for (unsigned int i = 0; i < LED_SAMPLES; i++) {
		sim("mark %s", cds1);
		attr_read(cds1, "registers/id");
		attr_read(cds1, "registers/fw_version");
		samples_add(&samples,
			    (double)(model_count("last_tx_ns") - model_count("first_rx_ns")) / 1e6);
	}
	return samples_median(&samples);
}

static void start(const struct bus *bus)
{
	cds1_start(bus->device, bus->options);
	/* The first stroke shows the driver that packets are on. */
	strike(0);
	expect_stroke(0);
}

SETUP(bench)
{
	cds1_inhibit_all();
}

TEST(bench, "a key to evdev")
{
	for (const struct bus *bus = buses; bus < buses + COUNT(buses); bus++) {
		struct samples samples = { };
		struct figure figure = {
			.unit = "ms",
			.samples = &samples,
			.limit = bus->key_ms,
			.baseline_name = "one register at a time",
			.target = bus->waits ? 1.1 * bus->key_ms : bus->key_ms + 1,
		};

		start(bus);
		time_keys(bus, &samples, 1);
		figure.baseline = two_single_reads_ms();
		figure.name = text("CDS1 key to evdev, %s", bus->name);
		bench_report(&figure);
	}
}

TEST(bench, "a key under a flood of LED and scene writes")
{
	for (const struct bus *bus = buses; bus < buses + COUNT(buses); bus++) {
		struct samples samples = { };
		pid_t led, scenes;

		start(bus);
		led = child_start(flood_led, NULL);
		scenes = child_start(flood_scenes, NULL);
		time_keys(bus, &samples, bus->key_ms);
		child_stop(led);
		child_stop(scenes);

		bench_report(&(struct figure) {
			.name = text("CDS1 key under a flood, %s", bus->name),
			.unit = "transactions",
			.samples = &samples,
			.limit = 1,
			.target = 2.2,
		});
	}
}

static void set_led_together(unsigned int i)
{
	file_write(led_path("multi_intensity"), text("%u %u %u", i, i + 1, i + 2));
	file_write(led_path("brightness"), i % 2 ? "64" : "128");
	file_write(led_path("trigger"), "cds1-pump");
}

static void set_led_by_register(unsigned int i)
{
	const struct {
		const char *name;
		unsigned int address;
		unsigned int value;
	} writes[] = {
		{ "led_color_r", 0x14, i }, { "led_color_g", 0x15, i + 1 },
		{ "led_color_b", 0x16, i + 2 }, { "led_cfg", 0x13, i % 2 ? 0x23 : 0x27 },
		{ "feature_cfg", 0x10, 0x3b },
	};

	for (size_t w = 0; w < COUNT(writes); w++) {
		attr_write(cds1, text("registers/%s", writes[w].name), "%u", writes[w].value);
		EXPECT_REGISTER(writes[w].address, writes[w].value);
	}
}

/* From dark to pumping in a new colour and brightness. */
static void count_led_transactions(struct samples *samples, void (*set)(unsigned int i))
{
	for (unsigned int i = 0; i < LED_SAMPLES; i++) {
		int64_t before;

		file_write(led_path("brightness"), "0");
		sleep_ms(200);
		before = model_count("transactions");
		set(i);
		sleep_ms(200);
		CHECK_STR(sim_get(cds1, "led_colour"), text("%u %u %u", i, i + 1, i + 2));
		CHECK_EQ(model_register(0x13), i % 2 ? 0x23 : 0x27);
		samples_add(samples, (double)(model_count("transactions") - before));
	}
}

TEST(bench, "colour, brightness and pattern set together")
{
	/* Not the last, whose slow poll would be counted. */
	for (const struct bus *bus = buses; bus < buses + COUNT(buses) - 1; bus++) {
		struct samples samples = { }, baseline = { };

		start(bus);
		count_led_transactions(&samples, set_led_together);
		count_led_transactions(&baseline, set_led_by_register);
		bench_report(&(struct figure) {
			.name = text("CDS1 colour, brightness and pattern, %s", bus->name),
			.unit = "transactions",
			.samples = &samples,
			.limit = 1,
			.baseline_name = "one register at a time",
			.baseline = samples_median(&baseline),
			.target = 2,
		});
	}
}
