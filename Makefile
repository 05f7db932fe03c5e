# SPDX-License-Identifier: GPL-2.0
# "make help" lists the targets. The kernel's build system reads Kbuild instead.

KDIR ?= /lib/modules/$(shell uname -r)/build
OVERLAYS := $(patsubst %-overlay.dts,%.dtbo,$(wildcard dts/*-overlay.dts))

# A dollar in the name of a file or folder is no variable.
$(foreach name,CONFIG DIR,$(if $(value $(name)),$(eval override export $(name) := $$(value $(name)))))

MAKEFLAGS += --no-print-directory
.DELETE_ON_ERROR:
.PHONY: install uninstall deb matrix installcheck recipes
.PHONY: modules dtbs tools build demo panel shell run test soak bench coverage lint clean help

# Modules work without BTF, so a missing pahole need not stop the build.
modules:
	@test -e "$(KDIR)/Makefile" || { echo "No kernel headers in $(KDIR):" \
		"install linux-headers-$$(uname -r), or set KDIR." >&2; exit 1; }
	$(MAKE) -C "$(KDIR)" M="$(CURDIR)" modules \
		$(if $(shell command -v pahole),,CONFIG_DEBUG_INFO_BTF_MODULES=)

dtbs: $(OVERLAYS)

dts/%.dtbo: dts/%-overlay.dts $(wildcard dts/*.dtsi dts/*.h)
	tools/packaging/dtc.sh $< $@

tools:
	$(MAKE) -C tools/keypanel

install uninstall:
	@tools/packaging/install.sh $@

deb:
	@tools/packaging/deb.sh

# The scripts take ONLY, KERNEL and the like from the environment.
build:
	@tools/vm/build.sh

demo panel shell run:
	@tools/vm/run.sh $@

test soak bench matrix installcheck recipes:
	@tools/vm/test.sh $@

coverage:
	@rm -rf build/out/*/*/gcov
	@GCOV=1 KMEMLEAK=off tools/vm/test.sh test
	@tools/vm/coverage.sh

lint:
	@tools/vm/lint.sh

clean:
	rm -rf build dts/*.dtbo tools/keypanel/keypanel Module.symvers modules.order
	find . -name .git -prune -o -type f \( -name '*.o' -o -name '*.ko' -o -name '*.mod' \
		-o -name '*.mod.c' -o -name '.*.cmd' -o -name '*.d' -o -name modules.order \) \
		-exec rm -f {} +

help:
	@echo 'modules    the drivers, for the running kernel [KDIR= ARCH= CROSS_COMPILE=]'
	@echo 'dtbs       the overlays, as dts/*.dtbo'
	@echo 'tools      the command-line tool, as tools/keypanel/keypanel'
	@echo 'install    DKMS, overlays, udev rules and the tool, as root [DESTDIR=]; uninstall'
	@echo 'deb        the same as Debian packages, in build/deb [DEB_ARCH=arm64]'
	@echo 'clean      remove what was built here'
	@echo
	@echo 'On the virtual Pi; each installs the Debian packages that it lacks:'
	@echo 'demo       work every device, and draw build/panel.png'
	@echo 'panel      every device live in a browser [CONFIG=file PANEL=file PORT=]'
	@echo 'shell      a shell in the guest [KERNEL=stock|debug PANEL=file]'
	@echo 'run        run SCRIPT=file in the guest [KERNEL= PANEL=]'
	@echo '           panel, shell and run take SCRIPT=program (by its #! line, or for arm64),'
	@echo '           DIR=folder (shared as /share) and PACKAGES="Debian packages"'
	@echo 'test       lint, builds, KUnit and selftests [ONLY=prefix CASE=text SEED= GCOV=1]'
	@echo 'soak       the long fault runs [the same, and ROUNDS=]'
	@echo 'bench      the benchmarks [the same]'
	@echo 'coverage   the share of the lines in drivers/ that the tests reach'
	@echo 'matrix     compile for the newest kernel and with clang, and boot PREEMPT_RT'
	@echo 'installcheck  the packages, DKMS, udev and raspi3b, in guests and a chroot'
	@echo 'recipes    run the recipes of Documentation/recipes.md [CASE=text]'
	@echo 'lint       the static checks [FILES="..."]'
	@echo 'build      compile all that a guest needs [KERNEL= DRIVERS="..."]'
