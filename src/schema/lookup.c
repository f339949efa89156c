/* From a URI to a resource. The documents of --ref are only skimmed for their `$id`s, so that one
 * that nothing refers to can do no harm. */
#include "schema/compiler.h"

#include "base/uri.h"

typedef bool IdVisitor(void *context, const Value *object, Text uri);

/* Visits whatever has an `$id` or an `id` within `value`, until the visitor returns true. */
static const Value *skim_ids(Arena *arena, const Value *value, Text base, IdVisitor *visit,
                             void *context) {
    const Value *id = value_member(value, TEXT("$id"));
    id = id ? id : value_member(value, TEXT("id"));
    if (value_is(id, KIND_STRING) && uri_without_fragment(value_text(id)).length) {
        base = uri_without_fragment(uri_resolve(arena, base, value_text(id)));
        if (visit(context, value, base))
            return value;
    }
    if (!(value->kind & KINDS_CONTAINER))
        return NULL;
    FOR_ITEMS (child, value) {
        const Value *found =
            child->kind & KINDS_CONTAINER ? skim_ids(arena, child, base, visit, context) : NULL;
        if (found)
            return found;
    }
    return NULL;
}

static bool is_wanted(void *wanted, const Value *object, Text uri) {
    (void)object;
    return text_equal(*(Text *)wanted, uri);
}

const Value *search_for_id(Compiler *compiler, const Value *value, Text base, Text uri) {
    ArenaMark mark = arena_mark(&compiler->scratch);
    const Value *found = skim_ids(&compiler->scratch, value, base, is_wanted, &uri);
    arena_rewind(&compiler->scratch, mark);
    return found;
}

/* Where the documents of --ref declare a URI. */
typedef struct OfferedId {
    Source *source, *namesake_source;
    const Value *schema, *namesake; /* the second is one that differs, or NULL */
} OfferedId;

typedef struct OfferListing {
    Compiler *compiler;
    Source *source; /* in hand */
} OfferListing;

/* A document's own `$id` outranks one that is embedded in another, such as its bundle. */
static bool note_offered_id(void *context, const Value *object, Text uri) {
    const OfferListing *listing = context;
    Source *source = listing->source;
    OfferedId **slot = (OfferedId **)map_slot(&listing->compiler->offered, uri);
    OfferedId *id = *slot = *slot ? *slot : ARENA_NEW(&listing->compiler->scratch, OfferedId);
    bool is_own = object == source->document.values;
    bool was_own = id->source && id->schema == id->source->document.values;
    if (!id->source || (is_own && !was_own)) {
        *id = (OfferedId){.source = source, .schema = object};
    } else if (is_own == was_own && source != id->source && !id->namesake &&
               !are_same_schema(id->schema, object)) {
        id->namesake_source = source;
        id->namesake = object;
    }
    return false;
}

/* The document of --ref that has `use->uri`, or NULL. If two have, that is reported. */
static Source *find_offered(Compiler *compiler, const UriUse *use) {
    OfferListing listing = {compiler, NULL};
    for (size_t i = 0; !compiler->has_listed_offered; i++) {
        listing.source = resolver_offered(compiler->resolver, i, compiler->problems);
        compiler->has_listed_offered = !listing.source;
        if (listing.source) {
            const Value *root = listing.source->document.values;
            note_offered_id(&listing, root, listing.source->uri);
            skim_ids(&compiler->scratch, root, listing.source->uri, note_offered_id, &listing);
        }
    }
    const OfferedId *id = map_get(&compiler->offered, use->uri);
    if (id && id->namesake)
        report_clash(compiler, use, place_of_id(id->source, id->schema),
                     place_of_id(id->namesake_source, id->namesake));
    return id ? id->source : NULL;
}

static Referrer referrer_of(const Resource *from, const Value *requester) {
    const Resource *root = from;
    while (root->parent)
        root = root->parent;
    bool has_id = !text_equal(root->uri, root->source->uri);
    return (Referrer){
        .source = from->source, .id = has_id ? root->uri : TEXT(""), .value = requester};
}

/* Under --skip-unavailable, the error for a document that cannot be had is kept for the instances
 * that need it. One that is there but at fault is an error all the same. */
static Source *find_or_skip(Compiler *compiler, Text uri, const Referrer *referrer) {
    Problems found = {0};
    Source *source = resolver_find(compiler->resolver, uri, referrer, &found);
    bool is_skipped = !source && resolver_last_miss(compiler->resolver) != MISS_AT_FAULT;
    FOR_LIST (problem, found.list) {
        if (!is_skipped || !problem->status) {
            problems_add_copy(compiler->problems, problem);
            continue;
        }
        Arena *arena = &compiler->program->arena;
        Problem *kept = *map_slot(&compiler->unavailable, uri) = ARENA_NEW(arena, Problem);
        *kept =
            (Problem){.place = {arena_copy(arena, problem->place.file), problem->place.position},
                      .message = arena_copy(arena, problem->message)};
        problems_add(compiler->problems, STATUS_OK, kept->place, "%s; what needs it is skipped",
                     kept->message.data)
            ->rule = TEXT("unavailable");
    }
    problems_free(&found);
    return source;
}

Source *find_source(Compiler *compiler, Text uri, const Resource *from, const Value *requester) {
    Source *source = resolver_built_in(compiler->resolver, uri);
    source = source ? source : find_offered(compiler, &(UriUse){uri, from, requester, NULL});
    if (source)
        return source;
    Referrer referrer = referrer_of(from, requester);
    /* What one document could not find may yet be the neighbour of another. */
    if (map_get(&compiler->said, uri))
        return resolver_find_nearby(compiler->resolver, uri, &referrer, compiler->problems);
    source = compiler->options->skip_unavailable
                 ? find_or_skip(compiler, uri, &referrer)
                 : resolver_find(compiler->resolver, uri, &referrer, compiler->problems);
    if (!source)
        is_first_mention(compiler, uri);
    return source;
}

/* A schema from the network may not name a local file, even one that happens to be loaded. */
static bool may_use(const Resource *from, const Resource *found, Text uri) {
    return from->source->origin != ORIGIN_NETWORK || found->source->origin != ORIGIN_LOCAL ||
           found->source->offered || !text_starts_with(uri, TEXT("file:"));
}

/* The resource at `uri` in a document that was found for it. */
static const Resource *resource_within(Compiler *compiler, Source *source, const UriUse *use) {
    Resource *root = index_source(compiler, source, use->from);
    const Resource *claimant = closest_claimant(compiler, use->uri, root);
    if (claimant && claimant->source == source)
        return claimant;
    const OfferedId *offered = map_get(&compiler->offered, use->uri);
    if (offered && offered->source == source && offered->schema != root->root) {
        complain(compiler, STATUS_BAD_SCHEMA, use->from, use->requester,
                 "cannot resolve %s: %.*s has that id, but not on a schema",
                 quoted(compiler, use->uri), TEXT_ARGS(source->name));
        return NULL;
    }
    claim_uri(compiler, use->uri, root);
    return root;
}

/* What the URI means to a document that has no such resource of its own, though a loaded one has.
 * The file beside it comes before the `$id` of a file somewhere else. NULL if only an `$id` can
 * tell. */
static const Resource *find_by_location(Compiler *compiler, const UriUse *use) {
    const Resource *found = claimant_read_from(compiler, use->uri);
    const Resource *first = compiler->program->resources.items[0];
    if (found || use->chosen == first || use->chosen->source->origin == ORIGIN_BUILT_IN ||
        (use->chosen->source != first->source && find_offered(compiler, use)))
        return found;
    Referrer referrer = referrer_of(use->from, use->requester);
    Source *file =
        resolver_find_nearby(compiler->resolver, use->uri, &referrer, compiler->problems);
    if (!file)
        return NULL;
    found = claimant_from_file(compiler, use->uri, file);
    found = found ? found : resource_within(compiler, file, use);
    /* The user's own document may embed a schema on purpose, so the file has to agree with it. */
    return use->chosen->source == first->source ? NULL : found;
}

static const Resource *choose_resource(Compiler *compiler, UriUse use) {
    use.chosen = closest_claimant(compiler, use.uri, use.from);
    const Resource *found = use.chosen && use.chosen->source != use.from->source
                                ? find_by_location(compiler, &use)
                                : NULL;
    if (found && may_use(use.from, found, use.uri))
        return found;
    if (!use.chosen || !may_use(use.from, use.chosen, use.uri)) {
        Source *source = find_source(compiler, use.uri, use.from, use.requester);
        use.chosen = source ? resource_within(compiler, source, &use) : NULL;
        /* A document that was found by its location is the one meant, whoever else has its URI. */
        if (!use.chosen || (!use.chosen->parent && !map_get(&compiler->offered, use.uri)))
            return use.chosen;
    }
    LIST_PUSH(compiler->uri_uses, use);
    return use.chosen;
}

const Resource *find_resource(Compiler *compiler, Text uri, const Resource *from,
                              const Value *requester) {
    Text key = resource_key(compiler, from, uri);
    const Resource *found = map_get(&compiler->resolved, key);
    if (!found && (found = choose_resource(compiler, (UriUse){uri, from, requester, NULL})))
        *map_slot(&compiler->resolved, key) = (void *)found;
    return found;
}
