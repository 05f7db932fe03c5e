// SPDX-License-Identifier: GPL-2.0
/* Serial lines: each byte arrives when its stop bit would. */

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "simd.h"

/* Holds the largest picture in ASCII hex, twice. What does not fit is lost. */
#define QUEUE_SIZE	65536
/* A byte at a low rate becomes several at a high one. */
#define GARBLE_ROOM	(5 * BRIDGE_BATCH_BYTES)
/* A UART hands over a short message byte by byte, if there are pauses in it. */
#define SHORT_MESSAGE	8

/* The bytes on their way in one direction. */
struct queue {
	struct sim_timer timer;	/* first, so that a timer leads back to its queue */
	struct sim_device *dev;
	size_t head;
	size_t tail;
	uint64_t line_free;
	uint8_t bytes[QUEUE_SIZE];
	uint64_t due[QUEUE_SIZE];
};

struct serial {
	unsigned int baud;
	uint64_t spacing;
	struct port port;
	struct sim_timer port_timer;
	struct queue queues[DIRECTIONS];
};

static struct bridge_uart uarts[BRIDGE_UARTS];

static void serial_arrive(struct sim_device *none, struct sim_timer *timer);

static uint64_t later(uint64_t a, uint64_t b)
{
	return a > b ? a : b;
}

static uint64_t byte_time(unsigned int baud)
{
	return 10 * SIM_S / baud;
}

static unsigned int host_baud(const struct sim_device *dev)
{
	unsigned int baud = dev->port >= 0 ? uarts[dev->port].baud : port_baud(&dev->serial->port);

	return baud ? baud : dev->serial->baud;
}

static bool queue_is_empty(const struct queue *queue)
{
	return queue->head == queue->tail;
}

static uint64_t queue_due(const struct queue *queue, size_t position)
{
	return queue->due[position % QUEUE_SIZE];
}

/* Waking for each byte would cost more than the emulated CPU has to spare. */
static void queue_schedule(struct queue *queue, bool singly)
{
	size_t last = queue->tail;

	if (queue_is_empty(queue) || sim_timer_pending(&queue->timer))
		return;

	while (!singly && last + 1 < queue->head && last + 1 < queue->tail + BRIDGE_BATCH_BYTES &&
	       queue_due(queue, last + 1) < queue_due(queue, queue->tail) + BRIDGE_BATCH_NS)
		last++;

	/* With no device, so that losing power does not stop it. */
	sim_timer_start(NULL, &queue->timer, queue_due(queue, last), serial_arrive);
}

static void serial_schedule(struct sim_device *dev)
{
	struct queue *out = &dev->serial->queues[TO_HOST];

	queue_schedule(&dev->serial->queues[TO_DEVICE], false);
	queue_schedule(out, dev->serial->spacing && out->head - out->tail <= SHORT_MESSAGE);
}

static void queue_put(struct sim_device *dev, enum direction direction, uint8_t byte, uint64_t due)
{
	struct queue *queue = &dev->serial->queues[direction];

	if (queue->head - queue->tail == QUEUE_SIZE)
		return;

	queue->line_free = later(queue->line_free, due);
	if (faults_strike(dev, direction, dev->faults.late, 1))
		queue->line_free += (uint64_t)dev->faults.late_ms * SIM_MS;

	queue->bytes[queue->head % QUEUE_SIZE] = byte;
	queue->due[queue->head++ % QUEUE_SIZE] = queue->line_free;
}

static void serial_to_device(struct sim_device *dev, uint64_t until)
{
	struct queue *queue = &dev->serial->queues[TO_DEVICE];

	sim_timer_stop(&queue->timer);
	while (!queue_is_empty(queue) && queue_due(queue, queue->tail) <= until) {
		uint64_t due = queue_due(queue, queue->tail);
		uint8_t byte = queue->bytes[queue->tail++ % QUEUE_SIZE];

		clock_enter(dev, due);
		for (unsigned int n = faults_pass_byte(dev, TO_DEVICE, &byte); n; n--) {
			traffic_log(dev, TO_DEVICE, byte, due - byte_time(dev->serial->baud), due);
			if (dev->powered)
				dev->model->serial_receive(dev, byte);
		}
		faults_settle(dev);
	}
}

static void serial_to_host(struct sim_device *dev, uint64_t until)
{
	struct queue *queue = &dev->serial->queues[TO_HOST];
	uint8_t sent[2 * BRIDGE_BATCH_BYTES], garbled[2 * GARBLE_ROOM], *data = sent;
	unsigned int baud = host_baud(dev);
	size_t len = 0;

	while (!queue_is_empty(queue) && queue_due(queue, queue->tail) <= until &&
	       len + 2 <= sizeof(sent)) {
		uint64_t due = queue_due(queue, queue->tail);
		uint8_t byte = queue->bytes[queue->tail++ % QUEUE_SIZE];

		traffic_log(dev, TO_HOST, byte, due - byte_time(dev->serial->baud), due);
		for (unsigned int n = faults_pass_byte(dev, TO_HOST, &byte); n; n--)
			sent[len++] = byte;
	}

	if (baud != dev->serial->baud) {
		len = garble(sent, len, dev->serial->baud, baud, garbled, sizeof(garbled));
		data = garbled;
	}

	if (len && dev->port >= 0)
		bridge_write(BRIDGE_UART_RX, (unsigned int)dev->port, data, len);
	else if (len && dev->serial->port.fd >= 0 && write(dev->serial->port.fd, data, len) < 0)
		dev->faults_made++;	/* Nobody reads: an overrun. */
}

static void serial_arrive(struct sim_device *none, struct sim_timer *timer)
{
	struct queue *queue = (struct queue *)timer;
	struct sim_device *dev = queue->dev;
	uint64_t until = sim_now();

	(void)none;
	if (queue == &dev->serial->queues[TO_HOST])
		serial_to_host(dev, until);
	else
		serial_to_device(dev, until);
	serial_schedule(dev);
}

/* Queues at most a batch, whose time on the wire ends at @end. */
static void serial_from_host(struct sim_device *dev, const uint8_t *data, size_t len,
			     unsigned int baud, uint64_t end)
{
	uint64_t span = len * byte_time(baud);
	uint8_t garbled[GARBLE_ROOM];

	if (baud != dev->serial->baud) {
		len = garble(data, len, baud, dev->serial->baud, garbled, sizeof(garbled));
		data = garbled;
	}

	for (size_t i = 0; i < len; i++)
		queue_put(dev, TO_DEVICE, data[i], end - span * (len - 1 - i) / len);
}

void serial_event(const struct bridge_header *header, const struct bridge_uart *line)
{
	size_t len = header->len - sizeof(*line);
	struct sim_device *dev;

	timers_run(header->time - len * byte_time(line->baud));
	uarts[header->port] = *line;

	for (dev = sim_devices; dev; dev = dev->next) {
		if (!len || dev->bus != SIM_BUS_SERIAL || dev->port != header->port)
			continue;
		if (!line->is_8n1)
			sim_violation(dev, "the host's UART is not set to 8N1");

		serial_from_host(dev, (const uint8_t *)(line + 1), len, line->baud, header->time);
		serial_to_device(dev, header->time);
		serial_schedule(dev);
	}
}

unsigned int serial_baud(const struct sim_device *dev)
{
	return dev->serial->baud;
}

void serial_feed(struct sim_device *dev, const uint8_t *data, size_t len)
{
	uint64_t time = later(sim_now(), dev->serial->queues[TO_DEVICE].line_free);

	for (size_t i = 0; i < len; i++)
		queue_put(dev, TO_DEVICE, data[i], time += byte_time(dev->serial->baud));
	serial_schedule(dev);
}

void sim_serial_setup(struct sim_device *dev, unsigned int baud, uint64_t spacing)
{
	if (!dev->serial)
		return;

	dev->serial->baud = baud;
	dev->serial->spacing = spacing;
}

uint64_t sim_serial_send(struct sim_device *dev, const void *data, size_t len)
{
	struct serial *serial = dev->serial;
	struct queue *queue;
	uint64_t time;

	if (!serial)
		return sim_now();

	queue = &serial->queues[TO_HOST];
	time = byte_time(serial->baud);
	for (size_t i = 0; i < len; i++)
		queue_put(dev, TO_HOST, ((const uint8_t *)data)[i],
			  later(sim_now() + time, queue->line_free + later(time, serial->spacing)));
	serial_schedule(dev);

	return queue->line_free;
}

void sim_serial_flush(struct sim_device *dev)
{
	struct queue *queue;

	if (!dev->serial)
		return;

	queue = &dev->serial->queues[TO_HOST];
	while (!queue_is_empty(queue) && queue_due(queue, queue->head - 1) > sim_now())
		queue->head--;
	if (queue->line_free > sim_now())
		queue->line_free = sim_now();
	sim_timer_stop(&queue->timer);
	serial_schedule(dev);
}

/* A port takes any amount at once, so it is read only as fast as a wire would drain it. */
static bool serial_read_port(struct sim_device *dev, uint64_t start);

static void serial_port_drained(struct sim_device *dev, struct sim_timer *timer)
{
	struct serial *serial = (void *)((char *)timer - offsetof(struct serial, port_timer));

	(void)dev;
	serial_read_port(serial->queues[TO_DEVICE].dev, sim_now());
}

static bool serial_read_port(struct sim_device *dev, uint64_t start)
{
	struct serial *serial = dev->serial;
	unsigned int baud = host_baud(dev);
	size_t most = later(1, BRIDGE_BATCH_NS / byte_time(baud));
	uint8_t data[BRIDGE_BATCH_BYTES];
	ssize_t len = read(serial->port.fd, data, most < sizeof(data) ? most : sizeof(data));
	uint64_t end;

	if (len <= 0)
		return false;

	end = start + (uint64_t)len * byte_time(baud);
	serial_from_host(dev, data, (size_t)len, baud, end);
	serial_schedule(dev);
	sim_timer_start(NULL, &serial->port_timer, end, serial_port_drained);
	return true;
}

int serial_waits_on(const struct sim_device *dev)
{
	return dev->serial && !sim_timer_pending(&dev->serial->port_timer) ?
	       dev->serial->port.fd : -1;
}

void serial_readable(struct sim_device *dev, bool hung_up)
{
	/* A port with nobody at the far end polls as ready for ever. */
	if (serial_waits_on(dev) >= 0 && !serial_read_port(dev, sim_now()) && hung_up)
		sim_timer_start(NULL, &dev->serial->port_timer, sim_now() + 20 * SIM_MS,
				serial_port_drained);
}

int serial_plug(struct sim_device *dev, bool plugged, FILE *out)
{
	const char *pty = sim_option(dev, "pty"), *path = pty ? pty : sim_option(dev, "tty");
	struct port *port;

	if (!path)
		return sim_error(out, "%s is on no pty or tty", dev->name);

	port = &dev->serial->port;
	if (!plugged) {
		sim_timer_stop(&dev->serial->port_timer);
		port_close(port, pty);
	} else if (port->fd < 0 && !(pty ? port_open_pty(port, path) : port_open_tty(port, path))) {
		return sim_error(out, "%s: %s", path, strerror(errno));
	}

	return 0;
}

int serial_wire(struct sim_device *dev, FILE *out)
{
	if (dev->port >= BRIDGE_UARTS)
		return sim_error(out, "uart must be below %d", BRIDGE_UARTS);

	dev->serial = sim_alloc(sizeof(*dev->serial));
	dev->serial->baud = 9600;
	dev->serial->port = (struct port){ -1, -1 };
	for (int i = 0; i < DIRECTIONS; i++)
		dev->serial->queues[i].dev = dev;

	return dev->port < 0 ? serial_plug(dev, true, out) : 0;
}

void serial_unwire(struct sim_device *dev)
{
	if (!dev->serial)
		return;

	sim_timer_stop(&dev->serial->port_timer);
	for (int i = 0; i < DIRECTIONS; i++)
		sim_timer_stop(&dev->serial->queues[i].timer);
	port_close(&dev->serial->port, sim_option(dev, "pty"));
	free(dev->serial);
}
