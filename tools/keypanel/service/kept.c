// SPDX-License-Identifier: GPL-2.0
/* Values that outlast a restart, as {"format": 1, "values": {"name": "text"}}. */

#include <cJSON.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/file.h"
#include "service/kept.h"

#define FORMAT		1
#define MAX_FILE_BYTES	(16 << 20)

struct kept {
	char *folder;
	char *path;
	GHashTable *texts;	/* also of values that the panel's file has no longer */
	GThreadPool *writer;
	unsigned int pause;
	int changed;		/* atomic: the writer sets it again when it fails */
	bool failing;		/* the writer's */
};

static GHashTable *new_texts(void)
{
	return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
}

GHashTable *kept_parse(const char *data, size_t size)
{
	cJSON *json = cJSON_ParseWithLength(data, size);
	const cJSON *values = cJSON_GetObjectItemCaseSensitive(json, "values");
	GHashTable *texts = NULL;

	if (cJSON_GetNumberValue(cJSON_GetObjectItemCaseSensitive(json, "format")) == FORMAT &&
	    cJSON_IsObject(values))
		texts = new_texts();

	for (const cJSON *item = texts ? values->child : NULL; texts && item; item = item->next) {
		if (cJSON_IsString(item))
			g_hash_table_insert(texts, g_strdup(item->string),
					    g_strdup(item->valuestring));
		else
			g_hash_table_unref(g_steal_pointer(&texts));
	}
	cJSON_Delete(json);

	return texts;
}

static void set_aside(const char *path)
{
	char *aside = NULL;

	for (unsigned int number = 1; !aside || !access(aside, F_OK); number++) {
		g_free(aside);
		aside = g_strdup_printf("%s.~%u~", path, number);
	}
	if (rename(path, aside))
		note("%s cannot be used, nor set aside: %s", path, strerror(errno));
	else
		note("%s is damaged, or of a later format; it is set aside as %s", path, aside);
	g_free(aside);
}

/* In a thread, since an SD card can take seconds. file_save() would touch the umask. */
static void write_file(void *json, void *data)
{
	GFileSetContentsFlags whole = G_FILE_SET_CONTENTS_CONSISTENT | G_FILE_SET_CONTENTS_DURABLE;
	struct kept *kept = data;
	GError *error = NULL;

	g_mkdir_with_parents(kept->folder, 0700);
	if (!g_file_set_contents_full(kept->path, json, -1, whole, 0600, &error))
		g_atomic_int_set(&kept->changed, true);
	if (error && !kept->failing)
		note("cannot keep the values: %s", error->message);
	kept->failing = error;
	g_clear_error(&error);
	cJSON_free(json);
}

struct kept *kept_open(const char *path)
{
	char *whole = g_canonicalize_filename(path, NULL), *name = g_path_get_basename(path);
	char *sum = g_compute_checksum_for_string(G_CHECKSUM_SHA256, whole, -1);
	struct kept *kept = g_new0(struct kept, 1);
	struct blob file = {};

	kept->folder = g_strdup(getenv("STATE_DIRECTORY")) ?:
		       g_build_filename(g_get_user_state_dir(), "keypanel", NULL);
	/* Two panels' files may have one name. */
	kept->path = g_strdup_printf("%s/%.200s-%.8s.json", kept->folder, name, sum);
	kept->writer = g_thread_pool_new(write_file, kept, 1, FALSE, NULL);

	if (!access(kept->path, F_OK)) {
		if (!file_load(kept->path, MAX_FILE_BYTES, &file))
			kept->texts = kept_parse((const char *)file.data, file.size);
		if (!kept->texts)
			set_aside(kept->path);
	}
	kept->texts = kept->texts ?: new_texts();
	free(file.data);
	g_free(sum);
	g_free(name);
	g_free(whole);

	return kept;
}

void kept_restore(const struct kept *kept, const struct config *config, struct machine *machine)
{
	message_context(kept->path);
	for_each(struct value, value, config->values) {
		const char *text = g_hash_table_lookup(kept->texts, value->name);

		if (text && value->keep)
			machine_set(machine, value, text, clock_ms());
	}
	message_context(NULL);
}

static void add_text(void *name, void *text, void *values)
{
	cJSON_AddStringToObject(values, name, text);
}

static void save(struct kept *kept)
{
	cJSON *json = cJSON_CreateObject();

	g_atomic_int_set(&kept->changed, false);
	cJSON_AddNumberToObject(json, "format", FORMAT);
	g_hash_table_foreach(kept->texts, add_text, cJSON_AddObjectToObject(json, "values"));
	g_thread_pool_push(kept->writer, cJSON_Print(json), NULL);
	cJSON_Delete(json);
}

static gboolean pause_ended(void *data)
{
	struct kept *kept = data;

	if (!g_atomic_int_get(&kept->changed)) {
		kept->pause = 0;
		return G_SOURCE_REMOVE;
	}
	if (!g_thread_pool_unprocessed(kept->writer))
		save(kept);

	return G_SOURCE_CONTINUE;
}

void kept_put(struct kept *kept, const char *name, const char *text)
{
	if (!text || !g_strcmp0(text, g_hash_table_lookup(kept->texts, name)))
		return;

	g_hash_table_insert(kept->texts, g_strdup(name), g_strdup(text));
	g_atomic_int_set(&kept->changed, true);
	if (kept->pause)
		return;

	save(kept);
	kept->pause = g_timeout_add(KEPT_PAUSE_MS, pause_ended, kept);
}

void kept_close(struct kept *kept)
{
	g_clear_handle_id(&kept->pause, g_source_remove);
	if (g_atomic_int_get(&kept->changed))
		save(kept);
	g_thread_pool_free(kept->writer, FALSE, TRUE);
	g_hash_table_unref(kept->texts);
	g_free(kept->folder);
	g_free(kept->path);
	g_free(kept);
}
