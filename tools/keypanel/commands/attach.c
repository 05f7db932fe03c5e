// SPDX-License-Identifier: GPL-2.0
/* keypanel attach: binds a driver to a serial port that has no device tree node. */

#include <errno.h>
#include <getopt.h>
#include <linux/serial.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/signalfd.h>
#include <sys/wait.h>
#include <unistd.h>

#include "commands/command.h"
#include "devices/ldisc.h"

#define KINDS	"codisplay, cds1, nkk-kit and nkk-cl01"

static const struct property_option {
	const char *option;
	const char *property;	/* NULL if the argument names it */
	unsigned int type;
	const char *kind;	/* how the kinds that have it begin */
} property_options[] = {
	{ "label", "label", KEYPANEL_PROPERTY_TEXT, "" },
	{ "keycodes", "linux,keycodes", KEYPANEL_PROPERTY_NUMBERS, "" },
	{ "refresh-ms", "refresh-interval-ms", KEYPANEL_PROPERTY_NUMBERS, "" },
	{ "stale-timeout-ms", "stale-timeout-ms", KEYPANEL_PROPERTY_NUMBERS, "" },
	{ "first-code", "first-keycode", KEYPANEL_PROPERTY_NUMBERS, "" },
	{ "idle-timeout", "idle-timeout-sec", KEYPANEL_PROPERTY_NUMBERS, "cds1" },
	{ "idle-timeout", "idle-timeout-sec", KEYPANEL_PROPERTY_NUMBERS, "nkk" },
	{ "wake-only", "touch-wakes-only", KEYPANEL_PROPERTY_FLAG, "cds1" },
	{ "wake-only", "touch-wakes-only", KEYPANEL_PROPERTY_FLAG, "nkk" },
	{ "digits", "crameda,digits", KEYPANEL_PROPERTY_NUMBERS, "codisplay" },
	{ "baud", "current-speed", KEYPANEL_PROPERTY_NUMBERS, "codisplay" },
	{ "mode", "crameda,command-mode", KEYPANEL_PROPERTY_TEXT, "codisplay" },
	{ "replies", "crameda,reply-mode", KEYPANEL_PROPERTY_TEXT, "codisplay" },
	{ "axis", "linux,axis", KEYPANEL_PROPERTY_NUMBERS, "cds1" },
	{ "wheel-steps", "schurter,wheel-steps", KEYPANEL_PROPERTY_NUMBERS, "cds1" },
	{ "poll-ms", "poll-interval", KEYPANEL_PROPERTY_NUMBERS, "cds1" },
	{ "brightness", "default-brightness", KEYPANEL_PROPERTY_NUMBERS, "nkk" },
	{ "max-hold-ms", "nkk,max-hold-ms", KEYPANEL_PROPERTY_NUMBERS, "nkk" },
	{ "kit", "nkk,kit", KEYPANEL_PROPERTY_TEXT, "nkk-kit" },
	{ "draw-rgb", "nkk,draw-rgb", KEYPANEL_PROPERTY_FLAG, "nkk-kit" },
	{ "row-first", "nkk,fill-row-first", KEYPANEL_PROPERTY_FLAG, "nkk-kit" },
	{ "mode", "nkk,mode", KEYPANEL_PROPERTY_TEXT, "nkk-cl01" },
	{ "fb", "nkk,framebuffer", KEYPANEL_PROPERTY_TEXT, "nkk-cl01" },
	{ "scratch", "nkk,scratch-slot", KEYPANEL_PROPERTY_NUMBERS, "nkk-cl01" },
	{ "scratch-count", "nkk,scratch-count", KEYPANEL_PROPERTY_NUMBERS, "nkk-cl01" },
	{ "ascii", "nkk,ascii-addresses", KEYPANEL_PROPERTY_FLAG, "nkk-cl01" },
	{ "property", NULL, KEYPANEL_PROPERTY_TEXT, "" },
};

static enum status add_option(struct keypanel_attach *request, const char *name, const char *value)
{
	for (size_t i = 0; i < COUNT(property_options); i++) {
		const struct property_option *option = &property_options[i];
		const char *problem;

		if (strcmp(option->option, name) != 0 ||
		    strncmp(request->kind, option->kind, strlen(option->kind)) != 0)
			continue;

		if (option->property)
			problem = request_add(request, option->property, option->type, value);
		else
			problem = request_add_setting(request, value);

		return problem ? usage("--%s: %s", name, problem) : STATUS_OK;
	}

	return usage("%s has no option --%s", request->kind, name);
}

static enum status parse(int argc, char **argv, struct keypanel_attach *request, const char **path)
{
	struct option options[COUNT(property_options) + 1] = {};
	enum status status;
	int found;

	for (size_t i = 0; i < COUNT(property_options); i++) {
		options[i].name = property_options[i].option;
		options[i].has_arg = property_options[i].type != KEYPANEL_PROPERTY_FLAG;
		options[i].val = (int)i + 1;
	}

	/* A first pass finds the kind, which decides what the options mean. */
	do {
		found = next_option(argc, argv, options);
	} while (found != -1);

	status = need_arguments(argc, 2, 2);
	if (status)
		return status;
	if (request_begin(request, argv[optind]))
		return usage("no kind \"%s\"; the kinds are " KINDS, argv[optind]);
	*path = argv[optind + 1];

	optind = 0;
	while (!status && (found = next_option(argc, argv, options)) != -1)
		status = add_option(request, options[found - 1].name, optarg);

	return status;
}

static int load_ldisc(void)
{
	static char *const modprobe[] = { "modprobe", "-q", "keypanel-link", NULL };
	pid_t pid;

	if (ldisc_number() < 0 && !posix_spawnp(&pid, modprobe[0], NULL, NULL, modprobe, environ))
		waitpid(pid, NULL, 0);

	return ldisc_number();
}

static enum status open_failed(const char *path, int error)
{
	const char *cause = strerror(error);

	if (error == EPERM || error == EACCES)
		cause = "attaching needs root (CAP_SYS_ADMIN)";
	else if (error == ENOTTY || error == EOPNOTSUPP || error == EISDIR)
		cause = "not a serial port";
	else if (error == EBUSY)
		cause = "another program has the port";

	return fail(status_of_errno(error), "%s: %s", path, cause);
}

static enum status attach_failed(const char *path, const char *kind, int error)
{
	switch (error) {
	case ENOENT:
		return fail(STATUS_USAGE, "no driver for \"%s\" is installed; the kinds are " KINDS,
			    kind);
	case EBUSY:
		return fail(STATUS_FAILED, "%s: a device is attached to it already", path);
	case EEXIST:
		return fail(STATUS_FAILED, "%s: another device has that label", path);
	case EINVAL:
		return fail(STATUS_USAGE, "%s: \"%s\" or an option was refused; see dmesg", path,
			    kind);
	default:
		return open_failed(path, error);
	}
}

/* An FTDI adapter otherwise keeps each reply for 16 ms. Other ports may refuse this. */
static void ask_for_low_latency(int tty)
{
	struct serial_struct serial;

	if (ioctl(tty, TIOCGSERIAL, &serial))
		return;

	serial.flags |= ASYNC_LOW_LATENCY;
	ioctl(tty, TIOCSSERIAL, &serial);
}

/* Returns a file that becomes readable when the user or systemd asks for the end. */
static int catch_signals(void)
{
	sigset_t signals;

	/* A signal that is blocked arrives even if nohup has it ignored. */
	sigemptyset(&signals);
	if (!signal_is_ignored(SIGHUP))
		sigaddset(&signals, SIGHUP);
	sigaddset(&signals, SIGINT);
	sigaddset(&signals, SIGTERM);
	sigprocmask(SIG_BLOCK, &signals, NULL);

	return signalfd(-1, &signals, SFD_CLOEXEC);
}

static enum status stay(const char *path, const char *kind, int attachment)
{
	struct pollfd files[] = {
		{ .fd = attachment },
		{ .fd = catch_signals(), .events = POLLIN },
	};

	if (files[1].fd < 0)
		return fail(STATUS_FAILED, "cannot wait for signals: %s", strerror(errno));

	printf("%s: %s attached\n", path, kind);
	fflush(stdout);

	while (poll(files, COUNT(files), -1) < 0)
		if (errno != EINTR)
			return fail(STATUS_FAILED, "%s: %s", path, strerror(errno));

	printf("%s: %s\n", path, files[0].revents ? "hung up" : "detached");

	return STATUS_OK;
}

static enum status attach(int argc, char **argv)
{
	struct keypanel_attach request;
	int number, tty, attachment;
	const char *path = NULL;
	enum status status;

	status = parse(argc, argv, &request, &path);
	if (status)
		return status;

	number = load_ldisc();
	if (number < 0)
		return fail(STATUS_FAILED,
			    "cannot load the module keypanel-link; is it installed, and are you root?");

	tty = ldisc_open(path, number);
	if (tty < 0)
		return open_failed(path, errno);

	ask_for_low_latency(tty);
	attachment = ioctl(tty, KEYPANEL_IOC_ATTACH, &request);
	if (attachment < 0) {
		int error = errno;

		/* Taking the line discipline away would end the other's attachment. */
		if (error != EBUSY)
			ldisc_close(tty);
		return attach_failed(path, request.kind, error);
	}

	/* Keeps programs that probe serial ports, but for root's, from opening it. */
	ioctl(tty, TIOCEXCL);
	status = stay(path, request.kind, attachment);
	ioctl(tty, TIOCNXCL);
	close(attachment);
	ldisc_close(tty);

	return status;
}

const struct command attach_command = {
	.name = "attach",
	.arguments = "KIND TTY [OPTION...]",
	.summary = "use a device on a USB adapter or another serial port",
	.help =
"The kinds are " KINDS ". The device exists\n"
"until the port is unplugged or this command is stopped. Needs root.\n"
"\n"
"  --label NAME             the device's name\n"
"  --keycodes N,N...        what its keys report\n"
"  --first-code N           number its keys from N; 656 is off the console\n"
"  --refresh-ms N           send its state again so often\n"
"  --stale-timeout-ms N     hide what no program has written for so long\n"
"  --idle-timeout SECONDS   cds1, nkk-*: go dark after so long without a touch\n"
"  --wake-only              cds1, nkk-*: do not report the touch that wakes it\n"
"  --digits 4|6             codisplay: as DIP switch 5 is set\n"
"  --baud N                 codisplay: try this rate alone\n"
"  --mode hex|ascii         codisplay: try this command mode alone\n"
"  --replies byte|literal   codisplay: accept these replies alone\n"
"  --axis N                 cds1: the relative axis of the wheel\n"
"  --wheel-steps N          cds1: the steps to a turn, 256 unless set\n"
"  --poll-ms N              cds1: the pause between polls\n"
"  --brightness N           nkk-*: the brightness to start with\n"
"  --max-hold-ms N          nkk-*: release a key that is down so long\n"
"  --kit ff|fs|ds|rocker    nkk-kit: warn if its kit code is another\n"
"  --draw-rgb               nkk-kit: its firmware draws in RGB565, not BGR565\n"
"  --row-first              nkk-kit: it takes a fill's row before its count\n"
"  --mode switch|display    nkk-cl01: as its Mode Select Switch is set\n"
"  --fb per-key|mirror      nkk-cl01: offer framebuffers\n"
"  --scratch SLOT           nkk-cl01: per-key overwrites the slots from this one on\n"
"  --scratch-count N        nkk-cl01: how many of them; 2 by default\n"
"  --ascii                  nkk-cl01: it reports addresses in ASCII\n"
"  --property NAME[=VALUE]  any property of the device tree binding\n"
"\n"
"Example:\n"
"  keypanel attach codisplay /dev/ttyUSB0 --label oven --digits 4\n",
	.run = attach,
};
