/* SPDX-License-Identifier: GPL-2.0 */
/* The model of the SCHURTER CDS1. Section numbers are those of its user manual. */
#ifndef SIM_CDS1_H
#define SIM_CDS1_H

#include "../support.h"
#include "drive.h"

/* Section 6.1 */
enum cds1_register {
	REG_ID			= 0x00,
	REG_FW_VERSION		= 0x01,
	REG_INTERRUPT_FLAGS	= 0x02,
	REG_BUTTON_STATUS	= 0x03,
	REG_SOFTKEY_STATUS	= 0x04,
	REG_MENU_PICTURE	= 0x05,
	REG_MENU_GROUP		= 0x06,
	REG_ALS_LOW		= 0x07,
	REG_ALS_HIGH		= 0x08,
	REG_FEATURE_CFG		= 0x10,
	REG_IRQ_CFG		= 0x11,
	REG_DISPLAY_CFG		= 0x12,
	REG_LED_CFG		= 0x13,
	REG_LED_COLOR_R		= 0x14,
	REG_LED_COLOR_G		= 0x15,
	REG_LED_COLOR_B		= 0x16,
	REG_TOUCH_CFG		= 0x17,
	REG_SWITCH_MODE		= 0x20,
	REG_ROTATION_START	= 0x21,
	REG_ROTATION_GROUP	= 0x22,
	REG_BACKGROUND		= 0x23,
	REG_PART1		= 0x25,	/* number, reserved, X, Y; four times */
	REG_VIDEO		= 0x35,
	REG_VIDEO_HIGH		= 0x36,
	REG_TOUCH_STATUS	= 0xf6,
	REG_ERROR		= 0xf7,
	REG_RESET_REASON	= 0xf8,
	REG_DEVICE_ACTIONS	= 0xfa,
	REG_SERIAL_NR		= 0xfc,
	REG_COUNT		= 0x100,
};

#define FLAG_SUM		0x01
#define FLAG_TB			0x02
#define FLAG_SK			0x04
#define FLAG_SCROLL		0x08
#define FLAG_VID		0x10
#define FLAG_CRC		0x40
#define FLAG_RESET		0x80

#define FEATURE_DISPLAY		0x01
#define FEATURE_LED		0x02
#define FEATURE_ALS		0x04
#define FEATURE_SK		0x08
#define FEATURE_WHEEL		0x10
#define FEATURE_SWIPE		0x20

#define SWITCH_CONFIG		0x04
#define SWITCH_SAVER		0x80
#define SWITCH_MODE(value)	((value) & 3)
#define SWITCH_PARAMETER(value)	((value) >> 4 & 7)
#define LED_PATTERN(value)	((value) >> 4 & 3)
#define BRIGHTNESS(value)	((value) & 0x0f)

#define ERROR_WRITE_PROTECTION	0x09
#define ERROR_FILE		0x0e
#define REASON_POWER_ON		0x08
#define REASON_SOFTWARE		0x10

#define COMMAND_READ		0x80
#define COMMAND_LENGTH(command)	((command) & 0x7f)
#define CDS1_MAX_FRAME		(127 + 3)
#define CDS1_WAIT		(10 * SIM_MS)
#define CDS1_PARTS		4

enum cds1_mode { MODE_BLACK, MODE_IMAGE, MODE_MENU, MODE_VIDEO };
enum cds1_menu_style { MENU_HORIZONTAL, MENU_VERTICAL, MENU_SNAP };
enum cds1_video_style { VIDEO_LOOP, VIDEO_ONCE };
enum cds1_pattern { PATTERN_CONSTANT, PATTERN_BLINKING, PATTERN_PUMPING, PATTERN_RESERVED };

/* What Config.ini sets (5.3). */
struct cds1_config {
	bool deaf;		/* another interface than the wired one is selected */
	bool irq_packet;
	unsigned int i2c_hz;
};

/* A frame's fate on the bus: the request as it arrives, and the reply that it earns. */
struct cds1_exchange {
	uint8_t request[CDS1_MAX_FRAME];
	size_t received;
	uint64_t request_end;
	bool reply_due;
	bool sampled;
	uint8_t data[CDS1_MAX_FRAME];
	unsigned int strokes;	/* taken from the registers into @data */
};

enum cds1_spi_phase { SPI_IGNORING, SPI_REQUEST, SPI_WAITING, SPI_REPLY, SPI_FINISHED };

struct cds1_spi {
	enum cds1_spi_phase phase;
	uint64_t selected_at;
	uint64_t last_clock;
	unsigned int hz;	/* 0 until the first transfer under this chip select */
	uint8_t reply[CDS1_MAX_FRAME];
	size_t reply_len;
	size_t sent;
};

struct cds1_part {
	uint8_t number;
	uint8_t x;
	uint8_t y;
};

/* The picture registers as the firmware last took them over. */
struct cds1_scene {
	enum cds1_mode mode;
	unsigned int parameter;
	uint8_t background;
	struct cds1_part parts[CDS1_PARTS];
	uint8_t group;
	uint8_t start;
	uint8_t video;

	bool loaded;
	const char *message;	/* an error that the display shows instead */
	int first;		/* the run of pictures that a menu goes through */
	int last;
	int angle;		/* turned towards the next picture, in 1/256 degree */
	bool playing;
	uint64_t video_start;
};

/* Everything that a restart forgets. */
struct cds1_ram {
	bool running;
	uint8_t regs[REG_COUNT];
	struct cds1_exchange exchange;
	struct cds1_spi spi;
	bool framing_found;
	bool after_probe;
	uint8_t last_i2c_byte;
	uint64_t i2c_busy_until;
	struct cds1_scene scene;
	bool scene_written;	/* since the scene was taken over */
	bool scene_restarts;
	bool restarting;
	uint8_t restart_error;
};

struct cds1_counters {
	uint64_t reads;
	uint64_t writes;
	uint64_t register_writes[REG_COUNT];
	uint64_t bad_frames;
	uint64_t probes;
	uint64_t ignored;
	uint64_t echoes;
	uint64_t too_soon;
	uint64_t packets;
	uint64_t boots;
	uint64_t resets;
	uint64_t missing;
	uint64_t scenes;
	uint64_t videos;
	uint64_t strokes_made;
	uint64_t strokes_read;
	uint64_t strokes_merged;
	uint64_t touches_ignored;
	uint64_t last_event;
	uint64_t last_stroke_read;
	uint64_t last_write;
	uint64_t last_boot;
};

/* The person at the panel, who carries on through a restart. */
struct cds1_finger {
	uint8_t segment;
	long steps_left;
	uint64_t step_time;
	long strokes_left;
	unsigned int next_stroke;
	uint64_t stroke_gap;
};

struct cds1 {
	struct sim_device *dev;
	struct cds1_config config;
	struct cds1_drive drive;
	struct cds1_ram ram;
	struct cds1_finger finger;
	struct cds1_counters count;
	uint16_t light;
	uint64_t last_serial_byte;
	bool serial_skipping;
	struct sim_timer boot_timer;
	struct sim_timer restart_timer;
	struct sim_timer serial_timer;
	struct sim_timer video_timer;
	struct sim_timer video_flag_timer;
	struct sim_timer turn_timer;
	struct sim_timer stroke_timer;
};

static inline bool cds1_has(const struct cds1 *cds1, uint8_t feature)
{
	return cds1->ram.regs[REG_FEATURE_CFG] & feature;
}

static inline bool cds1_in_config_mode(const struct cds1 *cds1)
{
	return cds1->ram.regs[REG_SWITCH_MODE] & SWITCH_CONFIG;
}

/* life.c */
void cds1_power(struct sim_device *dev, bool on);
void cds1_restart(struct cds1 *cds1, uint8_t reason, uint8_t error);
void cds1_restart_soon(struct cds1 *cds1, uint8_t error);
void cds1_restart_release(struct cds1 *cds1);
bool cds1_listens(struct cds1 *cds1);

/* config.c */
void cds1_read_config(struct cds1 *cds1);

/* registers.c */
void cds1_registers_reset(struct cds1 *cds1);
uint8_t cds1_peek(const struct cds1 *cds1, uint8_t address);
unsigned int cds1_read(struct cds1 *cds1, unsigned int address, uint8_t *data, size_t len);
void cds1_write(struct cds1 *cds1, unsigned int address, const uint8_t *data, size_t len);
unsigned int cds1_strokes_waiting(const struct cds1 *cds1);
bool cds1_interrupting(const struct cds1 *cds1);
void cds1_raise(struct cds1 *cds1, uint8_t flag);
void cds1_error(struct cds1 *cds1, uint8_t code);

/* frame.c */
uint8_t cds1_crc(uint8_t crc, const uint8_t *data, size_t len);
bool cds1_collect(struct cds1 *cds1, uint8_t byte);
void cds1_reject(struct cds1 *cds1, const char *why);
bool cds1_execute(struct cds1 *cds1, bool read, uint8_t crc, uint64_t end);
size_t cds1_reply_data(struct cds1 *cds1, uint8_t *data);
void cds1_reply_sent(struct cds1 *cds1);
bool cds1_waited(struct cds1 *cds1, uint64_t when);

/* i2c.c, spi.c, serial.c */
bool cds1_i2c_transfer(struct sim_device *dev, const struct sim_transfer *t);
void cds1_spi_select(struct sim_device *dev, bool selected);
void cds1_spi_transfer(struct sim_device *dev, const struct sim_transfer *t);
void cds1_serial_receive(struct sim_device *dev, uint8_t byte);
void cds1_send_packet(struct cds1 *cds1);

/* touch.c */
int cds1_stroke_command(struct sim_device *dev, int argc, char **argv, FILE *out);
int cds1_strokes_command(struct sim_device *dev, int argc, char **argv, FILE *out);
int cds1_touch_command(struct sim_device *dev, int argc, char **argv, FILE *out);
int cds1_turn_command(struct sim_device *dev, int argc, char **argv, FILE *out);
int cds1_swipe_command(struct sim_device *dev, int argc, char **argv, FILE *out);
void cds1_finger_resume(struct cds1 *cds1);

/* scene.c */
void cds1_scene_stored(struct cds1 *cds1, uint8_t address, uint8_t old);
void cds1_scene_write_done(struct cds1 *cds1);
int cds1_menu_pitch(const struct cds1 *cds1);
int cds1_menu_neighbour(const struct cds1 *cds1, int direction);
void cds1_menu_step(struct cds1 *cds1, int direction);
void cds1_menu_turn(struct cds1 *cds1, int direction);
void cds1_scene_describe(const struct cds1_scene *scene, char *text, size_t size);

/* screen.c, portrait.c */
bool cds1_lit(const struct cds1 *cds1);
struct sim_image *cds1_draw(struct sim_device *dev, int display);
struct sim_image *cds1_portrait(struct sim_device *dev);

#endif
