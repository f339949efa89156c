/* The chooser of `jsv check`: tries the ways to find a document's schema, in order. */
#include "discover/documents.h"
#include "discover/lookup.h"

/* What the user says comes before any guess. A rule, which comes first of all, never gets here. */
static bool (*const WAYS[])(Lookup *) = {
    by_declaration, by_neighbour, by_kubernetes_kind, by_content, by_catalog,
};

/* A JSON array is streamed: it cannot declare a schema, and only its file's name can suggest one.
 */
static bool needs_holding(const SchemaQuery *query) {
    return query->kind == INSTANCE_LARGE && query->text.length &&
           !text_starts_with(text_trim(query->text), TEXT("["));
}

/* Helm prints a document with only a comment for each template that is switched off, so an empty
 * one matters only if there is no other. */
static void skip_empty(Lookup *lookup, Skip skip) {
    const Candidate *file = lookup->file;
    skip.is_for_empty = true;
    if (file->is_stream && lookup->finder->options.run->allow_empty) {
        skip.level = SKIP_NOTES_IF_SOME;
    } else if (file->is_stream) {
        skip.status = STATUS_BAD_DATA;
        skip.why = TEXT("no document: the input is empty");
        skip.advice = TEXT("--allow-empty accepts that");
    }
    lookup_skip(lookup, skip);
    lookup_pass_over(lookup, lookup->query->index ? NULL : "it is empty");
}

static void find_none(Lookup *lookup) {
    const Candidate *file = lookup->file;
    const SchemaQuery *query = lookup->query;
    Skip skip = {SKIP_NOTES_IF_SOME, .why = TEXT("no schema was found")};
    if (file->must_have_schema && !lookup->finder->options.only_loads) {
        skip.level = SKIP_FAILS;
        skip.has_own_line = true;
        skip.advice = TEXT("give it a $schema or a rule in .jsv.json, or use --skip-unknown");
    }
    if (query->syntax == SYNTAX_YAML || query->kind == INSTANCE_PART || file->is_stream)
        skip.position = lookup_position(lookup, NULL);
    if (query->kind == INSTANCE_REFUSED && (!query->text.length || file->is_stream))
        lookup_report_unread(lookup);
    else if (file->history.hides_declaration)
        lookup_pass_over(lookup, "an earlier document, which is malformed, may name its schema");
    else if (query->kind == INSTANCE_EMPTY)
        skip_empty(lookup, skip);
    else
        lookup_skip(lookup, skip);
}

void lookup_choose(Lookup *lookup) {
    const SchemaQuery *query = lookup->query;
    if (needs_holding(query)) {
        lookup->choice->kind = CHOICE_HOLD;
        lookup->choice->message = "no rule names its schema, so its \"$schema\" may";
        return;
    }
    /* A file of records may be of any length, so only its name is asked. */
    if (syntax_has_records(query->syntax) && !lookup->file->is_stream) {
        if (!by_catalog(lookup))
            find_none(lookup);
        lookup->choice->skips_rest = true;
        return;
    }
    for (size_t i = 0; i < COUNT_OF(WAYS); i++)
        if (WAYS[i](lookup))
            return;
    find_none(lookup);
}

static void choose(void *context, const SchemaQuery *query, Choice *choice) {
    Finder *finder = context;
    Candidate *file = query->file_state;
    if (!*query->thread_state)
        *query->thread_state = NEW(Arena);
    Arena *scratch = *query->thread_state;
    arena_reset(scratch);
    pthread_mutex_lock(&finder->lock);
    lookup_choose(&(Lookup){finder, file, query, choice, scratch, NULL});
    file->skips.has_content |= query->kind != INSTANCE_EMPTY;
    file->skips.has_checked |= choice->kind == CHOICE_CHECK;
    pthread_mutex_unlock(&finder->lock);
    if (finder->options.only_loads && choice->kind == CHOICE_CHECK)
        choice->kind = CHOICE_SKIP;
}

/* Most files of a repository have no schema, and need not be parsed to see that. */
static bool wants_text(void *context, void *file_state, Text text) {
    Finder *finder = context;
    Candidate *file = file_state;
    if (file->must_have_schema || finder->options.run->report.verbose || may_declare(text) ||
        may_have_neighbour(file) || may_be_manifest(text) || may_tell_by_content(text))
        return true;
    pthread_mutex_lock(&finder->lock);
    bool is_wanted = may_be_in_catalog(finder, file);
    pthread_mutex_unlock(&finder->lock);
    return is_wanted;
}

static void free_scratch(void *scratch) {
    arena_free(scratch);
    free(scratch);
}

SchemaChooser lookup_chooser(Finder *finder) {
    return (SchemaChooser){.choose = choose,
                           .wants_text = wants_text,
                           .context = finder,
                           .needs_order = true,
                           .free_thread_state = free_scratch};
}
