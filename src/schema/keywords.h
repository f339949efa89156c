/* What is known of each keyword, in one table. */
#pragma once

#include "schema/schema.h"

/* Where a keyword's value holds schemas. */
typedef enum Holds {
    HOLDS_NONE,
    HOLDS_SCHEMAS, /* it is one, or an array of them */
    HOLDS_MAP,     /* its members are; those of `dependencies` may be arrays of names instead */
} Holds;

typedef struct RuleDraft RuleDraft;

typedef struct Keyword {
    const char *name;
    Dialect since, until;
    Vocabulary vocabulary;
    Holds holds;
    RuleKind rule;
    Kinds applies_to;
    Kinds operand; /* what its value may be */
    /* Fills in the rule, and says whether to keep it. NULL if the keyword makes none of its own. */
    bool (*compile)(RuleDraft *draft);
} Keyword;

/* In the order in which they are evaluated. A keyword whose meaning changed, or that makes two
 * rules, has several rows, one after the other. */
extern const Keyword KEYWORDS[];
extern const size_t KEYWORD_COUNT;

enum { MOST_KEYWORDS = 80 };

/* The next row of the same keyword, or NULL. */
const Keyword *keyword_next_row(const Keyword *row);

/* The row of a key in `dialect`, or in any dialect for DIALECT_NONE. NULL if there is none. */
const Keyword *keyword_named(const Program *program, const Value *key, Dialect dialect);

/* The row that gives a key its meaning in a resource, or NULL. Unlike keyword_named it minds the
 * vocabularies, and knows that a few keywords are honoured outside their dialects. */
const Keyword *keyword_in_effect(const Program *program, const Value *key,
                                 const Resource *resource);

/* Returns whether to go on to the subschemas of `schema`, which is an object. */
typedef bool SchemaVisitor(void *context, const Value *schema);

/* Visits `schema` and the schemas that its keywords hold, parents first. Follows no reference. */
void visit_schemas(const Program *program, const Resource *resource, const Value *schema,
                   SchemaVisitor *visit, void *context);

/* Sets up the program for the functions above. */
void keywords_index(Program *program);
