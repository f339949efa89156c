/* The two ways in which a URI stands for a file somewhere else: --map and the local neighbour.
 * URIs are in normal form, so ".." has one spelling, and none is left within a path. */
#include "resolver/internal.h"

#include "base/path.h"

static Text normal_prefix(Arena *arena, Text prefix) {
    Text normal = uri_without_fragment(uri_resolve(arena, TEXT(""), prefix));
    /* "https://" is a prefix of many URIs, while its normal form "https:///" is of none. */
    return uri_split(prefix).scheme.data && !text_ends_with(prefix, TEXT("//")) ? normal : prefix;
}

/* Of equally long prefixes, the last given wins. Sets `*rest` to what follows the prefix. */
static const UriMapping *longest_mapping(Resolver *resolver, Text uri, Text *rest) {
    const UriMapping *best = NULL;
    *rest = uri;
    ArenaMark mark = arena_mark(&resolver->arena);
    FOR_LIST (mapping, resolver->options.mappings) {
        Text prefix = normal_prefix(&resolver->arena, mapping->prefix);
        if (text_starts_with(uri, prefix) && uri.length - prefix.length <= rest->length) {
            best = mapping;
            *rest = text_from(uri, prefix.length);
        }
    }
    arena_rewind(&resolver->arena, mark);
    return best;
}

/* A prefix that ends within a segment, as "/v" does in "/v../x", leaves a ".." of its own. */
static bool climbs(Text path) {
    while (path.length) {
        size_t end = text_find(path, '/');
        if (text_is(text_slice(path, 0, end), ".."))
            return true;
        path = text_from(path, end + 1);
    }
    return false;
}

static void add_separator(Buffer *target, Text *rest) {
    if (!rest->length)
        return;
    if (!text_ends_with(buffer_text(target), TEXT("/")))
        buffer_add_byte(target, '/');
    if (rest->data[0] == '/')
        *rest = text_from(*rest, 1);
}

static StoredSource *read_path(Search *search, Buffer *path, Text uri) {
    return file_read(search, text_of(buffer_string(path)), uri, REQUESTER_DOCUMENT);
}

/* Many an `$id` is its file's name without the extension. */
static StoredSource *read_with_extension(Search *search, Buffer *path, Text uri) {
    if (search->failure || text_ends_with(buffer_text(path), TEXT(".json")) ||
        text_ends_with(buffer_text(path), TEXT("/")))
        return NULL;
    buffer_add_string(path, ".json");
    return read_path(search, path, uri);
}

static StoredSource *read_from_folder(Search *search, Buffer *path, Text rest, Text uri) {
    add_separator(path, &rest);
    if (climbs(rest) || !file_add_path(path, rest))
        return search_fail(search, STATUS_BAD_SCHEMA, "it leads outside the folder of --map");
    StoredSource *stored = read_path(search, path, uri);
    stored = stored ? stored : read_with_extension(search, path, uri);
    search->was_mirrored = !stored;
    return stored;
}

static StoredSource *read_from_url(Search *search, Buffer *url, Text rest, Text uri) {
    StoredSource *stored = find_vendored(search, uri);
    if (stored || search->failure)
        return stored;
    /* After a target with a query, as in "get?name=", the rest goes on as it is. */
    if (!uri_split(buffer_text(url)).query.data && !text_starts_with(rest, TEXT("?")))
        add_separator(url, &rest);
    if (climbs(rest))
        return search_fail(search, STATUS_BAD_SCHEMA, "it leads outside the URL of --map");
    buffer_add(url, rest);
    return remote_find(search, uri_resolve(&search->resolver->arena, TEXT(""), buffer_text(url)),
                       uri);
}

StoredSource *find_mapped(Search *search, Text uri) {
    Text rest;
    const UriMapping *mapping = longest_mapping(search->resolver, uri, &rest);
    if (!mapping)
        return NULL;
    Text url = uri_resolve(&search->resolver->arena, TEXT(""), mapping->target);
    Buffer target = {0};
    if (text_starts_with(url, TEXT("file:///")))
        uri_add_decoded(&target, uri_split(url).path);
    else
        buffer_add(&target, mapping->target.length ? mapping->target : TEXT("."));
    StoredSource *stored =
        (uri_is_http(url) ? read_from_url : read_from_folder)(search, &target, rest, uri);
    buffer_free(&target);
    if (stored)
        stored->source.offered = true;
    return stored;
}

/* Takes the last folder off a path that ends in "/", or adds "../" where that cannot be done. */
static void go_up(Buffer *path) {
    Text parent = path_parent(buffer_text(path));
    Text last = text_from(buffer_text(path), parent.length);
    if (last.length <= 1 || text_is(last, "./") || text_is(last, "../"))
        buffer_add_string(path, "../");
    else
        path->length = parent.length;
}

/* Appends the way from the folder of the URI path `from` to `to`. */
static bool add_relative_path(Buffer *path, Text from, Text to) {
    for (from = path_folder(from); !text_starts_with(to, from); go_up(path))
        from = path_parent(from);
    Text rest = text_from(to, from.length);
    return rest.length && rest.data[0] != '/' && file_add_path(path, rest);
}

/* Returns `stored` unless it declares another `$id` than `uri`, or none where it must. */
static StoredSource *unless_other(Search *search, StoredSource *stored, Text uri,
                                  bool must_declare) {
    if (!stored)
        return NULL;
    Text declared = source_declared_id(&stored->source);
    Text id = uri_without_fragment(uri_resolve(&search->resolver->arena, uri, declared));
    if (must_declare && !declared.length)
        return search_note(search, "%s: it has no $id", stored->source.name.data);
    if (!text_equal(id, uri))
        return search_note(search, "%s: its $id is %.*s", stored->source.name.data,
                           TEXT_ARGS(declared));
    return stored;
}

StoredSource *find_neighbour(Search *search, Text uri, const Referrer *referrer) {
    const StoredSource *from = (const StoredSource *)referrer->source;
    if (!from || !from->path.length)
        return NULL;
    /* A neighbour with no `$id` has neighbours of its own, by the URI that it was found under. */
    Text id = referrer->id.length ? referrer->id : from->source.uri;
    Uri here = uri_split(id), there = uri_split(uri);
    if (!uri_is_http(id) || !text_equal(here.scheme, there.scheme) ||
        !text_equal(here.authority, there.authority) || there.query.data)
        return NULL;
    Buffer path = {0};
    buffer_add(&path, path_folder(from->path));
    StoredSource *stored = NULL;
    if (add_relative_path(&path, here.path, there.path)) {
        stored = unless_other(search, read_path(search, &path, uri), uri, false);
        if (!stored)
            stored = unless_other(search, read_with_extension(search, &path, uri), uri, true);
    }
    buffer_free(&path);
    return stored;
}
