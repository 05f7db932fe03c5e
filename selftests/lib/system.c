// SPDX-License-Identifier: GPL-2.0
/* Processes, privileges, suspend and the kernel's log. */

#include <fcntl.h>
#include <grp.h>
#include <linux/capability.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/timerfd.h>
#include <sys/wait.h>
#include <unistd.h>

#include "device.h"
#include "internal.h"
#include "system.h"

#define NOBODY	65534

static int log_at_start = -1;
static char *log_since_start;
static size_t log_since_start_len;

int shell(const char **output, const char *fmt, ...)
{
	char *command, *all = NULL;
	size_t size = 0;
	va_list args;
	FILE *pipe;
	int status;

	va_start(args, fmt);
	command = text_format(fmt, args);
	va_end(args);

	pipe = popen(command, "re"); /* NOLINT(cert-env33-c): a shell is what is asked for. */
	if (!pipe)
		FAIL("%s: %s", command, strerror(errno));
	free(command);

	if (getdelim(&all, &size, '\0', pipe) < 0) {
		free(all);
		all = strdup("");
	}
	status = pclose(pipe);

	if (output)
		*output = text_keep(all);
	else
		free(all);
	return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

pid_t child_start(void (*fn)(void *arg), void *arg)
{
	uint32_t own_sequence = test_random(UINT32_MAX);
	pid_t pid = fork();

	if (pid < 0)
		FAIL("cannot fork: %s", strerror(errno));
	if (pid)
		return pid;

	test_random_stir(own_sequence);
	fn(arg);
	_exit(0);
}

static void child_reap(pid_t pid, bool killed)
{
	int status;

	if (waitpid(pid, &status, 0) != pid)
		FAIL("waiting for a child: %s", strerror(errno));
	if (status && !(killed && WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL))
		FAIL("a child ended with status %#x", status);
}

void child_join(pid_t pid)
{
	child_reap(pid, false);
}

void child_stop(pid_t pid)
{
	kill(pid, SIGKILL);
	child_reap(pid, true);
}

void drop_privileges(bool keep_files)
{
	struct __user_cap_header_struct header = { _LINUX_CAPABILITY_VERSION_3, 0 };
	uint32_t kept = keep_files ? 1U << CAP_DAC_OVERRIDE : 0;
	struct __user_cap_data_struct capabilities[2] = { { kept, kept, 0 } };

	if (prctl(PR_SET_KEEPCAPS, 1) || setgroups(0, NULL) || setgid(NOBODY) || setuid(NOBODY) ||
	    syscall(SYS_capset, &header, capabilities))
		FAIL("dropping privileges: %s", strerror(errno));
}

void system_suspend(unsigned int seconds)
{
	/* The kernel refuses to sleep when an alarm is under two seconds away. */
	const struct itimerspec when = { .it_value.tv_sec = seconds + 3 };
	int alarm = timerfd_create(CLOCK_BOOTTIME_ALARM, TFD_CLOEXEC);

	if (alarm < 0 || timerfd_settime(alarm, 0, &when, NULL))
		FAIL("setting the alarm: %s", strerror(errno));
	file_write("/sys/power/state", "freeze");
	close(alarm);
}

/* Appends the records that @fd has not read yet, without their continuation lines. */
static void log_read(int fd, char **log, size_t *len)
{
	char record[2048];
	ssize_t got;

	while ((got = read(fd, record, sizeof(record) - 1)) > 0 || (got < 0 && errno == EPIPE)) {
		size_t line;

		if (got < 0)
			continue;

		record[got] = '\0';
		line = strcspn(record, "\n");
		*log = realloc(*log, *len + line + 1);
		if (!*log)
			FAIL("no memory");
		memcpy(*log + *len, record, line);
		*len += line + 1;
		(*log)[*len - 1] = '\0';
	}
}

static unsigned int log_search(const char *log, size_t len, const char *needle)
{
	unsigned int count = 0;

	for (size_t at = 0; at < len; at += strlen(log + at) + 1)
		count += !!strstr(log + at + strcspn(log + at, ";"), needle);
	return count;
}

static int log_open(void)
{
	return open("/dev/kmsg", O_RDONLY | O_NONBLOCK | O_CLOEXEC);
}

void log_begin(void)
{
	log_at_start = log_open();
	if (log_at_start >= 0)
		lseek(log_at_start, 0, SEEK_END);
}

unsigned int log_count(const char *needle)
{
	if (log_at_start < 0)
		FAIL("cannot read the kernel's log");

	log_read(log_at_start, &log_since_start, &log_since_start_len);
	return log_search(log_since_start, log_since_start_len, needle);
}

unsigned int log_count_since_boot(const char *needle)
{
	int fd = log_open();
	unsigned int count;
	char *log = NULL;
	size_t len = 0;

	if (fd < 0)
		FAIL("cannot read the kernel's log");

	log_read(fd, &log, &len);
	close(fd);
	count = log_search(log, len, needle);
	free(log);
	return count;
}
