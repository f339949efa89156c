/* jsv compile and jsv bundle: one schema in, one text out, and nothing out if anything failed. */
#include "cli/commands.h"
#include "load/load.h"
#include "plan/print.h"
#include "transform/bundle.h"

static bool write_target(Buffer *out, const Program *program, const Settings *settings,
                         Resolver *resolver, Problems *problems) {
    if (settings->command->bit == IN_BUNDLE)
        return bundle_write(out, program, resolver, problems);
    if (settings->target == TARGET_JS)
        return javascript_write(out, program, &settings->javascript, problems);
    outline_write(out, program, !settings->run.engine.no_optimize);
    return true;
}

/* A bundle takes in what unused definitions refer to as well. But `jsv validate` accepts a schema
 * with a fault in one of those, so here that is only a warning. */
static const Program *load(Loader *loader, Resolver *resolver, const Settings *settings,
                           Problems *problems) {
    Text fragment;
    Source *source = resolver_open(resolver, settings->operands.items[0], &fragment, problems);
    if (!source)
        return NULL;
    SchemaOptions options = settings->schema;
    Problems first = {0}, second = {0};
    const Program *program = loader_load(loader, source, fragment, &options, &first);
    if (first.worst == STATUS_BAD_SCHEMA && options.unused) {
        options.unused = false;
        program = loader_load(loader, source, fragment, &options, &second);
    }
    FOR_LIST (problem, first.list)
        problems_add(problems, program ? STATUS_OK : problem->status, problem->place, "%.*s%s",
                     TEXT_ARGS(problem->message),
                     program && problem->status ? " (in a part that is not used)" : "");
    problems_free(&first);
    problems_free(&second);
    return program;
}

Status run_compile(Settings *settings, Problems *problems) {
    Resolver *resolver = resolver_new(&settings->resolver, problems);
    if (!resolver)
        return STATUS_BAD_USAGE;
    Loader *loader = loader_new(resolver);
    const Program *program = load(loader, resolver, settings, problems);
    Buffer out = {0};
    if (program && settings->command->bit != IN_BUNDLE &&
        !program_check_constrains(program, problems))
        program = NULL;
    if (!program || !write_target(&out, program, settings, resolver, problems))
        out.length = 0;
    else if (!text_ends_with(buffer_text(&out), TEXT("\n")))
        buffer_add_byte(&out, '\n');
    loader_free(loader);
    resolver_free(resolver);
    return print_and_free(&out);
}
