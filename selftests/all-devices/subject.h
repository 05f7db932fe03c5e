/* SPDX-License-Identifier: GPL-2.0 */
/* The table of devices and buses that the tests of all drivers go through. */
#ifndef SELFTESTS_SUBJECT_H
#define SELFTESTS_SUBJECT_H

#include <string.h>

#include "attach.h"
#include "device.h"
#include "sim.h"
#include "system.h"

/* The alarm must outlast the suspending of many devices, or nothing wakes the guest. */
#define PANEL_SUSPEND_S	10

/**
 * struct kind - a device, on whatever bus
 * @driver: as driver= names it on the command line; also its module
 * @model: the type for "sim add", and the kind for a tty
 * @plain: "attribute=value", undoing whatever could hide what a test puts on the display
 * @press: the verb that presses the first key, if there are keys
 * @release: the verb that releases it, if a press lasts
 * @key: what follows the model's name in those verbs
 */
struct kind {
	const char *driver;
	const char *model;
	const char *const *plain;
	const char *press;
	const char *release;
	const char *key;
};

extern const struct kind sd3624_kind, codisplay_kind, cds1_kind, kit_kind, cl01_kind;

/**
 * struct subject - one device on one bus
 * @name: its label, and its model's name
 * @kind: what it is
 * @bus: under /sys/bus; NULL on a tty
 * @module: the module that binds it
 * @wiring: for "sim add"
 * @settings: its properties, on a tty
 * @binding: where it binds, from subject_prepare() on
 * @attachment: its tty, while it is attached
 */
struct subject {
	const char *name;
	const struct kind *kind;
	const char *bus;
	const char *module;
	const char *wiring;
	const char *settings;
	struct binding binding;
	struct attachment attachment;
};

/*
 * The subjects of driver= or device= on the command line, or else all; NULL past the
 * last. half=first or half=second takes every other one, which leaves each kind a bus.
 */
struct subject *subject_chosen(unsigned int index);
struct subject *subject_of_driver(const char *driver, unsigned int index);
struct subject *subject_named(const char *name);

#define for_each_subject(subject) \
	for (unsigned int index_ = 0; ((subject) = subject_chosen(index_)); index_++)

static inline bool subject_is_serial(const struct subject *subject)
{
	return !subject->bus || !strcmp(subject->bus, "serial");
}

const char *subject_tty(const struct subject *subject);
const char *subject_settings(const struct subject *subject);

/* Loads its modules, and binds nothing. */
void subject_load(struct subject *subject);
/* A new model and a loaded driver, with no device yet. */
void subject_prepare(struct subject *subject);
/* Binds or attaches it; returns 0 or errno. */
int subject_try_add(struct subject *subject);
void subject_add(struct subject *subject);
void subject_remove(struct subject *subject);
/* After "sim unplug": lets the dead tty go, and attaches to the new one. */
void subject_replug(struct subject *subject);
/* Fails if the class, or any front end, still has something of its name. */
void subject_check_gone(const struct subject *subject);
/* Waits out a command that was cut, and forgets the model's violations, but no harm. */
void subject_excuse(const struct subject *subject);
/* Fails if the model has seen a violation or harm. */
void subject_check_content(const struct subject *subject);
/* Removes the device and its model, which must have no complaint. */
void subject_finish(struct subject *subject);

/* What the module needs must be loaded. This costs a tenth of what modprobe does. */
void module_reload(const char *module);
int module_try_unload(const char *module);	/* 0 or errno */
/* Unloads all modules of the devices' drivers, and leaves the core's. */
void drivers_unload(void);

/* Returns the path of a pty with no model on it. */
const char *pty_create(int *master);

/* With clock=real, the host's load can stretch any wait and break any timing rule. */
bool clock_is_real(void);

#endif
