// SPDX-License-Identifier: GPL-2.0
/* What reaches a running panel: readings, packets and the file of kept values. */

#include <cJSON.h>

#include "fuzz.h"
#include "service/kept.h"
#include "service/socket.h"
#include "service/template.h"

/* Whatever the value, the message is JSON that holds just that text. */
static void check_message(char *text)
{
	static const struct value value;
	static const struct piece end = { .text = "}" };
	static const struct piece second = { &end, "\",\"bare\":", &value, -1 };
	static const struct piece first = { &second, "{\"in\":\"", &value, -1 };
	const struct value *missing;
	char *message = template_fill(&first, &text, FILL_MESSAGE, &missing);
	cJSON *json = cJSON_ParseWithOpts(message, NULL, true);

	REQUIRE(cJSON_GetArraySize(json) == 2 && !strcmp(json->child->valuestring, text));
	cJSON_Delete(json);
	g_free(message);
}

static void check_reading(const struct value *value, const char *data, size_t size)
{
	char *text;

	if (reading_text(value, data, size, &text)) {
		REQUIRE(!text);
		return;
	}
	REQUIRE(strlen(text) <= MAX_VALUE_BYTES && g_utf8_validate(text, -1, NULL));
	check_message(text);
	fuzz_accepted++;
	g_free(text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	GString *json = g_string_new("{\"format\":1,\"values\":{\"a\":");
	GHashTable *kept;
	struct packet packet;

	g_string_append_len(json, (const char *)data, size);
	g_string_append(json, "}}");
	check_reading(&(struct value) {}, (const char *)data, size);
	check_reading(&(struct value) { .member = "values.a" }, json->str, json->len);
	check_reading(&(struct value) { .member = "values.a.0", .scale = 1e9 }, json->str,
		      json->len);

	kept = kept_parse(json->str, json->len);
	if (kept)
		g_hash_table_unref(kept);
	g_string_free(json, TRUE);

	memcpy(packet.bytes, data, MIN(size, sizeof(packet.bytes)));
	if (packet_parse(&packet, size))
		REQUIRE(strchr(packet.text ?: packet.name, 0) == packet.bytes + size);
	return 0;
}
