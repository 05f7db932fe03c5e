// SPDX-License-Identifier: GPL-2.0
/* The CDS1's scene attribute. */

#include <errno.h>

#include "cds1/scene.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct input input = { data, size };
	struct cds1_settings before, after, again;
	char text[CDS1_SCENE_SIZE];
	int result;
	u8 mode;

	memset(&before, take(&input), sizeof(before));
	after = before;
	result = cds1_scene_parse((const char *)input.data, input.size, &after);
	if (result) {
		REQUIRE(result == -EINVAL || result == -ERANGE);
		REQUIRE(!memcmp(&after, &before, sizeof(after)));
		return 0;
	}

	/* No text is a way into the configuration mode, or to another register. */
	mode = after.regs[CDS1_SWITCH_MODE];
	REQUIRE(cds1_mode_is_valid(mode) && !(mode & CDS1_CONFIG_MODE));
	REQUIRE(!((mode ^ before.regs[CDS1_SWITCH_MODE]) & CDS1_SCREEN_SAVER));
	for (size_t i = 0; i < sizeof(after.regs); i++)
		REQUIRE(after.regs[i] == before.regs[i] || i == CDS1_SWITCH_MODE ||
			cds1_scene_registers(mode) >> i & 1);

	again = before;
	cds1_scene_format(&after, text);
	REQUIRE(!cds1_scene_parse(text, strlen(text), &again));
	REQUIRE(!memcmp(&again, &after, sizeof(after)));

	fuzz_accepted += cds1_mode(mode) != CDS1_MODE_BLACK;
	return 0;
}
