/* A file's schema is the first of: a rule of its configuration, its own declaration, the catalog.
 * Each way either settles the file, with a job or a problem, or leaves it to the next. */
#include "discover/finder.h"

#include "base/uri.h"
#include "discover/declaration.h"
#include "discover/known_names.h"

#include <unistd.h>

typedef struct Finder {
    const FinderOptions *options;
    ConfigLookup *config_lookup;
    Run *run;
    Problems *problems;
    KnownNames *known_names;
    DeclarationReader reader;
    Arena scratch; /* for one file */
} Finder;

typedef struct Candidate {
    Job job; /* with a program once it is to be checked */
    PathContext path_context;
    SchemaCache *cache;
    bool must_have_schema;
} Candidate;

static Place place_of(const Candidate *file) {
    return (Place){.file = text_of(file->job.path)};
}

static void skip(Finder *finder, const Candidate *file, const char *why) {
    if (finder->options->run->report.verbose)
        problems_add(finder->problems, STATUS_OK, place_of(file), "skipped: %s", why);
}

/* `asker` is where the schema was named, and `how` says so in words. */
static void use_schema(Finder *finder, Candidate *file, LoadedSchema *loaded, Place requester,
                       const char *how) {
    file->job.program = loaded->program;
    file->job.reason = arena_printf(&finder->scratch, "%s, from %s", loaded->name.data, how).data;
    if (!loaded->program && !loaded->was_used)
        problems_add(finder->problems, STATUS_BAD_SCHEMA, requester,
                     "the schema %s cannot be used, so its files are not checked",
                     loaded->name.data);
    else if (!loaded->program)
        skip(finder, file, "its schema cannot be used");
    loaded->was_used = true;
}

/* Editors write a path with a space either way, so the name as it stands is tried first. */
static LoadedSchema *load_written(Finder *finder, SchemaCache *cache, Text file, Text written) {
    Text location = location_from_file(&finder->scratch, file, written);
    Text path = uri_without_fragment(written);
    if (text_find(path, '%') < path.length && !uri_split(written).scheme.data &&
        access(location_from_file(&finder->scratch, file, path).data, F_OK) != 0) {
        Buffer decoded = {0};
        uri_add_decoded(&decoded, path);
        buffer_add(&decoded, text_from(written, path.length));
        location = location_from_file(&finder->scratch, file, buffer_text(&decoded));
        buffer_free(&decoded);
    }
    return schema_cache_load(cache, location, finder->problems);
}

static const ConfigRule *rule_for(const PathContext *path_context) {
    const Config *config = path_context->active->config;
    return config ? config_find_rule(config, path_context->from_config, path_context->absolute)
                  : NULL;
}

static bool is_excluded(const PathContext *path_context) {
    const Config *config = path_context->active->config;
    return config && config_excludes(config, path_context->from_config);
}

static bool try_rules(Finder *finder, Candidate *file) {
    const ConfigRule *rule = rule_for(&file->path_context);
    if (!rule)
        return false;
    Source *source = file->path_context.active->config->source;
    if (rule->syntax)
        file->job.syntax = rule->syntax;
    LoadedSchema *loaded =
        load_written(finder, file->cache, source->name, value_text(rule->schema));
    Place place = source_place(source, rule->schema);
    const char *how = arena_printf(&finder->scratch, "the rule at %.*s:%zu", TEXT_ARGS(place.file),
                                   place.position.line)
                          .data;
    use_schema(finder, file, loaded, place, how);
    return true;
}

static bool try_declaration(Finder *finder, Candidate *file) {
    Syntax syntax = finder->options->run->syntax ? finder->options->run->syntax : file->job.syntax;
    Declaration declared = declaration_read(&finder->reader, file->job.path, syntax);
    Place place = {text_of(file->job.path), declared.position};
    if (declared.kind == DECLARATION_HIDDEN) {
        /* The run will meet the same trouble, and report it as it does for any file. */
        file->job.program = config_lookup_false_schema(finder->config_lookup);
    } else if (declared.kind == DECLARATION_SPOILT) {
        problems_add(finder->problems, STATUS_BAD_DATA, place, "%.*s",
                     TEXT_ARGS(declared.location));
    } else if (declared.kind) {
        file->job.exempt_schema_key = declared.kind == DECLARED_BY_MEMBER;
        use_schema(finder, file, load_written(finder, file->cache, place.file, declared.location),
                   place,
                   file->job.exempt_schema_key ? "its $schema member" : "its schema comment");
    }
    return declared.kind;
}

static void report_ambiguity(Finder *finder, const Candidate *file, const CatalogMatches *matches) {
    Buffer names = {0};
    for (size_t i = 0; i < matches->count; i++)
        buffer_printf(&names, "%s%.*s (%.*s)", i ? ", " : "", TEXT_ARGS(matches->entries[i].name),
                      TEXT_ARGS(matches->entries[i].url));
    problems_add(
        finder->problems, file->must_have_schema ? STATUS_BAD_SCHEMA : STATUS_OK, place_of(file),
        "not checked: the catalog is ambiguous between %s; choose one with $schema or a rule in .jsv.json",
        buffer_string(&names));
    buffer_free(&names);
}

static bool try_catalog(Finder *finder, Candidate *file) {
    if (!file->cache->options.catalog)
        return false;
    bool is_first = !file->cache->has_tried_catalog;
    Catalog *catalog = schema_cache_catalog(file->cache, finder->problems);
    if (!catalog && is_first)
        problems_add(
            finder->problems, STATUS_BAD_SCHEMA, place_of(file),
            "the catalog cannot be used, so files like this one, which name no schema, are not checked; --no-catalog does without it");
    else if (!catalog)
        skip(finder, file, "the catalog cannot be used");
    if (!catalog)
        return true;
    CatalogMatches matches = catalog_match(catalog, file->path_context.from_repository);
    if (matches.count > 1) {
        report_ambiguity(finder, file, &matches);
    } else if (matches.count) {
        const CatalogEntry *entry = matches.entries;
        use_schema(
            finder, file, schema_cache_load_entry(file->cache, entry, finder->problems),
            place_of(file),
            arena_printf(&finder->scratch, "the catalog's \"%.*s\"", TEXT_ARGS(entry->name)).data);
    }
    return matches.count;
}

static void find_schema(Finder *finder, Candidate *file) {
    if (!file->cache) {
        skip(finder, file, "its configuration is at fault");
    } else if (file->path_context.is_config) {
        file->job.program = config_lookup_config_schema(finder->config_lookup);
        file->job.reason = "jsv's own schema for a configuration";
    } else if (!file->must_have_schema && is_excluded(&file->path_context)) {
        skip(finder, file, "its configuration excludes it");
    } else if (try_rules(finder, file) || try_declaration(finder, file) ||
               try_catalog(finder, file)) {
        return;
    } else if (file->must_have_schema) {
        problems_add(
            finder->problems, STATUS_BAD_SCHEMA, place_of(file),
            "no schema was found for this file; give it a $schema or a rule in .jsv.json, or use --skip-unknown");
    } else {
        skip(finder, file, "no schema was found");
    }
}

static bool visit(void *context, const char *path, bool is_named) {
    Finder *finder = context;
    ArenaMark mark = arena_mark(&finder->scratch);
    Candidate file = {
        .job.path = path,
        .path_context = config_lookup_path(finder->config_lookup, &finder->scratch, text_of(path)),
        .must_have_schema = is_named && !finder->options->skip_unknown};
    file.cache = file.path_context.active->cache;
    file.job.syntax = known_names_syntax(finder->known_names, file.path_context.absolute);
    /* A configuration that a walk comes across was checked when it was loaded. */
    bool is_done = file.path_context.is_config && !is_named;
    if (!is_done)
        find_schema(finder, &file);
    if (finder->problems->list.count)
        run_add_problems(finder->run, finder->problems);
    bool goes_on = !file.job.program || run_add(finder->run, &file.job);
    if (!file.job.program && !is_done)
        run_skip(finder->run);
    arena_rewind(&finder->scratch, mark);
    return goes_on;
}

/* A walk leaves out a README and the like before any catalog is asked, or that would be fetched in
 * every run. */
static bool wants(void *context, Text path, bool is_likely) {
    Finder *finder = context;
    ArenaMark mark = arena_mark(&finder->scratch);
    PathContext path_context = config_lookup_path(finder->config_lookup, &finder->scratch, path);
    bool is_wanted = !is_excluded(&path_context) &&
                     (is_likely || rule_for(&path_context) ||
                      known_names_syntax(finder->known_names, path_context.absolute));
    arena_rewind(&finder->scratch, mark);
    return is_wanted;
}

void find_and_check(const char *const *operands, size_t count, const FinderOptions *options,
                    ConfigLookup *config_lookup, Run *run, Problems *problems) {
    Finder finder = {.options = options,
                     .config_lookup = config_lookup,
                     .run = run,
                     .problems = problems,
                     .reader = {.encoding = options->run->encoding, .options = options->run->read}};
    finder.known_names = known_names_new(&finder.scratch);
    WalkOptions walk = options->walk;
    walk.honour_gitignore = true;
    walk.visit = visit;
    walk.wants = wants;
    walk.context = &finder;
    walk_operands(operands, count, &walk, problems);
    declaration_reader_free(&finder.reader);
    arena_free(&finder.scratch);
}
