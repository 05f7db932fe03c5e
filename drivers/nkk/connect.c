// SPDX-License-Identifier: GPL-2.0
/* Finding the controller, and getting back into step with it. */

#include <linux/delay.h>
#include <linux/string.h>

#include "nkk.h"

const char *const nkk_kit_names[] = {
	[NKK_KIT_FF] = "ff",
	[NKK_KIT_FS] = "fs",
	[NKK_KIT_DS] = "ds",
	[NKK_KIT_ROCKER] = "rocker",
	[NKK_KIT_CL01_SWITCH] = "switch",
	[NKK_KIT_CL01_DISPLAY] = "display",
};

static const char *const nkk_controller_names[] = {
	[NKK_CONTROLLER_S02L1] = "S02L1",
	[NKK_CONTROLLER_S02L2] = "S02L2",
	[NKK_CONTROLLER_CL01] = "CL01",
};

static void nkk_adopt(struct nkk *nkk, const struct nkk_identity *identity)
{
	struct keypanel *kp = nkk->kp;
	bool other_kit = !nkk->identified || nkk->identity.kit != identity->kit;

	if (other_kit && nkk->named_kit != NKK_KIT_UNNAMED && nkk->named_kit != identity->kit)
		dev_warn(&kp->dev,
			 "described as \"%s\", but the controller is set to \"%s\"; changing nothing\n",
			 nkk_kit_names[nkk->named_kit], nkk_kit_names[identity->kit]);

	keypanel_set_text(kp, KEYPANEL_MODEL, "%s", nkk_controller_names[identity->controller]);
	keypanel_set_text(kp, KEYPANEL_FIRMWARE_VERSION, "%u.%u", identity->major, identity->minor);

	mutex_lock(&nkk->lock);
	nkk->identity = *identity;
	nkk->identified = true;
	mutex_unlock(&nkk->lock);
}

/* @was_away: the controller may have lost its state, or be another one. */
static int nkk_get_in_step(struct nkk *nkk, bool was_away)
{
	struct nkk_identity identity;
	bool restarted;
	int err;

	/* A restart has released the keys itself, and those that are down came after it. */
	if (test_and_clear_bit(NKK_IN_DOUBT, &nkk->flags))
		nkk_release_keys(nkk);

	/* It may be playing again, if a restart went unheard. */
	nkk->listening = false;

	err = nkk_identify(nkk, &identity);
	if (err)
		goto in_doubt;

	restarted = test_and_clear_bit(NKK_RESTARTED, &nkk->flags);
	was_away |= test_and_clear_bit(NKK_MAY_HAVE_RESTARTED, &nkk->flags);
	if (!was_away && !restarted && !memcmp(&identity, &nkk->identity, sizeof(identity)))
		return 0;

	nkk_adopt(nkk, &identity);
	nkk->served = 0;

	mutex_lock(&nkk->lock);
	if (!restarted && nkk->playback != NKK_PLAYBACK_STOPPED)
		nkk_set_playback(nkk, NKK_PLAYBACK_UNKNOWN);
	if (!restarted || !nkk->rebooted)
		nkk_forget_slots(nkk);
	nkk_resend(nkk);
	mutex_unlock(&nkk->lock);

	err = nkk->variant->start(nkk, restarted);
	if (!err) {
		nkk->rebooted = false;
		return 0;
	}

	if (restarted)
		set_bit(NKK_RESTARTED, &nkk->flags);
in_doubt:
	set_bit(NKK_IN_DOUBT, &nkk->flags);
	return err;
}

int nkk_connect(struct keypanel *kp)
{
	struct nkk *nkk = to_nkk(kp);

	/* Whoever had the port before may have left half a command behind. */
	if (!nkk->rested)
		msleep(NKK_REST_MS);
	nkk->rested = true;

	nkk_release_keys(nkk);

	return nkk_get_in_step(nkk, true);
}

/*
 * Comes before each of the worker's steps and commands. A controller that has
 * restarted or stumbled is taken up again while it stays online, so the command
 * after a failed one works. An error means that it is gone.
 */
int nkk_prepare(struct nkk *nkk)
{
	int err;

	if (!test_bit(NKK_IN_DOUBT, &nkk->flags) && !test_bit(NKK_RESTARTED, &nkk->flags))
		return 0;

	err = nkk_get_in_step(nkk, false);
	if (!err || err == -ENODEV)
		return err;

	/* It has now failed twice running, and may have restarted unheard. */
	keypanel_count(nkk->kp, KEYPANEL_RETRIES);
	return nkk_get_in_step(nkk, true);
}

int nkk_reset(struct keypanel *kp)
{
	struct nkk *nkk = to_nkk(kp);
	int err = nkk_prepare(nkk) ?: nkk_reboot(nkk);

	nkk->rebooted = !err;
	return err;
}
