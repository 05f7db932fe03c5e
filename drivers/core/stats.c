// SPDX-License-Identifier: GPL-2.0
/* Counters in debugfs, and tracepoints. */

#include <linux/debugfs.h>
#include <linux/export.h>
#include <linux/minmax.h>
#include <linux/seq_file.h>

#include "internal.h"

#define CREATE_TRACE_POINTS
#include "trace.h"

/* Keeps an event well inside a page of the trace buffer. */
#define KEYPANEL_TRACE_CHUNK	64

static const char *const keypanel_counter_names[KEYPANEL_OWN_COUNTERS] = {
	[KEYPANEL_TX_BYTES] = "tx_bytes",
	[KEYPANEL_RX_BYTES] = "rx_bytes",
	[KEYPANEL_RETRIES] = "retries",
	[KEYPANEL_CRC_ERRORS] = "crc_errors",
	[KEYPANEL_TIMEOUTS] = "timeouts",
	[KEYPANEL_RESETS] = "resets",
	[KEYPANEL_LOST_EVENTS] = "lost_events",
	[KEYPANEL_DISCONNECTS] = "disconnects",
	[KEYPANEL_WAKEUPS] = "wakeups",
};

static struct dentry *keypanel_debugfs;

void keypanel_sent(struct keypanel *kp, const u8 *data, size_t len)
{
	size_t at;

	atomic64_add(len, &kp->counters[KEYPANEL_TX_BYTES]);
	for (at = 0; trace_keypanel_tx_enabled() && at < len; at += KEYPANEL_TRACE_CHUNK)
		trace_keypanel_tx(kp, data + at, min_t(size_t, len - at, KEYPANEL_TRACE_CHUNK));
}
EXPORT_SYMBOL_GPL(keypanel_sent);

void keypanel_received(struct keypanel *kp, const u8 *data, size_t len)
{
	size_t at;

	atomic64_add(len, &kp->counters[KEYPANEL_RX_BYTES]);
	for (at = 0; trace_keypanel_rx_enabled() && at < len; at += KEYPANEL_TRACE_CHUNK)
		trace_keypanel_rx(kp, data + at, min_t(size_t, len - at, KEYPANEL_TRACE_CHUNK));
}
EXPORT_SYMBOL_GPL(keypanel_received);

static int keypanel_stats_show(struct seq_file *file, void *unused)
{
	struct keypanel *kp = file->private;
	const char *const *own = kp->type->counters;
	const char *name;
	unsigned int i;

	for (i = 0; i < KEYPANEL_MAX_COUNTERS; i++) {
		if (i < KEYPANEL_OWN_COUNTERS)
			name = keypanel_counter_names[i];
		else if (own && *own)
			name = *own++;
		else
			break;

		seq_printf(file, "%s %lld\n", name, atomic64_read(&kp->counters[i]));
	}

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(keypanel_stats);

void keypanel_stats_add(struct keypanel *kp)
{
	kp->debugfs = debugfs_create_dir(kp->name, keypanel_debugfs);
	debugfs_create_file("stats", 0444, kp->debugfs, kp, &keypanel_stats_fops);
}

void keypanel_stats_remove(struct keypanel *kp)
{
	debugfs_remove_recursive(kp->debugfs);
}

void keypanel_stats_init(void)
{
	keypanel_debugfs = debugfs_create_dir("keypanel", NULL);
}

void keypanel_stats_exit(void)
{
	debugfs_remove_recursive(keypanel_debugfs);
}
