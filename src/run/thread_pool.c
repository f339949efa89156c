/* Starts threads as work turns out to be large, and keeps their workers for the next group. */
#include "run/thread_pool.h"

#include "base/cpu.h"
#include "base/system.h"
#include "run/cores.h"
#include "run/stack.h"

void pool_start(ThreadPool *pool, const RunOptions *options) {
    *pool = (ThreadPool){options, PTHREAD_MUTEX_INITIALIZER, .jobs = options->jobs, .busy = 1};
}

void pool_free(ThreadPool *pool) {
    FOR_LIST (worker, pool->spare)
        worker_free(*worker);
    free(pool->spare.items);
    pthread_mutex_destroy(&pool->lock);
}

static size_t add_busy(ThreadPool *pool, int change) {
    pthread_mutex_lock(&pool->lock);
    size_t busy = pool->busy += (size_t)change;
    pthread_mutex_unlock(&pool->lock);
    return busy;
}

void pool_begin_wait(ThreadPool *pool) {
    add_busy(pool, -1);
}

void pool_end_wait(ThreadPool *pool) {
    add_busy(pool, 1);
}

size_t pool_size(ThreadPool *pool) {
    return add_busy(pool, 0);
}

/* Trying without a rest would slow the thread that has the lock, or one that shares this core. */
void lock_soon(pthread_mutex_t *lock) {
    enum { TRIES = 4000, PAUSES = 8 }; /* about half a millisecond */
    for (int i = 0; i < TRIES; i++) {
        if (pthread_mutex_trylock(lock) == 0)
            return;
        for (int j = 0; j < PAUSES; j++)
            cpu_pause();
    }
    pthread_mutex_lock(lock);
}

static void take_steps(ThreadGroup *group, Worker *worker) {
    while (group->step(group->context, worker))
        continue;
}

/* A huge page takes 2 MB however little of it is used, so only the first few workers get one. */
static Worker *take_worker(ThreadPool *pool) {
    enum { WORKERS_WITH_HUGE_PAGES = 3 };
    pthread_mutex_lock(&pool->lock);
    Worker *worker = pool->spare.count ? pool->spare.items[--pool->spare.count] : NULL;
    size_t made = pool->workers_made += !worker;
    pthread_mutex_unlock(&pool->lock);
    if (worker)
        return worker;
    void *heap_filler = made <= WORKERS_WITH_HUGE_PAGES ? system_start_huge_heap() : NULL;
    worker = worker_new(pool->options);
    worker->heap_filler = heap_filler;
    return worker;
}

static void *help(void *context) {
    ThreadGroup *group = context;
    ThreadPool *pool = group->pool;
    Worker *worker = take_worker(pool);
    take_steps(group, worker);
    pthread_mutex_lock(&pool->lock);
    LIST_PUSH(pool->spare, worker);
    pool->busy--;
    pthread_mutex_unlock(&pool->lock);
    return NULL;
}

/* A thread that cannot be had is no fault: those that there are do the work. */
static void add_thread(ThreadGroup *group) {
    ThreadPool *pool = group->pool;
    pthread_t thread;
    if (start_thread(&thread, engine_stack_size(pool->options->engine.max_depth), help, group)) {
        pool->jobs = 1;
        return;
    }
    system_prefer_another_core(thread);
    LIST_PUSH(group->threads, thread);
    group->started++;
    pool->busy++;
}

void group_grow(ThreadGroup *group, size_t most) {
    if (most < 2)
        return;
    ThreadPool *pool = group->pool;
    pthread_mutex_lock(&pool->lock);
    if (!pool->jobs)
        pool->jobs = cores_available();
    if (pool->busy < pool->jobs && group->started + 1 < (most < pool->jobs ? most : pool->jobs))
        add_thread(group);
    pthread_mutex_unlock(&pool->lock);
}

/* A thread that is being waited for may still start another. */
void group_work(ThreadGroup *group, Worker *worker) {
    take_steps(group, worker);
    ThreadPool *pool = group->pool;
    pthread_mutex_lock(&pool->lock);
    while (group->threads.count) {
        pthread_t thread = group->threads.items[--group->threads.count];
        pool->busy--;
        pthread_mutex_unlock(&pool->lock);
        pthread_join(thread, NULL);
        pthread_mutex_lock(&pool->lock);
        pool->busy++;
    }
    pthread_mutex_unlock(&pool->lock);
    free(group->threads.items);
}
