/* jsv lint. Its problems go through a run with no inputs, which gives them every output format. */
#include "lint/lint.h"

#include "cli/commands.h"
#include "load/load.h"
#include "stream/check_file.h"

typedef struct Linting {
    Settings *settings;
    Resolver *resolver;
    Loader *loader;
    Problems *problems;
    Map said; /* since several schemas may refer to one file */
} Linting;

static void add_once(Linting *linting, const Problem *problem) {
    Text line = arena_printf(&linting->settings->arena, "%.*s:%zu:%zu:%.*s",
                             TEXT_ARGS(problem->place.file), problem->place.position.line,
                             problem->place.position.column, TEXT_ARGS(problem->message));
    void **slot = map_slot(&linting->said, line);
    if (!*slot)
        problems_add_copy(linting->problems, problem);
    *slot = linting;
}

/* An OpenAPI document has many schemas, so an error in one does not keep the others from being
 * linted. It is also loaded for each direction, since an example of a request may lack a property
 * that is required and `readOnly`. */
static void load_and_lint(const Linting *linting, Source *source, Text fragment, Problems *found) {
    SchemaOptions options = linting->settings->schema;
    options.examples = true;
    options.strict = false; /* the caller makes errors of all warnings, once they are all found */
    const Program *program = loader_load_anyway(linting->loader, source, fragment, &options, found);
    bool is_api = program && program->resources.items[0]->is_api;
    if (!program || (found->worst && !is_api))
        return;
    LintPrograms programs = {.by_direction = {program}, .is_at_fault = found->worst};
    if (is_api && !options.direction) {
        Problems repeats = {0};
        for (Direction way = DIRECTION_REQUEST; way <= DIRECTION_RESPONSE; way++) {
            options.direction = way;
            programs.by_direction[way] =
                loader_load_anyway(linting->loader, source, fragment, &options, &repeats);
        }
        problems_free(&repeats);
    }
    lint(&programs, &linting->settings->run.engine, found);
}

static bool lint_operand(void *context, const char *operand, bool is_named) {
    Linting *linting = context;
    (void)is_named;
    Problems found = {0};
    Text fragment;
    Source *source = resolver_open(linting->resolver, operand, &fragment, &found);
    if (source)
        load_and_lint(linting, source, fragment, &found);
    FOR_LIST (problem, found.list) {
        /* What has a place in a file is a finding. A rule makes it a result in SARIF. */
        if (!problem->rule.length && problem->place.position.line &&
            problem->status != STATUS_NO_VERDICT)
            problem->rule = problem->status ? TEXT("invalid-schema") : TEXT("doubtful-schema");
        if (linting->settings->strict && !problem->status)
            problem->status = STATUS_BAD_SCHEMA;
        add_once(linting, problem);
    }
    problems_free(&found);
    return true;
}

/* The other formats are about instances. So is the summary of `pretty`, which is otherwise `text`.
 */
static bool choose_format(OutputFormat *format, Problems *problems) {
    if (*format == OUTPUT_PRETTY)
        *format = OUTPUT_TEXT;
    return *format == OUTPUT_TEXT || *format == OUTPUT_GITHUB || *format == OUTPUT_SARIF ||
           *format == OUTPUT_JUNIT || *format == OUTPUT_GITLAB ||
           usage_error(problems,
                       "`jsv lint` has only the outputs text, github, gitlab, sarif and junit");
}

Status run_lint(Settings *settings, Problems *problems) {
    if (!choose_format(&settings->run.report.format, problems))
        return STATUS_BAD_USAGE;
    Resolver *resolver = resolver_new(&settings->resolver, problems);
    if (!resolver)
        return STATUS_BAD_USAGE;
    Linting linting = {settings, resolver, loader_new(resolver), problems, {0}};
    WalkOptions walk = settings_walk(settings, lint_operand, &linting);
    FOR_LIST (operand, settings->operands) {
        /* A query or a fragment may look like a glob. */
        if (strstr(*operand, "://") || strchr(*operand, '#'))
            lint_operand(&linting, *operand, true);
        else
            walk_operands(operand, 1, &walk, problems);
    }
    Run *run = run_new(&settings->run, check_file);
    run_add_problems(run, problems);
    map_free(&linting.said);
    loader_free(linting.loader);
    resolver_free(resolver);
    return run_finish(run);
}
