// SPDX-License-Identifier: GPL-2.0
/* The devices, their models and their modules, coming and going. */

#include <fcntl.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "subject.h"

/* Longer than any model waits for the rest of a command. */
#define CUT_COMMAND_MS	150

/*
 * The debug kernel is too slow for the lowest clock rate of a key on GPIO lines. And these tests
 * preempt the driver anywhere, which is what sd3624.md asks for resistors against.
 */
#define SLOW_HOST	"min-hz=0 answer-hz=32000 answer-delay-us=500 resistors=yes"
#define CDS1		"boot-ms=20"
#define KIT		"boot-ms=50 erase-ms=300"
#define CL01		"boot-ms=50"

/* The wires are those of subjects-overlay.dts. */
static struct subject subjects[] = {
	{ .name = "sd3624-gpio", .kind = &sd3624_kind, .bus = "platform",
	  .module = "sd3624_gpio", .wiring = "clock=2 data=3 switch=4 " SLOW_HOST },
	{ .name = "sd3624-spi", .kind = &sd3624_kind, .bus = "spi",
	  .module = "sd3624_spi", .wiring = "spi=3 cs=0 switch=5" },
	{ .name = "codisplay-uart", .kind = &codisplay_kind, .bus = "serial",
	  .module = "codisplay", .wiring = "uart=0" },
	{ .name = "codisplay-tty", .kind = &codisplay_kind,
	  .module = "codisplay", .wiring = "", .settings = "" },
	{ .name = "cds1-i2c", .kind = &cds1_kind, .bus = "i2c",
	  .module = "cds1_i2c", .wiring = "i2c=1 address=0x3f irq=6 i2c-probing=always " CDS1 },
	{ .name = "cds1-spi", .kind = &cds1_kind, .bus = "spi",
	  .module = "cds1_spi", .wiring = "spi=1 cs=1 irq=7 " CDS1 },
	{ .name = "cds1-uart", .kind = &cds1_kind, .bus = "serial",
	  .module = "cds1_serial", .wiring = "uart=1 irq=8 " CDS1 },
	{ .name = "cds1-tty", .kind = &cds1_kind,
	  .module = "cds1_serial", .wiring = "irq-packet=on " CDS1, .settings = "" },
	{ .name = "kit-uart", .kind = &kit_kind, .bus = "serial",
	  .module = "nkk", .wiring = "uart=2 " KIT },
	{ .name = "kit-tty", .kind = &kit_kind,
	  .module = "nkk", .wiring = KIT, .settings = "" },
	{ .name = "cl01-uart", .kind = &cl01_kind, .bus = "serial",
	  .module = "nkk", .wiring = "uart=3 " CL01 },
	{ .name = "cl01-tty", .kind = &cl01_kind, .module = "nkk", .wiring = CL01,
	  .settings = "nkk,framebuffer=per-key nkk,scratch-slot=1000" },
};

static struct subject *subject_find(const char *driver, const char *name, unsigned int index)
{
	for (struct subject *subject = subjects; subject < subjects + COUNT(subjects); subject++)
		if ((!driver || !strcmp(subject->kind->driver, driver)) &&
		    (!name || !strcmp(subject->name, name)) && !index--)
			return subject;
	return NULL;
}

struct subject *subject_chosen(unsigned int index)
{
	const char *half = test_arg("half", NULL);

	if (half)
		index = 2 * index + !strcmp(half, "second");
	return subject_find(test_arg("driver", NULL), test_arg("device", NULL), index);
}

struct subject *subject_of_driver(const char *driver, unsigned int index)
{
	return subject_find(driver, NULL, index);
}

struct subject *subject_named(const char *name)
{
	return subject_find(NULL, name, 0);
}

bool clock_is_real(void)
{
	return !strcmp(test_arg("clock", ""), "real");
}

static bool module_is_loaded(const char *module)
{
	return file_exists(text("/sys/module/%s", module));
}

void module_reload(const char *module)
{
	struct utsname system;
	char file[32];
	int fd;

	if (module_is_loaded(module))
		return;

	snprintf(file, sizeof(file), "%s", module);
	for (char *c = strchr(file, '_'); c; c = strchr(c, '_'))
		*c = '-';

	uname(&system);
	fd = open(text("/lib/modules/%s/extra/%s.ko", system.release, file), O_RDONLY | O_CLOEXEC);
	CHECK_ERRNO(syscall(SYS_finit_module, fd, "", 0), 0);
	close(fd);
}

int module_try_unload(const char *module)
{
	return syscall(SYS_delete_module, module, O_NONBLOCK) ? errno : 0;
}

void drivers_unload(void)
{
	for (size_t i = 0; i < COUNT(subjects); i++)
		if (module_is_loaded(subjects[i].module))
			CHECK_EQ(module_try_unload(subjects[i].module), 0);
	for (size_t i = 0; i < COUNT(subjects); i++)
		if (module_is_loaded(subjects[i].kind->driver))
			CHECK_EQ(module_try_unload(subjects[i].kind->driver), 0);
}

static void find_binding(struct subject *subject)
{
	const char *driver = file_find(text("/sys/module/%s/drivers/%s:*", subject->module,
					    subject->bus));
	struct binding *binding = &subject->binding;
	glob_t labels;

	if (!driver)
		FAIL("%s has no driver on the bus %s", subject->module, subject->bus);
	snprintf(binding->driver, sizeof(binding->driver), "%s", driver);

	CHECK(!glob(text("/sys/bus/%s/devices/*/of_node/label", subject->bus), 0, NULL, &labels));
	for (size_t i = 0; i < labels.gl_pathc; i++)
		if (!strcmp(file_read(labels.gl_pathv[i]), subject->name))
			sscanf(labels.gl_pathv[i], "/sys/bus/%*[^/]/devices/%63[^/]",
			       binding->device);
	globfree(&labels);

	if (!binding->device[0])
		FAIL("the device tree has no %s", subject->name);
}

const char *subject_tty(const struct subject *subject)
{
	return text("/dev/line-%s", subject->name);
}

const char *subject_settings(const struct subject *subject)
{
	return text("label=%s %s", subject->name, subject->settings);
}

const char *pty_create(int *master)
{
	*master = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK);
	CHECK(*master >= 0 && !unlockpt(*master));
	return text("%s", ptsname(*master));
}

void subject_load(struct subject *subject)
{
	static const char *const buses[] = { "platform", "i2c", "spi", "serial" };

	if (!module_is_loaded(subject->module)) {
		/* Only the devices under test are to exist. */
		for (size_t i = 0; i < COUNT(buses); i++)
			file_write(text("/sys/bus/%s/drivers_autoprobe", buses[i]), "0");
		CHECK_EQ(shell(NULL, "modprobe %s", subject->module), 0);
	}

	if (subject->bus && !subject->binding.device[0])
		find_binding(subject);
}

void subject_prepare(struct subject *subject)
{
	subject_load(subject);

	/* A test that failed leaves its device behind. */
	if (subject->bus && file_exists(attr_path(subject->name, "")))
		device_unbind(&subject->binding);
	sim_try(NULL, "remove %s", subject->name);

	sim("add %s %s %s %s", subject->kind->model, subject->name, subject->wiring,
	    subject->bus ? "" : text("pty=%s", subject_tty(subject)));
}

int subject_try_add(struct subject *subject)
{
	if (subject->bus)
		return device_try_bind(&subject->binding);

	return attach_try(&subject->attachment, subject->kind->model, subject_tty(subject),
			  subject_settings(subject));
}

void subject_add(struct subject *subject)
{
	int error = subject_try_add(subject);

	if (error)
		FAIL("%s does not bind: %s", subject->name, strerror(error));
}

void subject_remove(struct subject *subject)
{
	if (subject->bus)
		device_unbind(&subject->binding);
	else
		detach(&subject->attachment);
}

void subject_replug(struct subject *subject)
{
	detach(&subject->attachment);
	sim("plug %s", subject->name);
	subject_add(subject);
}

void subject_check_gone(const struct subject *subject)
{
	static const char *const places[] = {
		"/sys/class/keypanel/", "/sys/class/backlight/", "/sys/kernel/debug/keypanel/",
		"/dev/",
	};
	static const char *const children[] = { "input", "graphics", "leds", "misc" };

	for (size_t i = 0; i < COUNT(places); i++)
		if (file_exists(text("%s%s", places[i], subject->name)))
			FAIL("%s%s is left over", places[i], subject->name);

	for (size_t i = 0; subject->bus && i < COUNT(children); i++) {
		const char *left = file_find(text("/sys/bus/%s/devices/%s/%s/*", subject->bus,
						  subject->binding.device, children[i]));

		if (left)
			FAIL("%s is left over", left);
	}
	test_checked();
}

void subject_excuse(const struct subject *subject)
{
	sleep_ms(CUT_COMMAND_MS);
	sim("excuse %s", subject->name);
}

void subject_check_content(const struct subject *subject)
{
	const char *complaints;

	if (sim_number(subject->name, "violations") || sim_number(subject->name, "harms")) {
		sim_try(&complaints, "check");
		FAIL("%s", complaints);
	}
}

void subject_finish(struct subject *subject)
{
	subject_remove(subject);
	if (clock_is_real())
		subject_excuse(subject);

	subject_check_content(subject);
	sim("remove %s", subject->name);
}
