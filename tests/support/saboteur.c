/* A library for LD_PRELOAD that makes the system fail jsv, as these variables say:
 *
 *   SABOTAGE_FILE    the file that the next two are about, from byte SABOTAGE_OFFSET on
 *   SABOTAGE_READ    "error": reading there fails; "shrink": the file is cut there once it is open
 *   SABOTAGE_SPLIT   standard input comes in random pieces of at most this size, with pauses
 *   SABOTAGE_MEMORY  the allocation with this number fails
 *   SABOTAGE_THREADS no thread can be started */
#undef _FORTIFY_SOURCE
#undef _FILE_OFFSET_BITS
#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif

#include <dlfcn.h>
#include <errno.h>
#include <poll.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define REAL(function) ((__typeof__(&(function)))dlsym(RTLD_NEXT, #function))

static long setting(const char *name) {
    const char *value = getenv(name);
    return value ? strtol(value, NULL, 10) : 0;
}

/* How much of a read at `offset` may be done, or -1 for an error. */
static ssize_t allowed(int descriptor, off_t offset, size_t length) {
    const char *path = getenv("SABOTAGE_FILE"), *kind = getenv("SABOTAGE_READ");
    struct stat wanted, actual;
    if (!path || !kind || stat(path, &wanted) != 0 || fstat(descriptor, &actual) != 0 ||
        wanted.st_ino != actual.st_ino || wanted.st_dev != actual.st_dev)
        return (ssize_t)length;
    off_t end = setting("SABOTAGE_OFFSET");
    if (offset + (off_t)length <= end)
        return (ssize_t)length;
    if (strcmp(kind, "shrink") == 0)
        return truncate(path, end) == 0 ? (ssize_t)length : -1;
    errno = EIO;
    return offset < end ? end - offset : -1;
}

static unsigned next_random(void) {
    static atomic_uint state;
    unsigned bits = atomic_fetch_add(&state, 0x9E3779B9);
    bits = (bits ^ bits >> 16) * 0x85EBCA6B;
    return bits ^ bits >> 13;
}

/* Fills the piece, so that the pieces do not depend on the writer's pace. */
static ssize_t read_piece(char *into, size_t room, size_t most) {
    size_t wanted = 1 + next_random() % most, length = 0;
    wanted = wanted < room ? wanted : room;
    for (ssize_t got = 1; got > 0 && length < wanted; length += (size_t)got)
        if ((got = REAL(read)(STDIN_FILENO, into + length, wanted - length)) < 0)
            return -1;
    return (ssize_t)length;
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): glibc's names are reserved. */

ssize_t read(int descriptor, void *into, size_t room) {
    size_t most = (size_t)setting("SABOTAGE_SPLIT");
    if (descriptor == STDIN_FILENO && most)
        return read_piece(into, room, most);
    ssize_t length = allowed(descriptor, lseek(descriptor, 0, SEEK_CUR), room);
    return length < 0 ? -1 : REAL(read)(descriptor, into, (size_t)length);
}

ssize_t pread64(int descriptor, void *into, size_t room, off64_t offset) {
    ssize_t length = allowed(descriptor, offset, room);
    return length < 0 ? -1 : REAL(pread64)(descriptor, into, (size_t)length, offset);
}

int poll(struct pollfd *wanted, nfds_t count, int timeout) {
    if (setting("SABOTAGE_SPLIT") && timeout >= 0)
        return next_random() % 4 != 0;
    return REAL(poll)(wanted, count, timeout);
}

int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*function)(void *),
                   void *context) {
    if (setting("SABOTAGE_THREADS"))
        return EAGAIN;
    return REAL(pthread_create)(thread, attributes, function, context);
}

/* Left out beside a sanitizer, which needs the allocator for itself. */
#ifdef WITH_ALLOCATOR
void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *memory, size_t size);

static bool allocation_fails(void) {
    static atomic_long count;
    if (++count != setting("SABOTAGE_MEMORY"))
        return false;
    errno = ENOMEM;
    return true;
}

void *malloc(size_t size) {
    return allocation_fails() ? NULL : __libc_malloc(size);
}

void *calloc(size_t count, size_t size) {
    return allocation_fails() ? NULL : __libc_calloc(count, size);
}

void *realloc(void *memory, size_t size) {
    return allocation_fails() ? NULL : __libc_realloc(memory, size);
}
#endif

/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
