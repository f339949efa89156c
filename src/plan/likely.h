/* Which branches of a failed `anyOf` or `oneOf` the author of a value may have meant. Explaining
 * the others would be most of the work for a union of many types, and none of it would be shown. */
#pragma once

#include "schema/schema.h"

/* What the branches of each choice say about properties, gathered when the choice first fails. For
 * one thread. */
typedef struct BranchCatalog BranchCatalog;

BranchCatalog *branch_catalog_new(void);
void branch_catalog_free(BranchCatalog *catalog);

/* A flag in `arena` for each branch of `choice`, at least one of which is set. A branch is ruled
 * out, in this order, if
 *   - it takes no value of the container's kind;
 *   - it does not list the value of a tag, such as `"type": "circle"`, that another branch lists;
 *   - no branch lists the tag's value, but another takes any tag, names all the keys and
 *     lacks none that it requires;
 *   - it names none of the object's keys, and another branch names them all.
 * A test that would rule out every branch is passed over. */
const bool *likely_branches(BranchCatalog *catalog, const Rule *choice, const Value *container,
                            Arena *arena);
