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

typedef struct OfferedIds {
    Map *offered;
    Source *source;
} OfferedIds;

/* A document's own `$id` outranks one that is embedded in another. */
static bool note_offered_id(void *context, const Value *object, Text uri) {
    const OfferedIds *offer = context;
    void **slot = map_slot(offer->offered, uri);
    if (!*slot || object == offer->source->document.values)
        *slot = offer->source;
    return false;
}

static Source *find_offered(Compiler *compiler, Text uri) {
    OfferedIds offer = {&compiler->offered, NULL};
    for (size_t i = 0; !compiler->has_listed_offered; i++) {
        offer.source = resolver_offered(compiler->resolver, i, compiler->problems);
        compiler->has_listed_offered = !offer.source;
        if (offer.source) {
            const Value *root = offer.source->document.values;
            note_offered_id(&offer, root, offer.source->uri);
            skim_ids(&compiler->scratch, root, offer.source->uri, note_offered_id, &offer);
        }
    }
    return map_get(&compiler->offered, uri);
}

Source *find_source(Compiler *compiler, Text uri, const Resource *from, const Value *requester) {
    Source *source = resolver_built_in(compiler->resolver, uri);
    source = source ? source : find_offered(compiler, uri);
    if (source || map_get(&compiler->said, uri))
        return source;
    const Resource *root = from;
    while (root->parent)
        root = root->parent;
    Referrer referrer = {from->source, TEXT(""), requester};
    if (!text_equal(root->uri, root->source->uri))
        referrer.id = root->uri;
    source = resolver_find(compiler->resolver, uri, &referrer, compiler->problems);
    if (!source)
        is_first_mention(compiler, uri);
    return source;
}

/* A schema from the network may not name a local file, even one that happens to be loaded. */
static bool may_use(const Resource *from, const Resource *found, Text uri) {
    return from->source->origin != ORIGIN_NETWORK || found->source->origin != ORIGIN_LOCAL ||
           found->source->offered || !text_starts_with(uri, TEXT("file:"));
}

const Resource *find_resource(Compiler *compiler, Text uri, const Resource *from,
                              const Value *requester) {
    const Resource *found = map_get(&compiler->resources, uri);
    if (found && may_use(from, found, uri))
        return found;
    Source *source = find_source(compiler, uri, from, requester);
    if (!source)
        return NULL;
    Resource *root = index_source(compiler, source, from);
    void **slot = map_slot(&compiler->resources, uri);
    if (!*slot && source == map_get(&compiler->offered, uri) &&
        search_for_id(compiler, root->root, source->uri, uri) != root->root) {
        complain(compiler, STATUS_BAD_SCHEMA, from, requester,
                 "cannot resolve %s: %.*s has that id, but not on a schema", quoted(compiler, uri),
                 TEXT_ARGS(source->name));
        return NULL;
    }
    if (!*slot)
        *slot = root;
    return *slot;
}
