// SPDX-License-Identifier: GPL-2.0
/*
 * A block names its targets by switch, while a page says "this switch" and "the
 * other". So a page with links gets slots of its own for each switch that shows it.
 * A loop has one timer, so frames of different lengths become a chain of loops.
 */

#include <stdlib.h>
#include <string.h>

#include "nkk/plan.h"

/* The flags of a CL01 that has no set-up block. */
#define CL01_DEFAULT_FLAGS	NKK_CL01_NO_ADDRESSES

#define KIND(kind)	(1U << NKK_KIT_##kind)
#define CL01S		(KIND(CL01_SWITCH) | KIND(CL01_DISPLAY))

/* The kinds of controller that lack a key of the file. */
static const unsigned int lacking[NKK_KEYS] = {
	[SET_START2] = KIND(ROCKER),
	[SET_PRESS_OTHER] = KIND(ROCKER),
	[SET_LOOP_END_OTHER] = KIND(ROCKER),
	[SET_SWITCH] = KIND(ROCKER),
	[SET_PRESS_TOP] = ~KIND(ROCKER),
	[SET_PRESS_MIDDLE] = ~KIND(ROCKER),
	[SET_PRESS_BOTTOM] = ~KIND(ROCKER),
	[SET_BRIGHTNESS] = CL01S,
	[SET_BEEP] = ~CL01S,
	[SET_REPORT_ADDRESSES] = ~CL01S,
};

struct loop {
	size_t frame;		/* its first */
	size_t frame_count;
	unsigned int ms;
	unsigned int first;
	unsigned int last;
};

static struct ini_place line_of(const struct nkk_plan *plan, unsigned int line)
{
	return (struct ini_place){ plan->pages->path, line };
}

static enum status check_keys(const struct nkk_plan *plan, const struct nkk_page *page)
{
	for (int key = 0; key < NKK_KEYS; key++)
		if (page->settings[key].line && lacking[key] & 1U << plan->info->kit)
			return ini_fail(line_of(plan, page->settings[key].line),
					"a controller of the kind %s has no use for %s",
					nkk_kind_names[plan->info->kit], nkk_key_name(key));

	return STATUS_OK;
}

static unsigned int switch_led_by(enum nkk_key key, unsigned int own)
{
	return key == SET_PRESS_OTHER || key == SET_LOOP_END_OTHER ? !own : own;
}

static void reach(struct nkk_plan *plan, size_t page, unsigned int sw)
{
	const struct nkk_setting *settings = plan->pages->pages[page].settings;

	if (plan->placings[page][sw].needed)
		return;

	plan->placings[page][sw].needed = true;
	for (int key = SET_PRESS; key <= SET_LOOP_END_OTHER; key++)
		if (settings[key].line)
			reach(plan, settings[key].value, switch_led_by(key, sw));
}

static size_t start_page(const struct nkk_plan *plan, unsigned int sw)
{
	return plan->pages->panel.settings[SET_START1 + sw].value;
}

static void choose_switches(struct nkk_plan *plan)
{
	const struct nkk_pages *pages = plan->pages;

	for (unsigned int sw = 0; sw < plan->info->displays; sw++)
		reach(plan, start_page(plan, sw), sw);
	for (size_t i = 0; i < pages->count; i++)
		if (pages->pages[i].settings[SET_SWITCH].line)
			reach(plan, i, pages->pages[i].settings[SET_SWITCH].value - 1);

	/* What is left is for an application to select, on any switch. */
	for (size_t i = 0; i < pages->count; i++)
		if (!plan->placings[i][0].needed && !plan->placings[i][1].needed)
			for (unsigned int sw = 0; sw < plan->info->displays; sw++)
				reach(plan, i, sw);
}

static bool has_link(const struct nkk_page *page, enum nkk_key first, enum nkk_key last)
{
	for (enum nkk_key key = first; key <= last; key++)
		if (page->settings[key].line)
			return true;

	return false;
}

static enum status out_of_slots(const struct nkk_plan *plan, const struct nkk_page *page)
{
	return ini_fail(line_of(plan, page->line), "[%s] does not fit: the controller has %u slots",
			page->name, plan->info->last_address - plan->info->scratch_count);
}

static enum status load_page(const struct nkk_plan *plan, const struct nkk_page *page,
			     unsigned int sw, struct nkk_placing *placing)
{
	bool ends = has_link(page, SET_LOOP_END, SET_LOOP_END_OTHER);

	for (size_t i = 0; i < (page->picture_count ?: 1); i++) {
		enum status status = nkk_load_frames(plan->pages->path, page, i,
						     &plan->info->display[sw], placing);

		if (status)
			return status;
		if (placing->frame_count > plan->info->last_address)
			return out_of_slots(plan, page);
	}

	for (size_t i = 0; i < placing->frame_count; i++) {
		unsigned int *ms = &placing->frames[i].ms;

		*ms = page->settings[SET_FRAME_MS].value ?: *ms;
		if (placing->frame_count == 1 && !ends)
			*ms = 0;
		else if (!*ms)
			return ini_fail(line_of(plan, page->line),
					"[%s] needs frame_ms, the time that a picture shows",
					page->name);
		else if (*ms > NKK_MAX_FRAME_MS)
			return ini_fail(line_of(plan, page->line),
					"[%s] needs frame_ms: frame %zu lasts %u ms, over the limit of %d",
					page->name, i + 1, *ms, NKK_MAX_FRAME_MS);
	}

	return STATUS_OK;
}

/*
 * Steps to the next frames of equal length, and gives them slots. Begin with
 * @loop all zero, but for .last, which is the slot before the first to use.
 */
static bool next_loop(const struct nkk_plan *plan, const struct nkk_placing *placing,
		      struct loop *loop)
{
	const struct nkk_info *info = plan->info;
	size_t frame = loop->frame + loop->frame_count, count = 1, slots;
	unsigned int first = loop->last + 1, ms;

	if (frame == placing->frame_count)
		return false;

	ms = placing->frames[frame].ms;
	while (frame + count < placing->frame_count && placing->frames[frame + count].ms == ms)
		count++;

	/* A CL01 needs two blocks: the first says where a press leads, the last the end. */
	slots = count;
	if (!nkk_is_kit(info->kit) && count == 1 && ms) {
		slots = 2;
		ms = (ms + 1) / 2;
	}
	if (first < info->scratch_first + info->scratch_count + 0U &&
	    first + slots > info->scratch_first)
		first = info->scratch_first + info->scratch_count;

	*loop = (struct loop){ frame, count, ms, first, first + slots - 1 };

	return true;
}

/* One loop that leads nowhere is the same to both switches. */
static bool can_share(const struct nkk_page *page, const struct nkk_placing *placing)
{
	for (size_t i = 1; i < placing->frame_count; i++)
		if (placing->frames[i].ms != placing->frames[0].ms)
			return false;

	return !has_link(page, SET_PRESS, SET_LOOP_END_OTHER);
}

static enum status place(struct nkk_plan *plan, size_t index, unsigned int sw)
{
	struct nkk_placing *placing = &plan->placings[index][sw];
	const struct nkk_placing *other = &plan->placings[index][!sw];
	const struct nkk_page *page = &plan->pages->pages[index];
	struct loop loop = { .last = plan->next_address - 1 };
	enum status status;

	if (!placing->needed || placing->first)
		return STATUS_OK;

	status = load_page(plan, page, sw, placing);
	if (status)
		return status;

	if (other->first && can_share(page, placing)) {
		placing->first = other->first;
		placing->last = other->last;
		return STATUS_OK;
	}

	while (next_loop(plan, placing, &loop))
		placing->first = placing->first ?: loop.first;
	placing->last = loop.last;
	plan->next_address = loop.last + 1;

	return loop.last > plan->info->last_address ? out_of_slots(plan, page) : STATUS_OK;
}

static void set_timers(struct nkk_attributes *block, unsigned int ms)
{
	unsigned int least = ms;

	for (unsigned int t2 = 1; t2 <= UINT8_MAX && least; t2++) {
		unsigned int t1 = (ms + t2 / 2) / t2, error = abs((int)(t1 * t2) - (int)ms);

		if (t1 <= UINT8_MAX && error < least) {
			least = error;
			block->timer1 = t1;
			block->timer2 = t2;
		}
	}
}

static unsigned int target(const struct nkk_plan *plan, const struct nkk_page *page,
			   enum nkk_key key, unsigned int sw)
{
	const struct nkk_setting *link = &page->settings[key];

	return link->line ? plan->placings[link->value][switch_led_by(key, sw)].first : 0;
}

/* The block as a kit has it. @next is where the loop leads if the page does not say. */
static struct nkk_attributes loop_block(const struct nkk_plan *plan, const struct nkk_page *page,
					unsigned int sw, const struct loop *loop, unsigned int next)
{
	unsigned int press = target(plan, page, SET_PRESS, sw);
	struct nkk_attributes block = {
		.format = nkk_block_format(plan->info->display[sw].format),
		.address = loop->first,
		.end = loop->last,
	};

	set_timers(&block, loop->ms);
	if (plan->info->kit == NKK_KIT_ROCKER) {
		for (int i = 0; i < NKK_MAX_KEYS; i++)
			block.press[i] = target(plan, page, SET_PRESS_TOP + i, sw) ?: press;
	} else {
		block.press[sw] = press;
		block.press[!sw] = target(plan, page, SET_PRESS_OTHER, sw);
	}

	/* The last loop is the one that leads back, or nowhere. */
	block.jump[sw] = next;
	if (next < loop->first) {
		block.jump[sw] = target(plan, page, SET_LOOP_END, sw) ?: next;
		block.jump[!sw] = target(plan, page, SET_LOOP_END_OTHER, sw);
	}

	return block;
}

/* A CL01 cannot be erased, so every slot gets a block, lest an old one stay. */
static void add_cl01_blocks(struct nkk_contents *contents, struct nkk_attributes block)
{
	struct nkk_attributes rest = { .format = block.format, .address = block.address };
	uint16_t jump[NKK_MAX_DISPLAYS];

	memcpy(jump, block.jump, sizeof(jump));
	memset(block.jump, 0, sizeof(jump));
	nkk_add_block(contents, &block);
	while (rest.address < block.end) {
		if (++rest.address == block.end)
			memcpy(rest.press, jump, sizeof(jump));
		nkk_add_block(contents, &rest);
	}
}

static void fill(struct nkk_plan *plan, size_t index, unsigned int sw)
{
	const struct nkk_placing *placing = &plan->placings[index][sw];
	const struct nkk_display *displays = plan->info->display;
	bool shared = sw && placing->first == plan->placings[index][0].first;
	struct loop loop = { .last = placing->first - 1 };

	if (!placing->needed || (shared && displays[0].format == displays[1].format))
		return;

	while (next_loop(plan, placing, &loop)) {
		unsigned int next = loop.frame ? placing->first : 0;
		struct nkk_attributes block;
		struct loop ahead = loop;

		for (unsigned int i = 0; i <= loop.last - loop.first; i++)
			nkk_add_picture(&plan->contents, displays[sw].format, loop.first + i,
					placing->frames[loop.frame + i % loop.frame_count].data);
		if (shared)
			continue;

		if (next_loop(plan, placing, &ahead))
			next = ahead.first;
		block = loop_block(plan, &plan->pages->pages[index], sw, &loop, next);
		if (nkk_is_kit(plan->info->kit))
			nkk_add_block(&plan->contents, &block);
		else
			add_cl01_blocks(&plan->contents, block);
	}
}

static void set_flag(struct nkk_setup *setup, uint8_t off, const struct nkk_setting *setting)
{
	if (setting->line)
		setup->flags = (setup->flags & ~off) | (setting->value ? 0 : off);
}

void nkk_plan_setup(const struct nkk_plan *plan, struct nkk_setup *setup)
{
	const struct nkk_setting *settings = plan->pages->panel.settings;

	for (unsigned int sw = 0; sw < NKK_MAX_DISPLAYS; sw++)
		setup->start[sw] = plan->placings[start_page(plan, sw)][sw].first ?: 1;
	if (settings[SET_BRIGHTNESS].line)
		setup->brightness = settings[SET_BRIGHTNESS].value;
	set_flag(setup, NKK_CL01_NO_BUZZER, &settings[SET_BEEP]);
	set_flag(setup, NKK_CL01_NO_ADDRESSES, &settings[SET_REPORT_ADDRESSES]);
}

enum status nkk_plan_make(const struct nkk_pages *pages, const struct nkk_info *info,
			  struct nkk_plan *plan)
{
	enum status status;

	*plan = (struct nkk_plan){
		.pages = pages,
		.info = info,
		.placings = xalloc(pages->count, sizeof(*plan->placings)),
		.next_address = 1,
		.contents = { .kind = info->kit, .has_setup = true },
	};

	status = check_keys(plan, &pages->panel);
	for (size_t i = 0; i < pages->count && !status; i++)
		status = check_keys(plan, &pages->pages[i]);
	if (status)
		return status;

	choose_switches(plan);
	/* A kit starts switch 1 at slot 1, whatever its set-up says. */
	status = place(plan, start_page(plan, 0), 0);
	for (size_t i = 0; i < pages->count * NKK_MAX_DISPLAYS && !status; i++)
		status = place(plan, i / NKK_MAX_DISPLAYS, i % NKK_MAX_DISPLAYS);
	if (status)
		return status;

	for (size_t i = 0; i < pages->count * NKK_MAX_DISPLAYS; i++)
		fill(plan, i / NKK_MAX_DISPLAYS, i % NKK_MAX_DISPLAYS);
	if (nkk_is_kit(info->kit))
		plan->contents.setup.brightness = NKK_MAX_BRIGHTNESS;
	else
		plan->contents.setup.flags = CL01_DEFAULT_FLAGS;
	nkk_plan_setup(plan, &plan->contents.setup);

	return STATUS_OK;
}

void nkk_plan_free(struct nkk_plan *plan)
{
	for (size_t i = 0; plan->placings && i < plan->pages->count * NKK_MAX_DISPLAYS; i++) {
		struct nkk_placing *placing;

		placing = &plan->placings[i / NKK_MAX_DISPLAYS][i % NKK_MAX_DISPLAYS];
		for (size_t frame = 0; frame < placing->frame_count; frame++)
			free(placing->frames[frame].data);
		free(placing->frames);
	}
	free(plan->placings);
	nkk_contents_free(&plan->contents);
}
