/* SPDX-License-Identifier: GPL-2.0 */
/* A host that talks to the CDS1 model "cds" as the manual says. Bytes are given in hex. */
#ifndef SELFTESTS_CDS1_HOST_H
#define SELFTESTS_CDS1_HOST_H

#include "benchtop.h"

#define CDS1_IRQ_LINE	7
#define CDS1_ON_I2C	"i2c=1 address=0x3f"
#define CDS1_ON_SPI	"spi=0 cs=0"
#define CDS1_ON_UART	"uart=0"

#define CHECK_KEY(key, value)		CHECK_STR(sim_get("cds", key), value)
#define CHECK_PIXEL(x, y, colour)	CHECK_EQ(sim_pixel("cds", 0, x, y), colour)

/* Adds a model that does everything at once, and waits until it has started. */
void cds_add(const char *bus, const char *options);
/* The same on I2C, with the reset flag read and every feature on. */
void cds_add_active(const char *options);
const char *cds_with_crc(const char *hex);

/* What comes back for a request, which gets no CRC added. */
const char *cds_serial(const char *request);
const char *cds_spi(const char *request, size_t reply_len);
const char *cds_i2c(const char *request, size_t reply_len);

/* Registers, over I2C in the default framing. */
const char *cds_read(unsigned int address, size_t len);
void cds_write(unsigned int address, const char *hex);

#endif
