/* SHA-256 (FIPS 180-4), for the names in the cache and the checksums of vendored files. */
#pragma once

#include "base/buffer.h"

enum { SHA256_DIGITS = 64 };

/* Appends the digest in lower-case hexadecimal. */
void sha256_add(Buffer *out, Text message);
