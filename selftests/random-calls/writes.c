// SPDX-License-Identifier: GPL-2.0
/* One random read or write of an attribute. */

#include <ctype.h>
#include <stdio.h>
#include <unistd.h>

#include "random.h"

#define PAGE	4096

/* Each # becomes a number. */
static const char *random_form(const char *attribute)
{
	static const char *const scenes[] = {
		"black", "image #", "image # #@#,#", "image # #@#,# #@#,# #@#,# #@#,#",
		"menu # # snap", "menu # # vertical", "video # once", "video # loop",
	};
	static const char *const triggers[] = {
		"none", "timer", "pattern", "heartbeat", "default-on", "cds1-blink", "cds1-pump",
	};
	static const char *const others[] = {
		"", "\n", "-#", "#.#", "# #", "#,#", "# # #", "# # # #", "# # # # # #",
		"# # # # # # #", "##########", "0x", "0 500 # 500", "0 500 0 0 9 500 9 0",
		"ff", "fs", "ds", "rocker", "image # #@#", "image # @,", "%s%n",
		"\xc2\xb0#\xe2\x88", "45", "60",
	};

	if (!test_random(3))
		return PICK(others);
	if (!strcmp(attribute, "scene"))
		return PICK(scenes);
	if (!strcmp(attribute, "trigger"))
		return PICK(triggers);
	if (!strcmp(attribute, "multi_intensity") || !strcmp(attribute, "group_mode"))
		return "# # #";
	return "#";
}

static size_t random_value(const char *attribute, char *value)
{
	static const size_t lengths[] = { 1, 2, 127, 128, 129, 1024, PAGE - 1, PAGE, PAGE + 1 };
	size_t len = 0;

	if (!test_random(12)) {
		len = PICK(lengths);
		if (test_random(2))
			random_bytes(value, len);
		else
			memset(value, "1 .@"[test_random(4)], len);
		return len;
	}

	for (const char *form = random_form(attribute); *form; form++) {
		if (*form == '#')
			len += (size_t)sprintf(value + len, test_random(8) ? "%u" : "0x%x",
					       random_number());
		else
			value[len++] = *form;
	}
	if (test_random(2))
		value[len++] = '\n';

	return len;
}

static void check_is_text(const char *attribute, const char *value, ssize_t len)
{
	/* These two give back the bytes that they were given. */
	if (!strcmp(attribute, "message") || !strcmp(attribute, "map_seg7"))
		return;

	for (ssize_t i = 0; i < len; i++)
		if (!isprint((unsigned char)value[i]) && value[i] != '\n')
			FAIL("byte %zd of %s is %02x", i, attribute, (unsigned char)value[i]);
}

bool random_attribute_call(const struct open_file *file)
{
	static char value[PAGE + 1];
	ssize_t len;

	if (file->writable && test_random(4))
		return pwrite(file->fd, value, random_value(file->name, value), 0) > 0;

	len = pread(file->fd, value, sizeof(value), 0);
	if (len > 0) {
		check_no_kernel_memory(file->name, value, (size_t)len);
		check_is_text(file->name, value, len);
	}
	return len > 0;
}
