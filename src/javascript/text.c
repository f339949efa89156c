/* Nobody lists the helpers that a validator needs: they are found by reading its code for their
 * names, and then theirs in turn. */
#include "javascript/text.h"

#include "base/list.h"
#include "base/map.h"
#include "base/utf8.h"

/* The text of js_runtime.js, which src/transform.mk turns into C. */
extern const char JS_RUNTIME[];

void js_add_escaped(Buffer *out, Text text) {
    for (size_t at = 0, length; at < text.length; at += length ? length : 1) {
        uint32_t c;
        length = utf8_decode(text_from(text, at), &c);
        if (!length)
            c = 0xFFFD;
        if (c == '"' || c == '\\')
            buffer_printf(out, "\\%c", (char)c);
        else if (c >= ' ' && c <= '~' && c != '<' && c != '>')
            buffer_add_byte(out, (char)c);
        else if (c <= 0xFFFF)
            buffer_printf(out, "\\u%04x", (unsigned)c);
        else
            buffer_printf(out, "\\u%04x\\u%04x", (unsigned)high_surrogate(c),
                          (unsigned)low_surrogate(c));
    }
}

void js_add_string(Buffer *out, Text text) {
    buffer_add_byte(out, '"');
    js_add_escaped(out, text);
    buffer_add_byte(out, '"');
}

static void add_object(Buffer *out, const Value *object) {
    bool as_pairs = value_member(object, TEXT("__proto__"));
    buffer_add_string(out, as_pairs ? "objectOf([" : "{");
    FOR_MEMBERS (key, object) {
        buffer_printf(out, "%s%s", key == object + 1 ? "" : ", ", as_pairs ? "[" : "");
        js_add_string(out, value_text(key));
        buffer_add_string(out, as_pairs ? ", " : ": ");
        js_add_value(out, key + 1);
        buffer_add_string(out, as_pairs ? "]" : "");
    }
    buffer_add_string(out, as_pairs ? "])" : "}");
}

void js_add_value(Buffer *out, const Value *value) {
    switch (value->kind) {
    case KIND_NULL: buffer_add_string(out, "null"); break;
    case KIND_BOOLEAN: buffer_add_string(out, value->length ? "true" : "false"); break;
    case KIND_STRING: js_add_string(out, value_text(value)); break;
    case KIND_OBJECT: add_object(out, value); break;
    case KIND_ARRAY:
        buffer_add_byte(out, '[');
        FOR_ITEMS (item, value) {
            buffer_add_string(out, item == value + 1 ? "" : ", ");
            js_add_value(out, item);
        }
        buffer_add_byte(out, ']');
        break;
    default: buffer_add(out, value_text(value));
    }
}

static bool is_in_name(char byte) {
    return ascii_is_letter(byte) || ascii_is_digit(byte) || byte == '_' || byte == '.';
}

/* The length of the comment, string or dotted name that `code` starts with, or else 1. */
static size_t token_length(Text code) {
    size_t length = 1;
    if (text_starts_with(code, TEXT("//")))
        return text_find(code, '\n');
    if (code.data[0] == '"') {
        while (length < code.length && code.data[length] != '"')
            length += code.data[length] == '\\' ? 2 : 1;
        return length + 1;
    }
    while (is_in_name(code.data[0]) && length < code.length && is_in_name(code.data[length]))
        length++;
    return length;
}

/* Moves `*code` past its next name, which it returns; empty at the end. Of "a.b" that is "a". */
static Text take_name(Text *code) {
    while (code->length) {
        Text token = text_slice(*code, 0, token_length(*code));
        *code = text_from(*code, token.length);
        if (ascii_is_letter(token.data[0]))
            return text_slice(token, 0, text_find(token, '.'));
    }
    return TEXT("");
}

typedef struct Helper {
    Text name, code;
    bool is_needed;
} Helper;

static void mark_needed(const Map *helpers, Text code) {
    for (Text name; (name = take_name(&code)).length;) {
        Helper *helper = map_get(helpers, name);
        if (helper && !helper->is_needed) {
            helper->is_needed = true;
            mark_needed(helpers, helper->code);
        }
    }
}

static void add_indented(Buffer *out, Text lines) {
    while (lines.length) {
        Text line = text_slice(lines, 0, text_find(lines, '\n'));
        buffer_printf(out, "    %.*s\n", TEXT_ARGS(line));
        lines = text_from(lines, line.length + 1);
    }
    buffer_add_byte(out, '\n');
}

void js_add_runtime(Buffer *out, Text code) {
    LIST(Helper) helpers = {0};
    for (const char *gap = strstr(JS_RUNTIME, "\n\n"); gap;) {
        const char *start = gap + 2;
        gap = strstr(start, "\n\n");
        Text paragraph = gap ? (Text){start, (size_t)(gap - start)} : text_of(start);
        Text rest = paragraph;
        take_name(&rest); /* "function" or "var" */
        LIST_PUSH(helpers, (Helper){take_name(&rest), paragraph, false});
    }
    Map by_name = {0};
    FOR_LIST (helper, helpers)
        *map_slot(&by_name, helper->name) = helper;
    mark_needed(&by_name, code);
    FOR_LIST (helper, helpers)
        if (helper->is_needed)
            add_indented(out, helper->code);
    map_free(&by_name);
    free(helpers.items);
}
