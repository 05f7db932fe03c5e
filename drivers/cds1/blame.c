// SPDX-License-Identifier: GPL-2.0
/*
 * Which scene has reset a CDS1. The reset shows only once the device is back,
 * seconds later, and by then other scenes may have been sent. Where that leaves
 * doubt, the next scenes go one at a time, until the guilty one does it again.
 */

#include <linux/string.h>

#include "cds1.h"

/* A scene is refused after so many resets that name no missing file. */
#define CDS1_STRIKES		3
/* A reset found so soon after a scene was sent may be its doing; this includes the boot. */
#define CDS1_BLAME_MS		30000

#define CDS1_SELF_RSTF		(CDS1_WWDG_RSTF | CDS1_IWDG_RSTF | CDS1_SFT_RSTF)

/* The scene in @target is about to be sent. */
void cds1_blame_note_scene(struct cds1 *cds1, const struct cds1_settings *target)
{
	struct cds1_files before = cds1_scene_files(&cds1->blame.scene);
	struct cds1_files files = cds1_scene_files(target);
	struct cds1_blame *blame = &cds1->blame;

	if (!cds1_files_include(&files, &before) || !cds1_files_include(&before, &files)) {
		if (before.count)
			blame->earlier_time = blame->time;
		blame->strikes = 0;
	}

	blame->scene = *target;
	blame->time = ktime_get();
	blame->on_trial = files.count && ktime_before(blame->time, blame->trials_until);
}

/* The display is about to be lit. While dark, it may not have looked for its files. */
void cds1_blame_note_light(struct cds1 *cds1)
{
	if (cds1_mode(cds1->sent.settings.regs[CDS1_SWITCH_MODE]) != CDS1_MODE_BLACK)
		cds1->blame.time = ktime_get();
}

/* Returns when a read of the status will clear the scene on trial, or KTIME_MAX. */
ktime_t cds1_blame_deadline(struct cds1 *cds1)
{
	return cds1->blame.on_trial ? ktime_add_ms(cds1->blame.time, CDS1_SCENE_SETTLES_MS) :
				      KTIME_MAX;
}

/* The device has answered a request of @time. */
void cds1_blame_note_answer(struct cds1 *cds1, ktime_t time)
{
	if (!ktime_before(time, cds1_blame_deadline(cds1)))
		cds1->blame.on_trial = false;
	/* With an audit due, it may have been reset meanwhile. */
	if (!test_bit(CDS1_AUDIT_DUE, &cds1->flags))
		cds1->blame.alive_time = time;
}

static bool cds1_earlier_scene_is_cleared(const struct cds1_blame *blame)
{
	return !blame->earlier_time ||
	       ktime_ms_delta(blame->alive_time, blame->earlier_time) >= CDS1_SCENE_SETTLES_MS ||
	       ktime_ms_delta(blame->time, blame->earlier_time) >= CDS1_BLAME_MS;
}

/**
 * cds1_blame_reset() - judge a reset, by the error and the reason just read
 * @cds1: the device
 *
 * Return: the verdict on the scene last sent.
 */
enum cds1_verdict cds1_blame_reset(struct cds1 *cds1)
{
	struct cds1_blame *blame = &cds1->blame;
	bool has_files = cds1_scene_files(&blame->scene).count;
	bool alone = cds1_earlier_scene_is_cleared(blame);
	ktime_t now = ktime_get();
	bool recent = ktime_ms_delta(now, blame->time) < CDS1_BLAME_MS;

	/* The device starts black, so no scene of before can cause the next reset. */
	blame->time = 0;
	blame->earlier_time = 0;
	blame->on_trial = false;

	if (cds1->sent.reset || !(cds1->error || cds1->reset_reason & CDS1_SELF_RSTF)) {
		blame->strikes = 0;
		return CDS1_RESET_FROM_OUTSIDE;
	}

	if (cds1->error == CDS1_ERROR_FILE && cds1->events.reset_flagged) {
		if (has_files && alone)
			return CDS1_SCENE_GUILTY;
		blame->trials_until = ktime_add_ms(now, CDS1_BLAME_MS);
		return CDS1_SCENE_IN_DOUBT;
	}

	/* The error code may not outlast the reset, and other errors reset the device too. */
	blame->strikes = has_files && recent ? blame->strikes + 1 : 0;

	return blame->strikes >= CDS1_STRIKES ? CDS1_SCENE_GUILTY : CDS1_SCENE_IN_DOUBT;
}
