/* There is no thread for output. The first turn in a queue has the sole right to pass batches on,
 * and the thread that ends it also passes on the finished turns behind it. */
#include "run/output_queue.h"

/* Enough that a thread which loses its core for a moment does not hold up the others. */
enum { TURNS_PER_THREAD = 8 };

static void queue_start(Queue *queue, Crew *crew, Sink *sink, Turn *parent) {
    *queue =
        (Queue){crew, sink, parent, PTHREAD_MUTEX_INITIALIZER, .changed = PTHREAD_COND_INITIALIZER};
}

void queue_start_files(Queue *queue, Crew *crew, Sink *sink) {
    queue_start(queue, crew, sink, NULL);
    queue->is_stopped = sink_has_failed(sink);
}

void queue_start_blocks(Queue *queue, Turn *parent) {
    queue_start(queue, parent->queue->crew, NULL, parent);
}

void queue_free(Queue *queue) {
    for (Turn *turn = queue->unused, *next; turn; turn = next) {
        next = turn->next;
        batch_free(&turn->batch);
        free(turn);
    }
    pthread_cond_destroy(&queue->changed);
    pthread_mutex_destroy(&queue->lock);
}

bool queue_is_stopped(const Queue *queue) {
    return queue->is_stopped || (queue->parent && queue->parent->queue->is_stopped);
}

/* A file can take any time, so a thread that waits behind one leaves its place to that file's own
 * team. A block is soon done. */
static void wait_for_change(Queue *queue) {
    if (queue->sink)
        crew_rest(queue->crew);
    pthread_cond_wait(&queue->changed, &queue->lock);
    if (queue->sink)
        crew_resume(queue->crew);
}

static bool is_full(Queue *queue) {
    return queue->length >= TURNS_PER_THREAD &&
           queue->length >= TURNS_PER_THREAD * crew_size(queue->crew);
}

Turn *turn_begin(Queue *queue) {
    pthread_mutex_lock(&queue->lock);
    while (is_full(queue))
        wait_for_change(queue);
    Turn *turn = queue->unused ? queue->unused : NEW(Turn);
    queue->unused = turn->next;
    *turn = (Turn){.batch = turn->batch, .queue = queue};
    turn->batch.stops_run = false;
    *(queue->first ? &queue->last->next : &queue->first) = turn;
    queue->last = turn;
    queue->length++;
    pthread_mutex_unlock(&queue->lock);
    return turn;
}

/* Only for the first turn in its queue. */
static void pass_on(Turn *turn) {
    Queue *queue = turn->queue;
    if (!queue->is_stopped) {
        bool goes_on = !turn->batch.stops_run && !turn->is_last;
        queue->instances += summary_instances(&turn->batch.summary);
        if (queue->sink) {
            goes_on &= sink_take(queue->sink, &turn->batch);
        } else {
            batch_append(&queue->parent->batch, &turn->batch);
            turn_offer(queue->parent);
        }
        if (!goes_on)
            queue->is_stopped = true;
    }
    batch_clear(&turn->batch);
}

static void remove_first(Queue *queue) {
    Turn *turn = queue->first;
    queue->first = turn->next;
    queue->length--;
    queue->lines += turn->lines;
    turn->next = queue->unused;
    queue->unused = turn;
    pthread_cond_broadcast(&queue->changed);
}

void turn_end(Turn *turn) {
    Queue *queue = turn->queue;
    pthread_mutex_lock(&queue->lock);
    turn->is_done = true;
    for (Turn *first = queue->first == turn ? turn : NULL; first && first->is_done;
         first = queue->first) {
        pthread_mutex_unlock(&queue->lock);
        pass_on(first);
        pthread_mutex_lock(&queue->lock);
        remove_first(queue);
    }
    pthread_mutex_unlock(&queue->lock);
}

static void pass_on_early(Turn *turn, bool waits) {
    Queue *queue = turn->queue;
    pthread_mutex_lock(&queue->lock);
    while (waits && queue->first != turn)
        wait_for_change(queue);
    bool is_first = queue->first == turn;
    pthread_mutex_unlock(&queue->lock);
    if (is_first)
        pass_on(turn);
}

void turn_offer(Turn *turn) {
    pass_on_early(turn, turn_is_big(turn));
}

void turn_settle(Turn *turn) {
    pass_on_early(turn, true);
}

void turn_set_lines(Turn *turn, size_t lines) {
    Queue *queue = turn->queue;
    pthread_mutex_lock(&queue->lock);
    turn->lines = lines;
    turn->is_counted = true;
    pthread_cond_broadcast(&queue->changed);
    pthread_mutex_unlock(&queue->lock);
}

static bool add_lines_before(const Turn *turn, size_t *lines) {
    *lines = turn->queue->lines;
    for (const Turn *earlier = turn->queue->first; earlier != turn; earlier = earlier->next) {
        if (!earlier->is_counted)
            return false;
        *lines += earlier->lines;
    }
    return true;
}

size_t turn_lines_before(Turn *turn) {
    Queue *queue = turn->queue;
    queue->wants_lines = true;
    size_t lines;
    pthread_mutex_lock(&queue->lock);
    while (!add_lines_before(turn, &lines))
        wait_for_change(queue);
    pthread_mutex_unlock(&queue->lock);
    return lines;
}
