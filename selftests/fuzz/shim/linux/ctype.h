/* SPDX-License-Identifier: GPL-2.0 */
#ifndef SHIM_CTYPE_H
#define SHIM_CTYPE_H

#include <ctype.h>

/* The kernel's table is for Latin-1, so a no-break space is white there. */
#undef isspace
#define isspace(c)	shim_isspace(c)

static inline int shim_isspace(unsigned char c)
{
	return (isspace)(c) || c == 0xa0;
}

#endif
