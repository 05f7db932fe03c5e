/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The models on a bench: no kernel and no driver, and time that passes only when
 * a test lets it. The test plays the host. It adds and reads models with sim()
 * and its kin, and starts with none. A model is named as in "sim add".
 */
#ifndef SELFTESTS_BENCHTOP_H
#define SELFTESTS_BENCHTOP_H

#include "../../../tools/sim/model.h"
#include "sim.h"

/* Lets time pass, and timers run. sim_now() is the clock. */
void host_wait(uint64_t ns);

/* "1b 30" as bytes, and back. A result lasts for 8 more calls. */
struct bytes {
	size_t len;
	uint8_t data[1024];
};

const struct bytes *from_hex(const char *hex);
const char *to_hex(const void *data, size_t len);

/* Serial, at the model's rate. Sending takes the time of the wire. */
void host_send(const char *model, const void *data, size_t len);
void host_send_hex(const char *model, const char *hex);
/* Takes the bytes that have arrived by now. */
size_t host_receive(const char *model, void *data, size_t size);
const char *host_receive_hex(const char *model);
unsigned int host_baud(const char *model);

/* I2C, at 100 kHz unless set otherwise. */
void host_i2c_setup(unsigned int hz);
/* One message. Returns whether the model acknowledged it. */
bool host_i2c_write(const char *model, const void *data, size_t len, bool stop);
bool host_i2c_read(const char *model, void *data, size_t len, bool stop);

/* SPI. @in may be NULL. */
void host_spi_setup(unsigned int hz, unsigned int mode);
void host_spi_select(const char *model, bool selected);
void host_spi(const char *model, const void *out, void *in, size_t len);

/* GPIO, which takes no time. A level is 0, 1 or SIM_GPIO_FLOAT. Reading shows irq= lines too. */
void host_gpio_set(unsigned int line, int level);
int host_gpio_get(unsigned int line);

/* Checks that the model has violations or harms, one of them with @words, and clears them. */
#define CHECK_VIOLATION(model, words)	check_blame(__FILE__, __LINE__, model, words, false)
#define CHECK_HARM(model, words)	check_blame(__FILE__, __LINE__, model, words, true)

void check_blame(const char *file, int line, const char *model, const char *words, bool harm);

#endif
