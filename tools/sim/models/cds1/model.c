// SPDX-License-Identifier: GPL-2.0
/* The CDS1 as the sim command sees it: options, verbs and state. */
#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>

#include "cds1.h"

#define MAX_MS	600000

static const struct sim_option options[] = {
	{ "drive", NULL, NULL, "folder with its files, read after power-up; else a built-in set" },
	{ "boot-ms", "9000", "#", "how long it ignores the bus after power-up or a reset" },
	{ "firmware", "0x14", "#", "FW_VERSION" },
	{ "serial", "0x12345678", "#", "SERIAL_NR, byte 0 lowest" },
	{ "interface", "wired", "wired|i2c|spi|rs232|ini",
	  "IF= of Config.ini; ini takes all settings from that file" },
	{ "irq-packet", "off", "on|off", "IRQ_Packet= of Config.ini" },
	{ "i2c-speed", "400", "100|400", "I2C_Speed= of Config.ini" },
	{ "i2c-probing", "first", "first|always",
	  "other framings are no violation: until the first good exchange, or on ID always" },

	/* Readings of what the manual leaves open. */
	{ "i2c-read-bit", "set", "set|clear", "bit 7 of the length byte of a read request" },
	{ "i2c-crc", "plain", "plain|address", "whether a CRC covers its message's address byte" },
	{ "i2c-reply", "bare", "bare|header", "whether a reply opens with the length byte" },
	{ "i2c-boot", "echo", "echo|refuse", "I2C while it starts" },
	{ "i2c-no-reply", "echo", "echo|ff", "what an I2C read gets when no reply is ready" },
	{ "i2c-busy", "drop", "drop|refuse|no", "a message within 10 ms of an I2C write" },
	{ "irq-setting", "packet", "packet|type|either",
	  "Config.ini asks for packets by IRQ_Packet=ON, or by IRQ_Type=IRQ_PACKET" },
	{ "packet-head", "81", "81|01", "first byte of an interrupt packet" },
	{ "packet-crc", "off", "on|off", "whether an interrupt packet ends with a CRC" },
	{ "packet-ahead", "on", "on|off", "a standing interrupt is repeated ahead of each reply" },
	{ "reply-ms", "0", "#", "delay of a reply on RS232" },
	{ "resync-ms", "5", "#", "pause that ends an unfinished request on RS232" },
	{ "sample", "request", "request|reply", "when a read on I2C or SPI takes its values" },
	{ "crc-clear", "read", "read|write", "the CRC flag clears when read, or at a good write" },
	{ "key-clear", "status", "status|flags", "which register's reading clears a key's flag" },
	{ "masked-flags", "shown", "shown|hidden", "the flag of an event that IRQ_CFG has off" },
	{ "landing", "flag", "flag|quiet", "whether a finger put on the wheel sets Scroll" },
	{ "key-segment", "stays", "stays|moves", "TOUCH_STATUS after a stroke on a soft key" },
	{ "menu-ends", "wrap", "wrap|stop", "what a menu does past its first and last picture" },
	{ "apply", "mode", "write|mode", "numbers act after each write, or with the mode byte" },
	{ "missing", "reset", "reset|message", "what comes with error 0E for a missing file" },
	{ "missing-video", "error", "error|ignored", "whether a missing video is error 0E too" },
	{ "unplayed", "silent", "silent|flag", "whether a video that cannot play sets VID" },
	{ "video-flag-ms", "60", "#", "from the end of a video to VID" },
	{ "reset-ack", "yes", "yes|no", "whether a write that resets it is acknowledged first" },
	{ "config-mode", "answers", "answers|silent", "the bus in configuration mode" },
	{ "names", "rule", "rule|example|either", "background 1 is B0001, or B0100" },
	{ "video-letter", "V", NULL, "the letter that opens the name of a video" },
	{ "kbyte", "1000", "1000|1024", "bytes in a kByte of the limits on files" },
	{}
};

static int configure(struct sim_device *dev, FILE *out)
{
	static const char * const times[] = { "boot-ms", "reply-ms", "resync-ms", "video-flag-ms" };
	const char *folder = sim_option(dev, "drive");
	struct cds1 *cds1 = sim_priv(dev);
	struct stat status;

	cds1->dev = dev;
	cds1->drive.dev = dev;
	if (sim_bus(dev) == SIM_BUS_NONE)
		return sim_error(out, "a CDS1 needs i2c=, spi=, uart=, pty= or tty=");
	if (folder && (stat(folder, &status) || !S_ISDIR(status.st_mode)))
		return sim_error(out, "drive=%s is no folder", folder);
	if (strlen(sim_option(dev, "video-letter")) != 1)
		return sim_error(out, "video-letter= takes one letter");
	for (size_t i = 0; i < SIM_COUNT(times); i++)
		if (sim_option_within(dev, out, times[i], 0, MAX_MS))
			return -1;
	cds1_drive_forget(&cds1->drive);
	cds1_read_config(cds1);
	return 0;
}

static void destroy(struct sim_device *dev)
{
	struct cds1 *cds1 = sim_priv(dev);

	cds1_drive_forget(&cds1->drive);
}

static bool parse_byte(const char *text, uint8_t *byte, FILE *out)
{
	long value;

	if (!sim_parse_number(text, 0, UINT8_MAX, &value)) {
		sim_error(out, "'%s' is no number from 0 to 0xff", text);
		return false;
	}
	*byte = (uint8_t)value;
	return true;
}

static int light(struct sim_device *dev, int argc, char **argv, FILE *out)
{
	struct cds1 *cds1 = sim_priv(dev);
	long value;

	if (!sim_parse_number(argv[0], 0, UINT16_MAX, &value))
		return sim_error(out, "the value is 0 to 65535, not '%s'", argv[0]);
	cds1->light = (uint16_t)value;
	return 0;
}

static int reg(struct sim_device *dev, int argc, char **argv, FILE *out)
{
	uint8_t address, count = 1, values[REG_COUNT];

	if (!parse_byte(argv[0], &address, out) || (argc > 1 && !parse_byte(argv[1], &count, out)))
		return -1;
	for (unsigned int i = 0; i < count; i++)
		values[i] = cds1_peek(sim_priv(dev), (uint8_t)(address + i));
	sim_print_hex(out, values, count);
	fputc('\n', out);
	return 0;
}

static int written(struct sim_device *dev, int argc, char **argv, FILE *out)
{
	const struct cds1 *cds1 = sim_priv(dev);
	uint8_t address;

	if (!parse_byte(argv[0], &address, out))
		return -1;
	fprintf(out, "%" PRIu64 "\n", cds1->count.register_writes[address]);
	return 0;
}

static int reset(struct sim_device *dev, int argc, char **argv, FILE *out)
{
	uint8_t reason = REASON_SOFTWARE, code = 0;

	if ((argc > 0 && !parse_byte(argv[0], &reason, out)) ||
	    (argc > 1 && !parse_byte(argv[1], &code, out)))
		return -1;
	if (!sim_powered(dev))
		return sim_error(out, "it has no power");
	cds1_restart(sim_priv(dev), reason, code);
	return 0;
}

static int report_error(struct sim_device *dev, int argc, char **argv, FILE *out)
{
	struct cds1 *cds1 = sim_priv(dev);
	uint8_t code;

	if (!parse_byte(argv[0], &code, out))
		return -1;
	if (!cds1->ram.running)
		return sim_error(out, "it is not running");
	cds1_error(cds1, code);
	return 0;
}

static int files(struct sim_device *dev, int argc, char **argv, FILE *out)
{
	struct cds1 *cds1 = sim_priv(dev);

	cds1_drive_list(&cds1->drive, out);
	return 0;
}

static const struct sim_command commands[] = {
	{ "stroke", "top|right|bottom|left|centre [short|long]", 1, 2, cds1_stroke_command },
	{ "strokes", "COUNT [GAP_MS]", 1, 2, cds1_strokes_command },
	{ "touch", "SEGMENT", 1, 1, cds1_touch_command },
	{ "turn", "CLOCKWISE_STEPS [MS_A_STEP]", 1, 2, cds1_turn_command },
	{ "swipe", "next|previous", 1, 1, cds1_swipe_command },
	{ "light", "VALUE", 1, 1, light },
	{ "reg", "ADDRESS [COUNT]", 1, 2, reg },
	{ "written", "ADDRESS", 1, 1, written },
	{ "reset", "[REASON [ERROR]]", 0, 2, reset },
	{ "error", "CODE", 1, 1, report_error },
	{ "files", "", 0, 0, files },
	{}
};

static void report_counters(const struct cds1 *cds1, struct sim_state *state)
{
	const struct cds1_counters *count = &cds1->count;
	const struct {
		const char *key;
		uint64_t value;
	} numbers[] = {
		{ "transactions", count->reads + count->writes },
		{ "reads", count->reads },
		{ "writes", count->writes },
		{ "bad_frames", count->bad_frames },
		{ "probes", count->probes },
		{ "ignored", count->ignored },
		{ "echoes", count->echoes },
		{ "too_soon", count->too_soon },
		{ "packets", count->packets },
		{ "boots", count->boots },
		{ "resets", count->resets },
		{ "missing", count->missing },
		{ "scenes", count->scenes },
		{ "videos", count->videos },
		{ "strokes_made", count->strokes_made },
		{ "strokes_read", count->strokes_read },
		{ "strokes_merged", count->strokes_merged },
		{ "strokes_waiting", cds1_strokes_waiting(cds1) },
		{ "strokes_left", (uint64_t)cds1->finger.strokes_left },
		{ "touches_ignored", count->touches_ignored },
		{ "last_event_ns", count->last_event },
		{ "last_stroke_read_ns", count->last_stroke_read },
		{ "last_write_ns", count->last_write },
		{ "last_boot_ns", count->last_boot },
	};

	for (size_t i = 0; i < SIM_COUNT(numbers); i++)
		sim_state_number(state, numbers[i].key, numbers[i].value);
}

static void report_state(struct sim_device *dev, struct sim_state *state)
{
	static const char * const patterns[] = { "constant", "blinking", "pumping" };
	const struct cds1 *cds1 = sim_priv(dev);
	const struct cds1_scene *scene = &cds1->ram.scene;
	const uint8_t *regs = cds1->ram.regs;
	char text[80];

	cds1_scene_describe(scene, text, sizeof(text));
	sim_state(state, "running", "%d", cds1->ram.running);
	sim_state(state, "interrupt", "%d", cds1_interrupting(cds1));
	sim_state(state, "features", "0x%02x", regs[REG_FEATURE_CFG]);
	sim_state(state, "scene", "%s", text);
	sim_state(state, "message", "%s", scene->message ? scene->message : "none");
	sim_state(state, "menu", "%u", regs[REG_MENU_PICTURE]);
	sim_state(state, "playing", "%d", scene->playing);
	sim_state(state, "lit", "%d", cds1_lit(cds1));
	sim_state(state, "screen_saver", "%d", !!(regs[REG_SWITCH_MODE] & SWITCH_SAVER));
	sim_state(state, "brightness", "%d", BRIGHTNESS(regs[REG_DISPLAY_CFG]));
	sim_state(state, "led_on", "%d", cds1_has(cds1, FEATURE_LED));
	sim_state(state, "led_colour", "%u %u %u", regs[REG_LED_COLOR_R], regs[REG_LED_COLOR_G],
		  regs[REG_LED_COLOR_B]);
	sim_state(state, "led_brightness", "%d", BRIGHTNESS(regs[REG_LED_CFG]));
	sim_state(state, "led_pattern", "%s", patterns[LED_PATTERN(regs[REG_LED_CFG])]);
	sim_state(state, "config_mode", "%d", cds1_in_config_mode(cds1));
	sim_state(state, "segment", "%u", regs[REG_TOUCH_STATUS]);
	sim_state(state, "steps_left", "%ld", cds1->finger.steps_left);
	report_counters(cds1, state);
}

static const struct sim_model cds1_model = {
	.type = "cds1",
	.size = sizeof(struct cds1),
	.options = options,
	.commands = commands,
	.configure = configure,
	.destroy = destroy,
	.power = cds1_power,
	.state = report_state,
	.draw = cds1_draw,
	.portrait = cds1_portrait,
	.serial_receive = cds1_serial_receive,
	.i2c_transfer = cds1_i2c_transfer,
	.spi_select = cds1_spi_select,
	.spi_transfer = cds1_spi_transfer,
};

SIM_MODEL(cds1_model)
