/* What a schema asks of the items of an array that is too large to hold. Its items are checked one
 * by one as they are read, before it is known which branches of the schemas around the array will
 * apply. So they are checked against every rule that might. */
#pragma once

#include "transform/prune.h"

typedef struct ItemRules {
    /* Each is a RULE_ITEMS, RULE_CONTAINS, RULE_UNIQUE_ITEMS or RULE_UNIQUE_KEYS. */
    LIST(const Rule *) rules;
    size_t prefix;       /* this many items at the start have schemas of their own, or none */
    const Rule *blocker; /* a rule that needs all the items at once, or NULL */
    /* A rule on the way that treats items by their index, such as `prefixItems`, or NULL. */
    const Rule *by_index;
} ItemRules;

/* The rules for the array at the end of `path`. The caller frees the list. */
ItemRules item_rules_find(const Program *program, const PathStep *path, size_t length);
