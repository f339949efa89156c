# What the compiler and the linker need on each system. src/base/system.c has the same for the code.

SYSTEM ?= $(shell uname -s 2>/dev/null)

ifeq ($(SYSTEM),Darwin)
# Homebrew's libunistring has no file for pkg-config.
BREW := $(shell brew --prefix 2>/dev/null)
SYSTEM_CPPFLAGS := -D_DARWIN_C_SOURCE $(if $(BREW),-I$(BREW)/include)
SYSTEM_LDFLAGS := -Wl,-dead_strip $(if $(BREW),-L$(BREW)/lib)
SYSTEM_LIBRARIES := -liconv
else ifeq ($(SYSTEM),FreeBSD)
# LIBICONV_PLUG keeps the C library's iconv even if a package has installed GNU's header.
SYSTEM_CPPFLAGS := -I/usr/local/include -DLIBICONV_PLUG
SYSTEM_LDFLAGS := -pie -Wl,-z,relro,-z,now,--as-needed -L/usr/local/lib
else
# Each mapping and each page of relocations is a measurable part of a short run. So code shares one
# mapping with constants, and relocations are packed where the C library can unpack them.
C_LIBRARY := $(shell $(CC) -print-file-name=libc.so.6 2>/dev/null || :)
PACKED_RELOCATIONS := $(shell grep -qs GLIBC_ABI_DT_RELR '$(C_LIBRARY)' && \
                              echo -Wl,-z,pack-relative-relocs)
SYSTEM_LDFLAGS := -pie -Wl,-z,relro,-z,now,-z,noseparate-code,--as-needed,--gc-sections \
                  $(PACKED_RELOCATIONS)
SYSTEM_LIBRARIES := -ldl
endif
