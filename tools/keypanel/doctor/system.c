// SPDX-License-Identifier: GPL-2.0
/* What installing should have left behind: modules, headers and the group. */

#include <elf.h>
#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <pwd.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "doctor/doctor.h"

#define LOG_LINES		3

static const struct utsname *kernel(void)
{
	static struct utsname names;

	uname(&names);

	return &names;
}

static bool is_built(const char *release, const char *module)
{
	char *list = xprintf("/lib/modules/%s/modules.dep", release);
	char *file = xprintf("/%s.ko", module);
	bool built = file_has(list, "", file);

	free(file);
	free(list);

	return built;
}

/* The shell stands for the system, since this program may have been brought from elsewhere. */
static bool is_32_bits_on_64(void)
{
	char head[EI_NIDENT] = "";

	sysfs_read("/bin", "sh", head, sizeof(head));

	return !memcmp(head, ELFMAG, SELFMAG) && head[EI_CLASS] == ELFCLASS32 &&
	       strstr(kernel()->machine, "64");
}

/* Without it arm_64bit=0 leaves a Pi that does not boot. Trixie has none for the Pi 4. */
static bool has_32_bit_kernel(void)
{
	const char *config = config_path();
	int folder = (int)(basename(config) - config);

	return (tree_is(TREE, "brcm,bcm2837") && path_exists("%.*skernel7.img", folder, config)) ||
	       (tree_is(TREE, "brcm,bcm2711") && path_exists("%.*skernel7l.img", folder, config));
}

static void explain_unbuilt(enum severity severity, const char *subject, const char *release)
{
	if (path_exists("/lib/modules/%s/build/Makefile", release)) {
		finding(severity, subject, "the drivers are not built for Linux %s", release);
		add_notice("Build them, or see why that fails: sudo /usr/libexec/keypanel/setup build %s",
			   release);
		return;
	}

	finding(severity, subject,
		"the drivers are not built for Linux %s, whose headers are missing",
		release);
	if (!is_32_bits_on_64()) {
		add_notice("Run \"sudo apt install linux-headers-%s\", and install keypanel again. If apt has none, upgrade the kernel and reboot first.",
			   release);
		return;
	}

	add_notice("This is a 32-bit system on a 64-bit kernel, which cannot build modules. Install a 64-bit system.");
	if (has_32_bit_kernel())
		add_notice("Or put arm_64bit=0 into %s, reboot, and install keypanel again.",
			   config_path());
}

/* Quotes the last lines that the kernel logged about a device. */
static void quote_log(const char *device)
{
	int fd = open("/dev/kmsg", O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	char record[8192], *lines[LOG_LINES] = {}, *mark = xprintf(" %s: ", device);
	unsigned int count = 0;

	while (fd >= 0) {
		ssize_t length = read(fd, record, sizeof(record) - 1);
		const char *text;

		if (length < 0 && errno == EPIPE)
			continue;
		if (length <= 0)
			break;
		record[length] = '\0';
		record[strcspn(record, "\n")] = '\0';
		text = strstr(record, mark);
		if (text) {
			free(lines[count % LOG_LINES]);
			lines[count++ % LOG_LINES] = xprintf("%s", text + strlen(mark));
		}
	}

	for (unsigned int i = count; i < count + LOG_LINES; i++) {
		if (lines[i % LOG_LINES])
			add_notice("The log: %s", lines[i % LOG_LINES]);
		free(lines[i % LOG_LINES]);
	}
	if (!count)
		add_notice("This may say why: sudo dmesg | grep -F '%s'", device);
	if (fd >= 0)
		close(fd);
	free(mark);
}

static bool is_blacklisted(const char *module, const char *loaded_name)
{
	bool found = false;
	glob_t files;

	find_paths(&files, "/etc/modprobe.d/*.conf");
	for (size_t i = 0; i < files.gl_pathc && !found; i++)
		found = file_has(files.gl_pathv[i], "blacklist", module) ||
			file_has(files.gl_pathv[i], "blacklist", loaded_name);
	globfree(&files);

	return found;
}

void examine_driver(const char *subject, const char *module, const char *bus_device)
{
	char *loaded_name = xprintf("%s", module);

	for (char *dash = strchr(loaded_name, '-'); dash; dash = strchr(dash, '-'))
		*dash = '_';

	if (path_exists("/sys/module/%s", loaded_name)) {
		finding(FINDING_FAULT, subject,
			"the probe of the driver %s failed, or it was unbound",
			module);
		quote_log(basename(bus_device));
		add_notice("Mend the overlay's parameters in %s, and reboot.", config_path());
	} else if (!is_built(kernel()->release, module)) {
		explain_unbuilt(FINDING_FAULT, subject, kernel()->release);
	} else {
		finding(FINDING_FAULT, subject, "the module %s is not loaded", module);
		if (is_blacklisted(module, loaded_name))
			add_notice("Take it off the blacklist in /etc/modprobe.d.");
		add_notice("Load it, or see why that fails: sudo modprobe %s", module);
	}
	free(loaded_name);
}

/* A Pi keeps kernels for several models, which the last word of the release tells apart. */
static bool boots_next(const char *release)
{
	const char *flavour = strrchr(release, '-'), *ours = strrchr(kernel()->release, '-');

	return flavour && ours && !strcmp(flavour, ours) &&
	       strverscmp(release, kernel()->release) > 0;
}

void examine_installation(void)
{
	glob_t kernels;

	if (!path_exists("/sys/module/keypanel") && !is_built(kernel()->release, "keypanel"))
		explain_unbuilt(FINDING_FAULT, "system", kernel()->release);

	find_paths(&kernels, "/lib/modules/*/kernel");
	for (size_t i = 0; i < kernels.gl_pathc; i++) {
		char *release = kernels.gl_pathv[i] + strlen("/lib/modules/");

		release[strcspn(release, "/")] = '\0';
		if (boots_next(release) && !is_built(release, "keypanel"))
			explain_unbuilt(FINDING_NOTE, "after a reboot", release);
	}
	globfree(&kernels);
}

static bool is_member(const struct group *group, const struct passwd *user)
{
	for (char **member = group->gr_mem; *member; member++)
		if (!strcmp(*member, user->pw_name))
			return true;

	return user->pw_gid == group->gr_gid;
}

/* Finds a node of the device, or an attribute for the group, that the user may not use. */
static bool is_denied(const struct device *device, char path[PATH_MAX])
{
	for (int type = NODE_INPUT; type <= NODE_NKK; type++)
		if (device_node(device, type, 0, path) &&
		    access(path, type == NODE_INPUT ? R_OK : R_OK | W_OK) && errno == EACCES)
			return true;

	snprintf(path, PATH_MAX, DEVICE_CLASS "/%s/refresh_ms", device->name);

	return access(path, W_OK) && errno == EACCES;
}

void examine_access(const struct device *devices, size_t count)
{
	const char *sudo_user = geteuid() ? NULL : getenv("SUDO_USER");
	const struct passwd *user = sudo_user ? getpwnam(sudo_user) : getpwuid(getuid());
	const struct group *group = getgrnam("keypanel");
	const char *name = user ? user->pw_name : "USER";
	char path[PATH_MAX];
	size_t i = 0;

	while (i < count && !is_denied(&devices[i], path))
		i++;
	if (i < count)
		finding(FINDING_FAULT, "access", "%s may not use %s", name, path);
	else if (count && user && user->pw_uid && sudo_user && group && !is_member(group, user))
		finding(FINDING_NOTE, "access", "%s can use the devices only with sudo", name);
	else
		return;

	if (!group)
		add_notice("The group keypanel is missing: install keypanel again.");
	else if (group_member(group->gr_gid))
		add_notice("udev has not given it to the group keypanel. Check that 70-keypanel.rules is installed, and run: sudo udevadm trigger");
	else if (user && is_member(group, user))
		add_notice("This login began before %s joined the group keypanel: log in again.",
			   name);
	else
		add_notice("Join the group keypanel, and log in again: sudo usermod -aG keypanel %s",
			   name);
}
