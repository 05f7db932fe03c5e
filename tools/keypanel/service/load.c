// SPDX-License-Identifier: GPL-2.0
/* From a file's name to a panel that can run. */

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/ini.h"
#include "service/broker.h"
#include "service/service.h"
#include "service/verify.h"

/* No fault, since the panel works without its broker, and tries again. */
static void look_for_secrets(const struct broker *broker)
{
	const char *const files[] = {
		broker->password_file, broker->ca_file, broker->certificate_file, broker->key_file,
	};

	for (size_t i = 0; i < COUNT(files); i++)
		if (files[i] && access(files[i], R_OK))
			note("MQTT will need %s: %s", files[i], strerror(errno));
}

enum status service_load(const char *path, bool strict, struct config **config)
{
	enum status status;
	struct blob file;

	*config = NULL;
	status = file_load(path, INI_MAX_BYTES, &file) ?:
		 config_parse(path, file.data, file.size, config) ?:
		 verify(*config, strict);
	free(file.data);
	if (!status && (*config)->broker.host) {
		look_for_secrets(&(*config)->broker);
		status = connection_load_library();
	}
	if (status)
		config_free(g_steal_pointer(config));

	return status;
}
