// SPDX-License-Identifier: GPL-2.0
/*
 * When a CDS1's video has ended. One flag tells of a video that ran out and of
 * one that was cut short (manual, 6.8), and the latter may come a frame late.
 * So a video that plays once starts only when no earlier one owes its flag.
 */

#include "cds1.h"

/* The longest that the flag of a video that was cut short is waited for. */
#define CDS1_VID_LATE_MS	1000
/* Some 2,000 frames fit a file, and the quickest lasts 60 ms (manual, 6.6.2). */
#define CDS1_VIDEO_MAX_MS	120000

static u8 cds1_sent_mode(struct cds1 *cds1)
{
	return cds1->sent.settings.regs[CDS1_SWITCH_MODE];
}

static bool cds1_video_awaits_end(struct cds1 *cds1)
{
	return cds1_plays_once(cds1_sent_mode(cds1)) && cds1->video.state == CDS1_VIDEO_RUNNING;
}

static void cds1_video_end(struct cds1 *cds1, enum cds1_video_state state)
{
	cds1->video.state = state;

	spin_lock_irq(&cds1->lock);
	if (cds1_scene_is_sent(cds1))
		cds1->wanted.video_playing = false;
	spin_unlock_irq(&cds1->lock);
	cds1_notify_scene(cds1);
}

/* The registers in @set are about to be written. */
void cds1_video_note_write(struct cds1 *cds1, u64 set)
{
	struct cds1_video *video = &cds1->video;

	if (!(set & (BIT_ULL(CDS1_SWITCH_MODE) | BIT_ULL(CDS1_VIDEO))))
		return;

	if (cds1_mode(cds1_sent_mode(cds1)) == CDS1_MODE_VIDEO && video->state != CDS1_VIDEO_OVER) {
		video->rest_until = video->owed_until;
		video->owed_until = ktime_add_ms(ktime_get(), CDS1_VID_LATE_MS);
	}
	video->state = CDS1_VIDEO_RUNNING;
	video->start = ktime_get();
}

/* Returns when the status must be read although nothing asks for it, or KTIME_MAX. */
ktime_t cds1_video_deadline(struct cds1 *cds1)
{
	if (cds1->video.owed_until)
		return cds1->video.owed_until;
	if (cds1_video_awaits_end(cds1))
		return ktime_add_ms(cds1->video.start, CDS1_VIDEO_MAX_MS);
	return KTIME_MAX;
}

/* A read of the status that began at @time has found the VID flag, or not. */
void cds1_video_take_flag(struct cds1 *cds1, bool flagged, ktime_t time)
{
	struct cds1_video *video = &cds1->video;

	if (video->owed_until) {
		if (flagged)
			video->owed_until = video->rest_until;
		if (!ktime_before(time, video->owed_until))
			video->owed_until = 0;
	} else if (cds1_video_awaits_end(cds1)) {
		if (flagged)
			cds1_video_end(cds1, CDS1_VIDEO_OVER);
		else if (!ktime_before(time, cds1_video_deadline(cds1)))
			cds1_video_end(cds1, CDS1_VIDEO_GIVEN_UP);
	}
}

/* The flag comes once, so nobody must go on waiting for one that may have been lost. */
void cds1_video_lose_flag(struct cds1 *cds1)
{
	if (cds1_video_awaits_end(cds1))
		cds1_video_end(cds1, CDS1_VIDEO_GIVEN_UP);
}

/* The manual has no code for a file that is rejected, so any error at the start may be that. */
void cds1_video_take_error(struct cds1 *cds1, u8 error)
{
	if (!cds1_plays_video(cds1_sent_mode(cds1)) || cds1->video.state != CDS1_VIDEO_RUNNING)
		return;

	if (error == CDS1_ERROR_FILE || error == CDS1_ERROR_OPEN_FILE ||
	    ktime_ms_delta(ktime_get(), cds1->video.start) < CDS1_SCENE_SETTLES_MS)
		cds1_video_end(cds1, CDS1_VIDEO_GIVEN_UP);
}
