/* Compiles a schema, then validates each of its documents against its meta-schema, which is
 * compiled once for the whole run. */
#include "load/load.h"

#include "base/uri.h"
#include "report/report.h"

struct Loader {
    Resolver *resolver;
    LIST(Program *) programs;
    LIST(Engine *) engines;
    Map meta_engines; /* by the address of a meta-schema's root */
    Map faulty;       /* the same for those found at fault in this load, which is said once */
};

Loader *loader_new(Resolver *resolver) {
    Loader *loader = NEW(Loader);
    loader->resolver = resolver;
    return loader;
}

void loader_free(Loader *loader) {
    if (!loader)
        return;
    FOR_LIST (engine, loader->engines)
        engine_free(*engine);
    FOR_LIST (program, loader->programs)
        program_free(*program);
    free(loader->engines.items);
    free(loader->programs.items);
    map_free(&loader->meta_engines);
    free(loader);
}

/* Leaves out repeats: a document that holds its own meta-schema is compiled and checked twice. */
static void copy_problems(Problems *to, const Problems *from) {
    Map said = {0};
    Arena lines = {0};
    FOR_LIST (problem, from->list) {
        Place place = problem->place;
        void **is_said =
            map_slot(&said, arena_printf(&lines, "%.*s:%zu:%zu: %.*s", TEXT_ARGS(place.file),
                                         place.position.line, place.position.column,
                                         TEXT_ARGS(problem->message)));
        if (!*is_said)
            problems_add(to, problem->status, place, "%.*s", TEXT_ARGS(problem->message));
        *is_said = to;
    }
    to->worst = status_worst(to->worst, from->worst);
    map_free(&said);
    arena_free(&lines);
}

static Program *compile(Loader *loader, Source *source, Text fragment, const SchemaOptions *options,
                        Problems *problems) {
    Program *program = program_compile(loader->resolver, source, fragment, options, problems);
    LIST_PUSH(loader->programs, program);
    return program;
}

static void check_program(Loader *loader, const Program *program, Problems *problems);

/* A custom meta-schema is a schema too, and may even be its own meta-schema. So its engine is made
 * known before it is checked. */
static Engine *meta_engine(Loader *loader, const Resource *resource, const SchemaOptions *options,
                           Problems *problems) {
    Source *source = resource->meta_source
                         ? resource->meta_source
                         : resolver_built_in(loader->resolver, resource->meta_schema);
    const Value *root = resource->meta_root ? resource->meta_root : source->document.values;
    Engine *engine = map_get(&loader->meta_engines, map_address(root));
    if (engine)
        return engine;
    if (map_get(&loader->faulty, map_address(root))) {
        problems->worst = status_worst(problems->worst, STATUS_BAD_SCHEMA);
        return NULL;
    }
    SchemaOptions plain = {.dialect = resource->dialect,
                           .ignore_unknown_vocabularies = true,
                           .inline_types = options->inline_types,
                           .max_depth = options->max_depth};
    Buffer pointer = {0}, fragment = {0};
    value_add_pointer(&pointer, source->document.values, root);
    uri_add_fragment(&fragment, buffer_text(&pointer));
    Problems own = {0};
    const Program *program = compile(loader, source, buffer_text(&fragment), &plain, &own);
    if (!own.worst) {
        size_t depth = options->max_depth > READ_DEFAULTS.max_depth ? options->max_depth
                                                                    : READ_DEFAULTS.max_depth;
        engine = engine_new(program, &(EngineOptions){.max_depth = depth});
        LIST_PUSH(loader->engines, engine);
        *map_slot(&loader->meta_engines, map_address(root)) = engine;
        check_program(loader, program, &own);
    }
    if (own.worst) {
        *map_slot(&loader->meta_engines, map_address(root)) = engine = NULL;
        *map_slot(&loader->faulty, map_address(root)) = source;
    }
    copy_problems(problems, &own);
    problems_free(&own);
    buffer_free(&pointer);
    buffer_free(&fragment);
    return engine;
}

/* Copies `value`, leaving out what the program has set aside: a schema becomes an empty one, and
 * anything else goes with its key. */
static void copy_for_check(Document *copy, const Value *value, const Map *set_aside, bool is_root) {
    if (!(value->kind & KINDS_CONTAINER)) {
        document_add_shared(copy, value);
        return;
    }
    size_t index = document_open(copy, value->offset, value->kind);
    if (value->kind == KIND_ARRAY) {
        FOR_ITEMS (item, value)
            copy_for_check(copy, item, set_aside, false);
    } else if (is_root || !map_get(set_aside, map_address(value))) {
        FOR_MEMBERS (key, value) {
            if (key[1].kind != KIND_OBJECT && map_get(set_aside, map_address(key + 1)))
                continue;
            document_add_shared(copy, key);
            copy_for_check(copy, key + 1, set_aside, false);
        }
    }
    ReadError unused;
    document_close(copy, index, &READ_DEFAULTS, &unused);
}

/* Whether a fault is one that a sound schema of an older dialect would have. */
static bool suits_older_dialect(const Finding *finding) {
    Text key = finding->key ? value_text(finding->key) : TEXT("");
    if (finding->instance->kind == KIND_ARRAY && text_is(key, "items"))
        return true;
    if (finding->instance->kind == KIND_BOOLEAN && text_starts_with(key, TEXT("exclusiveM")))
        return true;
    FOR_FINDINGS (child, finding)
        if (suits_older_dialect(child))
            return true;
    return false;
}

static void suggest_dialect(const Program *program, const MetaCheck *check, Problems *problems) {
    const Resource *resource = check->resource;
    if (resource == program->resources.items[0] && check->value == resource->root &&
        !program->options.dialect && !program->options.required_dialect &&
        !value_member(resource->root, TEXT("$schema")))
        problems_add(problems, STATUS_OK, (Place){.file = resource->source->name},
                     "this has no \"$schema\", so it was read as draft %s; --dialect names another",
                     dialect_name(resource->dialect));
}

static void check_against(Engine *engine, const Program *program, const MetaCheck *check,
                          Problems *problems) {
    const Map *set_aside = &program->set_aside;
    Source *source = check->resource->source;
    Subject subject = {.value = check->value};
    Verdict verdict = engine_verdict(engine, &subject);
    Document copy = {0};
    if (verdict != VERDICT_VALID && set_aside->count) {
        document_start(&copy, source->document.source);
        copy_for_check(&copy, check->value, set_aside, true);
        subject.value = copy.values;
        verdict = engine_verdict(engine, &subject);
    }
    ExplainOptions explain = {.detail = DETAIL_FAILURES, .max_failures = 200};
    const Finding *findings =
        verdict == VERDICT_INVALID ? engine_explain(engine, &subject, explain) : NULL;
    if (findings)
        findings_to_problems(findings, source, STATUS_BAD_SCHEMA, "invalid schema: ", problems);
    else if (verdict != VERDICT_VALID)
        problems_add(problems, engine_error_status(engine), source_place(source, check->value),
                     "cannot check this against its meta-schema: %.*s",
                     TEXT_ARGS(engine_error(engine)));
    if (findings && suits_older_dialect(findings))
        suggest_dialect(program, check, problems);
    document_free(&copy);
}

static void check_program(Loader *loader, const Program *program, Problems *problems) {
    Problems own = {0};
    FOR_LIST (check, program->meta_checks) {
        /* The compiler has said so if there is no meta-schema, or no schema to check. */
        if (!check->resource->meta_schema.length ||
            !value_is(check->value, KIND_OBJECT | KIND_BOOLEAN))
            continue;
        Engine *engine = meta_engine(loader, check->resource, &program->options, &own);
        if (engine)
            check_against(engine, program, check, &own);
    }
    copy_problems(problems, &own);
    if (!own.worst)
        copy_problems(problems, &program->malformed);
    problems_free(&own);
}

const Program *loader_load(Loader *loader, Source *source, Text fragment,
                           const SchemaOptions *options, Problems *problems) {
    Problems own = {0};
    const Program *program = compile(loader, source, fragment, options, &own);
    check_program(loader, program, &own);
    map_free(&loader->faulty);
    problems_sort(&own);
    copy_problems(problems, &own);
    bool is_sound = !own.worst;
    problems_free(&own);
    return is_sound ? program : NULL;
}

const Program *loader_open(Loader *loader, const char *operand, const SchemaOptions *options,
                           Problems *problems) {
    Text fragment;
    Source *source = resolver_open(loader->resolver, operand, &fragment, problems);
    const Program *program =
        source ? loader_load(loader, source, fragment, options, problems) : NULL;
    return program && program_check_constrains(program, problems) ? program : NULL;
}
