/* Compiles a schema, then validates each of its documents against its meta-schema, which is
 * compiled once for the whole run. */
#include "load/load.h"

#include "base/uri.h"
#include "load/meta_check.h"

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
            problems_add_copy(to, problem);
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
                           .strict_patterns = options->strict_patterns,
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

static void check_program(Loader *loader, const Program *program, Problems *problems) {
    Problems own = {0};
    FOR_LIST (check, program->meta_checks) {
        /* The compiler has said so if there is no meta-schema, or no schema to check. */
        if (!check->resource->meta_schema.length || check->resource->unavailable ||
            !value_is(check->value, KIND_OBJECT | KIND_BOOLEAN))
            continue;
        Engine *engine = meta_engine(loader, check->resource, &program->options, &own);
        if (engine)
            run_meta_check(engine, program, check, &own);
    }
    copy_problems(problems, &own);
    if (!own.worst)
        copy_problems(problems, &program->malformed);
    problems_free(&own);
}

/* Gives the program unless its worst problem is worse than `tolerated`. */
static const Program *load(Loader *loader, Source *source, Text fragment,
                           const SchemaOptions *options, Status tolerated, Problems *problems) {
    Problems own = {0};
    const Program *program = compile(loader, source, fragment, options, &own);
    check_program(loader, program, &own);
    map_free(&loader->faulty);
    problems_sort(&own);
    copy_problems(problems, &own);
    bool is_usable = program->root && own.worst <= tolerated;
    problems_free(&own);
    return is_usable ? program : NULL;
}

const Program *loader_load(Loader *loader, Source *source, Text fragment,
                           const SchemaOptions *options, Problems *problems) {
    return load(loader, source, fragment, options, STATUS_OK, problems);
}

const Program *loader_load_anyway(Loader *loader, Source *source, Text fragment,
                                  const SchemaOptions *options, Problems *problems) {
    return load(loader, source, fragment, options, STATUS_BAD_SCHEMA, problems);
}

const Program *loader_open(Loader *loader, const char *operand, const SchemaOptions *options,
                           Problems *problems) {
    Text fragment;
    Source *source = resolver_open(loader->resolver, operand, &fragment, problems);
    const Program *program =
        source ? loader_load(loader, source, fragment, options, problems) : NULL;
    return program && program_check_constrains(program, problems) ? program : NULL;
}
