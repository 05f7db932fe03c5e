// SPDX-License-Identifier: GPL-2.0
/* The virtual Pi's UARTs, behind serial core, so that serdev and the tty layer are real. */

#include <linux/hrtimer.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/serial_core.h>
#include <linux/tty_flip.h>

#include "bridge.h"

/* The port's lock guards the rest. */
struct bridge_port {
	struct uart_port port;
	struct bridge_uart line;
	bool open;
	bool marks_errors;
	struct hrtimer timer;
	u8 batch[BRIDGE_BATCH_BYTES];
	unsigned int batch_len;
};

static struct bridge_port *ports[BRIDGE_UARTS];
static DEFINE_MUTEX(ports_lock);

struct uart_driver bridge_uart_core = {
	.owner = THIS_MODULE,
	.driver_name = "bridge-uart",
	.dev_name = "ttyKP",
	.nr = BRIDGE_UARTS,
};

static struct bridge_port *to_bridge_port(struct uart_port *port)
{
	return container_of(port, struct bridge_port, port);
}

static void bridge_uart_report(struct bridge_port *uart, u64 time, unsigned int len)
{
	struct bridge_header header = {
		.time = time,
		.type = BRIDGE_UART_TX,
		.port = uart->port.line,
		.len = sizeof(uart->line) + len,
	};

	bridge_send(&header, &uart->line, sizeof(uart->line), uart->batch);
}

#ifdef uart_circ_chars_pending
/* Linux 6.1 keeps what is to be sent in a plain ring. */
static unsigned int bridge_uart_pending(struct uart_port *port)
{
	return uart_circ_chars_pending(&port->state->xmit);
}

static unsigned int uart_fifo_out(struct uart_port *port, u8 *data, unsigned int most)
{
	unsigned int len;

	for (len = 0; len < most && bridge_uart_pending(port); len++) {
		data[len] = port->state->xmit.buf[port->state->xmit.tail];
		uart_xmit_advance(port, 1);
	}

	return len;
}
#else
static unsigned int bridge_uart_pending(struct uart_port *port)
{
	return kfifo_len(&port->state->port.xmit_fifo);
}
#endif

/* Takes the next batch, and returns its time on the wire. */
static u64 bridge_uart_load(struct bridge_port *uart)
{
	struct uart_port *port = &uart->port;
	u64 byte_ns = div_u64(10ULL * NSEC_PER_SEC, uart->line.baud);
	unsigned int most = clamp_t(u64, div_u64(BRIDGE_BATCH_NS, byte_ns), 1, BRIDGE_BATCH_BYTES);

	uart->batch_len = uart->open && !uart_tx_stopped(port) ?
			  uart_fifo_out(port, uart->batch, most) : 0;
	if (uart->batch_len && bridge_uart_pending(port) < WAKEUP_CHARS)
		uart_write_wakeup(port);

	return uart->batch_len * byte_ns;
}

static enum hrtimer_restart bridge_uart_sent(struct hrtimer *timer)
{
	struct bridge_port *uart = container_of(timer, struct bridge_port, timer);
	ktime_t end = hrtimer_get_expires(timer);
	unsigned long flags;
	u64 next;

	uart_port_lock_irqsave(&uart->port, &flags);
	bridge_uart_report(uart, end, uart->batch_len);
	next = bridge_uart_load(uart);
	if (next)
		hrtimer_start(timer, end + next, HRTIMER_MODE_ABS);
	uart_port_unlock_irqrestore(&uart->port, flags);

	return HRTIMER_NORESTART;
}

static void bridge_uart_start_tx(struct uart_port *port)
{
	struct bridge_port *uart = to_bridge_port(port);
	u64 time;

	if (uart->batch_len)
		return;

	time = bridge_uart_load(uart);
	if (time)
		hrtimer_start(&uart->timer, ktime_get() + time, HRTIMER_MODE_ABS);
}

int bridge_uart_receive(unsigned int line, const u8 *data, size_t len, u8 flag)
{
	struct bridge_port *uart;

	if (line >= BRIDGE_UARTS)
		return -EINVAL;

	mutex_lock(&ports_lock);
	uart = ports[line];
	if (uart) {
		uart_port_lock_irq(&uart->port);
		if (uart->open) {
			uart->port.icount.rx += len;
			tty_insert_flip_string_fixed_flag(&uart->port.state->port, data,
							  uart->marks_errors ? flag : TTY_NORMAL,
							  len);
			tty_flip_buffer_push(&uart->port.state->port);
		}
		uart_port_unlock_irq(&uart->port);
	}
	mutex_unlock(&ports_lock);

	return 0;
}

static unsigned int bridge_uart_tx_empty(struct uart_port *port)
{
	return READ_ONCE(to_bridge_port(port)->batch_len) ? 0 : TIOCSER_TEMT;
}

static int bridge_uart_startup(struct uart_port *port)
{
	uart_port_lock_irq(port);
	to_bridge_port(port)->open = true;
	uart_port_unlock_irq(port);
	return 0;
}

static void bridge_uart_shutdown(struct uart_port *port)
{
	struct bridge_port *uart = to_bridge_port(port);

	uart_port_lock_irq(port);
	uart->open = false;
	uart_port_unlock_irq(port);

	hrtimer_cancel(&uart->timer);
	uart->batch_len = 0;
}

/* A batch that is still on the wire goes out at the new rate, spoilt as on a real UART. */
static void bridge_uart_set_termios(struct uart_port *port, struct ktermios *termios,
				    const struct ktermios *old)
{
	unsigned int baud = uart_get_baud_rate(port, termios, old, 300, 4000000) ?: 9600;
	struct bridge_port *uart = to_bridge_port(port);

	uart_port_lock_irq(port);
	uart->line.baud = baud;
	uart->line.is_8n1 = (termios->c_cflag & (CSIZE | PARENB | CSTOPB)) == CS8;
	uart->marks_errors = termios->c_iflag & INPCK;
	uart_update_timeout(port, termios->c_cflag, baud);
	bridge_uart_report(uart, ktime_get_ns(), 0);
	uart_port_unlock_irq(port);
}

static unsigned int bridge_uart_get_mctrl(struct uart_port *port)
{
	return TIOCM_CTS | TIOCM_DSR | TIOCM_CAR;
}

static void bridge_uart_set_mctrl(struct uart_port *port, unsigned int mctrl)
{
}

static void bridge_uart_stop(struct uart_port *port)
{
}

static const char *bridge_uart_type(struct uart_port *port)
{
	return "virtual-pi";
}

static const struct uart_ops bridge_uart_ops = {
	.tx_empty = bridge_uart_tx_empty,
	.get_mctrl = bridge_uart_get_mctrl,
	.set_mctrl = bridge_uart_set_mctrl,
	.start_tx = bridge_uart_start_tx,
	.stop_tx = bridge_uart_stop,
	.stop_rx = bridge_uart_stop,
	.startup = bridge_uart_startup,
	.shutdown = bridge_uart_shutdown,
	.set_termios = bridge_uart_set_termios,
	.type = bridge_uart_type,
};

static void bridge_uart_publish(unsigned int line, struct bridge_port *uart)
{
	mutex_lock(&ports_lock);
	ports[line] = uart;
	mutex_unlock(&ports_lock);
}

static void bridge_uart_remove(void *data)
{
	struct bridge_port *uart = data;

	uart_remove_one_port(&bridge_uart_core, &uart->port);
	bridge_uart_publish(uart->port.line, NULL);
	hrtimer_cancel(&uart->timer);
}

static int bridge_uart_probe(struct platform_device *pdev)
{
	int line = of_alias_get_id(pdev->dev.of_node, "uart"), err;
	struct bridge_port *uart;

	if (line < 0 || line >= BRIDGE_UARTS)
		return dev_err_probe(&pdev->dev, -EINVAL, "needs an alias from uart0 to uart%d\n",
				     BRIDGE_UARTS - 1);

	uart = devm_kzalloc(&pdev->dev, sizeof(*uart), GFP_KERNEL);
	if (!uart)
		return -ENOMEM;

	hrtimer_init(&uart->timer, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	uart->timer.function = bridge_uart_sent;
	uart->line.baud = 9600;
	spin_lock_init(&uart->port.lock);
	uart->port.dev = &pdev->dev;
	uart->port.line = line;
	uart->port.type = PORT_AMBA;
	uart->port.uartclk = 64000000;
	uart->port.fifosize = BRIDGE_BATCH_BYTES;
	uart->port.ops = &bridge_uart_ops;
	platform_set_drvdata(pdev, uart);

	bridge_uart_publish(line, uart);
	err = uart_add_one_port(&bridge_uart_core, &uart->port);
	if (err)
		bridge_uart_publish(line, NULL);
	return err ?: devm_add_action_or_reset(&pdev->dev, bridge_uart_remove, uart);
}

static int bridge_uart_suspend(struct device *dev)
{
	struct bridge_port *uart = dev_get_drvdata(dev);

	return uart_suspend_port(&bridge_uart_core, &uart->port);
}

static int bridge_uart_resume(struct device *dev)
{
	struct bridge_port *uart = dev_get_drvdata(dev);

	return uart_resume_port(&bridge_uart_core, &uart->port);
}

static DEFINE_SIMPLE_DEV_PM_OPS(bridge_uart_pm, bridge_uart_suspend, bridge_uart_resume);

static const struct of_device_id bridge_uart_match[] = {
	{ .compatible = "keypanel,bridge-uart" },
	{ }
};

struct platform_driver bridge_uart_driver = {
	.driver = {
		.name = "bridge-uart",
		.of_match_table = bridge_uart_match,
		.pm = pm_sleep_ptr(&bridge_uart_pm),
	},
	.probe = bridge_uart_probe,
};
