/* The second half of the fast JSON reader: from the tokens of scan.h to values. It only says yes
 * or no. Telling what is wrong, and allowing a duplicate key, are left to the careful reader. */
#pragma once

#include "document/document.h"
#include "syntax/json/scan.h"

enum { STAMP_COUNT = 4096 };

typedef struct Assembler {
    /* For finding duplicate keys: by a key's hash, the offset of the last such key. Offsets only
     * grow, so nothing is cleared between objects. */
    uint32_t stamps[STAMP_COUNT];
    Text source;
    Scan *scan;
    size_t scanned; /* the offset up to which the tokens go */
    size_t window;  /* bytes to scan next time */
    size_t next;    /* the index of the next token */
    size_t low;     /* from this index on, too few tokens are left to look ahead */
    size_t open;    /* the index of the innermost open container, while the values may move */
    Tokens tokens;
} Assembler;

void assembler_init(Assembler *assembler, Vectors vectors);

/* `offset` is not inside a string. */
void assembler_start(Assembler *assembler, Text source, size_t offset, bool lines);

void assembler_refill(Assembler *assembler);

/* The next token. At the end it is 0, and its offset is the source's length. */
static inline uint8_t assembler_peek(Assembler *assembler) {
    if (UNLIKELY(assembler->next >= assembler->low))
        assembler_refill(assembler);
    return assembler->tokens.bytes[assembler->next];
}

/* Of the token that was peeked at. */
static inline size_t assembler_offset(const Assembler *assembler) {
    return assembler->tokens.offsets[assembler->next];
}

/* Starts `document` and reads a value into it. After a failure the assembler must be started
 * again. */
bool assemble(Assembler *assembler, Document *document, size_t max_depth);
