// SPDX-License-Identifier: GPL-2.0
/*
 * Recovery after a reset, an error or noise. It reads the CDS1's settings back;
 * whatever then differs from the wanted state is written in the ordinary way.
 */

#include <linux/bitops.h>
#include <linux/regmap.h>
#include <linux/string.h>

#include "cds1.h"

/* Registers F6 to F8. */
struct cds1_diagnosis {
	u8 touch_status;
	u8 error;
	u8 reset_reason;
};

/* Manual, 6.8. */
const char *cds1_error_text(u8 error)
{
	static const char *const texts[] = {
		"none", "unknown error", "operating system error", "mutex error", "signal error",
		"signal timeout", "out of range", "out of upper range", "out of lower range",
		"write protection error", "read protection error", "initialization error",
		"invalid parameter", "parameter not found", "file error", "open file error",
		"close file error", "unhandled state", "unhandled event", "buffer overflow",
		"buffer underrun",
	};

	return error < ARRAY_SIZE(texts) ? texts[error] : "undocumented error";
}

static int cds1_read_settings(struct cds1 *cds1, struct cds1_settings *found)
{
	int err;

	err = regmap_raw_read(cds1->regmap, CDS1_FEATURE_CFG, &found->regs[CDS1_FEATURE_CFG],
			      CDS1_CONFIG_END - CDS1_FEATURE_CFG) ?:
	      regmap_raw_read(cds1->regmap, CDS1_SWITCH_MODE, &found->regs[CDS1_SWITCH_MODE],
			      CDS1_SETTINGS_END - CDS1_SWITCH_MODE);
	if (err)
		return err;

	/* No write can clear this bit, so it is no part of the wanted state. */
	if (found->regs[CDS1_SWITCH_MODE] & CDS1_CONFIG_MODE)
		WRITE_ONCE(cds1->config_mode, true);
	found->regs[CDS1_SWITCH_MODE] &= ~CDS1_CONFIG_MODE;
	return 0;
}

static bool cds1_looks_reset(const struct cds1_settings *found)
{
	return !found->regs[CDS1_FEATURE_CFG] &&
	       !memchr_inv(&found->regs[CDS1_SWITCH_MODE], 0, CDS1_SETTINGS_END - CDS1_SWITCH_MODE);
}

static void cds1_forget_pictures(struct cds1_wanted *wanted, u64 set)
{
	unsigned int reg;

	for (reg = CDS1_ROTATION; reg < CDS1_SETTINGS_END; reg++)
		if (set & BIT_ULL(reg))
			wanted->settings.regs[reg] = 0;
	if (set & BIT_ULL(CDS1_ROTATION))
		wanted->menu_entry = 0;
}

/* Returns whether the wanted scene had to go. */
static bool cds1_spare_device(struct cds1 *cds1, bool guilty)
{
	struct cds1_wanted *wanted = &cds1->wanted;
	u8 *mode = &wanted->settings.regs[CDS1_SWITCH_MODE];

	lockdep_assert_held(&cds1->lock);

	/* The missing picture's number must not lie in wait for a later scene. */
	if (cds1->error == CDS1_ERROR_FILE)
		cds1_forget_pictures(wanted, ~cds1_scene_registers(*mode));
	if (!guilty)
		return false;

	cds1_refuse_scene(cds1, &cds1->blame.scene);
	if (cds1->sent.scene_serial != wanted->scene_serial &&
	    !cds1_scene_is_refused(cds1, &wanted->settings))
		return false;

	*mode &= CDS1_SCREEN_SAVER;
	cds1_scene_changed(cds1, BIT_ULL(CDS1_SWITCH_MODE));
	cds1_forget_pictures(wanted, CDS1_PICTURE_SET);
	return true;
}

static void cds1_after_reset(struct cds1 *cds1)
{
	enum cds1_verdict verdict = cds1_blame_reset(cds1);
	struct cds1_wanted *wanted = &cds1->wanted;
	char scene[CDS1_SCENE_SIZE];
	bool replaced;

	keypanel_count(cds1->kp, KEYPANEL_RESETS);
	WRITE_ONCE(cds1->config_mode, false);
	cds1->sent.reset = false;
	cds1->sent.mode_due = false;
	cds1->video.owed_until = 0;
	if (verdict == CDS1_RESET_FROM_OUTSIDE)
		cds1_drive_may_change(cds1);

	spin_lock_irq(&cds1->lock);
	replaced = verdict != CDS1_RESET_FROM_OUTSIDE &&
		   cds1_spare_device(cds1, verdict == CDS1_SCENE_GUILTY);
	if (cds1_mode(wanted->settings.regs[CDS1_SWITCH_MODE]) == CDS1_MODE_MENU)
		wanted->menu_entry = wanted->menu;
	spin_unlock_irq(&cds1->lock);

	if (verdict == CDS1_SCENE_GUILTY) {
		cds1_scene_format(&cds1->blame.scene, scene);
		keypanel_count(cds1->kp, CDS1_DROPPED_SCENES);
		dev_warn_ratelimited(&cds1->kp->dev,
				     "dropped scene \"%s\", which resets the device (error: %s); check its files\n",
				     scene, cds1_error_text(cds1->error));
	}
	if (replaced) {
		cds1_notify_scene(cds1);
		keypanel_notify(cds1->kp, "scene");
	}
}

static int cds1_diagnose(struct cds1 *cds1)
{
	struct cds1_diagnosis diagnosis;
	int err;

	err = regmap_raw_read(cds1->regmap, CDS1_TOUCH_STATUS, &diagnosis, sizeof(diagnosis));
	if (err)
		return err;

	if (!cds1->wheel.due)
		cds1->wheel.segment = diagnosis.touch_status;
	if (diagnosis.error && cds1->events.reset_flagged)
		keypanel_count(cds1->kp, CDS1_DEVICE_ERRORS);
	WRITE_ONCE(cds1->error, diagnosis.error);
	WRITE_ONCE(cds1->reset_reason, diagnosis.reset_reason);
	return 0;
}

int cds1_audit(struct cds1 *cds1)
{
	bool flagged = cds1->events.reset_flagged;
	struct cds1_sent *sent = &cds1->sent;
	struct cds1_settings found = { };
	u8 old_error = cds1->error;
	bool reset;
	int err;

	err = cds1_read_settings(cds1, &found);
	if (err)
		return err;

	/* One flag stands for a reset and for an error, and a fault may have hidden it. */
	reset = sent->known && (flagged || cds1_looks_reset(&found)) &&
		memcmp(&found, &sent->settings, sizeof(found));
	if (reset || flagged || !keypanel_is_online(cds1->kp)) {
		err = cds1_diagnose(cds1);
		if (err)
			return err;
	}

	if (reset)
		cds1_after_reset(cds1);
	else if (flagged && cds1->error)
		cds1_video_take_error(cds1, cds1->error);
	if (flagged || cds1->error != old_error)
		keypanel_notify(cds1->kp, "error");

	sent->settings = found;
	sent->known = true;
	sent->unconfirmed = false;
	cds1->events.reset_flagged = false;
	clear_bit(CDS1_AUDIT_DUE, &cds1->flags);
	return 0;
}
