# SPDX-License-Identifier: GPL-2.0
# The models' own tests, as a program for this machine. Run from the top folder.

O := build/models
SOURCES := $(filter-out %/main.c %/bridge.c,$(wildcard tools/sim/daemon/*.c)) \
	$(wildcard tools/sim/models/*.c tools/sim/models/*/*.c selftests/models/native/*.c) \
	$(addprefix selftests/lib/,check.c harness.c sim.c)
OBJECTS := $(SOURCES:%.c=$(O)/%.o)
SANITIZE := -fsanitize=address,undefined -fno-sanitize-recover=all
FLAGS := -Og -g1 -std=gnu11 -D_GNU_SOURCE= -Wall -Wextra -Wno-unused-parameter -Werror \
	-Itools/sim -Iselftests/lib

.DELETE_ON_ERROR:

$(O)/models: $(OBJECTS)
	gcc $(SANITIZE) -o $@ $^ -lpng -lgif -lm

$(O)/%.o: %.c selftests/models/Makefile
	mkdir -p $(@D)
	gcc $(FLAGS) $(SANITIZE) -MMD -MP -c -o $@ $<

-include $(OBJECTS:.o=.d)
