/* --ignore, and `ignore` in a configuration's rule: faults accepted by keyword and place. */
#pragma once

#include "base/list.h"
#include "base/text.h"

typedef struct Ignore {
    Text keyword;
    Text pointer; /* with "*" for any one segment; no `data` if the place does not matter */
} Ignore;

/* A zeroed Ignores is empty; free(ignores.items) releases it. */
typedef LIST(Ignore) Ignores;

/* Adds "KEYWORD" or "KEYWORD:POINTER", which outlives the list. False if it is neither. */
bool ignores_add(Ignores *ignores, Text written);

/* `ignores` may be NULL. */
bool ignores_match(const Ignores *ignores, Text keyword, Text pointer);
