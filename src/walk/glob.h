/* Patterns for paths, with "*", "?", "[...]", "**" for any number of folders, "{a,b}", and "\" to
 * escape. A name that starts with a dot is matched like any other. */
#pragma once

#include "base/arena.h"

typedef enum GlobFlags {
    GLOB_PLAIN = 0,
    GLOB_AS_GIT = 1 << 0,    /* no braces, and "?" is one byte rather than one character */
    GLOB_ANY_DEPTH = 1 << 1, /* it may start after any folder */
    GLOB_CONTENTS = 1 << 2,  /* it also matches whatever is inside a folder that it matches */
} GlobFlags;

/* It has working memory of its own, so it is for one thread at a time. */
typedef struct Glob Glob;

/* The length of the start of `pattern` that stands only for itself. */
size_t glob_literal_length(Text pattern);

/* Every text is a pattern: a bracket or brace that is not closed stands for itself. The glob lives
 * in `arena`, and points into `pattern`. */
Glob *glob_compile(Arena *arena, Text pattern, GlobFlags flags);

/* A pattern for things to leave out: with no "/" inside it, it is a name at any depth. */
Glob *glob_compile_exclusion(Arena *arena, Text pattern);

/* Takes time in proportion to the path's length times the pattern's, at worst. */
bool glob_matches(Glob *glob, Text path);

/* Whether some path that starts with `start` might match. */
bool glob_may_match_after(Glob *glob, Text start);
