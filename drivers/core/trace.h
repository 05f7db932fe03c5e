/* SPDX-License-Identifier: GPL-2.0 */
/* Tracepoints for the bytes on a device's wire. */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM keypanel

#if !defined(_KEYPANEL_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define _KEYPANEL_TRACE_H

#include <linux/tracepoint.h>

#include <keypanel/core.h>

DECLARE_EVENT_CLASS(keypanel_bytes,
		    TP_PROTO(const struct keypanel *kp, const u8 *data, size_t len),
		    TP_ARGS(kp, data, len),
		    TP_STRUCT__entry(__array(char, name, KEYPANEL_NAME_SIZE)
				     __dynamic_array(u8, data, len)),
		    TP_fast_assign(memcpy(__entry->name, kp->name, KEYPANEL_NAME_SIZE);
				   memcpy(__get_dynamic_array(data), data, len);),
		    TP_printk("%s: %s", __entry->name,
			      __print_hex(__get_dynamic_array(data),
					  __get_dynamic_array_len(data))));

DEFINE_EVENT(keypanel_bytes, keypanel_tx,
	     TP_PROTO(const struct keypanel *kp, const u8 *data, size_t len),
	     TP_ARGS(kp, data, len));

DEFINE_EVENT(keypanel_bytes, keypanel_rx,
	     TP_PROTO(const struct keypanel *kp, const u8 *data, size_t len),
	     TP_ARGS(kp, data, len));

#endif

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH .
#define TRACE_INCLUDE_FILE trace
#include <trace/define_trace.h>
