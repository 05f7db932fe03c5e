// SPDX-License-Identifier: GPL-2.0
/* Noise on the wire, a stuck line and resets, in bouts, while the device is in use. */

#include "fixture.h"

#define BOUT_TRANSACTIONS	100

static const char *const faults[] = {
	"drop=150", "double=150", "flip=200", "late=100 late-ms=150", "nak=1500", "irq=stuck",
	"reset-at=200", "cut=150", "drop=50 double=50 flip=50 late=30 late-ms=40 nak=300",
};

struct tally {
	unsigned int made[STROKE_KINDS];
	unsigned int seen[STROKE_KINDS];
	int64_t seen_in_all;
	uint64_t slowest_ns;
};

static bool is_press(const struct input_event *event, unsigned int kind)
{
	return event->type == EV_KEY && event->value && event->code == stroke_code(kind);
}

static void collect_strokes(struct tally *tally)
{
	struct input_event event;

	while (input_next(input, &event, 0))
		for (unsigned int kind = 0; kind < STROKE_KINDS; kind++)
			if (is_press(&event, kind)) {
				tally->seen[kind]++;
				tally->seen_in_all++;
			}
}

static int64_t strokes_missed(const struct tally *tally)
{
	return model_count("strokes_read") - tally->seen_in_all;
}

/* The last change is made under the fault, so that only the driver can mend it. */
static void use_under_fault(struct tally *tally)
{
	int64_t end = device_stat(cds1, "transactions") + BOUT_TRANSACTIONS;

	for (int step = 0; step < 50 && device_stat(cds1, "transactions") < end; step++) {
		unsigned int kind = test_random(STROKE_KINDS);

		strike(kind);
		tally->made[kind]++;
		attr_write(cds1, "scene", "image %u %u@%u,9", 1 + test_random(32), test_random(32),
			   test_random(128));
		file_write(led_path("multi_intensity"), text("%u 0 0", test_random(256)));
		sleep_ms(60);
		collect_strokes(tally);
	}
	dress();
	sleep_ms(test_random(100));
}

SETUP(faults)
{
	cds1_setup();
}

TEST(faults, "after each bout of faults the wanted state shows within 3 s, and keys work")
{
	int64_t exchanges = test_scale(COUNT(faults) * BOUT_TRANSACTIONS / 2, 10000);
	unsigned int made = 0, seen = 0, bout;
	struct tally tally = { };
	int64_t done = 0;

	sim("set %s i2c-probing=always", cds1);
	for (bout = 0; done < exchanges; bout++) {
		const char *fault = faults[(bout * 2) % COUNT(faults)];
		int64_t before = device_stat(cds1, "transactions");
		int64_t missed = strokes_missed(&tally);
		int64_t lost = device_stat(cds1, "lost_events");
		uint64_t sound, took;

		sim("fault %s seed=%u %s", cds1, 1 + test_random(1000000), fault);
		use_under_fault(&tally);
		done += device_stat(cds1, "transactions") - before;
		sim("fault %s off", cds1);

		sound = now_ns();
		expect_dressed();
		took = now_ns() - sound;
		if (took > tally.slowest_ns)
			tally.slowest_ns = took;

		/* A stroke whose packet was lost is found by the next slow poll. */
		WAIT_FOR(!model_count("strokes_waiting"), RECOVERY_MS);
		sleep_ms(300);
		collect_strokes(&tally);
		CHECK_EQ(input_keys_down(input), 0);
		/* A stroke that left the device has come, or else the loss was counted. */
		if (strokes_missed(&tally) > missed && device_stat(cds1, "lost_events") == lost)
			FAIL("under %s a stroke was lost and not counted", fault);

		strike(bout % STROKE_KINDS);
		expect_stroke(bout % STROKE_KINDS);
	}

	for (unsigned int kind = 0; kind < STROKE_KINDS; kind++) {
		CHECK_IN(tally.seen[kind], 0, tally.made[kind]);
		made += tally.made[kind];
		seen += tally.seen[kind];
	}
	CHECK(device_stat(cds1, "retries") > 0);
	CHECK_EQ(device_stat(cds1, "dropped_scenes"), 0);
	CHECK_IN(log_count(text("keypanel %s:", cds1)), 0, 3);
	test_note("%lld exchanges in %u bouts; slowest recovery %llu ms", (long long)done, bout,
		  (unsigned long long)tally.slowest_ns / 1000000);
	test_note("%u of %u strokes came; lost_events is %lld", seen, made,
		  (long long)device_stat(cds1, "lost_events"));
	sim("excuse %s", cds1);
}

TEST(faults, "a swipe whose flag is lost with a garbled reply still moves menu")
{
	sim("set %s i2c-probing=always", cds1);
	show("menu 0 1 snap");
	cds1_wait_settled();
	sim("fault %s flip=10000 dir=tx", cds1);
	sim("swipe %s next", cds1);
	WAIT_FOR(device_stat(cds1, "lost_events") > 0, RECOVERY_MS);
	sim("fault %s off", cds1);

	EXPECT_ATTR("menu", "2");
	CHECK_EQ(model_count("menu"), 2);
	sim("excuse %s", cds1);
}

TEST(faults, "a garbled reply to the read of events is counted, and invents no key")
{
	int64_t read = model_count("strokes_read");

	sim("set %s i2c-probing=always", cds1);
	sim("fault %s flip=10000 dir=tx", cds1);
	strike(0);
	WAIT_FOR(model_count("strokes_read") > read || !device_is_online(cds1), RECOVERY_MS);
	sleep_ms(50);
	sim("fault %s off", cds1);

	CHECK(input_is_quiet(input, RECOVERY_MS));
	CHECK(device_stat(cds1, "lost_events") > 0);
	strike(1);
	expect_stroke(1);
	sim("excuse %s", cds1);
}
