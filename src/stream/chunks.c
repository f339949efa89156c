/* Each thread in turn takes the reading lock, reads a chunk, and skims it for the last comma
 * between two items. It checks the chunk with no lock held. Chunks are merged in order, by
 * whichever thread finishes the oldest. The skim may run past the array's end, and then the chunks
 * after the one in which the parser meets it are given back. */
#include "stream/chunks.h"

#include "stream/layout.h"
#include "stream/skim.h"

enum {
    MOST_UNMERGED = 1 << 20, /* bytes of chunks, which is what bounds memory */
    VERY_LARGE_ITEM = 8 << 20,
    /* A pipe that is silent for this long may stay so, and what it has sent must get its answer. */
    PAUSE_MILLISECONDS = 50,
};

/* With this much kept, the document's offsets would soon not fit. */
#define MOST_KEPT (DOCUMENT_LARGEST / 4 * 3)

typedef struct QueuedChunk {
    Chunk chunk;
    bool is_checked;
    const Worker *reader; /* that last filled it, and so has it in its core's cache */
    struct QueuedChunk *next;
} QueuedChunk;

typedef struct Pipeline {
    StreamedArray *array;
    ThreadGroup group;

    pthread_mutex_t read_lock; /* for these, and for the checker's slot */
    Checker *checker;
    StreamReader *reader;
    bool insists;
    Buffer backlog; /* what had been read before streaming began */
    size_t taken;   /* of the backlog */
    Buffer rest;    /* what came after the last cut */
    size_t total;
    bool has_read_all;

    pthread_mutex_t merge_lock; /* for these, and for the array */
    pthread_cond_t merged;
    QueuedChunk *first, *last, *unused;
    size_t unmerged;
    size_t first_used; /* bytes of the first chunk that were merged before it stopped */
    bool has_stopped;
    ChunksEnd end;
} Pipeline;

/* Appends more input to `text`. False if there is none for now. */
static bool read_more(Pipeline *pipeline, Buffer *text) {
    size_t before = text->length, left = pipeline->backlog.length - pipeline->taken;
    StreamReader *reader = pipeline->reader;
    if (left) {
        size_t length = left < BLOCK_SIZE ? left : BLOCK_SIZE;
        buffer_add(text, (Text){pipeline->backlog.data + pipeline->taken, length});
        pipeline->taken += length;
        return true;
    }
    while (reader && text->length - before < BLOCK_SIZE / 2) {
        if (stream_reader_is_over(reader))
            return false;
        bool must_wait = pipeline->insists && text->length == before;
        if (!must_wait && !stream_reader_waits(reader, PAUSE_MILLISECONDS))
            return pipeline->insists;
        buffer_reserve(text, BLOCK_SIZE);
        stream_reader_read_into(reader, pipeline->checker, text, BLOCK_SIZE);
    }
    return reader != NULL;
}

/* For text that is the start of one item. */
static bool is_too_large(const Pipeline *pipeline, Text text) {
    if (text.length > pipeline->checker->worker->options->read.max_size + BLOCK_SIZE)
        return true;
    if (text.length < VERY_LARGE_ITEM || pipeline->insists ||
        pipeline->taken < pipeline->backlog.length)
        return false;
    size_t start = layout_skip_space(text, 0);
    return start < text.length && (text.data[start] == '[' || text.data[start] == '{');
}

static void cut_chunk(Pipeline *pipeline, Chunk *chunk) {
    Buffer *text = &chunk->text;
    text->length = 0;
    buffer_add(text, buffer_text(&pipeline->rest));
    bool has_more = read_more(pipeline, text);
    ItemSkim items = {0};
    if (has_more && !pipeline->insists)
        items = skim_for_last_cut(buffer_text(text));
    for (;; has_more = read_more(pipeline, text)) {
        skim_items(&items, buffer_text(text), 0);
        if (items.cut || items.has_ended || !has_more || is_too_large(pipeline, buffer_text(text)))
            break;
    }
    pipeline->has_read_all = !has_more || !items.cut || items.has_ended;
    pipeline->insists = false;
    size_t length = items.cut + items.has_ended;
    pipeline->rest.length = 0;
    buffer_add(&pipeline->rest, text_from(buffer_text(text), length));
    pipeline->total += text->length = length;
}

/* Waits until there is room for another chunk. NULL if no more are wanted. */
static QueuedChunk *take_unused(Pipeline *pipeline, const Worker *worker) {
    lock_soon(&pipeline->merge_lock);
    while (pipeline->unmerged >= MOST_UNMERGED && !pipeline->has_stopped)
        pthread_cond_wait(&pipeline->merged, &pipeline->merge_lock);
    QueuedChunk *queued = NULL;
    if (!pipeline->has_stopped) {
        QueuedChunk **link = &pipeline->unused;
        while (*link && (*link)->reader != worker)
            link = &(*link)->next;
        queued = *link ? *link : NEW(QueuedChunk);
        *link = queued->next;
        queued->reader = worker;
        queued->next = NULL;
        queued->is_checked = false;
        *(pipeline->first ? &pipeline->last->next : &pipeline->first) = queued;
        pipeline->last = queued;
    }
    pthread_mutex_unlock(&pipeline->merge_lock);
    return queued;
}

/* A chunk that stopped early stays first in the queue. */
static void merge_first(Pipeline *pipeline) {
    QueuedChunk *first = pipeline->first;
    const Chunk *chunk = &first->chunk;
    array_merge(pipeline->array, chunk);
    if (chunk->end != CHUNK_GOES_ON || pipeline->array->text->length > MOST_KEPT) {
        pipeline->has_stopped = true;
        pipeline->first_used = chunk->ends.count ? chunk->ends.items[chunk->ends.count - 1] : 0;
        pipeline->end = chunk->end == CHUNK_HAS_LARGE_ITEM ? CHUNKS_STOPPED
                        : chunk->end == CHUNK_ENDS_ARRAY   ? CHUNKS_ENDED
                                                           : CHUNKS_BROKEN;
        return;
    }
    pipeline->unmerged -= chunk->text.length;
    pipeline->first = first->next;
    first->next = pipeline->unused;
    pipeline->unused = first;
}

/* A chunk counts against the limit only from here on: until now it had a thread to itself. */
static void finish_chunk(Pipeline *pipeline, QueuedChunk *queued) {
    lock_soon(&pipeline->merge_lock);
    queued->is_checked = true;
    pipeline->unmerged += queued->chunk.text.length;
    while (!pipeline->has_stopped && pipeline->first && pipeline->first->is_checked)
        merge_first(pipeline);
    pthread_cond_broadcast(&pipeline->merged);
    pthread_mutex_unlock(&pipeline->merge_lock);
}

/* The rest of a regular file most likely belongs to the array too. */
static size_t known_size(const Pipeline *pipeline) {
    const StreamReader *reader = pipeline->reader;
    return pipeline->total +
           (reader && reader->size > reader->total ? reader->size - reader->total : 0);
}

static bool check_next_chunk(void *context, Worker *worker) {
    Pipeline *pipeline = context;
    lock_soon(&pipeline->read_lock);
    QueuedChunk *queued = pipeline->has_read_all ? NULL : take_unused(pipeline, worker);
    if (queued) {
        cut_chunk(pipeline, &queued->chunk);
        slot_try_flush(pipeline->checker->slot);
    }
    size_t threads = pipeline->has_read_all ? 1 : 1 + known_size(pipeline) / (BYTES_PER_THREAD / 2);
    pthread_mutex_unlock(&pipeline->read_lock);
    if (!queued)
        return false;
    group_grow(&pipeline->group, threads < MOST_READING_THREADS ? threads : MOST_READING_THREADS);
    chunk_check(&queued->chunk, &pipeline->array->checks, worker);
    finish_chunk(pipeline, queued);
    return true;
}

static void free_chunks(QueuedChunk *queued) {
    for (QueuedChunk *next; queued; queued = next) {
        next = queued->next;
        chunk_free(&queued->chunk);
        free(queued);
    }
}

static void give_back(const Pipeline *pipeline, Buffer *bytes) {
    for (const QueuedChunk *queued = pipeline->first; queued; queued = queued->next)
        buffer_add(bytes, text_from(buffer_text(&queued->chunk.text),
                                    queued == pipeline->first ? pipeline->first_used : 0));
    buffer_add(bytes, buffer_text(&pipeline->rest));
    buffer_add(bytes, text_from(buffer_text(&pipeline->backlog), pipeline->taken));
}

ChunksEnd chunks_stream(StreamedArray *array, Checker *checker, StreamReader *reader,
                        size_t *offset, bool insists) {
    Pipeline pipeline = {array,
                         .read_lock = PTHREAD_MUTEX_INITIALIZER,
                         .checker = checker,
                         .reader = reader,
                         .insists = insists,
                         .merge_lock = PTHREAD_MUTEX_INITIALIZER,
                         .merged = PTHREAD_COND_INITIALIZER,
                         .end = CHUNKS_STOPPED};
    Buffer *bytes = array->text;
    buffer_add(&pipeline.backlog, text_from(buffer_text(bytes), *offset));
    bytes->length = *offset;
    array_resume(array);
    pipeline.group =
        (ThreadGroup){checker->slot->queue->pool, check_next_chunk, .context = &pipeline};
    group_work(&pipeline.group, checker->worker);
    *offset = bytes->length;
    give_back(&pipeline, bytes);
    free_chunks(pipeline.first);
    free_chunks(pipeline.unused);
    buffer_free(&pipeline.backlog);
    buffer_free(&pipeline.rest);
    pthread_cond_destroy(&pipeline.merged);
    pthread_mutex_destroy(&pipeline.merge_lock);
    pthread_mutex_destroy(&pipeline.read_lock);
    return pipeline.end;
}
