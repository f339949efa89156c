/* The quick first pass for warnings. It finds every key that may be a typo and every value that may
 * be deprecated, going by all the schemas that may apply. Most instances have none. */
#pragma once

#include "fault/schema_set.h"

typedef struct Suspects {
    SchemaSets sets;
    LIST(const Value *) values; /* keys and values, in the order of the document */
} Suspects;

/* Adds the suspects in `value`, which has the schemas of `set`. */
void suspects_find(Suspects *suspects, SchemaSet *set, const Value *value);
