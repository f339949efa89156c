/* Documents from string literals, for tests of the document model. */
#pragma once

#include "document/position.h"
#include "document/writer.h"
#include "syntax/json/json.h"

/* A zeroed Sample is ready to read into, and can be read into again. */
typedef struct Sample {
    Buffer source, scratch;
    Document document;
    ReadError error;
    ReadStatus status;
} Sample;

/* A padded copy of `text`, which lasts until the sample is next used. */
static inline Text sample_source(Sample *sample, Text text) {
    sample->source.length = 0;
    buffer_add(&sample->source, text);
    return buffer_text(&sample->source);
}

/* The root, or NULL after an error. */
static inline const Value *sample_read_with(Sample *sample, Text text, Syntax syntax,
                                            const ReadOptions *options) {
    sample->status = json_read(&sample->document, sample_source(sample, text), 0, syntax, options,
                               &sample->error);
    return sample->status == READ_OK ? sample->document.values : NULL;
}

static inline const Value *sample_read(Sample *sample, const char *text, Syntax syntax) {
    return sample_read_with(sample, text_of(text), syntax, &READ_DEFAULTS);
}

/* What was last read, as compact JSON, or else its error as "LINE:COLUMN: MESSAGE". */
static inline Text sample_outcome(Sample *sample) {
    sample->scratch.length = 0;
    if (sample->status == READ_OK) {
        json_write(&sample->scratch, sample->document.values);
    } else {
        Buffer message = {0};
        Locator locator = locator_new(buffer_text(&sample->source), FILE_START);
        Position place = read_error_describe(&sample->error, &locator, &message);
        buffer_printf(&sample->scratch, "%zu:%zu: %s", place.line, place.column,
                      buffer_string(&message));
        buffer_free(&message);
    }
    return buffer_text(&sample->scratch);
}

/* Whether both hold the same values, in the same order and with numbers spelt alike. */
static inline bool samples_are_identical(const Sample *a, const Sample *b) {
    bool same = a->document.values && b->document.values && a->document.count == b->document.count;
    for (size_t i = 0; same && i < a->document.count; i++) {
        const Value *x = &a->document.values[i], *y = &b->document.values[i];
        same = x->kind == y->kind && x->length == y->length && x->hash == y->hash &&
               (x->kind & (KIND_STRING | KINDS_NUMBER) ? text_equal(value_text(x), value_text(y))
                                                       : x->span == y->span);
    }
    return same;
}

static inline void sample_free(Sample *sample) {
    buffer_free(&sample->source);
    buffer_free(&sample->scratch);
    document_free(&sample->document);
}

static inline void buffer_add_repeated(Buffer *buffer, const char *string, size_t times) {
    while (times--)
        buffer_add_string(buffer, string);
}
