// SPDX-License-Identifier: GPL-2.0
/* The steps for the NKK CL01. */

#include <sys/ioctl.h>

#include "base/user.h"
#include "check/nkk.h"

#define START_MS	15000
#define UPLOADS		2

static bool is_turned_off(uint8_t flag)
{
	struct nkk_setup setup = { .flags = NKK_CL01_NO_ADDRESSES };

	ioctl(checked_store.fd, NKK_IOC_READ_SETUP, &setup);

	return setup.flags & flag;
}

static enum verdict addresses(struct session *session)
{
	if (is_turned_off(NKK_CL01_NO_ADDRESSES))
		return skip(session, "Its address reports are off; see report_addresses.");

	return nkk_check_addresses(session);
}

/* Holds if a timer, set while playback is stopped, runs out after about @ms. */
static enum verdict timer_runs(struct session *session, uint8_t timer1, uint8_t timer2, int ms)
{
	struct nkk_timers timers = { .timer1 = { timer1 }, .timer2 = { timer2 } };
	struct nkk_event event;
	uint64_t start;

	if (is_turned_off(NKK_CL01_NO_TIMERS))
		return skip(session, "Its timer reports are off.");

	nkk_drop_events();
	if (!nkk_try(session, NKK_IOC_SET_TIMERS, &timers))
		return VERDICT_FAILS;

	start = clock_ms();
	while (clock_ms() - start < 2U * ms && nkk_next_event(NKK_EVENT_TIMER, 2 * ms, &event)) {
		int took = (int)(clock_ms() - start);

		if (!event.display)
			return judge(session, took > ms / 2, "%u x %u took %d ms.", timer1, timer2,
				     took);
	}

	return judge(session, false, "%u x %u did not run out.", timer1, timer2);
}

static enum verdict timer_order(struct session *session)
{
	return timer_runs(session, 4, 0, 4 * 256);
}

static enum verdict temporary_timers(struct session *session)
{
	return timer_runs(session, 20, 20, 20 * 20);
}

/* Either answer is allowed for; the owner needs to know which it is. */
static enum verdict page_starts(struct session *session)
{
	enum verdict verdict;
	long address;

	if (!owner_gives(session, "Which slot is the first of a page that moves?", 1,
			 checked_store.info.last_address, &address))
		return skip(session, "That takes a page with several frames.");

	device_write(&session->device, "playback", "1");
	pause_ms(500);
	if (!nkk_try(session, NKK_IOC_SHOW, &(struct nkk_show){ { address } }))
		return VERDICT_FAILS;

	verdict = question(session, "Does switch 1 play that page by itself?");
	if (verdict == VERDICT_SKIPPED)
		return verdict;

	return observe(session, "Selecting a slot %s its page.",
		       verdict == VERDICT_HOLDS ? "starts" : "does not start");
}

static bool inside_frame(const struct format *format, int x, int y)
{
	return x && y && x < format->width - 1 && y < format->height - 1;
}

static enum verdict window(struct session *session)
{
	enum verdict verdict;
	char path[PATH_MAX];

	/* The two of per-key would store the frame. */
	if (!device_node(&session->device, NODE_FB, 0, path) ||
	    device_node(&session->device, NODE_FB, 1, path) || screen_keep(session))
		return skip(session, "That takes the parameter fb=mirror.");

	screen_draw(session, inside_frame);
	verdict = question(session, "Is there a thin white frame along all four edges?");
	if (!nkk_select(session, 1))
		return VERDICT_FAILS;
	if (verdict != VERDICT_HOLDS)
		return verdict;

	return question(session, "Does switch 1 now show a whole stored picture?");
}

static enum verdict brightness_command(struct session *session)
{
	static const char warning[] =
		"From now on the backlight will override the level set at the CL01. Try it?";
	char backlight[PATH_MAX];

	if (!device_node(&session->device, NODE_BACKLIGHT, 0, backlight) ||
	    !owner_agrees(session, warning))
		return skip(session, "No brightness was sent.");

	change_in(session, backlight, "brightness", "0");
	pause_ms(1500);
	change_in(session, backlight, "brightness", "15");

	return question(session, "Did both get darker, and then bright?");
}

static enum verdict dimming(struct session *session)
{
	change(session, "dim", "1");
	pause_ms(1500);
	change(session, "dim", "0");

	return question(session, "Did both dim, and come back?");
}

static enum verdict power_after_restart(struct session *session)
{
	enum verdict verdict;
	char backlight[PATH_MAX];

	if (!device_node(&session->device, NODE_BACKLIGHT, 0, backlight))
		return skip(session, "It has no backlight.");

	change_in(session, backlight, "bl_power", "4");
	pause_ms(500);
	verdict = restarts_within(session, START_MS);
	change_in(session, backlight, "bl_power", "0");

	return verdict == VERDICT_HOLDS ? question(session, "Are both lit again?") : verdict;
}

static enum verdict quiet_uploads(struct session *session)
{
	uint8_t data[NKK_MAX_PICTURE_SIZE];
	struct nkk_picture picture = {
		(uintptr_t)data, nkk_format_size(NKK_FORMAT_64X48), NKK_FORMAT_64X48, 1
	};
	bool whole = true;

	if (!owner_acts(session, "Start tapping its keys, and go on for three seconds.", NULL))
		return VERDICT_SKIPPED;

	for (int i = 0; i < UPLOADS && whole; i++)
		whole = nkk_try(session, NKK_IOC_READ_PICTURE, &picture);

	return judge(session, whole, "A picture was read meanwhile.");
}

static enum verdict start_time(struct session *session)
{
	return restarts_within(session, START_MS);
}

static const struct step steps[] = {
	{ "Pixels are BGR565", nkk_check_colours, false },
	{ "A reported address is two raw bytes", addresses, true },
	{ "A timer is the product of its two bytes", timer_order, true },
	{ "Temporary timers need playback", temporary_timers, false },
	{ "Selecting a slot may not start its page", page_starts, false },
	{ "The modules are SSD1331s", window, false },
	{ "87 with 0 to 15 is the brightness", brightness_command, false },
	{ "\"Display on\" ends dimming", dimming, false },
	{ "A restart turns the displays and their supply on", power_after_restart, false },
	{ "No report comes in the middle of an upload", quiet_uploads, false },
	{ "It starts within", start_time, true },
};

const struct checklist nkk_cl01_checklist = {
	"nkk-cl01.md", steps, COUNT(steps), nkk_check_prepare, nkk_check_finish
};
