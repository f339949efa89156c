/* What the stages of the compiler share. In order:
 *   resources.c   finds the `$id`s and anchors of each document as it is met
 *   meta.c        works out a resource's dialect and vocabularies from `$schema`
 *   compile.c     takes schemas off a work list, and makes their rules by keywords.c's table
 *   lookup.c      finds the resource that a URI names, asking the resolver if need be
 *   references.c  follows pointers and anchors within it, which adds to the work list
 *   dynamic.c     finds the schemas that a dynamic reference might mean, which adds more
 *   analysis.c    refuses loops, and works out what each schema can and cannot pass */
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

typedef struct Compiler {
    Program *program;
    const SchemaOptions *options;
    Resolver *resolver;
    Problems *problems;
    Map sources;       /* a Source's address to the Resource at its root */
    Map resources;     /* URI to Resource */
    Map embedded;      /* a value's address to the embedded Resource that it is the root of */
    Map namesakes;     /* a value's address to a different one that claims the same name */
    Map members;       /* a large container's address to the table of its keys or items */
    Map loose_anchors; /* a resource's address, and its number with a name: see references.c */
    Map meta_schemas;  /* the URI of a custom one to where it was last found */
    Map patterns;      /* text to Regex */
    Map said;          /* what is reported only once, such as a URI that cannot be had */
    LIST(uint32_t *) states; /* those of its source, by a resource's number */
    LIST(DynamicReference) dynamic_references;
    Dynamics dynamic;
    bool has_listed_offered; /* the documents of --ref have been listed */
    Map offered;             /* a URI that one of those declares, to that Source */
    bool has_unavailable;    /* some rule is a RULE_UNAVAILABLE */
    size_t compiled;         /* the program's schemas from this number on are the work list */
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

PRINTF_LIKE(5, 6)
void complain(Compiler *compiler, Status status, const Resource *resource, const Value *value,
              const char *format, ...);

/* Records that the rule's keyword needs something else than `value`. Returns false. */
bool malformed(RuleDraft *draft, const Value *value, const char *needed);

/* Users' text, quoted for a message. */
const char *quoted(Compiler *compiler, Text text);

/* Whether `topic` comes up for the first time. The text has to outlive the compiler. */
bool is_first_mention(Compiler *compiler, Text topic);

/* resources.c */

/* The resource at the root of `source`. Without a `$schema` it takes that of `referrer`, if any. */
Resource *index_source(Compiler *compiler, Source *source, const Resource *referrer);

/* Searches a schema that no keyword holds, but that a pointer leads to. */
void index_stray_schema(Compiler *compiler, const Resource *resource, const Value *value);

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

/* meta.c */

/* The dialect of a schema that names none and inherits none. */
Dialect default_dialect(const SchemaOptions *options);

/* Sets the dialect, vocabularies and meta-schema of `resource` to `dialect`'s own. */
void use_dialect(Resource *resource, Dialect dialect);

/* The same by the string `declared`, the resource's `$schema`. */
void use_meta_schema(Compiler *compiler, Resource *resource, const Value *declared);

/* references.c */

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

void analyse(Compiler *compiler);

/* assertions.c, applicators.c and content.c: the functions in keywords.c's table */

typedef bool KeywordCompiler(RuleDraft *draft);

KeywordCompiler compile_type, compile_choices, compile_number, compile_draft_4_bound, compile_limit,
    compile_pattern, compile_format, compile_unique_items, compile_unique_keys, compile_required,
    compile_dependent_required;
KeywordCompiler compile_branches, compile_consequence, compile_named_branches,
    compile_pattern_properties, compile_old_items, compile_additional_items, compile_items,
    compile_contains;
KeywordCompiler compile_content;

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
