/* Several resources may claim one URI: two bundles that each embed a "common.json", or a folder
 * that was copied with its `$id`s. A reference then means the claimant that is closest to it. If
 * two are as close and differ, that is an error; but a later document may bring the second, so it
 * is known only at the end. */
#include "schema/compiler.h"

struct Claim {
    const Resource *resource;
    Claim *next;
    Claim *last; /* set in the first of a list */
};

void claim_uri(Compiler *compiler, Text uri, const Resource *resource) {
    Claim **first = (Claim **)map_slot(&compiler->claims, uri);
    if (*first && (*first)->last->resource == resource)
        return;
    Claim *claim = ARENA_NEW(&compiler->scratch, Claim);
    claim->resource = resource;
    *(*first ? &(*first)->last->next : first) = claim;
    (*first)->last = claim;
}

static size_t depth_of(const Resource *resource) {
    size_t depth = 0;
    for (; resource; resource = resource->parent)
        depth++;
    return depth;
}

/* 0 for resources of two documents. Otherwise it grows with the depth of the innermost resource
 * that holds both, and is highest if that is `claimant` itself. */
static size_t closeness(const Resource *from, const Resource *claimant) {
    if (from->source != claimant->source)
        return 0;
    const Resource *other = claimant;
    size_t depth = depth_of(from), other_depth = depth_of(other);
    while (from != other) {
        bool is_deeper = depth >= other_depth;
        from = is_deeper ? from->parent : from;
        other = is_deeper ? other : other->parent;
        --*(is_deeper ? &depth : &other_depth);
    }
    return 2 * depth + (other == claimant);
}

const Resource *closest_claimant(const Compiler *compiler, Text uri, const Resource *from) {
    const Resource *best = NULL;
    size_t best_closeness = 0;
    for (const Claim *claim = map_get(&compiler->claims, uri); claim; claim = claim->next) {
        size_t score = closeness(from, claim->resource);
        if (!best || score > best_closeness) {
            best = claim->resource;
            best_closeness = score;
        }
    }
    return best;
}

const Resource *claimant_from_file(const Compiler *compiler, Text uri, const Source *file) {
    for (const Claim *claim = map_get(&compiler->claims, uri); claim; claim = claim->next)
        if (!claim->resource->parent && source_is_same_file(claim->resource->source, file))
            return claim->resource;
    return NULL;
}

const Resource *claimant_read_from(const Compiler *compiler, Text uri) {
    for (const Claim *claim = map_get(&compiler->claims, uri); claim; claim = claim->next) {
        const Source *source = claim->resource->source;
        bool is_neighbour = source->origin == ORIGIN_LOCAL && !source->offered &&
                            !text_starts_with(uri, TEXT("file:"));
        if (!claim->resource->parent && text_equal(source->uri, uri) && !is_neighbour)
            return claim->resource;
    }
    return NULL;
}

static bool is_label(const Value *key) {
    Text name = value_text(key);
    return text_is(name, "$id") || text_is(name, "id") || text_is(name, "$schema");
}

static size_t count_keywords(const Value *schema) {
    size_t count = 0;
    FOR_MEMBERS (key, schema)
        count += !is_label(key);
    return count;
}

/* A bundle's copy of a file has gained an `$id` and a `$schema`, and is otherwise in order. */
bool are_same_schema(const Value *a, const Value *b) {
    if (a == b || value_equal(a, b, LENIENT_NONE))
        return true;
    if (a->kind != KIND_OBJECT || b->kind != KIND_OBJECT || count_keywords(a) != count_keywords(b))
        return false;
    const Value *other = b + 1;
    FOR_MEMBERS (key, a) {
        if (is_label(key))
            continue;
        while (is_label(other))
            other = value_next(other + 1);
        if (!value_equal(key, other, LENIENT_NONE) ||
            !value_equal(key + 1, other + 1, LENIENT_NONE))
            return false;
        other = value_next(other + 1);
    }
    return true;
}

void report_clash(Compiler *compiler, const UriUse *use, Place first, Place second) {
    if (!is_first_mention(compiler,
                          arena_printf(&compiler->scratch, "clash %.*s", TEXT_ARGS(use->uri))))
        return;
    const char *written = quoted(compiler, value_text(use->requester));
    if (text_equal(first.file, second.file) && first.position.line != second.position.line)
        complain(compiler, STATUS_BAD_SCHEMA, use->from, use->requester,
                 "cannot resolve %s: two schemas in %.*s have that name, at lines %zu and %zu",
                 written, TEXT_ARGS(first.file), first.position.line, second.position.line);
    else
        complain(
            compiler, STATUS_BAD_SCHEMA, use->from, use->requester,
            "cannot resolve %s: two schemas that differ have the id %s, at %.*s:%zu:%zu and %.*s:%zu:%zu",
            written, quoted(compiler, use->uri), TEXT_ARGS(first.file), first.position.line,
            first.position.column, TEXT_ARGS(second.file), second.position.line,
            second.position.column);
}

Place place_of_id(Source *source, const Value *schema) {
    const Value *id = value_member(schema, TEXT("$id"));
    id = id ? id : value_member(schema, TEXT("id"));
    return source_place(source, id ? id : schema);
}

static void check_use(Compiler *compiler, const UriUse *use) {
    const Resource *chosen = use->chosen;
    size_t score = closeness(use->from, chosen);
    for (const Claim *claim = map_get(&compiler->claims, use->uri); claim; claim = claim->next) {
        const Resource *other = claim->resource;
        if (other != chosen && closeness(use->from, other) >= score &&
            !(other->dialect == chosen->dialect && are_same_schema(other->root, chosen->root)) &&
            !value_equal(other->root, chosen->root, LENIENT_NONE)) {
            report_clash(compiler, use, place_of_id(chosen->source, chosen->root),
                         place_of_id(other->source, other->root));
            return;
        }
    }
}

void report_clashes(Compiler *compiler) {
    FOR_LIST (use, compiler->uri_uses)
        check_use(compiler, use);
}
