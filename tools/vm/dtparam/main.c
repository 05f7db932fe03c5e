// SPDX-License-Identifier: GPL-2.0
/*
 * dtparam BASE OVERLAY OUTPUT [NAME[=VALUE]...]
 *
 * Turns an overlay in Raspberry Pi's dialect into a plain one that fdtoverlay
 * can apply to BASE. As in the Pi's loader, labels are resolved before the
 * parameters, so even a dormant fragment needs its labels in BASE.
 */
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "dtparam.h"

void die(const char *format, ...)
{
	va_list args;

	fputs("dtparam: ", stderr);
	va_start(args, format);
	vfprintf(stderr, format, args);
	va_end(args);
	fputc('\n', stderr);
	exit(1);
}

int check(int result, const char *what)
{
	if (result < 0)
		die("%s: %s", what, fdt_strerror(result));
	return result;
}

static void load(const char *path, void *tree)
{
	FILE *file = fopen(path, "rb");
	size_t size;

	if (!file)
		die("%s: %s", path, strerror(errno));
	size = fread(tree, 1, TREE_SIZE, file);
	fclose(file);
	check(fdt_check_full(tree, size), path);
	check(fdt_open_into(tree, tree, TREE_SIZE), path);
}

static void save(const char *path, void *tree)
{
	FILE *file = fopen(path, "wb");

	fdt_pack(tree);
	if (!file || fwrite(tree, fdt_totalsize(tree), 1, file) != 1 || fclose(file))
		die("%s: %s", path, strerror(errno));
}

static fdt32_t *cell_at(void *tree, int node, const char *name, size_t offset)
{
	int length;
	char *data = fdt_getprop_w(tree, node, name, &length);

	if (!data || offset + sizeof(fdt32_t) > (size_t)length)
		die("a reference lies outside the property %s", name);
	return (fdt32_t *)(data + offset);
}

static void resolve_label(const void *base, void *overlay, int property)
{
	const char *label, *path, *place, *end;
	uint32_t phandle;
	int length;

	place = fdt_getprop_by_offset(overlay, property, &label, &length);
	path = fdt_getprop(base, fdt_path_offset(base, "/__symbols__"), label, NULL);
	phandle = path ? fdt_get_phandle(base, fdt_path_offset(base, path)) : 0;
	if (!phandle)
		die("the base tree has no label '%s'", label);

	for (end = place + length; place < end; place += strlen(place) + 1) {
		char text[TEXT_SIZE], *rest = text, *name;
		int node;

		snprintf(text, sizeof(text), "%s", place);
		node = check(fdt_path_offset(overlay, strsep(&rest, ":")), place);
		name = strsep(&rest, ":");
		if (!rest)
			die("bad reference '%s'", place);
		fdt32_st(cell_at(overlay, node, name, strtoul(rest, NULL, 10)), phandle);
	}
}

/* __local_fixups__ mirrors the tree, and lists the offsets of the references. */
static void raise_references(void *overlay, int fixups, int node, uint32_t delta)
{
	int property, child, length;
	const char *name;

	fdt_for_each_property_offset(property, overlay, fixups) {
		const fdt32_t *offsets = fdt_getprop_by_offset(overlay, property, &name, &length);

		for (int i = 0; i < length / 4; i++) {
			fdt32_t *cell = cell_at(overlay, node, name, fdt32_ld(&offsets[i]));

			fdt32_st(cell, fdt32_ld(cell) + delta);
		}
	}
	fdt_for_each_subnode(child, overlay, fixups) {
		name = fdt_get_name(overlay, child, NULL);
		raise_references(overlay, child,
				 check(fdt_subnode_offset(overlay, node, name), name), delta);
	}
}

static void merge(void *tree, int target, const void *source, int node, int depth)
{
	int property, child, length;
	const char *name;

	fdt_for_each_property_offset(property, source, node) {
		const void *data = fdt_getprop_by_offset(source, property, &name, &length);

		if (depth || strcmp(name, "phandle") != 0)
			check(fdt_setprop(tree, target, name, data, length), name);
	}
	fdt_for_each_subnode(child, source, node) {
		int copy;

		name = fdt_get_name(source, child, NULL);
		copy = fdt_subnode_offset(tree, target, name);
		if (copy < 0)
			copy = check(fdt_add_subnode(tree, target, name), name);
		merge(tree, copy, source, child, depth + 1);
	}
}

/* Folds in the fragments whose target is another part of the overlay. */
static void merge_inner_fragments(void *overlay, uint32_t delta)
{
	static uint64_t before[TREE_SIZE / 8];
	int fragment;

	memcpy(before, overlay, TREE_SIZE);
	fdt_for_each_subnode(fragment, before, 0) {
		const fdt32_t *target = fdt_getprop(before, fragment, "target", NULL);
		const char *name = fdt_get_name(before, fragment, NULL);
		int body = fdt_subnode_offset(before, fragment, "__overlay__");

		if (body < 0 || !target || fdt32_ld(target) <= delta)
			continue;
		merge(overlay,
		      check(fdt_node_offset_by_phandle(overlay, fdt32_ld(target) - delta), name),
		      before, body, 0);
		check(fdt_del_node(overlay, fdt_subnode_offset(overlay, 0, name)), name);
	}
}

static void strip(void *overlay)
{
	static const char *const spent[] = {
		"/__fixups__", "/__local_fixups__", "/__overrides__", "/__symbols__",
	};
	int node;

	for (size_t i = 0; i < sizeof(spent) / sizeof(*spent); i++) {
		node = fdt_path_offset(overlay, spent[i]);
		if (node >= 0)
			check(fdt_del_node(overlay, node), spent[i]);
	}
	/* A label on a fragment's body must not replace the target's phandle. */
	fdt_for_each_subnode(node, overlay, 0) {
		int body = fdt_subnode_offset(overlay, node, "__overlay__");

		if (body >= 0)
			fdt_delprop(overlay, body, "phandle");
	}
}

int main(int argc, char **argv)
{
	static uint64_t base[TREE_SIZE / 8], overlay[TREE_SIZE / 8];
	int node, property;
	uint32_t delta;

	if (argc < 4)
		die("usage: dtparam BASE OVERLAY OUTPUT [NAME[=VALUE]...]");
	load(argv[1], base);
	load(argv[2], overlay);

	/* fdtoverlay will raise the overlay's phandles by the same amount. */
	check(fdt_find_max_phandle(base, &delta), argv[1]);
	node = fdt_path_offset(overlay, "/__local_fixups__");
	if (node >= 0)
		raise_references(overlay, node, 0, delta);
	node = fdt_path_offset(overlay, "/__fixups__");
	if (node >= 0)
		fdt_for_each_property_offset(property, overlay, node)
			resolve_label(base, overlay, property);

	for (int i = 4; i < argc; i++) {
		char *value = argv[i];
		const char *name = strsep(&value, "=");

		apply_parameter(overlay, delta, name, value ? value : "true");
	}

	merge_inner_fragments(overlay, delta);
	strip(overlay);
	save(argv[3], overlay);
	return 0;
}
