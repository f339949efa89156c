/* Documents that say what they are in a member of their root, whatever their file is called. Such a
 * document gets the catalog's schema for the name that it usually has. */
#include "discover/exemption.h"
#include "discover/lookup.h"

typedef struct ContentType {
    const char *member, *version; /* the member's value starts with the version */
    const char *usual_name;
} ContentType;

static const ContentType TYPES[] = {
    {"openapi", "3.", "openapi.json"},
    {"openapi", "3.", "openapi.yaml"},
    {"swagger", "2.", "swagger.json"},
    {"swagger", "2.", "swagger.yaml"},
};

/* One of these must be there too, since a generator's settings may also have "openapi": "3.1.0". */
static const char *const PARTS[] = {"info", "paths", "components", "webhooks"};

bool may_tell_by_content(Text text) {
    for (size_t i = 0; i < COUNT_OF(TYPES); i++)
        if (text_contains(text, text_of(TYPES[i].member)))
            return true;
    return false;
}

static bool has_key(const SchemaQuery *query, const char *name) {
    return query->kind == INSTANCE_REFUSED ? seems_to_have_key(query->text, text_of(name))
                                           : value_member(query->value, text_of(name)) != NULL;
}

/* A version that is a number, as in "swagger: 2.0", counts: the schema then reports it. */
static bool is_of_type(const SchemaQuery *query, const ContentType *type) {
    if (!has_key(query, type->member))
        return false;
    const Value *version = value_member(query->value, text_of(type->member));
    if (version && (!value_is(version, KIND_STRING | KINDS_NUMBER) ||
                    !text_starts_with(value_text(version), text_of(type->version))))
        return false;
    for (size_t i = 0; i < COUNT_OF(PARTS); i++)
        if (has_key(query, PARTS[i]))
            return true;
    return false;
}

static bool name_gives_entry(Lookup *lookup, const CatalogEntry *entry) {
    const CatalogMatches *matches = catalog_matches_for(lookup->finder, lookup->file);
    return matches->count == 1 && text_equal(matches->items[0].entry->url, entry->url);
}

static bool use_entry(Lookup *lookup, const ContentType *type, const CatalogEntry *entry) {
    Text url = schema_cache_entry_url(lookup->file->cache, lookup->scratch, entry);
    if (!url.length || name_gives_entry(lookup, entry))
        return false;
    if (skip_if_exempt(lookup) || skip_if_malformed_template(lookup))
        return true;
    Text source = arena_printf(lookup->scratch, "its \"%s\" member", type->member);
    return lookup_use_suggested(lookup, lookup_load(lookup, url, NAMED_BY_GUESS),
                                (Basis){source, .is_guess = true});
}

bool by_content(Lookup *lookup) {
    for (const ContentType *type = TYPES; type < TYPES + COUNT_OF(TYPES); type++) {
        Catalog *catalog =
            is_of_type(lookup->query, type) ? schema_cache_catalog(lookup->file->cache) : NULL;
        if (!catalog)
            continue;
        CatalogMatches usual = catalog_match(catalog, text_of(type->usual_name));
        if (usual.count == 1)
            return use_entry(lookup, type, usual.items[0].entry);
    }
    return false;
}
