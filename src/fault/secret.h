/* Which of an instance's values and keys a report may not show. A value is secret if any schema
 * that may apply to it has `writeOnly` or `format: password`, and so is everything inside it. */
#pragma once

#include "document/document.h"
#include "engine/finding.h"
#include "fault/schema_set.h"

typedef enum Hiding {
    HIDE_SECRETS,
    /* Also what varies between records that have the same fault: every value, size and index. */
    HIDE_VARYING,
    /* Every value and size, and the keys that are data, for --hide-values. */
    HIDE_ALL,
} Hiding;

/* One thread's. Zero it, and set `hiding`. */
typedef struct Secrets {
    Hiding hiding;
    LIST(const Value *) values; /* the outermost secret ones, in the order of the document */
    const Document *document;
    const Schema *plain_schema; /* the last that was found to have no secrets */
    SchemaSets sets;
} Secrets;

/* Whether any instance of the schema can have a secret value. */
bool secrets_are_possible(Secrets *secrets, const Schema *schema);

/* Finds the secret values within `value`, which is in `document` and which `schema` applies to, and
 * forgets earlier ones. What it finds does not depend on `hiding`. */
void secrets_find(Secrets *secrets, const Schema *schema, const Value *value,
                  const Document *document);

/* Whether a value may not be shown: it is secret or holds a secret, or all values are hidden. */
bool secrets_hide(const Secrets *secrets, const Value *value);

/* Whether a key may not be shown. Under HIDE_ALL, and inside a secret value, that is so for a key
 * that is data: one that its schemas do not declare, and that is a map's key or is no plain word.
 * `object` is a finding whose value has the key. */
bool secrets_hide_key(const Secrets *secrets, const Finding *object, const Value *key);

void secrets_free(Secrets *secrets);
