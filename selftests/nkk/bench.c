// SPDX-License-Identifier: GPL-2.0
/* The NKK lines of "make bench". Times are the model's. */

#include "../lib/bench.h"
#include "canvas.h"

#define PICTURES	20
#define STROKES		100
#define KIT_BYTE_NS	(1e10 / 115200)
#define CL01_BYTE_NS	(1e10 / 57600)

static uint8_t picture[NKK_MAX_PICTURE_SIZE];
static struct samples samples;

static double model_ns(const struct rig *rig, const char *key)
{
	return (double)sim_number(rig->name, key);
}

/* A sample runs from the end of one picture to the end of the next, so it holds every wait. */
static void store_pictures(const struct rig *rig, enum nkk_format format, unsigned int count,
			   double wire_ns, struct samples *shares)
{
	double last = 0;

	picture_randomize(picture, picture_size(format));
	sim("mark %s", rig->name);
	for (unsigned int i = 1; i <= count; i++) {
		double done;

		CHECK_EQ(picture_write(rig, format, i, picture), 0);
		done = model_ns(rig, "last_tx_ns");
		if (i == 1)
			last = model_ns(rig, "first_rx_ns");
		samples_add(shares, 100 * wire_ns / (done - last));
		last = done;
	}
}

static void report_kit(const char *figure, const char *name, enum nkk_format format)
{
	double wire_ns = (double)(6 + 2 * picture_size(format)) * KIT_BYTE_NS;
	struct rig rig = rig_wired(name, "");
	static struct samples baseline;

	store_pictures(&rig, format, 1, wire_ns, &baseline);
	CHECK_EQ(flash_erase(&rig), 0);
	store_pictures(&rig, format, PICTURES, wire_ns, &samples);

	bench_report(&(struct figure) {
		.name = figure, .unit = "% of the line", .samples = &samples, .limit = 100,
		.baseline_name = "reading each slot first", .baseline = samples_median(&baseline),
		.target = 97, .more_is_better = true,
	});
}

TEST(bench, "storing 20 colour pictures on an erased kit")
{
	report_kit("NKK kit, storing 20 pictures of 96x64", "kit", NKK_FORMAT_96X64);
}

TEST(bench, "storing 20 pictures on an erased rocker kit")
{
	report_kit("NKK rocker kit, storing 20 pictures", "rocker", NKK_FORMAT_ROCKER);
}

TEST(bench, "storing 20 pictures on a CL01")
{
	struct rig rig = rig_wired("cl01", "");

	store_pictures(&rig, NKK_FORMAT_64X48, PICTURES, (5 + 2 * 6144) * CL01_BYTE_NS, &samples);
	bench_report(&(struct figure) {
		.name = "NKK CL01, storing 20 pictures", .unit = "% of the line",
		.samples = &samples, .limit = 100, .target = 97, .more_is_better = true,
	});
}

static void report_keys(const char *figure, const char *name, double byte_ns)
{
	struct rig rig = rig_wired(name, "");
	struct input_event event;

	rig_stop_playback(&rig);
	for (int i = 0; i < 2 * STROKES; i++) {
		sleep_us(20000 + test_random(1000));
		sim("%s %s 1", i % 2 ? "release" : "press", name);
		CHECK(input_next(rig.keys, &event, 100) && event.value == !(i % 2));
		samples_add(&samples, (double)event.input_event_sec * 1e6 +
				      (double)event.input_event_usec -
				      model_ns(&rig, "last_event_ns") / 1e3);
	}

	bench_report(&(struct figure) {
		.name = figure, .unit = "us", .samples = &samples, .limit = byte_ns / 1e3,
		.target = byte_ns / 1e3 + 500,
	});
}

TEST(bench, "a kit's key to evdev")
{
	report_keys("NKK kit, key to evdev", "kit", KIT_BYTE_NS);
}

TEST(bench, "a CL01's key to evdev")
{
	report_keys("NKK CL01, key to evdev", "cl01", CL01_BYTE_NS);
}

/* From the write() until the model has drawn it: by @end_key, or else by its last 79 arriving. */
static void change_16x16(const char *name, const char *end_key, int count, struct samples *times)
{
	struct rig rig = rig_wired(name, "");
	static struct canvas canvas;

	canvas_open(&canvas, &rig, 0);
	canvas_scribble_all(&canvas);
	canvas_sync(&canvas);

	for (int i = 0; i < count; i++) {
		double start, end;

		rig_settle(&rig);
		start = (double)now_ns();
		canvas_scribble(&canvas, (int)test_random(49), (int)test_random(33), 16, 16);
		canvas_sync(&canvas);
		end = (double)now_ns();
		rig_settle(&rig);
		if (end_key)
			end = model_ns(&rig, end_key);
		CHECK(canvas_is_shown(&canvas, &rig, 0));
		samples_add(times, (end - start) / 1e6);
	}
}

TEST(bench, "a 16x16 change on a CL01's mirror")
{
	static struct samples stored;
	double baseline;

	change_16x16("perkey", "last_picture_ns", 3, &stored);
	change_16x16("mirror", NULL, 41, &samples);
	baseline = samples_median(&stored);

	bench_report(&(struct figure) {
		.name = "CL01 mirror, a 16x16 change", .unit = "ms", .samples = &samples,
		.limit = (2 * 10 + 4 * (4 + 256)) * CL01_BYTE_NS / 1e6,
		.baseline_name = "storing and selecting", .baseline = baseline,
		.target = baseline / 10,
	});
}
