// SPDX-License-Identifier: GPL-2.0
/* The tool's INI reader, in any encoding. */

#include <zlib.h>

#include "base/ini.h"
#include "fuzz.h"

static void add_text(uLong *sum, const char *text, size_t most)
{
	REQUIRE(strlen(text) <= most);
	for (const char *c = text; *c; c++)
		REQUIRE((unsigned char)*c >= ' ');
	*sum = crc32_z(*sum, (const Bytef *)text, strlen(text) + 1);
}

static enum status visit(void *sum, struct ini_place place, const char *section, const char *key,
			 const char *value)
{
	REQUIRE(place.line && !key == !value);
	add_text(sum, section, INI_MAX_SECTION_BYTES);
	if (key) {
		add_text(sum, key, INI_MAX_LINE_BYTES);
		add_text(sum, value, INI_MAX_LINE_BYTES);
		fuzz_accepted++;
	}

	return STATUS_OK;
}

/* ASCII reads the same after an editor has saved it as UTF-16. */
static void check_utf16(const uint8_t *data, size_t size, enum status status, uLong sum)
{
	uint8_t *wide = calloc(size + 1, 2);
	uLong wide_sum = 0;
	bool ascii = true;

	wide[0] = 0xff;
	wide[1] = 0xfe;
	for (size_t i = 0; i < size; i++) {
		wide[2 + 2 * i] = data[i];
		ascii &= data[i] && data[i] < 0x80;
	}

	if (ascii)
		REQUIRE(ini_read("f", wide, 2 * size + 2, visit, &wide_sum) == status &&
			wide_sum == sum);
	free(wide);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	uLong sum = 0;
	enum status status = ini_read("f", data, size, visit, &sum);

	REQUIRE(status == STATUS_OK || status == STATUS_BAD_INPUT);
	check_utf16(data, size, status, sum);
	return 0;
}
