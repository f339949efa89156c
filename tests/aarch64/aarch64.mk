# The NEON code on any machine: the test of the vector paths, cross-compiled and run under qemu.
# It is built from the few sources that it needs, since the libraries are not there for aarch64.

AARCH64_CC ?= aarch64-linux-gnu-gcc
AARCH64_RUN ?= qemu-aarch64
AARCH64_SOURCES := $(wildcard src/base/*.c src/syntax/json/*.c) \
                   src/document/document.c src/document/value.c \
                   $(patsubst %,src/syntax/%.c,radix radix_value read_error)

.PHONY: test-aarch64

$(BUILD)/aarch64/vectors: tests/property/vectors.c $(AARCH64_SOURCES) \
                          $(wildcard src/*/*.h src/syntax/json/*.h tests/support/*.h tests/aarch64/*.h)
	@mkdir -p $(@D)
	@echo "  CC $< for aarch64"
	@$(AARCH64_CC) -std=c11 -D_GNU_SOURCE -Isrc -Itests -Itests/aarch64 -O2 -Wall -Wextra -static \
	    -pthread -o $@ $(filter %.c,$^)

test-aarch64: $(BUILD)/aarch64/vectors
	@$(AARCH64_RUN) $<
