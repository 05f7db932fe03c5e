// SPDX-License-Identifier: GPL-2.0
/* Seeded faults on a device's wires. */

#include <limits.h>
#include <string.h>

#include "simd.h"

#define RATE_OF		10000

void faults_off(struct sim_device *dev)
{
	dev->faults = (struct faults){
		.late_ms = 50,
		.cut_after = { -1, -1 },
		.reset_after = -1,
		.fail_after = -1,
		.random = 1,
	};
	gpio_update_irq(dev);
}

static bool faults_set_number(struct faults *faults, const char *word)
{
	long seed = (long)faults->random;
	const struct {
		const char *prefix;
		long *value;
		long max;
	} numbers[] = {
		{ "drop=", &faults->drop, RATE_OF },
		{ "double=", &faults->twice, RATE_OF },
		{ "flip=", &faults->flip, RATE_OF },
		{ "late=", &faults->late, RATE_OF },
		{ "nak=", &faults->nak, RATE_OF },
		{ "late-ms=", &faults->late_ms, INT_MAX },
		{ "cut=", &faults->cut_after[TO_DEVICE], INT_MAX },
		{ "cut-tx=", &faults->cut_after[TO_HOST], INT_MAX },
		{ "reset-at=", &faults->reset_after, INT_MAX },
		{ "fail-nth=", &faults->fail_after, INT_MAX },
		{ "hit=", &faults->hit_after[TO_DEVICE], INT_MAX },
		{ "hit-tx=", &faults->hit_after[TO_HOST], INT_MAX },
		{ "mask=", &faults->hit_mask, UINT8_MAX },
		{ "seed=", &seed, LONG_MAX },
	};

	for (size_t i = 0; i < SIM_COUNT(numbers); i++) {
		size_t len = strlen(numbers[i].prefix);

		if (!strncmp(word, numbers[i].prefix, len) &&
		    sim_parse_number(word + len, 0, numbers[i].max, numbers[i].value)) {
			faults->random = (uint64_t)seed;
			return true;
		}
	}

	return false;
}

static bool faults_set_one(struct faults *faults, const char *word)
{
	if (!strcmp(word, "irq=stuck")) {
		faults->irq = IRQ_STUCK;
	} else if (!strcmp(word, "irq=dead")) {
		faults->irq = IRQ_DEAD;
	} else if (!strcmp(word, "dir=rx") || !strcmp(word, "dir=tx") ||
		   !strcmp(word, "dir=both")) {
		faults->spared[TO_DEVICE] = !strcmp(word, "dir=tx");
		faults->spared[TO_HOST] = !strcmp(word, "dir=rx");
	} else {
		return faults_set_number(faults, word);
	}

	return true;
}

static void faults_check_counts(struct faults *faults)
{
	faults->cut = !faults->cut_after[TO_DEVICE] || !faults->cut_after[TO_HOST];
	if (!faults->reset_after) {
		faults->reset_after = -1;
		faults->reset_due = true;
	}
}

int faults_set(struct sim_device *dev, int argc, char **argv, FILE *out)
{
	struct faults faults = dev->faults;

	if (argc == 1 && !strcmp(argv[0], "off")) {
		faults_off(dev);
		return 0;
	}

	for (int i = 0; i < argc; i++)
		if (!faults_set_one(&faults, argv[i]))
			return sim_error(out, "%s is no fault; see \"sim help\"", argv[i]);

	faults.on = true;
	faults_check_counts(&faults);
	dev->faults = faults;
	gpio_update_irq(dev);
	faults_settle(dev);
	return 0;
}

/* A linear congruential generator, of which only the top bits are good. */
static long faults_random(struct faults *faults, long bound)
{
	faults->random = faults->random * 6364136223846793005ULL + 1442695040888963407ULL;
	return (long)(faults->random >> 33) % bound;
}

/* True at @rate in 10000 bytes, where a byte offers @chances. */
bool faults_strike(struct sim_device *dev, enum direction direction, long rate, long chances)
{
	struct faults *faults = &dev->faults;

	if (!rate || faults->spared[direction] || faults_random(faults, RATE_OF * chances) >= rate)
		return false;

	dev->faults_made++;
	return true;
}

void faults_count_byte(struct sim_device *dev, enum direction direction)
{
	struct faults *faults = &dev->faults;

	if (faults->cut_after[direction] > 0)
		faults->cut_after[direction]--;
	if (direction == TO_DEVICE && faults->reset_after > 0)
		faults->reset_after--;
	faults_check_counts(faults);
}

/* Returns how many times the byte arrives. */
unsigned int faults_pass_byte(struct sim_device *dev, enum direction direction, uint8_t *byte)
{
	struct faults *faults = &dev->faults;

	if (!faults->on)
		return 1;
	if (faults->cut)
		return 0;

	faults_count_byte(dev, direction);
	if (faults->hit_after[direction] && !--faults->hit_after[direction]) {
		*byte ^= (uint8_t)faults->hit_mask;
		dev->faults_made++;
	}
	if (faults_strike(dev, direction, faults->drop, 1))
		return 0;
	if (faults_strike(dev, direction, faults->flip, 1))
		*byte ^= (uint8_t)(1U << faults_random(faults, 8));

	return faults_strike(dev, direction, faults->twice, 1) ? 2 : 1;
}

bool faults_fail_transfer(struct sim_device *dev)
{
	struct faults *faults = &dev->faults;

	if (faults->fail_after > 0 && !--faults->fail_after) {
		dev->faults_made++;
		return true;
	}

	return faults_strike(dev, faults->spared[TO_DEVICE] ? TO_HOST : TO_DEVICE, faults->nak, 1);
}

/* A reset that falls due inside a model's callback happens here, after it. */
void faults_settle(struct sim_device *dev)
{
	if (!dev->faults.reset_due)
		return;

	dev->faults.reset_due = false;
	dev->faults_made++;
	device_power(dev, false);
	device_power(dev, true);
}
