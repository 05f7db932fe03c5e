/* SPDX-License-Identifier: GPL-2.0 */
/* The two ways in which a CL01 shows a framebuffer. All but probing is for the worker. */
#ifndef _NKK_CL01_FB_H
#define _NKK_CL01_FB_H

#include "cl01.h"

/* cl01-mirror.c */
int nkk_mirror_init(struct nkk_cl01 *cl01, struct device *dev);
int nkk_mirror_draw(struct nkk_cl01 *cl01, const __be16 *picture);

/* cl01-scratch.c */
int nkk_scratch_init(struct nkk_cl01 *cl01, struct device *dev);
int nkk_scratch_draw(struct nkk_cl01 *cl01, unsigned int display, const __be16 *picture);
int nkk_scratch_verify(struct nkk_cl01 *cl01);

#endif
