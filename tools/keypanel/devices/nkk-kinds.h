/* SPDX-License-Identifier: GPL-2.0 */
/* The kinds of NKK controller. Nothing here touches a device. */
#ifndef KEYPANEL_DEVICES_NKK_KINDS_H
#define KEYPANEL_DEVICES_NKK_KINDS_H

#include <keypanel/nkk.h>

#include "base/base.h"

#define NKK_KINDS		(NKK_KIT_CL01_DISPLAY + 1)
#define NKK_MAX_BRIGHTNESS	15

/* For parse_word(). */
extern const char *const nkk_kind_names[NKK_KINDS + 1];

static inline bool nkk_is_kit(enum nkk_kit kind)
{
	return kind <= NKK_KIT_ROCKER;
}

unsigned int nkk_last_address(enum nkk_kit kind);
size_t nkk_format_size(enum nkk_format format);
/* What the driver would say of a controller of this kind that has no scratch slots. */
struct nkk_info nkk_info_of_kind(enum nkk_kit kind);

#endif
