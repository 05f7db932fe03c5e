# SPDX-License-Identifier: GPL-2.0
# The keypanel tool. Honours CC, CFLAGS, CPPFLAGS, LDFLAGS, PKG_CONFIG, and O for the output.

O ?= .
PKG_CONFIG ?= pkg-config
CFLAGS ?= -O2

PACKAGES := freetype2 libexif libgif libjpeg libpng netpbm stb inih libevdev zlib
SOURCES := main.c $(wildcard */*.c)
OBJECTS := $(SOURCES:%.c=$(O)/%.o)

FLAGS := -std=gnu11 -D_GNU_SOURCE -Wall -Wextra -Wno-unused-parameter -I. -I../../include/uapi
FLAGS += $(if $(PACKAGES),$(shell $(PKG_CONFIG) --cflags $(PACKAGES)))
LIBS := -pthread -ldl $(if $(PACKAGES),$(shell $(PKG_CONFIG) --libs $(PACKAGES)))

.DELETE_ON_ERROR:

$(O)/keypanel: $(OBJECTS)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBS)

$(O)/%.o: %.c Makefile
	@mkdir -p $(@D)
	$(CC) $(FLAGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -MT $@ -c -o $@ $<

-include $(OBJECTS:.o=.d)
