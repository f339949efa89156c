/* musl's allocator maps and unmaps a few pages at a time, and each then costs a page fault. A
 * static jsv is linked with --wrap, so that those requests come here. They are served from one pool
 * in huge pages for as long as it has room, and by the kernel after that. */
#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>

enum { PAGE = 4096, HUGE_PAGE = 2 << 20, POOL_SIZE = 6 * HUGE_PAGE, LARGEST_REQUEST = 1 << 20 };
enum { PAGE_COUNT = POOL_SIZE / PAGE };

void *__real___mmap(void *address, size_t size, int access, int flags, int file, off_t offset);
void *__real___mremap(void *address, size_t size, size_t new_size, int flags, ...);
int __real___madvise(void *address, size_t size, int advice);
int __real_munmap(void *address, size_t size);

static struct {
    pthread_mutex_t lock;
    bool has_started;
    char *_Atomic start; /* NULL if there is no pool */
    size_t fresh;        /* the first page that was never handed out, and so still holds zeros */
    bool is_taken[PAGE_COUNT];
} pool = {.lock = PTHREAD_MUTEX_INITIALIZER};

static size_t pages_for(size_t size) {
    return (size + PAGE - 1) / PAGE;
}

static bool is_in_pool(const void *address) {
    return pool.start && (uintptr_t)address - (uintptr_t)pool.start < POOL_SIZE;
}

static bool is_unlimited(int resource) {
    struct rlimit limit;
    return getrlimit(resource, &limit) == 0 && limit.rlim_cur == RLIM_INFINITY;
}

/* `ulimit -d` and `-v` would count all of the pool, however little of it is used. */
static char *map_pool(void) {
    if (!is_unlimited(RLIMIT_DATA) || !is_unlimited(RLIMIT_AS))
        return NULL;
    char *start = __real___mmap(NULL, POOL_SIZE + HUGE_PAGE, PROT_READ | PROT_WRITE,
                                MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (start == MAP_FAILED)
        return NULL;
    start += -(uintptr_t)start % HUGE_PAGE;
    __real___madvise(start, POOL_SIZE, MADV_HUGEPAGE);
    return start;
}

/* The lowest run of `count` free pages, or PAGE_COUNT. */
static size_t find_run(size_t count) {
    for (size_t first = 0; first + count <= PAGE_COUNT;) {
        const bool *next_free = memchr(pool.is_taken + first, false, PAGE_COUNT - first);
        first = next_free ? (size_t)(next_free - pool.is_taken) : PAGE_COUNT;
        if (first + count > PAGE_COUNT)
            break;
        const bool *taken = memchr(next_free, true, count);
        if (!taken)
            return first;
        first = (size_t)(taken - pool.is_taken);
    }
    return PAGE_COUNT;
}

/* Zeroed pages, or NULL. */
static void *take_pages(size_t count) {
    pthread_mutex_lock(&pool.lock);
    if (!pool.has_started)
        pool.start = map_pool();
    pool.has_started = true;
    size_t first = pool.start ? find_run(count) : PAGE_COUNT, end = first + count;
    size_t used_end = end < pool.fresh ? end : pool.fresh;
    if (first < PAGE_COUNT) {
        memset(pool.is_taken + first, true, count);
        pool.fresh = end > pool.fresh ? end : pool.fresh;
    }
    pthread_mutex_unlock(&pool.lock);
    if (first == PAGE_COUNT)
        return NULL;
    return memset(pool.start + first * PAGE, 0, (used_end - first) * PAGE);
}

void *__wrap___mmap(void *address, size_t size, int access, int flags, int file, off_t offset) {
    bool is_for_heap = !address && size && size <= LARGEST_REQUEST &&
                       access == (PROT_READ | PROT_WRITE) && flags == (MAP_PRIVATE | MAP_ANONYMOUS);
    void *pages = is_for_heap ? take_pages(pages_for(size)) : NULL;
    return pages ? pages : __real___mmap(address, size, access, flags, file, offset);
}

int __wrap_munmap(void *address, size_t size) {
    if (!is_in_pool(address))
        return __real_munmap(address, size);
    pthread_mutex_lock(&pool.lock);
    memset(pool.is_taken + ((char *)address - pool.start) / PAGE, false, pages_for(size));
    pthread_mutex_unlock(&pool.lock);
    return 0;
}

/* When this fails, realloc copies. */
void *__wrap___mremap(void *address, size_t size, size_t new_size, int flags) {
    return is_in_pool(address) ? MAP_FAILED : __real___mremap(address, size, new_size, flags);
}

/* Advice to drop a few pages would split the huge one that they are in. */
int __wrap___madvise(void *address, size_t size, int advice) {
    return is_in_pool(address) ? 0 : __real___madvise(address, size, advice);
}
