/* A compiled schema, as it is written: each subschema is a list of rules, one for each keyword
 * that has a meaning, and each `$ref` is a pointer. It is immutable, and shared by threads. The
 * explaining pass walks it, and plan/plan.h rearranges it for speed. */
#pragma once

#include "base/map.h"
#include "document/table.h"
#include "format/content.h"
#include "format/format.h"
#include "regex/regex.h"
#include "resolver/resolver.h"
#include "schema/dialect.h"

typedef struct FormatPattern {
    Text name, pattern;
} FormatPattern;

/* Which way an instance travels, which decides what `readOnly` and `writeOnly` ask of it. */
typedef enum Direction { DIRECTION_NONE, DIRECTION_REQUEST, DIRECTION_RESPONSE } Direction;

typedef struct SchemaOptions {
    Dialect dialect; /* for a schema with no `$schema`; DIALECT_NONE to go by its keywords */
    Dialect required_dialect; /* or DIALECT_NONE */
    bool assert_formats, assert_content, refuse_unknown_formats;
    bool unique_keys, inline_types;
    bool strict;           /* a slip in a schema is an error, not a warning */
    bool strict_patterns;  /* patterns are ECMA-262 alone */
    bool skip_unavailable; /* a schema that cannot be had is no error, and gives no verdict */
    /* The `x-kubernetes-` keywords mean what they do to Kubernetes, in every dialect. */
    bool kubernetes;
    /* As in a CustomResourceDefinition, a schema with `properties` refuses all others unless it
     * says otherwise. Only with `kubernetes`. */
    bool closed_objects;
    Direction direction;
    Leniency leniency;
    bool ignore_unknown_vocabularies;
    LIST(Text) vocabularies;
    LIST(FormatPattern) format_patterns;
    LIST(Hook) format_hooks, decoders, media_types;
    bool annotations; /* make rules of annotations and comments too */
    bool examples;    /* with `unused`: list the examples of OpenAPI documents too */
    bool unused;      /* compile every subschema of each document, whether used or not */
    size_t max_depth; /* of `$ref`s and applicators on one value */
} SchemaOptions;

typedef struct Schema Schema;
typedef struct Rule Rule;

/* A schema with a URI of its own: a document's root, or a subschema with an `$id`. */
typedef struct Resource {
    Text uri; /* absolute, with no fragment */
    Source *source;
    const Value *root;
    const struct Resource *parent; /* that it is embedded in, or NULL */
    Dialect dialect;
    unsigned vocabularies;
    Text meta_schema; /* the URI of its own or inherited `$schema` */
    /* Where that is, if it is not a dialect's own. */
    Source *meta_source;
    const Value *meta_root;
    size_t number; /* its index in the program */
    bool is_used;  /* some schema of the program is in it */
    /* It names no dialect, and has a keyword in a form that only an older one allows. Keywords of
     * later dialects count in it too. */
    bool is_dialect_inferred;
    bool is_api;      /* its root is an OpenAPI document, which holds schemas but is not one */
    bool is_from_api; /* it is one of those, or takes its dialect from one */
    /* A Schema Object of OpenAPI 3.1 with a `$schema` and no `$id`. It has a dialect of its own,
     * but its parent's URI and anchors. */
    bool is_anonymous;
    const Problem *unavailable; /* why its meta-schema cannot be had, or NULL */
    Map anchors;                /* name to const Value */
    Map dynamic_anchors;        /* the same; `$recursiveAnchor` has the empty name */
} Resource;

typedef enum RuleKind {
    /* Assertions, which look at the value alone. */
    /* The schema `false`. With a loop, a reference that would never end. With a keyword and no
     * loop, a `readOnly` or `writeOnly` that SchemaOptions.direction forbids. */
    RULE_FALSE,
    RULE_TYPE,  /* types; branches are the inline schemas of --extensions, which may pass instead */
    RULE_CONST, /* choices */
    RULE_ENUM,  /* choices */
    RULE_MULTIPLE_OF, /* number, as in the next four */
    RULE_MINIMUM,
    RULE_MAXIMUM,
    RULE_EXCLUSIVE_MINIMUM, /* also draft 4's `minimum` that is made exclusive */
    RULE_EXCLUSIVE_MAXIMUM,
    RULE_MIN_LENGTH, /* limit, as in the next five */
    RULE_MAX_LENGTH,
    RULE_MIN_ITEMS,
    RULE_MAX_ITEMS,
    RULE_MIN_PROPERTIES,
    RULE_MAX_PROPERTIES,
    RULE_PATTERN, /* pattern */
    RULE_FORMAT,  /* format; only where it is asserted; of strings, or of numbers */
    RULE_UNIQUE_ITEMS,
    RULE_UNIQUE_KEYS,
    RULE_REQUIRED,           /* names */
    RULE_DEPENDENT_REQUIRED, /* the operand's members that are arrays, and names, which has all
 that they mention; also of `dependencies` */
    RULE_UNAVAILABLE,        /* unavailable: a schema that cannot be had, and so gives no verdict */

    /* Applicators to the value itself. */
    RULE_REF,         /* one branch; also a dynamic reference that can only mean one schema */
    RULE_DYNAMIC_REF, /* of the branches after the first, the one whose resource is outermost in
                         the dynamic scope; the first if there is none. They are in the order of
                         their resources, and rules may share them. Also `$recursiveRef`. */
    RULE_ALL_OF,
    RULE_ANY_OF,
    RULE_ONE_OF,
    RULE_NOT,
    RULE_IF,
    RULE_THEN, /* only after a RULE_IF, as is the next */
    RULE_ELSE,
    RULE_DEPENDENT_SCHEMAS, /* named branches, and names; also of `dependencies` */

    /* Applicators to what is inside the value. */
    RULE_CONTENT,               /* content; a branch if there is a `contentSchema` */
    RULE_PROPERTIES,            /* named branches, and names, which numbers them */
    RULE_PATTERN_PROPERTIES,    /* branches with a name and a pattern */
    RULE_ADDITIONAL_PROPERTIES, /* one branch, as in every rule below but the next but one */
    RULE_PROPERTY_NAMES,
    RULE_PREFIX_ITEMS, /* also `items` as an array */
    RULE_ITEMS,        /* limit is the first index that it applies to; also `additionalItems` */
    RULE_CONTAINS,     /* contains */
    RULE_UNEVALUATED_PROPERTIES,
    RULE_UNEVALUATED_ITEMS,

    /* Only with SchemaOptions.annotations. These never fail. */
    RULE_ANNOTATION, /* the operand is the annotation */
    RULE_COMMENT,
} RuleKind;

/* One subschema of a rule. */
typedef struct Branch {
    const Schema *schema;
    const Value *name; /* its key, if the operand is an object of schemas */
    const Regex *pattern;
} Branch;

typedef struct Choices {
    Kinds kinds;       /* of the values that might be among them */
    NameTable strings; /* those that only the same string equals */
    ValueTable others;
} Choices;

Choices choices_new(Arena *arena, size_t strings, size_t others, Leniency leniency);
void choices_add(Choices *choices, Arena *arena, const Value *value);

static inline size_t choices_count(const Choices *choices) {
    return choices->strings.count + choices->others.count;
}

static inline const Value *choices_at(const Choices *choices, size_t number) {
    size_t strings = choices->strings.count;
    return number < strings ? &choices->strings.names[number]
                            : choices->others.values[number - strings];
}

/* The number of the choice that equals `value`, counting the strings first, or NOT_FOUND. */
static inline size_t choices_find(const Choices *choices, const Value *value) {
    if (!(choices->kinds & value->kind))
        return NOT_FOUND;
    size_t number =
        value->kind == KIND_STRING ? name_table_find(&choices->strings, value) : NOT_FOUND;
    if (number != NOT_FOUND || !choices->others.count)
        return number;
    number = value_table_find(&choices->others, value);
    return number == NOT_FOUND ? NOT_FOUND : choices->strings.count + number;
}

/* Exactly one of the three is set. */
typedef struct FormatCheck {
    const Format *built_in;
    const Regex *pattern;
    const Hook *hook;
} FormatCheck;

typedef struct ContentCheck {
    const Value *encoding, *media_type, *schema; /* the keywords' keys, or NULL */
    ContentDecoder *decoder;
    const Hook *decoder_hook, *media_hook;
    MediaKind media;
} ContentCheck;

typedef struct Contains {
    size_t min, max;
    const Value *min_keyword, *max_keyword; /* keys, or NULL */
    bool evaluates;                         /* as `unevaluatedItems` sees it: from 2020-12 on */
} Contains;

struct Rule {
    RuleKind kind;
    Kinds applies_to;     /* a value of another kind passes */
    const Value *keyword; /* its key in the schema; NULL for the schema `false` */
    const Value *operand; /* see rule_operand */
    const Schema *owner;
    Branch *branches;
    size_t branch_count;
    int64_t rank; /* of a bound: the decimal_rank of its number */
    union {
        Kinds types;
        size_t limit;
        const Decimal *number;
        const Choices *choices;
        const NameTable *names;
        const Regex *pattern;
        const FormatCheck *format;
        const ContentCheck *content;
        const Contains *contains;
        const Problem *loop;
        const Problem *unavailable;
    };
};

/* The keyword's value. Where that is not in the shape that the rule's kind has in 2020-12, as with
 * draft 3's `"required": true`, it is a value made in that shape, which has no place in a source.
 */
static inline const Value *rule_operand(const Rule *rule) {
    return rule->operand;
}

static inline bool rule_is_assertion(const Rule *rule) {
    return rule->kind < RULE_REF && !rule->branch_count;
}

/* Whether its branches apply to the same value as it does. */
static inline bool rule_is_in_place(const Rule *rule) {
    return rule->kind < RULE_CONTENT;
}

struct Schema {
    const Value *value; /* an object or a boolean in its resource's source */
    const Resource *resource;
    Rule *rules; /* in the order of evaluation, in which `unevaluated*` come last */
    size_t rule_count;
    size_t number;         /* its index in the program */
    Kinds may_pass;        /* every value of another kind fails */
    Kinds always_passes;   /* every value of these kinds passes */
    Kinds has_unevaluated; /* the kinds for which it has an `unevaluated*` rule of its own */
    bool needs_scope;      /* a RULE_DYNAMIC_REF can be reached from it */
    bool may_be_undecided; /* a RULE_UNAVAILABLE can be reached from it */
    bool has_messages;     /* it has an `errorMessage` or a `patternErrorMessage` */
    /* The compiler made it to give a keyword its meaning. Its `value` is that of the schema that
     * has the keyword. */
    bool is_implied;
    const Problem *loop; /* one that it leads to without consuming input, or NULL */
};

#define FOR_RULES(rule, schema)                                                                 \
    for (const Rule *(rule) = (schema)->rules; (rule) < (schema)->rules + (schema)->rule_count; \
         (rule)++)

/* Its first rule of this kind, or NULL. */
const Rule *schema_rule(const Schema *schema, RuleKind kind);

/* Appends the absolute URI of `value`, which is a schema or a keyword's key in `resource`. */
void resource_add_location(Buffer *uri, const Resource *resource, const Value *value);

/* A `$ref`, `$dynamicRef` or `$recursiveRef`, and where its URI led. */
typedef struct Reference {
    const Rule *rule;
    Text uri;              /* absolute, with its fragment */
    const Resource *named; /* by the URI without its fragment, which may not be `named->uri` */
    const Schema *target;  /* before the dynamic scope is asked */
} Reference;

/* A part of a source that its meta-schema has to be checked against. */
typedef struct MetaCheck {
    const Resource *resource;
    const Value *value;
} MetaCheck;

/* A value that an OpenAPI document gives, outside a schema, as an example of it. */
typedef struct ApiExample {
    const Schema *schema;
    Source *source;
    const Value *value;
    Direction direction;
} ApiExample;

typedef struct Program {
    const Schema *root;
    SchemaOptions options;
    LIST(Schema *) schemas;
    LIST(Resource *) resources; /* each after its parent */
    LIST(Reference) references;
    /* Schemas in real use have `$ref` loops in corners that no instance visits. So a loop is an
     * error at once only if the root leads straight to it, and otherwise when a value gets there.
     */
    LIST(const Problem *) loops;
    LIST(ApiExample) examples; /* only with SchemaOptions.examples */
    LIST(MetaCheck) meta_checks;
    /* By address, the values that those checks pass over: what has a check of its own, and names
     * that are accepted though they are sloppy. */
    Map set_aside;
    /* Keywords that make no sense. The meta-schema says it better, where it gets to see them. */
    Problems malformed;
    NameTable keyword_names; /* for keyword_named */
    const uint8_t *keyword_rows;
    Arena arena;
} Program;

/* Compiles the schema at `fragment` of `source`, and all that it refers to. It is sound only if no
 * error was added to `problems`. It also has to pass its `meta_checks` and have nothing
 * `malformed`, so callers use load/load.h, which sees to all that. The resolver, and what the
 * options point at, outlive the program. */
Program *program_compile(Resolver *resolver, Source *source, Text fragment,
                         const SchemaOptions *options, Problems *problems);

void program_free(Program *program);
