/* SPDX-License-Identifier: GPL-2.0 */
/* The CL01. Section and step numbers are those of its manual, revision A. */
#ifndef SIM_NKK_CL01_H
#define SIM_NKK_CL01_H

#include "nkk.h"
#include "ssd1331.h"

#define CL01_WIDTH		64
#define CL01_PICTURE_SIZE	6144
#define CL01_RECORD_SIZE	10	/* the saved address, and the block */
#define CL01_SETUP_MARK		0x55

enum cl01_bank {
	CL01_PICTURES,
	CL01_ATTRIBUTES,
	CL01_BANKS,
};

struct cl01_attributes {
	uint16_t action[NKK_SWITCHES];
	uint16_t end;
	unsigned int period_ms;		/* 0 is off */
};

struct cl01_setup {
	uint8_t flags;
	uint16_t start[NKK_SWITCHES];
};

struct cl01 {
	struct nkk nkk;
	struct ssd1331 oled[NKK_SWITCHES];
	struct cl01_attributes active[NKK_SWITCHES];
	bool temporary[NKK_SWITCHES];
	unsigned int temporary_ms[NKK_SWITCHES];
	bool display_mode;
	bool supply;
	uint8_t flags;
	long configured_flags;		/* the flags option, to tell when it changes */
	long card_faults;
	size_t beeps;
	size_t direct_bytes;
	size_t unsafe_offs;
};

static inline struct cl01 *to_cl01(struct nkk *nkk)
{
	return (struct cl01 *)nkk;
}

static inline unsigned int cl01_timer_ms(const struct cl01 *cl01, int sw)
{
	return cl01->temporary[sw] ? cl01->temporary_ms[sw] : cl01->active[sw].period_ms;
}

extern const struct nkk_command cl01_commands[];

/* cl01-playback.c */
struct cl01_setup cl01_read_setup(struct nkk *nkk);
void cl01_take_flags(struct nkk *nkk, uint8_t flags);
unsigned int cl01_period(const struct nkk *nkk, const uint8_t *timers);
bool cl01_card_fails(struct nkk *nkk);
void cl01_restart_timers(struct nkk *nkk);
void cl01_select(struct nkk *nkk, int sw, uint16_t address);
void cl01_start(struct nkk *nkk);
void cl01_boot_key(struct nkk *nkk, int key, bool down);
void cl01_key(struct nkk *nkk, int key, bool down);
void cl01_expire(struct nkk *nkk, int sw);
uint64_t cl01_show(struct nkk *nkk, int sw);

#endif
