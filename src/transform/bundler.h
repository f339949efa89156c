/* A bundle is made in two stages: bundle_plan.c decides what goes in and what has to change, and
 * bundle.c copies the documents with those changes. */
#pragma once

#include "transform/bundle.h"
#include "transform/portable.h"

/* Where a document goes that is not a schema, and so has no room for an `$id`. */
#define CONTENTS_KEY "x-document"

typedef struct Bundler {
    const Program *program;
    LIST(Program *) meta_programs; /* of the custom meta-schemas */
    const Resource *main;          /* the root's document */
    ResourceList documents;        /* the main one first */
    ResourceList resources;        /* those, and all that are embedded in them */
    /* A document may be part of several programs, so these go by the addresses of values. */
    Map uris;         /* a resource's root to its Text in the bundle */
    Map replaced;     /* a string to its new Text */
    Map schemas;      /* the root of a document that is a schema, to the Bundler */
    Map openapi_keys; /* a key that draft 4 would misread, to the Schema that has it */
    bool has_wrapper, main_needs_id;
    Document out;
    Arena arena;
} Bundler;

/* Fills in all but `out`, given `program`. False if a meta-schema is at fault. */
bool bundle_plan(Bundler *bundler, Resolver *resolver, Problems *problems);

static inline bool bundle_needs_id(const Bundler *bundler, const Resource *document) {
    return document->root != bundler->main->root || bundler->main_needs_id;
}

/* A resource's URI in the bundle, and what its `$id` and `$schema` say there. */
Text bundle_uri(const Bundler *bundler, const Resource *resource);
Text bundle_id(Bundler *bundler, const Resource *resource);
Text bundle_meta_schema(const Bundler *bundler, const Resource *resource);

/* Whether a document goes under CONTENTS_KEY: it is an array, or a part of an OpenAPI document. */
bool bundle_wraps_contents(const Bundler *bundler, const Resource *document);

/* The keyword that applies a list of schemas. */
static inline Text all_of_keyword(Dialect dialect) {
    return dialect == DRAFT_3 ? TEXT("extends") : TEXT("allOf");
}

/* Whether a document's `$ref` moves into an `allOf`, because up to draft 7 it would hide the `$id`
 * that goes beside it. */
bool bundle_moves_ref(const Bundler *bundler, const Resource *resource);

/* Whether a key then moves too: it was hidden as well, and would begin to count if it stayed. */
bool bundle_goes_with_ref(const Bundler *bundler, const Resource *resource, const Value *key);

/* What has to go before a JSON Pointer from the root of `resource` to `target`. */
const char *bundle_pointer_prefix(const Bundler *bundler, const Resource *resource,
                                  const Value *target);

/* bundle_openapi.c */

/* Notes the keys of a Swagger or OpenAPI 3.0 schema that have to be rewritten. */
void bundle_note_openapi_keys(Bundler *bundler, const Schema *schema);

/* If `key` is one of those, adds what stands for its member in draft 4, and returns true. */
bool bundle_write_openapi_member(Bundler *bundler, const Value *key);
