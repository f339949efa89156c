/* SHA-256 (FIPS 180-4), for names that must be the same in every run and must never collide. */
#pragma once

#include "base/buffer.h"

enum { SHA256_DIGITS = 64 };

/* Appends the digest in lower-case hexadecimal. */
void sha256_add(Buffer *out, Text message);
