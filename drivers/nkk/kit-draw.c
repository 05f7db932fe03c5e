// SPDX-License-Identifier: GPL-2.0
/*
 * Text and rows that a kit's firmware draws.
 *
 * The kit stores none of it. So the driver keeps the pieces that still show, in
 * their order, and draws them again when a reset or a picture has wiped them.
 */

#include <linux/property.h>
#include <linux/slab.h>

#include "kit.h"

/* Enough for a display that is written a character, or a row, at a time. */
#define NKK_MAX_PIECES		80
/* One refusal may be the doing of a damaged byte. */
#define NKK_DRAW_PROBES		2

struct nkk_piece {
	struct nkk_rect area;
	bool is_text;
	union {
		struct nkk_text text;
		struct nkk_fill fill;
	};
};

/**
 * struct nkk_canvas - what was drawn on one display; the worker's own
 * @has_ground: the first piece fills the display
 * @count: how many pieces there are
 * @pieces: the oldest first
 */
struct nkk_canvas {
	bool has_ground;
	unsigned int count;
	struct nkk_piece pieces[NKK_MAX_PIECES];
};

static u16 nkk_kit_color(struct nkk_conn *conn, u16 rgb)
{
	return to_kit(conn)->draws_rgb ? rgb : nkk_swap_red_and_blue(rgb);
}

static int nkk_kit_send_text(struct nkk_conn *conn, struct nkk_text text)
{
	text.foreground = nkk_kit_color(conn, text.foreground);
	text.background = nkk_kit_color(conn, text.background);

	return nkk_send(conn, nkk_cmd_kit_text_colors(&text)) ?:
	       nkk_send(conn, nkk_cmd_kit_text(&text));
}

static bool nkk_kit_is_whole(struct nkk_conn *conn, const struct nkk_fill *fill)
{
	return fill->count == nkk_display_of(conn->identity.kit, fill->display).height;
}

/*
 * In the wrong order, the fill of a whole display is one of no rows, which a kit
 * may refuse or may take. So it goes out in both, unless the kit is seen to refuse.
 */
static int nkk_kit_send_fill(struct nkk_conn *conn, struct nkk_fill fill)
{
	struct nkk_kit_data *kit = to_kit(conn);
	int err, other;

	fill.color = nkk_kit_color(conn, fill.color);
	err = nkk_send(conn, nkk_cmd_kit_fill_color(&fill));
	if (err)
		return err;

	err = nkk_send(conn, nkk_cmd_kit_fill(&fill, kit->fills_row_first));
	if (!nkk_kit_is_whole(conn, &fill) || kit->order_confirmed || (err && err != -EREMOTEIO))
		return err;

	other = nkk_send(conn, nkk_cmd_kit_fill(&fill, !kit->fills_row_first));
	kit->order_confirmed = !err && other == -EREMOTEIO;

	return kit->order_confirmed ? 0 : other;
}

static int nkk_kit_send_piece(struct nkk_conn *conn, const struct nkk_piece *piece)
{
	int err;

	if (piece->is_text)
		return nkk_kit_send_text(conn, piece->text);

	err = nkk_kit_send_fill(conn, piece->fill);
	if (!err && nkk_kit_is_whole(conn, &piece->fill)) {
		mutex_lock(&conn->lock);
		nkk_set_shown(to_nkk(conn), piece->fill.display, 0);
		mutex_unlock(&conn->lock);
	}

	return err;
}

static bool nkk_rect_covers(const struct nkk_rect *above, const struct nkk_rect *below)
{
	return above->left <= below->left && above->right >= below->right &&
	       above->top <= below->top && above->bottom >= below->bottom;
}

static void nkk_canvas_add(struct nkk_canvas *canvas, const struct nkk_piece *piece)
{
	struct nkk_piece *pieces = canvas->pieces;
	unsigned int i, kept = 0;

	for (i = 0; i < canvas->count; i++)
		if (!nkk_rect_covers(&piece->area, &pieces[i].area))
			pieces[kept++] = pieces[i];

	if (kept == NKK_MAX_PIECES)
		for (i = canvas->has_ground, kept--; i < kept; i++)
			pieces[i] = pieces[i + 1];

	pieces[kept] = *piece;
	canvas->count = kept + 1;
}

static int nkk_kit_draw(struct nkk_conn *conn, unsigned int display, const struct nkk_piece *piece)
{
	bool whole = !piece->is_text && nkk_kit_is_whole(conn, &piece->fill);
	struct nkk_canvas *canvas = &to_kit(conn)->canvases[display];
	struct nkk *nkk = to_nkk(conn);
	int err;

	err = nkk_kit_send_piece(conn, piece);
	if (err)
		return err;

	mutex_lock(&conn->lock);
	/* A slot that was chosen after this request is newer, and stands. */
	if (atomic_read(&nkk->claims[display]) == nkk->claims_before[display]) {
		if (whole || !test_bit(display, &nkk->drawn)) {
			canvas->count = 0;
			canvas->has_ground = whole;
			/* Without a ground of its own, it needs the picture beneath it. */
			nkk->wanted[display] = nkk->wanted[display] ?: nkk->shown[display];
		}
		if (whole)
			nkk_want_slot(nkk, display, 0);
		set_bit(display, &nkk->drawn);
		nkk_canvas_add(canvas, piece);
	}
	nkk_set_erased(nkk, false);
	mutex_unlock(&conn->lock);

	keypanel_content_written(conn->kp);
	return 0;
}

/* @right and @bottom are the first column and row past what is drawn. */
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
	unsigned int right = text->column + text->length * NKK_FONT_PITCH;
	unsigned int i, bottom = text->row + NKK_FONT_HEIGHT;
	struct nkk_piece piece = {
		.area = { text->column, right - 1, text->row, bottom - 1 },
		.is_text = true,
		.text = *text,
	};

	if (!to_kit(conn)->can_draw)
		return -EOPNOTSUPP;
	if (!text->length || text->length > NKK_MAX_TEXT ||
	    !nkk_kit_fits(conn, text->display, right, bottom))
		return -EINVAL;

	for (i = 0; i < text->length; i++)
		if (text->text[i] < ' ' || text->text[i] > '~')
			return -EINVAL;

	return nkk_kit_draw(conn, text->display, &piece);
}

int nkk_kit_fill_rows(struct nkk_conn *conn, void *arg)
{
	const struct nkk_fill *fill = arg;
	unsigned int bottom = fill->row + fill->count;
	struct nkk_piece piece = { .area = { 0, U8_MAX, fill->row, bottom - 1 }, .fill = *fill };

	if (!to_kit(conn)->can_draw)
		return -EOPNOTSUPP;
	if (fill->pad || !fill->count || !nkk_kit_fits(conn, fill->display, 0, bottom))
		return -EINVAL;

	return nkk_kit_draw(conn, fill->display, &piece);
}

/* Leaving the ground out keeps a display that is right from flickering. */
int nkk_kit_redraw(struct nkk_conn *conn, unsigned int display, bool with_ground)
{
	const struct nkk_canvas *canvas = &to_kit(conn)->canvases[display];
	unsigned int i;
	int err = 0;

	if (!to_kit(conn)->can_draw || !test_bit(display, &to_nkk(conn)->drawn))
		return 0;

	for (i = canvas->has_ground && !with_ground; i < canvas->count && !err; i++) {
		const struct nkk_piece *piece = &canvas->pieces[i];

		/* Another kit may have taken its place. */
		if (nkk_kit_fits(conn, display, piece->is_text ? piece->area.right + 1 : 0,
				 piece->area.bottom + 1))
			err = nkk_kit_send_piece(conn, piece);
	}

	return err;
}

/* A display that the kit plays by itself says nothing of the program, and is left. */
int nkk_kit_black_out(struct nkk_conn *conn, unsigned int display)
{
	u8 height = nkk_display_of(conn->identity.kit, display).height;
	struct nkk *nkk = to_nkk(conn);
	bool claimed;

	mutex_lock(&conn->lock);
	claimed = nkk->wanted[display] || test_bit(display, &nkk->drawn);
	mutex_unlock(&conn->lock);

	if (!claimed || !to_kit(conn)->can_draw)
		return 0;

	return nkk_kit_send_fill(conn, (struct nkk_fill) { .display = display, .count = height });
}

/* No version says which firmware draws. Setting a colour shows it, and changes no pixel. */
int nkk_kit_try_drawing(struct nkk_conn *conn)
{
	unsigned int tries = conn->identity.kit == NKK_KIT_ROCKER ? 0 : NKK_DRAW_PROBES;
	struct nkk_fill black = { };
	int err = -EREMOTEIO;

	while (tries-- && err == -EREMOTEIO)
		err = nkk_send(conn, nkk_cmd_kit_fill_color(&black));
	if (err && err != -EREMOTEIO)
		return err;

	WRITE_ONCE(to_kit(conn)->can_draw, !err);
	to_kit(conn)->order_confirmed = false;
	return 0;
}

int nkk_kit_draw_init(struct nkk_kit_data *kit, struct device *dev)
{
	kit->draws_rgb = device_property_read_bool(dev, "nkk,draw-rgb");
	kit->fills_row_first = device_property_read_bool(dev, "nkk,fill-row-first");
	kit->canvases = devm_kcalloc(dev, NKK_MAX_DISPLAYS, sizeof(*kit->canvases), GFP_KERNEL);

	return kit->canvases ? 0 : -ENOMEM;
}
