// SPDX-License-Identifier: GPL-2.0
/* The CDS1's four display modes (6.6): loading their files, moving a menu, timing a video. */
#include "cds1.h"

#define SEGMENTS	256
#define PART_REGISTERS	4

static const struct cds1_file *need(struct cds1 *cds1, enum cds1_kind kind, int group, int number)
{
	const struct cds1_file *file = cds1_drive_find(&cds1->drive, kind, group, number);
	struct cds1_scene *scene = &cds1->ram.scene;

	if (scene->message)
		return NULL;
	if (file) {
		scene->message = file->flaw;
		return file->flaw ? NULL : file;
	}
	scene->message = "file not found";
	cds1->count.missing++;
	if (kind == KIND_VIDEO && sim_option_is(cds1->dev, "missing-video", "ignored"))
		return NULL;
	if (sim_option_is(cds1->dev, "missing", "reset"))
		cds1_restart_soon(cds1, ERROR_FILE);
	else
		cds1_error(cds1, ERROR_FILE);
	return NULL;
}

static bool menu_has(struct cds1 *cds1, int number)
{
	const struct cds1_file *file = cds1_drive_find(&cds1->drive, KIND_ROTATION,
						       cds1->ram.scene.group, number);

	return file && !file->flaw;
}

static void load_menu(struct cds1 *cds1)
{
	struct cds1_scene *scene = &cds1->ram.scene;

	if (!need(cds1, KIND_ROTATION, scene->group, scene->start))
		return;
	/* The sequence runs from the group's lowest number up to its first gap. */
	scene->first = 0;
	while (!menu_has(cds1, scene->first))
		scene->first++;
	scene->last = scene->first;
	while (menu_has(cds1, scene->last + 1))
		scene->last++;
	if (scene->start > scene->last)
		scene->message = "gap in the group";
}

static void flag_video(struct sim_device *dev, struct sim_timer *timer)
{
	cds1_raise(sim_priv(dev), FLAG_VID);
}

/* The flag may wait for the next frame, by when another video can be playing. */
static void end_video(struct sim_device *dev, struct sim_timer *timer)
{
	uint64_t delay = (uint64_t)sim_option_number(dev, "video-flag-ms") * SIM_MS;
	struct cds1 *cds1 = sim_priv(dev);

	sim_timer_stop(timer);
	cds1->ram.scene.playing = false;
	if (!delay)
		cds1_raise(cds1, FLAG_VID);
	else if (!sim_timer_pending(&cds1->video_flag_timer))
		sim_timer_start(dev, &cds1->video_flag_timer, sim_now() + delay, flag_video);
}

static void load_video(struct cds1 *cds1)
{
	struct cds1_scene *scene = &cds1->ram.scene;
	const struct cds1_file *file = need(cds1, KIND_VIDEO, 0, scene->video);

	if (!file) {
		if (sim_option_is(cds1->dev, "unplayed", "flag"))
			end_video(cds1->dev, &cds1->video_timer);
		return;
	}
	cds1->count.videos++;
	scene->playing = true;
	scene->video_start = sim_now();
	if (scene->parameter == VIDEO_ONCE)
		sim_timer_start(cds1->dev, &cds1->video_timer, sim_now() + file->duration,
				end_video);
}

static void load(struct cds1 *cds1)
{
	struct cds1_scene *scene = &cds1->ram.scene;

	/* The table of errors has the image loader at work in the active mode alone. */
	if (scene->loaded || !cds1_has(cds1, FEATURE_DISPLAY))
		return;
	scene->loaded = true;
	if ((scene->mode == MODE_IMAGE || scene->mode == MODE_MENU) && scene->background)
		need(cds1, KIND_BACKGROUND, 0, scene->background);
	for (unsigned int i = 0; scene->mode == MODE_IMAGE && i < scene->parameter; i++)
		need(cds1, KIND_PART, 0, scene->parts[i].number);
	if (scene->mode == MODE_MENU)
		load_menu(cds1);
	else if (scene->mode == MODE_VIDEO)
		load_video(cds1);
}

static void take_over(struct cds1 *cds1)
{
	struct cds1_scene *scene = &cds1->ram.scene;
	uint8_t *regs = cds1->ram.regs;

	if (scene->playing)
		end_video(cds1->dev, &cds1->video_timer);
	*scene = (struct cds1_scene){
		.mode = SWITCH_MODE(regs[REG_SWITCH_MODE]),
		.parameter = SWITCH_PARAMETER(regs[REG_SWITCH_MODE]),
		.background = regs[REG_BACKGROUND],
		.group = regs[REG_ROTATION_GROUP],
		.start = regs[REG_ROTATION_START],
		.video = regs[REG_VIDEO],
	};
	for (size_t i = 0; i < CDS1_PARTS; i++) {
		const uint8_t *part = &regs[REG_PART1 + i * PART_REGISTERS];

		scene->parts[i] = (struct cds1_part){ part[0], part[2], part[3] };
	}
	if (scene->mode == MODE_MENU && cds1->ram.scene_restarts) {
		regs[REG_MENU_PICTURE] = scene->start;
		regs[REG_MENU_GROUP] = scene->group;
	}
	cds1->ram.scene_written = false;
	cds1->ram.scene_restarts = false;
	cds1->count.scenes++;
	load(cds1);
}

static bool mode_uses(enum cds1_mode mode, uint8_t address)
{
	switch (mode) {
	case MODE_IMAGE:
		return address >= REG_BACKGROUND && address < REG_VIDEO;
	case MODE_MENU:
		return address <= REG_BACKGROUND;
	case MODE_VIDEO:
		return address == REG_VIDEO;
	default:
		return false;
	}
}

/* A register from SWITCH_MODE upward was written; it held @old. */
void cds1_scene_stored(struct cds1 *cds1, uint8_t address, uint8_t old)
{
	uint8_t mode = cds1->ram.regs[REG_SWITCH_MODE];
	uint8_t changed = mode ^ old;

	/* The same mode again starts it afresh; the screen saver alone leaves it running. */
	if (address == REG_SWITCH_MODE ? !changed || (changed & ~(SWITCH_SAVER | SWITCH_CONFIG)) :
					 mode_uses(SWITCH_MODE(mode), address)) {
		cds1->ram.scene_written = true;
		cds1->ram.scene_restarts |= address <= REG_ROTATION_GROUP;
	}
	if (address == REG_SWITCH_MODE && cds1->ram.scene_written &&
	    sim_option_is(cds1->dev, "apply", "mode"))
		take_over(cds1);
}

void cds1_scene_write_done(struct cds1 *cds1)
{
	if (cds1->ram.scene_written && sim_option_is(cds1->dev, "apply", "write"))
		take_over(cds1);
	load(cds1);
}

static bool menu_shows(const struct cds1_scene *scene)
{
	return scene->mode == MODE_MENU && scene->loaded && !scene->message;
}

/* The angle from one picture to the next, in the unit of cds1_scene.angle. */
int cds1_menu_pitch(const struct cds1 *cds1)
{
	uint8_t config = cds1->ram.regs[REG_TOUCH_CFG];

	if (cds1->ram.scene.parameter == MENU_SNAP)
		return (15 + 15 * (config >> 2 & 3)) * SEGMENTS;
	return (45 + 15 * (config & 3)) * SEGMENTS;
}

int cds1_menu_neighbour(const struct cds1 *cds1, int direction)
{
	const struct cds1_scene *scene = &cds1->ram.scene;
	int picture = cds1->ram.regs[REG_MENU_PICTURE] + direction;

	if (picture >= scene->first && picture <= scene->last)
		return picture;
	if (sim_option_is(cds1->dev, "menu-ends", "stop"))
		return picture - direction;
	return direction > 0 ? scene->first : scene->last;
}

void cds1_menu_step(struct cds1 *cds1, int direction)
{
	if (menu_shows(&cds1->ram.scene))
		cds1->ram.regs[REG_MENU_PICTURE] = (uint8_t)cds1_menu_neighbour(cds1, direction);
}

/* The finger moved by one segment. */
void cds1_menu_turn(struct cds1 *cds1, int direction)
{
	struct cds1_scene *scene = &cds1->ram.scene;
	int pitch = cds1_menu_pitch(cds1);

	if (!menu_shows(scene))
		return;
	scene->angle += direction * 360;
	if (scene->angle * direction >= pitch) {
		scene->angle %= pitch;
		cds1_menu_step(cds1, direction);
	}
}

void cds1_scene_describe(const struct cds1_scene *scene, char *text, size_t size)
{
	static const char * const styles[] = { "horizontal", "vertical", "snap" };
	size_t len;

	switch (scene->mode) {
	case MODE_IMAGE:
		len = (size_t)snprintf(text, size, "image %u", scene->background);
		for (unsigned int i = 0; i < scene->parameter && len < size; i++)
			len += (size_t)snprintf(text + len, size - len, " %u@%u,%u",
						scene->parts[i].number, scene->parts[i].x,
						scene->parts[i].y);
		break;
	case MODE_MENU:
		snprintf(text, size, "menu %u %u %s", scene->group, scene->start,
			 styles[scene->parameter]);
		break;
	case MODE_VIDEO:
		snprintf(text, size, "video %u %s", scene->video,
			 scene->parameter == VIDEO_ONCE ? "once" : "loop");
		break;
	default:
		snprintf(text, size, "black");
	}
}
