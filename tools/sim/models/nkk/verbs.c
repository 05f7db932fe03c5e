// SPDX-License-Identifier: GPL-2.0
/* What tests can ask of either controller without using its wire. */
#include <errno.h>
#include <inttypes.h>
#include <string.h>

#include "nkk.h"

int nkk_configure(struct sim_device *dev, const struct nkk_ops *ops, FILE *out)
{
	struct nkk *nkk = sim_priv(dev);

	if (sim_option_within(dev, out, "rx-buffer", 1, NKK_RX_SIZE) ||
	    sim_option_within(dev, out, "rest-ms", 0, NKK_LONGEST_MS) ||
	    sim_option_within(dev, out, "boot-ms", 0, NKK_LONGEST_MS) ||
	    sim_option_within(dev, out, "picture-ms", 0, NKK_LONGEST_MS))
		return -1;

	nkk->dev = dev;
	nkk->ops = ops;
	nkk->readings = (struct nkk_readings){
		.ascii_address = sim_option_is(dev, "address-report", "ascii"),
		.reports_between = !sim_option_is(dev, "reports", "around"),
		.reports_inside = sim_option_is(dev, "reports", "inside"),
		.take_bad_hex = sim_option_is(dev, "bad-hex", "take"),
		.keep_boot_rx = sim_option_is(dev, "boot-rx", "keep"),
		.rx_buffer = (size_t)sim_option_number(dev, "rx-buffer"),
		.rest = (uint64_t)sim_option_number(dev, "rest-ms") * SIM_MS,
	};
	return 0;
}

void nkk_destroy(struct sim_device *dev)
{
	struct nkk *nkk = sim_priv(dev);

	nkk_store_erase(&nkk->store);
}

void nkk_mark(struct sim_device *dev)
{
	struct nkk *nkk = sim_priv(dev);

	nkk->counts = (struct nkk_counts){ 0 };
	nkk->logged = 0;
}

static const char *phase(const struct nkk *nkk)
{
	if (!sim_powered(nkk->dev))
		return "off";
	switch (nkk->state) {
	case NKK_BOOTING:
		return "booting";
	case NKK_IDLE:
		return sim_timer_pending(&nkk->busy) ? "drawing" : "idle";
	case NKK_UPLOADING:
		return "uploading";
	case NKK_WORKING:
		return "working";
	default:
		return "receiving";
	}
}

void nkk_state(struct sim_device *dev, struct sim_state *state)
{
	const struct nkk *nkk = sim_priv(dev);

	sim_state(state, "phase", "%s", phase(nkk));
	sim_state_number(state, "image1", nkk->sw[0].current);
	sim_state_number(state, "image2", nkk->sw[1].current);
	sim_state_number(state, "playing", nkk->playing);
	sim_state(state, "flash_sum", "%016" PRIx64, nkk->store.sum);
	sim_state_number(state, "boots", nkk->boots);
	sim_state_number(state, "commands", nkk->counts.commands);
	sim_state_number(state, "refused", nkk->counts.refused);
	sim_state_number(state, "timeouts", nkk->counts.timeouts);
	sim_state_number(state, "stray", nkk->counts.stray);
	sim_state_number(state, "ignored", nkk->counts.ignored);
	sim_state_number(state, "overruns", nkk->counts.overruns);
	sim_state_number(state, "downloads", nkk->counts.downloads);
	sim_state_number(state, "uploads", nkk->counts.uploads);
	sim_state_number(state, "pictures", nkk->counts.pictures);
	sim_state_number(state, "last_event_ns", nkk->last_event);
	sim_state_number(state, "last_picture_ns", nkk->last_picture);
	sim_state_number(state, "last_done_ns", nkk->last_done);
}

static int move_key(struct nkk *nkk, bool down, int argc, char **argv, FILE *out)
{
	static const char *const rocker_keys[] = { "top", "middle", "bottom", NULL };
	static const char *const switch_keys[] = { "1", "2", NULL };
	const char *const *names = nkk->rocker ? rocker_keys : switch_keys;

	if (argc > 1 && strcmp(argv[1], "next") != 0)
		return sim_error(out, "'%s' should be 'next'", argv[1]);
	for (int key = 0; names[key]; key++) {
		if (strcmp(argv[0], names[key]) != 0)
			continue;
		if (!nkk_key(nkk, key, down, argc > 1))
			return sim_error(out, "%d key events are waiting already", NKK_KEY_QUEUE);
		return 0;
	}
	return sim_error(out, "no key '%s': there are %s", argv[0],
			 nkk->rocker ? "top, middle and bottom" : "1 and 2");
}

int nkk_verb_press(struct sim_device *dev, int argc, char **argv, FILE *out)
{
	return move_key(sim_priv(dev), true, argc, argv, out);
}

int nkk_verb_release(struct sim_device *dev, int argc, char **argv, FILE *out)
{
	return move_key(sim_priv(dev), false, argc, argv, out);
}

int nkk_verb_abort(struct sim_device *dev, int argc, char **argv, FILE *out)
{
	struct nkk *nkk = sim_priv(dev);
	uint8_t code = 0;
	long bytes;

	if (!sim_parse_number(argv[0], 0, NKK_RX_SIZE, &bytes))
		return sim_error(out, "'%s' is no count from 0 to %d", argv[0], NKK_RX_SIZE);
	if (argc > 1 && sim_parse_hex(argv[1], &code, 1) != 1)
		return sim_error(out, "'%s' is no command byte, such as 28", argv[1]);
	nkk->abort_after = bytes;
	nkk->abort_code = code;
	return 0;
}

/* Reads "BANK ADDRESS". Returns the bank, or -1 after an error message. */
static int parse_slot(const struct nkk_store *store, char **argv, uint16_t *address, FILE *out)
{
	for (int i = 0; i < store->count; i++) {
		const struct nkk_bank *bank = &store->banks[i];
		long value;

		if (strcmp(argv[0], bank->name) != 0)
			continue;
		if (!sim_parse_number(argv[1], bank->first, bank->last, &value)) {
			sim_error(out, "'%s' is no address from %u to %u", argv[1], bank->first,
				  bank->last);
			return -1;
		}
		*address = (uint16_t)value;
		return i;
	}
	sim_error(out, "no bank '%s': try %s or attr", argv[0], store->banks[0].name);
	return -1;
}

int nkk_verb_slot(struct sim_device *dev, int argc, char **argv, FILE *out)
{
	struct nkk *nkk = sim_priv(dev);
	uint8_t data[NKK_MAX_SLOT];
	uint16_t address;
	size_t size, len = 0;
	const int bank = parse_slot(&nkk->store, argv, &address, out);

	if (bank < 0)
		return -1;
	size = nkk->store.banks[bank].size;
	if (argc == 2) {
		nkk_store_read(&nkk->store, bank, address, 0, data, size);
		sim_print_hex(out, data, size);
		fputc('\n', out);
		return 0;
	}

	for (int i = 2; i < argc; i++) {
		const long more = sim_parse_hex(argv[i], data + len, size - len);

		if (more < 0)
			return sim_error(out, "expected up to %zu bytes in hex", size);
		len += (size_t)more;
	}
	if (!len || size % len)
		return sim_error(out, "%zu bytes cannot be repeated to make %zu", len, size);
	nkk_store_fill(&nkk->store, bank, address, data, len);
	return 0;
}

int nkk_verb_load(struct sim_device *dev, int argc, char **argv, FILE *out)
{
	struct nkk *nkk = sim_priv(dev);
	uint8_t data[NKK_MAX_SLOT + 1];
	uint16_t address;
	size_t len;
	FILE *file;
	const int bank = parse_slot(&nkk->store, argv, &address, out);

	if (bank < 0)
		return -1;
	file = fopen(argv[2], "rb");
	if (!file)
		return sim_error(out, "%s: %s", argv[2], strerror(errno));
	len = fread(data, 1, sizeof(data), file);
	fclose(file);
	if (len != nkk->store.banks[bank].size)
		return sim_error(out, "%s must hold %zu bytes", argv[2],
				 nkk->store.banks[bank].size);
	nkk_store_fill(&nkk->store, bank, address, data, len);
	return 0;
}

int nkk_verb_slots(struct sim_device *dev, int argc, char **argv, FILE *out)
{
	const struct nkk *nkk = sim_priv(dev);
	const struct nkk_store *store = &nkk->store;

	for (int bank = 0; bank < store->count; bank++)
		for (unsigned int address = 0; address <= store->banks[bank].last; address++)
			if (nkk_store_used(store, bank, (uint16_t)address))
				fprintf(out, "%s %u\n", store->banks[bank].name, address);
	return 0;
}

int nkk_verb_wipe(struct sim_device *dev, int argc, char **argv, FILE *out)
{
	struct nkk *nkk = sim_priv(dev);

	nkk_store_erase(&nkk->store);
	return 0;
}

static size_t oldest_kept(size_t count)
{
	return count > NKK_LOG_SIZE ? count - NKK_LOG_SIZE : 0;
}

int nkk_verb_commands(struct sim_device *dev, int argc, char **argv, FILE *out)
{
	const struct nkk *nkk = sim_priv(dev);

	for (size_t i = oldest_kept(nkk->logged); i < nkk->logged; i++) {
		const struct nkk_log_entry *entry = &nkk->log[i % NKK_LOG_SIZE];

		sim_print_hex(out, entry->bytes, entry->len);
		fprintf(out, ": %s%s\n", entry->outcome, entry->stray ? " stray" : "");
	}
	return 0;
}

int nkk_verb_history(struct sim_device *dev, int argc, char **argv, FILE *out)
{
	const struct nkk *nkk = sim_priv(dev);
	long only = 0;

	if (argc && !sim_parse_number(argv[0], 1, NKK_SWITCHES, &only))
		return sim_error(out, "no switch '%s': there are 1 and 2", argv[0]);
	for (size_t i = oldest_kept(nkk->counts.pictures); i < nkk->counts.pictures; i++) {
		const struct nkk_shown *shown = &nkk->history[i % NKK_LOG_SIZE];

		if (!only || only == shown->sw + 1)
			fprintf(out, "%d %u %" PRIu64 "\n", shown->sw + 1, shown->address,
				shown->time);
	}
	return 0;
}
