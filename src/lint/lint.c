/* Visits the schemas in the order of their files, and sorts each file's warnings by place. */
#include "lint/linter.h"

#include "document/writer.h"
#include "lint/patterns.h"
#include "transform/portable.h"

enum { LONGEST_SHOWN = 60 };

const char *lint_show(Linter *linter, const Value *value) {
    Buffer shown = {0};
    json_write_brief(&shown, value, LONGEST_SHOWN);
    Text kept = arena_copy(&linter->arena, buffer_text(&shown));
    buffer_free(&shown);
    return kept.data;
}

/* Validation lets these be until a value gets to one. */
static void lint_loops(Linter *linter, const Schema *schema) {
    FOR_RULES (rule, schema)
        if (rule->kind == RULE_FALSE && rule->loop)
            problems_add_copy(&linter->found, rule->loop)->rule = TEXT("endless-reference");
}

static int compare_sizes(size_t a, size_t b) {
    return (a > b) - (a < b);
}

static int compare_problems(const void *left, const void *right) {
    const Problem *a = left, *b = right;
    int order = text_compare(a->place.file, b->place.file);
    order = order ? order : compare_sizes(a->place.position.line, b->place.position.line);
    order = order ? order : compare_sizes(a->place.position.column, b->place.position.column);
    return order ? order : text_compare(a->message, b->message);
}

/* Moves the warnings to `problems`, in order and each once. */
static void flush(Linter *linter, Problems *problems) {
    Problem *found = linter->found.list.items;
    if (found)
        qsort(found, linter->found.list.count, sizeof *found, compare_problems);
    FOR_LIST (problem, linter->found.list)
        if (problem == found || compare_problems(problem - 1, problem) != 0)
            problems_add_copy(problems, problem);
    linter->found.list.count = 0;
}

static size_t document_number(const Schema *schema) {
    return resource_document(schema->resource)->number;
}

static int compare_schemas(const void *left, const void *right) {
    const Schema *a = *(const Schema *const *)left, *b = *(const Schema *const *)right;
    int order = compare_sizes(document_number(a), document_number(b));
    return order ? order : (a->value > b->value) - (a->value < b->value);
}

static void lint_schema(Linter *linter, const Schema *schema) {
    const Resource *resource = schema->resource;
    if (schema->value->kind != KIND_OBJECT || schema->is_implied || resource->unavailable ||
        resource->source->origin == ORIGIN_BUILT_IN ||
        (resource->is_api && schema->value == resource->root))
        return;
    lint_loops(linter, schema);
    lint_keywords(linter, schema);
    lint_openapi(linter, schema);
    lint_patterns(linter, schema);
    if (linter->logic)
        lint_logic(linter, schema);
    lint_samples(linter, schema);
}

void lint(const LintPrograms *programs, const EngineOptions *options, Problems *problems) {
    const Program *program = programs->by_direction[DIRECTION_NONE];
    Linter linter = {.program = program, .programs = programs};
    linter.logic = programs->is_at_fault ? NULL : logic_new(program, options);
    size_t count = program->schemas.count;
    const Schema **schemas = ARENA_ARRAY(&linter.arena, const Schema *, count);
    memcpy(schemas, program->schemas.items, count * sizeof *schemas);
    qsort(schemas, count, sizeof *schemas, compare_schemas);
    for (size_t i = 0; i < COUNT_OF(linter.engines); i++)
        if (programs->by_direction[i])
            linter.engines[i] = engine_new(programs->by_direction[i], options);
    FOR_LIST (example, program->examples)
        lint_api_example(&linter, example);
    for (size_t i = 0; i < count; i++) {
        lint_schema(&linter, schemas[i]);
        if (i + 1 == count || document_number(schemas[i + 1]) != document_number(schemas[i]))
            flush(&linter, problems);
    }
    for (size_t i = 0; i < COUNT_OF(linter.engines); i++)
        engine_free(linter.engines[i]);
    if (linter.logic)
        logic_free(linter.logic);
    problems_free(&linter.found);
    joiner_free(&linter.joiner);
    map_free(&linter.blamed);
    arena_free(&linter.arena);
}
