// SPDX-License-Identifier: GPL-2.0
/* Steps for both NKK controllers, which use the pictures that are stored already. */

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/user.h"
#include "check/nkk.h"

/* Enough pixels of a colour to see it, and how far it must lead the other. */
#define PLAIN_PIXELS	30
#define PLAIN_LEAD	128

struct nkk_store checked_store = { .fd = -1 };

static const char *const images[] = { "image1", "image2" };
static bool was_playing;
static long shown[NKK_MAX_DISPLAYS];

enum status nkk_check_prepare(struct session *session)
{
	enum status status = nkk_open(session->device.name, &checked_store);
	char value[16];

	if (status)
		return status;

	was_playing = checked_store.was_playing;
	for (size_t i = 0; i < COUNT(images) && i < checked_store.info.displays; i++)
		if (!device_read(&session->device, images[i], value, sizeof(value)))
			parse_number(value, 0, UINT16_MAX, &shown[i]);
	light_up(session);

	return STATUS_OK;
}

/* A slot in the middle of a loop is no place to play from. */
static bool begins_a_page(unsigned int sw)
{
	struct nkk_attributes block = {
		.format = checked_store.info.display[sw].format,
		.address = shown[sw],
	};

	return !ioctl(checked_store.fd, NKK_IOC_READ_ATTRIBUTES, &block) && block.end;
}

enum status nkk_check_finish(struct session *session)
{
	bool mirrored = !was_playing && !shown[0];
	struct nkk_show show = {};
	enum status status;

	if (!checked_store.info.displays)
		return STATUS_OK;

	for (unsigned int sw = 0; sw < NKK_MAX_DISPLAYS; sw++)
		if (shown[sw] && (!was_playing || begins_a_page(sw)))
			show.address[sw] = shown[sw];

	/* Drawing takes the displays, and restarting takes them back. */
	status = mirrored ? STATUS_OK : screen_put_back(session);
	status = nkk_restart(&checked_store) ?: status;
	if (!was_playing)
		device_write(&session->device, "playback", "0");
	if ((show.address[0] || show.address[1]) && ioctl(checked_store.fd, NKK_IOC_SHOW, &show))
		status = device_failed(&session->device, "put its pictures back", errno);
	if (mirrored)
		status = screen_put_back(session) ?: status;

	return nkk_close(&checked_store, status);
}

bool nkk_try(struct session *session, unsigned long number, const void *argument)
{
	if (!ioctl(checked_store.fd, number, argument))
		return true;

	observe(session, "Request %lu: %s.", (unsigned long)_IOC_NR(number), strerror(errno));

	return false;
}

bool nkk_select(struct session *session, unsigned int address)
{
	device_write(&session->device, "playback", "0");

	return nkk_try(session, NKK_IOC_SHOW, &(struct nkk_show){ { address } });
}

struct picture *nkk_look(struct session *session, unsigned int address)
{
	enum nkk_format format = checked_store.info.display[0].format;
	uint8_t data[NKK_MAX_PICTURE_SIZE];
	enum status status;

	address = address ?: shown[0] ?: 1;
	if (!nkk_select(session, address))
		return NULL;

	nkk_progress_begin("Reading the picture", nkk_picture_us(&checked_store.info, format,
								 false));
	status = nkk_read_picture(&checked_store, format, address, data);
	progress_end();

	return status ? NULL : format_decode(&formats[format], data);
}

bool nkk_next_event(enum nkk_event_type type, int ms, struct nkk_event *event)
{
	struct pollfd file = { .fd = checked_store.fd, .events = POLLIN };
	uint64_t end = clock_ms() + ms;

	while (poll(&file, 1, ms) > 0 && read(file.fd, event, sizeof(*event)) == sizeof(*event)) {
		uint64_t now = clock_ms();

		if (event->type == type)
			return true;
		ms = now < end ? (int)(end - now) : 0;
	}

	return false;
}

void nkk_drop_events(void)
{
	struct nkk_event event;

	while (nkk_next_event(NKK_EVENT_RESET, 0, &event))
		continue;
}

/* Above 0 if what shows of @picture is plainly more red than blue, and below 0 if more blue. */
static int redness(const struct picture *picture)
{
	const struct nkk_display *display = &checked_store.info.display[0];
	int red = 0, blue = 0;

	for (int y = 0; y < display->visible_height; y++) {
		for (int x = 0; x < display->visible_width; x++) {
			struct pixel pixel;

			pixel = picture->pixels[y * picture->width + display->visible_x + x];
			red += pixel.red - pixel.blue > PLAIN_LEAD && pixel.green < PLAIN_LEAD;
			blue += pixel.blue - pixel.red > PLAIN_LEAD && pixel.green < PLAIN_LEAD;
		}
	}

	return (red > 2 * blue + PLAIN_PIXELS) - (blue > 2 * red + PLAIN_PIXELS);
}

enum verdict nkk_check_colours(struct session *session)
{
	long address = 0;
	int red = 0;

	if (checked_store.info.kit == NKK_KIT_ROCKER)
		return skip(session, "The rocker has no colours.");

	do {
		struct picture *picture = nkk_look(session, address);

		if (!picture)
			return skip(session, "The picture could not be read.");
		red = redness(picture);
		free(picture);
	} while (!red && owner_gives(session, "Which slot of switch 1 has a red or blue picture?",
				     1,
				     checked_store.info.last_address, &address));
	if (!red)
		return skip(session, "That takes a stored picture with red or blue in it.");

	return question(session, "Does switch 1 show more %s?", red > 0 ? "red than blue" :
			"blue than red");
}

enum verdict nkk_check_addresses(struct session *session)
{
	long lost = counter(session, "lost_events");
	struct nkk_event event, next;

	if (nkk_restart(&checked_store))
		return judge(session, false, "It did not restart.");

	nkk_drop_events();
	if (!owner_acts(session, "Let a picture change, by a press if need be.", NULL) ||
	    !nkk_next_event(NKK_EVENT_ADDRESS, 0, &event))
		return skip(session, "No address was reported.");

	while (nkk_next_event(NKK_EVENT_ADDRESS, 0, &next))
		event = next;
	observe(session, "Switch %d last reported slot %u.", event.display + 1, event.address);

	return lost < 0 ? VERDICT_NOTED : counter_stands(session, "lost_events", lost);
}
