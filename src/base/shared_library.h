/* Functions of a shared library that is loaded only when it is needed. */
#pragma once

#include <dlfcn.h>
#include <stdbool.h>
#include <string.h>

/* Sets the pointer to a function at `function`. ISO C has no cast to one from what dlsym returns.
 */
static inline bool library_find_function(void *library, const char *name, void *function) {
    void *address = dlsym(library, name);
    memcpy(function, &address, sizeof address);
    return address != NULL;
}
