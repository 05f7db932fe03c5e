// SPDX-License-Identifier: GPL-2.0
/* The bus of the devices that are attached to ttys, and the drivers of both back ends. */

#include <linux/device.h>
#include <linux/err.h>
#include <linux/idr.h>
#include <linux/kmod.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/slab.h>
#include <linux/string.h>

#include <keypanel/compat.h>

#include "link_port.h"

static DEFINE_IDA(attached_ida);

/* The parent of the devices on ptys, which have no struct device. */
static struct device *attached_root;

static const struct keypanel_link_driver *to_link_driver(const struct device_driver *drv)
{
	return container_of(drv, struct keypanel_link_binding, attached)->driver;
}

static const struct keypanel_link_id *find_kind(const struct device_driver *drv, const char *kind)
{
	const struct keypanel_link_id *id;

	for (id = to_link_driver(drv)->id_table; id && id->name; id++)
		if (!strcmp(id->name, kind))
			return id;

	return NULL;
}

static int attached_probe(struct device *dev)
{
	struct keypanel_attached *attached = container_of(dev, struct keypanel_attached, dev);
	const struct keypanel_link_id *id = find_kind(dev->driver, attached->request.kind);

	if (!id)
		return -ENODEV;

	attached->link->dev = dev;
	attached->probe_result = to_link_driver(dev->driver)->probe(dev, attached->link, id->data);

	return attached->probe_result;
}

/* The probe does the matching, since the type of ->match depends on the kernel. */
static keypanel_bus_t attached_bus = {
	.name = "keypanel-link",
	.probe = attached_probe,
};

static int driver_knows_kind(struct device_driver *drv, void *kind)
{
	return !!find_kind(drv, kind);
}

static bool kind_has_driver(const char *kind)
{
	return bus_for_each_drv(&attached_bus, NULL, (void *)kind, driver_knows_kind) > 0;
}

/* Checks a request from user space, and loads its driver. */
int keypanel_attached_prepare(const struct keypanel_attach *request)
{
	if (!keypanel_request_is_valid(request))
		return -EINVAL;

	if (!kind_has_driver(request->kind))
		request_module("keypanel-link:%s", request->kind);

	return kind_has_driver(request->kind) ? 0 : -ENOENT;
}

static void attached_release(struct device *dev)
{
	struct keypanel_attached *attached = container_of(dev, struct keypanel_attached, dev);

	if (dev->id)
		ida_free(&attached_ida, dev->id);
	kfree(attached);
}

static int attached_register(struct keypanel_attached *attached, const char *port)
{
	struct device *dev = &attached->dev;
	int ret;

	/* Each mount of devpts has a pts0 of its own. */
	ret = ida_alloc_min(&attached_ida, 1, GFP_KERNEL);
	if (ret < 0)
		return ret;
	dev->id = ret;

	ret = dev_set_name(dev, "%s.%u", port, dev->id);
	if (ret)
		return ret;

	attached->probe_result = -ENOENT;
	ret = device_add(dev);
	if (ret)
		return ret;

	ret = attached->probe_result;
	if (ret)
		device_del(dev);

	return ret;
}

/* Returns a device that a driver has bound. The caller owns one reference. */
struct keypanel_attached *keypanel_attached_add(struct keypanel_link *link, struct device *parent,
						const char *port,
						const struct keypanel_attach *request)
{
	struct keypanel_attached *attached;
	int ret;

	attached = kzalloc(sizeof(*attached), GFP_KERNEL);
	if (!attached)
		return ERR_PTR(-ENOMEM);

	attached->link = link;
	attached->request = *request;
	fwnode_init(&attached->node, &keypanel_node_ops);
	init_waitqueue_head(&attached->deleted);
	device_initialize(&attached->dev);
	device_set_node(&attached->dev, &attached->node);
	attached->dev.bus = &attached_bus;
	attached->dev.parent = parent ?: attached_root;
	attached->dev.release = attached_release;

	ret = attached_register(attached, port);
	if (ret) {
		put_device(&attached->dev);
		return ERR_PTR(ret);
	}

	return attached;
}

void keypanel_attached_del(struct keypanel_attached *attached)
{
	device_del(&attached->dev);
	WRITE_ONCE(attached->link, NULL);
	wake_up_interruptible(&attached->deleted);
}

/**
 * keypanel_link_driver_register() - offer a driver to serdev and to the line discipline
 * @driver: the driver
 * @owner: its module
 *
 * Return: 0 or an error.
 */
int keypanel_link_driver_register(struct keypanel_link_driver *driver, struct module *owner)
{
	struct keypanel_link_binding *binding;
	int ret;

	binding = kzalloc(sizeof(*binding), GFP_KERNEL);
	if (!binding)
		return -ENOMEM;

	binding->driver = driver;
	binding->attached.name = driver->name;
	binding->attached.bus = &attached_bus;
	binding->attached.owner = owner;
	/* Attaching reports the probe's error. */
	binding->attached.probe_type = PROBE_FORCE_SYNCHRONOUS;

	ret = driver_register(&binding->attached);
	if (ret)
		goto free_binding;

	ret = keypanel_serdev_register(binding, owner);
	if (ret)
		goto unregister;

	driver->binding = binding;

	return 0;

unregister:
	driver_unregister(&binding->attached);
free_binding:
	kfree(binding);
	return ret;
}
EXPORT_SYMBOL_GPL(keypanel_link_driver_register);

/**
 * keypanel_link_driver_unregister() - unbind a driver from all its devices
 * @driver: the driver
 *
 * Ttys stay attached, and are bound again when the driver returns.
 */
void keypanel_link_driver_unregister(struct keypanel_link_driver *driver)
{
	serdev_device_driver_unregister(&driver->binding->serdev);
	driver_unregister(&driver->binding->attached);
	kfree(driver->binding);
}
EXPORT_SYMBOL_GPL(keypanel_link_driver_unregister);

int keypanel_attached_bus_init(void)
{
	int ret;

	attached_root = root_device_register("keypanel-link");
	if (IS_ERR(attached_root))
		return PTR_ERR(attached_root);

	ret = bus_register(&attached_bus);
	if (ret)
		root_device_unregister(attached_root);

	return ret;
}

void keypanel_attached_bus_exit(void)
{
	bus_unregister(&attached_bus);
	root_device_unregister(attached_root);
}
