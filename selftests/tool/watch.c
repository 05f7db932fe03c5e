// SPDX-License-Identifier: GPL-2.0
/* keypanel list, monitor and attach. */

#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#include "tool.h"

TEST(list, "each device is listed with its state and its nodes")
{
	struct attachment silent;

	sim("add nkk-kit silent pty=/tmp/silent");
	sim("power silent off");
	silent = attach("nkk-kit", "/tmp/silent", "label=silent");

	RUN(0, "keypanel list | tr -s ' '");
	SAID("NAME MODEL STATE NODES\n");
	SAID("\ndigits Codisplay RS232C online\n");
	SAID("\nsilent S02L1/S02L2 offline /dev/input/event");
	SAID("\nkey SD3624 online /dev/input/event");
	SAID(" /dev/kit\n");

	/* list.sh gives this to a JSON parser. */
	RUN(0, "keypanel list --json >/out/list.json");
	detach(&silent);
}

TEST(list, "a terminal gets each framebuffer's present depth, and a pipe the paths alone")
{
	const char *depth = "/sys/class/keypanel/key/device/graphics/fb*/bits_per_pixel";
	int master = posix_openpt(O_RDWR | O_NOCTTY);

	CHECK(master >= 0 && !unlockpt(master));
	RUN(0, "echo 32 | tee %s", depth);
	RUN(0, "keypanel list >%s", ptsname(master));
	RUN(0, "timeout 5 grep -qE '^key .* /dev/fb[0-9]+ [(]depth 32[)]' <&%d", master);
	RUN(0, "keypanel list | grep -E '^key .* online +/dev/input/event[0-9]+ /dev/fb[0-9]+$'");
	RUN(0, "echo 1 | tee %s", depth);
	close(master);
}

#define HEAR(words)	CHECK(talk_until(&talk, words))

TEST(monitor, "keys, the wheel, the menu and a controller's events come by name")
{
	struct talk talk = talk_begin("keypanel monitor key jog rocker");

	HEAR(" rocker online\n");
	sim("press key");
	HEAR(" key KEY_F13 pressed\n");
	sim("release key");
	HEAR(" key KEY_F13 released\n");

	sim("press kit 2");
	sim("release kit 2");
	attr_write("jog", "scene", "menu 1 0 snap");
	sleep_ms(500);
	sim("stroke jog centre short");
	HEAR(" jog key KEY_ENTER pressed\n");
	NOT_SAID(" kit ");
	sim("turn jog 40");
	HEAR(" jog wheel REL_WHEEL +");
	HEAR(" jog menu ABS_MISC ");
	attr_write("jog", "scene", "black");

	sim("press rocker top");
	sim("release rocker top");
	HEAR(" rocker image1 2\n");
	HEAR(" rocker timer1 expired\n");
	sim("power rocker cycle");
	HEAR(" rocker reset\n");
	CHECK_EQ(talk_end(&talk, SIGINT), 128 + SIGINT);
}

TEST(monitor, "a device is followed as it comes, goes offline, goes and comes again")
{
	struct talk talk = talk_begin("keypanel monitor late");

	HEAR("no device \"late\" yet");
	sim("add nkk-kit late pty=/tmp/late");
	for (int round = 0; round < 2; round++) {
		struct attachment late = attach("nkk-kit", "/tmp/late", "label=late");

		HEAR(" late added (");
		HEAR(" late online\n");
		sim("press late 2");
		HEAR(" late key KEY_F14 pressed\n");
		sim("power late off");
		HEAR(" late offline: ");
		detach(&late);
		HEAR(" late removed\n");
		sim("release late 2");
		sim("power late on");
	}
	CHECK_EQ(talk_end(&talk, SIGTERM), 128 + SIGTERM);
}

TEST(attach, "under nohup a device outlasts the login")
{
	struct talk talk;

	sim("add codisplay lasting pty=/tmp/lasting");
	signal(SIGHUP, SIG_IGN);
	talk = talk_begin("keypanel attach codisplay /tmp/lasting --label lasting");
	HEAR("codisplay attached\n");
	kill(talk.pid, SIGHUP);
	sleep_ms(1000);
	RUN(0, "test -e /sys/class/keypanel/lasting");
	CHECK_EQ(talk_end(&talk, SIGTERM), 0);
	SAID("detached");
}
