/* A search's two dealings with the vendored folder: finding a document there, and recording one for
 * `jsv vendor`. A vendored document is trusted no more than the network that it came from. */
#include "resolver/internal.h"

#include "resolver/sha256.h"
#include "resolver/url.h"
#include "resolver/vendor_lock.h"

static const VendorEntry *locked_entry(Resolver *resolver, Text uri) {
    const VendorStore *store = resolver->options.vendored;
    return store ? map_get(&store->locked.by_url, url_for_lock(&resolver->arena, uri)) : NULL;
}

bool is_vendoring(const Resolver *resolver) {
    return resolver->options.vendored && resolver->options.vendored->mode == VENDOR_UPDATE;
}

bool was_vendored(Resolver *resolver, Text uri) {
    const VendorEntry *entry = locked_entry(resolver, uri);
    return entry && !entry->is_absent;
}

static StoredSource *read_entry(Search *search, const VendorEntry *entry, Text uri) {
    Resolver *resolver = search->resolver;
    const VendorStore *store = resolver->options.vendored;
    Text shown = url_shown(&resolver->arena, uri), base = entry->base.length ? entry->base : shown;
    /* URLs that redirect to one place give one source, as they do when they are fetched. */
    Text identity = arena_printf(&resolver->arena, "%s %s", entry->sha256.data, base.data);
    StoredSource *stored = map_get(&resolver->vendored, identity);
    if (stored)
        return stored;
    stored = source_new(resolver, base, shown, ORIGIN_NETWORK);
    const char *fault =
        entry->contents.data ? NULL : vendor_file_read(store, entry, &stored->bytes);
    if (fault)
        return search_fail(search, STATUS_BAD_SCHEMA, "%s%s: %s", store->folder.data,
                           entry->file.data, fault);
    Text text = entry->contents.data ? entry->contents : buffer_text(&stored->bytes);
    if (!source_parse(search, stored, text, syntax_of_path(entry->file)))
        return NULL;
    return *map_slot(&resolver->vendored, identity) = stored;
}

StoredSource *find_vendored(Search *search, Text uri) {
    const VendorEntry *entry = locked_entry(search->resolver, uri);
    if (!entry || is_vendoring(search->resolver))
        return NULL;
    if (search->wanted)
        return search_stop(search);
    if (!entry->is_absent)
        return read_entry(search, entry, uri);
    search_fail(search, STATUS_BAD_SCHEMA, "not found when `jsv vendor` last ran");
    search->miss = MISS_ABSENT;
    return NULL;
}

/* `stored` is NULL for a document that does not exist. */
static void record(Resolver *resolver, Text uri, StoredSource *stored, Text why_kept) {
    VendorStore *store = resolver->options.vendored;
    Arena *arena = &store->arena;
    pthread_mutex_lock(&store->mutex);
    VendorEntry entry = {.url = url_for_lock(arena, uri), .is_absent = !stored};
    if (stored && !map_get(&store->recorded.by_url, entry.url)) {
        Buffer digest = {0};
        entry.contents = arena_copy(arena, buffer_text(&stored->bytes));
        sha256_add(&digest, entry.contents);
        entry.sha256 = arena_copy(arena, buffer_text(&digest));
        buffer_free(&digest);
        entry.syntax = stored->syntax;
        entry.why_kept = arena_copy(arena, why_kept);
        /* One file may have been opened by its path too, and a path is no use to others. */
        Text base = url_for_lock(arena, stored->source.uri);
        if (uri_is_http(base) && !text_equal(base, entry.url))
            entry.base = base;
    }
    vendor_entries_add(&store->recorded, arena, entry);
    pthread_mutex_unlock(&store->mutex);
}

StoredSource *record_vendored(Search *search, Text uri, StoredSource *found) {
    Resolver *resolver = search->resolver;
    if (!is_vendoring(resolver) || search->wanted || uri_is_file(uri))
        return found;
    bool is_unknown = search->miss == MISS_UNREACHABLE ||
                      (search->miss == MISS_ABSENT && resolver->options.offline);
    /* While a server is out of reach, what it said the last time stands. */
    const VendorEntry *earlier = !found && is_unknown ? locked_entry(resolver, uri) : NULL;
    if (earlier && earlier->is_absent)
        search->miss = MISS_ABSENT;
    else if (earlier)
        found = read_entry(search, earlier, uri);
    if (found)
        found->is_recorded = true;
    if (found || (search->miss == MISS_ABSENT && uri_is_http(uri)))
        record(resolver, uri, found,
               earlier && !resolver->options.offline ? buffer_text(&search->notes) : TEXT(""));
    return found;
}
