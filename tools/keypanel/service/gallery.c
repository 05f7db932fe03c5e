// SPDX-License-Identifier: GPL-2.0
/* The faces that a device has shown lately. */

#include "service/gallery.h"

#define MAX_ENTRIES	256
#define MAX_BYTES	(1 << 20)

/* Counted, since a face that shows may leave the gallery. */
struct entry {
	struct face face;	/* first, for gallery_put() */
	struct view view;
	bool tiled;
};

static void clear_entry(void *data)
{
	struct entry *entry = data;

	face_free(&entry->face);
	view_clear(&entry->view);
}

void gallery_put(const struct face *face)
{
	if (face)
		g_rc_box_release_full((struct face *)face, clear_entry);
}

static size_t size_of(const struct face *face)
{
	return face->count && face->frames->bytes ? face->count * format_size(&face->format) : 0;
}

static void drop_oldest(struct gallery *gallery)
{
	struct entry *entry = g_queue_pop_tail(&gallery->entries);

	gallery->bytes -= size_of(&entry->face);
	gallery_put(&entry->face);
}

void gallery_clear(struct gallery *gallery)
{
	while (gallery->entries.length)
		drop_oldest(gallery);
}

static struct entry *find(struct gallery *gallery, long key, const struct view *view, bool tiled)
{
	GList *link;

	for (link = gallery->entries.head; link; link = link->next) {
		struct entry *entry = link->data;

		if (entry->face.key == key && entry->tiled == tiled &&
		    view_same_content(&entry->view, view)) {
			g_queue_unlink(&gallery->entries, link);
			g_queue_push_head_link(&gallery->entries, link);
			return entry;
		}
	}

	return NULL;
}

const struct face *gallery_get(struct gallery *gallery, const struct shape *shape,
			       const struct control *control, const struct view *view)
{
	bool tiled = view_is_tiled(shape, control, view);
	struct entry *entry = find(gallery, control->key, view, tiled);
	struct view dashes = { .text = UNKNOWN_TEXT };

	if (entry)
		return g_rc_box_acquire(&entry->face);

	entry = g_rc_box_new0(struct entry);
	if (tiled) {
		const struct face *whole = gallery_get(gallery, shape, shape->controls, view);

		if (whole->count)
			face_cut(shape, control, whole, &entry->face);
		gallery_put(whole);
	} else if (view_render(shape, control, view, true, &entry->face)) {
		face_free(&entry->face);
		if (view_render(shape, control, &dashes, true, &entry->face)) {
			face_free(&entry->face);
			entry->face = (struct face) {};
		}
		return &entry->face;
	}

	entry->view = view_copy(view);
	entry->tiled = tiled;
	g_queue_push_head(&gallery->entries, g_rc_box_acquire(entry));
	gallery->bytes += size_of(&entry->face);
	while (gallery->entries.length > MAX_ENTRIES ||
	       (gallery->bytes > MAX_BYTES && gallery->entries.length > 1))
		drop_oldest(gallery);

	return &entry->face;
}
