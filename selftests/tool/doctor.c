// SPDX-License-Identifier: GPL-2.0
/* keypanel doctor. What the device tree cannot stage is mounted over the real thing. */

#include <sched.h>
#include <signal.h>

#include "tool.h"

#define TREE		"/sys/firmware/devicetree/base"
#define MODULES		"/lib/modules/$(uname -r)"
#define HIDE		"mount -t tmpfs none "
#define ON_32_BITS	"printf '\\177ELF\\1' >/tmp/sh32; ln -sf /tmp/sh32 /bin/sh; " \
			"keypanel doctor; status=$?; ln -sf busybox /bin/sh; exit $status"

SETUP(doctor)
{
	CHECK_EQ(unshare(CLONE_NEWNS), 0);
}

TEST(doctor, "each fault of a UART or a bus is named, with what to change")
{
	RUN(1, "keypanel doctor absent");
	SAID("FAULT  console: the serial console is on its UART, ttyAMA0\n"
	     "       Take console=serial0,115200 or console=ttyAMA0 out of /boot/firmware/cmdline");
	SAID("FAULT  bluetooth: Bluetooth is on its UART\n       Add dtoverlay=disable-bt to ");
	SAID("FAULT  mini: it is on the mini-UART");
	SAID("FAULT  bus-off: its bus, /soc/serial-6, is turned off\n");
	SAID("FAULT  misspelt: the probe of the driver codisplay failed");
	SAID("       The log: error -EINVAL: crameda,digits must be");
	SAID("FAULT  unwired: CL01, offline: ");
	SAID("       Check the logic levels: it speaks RS232");
	SAID("ok     key: SD3624, online\n");
	SAID("a Pi needs a level shifter");
	SAID("FAULT  absent: no device has this name\n");
	SAID("FAULT  selected: /soc/spi-0/stranger@0 has its address or chip select\n");
	SAID("FAULT  console: its UART has no pins\n");
	SAID("Not one byte has come from it. Cross TX and RX");
	NOT_SAID("bluetooth: the kernel made no device");
	NOT_SAID("unwired: the serial console");
	NOT_SAID("unwired: it is on the mini-UART");
	NOT_SAID("mini: Bluetooth");
	NOT_SAID("system: ");
	NOT_SAID("access: ");
}

TEST(doctor, "a USB port is named if its rule did not attach it, or a device is missing")
{
	RUN(0, HIDE "/sys/class/tty && cd /sys/class/tty && mkdir ttyUSB0 ttyACM0 && %s && %s",
	    "echo 188:0 >ttyUSB0/dev && echo 166:0 >ttyACM0/dev && mkdir -p /run/udev/data",
	    "echo E:KEYPANEL_TYPE=cds1 >/run/udev/data/c188:0");
	RUN(1, "keypanel doctor absent");
	SAID("FAULT  ttyUSB0: a udev rule names it, but it is not attached\n");
	SAID("note   ttyACM0: nothing is attached to this USB port\n");
}

TEST(doctor, "an overlay loaded at run time is named, and the getty on its port")
{
	struct talk getty = talk_begin("getty -L 9600 ttyKP3");

	/* Only a Pi's kernel loads overlays at run time. All that this leaves is the node. */
	RUN(0, "cd " TREE "/soc && cp -r serial-3 /tmp/uart && mkdir /tmp/uart/display && %s && %s",
	    "echo crameda,codisplay >/tmp/uart/display/compatible",
	    "mount --bind /tmp/uart serial-3");
	RUN(1, "keypanel doctor");
	SAID("serial-3/display: its overlay was loaded at run time, when the UART was already ");
	SAID("serial-3/display: a login prompt is on its port, /dev/ttyKP3 (getty, process ");
	SAID("systemctl mask --now serial-getty@ttyKP3.service\n");
	kill(getty.pid, SIGKILL);
}

TEST(doctor, "a getty on the port of an attached device is named")
{
	struct talk getty = talk_begin("getty -L 9600 /dev/ttyKP4");

	sleep_ms(1000);
	attach("codisplay", "/dev/ttyKP4", "label=attached");
	RUN(1, "keypanel doctor");
	SAID("FAULT  attached: a login prompt is on its port, /dev/ttyKP4");
	kill(getty.pid, SIGKILL);
}

TEST(doctor, "a system with no overlay is told so, and a sound one has no fault")
{
	RUN(0, "mkdir /tmp/class && ln -s $(realpath /sys/class/keypanel/key) /tmp/class");
	RUN(0, HIDE TREE " && mount --bind /tmp/class /sys/class/keypanel && keypanel doctor key");
	SAID("No fault found.\n");
	RUN(1, "rm /tmp/class/key; keypanel doctor");
	SAID("FAULT  system: no overlay describes a device, and none is attached\n");
	SAID("1 fault found.\n");
}

TEST(doctor, "a line of config.txt that did nothing is named")
{
	RUN(0, "mkdir -p /boot && " HIDE "/boot && mkdir -p /boot/firmware/overlays");
	RUN(0, "cd /boot/firmware/overlays && touch nkk-kit.dtbo sd3624.dtbo");
	RUN(0, "printf '%s\\r\\n' %s dtoverlay=sd3624,label=%080d >/boot/firmware/config.txt", "%s",
	    "dtoverlay=sd3624 dtoverlay=cds1 [pi5] dtoverlay=nkk-kit [all] dtoverlay=nkk-kit,uart3",
	    0);
	RUN(1, "keypanel doctor");
	NOT_SAID("config.txt:1:");
	SAID("config.txt:2: there is no overlay cds1 in /boot/firmware/overlays\n");
	SAID("config.txt:4: nkk-kit was not applied, and stands under [pi5]\n");
	SAID("config.txt:6: nkk-kit was not applied\n       Reboot.");
	SAID("config.txt:7: the firmware reads only 98 characters of this line\n");
}

TEST(doctor, "a dtparam line that is meant for the Pi, and moves a device, is named")
{
	RUN(0, "mkdir -p /boot && " HIDE "/boot && printf '%%s\\n' %s %s %s >/boot/config.txt",
	    "dtoverlay=codisplay dtparam=audio=on,uart0=on dtoverlay=cds1-i2c dtparam=i2c1=on",
	    "dtparam=i2c0=on dtoverlay=codisplay,uart3 dtparam=uart0=on",
	    "dtoverlay=nkk-cl01 dtoverlay= dtparam=uart0=on dtoverlay=nkk-cl01 dtparam=uart1");
	RUN(1, "keypanel doctor");
	SAID("config.txt:2: this goes to the overlay of line 1, and puts its device on uart0\n");
	SAID("config.txt:5: this goes to the overlay of line 3, and puts its device on i2c0\n");
	NOT_SAID("config.txt:4:");
	NOT_SAID("config.txt:7:");
	NOT_SAID("config.txt:10:");
	NOT_SAID("config.txt:12:");
}

TEST(doctor, "a user is told to join the group, or to log in again")
{
	RUN(0,
	    "(cat /etc/group; echo keypanel:x:900:) >/tmp/group; mount --bind /tmp/group /etc/group");
	RUN(1, "su nobody -c 'keypanel doctor'");
	SAID("FAULT  access: nobody may not use ");
	SAID("sudo usermod -aG keypanel nobody\n");

	RUN(0, "echo keypanel:x:900:nobody >/etc/group");
	RUN(1, "su nobody -c 'keypanel doctor'");
	SAID("udev has not given it to the group keypanel");
	drop_privileges(false);
	RUN(1, "keypanel doctor");
	SAID("This login began before nobody joined the group keypanel");
}

TEST(doctor, "a module that is not loaded, not built, or has no headers to be built with")
{
	RUN(1, "rmmod sd3624-gpio; keypanel doctor");
	SAID("FAULT  key: the module sd3624-gpio is not loaded\n");

	RUN(1, HIDE MODULES "; keypanel doctor");
	SAID("FAULT  key: the drivers are not built for Linux 6.");
	SAID("whose headers are missing\n       Run \"sudo apt install linux-headers-6.");

	RUN(0, "mkdir -p /boot && " HIDE "/boot && touch /boot/config.txt /boot/kernel7.img");
	RUN(0, "echo brcm,bcm2711 >/tmp/board && mount --bind /tmp/board " TREE "/compatible");
	RUN(1, ON_32_BITS);
	SAID("This is a 32-bit system on a 64-bit kernel");
	NOT_SAID("arm_64bit");
	RUN(1, "touch /boot/kernel7l.img; " ON_32_BITS);
	SAID("put arm_64bit=0 into /boot/config.txt");

	RUN(1, "mkdir " MODULES "/build; touch " MODULES "/build/Makefile; keypanel doctor");
	SAID("sudo /usr/libexec/keypanel/setup build 6.");
	NOT_SAID("headers are missing");
}
