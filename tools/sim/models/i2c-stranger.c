// SPDX-License-Identifier: GPL-2.0
/* Some other chip at an I2C address: it answers every read alike, and logs what it is written. */
#include <string.h>

#include "../model.h"

#define MAX_ANSWER	256
#define LOG_MESSAGES	256
#define LOG_BYTES	32

struct message {
	size_t len;
	uint8_t head[LOG_BYTES];
};

struct stranger {
	uint8_t answer[MAX_ANSWER];
	size_t answer_len;
	size_t reads;
	size_t writes;
	size_t longest_write;
	struct message log[LOG_MESSAGES];	/* each different message once */
	size_t logged;
};

static const struct sim_option options[] = {
	{ "answer", "ff", NULL, "bytes in hex, repeated to fill each read" },
	{}
};

static int configure(struct sim_device *dev, FILE *out)
{
	struct stranger *chip = sim_priv(dev);
	uint8_t answer[MAX_ANSWER];
	long len = sim_parse_hex(sim_option(dev, "answer"), answer, sizeof(answer));

	if (sim_bus(dev) != SIM_BUS_I2C)
		return sim_error(out, "an i2c-stranger needs i2c= and address=");
	if (len < 1)
		return sim_error(out, "answer= takes 1 to %d bytes in hex", MAX_ANSWER);
	chip->answer_len = (size_t)len;
	memcpy(chip->answer, answer, chip->answer_len);
	return 0;
}

static size_t head_len(const struct message *message)
{
	return message->len < LOG_BYTES ? message->len : LOG_BYTES;
}

static void note_write(struct stranger *chip, const struct sim_transfer *t)
{
	struct message message = { .len = t->len };

	chip->writes++;
	if (t->len > chip->longest_write)
		chip->longest_write = t->len;
	memcpy(message.head, t->in, head_len(&message));
	for (size_t i = 0; i < chip->logged; i++)
		if (chip->log[i].len == t->len &&
		    !memcmp(chip->log[i].head, message.head, LOG_BYTES))
			return;
	if (chip->logged < LOG_MESSAGES)
		chip->log[chip->logged++] = message;
}

static bool transfer(struct sim_device *dev, const struct sim_transfer *t)
{
	struct stranger *chip = sim_priv(dev);

	if (t->in) {
		note_write(chip, t);
		return true;
	}
	chip->reads++;
	for (size_t i = 0; i < t->len; i++)
		t->out[i] = chip->answer[i % chip->answer_len];
	return true;
}

static int print_log(struct sim_device *dev, int argc, char **argv, FILE *out)
{
	const struct stranger *chip = sim_priv(dev);

	for (size_t i = 0; i < chip->logged; i++) {
		sim_print_hex(out, chip->log[i].head, head_len(&chip->log[i]));
		fputs(chip->log[i].len > LOG_BYTES ? " ...\n" : "\n", out);
	}
	return 0;
}

static const struct sim_command commands[] = {
	{ "log", "", 0, 0, print_log },
	{}
};

static void report_state(struct sim_device *dev, struct sim_state *state)
{
	const struct stranger *chip = sim_priv(dev);

	sim_state(state, "reads", "%zu", chip->reads);
	sim_state(state, "writes", "%zu", chip->writes);
	sim_state(state, "longest_write", "%zu", chip->longest_write);
}

/* What it was written outlasts its power, for the test to see. */
static void power(struct sim_device *dev, bool on)
{
}

static const struct sim_model stranger_model = {
	.type = "i2c-stranger",
	.size = sizeof(struct stranger),
	.options = options,
	.commands = commands,
	.configure = configure,
	.power = power,
	.state = report_state,
	.i2c_transfer = transfer,
};

SIM_MODEL(stranger_model)
