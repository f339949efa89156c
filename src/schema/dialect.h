/* The dialects of JSON Schema, and their vocabularies. */
#pragma once

#include "base/text.h"

/* Oldest first. OpenAPI's two are draft 4 with small changes, and so stand next to it. */
typedef enum Dialect {
    DIALECT_NONE,
    DRAFT_3,
    DRAFT_4,
    SWAGGER_2,
    OPENAPI_3_0,
    DRAFT_6,
    DRAFT_7,
    DRAFT_2019_09,
    DRAFT_2020_12,
    V1,
    LATEST = V1,
    DEFAULT_DIALECT = DRAFT_2020_12,
} Dialect;

/* As --dialect takes it, such as "7" or "2020-12". */
const char *dialect_name(Dialect dialect);
Dialect dialect_named(Text name);

/* As a message says it, such as "draft 7" or "OpenAPI 3.0". */
const char *dialect_title(Dialect dialect);

static inline bool dialect_is_openapi(Dialect dialect) {
    return dialect == SWAGGER_2 || dialect == OPENAPI_3_0;
}

/* The keyword that gives a schema its URI. */
static inline Text id_keyword(Dialect dialect) {
    return dialect < DRAFT_6 ? TEXT("id") : TEXT("$id");
}

/* The URI of its meta-schema, as `$schema` should spell it. OpenAPI's two have draft 4's. */
Text dialect_uri(Dialect dialect);

/* The dialect that a `$schema` names, with or without "#" and with http or https. */
Dialect dialect_of_uri(Text uri);

/* The same for any part of a dialect's meta-schema, such as ".../draft/2019-09/meta/core". */
Dialect dialect_of_part(Text uri);

/* The path of a URI at json-schema.org, such as "draft-07/schema", or else empty text. */
Text standard_uri_path(Text uri);

typedef enum Vocabulary {
    VOCAB_CORE = 1 << 0,
    VOCAB_APPLICATOR = 1 << 1,
    VOCAB_UNEVALUATED = 1 << 2,
    VOCAB_VALIDATION = 1 << 3,
    VOCAB_META_DATA = 1 << 4,
    VOCAB_FORMAT = 1 << 5,
    VOCAB_CONTENT = 1 << 6,
    VOCAB_STANDARD = (1 << 7) - 1,
    VOCAB_FORMAT_ASSERTION = 1 << 7,
} Vocabulary;

/* What an entry of `$vocabulary` turns on, or 0 for a URI that jsv does not know. */
unsigned vocabularies_of_uri(Text uri, bool required);
