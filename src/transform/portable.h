/* Names for a program's resources that say nothing of the machine or the account that read them,
 * and that still work when the output is moved. */
#pragma once

#include "schema/schema.h"

/* The resource that is the whole of the document in which `resource` is. */
const Resource *resource_document(const Resource *resource);

static inline bool is_local_uri(Text uri) {
    return text_starts_with(uri, TEXT("file:"));
}

typedef LIST(const Resource *) ResourceList;

/* A different absolute URI for each resource, in the same order; the first is the user's SCHEMA.
 * A local file's is its path from the folder that they share, under a host that cannot exist, so
 * that relative references between them stay as they are. */
Text *portable_uris(Arena *arena, Resolver *resolver, const ResourceList *resources);
