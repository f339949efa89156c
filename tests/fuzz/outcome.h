/* What must hold after the YAML or the TOML reader has been given anything at all. */
#pragma once

#include "document/writer.h"
#include "syntax/json/json.h"

static inline void require(bool holds) {
    if (!holds)
        abort();
}

/* Small limits, so that they are met; the input's length chooses how duplicates are treated. */
static inline ReadOptions options_for(size_t size) {
    return (ReadOptions){.max_depth = 12, .max_size = 1 << 16, .allow_duplicate_keys = size % 2};
}

/* An error lies in the source. So does each value of a document, and the strict JSON reader, held
 * to the same depth, finds as many values in what is written from it. */
static inline void check_outcome(ReadStatus status, const Document *document,
                                 const ReadError *error, Text source) {
    if (status != READ_OK) {
        require(error->message[0] && error->offset <= source.length);
        require(!error->has_related || error->related <= source.length);
        return;
    }
    require(value_next(document->values) == document->values + document->count);
    for (size_t i = 0; i < document->count; i++)
        require(document_offset(document, &document->values[i]) <= source.length);
    Buffer json = {0};
    json_write(&json, document->values);
    ReadOptions strict = READ_DEFAULTS;
    strict.max_depth = options_for(0).max_depth;
    Document again = {0};
    ReadError unused;
    require(json_read(&again, buffer_text(&json), 0, SYNTAX_JSON, &strict, &unused) == READ_OK);
    require(again.count == document->count);
    document_free(&again);
    buffer_free(&json);
}
