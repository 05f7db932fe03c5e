// SPDX-License-Identifier: GPL-2.0
/*
 * An I2C bus on two GPIO lines, for the kernel's i2c-gpio. This is the far end:
 * it turns edges into the messages that models take, and stretches the clock.
 *
 * A model sees a message once it has ended, but the wire needs the acknowledgment
 * and a read's bytes before that. So simd is asked ahead what the model would do.
 */

#include <linux/i2c.h>
#include <linux/math64.h>
#include <linux/timekeeping.h>

#include "bridge.h"

#define PINS_BUS	7
#define PINS_SDA	124
#define PINS_SCL	125
#define PINS_ROOM	160
/* After each byte. A master that does not wait loses the next bits. */
#define STRETCH_NS	(50 * NSEC_PER_USEC)

enum pins_state {
	PINS_IDLE,
	PINS_ADDRESS,
	PINS_WRITING,
	PINS_READING,
	PINS_READ_OVER,
};

/* The adapter's lock lets one master change the lines at a time. */
static struct {
	enum pins_state state;
	struct bridge_transfer transfer;
	bool host_sda, host_scl, pulls_sda;
	unsigned int clocks;	/* of this byte, the ninth included */
	u64 rose, stretch_end;
	u8 byte, data[PINS_ROOM];
	size_t len;
} pins = { .host_sda = true, .host_scl = true };

bool bridge_i2c_pins_level(unsigned int line)
{
	if (line == PINS_SCL)
		return ktime_get_mono_fast_ns() >= pins.stretch_end;
	return line != PINS_SDA || !pins.pulls_sda;
}

static void pins_end_message(bool stop)
{
	if (stop)
		pins.transfer.flags |= BRIDGE_I2C_STOP;
	if (pins.state > PINS_ADDRESS)
		bridge_deliver(BRIDGE_I2C, PINS_BUS, &pins.transfer, ktime_get_ns(), pins.data,
			       NULL, pins.len);

	pins.state = stop ? PINS_IDLE : PINS_ADDRESS;
	pins.transfer = (struct bridge_transfer) { .start = ktime_get_ns(), .hz = 1 };
	pins.pulls_sda = false;
	pins.clocks = 0;
	pins.len = 0;
}

static void pins_take_address(void)
{
	bool read = pins.byte & 1;
	struct bridge_transfer ahead;

	pins.transfer.address = pins.byte >> 1;
	pins.transfer.flags = read ? BRIDGE_I2C_READ : 0;
	ahead = pins.transfer;
	ahead.flags |= BRIDGE_I2C_STOP | BRIDGE_I2C_AHEAD;

	if (bridge_deliver(BRIDGE_I2C, PINS_BUS, &ahead, ktime_get_ns(), NULL, pins.data,
			   read ? PINS_ROOM : 0))
		pins.state = PINS_IDLE;
	else
		pins.state = read ? PINS_READING : PINS_WRITING;
	pins.pulls_sda = pins.state != PINS_IDLE;
}

static void pins_clock_rose(void)
{
	u64 now = ktime_get_ns();

	if (pins.clocks)
		pins.transfer.hz = max_t(u32, pins.transfer.hz,
					 div64_u64(NSEC_PER_SEC, now - pins.rose));
	pins.rose = now;

	if (pins.clocks++ < 8)
		pins.byte = pins.byte << 1 | pins.host_sda;
	else if (pins.state == PINS_READING && pins.len && pins.host_sda)
		pins.state = PINS_READ_OVER;
}

static void pins_clock_fell(void)
{
	pins.pulls_sda = false;
	if (pins.clocks == 9) {
		pins.clocks = 0;
		pins.stretch_end = ktime_get_ns() + STRETCH_NS;
	}

	if (pins.len == PINS_ROOM)
		return;

	if (pins.clocks < 8) {
		if (pins.state == PINS_READING)
			pins.pulls_sda = !(pins.data[pins.len] & 0x80 >> pins.clocks);
	} else if (pins.state == PINS_ADDRESS) {
		pins_take_address();
	} else if (pins.state == PINS_WRITING) {
		pins.data[pins.len++] = pins.byte;
		pins.pulls_sda = true;
	} else if (pins.state == PINS_READING) {
		pins.len++;
	}
}

/* The lines are open drains, so each edge comes as a change of direction, which may sleep. */
void bridge_i2c_pins_note(unsigned int line, bool level)
{
	if (line == PINS_SDA && level != pins.host_sda) {
		pins.host_sda = level;
		if (pins.host_scl)
			pins_end_message(level);
	} else if (line == PINS_SCL && level != pins.host_scl) {
		pins.host_scl = level;
		if (pins.state == PINS_IDLE || !(level || bridge_i2c_pins_level(line)))
			return;
		if (level)
			pins_clock_rose();
		else
			pins_clock_fell();
	}
}
