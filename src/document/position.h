/* Source offsets to lines and columns. They are worked out only for a fault, by counting from the
 * place that was last asked for, so that faults in file order cost one pass in all. */
#pragma once

#include "base/problem.h"
#include "document/document.h"

typedef struct Locator {
    Text source;
    Position origin; /* of the source's first byte, which may be in the middle of a file */
    size_t offset;
    Position position; /* of `offset` */
} Locator;

#define FILE_START ((Position){1, 1})

static inline Locator locator_new(Text source, Position origin) {
    return (Locator){source, origin, 0, origin};
}

/* A line ends with LF, CRLF or a lone CR. */
Position locate(Locator *locator, size_t offset);

/* Appends the error's message with its related place, and returns its own position. */
Position read_error_describe(const ReadError *error, Locator *locator, Buffer *message);
