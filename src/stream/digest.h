/* What `uniqueItems` and `uniqueKeys` remember of the items of a streamed array: 16 bytes of each.
 * Equal values have equal digests. Among a billion different values, the chance that two are taken
 * for equal is about one in a billion. */
#pragma once

#include "document/table.h"

typedef struct Digest {
    uint64_t high, low;
} Digest;

Digest digest_of_value(const Value *value, Leniency leniency);

/* Of the members of `item` that the array `names` lists. False if it lacks one. */
bool digest_of_members(const Value *item, const Value *names, Leniency leniency, Digest *digest);

/* A zeroed table is empty. */
typedef struct DigestTable {
    Digest *slots;
    size_t count, size;
} DigestTable;

/* The index that the digest already has, or else `index`, which it is given. */
size_t digest_table_add(DigestTable *table, Digest digest, size_t index);

void digest_table_free(DigestTable *table);
