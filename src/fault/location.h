/* Where a finding is: in the instance, along the evaluation, and in the schema's file. */
#pragma once

#include "fault/fault.h"
#include "fault/secret.h"

/* Appends the JSON Pointer to the value or member at fault, from the value of `base`, a finding
 * of a value around it or NULL for the root. It stops at a string whose content the value is
 * in. A name longer than `limit` bytes is cut short; SIZE_MAX keeps it whole. */
void location_add_fault(Buffer *out, const Fault *fault, const Finding *base, size_t limit);

/* The pointer from the root to a finding's value, and on to its member `key` if that is not NULL,
 * as a report may show it: with "*" for each key that `secrets` hides and, under HIDE_VARYING, for
 * each index. */
void location_add_shown(Buffer *out, const Finding *finding, const Value *key,
                        const Secrets *secrets, size_t limit);

/* The same from the value of `base`, to the value or member at fault. */
void location_add_shown_from(Buffer *out, const Fault *fault, const Finding *base,
                             const Secrets *secrets, size_t limit);

/* Appends the JSON Pointer through the schema as it was evaluated, with each `$ref` in it. */
void location_add_keyword(Buffer *out, const Finding *finding);

/* The keyword that a rule's finding is known by. For `false` it is the one that led there. */
Text finding_keyword(const Finding *finding);

/* That of a fault's finding, or "typo" or "deprecated" for a warning. */
Text fault_keyword(const Fault *fault);

/* Remembers what takes a search of a schema's source to work out. A zeroed LocationCache is empty.
 */
typedef struct LocationCache {
    Map uris, positions; /* by the address of a schema or a keyword */
    Map locators;        /* by that of a source, whose own is not for threads */
    Buffer scratch;
    Arena arena;
} LocationCache;

/* Of a finding's keyword or schema. */
Text locations_uri(LocationCache *locations, const Finding *finding);
Place locations_place(LocationCache *locations, const Finding *finding);

/* Appends the members `keywordLocation` and `absoluteKeywordLocation` of a JSON object. */
void locations_add_members(LocationCache *locations, Buffer *out, const Finding *finding);

void locations_free(LocationCache *locations);
