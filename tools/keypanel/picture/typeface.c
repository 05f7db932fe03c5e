// SPDX-License-Identifier: GPL-2.0
/* Finds fonts, with fontconfig only where a path will not do, and draws glyphs with FreeType. */

#include <fontconfig/fontconfig.h>
#include <hb-ft.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include "picture/typeface.h"

#define USUAL_FONT	"/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf"
#define PIXEL_FONTS	"/usr/share/fonts/X11/"
#define MAX_KEPT	24
/* A glyph's outer rows and columns are dropped if none of their pixels has this much ink. */
#define FAINT		56

struct typeface {
	struct typeface *next;
	char *path;
	int index;
	FT_Face ft;
	hb_font_t *shaper;
	int size;
	bool mono;
	int drawn_size;		/* not @size if the glyphs are pictures that must be scaled */
};

/* All have strokes of one pixel. */
static const struct pixel_font {
	int size;
	const char *name;
} pixel_fonts[] = {
	{ LARGEST_PIXEL_FONT, "100dpi/helvR12" }, { 14, "75dpi/helvR14" }, { 12, "75dpi/helvR12" },
	{ 10, "75dpi/helvR10" }, { 8, "75dpi/helvR08" }, { MIXED_PIXEL_FONT, "misc/4x6" },
	{ SMALLEST_PIXEL_FONT, "misc/4x6" },
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static FT_Library library;
static struct typeface *kept;
static unsigned int kept_count;
static FcFontSet *installed;

void typefaces_lock(void)
{
	pthread_mutex_lock(&lock);
}

void typefaces_unlock(void)
{
	bool too_many = kept_count > MAX_KEPT;

	while (too_many && kept) {
		struct typeface *face = kept;

		kept = face->next;
		kept_count--;
		hb_font_destroy(face->shaper);
		FT_Done_Face(face->ft);
		free(face->path);
		free(face);
	}
	pthread_mutex_unlock(&lock);
}

static struct typeface *open_file(const char *path, int index)
{
	struct typeface *face;
	FT_Face ft;

	for (face = kept; face; face = face->next)
		if (face->index == index && !strcmp(face->path, path))
			return face;

	if ((!library && FT_Init_FreeType(&library)) || FT_New_Face(library, path, index, &ft))
		return NULL;

	face = xalloc(1, sizeof(*face));
	*face = (struct typeface) {
		.next = kept, .path = xprintf("%s", path), .index = index, .ft = ft
	};
	kept = face;
	kept_count++;

	return face;
}

static struct typeface *open_pattern(const FcPattern *font)
{
	FcChar8 *path;
	int index = 0;

	if (FcPatternGetString(font, FC_FILE, 0, &path))
		return NULL;
	FcPatternGetInteger(font, FC_INDEX, 0, &index);

	return open_file((const char *)path, index);
}

/* All installed fonts, those most like @name first. */
static FcFontSet *sort_fonts(const char *name)
{
	FcPattern *wish = FcNameParse((const FcChar8 *)name);
	FcFontSet *fonts;
	FcResult result;

	if (!wish)
		return NULL;

	FcConfigSubstitute(NULL, wish, FcMatchPattern);
	FcDefaultSubstitute(wish);
	fonts = FcFontSort(NULL, wish, FcFalse, NULL, &result);
	FcPatternDestroy(wish);

	return fonts;
}

/* Fontconfig offers some font for any name, so a slip has to be caught here. */
static bool is_of_family(const FcPattern *font, const char *name)
{
	size_t length = strcspn(name, ":");
	FcChar8 *family;

	for (int i = 0; !FcPatternGetString(font, FC_FAMILY, i, &family); i++)
		if (!strncasecmp((const char *)family, name, length) && !family[length])
			return true;

	return false;
}

static struct typeface *open_family(const char *name)
{
	FcFontSet *fonts = sort_fonts(name);
	struct typeface *face = NULL;

	if (!fonts)
		return NULL;

	if (fonts->nfont && is_of_family(fonts->fonts[0], name))
		face = open_pattern(fonts->fonts[0]);
	FcFontSetDestroy(fonts);

	return face;
}

enum status typeface_open(const char *name, struct typeface **face)
{
	const char *path = name ?: USUAL_FONT;

	*face = strchr(path, '/') || !access(path, F_OK) ? open_file(path, 0) : open_family(path);
	if (*face)
		return STATUS_OK;

	return fail(STATUS_BAD_INPUT, "%s: missing, or not a font%s", path,
		    name ? "" : "; install fonts-dejavu-core");
}

static const struct pixel_font *pixel_font(int size)
{
	const struct pixel_font *font = pixel_fonts;

	while (font->size > MAX(size, SMALLEST_PIXEL_FONT))
		font++;

	return font;
}

int pixel_font_size(int size)
{
	return pixel_font(size)->size;
}

/* The edition with Latin-1 alone opens ten times as fast. */
struct typeface *typeface_of_pixels(int size, bool latin1)
{
	char *path = xprintf(PIXEL_FONTS "%s%s.pcf.gz", pixel_font(size)->name,
			     latin1 ? "-ISO8859-1" : "");
	struct typeface *face = open_file(path, 0);

	free(path);

	return face;
}

bool typeface_has(const struct typeface *face, uint32_t code)
{
	return face && FT_Get_Char_Index(face->ft, code);
}

static struct typeface *find_installed(uint32_t code, bool colours)
{
	for (int i = 0; installed && i < installed->nfont; i++) {
		const FcPattern *font = installed->fonts[i];
		FcBool coloured = FcFalse;
		struct typeface *face;
		FcCharSet *codes;

		FcPatternGetBool(font, FC_COLOR, 0, &coloured);
		if (!!coloured != colours || FcPatternGetCharSet(font, FC_CHARSET, 0, &codes) ||
		    !FcCharSetHasChar(codes, code))
			continue;

		face = open_pattern(font);
		if (typeface_has(face, code))
			return face;
	}

	return NULL;
}

struct typeface *typeface_find(uint32_t code, bool colours)
{
	if (!installed)
		installed = sort_fonts("DejaVu Sans,sans-serif");

	return find_installed(code, colours) ?: find_installed(code, !colours);
}

/* The largest of a font's bitmaps up to @size, or else its smallest. */
static int choose_strike(FT_Face ft, int size)
{
	const FT_Bitmap_Size *strikes = ft->available_sizes;
	int best = 0;

	for (int i = 1; i < ft->num_fixed_sizes; i++) {
		FT_Pos this = strikes[i].y_ppem, other = strikes[best].y_ppem;

		if (other > size * 64 ? this < other : this > other && this <= size * 64)
			best = i;
	}

	return best;
}

static int load_flags(const struct typeface *face)
{
	if (FT_HAS_COLOR(face->ft))
		return FT_LOAD_COLOR;

	return face->mono ? FT_LOAD_TARGET_MONO : FT_LOAD_TARGET_NORMAL;
}

bool typeface_prepare(struct typeface *face, int size, bool mono)
{
	FT_Face ft = face->ft;
	bool outlines = FT_IS_SCALABLE(ft);

	if (face->size == size && face->mono == mono)
		return true;

	face->size = 0;
	if (outlines ? FT_Set_Pixel_Sizes(ft, 0, size) :
		       FT_Select_Size(ft, choose_strike(ft, size)))
		return false;

	face->size = size;
	face->mono = mono;
	face->drawn_size = !outlines && FT_HAS_COLOR(ft) ? MAX(ft->size->metrics.y_ppem, 1) : size;
	if (!face->shaper)
		face->shaper = hb_ft_font_create(ft, NULL);
	hb_ft_font_set_load_flags(face->shaper, load_flags(face));
	hb_ft_font_changed(face->shaper);

	return true;
}

hb_font_t *typeface_shaper(const struct typeface *face)
{
	return face->shaper;
}

int typeface_pixels(const struct typeface *face, hb_position_t distance)
{
	return ((int64_t)distance * face->size / face->drawn_size + 32) >> 6;
}

static struct pixel bitmap_pixel(const FT_Bitmap *bitmap, size_t x, size_t y, struct pixel ink)
{
	const uint8_t *row = bitmap->buffer + (ptrdiff_t)y * bitmap->pitch;

	if (bitmap->pixel_mode == FT_PIXEL_MODE_BGRA && row[4 * x + 3]) {
		const uint8_t *bgra = row + 4 * x;

		return (struct pixel) {
			bgra[2] * 255 / bgra[3], bgra[1] * 255 / bgra[3], bgra[0] * 255 / bgra[3],
			bgra[3]
		};
	}

	if (bitmap->pixel_mode == FT_PIXEL_MODE_MONO)
		ink.alpha = row[x / 8] & 0x80 >> x % 8 ? 255 : 0;
	else
		ink.alpha = bitmap->pixel_mode == FT_PIXEL_MODE_GRAY ? row[x] : 0;

	return ink;
}

static void scale_glyph(const struct typeface *face, struct glyph *glyph)
{
	struct picture *large = glyph->image;
	struct fitting fitting = {
		.width = MAX(typeface_pixels(face, large->width * 64), 1),
		.height = MAX(typeface_pixels(face, large->height * 64), 1),
		.fit = FIT_STRETCH,
	};

	glyph->image = picture_fit(large, &fitting);
	glyph->x = typeface_pixels(face, glyph->x * 64);
	glyph->y = typeface_pixels(face, glyph->y * 64);
	free(large);
}

static bool is_solid(const struct picture *image, int x, int y)
{
	return x >= 0 && x < image->width && y >= 0 && y < image->height &&
	       image->pixels[y * image->width + x].alpha >= 128;
}

/* On one bit, a coloured emoji becomes its outline and its dark parts. */
static void trace_glyph(struct glyph *glyph, struct pixel ink)
{
	struct picture *old = glyph->image;

	glyph->image = picture_new(old->width, old->height, PIXEL_CLEAR);
	for (int i = 0; i < old->width * old->height; i++) {
		int x = i % old->width, y = i / old->width;
		bool inside = is_solid(old, x - 1, y) && is_solid(old, x + 1, y) &&
			      is_solid(old, x, y - 1) && is_solid(old, x, y + 1);

		if (is_solid(old, x, y) && (!inside || pixel_luma(old->pixels[i]) < 140))
			glyph->image->pixels[i] = ink;
	}
	free(old);
}

static void trim_glyph(struct glyph *glyph)
{
	struct picture *old = glyph->image;
	int left = old->width, top = old->height, right = 0, bottom = 0;

	for (int y = 0; y < old->height; y++) {
		for (int x = 0; x < old->width; x++) {
			if (old->pixels[y * old->width + x].alpha < FAINT)
				continue;
			left = MIN(left, x);
			right = MAX(right, x + 1);
			top = MIN(top, y);
			bottom = y + 1;
		}
	}

	glyph->image = right ? picture_new(right - left, bottom - top, PIXEL_CLEAR) : NULL;
	if (glyph->image)
		picture_paste(glyph->image, old, -left, -top);
	glyph->x += left;
	glyph->y += top;
	free(old);
}

struct glyph typeface_draw(const struct typeface *face, uint32_t index, struct pixel ink)
{
	const FT_GlyphSlotRec *slot = face->ft->glyph;
	const FT_Bitmap *bitmap = &slot->bitmap;
	struct glyph glyph = {};
	struct pixel *pixel;

	if (FT_Load_Glyph(face->ft, index, load_flags(face) | FT_LOAD_RENDER) || !bitmap->width ||
	    !bitmap->rows)
		return glyph;

	glyph.image = picture_new(bitmap->width, bitmap->rows, PIXEL_CLEAR);
	glyph.x = slot->bitmap_left;
	glyph.y = -slot->bitmap_top;
	pixel = glyph.image->pixels;
	for (size_t y = 0; y < bitmap->rows; y++)
		for (size_t x = 0; x < bitmap->width; x++)
			*pixel++ = bitmap_pixel(bitmap, x, y, ink);

	if (face->drawn_size != face->size)
		scale_glyph(face, &glyph);
	if (face->mono && FT_HAS_COLOR(face->ft))
		trace_glyph(&glyph, ink);
	trim_glyph(&glyph);

	return glyph;
}
