// SPDX-License-Identifier: GPL-2.0
/* How the CL01 starts, and follows its attribute blocks: sections 3 and 4. */
#include "cl01.h"

/* A set bit turns its feature off. */
#define NO_BUZZER	0x01
#define NO_ACK		0x02
#define NO_DONE		0x04
#define NO_RELEASES	0x08
#define NO_ERRORS	0x10
#define NO_TIMERS	0x20
#define NO_PRESSES	0x40
#define NO_ADDRESSES	0x80

#define CARD_FAULT	0x6f
#define DEFAULT_MS	(0x0a * 256)

static bool read_record(struct nkk *nkk, uint16_t address, uint8_t *record)
{
	nkk_store_read(&nkk->store, CL01_ATTRIBUTES, address, 0, record, CL01_RECORD_SIZE);
	return nkk_be16(record) == address;
}

struct cl01_setup cl01_read_setup(struct nkk *nkk)
{
	uint8_t record[CL01_RECORD_SIZE];

	if (!read_record(nkk, 0, record) || record[2] != CL01_SETUP_MARK)
		return (struct cl01_setup){ NO_ADDRESSES, { 0x0001, 0x0010 } };
	return (struct cl01_setup){ record[3], { nkk_be16(record + 4), nkk_be16(record + 6) } };
}

void cl01_take_flags(struct nkk *nkk, uint8_t flags)
{
	struct nkk_codes *codes = &nkk->codes;

	to_cl01(nkk)->flags = flags;
	codes->ack = flags & NO_ACK ? 0 : 0x61;
	codes->pong = sim_option_is(nkk->dev, "ping", "always") ? 0x61 : codes->ack;
	codes->done = flags & NO_DONE ? 0 : 0x79;
	codes->error = flags & NO_ERRORS ? 0 : 0x6e;
	codes->timeout = flags & NO_ERRORS ? 0 : 0x6c;
	for (int sw = 0; sw < NKK_SWITCHES; sw++) {
		codes->press[sw] = (uint8_t)(flags & NO_PRESSES ? 0 : 0x81 + sw);
		codes->release[sw] = (uint8_t)(flags & NO_RELEASES ? 0 : 0xb1 + sw);
		codes->timer[sw] = (uint8_t)(flags & NO_TIMERS ? 0 : 0x83 + sw);
		codes->address[sw] = (uint8_t)(flags & NO_ADDRESSES ? 0 : 0xfd + sw);
	}
}

unsigned int cl01_period(const struct nkk *nkk, const uint8_t *timers)
{
	const bool t1_first = sim_option_is(nkk->dev, "timer-order", "t1-t2");
	const unsigned int t1 = timers[!t1_first];
	const unsigned int t2 = timers[t1_first];

	return t1 * (t2 ? t2 : 256);
}

bool cl01_card_fails(struct nkk *nkk)
{
	if (!to_cl01(nkk)->card_faults)
		return false;
	to_cl01(nkk)->card_faults--;
	nkk_send(nkk, CARD_FAULT);
	return true;
}

/* Attributes that are not programmed read as zeros: no action, no timer. */
static bool read_attributes(struct nkk *nkk, uint16_t address, struct cl01_attributes *attributes)
{
	uint8_t record[CL01_RECORD_SIZE];

	*attributes = (struct cl01_attributes){ 0 };
	if (!address || !read_record(nkk, address, record))
		return false;
	attributes->action[0] = nkk_be16(record + 2);
	attributes->action[1] = nkk_be16(record + 4);
	attributes->end = nkk_be16(record + 6);
	attributes->period_ms = cl01_period(nkk, record + 8);
	return true;
}

static bool is_programmed(struct nkk *nkk, uint16_t address)
{
	struct cl01_attributes attributes;

	return read_attributes(nkk, address, &attributes);
}

static void restart_timer(struct nkk *nkk, int sw)
{
	const unsigned int ms = cl01_timer_ms(to_cl01(nkk), sw);

	if (ms && !nkk->held)
		nkk_timer_start(nkk, sw, ms * SIM_MS);
	else
		nkk_timer_stop(nkk, sw);
}

void cl01_restart_timers(struct nkk *nkk)
{
	for (int sw = 0; sw < NKK_SWITCHES; sw++)
		restart_timer(nkk, sw);
}

static void go_to(struct nkk *nkk, int sw, uint16_t address)
{
	nkk->sw[sw].current = address;
	nkk->sw[sw].update = true;
}

static void start_loop(struct nkk *nkk, int sw, uint16_t address)
{
	struct cl01 *cl01 = to_cl01(nkk);

	read_attributes(nkk, address, &cl01->active[sw]);
	cl01->temporary[sw] = false;
	nkk->sw[sw].start = address;
	go_to(nkk, sw, address);
	restart_timer(nkk, sw);
}

/* The manual only has 2E show a picture. On the related Dev Kit-8 it stops the timer. */
void cl01_select(struct nkk *nkk, int sw, uint16_t address)
{
	const bool only_stops = sim_option_is(nkk->dev, "select", "stop");

	if (only_stops || sim_option_is(nkk->dev, "select", "keep"))
		go_to(nkk, sw, address);
	else if (!sim_option_is(nkk->dev, "select", "strict") || is_programmed(nkk, address))
		start_loop(nkk, sw, address);
	if (only_stops || sim_option_is(nkk->dev, "select", "load-stop"))
		nkk_timer_stop(nkk, sw);
}

/* Steps 3 and 4 */
void cl01_start(struct nkk *nkk)
{
	static const uint16_t default_end[] = { 0x0010, 0x0020 };
	const struct cl01_setup setup = cl01_read_setup(nkk);
	struct cl01 *cl01 = to_cl01(nkk);

	cl01_take_flags(nkk, setup.flags);
	for (int sw = 0; sw < NKK_SWITCHES; sw++) {
		start_loop(nkk, sw, setup.start[sw]);
		if (!is_programmed(nkk, setup.start[sw])) {
			cl01->active[sw].end = default_end[sw];
			cl01->active[sw].period_ms = DEFAULT_MS;
		}
	}
	cl01_restart_timers(nkk);
}

/* Step 2 */
void cl01_boot_key(struct nkk *nkk, int key, bool down)
{
	for (int sw = 0; down && sw < NKK_SWITCHES; sw++) {
		struct ssd1331 *oled = &to_cl01(nkk)->oled[sw];

		if (key == 0 && oled->current > 0)
			oled->current--;
		if (key == 1 && oled->current < NKK_BRIGHTEST)
			oled->current++;
	}
	if (nkk->held)
		sim_timer_stop(&nkk->busy);
	else
		nkk_boot_wait(nkk);
}

/* Steps 6A and 6B */
void cl01_key(struct nkk *nkk, int key, bool down)
{
	struct cl01 *cl01 = to_cl01(nkk);
	const struct cl01_attributes pressed = cl01->active[key];

	if (down && !(cl01->flags & NO_BUZZER))
		cl01->beeps++;
	for (int sw = 0; down && sw < NKK_SWITCHES; sw++) {
		cl01->temporary[sw] = false;
		if (nkk->playing && is_programmed(nkk, pressed.action[sw]))
			start_loop(nkk, sw, pressed.action[sw]);
	}
	cl01_restart_timers(nkk);
}

/* Steps 6C and 6D */
void cl01_expire(struct nkk *nkk, int sw)
{
	struct cl01 *cl01 = to_cl01(nkk);
	struct cl01_attributes last;

	if (sim_option_is(nkk->dev, "temporary-timers", "once"))
		cl01->temporary[sw] = false;
	restart_timer(nkk, sw);

	if (nkk->sw[sw].current != cl01->active[sw].end) {
		go_to(nkk, sw, (uint16_t)(nkk->sw[sw].current + 1));
		/* The manual has a report here, and another in step 6G or 6H. */
		if (sim_option_is(nkk->dev, "step-report", "twice"))
			nkk_report_address(nkk, sw);
		return;
	}

	read_attributes(nkk, cl01->active[sw].end, &last);
	go_to(nkk, sw, nkk->sw[sw].start);
	for (int target = 0; target < NKK_SWITCHES; target++)
		if (last.action[target])
			start_loop(nkk, target, last.action[target]);
}

/* The firmware sends bare pixels, and relies on the window that it set at power-up. */
uint64_t cl01_show(struct nkk *nkk, int sw)
{
	const uint64_t duration = (uint64_t)sim_option_number(nkk->dev, "picture-ms") * SIM_MS;
	struct ssd1331 *oled = &to_cl01(nkk)->oled[sw];
	const size_t width = (size_t)oled->glass.right - oled->glass.left + 1;
	const size_t margin = (CL01_WIDTH - width) / 2;
	uint8_t row[CL01_WIDTH * 2];

	if (cl01_card_fails(nkk))
		return duration;
	if (!ssd1331_at_home(oled))
		sim_violation(nkk->dev, "picture %04x shown before the OLED window was restored",
			      nkk->sw[sw].current);
	for (size_t y = 0; y <= oled->glass.bottom; y++) {
		nkk_store_read(&nkk->store, CL01_PICTURES, nkk->sw[sw].current,
			       (y * CL01_WIDTH + margin) * 2, row, width * 2);
		ssd1331_data(oled, row, width * 2);
	}
	return duration;
}
