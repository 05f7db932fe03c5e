/* SPDX-License-Identifier: GPL-2.0 */
#ifndef SHIM_EXPORT_H
#define SHIM_EXPORT_H

#define SHIM_UNUSED(symbol)	_Static_assert(1, #symbol)
#define EXPORT_SYMBOL_GPL	SHIM_UNUSED

#endif
