/* The first line is a glob and the rest a path. If it matches, a walk must be let through to it. */
#include "walk/glob.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Text input = {(const char *)data, size};
    Text pattern = text_slice(input, 0, text_find(input, '\n'));
    Text path = text_from(input, pattern.length + 1);
    Arena arena = {0};
    Glob *globs[] = {glob_compile(&arena, pattern, GLOB_PLAIN),
                     glob_compile(&arena, pattern, GLOB_AS_GIT),
                     glob_compile_exclusion(&arena, pattern)};
    for (size_t i = 0; i < COUNT_OF(globs); i++) {
        size_t folder_length = text_find(path, '/') + 1;
        if (glob_matches(globs[i], path) && folder_length <= path.length &&
            !glob_may_match_after(globs[i], text_slice(path, 0, folder_length)))
            abort();
    }
    arena_free(&arena);
    return 0;
}
