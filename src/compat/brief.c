/* An example as a message shows it. One that is too long for a line keeps only the way to the part
 * that is refused, as in {..., "cache": {..., "size": 0}}. */
#include "compat/breaks.h"

#include "base/quote.h"
#include "base/utf8.h"
#include "document/writer.h"

enum { LONGEST_WHOLE = 120, LONGEST_PART = 80, LONGEST_STRING = 70, SHOWN_OF_STRING = 12 };

static bool is_long_string(const Value *value) {
    return value->kind == KIND_STRING && utf8_count(value_text(value)) > LONGEST_STRING;
}

static void add_part(Buffer *out, const Value *part) {
    size_t start = out->length;
    if (is_long_string(part)) {
        buffer_add_quoted(out, value_text(part), SHOWN_OF_STRING);
        buffer_printf(out, " (%zu characters)", utf8_count(value_text(part)));
        return;
    }
    json_write_brief(out, part, LONGEST_PART);
    if (part->kind == KIND_ARRAY && out->length - start > LONGEST_PART)
        buffer_printf(out, " (%u item%s)", part->length, part->length == 1 ? "" : "s");
}

static void add_way(Buffer *out, const Value *value, const Value *part) {
    if (value == part) {
        add_part(out, value);
        return;
    }
    bool is_object = value->kind == KIND_OBJECT;
    const Value *child = value + 1;
    while (value_next(child + is_object) <= part)
        child = value_next(child + is_object);
    buffer_add_string(out, is_object ? "{" : "[");
    buffer_add_string(out, child == value + 1 ? "" : "..., ");
    if (is_object) {
        add_part(out, child);
        buffer_add_string(out, ": ");
    }
    child += is_object;
    add_way(out, child, part < child ? child : part);
    buffer_add_string(out, value_next(child) == value_next(value) ? "" : ", ...");
    buffer_add_string(out, is_object ? "}" : "]");
}

void add_brief_example(Buffer *out, const Value *example, const Value *part) {
    size_t start = out->length;
    json_write_brief(out, example, 2 * (size_t)LONGEST_WHOLE);
    if (out->length - start <= LONGEST_WHOLE && !is_long_string(part))
        return;
    out->length = start;
    add_way(out, example, part);
}
