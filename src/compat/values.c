/* Builds the values that the search finds, in the layout of document/value.h. */
#include "compat/solver.h"

#include "document/writer.h"
#include "syntax/reader.h"

/* The most values in one example, and the most bytes of their text. */
enum { MOST_VALUES = 1 << 18, MOST_BYTES = 1 << 25 };

const Value *new_literal(Solver *solver, Kinds kind, bool truth) {
    Value *value = solver_allocate(solver, 1, sizeof *value);
    *value = (Value){.kind = kind, .length = truth, .span = 1};
    return value;
}

static Value *new_text(Solver *solver, Kinds kind, Text text) {
    Value *value = solver_allocate(solver, 1, sizeof *value);
    solver_charge(solver, text.length);
    *value = (Value){.kind = kind,
                     .length = (uint32_t)text.length,
                     .text = arena_copy(&solver->arena, text).data};
    return value;
}

const Value *new_number(Solver *solver, Text text) {
    return new_text(solver, number_kind(text), text);
}

const Value *new_string(Solver *solver, Text text) {
    Value *value = new_text(solver, KIND_STRING, text);
    value->hash = key_hash(value->text, value->length);
    return value;
}

Answer answer_too_large(void) {
    return (Answer){.why_unknown = "only a value that is too large to build could show it"};
}

static bool is_too_large(const Value *const *contents, size_t count, size_t *span) {
    size_t bytes = 0;
    for (size_t i = 0; i < count; i++) {
        for (const Value *part = contents[i]; part < value_next(contents[i]); part++) {
            bytes += part->kind & (KIND_STRING | KINDS_NUMBER) ? part->length : 0;
            if (++*span > MOST_VALUES || bytes > MOST_BYTES)
                return true;
        }
    }
    return false;
}

Answer new_container(Solver *solver, Kinds kind, const Value *const *contents, size_t count) {
    size_t span = 1;
    bool is_refused = is_too_large(contents, count, &span);
    solver_spend(solver, span / 4);
    if (is_refused)
        return answer_too_large();
    Value *container = solver_allocate(solver, span, sizeof *container), *next = container + 1;
    *container = (Value){.kind = kind,
                         .length = (uint32_t)(kind == KIND_OBJECT ? count / 2 : count),
                         .span = (uint32_t)span};
    for (size_t i = 0; i < count; i++) {
        size_t length = (size_t)(value_next(contents[i]) - contents[i]);
        memcpy(next, contents[i], length * sizeof *next);
        if (kind == KIND_OBJECT && i % 2 == 0)
            next->hash = key_hash(next->text, next->length);
        next += length;
    }
    return (Answer){.value = container};
}

Verdict side_verdict(const Side *side, const Value *value, Buffer *text) {
    Document document = {0};
    ReadOptions options = READ_DEFAULTS;
    ReadError error;
    Verdict verdict = VERDICT_NONE;
    text->length = 0;
    if (json_write(text, value) &&
        document_read(&document, buffer_text(text), SYNTAX_JSON, &options, &error) == READ_OK)
        verdict = engine_verdict(side->engine, &(Subject){.value = document.values});
    document_free(&document);
    return verdict;
}
