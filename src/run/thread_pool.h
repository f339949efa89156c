/* Threads. A ThreadGroup shares one piece of work, which is a list of files or the blocks of a
 * stream, and starts as the calling thread alone. The run's ThreadPool keeps all its groups within
 * --jobs. */
#pragma once

#include "run/worker.h"

#include <pthread.h>

typedef struct ThreadPool {
    const RunOptions *options;
    pthread_mutex_t lock;
    size_t jobs; /* 0 until it matters */
    size_t busy; /* threads that are not in a long wait */
    LIST(Worker *) spare;
    size_t workers_made;
} ThreadPool;

void pool_start(ThreadPool *pool, const RunOptions *options);
void pool_free(ThreadPool *pool);

/* Around a long wait: meanwhile the thread's place may go to another. */
void pool_begin_wait(ThreadPool *pool);
void pool_end_wait(ThreadPool *pool);

/* How many threads are at work. */
size_t pool_size(ThreadPool *pool);

/* As pthread_mutex_lock, for a lock that is mostly held for less time than it takes to fall asleep
 * and be woken. */
void lock_soon(pthread_mutex_t *lock);

typedef struct ThreadGroup {
    ThreadPool *pool;
    /* Does the next share of the work, on any thread. False if there is no more. */
    bool (*step)(void *context, Worker *worker);
    void *context;
    LIST(pthread_t) threads;
    size_t started;
} ThreadGroup;

/* Input of this size takes about as long to check as a thread takes to get going. */
enum { BYTES_PER_THREAD = 1 << 20 };

/* For a step to call: adds one thread if the pool has room and the group has fewer than `most`. */
void group_grow(ThreadGroup *group, size_t most);

/* Takes steps with `worker` until the work is done, then waits for the rest of the group. */
void group_work(ThreadGroup *group, Worker *worker);
