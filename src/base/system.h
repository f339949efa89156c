/* What Linux, macOS and FreeBSD each do in their own way. */
#pragma once

#include <poll.h>
#include <pthread.h>
#include <stdbool.h>
#include <stddef.h>
#include <sys/types.h>

/* As pipe(), but neither end is left open in a program that jsv starts. */
int system_pipe(int ends[2]);

/* As poll(), with the time in nanoseconds. */
int system_poll(struct pollfd *descriptors, nfds_t count, long nanoseconds);

/* Starts a program with the environment of jsv, no blocked signals, and these descriptors as its
 * standard ones; -1 passes on jsv's own. A name with no "/" is looked for on PATH. `arguments` ends
 * with NULL. Returns 0 or an errno. */
typedef struct Spawn {
    const char *program;
    const char *const *arguments;
    int input, output, errors;
    bool has_own_group; /* a process group whose id is the child's */
} Spawn;

int system_spawn(const Spawn *spawn, pid_t *child);

/* The cores that the process may run on, whatever its quota of their time. At least 1. */
size_t system_cores(void);

/* For the main thread: no less than the bytes of its stack that are in use, with the arguments and
 * the environment. */
size_t system_stack_used(void);

/* Advice for speed, which a system may ignore. */
void system_widen_pipe(int descriptor, int bytes);
void system_prefer_huge_pages(void *memory, size_t size);
void system_prefer_another_core(pthread_t thread);
void system_keep_freed_memory(void);

/* Advice that the next few megabytes which this thread allocates be in huge pages: one page fault
 * then does for 512. Returns a block to free() when the thread's work is over, or NULL. */
void *system_start_huge_heap(void);

/* As memrchr(). */
const char *system_find_last(const char *bytes, char byte, size_t length);
