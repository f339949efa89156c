/* The schema that the catalog gives a file's name. The catalog is read when a file first needs it.
 */
#include "discover/exemption.h"
#include "discover/lookup.h"

static const CatalogMatches NO_MATCHES = {0};

const CatalogMatches *catalog_matches_for(Finder *finder, Candidate *file) {
    if (file->catalog_matches)
        return file->catalog_matches;
    Catalog *catalog = file->is_stream ? NULL : schema_cache_catalog(file->cache);
    CatalogMatches matches =
        catalog ? catalog_match(catalog, file->context.from_repository) : NO_MATCHES;
    if (!matches.count)
        return file->catalog_matches = &NO_MATCHES;
    CatalogMatches *kept = ARENA_NEW(&finder->arena, CatalogMatches);
    *kept = matches;
    return file->catalog_matches = kept;
}

bool catalog_has_failed(const Candidate *file) {
    return !file->is_stream && file->cache->options.catalog && !schema_cache_catalog(file->cache);
}

bool may_be_in_catalog(Finder *finder, Candidate *file) {
    return catalog_has_failed(file) || catalog_matches_for(finder, file)->count;
}

/* NULL if the catalog is not allowed to name that URL. */
static const LoadedSchema *load_entry(Lookup *lookup, const CatalogEntry *entry) {
    Text url = schema_cache_entry_url(lookup->file->cache, lookup->scratch, entry);
    return url.length ? lookup_load(lookup, url, NAMED_BY_GUESS) : NULL;
}

static bool mentions(const Program *program, Text name) {
    FOR_LIST (resource, program->resources)
        if (!(*resource)->parent && text_contains((*resource)->source->document.source, name))
            return true;
    return false;
}

bool catalog_expects_member(Lookup *lookup, Text name) {
    const CatalogMatches *matches = catalog_matches_for(lookup->finder, lookup->file);
    for (size_t i = 0; i < matches->count; i++) {
        const CatalogMatch *match = &matches->items[i];
        const LoadedSchema *loaded = load_entry(lookup, match->entry);
        if (loaded && loaded->program ? mentions(loaded->program, name)
                                      : match->specificity.names_file)
            return true;
    }
    return false;
}

/* The kind of the document's root, or 0 if that is not known. */
static Kinds root_kind(const SchemaQuery *query) {
    if (query->kind == INSTANCE_LARGE)
        return query->text.length ? KIND_ARRAY : 0;
    return query->value ? query->value->kind : 0;
}

/* The schema `false` refuses every kind, and so says nothing of what the file is. */
static bool wants_other_root(const Lookup *lookup, const LoadedSchema *loaded) {
    Kinds found = root_kind(lookup->query);
    Kinds wanted = loaded && loaded->program ? loaded->program->root->may_pass : 0;
    return found && wanted && !(wanted & found);
}

/* Of equally specific entries, the one that takes this kind of root, if only one does:
 * "tasks/prometheus.yml" is a list of Ansible's tasks, and no configuration of Prometheus. */
static const CatalogMatch *break_tie(Lookup *lookup, const CatalogMatches *matches) {
    const CatalogMatch *fitting = NULL;
    size_t count = 0;
    for (size_t i = 0; i < matches->count && root_kind(lookup->query); i++) {
        if (!wants_other_root(lookup, load_entry(lookup, matches->items[i].entry))) {
            fitting = &matches->items[i];
            count++;
        }
    }
    return count == 1 ? fitting : NULL;
}

static bool skip_ambiguous(Lookup *lookup, const CatalogMatches *matches) {
    Buffer why = {0};
    buffer_add_string(&why, "the catalog is ambiguous between ");
    for (size_t i = 0; i < matches->count; i++)
        buffer_printf(&why, "%s%.*s (%.*s)", i ? ", " : "",
                      TEXT_ARGS(matches->items[i].entry->name),
                      TEXT_ARGS(matches->items[i].entry->url));
    lookup_skip(lookup, (Skip){lookup->file->must_have_schema ? SKIP_FAILS : SKIP_NOTES,
                               .why = buffer_text(&why),
                               .advice = TEXT("choose one with $schema or a rule in .jsv.json")});
    buffer_free(&why);
    return true;
}

static bool skip_without_catalog(Lookup *lookup) {
    const SchemaCache *cache = lookup->file->cache;
    const LoadedSchema *outcome = cache->catalog_outcome;
    Text why = arena_printf(lookup->scratch, "the catalog cannot be used: %.*s",
                            TEXT_ARGS(outcome->cause));
    return lookup_skip(lookup,
                       (Skip){schema_cache_excuses(cache, outcome) ? SKIP_WARNS : SKIP_FAILS,
                              outcome->problems->worst, why,
                              .advice = TEXT("--no-catalog does without it")});
}

static bool use_match(Lookup *lookup, const CatalogMatch *match) {
    const LoadedSchema *loaded = load_entry(lookup, match->entry);
    if (skip_if_empty(lookup, loaded))
        return true;
    if (!loaded)
        return lookup_skip(
            lookup,
            (Skip){SKIP_FAILS,
                   .why = TEXT("a catalog from the network may name only http and https URLs")});
    Text name = arena_printf(lookup->scratch, "\"%.*s\"", TEXT_ARGS(match->entry->name));
    if (match->specificity.has_wildcard && !lookup->file->must_have_schema &&
        wants_other_root(lookup, loaded))
        return lookup_skip(
            lookup,
            (Skip){
                SKIP_NOTES,
                .why = TEXT(
                    "its name fits a wildcard of the catalog, but its root is of another type than is wanted by"),
                .subject = name});
    Text source = arena_printf(lookup->scratch, "the catalog's %s", name.data);
    return lookup_use(lookup, loaded, (Basis){source, .is_guess = true});
}

bool by_catalog(Lookup *lookup) {
    if (catalog_has_failed(lookup->file))
        return skip_if_exempt(lookup) || skip_if_empty(lookup, NULL) ||
               skip_without_catalog(lookup);
    const CatalogMatches *matches = catalog_matches_for(lookup->finder, lookup->file);
    if (!matches->count)
        return false;
    if (skip_if_exempt(lookup))
        return true;
    const CatalogMatch *match = matches->count == 1 ? matches->items : break_tie(lookup, matches);
    return match ? use_match(lookup, match)
                 : skip_if_empty(lookup, NULL) || skip_ambiguous(lookup, matches);
}
