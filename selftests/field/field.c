// SPDX-License-Identifier: GPL-2.0
/* What programs do with a panel in service, on every device and bus. */

#include <sched.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

#include "field.h"

void field_start(struct subject *subject)
{
	subject_prepare(subject);
	subject_add(subject);
	subject_wait_online(subject);
}

void field_tell(void (*story)(struct subject *subject),
		bool (*applies)(const struct subject *subject))
{
	unsigned int turn = test_random(2), every = subject_chosen(1) ? test_scale(2, 1) : 1;
	struct subject *subject;

	for_each_subject(subject) {
		if (applies ? !applies(subject) : turn++ % every)
			continue;

		test_note("%s", subject->name);
		field_start(subject);
		story(subject);
		subject_finish(subject);
	}
}

static bool is_on_uart(const struct subject *subject)
{
	return subject->bus && subject_is_serial(subject);
}

static void set_in_child(void *face)
{
	face_set(face);
}

static void set_and_exit(struct subject *subject)
{
	struct face face;

	for_each_face(&face, subject) {
		face_choose(&face);
		child_join(child_start(set_in_child, &face));
		face_wait(&face);
		sleep_ms(5000);
		CHECK_EQ(face_shown(&face), face.number);
	}
}

TEST(field, "what a program sets as it exits reaches the display, and stays")
{
	field_tell(set_and_exit, NULL);
}

static long times_asleep(void)
{
	struct rusage usage;

	CHECK_ERRNO(getrusage(RUSAGE_THREAD, &usage), 0);
	return usage.ru_nvcsw;
}

static void set_over_and_over(struct subject *subject)
{
	unsigned int rounds = test_scale(40, 1000);
	struct face face;

	for_each_face(&face, subject) {
		unsigned int last;
		long before;

		face_choose(&face);
		last = face.number;

		before = times_asleep();
		for (unsigned int round = rounds; round--;) {
			/* Only the last round sets the last number. */
			face.number = round ? last ^ (1 + round % 2) : last;
			face_set(&face);
		}
		/* A wait for the wire is a sleep a round. The worker's lock is rarely met. */
		if (!face_is_mapped(&face))
			CHECK_IN(times_asleep() - before, 0, rounds / 10);
		/* fbdev sleeps as a mapped file closes, but not until the picture is out. */
		else if (subject_is_serial(subject))
			CHECK(face_shown(&face) != last);

		face_wait(&face);
		subject_wait_quiet(subject, 1500);
		CHECK_EQ(face_shown(&face), last);
	}
}

TEST(field, "opening, setting and closing over and over never waits, and the last one shows")
{
	field_tell(set_over_and_over, NULL);
}

static bool has_framebuffer(const struct subject *subject)
{
	return subject->kind == &sd3624_kind || subject->kind == &cl01_kind;
}

static void type_on_console(struct subject *subject)
{
	int fb = fb_open(subject->name, 0);
	static uint8_t before[8192], after[8192];

	CHECK(file_exists(attr_path(subject->name, "device/graphics/fb0")));
	CHECK(pread(fb, before, sizeof(before), 0) > 0);
	attr_write(subject->name, "refresh_ms", "0");
	sleep_ms(RECOVERY_MS);
	sim("mark %s", subject->name);

	file_write("/dev/tty1", "Hello\n");
	sleep_ms(1000);
	CHECK(pread(fb, after, sizeof(after), 0) > 0);
	CHECK_MEM(after, before, sizeof(before));
	CHECK_EQ(sim_number(subject->name, "rx_bytes"), 0);
	close(fb);
}

TEST(field, "a key that is fb0 gets no text and no cursor from the console")
{
	field_tell(type_on_console, has_framebuffer);
}

/* The two take numbers from different halves of the range. */
static void take_turns(struct face faces[2])
{
	const unsigned int half = (FACE_LAST - FACE_FIRST + 1) / 2;

	for (unsigned int turn = 0; turn < test_scale(20, 200); turn++) {
		struct face *face = &faces[turn % 2];

		face->number = FACE_FIRST + turn % 2 * half + test_random(half);
		face_set(face);
		if (turn < 2) {
			face_wait(face);
			continue;
		}

		sleep_us(test_random(15000));
		CHECK_IN(face_shown(&faces[0]), FACE_FIRST, FACE_FIRST + half - 1);
		CHECK_IN(face_shown(&faces[1]), FACE_FIRST + half, FACE_LAST);
	}

	face_wait(&faces[0]);
	face_wait(&faces[1]);
}

static void alternate_with_next(struct subject *subject)
{
	struct subject *other = subject + 1;
	struct face faces[2];

	field_start(other);
	CHECK(other->kind == subject->kind);
	face_find(&faces[0], subject, 0);
	face_find(&faces[1], other, 0);
	take_turns(faces);
	subject_finish(other);
}

/* Each kind has an even number of subjects, side by side in their table. */
static bool is_first_of_pair(const struct subject *subject)
{
	return (subject - subject_of_driver(subject->kind->driver, 0)) % 2 == 0;
}

TEST(field, "two devices of a kind that are set in quick turns never show each other's picture")
{
	field_tell(alternate_with_next, is_first_of_pair);
}

static bool is_nkk(const struct subject *subject)
{
	return subject->kind == &kit_kind || subject->kind == &cl01_kind;
}

/* Switch 1 gets slots from 100, and switch 2 from 200. A kit's one command sets both. */
static void alternate_switches(struct subject *subject)
{
	const unsigned int turns = 40;
	const char *name = subject->name;

	attr_write(name, "image1", "199");
	attr_write(name, "image2", "299");
	WAIT_FOR(sim_is(name, "image1", "199") && sim_is(name, "image2", "299"), RECOVERY_MS);
	sleep_ms(500);
	sim("mark %s", name);

	for (unsigned int turn = 0; turn < turns; turn++) {
		attr_write(name, turn % 2 ? "image2" : "image1", "%u", 100 + turn % 2 * 100 + turn);
		sleep_ms(test_random(100));
	}
	WAIT_FOR(sim_number(name, "image1") == 100 + turns - 2 &&
		 sim_number(name, "image2") == 200 + turns - 1, RECOVERY_MS);

	/* Each line is a switch, the slot that it was sent, and the time. */
	for (const char *line = sim("history %s", name); line; line = strchr(line + 1, '\n')) {
		char *slot;
		long display = strtol(line, &slot, 10);

		CHECK_EQ(strtol(slot, NULL, 10) / 100, display);
	}
}

TEST(field, "two switches of a controller that are set in quick turns never swap slots")
{
	field_tell(alternate_switches, is_nkk);
}

static bool is_oled(const struct subject *subject)
{
	return subject->kind == &cds1_kind || is_nkk(subject);
}

/* A kit has no darker state than its lowest brightness. */
static bool is_dark(const struct subject *subject)
{
	if (subject->kind == &cds1_kind)
		return sim_is(subject->name, "lit", "0");
	if (subject->kind == &cl01_kind)
		return sim_is(subject->name, "display", "off");
	return sim_is(subject->name, "brightness", "0");
}

static void leave_alone(struct subject *subject)
{
	const struct kind *kind = subject->kind;
	const char *name = subject->name;
	struct face face;

	face_find(&face, subject, 0);
	file_write(text("/sys/class/backlight/%s/brightness", name), "9");
	face_change(&face);
	attr_write(name, "idle_timeout", "60");
	sleep_ms(59000);
	CHECK(!is_dark(subject));
	/* The kernel lets a timer be an eighth late. */
	WAIT_FOR(is_dark(subject), 9000);

	/* Neither a program that goes on drawing nor a dip in the supply is a touch. */
	face_choose(&face);
	face_set(&face);
	sleep_ms(RECOVERY_MS);
	CHECK(is_dark(subject));
	sim("power %s cycle", name);
	sleep_ms(BOOT_MS + RECOVERY_MS);
	CHECK(is_dark(subject));

	sim("%s %s %s", kind->press, name, kind->key);
	if (kind->release)
		sim("%s %s %s", kind->release, name, kind->key);
	WAIT_FOR(!is_dark(subject) && sim_is(name, "brightness", "9"), 1000);
	face_wait(&face);
}

TEST(field, "an OLED that is left alone goes dark and stays so, until a key wakes it")
{
	field_tell(leave_alone, is_oled);
}

static void use_from_32_bits(struct subject *subject)
{
	const char *name = subject->name;
	struct face face;

	if (is_on_tty(subject)) {
		subject_remove(subject);
		CHECK_EQ(shell(NULL, "narrow32 %s %s %s", name, subject->kind->model,
			       subject_tty(subject)), 0);
		subject_add(subject);
		subject_wait_online(subject);
	} else {
		CHECK_EQ(shell(NULL, "narrow32 %s", name), 0);
	}

	/* The program has drawn 21, and then selected that slot for switch 2. */
	if (is_nkk(subject))
		CHECK_EQ(sim_number(name, "image2"), 21);
	if (subject->kind == &sd3624_kind && face_find(&face, subject, 0))
		CHECK_EQ(face_shown(&face), 21);
}

TEST(field, "a 32-bit program attaches a device, and uses the ioctls of each of its nodes")
{
	field_tell(use_from_32_bits, NULL);
}

/* The guest's UARTs are neither a console nor Bluetooth's, so both are mounted over the facts. */
static void crowd_the_uart(struct subject *subject)
{
	const char *name = subject->name, *said;

	subject_remove(subject);
	sim("power %s off", name);
	subject_add(subject);
	CHECK_EQ(shell(NULL, "uart=$(realpath %s/..) && mount -t tmpfs none /run && %s && %s && %s",
		       attr_path(name, "device/of_node"),
		       "cp -r $uart /run/uart && cd /run && mkdir uart/bluetooth",
		       "echo arm,pl011 >uart/compatible && echo brcm,bcm43438-bt >uart/bluetooth/compatible",
		       "mount --bind uart $uart"), 0);

	CHECK_EQ(shell(&said, "keypanel doctor %s", name), 1);
	if (!strstr(said, text("FAULT  %s: Bluetooth is on its UART\n       %s", name,
			       "Add dtoverlay=disable-bt")) ||
	    !strstr(said, text("FAULT  %s: the serial console is on its UART, ttyAMA99\n       %s",
			       name, "Take console=serial0,115200 or console=ttyAMA99 out of")))
		FAIL("it said:\n%s", said);
}

TEST(field, "the doctor names the console and Bluetooth on any device's UART, and the cure")
{
	CHECK_ERRNO(unshare(CLONE_NEWNS), 0);
	CHECK_EQ(shell(NULL, "echo ttyAMA99 >/tmp/active && %s",
		       "mount --bind /tmp/active /sys/class/tty/console/active"), 0);
	field_tell(crowd_the_uart, is_on_uart);
}
