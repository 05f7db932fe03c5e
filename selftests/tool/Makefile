# SPDX-License-Identifier: GPL-2.0
# The tool's files, pages and backups, as a program for this machine. Run from the top folder.

O := build/tool-native
TOOL := base/clock base/file base/ini base/memory base/message base/text base/user \
	commands/progress commands/terminal devices/nkk-kinds devices/nkk-store \
	nkk/backup nkk/backup-file nkk/contents nkk/install nkk/pages nkk/plan
SOURCES := $(TOOL:%=tools/keypanel/%.c) $(wildcard selftests/tool/native/*.c) \
	selftests/lib/check.c selftests/lib/harness.c
OBJECTS := $(SOURCES:%.c=$(O)/%.o)
SANITIZE := -fsanitize=address,undefined -fno-sanitize-recover=all
FLAGS := -Og -g1 -std=gnu11 -D_GNU_SOURCE= -Wall -Wextra -Wno-unused-parameter -Werror \
	-Iinclude/uapi -Itools/keypanel -Iselftests/lib

.DELETE_ON_ERROR:

$(O)/native: $(OBJECTS)
	gcc $(SANITIZE) -Wl,--wrap=ioctl -o $@ $^ -pthread -linih -lz

$(O)/%.o: %.c selftests/tool/Makefile
	mkdir -p $(@D)
	gcc $(FLAGS) $(SANITIZE) -MMD -MP -c -o $@ $<

-include $(OBJECTS:.o=.d)
