# SPDX-License-Identifier: GPL-2.0
# A libFuzzer program for each file of targets/, for this machine. Run from the top folder.

O := build/fuzz
HERE := selftests/fuzz
TARGETS := $(basename $(notdir $(wildcard $(HERE)/targets/*.c)))

DRIVER_SOURCES := $(addprefix drivers/,core/parse.c sd3624/protocol.c codisplay/protocol.c \
	codisplay/text.c cds1/protocol.c cds1/scene.c nkk/parser.c nkk/layout.c)
TOOL_SOURCES := $(addprefix tools/keypanel/,base/ini.c base/memory.c base/message.c \
	base/text.c devices/nkk-kinds.c nkk/backup-file.c nkk/contents.c nkk/pages.c)
SERVICE_SOURCES := $(addprefix tools/keypanel/,base/clock.c base/file.c base/ini.c base/memory.c \
	base/message.c base/path.c base/text.c picture/colour.c picture/picture.c \
	$(addprefix service/,config.c faults.c kept.c machine.c parse.c parse-action.c parse-keys.c \
		socket.c template.c view.c words.c))
SERVICE_PACKAGES := glib-2.0 inih libcjson

SANITIZE := -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all
FLAGS := -O1 -gline-tables-only -std=gnu11 -D_GNU_SOURCE= -funsigned-char -Wall -Werror \
	-Iinclude/uapi $(shell cat $(HERE)/targets/compile_flags.txt) \
	$(shell pkg-config --cflags $(SERVICE_PACKAGES))

objects = $(patsubst %.c,$(O)/%.o,$(1))

.DELETE_ON_ERROR:
.SECONDARY:
.PHONY: all
all: $(addprefix $(O)/,$(TARGETS))

$(O)/tool-pages: $(call objects,tools/keypanel/nkk/plan.c)

$(O)/tool-%: $(call objects,$(HERE)/targets/tool-%.c $(HERE)/shim/shim.c $(TOOL_SOURCES))
	clang $(SANITIZE) -o $@ $^ -linih -lz

$(addprefix $(O)/,$(filter service-%,$(TARGETS))): $(O)/%: \
		$(call objects,$(HERE)/targets/%.c $(HERE)/shim/shim.c $(SERVICE_SOURCES))
	clang $(SANITIZE) -o $@ $^ -lm $(shell pkg-config --libs $(SERVICE_PACKAGES))

$(O)/%: $(call objects,$(HERE)/targets/%.c $(HERE)/shim/shim.c $(DRIVER_SOURCES))
	clang $(SANITIZE) -o $@ $^

$(O)/%.o: %.c $(HERE)/Makefile
	mkdir -p $(@D)
	clang $(FLAGS) $(SANITIZE) -MMD -MP -c -o $@ $<

-include $(shell find $(O) -name '*.d' 2>/dev/null)
