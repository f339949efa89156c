/* jsv lint. Its problems go through a run with no inputs, which gives them every output format. */
#include "lint/lint.h"

#include "cli/commands.h"
#include "load/load.h"
#include "stream/check_file.h"

typedef struct Linting {
    Settings *settings;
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
        problems_add(linting->problems, problem->status, problem->place, "%.*s",
                     TEXT_ARGS(problem->message));
    *slot = linting;
}

static bool lint_schema(void *context, const char *operand, bool is_named) {
    Linting *linting = context;
    const Settings *settings = linting->settings;
    (void)is_named;
    Problems found = {0};
    const Program *program = loader_open(linting->loader, operand, &settings->schema, &found);
    if (program)
        lint(program, &settings->run.engine, STATUS_OK, &found);
    FOR_LIST (problem, found.list) {
        if (settings->strict && !problem->status)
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
           *format == OUTPUT_JUNIT ||
           usage_error(problems, "`jsv lint` has only the outputs text, github, sarif and junit");
}

Status run_lint(Settings *settings, Problems *problems) {
    if (!choose_format(&settings->run.report.format, problems))
        return STATUS_BAD_USAGE;
    Resolver *resolver = resolver_new(&settings->resolver, problems);
    if (!resolver)
        return STATUS_BAD_USAGE;
    Linting linting = {settings, loader_new(resolver), problems, {0}};
    WalkOptions walk = settings_walk(settings, lint_schema, &linting);
    FOR_LIST (operand, settings->operands) {
        /* A query or a fragment may look like a glob. */
        if (strstr(*operand, "://") || strchr(*operand, '#'))
            lint_schema(&linting, *operand, true);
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
