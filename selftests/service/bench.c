// SPDX-License-Identifier: GPL-2.0
/* The figures of keypanel run, on two SD3624 keys and a CL01. */

#include <glob.h>
#include <stdlib.h>
#include <unistd.h>

#include "bench.h"
#include "service.h"

#define TRACING		"/sys/kernel/tracing/"
#define WORK_EVENT	TRACING "events/workqueue/workqueue_execute_start/"
#define ROUNDS		40
#define CHANGES		100000
/* The CL01 manual's time for showing a stored picture, and 20 bytes at 57600 baud. */
#define PICTURE_MS	35
#define SELECT_MS	(20 * 1e4 / 57600)
#define TOGGLE		"[value x]\ninitial = off\n[value n]\n[main keys/1]\ntext = {n}\n" \
			"[main keys/0]\npress = toggle x on off\n"

SETUP(bench)
{
	begin();
	device_wait_online("keys", 3000);
}

static void report(const char *name, const char *unit, double value, double target)
{
	static struct samples one;

	one.count = 0;
	samples_add(&one, value);
	bench_report(&(struct figure){ name, unit, &one, 0, NULL, 0, target, false });
}

/* The service grabs the keys, so evdev's time is taken from the work item that reports them. */
static void trace_reports(void)
{
	file_write(TRACING "trace_clock", "mono");
	file_write(WORK_EVENT "filter", "function.function == sd3624_switch_settled");
	file_write(WORK_EVENT "enable", "1");
}

static double first_report_ms(void)
{
	const char *trace = contents(TRACING "trace");
	const char *end = strstr(trace, ": workqueue_execute_start");

	CHECK(end);

	return strtod(memrchr(trace, ' ', end - trace), NULL) * 1e3;
}

/* The first two presses draw each face for the first time. */
static void time_presses(int rounds, struct samples *samples)
{
	samples->count = 0;
	for (int round = -2; round < rounds; round++) {
		double ms;

		sleep_us(100000 + test_random(10000));
		write_file(TRACING "trace", "");
		sim("mark left");
		sim("press left");
		sleep_ms(300);

		CHECK(sim_number("left", "rx_bytes") > 0);
		ms = (double)sim_number("left", "first_rx_ns") / 1e6 - first_report_ms();
		CHECK(ms > 0);
		if (round >= 0)
			samples_add(samples, ms);
		sim("release left");
	}
}

TEST(bench, "from evdev to the first bit of the new face")
{
	static const char *const cases[][2] = {
		{ "a text that was shown before", TOGGLE "text = Pump {x}\n" },
		{ "a colour", TOGGLE "[main keys/0 if x = on]\ncolor = green\n" },
		{ "a text, with a command to start", TOGGLE "text = Pump {x}\npress = run true\n" },
	};
	static struct samples loop, ours;
	struct talk script, monitor;

	trace_reports();
	write_file("loop.sh", "x=off; while read -r line; do case $line in *pressed)\n"
		   "[ $x = on ] && x=off || x=on\n"
		   "keypanel text keys \"Pump $x\" --key 0;; esac; done\n");
	RUN(0, "mkfifo events");
	script = talk_begin("sh loop.sh <events");
	monitor = talk_begin("keypanel monitor keys >events");
	sleep_ms(1000);
	time_presses(ROUNDS / 4, &loop);
	talk_end(&monitor, SIGTERM);
	talk_end(&script, SIGTERM);

	for (size_t i = 0; i < COUNT(cases); i++) {
		start(cases[i][1]);
		time_presses(ROUNDS, &ours);
		stop();
		bench_report(&(struct figure){
			text("keypanel run, evdev to the first bit of %s", cases[i][0]), "ms",
			&ours, 0, "a shell loop", samples_median(&loop), 2, false });
	}
	file_write(WORK_EVENT "enable", "0");
}

TEST(bench, "going to a page whose CL01 faces are fixed")
{
	static struct samples first, later, bytes;

	attach_pair();
	start("[all pair]\npress = toggle page main two\n[main pair/1]\ntext = Pump\n"
	      "[main pair/2]\ntext = Fan\n[two pair/1]\ntext = Up\n[two pair/2]\ntext = Down\n");
	sleep_ms(10000);
	for (int round = 0; round <= ROUNDS / 2; round++) {
		int64_t contact;

		sim("mark pair");
		sim("press pair 1");
		contact = sim_number("pair", "last_event_ns");
		sleep_ms(round ? 500 : 10000);
		CHECK(sim_number("pair", "last_picture_ns") > contact);
		samples_add(round ? &later : &first,
			    (double)(sim_number("pair", "last_picture_ns") - contact) / 1e6);
		if (round)
			samples_add(&bytes, (double)sim_number("pair", "rx_bytes"));
		sim("release pair 1");
		sleep_ms(100);
	}
	CHECK_EQ(device_stat("pair", "card_writes"), 4);
	stop();

	test_note("a later visit sends %g bytes", samples_median(&bytes));
	bench_report(&(struct figure){
		"keypanel run, a press to both CL01 keys showing a page seen before", "ms", &later,
		2 * PICTURE_MS, "its first visit", samples_median(&first),
		2 * (PICTURE_MS + SELECT_MS), false });
}

/* The sum of a line of each thread's status. */
static double status_sum(const char *pattern, const char *name)
{
	double sum = 0;
	glob_t files;

	CHECK(!glob(text(pattern, service.pid), 0, NULL, &files));
	for (size_t i = 0; i < files.gl_pathc; i++)
		for (const char *at = contents(files.gl_pathv[i]); (at = strstr(at, name)); at++)
			sum += strtod(at + strlen(name), NULL);
	globfree(&files);

	return sum;
}

static double resident_mb(void)
{
	return status_sum("/proc/%d/status", "VmRSS:") * 1024 / 1e6;
}

static double switches(void)
{
	return status_sum("/proc/%d/task/*/status", "ctxt_switches:");
}

TEST(bench, "at idle")
{
	double before;

	start(TOGGLE "text = Pump {x}\n");
	tap("left", "");
	sleep_ms(5000);
	before = switches();
	sleep_ms(60000);
	report("keypanel run, wake-ups in an idle minute", "", switches() - before, 0);
	stop();
}

/* Returns the milliseconds that it took. */
static double change(const char *name, unsigned int first, unsigned int count)
{
	uint64_t start;

	RUN(0, "seq %u %u | sed 's/^/%s /' >lines", first, first + count - 1, name);
	start = now_ns();
	RUN(0, "keypanel set - <lines");

	return (double)(now_ns() - start) / 1e6;
}

TEST(bench, "memory")
{
	int64_t faces = sim_number("right", "updates");
	double before;

	start(TOGGLE "text = Pump {x}\n");
	/* Until the faces that it keeps have reached their limit. */
	for (unsigned int n = 0; sim_number("right", "updates") < faces + 400; n += 2000)
		change("n", n, 2000);
	before = resident_mb();
	faces = sim_number("right", "updates");
	change("n", CHANGES, CHANGES);
	test_note("%d changes made %d faces", CHANGES,
		  (int)(sim_number("right", "updates") - faces));
	report("keypanel run, resident", "MB", resident_mb(), 30);
	report("keypanel run, growth over 100,000 changes", "MB", resident_mb() - before, 0);
	stop();
}

TEST(bench, "memory with MQTT and pictures")
{
	broker_start("");
	start("[panel]\nmqtt = mqtt://127.0.0.1\n[main keys/0]\ntext = Насос\n"
	      "picture = " EXAMPLE "/start.png\n"
	      "[main keys/1]\npicture = " EXAMPLE "/starting.gif\n");
	SOON(holds("log", "connected"));
	sleep_ms(2000);
	report("keypanel run, resident with MQTT and pictures", "MB", resident_mb(), 30);
	stop();
}

static void time_panel(unsigned int size, double *load_ms, double *change_ms)
{
	FILE *file = fopen("panel.ini", "w");
	uint64_t start;

	CHECK(file);
	/* Each text has the same length, since checking the file draws them all. */
	for (unsigned int i = 0; i < size; i++)
		fprintf(file, "[value v%1$u]\n[p%1$u keys/0]\ntext = {v%1$u} of %1$03u\n"
			"press = set page p%2$u\n[p%1$u keys/0 if v%1$u < 0]\ncolor = red\n", i,
			(i + 1) % size);
	fclose(file);

	/* The first time fills the kernel's and fontconfig's caches. */
	RUN(0, "keypanel run panel.ini --check");
	start = now_ns();
	RUN(0, "keypanel run panel.ini --check");
	*load_ms = (double)(now_ns() - start) / 1e6;
	start_file("panel.ini");
	*change_ms = change("v1", 0, 2000);
	stop();
}

TEST(bench, "ten times the pages and values")
{
	double load[2], changes[2];

	time_panel(100, &load[0], &changes[0]);
	time_panel(1000, &load[1], &changes[1]);
	test_note("100 pages: read in %.0f ms, a change in %.3f ms", load[0], changes[0] / 2000);
	report("keypanel run, reading 1000 pages, by 100", "times", load[1] / load[0], 10);
	report("keypanel run, a change among 1000, by 100", "times", changes[1] / changes[0], 10);
}
