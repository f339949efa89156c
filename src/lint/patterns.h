/* The check of a schema's patterns. */
#pragma once

#include "lint/linter.h"

/* Warns of each pattern that has the syntax of another language. */
void lint_patterns(Linter *linter, const Schema *schema);
