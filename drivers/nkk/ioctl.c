// SPDX-License-Identifier: GPL-2.0
/* The requests of /dev/<name>: who may make them, and their way to the worker and back. */

#include <linux/capability.h>
#include <linux/nospec.h>
#include <linux/overflow.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "cl01.h"
#include "frontends.h"
#include "kit.h"
#include "store.h"

enum nkk_access {
	NKK_READS,
	NKK_WRITES,
	NKK_ENDANGERS,
};

/**
 * struct nkk_request - one ioctl
 * @cmd: its number, which gives the size and direction of its argument
 * @access: what it needs of the caller
 * @run: serves it in the worker, on a kit and on the CL01; NULL where that lacks it
 */
struct nkk_request {
	unsigned int cmd;
	enum nkk_access access;

	int (*run[2])(struct nkk_conn *conn, void *arg);
};

/* All that the worker needs, as the caller may be killed meanwhile. */
struct nkk_call {
	const struct nkk_request *request;
	int claims[NKK_MAX_DISPLAYS];
	union {
		struct nkk_picture picture;
		struct nkk_attributes attributes;
		struct nkk_setup setup;
		struct nkk_show show;
		struct nkk_step step;
		struct nkk_timers timers;
		struct nkk_text text;
		struct nkk_fill fill;
		struct nkk_oled oled;
		u32 number;
	} arg;
	u8 pixels[];
};

static_assert(sizeof(struct nkk_info) == 72);
static_assert(sizeof(struct nkk_picture) == 16);
static_assert(sizeof(struct nkk_event) == 16);

static int nkk_get_info(struct nkk *nkk, void __user *arg)
{
	struct nkk_info info = { };
	struct nkk_identity identity;
	unsigned int i;
	bool identified;

	mutex_lock(&nkk->conn.lock);
	identity = nkk->conn.identity;
	identified = nkk->conn.identified;
	nkk->variant->describe(nkk, &info);
	mutex_unlock(&nkk->conn.lock);

	if (!identified)
		return -ENOTCONN;

	info.controller = identity.controller;
	info.kit = identity.kit;
	info.write_byte_ns = 2 * NKK_WIRE_BYTE_NS(nkk->variant->baud);
	info.firmware_major = identity.major;
	info.firmware_minor = identity.minor;
	info.displays = nkk_display_count(identity.kit);
	info.keys = identity.kit == NKK_KIT_ROCKER ? NKK_MAX_KEYS : NKK_MAX_DISPLAYS;
	info.last_address = nkk_last_address(nkk->variant->family);
	for (i = 0; i < info.displays; i++)
		info.display[i] = nkk_display_of(identity.kit, i);

	return copy_to_user(arg, &info, sizeof(info)) ? -EFAULT : 0;
}

static int nkk_get_slots(struct nkk_conn *conn, struct nkk_slots __user *arg)
{
	struct nkk_slots slots = { };
	u32 format;

	if (nkk_family(conn) != NKK_KITS)
		return -EOPNOTSUPP;
	if (get_user(format, &arg->format))
		return -EFAULT;
	if (format >= NKK_FORMATS)
		return -EINVAL;
	if (!keypanel_is_online(conn->kp))
		return -ENOTCONN;

	slots.format = array_index_nospec(format, NKK_FORMATS);
	nkk_kit_get_slots(conn, &slots);

	return copy_to_user(arg, &slots, sizeof(slots)) ? -EFAULT : 0;
}

static int nkk_run_show(struct nkk_conn *conn, void *arg)
{
	const u16 *addresses = ((struct nkk_show *)arg)->address;
	u16 last = nkk_last_address(nkk_family(conn));
	unsigned int i;
	int err;

	if ((!addresses[0] && !addresses[1]) || addresses[0] > last || addresses[1] > last ||
	    (addresses[1] && nkk_display_count(conn->identity.kit) == 1))
		return -EINVAL;

	err = nkk_show_slots(to_nkk(conn), addresses);
	if (err)
		return err;

	mutex_lock(&conn->lock);
	for (i = 0; i < NKK_MAX_DISPLAYS; i++)
		if (addresses[i])
			nkk_keep_slot(to_nkk(conn), i, addresses[i]);
	mutex_unlock(&conn->lock);

	keypanel_content_written(conn->kp);
	return 0;
}

static const struct nkk_request nkk_requests[] = {
	{ NKK_IOC_READ_PICTURE, NKK_READS, { nkk_kit_read_picture, nkk_read_picture } },
	{ NKK_IOC_WRITE_PICTURE, NKK_WRITES, { nkk_kit_write_picture, nkk_cl01_write_picture } },
	{ NKK_IOC_READ_ATTRIBUTES, NKK_READS, { nkk_read_attributes, nkk_read_attributes } },
	{ NKK_IOC_WRITE_ATTRIBUTES, NKK_WRITES,
	  { nkk_kit_write_attributes, nkk_cl01_write_attributes } },
	{ NKK_IOC_READ_SETUP, NKK_READS, { nkk_read_setup, nkk_read_setup } },
	{ NKK_IOC_WRITE_SETUP, NKK_WRITES, { nkk_kit_write_setup, nkk_cl01_write_setup } },
	{ NKK_IOC_ERASE, NKK_WRITES, { nkk_kit_erase, NULL } },
	{ NKK_IOC_SHOW, NKK_WRITES, { nkk_run_show, nkk_run_show } },
	{ NKK_IOC_STEP, NKK_WRITES, { NULL, nkk_cl01_step } },
	{ NKK_IOC_SET_TIMERS, NKK_WRITES, { NULL, nkk_cl01_set_timers } },
	{ NKK_IOC_DRAW_TEXT, NKK_WRITES, { nkk_kit_draw_text, NULL } },
	{ NKK_IOC_FILL_ROWS, NKK_WRITES, { nkk_kit_fill_rows, NULL } },
	{ NKK_IOC_SET_KIT, NKK_ENDANGERS, { nkk_kit_set_code, NULL } },
	{ NKK_IOC_OLED, NKK_ENDANGERS, { NULL, nkk_cl01_oled } },
};

static const struct nkk_request *nkk_find_request(unsigned int cmd)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(nkk_requests); i++)
		if (nkk_requests[i].cmd == cmd)
			return &nkk_requests[i];
	return NULL;
}

static bool nkk_has_picture(unsigned int cmd)
{
	return cmd == NKK_IOC_READ_PICTURE || cmd == NKK_IOC_WRITE_PICTURE;
}

static int nkk_run_call(struct keypanel *kp, void *arg)
{
	struct nkk_conn *conn = nkk_conn_of(kp);
	struct nkk_call *call = arg;
	const struct nkk_request *request = call->request;
	struct nkk_transfer transfer = {
		call->arg.picture.format, call->arg.picture.address, call->pixels
	};
	int err;

	err = nkk_prepare(conn);
	if (err)
		return err;
	if (!request->run[nkk_family(conn)])
		return -EOPNOTSUPP;

	memcpy(to_nkk(conn)->claims_before, call->claims, sizeof(call->claims));
	arg = nkk_has_picture(request->cmd) ? (void *)&transfer : &call->arg;
	return request->run[nkk_family(conn)](conn, arg);
}

static int nkk_call_with_picture(struct nkk_conn *conn, const struct nkk_call *head)
{
	const struct nkk_picture *picture = &head->arg.picture;
	void __user *data = u64_to_user_ptr(picture->data);
	bool writes = head->request->access == NKK_WRITES;
	struct nkk_call *call;
	size_t size;
	int err;

	if (!nkk_slot_is_valid(nkk_family(conn), picture->format, picture->address) ||
	    picture->length != nkk_picture_size(picture->format))
		return -EINVAL;

	size = struct_size(call, pixels, picture->length);
	call = kvzalloc(size, GFP_KERNEL);
	if (!call)
		return -ENOMEM;

	*call = *head;
	if (writes && copy_from_user(call->pixels, data, picture->length))
		err = -EFAULT;
	else
		err = keypanel_call(conn->kp, nkk_run_call, call, size);
	if (!err && !writes && copy_to_user(data, call->pixels, picture->length))
		err = -EFAULT;

	kvfree(call);
	return err;
}

long nkk_ioctl(struct nkk *nkk, bool writable, unsigned int cmd, void __user *arg)
{
	struct nkk_call call;
	unsigned int i;
	int err;

	if (keypanel_is_removed(nkk->conn.kp))
		return -ENODEV;
	if (cmd == NKK_IOC_GET_INFO)
		return nkk_get_info(nkk, arg);
	if (cmd == NKK_IOC_GET_SLOTS)
		return nkk_get_slots(&nkk->conn, arg);

	memset(&call, 0, sizeof(call));
	for (i = 0; i < NKK_MAX_DISPLAYS; i++)
		call.claims[i] = atomic_read(&nkk->claims[i]);
	call.request = nkk_find_request(cmd);
	if (!call.request)
		return -ENOTTY;
	if (call.request->access != NKK_READS && !writable)
		return -EBADF;
	if (call.request->access == NKK_ENDANGERS && !capable(CAP_SYS_RAWIO))
		return -EPERM;

	if (_IOC_DIR(cmd) & _IOC_WRITE && copy_from_user(&call.arg, arg, _IOC_SIZE(cmd)))
		return -EFAULT;
	if (nkk_has_picture(cmd))
		return nkk_call_with_picture(&nkk->conn, &call);

	err = keypanel_call(nkk->conn.kp, nkk_run_call, &call, sizeof(call));
	if (!err && _IOC_DIR(cmd) & _IOC_READ && copy_to_user(arg, &call.arg, _IOC_SIZE(cmd)))
		return -EFAULT;

	return err;
}
