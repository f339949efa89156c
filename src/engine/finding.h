/* What the explaining pass found, as a tree that follows the evaluation. Its levels take turns:
 * a schema applied to a value, then that schema's rules, then the schemas that those applied. */
#pragma once

#include "schema/schema.h"

/* How a schema's finding got from its parent's value to its own. */
typedef enum Descent {
    DESCENT_NONE,    /* it is the same value */
    DESCENT_ITEM,    /* to the item at `index` */
    DESCENT_MEMBER,  /* to the value of the member `key` */
    DESCENT_KEY,     /* to `key` itself, for `propertyNames` */
    DESCENT_CONTENT, /* to the JSON inside a string: values from here down are in no source */
} Descent;

typedef struct Finding Finding;

struct Finding {
    const Schema *schema;
    const Rule *rule; /* NULL in a schema's finding */
    const Value *instance;
    Finding *parent, *first_child, *next;
    bool valid;
    bool is_cut; /* a rule stopped at ExplainOptions.max_failures, and more may fail */

    /* In a schema's finding. */
    /* Under `unevaluated*`: a subschema that failed would have evaluated this member or item. */
    bool is_echo;
    /* Where an explanation would outgrow its instance, a schema that fails on the same container
     * twice is explained once. That finding `is_shared`, and each later one has no children but
     * names it in `same_as`. */
    bool is_shared;
    Descent descent;
    const Finding *same_as;
    const Branch *branch; /* of the parent's rule; NULL at the root */
    const Value *key;
    size_t index;

    /* In a rule's finding. */
    const Value *keyword; /* the key to blame: the rule's, or one beside it such as `maxContains` */
    /* RULE_UNIQUE_ITEMS, RULE_UNIQUE_KEYS: the indexes of the two items.
     * RULE_ONE_OF, RULE_CONTAINS: `count` of matches, and the indexes of the first two.
     * One that `is_cut` inside an alternative: the `count` of all members or items that fail. */
    size_t count, first, second;
    union {
        const Value *operand; /* RULE_UNIQUE_KEYS: the array of names */
        /* RULE_CONTENT: why the content is malformed. With a hook, also in RULE_FORMAT: the first
         * line of the reason for which it rejected the value. Either may be empty. */
        Text note;
    };
};

#define FOR_FINDINGS(child, finding) \
    for (const Finding *(child) = (finding)->first_child; (child); (child) = (child)->next)
