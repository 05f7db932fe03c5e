/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What a device model sees of the simulator.
 *
 * A model is written from the device's manual and shares nothing with the
 * driver. It runs in simd's one thread, and never blocks. Times are nanoseconds
 * of CLOCK_MONOTONIC. A model that has no power gets no bus or timer callback.
 */
#ifndef SIM_MODEL_H
#define SIM_MODEL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#define SIM_US	1000ULL
#define SIM_MS	1000000ULL
#define SIM_S	1000000000ULL

#define SIM_COUNT(array)	(sizeof(array) / sizeof((array)[0]))
#define __sim_printf(fmt, args)	__attribute__((__format__(__printf__, fmt, args)))

struct sim_device;
struct sim_state;

/* The time of the event in hand, which may lie a little in the past. */
uint64_t sim_now(void);

/* The model's own data: sim_model.size bytes, zero when the device is added. */
void *sim_priv(struct sim_device *dev);
bool sim_powered(const struct sim_device *dev);

/* Options, from "sim add TYPE NAME key=value..." and "sim set NAME key=value...". */
struct sim_option {
	const char *name;
	const char *initial;	/* NULL if there is none */
	const char *choices;	/* "a|b|c", "#" for a number, or NULL for any text */
	const char *help;
};

const char *sim_option(const struct sim_device *dev, const char *name);
bool sim_option_is(const struct sim_device *dev, const char *name, const char *value);
long sim_option_number(const struct sim_device *dev, const char *name); /* -1 if unset */

/*
 * Commands: "sim VERB NAME ARGS...", where argv holds the ARGS. A command
 * returns 0, or what sim_error() returns. Commands run without power too.
 */
struct sim_command {
	const char *verb;
	const char *usage;
	int min_args;
	int max_args;
	int (*run)(struct sim_device *dev, int argc, char **argv, FILE *out);
};

__sim_printf(2, 3) int sim_error(FILE *out, const char *fmt, ...);
bool sim_parse_number(const char *text, long min, long max, long *value);
long sim_parse_hex(const char *text, uint8_t *data, size_t size); /* the length, or -1 */
void sim_print_hex(FILE *out, const uint8_t *data, size_t len); /* "1b 30", no newline */

/* One value for "sim get NAME [KEY]". */
__sim_printf(3, 4) void sim_state(struct sim_state *state, const char *key, const char *fmt, ...);

/* The host broke a rule of the manual. A test that injects faults may excuse these. */
__sim_printf(2, 3) void sim_violation(struct sim_device *dev, const char *fmt, ...);
/* The host did what damages the device or its stored data. */
__sim_printf(2, 3) void sim_harm(struct sim_device *dev, const char *fmt, ...);

/* Timers. Losing power stops all of a device's timers. */
struct sim_timer {
	/* private: */
	struct sim_timer *next;
	struct sim_device *dev;
	void (*fn)(struct sim_device *dev, struct sim_timer *timer);
	uint64_t when;
	bool pending;
};

void sim_timer_start(struct sim_device *dev, struct sim_timer *timer, uint64_t when,
		     void (*fn)(struct sim_device *dev, struct sim_timer *timer));
void sim_timer_stop(struct sim_timer *timer);
bool sim_timer_pending(const struct sim_timer *timer);

/* Pictures. A colour is 0xRRGGBB; drawing outside the picture does nothing. */
struct sim_image {
	int width;
	int height;
	uint32_t pixels[];
};

#define SIM_PANEL_COLOUR	0x3a3f46	/* what lies around a portrait */

struct sim_image *sim_image_new(int width, int height); /* black; free() it */
void sim_image_set(struct sim_image *image, int x, int y, uint32_t colour);
void sim_image_fill(struct sim_image *image, int x, int y, int width, int height, uint32_t colour);

/* A 5x7 font for ASCII. Bit 4 of a row is its leftmost pixel. */
uint8_t sim_font_row(char c, int row);

/*
 * The simulator wires a device by these options, which every model has:
 *
 *	uart=N		a UART of the virtual Pi
 *	pty=PATH	a pseudo-terminal, whose other end appears as PATH
 *	tty=PATH	an existing port, such as the far end of a USB adapter
 *	i2c=BUS address=A
 *	spi=BUS cs=N
 *	irq=LINE	the GPIO that sim_irq() drives
 *	power=on|off	at the start
 */
enum sim_bus {
	SIM_BUS_NONE,	/* GPIO alone */
	SIM_BUS_SERIAL,
	SIM_BUS_I2C,
	SIM_BUS_SPI,
};

enum sim_bus sim_bus(const struct sim_device *dev);

/* Pulls the active-low interrupt line, if one is wired. Losing power lets it go. */
void sim_irq(struct sim_device *dev, bool asserted);

/*
 * Serial lines, 8N1. Bytes are garbled in both directions while the host's rate
 * differs. @spacing is the least time from one sent byte to the next, or 0.
 */
void sim_serial_setup(struct sim_device *dev, unsigned int baud, uint64_t spacing);
/* Queues bytes to leave from sim_now() on; returns when the last will have arrived. */
uint64_t sim_serial_send(struct sim_device *dev, const void *data, size_t len);
/* Drops what has not left yet, as losing power does. */
void sim_serial_flush(struct sim_device *dev);

/* GPIO. A line that nobody drives is pulled high. */
#define SIM_GPIO_LINES	128
#define SIM_GPIO_FLOAT	(-1)

void sim_gpio_watch(struct sim_device *dev, unsigned int line);
/* In gpio_change: the level that the host gives the line, or SIM_GPIO_FLOAT. */
int sim_gpio_host(struct sim_device *dev, unsigned int line);
/* Drives a line now, to 0 or 1, or lets it go with SIM_GPIO_FLOAT. */
void sim_gpio_drive(unsigned int line, int level);

/*
 * A host that reads with interrupts off leaves the model no time to run, so an
 * answer on GPIO lines is laid ready in the kernel. It plays each time that the
 * host has clocked out @trigger (on falling edges, high bit first) and has then
 * let both lines go. Times count from the trigger's last falling edge. A line
 * has room for two answers; one with no steps is withdrawn.
 */
struct sim_gpio_step {
	uint32_t time;
	bool clock;
	bool data;
};

#define SIM_GPIO_MAX_STEPS	512

void sim_gpio_answer(unsigned int clock, unsigned int data, uint8_t trigger,
		     const struct sim_gpio_step *steps, size_t count);

/*
 * The simulator logs the bytes of the other buses for "sim wire" and the common
 * counters. A model that decodes edges gives it each byte, with its first edge.
 */
void sim_log_byte(struct sim_device *dev, uint8_t byte, uint64_t start);

/* An I2C message or an SPI transfer. It has just ended: sim_now() is @end. */
struct sim_transfer {
	const uint8_t *in;	/* from the host; NULL in an I2C read */
	uint8_t *out;		/* to the host, filled with FF; NULL in an I2C write */
	size_t len;
	uint64_t start;
	uint64_t end;
	unsigned int hz;
	unsigned int spi_mode;
	bool i2c_stop;		/* a stop follows, not a repeated start */
};

struct sim_model {
	const char *type;
	size_t size;
	const struct sim_option *options;	/* ends with an empty entry */
	const struct sim_command *commands;	/* ends with an empty entry */

	/* After "sim add", before power, and after each "sim set". Returns as a command does. */
	int (*configure)(struct sim_device *dev, FILE *out);
	/* Frees what the model allocated; optional. */
	void (*destroy)(struct sim_device *dev);
	void (*power)(struct sim_device *dev, bool on);
	void (*state)(struct sim_device *dev, struct sim_state *state);
	/* On "sim mark", to zero the counters of its own; optional. */
	void (*mark)(struct sim_device *dev);
	/* What the display shows, pixel for pixel; NULL if there is no such display. */
	struct sim_image *(*draw)(struct sim_device *dev, int display);
	/* How the whole part looks, for people; optional. */
	struct sim_image *(*portrait)(struct sim_device *dev);

	/* Buses: a model has those that its device has. */
	void (*serial_receive)(struct sim_device *dev, uint8_t byte); /* at its stop bit */
	bool (*i2c_transfer)(struct sim_device *dev, const struct sim_transfer *t); /* ACK */
	void (*spi_select)(struct sim_device *dev, bool selected);
	void (*spi_transfer)(struct sim_device *dev, const struct sim_transfer *t);
	void (*gpio_change)(struct sim_device *dev); /* the host changed watched lines */
};

void sim_register(const struct sim_model *model);

#define SIM_MODEL(model) \
	static void __attribute__((__constructor__)) register_##model(void) \
	{ \
		sim_register(&(model)); \
	}

#endif
