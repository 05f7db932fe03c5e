// SPDX-License-Identifier: GPL-2.0
/*
 * The agent's messages, as server-sent events. Only the newest of each key is kept, so a page
 * that comes late gets the present state, and one that reads slowly holds up nothing.
 */

#include <string.h>

#include "server.h"

#define MAX_KEYS	512
#define BLOCK_SIZE	65536

struct entry {
	char *key;
	GBytes *event;
	uint64_t serial;
};

struct subscriber {
	struct MHD_Connection *connection;
	uint64_t serial;	/* of the last entry that it began */
	GBytes *event;		/* that entry's, until it is sent */
	size_t sent;
};

static GQueue entries;	/* the oldest first */
static GSList *suspended;
static void (*on_resumed)(void);

void feed_start(void (*resumed)(void))
{
	on_resumed = resumed;
}

static int compare_key(const void *entry, const void *key)
{
	return strcmp(((const struct entry *)entry)->key, key);
}

static void drop(GList *link)
{
	struct entry *entry = link->data;

	g_queue_delete_link(&entries, link);
	g_bytes_unref(entry->event);
	g_free(entry->key);
	g_free(entry);
}

void feed_publish(const char *line)
{
	const char *json = strchr(line, '\t');
	static uint64_t serial;
	struct entry *entry;
	char *event;
	GList *old;

	if (!json)
		return;

	event = g_strconcat("data: ", json + 1, "\n\n", NULL);
	entry = g_new(struct entry, 1);
	*entry = (struct entry){ g_strndup(line, (size_t)(json - line)),
				 g_bytes_new_take(event, strlen(event)), ++serial };
	old = g_queue_find_custom(&entries, entry->key, compare_key);
	if (old || entries.length == MAX_KEYS)
		drop(old ? old : entries.head);
	g_queue_push_tail(&entries, entry);

	g_slist_free_full(g_steal_pointer(&suspended), (GDestroyNotify)MHD_resume_connection);
	on_resumed();
}

static bool take_next(struct subscriber *subscriber)
{
	for (GList *link = entries.head; link; link = link->next) {
		const struct entry *entry = link->data;

		if (entry->serial > subscriber->serial) {
			subscriber->serial = entry->serial;
			subscriber->event = g_bytes_ref(entry->event);
			subscriber->sent = 0;
			return true;
		}
	}

	return false;
}

static ssize_t produce(void *context, uint64_t position, char *buffer, size_t room)
{
	struct subscriber *subscriber = context;
	const char *data;
	size_t size, len;

	if (!subscriber->event && !take_next(subscriber)) {
		MHD_suspend_connection(subscriber->connection);
		suspended = g_slist_prepend(suspended, subscriber->connection);
		return 0;
	}

	data = g_bytes_get_data(subscriber->event, &size);
	len = MIN(room, size - subscriber->sent);
	memcpy(buffer, data + subscriber->sent, len);
	subscriber->sent += len;
	if (subscriber->sent == size)
		g_bytes_unref(g_steal_pointer(&subscriber->event));
	return (ssize_t)len;
}

static void unsubscribe(void *context)
{
	struct subscriber *subscriber = context;

	g_bytes_unref(subscriber->event);
	g_free(subscriber);
}

struct MHD_Response *feed_subscribe(struct MHD_Connection *connection)
{
	struct subscriber *subscriber = g_new0(struct subscriber, 1);

	/* Only a write shows that the page of a suspended connection has gone. */
	feed_publish("hello\t{\"kind\":\"hello\"}");
	subscriber->connection = connection;
	return MHD_create_response_from_callback(MHD_SIZE_UNKNOWN, BLOCK_SIZE, produce, subscriber,
						 unsubscribe);
}
