# A jsv that needs nothing from the system: linked against musl, and against libraries that are
# built here from Debian's source packages.

PROCESSOR := $(or $(PROCESSOR),$(shell uname -m 2>/dev/null || :))
STATIC ?= $(BUILD)/static
STATIC_SOURCES := $(abspath $(BUILD))/sources
STATIC_ROOT = $(abspath $(BUILD))/musl/$(PROCESSOR)
STATIC_LIBRARIES := musl zlib libzstd libisal cjson pcre2 libunistring libidn2 openssl curl

.PHONY: static test-static

$(STATIC_SOURCES)/fetched: .packaging/static/fetch-sources
	@sh .packaging/deps static check
	@echo "  FETCH the libraries' sources"
	@sh $< $(@D) $(STATIC_LIBRARIES) libyaml
	@touch $@

# OpenSSL records when it was built, so all libraries are built as if at one time.
$(STATIC_ROOT)/%.built: $(STATIC_SOURCES)/fetched .packaging/static/build-library
	@echo "  BUILD $* for $(PROCESSOR)"
	@mkdir -p $(@D)
	@SOURCE_DATE_EPOCH=1 sh .packaging/static/build-library $* $(STATIC_SOURCES) $(@D) $(PROCESSOR) \
	    >$(@D)/$*.log 2>&1 || { tail -n 40 $(@D)/$*.log; echo "See $(@D)/$*.log."; false; }
	@touch $@

built = $(patsubst %,$(STATIC_ROOT)/%.built,$1)
$(call built,$(filter-out musl,$(STATIC_LIBRARIES)) libyaml): $(call built,musl)
$(call built,libidn2): $(call built,libunistring)
$(call built,curl): $(call built,openssl zlib libzstd)

# What stands in for slow parts of musl. The compiler must not turn the loops in strings.c into calls
# of those functions themselves.
STAND_INS = $(STATIC_ROOT)/strings.o $(STATIC_ROOT)/pages.o
WRAPS := -Wl,--wrap=__mmap,--wrap=__mremap,--wrap=__madvise,--wrap=munmap

$(STAND_INS): $(STATIC_ROOT)/%.o: .packaging/static/%.c $(call built,musl)
	@$(STATIC_ROOT)/bin/musl-cc -std=c11 -D_GNU_SOURCE -O2 -Wall -Wextra -ffreestanding \
	    -fno-stack-protector -fno-tree-loop-distribute-patterns -c -o $@ $<
	@rm -f $(STATIC)/jsv

# It is not position-independent, since relocating OpenSSL's tables would double its start-up time.
MAKE_STATIC = $(MAKE) --no-print-directory BUILD=$(STATIC) LINK=static \
    CC=$(STATIC_ROOT)/bin/musl-cc AR=$(PROCESSOR)-linux-gnu-ar CPPFLAGS= LDFLAGS= \
    LDLIBS='$(STAND_INS) $(WRAPS)' \
    CFLAGS='-O2 $$(FOR_SPEED) -ffunction-sections -fdata-sections' \
    HARDENING='-fstack-protector-strong -fstack-clash-protection'

static: $(call built,$(STATIC_LIBRARIES)) $(STAND_INS)
	+@$(MAKE_STATIC) $(STATIC)/jsv

test-static: static $(call built,libyaml)
	+@$(MAKE_STATIC) test
