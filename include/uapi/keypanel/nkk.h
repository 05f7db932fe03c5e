/* SPDX-License-Identifier: GPL-2.0 WITH Linux-syscall-note */
/*
 * /dev/<name> of an NKK OLED Engineering Kit or CL01 controller.
 *
 * Every structure is the same for 32-bit and 64-bit programs, and in the CPU's
 * byte order. Padding, and fields that a controller lacks, must be zero.
 *
 * A request returns when the controller has carried it out. Only a fatal
 * signal ends the wait; a command that has begun is then finished all the
 * same. Requests that change something need a file open for writing (EBADF).
 * Any request may fail with:
 *
 *	EINVAL		a bad argument; nothing was sent
 *	EOPNOTSUPP	the controller lacks the feature
 *	ENOTCONN	the controller is offline
 *	ENODEV		the device was removed
 *	EREMOTEIO	the controller refused the command
 *	ETIMEDOUT	it fell silent
 *	ECONNRESET	it restarted meanwhile
 *	EPROTO		its reply made no sense
 *	EIO		the CL01 reported a fault of its microSD card
 *
 * Reading or writing anything stored, and erasing, stop the controller's
 * playback. Write 1 to the sysfs attribute "playback" to start it again.
 */
#ifndef _UAPI_KEYPANEL_NKK_H
#define _UAPI_KEYPANEL_NKK_H

#include <linux/ioctl.h>
#include <linux/types.h>

enum nkk_controller {
	NKK_CONTROLLER_S02L1,
	NKK_CONTROLLER_S02L2,
	NKK_CONTROLLER_CL01,
};

/* The first four are the kit codes of the manual. */
enum nkk_kit {
	NKK_KIT_FF,
	NKK_KIT_FS,
	NKK_KIT_DS,
	NKK_KIT_ROCKER,
	NKK_KIT_CL01_SWITCH,
	NKK_KIT_CL01_DISPLAY,
};

/*
 * Pictures run in rows from the top left. A colour pixel is BGR565, high byte
 * first: red is 00 1F. The rocker has 12 bytes a row, the leftmost pixel in the
 * top bit, a set bit lit. A kit keeps slots for all four formats, whatever is
 * fitted; the CL01 has NKK_FORMAT_64X48 alone.
 */
enum nkk_format {
	NKK_FORMAT_64X48,	/* 6144 bytes */
	NKK_FORMAT_52X36,	/* 3744 bytes */
	NKK_FORMAT_ROCKER,	/* 768 bytes, 96x64 */
	NKK_FORMAT_96X64,	/* 12288 bytes */
};

#define NKK_FORMATS		4
#define NKK_MAX_DISPLAYS	2
#define NKK_MAX_KEYS		3
#define NKK_MAX_PICTURE_SIZE	12288
#define NKK_KIT_SLOTS		512

#define NKK_FEATURE_ERASE	0x01	/* write-once slots: ERASE, GET_SLOTS, SET_KIT */
#define NKK_FEATURE_STEP	0x02
#define NKK_FEATURE_TIMERS	0x04
#define NKK_FEATURE_DRAW	0x08	/* DRAW_TEXT and FILL_ROWS; by the kit's answer */
#define NKK_FEATURE_OLED	0x10

/**
 * struct nkk_display - one display
 * @picture_size: bytes in one of its pictures
 * @format: an enum nkk_format
 * @width: of its pictures, in pixels
 * @height: of its pictures
 * @visible_x: the first column that shows
 * @visible_width: how many columns show
 * @visible_height: how many rows show, from the top
 */
struct nkk_display {
	__u32 picture_size;
	__u16 format;
	__u16 width;
	__u16 height;
	__u16 visible_x;
	__u16 visible_width;
	__u16 visible_height;
};

/**
 * struct nkk_info - identity and geometry; asking sends nothing
 * @controller: an enum nkk_controller
 * @kit: an enum nkk_kit
 * @features: NKK_FEATURE_*
 * @write_byte_ns: wire time to store one byte of a picture or block
 * @read_byte_ns: wire time to read one back
 * @erase_ms: the longest that an erase takes, by the manual
 * @firmware_major: 1 of version 1.12
 * @firmware_minor: 12 of version 1.12
 * @displays: how many entries of @display hold
 * @keys: how many keys there are
 * @last_address: slots are numbered from 1 to this
 * @scratch_first: the first slot that the per-key framebuffers overwrite
 * @scratch_count: how many they do; storing a picture there gets EBUSY
 * @pad: zero
 * @display: switch 1, then switch 2
 *
 * A picture or block takes its size times the figure above, and a command about
 * five bytes more. A block is 16 bytes on a kit and 10 on the CL01.
 */
struct nkk_info {
	__u32 controller;
	__u32 kit;
	__u32 features;
	__u32 write_byte_ns;
	__u32 read_byte_ns;
	__u32 erase_ms;
	__u16 firmware_major;
	__u16 firmware_minor;
	__u16 displays;
	__u16 keys;
	__u16 last_address;
	__u16 scratch_first;
	__u16 scratch_count;
	__u16 pad;
	struct nkk_display display[NKK_MAX_DISPLAYS];
};

/**
 * struct nkk_picture - a picture to write or read
 * @data: the address of its bytes
 * @length: exactly the size of @format
 * @format: an enum nkk_format
 * @address: its slot
 *
 * On a kit, writing to a used slot gets EEXIST. A slot that the driver knows
 * nothing of (see &struct nkk_slots) is read first, which takes up to 12.3 s.
 * An erased slot reads as all FF. A write that fails may leave its slot used.
 */
struct nkk_picture {
	__aligned_u64 data;
	__u32 length;
	__u16 format;
	__u16 address;
};

/**
 * struct nkk_slots - what the driver knows of a kit's slots; asking sends nothing
 * @format: an enum nkk_format, set by the caller
 * @used: slot N holds a picture if bit N % 8 of byte N / 8 is set
 * @erased: the same for slots that are free
 *
 * A slot in neither map is unknown. An erase makes all of them known, and a
 * read or a write makes one. All are forgotten when the kit goes away or loses
 * power, as it may come back with other contents.
 *
 * To find the pictures of a kit that is not known, read its attribute blocks,
 * which takes 10 s for all: playback shows only the slots from a block's
 * address to its end address. The same holds for the CL01, which has no maps.
 */
struct nkk_slots {
	__u32 format;
	__u8 used[NKK_KIT_SLOTS / 8];
	__u8 erased[NKK_KIT_SLOTS / 8];
};

/**
 * struct nkk_attributes - an attribute block: the loop that starts at a slot
 * @format: set by the caller. A kit has one table for NKK_FORMAT_ROCKER and one
 *	for the three others.
 * @address: the slot, set by the caller
 * @end: the loop's last slot
 * @press: where a press leads switch 1 and switch 2; on the rocker, where its
 *	top, middle and bottom lead. 0 is nowhere.
 * @jump: kits only: where the loop's end leads switch 1 and switch 2; the rocker
 *	has one. The CL01 takes these from @press in the block of the end slot.
 * @timer1: a picture stays for @timer1 times @timer2 ms; 0 is for ever
 * @timer2: 0 is 256 on the CL01, or for ever if its firmware has the two in the
 *	other order: give 1 to 255
 * @reserved: on a kit, the block's last two bytes. On the CL01 zero, but that a
 *	write may have NKK_CL01_VERBATIM in the first.
 *
 * The CL01 stores "for ever" with both timers 0, which holds in either order.
 * NKK_CL01_VERBATIM stores them as they are, to put back a block that was read.
 *
 * Reading a block that is not programmed gets ENODATA. On a kit, writing over
 * one that is not erased gets EEXIST.
 */
struct nkk_attributes {
	__u16 format;
	__u16 address;
	__u16 end;
	__u16 press[NKK_MAX_KEYS];
	__u16 jump[NKK_MAX_DISPLAYS];
	__u8 timer1;
	__u8 timer2;
	__u8 reserved[2];
};

#define NKK_CL01_VERBATIM	0x01

/* The CL01's flag byte. A set bit turns its feature off. */
#define NKK_CL01_NO_BUZZER	0x01
#define NKK_CL01_NO_ACK		0x02	/* 61 */
#define NKK_CL01_NO_DONE	0x04	/* 79 */
#define NKK_CL01_NO_RELEASES	0x08
#define NKK_CL01_NO_ERRORS	0x10	/* 6C and 6E */
#define NKK_CL01_NO_TIMERS	0x20
#define NKK_CL01_NO_PRESSES	0x40
#define NKK_CL01_NO_ADDRESSES	0x80

/**
 * struct nkk_setup - the set-up block, which takes effect at the next reset
 * @start: the first slots of switch 1 and switch 2. On a kit @start[0] is 1.
 * @brightness: kits only: 0 to 15
 * @flags: CL01 only: NKK_CL01_NO_*
 * @user: the block's last two bytes, free for the application
 *
 * ENODATA and EEXIST are as for an attribute block.
 */
struct nkk_setup {
	__u16 start[NKK_MAX_DISPLAYS];
	__u8 brightness;
	__u8 flags;
	__u8 user[2];
};

/**
 * struct nkk_show - as the attributes image1 and image2, but waits
 * @address: the slot for each display, or 0 to leave it
 */
struct nkk_show {
	__u16 address[NKK_MAX_DISPLAYS];
};

/**
 * struct nkk_step - show the next or the previous slot
 * @display: 0 or 1
 * @direction: 1 or -1
 */
struct nkk_step {
	__u16 display;
	__s16 direction;
};

/**
 * struct nkk_timers - timers that hold until a press, or until they expire
 * @timer1: for each display, as in &struct nkk_attributes
 * @timer2: likewise; 0 is 256 in either order, within 0.4 %
 */
struct nkk_timers {
	__u8 timer1[NKK_MAX_DISPLAYS];
	__u8 timer2[NKK_MAX_DISPLAYS];
};

#define NKK_MAX_TEXT		12
#define NKK_FONT_WIDTH		7
#define NKK_FONT_HEIGHT		10
#define NKK_FONT_PITCH		8	/* the columns that a character takes */

/**
 * struct nkk_text - a line of text, drawn by the firmware
 * @display: 0 or 1
 * @row: of its top, in pixels
 * @column: of its left edge, in pixels
 * @length: 1 to NKK_MAX_TEXT; the text must fit on the display
 * @foreground: RGB565, red on top
 * @background: likewise
 * @text: printable ASCII
 *
 * The driver keeps the last 80 lines and fills of a display that nothing has
 * covered, and draws them again after a reset, until a slot is selected or
 * playback moves on.
 */
struct nkk_text {
	__u8 display;
	__u8 row;
	__u8 column;
	__u8 length;
	__u16 foreground;
	__u16 background;
	__u8 text[NKK_MAX_TEXT];
};

/**
 * struct nkk_fill - rows of one colour, drawn and kept as a &struct nkk_text is
 * @display: 0 or 1
 * @row: the first row
 * @count: how many; they must fit on the display
 * @pad: zero
 * @color: RGB565, red on top
 */
struct nkk_fill {
	__u8 display;
	__u8 row;
	__u8 count;
	__u8 pad;
	__u16 color;
};

enum nkk_oled_kind {
	NKK_OLED_DATA,
	NKK_OLED_COMMAND,
	NKK_OLED_COMMAND_WHILE_OFF,
};

#define NKK_MAX_OLED		128

/**
 * struct nkk_oled - bytes for both of the CL01's modules. They can destroy them.
 * @kind: an enum nkk_oled_kind
 * @length: 1 to NKK_MAX_OLED
 * @data: the bytes
 */
struct nkk_oled {
	__u16 kind;
	__u16 length;
	__u8 data[NKK_MAX_OLED];
};

enum nkk_event_type {
	NKK_EVENT_TIMER,	/* a display's timer expired */
	NKK_EVENT_ADDRESS,	/* a display shows another slot */
	NKK_EVENT_RESET,	/* the controller has started */
	NKK_EVENT_CARD_FAULT,	/* the CL01 failed to reach its microSD card */
};

/**
 * struct nkk_event - what read() returns, in whole structures
 * @time_ns: by CLOCK_MONOTONIC
 * @type: an enum nkk_event_type
 * @display: 0 or 1
 * @address: for NKK_EVENT_ADDRESS
 * @lost: how many events before this one the reader was too slow for
 *
 * Each open file gets every event since it was opened. Keys come through evdev.
 * When the device is removed, poll() gives POLLHUP and read() ENODEV.
 */
struct nkk_event {
	__aligned_u64 time_ns;
	__u16 type;
	__u16 display;
	__u16 address;
	__u16 lost;
};

/* What NKK_IOC_ERASE must point to. It erases everything stored, in two minutes. */
#define NKK_ERASE_EVERYTHING	0x55aa5252

#define NKK_IOC_TYPE		0xbb

#define NKK_IOC_GET_INFO	_IOR(NKK_IOC_TYPE, 0x00, struct nkk_info)
#define NKK_IOC_GET_SLOTS	_IOWR(NKK_IOC_TYPE, 0x01, struct nkk_slots)
#define NKK_IOC_READ_PICTURE	_IOW(NKK_IOC_TYPE, 0x02, struct nkk_picture)
#define NKK_IOC_WRITE_PICTURE	_IOW(NKK_IOC_TYPE, 0x03, struct nkk_picture)
#define NKK_IOC_READ_ATTRIBUTES	_IOWR(NKK_IOC_TYPE, 0x04, struct nkk_attributes)
#define NKK_IOC_WRITE_ATTRIBUTES _IOW(NKK_IOC_TYPE, 0x05, struct nkk_attributes)
#define NKK_IOC_READ_SETUP	_IOR(NKK_IOC_TYPE, 0x06, struct nkk_setup)
#define NKK_IOC_WRITE_SETUP	_IOW(NKK_IOC_TYPE, 0x07, struct nkk_setup)
#define NKK_IOC_ERASE		_IOW(NKK_IOC_TYPE, 0x08, __u32)
#define NKK_IOC_SHOW		_IOW(NKK_IOC_TYPE, 0x09, struct nkk_show)
#define NKK_IOC_STEP		_IOW(NKK_IOC_TYPE, 0x0a, struct nkk_step)
#define NKK_IOC_SET_TIMERS	_IOW(NKK_IOC_TYPE, 0x0b, struct nkk_timers)
#define NKK_IOC_DRAW_TEXT	_IOW(NKK_IOC_TYPE, 0x0c, struct nkk_text)
#define NKK_IOC_FILL_ROWS	_IOW(NKK_IOC_TYPE, 0x0d, struct nkk_fill)
/*
 * These two need CAP_SYS_RAWIO (EPERM). SET_KIT points to an enum nkk_kit, and
 * restarts the kit. A code that does not match the fitted OLEDs can destroy them.
 */
#define NKK_IOC_SET_KIT		_IOW(NKK_IOC_TYPE, 0x0e, __u32)
#define NKK_IOC_OLED		_IOW(NKK_IOC_TYPE, 0x0f, struct nkk_oled)

#endif
