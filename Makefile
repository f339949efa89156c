# Builds build/jsv. README.md lists the targets that users need, src/README.md the rest.

VERSION := 0.1.0
BUILD ?= build
CFLAGS ?= -O2 -g
PKG_CONFIG ?= pkg-config

# libcurl is loaded at the first fetch, so only its headers are needed here.
PACKAGES := libpcre2-8 libcjson yaml-0.1 libidn2 zlib libzstd
WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wformat=2 -Wundef -Wvla \
            -Wstrict-prototypes -Wmissing-prototypes -Wwrite-strings
HARDENING ?= -fstack-protector-strong -fPIE -U_FORTIFY_SOURCE -D_FORTIFY_SOURCE=2
LANGUAGE := -std=c11 -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -DJSV_VERSION='"$(VERSION)"' -Isrc \
            $(shell $(PKG_CONFIG) --cflags $(PACKAGES) libcurl 2>/dev/null)
LIBRARIES = $(shell $(PKG_CONFIG) --libs $(PACKAGES)) -lunistring -ldl -lm
COMPILE = $(CC) $(LANGUAGE) $(HARDENING) $(CPPFLAGS) $(CFLAGS) -pthread -MMD -MP
LINK_FLAGS = -pie -Wl,-z,relro,-z,now,--as-needed $(LDFLAGS)

SOURCES := $(wildcard src/*/*.c)
EMBEDDED := $(wildcard schemas/*.json schemas/*/*.json schemas/*/*/*.json)
OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(filter-out src/cli/main.c,$(SOURCES))) \
           $(if $(EMBEDDED),$(BUILD)/embedded.o)

.PHONY: all clean
.DELETE_ON_ERROR:

all: $(BUILD)/jsv

$(BUILD)/jsv: $(BUILD)/src/cli/main.o $(BUILD)/libjsv.a
	$(CC) $(CFLAGS) -pthread $(LINK_FLAGS) -o $@ $^ $(LIBRARIES)

$(BUILD)/libjsv.a: $(OBJECTS)
	@rm -f $@
	@$(AR) qcs $@ $^

$(BUILD)/src/%.o: src/%.c
	@mkdir -p $(@D)
	@echo "  CC $<"
	@$(COMPILE) $(WARNINGS) -c -o $@ $<

$(BUILD)/embedded.c: src/resolver/embed.sh $(EMBEDDED)
	@mkdir -p $(@D)
	@sh $^ >$@

$(BUILD)/embedded.o: $(BUILD)/embedded.c
	@$(COMPILE) -c -o $@ $<

clean:
	rm -rf $(BUILD)

include $(wildcard src/*.mk tests/*.mk tests/*/*.mk)
-include $(wildcard $(BUILD)/src/*/*.d $(BUILD)/tests/*/*.d)
