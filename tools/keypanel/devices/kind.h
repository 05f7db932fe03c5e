/* SPDX-License-Identifier: GPL-2.0 */
/* The table of operations that each kind of device fills in, and the parts that kinds share. */
#ifndef KEYPANEL_DEVICES_KIND_H
#define KEYPANEL_DEVICES_KIND_H

#include "devices/display.h"
#include "devices/nkk-store.h"

#define WHEEL	"wheel"

struct stroke {
	char control[sizeof(((struct control *)0)->name)];
	bool is_long;
};

struct device_ops {
	/* Both get a shape with its device alone, and add the rest. */
	void (*probe)(struct shape *shape);
	enum status (*describe)(const struct description *description, struct shape *shape);

	/* @face comes with its key. Where this always fails, the next two are NULL. */
	enum status (*render)(const struct shape *shape, struct content *content,
			      struct face *face);
	enum status (*send)(struct display *display, const struct face *face, size_t frame);
	/* NULL if send() has waited. */
	enum status (*wait)(struct display *display, long key);

	/* NULL with no slots. */
	enum status (*store)(const struct device *device, const struct place *place,
			     struct content *content);
	enum status (*capture)(const struct shape *shape, long key, struct animation *pictures);

	/* Names the control that has @scan, of @scans codes in all. NULL with no keys. */
	void (*name_key)(unsigned int scan, unsigned int scans, struct stroke *stroke);

	unsigned int max_brightness;
	bool lcd;	/* its framebuffer is tiles of one bit, dark on light */
};

extern const struct device_ops cds1_ops;
extern const struct device_ops codisplay_ops;
extern const struct device_ops nkk_cl01_ops;
extern const struct device_ops nkk_kit_ops;
extern const struct device_ops sd3624_ops;

/* display.c */

const struct device_ops *ops_of(const struct device *device);

/* shape.c */

struct control *shape_add(struct shape *shape, const char *name, long key, unsigned int can);
/* The same for a control that is named by its key. */
struct control *shape_add_key(struct shape *shape, long key, unsigned int can);
/* Makes it one frame, which the device draws itself. */
void face_set_text(struct face *face, const char *text);

/* fb.c: framebuffers, in whatever depth they have at the time. */

#define CAN_PIXELS	(CAN_TEXT | CAN_COLOUR | CAN_PICTURE)

/* These set the shape's screens. */
void fb_probe(struct shape *shape, bool lcd);
void fb_describe(struct shape *shape, unsigned int count, int width, int height, bool lcd);
enum status fb_render(const struct shape *shape, struct content *content, struct face *face);
enum status fb_send(struct display *display, const struct face *face, size_t frame);
enum status fb_wait(struct display *display, long key);
enum status fb_capture(const struct shape *shape, long key, struct animation *pictures);
/* Returns 0 or an errno. */
int fb_format(int fd, bool lcd, struct format *format);

/* nkk-slots.c: what both NKK controllers have. */

/* An open controller, and the displays that are meant. */
struct nkk_target {
	struct nkk_store store;
	unsigned int first;
	unsigned int end;
};

/* Close its store after a failure too. */
enum status nkk_open_target(const struct device *device, long key, struct nkk_target *target);
/* Sets the shape's nkk, if the controller has said what it is. */
void nkk_probe(struct shape *shape);
/* Adds the whole and its keys, which @can and @keys_can do more than show slots. */
void nkk_add_controls(struct shape *shape, const struct nkk_info *info, unsigned int can,
		      unsigned int keys_can);
void nkk_name_key(unsigned int scan, unsigned int scans, struct stroke *stroke);
enum status nkk_show_slot(const struct device *device, const struct place *place,
			  struct content *content);
enum status nkk_capture(const struct shape *shape, long key, struct animation *pictures);

#endif
