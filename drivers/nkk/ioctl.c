// SPDX-License-Identifier: GPL-2.0
/* The requests of /dev/<name>: who may make them, and their way to the worker and back. */

#include <linux/capability.h>
#include <linux/nospec.h>
#include <linux/overflow.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "nkk.h"

/* The first firmware that is known to draw. */
#define NKK_DRAW_VERSION	0x1c

enum nkk_access {
	NKK_READS,
	NKK_WRITES,
	NKK_ENDANGERS,
};

/**
 * struct nkk_request - one ioctl
 * @cmd: its number, which gives the size and direction of its argument
 * @access: what it needs of the caller
 * @feature: and of the controller
 * @run: serves it in the worker, with the argument
 */
struct nkk_request {
	unsigned int cmd;
	enum nkk_access access;
	u32 feature;
	int (*run)(struct nkk *nkk, void *arg);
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

static u32 nkk_features(const struct nkk_identity *identity)
{
	if (identity->controller == NKK_CONTROLLER_CL01)
		return NKK_FEATURE_STEP | NKK_FEATURE_TIMERS | NKK_FEATURE_OLED;

	if (identity->kit != NKK_KIT_ROCKER &&
	    (identity->major << 4 | identity->minor) >= NKK_DRAW_VERSION)
		return NKK_FEATURE_ERASE | NKK_FEATURE_DRAW;

	return NKK_FEATURE_ERASE;
}

static int nkk_get_info(struct nkk *nkk, void __user *arg)
{
	struct nkk_info info = { };
	struct nkk_identity identity;
	unsigned int i;
	bool identified;

	mutex_lock(&nkk->lock);
	identity = nkk->identity;
	identified = nkk->identified;
	mutex_unlock(&nkk->lock);

	if (!identified)
		return -ENOTCONN;

	info.controller = identity.controller;
	info.kit = identity.kit;
	info.features = nkk_features(&identity);
	info.write_byte_ns = 2 * NKK_WIRE_BYTE_NS(nkk->variant->baud);
	info.read_byte_ns = nkk->variant->read_byte_ns;
	info.erase_ms = info.features & NKK_FEATURE_ERASE ? NKK_KIT_ERASE_MS : 0;
	info.firmware_major = identity.major;
	info.firmware_minor = identity.minor;
	info.displays = nkk_display_count(identity.kit);
	info.keys = identity.kit == NKK_KIT_ROCKER ? NKK_MAX_KEYS : NKK_MAX_DISPLAYS;
	info.last_address = nkk_last_address(nkk_family(nkk));
	info.scratch_first = nkk->scratch_first;
	info.scratch_count = nkk->scratch_count;
	for (i = 0; i < info.displays; i++)
		info.display[i] = nkk_display_of(identity.kit, i);

	return copy_to_user(arg, &info, sizeof(info)) ? -EFAULT : 0;
}

static int nkk_get_slots(struct nkk *nkk, struct nkk_slots __user *arg)
{
	struct nkk_slots slots;
	u32 format;

	if (nkk_family(nkk) != NKK_KITS)
		return -EOPNOTSUPP;
	if (get_user(format, &arg->format))
		return -EFAULT;
	if (format >= NKK_FORMATS)
		return -EINVAL;
	if (!keypanel_is_online(nkk->kp))
		return -ENOTCONN;

	mutex_lock(&nkk->lock);
	slots = nkk->slots[array_index_nospec(format, NKK_FORMATS)];
	mutex_unlock(&nkk->lock);
	slots.format = format;

	return copy_to_user(arg, &slots, sizeof(slots)) ? -EFAULT : 0;
}

static u8 *nkk_pixels_of(struct nkk_picture *picture)
{
	return container_of(picture, struct nkk_call, arg.picture)->pixels;
}

static int nkk_run_read_picture(struct nkk *nkk, void *arg)
{
	struct nkk_picture *picture = arg;

	return nkk_read_picture(nkk, picture->format, picture->address, nkk_pixels_of(picture));
}

static int nkk_run_write_picture(struct nkk *nkk, void *arg)
{
	struct nkk_picture *picture = arg;

	if (picture->address >= nkk->scratch_first &&
	    picture->address - nkk->scratch_first < nkk->scratch_count)
		return -EBUSY;

	return nkk_write_picture(nkk, picture->format, picture->address, nkk_pixels_of(picture));
}

static int nkk_run_show(struct nkk *nkk, void *arg)
{
	const u16 *addresses = ((struct nkk_show *)arg)->address;
	u16 last = nkk_last_address(nkk_family(nkk));
	unsigned int i;
	int err;

	if ((!addresses[0] && !addresses[1]) || addresses[0] > last || addresses[1] > last ||
	    (addresses[1] && nkk_display_count(nkk->identity.kit) == 1))
		return -EINVAL;

	err = nkk_show_slots(nkk, addresses);
	if (err)
		return err;

	mutex_lock(&nkk->lock);
	for (i = 0; i < NKK_MAX_DISPLAYS; i++)
		if (addresses[i])
			nkk_keep_slot(nkk, i, addresses[i]);
	mutex_unlock(&nkk->lock);

	return 0;
}

static const struct nkk_request nkk_requests[] = {
	{ NKK_IOC_READ_PICTURE, NKK_READS, 0, nkk_run_read_picture },
	{ NKK_IOC_WRITE_PICTURE, NKK_WRITES, 0, nkk_run_write_picture },
	{ NKK_IOC_READ_ATTRIBUTES, NKK_READS, 0, nkk_read_attributes },
	{ NKK_IOC_WRITE_ATTRIBUTES, NKK_WRITES, 0, nkk_write_attributes },
	{ NKK_IOC_READ_SETUP, NKK_READS, 0, nkk_read_setup },
	{ NKK_IOC_WRITE_SETUP, NKK_WRITES, 0, nkk_write_setup },
	{ NKK_IOC_ERASE, NKK_WRITES, NKK_FEATURE_ERASE, nkk_erase },
	{ NKK_IOC_SHOW, NKK_WRITES, 0, nkk_run_show },
	{ NKK_IOC_STEP, NKK_WRITES, NKK_FEATURE_STEP, nkk_cl01_step },
	{ NKK_IOC_SET_TIMERS, NKK_WRITES, NKK_FEATURE_TIMERS, nkk_cl01_set_timers },
	{ NKK_IOC_DRAW_TEXT, NKK_WRITES, NKK_FEATURE_DRAW, nkk_kit_draw_text },
	{ NKK_IOC_FILL_ROWS, NKK_WRITES, NKK_FEATURE_DRAW, nkk_kit_fill_rows },
	{ NKK_IOC_SET_KIT, NKK_ENDANGERS, NKK_FEATURE_ERASE, nkk_kit_set_code },
	{ NKK_IOC_OLED, NKK_ENDANGERS, NKK_FEATURE_OLED, nkk_cl01_oled },
};

static const struct nkk_request *nkk_find_request(unsigned int cmd)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(nkk_requests); i++)
		if (nkk_requests[i].cmd == cmd)
			return &nkk_requests[i];
	return NULL;
}

static int nkk_run_call(struct keypanel *kp, void *arg)
{
	struct nkk *nkk = to_nkk(kp);
	struct nkk_call *call = arg;
	int err;

	err = nkk_prepare(nkk);
	if (err)
		return err;

	if (call->request->feature & ~nkk_features(&nkk->identity))
		return -EOPNOTSUPP;

	memcpy(nkk->claims_before, call->claims, sizeof(call->claims));
	return call->request->run(nkk, &call->arg);
}

static int nkk_call_with_picture(struct nkk *nkk, const struct nkk_call *head)
{
	const struct nkk_picture *picture = &head->arg.picture;
	void __user *data = u64_to_user_ptr(picture->data);
	bool writes = head->request->access == NKK_WRITES;
	struct nkk_call *call;
	size_t size;
	int err;

	if (!nkk_slot_is_valid(nkk_family(nkk), picture->format, picture->address) ||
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
		err = keypanel_call(nkk->kp, nkk_run_call, call, size);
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

	if (keypanel_is_removed(nkk->kp))
		return -ENODEV;
	if (cmd == NKK_IOC_GET_INFO)
		return nkk_get_info(nkk, arg);
	if (cmd == NKK_IOC_GET_SLOTS)
		return nkk_get_slots(nkk, arg);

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
	if (cmd == NKK_IOC_READ_PICTURE || cmd == NKK_IOC_WRITE_PICTURE)
		return nkk_call_with_picture(nkk, &call);

	err = keypanel_call(nkk->kp, nkk_run_call, &call, sizeof(call));
	if (!err && _IOC_DIR(cmd) & _IOC_READ && copy_to_user(arg, &call.arg, _IOC_SIZE(cmd)))
		return -EFAULT;

	return err;
}

/* NKK_IOC_SET_KIT, for sysfs. */
int nkk_request_kit_code(struct nkk *nkk, u32 code)
{
	struct nkk_call call = { .request = nkk_find_request(NKK_IOC_SET_KIT), .arg.number = code };

	if (!capable(CAP_SYS_RAWIO))
		return -EPERM;

	return keypanel_call(nkk->kp, nkk_run_call, &call, sizeof(call));
}
