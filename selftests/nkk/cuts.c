// SPDX-License-Identifier: GPL-2.0
/* Downloads that are cut short. "make soak" cuts the rocker's at every byte. */

#include <stdlib.h>
#include <string.h>

#include "rig.h"

#define SLOT	0x124

struct download {
	struct rig rig;
	enum nkk_format format;
	unsigned int bytes;	/* on the wire */
	unsigned int byte_ns;
	int64_t sent;		/* by the driver before it */
	uint8_t picture[6144];
};

typedef void (*cut_fn)(struct download *download, unsigned int at);

static int download_run(const struct download *download)
{
	return picture_write(&download->rig, download->format, SLOT, download->picture);
}

static void cut_by_silence(struct download *download, unsigned int at)
{
	const char *name = download->rig.name;

	sim("fault %s cut=%u", name, at);
	CHECK_EQ(download_run(download), ETIMEDOUT);
	sim("fault %s off", name);
	/* The gap is the cut wire's doing. */
	CHECK_IN(strtol(sim("excuse %s", name), NULL, 10), 0, 1);
}

static void cut_by_refusal(struct download *download, unsigned int at)
{
	sim("abort %s %u", download->rig.name, at + 1);
	CHECK_EQ(download_run(download), EREMOTEIO);
	/* The link keeps 16 ms of bytes ahead of the wire, and sends no more. */
	CHECK_IN(device_stat(download->rig.name, "tx_bytes") - download->sent, at,
		 at + 20000000 / download->byte_ns);
}

static void cut_by_reset(struct download *download, unsigned int at)
{
	int err;

	sim("fault %s reset-at=%u", download->rig.name, at + 1);
	err = download_run(download);
	sim("fault %s off", download->rig.name);
	CHECK_EQ(err, ECONNRESET);
}

static void download_until_killed(void *download)
{
	download_run(download);
	sleep_ms(60000);
}

/* A kill ends the wait at once, and the worker finishes the picture. */
static void cut_by_kill(struct download *download, unsigned int at)
{
	pid_t child = child_start(download_until_killed, download);
	uint64_t start;

	WAIT_FOR(device_stat(download->rig.name, "tx_bytes") > download->sent, 100);
	sleep_us((unsigned int)((uint64_t)at * download->byte_ns / 1000));
	start = now_ns();
	child_stop(child);
	CHECK_IN((now_ns() - start) / 1000000, 0, 20);
}

static void expect_recovery(struct download *download, cut_fn cut, unsigned int at)
{
	struct nkk_attributes block = { .format = download->format, .address = 1 };
	const struct rig *rig = &download->rig;

	/* This leaves the controller listening, so that the download is the next command. */
	if (rig->is_cl01)
		CHECK_EQ(request(rig, NKK_IOC_READ_ATTRIBUTES, &block), ENODATA);
	else
		CHECK_EQ(flash_erase(rig), 0);
	/* The driver dims an erased kit by itself. */
	WAIT_FOR(rig->is_cl01 || !sim_number(rig->name, "brightness"), 1000);
	sim_wait_quiet(rig->name, 5);
	sim("mark %s", rig->name);
	download->sent = device_stat(rig->name, "tx_bytes");

	cut(download, at);

	CHECK_EQ(slots_show(rig, 1 + at % 500, 0), 0);
	CHECK_EQ(sim_number(rig->name, "image1"), 1 + at % 500);
	CHECK_EQ(sim_number(rig->name, "stray"), 0);
	if (cut == cut_by_kill)
		CHECK(strstr(sim("commands %s", rig->name), ": done\n2"));
}

static void cut_rocker_and_cl01(cut_fn cut)
{
	static struct download download;
	unsigned int stride = test_scale(131, 1);

	download = (struct download) {
		rig_wired("rocker", ""), NKK_FORMAT_ROCKER, 6 + 2 * 768, 86806, 0, { 0 },
	};
	/* Were it sent raw, this picture would be all commands. */
	for (size_t i = 0; i < sizeof(download.picture); i++)
		download.picture[i] = 0x20 + i % 16;

	for (unsigned int at = 0; at < download.bytes; at++)
		if (at < 8 || at + 2 >= download.bytes || at % stride == 0)
			expect_recovery(&download, cut, at);
	CHECK(input_is_quiet(download.rig.keys, 0));

	download.rig = rig_wired("cl01", "");
	download.format = NKK_FORMAT_64X48;
	download.bytes = 5 + 2 * 6144;
	download.byte_ns = 173611;
	rig_stop_playback(&download.rig);
	for (unsigned int i = 0; i < test_scale(2, 30); i++)
		expect_recovery(&download, cut, i % 2 ? test_random(download.bytes) : i / 2);
	CHECK(input_is_quiet(download.rig.keys, 0));
}

TEST(cuts, "a download that a time-out cuts gives an error, and the next command works")
{
	cut_rocker_and_cl01(cut_by_silence);
}

TEST(cuts, "a download that 6E cuts stops at once, and the next command works")
{
	cut_rocker_and_cl01(cut_by_refusal);
}

TEST(cuts, "a download that a reset cuts gives an error, and the next command works")
{
	cut_rocker_and_cl01(cut_by_reset);
}

TEST(cuts, "a download whose program is killed is finished, and the next command works")
{
	cut_rocker_and_cl01(cut_by_kill);
}

TEST(cuts, "a kit's slot is used once a cut download has stored part of a picture in it")
{
	struct rig rig = rig_wired("rocker", "");
	uint8_t picture[768] = { 0 };

	CHECK_EQ(flash_erase(&rig), 0);
	sim("abort rocker 4");
	CHECK_EQ(picture_write(&rig, NKK_FORMAT_ROCKER, SLOT, picture), EREMOTEIO);
	sim("abort rocker 40");
	CHECK_EQ(picture_write(&rig, NKK_FORMAT_ROCKER, SLOT, picture), EREMOTEIO);
	CHECK_EQ(picture_write(&rig, NKK_FORMAT_ROCKER, SLOT, picture), EEXIST);
}

TEST(cuts, "an upload that is cut or reset gives an error and no key")
{
	struct rig rig = rig_wired("cl01", "");
	uint8_t picture[6144];

	sim("slot cl01 64x48 3 81 82");
	rig_stop_playback(&rig);

	sim("fault cl01 cut-tx=100");
	CHECK_EQ(picture_read(&rig, NKK_FORMAT_64X48, 3, picture), ETIMEDOUT);
	sim("fault cl01 off");
	CHECK_EQ(slots_show(&rig, 3, 0), 0);

	sim("fault cl01 reset-at=6");
	CHECK(picture_read(&rig, NKK_FORMAT_64X48, 3, picture) != 0);
	sim("fault cl01 off");
	CHECK_EQ(slots_show(&rig, 4, 0), 0);
	CHECK(input_is_quiet(rig.keys, 100));
}
