/* jsv example. */
#include "compat/example.h"

#include "cli/commands.h"
#include "load/load.h"
#include "run/print.h"

static Status print_examples(const Settings *settings, const Program *program, Problems *problems) {
    Examples *examples = examples_new(program, &settings->run.engine, settings->seed);
    size_t wanted = settings->example_count ? settings->example_count : 1, count = 0;
    Buffer line = {0};
    Status status = STATUS_OK;
    while (count < wanted && !status && !(status = examples_next(examples, &line, problems))) {
        buffer_add_byte(&line, '\n');
        status = print_results(buffer_text(&line));
        count++;
    }
    buffer_free(&line);
    examples_free(examples);
    if (status != STATUS_BAD_DATA)
        return status;
    Place place = {.file = program->root->resource->source->name};
    if (!count) {
        problems_add(problems, status, place, "no value is valid under this schema");
        return status;
    }
    problems_add(problems, STATUS_OK, place, "this schema has only %zu valid value%s", count,
                 count == 1 ? "" : "s");
    return STATUS_OK;
}

Status run_example(Settings *settings, Problems *problems) {
    Resolver *resolver = resolver_new(&settings->resolver, problems);
    if (!resolver)
        return STATUS_BAD_USAGE;
    Loader *loader = loader_new(resolver);
    const Program *program =
        loader_open(loader, settings->operands.items[0], &settings->schema, problems);
    Status status = program ? print_examples(settings, program, problems) : STATUS_OK;
    loader_free(loader);
    resolver_free(resolver);
    return status;
}
