// SPDX-License-Identifier: GPL-2.0
/* attach32 TTY: attaches a Codisplay of four digits from a 32-bit program, and prints num_chars. */

#include <fcntl.h>
#include <linux/tty.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <keypanel/attach.h>

static const struct keypanel_attach request = {
	.kind = "codisplay",
	.count = 2,
	.properties = {
		{ .name = "label", .type = KEYPANEL_PROPERTY_TEXT, .text = "narrow" },
		{ "crameda,digits", KEYPANEL_PROPERTY_NUMBERS, 1, { { 4 } } },
	},
};

int main(int argc, char **argv)
{
	int tty = argc == 2 ? open(argv[1], O_RDWR | O_NOCTTY) : -1;
	int number = N_DEVELOPMENT;
	char digits;

	if (ioctl(tty, TIOCSETD, &number) || ioctl(tty, KEYPANEL_IOC_ATTACH, &request) < 0 ||
	    read(open("/sys/class/keypanel/narrow/num_chars", O_RDONLY), &digits, 1) != 1) {
		perror("attach32");
		return 1;
	}

	return putchar(digits) == EOF;
}
