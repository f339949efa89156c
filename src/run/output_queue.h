/* Output in input order, whichever thread made it. Each piece of work takes an OutputSlot at the
 * end of an OutputQueue, and a slot's batch is passed on only when those before it have been. The
 * queue of a run's files passes batches to the sink; the queue of a stream's blocks passes them to
 * its file's slot. */
#pragma once

#include "run/sink.h"
#include "run/thread_pool.h"

#include <stdatomic.h>

typedef struct OutputQueue OutputQueue;

/* Belongs to one thread from slot_begin to slot_end. */
typedef struct OutputSlot {
    _Alignas(CACHE_LINE) Batch batch;
    bool is_last; /* whatever comes later in this queue is dropped */
    /* The rest is the queue's. */
    LIST(Problems *) taken; /* those of the batch's problems that are freed with it */
    OutputQueue *queue;
    struct OutputSlot *next;
    pthread_t filler; /* that last had it, and so has its memory in its core's cache */
    size_t lines;
    bool is_counted, is_done;
} OutputSlot;

struct OutputQueue {
    ThreadPool *pool;
    Sink *sink;         /* for files */
    OutputSlot *parent; /* for blocks */
    pthread_mutex_t lock;
    pthread_cond_t changed;
    OutputSlot *first, *last, *unused;
    size_t length;
    Map shown;               /* the addresses of the shared problems that the sink has had */
    size_t lines, instances; /* of the slots that have left */
    atomic_bool is_stopped;
    atomic_bool wants_lines; /* a slot has needed its line number, so others probably will */
};

void queue_start_files(OutputQueue *queue, ThreadPool *pool, Sink *sink);
void queue_start_blocks(OutputQueue *queue, OutputSlot *parent);
void queue_free(OutputQueue *queue);

/* Whether all further work would be dropped. */
bool queue_is_stopped(const OutputQueue *queue);

/* Joins the end of the queue. Waits while that is long, which is what bounds memory. */
OutputSlot *slot_begin(OutputQueue *queue);
void slot_end(OutputSlot *slot);

/* Moves the problems into the slot's batch, and leaves the list empty. Problems that are added to
 * the batch directly are shared: they outlive the run, and are shown only the first time. */
void slot_take_problems(OutputSlot *slot, Problems *problems);

/* Passes on what the batch has so far, if it is first in its queue. Waits for that if the batch is
 * big. */
void slot_try_flush(OutputSlot *slot);

/* The same, but always waits. For what must not happen ahead of earlier slots, or may take long. */
void slot_flush(OutputSlot *slot);

static inline bool slot_is_big(const OutputSlot *slot) {
    return slot->batch.content.bytes.length > 1 << 19;
}

/* Says how many line ends the slot's block has. It must be said by slot_end, if it is asked for. */
void slot_set_lines(OutputSlot *slot, size_t lines);

/* The line ends in all earlier blocks. Waits until they are known. */
size_t slot_lines_before(OutputSlot *slot);
