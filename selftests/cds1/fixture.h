/* SPDX-License-Identifier: GPL-2.0 */
/* A CDS1 under test. In wiring.panel a device and its model have the same name. */
#ifndef SELFTESTS_CDS1_FIXTURE_H
#define SELFTESTS_CDS1_FIXTURE_H

#include "../lib/device.h"
#include "../lib/harness.h"
#include "../lib/sim.h"
#include "../lib/system.h"

#define STROKE_KINDS	10
/* The time within which a device that is sound again must show the wanted state. */
#define RECOVERY_MS	3000
/* What a real device takes to start, and the model by default. */
#define BOOT_MS		9000

/* The device that the functions below work on, and its open input device. */
extern const char *cds1;
extern int input;

/* Powers up the device that device= names, with the readings= chosen, and binds it afresh. */
void cds1_setup(void);
/* The same for @name, with more options for its model. */
void cds1_start(const char *name, const char *options);
/* The same, but its next start takes BOOT_MS. */
void cds1_start_slow(const char *name);
void cds1_wait_settled(void);
void cds1_inhibit(bool inhibited);
void cds1_inhibit_all(void);
bool cds1_reads_as(const char *reading);

int64_t model_count(const char *key);
int64_t model_register(unsigned int address);
#define EXPECT_MODEL(key, value)	WAIT_FOR(sim_is(cds1, key, value), RECOVERY_MS)
#define EXPECT_REGISTER(address, value)	WAIT_FOR(model_register(address) == (value), RECOVERY_MS)
#define EXPECT_ATTR(attr, value) \
	WAIT_FOR(cds1_attr_is(attr, value), RECOVERY_MS)
bool cds1_attr_is(const char *attr, const char *value);

void show(const char *scene);
const char *led_path(const char *attr);
const char *backlight_path(const char *attr);
/* The directory of the light sensor. */
const char *iio_path(void);

/* Strokes are numbered by their scan codes. */
void strike(unsigned int kind);
int stroke_code(unsigned int kind);
void expect_stroke(unsigned int kind);
/* Returns the sum of REL_WHEEL until the input device falls quiet, and the last ABS_WHEEL. */
int wheel_steps(int *segment);

/* For child_start(): these rewrite the LED or the scene, or read registers/, for ever. */
void flood_led(void *unused);
void flood_scenes(void *unused);
void flood_registers(void *unused);

/* Sets a scene, the backlight and the LED; the other waits until the model has them. */
void dress(void);
void expect_dressed(void);

#endif
