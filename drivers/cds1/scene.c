// SPDX-License-Identifier: GPL-2.0
/* The text of the scene attribute, and the registers behind it (manual, 6.6). */

#include <linux/ctype.h>
#include <linux/errno.h>
#include <linux/export.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include <keypanel/parse.h>

#include "scene.h"

/* Indexed by the mode, and by the mode parameter. */
static const char *const cds1_modes[] = { "black", "image", "menu", "video" };
static const char *const cds1_menu_styles[CDS1_MENU_STYLES] = { "horizontal", "vertical", "snap" };
static const char *const cds1_video_styles[] = {
	[CDS1_VIDEO_LOOP] = "loop",
	[CDS1_VIDEO_ONCE] = "once",
};

/* Whether the mode parameter is one that the manual lists for the mode. */
bool cds1_mode_is_valid(u8 switch_mode)
{
	unsigned int parameter = cds1_mode_parameter(switch_mode);

	switch (cds1_mode(switch_mode)) {
	case CDS1_MODE_IMAGE:
		return parameter <= CDS1_PARTS;
	case CDS1_MODE_MENU:
		return parameter < ARRAY_SIZE(cds1_menu_styles);
	case CDS1_MODE_VIDEO:
		return parameter < ARRAY_SIZE(cds1_video_styles);
	default:
		return true;
	}
}
EXPORT_SYMBOL_GPL(cds1_mode_is_valid);

/* The set of picture registers that the text of a scene in this mode names. */
u64 cds1_scene_registers(u8 switch_mode)
{
	unsigned int parts = cds1_mode_parameter(switch_mode);

	switch (cds1_mode(switch_mode)) {
	case CDS1_MODE_IMAGE:
		return BIT_ULL(CDS1_PART(parts)) - BIT_ULL(CDS1_BACKGROUND);
	case CDS1_MODE_MENU:
		return BIT_ULL(CDS1_ROTATION) | BIT_ULL(CDS1_ROTATION_GROUP);
	case CDS1_MODE_VIDEO:
		return BIT_ULL(CDS1_VIDEO);
	default:
		return 0;
	}
}
EXPORT_SYMBOL_GPL(cds1_scene_registers);

static void cds1_add_file(struct cds1_files *files, char letter, u8 group, u8 number)
{
	files->ids[files->count++] = letter << 16 | group << 8 | number;
}

/* The mode in @settings must be valid. A menu stands for the picture that it starts at. */
struct cds1_files cds1_scene_files(const struct cds1_settings *settings)
{
	const u8 *regs = settings->regs;
	enum cds1_mode mode = cds1_mode(regs[CDS1_SWITCH_MODE]);
	struct cds1_files files = { };
	unsigned int i;

	if (mode == CDS1_MODE_VIDEO)
		cds1_add_file(&files, 'V', 0, regs[CDS1_VIDEO]);
	if (mode == CDS1_MODE_MENU)
		cds1_add_file(&files, 'R', regs[CDS1_ROTATION_GROUP], regs[CDS1_ROTATION]);
	if (mode == CDS1_MODE_IMAGE)
		for (i = 0; i < cds1_mode_parameter(regs[CDS1_SWITCH_MODE]); i++)
			cds1_add_file(&files, 'P', 0, regs[CDS1_PART(i)]);
	/* Background 0 is black, and no file. */
	if ((mode == CDS1_MODE_IMAGE || mode == CDS1_MODE_MENU) && regs[CDS1_BACKGROUND])
		cds1_add_file(&files, 'B', 0, regs[CDS1_BACKGROUND]);

	return files;
}
EXPORT_SYMBOL_GPL(cds1_scene_files);

/* Whether each file of @part is among @files. */
bool cds1_files_include(const struct cds1_files *files, const struct cds1_files *part)
{
	unsigned int i, at;

	for (i = 0; i < part->count; i++) {
		for (at = 0; at < files->count && files->ids[at] != part->ids[i]; at++)
			;
		if (at == files->count)
			return false;
	}
	return true;
}
EXPORT_SYMBOL_GPL(cds1_files_include);

/* Cuts the next word from @rest. At the end it is empty. */
static char *cds1_next_word(char **rest)
{
	char *word = *rest;
	char *end;

	while (isspace(*word))
		word++;
	for (end = word; *end && !isspace(*end); end++)
		;
	if (*end)
		*end++ = '\0';
	*rest = end;
	return word;
}

static int cds1_parse_choice(char **rest, const char *const *choices, size_t count)
{
	const char *word = cds1_next_word(rest);
	size_t i;

	for (i = 0; i < count; i++)
		if (!strcmp(word, choices[i]))
			return i;
	return -EINVAL;
}

/* A leading zero does not mean octal: users copy numbers from file names. */
static int cds1_parse_number(const char *word, unsigned int max, u8 *value)
{
	unsigned int number;
	int err = word ? keypanel_parse_uint(word, 0, max, &number) : -EINVAL;

	if (!err)
		*value = number;
	return err;
}

static int cds1_parse_picture(char **rest, u8 *value)
{
	return cds1_parse_number(cds1_next_word(rest), 0xff, value);
}

/* This and the next two return the mode parameter, or an error. */
static int cds1_parse_image(char **rest, u8 *regs)
{
	int err = cds1_parse_picture(rest, &regs[CDS1_BACKGROUND]);
	int parts;

	for (parts = 0; !err && parts < CDS1_PARTS; parts++) {
		char *word = cds1_next_word(rest);

		if (!*word)
			break;
		err = cds1_parse_number(strsep(&word, "@"), 0xff, &regs[CDS1_PART(parts)]);
		if (!err)
			err = cds1_parse_number(strsep(&word, ","), CDS1_POSITION_MAX,
						&regs[CDS1_PART_X(parts)]);
		if (!err)
			err = cds1_parse_number(word, CDS1_POSITION_MAX, &regs[CDS1_PART_Y(parts)]);
	}
	return err ?: parts;
}

static int cds1_parse_menu(char **rest, u8 *regs)
{
	return cds1_parse_picture(rest, &regs[CDS1_ROTATION_GROUP]) ?:
	       cds1_parse_picture(rest, &regs[CDS1_ROTATION]) ?:
	       cds1_parse_choice(rest, cds1_menu_styles, ARRAY_SIZE(cds1_menu_styles));
}

static int cds1_parse_video(char **rest, u8 *regs)
{
	return cds1_parse_picture(rest, &regs[CDS1_VIDEO]) ?:
	       cds1_parse_choice(rest, cds1_video_styles, ARRAY_SIZE(cds1_video_styles));
}

/**
 * cds1_scene_parse() - turn a scene's text into registers
 * @text: the text; it need not end with a NUL
 * @len: its length
 * @settings: gets the mode and the registers that the text names. The screen
 *	saver and all else stay as they are, as does everything on an error.
 *
 * Return: 0, -EINVAL or -ERANGE.
 */
int cds1_scene_parse(const char *text, size_t len, struct cds1_settings *settings)
{
	struct cds1_settings new = *settings;
	char copy[CDS1_SCENE_SIZE];
	int mode, parameter = 0;
	char *rest = copy;

	if (len >= sizeof(copy) || memchr(text, '\0', len))
		return -EINVAL;
	memcpy(copy, text, len);
	copy[len] = '\0';

	mode = cds1_parse_choice(&rest, cds1_modes, ARRAY_SIZE(cds1_modes));
	if (mode < 0)
		return mode;
	if (mode == CDS1_MODE_IMAGE)
		parameter = cds1_parse_image(&rest, new.regs);
	else if (mode == CDS1_MODE_MENU)
		parameter = cds1_parse_menu(&rest, new.regs);
	else if (mode == CDS1_MODE_VIDEO)
		parameter = cds1_parse_video(&rest, new.regs);
	if (parameter < 0)
		return parameter;
	if (*cds1_next_word(&rest))
		return -EINVAL;

	new.regs[CDS1_SWITCH_MODE] &= CDS1_SCREEN_SAVER;
	new.regs[CDS1_SWITCH_MODE] |= parameter << CDS1_PARAMETER_SHIFT | mode;
	*settings = new;
	return 0;
}
EXPORT_SYMBOL_GPL(cds1_scene_parse);

/* The mode in @settings must be valid. */
void cds1_scene_format(const struct cds1_settings *settings, char text[CDS1_SCENE_SIZE])
{
	const u8 *regs = settings->regs;
	unsigned int parameter = cds1_mode_parameter(regs[CDS1_SWITCH_MODE]);
	enum cds1_mode mode = cds1_mode(regs[CDS1_SWITCH_MODE]);
	const char *end = text + CDS1_SCENE_SIZE;
	unsigned int i;

	text += scnprintf(text, end - text, "%s", cds1_modes[mode]);
	switch (mode) {
	case CDS1_MODE_BLACK:
		break;
	case CDS1_MODE_IMAGE:
		text += scnprintf(text, end - text, " %u", regs[CDS1_BACKGROUND]);
		for (i = 0; i < parameter; i++)
			text += scnprintf(text, end - text, " %u@%u,%u", regs[CDS1_PART(i)],
					  regs[CDS1_PART_X(i)], regs[CDS1_PART_Y(i)]);
		break;
	case CDS1_MODE_MENU:
		scnprintf(text, end - text, " %u %u %s", regs[CDS1_ROTATION_GROUP],
			  regs[CDS1_ROTATION], cds1_menu_styles[parameter]);
		break;
	case CDS1_MODE_VIDEO:
		scnprintf(text, end - text, " %u %s", regs[CDS1_VIDEO],
			  cds1_video_styles[parameter]);
		break;
	}
}
EXPORT_SYMBOL_GPL(cds1_scene_format);
