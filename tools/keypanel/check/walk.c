// SPDX-License-Identifier: GPL-2.0
/* Walks through a device's checklist, and writes the report. */

#include <fcntl.h>
#include <linux/input.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "base/user.h"
#include "base/version.h"
#include "check/check.h"

#define TRACE_LINES	12
#define TRACE_COLUMNS	88

static const struct checklist *const checklists[] = {
	[DEVICE_SD3624] = &sd3624_checklist,
	[DEVICE_CODISPLAY] = &codisplay_checklist,
	[DEVICE_CDS1] = &cds1_checklist,
	[DEVICE_NKK_KIT] = &nkk_kit_checklist,
	[DEVICE_NKK_CL01] = &nkk_cl01_checklist,
};

static const char *const verdicts[] = { "skipped", "noted", "holds", "FAILS" };

/* A buffer of our own leaves the system's tracing as it is. Only root gets one. */
static void trace_begin(struct session *session)
{
	char *folder = xprintf("/sys/kernel/tracing/instances/keypanel-%d", getpid());
	char *filter = xprintf("name == \"%s\"", session->device.name);

	if (!session->trace && !mkdir(folder, 0700)) {
		session->trace = xprintf("%s", folder);
		sysfs_write(folder, "events/keypanel/filter", filter);
	}
	if (session->trace)
		sysfs_write(folder, "events/keypanel/enable", "1");
	free(filter);
	free(folder);
}

/* Reports the end of the traffic, where the owner's doing is. */
static void trace_end(struct session *session)
{
	char *path, *line = NULL, last[TRACE_LINES][TRACE_COLUMNS] = {};
	size_t room, count = 0;
	FILE *file;

	if (!session->trace)
		return;

	sysfs_write(session->trace, "events/keypanel/enable", "0");
	path = xprintf("%s/trace", session->trace);
	file = fopen(path, "re");
	while (file && getline(&line, &room, file) >= 0) {
		const char *event = strstr(line, ": keypanel_"), *bytes = strrchr(line, ':');
		char *text = last[(count + TRACE_LINES - 1) % TRACE_LINES];

		if (!event)
			continue;

		/* Bytes in one direction make one line, in however many pieces they came. */
		event += strlen(": keypanel_");
		if (!count || *text != *event) {
			text = last[count++ % TRACE_LINES];
			snprintf(text, TRACE_COLUMNS, "%.2s:", event);
		}
		line[strcspn(line, "\n")] = '\0';
		snprintf(text + strlen(text), TRACE_COLUMNS - strlen(text), "%s", bytes + 1);
	}
	for (size_t i = count; i < count + TRACE_LINES; i++)
		if (*last[i % TRACE_LINES])
			observe(session, "%s", last[i % TRACE_LINES]);

	if (file)
		fclose(file);
	close(open(path, O_WRONLY | O_TRUNC | O_CLOEXEC));
	free(line);
	free(path);
}

static void print_details(struct session *session, FILE *report)
{
	char *rest;

	blob_append(&session->details, "", 1);
	rest = (char *)session->details.data;
	while (rest && *rest) {
		fputs("            ", report);
		put_text(strsep(&rest, "\n"), report);
		fputc('\n', report);
	}
	session->details.size = 0;
}

static void print_head(const struct session *session, const struct checklist *list, FILE *report)
{
	static const char *const attributes[] = {
		"firmware_version", "kit", "mode", "dip_switches"
	};
	struct utsname kernel;
	char value[128];

	uname(&kernel);
	sysfs_read("/sys/firmware/devicetree/base", "model", value, sizeof(value));
	fprintf(report, "keypanel " VERSION " on Linux %s %s, ", kernel.release, kernel.machine);
	put_text(*value ? value : "no device tree", report);
	fprintf(report, "\n%s: %s, bus %s", session->device.name, session->device.model,
		session->bus);
	for (size_t i = 0; i < COUNT(attributes); i++) {
		if (device_read(&session->device, attributes[i], value, sizeof(value)))
			continue;
		fprintf(report, ", %s ", attributes[i]);
		put_text(value, report);
	}
	fprintf(report, "\nThe assumptions of Documentation/%s:\n\n", list->page);
}

static enum verdict run_step(struct session *session, const struct step *step)
{
	enum verdict verdict;

	if (stop_asked())
		return skip(session, "Interrupted.");
	if (!device_is(&session->device, "online", "1"))
		return skip(session, "The device is offline.");

	if (step->traced)
		trace_begin(session);
	verdict = step->run(session);
	if (step->traced)
		trace_end(session);

	return verdict;
}

static enum status walk(struct session *session, const struct checklist *list, FILE *report)
{
	unsigned int counts[COUNT(verdicts)] = {};

	print_head(session, list, report);
	print_details(session, report);
	for (size_t i = 0; i < list->count; i++) {
		const struct step *step = &list->steps[i];
		enum verdict verdict;

		guide("%s", "");
		guide("%zu of %zu: %s", i + 1, list->count, step->assumption);
		verdict = run_step(session, step);
		guide("%s", verdicts[verdict]);
		fprintf(report, "%2zu  %-8s%s\n", i + 1, verdicts[verdict], step->assumption);
		print_details(session, report);
		counts[verdict]++;
	}
	fprintf(report, "\n%u hold, %u fail, %u noted, %u skipped\n", counts[VERDICT_HOLDS],
		counts[VERDICT_FAILS], counts[VERDICT_NOTED], counts[VERDICT_SKIPPED]);

	return counts[VERDICT_FAILS] || stop_asked() ? STATUS_FAILED : STATUS_OK;
}

static enum status begin_session(struct session *session)
{
	const struct device *device = &session->device;
	char path[PATH_MAX], *link;
	enum status status;

	snprintf(session->folder, sizeof(session->folder), DEVICE_CLASS "/%s", device->name);
	link = xprintf("%s/device/subsystem", session->folder);
	if (realpath(link, path))
		snprintf(session->bus, sizeof(session->bus), "%s", basename(path));
	free(link);

	if (!device_node(device, NODE_INPUT, 0, path))
		return STATUS_OK;

	/* The presses that are asked for must not reach the machine's own program. */
	status = device_open(device, NODE_INPUT, 0, O_RDONLY | O_NONBLOCK, &session->input);
	if (!status && ioctl(session->input, EVIOCGRAB, 1))
		return fail(STATUS_FAILED, "%s: another program has its keys; stop that first",
			    device->name);

	return status;
}

static enum status check(struct session *session, const struct checklist *list, char **text)
{
	enum status status, restored;
	size_t size = 0;
	FILE *report;

	status = device_need_online(&session->device) ?: begin_session(session);
	if (status)
		return status;

	catch_stop();
	status = list->prepare ? list->prepare(session) : STATUS_OK;
	report = status ? NULL : open_memstream(text, &size);
	if (report) {
		guide("This draws on the device, and puts all back at the end. Answer s to skip.");
		status = walk(session, list, report);
		fclose(report);
		guide("%s", "");
	}

	restored = list->finish ? list->finish(session) : STATUS_OK;
	restored = put_back(session) ?: restored;
	if (session->trace)
		rmdir(session->trace);

	return status ?: restored;
}

void check_tell_steps(void)
{
	for (size_t kind = 0; kind < COUNT(checklists); kind++)
		for (size_t i = 0; checklists[kind] && i < checklists[kind]->count; i++)
			tell("%s: %s", checklists[kind]->page,
			     checklists[kind]->steps[i].assumption);
}

enum status check_device(const char *name, char **report)
{
	static struct session session = { .input = -1 };
	enum status status = device_find(name, &session.device);

	if (status)
		return status;
	if (!checklists[session.device.kind])
		return fail(STATUS_UNSUPPORTED, "this keypanel does not know the %s",
			    session.device.model);

	return check(&session, checklists[session.device.kind], report);
}
