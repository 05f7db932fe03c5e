/* SPDX-License-Identifier: GPL-2.0 */
/* What a device has and shows, whatever its kind. */
#ifndef KEYPANEL_DEVICES_DISPLAY_H
#define KEYPANEL_DEVICES_DISPLAY_H

#include "devices/device.h"
#include "devices/nkk-kinds.h"
#include "picture/content.h"

/* A key is numbered as --key does: an SD3624's from 0, and NKK's switches from 1. */
#define ALL_KEYS	(-1)
#define MAX_KEYS	32
#define MAX_SCREENS	NKK_MAX_DISPLAYS

enum ability {
	CAN_PRESS	= 1 << 0,
	CAN_HOLD	= 1 << 1,	/* it tells long strokes itself, once they are over */
	CAN_TURN	= 1 << 2,
	CAN_TEXT	= 1 << 3,
	CAN_COLOUR	= 1 << 4,	/* its text has an ink and a background */
	CAN_PICTURE	= 1 << 5,	/* and so fonts and sizes too */
	CAN_LIGHT	= 1 << 6,
	CAN_SLOT	= 1 << 7,
	CAN_SCENE	= 1 << 8,
};

struct control {
	char name[8];		/* "0", "top", "wheel"; "" is the device as a whole */
	long key;		/* where its faces go */
	unsigned int can;
	int width;		/* the pixels that show, or 0 */
	int height;
};

/* What a device has. A plain value, which can be copied. */
struct shape {
	struct device device;
	struct control controls[1 + MAX_KEYS];	/* the whole comes first */
	size_t count;
	unsigned int digits;
	unsigned int max_brightness;	/* 0 with no backlight */
	unsigned int screens;		/* framebuffers */
	struct format screen;		/* of each, as faces hold it */
	struct nkk_info nkk;		/* it has no displays until the controller has answered */
};

/* A device in the words of its overlay. What is 0 or NULL has the overlay's default. */
struct description {
	const char *kind;	/* as in "keypanel list --json" */
	long keys;		/* sd3624 */
	long columns;
	long digits;		/* codisplay */
	const char *kit;	/* nkk-kit, which needs it, and is taken to have newer firmware */
	const char *mode;	/* nkk-cl01 */
	const char *fb;
};

/* Sends nothing. Ask again when a device comes online, since it may have said more by then. */
void shape_of(const struct device *device, struct shape *shape);
/* The same with no device present. */
enum status shape_describe(const char *name, const struct description *description,
			   struct shape *shape);
/* NULL if it has none of that name, in any letter case. */
const struct control *shape_control(const struct shape *shape, const char *name);

/* The displays @first to @end - 1 that @key chooses among the @count of an NKK controller. */
enum status choose_switches(const struct device *device, long key, unsigned int count,
			    unsigned int *first, unsigned int *end);

/* Content that is ready to send, to that key of any device of that shape. */
struct face {
	long key;
	size_t count;		/* at least 1 */
	struct frame {
		unsigned int delay_ms;
		uint8_t *bytes;	/* in @format; NULL where the device does the drawing */
	} *frames;
	unsigned int plays;	/* 0 is for ever */
	struct format format;
	char *text;
	struct pixel ink;
	struct pixel background;
};

/*
 * Does all the slow work, or says why @content cannot show there. Empty content
 * is a blank face, wherever there is CAN_TEXT. Free @face after a failure too.
 */
enum status face_render(const struct shape *shape, long key, struct content *content,
			struct face *face);
void face_free(struct face *face);

/* An open device, for one thread at a time. */
struct display {
	struct shape shape;
	int screens[MAX_SCREENS];
	bool removed;		/* it is gone, and must be opened anew */
};

/* Close it after a failure too. */
enum status display_open(const struct device *device, struct display *display);
void display_close(struct display *display);
/* Touches no slot of the user's, and does not wait for the wire, but for a kit's drawing. */
enum status display_send(struct display *display, const struct face *face, size_t frame);
/* Returns once what was sent to @key is on the device, as far as its driver tells. */
enum status display_wait(struct display *display, long key);

/* None of these waits for the wire, and the driver keeps each through an outage. */

/* Sets the LEDs of @key that have the function @led, or with NULL all of them. */
enum status device_light(const struct device *device, long key, const char *led,
			 struct pixel colour);
enum status device_brightness(const struct device *device, unsigned int level);
enum status device_darken(const struct device *device, bool dark);
enum status device_scene(const struct device *device, const char *scene);
/* Stops playback, and shows what is stored in @slot. */
enum status device_select(const struct shape *shape, long key, unsigned int slot);

/* These wait. */

/* Where on a device. */
struct place {
	long key;
	long slot;		/* 0 for none */
	bool overwrite;
	const char *led;
};

/* Shows the place's slot, having stored the content's file or text there if it has one. */
enum status device_store(const struct device *device, const struct place *place,
			 struct content *content);
/* Adds a picture for each display that @key chooses. */
enum status device_capture(const struct device *device, long key, struct animation *pictures);

/* What a framebuffer of @device has now. Returns 0 or an errno. */
int format_of_fb(const struct device *device, int fd, struct format *format);

#endif
