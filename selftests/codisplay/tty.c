// SPDX-License-Identifier: GPL-2.0
/* The line discipline and "keypanel attach", with a Codisplay on a pty or a USB adapter. */

#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include "../../tools/keypanel/devices/ldisc.h"
#include "display.h"

static const char *port;

static bool is_attached(void)
{
	return file_exists(attr_path(display, "online"));
}

static void run_tool(void *unused)
{
	dup2(open("/dev/null", O_WRONLY), STDOUT_FILENO);
	execlp("keypanel", "keypanel", "attach", "--digits=4", "codisplay", port, "--label",
	       display, NULL);
	FAIL("cannot run keypanel: %s", strerror(errno));
}

static pid_t start_tool(void)
{
	pid_t pid = child_start(run_tool, NULL);

	/* The attributes appear one by one, and all are there once it is online. */
	device_wait_online(display, 30000);
	CHECK_STR(attr_read(display, "num_chars"), "4");
	display_write("21.5");
	EXPECT_SHOWN(SHOWS_21_5, 30000);

	return pid;
}

static struct attachment attach_display(void)
{
	struct attachment attachment = attach("codisplay", port, text("label=%s", display));

	device_wait_online(display, 2000);

	return attachment;
}

SETUP(tty)
{
	display = test_arg("name", NULL);
	port = test_arg("port", NULL);
	sim("fault %s off", display);
	sim("power %s on", display);
	sim("plug %s", display);
}

TEST(tty, "a hang-up in a search, an update, a reset or at rest removes the device")
{
	for (unsigned int i = 0; i < 12; i++) {
		struct attachment attachment = attach("codisplay", port, text("label=%s", display));
		int watch = attr_watch(display, "online");
		char byte;

		if (i % 4)
			device_wait_online(display, 2000);
		if (i % 4 == 1)
			display_write(text("%06u", test_random(1000000)));
		if (i % 4 == 2 && !fork()) {
			attr_try_write(display, "reset", "1");
			_exit(0);
		}
		sleep_us(test_random(i % 4 == 1 ? 8000 : 50000));
		CHECK(!attach_hangs_up(&attachment, 0));

		sim("unplug %s", display);
		CHECK(attach_hangs_up(&attachment, 200));
		CHECK(!is_attached());
		CHECK_ERRNO(pread(watch, &byte, 1, 0), ENODEV);
		detach(&attachment);
		close(watch);

		sleep_ms(QUIET_MS);
		sim("plug %s", display);
	}

	/* The pty loses the rest of a command when it hangs up. */
	sim("excuse %s", display);
}

TEST(tty, "the tool ends with status 0 when the port is unplugged, or when it is told to")
{
	pid_t tool = start_tool();

	sim("unplug %s", display);
	child_join(tool);
	CHECK(!is_attached());

	sim("power %s cycle", display);
	sim("plug %s", display);
	tool = start_tool();
	kill(tool, SIGTERM);
	child_join(tool);
	CHECK(!is_attached());
}

TEST(tty, "the device goes with a tool that is killed, and the port can be attached again")
{
	child_stop(start_tool());
	CHECK(!is_attached());
	sleep_ms(QUIET_MS);
	attach_display();
}

TEST(tty, "a port that is given another line discipline loses its device")
{
	struct attachment attachment = attach_display();

	ldisc_close(attachment.tty);
	CHECK(attach_hangs_up(&attachment, 0));
	CHECK(!is_attached());
}

TEST(tty, "a second attachment is refused, and leaves the first alone")
{
	struct attachment first = attach_display(), second;
	const char *said;

	CHECK_EQ(attach_try(&second, "codisplay", port, ""), EBUSY);
	CHECK_EQ(shell(&said, "keypanel attach codisplay %s 2>&1", port), 1);
	CHECK(strstr(said, "attached to it already"));

	CHECK(!attach_hangs_up(&first, 0));
	display_write("012345");
	EXPECT_SHOWN(SHOWS_012345, 200);
}

TEST(tty, "an attached port cannot be read, written or set")
{
	struct attachment attachment = attach_display();
	struct termios settings;
	char byte = 0;

	CHECK_EQ(tcgetattr(attachment.tty, &settings), 0);
	CHECK_EQ(settings.c_lflag & ECHO, 0);
	CHECK_ERRNO(tcsetattr(attachment.tty, TCSANOW, &settings), ENOTTY);
	CHECK_ERRNO(write(attachment.tty, &byte, 1), EIO);
	CHECK_ERRNO(read(attachment.tty, &byte, 1), EIO);
}

TEST(tty, "the driver can be unloaded while attached, and attaching loads it")
{
	struct attachment attachment = attach_display();

	CHECK_EQ(shell(NULL, "rmmod codisplay"), 0);
	CHECK(!is_attached());
	CHECK(!attach_hangs_up(&attachment, QUIET_MS));
	CHECK_EQ(shell(NULL, "modprobe codisplay"), 0);
	device_wait_online(display, 2000);

	detach(&attachment);
	CHECK_EQ(shell(NULL, "rmmod codisplay"), 0);
	sleep_ms(QUIET_MS);
	attach_display();
}

TEST(tty, "the tool loads the line discipline, which may have another number")
{
	/* An earlier test may have left the line discipline on the pty, which holds the module. */
	ldisc_close(open(port, O_RDWR | O_NOCTTY));
	CHECK_EQ(shell(NULL, "rmmod codisplay keypanel-link"), 0);
	CHECK(shell(NULL, "modprobe keypanel-link ldisc=0 2>&1"));
	CHECK_EQ(shell(NULL, "modprobe keypanel-link ldisc=28"), 0);
	CHECK_EQ(ldisc_number(), 28);

	for (int i = 0; i < 2; i++) {
		pid_t tool = start_tool();

		kill(tool, SIGINT);
		child_join(tool);
		if (!i)
			CHECK_EQ(shell(NULL, "rmmod codisplay keypanel-link"), 0);
		sim("power %s cycle", display);
	}
	CHECK_EQ(ldisc_number(), 29);
}

TEST(tty, "attaching needs CAP_SYS_ADMIN, even on a port that has the line discipline")
{
	int tty = ldisc_open(port, ldisc_number());
	int master = posix_openpt(O_RDWR | O_NOCTTY);
	struct keypanel_attach request;
	struct attachment attachment;

	CHECK(tty >= 0 && !unlockpt(master));
	drop_privileges(true);

	request_begin(&request, "codisplay");
	CHECK_ERRNO(ioctl(tty, KEYPANEL_IOC_ATTACH, &request), EPERM);
	CHECK_EQ(attach_try(&attachment, "codisplay", ptsname(master), ""), EPERM);
	ldisc_close(tty);
}

TEST(tty, "a bad kind, property or port is refused")
{
	static const char *const refused[] = {
		"crameda,digits=5", "crameda,digits=4,6", "crameda,digits", "current-speed=14400",
		"crameda,command-mode=octal", "crameda,reply-mode=1", "label=a/b", "Label=a",
		"label=1", "label=1,2", "label", "crameda,digits=four",
	};
	struct attachment attachment;

	for (size_t i = 0; i < COUNT(refused); i++)
		CHECK_EQ(attach_try(&attachment, "codisplay", port, refused[i]), EINVAL);
	CHECK_EQ(attach_try(&attachment, "toaster", port, ""), ENOENT);
	CHECK_EQ(attach_try(&attachment, "../x", port, ""), EINVAL);
	CHECK_EQ(attach_try(&attachment, "codisplay", "/dev/ptmx", ""), EOPNOTSUPP);
	CHECK(!file_find("/sys/bus/keypanel-link/devices/*"));
}

TEST(tty, "a malformed request is refused")
{
	const struct keypanel_property too_many = { "a", KEYPANEL_PROPERTY_NUMBERS, 33, {} };
	int tty = ldisc_open(port, ldisc_number());
	struct keypanel_attach request;
	struct keypanel_property *first = request.properties;

	for (int flaw = 0; flaw < 8; flaw++) {
		request_begin(&request, "codisplay");
		request_add_setting(&request, "label=a");
		request.flags = flaw == 0;
		if (flaw == 1)
			request.count = KEYPANEL_MAX_PROPERTIES + 1;
		if (flaw == 2)
			memset(request.kind, 'a', sizeof(request.kind));
		if (flaw == 3)
			memset(first->name, 'a', sizeof(first->name));
		if (flaw == 4)
			memset(first->text, 'a', sizeof(first->text));
		if (flaw == 5)
			first->type = 3;
		if (flaw == 6)
			*first = too_many;
		if (flaw == 7)
			request.properties[request.count++] = *first;
		CHECK_ERRNO(ioctl(tty, KEYPANEL_IOC_ATTACH, &request), EINVAL);
	}
	CHECK_ERRNO(ioctl(tty, KEYPANEL_IOC_ATTACH, NULL), EFAULT);
	ldisc_close(tty);
}

TEST(tty, "the tool says what is wrong with its arguments")
{
	static const char *const cases[][2] = {
		{ "codisplay", "too few arguments" },
		{ "codisplay /dev/null", "not a serial port" },
		{ "codisplay /dev/absent", "No such file" },
		{ "codisplay $port --colour red", "no option --colour" },
		{ "codisplay $port --digits four", "needs numbers" },
		{ "codisplay $port --digits 5", "see dmesg" },
		{ "cds1 $port --digits 4", "cds1 has no option --digits" },
		{ "toaster $port", "the kinds are" },
	};
	const char *said;

	for (size_t i = 0; i < COUNT(cases); i++) {
		CHECK(shell(&said, "port=%s; keypanel attach %s 2>&1", port, cases[i][0]));
		if (!strstr(said, cases[i][1]))
			FAIL("for %s it said: %s", cases[i][0], said);
	}
}

TEST(tty, "a 32-bit program attaches, with properties")
{
	const char *said;

	CHECK_EQ(shell(&said, "attach32 %s", port), 0);
	CHECK_STR(said, "4");
	ldisc_close(open(port, O_RDWR | O_NOCTTY));
}

/* The adapter is QEMU's, so this runs by the host's clock, and no time is short. */
TEST(usb, "an adapter that is unplugged in mid-update and plugged in again works")
{
	unsigned int pause_us = 2000;

	display = test_arg("name", NULL);
	for (unsigned int i = 0; i < test_scale(2, 10); i++) {
		pid_t tool, writer;
		int64_t updates;

		port = strdup(file_find("/dev/ttyUSB*") ?: "no adapter");
		tool = start_tool();
		updates = sim_number(display, "updates");
		writer = child_start(display_flood, &pause_us);
		WAIT_FOR(sim_number(display, "updates") > updates + 10, 30000);

		CHECK_EQ(shell(NULL, "usb-unplug"), 0);
		child_join(tool);
		CHECK(!is_attached());
		child_stop(writer);
		CHECK_EQ(shell(NULL, "usb-plug"), 0);
	}

	/* A busy host stretches gaps, and unplugging cuts a command. */
	sim("excuse %s", display);
}
