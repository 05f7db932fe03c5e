// SPDX-License-Identifier: GPL-2.0
/* The CDS1's registers and interrupt flags (6.1, 6.8). */
#include "cds1.h"

#define CDS1_ID		0x53

/* The bits that the host may set; -1 if the register is read-only or absent. */
static int writable_bits(unsigned int address)
{
	static const uint8_t configuration[] = { 0x3f, 0x6f, 0x0f, 0x3f, 0xff, 0xff, 0xff, 0x0f };
	static const uint8_t part[] = { 0xff, 0x00, 0x7f, 0x7f };

	switch (address) {
	case REG_FEATURE_CFG ... REG_TOUCH_CFG:
		return configuration[address - REG_FEATURE_CFG];
	case REG_SWITCH_MODE:
		return 0xf7;
	case REG_ROTATION_START:
	case REG_ROTATION_GROUP:
	case REG_BACKGROUND:
	case REG_VIDEO:
		return 0xff;
	case REG_BACKGROUND + 1:
	case REG_VIDEO_HIGH:
		return 0x00;
	case REG_PART1 ... REG_VIDEO - 1:
		return part[(address - REG_PART1) % sizeof(part)];
	case REG_DEVICE_ACTIONS:
		return 0x01;
	default:
		return -1;
	}
}

static bool exists(unsigned int address)
{
	return address <= REG_ALS_HIGH || writable_bits(address) >= 0 ||
	       (address >= REG_TOUCH_STATUS && address <= REG_RESET_REASON) ||
	       (address >= REG_SERIAL_NR && address < REG_COUNT);
}

static bool is_reserved_value(unsigned int address, uint8_t value)
{
	static const uint8_t last_parameter[] = {
		[MODE_BLACK] = 7,
		[MODE_IMAGE] = CDS1_PARTS,
		[MODE_MENU] = MENU_SNAP,
		[MODE_VIDEO] = VIDEO_ONCE,
	};

	if (address == REG_LED_CFG)
		return LED_PATTERN(value) == PATTERN_RESERVED;
	return address == REG_SWITCH_MODE &&
	       SWITCH_PARAMETER(value) > last_parameter[SWITCH_MODE(value)];
}

void cds1_registers_reset(struct cds1 *cds1)
{
	unsigned long serial = (unsigned long)sim_option_number(cds1->dev, "serial");
	uint8_t *regs = cds1->ram.regs;

	regs[REG_ID] = CDS1_ID;
	regs[REG_FW_VERSION] = (uint8_t)sim_option_number(cds1->dev, "firmware");
	regs[REG_IRQ_CFG] = 0x6f;
	regs[REG_DISPLAY_CFG] = 0x0f;
	regs[REG_LED_CFG] = 0x0f;
	regs[REG_TOUCH_CFG] = 0x0b;
	for (unsigned int i = 0; i < 4; i++)
		regs[REG_SERIAL_NR + i] = (uint8_t)(serial >> 8 * i);
}

/* Each bit of IRQ_CFG lies one below the flag that it enables. */
static uint8_t enabled_flags(const struct cds1 *cds1)
{
	return (uint8_t)(cds1->ram.regs[REG_IRQ_CFG] << 1);
}

bool cds1_interrupting(const struct cds1 *cds1)
{
	return cds1->ram.regs[REG_INTERRUPT_FLAGS] & enabled_flags(cds1);
}

static void lower(struct cds1 *cds1, uint8_t flags)
{
	cds1->ram.regs[REG_INTERRUPT_FLAGS] &= (uint8_t)~flags;
}

void cds1_raise(struct cds1 *cds1, uint8_t flag)
{
	uint8_t *flags = &cds1->ram.regs[REG_INTERRUPT_FLAGS];
	bool enabled = flag & enabled_flags(cds1);

	if ((*flags & flag) || (!enabled && sim_option_is(cds1->dev, "masked-flags", "hidden")))
		return;
	*flags |= flag;
	if (enabled) {
		sim_irq(cds1->dev, true);
		cds1_send_packet(cds1);
	}
}

void cds1_error(struct cds1 *cds1, uint8_t code)
{
	cds1->ram.regs[REG_ERROR] = code;
	cds1_raise(cds1, FLAG_RESET);
}

unsigned int cds1_strokes_waiting(const struct cds1 *cds1)
{
	return (unsigned int)(__builtin_popcount(cds1->ram.regs[REG_BUTTON_STATUS]) +
			      __builtin_popcount(cds1->ram.regs[REG_SOFTKEY_STATUS]));
}

uint8_t cds1_peek(const struct cds1 *cds1, uint8_t address)
{
	uint8_t value = cds1->ram.regs[address];
	uint16_t light = cds1_has(cds1, FEATURE_ALS) ? cds1->light : 0;

	switch (address) {
	case REG_INTERRUPT_FLAGS:
		return value ? value | FLAG_SUM : 0;
	case REG_ALS_LOW:
		return (uint8_t)light;
	case REG_ALS_HIGH:
		return (uint8_t)(light >> 8);
	default:
		return value;
	}
}

static void clear_on_read(struct cds1 *cds1, uint8_t address)
{
	if (address == REG_INTERRUPT_FLAGS) {
		lower(cds1, FLAG_SCROLL | FLAG_VID | FLAG_RESET);
		if (sim_option_is(cds1->dev, "crc-clear", "read"))
			lower(cds1, FLAG_CRC);
		if (sim_option_is(cds1->dev, "key-clear", "flags"))
			lower(cds1, FLAG_TB | FLAG_SK);
	} else if (address == REG_BUTTON_STATUS || address == REG_SOFTKEY_STATUS) {
		cds1->ram.regs[address] = 0;
		lower(cds1, address == REG_BUTTON_STATUS ? FLAG_TB : FLAG_SK);
	}
}

/* Returns how many key strokes the read took out of the device. */
unsigned int cds1_read(struct cds1 *cds1, unsigned int address, uint8_t *data, size_t len)
{
	unsigned int waiting = cds1_strokes_waiting(cds1);
	bool reported = false;

	for (size_t i = 0; i < len; i++, address++) {
		if (exists(address)) {
			data[i] = cds1_peek(cds1, (uint8_t)address);
			clear_on_read(cds1, (uint8_t)address);
			continue;
		}
		data[i] = 0;
		if (!reported)
			sim_violation(cds1->dev, "read of %02x, where there is no register",
				      address);
		reported = true;
	}
	sim_irq(cds1->dev, cds1_interrupting(cds1));
	return waiting - cds1_strokes_waiting(cds1);
}

static void store(struct cds1 *cds1, uint8_t address, uint8_t value)
{
	uint8_t old = cds1->ram.regs[address];

	if (address == REG_DEVICE_ACTIONS) {
		if (value)
			cds1_restart_soon(cds1, 0);
		return;
	}
	if (address == REG_SWITCH_MODE)
		value |= old & SWITCH_CONFIG;
	cds1->ram.regs[address] = value;
	if (address >= REG_SWITCH_MODE)
		cds1_scene_stored(cds1, address, old);
}

void cds1_write(struct cds1 *cds1, unsigned int address, const uint8_t *data, size_t len)
{
	bool was_interrupting;

	if (sim_option_is(cds1->dev, "crc-clear", "write"))
		lower(cds1, FLAG_CRC);

	for (size_t i = 0; i < len; i++, address++) {
		int bits = writable_bits(address);

		if (bits < 0) {
			sim_violation(cds1->dev, "write to %02x, %s", address, exists(address) ?
				      "which is read-only" : "where there is no register");
			cds1_error(cds1, ERROR_WRITE_PROTECTION);
			break;
		}
		cds1->count.register_writes[address]++;
		if (is_reserved_value(address, data[i])) {
			sim_violation(cds1->dev, "reserved value %02x written to %02x", data[i],
				      address);
			continue;
		}
		if (data[i] & ~bits)
			sim_violation(cds1->dev, "reserved bits of %02x written to %02x", data[i],
				      address);
		was_interrupting = cds1_interrupting(cds1);
		store(cds1, (uint8_t)address, (uint8_t)(data[i] & bits));
		if (address == REG_IRQ_CFG && !was_interrupting)
			cds1_send_packet(cds1);
	}
	cds1_scene_write_done(cds1);
	sim_irq(cds1->dev, cds1_interrupting(cds1));
}
