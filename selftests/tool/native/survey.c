// SPDX-License-Identifier: GPL-2.0
/*
 * nkk backup against a stand-in for the driver, since --all takes hours on the
 * wire. cl01-slots=65535 on the command line gives a CL01 its full size.
 */

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/file.h"
#include "devices/nkk-store.h"
#include "native.h"
#include "nkk/jobs.h"

#define BACKUP		"b.nkk"
#define FAR_BLOCK	900

static struct nkk_info info;
static struct nkk_contents saved;
static char folder[32] = "/tmp/survey-XXXXXX";
/* What the first and the last slot of each format are filled with. The others are erased. */
static uint8_t filling = 0x12;

enum status device_find(const char *name, struct device *device)
{
	*device = (struct device){ "nkk-0", "", DEVICE_NKK_KIT };

	return STATUS_OK;
}

enum status device_need_online(const struct device *device)
{
	return STATUS_OK;
}

enum status device_open(const struct device *device, enum node_type type, unsigned int index,
			int flags, int *fd)
{
	*fd = open(folder, O_RDONLY | O_CLOEXEC);

	return STATUS_OK;
}

bool device_is(const struct device *device, const char *attribute, const char *value)
{
	return false;
}

int device_write(const struct device *device, const char *attribute, const char *value)
{
	FAIL("%s was written", attribute);
}

enum status device_failed(const struct device *device, const char *what, int error)
{
	FAIL("cannot %s: %s", what, strerror(error));
}

int stand_in(int fd, unsigned long request, void *argument) __asm__("__wrap_ioctl");

int stand_in(int fd, unsigned long request, void *argument)
{
	const struct nkk_picture *picture = argument;
	const struct nkk_attributes *block = argument;
	bool used;

	errno = ENODATA;
	switch (request) {
	case NKK_IOC_GET_INFO:
		memcpy(argument, &info, sizeof(info));
		return 0;
	case NKK_IOC_READ_PICTURE:
		used = picture->address == 1 || picture->address == info.last_address;
		memset((void *)(uintptr_t)picture->data, used ? filling : 0xff, picture->length);
		return 0;
	case NKK_IOC_READ_ATTRIBUTES:
		return block->address == FAR_BLOCK ? 0 : -1;
	default:
		return -1;
	}
}

static void load(const char *path)
{
	struct blob file;

	nkk_contents_free(&saved);
	CHECK_EQ(file_load(path, NKK_MAX_BACKUP_BYTES, &file), STATUS_OK);
	CHECK_EQ(nkk_backup_decode(path, file.data, file.size, &saved), STATUS_OK);
	free(file.data);
}

static void back_up_all(void)
{
	static const struct nkk_extras extras = { .all = true };

	CHECK_EQ(nkk_backup("nkk-0", BACKUP, &extras), STATUS_OK);
	load(BACKUP);
}

static void tidy_up(void)
{
	CHECK_EQ(unlink(BACKUP), 0);
	CHECK_EQ(rmdir(folder), 0);
}

SETUP(survey)
{
	CHECK(mkdtemp(folder) && !chdir(folder));
	catch_messages();
}

TEST(survey, "--all saves a kit's pictures of every format, and no erased slot")
{
	info = nkk_info_of_kind(NKK_KIT_DS);
	back_up_all();
	CHECK_STR(last_message(), "");
	CHECK_EQ(saved.picture_count, 2 * NKK_FORMATS);
	for (size_t i = 0; i < saved.picture_count; i++) {
		CHECK_EQ(saved.pictures[i].format, i / 2);
		CHECK_EQ(saved.pictures[i].address, i % 2 ? 511 : 1);
		CHECK_EQ(saved.pictures[i].data[0], filling);
	}
	tidy_up();
}

TEST(survey, "--all saves every slot of a CL01, and a block that nothing leads to")
{
	info = nkk_info_of_kind(NKK_KIT_CL01_SWITCH);
	info.last_address = strtol(test_arg("cl01-slots", "1000"), NULL, 10);
	back_up_all();
	CHECK_EQ(saved.picture_count, info.last_address);
	CHECK_EQ(saved.pictures[info.last_address - 1].data[0], filling);
	CHECK_EQ(saved.block_count, 1);
	CHECK_EQ(saved.blocks[0].address, FAR_BLOCK);
	tidy_up();
}

TEST(survey, "an older backup stays under another name, unless it is the same")
{
	info = nkk_info_of_kind(NKK_KIT_ROCKER);
	for (filling = 1; filling <= 3; filling++) {
		back_up_all();
		CHECK_EQ(saved.pictures[0].data[0], filling);
		CHECK_EQ(!strstr(last_message(), text("is kept as %s/" BACKUP ".~%d~", folder,
						      filling - 1)), filling == 1);
		back_up_all();
		CHECK_STR(last_message(), "");
	}

	for (int number = 1; number <= 2; number++) {
		load(text(BACKUP ".~%d~", number));
		CHECK_EQ(saved.pictures[0].data[0], number);
		unlink(text(BACKUP ".~%d~", number));
	}
	tidy_up();
}
