/* Visits the schemas in the order of their files, and sorts each file's warnings by place. Defaults
 * and examples are judged here, by the engine that would judge an instance. */
#include "lint/linter.h"

#include "document/writer.h"
#include "report/report.h"
#include "transform/portable.h"

enum { LONGEST_SHOWN = 60 };

const char *lint_show(Linter *linter, const Value *value) {
    Buffer shown = {0};
    json_write_brief(&shown, value, LONGEST_SHOWN);
    Text kept = arena_copy(&linter->arena, buffer_text(&shown));
    buffer_free(&shown);
    return kept.data;
}

static void lint_sample(Linter *linter, Engine *engine, const Schema *schema, const Value *sample,
                        const char *noun) {
    Subject subject = {.value = sample, .schema = schema};
    if (engine_verdict(engine, &subject) == VERDICT_VALID)
        return;
    const Finding *root =
        engine_explain(engine, &subject, (ExplainOptions){.detail = DETAIL_FAILURES});
    if (root)
        findings_to_problems(root, schema->resource->source, linter->status,
                             arena_printf(&linter->arena, "%s fails its own schema: ", noun).data,
                             &linter->found);
    else
        problems_add(&linter->found, engine_error_status(engine),
                     source_place(schema->resource->source, sample),
                     "%s could not be checked: %.*s", noun, TEXT_ARGS(engine_error(engine)));
}

static void lint_samples(Linter *linter, Engine *engine, const Schema *schema) {
    const Value *fallback = value_member(schema->value, TEXT("default"));
    const Value *examples = value_member(schema->value, TEXT("examples"));
    if (fallback)
        lint_sample(linter, engine, schema, fallback, "the default");
    if (value_is(examples, KIND_ARRAY))
        FOR_ITEMS (example, examples)
            lint_sample(linter, engine, schema, example, "an example");
}

/* Validation lets these be until a value gets to one. */
static void lint_loops(Linter *linter, const Schema *schema) {
    FOR_RULES (rule, schema)
        if (rule->kind == RULE_FALSE && rule->loop)
            problems_add(&linter->found, rule->loop->status, rule->loop->place, "%.*s",
                         TEXT_ARGS(rule->loop->message));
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
            problems_add(problems, problem->status, problem->place, "%.*s",
                         TEXT_ARGS(problem->message));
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

void lint(const Program *program, const EngineOptions *options, Status status, Problems *problems) {
    Linter linter = {.program = program, .status = status};
    size_t count = program->schemas.count;
    const Schema **schemas = ARENA_ARRAY(&linter.arena, const Schema *, count);
    memcpy(schemas, program->schemas.items, count * sizeof *schemas);
    qsort(schemas, count, sizeof *schemas, compare_schemas);
    Engine *engine = engine_new(program, options);
    for (size_t i = 0; i < count; i++) {
        const Schema *schema = schemas[i];
        if (schema->value->kind == KIND_OBJECT &&
            schema->resource->source->origin != ORIGIN_BUILT_IN) {
            lint_loops(&linter, schema);
            lint_keywords(&linter, schema);
            lint_bounds(&linter, schema);
            lint_samples(&linter, engine, schema);
        }
        if (i + 1 == count || document_number(schemas[i + 1]) != document_number(schema))
            flush(&linter, problems);
    }
    engine_free(engine);
    problems_free(&linter.found);
    joiner_free(&linter.joiner);
    map_free(&linter.blamed);
    arena_free(&linter.arena);
}
