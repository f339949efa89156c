/* A user's command as the lower folders see it: a function that any thread may call. */
#pragma once

#include "base/buffer.h"

typedef enum HookResult { HOOK_ACCEPTED, HOOK_REJECTED, HOOK_BROKE } HookResult;

typedef struct Hook {
    Text name; /* the format, encoding or media type that it serves */
    /* Appends to `output` what the command printed if it accepted, the first line of its reason
     * if it rejected, and a message that says how if it broke.
     * `argument` is added to the command line unless it is empty. NULL in an unset hook. */
    HookResult (*call)(const void *context, Text argument, Text input, Buffer *output);
    const void *context;
} Hook;
