# Builds build/jsv. README.md lists the targets that users need, src/README.md the rest.

.PHONY: all deps clean
.DELETE_ON_ERROR:
.DEFAULT_GOAL := all

# DEPS=static or DEPS=release adds the tools for that target, and DEPS=all every tool.
deps:
	@sh .packaging/deps $(DEPS)

AFTER_DEPS := $(if $(filter deps,$(MAKECMDGOALS)),$(filter-out deps,$(MAKECMDGOALS)))
ifneq ($(AFTER_DEPS),)

# Reading the rest of this file asks questions of the compiler and pkg-config, which `deps` may be
# about to install. So the other goals go to a second make.
.PHONY: after-deps $(AFTER_DEPS)
$(AFTER_DEPS): after-deps
	@:
after-deps: deps
	@$(MAKE) --no-print-directory $(AFTER_DEPS)

else

VERSION := 0.2.0
BUILD ?= build
PKG_CONFIG ?= pkg-config

COMMA := ,
if_supported = $(shell $(CC) -Werror $1 -S -o /dev/null -x c /dev/null 2>/dev/null && echo $1)

# FOR_SPEED is set for some of the objects, by .packaging/speed.mk.
CFLAGS ?= -O2 -g $(FOR_SPEED)

# Fortified calls need the optimizer, and a level that the user chose stands.
ifeq ($(origin HARDENING),undefined)
HARDENING := -fstack-protector-strong -fPIE $(call if_supported,-fstack-clash-protection) \
             $(call if_supported,-fcf-protection)
ifeq ($(findstring _FORTIFY_SOURCE,$(CPPFLAGS) $(CFLAGS)),)
HARDENING += $(if $(filter-out -O0,$(filter -O%,$(CFLAGS))),-U_FORTIFY_SOURCE -D_FORTIFY_SOURCE=2)
endif
endif

# On x86, gcc would clear a struct with a string instruction that takes longer to start than the
# work that most of them are for. Symbols are bound at the start, so calls need no stubs.
ifeq ($(origin TUNING),undefined)
TUNING := $(call if_supported,-mmemset-strategy=vector_loop:512:noalign$(COMMA)libcall:-1:noalign) \
          $(call if_supported,-fno-plt)
endif

include .packaging/system.mk

WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wformat=2 -Wundef -Wvla \
            -Wstrict-prototypes -Wmissing-prototypes -Wwrite-strings

# Loading the shared libraries would be a third of a short run, so those that the system also has as
# archives are linked in. LINK=shared is for packagers, whose libraries get their own updates, and
# LINK=static for .packaging/static.mk.
LINK ?= archives
ifeq ($(LINK),static)
LIBRARY_FLAGS := -DJSV_ISAL -DJSV_STATIC_ISAL -DJSV_STATIC_CURL -DCURL_STATICLIB
LIBRARIES := -lcurl -lssl -lcrypto -lpcre2-8 -lcjson -lidn2 -lunistring -lisal -lz -lzstd
SYSTEM_LDFLAGS := -Wl,-z,relro,-z,noexecstack,--gc-sections
else
# libcurl and ISA-L are loaded when they are first needed, so only their headers are needed here.
# ISA-L inflates faster than zlib, which serves where it is missing.
ISAL := $(shell $(PKG_CONFIG) --exists libisal 2>/dev/null && echo libisal)
PACKAGES := libpcre2-8 libcjson libidn2 zlib libzstd
LIBRARY_FLAGS := $(if $(ISAL),-DJSV_ISAL) $(SYSTEM_CPPFLAGS) \
                 $(shell $(PKG_CONFIG) --cflags $(PACKAGES) $(ISAL) libcurl 2>/dev/null || :)
LIBRARIES := $(shell $(PKG_CONFIG) --libs $(PACKAGES) 2>/dev/null || :) -lunistring
ifeq ($(LINK),archives)
LIBRARIES := $(shell sh .packaging/prefer-archives '$(CC) $(LDFLAGS)' $(LIBRARIES))
endif
endif
LIBRARIES += $(SYSTEM_LIBRARIES) $(LDLIBS)

LANGUAGE := -std=c11 -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -DJSV_VERSION='"$(VERSION)"' -Isrc \
            $(LIBRARY_FLAGS)
COMPILE = $(CC) $(LANGUAGE) $(HARDENING) $(TUNING) $(CPPFLAGS) $(CFLAGS) -pthread -MMD -MP
LINK_FLAGS = $(SYSTEM_LDFLAGS) $(LDFLAGS)

SOURCES := $(wildcard src/*/*.c src/*/*/*.c)
EMBEDDED := $(wildcard schemas/*.json schemas/*/*.json schemas/*/*/*.json)
MAIN := $(BUILD)/src/cli/main.o
OBJECTS := $(filter-out $(MAIN),$(SOURCES:%.c=$(BUILD)/%.o)) $(BUILD)/embedded.o

all: $(BUILD)/jsv

include .packaging/speed.mk

$(BUILD)/jsv: $(MAIN) $(BUILD)/libjsv.a
	@echo "  LD $@"
	@$(CC) $(CFLAGS) -pthread $(LINK_FLAGS) -o $@ $^ $(LIBRARIES)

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

# Every object depends on a record of the compiler and its flags, which is rewritten when they
# change. That is also the moment to look for the libraries.
FLAGS := $(strip $(subst ',,$(COMPILE) $(SPEED_SETTINGS) $(LINK_FLAGS) $(LIBRARIES)))
ifneq ($(FLAGS),$(shell cat $(BUILD)/flags 2>/dev/null))
.PHONY: $(BUILD)/flags
endif

$(MAIN) $(OBJECTS) $(BUILD)/js_runtime.o: $(BUILD)/flags

$(BUILD)/flags:
ifneq ($(LINK),static)
	@sh .packaging/find-libraries '$(PKG_CONFIG)' '$(PACKAGES) libcurl' $(CC) $(SYSTEM_CPPFLAGS) \
	    $(CPPFLAGS) $(CFLAGS)
endif
	@mkdir -p $(@D)
	@printf '%s\n' '$(FLAGS)' >$@

clean:
	rm -rf $(BUILD)

include $(filter-out %/system.mk %/speed.mk, \
                     $(wildcard .packaging/*.mk src/*/*.mk tests/*.mk tests/*/*.mk))
-include $(wildcard $(foreach part,src tests,$(BUILD)/$(part)/*/*.d $(BUILD)/$(part)/*/*/*.d))

endif
