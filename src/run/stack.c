/* Starts threads with a stack of a given size, since the default may be as small as 128 KB. */
#include "run/stack.h"

#include "base/system.h"
#include "run/print.h"

#include <sys/resource.h>

typedef struct Call {
    Status (*function)(void *);
    void *context;
    Status status;
} Call;

int start_thread(pthread_t *thread, size_t size, void *(*function)(void *), void *context) {
    pthread_attr_t attributes;
    int error = pthread_attr_init(&attributes);
    if (error)
        return error;
    error = pthread_attr_setstacksize(&attributes, size);
    if (!error)
        error = pthread_create(thread, &attributes, function, context);
    pthread_attr_destroy(&attributes);
    return error;
}

static void *make_call(void *context) {
    Call *call = context;
    call->status = call->function(call->context);
    return NULL;
}

/* An unlimited stack still ends at the next mapping, which Linux keeps at least 128 MB away. */
static bool main_stack_holds(size_t size) {
    const rlim_t surely_unmapped = (rlim_t)128 << 20;
    struct rlimit limit;
    if (getrlimit(RLIMIT_STACK, &limit) != 0)
        return false;
    rlim_t room = limit.rlim_cur == RLIM_INFINITY ? surely_unmapped : limit.rlim_cur;
    return size <= room && system_stack_used() <= room - size;
}

Status call_with_stack(size_t size, Status (*function)(void *), void *context) {
    if (main_stack_holds(size))
        return function(context);
    Call call = {function, context, STATUS_NO_VERDICT};
    pthread_t thread;
    int error = start_thread(&thread, size, make_call, &call);
    if (error) {
        Problems problems = {0};
        problems_add(&problems, STATUS_NO_VERDICT, (Place){0},
                     "cannot get a stack of %zu MB: %s; a lower --max-depth needs less", size >> 20,
                     strerror(error));
        return print_problems(&problems, false);
    }
    pthread_join(thread, NULL);
    return call.status;
}
