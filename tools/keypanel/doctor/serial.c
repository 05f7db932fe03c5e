// SPDX-License-Identifier: GPL-2.0
/* Who else wants a serial port: the console, Bluetooth, a getty. */

#include <stdlib.h>
#include <string.h>

#include "doctor/doctor.h"

#define PL011		"arm,pl011"
#define MINI_UART	"brcm,bcm2835-aux-uart"

bool is_uart(const char *node)
{
	return !strncmp(basename(node), "serial", strlen("serial")) || tree_is(node, PL011);
}

/* Whether the nearest device above @folder that has a node has this one. */
static bool hangs_on(const char *folder, const char *node)
{
	char path[PATH_MAX], link[PATH_MAX + sizeof("/of_node")], found[PATH_MAX];

	if (!realpath(folder, path))
		return false;

	for (char *slash = strrchr(path, '/'); slash && slash > path; slash = strrchr(path, '/')) {
		*slash = '\0';
		snprintf(link, sizeof(link), "%s/of_node", path);
		if (realpath(link, found))
			return !strcmp(found, node);
	}

	return false;
}

bool tty_of_uart(const char *uart, char name[NAME_MAX + 1])
{
	glob_t ttys;

	*name = '\0';
	find_paths(&ttys, "/sys/class/tty/tty[A-Z]*");
	for (size_t i = 0; i < ttys.gl_pathc && !*name; i++)
		if (hangs_on(ttys.gl_pathv[i], uart))
			snprintf(name, NAME_MAX + 1, "%s", basename(ttys.gl_pathv[i]));
	globfree(&ttys);

	return *name;
}

/* The node that the alias serialN names; false if there is none. */
static bool serial_alias(const char *number, char node[PATH_MAX])
{
	char alias[32];

	snprintf(alias, sizeof(alias), "serial%.8s", number);

	return !sysfs_read(TREE "/aliases", alias, stpcpy(node, TREE), PATH_MAX - strlen(TREE));
}

/*
 * Under serdev a port has no tty in sysfs, though it may still be the console. Then
 * only the name is left to go by: ttyAMA is a PL011, numbered by its alias.
 */
static bool console_is_on(const char *console, const char *uart)
{
	const char *number = console + strcspn(console, "0123456789");
	char node[PATH_MAX];

	if (path_exists("/sys/class/tty/%s", console)) {
		snprintf(node, sizeof(node), "/sys/class/tty/%s", console);
		return hangs_on(node, uart);
	}
	if (!strncmp(console, "ttyS", strlen("ttyS")))
		return tree_is(uart, MINI_UART);
	if (strncmp(console, "ttyAMA", strlen("ttyAMA")) || !tree_is(uart, PL011))
		return false;

	return !serial_alias(number, node) || !tree_is(node, PL011) || !strcmp(node, uart);
}

/* Give either the @uart's node or its @tty. */
static void examine_console(const char *subject, const char *uart, const char *tty)
{
	char consoles[256], *rest = consoles;
	const char *config = config_path();

	sysfs_read("/sys/class/tty/console", "active", consoles, sizeof(consoles));
	while (rest) {
		const char *console = strsep(&rest, " ");

		if (!*console || (tty ? strcmp(console, tty) : !console_is_on(console, uart)))
			continue;
		finding(FINDING_FAULT, subject, "the serial console is on its UART, %s", console);
		add_notice("Take console=serial0,115200 or console=%s out of %.*scmdline.txt, and reboot. In raspi-config that is Interface Options, Serial Port: no login shell, but the hardware on.",
			   console, (int)(basename(config) - config), config);
	}
}

/* @arguments has a NUL after each, and an empty one at the end. */
static bool names_port(const char *arguments, const char *tty)
{
	char path[PATH_MAX];

	for (; *arguments; arguments += strlen(arguments) + 1) {
		bool is_link = !strncmp(arguments, "/dev/", strlen("/dev/")) &&
			       realpath(arguments, path);

		if (!strcmp(basename(is_link ? path : arguments), tty))
			return true;
	}

	return false;
}

/* By command lines, which unlike open files any user may read. */
static void examine_users(const char *subject, const char *tty)
{
	glob_t processes;

	find_paths(&processes, "/proc/[0-9]*");
	for (size_t i = 0; i < processes.gl_pathc; i++) {
		const char *process = processes.gl_pathv[i];
		char name[32], arguments[512] = "";
		bool is_getty;

		sysfs_read(process, "comm", name, sizeof(name));
		is_getty = strstr(name, "getty");
		if (!is_getty && strcmp(name, "hciattach") && strcmp(name, "btattach"))
			continue;
		sysfs_read(process, "cmdline", arguments, sizeof(arguments) - 1);
		if (!names_port(arguments, tty))
			continue;

		finding(FINDING_FAULT, subject, "%s is on its port, /dev/%s (%s, process %s)",
			is_getty ? "a login prompt" : "Bluetooth", tty, name, basename(process));
		if (is_getty)
			add_notice("Stop it for good: sudo systemctl mask --now serial-getty@%s.service",
				   tty);
		else
			add_notice("Stop it for good: sudo systemctl disable --now hciuart");
	}
	globfree(&processes);
}

/* serdev takes one device a UART, the first in the tree. */
static bool examine_neighbours(const struct tree_node *node, bool online)
{
	bool found = false;
	glob_t others;

	find_paths(&others, "%s/*/compatible", node->parent);
	for (size_t i = 0; i < others.gl_pathc && !online; i++) {
		char *other = others.gl_pathv[i];

		*strrchr(other, '/') = '\0';
		if (!strcmp(other, node->path) || !tree_is_enabled(other))
			continue;

		found = true;
		if (tree_is(other, "-bt") || !strcmp(basename(other), "bluetooth")) {
			finding(FINDING_FAULT, node->name, "Bluetooth is on its UART");
			add_notice("Add dtoverlay=disable-bt to %s, above the device's line, and reboot. To keep Bluetooth, use dtoverlay=miniuart-bt or another UART.",
				   config_path());
		} else {
			finding(FINDING_FAULT, node->name, "another device, %s, is on its UART",
				basename(other));
			add_notice("Give each a UART of its own, with a parameter such as uart3.");
		}
	}
	globfree(&others);

	return found;
}

static void examine_mini_uart(const char *subject, bool online)
{
	finding(online ? FINDING_NOTE : FINDING_FAULT, subject,
		"it is on the mini-UART, whose speed follows the core clock and which loses bytes under load");
	add_notice("Bluetooth has the full UART. Add dtoverlay=disable-bt to %s, above the device's line, and reboot. To stay on the mini-UART, add enable_uart=1.",
		   config_path());
}

bool examine_uart(const struct tree_node *node, bool online)
{
	bool crowded = examine_neighbours(node, online);
	char tty[NAME_MAX + 1];

	examine_console(node->name, node->parent, NULL);
	if (tty_of_uart(node->parent, tty))
		examine_users(node->name, tty);
	if (tree_is(node->parent, MINI_UART))
		examine_mini_uart(node->name, online);
	if (!online && tree_is(node->parent, PL011) && !path_exists("%s/pinctrl-0", node->parent)) {
		finding(FINDING_FAULT, node->name, "its UART has no pins");
		add_notice("Put the Pi's overlay for that UART, such as dtoverlay=uart3-pi5, above the device's line in %s, and reboot.",
			   config_path());
	}

	return crowded;
}

void examine_attachment(const struct device *device)
{
	char *link = xprintf(DEVICE_CLASS "/%s", device->name);
	char path[PATH_MAX], *tty = realpath(link, path) ? strstr(path, "/tty/") : NULL;

	free(link);
	if (!tty)
		return;

	*tty = '\0';
	tty += strlen("/tty/");
	tty[strcspn(tty, "/")] = '\0';
	examine_console(device->name, NULL, tty);
	examine_users(device->name, tty);

	link = xprintf("%s/of_node", path);
	if (tree_is(link, MINI_UART))
		examine_mini_uart(device->name, device_is(device, "online", "1"));
	free(link);
}

void examine_silence(const struct device *device)
{
	glob_t on_uart;

	find_paths(&on_uart, "/sys/bus/serial/devices/*/keypanel/%s", device->name);
	if (on_uart.gl_pathc && !device_counter(device, "rx_bytes"))
		add_notice("Not one byte has come from it. Cross TX and RX, and join the grounds.");
	globfree(&on_uart);
}

void examine_usb_ports(bool missing)
{
	glob_t ports;

	find_paths(&ports, "/sys/class/tty/tty{USB,ACM}*");
	for (size_t i = 0; i < ports.gl_pathc; i++) {
		const char *port = ports.gl_pathv[i], *tty = basename(port);
		char number[32], *record;
		glob_t attached;
		bool in_use;

		find_paths(&attached, "%s/*/keypanel", port);
		in_use = attached.gl_pathc;
		globfree(&attached);
		if (in_use)
			continue;

		sysfs_read(port, "dev", number, sizeof(number));
		record = xprintf("/run/udev/data/c%s", number);
		if (file_has(record, "E:KEYPANEL_TYPE=", "")) {
			finding(FINDING_FAULT, tty, "a udev rule names it, but it is not attached");
			add_notice("This says why: systemctl status keypanel-attach@%s", tty);
		} else if (missing) {
			finding(FINDING_NOTE, tty, "nothing is attached to this USB port");
			add_notice("If the device is there, give it a udev rule that sets KEYPANEL_TYPE, or run: sudo keypanel attach KIND /dev/%s",
				   tty);
		}
		free(record);
	}
	globfree(&ports);
}
