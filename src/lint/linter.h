/* What the checks of lint.h share. */
#pragma once

#include "compat/logic.h"
#include "lint/lint.h"
#include "transform/joined.h"

typedef struct Linter {
    const Program *program;
    Engine *engines[DIRECTION_RESPONSE + 1]; /* for those of `programs` that are there */
    const LintPrograms *programs;
    Problems found; /* in the source in hand, in no order */
    Logic *logic;   /* NULL if the program is at fault */
    Joiner joiner;
    Map blamed; /* the addresses of the bounds that have had their warning */
    Arena arena;
} Linter;

/* Warns at a key or a value of `schema`. Gives the Problem, for the caller to set its `rule`. */
#define LINT_WARN(linter, schema, value, ...)                                                  \
    problems_add(&(linter)->found, STATUS_OK, source_place((schema)->resource->source, value), \
                 __VA_ARGS__)

/* Misspelt keywords, those of other dialects, and those that a `$ref` hides. */
void lint_keywords(Linter *linter, const Schema *schema);

/* `nullable` where it does nothing, and types that OpenAPI 3.0 lacks. */
void lint_openapi(Linter *linter, const Schema *schema);

/* The default and the examples in a schema, and an example that is given outside it. */
void lint_samples(Linter *linter, const Schema *schema);
void lint_api_example(Linter *linter, const ApiExample *example);

/* Keywords that contradict each other or their `type`. It calls lint_bounds. */
void lint_logic(Linter *linter, const Schema *schema);

/* Bounds that nothing can meet. */
void lint_bounds(Linter *linter, const Schema *schema);

/* A value as a message shows it, for as long as the linter lives. */
const char *lint_show(Linter *linter, const Value *value);
