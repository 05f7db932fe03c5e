// SPDX-License-Identifier: GPL-2.0
/* The thread that draws the line of progress. */

#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#include "commands/command.h"
#include "native.h"

TEST(progress, "a signal that is held off while a file is saved does not reach the thread")
{
	int terminal = posix_openpt(O_RDWR | O_NOCTTY);
	sigset_t signals;

	CHECK(terminal >= 0 && !unlockpt(terminal));
	CHECK(dup2(open(ptsname(terminal), O_WRONLY | O_NOCTTY), STDERR_FILENO) >= 0);
	use_terminal();
	progress_begin("Writing", 1, 0);

	sigfillset(&signals);
	sigprocmask(SIG_BLOCK, &signals, NULL);
	kill(getpid(), SIGTERM);
	sleep_ms(200);
	sigpending(&signals);
	CHECK(sigismember(&signals, SIGTERM));
}
