/* Runs the items of a streamed array through the threads, a chunk at a time. */
#pragma once

#include "stream/array.h"
#include "stream/stream_reader.h"

typedef enum ChunksEnd {
    CHUNKS_ENDED,   /* at the bracket that closes the array */
    CHUNKS_STOPPED, /* at a very large item, or because the input has paused or is over */
    CHUNKS_BROKEN,  /* at a syntax error */
} ChunksEnd;

/* Streams the items that start at `*offset` of the checker's bytes, and more from `reader` unless
 * that is NULL. Afterwards the bytes have what is kept of them, and from `*offset` on all that was
 * read but not checked. It stops at a pause, and at an item that may hold a large array of its own,
 * but not at the first item if this `insists`. It always stops at an item that is over --max-size.
 */
ChunksEnd chunks_stream(StreamedArray *array, Checker *checker, StreamReader *reader,
                        size_t *offset, bool insists);
