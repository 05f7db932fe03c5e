// SPDX-License-Identifier: GPL-2.0
/* One chosen fault at a time, at the places where a protocol with no checksum is weakest. */

#include <unistd.h>

#include "rig.h"

#define RECOVERY_MS	3000

/* A byte of 00 every @pause_us, as a line picks up when its cable is out. */
static void hum(void *pause_us)
{
	for (;;) {
		sim("inject usb 00");
		sleep_us(*(unsigned int *)pause_us);
	}
}

TEST(glitches, "hum on the line of a lost controller holds nothing up")
{
	static unsigned int pauses_us[] = { 20000, 1000 };

	for (size_t i = 0; i < COUNT(pauses_us); i++) {
		struct rig rig = rig_attached("nkk-cl01", "", "");
		int64_t sent;
		pid_t hummer;

		rig_stop_playback(&rig);
		sim("power usb off");
		CHECK_EQ(slots_show(&rig, 5, 0), ETIMEDOUT);
		/* It begins while the driver waits for an identity, and is still in step. */
		sent = device_stat("usb", "tx_bytes");
		WAIT_FOR(device_stat("usb", "tx_bytes") > sent, 1000);
		hummer = child_start(hum, &pauses_us[i]);

		WAIT_FOR(!device_is_online("usb"), 5000);
		child_stop(hummer);
		sim("power usb on");
		device_wait_online("usb", RECOVERY_MS);
		close(rig.node);
		detach(&rig.attachment);
	}
}
