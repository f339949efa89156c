/* The only file that knows ISA-L. Systems have it only as a shared library, and loading that would
 * slow the start of every run, so it is loaded for the first archive. Under JSV_STATIC_ISAL it is
 * linked in. */
#include "input/inflater.h"

#include "base/memory.h"
#include "base/shared_library.h"

#ifdef JSV_ISAL

#include <isa-l/igzip_lib.h>

struct Inflater {
    __typeof__(&isal_inflate_init) init;
    __typeof__(&isal_inflate) inflate;
    struct inflate_state state;
};

#ifdef JSV_STATIC_ISAL

static bool bind_functions(Inflater *inflater) {
    inflater->init = isal_inflate_init;
    inflater->inflate = isal_inflate;
    return true;
}

#else

#ifdef __APPLE__
#define LIBRARY_NAME "libisal.2.dylib"
#else
#define LIBRARY_NAME "libisal.so.2"
#endif

static bool bind_functions(Inflater *inflater) {
    void *library = dlopen(LIBRARY_NAME, RTLD_LAZY | RTLD_LOCAL);
    return library && library_find_function(library, "isal_inflate_init", &inflater->init) &&
           library_find_function(library, "isal_inflate", &inflater->inflate);
}

#endif

Inflater *inflater_new(void) {
    Inflater *inflater = reallocate(NULL, 1, sizeof *inflater);
    if (bind_functions(inflater))
        return inflater;
    free(inflater);
    return NULL;
}

void inflater_start(Inflater *inflater) {
    inflater->init(&inflater->state);
    inflater->state.crc_flag = ISAL_GZIP_NO_HDR_VER;
}

static const char *describe(int result) {
    switch (result) {
    case ISAL_DECOMP_OK: return NULL;
    case ISAL_INVALID_BLOCK: return "invalid block";
    case ISAL_INVALID_LOOKBACK: return "invalid distance too far back";
    case ISAL_INCORRECT_CHECKSUM: return "incorrect data check";
    default: return "invalid code";
    }
}

/* The last step may have run on another core. Decoding would then fetch its tables and its window
 * from there a line at a time, and wait for each. */
static void fetch_state(const struct inflate_state *state) {
    for (size_t at = 0; at < sizeof *state; at += CACHE_LINE)
        __builtin_prefetch((const char *)state + at);
}

Inflated inflater_step(Inflater *inflater, Text *packed, char *into, size_t room) {
    enum { MOST = 1 << 30 };
    struct inflate_state *state = &inflater->state;
    fetch_state(state);
    uint32_t given = packed->length < MOST ? (uint32_t)packed->length : MOST;
    state->next_in = (uint8_t *)packed->data;
    state->avail_in = given;
    state->next_out = (uint8_t *)into;
    state->avail_out = room < MOST ? (uint32_t)room : MOST;
    const char *damage = describe(inflater->inflate(state));
    *packed = text_from(*packed, given - state->avail_in);
    return (Inflated){(size_t)((char *)state->next_out - into),
                      !damage && state->block_state == ISAL_BLOCK_FINISH, damage};
}

#else

Inflater *inflater_new(void) {
    return NULL;
}

void inflater_start(Inflater *inflater) {
    (void)inflater;
}

Inflated inflater_step(Inflater *inflater, Text *packed, char *into, size_t room) {
    (void)inflater, (void)packed, (void)into, (void)room;
    abort();
}

#endif

void inflater_free(Inflater *inflater) {
    free(inflater);
}
