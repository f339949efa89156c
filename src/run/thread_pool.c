#include "run/thread_pool.h"

#include "run/cores.h"
#include "run/stack.h"

void crew_start(Crew *crew, const RunOptions *options) {
    *crew = (Crew){options, PTHREAD_MUTEX_INITIALIZER, .jobs = options->jobs, .busy = 1};
}

void crew_free(Crew *crew) {
    FOR_LIST (worker, crew->spare)
        worker_free(*worker);
    free(crew->spare.items);
    pthread_mutex_destroy(&crew->lock);
}

static size_t add_busy(Crew *crew, int change) {
    pthread_mutex_lock(&crew->lock);
    size_t busy = crew->busy += (size_t)change;
    pthread_mutex_unlock(&crew->lock);
    return busy;
}

void crew_rest(Crew *crew) {
    add_busy(crew, -1);
}

void crew_resume(Crew *crew) {
    add_busy(crew, 1);
}

size_t crew_size(Crew *crew) {
    return add_busy(crew, 0);
}

static void take_steps(Team *team, Worker *worker) {
    while (team->step(team->context, worker))
        continue;
}

static void *help(void *context) {
    Team *team = context;
    Crew *crew = team->crew;
    pthread_mutex_lock(&crew->lock);
    Worker *worker = crew->spare.count ? crew->spare.items[--crew->spare.count] : NULL;
    pthread_mutex_unlock(&crew->lock);
    if (!worker)
        worker = worker_new(crew->options);
    take_steps(team, worker);
    pthread_mutex_lock(&crew->lock);
    LIST_PUSH(crew->spare, worker);
    crew->busy--;
    pthread_mutex_unlock(&crew->lock);
    return NULL;
}

/* A thread that cannot be had is no fault: those that there are do the work. */
static void add_thread(Team *team) {
    Crew *crew = team->crew;
    pthread_t thread;
    if (start_thread(&thread, engine_stack_size(crew->options->engine.max_depth), help, team)) {
        crew->jobs = 1;
        return;
    }
    LIST_PUSH(team->threads, thread);
    team->started++;
    crew->busy++;
}

void team_grow(Team *team, size_t most) {
    if (most < 2)
        return;
    Crew *crew = team->crew;
    pthread_mutex_lock(&crew->lock);
    if (!crew->jobs)
        crew->jobs = cores_available();
    if (crew->busy < crew->jobs && team->started + 1 < (most < crew->jobs ? most : crew->jobs))
        add_thread(team);
    pthread_mutex_unlock(&crew->lock);
}

/* A thread that is being waited for may still start another. */
void team_work(Team *team, Worker *worker) {
    take_steps(team, worker);
    Crew *crew = team->crew;
    pthread_mutex_lock(&crew->lock);
    while (team->threads.count) {
        pthread_t thread = team->threads.items[--team->threads.count];
        crew->busy--;
        pthread_mutex_unlock(&crew->lock);
        pthread_join(thread, NULL);
        pthread_mutex_lock(&crew->lock);
        crew->busy++;
    }
    pthread_mutex_unlock(&crew->lock);
    free(team->threads.items);
}
