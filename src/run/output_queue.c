/* There is no thread for output. The first slot in a queue has the sole right to pass batches on,
 * and the thread that ends it also passes on the finished slots behind it. */
#include "run/output_queue.h"

/* Enough that a thread which loses its core for a moment does not hold up the others. */
enum { SLOTS_PER_THREAD = 8 };

static void queue_start(OutputQueue *queue, ThreadPool *pool, Sink *sink, OutputSlot *parent) {
    *queue = (OutputQueue){pool, sink, parent, PTHREAD_MUTEX_INITIALIZER,
                           .changed = PTHREAD_COND_INITIALIZER};
}

void queue_start_files(OutputQueue *queue, ThreadPool *pool, Sink *sink) {
    queue_start(queue, pool, sink, NULL);
    queue->is_stopped = sink_has_failed(sink);
}

void queue_start_blocks(OutputQueue *queue, OutputSlot *parent) {
    queue_start(queue, parent->queue->pool, NULL, parent);
}

void queue_free(OutputQueue *queue) {
    for (OutputSlot *slot = queue->unused, *next; slot; slot = next) {
        next = slot->next;
        batch_free(&slot->batch);
        free(slot->taken.items);
        free(slot);
    }
    map_free(&queue->shown);
    pthread_cond_destroy(&queue->changed);
    pthread_mutex_destroy(&queue->lock);
}

bool queue_is_stopped(const OutputQueue *queue) {
    return queue->is_stopped || (queue->parent && queue->parent->queue->is_stopped);
}

/* A file can take any time, so a thread that waits behind one leaves its place to that file's own
 * threads. A block is soon done. */
static void wait_for_change(OutputQueue *queue) {
    if (queue->sink)
        pool_begin_wait(queue->pool);
    pthread_cond_wait(&queue->changed, &queue->lock);
    if (queue->sink)
        pool_end_wait(queue->pool);
}

static bool is_full(OutputQueue *queue) {
    return queue->length >= SLOTS_PER_THREAD &&
           queue->length >= SLOTS_PER_THREAD * pool_size(queue->pool);
}

/* The calling thread's own if there is one, and else any, so that their number stays bounded. */
static OutputSlot *take_unused(OutputQueue *queue) {
    if (!queue->unused)
        return allocate_apart(sizeof(OutputSlot));
    OutputSlot **link = &queue->unused;
    while ((*link)->next && !pthread_equal((*link)->filler, pthread_self()))
        link = &(*link)->next;
    OutputSlot *slot = *link;
    *link = slot->next;
    return slot;
}

OutputSlot *slot_begin(OutputQueue *queue) {
    pthread_mutex_lock(&queue->lock);
    while (is_full(queue))
        wait_for_change(queue);
    OutputSlot *slot = take_unused(queue);
    *slot = (OutputSlot){
        .batch = slot->batch, .taken = slot->taken, .queue = queue, .filler = pthread_self()};
    slot->batch.stops_run = false;
    *(queue->first ? &queue->last->next : &queue->first) = slot;
    queue->last = slot;
    queue->length++;
    pthread_mutex_unlock(&queue->lock);
    return slot;
}

void slot_take_problems(OutputSlot *slot, Problems *problems) {
    Problems *taken = NEW(Problems);
    *taken = *problems;
    *problems = (Problems){0};
    LIST_PUSH(slot->taken, taken);
    batch_add_problems(&slot->batch, taken);
}

/* The taken problems are in the order of their pieces, so any other piece's are shared. */
static void drop_shown_problems(OutputSlot *slot) {
    static const Problems NONE;
    size_t next = 0;
    FOR_LIST (piece, slot->batch.pieces) {
        if (piece->kind != PIECE_PROBLEMS)
            continue;
        if (next < slot->taken.count && piece->problems == slot->taken.items[next]) {
            next++;
            continue;
        }
        void **shown = map_slot(&slot->queue->shown, map_address(piece->problems));
        if (*shown)
            piece->problems = &NONE;
        *shown = slot;
    }
}

static void pass_to_parent(OutputSlot *slot, OutputSlot *parent) {
    batch_append(&parent->batch, &slot->batch);
    FOR_LIST (problems, slot->taken)
        LIST_PUSH(parent->taken, *problems);
    slot->taken.count = 0;
    slot_try_flush(parent);
}

static void clear_slot(OutputSlot *slot) {
    FOR_LIST (problems, slot->taken) {
        problems_free(*problems);
        free(*problems);
    }
    slot->taken.count = 0;
    batch_clear(&slot->batch);
}

/* Only for the first slot in its queue. */
static void pass_on(OutputSlot *slot) {
    OutputQueue *queue = slot->queue;
    if (!queue->is_stopped) {
        bool goes_on = !slot->batch.stops_run && !slot->is_last;
        queue->instances += summary_instances(&slot->batch.summary);
        if (queue->sink) {
            drop_shown_problems(slot);
            goes_on &= sink_take(queue->sink, &slot->batch);
        } else {
            pass_to_parent(slot, queue->parent);
        }
        if (!goes_on)
            queue->is_stopped = true;
    }
    clear_slot(slot);
}

static void remove_first(OutputQueue *queue) {
    OutputSlot *slot = queue->first;
    queue->first = slot->next;
    queue->length--;
    queue->lines += slot->lines;
    slot->next = queue->unused;
    queue->unused = slot;
    pthread_cond_broadcast(&queue->changed);
}

void slot_end(OutputSlot *slot) {
    OutputQueue *queue = slot->queue;
    pthread_mutex_lock(&queue->lock);
    slot->is_done = true;
    for (OutputSlot *first = queue->first == slot ? slot : NULL; first && first->is_done;
         first = queue->first) {
        pthread_mutex_unlock(&queue->lock);
        pass_on(first);
        pthread_mutex_lock(&queue->lock);
        remove_first(queue);
    }
    pthread_mutex_unlock(&queue->lock);
}

static void pass_on_early(OutputSlot *slot, bool waits) {
    OutputQueue *queue = slot->queue;
    pthread_mutex_lock(&queue->lock);
    while (waits && queue->first != slot)
        wait_for_change(queue);
    bool is_first = queue->first == slot;
    pthread_mutex_unlock(&queue->lock);
    if (is_first)
        pass_on(slot);
}

void slot_try_flush(OutputSlot *slot) {
    pass_on_early(slot, slot_is_big(slot));
}

void slot_flush(OutputSlot *slot) {
    pass_on_early(slot, true);
}

void slot_set_lines(OutputSlot *slot, size_t lines) {
    OutputQueue *queue = slot->queue;
    pthread_mutex_lock(&queue->lock);
    slot->lines = lines;
    slot->is_counted = true;
    pthread_cond_broadcast(&queue->changed);
    pthread_mutex_unlock(&queue->lock);
}

static bool add_lines_before(const OutputSlot *slot, size_t *lines) {
    *lines = slot->queue->lines;
    for (const OutputSlot *earlier = slot->queue->first; earlier != slot; earlier = earlier->next) {
        if (!earlier->is_counted)
            return false;
        *lines += earlier->lines;
    }
    return true;
}

size_t slot_lines_before(OutputSlot *slot) {
    OutputQueue *queue = slot->queue;
    queue->wants_lines = true;
    size_t lines;
    pthread_mutex_lock(&queue->lock);
    while (!add_lines_before(slot, &lines))
        wait_for_change(queue);
    pthread_mutex_unlock(&queue->lock);
    return lines;
}
