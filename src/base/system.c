/* The only file that asks which system it is built for. Each function has the quick way where the
 * system offers one, and otherwise a way that POSIX does. */
#include "base/system.h"

#include <fcntl.h>
#include <limits.h>
#include <sched.h>
#include <signal.h>
#include <spawn.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

#ifdef __linux__
#include <sys/auxv.h>
#endif

#ifdef __GLIBC__
#include <malloc.h>
#endif

#ifndef __linux__
extern char **environ;
#endif

int system_pipe(int ends[2]) {
#ifdef __APPLE__
    /* Another thread may start a program between these calls, so system_spawn closes all else. */
    if (pipe(ends) != 0)
        return -1;
    return fcntl(ends[0], F_SETFD, FD_CLOEXEC) | fcntl(ends[1], F_SETFD, FD_CLOEXEC);
#else
    return pipe2(ends, O_CLOEXEC);
#endif
}

int system_poll(struct pollfd *descriptors, nfds_t count, long nanoseconds) {
#ifdef __APPLE__
    return poll(descriptors, count, (int)((nanoseconds + 999999) / 1000000));
#else
    struct timespec pause = {nanoseconds / 1000000000, nanoseconds % 1000000000};
    return ppoll(descriptors, count, &pause, NULL);
#endif
}

/* Gives the child `descriptor` under the number `standard`, or jsv's own if it is -1. */
static int pass_descriptor(posix_spawn_file_actions_t *actions, int descriptor, int standard) {
    if (descriptor >= 0)
        return posix_spawn_file_actions_adddup2(actions, descriptor, standard);
#ifdef __APPLE__
    return posix_spawn_file_actions_addinherit_np(actions, standard);
#else
    return 0;
#endif
}

int system_spawn(const Spawn *spawn, pid_t *child) {
    int flags = POSIX_SPAWN_SETSIGMASK | (spawn->has_own_group ? POSIX_SPAWN_SETPGROUP : 0);
#ifdef __APPLE__
    flags |= POSIX_SPAWN_CLOEXEC_DEFAULT;
#endif
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    sigset_t none;
    sigemptyset(&none);
    posix_spawn_file_actions_init(&actions);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawnattr_setflags(&attributes, (short)flags);
    int descriptors[] = {spawn->input, spawn->output, spawn->errors}, error = 0;
    for (int standard = 0; standard < 3 && !error; standard++)
        error = pass_descriptor(&actions, descriptors[standard], standard);
    if (!error)
        error = posix_spawnp(child, spawn->program, &actions, &attributes,
                             (char *const *)spawn->arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    posix_spawnattr_destroy(&attributes);
    return error;
}

size_t system_cores(void) {
#ifdef __linux__
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return (size_t)CPU_COUNT(&allowed);
#endif
    long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (size_t)online : 1;
}

size_t system_stack_used(void) {
#ifdef __linux__
    /* The kernel puts the program's name at the very top of the stack. */
    return getauxval(AT_EXECFN) + PATH_MAX - (uintptr_t)__builtin_frame_address(0);
#else
    return (size_t)sysconf(_SC_ARG_MAX) + (64 << 10);
#endif
}

void system_widen_pipe(int descriptor, int bytes) {
#ifdef F_SETPIPE_SZ
    fcntl(descriptor, F_SETPIPE_SZ, bytes);
#else
    (void)descriptor, (void)bytes;
#endif
}

/* The advice covers the allocator's whole mapping, and so lasts when that grows. */
void system_prefer_huge_pages(void *memory, size_t size) {
#ifdef MADV_HUGEPAGE
    size_t into_page = (uintptr_t)memory % (size_t)sysconf(_SC_PAGESIZE);
    madvise((char *)memory - into_page, into_page + size, MADV_HUGEPAGE);
#else
    (void)memory, (void)size;
#endif
}

/* Linux often queues a new thread on its parent's core, and takes milliseconds to move it. Shutting
 * it out of that core for a moment moves it at once. */
void system_prefer_another_core(pthread_t thread) {
#ifdef __linux__
    cpu_set_t allowed, others;
    int here = sched_getcpu();
    if (here < 0 || sched_getaffinity(0, sizeof allowed, &allowed) != 0)
        return;
    others = allowed;
    CPU_CLR((size_t)here, &others);
    if (CPU_COUNT(&others) && pthread_setaffinity_np(thread, sizeof others, &others) == 0)
        pthread_setaffinity_np(thread, sizeof allowed, &allowed);
#else
    (void)thread;
#endif
}

#ifdef __GLIBC__
enum { HUGE_PAGE = 2 << 20, HEAP_STEP = 4 * HUGE_PAGE };

/* `ulimit -d` and `-v` count memory that is only reserved, which a huge heap has much of. */
static bool may_reserve_freely(void) {
    struct rlimit data, all;
    return getrlimit(RLIMIT_DATA, &data) == 0 && data.rlim_cur == RLIM_INFINITY &&
           getrlimit(RLIMIT_AS, &all) == 0 && all.rlim_cur == RLIM_INFINITY;
}
#endif

/* Handing memory back costs system calls, and then page faults when it is wanted again. */
void system_keep_freed_memory(void) {
#ifdef __GLIBC__
    mallopt(M_TOP_PAD, may_reserve_freely() ? HEAP_STEP : 1 << 20);
    mallopt(M_TRIM_THRESHOLD, 2 * HEAP_STEP);
    mallopt(M_MMAP_THRESHOLD, 1 << 20);
#endif
}

/* glibc hands out a thread's heap from the bottom up, and a huge page starts at a multiple of its
 * size. So a block at the top is grown, without being written to, up to the next such address. */
void *system_start_huge_heap(void) {
#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
    enum { TOO_LARGE_FOR_A_HOLE = 2048 };
    char *filler = may_reserve_freely() ? malloc(TOO_LARGE_FOR_A_HOLE) : NULL;
    if (!filler)
        return NULL;
    size_t length = HUGE_PAGE - (uintptr_t)filler % HUGE_PAGE;
    madvise(filler + length, HEAP_STEP - HUGE_PAGE, MADV_HUGEPAGE);
    char *grown = realloc(filler, length);
    return grown ? grown : filler;
#else
    return NULL;
#endif
}

const char *system_find_last(const char *bytes, char byte, size_t length) {
#ifdef __APPLE__
    while (length--)
        if (bytes[length] == byte)
            return bytes + length;
    return NULL;
#else
    return length ? memrchr(bytes, byte, length) : NULL;
#endif
}
