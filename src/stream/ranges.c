/* Plain NDJSON in a regular file. A line belongs to the range of bytes in which it starts, so each
 * thread can read its own block with pread and no lock, and a shard is only a larger range. */
#include "stream/stream.h"

#include "stream/block.h"
#include "stream/layout.h"
#include "stream/outcome.h"

#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

enum { OVERLAP = 1024, SHRANK = -1 };
enum { LONG_RANGE = 3 * BLOCK_SIZE, PLENTY_LEFT = 16 * BLOCK_SIZE };

typedef struct Ranges {
    FileCheck *file;
    int descriptor;
    size_t origin; /* of the first line, after any byte order mark */
    size_t start;  /* of the shard */
    bool ends_file;
    ThreadGroup group;
    OutputQueue queue;
    pthread_mutex_t lock; /* for the next three */
    size_t next, end, size;
    pthread_mutex_t count_lock; /* for the next three */
    bool has_counted;
    size_t lines_before;
    int count_error;
} Ranges;

/* One block's reading. */
typedef struct Range {
    int descriptor;
    size_t size; /* of the file, as last seen */
    size_t from; /* the offset in the file of the first byte in `bytes` */
    Buffer *bytes;
    int error; /* an errno, SHRANK or 0 */
} Range;

/* Appends `length` bytes. False if there were fewer, which is an error before the known end. */
static bool read_more(Range *range, size_t length) {
    Buffer *bytes = range->bytes;
    buffer_reserve(bytes, length);
    for (size_t goal = bytes->length + length; bytes->length < goal;) {
        size_t offset = range->from + bytes->length;
        ssize_t got = pread(range->descriptor, bytes->data + bytes->length, goal - bytes->length,
                            (off_t)offset);
        if (got > 0) {
            bytes->length += (size_t)got;
        } else if (got == 0 || errno != EINTR) {
            range->error = got < 0 ? errno : offset < range->size ? SHRANK : 0;
            return false;
        }
    }
    return true;
}

static void report_error(Checker *checker, int error, Position position) {
    Buffer message = {0};
    buffer_printf(&message, "cannot read: %s",
                  error == SHRANK ? "the file shrank while it was being read" : strerror(error));
    outcome_report_unread(checker, OUTCOME_NO_VERDICT, position, buffer_text(&message));
    buffer_free(&message);
}

/* Reads [from, to) a block at a time, for as long as `look` returns true. Returns an error or 0. */
static int look_through(const Ranges *ranges, size_t from, size_t to,
                        bool (*look)(Text text, size_t *result), size_t *result) {
    Buffer bytes = {0};
    Range range = {ranges->descriptor, to, from, &bytes, 0};
    for (; range.from < to; range.from += BLOCK_SIZE, bytes.length = 0) {
        size_t length = to - range.from < BLOCK_SIZE ? to - range.from : BLOCK_SIZE;
        if (!read_more(&range, length) || !look(buffer_text(&bytes), result))
            break;
    }
    buffer_free(&bytes);
    return range.error;
}

static bool add_lines(Text text, size_t *lines) {
    *lines += count_line_feeds(text);
    return true;
}

static bool is_blank(Text text, size_t *content) {
    *content = text.length - layout_skip_space(text, 0);
    return !*content;
}

/* A shard with nothing to report never reads what comes before it. The line that reaches up to the
 * shard's first one counts too, wherever it ends. */
static size_t count_before_shard(void *context) {
    Ranges *ranges = context;
    pthread_mutex_lock(&ranges->count_lock);
    if (!ranges->has_counted) {
        ranges->has_counted = true;
        ranges->lines_before = 1;
        ranges->count_error =
            look_through(ranges, 0, ranges->start - 1, add_lines, &ranges->lines_before);
    }
    pthread_mutex_unlock(&ranges->count_lock);
    return ranges->lines_before;
}

/* Reads on to the end of the line that has the byte at `last`, and sets `*end` to after it. False,
 * with the line's start, if it cannot be had or is too long to keep. */
static bool finish_line(Range *range, const Block *block, size_t last, bool has_more, size_t *end) {
    size_t start = last_line_start(text_slice(block_text(block), 0, last));
    for (size_t searched = last, step = 4 * (size_t)OVERLAP;; step *= step < BLOCK_SIZE ? 2 : 1) {
        Text text = block_text(block);
        searched += text_find(text_from(text, searched), '\n');
        if (searched < text.length || (!has_more && !range->error)) {
            *end = searched < text.length ? searched + 1 : text.length;
            return true;
        }
        *end = start;
        if (range->error || block_line_is_too_long(block, text.length - start))
            return false;
        has_more = read_more(range, step);
    }
}

/* The byte before a range is read too, to tell whether a line starts right at it. So are a few more
 * where that gives the bytes the same alignment in the buffer as in the file, since the system then
 * copies them a quarter faster. */
static size_t bytes_before(const Ranges *ranges, const char *buffer, size_t from) {
    size_t aligning = 1 + (from - 1 - (uintptr_t)buffer) % CACHE_LINE, most = from - ranges->origin;
    return aligning < most ? aligning : most;
}

static void check_range(Ranges *ranges, Block *block, size_t from, size_t to, size_t size) {
    Buffer *bytes = &block->checker.worker->bytes;
    bytes->length = 0;
    size_t before =
        bytes_before(ranges, buffer_reserve(bytes, CACHE_LINE + to - from + OVERLAP), from);
    Range range = {ranges->descriptor, size, from - before, bytes, 0};
    size_t last = to - 1 - range.from, end;
    bool has_more = read_more(&range, last + OVERLAP);
    Text text = block_text(block);
    if (last > text.length)
        last = text.length;
    size_t start = before ? before + text_find(text_slice(text, before - 1, last), '\n') : 0;
    if (start > last && !range.error)
        return;
    bool is_whole = finish_line(&range, block, last, has_more, &end);
    block->offset = start < end ? start : end;
    /* A line that is given up on still counts, so then the block is left open until it has. */
    if (is_whole)
        block_close(block, end);
    block_check_lines(block, block->offset, end, true);
    if (is_whole || checker_has_stopped(&block->checker))
        return;
    if (range.error) {
        report_error(&block->checker, range.error, block_locator(block, end).position);
        block->checker.slot->is_last = true;
    } else {
        block_refuse_record(block, end);
        block->position.line++;
    }
}

/* Lines that were added while the file was being checked are checked too. */
static void look_for_growth(Ranges *ranges) {
    struct stat now;
    if (fstat(ranges->descriptor, &now) == 0 && (size_t)now.st_size > ranges->size)
        ranges->end = ranges->size = (size_t)now.st_size;
}

/* Each range costs a few turns at locks that other cores had last, so ranges are long at first.
 * Near the end they are short, so that the threads finish together. */
static size_t range_length(size_t left) {
    if (left > PLENTY_LEFT)
        return LONG_RANGE;
    return left < BLOCK_SIZE ? left : BLOCK_SIZE;
}

static bool check_next_range(void *context, Worker *worker) {
    Ranges *ranges = context;
    pthread_mutex_lock(&ranges->lock);
    if (ranges->next == ranges->end && ranges->ends_file)
        look_for_growth(ranges);
    size_t from = ranges->next, left = ranges->end - from, size = ranges->size;
    size_t to = ranges->next = from + range_length(left);
    OutputSlot *slot =
        left && !queue_is_stopped(&ranges->queue) ? slot_begin(&ranges->queue) : NULL;
    pthread_mutex_unlock(&ranges->lock);
    if (!slot)
        return false;
    group_grow(&ranges->group, 1 + left / BYTES_PER_THREAD);
    Block block = block_new(worker, ranges->file, slot, 0);
    block.count_earlier = ranges->start > ranges->origin ? count_before_shard : NULL;
    block.context = ranges;
    check_range(ranges, &block, from, to, size);
    slot->batch.bytes_read += to - from;
    block_finish(&block);
    return true;
}

/* Where the shard after the first `count` of `total` starts. */
static size_t shard_start(const Ranges *ranges, size_t count, size_t total) {
    size_t length = ranges->size - ranges->origin, spare = length % total;
    return ranges->origin + length / total * count + (count < spare ? count : spare);
}

static void check_for_content(const Ranges *ranges, Checker *checker) {
    size_t content = 0;
    int error = look_through(ranges, ranges->origin, ranges->size, is_blank, &content);
    if (error)
        report_error(checker, error, (Position){0});
    else if (!content)
        checker_take_empty(checker, TEXT(""));
}

void check_ranges(Checker *checker, const StreamReader *reader, bool owns_file) {
    const RunOptions *options = checker->worker->options;
    size_t shard = options->shard ? options->shard : 1;
    size_t shards = options->shard ? options->shard_count : 1;
    size_t origin = input_mark_length(reader->input);
    Ranges ranges = {checker->file,
                     reader->descriptor,
                     origin,
                     .ends_file = shard == shards,
                     .lock = PTHREAD_MUTEX_INITIALIZER,
                     .size = reader->size > origin ? reader->size : origin,
                     .count_lock = PTHREAD_MUTEX_INITIALIZER};
    ranges.next = ranges.start = shard_start(&ranges, shard - 1, shards);
    ranges.end = shard_start(&ranges, shard, shards);
    ranges.group = (ThreadGroup){checker->slot->queue->pool, check_next_range, .context = &ranges};
    queue_start_blocks(&ranges.queue, checker->slot);
    group_work(&ranges.group, checker->worker);
    if (ranges.count_error)
        report_error(checker, ranges.count_error, (Position){0});
    else if (!ranges.queue.instances && owns_file)
        check_for_content(&ranges, checker);
    queue_free(&ranges.queue);
    pthread_mutex_destroy(&ranges.lock);
    pthread_mutex_destroy(&ranges.count_lock);
}
