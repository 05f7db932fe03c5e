/* SPDX-License-Identifier: GPL-2.0 */
/* The registers of the SCHURTER CDS1, named as in section 6 of its manual. */
#ifndef _CDS1_REGISTERS_H
#define _CDS1_REGISTERS_H

#include <linux/bits.h>
#include <linux/types.h>

#define CDS1_ID				0x00
#define   CDS1_ID_VALUE			0x53
#define CDS1_FW_VERSION			0x01

#define CDS1_INTERRUPT_FLAGS		0x02
#define   CDS1_INT_RESET		BIT(7)
#define   CDS1_INT_CRC			BIT(6)
#define   CDS1_INT_RESERVED		BIT(5)
#define   CDS1_INT_VID			BIT(4)
#define   CDS1_INT_SCROLL		BIT(3)
#define   CDS1_INT_SK			BIT(2)
#define   CDS1_INT_TB			BIT(1)
#define   CDS1_INT_SUM			BIT(0)
#define CDS1_BUTTON_STATUS		0x03
#define   CDS1_DBL			BIT(1)
#define   CDS1_DBS			BIT(0)
#define CDS1_SOFTKEY_STATUS		0x04
#define   CDS1_RIGHT_L			BIT(7)
#define   CDS1_TOP_L			BIT(6)
#define   CDS1_LEFT_L			BIT(5)
#define   CDS1_BOTTOM_L			BIT(4)
#define   CDS1_RIGHT_S			BIT(3)
#define   CDS1_TOP_S			BIT(2)
#define   CDS1_LEFT_S			BIT(1)
#define   CDS1_BOTTOM_S			BIT(0)
#define CDS1_MENU_STATUS		0x05
#define CDS1_ALS_STATUS			0x07

#define CDS1_FEATURE_CFG		0x10
#define   CDS1_FEATURE_SWIPE		BIT(5)
#define   CDS1_FEATURE_WHEEL		BIT(4)
#define   CDS1_FEATURE_SK		BIT(3)
#define   CDS1_FEATURE_ALS		BIT(2)
#define   CDS1_FEATURE_LED		BIT(1)
#define   CDS1_FEATURE_DISPLAY		BIT(0)
#define   CDS1_FEATURE_TOUCH		GENMASK(5, 3)
/* Its bits lie one below the same bits of INTERRUPT_FLAGS. */
#define CDS1_IRQ_CFG			0x11
#define   CDS1_IRQ_ALL			0x6f
#define   CDS1_IRQ_TOUCH		GENMASK(2, 0)
#define CDS1_DISPLAY_CFG		0x12
#define   CDS1_BRIGHTNESS		GENMASK(3, 0)
#define CDS1_LED_CFG			0x13
#define   CDS1_LED_PATTERN		GENMASK(5, 4)
#define     CDS1_LED_CONSTANT		0x00
#define     CDS1_LED_BLINKING		0x10
#define     CDS1_LED_PUMPING		0x20
#define CDS1_LED_COLOR_R		0x14
#define CDS1_LED_COLOR_G		0x15
#define CDS1_LED_COLOR_B		0x16
#define CDS1_LED_COLORS			3
#define CDS1_TOUCH_CFG			0x17
#define   CDS1_SNAP_SENSITIVITY		GENMASK(3, 2)
#define   CDS1_ROTATION_SPEED		GENMASK(1, 0)

#define CDS1_SWITCH_MODE		0x20
#define   CDS1_SCREEN_SAVER		BIT(7)
#define   CDS1_PARAMETER		GENMASK(6, 4)
#define   CDS1_PARAMETER_SHIFT		4
#define   CDS1_CONFIG_MODE		BIT(2)
#define   CDS1_MODE			GENMASK(1, 0)
#define CDS1_ROTATION			0x21
#define CDS1_ROTATION_GROUP		0x22
#define CDS1_BACKGROUND			0x23
#define CDS1_PARTS			4
#define CDS1_PART(i)			(0x25 + 4 * (i))
#define CDS1_PART_X(i)			(CDS1_PART(i) + 2)
#define CDS1_PART_Y(i)			(CDS1_PART(i) + 3)
#define   CDS1_POSITION_MAX		127
#define CDS1_VIDEO			0x35

#define CDS1_TOUCH_STATUS		0xf6
#define   CDS1_SEGMENTS			256
#define CDS1_ERROR			0xf7
#define   CDS1_ERROR_FILE		0x0e
#define   CDS1_ERROR_OPEN_FILE		0x0f
#define CDS1_RESET_REASON		0xf8
#define   CDS1_WWDG_RSTF		BIT(6)
#define   CDS1_IWDG_RSTF		BIT(5)
#define   CDS1_SFT_RSTF			BIT(4)
#define CDS1_DEVICE_ACTIONS		0xfa
#define   CDS1_ACTION_RESET		BIT(0)
#define CDS1_SERIAL_NR			0xfc

enum cds1_mode {
	CDS1_MODE_BLACK,
	CDS1_MODE_IMAGE,
	CDS1_MODE_MENU,
	CDS1_MODE_VIDEO,
};

#define CDS1_MENU_STYLES		3
#define CDS1_VIDEO_LOOP			0
#define CDS1_VIDEO_ONCE			1

/*
 * The settings lie in two blocks, from FEATURE_CFG and from SWITCH_MODE. A set
 * of them is a u64 with a bit for each address.
 */
#define CDS1_CONFIG_END			0x18
#define CDS1_SETTINGS_END		0x37
#define CDS1_CONFIG_SET			GENMASK_ULL(CDS1_CONFIG_END - 1, CDS1_FEATURE_CFG)
#define CDS1_PICTURE_SET		GENMASK_ULL(CDS1_SETTINGS_END - 1, CDS1_ROTATION)
#define CDS1_SCENE_SET			(CDS1_PICTURE_SET | BIT_ULL(CDS1_SWITCH_MODE))

struct cds1_settings {
	u8 regs[CDS1_SETTINGS_END];
};

static inline enum cds1_mode cds1_mode(u8 switch_mode)
{
	return switch_mode & CDS1_MODE;
}

static inline unsigned int cds1_mode_parameter(u8 switch_mode)
{
	return (switch_mode & CDS1_PARAMETER) >> CDS1_PARAMETER_SHIFT;
}

static inline bool cds1_plays_video(u8 switch_mode)
{
	return cds1_mode(switch_mode) == CDS1_MODE_VIDEO && !(switch_mode & CDS1_SCREEN_SAVER);
}

static inline bool cds1_plays_once(u8 switch_mode)
{
	return cds1_plays_video(switch_mode) && cds1_mode_parameter(switch_mode) == CDS1_VIDEO_ONCE;
}

#endif
