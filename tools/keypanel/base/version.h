/* SPDX-License-Identifier: GPL-2.0 */
/* The version of the project. */
#define VERSION "1.0.0"
