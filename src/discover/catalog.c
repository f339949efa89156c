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

static bool has_wildcard(Text text) {
    for (size_t i = 0; i < text.length; i++)
        if (text.data[i] == '*' || text.data[i] == '?' || text.data[i] == '[' ||
            text.data[i] == '(')
            return true;
    return false;
}

static Specificity specificity_of(Text pattern) {
    Text name = path_name(pattern), extension = text_from(name, 2);
    bool is_any_name = text_is(name, "*") || text_is(name, "**") ||
                       text_starts_with(name, TEXT("!(")) ||
                       (text_starts_with(name, TEXT("*.")) && !text_contains(extension, TEXT(".")));
    Specificity specificity = {.names_file = !is_any_name, .has_wildcard = has_wildcard(name)};
    for (Text rest = path_folder(pattern); rest.length;) {
        size_t end = text_find(rest, '/');
        specificity.folders += !has_wildcard(text_slice(rest, 0, end));
        rest = text_from(rest, end + 1);
    }
    for (size_t i = 0; i < pattern.length; i++)
        specificity.characters += pattern.data[i] != '*' && pattern.data[i] != '/';
    return specificity;
}

static bool outranks(Specificity a, Specificity b) {
    size_t a_parts = a.folders + a.names_file, b_parts = b.folders + b.names_file;
    if (a_parts != b_parts)
        return a_parts > b_parts;
    if (a.folders != b.folders)
        return false;
    return a.has_wildcard != b.has_wildcard ? b.has_wildcard
                                            : a.has_wildcard && a.characters > b.characters;
}

static bool is_negated(Catalog *catalog, const Entry *entry, Text path) {
    for (Pattern *negation = entry->negations; negation; negation = negation->next)
        if (pattern_matches(catalog, negation, path))
            return true;
    return false;
}

static void add_match(CatalogMatches *matches, CatalogMatch match) {
    for (size_t i = 0; i < matches->count; i++)
        if (outranks(matches->items[i].specificity, match.specificity))
            return;
    size_t kept = 0;
    for (size_t i = 0; i < matches->count; i++) {
        CatalogMatch other = matches->items[i];
        if (outranks(match.specificity, other.specificity))
            continue;
        if (!text_equal(other.entry->url, match.entry->url))
            matches->items[kept++] = other;
        else if (!other.specificity.has_wildcard)
            match = other;
    }
    matches->count = kept;
    if (kept < COUNT_OF(matches->items))
        matches->items[matches->count++] = match;
}

static int compare_matches(const void *a, const void *b) {
    size_t first = ((const CatalogMatch *)a)->entry->number;
    size_t second = ((const CatalogMatch *)b)->entry->number;
    return (first > second) - (first < second);
}

CatalogMatches catalog_match(Catalog *catalog, Text path) {
    Pattern *chains[] = {map_get(&catalog->by_name, path_name(path)), catalog->others};
    CatalogMatches matches = {0};
    for (size_t i = 0; i < COUNT_OF(chains); i++)
        for (Pattern *pattern = chains[i]; pattern; pattern = pattern->next)
            if (pattern_matches(catalog, pattern, path) &&
                !is_negated(catalog, pattern->entry, path))
                add_match(&matches,
                          (CatalogMatch){&pattern->entry->public, specificity_of(pattern->text)});
    qsort(matches.items, matches.count, sizeof *matches.items, compare_matches);
    return matches;
}

bool catalog_has_name(const Catalog *catalog, Text name) {
    return map_get(&catalog->by_name, name);
}
