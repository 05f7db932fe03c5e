// SPDX-License-Identifier: GPL-2.0
/*
 * The CDS1's wanted state. It is kept as registers, so that every interface
 * that touches a setting sees what the others did.
 */

#include <linux/string.h>

#include "cds1.h"
#include "scene.h"

/* Manual, 6.1: snap at 45 degrees, and slide by one picture in 90. */
#define CDS1_TOUCH_CFG_DEFAULT	0x0b

void cds1_wanted_init(struct cds1 *cds1)
{
	u8 *regs = cds1->wanted.settings.regs;

	spin_lock_init(&cds1->lock);
	regs[CDS1_FEATURE_CFG] = CDS1_FEATURE_DISPLAY;
	regs[CDS1_IRQ_CFG] = CDS1_IRQ_ALL;
	regs[CDS1_DISPLAY_CFG] = CDS1_BRIGHTNESS;
	regs[CDS1_LED_CFG] = CDS1_BRIGHTNESS;
	memset(&regs[CDS1_LED_COLOR_R], U8_MAX, CDS1_LED_COLORS);
	regs[CDS1_TOUCH_CFG] = CDS1_TOUCH_CFG_DEFAULT;
}

u8 cds1_wanted(struct cds1 *cds1, u8 reg)
{
	return READ_ONCE(cds1->wanted.settings.regs[reg]);
}

/* Changes some bits of a register, in any context. It starts no scene anew. */
void cds1_want(struct cds1 *cds1, u8 reg, u8 mask, u8 value)
{
	struct cds1_wanted *wanted = &cds1->wanted;
	u8 *regs = wanted->settings.regs;
	unsigned long flags;

	spin_lock_irqsave(&cds1->lock, flags);
	regs[reg] = (regs[reg] & ~mask) | (value & mask);
	/* The screen saver's bit cannot be written without the mode. */
	if (reg == CDS1_SWITCH_MODE)
		wanted->menu_entry = wanted->menu;
	spin_unlock_irqrestore(&cds1->lock, flags);

	keypanel_kick(cds1->kp);
}

/* The user has set the registers in @changed. If the scene uses them, it starts anew. */
void cds1_scene_changed(struct cds1 *cds1, u64 changed)
{
	struct cds1_wanted *wanted = &cds1->wanted;
	const u8 *regs = wanted->settings.regs;
	u8 mode = regs[CDS1_SWITCH_MODE];

	lockdep_assert_held(&cds1->lock);

	if (!(changed & (BIT_ULL(CDS1_SWITCH_MODE) | cds1_scene_registers(mode))))
		return;

	wanted->scene_serial++;
	wanted->menu_entry = regs[CDS1_ROTATION];
	wanted->video_playing = cds1_plays_video(mode);
	if (cds1_mode(mode) == CDS1_MODE_MENU)
		wanted->menu = wanted->menu_entry;

	/* These two move on by themselves, so the same values again mean "from the start". */
	wanted->restart = cds1_mode(mode) == CDS1_MODE_MENU || cds1_mode(mode) == CDS1_MODE_VIDEO;
}

/* Wakes the worker, and those who poll an attribute that the scene has changed. */
void cds1_notify_scene(struct cds1 *cds1)
{
	struct cds1_wanted *wanted = &cds1->wanted;
	bool menu, video;

	spin_lock_irq(&cds1->lock);
	menu = wanted->notified_menu != wanted->menu;
	video = wanted->notified_video != wanted->video_playing;
	wanted->notified_menu = wanted->menu;
	wanted->notified_video = wanted->video_playing;
	spin_unlock_irq(&cds1->lock);

	if (menu)
		keypanel_notify(cds1->kp, "menu");
	if (video)
		keypanel_notify(cds1->kp, "video_playing");
	keypanel_kick(cds1->kp);
}

void cds1_want_registers(struct cds1 *cds1, u8 reg, const u8 *values, size_t len)
{
	struct cds1_wanted *wanted = &cds1->wanted;

	spin_lock_irq(&cds1->lock);
	memcpy(&wanted->settings.regs[reg], values, len);
	if (reg == CDS1_ROTATION)
		wanted->menu_entry = values[0];
	cds1_scene_changed(cds1, BIT_ULL(reg));
	spin_unlock_irq(&cds1->lock);

	cds1_notify_scene(cds1);
}

int cds1_want_scene(struct cds1 *cds1, const char *text, size_t len)
{
	int err;

	spin_lock_irq(&cds1->lock);
	err = cds1_scene_parse(text, len, &cds1->wanted.settings);
	if (!err)
		cds1_scene_changed(cds1, BIT_ULL(CDS1_SWITCH_MODE));
	spin_unlock_irq(&cds1->lock);

	if (!err)
		cds1_notify_scene(cds1);
	return err;
}

/* Turns what is wanted and what is needed into one of the operation modes of 6.2.3. */
static void cds1_compose_features(struct cds1 *cds1, u8 *regs)
{
	bool idle = keypanel_is_idle(cds1->kp);
	u8 features = regs[CDS1_FEATURE_CFG];

	if (idle)
		features &= ~CDS1_FEATURE_DISPLAY;
	if (idle || cds1->wanted.input_open || cds1_mode(regs[CDS1_SWITCH_MODE]) == CDS1_MODE_MENU)
		features |= CDS1_FEATURE_TOUCH;

	if (features && !(features & CDS1_FEATURE_DISPLAY)) {
		features |= CDS1_FEATURE_SK;
		if (features & (CDS1_FEATURE_LED | CDS1_FEATURE_ALS)) {
			/* The only mode with the light sensor and no display has the LED on. */
			if (!(features & CDS1_FEATURE_LED))
				memset(&regs[CDS1_LED_COLOR_R], 0, CDS1_LED_COLORS);
			features |= CDS1_FEATURE_WHEEL | CDS1_FEATURE_LED;
		}
	}

	regs[CDS1_FEATURE_CFG] = features;
}

/* Fills @target with what the device should hold, and returns the set of registers to write. */
u64 cds1_compose(struct cds1 *cds1, struct cds1_settings *target)
{
	u64 due = cds1->wanted.restart ? BIT_ULL(CDS1_SWITCH_MODE) : 0;
	unsigned int reg;

	lockdep_assert_held(&cds1->lock);

	*target = cds1->wanted.settings;
	target->regs[CDS1_ROTATION] = cds1->wanted.menu_entry;
	cds1_compose_features(cds1, target->regs);

	for (reg = CDS1_FEATURE_CFG; reg < CDS1_SETTINGS_END; reg++)
		if (target->regs[reg] != cds1->sent.settings.regs[reg])
			due |= BIT_ULL(reg);
	if (!due && cds1->sent.any_write_due)
		due = BIT_ULL(CDS1_IRQ_CFG);
	return due;
}
