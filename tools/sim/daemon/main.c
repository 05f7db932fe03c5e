// SPDX-License-Identifier: GPL-2.0
/* simd runs the device models, and serves the sim command. */

#include <err.h>
#include <fcntl.h>
#include <poll.h>
#include <sched.h>
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>

#include "request.h"
#include "simd.h"

#define MAX_CLIENTS	128
#define MAX_PORTS	64
#define MAX_WORDS	1024

enum { BRIDGE, LISTENER, FIRST_CLIENT };

static struct pollfd fds[FIRST_CLIENT + MAX_CLIENTS + MAX_PORTS];
static size_t clients;
static int awaiting = -1;	/* the client whose "sim changes" has no answer yet */

static void answer_changes(void)
{
	char *output = NULL;
	size_t len = 0;
	FILE *out;

	if (awaiting < 0 || !devices_stirred())
		return;

	out = open_memstream(&output, &len);
	if (!out)
		err(1, "no memory for a reply");
	devices_print_changes(out);
	fclose(out);
	sim_frame_send(awaiting, 0, output, len);
	free(output);
	awaiting = -1;
}

static bool serve(int fd)
{
	char *request, *words[MAX_WORDS], *output = NULL;
	pid_t server = getpid();
	struct sim_frame frame;
	int count = 0, status;
	bool served = true;
	size_t len = 0, at;
	FILE *out;

	if (fd == awaiting)
		awaiting = -1;
	request = sim_frame_receive(fd, &frame);
	if (!request)
		return false;

	for (at = 0; at < frame.len && count < MAX_WORDS; at += strlen(request + at) + 1)
		words[count++] = request + at;

	out = open_memstream(&output, &len);
	if (!out)
		err(1, "no memory for a reply");

	clock_enter(NULL, clock_read());
	status = at < frame.len ? sim_error(out, "more than %d words", MAX_WORDS) :
				  command_run(count, words, out);
	if (status == COMMAND_AWAITS_CHANGE && awaiting >= 0)
		status = sim_error(out, "another program awaits the changes");
	fclose(out);

	if (status == COMMAND_AWAITS_CHANGE)
		awaiting = fd;
	else if (status != COMMAND_ANSWERED_ELSEWHERE)
		served = sim_frame_send(fd, status != 0, output, len);
	if (getpid() != server)
		_exit(0);

	free(output);
	free(request);
	return served;
}

static void serve_clients(void)
{
	for (size_t i = clients; i--;) {
		struct pollfd *client = &fds[FIRST_CLIENT + i];

		if (client->revents && !serve(client->fd)) {
			close(client->fd);
			*client = fds[FIRST_CLIENT + --clients];
		}
	}

	if (fds[LISTENER].revents) {
		int fd = accept4(fds[LISTENER].fd, NULL, NULL, SOCK_CLOEXEC);

		if (fd >= 0 && clients < MAX_CLIENTS)
			fds[FIRST_CLIENT + clients++] = (struct pollfd){ fd, POLLIN, 0 };
		else if (fd >= 0)
			close(fd);
	}
}

static void wait_and_work(void)
{
	struct pollfd *ports = &fds[FIRST_CLIENT + clients];
	uint64_t next = timers_next(), now = clock_read();
	uint64_t wait = next > now ? next - now : 0;
	struct timespec timeout = { (time_t)(wait / SIM_S), (long)(wait % SIM_S) };
	struct sim_device *dev, *waiting[MAX_PORTS];
	size_t count = 0;

	for (dev = sim_devices; dev; dev = dev->next) {
		if (serial_waits_on(dev) >= 0 && count < MAX_PORTS) {
			ports[count] = (struct pollfd){ serial_waits_on(dev), POLLIN, 0 };
			waiting[count++] = dev;
		}
	}

	if (ppoll(fds, FIRST_CLIENT + clients + count, next == SIM_NEVER ? NULL : &timeout,
		  NULL) < 0)
		return;

	bridge_pump();
	for (size_t i = 0; i < count; i++)
		if (ports[i].revents)
			serial_readable(waiting[i], ports[i].revents != POLLIN);
	serve_clients();
	answer_changes();
}

int main(void)
{
	const struct sched_param priority = { .sched_priority = 90 };
	int listener = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0), ready[2];
	char byte = 0;

	if (listener < 0 ||
	    bind(listener, (const struct sockaddr *)&sim_address, sizeof(sim_address)) ||
	    listen(listener, MAX_CLIENTS))
		err(1, "cannot listen");

	/* The bridge spares the process that opens it from freezing, so the child opens it. */
	if (pipe2(ready, O_CLOEXEC))
		err(1, "cannot make a pipe");
	if (fork()) {
		close(ready[1]);
		return read(ready[0], &byte, 1) != 1;
	}

	setsid();
	signal(SIGCHLD, SIG_IGN);
	fds[BRIDGE] = (struct pollfd){ bridge_open(), POLLIN, 0 };
	fds[LISTENER] = (struct pollfd){ listener, POLLIN, 0 };

	/* A real device does not wait for the host's scheduler. */
	if (sched_setscheduler(0, SCHED_FIFO, &priority) || prctl(PR_SET_TIMERSLACK, 1))
		warn("cannot run in real time");

	if (write(ready[1], &byte, 1) != 1)
		err(1, "cannot report that it is ready");

	for (;;)
		wait_and_work();
}
