// SPDX-License-Identifier: GPL-2.0
/* The SD3624's ID and serial number, which go to sysfs as lines of text. */

#include "fuzz.h"
#include "sd3624/protocol.h"

static void check(int (*parse)(char *text, const u8 *answer, size_t len), const u8 *answer,
		  size_t len)
{
	char *text = malloc(SD3624_ANSWER_SIZE);

	memset(text, 0xff, SD3624_ANSWER_SIZE);
	if (!parse(text, answer, len)) {
		REQUIRE(*text && answer[len - 1] == SD3624_ANSWER_END);
		for (const char *c = text; *c; c++)
			REQUIRE(*c >= ' ' && *c <= '~');
		fuzz_accepted++;
	}
	free(text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	check(sd3624_parse_id, data, size);
	check(sd3624_parse_serial, data, size);
	return 0;
}
