/* Output in input order, whichever thread made it. Work is handed out in Turns that stand in a
 * Queue, and a turn's batch is passed on only when those before it have been. The queue of a run's
 * files passes batches to the sink; the queue of a stream's blocks passes them to its file's turn.
 */
#pragma once

#include "run/thread_pool.h"
#include "run/sink.h"

#include <stdatomic.h>

typedef struct Queue Queue;

/* Belongs to one thread from turn_begin to turn_end. */
typedef struct Turn {
    Batch batch;
    bool is_last; /* whatever comes later in this queue is dropped */
    /* The rest is the queue's. */
    Queue *queue;
    struct Turn *next;
    size_t lines;
    bool is_counted, is_done;
} Turn;

struct Queue {
    Crew *crew;
    Sink *sink;   /* for files */
    Turn *parent; /* for blocks */
    pthread_mutex_t lock;
    pthread_cond_t changed;
    Turn *first, *last, *unused;
    size_t length;
    size_t lines, instances; /* of the turns that have left */
    atomic_bool is_stopped;
    atomic_bool wants_lines; /* a turn has needed its line number, so others probably will */
};

void queue_start_files(Queue *queue, Crew *crew, Sink *sink);
void queue_start_blocks(Queue *queue, Turn *parent);
void queue_free(Queue *queue);

/* Whether all further work would be dropped. */
bool queue_is_stopped(const Queue *queue);

/* Joins the end of the queue. Waits while that is long, which is what bounds memory. */
Turn *turn_begin(Queue *queue);
void turn_end(Turn *turn);

/* Passes on what the batch has so far, if its turn has come. Waits for that if the batch is big. */
void turn_offer(Turn *turn);

/* The same, but always waits. For what must not happen ahead of its turn, or may take long. */
void turn_settle(Turn *turn);

static inline bool turn_is_big(const Turn *turn) {
    return turn->batch.content.bytes.length > 1 << 19;
}

/* Says how many line ends the turn's block has. It must be said by turn_end, if it is asked for. */
void turn_set_lines(Turn *turn, size_t lines);

/* The line ends in all earlier blocks. Waits until they are known. */
size_t turn_lines_before(Turn *turn);
