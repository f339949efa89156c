/* An open input, read on demand into a worker's bytes. Before a read that may block, all that has
 * been checked is written out, so a slow pipe gets its answers and --fail-fast need not wait. */
#pragma once

#include "input/input.h"
#include "stream/checker.h"

/* How much is read at a time: with the values made from it, it stays in a core's own cache. */
enum { BLOCK_SIZE = 128 << 10 };

/* Reading is one thread's work at a time, and more than these would only queue for it. */
enum { MOST_READING_THREADS = 8 };

typedef struct StreamReader {
    Input *input;
    int descriptor;
    bool is_live; /* not a regular file: what is missing may yet arrive */
    size_t size;  /* of a regular file, else 0 */
    size_t total; /* bytes given so far */
    bool has_ended, has_failed;
    bool is_ready;    /* the next read is known not to block */
    bool is_reported; /* its failure has been */
} StreamReader;

/* Whether no more will come, for either reason. */
static inline bool stream_reader_is_over(const StreamReader *reader) {
    return reader->has_ended || reader->has_failed;
}

/* Whether a read would return at once. */
bool stream_reader_is_ready(StreamReader *reader);

/* The same, but it may wait so long for that. */
bool stream_reader_waits(StreamReader *reader, int64_t milliseconds);

/* Appends one read of at most `room` bytes to the worker's bytes. The reader also fails if the run
 * has stopped. */
void stream_reader_read(StreamReader *reader, Checker *checker, size_t room);

/* The same for another buffer, which has that room. */
void stream_reader_read_into(StreamReader *reader, Checker *checker, Buffer *bytes, size_t room);

/* How much to ask for next, so that `bytes` seldom has to grow. */
size_t stream_reader_room(const StreamReader *reader, const Buffer *bytes);

/* Reads once, and goes on until the worker has `goal` bytes or the input pauses. The more the
 * worker already had, the longer a pause must be, since the caller will look at it all again. */
void stream_reader_fill(StreamReader *reader, Checker *checker, size_t goal);

/* For a reader that has failed: what that makes of the rest of the input, and why. */
Outcome stream_reader_outcome(const StreamReader *reader);
Text stream_reader_error(const StreamReader *reader, Buffer *message);

/* Reports that, as an instance. `position` is where the input that was not checked begins. */
void stream_reader_report(const StreamReader *reader, Checker *checker, Position position);
