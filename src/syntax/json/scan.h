/* The first half of the fast JSON reader: it lists the bytes that matter, 64 bytes at a time and
 * with hardly a branch that depends on them. These tokens are
 *   outside strings: punctuation, any control that is not blank, and the first byte of a word;
 *   the quotes around a string;
 *   inside strings: an escape's backslash, a control, and the start of a run of non-ASCII bytes.
 * Such a run starts anew in each block. Where lines count, LF is not blank, and so is a token.
 * A string that needs no further look is just two quotes in a row. */
#pragma once

#include "base/cpu.h"
#include "base/text.h"

enum { SCAN_BLOCK = 64, SCAN_WINDOW = 8192, SCAN_SLACK = 192 };

/* What one block has to know of those before it. */
typedef struct ScanCarry {
    uint64_t in_string;     /* all ones or all zeros */
    uint64_t escaped, word; /* 1 or 0 */
} ScanCarry;

typedef struct Tokens {
    size_t count;
    bool has_lines;
    ScanCarry carry;
    uint8_t bytes[SCAN_WINDOW + SCAN_SLACK];
    uint32_t offsets[SCAN_WINDOW + SCAN_SLACK];
} Tokens;

/* Appends the tokens of the blocks that start in [start, end) of a padded source. There is room for
 * a window's worth after SCAN_BLOCK old ones. */
typedef void Scan(Tokens *tokens, const char *source, size_t start, size_t end);

/* The processor has `vectors`. */
Scan *scan_with(Vectors vectors);
