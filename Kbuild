# SPDX-License-Identifier: GPL-2.0
# The build outside a kernel tree, where there is no Kconfig to ask.
#
#   DRIVERS="cds1 nkk"   only these folders of drivers/, and the core
#   KEYPANEL_KUNIT=1     the KUnit suites as well, if the kernel has KUnit
#   KEYPANEL_GCOV=1      coverage counters, if the kernel has gcov
#   KEYPANEL_BRIDGE=1    the virtual Pi's own modules as well

keypanel-dirs := $(patsubst $(src)/%Kbuild,%,$(wildcard \
	$(patsubst %,$(src)/drivers/%/Kbuild,$(if $(DRIVERS),$(sort core $(DRIVERS)),*))))

# Every option is on: a tristate as a module, a bool as part of one.
keypanel-options := $(shell awk '$$1 ~ /^(menu)?config$$/ { name = $$2 } \
	$$1 ~ /^(def_)?tristate$$/ { print "CONFIG_" name "=m" } \
	$$1 ~ /^(def_)?bool$$/ { print "CONFIG_" name "=y" }' /dev/null \
	$(wildcard $(src)/drivers/*/Kconfig))
ifeq ($(and $(KEYPANEL_KUNIT),$(CONFIG_KUNIT)),)
keypanel-options := $(filter-out %_KUNIT_TEST=m %_KUNIT_TEST=y,$(keypanel-options))
endif
$(foreach option,$(keypanel-options),$(eval export $(option)))

subdir-ccflags-y := -I$(src)/include -I$(src)/include/uapi
subdir-ccflags-y += $(patsubst %=y,-D%,$(patsubst %=m,-D%_MODULE,$(keypanel-options)))
subdir-ccflags-y += $(shell sh $(src)/tools/packaging/features.sh $(srctree))
ifdef KEYPANEL_GCOV
export GCOV_PROFILE := y
endif

obj-m += $(keypanel-dirs)
ifdef KEYPANEL_BRIDGE
obj-m += tools/sim/bridge/ tools/vm/module/
endif
