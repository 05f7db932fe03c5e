// SPDX-License-Identifier: GPL-2.0
/* Text and rows that a kit's firmware draws, with no picture stored. */

#include "kit.h"

/* The first firmware that is known to draw. */
#define NKK_DRAW_VERSION	0x1c

bool nkk_kit_can_draw(struct nkk_conn *conn)
{
	return conn->identity.kit != NKK_KIT_ROCKER &&
	       (conn->identity.major << 4 | conn->identity.minor) >= NKK_DRAW_VERSION;
}

static bool nkk_kit_fits(struct nkk_conn *conn, unsigned int index, unsigned int right,
			 unsigned int bottom)
{
	struct nkk_display display;

	if (index >= nkk_display_count(conn->identity.kit))
		return false;

	display = nkk_display_of(conn->identity.kit, index);
	return right <= display.width && bottom <= display.height;
}

int nkk_kit_draw_text(struct nkk_conn *conn, void *arg)
{
	const struct nkk_text *text = arg;
	unsigned int i;

	if (!nkk_kit_can_draw(conn))
		return -EOPNOTSUPP;
	if (!text->length || text->length > NKK_MAX_TEXT ||
	    !nkk_kit_fits(conn, text->display, text->column + text->length * NKK_FONT_WIDTH,
			  text->row + NKK_FONT_HEIGHT))
		return -EINVAL;

	for (i = 0; i < text->length; i++)
		if (text->text[i] < ' ' || text->text[i] > '~')
			return -EINVAL;

	return nkk_send(conn, nkk_cmd_kit_text_colors(text)) ?:
	       nkk_send(conn, nkk_cmd_kit_text(text));
}

int nkk_kit_fill_rows(struct nkk_conn *conn, void *arg)
{
	const struct nkk_fill *fill = arg;

	if (!nkk_kit_can_draw(conn))
		return -EOPNOTSUPP;
	if (fill->pad || !fill->count ||
	    !nkk_kit_fits(conn, fill->display, 0, fill->row + fill->count))
		return -EINVAL;

	return nkk_send(conn, nkk_cmd_kit_fill_color(fill)) ?:
	       nkk_send(conn, nkk_cmd_kit_fill(fill));
}
