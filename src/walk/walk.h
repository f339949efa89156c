/* Operands to files: a name is itself, a folder is the files under it, a glob those it matches. */
#pragma once

#include "base/problem.h"

/* Gets each file in turn, and returns false to end the walk. `is_named` is true for an operand
 * itself, which may not exist. */
typedef bool Visitor(void *context, const char *path, bool is_named);

typedef struct WalkOptions {
    const char *const *excludes;
    size_t exclude_count;
    bool honour_gitignore;
    Visitor *visit;
    /* Whether to take a file, or go into a folder (its path ends in "/"), that a walk came across.
     * `is_likely` is the answer if this is NULL: yes, but for a file in a folder that has no known
     * extension. */
    bool (*wants)(void *context, Text path, bool is_likely);
    /* Told of a folder that cannot be listed, with the errno. If NULL, that is a problem. */
    void (*unreadable)(void *context, Text path, int error);
    void *context;
} WalkOptions;

/* Walks are in the order of the paths' bytes. A folder that cannot be read is a problem, and so is
 * an operand that yields no file; `visit` may report and empty `problems` to keep them in order. */
void walk_operands(const char *const *operands, size_t count, const WalkOptions *options,
                   Problems *problems);

/* The same for one folder, which may have no file. Each path starts with `folder` as it is written.
 */
void walk_tree(Text folder, const WalkOptions *options, Problems *problems);

/* Whether a path is, or is inside, something that jsv itself writes and that walks leave out. */
bool walk_is_own_file(Text path);
