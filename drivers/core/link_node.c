// SPDX-License-Identifier: GPL-2.0
/*
 * The properties of a device on a tty.
 *
 * A software node will not do: it trusts a driver to ask for the type that was
 * stored, and hands numbers out as pointers to text. Here user space chooses
 * the type.
 */

#include <linux/property.h>
#include <linux/string.h>

#include <keypanel/compat.h>

#include "link_port.h"

static struct keypanel_attached *to_attached(const struct fwnode_handle *node)
{
	return container_of(node, struct keypanel_attached, node);
}

static const struct keypanel_property *find(const struct keypanel_attach *request, const char *name)
{
	u32 i;

	for (i = 0; i < request->count; i++)
		if (!strcmp(request->properties[i].name, name))
			return &request->properties[i];

	return NULL;
}

static struct fwnode_handle *node_get(struct fwnode_handle *node)
{
	get_device(&to_attached(node)->dev);

	return node;
}

static void node_put(struct fwnode_handle *node)
{
	put_device(&to_attached(node)->dev);
}

static bool node_present(const struct fwnode_handle *node, const char *name)
{
	return find(&to_attached(node)->request, name);
}

static int node_read_numbers(const struct fwnode_handle *node, const char *name,
			     unsigned int size, void *values, size_t count)
{
	const struct keypanel_property *property = find(&to_attached(node)->request, name);

	if (!property)
		return -EINVAL;
	if (property->type != KEYPANEL_PROPERTY_NUMBERS || size != sizeof(u32))
		return -EPROTO;
	if (!values)
		return property->count;
	if (count > property->count)
		return -EOVERFLOW;

	memcpy(values, property->numbers, count * size);

	return 0;
}

static int node_read_text(const struct fwnode_handle *node, const char *name, const char **values,
			  size_t count)
{
	const struct keypanel_property *property = find(&to_attached(node)->request, name);

	if (!property)
		return -EINVAL;
	if (property->type != KEYPANEL_PROPERTY_TEXT)
		return -EPROTO;
	if (values && !count)
		return 0;
	if (values)
		values[0] = property->text;

	return 1;
}

const struct fwnode_operations keypanel_node_ops = {
	.get = node_get,
	.put = node_put,
	.property_present = node_present,
	.property_read_int_array = node_read_numbers,
	.property_read_string_array = node_read_text,
	KEYPANEL_FWNODE_READ_BOOL(node_present)
};

static bool is_name(const char *name, size_t size)
{
	return name[0] && strnlen(name, size) < size &&
	       !name[strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789,-")];
}

static bool property_is_valid(const struct keypanel_property *property)
{
	if (!is_name(property->name, sizeof(property->name)))
		return false;

	switch (property->type) {
	case KEYPANEL_PROPERTY_FLAG:
		return !property->count;
	case KEYPANEL_PROPERTY_NUMBERS:
		return property->count && property->count <= ARRAY_SIZE(property->numbers);
	case KEYPANEL_PROPERTY_TEXT:
		return !property->count && memchr(property->text, 0, sizeof(property->text));
	default:
		return false;
	}
}

bool keypanel_request_is_valid(const struct keypanel_attach *request)
{
	const struct keypanel_property *property = request->properties;

	if (request->flags || request->count > ARRAY_SIZE(request->properties) ||
	    !is_name(request->kind, sizeof(request->kind)))
		return false;

	for (; property < request->properties + request->count; property++)
		if (!property_is_valid(property) || find(request, property->name) != property)
			return false;

	return true;
}
