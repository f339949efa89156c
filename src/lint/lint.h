/* Warnings about schemas that are lawful, but probably not what their author meant. */
#pragma once

#include "engine/engine.h"

/* One schema, compiled with SchemaOptions.unused and .examples, by Direction. The first is as the
 * user asked. The others may be NULL; they are for the examples of an OpenAPI document. */
typedef struct LintPrograms {
    const Program *by_direction[DIRECTION_RESPONSE + 1];
    bool is_at_fault; /* they have errors, and so may lack rules: see loader_load_anyway */
} LintPrograms;

/* Adds the warnings, each with a Problem.rule, and an error for each `$ref` loop. */
void lint(const LintPrograms *programs, const EngineOptions *options, Problems *problems);
