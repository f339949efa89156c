/* Reads an input in pieces of a good size, and notices when a pipe has paused. */
#include "stream/stream_reader.h"

#include "base/clock.h"
#include "base/system.h"
#include "stream/outcome.h"

enum {
    SMALL_INPUT = 16 << 10,             /* fits in memory that the allocator already has */
    PARSED_PER_MILLISECOND = 128 << 10, /* by the careful reader, at worst */
    PATIENCE = 16,
    /* Threads take turns to unpack, and each turn moves the unpacker's state to another core. */
    ARCHIVE_BLOCK_SIZE = 4 * BLOCK_SIZE,
    /* With the usual 64 KB, the writer and the reader spend their time waking each other. This is
     * the most that Linux gives without privileges. */
    WIDE_PIPE = 1 << 20,
};

bool stream_reader_waits(StreamReader *reader, int64_t milliseconds) {
    struct pollfd wanted = {.fd = reader->descriptor, .events = POLLIN};
    if (reader->is_live && !reader->is_ready)
        reader->is_ready = poll(&wanted, 1, (int)milliseconds) > 0;
    return !reader->is_live || reader->is_ready;
}

bool stream_reader_is_ready(StreamReader *reader) {
    return stream_reader_waits(reader, 0);
}

void stream_reader_read(StreamReader *reader, Checker *checker, size_t room) {
    worker_reserve(checker->worker, room);
    stream_reader_read_into(reader, checker, &checker->worker->bytes, room);
}

void stream_reader_read_into(StreamReader *reader, Checker *checker, Buffer *bytes, size_t room) {
    if (reader->total && !stream_reader_is_ready(reader))
        slot_flush(checker->slot);
    if (queue_is_stopped(checker->slot->queue)) {
        reader->has_failed = true;
        return;
    }
    ssize_t result = input_read(reader->input, bytes->data + bytes->length, room);
    size_t length = result > 0 ? (size_t)result : 0;
    reader->is_ready = false;
    reader->has_ended = result == 0;
    reader->has_failed = result < 0;
    if (reader->is_live && reader->total < BLOCK_SIZE && reader->total + length >= BLOCK_SIZE)
        system_widen_pipe(reader->descriptor, WIDE_PIPE);
    reader->total += length;
    bytes->length += length;
    checker->slot->batch.bytes_read += length;
}

size_t stream_reader_room(const StreamReader *reader, const Buffer *bytes) {
    if (reader->total < SMALL_INPUT / 2)
        return SMALL_INPUT - reader->total;
    if (reader->total >= BLOCK_SIZE && input_is_archive(reader->input))
        return ARCHIVE_BLOCK_SIZE;
    size_t spare = bytes->capacity - bytes->length;
    return spare >= BLOCK_SIZE / 2 && spare < BLOCK_SIZE ? spare : BLOCK_SIZE;
}

/* A pause counts if it lasts as long as looking at the bytes again would. After PATIENCE times that
 * in all, any pause does, so that a trickle cannot put off an answer for ever. */
void stream_reader_fill(StreamReader *reader, Checker *checker, size_t goal) {
    const Buffer *bytes = &checker->worker->bytes;
    int64_t pause = reader->is_live ? (int64_t)(bytes->length / PARSED_PER_MILLISECOND) : 0;
    int64_t deadline = pause ? clock_milliseconds() + PATIENCE * pause : 0;
    do {
        stream_reader_read(reader, checker, stream_reader_room(reader, bytes));
        if (pause && clock_milliseconds() > deadline)
            pause = 0;
    } while (!stream_reader_is_over(reader) && bytes->length < goal &&
             stream_reader_waits(reader, pause));
}

Outcome stream_reader_outcome(const StreamReader *reader) {
    return input_error_is_malformed(reader->input) ? OUTCOME_MALFORMED : OUTCOME_NO_VERDICT;
}

Text stream_reader_error(const StreamReader *reader, Buffer *message) {
    const char *cause = input_error(reader->input);
    if (!input_error_is_malformed(reader->input) && !input_error_is_limit(reader->input))
        buffer_add_string(message, "cannot read: ");
    buffer_add_string(message, cause ? cause : "the run has stopped");
    return buffer_text(message);
}

void stream_reader_report(const StreamReader *reader, Checker *checker, Position position) {
    if (reader->is_reported)
        return;
    Buffer message = {0};
    Outcome outcome = stream_reader_outcome(reader);
    if (outcome == OUTCOME_NO_VERDICT && !reader->total)
        position = (Position){0};
    outcome_report_unread(checker, outcome, position, stream_reader_error(reader, &message));
    buffer_free(&message);
}
