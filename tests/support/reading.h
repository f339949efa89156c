/* For tests of the YAML and TOML readers: what a source reads as, in one line of text. */
#pragma once

#include "document/position.h"
#include "document/writer.h"
#include "profile/profile.h"
#include "support/check.h"
#include "syntax/toml/toml.h"
#include "syntax/yaml/yaml.h"

typedef enum Showing { SHOW_VALUES, SHOW_PLACES } Showing;

typedef struct Reading {
    bool is_toml;
    ReadOptions options;
    Showing showing;
    Profile profile;
} Reading;

typedef struct Example {
    const char *source, *outcome;
} Example;

/* A document as JSON, or as the place of each key and value; an error as "LINE:COLUMN: message",
 * after "limit " if it is one. */
static inline void add_outcome(Buffer *out, Reading reading, Text source, ReadStatus status,
                               const Document *document, const ReadError *error) {
    Locator locator = locator_new(source, FILE_START);
    if (status != READ_OK) {
        Position place = locate(&locator, error->offset);
        buffer_printf(out, "%s%zu:%zu: ", status == READ_OVER_LIMIT ? "limit " : "", place.line,
                      place.column);
        read_error_describe(error, &locator, out);
    } else if (reading.showing == SHOW_VALUES) {
        size_t start = out->length;
        if (!json_write(out, document->values)) { /* only the brief form can show Infinity */
            out->length = start;
            json_write_brief(out, document->values, 1000);
        }
    } else {
        for (size_t i = 0; i < document->count; i++) {
            Position place = locate(&locator, document_offset(document, &document->values[i]));
            buffer_printf(out, "%s%zu:%zu", i ? " " : "", place.line, place.column);
        }
    }
}

/* The outcome of each document, with " | " between them. */
static inline void add_outcomes(Buffer *out, Reading reading, Text text) {
    Buffer padded = {0};
    buffer_add(&padded, text);
    Text source = buffer_text(&padded);
    Document document = {0};
    ReadError error;
    if (reading.is_toml) {
        ReadStatus status = toml_read(&document, source, &reading.options, &error);
        add_outcome(out, reading, source, status, &document, &error);
    } else {
        YamlStream *stream = yaml_stream_new(source, &reading.options);
        for (ReadStatus status;
             (status = yaml_stream_next(stream, &document, &error)) != READ_END;) {
            status =
                profile_apply(reading.profile, status, stream, &document, &reading.options, &error);
            buffer_add_string(out, out->length ? " | " : "");
            add_outcome(out, reading, source, status, &document, &error);
        }
        yaml_stream_free(stream);
    }
    document_free(&document);
    buffer_free(&padded);
}

/* An expected outcome that ends in "..." need only be how the true one starts. */
static inline void check_example(Reading reading, Example example, const char *file, int line) {
    Buffer found = {0};
    add_outcomes(&found, reading, text_of(example.source));
    Text expected = text_of(example.outcome);
    if (!text_ends_with(expected, TEXT("...")) ||
        !text_starts_with(buffer_text(&found), text_slice(expected, 0, expected.length - 3)))
        check_text(buffer_text(&found), example.outcome, file, line);
    buffer_free(&found);
}

#define CHECK_READS(reading, source, outcome) \
    check_example(reading, (Example){source, outcome}, __FILE__, __LINE__)

static inline void add_repeated(Buffer *out, const char *text, size_t times) {
    while (times--)
        buffer_add_string(out, text);
}
