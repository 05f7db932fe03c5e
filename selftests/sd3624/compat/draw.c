// SPDX-License-Identifier: GPL-2.0
/* draw32 FRAMEBUFFER: blackens the top left pixel of a key, at 16 bits a pixel. */

#include <err.h>
#include <fcntl.h>
#include <linux/fb.h>
#include <stdint.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

int main(int argc, char **argv)
{
	struct fb_var_screeninfo var;
	struct fb_fix_screeninfo fix;
	uint16_t *pixels;
	int fd;

	if (argc != 2)
		errx(2, "name a framebuffer");

	fd = open(argv[1], O_RDWR);
	if (fd < 0 || ioctl(fd, FBIOGET_VSCREENINFO, &var))
		err(1, "%s", argv[1]);

	var.bits_per_pixel = 16;
	if (ioctl(fd, FBIOPUT_VSCREENINFO, &var) || ioctl(fd, FBIOGET_FSCREENINFO, &fix))
		err(1, "changing the depth");
	if (fix.line_length != 2 * var.xres)
		errx(1, "a row has %u bytes", fix.line_length);

	pixels = mmap(NULL, fix.smem_len, PROT_WRITE, MAP_SHARED, fd, 0);
	if (pixels == MAP_FAILED)
		err(1, "mapping");
	pixels[0] = 0;
	if (fsync(fd))
		err(1, "fsync");
	return 0;
}
