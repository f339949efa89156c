/* Defaults and examples, validated by the engine that would validate an instance. */
#include "lint/linter.h"

#include "report/report.h"

/* The program of a direction has each schema under the same number, unless a fetch that failed for
 * one of them worked for the other. */
static bool has_direction(const Linter *linter, const ApiExample *sample, Direction direction) {
    const Program *program = linter->programs->by_direction[direction];
    size_t number = sample->schema->number;
    return program && number < program->schemas.count &&
           program->schemas.items[number]->value == sample->schema->value;
}

static Subject subject_of(const Linter *linter, const ApiExample *sample, Direction direction) {
    const Program *program = linter->programs->by_direction[direction];
    return (Subject){.value = sample->value,
                     .schema = program->schemas.items[sample->schema->number]};
}

static bool is_valid_as(const Linter *linter, const ApiExample *sample, Direction direction) {
    if (!has_direction(linter, sample, direction))
        return false;
    Subject subject = subject_of(linter, sample, direction);
    return engine_verdict(linter->engines[direction], &subject) == VERDICT_VALID;
}

/* A sample that does not say which way it travels may be a request or a response. */
static void lint_sample(Linter *linter, const ApiExample *sample, const char *noun, Text rule) {
    if (!sample->direction && (is_valid_as(linter, sample, DIRECTION_REQUEST) ||
                               is_valid_as(linter, sample, DIRECTION_RESPONSE)))
        return;
    Direction direction =
        has_direction(linter, sample, sample->direction) ? sample->direction : DIRECTION_NONE;
    Engine *engine = linter->engines[direction];
    Subject subject = subject_of(linter, sample, direction);
    Verdict verdict = engine_verdict(engine, &subject);
    if (verdict == VERDICT_VALID)
        return;
    const Finding *root =
        verdict == VERDICT_INVALID
            ? engine_explain(engine, &subject, (ExplainOptions){.detail = DETAIL_FAILURES})
            : NULL;
    size_t first = linter->found.list.count;
    if (root)
        findings_to_problems(root, sample->source, STATUS_OK,
                             arena_printf(&linter->arena, "%s fails its own schema: ", noun).data,
                             &linter->found);
    else
        problems_add(&linter->found, engine_error_status(engine),
                     source_place(sample->source, sample->value), "%s could not be checked: %.*s",
                     noun, TEXT_ARGS(engine_error(engine)));
    for (size_t i = first; i < linter->found.list.count; i++)
        linter->found.list.items[i].rule = rule;
}

void lint_api_example(Linter *linter, const ApiExample *example) {
    lint_sample(linter, example, "an example", TEXT("invalid-example"));
}

void lint_samples(Linter *linter, const Schema *schema) {
    const Resource *resource = schema->resource;
    ApiExample sample = {.schema = schema, .source = resource->source};
    if ((sample.value = value_member(schema->value, TEXT("default"))))
        lint_sample(linter, &sample, "the default", TEXT("invalid-default"));
    if ((resource->is_from_api || dialect_is_openapi(resource->dialect)) &&
        (sample.value = value_member(schema->value, TEXT("example"))))
        lint_api_example(linter, &sample);
    const Value *examples = value_member(schema->value, TEXT("examples"));
    if (!value_is(examples, KIND_ARRAY))
        return;
    FOR_ITEMS (example, examples) {
        sample.value = example;
        lint_api_example(linter, &sample);
    }
}
