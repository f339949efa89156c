/* Keeps secret values out of the source text that a report shows. */
#pragma once

#include "document/position.h"
#include "fault/secret.h"

/* The part of a source around one place, with each secret value as "***". */
typedef struct MaskedSource {
    Locator locator;
    size_t offset;  /* of that place */
    bool is_secret; /* the place itself was masked */
} MaskedSource;

/* Covers `reach` bytes on each side of `offset`. The text is put in `scratch`, unless the document
 * has no secret. */
MaskedSource mask_source(Buffer *scratch, Secrets *secrets, const Document *document,
                         const Locator *locator, size_t offset, size_t reach);

/* Takes out of the error's message whatever it repeats from `source`. */
void mask_syntax_error(ReadError *error, Text source);
