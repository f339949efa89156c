/* Files whose syntax is known from their name rather than, or in spite of, their extension. */
#pragma once

#include "base/arena.h"
#include "syntax/reader.h"

typedef struct KnownNames KnownNames;

KnownNames *known_names_new(Arena *arena);

/* SYNTAX_UNKNOWN if neither the name nor the extension tells. `path` is absolute. */
Syntax known_names_syntax(KnownNames *names, Text path);
