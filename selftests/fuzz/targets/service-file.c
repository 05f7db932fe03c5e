// SPDX-License-Identifier: GPL-2.0
/* A panel's file, and the state machine on whatever is accepted. */

#include "fuzz.h"
#include "service/machine.h"
#include "service/template.h"

#define START	"[panel]\nmqtt = mqtt://h\nidle = 1\n[value a]\ninitial = 1\n[value b]\nstale = 1\n" \
		"[two k]\n[main k/0]\n"

/* A byte above 127 stands for one of these, so that short inputs reach every key. */
static const char *const words[] = {
	"\n[main k/0", "\n[all k", "\n[two k/1", "\n[value c]", "\n[value page]", "\n[device k]",
	" if ", "]", "\npress = ", "\nrelease = ", "\nhold = ", "\nturn = ", "\ntext = ",
	"\ncolor = ", "\nblink = ", "\nslot = ", "\nfile = ", "\ncommand = ", "\nevery = ",
	"\nscale = ", "\nkeep = ", "\nkind = ", "set ", "toggle ", "add ", "run ", "publish ",
	"a ", "b ", "page ", "two ", "main ", "k.online ", "{a}", "{b:.1f}", "{\"", "$VALUE_a",
	"1 ", "-0.5 ", "1e308 ", "yes", "red", "= ", "> ", "°",
};

static int keys_down;

static void on_show(void *context, const struct element *element, const struct view *view)
{
	REQUIRE(!view->text || g_utf8_validate(view->text, -1, NULL));
}

static void on_changed(void *context, const struct value *value)
{
	const char *text = machine_text(*(struct machine **)context, value);

	REQUIRE(text ? !text_check(text, strlen(text)) : value->kind != VALUE_PAGE);
}

static void on_touched(void *context, const struct touch *touch)
{
	keys_down -= touch->gesture == ON_RELEASE;
	REQUIRE(keys_down >= 0);
}

static void on_run(void *context, const struct touch *touch, const struct action *action)
{
	REQUIRE(*action->command);
}

static void on_publish(void *context, const char *topic, const char *text)
{
	REQUIRE(!strpbrk(topic, "+#"));
}

/* Each key that goes down on a lit panel is released once. */
static void work(const struct config *config, const uint8_t *data, size_t size)
{
	static const struct machine_outputs outputs = {
		on_show, on_changed, on_touched, on_run, on_publish
	};
	const struct unit *unit = config->units->pdata[0];
	struct machine *machine;
	uint64_t now = 1;

	machine = machine_new(config, &outputs, &machine, now);
	for (size_t i = 0; i < size && i < 16; i++) {
		const char *part = data[i] & 1 ? "0" : "1";
		enum stroke stroke = data[i] >> 1 & 3;

		now += data[i] & 8 ? HOLD_MS : 1;
		machine_turn(machine, unit, "wheel", data[i] & 16 ? -1 : 1, now);
		keys_down += stroke <= STROKE_DOWN_LONG;
		machine_key(machine, unit, part, stroke, now);
		REQUIRE(machine_settle(machine, now) > now);
	}
	machine_let_go(machine, NULL, now);
	REQUIRE(!keys_down);
	machine_free(machine);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	GString *file = g_string_new(START);
	struct config *config;

	for (size_t i = 0; i < size; i++)
		if (data[i] < 128)
			g_string_append_c(file, data[i]);
		else
			g_string_append(file, words[data[i] % COUNT(words)]);

	if (!config_parse("/p", file->str, file->len, &config)) {
		work(config, data, size);
		fuzz_accepted++;
	}
	config_free(config);
	g_string_free(file, TRUE);
	return 0;
}
