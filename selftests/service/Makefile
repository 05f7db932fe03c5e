# SPDX-License-Identifier: GPL-2.0
# The pure parts of keypanel run, as a program for this machine. Run from the top folder.

O := build/service-native
TOOL := base/ini base/memory base/message base/path base/text picture/colour picture/picture \
	$(addprefix service/,config faults machine parse parse-action parse-keys template view words)
SOURCES := $(TOOL:%=tools/keypanel/%.c) $(wildcard selftests/service/native/*.c) \
	selftests/lib/check.c selftests/lib/harness.c
OBJECTS := $(SOURCES:%.c=$(O)/%.o)
PACKAGES := glib-2.0 inih libcjson
SANITIZE := -fsanitize=address,undefined -fno-sanitize-recover=all
FLAGS := -Og -g1 -std=gnu11 -D_GNU_SOURCE= -Wall -Wextra -Wno-unused-parameter -Werror \
	-Iinclude/uapi -Itools/keypanel -Iselftests/lib $(shell pkg-config --cflags $(PACKAGES))

.DELETE_ON_ERROR:

$(O)/native: $(OBJECTS)
	gcc $(SANITIZE) -o $@ $^ -pthread -lm $(shell pkg-config --libs $(PACKAGES))

$(O)/%.o: %.c selftests/service/Makefile
	mkdir -p $(@D)
	gcc $(FLAGS) $(SANITIZE) -MMD -MP -c -o $@ $<

-include $(OBJECTS:.o=.d)
