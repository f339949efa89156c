/* Room to recurse as deep as --max-depth allows, whatever `ulimit -s` says. */
#pragma once

#include "base/problem.h"

#include <pthread.h>

/* Starts a thread with `size` bytes of stack. Returns 0 or an errno. */
int start_thread(pthread_t *thread, size_t size, void *(*function)(void *), void *context);

/* For the main thread: calls `function` with `size` bytes of stack, directly if the process's limit
 * is enough and otherwise on a thread. If that cannot be had, says so with STATUS_NO_VERDICT. */
Status call_with_stack(size_t size, Status (*function)(void *), void *context);
