/* Inside profile/: what is known of one tool. tools.c has the table. */
#pragma once

#include "profile/profile.h"

/* On a string that is no key: only its type is checked, as for a secret. */
enum { VALUE_ANY_STRING = VALUE_YAML_TAG };

/* Text that the tool replaces with a value before it uses the document. */
typedef struct Expression {
    const char *opener, *closer;
    Kinds gives; /* if it is the whole string; as a part of one, it gives a scalar */
} Expression;

typedef enum TagMeaning {
    TAG_REFERENCE, /* a list of keys that leads to the value that it stands for */
    TAG_FUNCTION,  /* short for a mapping whose one key is the function's name */
    TAG_SECRET,    /* an encrypted string */
} TagMeaning;

typedef struct Tag {
    const char *tag;
    const char *function;
    TagMeaning meaning;
    Kinds takes, gives;
    bool splits_at_dot; /* the string "a.b.c" is short for the list ["a", "b.c"] */
} Tag;

/* Each list is NULL, or ends with an item that is all zeros. */
typedef struct Tool {
    const char *name;
    const char *const *paths;   /* patterns for path_fits */
    const char *const *schemas; /* parts of URLs */
    YamlRules yaml;
    const Tag *tags; /* any other tag is dropped */
    const Expression *expressions;
    /* Words that start an expression in a key, whose value then takes the member's place. */
    const char *const *directives;
    const char *const *flat_lists; /* keys of lists in which an inner list stands for its items */
    /* Keys of mappings whose lists may have any string, though the tool's schema says less. */
    const char *const *free_lists;
    bool has_loose_names;   /* its schemas use `ignoreCase` and `aliases` */
    bool has_openapi_types; /* `nullable`, int-or-string, and null for a member left out */
} Tool;

const Tool *profile_tool(Profile profile);

/* The row for a mapping that is a tagged node or a call of a function, or NULL. */
const Tag *tool_tag(const Tool *tool, const Value *value);

/* The kinds of value that a string or a key may turn into, or 0 if it has no expression. */
Kinds tool_expression(const Tool *tool, const Value *string);

/* The word that makes a key a directive, such as "if" in "${{ if ship }}", or empty text. */
Text tool_directive(const Tool *tool, const Value *key);

static inline bool tool_is_directive(const Tool *tool, const Value *key) {
    return tool->directives && tool_directive(tool, key).length;
}

/* Whether `word` is in one of the table's lists. */
bool is_listed(const char *const *words, Text word);
