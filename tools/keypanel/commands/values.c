// SPDX-License-Identifier: GPL-2.0
/* keypanel set and get: the values of a running panel. */

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "commands/command.h"
#include "service/socket.h"
#include "service/template.h"

struct listing {
	const char *name;	/* "" for all */
	bool follow;
	bool json;
	unsigned int count;
	bool unknown;
};

static enum status lost(int error)
{
	if (error == EMSGSIZE)
		return fail(STATUS_BAD_INPUT, "a name has at most %d bytes", MAX_NAME_BYTES);
	if (error == EPIPE || error == ECONNRESET)
		return fail(STATUS_NO_DEVICE, "the panel has stopped, or has %d clients already",
			    MAX_CLIENTS);

	return fail(STATUS_FAILED, "cannot talk to the panel: %s", strerror(error));
}

static enum status receive(int fd, struct packet *packet)
{
	int error = packet_receive(fd, packet);

	if (error)
		return lost(error);

	return packet->kind == PACKET_REFUSED ? fail(STATUS_BAD_INPUT, "%s", packet->text ?: "") :
						STATUS_OK;
}

static enum status set_one(int fd, const char *name, const char *text, size_t size)
{
	struct packet packet;
	int error;

	if (text_check(text, size))
		return STATUS_BAD_INPUT;

	error = packet_send(fd, PACKET_SET, name, text);

	return error ? lost(error) : receive(fd, &packet);
}

/* Of a line that is too long it keeps the start, which is then refused. False at the end. */
static bool read_line(FILE *from, char line[MAX_PACKET_BYTES], size_t *length)
{
	int byte;

	for (*length = 0; (byte = getc(from)) != EOF && byte != '\n';)
		if (*length < MAX_PACKET_BYTES - 1)
			line[(*length)++] = (char)byte;
	*length -= *length && line[*length - 1] == '\r';
	line[*length] = '\0';

	return *length || byte != EOF;
}

/* A faulty line is named, and the rest still count. */
static enum status set_lines(int fd)
{
	/* The terminal's front has taken stdin's buffer away. */
	FILE *input = fdopen(STDIN_FILENO, "r");
	char line[MAX_PACKET_BYTES], place[32];
	enum status status = STATUS_OK;
	unsigned long number = 0;
	size_t length;

	if (!input)
		return fail(STATUS_BAD_INPUT, "cannot read the input: %s", strerror(errno));

	while ((!status || status == STATUS_BAD_INPUT) && read_line(input, line, &length)) {
		char *name = line + (!number++ && !strncmp(line, "\xef\xbb\xbf", 3) ? 3 : 0);
		char *text = name + strcspn(name, " \t");

		if (*text)
			*text++ = '\0';
		snprintf(place, sizeof(place), "line %lu", number);
		message_context(place);
		if (name < line + length)
			status = set_one(fd, name, text, line + length - text) ?: status;
		message_context(NULL);
	}

	return status;
}

/* It has no options, so that a text may begin with a dash. */
static enum status set(int argc, char **argv)
{
	enum status status;
	bool lines;
	int fd;

	optind = 1 + (argc > 1 && !strcmp(argv[1], "--"));
	if (argc == 4 && !strcmp(argv[2], "--")) {
		argv[2] = argv[1];
		optind = 2;
	}
	lines = argc == optind + 1 && !strcmp(argv[optind], "-");
	status = (lines ? STATUS_OK : need_arguments(argc, 2, 2)) ?: socket_connect(&fd);
	if (status)
		return status;

	return lines ? set_lines(fd) :
		       set_one(fd, argv[optind], argv[optind + 1], strlen(argv[optind + 1]));
}

static void print_value(struct listing *listing, const char *name, const char *text)
{
	bool member = listing->json && !*listing->name;

	if (member) {
		fputs(listing->count && !listing->follow ? ", " : "{", stdout);
		put_json(name, stdout);
		fputs(": ", stdout);
	} else if (!*listing->name) {
		printf("%s ", name);
	}

	if (listing->json && text)
		put_json(text, stdout);
	else if (listing->json)
		fputs("null", stdout);
	else if (*listing->name && !listing->follow)
		fputs(text ?: UNKNOWN_TEXT, stdout);
	else
		put_text(text ?: UNKNOWN_TEXT, stdout);

	if (!member || listing->follow)
		puts(member ? "}" : "");
	listing->count++;
	listing->unknown = !text;
}

static enum status get(int argc, char **argv)
{
	static const struct option options[] = { FLAG("follow", 'f'), FLAG("json", 'j'), {} };
	struct listing listing = {};
	struct packet packet;
	enum status status;
	int fd, error;

	for (int letter; (letter = next_option(argc, argv, options)) != -1;) {
		listing.follow |= letter == 'f';
		listing.json |= letter == 'j';
	}
	status = need_arguments(argc, 0, 1) ?: socket_connect(&fd);
	if (status)
		return status;

	listing.name = argv[optind] ?: "";
	error = packet_send(fd, listing.follow ? PACKET_FOLLOW : PACKET_GET, listing.name, NULL);
	if (error)
		return lost(error);

	do {
		status = receive(fd, &packet);
		if (!status && packet.kind == PACKET_VALUE)
			print_value(&listing, packet.name, packet.text);
	} while (!status && (listing.follow ? !fflush(stdout) : packet.kind == PACKET_VALUE));

	if (!status && listing.json && !*listing.name && !listing.follow)
		puts("}");
	if (!status && *listing.name && listing.unknown)
		return fail(STATUS_FAILED, "%s is unknown", listing.name);

	return status;
}

const struct command set_command = {
	.name = "set",
	.arguments = "NAME TEXT | -",
	.summary = "set a value of the running panel",
	.help =
"With -, each line of the input is a name, a blank and a text.\n"
"\n"
"Examples:\n"
"  keypanel set page alarm\n"
"  sensors-script | keypanel set -\n",
	.run = set,
};

const struct command get_command = {
	.name = "get",
	.arguments = "[NAME] [OPTION...]",
	.summary = "print the values of the running panel",
	.help =
"Prints one value, or each with its name. An unknown one is --, and asked for by its\n"
"name, it also gives the status 1.\n"
"\n"
"  --follow             go on with a line for each change\n"
"  --json               print JSON, with null for unknown\n"
"\n"
"Example:\n"
"  keypanel get pump --follow\n",
	.run = get,
};
