# SPDX-License-Identifier: GPL-2.0
# The keypanel tool. Honours CC, CFLAGS, CPPFLAGS, LDFLAGS, PKG_CONFIG, and O for the output.

O ?= .
PKG_CONFIG ?= pkg-config
CFLAGS ?= -O2

PACKAGES := inih libevdev zlib glib-2.0 libcjson
PACKAGES += libexif libgif libjpeg libpng libwebpdemux netpbm
PACKAGES += fontconfig freetype2 fribidi harfbuzz
# These are loaded when they are needed, so the build takes only their headers.
LOADED := gdk-pixbuf-2.0 libmosquitto
SOURCES := main.c $(wildcard */*.c)
OBJECTS := $(SOURCES:%.c=$(O)/%.o)

# pkg-config gives no flags at all if one library is missing, and the compiler then blames another.
ifneq ($(shell $(PKG_CONFIG) --exists $(PACKAGES) $(LOADED) 2>/dev/null && echo found),found)
MISSING := $(shell for name in $(PACKAGES) $(LOADED); do \
	$(PKG_CONFIG) --exists $$name 2>/dev/null || echo $$name; done)
NEEDED := $(shell grep -v '^[^a-z]' ../packaging/install.packages)
$(error $(PKG_CONFIG) does not find $(MISSING); run: sudo apt install $(NEEDED))
endif

FLAGS := -std=gnu11 -D_GNU_SOURCE -Wall -Wextra -Wno-unused-parameter -I. -I../../include/uapi
FLAGS += $(shell $(PKG_CONFIG) --cflags $(PACKAGES) $(LOADED))
LIBS := -pthread -ldl -lm $(shell $(PKG_CONFIG) --libs $(PACKAGES))

.DELETE_ON_ERROR:

$(O)/keypanel: $(OBJECTS)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBS)

$(O)/%.o: %.c Makefile
	@mkdir -p $(@D)
	$(CC) $(FLAGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -MT $@ -c -o $@ $<

-include $(OBJECTS:.o=.d)
