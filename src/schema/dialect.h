/* The dialects of JSON Schema, and their vocabularies. */
#pragma once

#include "base/text.h"

typedef enum Dialect {
    DIALECT_NONE,
    DRAFT_4,
    DRAFT_6,
    DRAFT_7,
    DRAFT_2019_09,
    DRAFT_2020_12,
    LATEST = DRAFT_2020_12,
} Dialect;

/* As --dialect takes it, such as "7" or "2020-12". */
const char *dialect_name(Dialect dialect);
Dialect dialect_named(Text name);

/* The URI of its meta-schema, as `$schema` should spell it. */
Text dialect_uri(Dialect dialect);

/* The dialect that a `$schema` names, with or without "#" and with http or https. */
Dialect dialect_of_uri(Text uri);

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
