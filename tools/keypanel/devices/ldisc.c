// SPDX-License-Identifier: GPL-2.0
/* The user's side of the line discipline. */

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "ldisc.h"

const char *request_begin(struct keypanel_attach *request, const char *kind)
{
	*request = (struct keypanel_attach){};

	return memccpy(request->kind, kind, 0, sizeof(request->kind)) ? NULL : "it is too long";
}

static const char *parse_numbers(struct keypanel_property *property, const char *text)
{
	static const char *const bad = "it needs numbers, with commas between them";
	unsigned long long number;
	char *end;

	for (;; text = end + 1) {
		if (!isdigit((unsigned char)*text))
			return bad;

		number = strtoull(text, &end, strncasecmp(text, "0x", 2) ? 10 : 16);
		if (number > UINT32_MAX)
			return "a number is too large";
		if (property->count == KEYPANEL_PROPERTY_MAX_NUMBERS)
			return "it has more than 32 numbers";

		property->numbers[property->count++] = (uint32_t)number;
		if (*end != ',')
			return *end ? bad : NULL;
	}
}

const char *request_add(struct keypanel_attach *request, const char *name, unsigned int type,
			const char *value)
{
	struct keypanel_property property = { .type = type };
	const char *problem = NULL;

	if (request->count == KEYPANEL_MAX_PROPERTIES)
		return "there are more than 16 properties";
	if (!memccpy(property.name, name, 0, sizeof(property.name)))
		return "the name is too long";
	for (uint32_t i = 0; i < request->count; i++)
		if (!strcmp(request->properties[i].name, name))
			return "it is given twice";

	if (type == KEYPANEL_PROPERTY_NUMBERS)
		problem = parse_numbers(&property, value);
	else if (type == KEYPANEL_PROPERTY_TEXT &&
		 !memccpy(property.text, value, 0, sizeof(property.text)))
		problem = "the text is too long";

	if (!problem)
		request->properties[request->count++] = property;

	return problem;
}

const char *request_add_setting(struct keypanel_attach *request, const char *setting)
{
	const char *value = strchr(setting, '=');
	char name[KEYPANEL_PROPERTY_NAME_SIZE];
	char *end;

	if (!value)
		return request_add(request, setting, KEYPANEL_PROPERTY_FLAG, NULL);

	end = memccpy(name, setting, '=', sizeof(name));
	if (!end)
		return "the name is too long";
	end[-1] = '\0';
	value++;

	if (isdigit((unsigned char)*value))
		return request_add(request, name, KEYPANEL_PROPERTY_NUMBERS, value);

	return request_add(request, name, KEYPANEL_PROPERTY_TEXT, value);
}

static int close_keeping_errno(int fd, int result)
{
	int error = errno;

	close(fd);
	errno = error;

	return result;
}

int ldisc_number(void)
{
	int fd = open(KEYPANEL_LDISC_PARAMETER, O_RDONLY | O_CLOEXEC);
	char digits[16] = "";

	if (fd < 0)
		return -1;
	if (read(fd, digits, sizeof(digits) - 1) < 0)
		return close_keeping_errno(fd, -1);

	return close_keeping_errno(fd, (int)strtol(digits, NULL, 10));
}

int ldisc_open(const char *path, int number)
{
	/* Without O_NONBLOCK, opening waits for a carrier that these devices never raise. */
	int tty = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);

	if (tty < 0)
		return -1;

	/* At once: until then the tty echoes what the device sends, as commands. */
	return ioctl(tty, TIOCSETD, &number) ? close_keeping_errno(tty, -1) : tty;
}

int ldisc_close(int tty)
{
	int usual = N_TTY;

	return close_keeping_errno(tty, ioctl(tty, TIOCSETD, &usual));
}
