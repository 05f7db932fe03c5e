/* SPDX-License-Identifier: GPL-2.0 */
/* What the SD3624's tests share. A key's model has its device's name. */
#ifndef SELFTESTS_SD3624_KEY_H
#define SELFTESTS_SD3624_KEY_H

#include <linux/fb.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "device.h"
#include "sim.h"
#include "system.h"

#define WIDTH		36
#define HEIGHT		24
#define PITCH		5
#define PICTURE_SIZE	120

/* The device under test, from device=NAME, and its framebuffer; key_setup() sets both. */
extern const char *key;
extern int fb;

/* Puts the device into the state in which it starts, and marks its model. */
void key_setup(void);

/* Pictures at 1 bit a pixel. */
bool pixel_is_set(const uint8_t *picture, size_t pitch, int x, int y);
void pixel_set(uint8_t *picture, size_t pitch, int x, int y);
void random_bytes(uint8_t *bytes, size_t len);
/* Whether a model shows the tile of @picture whose top left corner is at @left, @top. */
bool shows_tile(const char *model, const uint8_t *picture, size_t pitch, int left, int top);
bool shows(const uint8_t *picture);

/* The path of the device's framebuffer. */
const char *fb_path(void);
void fb_put(int fd, const void *picture, size_t len);
/* Writes, and waits with fsync(). */
void fb_draw(int fd, const void *picture, size_t len);
uint8_t *fb_map(int fd, size_t len);
int fb_set_depth(int fd, unsigned int depth); /* as ioctl() returns */

/* @segment is "upper", "lower-3" and so on. */
const char *led_path(const char *segment, const char *attr);
void led_set(const char *segment, const char *rgb);

/* The bytes that the key has got since the last call, once no more come. */
const char *new_bytes(void);

/* The datasheet's example, as a picture and as the 288 bytes that draw it. */
void example_picture(uint8_t *picture);
const char *example_bytes(void);

#endif
