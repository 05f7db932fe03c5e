// SPDX-License-Identifier: GPL-2.0
/* Power-up and the main loop: section 5 of the kits' manual, section 4 of the CL01's. */
#include "nkk.h"

#define READY		0x11
#define RX_RESTED	0x100	/* with a buffered byte: the line was silent before it */

enum turn {
	TURN_EVENTS,
	TURN_PICTURE1,
	TURN_PICTURE2,
	TURN_HOST,
	TURNS,
};

void nkk_send(struct nkk *nkk, uint8_t code)
{
	if (code)
		sim_serial_send(nkk->dev, &code, 1);
}

uint64_t nkk_send_hex(struct nkk *nkk, const uint8_t *data, size_t len)
{
	static const char digits[] = "0123456789ABCDEF";
	uint64_t end = sim_now();

	for (size_t i = 0; i < len; i++) {
		const char pair[] = { digits[data[i] >> 4], digits[data[i] & 0x0f] };

		end = sim_serial_send(nkk->dev, pair, sizeof(pair));
	}
	return end;
}

void nkk_report_address(struct nkk *nkk, int sw)
{
	const uint16_t current = nkk->sw[sw].current;
	const uint8_t address[] = { (uint8_t)(current >> 8), (uint8_t)current };

	if (!nkk->codes.address[sw])
		return;
	nkk_send(nkk, nkk->codes.address[sw]);
	if (nkk->readings.ascii_address)
		nkk_send_hex(nkk, address, sizeof(address));
	else
		sim_serial_send(nkk->dev, address, sizeof(address));
}

static uint64_t show(struct nkk *nkk, int sw)
{
	const uint64_t duration = nkk->ops->show(nkk, sw);

	nkk->sw[sw].update = false;
	nkk->last_picture = sim_now() + duration;
	nkk->history[nkk->counts.pictures++ % NKK_LOG_SIZE] = (struct nkk_shown){
		.time = sim_now(),
		.address = nkk->sw[sw].current,
		.sw = (uint8_t)sw,
	};
	return duration;
}

/* Returns how long the controller is busy with the picture, if there is a new one. */
uint64_t nkk_update(struct nkk *nkk, int sw)
{
	if (!nkk->sw[sw].update)
		return 0;
	nkk_report_address(nkk, sw);
	return show(nkk, sw);
}

static void timer_expired(struct sim_device *dev, struct sim_timer *timer)
{
	struct nkk *nkk = sim_priv(dev);

	nkk->sw[timer == &nkk->sw[1].timer].expired = true;
	nkk_run(nkk);
}

void nkk_timer_stop(struct nkk *nkk, int sw)
{
	sim_timer_stop(&nkk->sw[sw].timer);
	nkk->sw[sw].expired = false;
}

void nkk_timer_start(struct nkk *nkk, int sw, uint64_t delay)
{
	nkk_timer_stop(nkk, sw);
	if (nkk->playing)
		sim_timer_start(nkk->dev, &nkk->sw[sw].timer, sim_now() + delay, timer_expired);
}

void nkk_stop_playing(struct nkk *nkk)
{
	nkk->playing = false;
	for (int sw = 0; sw < NKK_SWITCHES; sw++)
		nkk_timer_stop(nkk, sw);
}

static void report_key(struct nkk *nkk, struct nkk_key_event *event)
{
	if (!event->reported)
		nkk_send(nkk, (event->down ? nkk->codes.press : nkk->codes.release)[event->key]);
	event->reported = true;
}

/* Reports keys from within a command. Their actions still wait for the main loop. */
void nkk_report_keys(struct nkk *nkk)
{
	for (size_t i = nkk->key_tail; i != nkk->key_head; i++) {
		struct nkk_key_event *event = &nkk->keys[i % NKK_KEY_QUEUE];

		if (event->held_back)
			break;
		report_key(nkk, event);
	}
}

void nkk_let_keys_go(struct nkk *nkk)
{
	for (size_t i = nkk->key_tail; i != nkk->key_head; i++)
		nkk->keys[i % NKK_KEY_QUEUE].held_back = false;
}

static bool key_waits(const struct nkk *nkk)
{
	return nkk->key_tail != nkk->key_head &&
	       !nkk->keys[nkk->key_tail % NKK_KEY_QUEUE].held_back;
}

/* Returns false if too many keys are waiting for the controller. */
bool nkk_key(struct nkk *nkk, int key, bool down, bool held_back)
{
	if (nkk->key_head - nkk->key_tail == NKK_KEY_QUEUE)
		return false;
	nkk->last_event = sim_now();
	if (!sim_powered(nkk->dev))
		return true;

	nkk->held = down ? nkk->held | 1U << key : nkk->held & ~(1U << key);
	if (nkk->state == NKK_BOOTING) {
		if (nkk->ops->boot_key)
			nkk->ops->boot_key(nkk, key, down);
		return true;
	}

	nkk->keys[nkk->key_head++ % NKK_KEY_QUEUE] = (struct nkk_key_event){
		.key = (uint8_t)key,
		.down = down,
		.held_back = held_back,
	};
	if (nkk->readings.reports_between &&
	    (nkk->state == NKK_WORKING ||
	     (nkk->state == NKK_ARGS && !(nkk->x.command->flags & NKK_RAW_REPLY))))
		nkk_report_keys(nkk);
	nkk_run(nkk);
	return true;
}

static void take_events(struct nkk *nkk)
{
	while (key_waits(nkk)) {
		struct nkk_key_event *event = &nkk->keys[nkk->key_tail++ % NKK_KEY_QUEUE];

		report_key(nkk, event);
		nkk->ops->key(nkk, event->key, event->down);
	}
	for (int sw = 0; sw < nkk->switches; sw++) {
		if (!nkk->sw[sw].expired)
			continue;
		nkk->sw[sw].expired = false;
		nkk_send(nkk, nkk->codes.timer[sw]);
		nkk->ops->expire(nkk, sw);
	}
}

static bool rx_waits(const struct nkk *nkk)
{
	return nkk->rx_head != nkk->rx_tail;
}

static uint16_t rx_take(struct nkk *nkk)
{
	return nkk->rx[nkk->rx_tail++ % NKK_RX_SIZE];
}

static void take_turn(struct nkk *nkk)
{
	const unsigned int turn = nkk->turn;

	nkk->turn = (turn + 1) % TURNS;
	if (turn == TURN_EVENTS) {
		take_events(nkk);
	} else if (turn == TURN_HOST) {
		while (rx_waits(nkk)) {
			const uint16_t entry = rx_take(nkk);

			if (nkk_begin(nkk, (uint8_t)entry, entry & RX_RESTED))
				break;
		}
	} else {
		const uint64_t duration = nkk_update(nkk, (int)turn - TURN_PICTURE1);

		if (duration)
			nkk_busy_until(nkk, sim_now() + duration);
	}
}

static bool has_work(const struct nkk *nkk)
{
	return rx_waits(nkk) || key_waits(nkk) || nkk->sw[0].update || nkk->sw[0].expired ||
	       nkk->sw[1].update || nkk->sw[1].expired;
}

static bool receiving(const struct nkk *nkk)
{
	return nkk->state == NKK_CODE || nkk->state == NKK_ARGS;
}

/* The timer follows the deadline lazily, to spare each byte the cost of moving it. */
static void gap_passed(struct sim_device *dev, struct sim_timer *timer)
{
	struct nkk *nkk = sim_priv(dev);

	if (!receiving(nkk))
		return;
	if (sim_now() < nkk->deadline) {
		sim_timer_start(dev, timer, nkk->deadline, gap_passed);
		return;
	}
	nkk_time_out(nkk);
	nkk_run(nkk);
}

void nkk_run(struct nkk *nkk)
{
	while (nkk->state != NKK_BOOTING && !sim_timer_pending(&nkk->busy)) {
		if (receiving(nkk) && rx_waits(nkk)) {
			nkk_feed(nkk, (uint8_t)rx_take(nkk));
		} else if (receiving(nkk)) {
			if (!sim_timer_pending(&nkk->gap))
				sim_timer_start(nkk->dev, &nkk->gap, nkk->deadline, gap_passed);
			return;
		} else if (nkk->state != NKK_IDLE) {
			nkk_continue(nkk);
		} else if (has_work(nkk)) {
			take_turn(nkk);
		} else {
			nkk->turn = TURN_EVENTS;
			return;
		}
	}
}

static void no_longer_busy(struct sim_device *dev, struct sim_timer *timer)
{
	nkk_run(sim_priv(dev));
}

void nkk_busy_until(struct nkk *nkk, uint64_t when)
{
	sim_timer_stop(&nkk->busy);
	sim_timer_start(nkk->dev, &nkk->busy, when, no_longer_busy);
}

void nkk_receive(struct sim_device *dev, uint8_t byte)
{
	struct nkk *nkk = sim_priv(dev);
	const uint64_t now = sim_now();
	const bool rested = now - nkk->last_rx >= nkk->readings.rest;

	nkk->last_rx = now;
	if (nkk->state == NKK_BOOTING && !nkk->readings.keep_boot_rx)
		return;
	if (receiving(nkk) && now > nkk->deadline)
		nkk_time_out(nkk);
	if (nkk->state == NKK_WORKING && nkk->x.command->code[0] == 0x21 && !nkk->x.complained) {
		nkk->x.complained = true;
		sim_violation(dev, "%02x sent before the 79 that ends erasing", byte);
	}
	if (nkk->rx_head - nkk->rx_tail >= nkk->readings.rx_buffer) {
		if (nkk->state != NKK_BOOTING && !nkk->counts.overruns++)
			sim_violation(dev, "the receive buffer overflowed");
		return;
	}
	nkk->rx[nkk->rx_head++ % NKK_RX_SIZE] = (uint16_t)(byte | (rested ? RX_RESTED : 0));
	nkk_run(nkk);
}

static void booted(struct sim_device *dev, struct sim_timer *timer)
{
	struct nkk *nkk = sim_priv(dev);

	nkk->state = NKK_IDLE;
	nkk->playing = true;
	nkk->boots++;
	nkk_send(nkk, READY);
	nkk->ops->start(nkk);
	for (int sw = 0; sw < nkk->switches; sw++) {
		if (sim_option_is(dev, "boot-report", "yes"))
			nkk_report_address(nkk, sw);
		show(nkk, sw);
	}
	nkk_run(nkk);
}

void nkk_boot_wait(struct nkk *nkk)
{
	const uint64_t duration = (uint64_t)sim_option_number(nkk->dev, "boot-ms") * SIM_MS;

	sim_timer_stop(&nkk->busy);
	sim_timer_start(nkk->dev, &nkk->busy, sim_now() + duration, booted);
}

static void forget(struct nkk *nkk)
{
	nkk_cut_short(nkk);
	nkk_stop_playing(nkk);
	sim_timer_stop(&nkk->gap);
	nkk->state = NKK_BOOTING;
	nkk->turn = TURN_EVENTS;
	nkk->rx_tail = nkk->rx_head;
	nkk->key_tail = nkk->key_head;
	nkk->held = 0;
	for (int sw = 0; sw < NKK_SWITCHES; sw++) {
		nkk->sw[sw].current = 0;
		nkk->sw[sw].update = false;
	}
}

void nkk_reboot(struct nkk *nkk)
{
	forget(nkk);
	nkk->ops->reset(nkk);
	nkk_boot_wait(nkk);
}

void nkk_power(struct sim_device *dev, bool on)
{
	if (on)
		nkk_reboot(sim_priv(dev));
	else
		forget(sim_priv(dev));
}
