/* A value knows where it starts but not where it ends. So a secret is masked all the way to the
 * next value in the source, and only the brackets and commas before that one are kept. */
#include "report/mask.h"

#include <stdio.h>

#define MASK "***"

typedef struct ValueStart {
    size_t offset;
    bool is_secret;
} ValueStart;

typedef LIST(ValueStart) ValueStarts;

static int compare_starts(const void *a, const void *b) {
    const ValueStart *left = a, *right = b;
    if (left->offset != right->offset)
        return left->offset < right->offset ? -1 : 1;
    return left->is_secret - right->is_secret;
}

/* The scalars and keys that start from `start` to `end`, after the last one that starts before.
 * Aliases and TOML's tables put values out of the source's order, so all of them are looked at. */
static ValueStarts starts_within(Secrets *secrets, const Document *document, size_t start,
                                 size_t end) {
    ValueStarts starts = {0};
    LIST_PUSH(starts, (ValueStart){0});
    for (size_t i = 0; i < document->count; i++) {
        const Value *value = &document->values[i];
        ValueStart found = {.offset = document_offset(document, value)};
        if (value->kind & KINDS_CONTAINER || found.offset >= end ||
            found.offset < starts.items[0].offset)
            continue;
        found.is_secret = secrets_hide(secrets, value);
        if (found.offset >= start)
            LIST_PUSH(starts, found);
        else if (compare_starts(&found, &starts.items[0]) > 0)
            starts.items[0] = found;
    }
    qsort(starts.items, starts.count, sizeof *starts.items, compare_starts);
    return starts;
}

/* What may stay at the end of a secret line: the punctuation after a closing quote, or a comma. */
static size_t length_to_keep(Text text) {
    for (size_t kept = 0; kept < text.length; kept++) {
        char byte = text.data[text.length - 1 - kept];
        if (byte == '"')
            return kept;
        if (!byte || !strchr(",]}[{ \t", byte))
            break;
    }
    return text_ends_with(text, TEXT(","));
}

/* Appends MASK for each line of `secret` that has text, so that `"hunter2"}, ` is `***}, `. */
static void add_masked(Buffer *out, Text secret) {
    while (secret.length) {
        bool has_end = text_find(secret, '\n') < secret.length;
        Text line = text_take_line(&secret), text = text_trim(line);
        size_t indent = text.length ? (size_t)(text.data - line.data) : 0;
        size_t masked = text.length - length_to_keep(text);
        buffer_add(out, text_slice(line, 0, indent));
        buffer_add_string(out, masked ? MASK : "");
        buffer_add(out, text_from(line, indent + masked));
        buffer_add_string(out, has_end ? "\n" : "");
    }
}

MaskedSource mask_source(Buffer *scratch, Secrets *secrets, const Document *document,
                         const Locator *locator, size_t offset, size_t reach) {
    MaskedSource masked = {*locator, offset, false};
    if (!document || !secrets->values.count)
        return masked;
    Text source = locator->source;
    size_t start = offset > reach ? offset - reach : 0;
    size_t end = source.length - offset > reach ? offset + reach : source.length;
    ValueStarts starts = starts_within(secrets, document, start, end);
    scratch->length = 0;
    for (size_t i = 0, at = start; i < starts.count;) {
        bool is_secret = starts.items[i].is_secret;
        while (++i < starts.count && starts.items[i].is_secret == is_secret)
            continue;
        size_t next = i < starts.count ? starts.items[i].offset : end;
        if (offset >= at && (offset < next || next == end)) {
            masked.offset = scratch->length + (is_secret ? 0 : offset - at);
            masked.is_secret = is_secret;
        }
        (is_secret ? add_masked : buffer_add)(scratch, text_slice(source, at, next));
        at = next;
    }
    free(starts.items);
    masked.locator = locator_new(buffer_text(scratch), start ? (Position){1, 2} : locator->origin);
    return masked;
}

static bool is_word_byte(char byte) {
    return ascii_is_letter(byte) || ascii_is_digit(byte) || (uint8_t)byte >= 0x80;
}

/* The length of the quotation or the word that `text` starts with, or 1. */
static size_t token_length(Text text) {
    size_t at = 1;
    if (text.data[0] == '"') {
        while (at < text.length && text.data[at] != '"')
            at += text.data[at] == '\\' ? 2 : 1;
        return at < text.length ? at + 1 : text.length;
    }
    while (text.data[0] != ' ' && at < text.length && text.data[at] != ' ')
        at++;
    return at;
}

/* `at_error` is the word of the source that the error is at. A quotation is taken for the source's
 * unless it is punctuation, such as ",". So is a number, a code point, and that word or a long part
 * of it. NaN is spared, since the advice for it names it anyway. */
static bool repeats_source(Text token, Text at_error) {
    enum { SHORTEST_PART = 4 };
    if (token.data[0] == '"') {
        for (size_t i = 0; i < token.length; i++)
            if (is_word_byte(token.data[i]))
                return true;
        return token.length > strlen("\"---\"");
    }
    while (token.length && !is_word_byte(token.data[token.length - 1]))
        token.length--;
    if (!token.length || text_is(token, "NaN"))
        return false;
    bool is_number =
        !ascii_is_letter(token.data[0]) && ascii_is_digit(token.data[token.length - 1]);
    return is_number || ascii_is_digit(token.data[0]) || text_starts_with(token, TEXT("(U+")) ||
           (token.length < SHORTEST_PART ? text_equal(at_error, token)
                                         : text_contains(at_error, token));
}

void mask_syntax_error(ReadError *error, Text source) {
    size_t start = error->offset < source.length ? error->offset : source.length, end = start;
    while (start > 0 && is_word_byte(source.data[start - 1]))
        start--;
    while (end < source.length && !strchr(" \t\r\n,]}", source.data[end]))
        end++;
    Buffer masked = {0};
    for (Text rest = text_of(error->message); rest.length;) {
        Text token = text_slice(rest, 0, token_length(rest));
        buffer_add(&masked,
                   repeats_source(token, text_slice(source, start, end)) ? TEXT(MASK) : token);
        rest = text_from(rest, token.length);
    }
    snprintf(error->message, sizeof error->message, "%s", buffer_string(&masked));
    buffer_free(&masked);
}
