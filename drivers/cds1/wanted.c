// SPDX-License-Identifier: GPL-2.0
/*
 * The CDS1's wanted state. It is kept as registers, so that every interface
 * that touches a setting sees what the others did.
 */

#include <linux/string.h>

#include "cds1.h"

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

/* Changes some bits of a register of the configuration, in any context. */
void cds1_want(struct cds1 *cds1, u8 reg, u8 mask, u8 value)
{
	u8 *regs = cds1->wanted.settings.regs;
	unsigned long flags;

	spin_lock_irqsave(&cds1->lock, flags);
	regs[reg] = (regs[reg] & ~mask) | (value & mask);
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

void cds1_refuse_scene(struct cds1 *cds1, const struct cds1_settings *scene)
{
	struct cds1_wanted *wanted = &cds1->wanted;

	lockdep_assert_held(&cds1->lock);

	wanted->refused[wanted->refused_next] = cds1_scene_files(scene);
	wanted->refused_next = (wanted->refused_next + 1) % CDS1_REFUSED_SCENES;
}

/* Whether @scene needs all the files of one that has reset the device. */
bool cds1_scene_is_refused(struct cds1 *cds1, const struct cds1_settings *scene)
{
	const struct cds1_files *refused = cds1->wanted.refused;
	struct cds1_files files = cds1_scene_files(scene);
	unsigned int i;

	lockdep_assert_held(&cds1->lock);

	for (i = 0; i < CDS1_REFUSED_SCENES; i++)
		if (refused[i].count && cds1_files_include(&files, &refused[i]))
			return true;
	return false;
}

void cds1_drive_may_change(struct cds1 *cds1)
{
	spin_lock_irq(&cds1->lock);
	memset(cds1->wanted.refused, 0, sizeof(cds1->wanted.refused));
	spin_unlock_irq(&cds1->lock);
}

/* Takes @settings, in which the user has set @reg, unless their scene is refused. */
static int cds1_take_settings(struct cds1 *cds1, const struct cds1_settings *settings, u8 reg)
{
	struct cds1_wanted *wanted = &cds1->wanted;

	if (reg >= CDS1_SWITCH_MODE && cds1_scene_is_refused(cds1, settings))
		return -ENOENT;

	wanted->settings = *settings;
	if (reg == CDS1_ROTATION)
		wanted->menu_entry = settings->regs[CDS1_ROTATION];
	/* A menu is sent again for a new background, and keeps its place. */
	if (reg == CDS1_BACKGROUND && cds1_mode(settings->regs[CDS1_SWITCH_MODE]) == CDS1_MODE_MENU)
		wanted->menu_entry = wanted->menu;
	cds1_scene_changed(cds1, BIT_ULL(reg));
	return 0;
}

int cds1_want_registers(struct cds1 *cds1, u8 reg, const u8 *values, size_t len)
{
	struct cds1_settings settings;
	int err;

	spin_lock_irq(&cds1->lock);
	settings = cds1->wanted.settings;
	memcpy(&settings.regs[reg], values, len);
	err = cds1_take_settings(cds1, &settings, reg);
	spin_unlock_irq(&cds1->lock);
	if (err)
		return err;

	if (reg >= CDS1_SWITCH_MODE)
		keypanel_content_written(cds1->kp);
	cds1_notify_scene(cds1);
	return 0;
}

int cds1_want_scene(struct cds1 *cds1, const char *text, size_t len)
{
	struct cds1_settings settings;
	int err;

	spin_lock_irq(&cds1->lock);
	settings = cds1->wanted.settings;
	err = cds1_scene_parse(text, len, &settings) ?:
	      cds1_take_settings(cds1, &settings, CDS1_SWITCH_MODE);
	spin_unlock_irq(&cds1->lock);
	if (err)
		return err;

	keypanel_content_written(cds1->kp);
	cds1_notify_scene(cds1);
	return 0;
}

/* Its bit cannot be written without the mode, so a menu keeps its place and a video does not. */
void cds1_want_screen_saver(struct cds1 *cds1, bool on)
{
	struct cds1_wanted *wanted = &cds1->wanted;
	u8 *mode = &wanted->settings.regs[CDS1_SWITCH_MODE];

	spin_lock_irq(&cds1->lock);
	if (on != !!(*mode & CDS1_SCREEN_SAVER)) {
		*mode ^= CDS1_SCREEN_SAVER;
		if (cds1_mode(*mode) == CDS1_MODE_VIDEO)
			cds1_scene_changed(cds1, BIT_ULL(CDS1_SWITCH_MODE));
		wanted->menu_entry = wanted->menu;
	}
	spin_unlock_irq(&cds1->lock);

	cds1_notify_scene(cds1);
}

/* Whether what the device says of a menu or a video is about the wanted one. */
bool cds1_scene_is_sent(struct cds1 *cds1)
{
	lockdep_assert_held(&cds1->lock);

	return !cds1->sent.mode_due && cds1->sent.scene_serial == cds1->wanted.scene_serial;
}

/* Turns what is wanted and what is needed into one of the operation modes of 6.2.3. */
static void cds1_compose_features(struct cds1 *cds1, u8 *regs)
{
	bool idle = keypanel_is_idle(cds1->kp);
	u8 features = regs[CDS1_FEATURE_CFG];

	if (idle || cds1->sent.stale)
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
