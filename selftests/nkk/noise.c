// SPDX-License-Identifier: GPL-2.0
/* Bytes that are dropped, doubled, flipped and late, and resets. */

#include <stdlib.h>

#include "canvas.h"

#define ROUND		100
#define RECOVERY_MS	3000
#define MIRROR_MS	2200
#define PER_KEY_MS	(2 * (1070 + 2140))

static struct canvas canvas;

/* A flipped or doubled digit makes another good command, which only the refresh mends. */
static void start_noise(const struct rig *rig, unsigned int round, unsigned int rate)
{
	unsigned int unseen = round % 2 ? rate : 0;

	attr_write(rig->name, "refresh_ms", "%d", unseen ? 1000 : 0);
	sim("fault %s drop=%u double=%u late=%u late-ms=%u flip=%u seed=%u reset-at=%u", rig->name,
	    rate, unseen, rate, 1 + test_random(600), unseen, test_random(1000000),
	    1 + test_random(20 * ROUND));
}

static void exchange(const struct rig *rig, const char *key)
{
	struct nkk_attributes block = {
		.format = rig->is_cl01 ? NKK_FORMAT_64X48 : NKK_FORMAT_ROCKER,
		.address = 1,
	};
	const char *output;
	int err;

	if (!test_random(10))
		sim_try(&output, "%s %s %s", test_random(2) ? "press" : "release", rig->name, key);

	if (test_random(8))
		err = slots_show(rig, 1 + test_random(511), 0);
	else
		err = request(rig, NKK_IOC_READ_ATTRIBUTES, &block);

	if (err == ENOTCONN)
		sleep_ms(200);
	else if (err && err != ENODATA && err != ETIMEDOUT && err != EREMOTEIO &&
		 err != ECONNRESET && err != EPROTO && err != EIO)
		FAIL("a request gave errno %d", err);
}

static bool shows(const struct rig *rig, int64_t slot, int64_t level)
{
	return device_is_online(rig->name) && !input_keys_down(rig->keys) &&
	       sim_number(rig->name, "image1") == slot && sim_is(rig->name, "playing", "0") &&
	       (rig->is_cl01 || sim_number(rig->name, "brightness") == level);
}

static void endure(const struct rig *rig, const char *key)
{
	unsigned int rounds = test_scale(2, 10000 / ROUND);
	uint64_t longest = 0;
	const char *output;
	int64_t exchanges = 0;

	rig_stop_playback(rig);
	for (unsigned int round = 0; round < rounds; round++) {
		unsigned int slot = 1 + test_random(511), level = test_random(16);
		uint64_t start;

		start_noise(rig, round, 25);
		for (int i = 0; i < ROUND; i++)
			exchange(rig, key);
		sim_try(&output, "release %s %s", rig->name, key);
		attr_write(rig->name, "image1", "%u", slot);
		if (!rig->is_cl01)
			rig_backlight(rig, "brightness", (int)level);
		sleep_ms(test_random(300));
		sim("fault %s off", rig->name);

		start = now_ns();
		WAIT_FOR(shows(rig, slot, level), RECOVERY_MS);
		longest = now_ns() - start > longest ? now_ns() - start : longest;
		exchanges += sim_number(rig->name, "commands");
		sim("mark %s", rig->name);
	}

	attr_write(rig->name, "refresh_ms", "0");
	sleep_ms(1000);
	/* Damaged commands are the doing of the wire. Harm is not excused. */
	sim("excuse %s", rig->name);
	CHECK(device_stat(rig->name, "timeouts") + device_stat(rig->name, "refusals") > 0);
	CHECK_IN(log_count(text("%s: ", rig->name)), 0, 3 + rounds / 10);
	test_note("%lld commands, %lld lost events; slowest recovery %llu ms", (long long)exchanges,
		  (long long)device_stat(rig->name, "lost_events"),
		  (unsigned long long)(longest / 1000000));
}

TEST(noise, "a kit on serdev recovers from a noisy line")
{
	struct rig rig = rig_wired("rocker", "");

	endure(&rig, "top");
}

TEST(noise, "a kit on a tty recovers from a noisy line")
{
	struct rig rig = rig_attached("nkk-kit", "kit=rocker", "nkk,max-hold-ms=2000");

	endure(&rig, "middle");
}

TEST(noise, "a CL01 on serdev recovers from a noisy line")
{
	struct rig rig = rig_wired("cl01", "flags=0");

	endure(&rig, "1");
}

TEST(noise, "a CL01 on a tty, with no acknowledgments, recovers from a noisy line")
{
	struct rig rig = rig_attached("nkk-cl01", "flags=0x86", "nkk,max-hold-ms=2000");

	endure(&rig, "2");
}

static void endure_drawing(const struct rig *rig, unsigned int rounds, unsigned int strokes,
			   unsigned int rate, unsigned int wire_ms)
{
	canvas_open(&canvas, rig, 0);
	canvas_scribble_all(&canvas);
	canvas_sync(&canvas);

	for (unsigned int round = 0; round < rounds; round++) {
		uint64_t end;

		start_noise(rig, round, rate);
		for (unsigned int i = 0; i < strokes; i++) {
			canvas_scribble(&canvas, (int)test_random(62), (int)test_random(46), 2, 2);
			sleep_ms(30);
		}
		sim("fault %s off", rig->name);

		/* The frame on the wire may be a damaged one, and has to end first. */
		end = now_ns() + (RECOVERY_MS + wire_ms) * 1000000ULL;
		while (!canvas_is_shown(&canvas, rig, 0) && now_ns() < end)
			sleep_ms(250);
		CHECK(canvas_is_shown(&canvas, rig, 0));

		attr_write(rig->name, "refresh_ms", "0");
		sim_wait_quiet(rig->name, 1500);
	}
	/* Damaged commands are the doing of the wire. Harm is not excused. */
	sim("excuse %s", rig->name);
}

TEST(noise, "a mirror comes right after noise, and none of it harms the panels")
{
	struct rig rig = rig_wired("mirror", "");

	endure_drawing(&rig, test_scale(2, 40), 40, 15, MIRROR_MS);
}

TEST(noise, "a per-key picture comes right after noise")
{
	struct rig rig = rig_wired("perkey", "");

	endure_drawing(&rig, test_scale(1, 8), 80, 1, PER_KEY_MS);
}
