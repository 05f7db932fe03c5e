/* SPDX-License-Identifier: GPL-2.0 */
/* An NKK device and its model, both as new. A failure fails the test. */
#ifndef SELFTESTS_NKK_RIG_H
#define SELFTESTS_NKK_RIG_H

#include <sys/ioctl.h>

#include <keypanel/nkk.h>

#include "../lib/attach.h"
#include "../lib/device.h"
#include "../lib/sim.h"
#include "../lib/system.h"

#define RED	0xff0000
#define GREEN	0x00ff00
#define BLUE	0x0000ff
#define WHITE	0xffffff

struct rig {
	const char *name;	/* of the device and of its model */
	bool is_cl01;
	int node;
	int keys;
	struct attachment attachment;
};

/* One of the devices of wiring.panel, bound anew to a new model with these options. */
struct rig rig_wired(const char *name, const char *options);
/* A new device "usb" of this kind on a pty. */
struct rig rig_attached(const char *kind, const char *options, const char *settings);
/* The same in two steps: the model on RIG_PTY, then the device. */
#define RIG_PTY	"/tmp/nkk-usb"
void rig_plug(const char *kind, const char *options);
struct rig rig_attach(const char *kind, const char *settings);
/* Opens the nodes of a device once it is online and has sent its state. */
struct rig rig_open(const char *name, bool is_cl01);

void rig_settle(const struct rig *rig);
void rig_stop_playback(const struct rig *rig);
/* Cuts the power, and waits until the driver has taken the controller up again. */
void rig_power_cycle(const struct rig *rig);
void rig_backlight(const struct rig *rig, const char *attribute, int value);
void rig_expect_stroke(const struct rig *rig, const char *key, int code);
/* Waits until the model shows these slots, and the attributes say so. */
void rig_expect_images(const struct rig *rig, int first, int second, unsigned int ms);
/* Skips events of other types; false after @ms. */
bool rig_next_event(const struct rig *rig, enum nkk_event_type type, struct nkk_event *event,
		    unsigned int ms);

/* These return 0 or errno. */
int request(const struct rig *rig, unsigned long cmd, void *arg);
int picture_write(const struct rig *rig, enum nkk_format format, unsigned int address,
		  const uint8_t *picture);
int picture_read(const struct rig *rig, enum nkk_format format, unsigned int address,
		 uint8_t *picture);
int slots_show(const struct rig *rig, unsigned int first, unsigned int second);
int flash_erase(const struct rig *rig);

size_t picture_size(enum nkk_format format);
void picture_randomize(uint8_t *picture, size_t size);

#endif
