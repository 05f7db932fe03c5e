// SPDX-License-Identifier: GPL-2.0
/* Random calls on the line discipline, on a pty of the test's own. */

#include <asm/ioctls.h>
#include <asm/termbits.h>
#include <fcntl.h>
#include <keypanel/attach.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "../../tools/keypanel/devices/ldisc.h"
#include "random.h"

struct line {
	int master;
	int tty;
	int device;
	bool privileged;
	unsigned int attached;
};

static void random_request(struct keypanel_attach *request)
{
	static const char *const kinds[] = { "codisplay", "cds1", "nkk-kit", "nkk-cl01" };
	static const char *const numbers[] = {
		"linux,keycodes", "linux,axis", "refresh-interval-ms", "poll-interval", "label",
		"crameda,digits", "current-speed", "default-brightness", "nkk,scratch-slot",
		"nkk,max-hold-ms", "nkk,kit",
	};
	static const char *const others[] = {
		"", "", "label=x", "label=../x", "label=null", "label", "nkk,kit=rocker",
		"nkk,mode=display", "nkk,framebuffer=mirror", "nkk,framebuffer=per-key",
		"nkk,ascii-addresses", "linux,keycodes=1,2,3,4,5,6,7,8,9,10,11", "linux,keycodes=a",
	};
	const char *other = PICK(others);

	attach_request(request, PICK(kinds), other);
	for (uint32_t n = test_random(3); n; n--)
		request_add(request, PICK(numbers), KEYPANEL_PROPERTY_NUMBERS,
			    text("%u", random_number()));

	if (!test_random(2))
		random_damage(request, offsetof(struct keypanel_attach, properties[0].numbers[2]));
	if (!test_random(16))
		memset(test_random(2) ? (void *)request : request->properties, 'a',
		       test_random(sizeof(request->properties)));
}

static void random_attach(struct line *line)
{
	struct keypanel_attach request;
	int result;

	random_request(&request);
	result = checked_ioctl(line->tty, KEYPANEL_IOC_ATTACH, &request, sizeof(request));
	if (!line->privileged)
		CHECK(result == -EPERM || result == -ENOTTY);
	if (result < 0)
		return;

	/* A change of discipline has ended the device before this one. */
	if (line->device >= 0) {
		CHECK(attach_hangs_up(&(struct attachment){ .fd = line->device }, 0));
		close(line->device);
	}
	line->device = result;
	line->attached++;
}

static void random_discipline(struct line *line)
{
	int wanted = test_random(4) ? ldisc_number() : N_TTY, before, after;

	CHECK_ERRNO(ioctl(line->tty, TIOCGETD, &before), 0);
	ioctl(line->tty, TIOCSETD, &wanted);
	CHECK_ERRNO(ioctl(line->tty, TIOCGETD, &after), 0);
	CHECK_EQ(after, line->privileged || wanted == N_TTY ? wanted : before);
}

static void random_line_call(struct line *line)
{
	static const unsigned int requests[] = {
		TCGETS, TCGETS2, TCSETS, TCSETS2, TCFLSH, FIONREAD, TIOCOUTQ, TIOCMGET, TIOCGWINSZ,
		TIOCGSERIAL, KEYPANEL_IOC_ATTACH + 1,
	};
	uint8_t data[128];

	switch (test_random(12)) {
	case 0:
		random_discipline(line);
		break;
	case 1 ... 4:
		random_attach(line);
		break;
	case 5:
	case 6:
		if (line->device >= 0)
			close(line->device);
		line->device = -1;
		break;
	case 7:
		/* The driver's parser gets noise, and what it has sent is drained. */
		random_bytes(data, sizeof(data));
		if (write(line->master, data, 1 + test_random(sizeof(data))) > 0)
			sleep_ms(test_random(30));
		while (read(line->master, data, sizeof(data)) > 0)
			;
		break;
	case 8:
		if (read(line->tty, data, sizeof(data)) < 0 && write(line->tty, "1", 1) < 0)
			CHECK(errno == EIO || errno == EAGAIN);
		break;
	default:
		random_fields(data, sizeof(data));
		checked_ioctl(line->tty, PICK(requests), data, sizeof(data));
	}
}

static struct line line_open(void)
{
	struct line line = { .device = -1, .privileged = true };
	struct subject *subject;

	for_each_subject(subject)
		if (!subject->bus)
			subject_load(subject);

	line.tty = ldisc_open(pty_create(&line.master), ldisc_number());
	CHECK_ERRNO(line.tty, 0);
	return line;
}

TEST(ldisc, "root's random calls on the line discipline attach a sound device or none")
{
	unsigned int calls = test_scale(100, 2000);
	struct line line = line_open();

	for (unsigned int i = 0; i < calls; i++)
		random_line_call(&line);

	test_note("%u calls, which attached %u devices", calls, line.attached);
	CHECK_IN(line.attached, 1, calls);
	close(line.master);
	WAIT_FOR(!file_find("/sys/class/keypanel/*"), 1000);
}

TEST(ldisc, "a user attaches nothing, even to a tty that root has handed over")
{
	const struct keypanel_attach request = { .kind = "cds1" };
	unsigned int calls = test_scale(100, 2000);
	struct line line = line_open();

	line.privileged = false;
	drop_privileges(true);
	CHECK_ERRNO(ioctl(line.tty, KEYPANEL_IOC_ATTACH, &request), EPERM);

	while (calls--)
		random_line_call(&line);
	CHECK(!file_find("/sys/class/keypanel/*"));
}
