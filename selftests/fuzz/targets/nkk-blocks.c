// SPDX-License-Identifier: GPL-2.0
/* Attribute and set-up blocks, as a user gives them and as a controller sends them back. */

#include "fuzz.h"
#include "nkk/protocol.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct input input = { data, size };
	enum nkk_family family = take(&input) & 1 ? NKK_CL01 : NKK_KITS;
	u8 *block = malloc(nkk_block_size(family));
	struct nkk_attributes attributes, back = { };
	struct nkk_setup setup, setup_back;

	take_bytes(&input, &attributes, sizeof(attributes));
	back.format = attributes.format;
	back.address = attributes.address;
	if (!nkk_pack_attributes(family, &attributes, block)) {
		REQUIRE(!nkk_unpack_attributes(family, block, &back));
		if (family == NKK_CL01 && !attributes.timer1 && !attributes.reserved[0])
			attributes.timer2 = 0;
		if (family == NKK_CL01)
			attributes.reserved[0] = 0;
		REQUIRE(!memcmp(&back, &attributes, sizeof(back)));
		fuzz_accepted++;
	}

	take_bytes(&input, &setup, sizeof(setup));
	if (!nkk_pack_setup(family, &setup, block)) {
		REQUIRE(!nkk_unpack_setup(family, block, &setup_back));
		REQUIRE(!memcmp(&setup_back, &setup, sizeof(setup)));
	}

	take_bytes(&input, block, nkk_block_size(family));
	nkk_unpack_attributes(family, block, &back);
	nkk_unpack_setup(family, block, &setup_back);

	free(block);
	return 0;
}
