/* What the checks of lint.h share. */
#pragma once

#include "lint/lint.h"
#include "transform/joined.h"

typedef struct Linter {
    const Program *program;
    Status status;
    Problems found; /* in the source in hand, in no order */
    Joiner joiner;
    Map blamed; /* the addresses of the bounds that have had their warning */
    Arena arena;
} Linter;

/* Warns at a key or a value of `schema`. */
#define LINT_WARN(linter, schema, value, ...)        \
    problems_add(&(linter)->found, (linter)->status, \
                 source_place((schema)->resource->source, value), __VA_ARGS__)

/* Misspelt keywords, those of other dialects, and those that a `$ref` hides. */
void lint_keywords(Linter *linter, const Schema *schema);

/* Bounds that nothing can meet. */
void lint_bounds(Linter *linter, const Schema *schema);

/* A value as a message shows it, for as long as the linter lives. */
const char *lint_show(Linter *linter, const Value *value);
