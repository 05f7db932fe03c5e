// SPDX-License-Identifier: GPL-2.0
/* Works an erased rocker kit from a 32-bit program. Prints "ok", or what failed. */

#include <errno.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <keypanel/nkk.h>

#define SLOT	0x132

#define NEED(condition)	need(condition, #condition)

static void need(int holds, const char *what)
{
	if (!holds) {
		printf("%s: %s\n", what, strerror(errno));
		exit(EXIT_FAILURE);
	}
}

int main(int argc, char **argv)
{
	struct nkk_attributes block = { .format = NKK_FORMAT_ROCKER, .address = SLOT, .end = 511 };
	struct nkk_picture picture = {
		.length = 768, .format = NKK_FORMAT_ROCKER, .address = SLOT,
	};
	struct nkk_slots slots = { .format = NKK_FORMAT_ROCKER };
	struct nkk_show show = { { SLOT } };
	uint32_t key = NKK_ERASE_EVERYTHING;
	uint8_t written[768], back[768];
	struct nkk_event event;
	struct nkk_info info;
	int fd;

	NEED(argc == 2);
	fd = open(argv[1], O_RDWR);
	NEED(!ioctl(fd, NKK_IOC_GET_INFO, &info));
	NEED(info.keys == 3 && info.display[0].picture_size == sizeof(written));
	NEED(!ioctl(fd, NKK_IOC_ERASE, &key));

	for (size_t i = 0; i < sizeof(written); i++)
		written[i] = (uint8_t)(7 * i);
	picture.data = (uintptr_t)written;
	NEED(!ioctl(fd, NKK_IOC_WRITE_PICTURE, &picture));
	picture.data = (uintptr_t)back;
	NEED(!ioctl(fd, NKK_IOC_READ_PICTURE, &picture));
	NEED(!memcmp(back, written, sizeof(back)));
	NEED(!ioctl(fd, NKK_IOC_GET_SLOTS, &slots) && slots.used[SLOT / 8] == 1 << SLOT % 8);

	NEED(!ioctl(fd, NKK_IOC_WRITE_ATTRIBUTES, &block));
	block.end = 0;
	NEED(!ioctl(fd, NKK_IOC_READ_ATTRIBUTES, &block) && block.end == 511);

	NEED(!ioctl(fd, NKK_IOC_SHOW, &show));
	NEED(read(fd, &event, sizeof(event)) == sizeof(event));
	NEED(event.type == NKK_EVENT_ADDRESS && event.address == SLOT);

	puts("ok");
	return EXIT_SUCCESS;
}
