/* Source offsets to lines and columns. They are worked out only for a fault, by counting from the
 * place that was last asked for, so that faults in file order cost one pass in all. */
#pragma once

#include "base/problem.h"
#include "document/document.h"

/* The true position of an offset, where text was cut out of the source just before it. */
typedef struct Landmark {
    size_t offset;
    Position position;
} Landmark;

typedef struct Locator {
    Text source;
    Position origin; /* of the source's first byte, which may be in the middle of a file */
    size_t offset;
    Position position;         /* of `offset` */
    const Landmark *landmarks; /* in ascending order */
    size_t landmark_count;
} Locator;

#define FILE_START ((Position){1, 1})

static inline Locator locator_new(Text source, Position origin) {
    return (Locator){.source = source, .origin = origin, .position = origin};
}

/* A line ends with LF, CRLF or a lone CR. */
Position locate(Locator *locator, size_t offset);

/* Appends the error's message with its related place, and returns its own position. */
Position read_error_describe(const ReadError *error, Locator *locator, Buffer *message);
