/* Threads. A Team shares one piece of work, which is a list of files or the blocks of a stream,
 * and starts as the calling thread alone. The run's Crew keeps all its teams within --jobs. */
#pragma once

#include "run/worker.h"

#include <pthread.h>

typedef struct Crew {
    const RunOptions *options;
    pthread_mutex_t lock;
    size_t jobs; /* 0 until it matters */
    size_t busy; /* threads that are not resting */
    LIST(Worker *) spare;
} Crew;

void crew_start(Crew *crew, const RunOptions *options);
void crew_free(Crew *crew);

/* Around a long wait: meanwhile the thread's place may go to another. */
void crew_rest(Crew *crew);
void crew_resume(Crew *crew);

/* How many threads are at work. */
size_t crew_size(Crew *crew);

typedef struct Team {
    Crew *crew;
    /* Does the next share of the work, on any thread. False if there is no more. */
    bool (*step)(void *context, Worker *worker);
    void *context;
    LIST(pthread_t) threads;
    size_t started;
} Team;

/* Input of this size takes about as long to check as a thread takes to get going. */
enum { BYTES_PER_THREAD = 1 << 20 };

/* For a step to call: adds one thread if the crew has room and the team has fewer than `most`. */
void team_grow(Team *team, size_t most);

/* Takes steps with `worker` until the work is done, then waits for the rest of the team. */
void team_work(Team *team, Worker *worker);
