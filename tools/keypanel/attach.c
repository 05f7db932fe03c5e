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

#include "keypanel.h"
#include "ldisc.h"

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
	{ "digits", "crameda,digits", KEYPANEL_PROPERTY_NUMBERS, "codisplay" },
	{ "baud", "current-speed", KEYPANEL_PROPERTY_NUMBERS, "codisplay" },
	{ "mode", "crameda,command-mode", KEYPANEL_PROPERTY_TEXT, "codisplay" },
	{ "replies", "crameda,reply-mode", KEYPANEL_PROPERTY_TEXT, "codisplay" },
	{ "property", NULL, KEYPANEL_PROPERTY_TEXT, "" },
};

static enum status add_option(struct keypanel_attach *request,
			      const struct property_option *option, const char *value)
{
	const char *problem;

	if (strncmp(request->kind, option->kind, strlen(option->kind)) != 0)
		problem = "this kind of device has no such option";
	else if (option->property)
		problem = request_add(request, option->property, option->type, value);
	else
		problem = request_add_setting(request, value);

	return problem ? fail(STATUS_USAGE, "--%s: %s", option->option, problem) : STATUS_OK;
}

static enum status parse(int argc, char **argv, struct keypanel_attach *request, const char **path)
{
	struct option options[COUNT(property_options) + 1] = {};
	enum status status = STATUS_OK;
	int found, index;

	for (size_t i = 0; i < COUNT(property_options); i++) {
		options[i].name = property_options[i].option;
		options[i].has_arg = property_options[i].type != KEYPANEL_PROPERTY_FLAG;
		options[i].val = (int)i + 1;
	}

	/* The first pass moves the kind, which decides what the options mean, to the end. */
	opterr = 0;
	optind = 0;
	while ((found = getopt_long(argc, argv, ":", options, NULL)) != -1)
		if (found == '?' || found == ':')
			return fail(STATUS_USAGE, "%s: %s; see \"keypanel attach --help\"",
				    argv[optind - 1],
				    found == '?' ? "no such option" : "its value is missing");

	if (argc - optind != 2)
		return fail(STATUS_USAGE, "attach needs a KIND and a TTY; the kinds are " KINDS);
	if (request_begin(request, argv[optind]))
		return fail(STATUS_USAGE, "no kind \"%s\"; the kinds are " KINDS, argv[optind]);
	*path = argv[optind + 1];

	optind = 0;
	while (!status && getopt_long(argc, argv, ":", options, &index) != -1)
		status = add_option(request, &property_options[index], optarg);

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

	sigemptyset(&signals);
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
"  --refresh-ms N           send its state again so often\n"
"  --digits 4|6             codisplay: as DIP switch 5 is set\n"
"  --baud N                 codisplay: try this rate alone\n"
"  --mode hex|ascii         codisplay: try this command mode alone\n"
"  --replies byte|literal   codisplay: accept these replies alone\n"
"  --property NAME[=VALUE]  any property of the device tree binding\n"
"\n"
"Example:\n"
"  keypanel attach codisplay /dev/ttyUSB0 --label oven --digits 4\n",
	.run = attach,
};
