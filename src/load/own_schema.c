/* The user's options never apply here: --stringy-numbers must not change what a configuration is.
 */
#include "load/own_schema.h"

#include "report/report.h"

const Program *own_schema_load(Resolver *resolver, Loader *loader, const char *path,
                               const char *fragment, Problems *problems) {
    SchemaOptions options = {.max_depth = READ_DEFAULTS.max_depth};
    return loader_load(loader, resolver_embedded(resolver, path), text_of(fragment), &options,
                       problems);
}

bool own_schema_accepts(const Program *program, Source *source, Status status, const char *prefix,
                        Problems *problems) {
    EngineOptions options = {.max_depth = program->options.max_depth};
    Engine *engine = engine_new(program, &options);
    Subject subject = {.value = source->document.values};
    Verdict verdict = engine_verdict(engine, &subject);
    const Finding *root =
        verdict == VERDICT_INVALID ? engine_explain(engine, &subject, (ExplainOptions){0}) : NULL;
    if (root)
        findings_to_problems(root, source, status, prefix, problems);
    else if (verdict != VERDICT_VALID)
        problems_add(problems, STATUS_NO_VERDICT, (Place){.file = source->name}, "%.*s",
                     TEXT_ARGS(engine_error(engine)));
    engine_free(engine);
    return verdict == VERDICT_VALID;
}
