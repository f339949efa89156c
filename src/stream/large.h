/* A large JSON value, checked in little memory, with the report that it would get if it were held.
 */
#pragma once

#include "stream/block.h"

/* A value with no more bytes than this is held without a look at its arrays. */
enum { LARGE_VALUE = 1 << 20 };

typedef struct LargeEnd {
    enum {
        LARGE_HELD, /* nothing was streamed, so the value is still the caller's to check */
        LARGE_CHECKED,
        LARGE_BROKEN,
    } kind;
    size_t offset;      /* in the block's bytes as they now are: after the value, or at its error */
    bool on_first_line; /* the error is on the line where the value starts */
} LargeEnd;

/* Checks and reports the array or object at `start` of the block, reading more from `reader`, which
 * is NULL if there is no more. If the value `is_alone` in its file, nothing may follow it.
 * Otherwise no more is read unless a large array is already in view. */
LargeEnd large_check(Block *block, StreamReader *reader, size_t start, bool is_alone);
