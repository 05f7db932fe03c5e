// SPDX-License-Identifier: GPL-2.0
/* The lines of "make bench" for what the CL01's framebuffers need not send. */

#include <string.h>
#include <unistd.h>

#include "../lib/bench.h"
#include "canvas.h"

#define WIDTH		64
#define HEIGHT		48
#define FRAMES		10
#define CHANGES		12
#define CL01_BYTE_MS	(1e4 / 57600)
#define SELECT_BYTES	6
#define WINDOW_BYTES	20
/* The manual's time for sending a stored picture to a module. */
#define PICTURE_MS	35

static struct canvas canvas, other;
static struct samples samples, baseline;

static double bytes_sent(const struct rig *rig)
{
	double bytes;

	canvas_sync(&canvas);
	rig_settle(rig);
	CHECK(canvas_is_shown(&canvas, rig, 0));
	bytes = (double)sim_number(rig->name, "rx_bytes");
	sim("mark %s", rig->name);

	return bytes;
}

static struct rig per_key(void)
{
	const char *settings = "nkk,framebuffer=per-key nkk,scratch-slot=100 nkk,scratch-count=10";
	struct rig rig = rig_attached("nkk-cl01", "", settings);

	canvas_open(&canvas, &rig, 0);
	canvas_open(&other, &rig, 1);

	return rig;
}

static void report(const char *name, const char *unit, double limit, const char *before,
		   double target)
{
	bench_report(&(struct figure) {
		.name = name, .unit = unit, .samples = &samples, .limit = limit,
		.baseline_name = before, .baseline = samples_median(&baseline), .target = target,
	});
}

TEST(bench_cl01, "a per-key picture that was shown before")
{
	struct rig rig = per_key();

	for (int i = 0; i < 2 + CHANGES; i++) {
		canvas_paint(&canvas, i % 2);
		samples_add(i < 2 ? &baseline : &samples, bytes_sent(&rig));
	}
	CHECK_EQ(device_stat("usb", "card_writes"), 2);
	report("CL01 per-key, a picture shown before", "bytes", SELECT_BYTES, "storing it", 20);
}

TEST(bench_cl01, "ten per-key frames in their second loop")
{
	struct rig rig = per_key();

	for (int i = 0; i < 3 * FRAMES; i++) {
		uint64_t start = now_ns();

		canvas_paint(&canvas, i % FRAMES);
		canvas_sync(&canvas);
		samples_add(i < FRAMES ? &baseline : &samples, (double)(now_ns() - start) / 1e6);
	}
	bytes_sent(&rig);
	report("CL01 per-key, a frame of the second loop", "ms", PICTURE_MS, "storing it",
	       1.15 * PICTURE_MS);
}

TEST(bench_cl01, "going back to a page of two per-key pictures")
{
	struct rig rig = per_key();

	for (int i = 0; i < 2 + CHANGES; i++) {
		double start = (double)now_ns();

		canvas_paint(&canvas, i % 2);
		canvas_paint(&other, 2 + i % 2);
		canvas_sync(&other);
		bytes_sent(&rig);
		CHECK(canvas_is_shown(&other, &rig, 1));
		samples_add(i < 2 ? &baseline : &samples,
			    ((double)sim_number("usb", "last_picture_ns") - start) / 1e6);
	}
	report("CL01 per-key, both keys to a page shown before", "ms", 2 * PICTURE_MS,
	       "storing them", 2 * (PICTURE_MS + 20 * CL01_BYTE_MS));
}

static struct rig mirror(void)
{
	struct rig rig = rig_wired("mirror", "");

	canvas_open(&canvas, &rig, 0);
	canvas_scribble_all(&canvas);
	bytes_sent(&rig);

	return rig;
}

TEST(bench_cl01, "two pixels in opposite corners of a mirror")
{
	struct rig rig = mirror();

	canvas_scribble_all(&canvas);
	samples_add(&baseline, bytes_sent(&rig));
	for (int i = 0; i < CHANGES; i++) {
		canvas.pixels[0] ^= 1;
		canvas_scribble(&canvas, WIDTH - 1, HEIGHT - 1, 1, 1);
		samples_add(&samples, bytes_sent(&rig));
	}
	report("CL01 mirror, two pixels in opposite corners", "bytes", 3 * WINDOW_BYTES + 2 * 8,
	       "their bounding box", 300);
}

/* The right and bottom edges lie outside. */
struct box {
	int left, right, top, bottom;
};

/* How many changes lie above and to the left of each point. */
static int sums[HEIGHT + 1][WIDTH + 1];
static uint16_t best_costs[WIDTH][WIDTH][HEIGHT][HEIGHT];

static bool has_change(int left, int right, int top, int bottom)
{
	return sums[bottom][right] - sums[top][right] - sums[bottom][left] + sums[top][left];
}

static struct box tighten(struct box box)
{
	while (!has_change(box.left, box.left + 1, box.top, box.bottom))
		box.left++;
	while (!has_change(box.right - 1, box.right, box.top, box.bottom))
		box.right--;
	while (!has_change(box.left, box.right, box.top, box.top + 1))
		box.top++;
	while (!has_change(box.left, box.right, box.bottom - 1, box.bottom))
		box.bottom--;

	return box;
}

/* With no margin for safety, so the search has the advantage. */
static int box_cost(struct box box)
{
	int pixels = (box.right - box.left) * (box.bottom - box.top);

	return WINDOW_BYTES + 4 * ((pixels + 63) / 64) + 4 * pixels;
}

/* The cheapest of all covers that cutting the box in two, again and again, can make. */
static int best_cost(struct box loose)
{
	struct box box = tighten(loose);
	uint16_t *best = &best_costs[box.left][box.right - 1][box.top][box.bottom - 1];
	int width = box.right - box.left, height = box.bottom - box.top;

	if (*best)
		return *best;

	*best = (uint16_t)box_cost(box);
	for (int cut = 1; cut < width + height - 1; cut++) {
		struct box first = box, second = box;
		int cost;

		if (cut < width) {
			first.right = box.left + cut;
			second.left = first.right;
			if (!has_change(first.right - 1, first.right, box.top, box.bottom))
				continue;
		} else {
			first.bottom = box.top + cut - width + 1;
			second.top = first.bottom;
			if (!has_change(box.left, box.right, first.bottom - 1, first.bottom))
				continue;
		}
		cost = best_cost(first) + best_cost(second);
		if (cost < *best)
			*best = (uint16_t)cost;
	}

	return *best;
}

static void report_cover(const char *name, void (*change)(void))
{
	static const struct box whole = { 0, WIDTH, 0, HEIGHT };
	static uint16_t before[WIDTH * HEIGHT];
	struct rig rig = mirror();

	change();
	bytes_sent(&rig);
	for (int i = 0; i < CHANGES; i++) {
		double best;

		memcpy(before, canvas.pixels, sizeof(before));
		change();
		for (int at = 0; at < WIDTH * HEIGHT; at++) {
			int x = at % WIDTH, y = at / WIDTH;

			sums[y + 1][x + 1] = sums[y][x + 1] + sums[y + 1][x] - sums[y][x] +
					     (before[at] != canvas.pixels[at]);
		}
		CHECK(sums[HEIGHT][WIDTH]);
		memset(best_costs, 0, sizeof(best_costs));

		/* Each cover ends by setting the whole window again. */
		best = best_cost(whole) + WINDOW_BYTES;
		samples_add(&samples, bytes_sent(&rig) / best);
		samples_add(&baseline, (box_cost(tighten(whole)) + WINDOW_BYTES) / best);
	}
	report(name, "times the best cover", 1, "the bounding box", 1.15);
}

static void change_label(void)
{
	const char *output;

	CHECK_EQ(shell(&output, "keypanel text mirror '%u.%u bar'", 10 + test_random(90),
		       test_random(10)), 0);
	CHECK_EQ(pread(canvas.fd, canvas.pixels, sizeof(canvas.pixels), 0), sizeof(canvas.pixels));
}

TEST(bench_cl01, "a label that changes on a mirror")
{
	report_cover("CL01 mirror, a changing label", change_label);
}

static void scatter(void)
{
	for (unsigned int count = 5 + test_random(100); count; count--)
		canvas.pixels[test_random(WIDTH * HEIGHT)] ^= 1 + test_random(0xffff);
	canvas_scribble(&canvas, 0, 0, 0, 0);
}

TEST(bench_cl01, "scattered changes on a mirror")
{
	report_cover("CL01 mirror, scattered pixels", scatter);
}
