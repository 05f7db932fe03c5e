# SPDX-License-Identifier: GPL-2.0
# The guest's programs, and the host's dtparam and panel-server. build.sh runs this from
# the top folder, with SYSROOT, and with TESTS as the folders of selftests/ to build.

O := build/programs
LIBDIR := $(SYSROOT)/usr/lib/aarch64-linux-gnu
GUEST_CC := aarch64-linux-gnu-gcc --sysroot=$(SYSROOT)
GUEST_LD := $(GUEST_CC) -Wl,--as-needed,-rpath-link,$(LIBDIR)
FLAGS := -O2 -std=gnu11 -D_GNU_SOURCE= -Wall -Wextra -Wno-unused-parameter -Werror
SIM_FLAGS := -Itools/sim -Iinclude/uapi
TEST_FLAGS := -Iselftests/lib -Iinclude/uapi -pthread
GUEST_PKG_CONFIG := PKG_CONFIG_SYSROOT_DIR=$(SYSROOT) \
	PKG_CONFIG_LIBDIR=$(LIBDIR)/pkgconfig:$(SYSROOT)/usr/share/pkgconfig
PANEL := tools/sim/panel

objects = $(patsubst %.c,$(O)/%.o,$(1))

# A folder's own files and lib/, and all-devices/ if it includes a header from there.
test_sources = $(wildcard $(1)/*.c selftests/lib/*.c \
	$(if $(shell grep -lF ../all-devices/ $(1)/*.[ch]),selftests/all-devices/*.c))

# program NAME, SOURCES, LIBRARIES
define program
ifneq ($(strip $(2)),)
all: $(O)/bin/$(1)
$(O)/bin/$(1): $(call objects,$(2)) $(sort $(dir $(2))) | $(O)/bin
	$(GUEST_LD) -o $$@ $$(filter %.o,$$^) $(3)
-include $(patsubst %.c,$(O)/%.d,$(2))
endif
endef

define compat_program
all: $(O)/bin/$(basename $(notdir $(1)))32
$(O)/bin/$(basename $(notdir $(1)))32: $(1) $(wildcard include/uapi/*/*.h) | $(O)/bin
	arm-linux-gnueabihf-gcc $(FLAGS) $(TEST_FLAGS) -static -o $$@ $$<
endef

.DELETE_ON_ERROR:
.PHONY: all keypanel
all: build/dtparam $(if $(wildcard tools/keypanel/Makefile),keypanel)

$(eval $(call program,simd,$(wildcard tools/sim/daemon/*.c) \
	$(sort $(shell find tools -path 'tools/sim/models/*.c')),-lpng -lgif -lm))
$(eval $(call program,sim,$(wildcard tools/sim/client/*.c)))
$(eval $(call program,panel-agent,$(wildcard $(PANEL)/*.c $(PANEL)/agent/*.c),-lcjson -lglib-2.0))
$(O)/$(PANEL)/%.o: SIM_FLAGS += $(shell $(GUEST_PKG_CONFIG) pkg-config --cflags glib-2.0)
$(foreach dir,$(filter-out lib all-devices,$(TESTS)),$(if $(wildcard selftests/$(dir)/*.c), \
	$(eval $(call program,test-$(dir),$(call test_sources,selftests/$(dir)) \
		tools/keypanel/devices/ldisc.c, \
		-pthread -lpng -lm))))
$(foreach source,$(wildcard $(TESTS:%=selftests/%/compat/*.c)), \
	$(eval $(call compat_program,$(source))))

$(O)/%.o: %.c tools/vm/programs.mk
	mkdir -p $(@D)
	$(GUEST_CC) $(FLAGS) $(if $(filter tools/%,$<),$(SIM_FLAGS),$(TEST_FLAGS)) -MMD -MP -c -o $@ $<

keypanel: | $(O)/bin
	mkdir -p $(O)/keypanel
	$(GUEST_PKG_CONFIG) $(MAKE) -C tools/keypanel O=$(abspath $(O))/keypanel CC='$(GUEST_LD)' \
		PKG_CONFIG=pkg-config
	cp -u $(O)/keypanel/keypanel $(O)/bin/

build/dtparam: $(wildcard tools/vm/dtparam/*)
	gcc $(FLAGS) -o $@ $(filter %.c,$^) -lfdt

build/panel-server: $(wildcard $(PANEL)/*.[ch] $(PANEL)/server/*)
	gcc $(FLAGS) -o $@ $(filter %.c,$^) $(shell pkg-config --cflags --libs gio-2.0 libmicrohttpd)

$(O)/bin:
	mkdir -p $@
