/* Input that can only be read in order: pipes, archives, other encodings. Each thread in turn takes
 * the lock, reads up to a boundary between records, leaves what lies beyond for the next, and
 * checks its block with the lock released, so reading overlaps with checking. Until it finds a
 * boundary it keeps the lock and checks what it can as it goes. */
#include "stream/stream.h"

#include "stream/large.h"
#include "stream/unnamed.h"

typedef struct Stream {
    FileCheck *file;
    const Framer *framer;
    ThreadGroup group;
    OutputQueue queue;
    pthread_mutex_t lock; /* for the rest */
    StreamReader *reader;
    Buffer carried;
    bool has_begun, is_over;
} Stream;

/* A value that is not whole is parsed again only when there is much more of it, or just
 * enough for it to be streamed. */
static size_t next_goal(const Stream *stream, const Block *block) {
    size_t pending = block_text(block).length;
    size_t most = block->checker.worker->options->read.max_size + BLOCK_SIZE;
    if (!stream->framer->parses_to_find_end || pending <= 2 * (size_t)LAYOUT_SPAN)
        return pending + BLOCK_SIZE / 2;
    if (pending <= LARGE_VALUE && most > LARGE_VALUE)
        most = LARGE_VALUE + 1;
    return pending < most / 4 ? pending * 4 : most;
}

static void check_so_far(Stream *stream, Block *block, Skipping *skipping) {
    StreamReader *reader = stream->reader;
    block_drop(block, stream->framer->check(block, reader, skipping));
    if (reader->has_failed && !checker_has_stopped(&block->checker))
        stream_reader_report(reader, &block->checker, block_locator(block, 0).position);
    stream->is_over = stream_reader_is_over(reader) || checker_has_stopped(&block->checker);
    slot_try_flush(block->checker.slot);
}

/* True if the block has been closed at a boundary; false if the stream is over. */
static bool read_block(Stream *stream, Block *block, Skipping *skipping) {
    Buffer *bytes = &block->checker.worker->bytes;
    buffer_add(bytes, buffer_text(&stream->carried));
    StreamReader *reader = stream->reader;
    bool is_unsearched = block->starts_input = !stream->has_begun;
    stream->has_begun = true;
    if (block->starts_input && stream->framer == &VALUES_FRAMER)
        unnamed_skip_yaml(block, reader);
    if (!is_unsearched &&
        (stream_reader_is_over(reader) ||
         (bytes->length && stream->framer->parses_to_find_end && !stream_reader_is_ready(reader))))
        check_so_far(stream, block, skipping);
    for (size_t searched = 0; !stream->is_over; searched = bytes->length, is_unsearched = false) {
        if (!is_unsearched)
            stream_reader_fill(reader, &block->checker, next_goal(stream, block));
        RecordBoundary boundary = stream->framer->find_boundary(buffer_text(bytes), searched);
        if (boundary.offset) {
            stream->carried.length = 0;
            buffer_add(&stream->carried, text_from(buffer_text(bytes), boundary.offset));
            bytes->length = boundary.line_end;
            block->end = boundary.offset;
            return true;
        }
        check_so_far(stream, block, skipping);
    }
    return false;
}

static bool check_next_block(void *context, Worker *worker) {
    Stream *stream = context;
    lock_soon(&stream->lock);
    if (stream->is_over || stream->file->skips_rest || queue_is_stopped(&stream->queue)) {
        pthread_mutex_unlock(&stream->lock);
        return false;
    }
    Block block = block_new(worker, stream->file, slot_begin(&stream->queue), 0);
    Skipping skipping = {0};
    worker->bytes.length = 0;
    bool is_closed = read_block(stream, &block, &skipping);
    const StreamReader *reader = stream->reader;
    size_t size = reader->size > reader->total ? reader->size : reader->total;
    size_t threads = file_needs_order(stream->file) ? 1 : 1 + size / BYTES_PER_THREAD;
    pthread_mutex_unlock(&stream->lock);
    if (is_closed) {
        group_grow(&stream->group, threads < MOST_READING_THREADS ? threads : MOST_READING_THREADS);
        block_close(&block, block.end);
        stream->framer->check(&block, NULL, &skipping);
    }
    block_finish(&block);
    return is_closed;
}

void check_stream(Checker *checker, StreamReader *reader, const Framer *framer) {
    Stream stream = {checker->file, framer, .lock = PTHREAD_MUTEX_INITIALIZER, .reader = reader};
    stream.group = (ThreadGroup){checker->slot->queue->pool, check_next_block, .context = &stream};
    buffer_add(&stream.carried, buffer_text(&checker->worker->bytes));
    queue_start_blocks(&stream.queue, checker->slot);
    group_work(&stream.group, checker->worker);
    if (!stream.queue.instances && !stream.file->index && framer != &YAML_FRAMER)
        checker_take_empty(checker, TEXT(""));
    queue_free(&stream.queue);
    buffer_free(&stream.carried);
    pthread_mutex_destroy(&stream.lock);
}
