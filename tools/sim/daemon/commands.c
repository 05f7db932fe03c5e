// SPDX-License-Identifier: GPL-2.0
/* The verbs of the sim command that do not depend on a model. */

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "simd.h"

#define ANY	INT_MAX

/* Every verb has the same arguments, and few need them all. */
#pragma GCC diagnostic ignored "-Wunused-parameter"

static int do_remove(struct sim_device *dev, int argc, char **argv, FILE *out)
{
	if (dev->violations.count || dev->harms.count)
		return sim_error(out, "%s has violations; see \"sim check\"", dev->name);

	device_remove(dev);
	return 0;
}

static int do_power(struct sim_device *dev, int argc, char **argv, FILE *out)
{
	bool on = !strcmp(argv[0], "on"), off = !strcmp(argv[0], "off");

	if (!on && !off && strcmp(argv[0], "cycle") != 0)
		return sim_error(out, "power is on, off or cycle");

	if (!on)
		device_power(dev, false);
	if (!off)
		device_power(dev, true);
	return 0;
}

static int do_get(struct sim_device *dev, int argc, char **argv, FILE *out)
{
	return state_print(dev, argc ? argv[0] : NULL, out);
}

static int do_mark(struct sim_device *dev, int argc, char **argv, FILE *out)
{
	traffic_mark(dev);
	if (dev->model->mark)
		dev->model->mark(dev);
	return 0;
}

static int do_wire(struct sim_device *dev, int argc, char **argv, FILE *out)
{
	const struct traffic *traffic = &dev->traffic[argc ? TO_HOST : TO_DEVICE];

	if (argc && strcmp(argv[0], "tx") != 0)
		return sim_error(out, "%s is not tx", argv[0]);

	sim_print_hex(out, traffic->log, traffic->logged);
	fputc('\n', out);
	return 0;
}

static int do_pixels(struct sim_device *dev, int argc, char **argv, FILE *out)
{
	struct sim_image *image = NULL;
	long display = 0;

	if (dev->model->draw && (!argc || sim_parse_number(argv[0], 0, INT_MAX, &display)))
		image = dev->model->draw(dev, (int)display);
	if (!image)
		return sim_error(out, "%s has no such display", dev->name);

	fwrite(image, sizeof(*image), 1, out);
	fwrite(image->pixels, sizeof(uint32_t), (size_t)image->width * (size_t)image->height, out);
	free(image);
	return 0;
}

static int do_show(struct sim_device *dev, int argc, char **argv, FILE *out)
{
	return render_terminal(dev, out);
}

static int do_png(struct sim_device *dev, int argc, char **argv, FILE *out)
{
	return render_png(dev, argv[0], out);
}

static int do_excuse(struct sim_device *dev, int argc, char **argv, FILE *out)
{
	if (argc && strcmp(argv[0], "harm") != 0)
		return sim_error(out, "%s is not harm", argv[0]);

	fprintf(out, "%lu\n", complaints_clear(argc ? &dev->harms : &dev->violations));
	return 0;
}

static int put_bytes(struct sim_device *dev, enum direction direction, int argc, char **argv,
		     FILE *out)
{
	static uint8_t data[32768];
	size_t len = 0;

	if (dev->bus != SIM_BUS_SERIAL)
		return sim_error(out, "%s is on no serial line", dev->name);

	for (int i = 0; i < argc; i++) {
		long more = sim_parse_hex(argv[i], data + len, sizeof(data) - len);

		if (more < 0)
			return sim_error(out, "give up to %zu bytes in hex", sizeof(data));
		len += (size_t)more;
	}

	if (direction == TO_HOST)
		sim_serial_send(dev, data, len);
	else
		serial_feed(dev, data, len);
	return 0;
}

static int do_inject(struct sim_device *dev, int argc, char **argv, FILE *out)
{
	return put_bytes(dev, TO_HOST, argc, argv, out);
}

static int do_feed(struct sim_device *dev, int argc, char **argv, FILE *out)
{
	return put_bytes(dev, TO_DEVICE, argc, argv, out);
}

static int do_glitch(struct sim_device *dev, int argc, char **argv, FILE *out)
{
	uint8_t byte;

	if (dev->bus != SIM_BUS_SERIAL || dev->port < 0)
		return sim_error(out, "%s is on no UART", dev->name);
	if (sim_parse_hex(argv[0], &byte, 1) != 1)
		return sim_error(out, "give one byte in hex");

	bridge_write(BRIDGE_UART_RX_BAD, (unsigned int)dev->port, &byte, 1);
	return 0;
}

static int do_plug(struct sim_device *dev, int argc, char **argv, FILE *out)
{
	return serial_plug(dev, true, out);
}

static int do_unplug(struct sim_device *dev, int argc, char **argv, FILE *out)
{
	return serial_plug(dev, false, out);
}

static const struct sim_command device_commands[] = {
	{ "set", "key=value...", 1, ANY, device_set },
	{ "remove", "", 0, 0, do_remove },
	{ "power", "on|off|cycle", 1, 1, do_power },
	{ "get", "[KEY]", 0, 1, do_get },
	{ "mark", "  (starts the counters and the log of bytes anew)", 0, 0, do_mark },
	{ "wire", "[tx]  (the bytes that it got, or sent, since the mark)", 0, 1, do_wire },
	{ "pixels", "[DISPLAY]  (width, height and 0xRRGGBB, as 32-bit words)", 0, 1, do_pixels },
	{ "show", "", 0, 0, do_show },
	{ "png", "FILE", 1, 1, do_png },
	{ "excuse", "[harm]  (prints how many violations, or harms, it forgets)", 0, 1, do_excuse },
	{ "fault", "off | FAULT...", 1, ANY, faults_set },
	{ "inject", "HEX...  (as though the device had sent it)", 1, ANY, do_inject },
	{ "feed", "HEX...  (as though the host had sent it)", 1, ANY, do_feed },
	{ "glitch", "HEX  (a byte with a framing error reaches the host)", 1, 1, do_glitch },
	{ "unplug", "  (hangs its pty up)", 0, 0, do_unplug },
	{ "plug", "", 0, 0, do_plug },
	{ }
};

static int do_add(struct sim_device *none, int argc, char **argv, FILE *out)
{
	const struct sim_model *model = model_find(argv[0]);

	if (!model)
		return sim_error(out, "there is no model %s; see \"sim help\"", argv[0]);
	return device_add(model, argv[1], argc - 2, argv + 2, out);
}

static int do_list(struct sim_device *dev, int argc, char **argv, FILE *out)
{
	for (dev = sim_devices; dev; dev = dev->next)
		fprintf(out, "%s %s\n", dev->name, dev->model->type);
	return 0;
}

static int do_changes(struct sim_device *none, int argc, char **argv, FILE *out)
{
	if (!devices_stirred())
		return COMMAND_AWAITS_CHANGE;

	devices_print_changes(out);
	return 0;
}

static int do_check(struct sim_device *none, int argc, char **argv, FILE *out)
{
	return complaints_print(out);
}

static int do_panel(struct sim_device *none, int argc, char **argv, FILE *out)
{
	return render_panel(argv[0], out);
}

static int do_gpio(struct sim_device *none, int argc, char **argv, FILE *out)
{
	static const char *const levels[] = { "float", "0", "1" };
	long line, level = SIM_GPIO_FLOAT;

	if (!sim_parse_number(argv[0], 0, SIM_GPIO_LINES - 1, &line))
		return sim_error(out, "lines run from 0 to %d", SIM_GPIO_LINES - 1);

	if (argc == 1)
		fprintf(out, "%s\n", levels[gpio_host_level((unsigned int)line) + 1]);
	else if (!strcmp(argv[1], "float") || sim_parse_number(argv[1], 0, 1, &level))
		sim_gpio_drive((unsigned int)line, (int)level);
	else
		return sim_error(out, "a level is 0, 1 or float");
	return 0;
}

static int do_record(struct sim_device *none, int argc, char **argv, FILE *out)
{
	return vcd_command(argc, argv, out);
}

static int do_irqoff(struct sim_device *none, int argc, char **argv, FILE *out)
{
	if (!strcmp(argv[0], "start"))
		bridge_control(BRIDGE_IRQOFF_START);
	else if (!strcmp(argv[0], "stop"))
		fprintf(out, "%ld\n", bridge_control(BRIDGE_IRQOFF_STOP));
	else
		return sim_error(out, "irqoff takes start or stop");
	return 0;
}

static int do_shutdown(struct sim_device *none, int argc, char **argv, FILE *out)
{
	pid_t child = fork();

	/* The models must answer meanwhile, so a child does the waiting, and replies. */
	if (child < 0)
		return sim_error(out, "cannot fork: %s", strerror(errno));
	if (child)
		return COMMAND_ANSWERED_ELSEWHERE;

	return bridge_control(BRIDGE_SHUTDOWN) ? sim_error(out, "%s", strerror(errno)) : 0;
}

static int do_cd(struct sim_device *none, int argc, char **argv, FILE *out)
{
	return chdir(argv[0]) ? sim_error(out, "%s: %s", argv[0], strerror(errno)) : 0;
}

static int do_help(struct sim_device *none, int argc, char **argv, FILE *out);

static const struct sim_command rig_commands[] = {
	{ "add", "TYPE NAME [key=value...]", 2, ANY, do_add },
	{ "list", "", 0, 0, do_list },
	{ "changes", "  (waits for one; lists the devices, with 1 if anything befell them)", 0, 0,
	  do_changes },
	{ "check", "  (fails if a model has counted a violation)", 0, 0, do_check },
	{ "panel", "FILE  (a PNG of every device)", 1, 1, do_panel },
	{ "gpio", "LINE [0|1|float]", 1, 2, do_gpio },
	{ "record", "FILE label=LINE... | stop  (a VCD of GPIO lines)", 1, ANY, do_record },
	{ "irqoff", "start|stop  (bounds the time with interrupts off, in ns)", 1, 1, do_irqoff },
	{ "shutdown", "  (shuts the drivers' devices down, as power-off does)", 0, 0, do_shutdown },
	{ "cd", "FOLDER", 1, 1, do_cd },
	{ "help", "[TYPE]", 0, 1, do_help },
	{ }
};

static int do_help(struct sim_device *none, int argc, char **argv, FILE *out)
{
	return argc ? help_model(argv[0], out) : help_overview(rig_commands, device_commands, out);
}

static const struct sim_command *command_find(const struct sim_command *table, const char *verb)
{
	for (; table && table->verb; table++)
		if (!strcmp(table->verb, verb))
			return table;
	return NULL;
}

int command_run(int argc, char **argv, FILE *out)
{
	const struct sim_command *command;
	struct sim_device *dev = NULL;
	bool stirred;
	int used = 1;

	if (!argc || !strcmp(argv[0], "--help"))
		return do_help(NULL, 0, NULL, out);

	command = command_find(rig_commands, argv[0]);
	if (!command) {
		dev = argc > 1 ? device_find(argv[used++]) : NULL;
		if (!dev)
			return sim_error(out, "%s needs a device that \"sim list\" names", argv[0]);

		command = command_find(device_commands, argv[0]);
		if (!command)
			command = command_find(dev->model->commands, argv[0]);
		if (!command)
			return sim_error(out, "%s is no verb; see \"sim help %s\"", argv[0],
					 dev->model->type);
		/* Looking at a device changes nothing. */
		stirred = dev->stirred || (command->run != do_get && command->run != do_pixels);
		clock_enter(dev, sim_now());
		dev->stirred = stirred;
	}

	if (argc - used < command->min_args || argc - used > command->max_args)
		return sim_error(out, "usage: sim %s %s%s", argv[0], dev ? "NAME " : "",
				 command->usage);

	return command->run(dev, argc - used, argv + used, out);
}
