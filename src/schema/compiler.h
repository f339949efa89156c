/* What the stages of the compiler share. In order:
 *   resources.c   finds the `$id`s and anchors of each document as it is met
 *   meta.c        works out a resource's dialect and vocabularies from `$schema`
 *   infer.c       does so from its keywords, if it has no `$schema`
 *   openapi.c     finds the schemas of an OpenAPI document
 *   compile.c     takes schemas off a work list, and makes their rules by keywords.c's table
 *   lookup.c      finds the resource that a URI names, asking the resolver if need be
 *   claims.c      chooses among resources that have the same URI
 *   references.c  follows pointers and anchors within it, which adds to the work list
 *   dynamic.c     finds the schemas that a dynamic reference might mean, which adds more
 *   kubernetes.c  adds what Kubernetes reads into a schema
 *   analysis.c    refuses loops, and works out what each schema can and cannot pass
 *   direction.c   applies `readOnly` and `writeOnly` to requests and responses */
#pragma once

#include "schema/keywords.h"

/* The state of a value in a document: 0, then SEARCHED, then FIRST_SCHEMA plus a schema's number.
 */
enum { SEARCHED = 1, FIRST_SCHEMA = 2 };

/* A reference whose target may depend on the dynamic scope. */
typedef struct DynamicReference {
    Rule *rule;
    Text anchor;
} DynamicReference;

typedef struct DynamicAnchor DynamicAnchor;

typedef struct Dynamics {
    DynamicAnchor *ready; /* those to look at */
    Map waiting;          /* a name, or an unused resource's address, to those that wait for it */
    Map candidates;       /* a name that is asked for, to those that count */
    Map branches;  /* a schema's address to the branches of references that first lead there */
    size_t copied; /* branches in all of those */
} Dynamics;

typedef struct Claim Claim;

/* A URI that the string `requester` in `from` names, and the resource that it is taken to mean. */
typedef struct UriUse {
    Text uri;
    const Resource *from;
    const Value *requester;
    const Resource *chosen;
} UriUse;

typedef struct Compiler {
    Program *program;
    const SchemaOptions *options;
    Resolver *resolver;
    Problems *problems;
    Map sources;  /* a Source's address to the Resource at its root */
    Map claims;   /* a URI to the list of resources that have it */
    Map resolved; /* the resource_key of a resource and a URI, to the Resource that it means there
                   */
    Map unavailable;   /* a URI that --skip-unavailable has excused, to the Problem with it */
    Map embedded;      /* a value's address to the embedded Resource that it is the root of */
    Map namesakes;     /* a value's address to a different one that has the same anchor */
    Map members;       /* a large container's address to the table of its keys or items */
    Map loose_anchors; /* a resource's address, and its number with a name: see references.c */
    Map meta_schemas;  /* the URI of a custom one to where it was last found */
    Map patterns;      /* text to Regex */
    Map said;          /* what is reported only once, such as a URI that cannot be had */
    LIST(uint32_t *) states; /* those of its source, by a resource's number */
    LIST(DynamicReference) dynamic_references;
    LIST(UriUse) uri_uses; /* those that were settled by an `$id` */
    Dynamics dynamic;
    LIST(Rule *) draft_3_required; /* the rules that settle_required_properties fills in */
    Map visited_api_objects;       /* the addresses of those that Reference Objects have led to */
    bool has_listed_offered;       /* the documents of --ref have been listed */
    Map offered;                   /* a URI that one of those declares, to where it does */
    bool has_unavailable;          /* some rule is a RULE_UNAVAILABLE */
    size_t compiled;               /* the program's schemas from this number on are the work list */
    Buffer text, token;
    Arena scratch; /* lives as long as the compiler */
} Compiler;

/* A rule that is being made, with its kind, keyword and owner filled in. */
struct RuleDraft {
    Compiler *compiler;
    Rule *rule;
    const Resource *resource;
    const Value *object, *operand;
};

static inline Arena *arena_of(const RuleDraft *draft) {
    return &draft->compiler->program->arena;
}

/* compile.c */

/* The schema at `value`, an object or a boolean in `resource` or at the root of one inside it. It
 * is put on the work list if it is new. */
Schema *schema_at(Compiler *compiler, const Resource *resource, const Value *value);

/* A key for a map, made of a resource and a name. */
Text resource_key(Compiler *compiler, const Resource *resource, Text name);

/* The status of a slip: a fault in a schema that can mean only one thing. */
static inline Status slip_status(const Compiler *compiler) {
    return compiler->options->strict ? STATUS_BAD_SCHEMA : STATUS_OK;
}

/* Adds a problem at a value of `resource`. The result is as problems_add gives it. */
PRINTF_LIKE(5, 6)
Problem *complain(Compiler *compiler, Status status, const Resource *resource, const Value *value,
                  const char *format, ...);

/* Records that the rule's keyword needs something else than `value`. Returns false. */
bool malformed(RuleDraft *draft, const Value *value, const char *needed);

/* Users' text, quoted for a message. */
const char *quoted(Compiler *compiler, Text text);

/* Whether `topic` comes up for the first time. The text has to outlive the compiler. */
bool is_first_mention(Compiler *compiler, Text topic);

/* implied.c */

/* A schema with no rules yet and room for `room`, which stands where `origin` does. */
Schema *implied_schema(Compiler *compiler, const Schema *origin, size_t room);

/* One that no value passes, because of `keyword`, which is a key of `origin` or NULL. */
Schema *implied_false(Compiler *compiler, const Schema *origin, const Value *keyword);

/* An array for Rule.operand that is empty, with room for `room` strings. */
Value *new_name_list(Compiler *compiler, size_t room);
void name_list_add(Value *list, const Value *name);

/* Makes a RULE_REQUIRED ask for the names in such a list. */
void require_names(Compiler *compiler, Rule *rule, const Value *list);

/* resources.c */

/* The resource at the root of `source`. Without a `$schema` it takes that of `referrer`, if any. */
Resource *index_source(Compiler *compiler, Source *source, const Resource *referrer);

/* Searches a schema that no keyword holds, but that a pointer leads to. */
void index_stray_schema(Compiler *compiler, const Resource *resource, const Value *value);

/* The same for a Schema Object of an OpenAPI document. */
void index_api_schema(Compiler *compiler, const Resource *resource, const Value *value);

/* The embedded resource whose root is `value`, or else `resource`. */
const Resource *resource_at(const Compiler *compiler, const Resource *resource, const Value *value);

static inline uint32_t *state_of(Compiler *compiler, const Resource *resource, const Value *value) {
    return &compiler->states.items[resource->number][value - resource->source->document.values];
}

/* lookup.c */

/* The document that has the resource at `uri`, which the string `requester` in `from` names. NULL
 * after a problem. */
Source *find_source(Compiler *compiler, Text uri, const Resource *from, const Value *requester);

/* The same for the resource itself, looking first among those that are known. */
const Resource *find_resource(Compiler *compiler, Text uri, const Resource *from,
                              const Value *requester);

/* The object within `value` whose `$id` makes it `uri`, or NULL. `base` is the URI around it. */
const Value *search_for_id(Compiler *compiler, const Value *value, Text base, Text uri);

/* claims.c */

/* Records that `uri` is the resource's `$id`, or where it was found. */
void claim_uri(Compiler *compiler, Text uri, const Resource *resource);

/* These three choose among the resources that have `uri`, and give NULL if none suits. The first
 * takes the one that is closest to `from` in its document, or else the earliest. */
const Resource *closest_claimant(const Compiler *compiler, Text uri, const Resource *from);
/* The root of this very file. */
const Resource *claimant_from_file(const Compiler *compiler, Text uri, const Source *file);
/* The document that `uri` leads to whoever asks, as it does not to a file's neighbour. */
const Resource *claimant_read_from(const Compiler *compiler, Text uri);

/* Whether two schemas are equal, but for their own `$id` and `$schema`. */
bool are_same_schema(const Value *a, const Value *b);

/* Where a schema's `$id` is, or else the schema. */
Place place_of_id(Source *source, const Value *schema);

/* The error for a use of a URI that two schemas have, once for each URI. */
void report_clash(Compiler *compiler, const UriUse *use, Place first, Place second);

/* The same for all of `uri_uses`, once every document is loaded. */
void report_clashes(Compiler *compiler);

/* meta.c */

/* The dialect of a schema that names none and inherits none. */
Dialect default_dialect(const SchemaOptions *options);

/* Sets the dialect, vocabularies and meta-schema of `resource` to `dialect`'s own. */
void use_dialect(Resource *resource, Dialect dialect);

/* The same by the string `declared`, the resource's `$schema`. */
void use_meta_schema(Compiler *compiler, Resource *resource, const Value *declared);

/* The same by a dialect that something else in the resource gives, at `declared`. */
void use_declared_dialect(Compiler *compiler, Resource *resource, Dialect dialect,
                          const Value *declared);

/* Whether a `$schema` is the one that names no version, "http://json-schema.org/schema#". */
bool is_unversioned(const Value *declared);

/* infer.c */

/* Moves a resource that names no dialect to an older one, if its keywords need that. */
void infer_dialect(Compiler *compiler, Resource *resource);

/* openapi.c */

/* If the root of `resource` is an OpenAPI or Swagger document, marks the resource as one, gives it
 * the dialect of the document's schemas, and returns true. */
bool use_api_dialect(Compiler *compiler, Resource *resource);

/* Indexes each Schema Object of such a document. */
void index_api(Compiler *compiler, const Resource *resource);

/* For SchemaOptions.examples: also follows the document's own references, and lists its examples.
 */
void list_api_examples(Compiler *compiler, const Resource *resource);

/* A document that holds schemas but is not one cannot be checked against a meta-schema as a whole.
 * This asks for a check of each outermost schema that has been compiled in one. */
void add_api_meta_checks(Compiler *compiler);

/* references.c */

/* The value that the string `written`, a URI reference in `*resource`, leads to. Sets `*resource`
 * to the one that it is in. NULL after a problem. */
const Value *follow_reference(Compiler *compiler, const Resource **resource, const Value *written);

/* The schema at `fragment` of `resource`, or NULL with why not in `compiler->text`. */
Schema *schema_at_fragment(Compiler *compiler, const Resource *resource, Text fragment);

bool compile_reference(RuleDraft *draft);

/* dynamic.c */

void note_dynamic_anchor(Compiler *compiler, const Resource *resource, Text name,
                         const Value *value);
void note_dynamic_reference(Compiler *compiler, Rule *rule, Text name);

/* For when a name is first asked for, or the resource at an address is first used. */
void wake_dynamic_anchors(Compiler *compiler, Text awaited);

/* Puts on the work list every schema that a dynamic reference might mean. */
void reach_dynamic_targets(Compiler *compiler);

/* Gives the dynamic references their branches, once the work list stays empty. */
void settle_dynamic_references(Compiler *compiler);

/* analysis.c */

/* False if a chain of references is too long. Otherwise no rule leads back to its own schema
 * without going inside the value. */
bool analyse(Compiler *compiler);

/* kubernetes.c */

/* How many rules the next function may add to a schema. */
enum { KUBERNETES_RULES = 2 };

void apply_kubernetes_keywords(Compiler *compiler);

/* draft_3.c and direction.c. Both follow references, and so come after `analyse`. */

void settle_required_properties(Compiler *compiler);
void apply_direction(Compiler *compiler);

/* assertions.c, applicators.c, content.c and draft_3.c: the functions in keywords.c's table */

typedef bool KeywordCompiler(RuleDraft *draft);

KeywordCompiler compile_type, compile_choices, compile_number, compile_draft_4_bound, compile_limit,
    compile_pattern, compile_format, compile_unique_items, compile_unique_keys, compile_required,
    compile_dependent_required;
KeywordCompiler compile_branches, compile_consequence, compile_named_branches,
    compile_pattern_properties, compile_old_items, compile_additional_items, compile_items,
    compile_contains;
KeywordCompiler compile_content, compile_openapi_exclusive;
KeywordCompiler compile_nothing, compile_disallow, compile_required_properties;

/* Draft 3's `dependencies`, with each lone name made an array of one. */
const Value *dependencies_as_lists(Compiler *compiler, const Value *dependencies);

/* Whether a member of `dependencies` or `dependentRequired` gives names, and not a schema. */
static inline bool is_name_dependency(const RuleDraft *draft, const Value *value) {
    return value->kind == KIND_ARRAY ||
           (value->kind == KIND_STRING && draft->resource->dialect == DRAFT_3);
}

/* Adds a branch for `value`, for which there is room. NULL if it is not a schema. */
Branch *add_branch(RuleDraft *draft, const Value *value);

/* NULL after a problem. `value` is a string or a key. */
const Regex *pattern_at(RuleDraft *draft, const Value *value);

/* The key of a keyword beside the draft's, if it is there and has a meaning. */
const Value *sibling_keyword(const RuleDraft *draft, Text name);

/* Reads a count into `*count`. */
bool read_count(RuleDraft *draft, const Value *value, size_t *count);

/* Gives the rule an empty table of names. */
NameTable *start_names(RuleDraft *draft, size_t capacity);
