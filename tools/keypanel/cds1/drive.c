// SPDX-License-Identifier: GPL-2.0
/* Names on a CDS1's drive. */

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "cds1/drive.h"

bool cds1_parse_id(const char *name, struct cds1_id *id)
{
	char digits[CDS1_ID_LENGTH] = "";
	long both;

	if (!*name || !strchr("BPRVbprv", *name) ||
	    strspn(name + 1, "0123456789ABCDEFabcdef") < CDS1_ID_LENGTH - 1)
		return false;

	memcpy(digits, name + 1, CDS1_ID_LENGTH - 1);
	both = strtol(digits, NULL, 16);
	*id = (struct cds1_id) { toupper(*name), both / CDS1_NUMBERS, both % CDS1_NUMBERS };

	return true;
}

bool cds1_parse_plain_id(const char *name, struct cds1_id *id)
{
	return cds1_parse_id(name, id) && !isalnum((unsigned char)name[CDS1_ID_LENGTH]) &&
	       strcspn(name + 1, "0123456789ABCDEF") < CDS1_ID_LENGTH - 1;
}

int cds1_compare_ids(const struct cds1_id *a, const struct cds1_id *b)
{
	return (int)a->kind - (int)b->kind ?: a->group - b->group ?: a->number - b->number;
}

const char *folder_config(const struct folder *folder)
{
	for (size_t i = 0; i < folder->count; i++)
		if (!strcasecmp(folder->entries[i].name, CDS1_CONFIG))
			return folder->entries[i].path;

	return NULL;
}
