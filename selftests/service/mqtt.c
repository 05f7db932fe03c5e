// SPDX-License-Identifier: GPL-2.0
/* The panel with Debian's mosquitto, on the guest's loopback. */

#include <arpa/inet.h>
#include <unistd.h>

#include "service.h"

#define PANEL		"[panel]\nname = t\nmqtt = mqtt://127.0.0.1\n"
#define DISCOVERY	"homeassistant/device/keypanel_t/config"
#define HOSTILE		"$(reboot) {x} %s"
#define EVENT(type)	"keypanel/t/event/keys/0 {\"event_type\":\"" type "\"}"

SETUP(mqtt)
{
	begin();
	device_wait_online("jog", 20000);
}

static const char *stored(const char *topic)
{
	const char *output;

	shell(&output, "mosquitto_sub -h 127.0.0.1 --retained-only -C 1 -W 1 -t '%s' 2>/dev/null",
	      topic);

	return output;
}

TEST(mqtt, "values are retained, events are not, and a will tells of a dead panel")
{
	broker_start("");
	listen_to_all();
	start(PANEL "[value x]\n[main keys/0]\npress = publish out {\"x\": \"{x}\"}\n");
	SOON(holds("heard", "keypanel/t/status online") && holds("heard", "keypanel/t/value/x --"));
	set("x", HOSTILE);
	tap("left", "");
	SOON(holds("heard", EVENT("press") " out {\"x\": \"" HOSTILE "\"} " EVENT("release")));
	CHECK_STR(stored("keypanel/t/value/x"), HOSTILE);
	CHECK_STR(stored("keypanel/t/event/#"), "");
	RUN(0, "netstat -ltn | grep -c LISTEN");
	CHECK_STR(said, "1\n");

	reload(PANEL "[value x]\n");
	talk_end(&service, SIGKILL);
	SOON(holds("heard", "keypanel/t/status offline"));
	CHECK_EQ(count("heard", "keypanel/t/status o"), 2);
}

TEST(mqtt, "a value that has left the file leaves the broker, at a reload and at a start")
{
	broker_start("");
	publish("-r", "keypanel/other/value/a", "1");
	start(PANEL "[value a]\ninitial = 1\n[value b]\ninitial = 2\n[value c]\ninitial = 3\n"
	      "[main keys]\n");
	SOON(!strcmp(stored("keypanel/t/value/a"), "1"));

	reload(PANEL "[value b]\ninitial = 2\n[value c]\ninitial = 3\n");
	SOON(!*stored("keypanel/t/value/a") && !*stored("keypanel/t/value/keys.online"));
	CHECK_STR(stored("keypanel/t/value/b"), "2");
	stop();

	start(PANEL "[value c]\ninitial = 4\n");
	SOON(!*stored("keypanel/t/value/b"));
	CHECK_STR(stored("keypanel/t/value/c"), "4");
	CHECK_STR(stored("keypanel/other/value/a"), "1");
	stop();
}

TEST(mqtt, "only a remote value can be set, and never by a retained message")
{
	broker_start("");
	publish("-r", "keypanel/t/value/open/set", "old");
	publish("-r", "in", "{\"t\": 2.5}");
	start(PANEL "[value open]\ninitial = a\nremote = yes\n[value shut]\ninitial = a\n"
	      "[value t]\ntopic = in\nmember = t\nscale = 10\n[main keys]\n[two keys]\n");
	SOON(holds("log", "a retained message may be old"));
	CHECK_STR(value(""), "keys.online 1\nopen a\npage main\nshut a\nt 25");

	publish("", "keypanel/t/value/shut/set", "b");
	publish("", "keypanel/t/value/page/set", "two");
	publish("", "keypanel/t/value/open/set", HOSTILE);
	publish("", "in", "{\"other\": 1}");
	RUN(0, "seq 1000 | mosquitto_pub -h 127.0.0.1 -t keypanel/t/value/open/set -s");
	SOON(holds("log", "at most 1024 bytes"));
	CHECK_STR(value(""), "keys.online 1\nopen " HOSTILE "\npage main\nshut a\nt 25");
	stop();
	CHECK_STR(stored("keypanel/t/status"), "offline");
}

TEST(mqtt, "the panel works without its broker, and sends nothing late when that returns")
{
	struct talk broker;

	start(PANEL "[value n]\ninitial = 0\n[value t]\ntopic = in\n"
	      "[main keys/0]\npress = add n 1\npress = publish out late\n");
	tap("left", "");
	SOON(holds("log", "cannot connect") && holds("log", "panel.ini:10: not published"));

	for (int round = 0; round < 2; round++) {
		broker = broker_start("");
		listen_to_all();
		WAIT_FOR(holds("heard", text("keypanel/t/value/n %d", round + 1)), 35000);
		publish("", "in", "5");
		SOON(holds("heard", "keypanel/t/value/t 5"));
		CHECK(!holds("heard", "out late"));
		talk_end(&broker, SIGKILL);
		SOON(holds("log", "connection lost"));
		tap("left", "");
		CHECK_STR(value("t"), "--");
	}
	stop();
}

TEST(mqtt, "a flood, a huge message and a broker that stops reading hold up no key")
{
	struct talk broker = broker_start(""), flood;

	start(PANEL "[value t]\ntopic = in\n[value c]\ninitial = a\n[main keys/0]\n"
	      "press = toggle c a b\n[main keys/0 if c = b]\ncolor = red\n");
	SOON(holds("log", "connected"));
	RUN(0, "head -c 2000000 /dev/zero | mosquitto_pub -h 127.0.0.1 -t in -s");
	RUN(0, "seq 20000 | mosquitto_pub -h 127.0.0.1 -t in -s");
	SOON(holds("log", "in: a reading has at most 65536 bytes"));

	flood = talk_begin("seq 3000 | mosquitto_pub -h 127.0.0.1 -t in -l");
	sleep_ms(200);
	tap("left", "");
	CHECK(is_lit("left", "127 0 0"));
	SOON(!strcmp(value("t"), "3000"));
	talk_end(&flood, 0);

	kill(broker.pid, SIGSTOP);
	RUN(0, "awk 'BEGIN { for (i = 0; i < 5000; i++) printf \"t %%01000d\\n\", i }' >lines");
	RUN(0, "keypanel set - <lines && keypanel set t last");
	tap("left", "");
	CHECK(is_lit("left", "127 127 127"));
	kill(broker.pid, SIGCONT);
	WAIT_FOR(!strcmp(stored("keypanel/t/value/t"), "last"), 20000);
	CHECK(!holds("log", "connection lost"));
	stop();
}

static void make_certificate(const char *name)
{
	RUN(0, "openssl req -x509 -nodes -subj /CN=%s -keyout %s.key -out %s.crt %s", name, name,
	    name, "-config /dev/null -newkey ed25519 -addext subjectAltName=IP:127.0.0.1");
}

TEST(mqtt, "TLS checks the broker's certificate, and the password comes from its file")
{
	static const char settings[] =
		"[panel]\nname = t\nmqtt = mqtts://127.0.0.1\nmqtt_user = panel\n"
		"mqtt_password_file = secret\nmqtt_certificate_file = own.crt\n"
		"mqtt_key_file = own.key\nmqtt_ca_file = ca.crt\n[value x]\nremote = yes\n";

	make_certificate("broker");
	make_certificate("own");
	RUN(0, "mosquitto_passwd -b -c users panel 'two words'");
	RUN(0, "cp own.crt ca.crt && echo wrong >secret");
	broker_start("listener 8883 127.0.0.1\npassword_file users\ncertfile broker.crt\n"
		     "keyfile broker.key\ncafile own.crt\nrequire_certificate true\n");
	listen_to_all();
	start(settings);
	SOON(holds("log", "certificate verify failed"));
	RUN(0, "cp broker.crt ca.crt");
	WAIT_FOR(holds("log", "Not authorized"), 35000);
	CHECK(!holds("heard", "online"));
	write_file("secret", "two words\r\n");
	WAIT_FOR(holds("heard", "keypanel/t/status online"), 35000);
	publish("", "keypanel/t/value/x/set", "safe");
	SOON(holds("heard", "keypanel/t/value/x safe"));
	stop();
}

/* It answers as section 3.1.2.2 of MQTT 3.1.1 asks of a broker that knows no other level. */
TEST(mqtt, "a broker that knows only MQTT 3.1.1 is tried again with that")
{
	struct sockaddr_in address = { AF_INET, htons(1884), { htonl(INADDR_LOOPBACK) }, {} };
	int listener = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0), fd = -1;
	/* With the byte after it, in which 3.1.1 allows no option but the QoS. */
	static const char filter[] = "keypanel/t/value/+";
	uint8_t request[1024];
	ssize_t size;

	CHECK(!bind(listener, (struct sockaddr *)&address, sizeof(address)));
	CHECK(!listen(listener, 2));
	start("[panel]\nname = t\nmqtt = mqtt://127.0.0.1:1884\n");
	for (int level = 5; level >= 4; level--) {
		uint8_t answer[] = { 0x20, 2, 0, level != 4 };

		fd = accept(listener, NULL, NULL);
		CHECK(read(fd, request, sizeof(request)) > 8);
		CHECK_EQ(request[8], level);
		CHECK_EQ(write(fd, answer, sizeof(answer)), sizeof(answer));
	}
	SOON(holds("log", "1884: connected"));
	sleep_ms(500);
	size = read(fd, request, sizeof(request));
	CHECK(size > 0 && memmem(request, size, filter, sizeof(filter)));
	stop();
}

TEST(mqtt, "Home Assistant hears of the panel, again when it restarts, and of what has gone")
{
	broker_start("");
	listen_to_all();
	start(PANEL "[value page]\nremote = yes\n[value gone]\nremote = yes\n[value t]\nunit = K\n"
	      "[main keys/0]\n[two jog]\n");
	SOON(holds("heard", "keypanel/t/value/jog.light"));
	write_file("/out/discovery.json", stored(DISCOVERY));

	CHECK_EQ(count("heard", DISCOVERY), 1);
	publish("", "homeassistant/status", "online");
	SOON(count("heard", DISCOVERY) == 2 && count("heard", "keypanel/t/value/page main") == 2);

	stop();
	start(PANEL "[value t]\nunit = K\n[main keys/0]\n");
	SOON(holds("heard", "\"text_gone\":{\"platform\":\"text\"}"));
	CHECK(!strstr(stored(DISCOVERY), "text_gone") && strstr(stored(DISCOVERY), "sensor_t"));
	stop();
}
