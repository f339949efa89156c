#include "stream/stream_reader.h"

#include "base/clock.h"

#include <fcntl.h>
#include <poll.h>

enum {
    SMALL_INPUT = 16 << 10,             /* fits in memory that the allocator already has */
    PARSED_PER_MILLISECOND = 128 << 10, /* by the careful reader, at worst */
    PATIENCE = 16,
    WIDE_PIPE = 1 << 20, /* the most that Linux gives without privileges */
};

static bool becomes_ready(Feed *feed, int64_t milliseconds) {
    struct pollfd wanted = {.fd = feed->descriptor, .events = POLLIN};
    if (feed->is_live && !feed->is_ready)
        feed->is_ready = poll(&wanted, 1, (int)milliseconds) > 0;
    return !feed->is_live || feed->is_ready;
}

bool feed_is_ready(Feed *feed) {
    return becomes_ready(feed, 0);
}

/* With the usual 64 KB, the writer and the reader spend their time waking each other. */
static void widen_pipe(const Feed *feed) {
#ifdef F_SETPIPE_SZ
    fcntl(feed->descriptor, F_SETPIPE_SZ, WIDE_PIPE);
#else
    (void)feed;
#endif
}

void feed_read(Feed *feed, Judge *judge, size_t room) {
    if (feed->total && !feed_is_ready(feed))
        turn_settle(judge->turn);
    if (queue_is_stopped(judge->turn->queue)) {
        feed->has_failed = true;
        return;
    }
    Buffer *bytes = &judge->worker->bytes;
    ssize_t result = input_read(feed->input, worker_reserve(judge->worker, room), room);
    size_t length = result > 0 ? (size_t)result : 0;
    feed->is_ready = false;
    feed->has_ended = result == 0;
    feed->has_failed = result < 0;
    if (feed->is_live && feed->total < BLOCK_SIZE && feed->total + length >= BLOCK_SIZE)
        widen_pipe(feed);
    feed->total += length;
    bytes->length += length;
    judge->turn->batch.bytes_read += length;
}

size_t feed_room(const Feed *feed, const Buffer *bytes) {
    if (feed->total < SMALL_INPUT / 2)
        return SMALL_INPUT - feed->total;
    size_t spare = bytes->capacity - bytes->length;
    return spare >= BLOCK_SIZE / 2 && spare < BLOCK_SIZE ? spare : BLOCK_SIZE;
}

/* A pause counts if it lasts as long as looking at the bytes again would. After PATIENCE times that
 * in all, any pause does, so that a trickle cannot put off an answer for ever. */
void feed_fill(Feed *feed, Judge *judge, size_t goal) {
    const Buffer *bytes = &judge->worker->bytes;
    int64_t pause = feed->is_live ? (int64_t)(bytes->length / PARSED_PER_MILLISECOND) : 0;
    int64_t deadline = pause ? clock_milliseconds() + PATIENCE * pause : 0;
    do {
        feed_read(feed, judge, feed_room(feed, bytes));
        if (pause && clock_milliseconds() > deadline)
            pause = 0;
    } while (!feed_is_over(feed) && bytes->length < goal && becomes_ready(feed, pause));
}

Outcome feed_outcome(const Feed *feed) {
    return input_error_is_malformed(feed->input) ? OUTCOME_MALFORMED : OUTCOME_NO_VERDICT;
}

Text feed_trouble(const Feed *feed, Buffer *message) {
    const char *cause = input_error(feed->input);
    if (!input_error_is_malformed(feed->input) && !input_error_is_limit(feed->input))
        buffer_add_string(message, "cannot read: ");
    buffer_add_string(message, cause ? cause : "the run has stopped");
    return buffer_text(message);
}

void feed_report(const Feed *feed, Judge *judge, Position position) {
    if (feed->is_reported)
        return;
    Buffer message = {0};
    Outcome outcome = feed_outcome(feed);
    if (outcome == OUTCOME_NO_VERDICT && !feed->total)
        position = (Position){0};
    judge_unread(judge, outcome, position, feed_trouble(feed, &message));
    buffer_free(&message);
}
