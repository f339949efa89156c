/* Fetching schemas side by side. Which ones are needed is known only once the files have been read,
 * so at the first need for the network there is a dry run over all of them: the ways to find a
 * schema are tried with nothing loaded, and the locations that they ask for are noted. A run that
 * needs no network never gets here, and reads each file once. */
#include "discover/documents.h"
#include "discover/lookup.h"

typedef struct DryRun {
    Finder *finder;
    Candidate file; /* a copy, so that the true one's history is left alone */
    Arena scratch;
    Locations wanted;
} DryRun;

static Lookup lookup_in(DryRun *dry_run, const SchemaQuery *query, Choice *choice) {
    arena_reset(&dry_run->scratch);
    return (Lookup){dry_run->finder, &dry_run->file,    query,
                    choice,          &dry_run->scratch, &dry_run->wanted};
}

static void note_document(void *context, const SchemaQuery *query) {
    Choice choice = {0};
    Lookup lookup = lookup_in(context, query, &choice);
    lookup_choose(&lookup);
    if (choice.kind != CHOICE_PARTS)
        return;
    SchemaQuery part = *query;
    part.kind = INSTANCE_PART;
    FOR_ITEMS (item, choice.parts) {
        part.value = item;
        note_document(context, &part);
    }
}

static bool may_name_schema(Text text) {
    return may_declare(text) || may_be_manifest(text) || may_tell_by_content(text);
}

static void note_file(DryRun *dry_run, const Candidate *file) {
    Finder *finder = dry_run->finder;
    dry_run->file = (Candidate){.job = file->job,
                                .context = file->context,
                                .cache = file->cache,
                                .must_have_schema = file->must_have_schema};
    Choice choice = {0};
    Lookup lookup = lookup_in(dry_run, &(SchemaQuery){0}, &choice);
    if (by_rule(&lookup) || file->is_stream)
        return;
    /* A file that may declare its schema must not be the reason to read the catalog. */
    bool is_in_catalog = file->cache->catalog && may_be_in_catalog(finder, &dry_run->file);
    bool may_need_catalog = file->cache->options.catalog && !file->cache->catalog_outcome;
    documents_read(file->job.path, file->job.syntax, finder->options.run,
                   (DocumentVisitor){note_document, dry_run,
                                     is_in_catalog || may_need_catalog ? NULL : may_name_schema});
}

static void prefetch_for(Finder *finder, SchemaCache *cache) {
    DryRun dry_run = {.finder = finder};
    FOR_LIST (file, finder->files)
        if ((*file)->cache == cache && !(*file)->context.is_config && !(*file)->why_left_out)
            note_file(&dry_run, *file);
    resolver_prefetch(cache->resolver, dry_run.wanted.items, dry_run.wanted.count);
    free(dry_run.wanted.items);
    arena_free(&dry_run.scratch);
}

void finder_prefetch(Finder *finder) {
    finder->has_prefetched = true;
    Map done = {0};
    FOR_LIST (file, finder->files) {
        SchemaCache *cache = (*file)->cache;
        if (cache && !map_get(&done, map_address(cache))) {
            *map_slot(&done, map_address(cache)) = cache;
            prefetch_for(finder, cache);
        }
    }
    map_free(&done);
}
