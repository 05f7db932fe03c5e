/* SPDX-License-Identifier: GPL-2.0 */
/* What the files of simd share. Models see model.h alone. */
#ifndef SIMD_H
#define SIMD_H

#include "bridge/protocol.h"
#include "model.h"

#define SIM_NEVER		UINT64_MAX
#define SIM_MAX_OPTIONS		48
#define SIM_KEPT_COMPLAINTS	8

enum direction {
	TO_DEVICE,
	TO_HOST,
	DIRECTIONS,
};

struct complaints {
	unsigned long count;
	char *first[SIM_KEPT_COMPLAINTS];
};

/* Since the last "sim mark". */
struct traffic {
	uint8_t *log;
	size_t logged;
	uint64_t bytes;
	uint64_t first;
	uint64_t last;
};

enum irq_fault {
	IRQ_SOUND,
	IRQ_STUCK,
	IRQ_DEAD,
};

struct faults {
	bool on;
	bool spared[DIRECTIONS];
	long drop, twice, flip, late, nak;
	long late_ms;
	/* These count down; -1 is off. */
	long cut_after[DIRECTIONS];
	long reset_after;
	long fail_after;
	bool cut;
	bool reset_due;
	long hit_after[DIRECTIONS];
	long hit_mask;
	enum irq_fault irq;
	uint64_t random;
};

/* The GPIO lines as one device sees them, which faults may make differ from the host's. */
struct gpio_view {
	uint64_t watched[BRIDGE_GPIO_BANKS];
	uint64_t inverted[BRIDGE_GPIO_BANKS];
	bool disturbed;
};

struct sim_device {
	struct sim_device *next;
	const struct sim_model *model;
	char *name;
	void *priv;
	char *values[SIM_MAX_OPTIONS];
	bool powered;
	bool stirred;	/* since "sim changes" last named it */
	uint64_t time;

	enum sim_bus bus;
	long port;
	long address;
	long irq_line;
	bool irq_asserted;
	bool selected;
	struct serial *serial;
	struct gpio_view gpio;

	struct faults faults;
	struct complaints violations;
	struct complaints harms;
	struct traffic traffic[DIRECTIONS];
	uint64_t transfers;
	uint64_t faults_made;
};

/* Stops simd if there is no memory. */
void *sim_alloc(size_t size);

/* clock.c */
uint64_t clock_read(void);
void clock_enter(struct sim_device *dev, uint64_t time);
uint64_t timers_next(void);
void timers_run(uint64_t until);
void timers_stop_all(const struct sim_device *dev);

/* device.c */
extern struct sim_device *sim_devices;
const struct sim_model *model_at(size_t index);
const struct sim_model *model_find(const char *type);
struct sim_device *device_find(const char *name);
int device_add(const struct sim_model *model, const char *name, int argc, char **argv, FILE *out);
int device_set(struct sim_device *dev, int argc, char **argv, FILE *out);
void device_remove(struct sim_device *dev);
void device_power(struct sim_device *dev, bool on);
bool devices_stirred(void);
void devices_print_changes(FILE *out);

/* options.c */
extern const struct sim_option wiring_options[];
bool options_has(const struct sim_device *dev, const char *name);
int options_set(struct sim_device *dev, int argc, char **argv, bool adding, FILE *out);
/* Changes options, and takes the change back if @accept refuses it. */
int options_try(struct sim_device *dev, int argc, char **argv,
		int (*accept)(struct sim_device *dev, FILE *out), FILE *out);
void options_free(struct sim_device *dev);

/* record.c */
void traffic_log(struct sim_device *dev, enum direction direction, uint8_t byte, uint64_t start,
		 uint64_t end);
void traffic_mark(struct sim_device *dev);
unsigned long complaints_clear(struct complaints *complaints);
int complaints_print(FILE *out);
int state_print(struct sim_device *dev, const char *key, FILE *out);

/* faults.c */
void faults_off(struct sim_device *dev);
int faults_set(struct sim_device *dev, int argc, char **argv, FILE *out);
bool faults_strike(struct sim_device *dev, enum direction direction, long rate, long chances);
unsigned int faults_pass_byte(struct sim_device *dev, enum direction direction, uint8_t *byte);
void faults_count_byte(struct sim_device *dev, enum direction direction);
bool faults_fail_transfer(struct sim_device *dev);
void faults_settle(struct sim_device *dev);

/* bridge.c */
int bridge_open(void);
void bridge_mute(void);
void bridge_pump(void);
void bridge_write(enum bridge_type type, unsigned int port, const void *data, size_t len);
long bridge_control(unsigned long request);

/* gpio.c */
void gpio_event(const struct bridge_header *header, const struct bridge_gpio *lines);
void gpio_update_irq(const struct sim_device *dev);
int gpio_host_level(unsigned int line);

/* vcd.c */
int vcd_command(int argc, char **argv, FILE *out);
void vcd_sample(uint64_t time);

/* transfer.c */
void transfer_event(const struct bridge_header *header, const struct bridge_transfer *transfer);

/* serial.c */
int serial_wire(struct sim_device *dev, FILE *out);
void serial_unwire(struct sim_device *dev);
void serial_event(const struct bridge_header *header, const struct bridge_uart *line);
unsigned int serial_baud(const struct sim_device *dev);
void serial_feed(struct sim_device *dev, const uint8_t *data, size_t len);
int serial_plug(struct sim_device *dev, bool plugged, FILE *out);
int serial_waits_on(const struct sim_device *dev);
void serial_readable(struct sim_device *dev, bool hung_up);

/* port.c */
struct port {
	int fd;
	int other_end;	/* of a pseudo-terminal, held so that closing it is no hang-up */
};

bool port_open_pty(struct port *port, const char *path);
bool port_open_tty(struct port *port, const char *path);
void port_close(struct port *port, const char *link);
unsigned int port_baud(const struct port *port);

/* garble.c */
size_t garble(const uint8_t *in, size_t len, unsigned int from_baud, unsigned int to_baud,
	      uint8_t *out, size_t size);

/* render.c */
int render_terminal(struct sim_device *dev, FILE *out);
int render_png(struct sim_device *dev, const char *path, FILE *out);
int render_panel(const char *path, FILE *out);

/* help.c */
int help_overview(const struct sim_command *rig, const struct sim_command *device, FILE *out);
int help_model(const char *type, FILE *out);

/* commands.c */
#define COMMAND_ANSWERED_ELSEWHERE	256
#define COMMAND_AWAITS_CHANGE		257
int command_run(int argc, char **argv, FILE *out);

#endif
