/* The schemas that may apply to each value of an instance, found without evaluating anything: every
 * alternative and both sides of every condition count. A set leads to the sets for a value's
 * members and items. Each is built when a value first needs it and then kept, so that walking an
 * instance costs one lookup for each key. */
#pragma once

#include "schema/schema.h"

typedef struct SchemaSet SchemaSet;

typedef struct MemberSets {
    NameTable names;   /* that any `properties` of the set declares */
    SchemaSet **named; /* for each of them; NULL until it is needed */
    SchemaSet *others; /* for all other members at once, as if every pattern matched them */
    bool has_patterns;
} MemberSets;

typedef struct ItemSets {
    size_t tuple_length; /* the items from this index on share the last set */
    SchemaSet **sets;    /* NULL until one is needed */
} ItemSets;

struct SchemaSet {
    Kinds containers;   /* the kinds for whose members or items it has schemas */
    bool is_deprecated; /* one of its schemas is, as in the next */
    bool is_secret;
    const Schema **schemas;
    size_t count;
    MemberSets *members;        /* NULL until they are needed, as are the next two */
    ItemSets *items;            /* use the functions below for these */
    struct KeyWatch *key_watch; /* suspects.c keeps its notes here */
};

/* A subschema that applies to a member or an item. */
typedef struct InnerBranch {
    const Rule *rule;
    const Branch *branch;
} InnerBranch;

/* One thread's sets. A zeroed SchemaSets is empty. The schemas outlive it. */
typedef struct SchemaSets {
    Map by_schemas, by_root;
    const Schema *last_root; /* which most instances share with the one before */
    SchemaSet *last_set;
    Map leads_to_secret; /* a schema to a bool */
    LIST(const Schema *) gathered;
    LIST(InnerBranch) branches;
    Matcher *matcher;
    Arena arena;
} SchemaSets;

/* The set for a value that `schema` is applied to. Call it once for each instance: it forgets all
 * earlier sets if they have become too many. */
SchemaSet *schema_set_of(SchemaSets *sets, const Schema *schema);

MemberSets *schema_set_members(SchemaSets *sets, SchemaSet *set);
SchemaSet *schema_set_for_member(SchemaSets *sets, SchemaSet *set, const Value *key);

ItemSets *schema_set_items(SchemaSets *sets, SchemaSet *set);
SchemaSet *schema_set_for_item(SchemaSets *sets, SchemaSet *set, size_t index);

/* Adds to `sets->branches` the subschemas of one schema for the member `key` or, if that is NULL,
 * for the item at `index`. Those of `contains` and `unevaluated*` are among them, although whether
 * they apply depends on more than the key or the index. */
void schema_sets_add_branches(SchemaSets *sets, const Schema *schema, const Value *key,
                              size_t index);

/* Whether the schema, or any that it leads to, has `writeOnly` or `format: password`. */
bool schema_leads_to_secret(SchemaSets *sets, const Schema *schema);

/* The key `deprecated` or `deprecationMessage` that marks a schema as deprecated, or NULL. */
const Value *schema_deprecation(const Schema *schema);

void schema_sets_free(SchemaSets *sets);
