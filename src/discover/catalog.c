/* Matches paths against a catalog's patterns. Most patterns end in a plain file name, so they are
 * filed under it, and compiled only if a file has that name. The few hundred others are tried for
 * every file. */
#include "discover/catalog.h"

#include "base/map.h"
#include "base/path.h"
#include "walk/glob.h"

typedef struct Pattern {
    Text text;
    Glob *glob, *exception; /* made at first use */
    struct Entry *entry;
    struct Pattern *next;
} Pattern;

typedef struct Entry {
    CatalogEntry public;
    Pattern *negations; /* written with a leading "!" */
} Entry;

struct Catalog {
    Map by_name; /* to a chain of patterns */
    Pattern *others;
    Arena arena;
};

static void add_pattern(Catalog *catalog, Entry *entry, Text text) {
    bool is_negation = text_starts_with(text, TEXT("!")) && !text_starts_with(text, TEXT("!("));
    text = text_from(text, is_negation);
    text = text_from(text, text_starts_with(text, TEXT("./")));
    text = text_from(text, text_starts_with(text, TEXT("/")));
    Text name = path_name(text);
    bool is_plain = glob_literal_length(name) == name.length &&
                    text_find(name, ')') == name.length && text_find(name, '}') == name.length;
    Pattern *pattern = ARENA_NEW(&catalog->arena, Pattern);
    *pattern = (Pattern){.text = text, .entry = entry};
    if (is_plain && !is_negation) {
        void **slot = map_slot(&catalog->by_name, name);
        pattern->next = *slot;
        *slot = pattern;
    } else {
        Pattern **chain = is_negation ? &entry->negations : &catalog->others;
        pattern->next = *chain;
        *chain = pattern;
    }
}

static void add_entry(Catalog *catalog, const Value *item, size_t number) {
    const Value *name = value_member(item, TEXT("name")), *url = value_member(item, TEXT("url"));
    const Value *patterns = value_member(item, TEXT("fileMatch"));
    if (!value_is(url, KIND_STRING) || !value_is(patterns, KIND_ARRAY))
        return;
    Entry *entry = ARENA_NEW(&catalog->arena, Entry);
    entry->public = (CatalogEntry){value_text(value_is(name, KIND_STRING) ? name : url),
                                   value_text(url), number};
    FOR_ITEMS (pattern, patterns)
        if (value_is(pattern, KIND_STRING))
            add_pattern(catalog, entry, value_text(pattern));
}

Catalog *catalog_new(Source *source, Problems *problems) {
    const Value *entries = value_member(source->document.values, TEXT("schemas"));
    if (!value_is(entries, KIND_ARRAY)) {
        problems_add(problems, STATUS_BAD_SCHEMA, (Place){.file = source->name},
                     "this is not a catalog: it has no \"schemas\" array");
        return NULL;
    }
    Catalog *catalog = NEW(Catalog);
    size_t number = 0;
    FOR_ITEMS (item, entries)
        add_entry(catalog, item, number++);
    return catalog;
}

void catalog_free(Catalog *catalog) {
    if (!catalog)
        return;
    map_free(&catalog->by_name);
    arena_free(&catalog->arena);
    free(catalog);
}

/* The one extended form that catalogs use, "!(a|b)", is "*" except for "{a,b}". */
static void compile(Arena *arena, Pattern *pattern) {
    Text text = pattern->text;
    const char *open = memmem(text.data, text.length, "!(", 2);
    Text before = text_slice(text, 0, open ? (size_t)(open - text.data) : text.length);
    Text rest = text_from(text, before.length + 2);
    Text names = text_slice(rest, 0, text_find(rest, ')'));
    if (names.length < rest.length) {
        Text after = text_from(rest, names.length + 1);
        /* The first "," makes the braces count even around one name; no path has a "//". */
        Buffer exception = {0};
        buffer_printf(&exception, "%.*s{//,", TEXT_ARGS(before));
        for (size_t i = 0; i < names.length; i++)
            buffer_add_byte(&exception, (char)(names.data[i] == '|' ? ',' : names.data[i]));
        buffer_printf(&exception, "}%.*s", TEXT_ARGS(after));
        pattern->exception =
            glob_compile(arena, arena_copy(arena, buffer_text(&exception)), GLOB_ANY_DEPTH);
        buffer_free(&exception);
        text = arena_printf(arena, "%.*s*%.*s", TEXT_ARGS(before), TEXT_ARGS(after));
    }
    pattern->glob = glob_compile(arena, text, GLOB_ANY_DEPTH);
}

static bool pattern_matches(Catalog *catalog, Pattern *pattern, Text path) {
    if (!pattern->glob)
        compile(&catalog->arena, pattern);
    return glob_matches(pattern->glob, path) &&
           !(pattern->exception && glob_matches(pattern->exception, path));
}

static void add_match(Catalog *catalog, const Entry *entry, Text path, CatalogMatches *matches) {
    for (size_t i = 0; i < matches->count; i++)
        if (text_equal(matches->entries[i].url, entry->public.url))
            return;
    for (Pattern *negation = entry->negations; negation; negation = negation->next)
        if (pattern_matches(catalog, negation, path))
            return;
    if (matches->count < COUNT_OF(matches->entries))
        matches->entries[matches->count++] = entry->public;
}

static int compare_entries(const void *a, const void *b) {
    const CatalogEntry *first = a, *second = b;
    return (first->number > second->number) - (first->number < second->number);
}

CatalogMatches catalog_match(Catalog *catalog, Text path) {
    Pattern *chains[] = {map_get(&catalog->by_name, path_name(path)), catalog->others};
    CatalogMatches matches = {0};
    for (size_t i = 0; i < COUNT_OF(chains); i++)
        for (Pattern *pattern = chains[i]; pattern; pattern = pattern->next)
            if (pattern_matches(catalog, pattern, path))
                add_match(catalog, pattern->entry, path, &matches);
    qsort(matches.entries, matches.count, sizeof *matches.entries, compare_entries);
    return matches;
}
