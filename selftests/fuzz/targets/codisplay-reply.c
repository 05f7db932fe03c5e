// SPDX-License-Identifier: GPL-2.0
/* The Codisplay's replies and its banner. */

#include "codisplay/protocol.h"
#include "fuzz.h"

static const char banner[] = "Codisplay-RS232C";

static void check_whole(const struct codisplay_reply *reply, int pwm)
{
	REQUIRE(reply->len && reply->style.form != CODISPLAY_FORM_UNKNOWN);
	REQUIRE(reply->style.line_end <= 2);

	if (reply->result < 0)
		return;
	if (reply->command != CODISPLAY_PWM)
		REQUIRE(!reply->result);
	else
		REQUIRE(pwm < 0 ? reply->result <= CODISPLAY_PWM_MAX : reply->result == pwm);
	fuzz_accepted++;
}

/* A banner ends with its own first letter, and that letter does not count twice. */
static void watch_banner(struct input input)
{
	size_t len = strlen(banner), last = 0;
	u8 matched = 0;

	for (size_t end = 1; end <= input.size; end++) {
		bool whole = end >= last + len && !memcmp(input.data + end - len, banner, len);

		REQUIRE(codisplay_banner_feed(&matched, input.data[end - 1]) == whole);
		if (whole)
			last = end;
	}
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct input input = { data, size };
	enum codisplay_command command = CODISPLAY_TEST + take(&input) % 9;
	enum codisplay_progress before = CODISPLAY_PARTIAL, now;
	u8 style = take(&input), pwm = take(&input);
	struct codisplay_style usual = { style % 4, style / 4 % 3 };
	bool has_pwm = pwm <= CODISPLAY_PWM_MAX;
	struct codisplay_reply reply;

	watch_banner(input);

	codisplay_reply_init(&reply, command, &pwm, has_pwm, usual);
	for (; input.size; before = now) {
		now = codisplay_reply_feed(&reply, take(&input));
		REQUIRE(reply.len <= sizeof(reply.text));
		if (before == CODISPLAY_GARBLED || before == CODISPLAY_ENDED)
			REQUIRE(now == CODISPLAY_GARBLED);
		if (now == CODISPLAY_WHOLE || now == CODISPLAY_ENDED)
			check_whole(&reply, has_pwm ? pwm : -1);
	}

	return 0;
}
