/* The fast JSON reader against a model of json_cursor.h's contract that knows only the careful
 * reader. */
#pragma once

#include "syntax/json/cursor.h"
#include "syntax/json/json.h"

#include <stdlib.h>

/* What one call of json_cursor_next gives, and leaves to be asked. */
typedef struct Answer {
    ReadStatus status;
    Document document;
    ReadError error;
    Text record;
    size_t offset, lines;
    bool after_comma;
} Answer;

typedef struct Model {
    Text source;
    const ReadOptions *options;
    size_t offset, lines;
    bool is_over;
} Model;

static inline size_t after_space(Text source, size_t at) {
    while (at < source.length && source.data[at] && strchr(" \t\r\n", source.data[at]))
        at++;
    return at;
}

static inline void model_one(Model *model, Answer *answer) {
    answer->status = json_read(&answer->document, model->source, model->offset, SYNTAX_JSON,
                               model->options, &answer->error);
    answer->record = text_from(model->source, model->offset);
    model->offset = model->source.length;
    model->is_over = true;
}

static inline void model_line(Model *model, Answer *answer) {
    Text source = model->source;
    size_t start = model->offset, first = after_space(source, start);
    for (size_t at = start; at < first; at++) {
        model->lines += source.data[at] == '\n';
        start = source.data[at] == '\n' ? at + 1 : start;
    }
    model->offset = source.length;
    answer->lines = model->lines;
    if (first == source.length)
        return;
    size_t end = first + text_find(text_from(source, first), '\n');
    answer->status =
        json_read(&answer->document, (Text){source.data, end - (source.data[end - 1] == '\r')},
                  start, SYNTAX_NDJSON, model->options, &answer->error);
    model->lines += end < source.length;
    model->offset = end + (end < source.length);
    answer->record = text_slice(source, start, model->offset);
}

static inline void model_value(Model *model, Answer *answer, bool is_item) {
    Text source = model->source;
    size_t start = model->offset = after_space(source, model->offset), end = start;
    if (start == source.length || (is_item && source.data[start] == ']'))
        return;
    answer->status = json_read_value(&answer->document, source, &end, SYNTAX_JSON, model->options,
                                     &answer->error);
    model->is_over = answer->status != READ_OK;
    answer->record = text_slice(source, start, model->is_over ? source.length : end);
    if (model->is_over)
        return;
    size_t next = after_space(source, end);
    answer->after_comma = is_item && next < source.length && source.data[next] == ',';
    model->offset = answer->after_comma ? next + 1 : end;
    model->is_over = is_item && !answer->after_comma;
}

static inline void model_next(Model *model, Framing framing, Answer *answer) {
    answer->status = READ_END;
    answer->after_comma = false;
    if (framing == FRAMING_LINES)
        model_line(model, answer);
    else if (!model->is_over && framing == FRAMING_ONE)
        model_one(model, answer);
    else if (!model->is_over)
        model_value(model, answer, framing == FRAMING_ITEMS);
    answer->offset = model->offset;
}

static inline bool same_value(const Document *a, const Document *b, size_t index) {
    const Value *x = &a->values[index], *y = &b->values[index];
    if (x->kind != y->kind || x->length != y->length || x->hash != y->hash ||
        document_offset(a, x) != document_offset(b, y))
        return false;
    return x->kind & (KIND_STRING | KINDS_NUMBER) ? text_equal(value_text(x), value_text(y))
                                                  : x->span == y->span;
}

static inline bool same_error(const ReadError *a, const ReadError *b) {
    return a->offset == b->offset && a->truncated == b->truncated &&
           a->has_related == b->has_related && (!a->has_related || a->related == b->related) &&
           strcmp(a->message, b->message) == 0;
}

static inline const char *difference(const Answer *a, const Answer *b, Framing framing) {
    if (a->status != b->status)
        return "status";
    if (a->offset != b->offset || (framing == FRAMING_LINES && a->lines != b->lines))
        return "place";
    if (a->status == READ_END)
        return NULL;
    if (!text_equal(a->record, b->record) || (a->record.length && a->record.data != b->record.data))
        return "record";
    if (framing == FRAMING_ITEMS && a->after_comma != b->after_comma)
        return "comma";
    if (a->status != READ_OK)
        return same_error(&a->error, &b->error) ? NULL : "error";
    if (a->document.count != b->document.count ||
        a->document.duplicates.count != b->document.duplicates.count)
        return "count";
    for (size_t i = 0; i < a->document.count; i++)
        if (!same_value(&a->document, &b->document, i))
            return "value";
    return NULL;
}

/* A cursor for each set of vectors that the processor has. Zero it, and use it for many texts. */
typedef struct Readers {
    JsonCursor *cursors[VECTORS_COUNT];
    Answer careful, fast;
    Vectors culprit;
    size_t accepted, refused;
} Readers;

static inline void cursor_next(JsonCursor *cursor, Answer *answer) {
    answer->status = json_cursor_next(cursor, &answer->document, &answer->record, &answer->error);
    answer->offset = json_cursor_offset(cursor);
    answer->lines = json_cursor_lines(cursor);
    answer->after_comma = json_cursor_after_comma(cursor);
}

/* What the cursor of `readers->culprit` gets wrong, or NULL. `source` is padded. */
static inline const char *readers_disagreement(Readers *readers, Text source, size_t offset,
                                               Framing framing, const ReadOptions *options) {
    for (Vectors vectors = 0; vectors < VECTORS_COUNT; vectors++) {
        if (!readers->cursors[vectors] && cpu_has(vectors))
            readers->cursors[vectors] = json_cursor_new_with(vectors);
        if (readers->cursors[vectors])
            json_cursor_start(readers->cursors[vectors], source, offset, framing, options);
    }
    Model model = {source, options, offset, 0, false};
    do {
        model_next(&model, framing, &readers->careful);
        readers->accepted += readers->careful.status == READ_OK;
        readers->refused += readers->careful.status > READ_END;
        for (readers->culprit = 0; readers->culprit < VECTORS_COUNT; readers->culprit++) {
            if (!readers->cursors[readers->culprit])
                continue;
            cursor_next(readers->cursors[readers->culprit], &readers->fast);
            const char *wrong = difference(&readers->careful, &readers->fast, framing);
            if (wrong)
                return wrong;
        }
    } while (readers->careful.status != READ_END);
    return NULL;
}

static inline void readers_free(Readers *readers) {
    for (Vectors vectors = 0; vectors < VECTORS_COUNT; vectors++)
        json_cursor_free(readers->cursors[vectors]);
    document_free(&readers->careful.document);
    document_free(&readers->fast.document);
}

/* A copy with exactly the padding that is promised, filled with `filler` over and over, so that the
 * sanitizers see a read beyond it and the results show a read within it. The caller frees it. */
static inline char *copy_with_padding(Text text, Text filler) {
    char *copy = reallocate(NULL, text.length + TEXT_PADDING, 1);
    if (text.length)
        memcpy(copy, text.data, text.length);
    for (size_t i = 0; i < TEXT_PADDING; i++)
        copy[text.length + i] = filler.data[i % filler.length];
    return copy;
}
