/* A state machine whose states are labels, so that each has its own branches for the processor to
 * learn. It needs no stack: an open container's `span` holds the index of the one around it, and
 * its `length` that one's count so far. */
#include "syntax/json/assemble.h"

#include "base/utf8.h"
#include "syntax/json/json.h"

/* No state looks at more tokens than this before it checks that there are enough. */
enum { LOOKAHEAD = 16 };

/* The window starts small, because after an error the tokens in it are thrown away. */
enum { FIRST_WINDOW = 512 };

void assembler_init(Assembler *assembler, Vectors vectors) {
    assembler->scan = scan_with(vectors);
    assembler->serial = 1;
    memset(assembler->stamps, 0, sizeof assembler->stamps);
}

void assembler_start(Assembler *assembler, Text source, size_t offset, bool lines) {
    assembler->source = source;
    assembler->scanned = offset;
    assembler->window = FIRST_WINDOW;
    assembler->next = assembler->low = assembler->tokens.count = 0;
    assembler->tokens.carry = (ScanCarry){.lines = lines ? UINT64_MAX : 0};
}

static void end_tokens(Assembler *assembler) {
    Tokens *tokens = &assembler->tokens;
    while (tokens->count && tokens->offsets[tokens->count - 1] >= assembler->source.length)
        tokens->count--;
    memset(tokens->bytes + tokens->count, 0, LOOKAHEAD);
    tokens->offsets[tokens->count] = (uint32_t)assembler->source.length;
    assembler->low = SIZE_MAX;
}

void assembler_refill(Assembler *assembler) {
    Tokens *tokens = &assembler->tokens;
    tokens->count -= assembler->next;
    memmove(tokens->bytes, tokens->bytes + assembler->next, tokens->count);
    memmove(tokens->offsets, tokens->offsets + assembler->next, tokens->count * sizeof(uint32_t));
    assembler->next = 0;
    while (tokens->count <= LOOKAHEAD && assembler->scanned < assembler->source.length) {
        size_t start = assembler->scanned, left = assembler->source.length - start;
        assembler->scanned += left < assembler->window ? left : assembler->window;
        assembler->scan(tokens, assembler->source.data, start, assembler->scanned);
        if (assembler->window < SCAN_WINDOW)
            assembler->window *= 2;
    }
    assembler->low = tokens->count - LOOKAHEAD;
    if (assembler->scanned >= assembler->source.length)
        end_tokens(assembler);
}

/* Makes room for every value that the tokens in hand could give, and returns where they go. */
static Value *make_room(const Assembler *assembler, Document *document) {
    size_t most = assembler->tokens.count - assembler->next + 2;
    if (UNLIKELY(document->capacity - document->count < most))
        document_reserve(document, most);
    return document->values + document->count;
}

static NEVER_INLINE Value *refill(Assembler *assembler, Document *document, const Value *out) {
    document->count = (size_t)(out - document->values);
    assembler_refill(assembler);
    return make_room(assembler, document);
}

/* Reads a string that has tokens inside it. Returns its place, which is `out` unless the values
 * moved, or NULL. */
static NEVER_INLINE Value *read_odd_string(Assembler *assembler, Document *document, Value *out) {
    size_t start = assembler_offset(assembler);
    bool escaped = false, foreign = false;
    document->count = (size_t)(out - document->values);
    assembler->next++;
    for (uint8_t token; (token = assembler_peek(assembler)) != '"'; assembler->next++) {
        if (token < ' ')
            return NULL;
        escaped |= token == '\\';
        foreign |= token != '\\';
    }
    Text text = text_slice(assembler->source, start + 1, assembler_offset(assembler));
    assembler->next++;
    if (foreign && utf8_valid_length(text) != text.length)
        return NULL;
    if (escaped) {
        char *room = document_text_room(document, start, text.length);
        text = (Text){room, json_unescape(text, room)};
        if (text.length == SIZE_MAX)
            return NULL;
    }
    out = make_room(assembler, document);
    *out = (Value){.kind = KIND_STRING,
                   .flags = escaped ? VALUE_COPIED : 0,
                   .length = (uint32_t)text.length,
                   .text = text.data};
    return out;
}

static ALWAYS_INLINE bool is_at(const void *bytes, const char *expected, size_t length) {
    return memcmp(bytes, expected, length) == 0;
}

/* Whether a literal or a number may end before `at`. */
static ALWAYS_INLINE bool ends_word(const char *at, const char *end) {
    static const bool ENDS_WORD[256] = {[' '] = true, ['\t'] = true, ['\n'] = true, ['\r'] = true,
                                        [','] = true, [']'] = true,  ['}'] = true};
    return at < end && ENDS_WORD[(uint8_t)*at];
}

/* Stops at `end` or soon after it, within the padding. */
static ALWAYS_INLINE const char *skip_digits(const char *at, const char *end) {
    for (;; at += 8) {
        size_t count = leading_digits(digit_values(at));
        if (count < 8)
            return at + count;
        if (at >= end)
            return at;
    }
}

static NEVER_INLINE bool read_odd_number(Value *out, const char *at, const char *end) {
    Text text = {at, decimal_length((Text){at, (size_t)(end - at)})};
    if (!text.length || !ends_word(at + text.length, end) || !decimal_in_range(text))
        return false;
    *out = (Value){.kind = number_kind(text), .length = (uint32_t)text.length, .text = at};
    return true;
}

/* Integers and plain fractions are settled here. */
static ALWAYS_INLINE bool read_number(Value *out, const char *at, const char *end) {
    const char *digits = at + (*at == '-'), *after = skip_digits(digits, end);
    bool plain = (after > digits) & ((*digits != '0') | (after == digits + 1));
    Kinds kind = KIND_INTEGER;
    if (*after == '.') {
        after = skip_digits(after + 1, end);
        plain &= after[-1] > '0';
        kind = KIND_FRACTION;
    }
    if (UNLIKELY(!plain || !ends_word(after, end)))
        return read_odd_number(out, at, end);
    *out = (Value){
        .kind = kind, .flags = VALUE_PLAIN_NUMBER, .length = (uint32_t)(after - at), .text = at};
    return true;
}

/* Anything but a string or a container. */
static ALWAYS_INLINE bool read_word(Value *out, Text source, uint8_t token, uint32_t offset) {
    const char *at = source.data + offset, *end = source.data + source.length;
    if (token < 'a')
        return read_number(out, at, end);
    /* Which literal it is cannot be predicted, so it is worked out without a branch. */
    bool is_true = is_at(at, "true", 4), is_null = is_at(at, "null", 4), is_f = token == 'f';
    *out = (Value){
        .kind = is_null ? KIND_NULL : KIND_BOOLEAN, .length = is_true, .span = 1, .offset = offset};
    return (is_true | is_null | (is_f & is_at(at + 1, "alse", 4))) && ends_word(at + 4 + is_f, end);
}

/* In an open object's flags: it has too many keys to look back over, and one may be a duplicate. */
enum { CHECK_AT_CLOSE = 0x80, MOST_TO_LOOK_BACK = 128 };

/* For a key whose stamp says that it may have been seen in this object. */
static NEVER_INLINE bool is_duplicate(Value *object, size_t count, const Value *key) {
    if (count > MOST_TO_LOOK_BACK) {
        object->flags = CHECK_AT_CLOSE;
        return false;
    }
    for (const Value *other = object + 1; other < key; other = value_next(other + 1))
        if (other->hash == key->hash && text_equal(value_text(other), value_text(key)))
            return true;
    return false;
}

/* Runs `call`, which uses the assembler's own place among the tokens and may move the values. */
#define OUT_OF_LINE(call) (assembler->next = i, out = (call), i = assembler->next, out)

#define NEED_TOKENS()                  \
    if (UNLIKELY(i >= assembler->low)) \
    (void)OUT_OF_LINE(refill(assembler, document, out))

#define PLAIN_STRING()                                  \
    ((Value){.kind = KIND_STRING,                       \
             .length = offsets[i + 1] - offsets[i] - 1, \
             .text = source + offsets[i] + 1})

/* Reads a value and goes to `after`, or to `open` for a container. */
#define READ_VALUE(after)                                                             \
    if (is_at(tokens + i, "\"\"", 2)) {                                               \
        *out++ = PLAIN_STRING();                                                      \
        i += 2;                                                                       \
        goto after;                                                                   \
    }                                                                                 \
    if (tokens[i] == '{')                                                             \
        goto open_object;                                                             \
    if (tokens[i] == '[')                                                             \
        goto open_array;                                                              \
    if (UNLIKELY(tokens[i] == '"')) {                                                 \
        if (!OUT_OF_LINE(read_odd_string(assembler, document, out)))                  \
            return false;                                                             \
    } else if (UNLIKELY(!read_word(out, assembler->source, tokens[i], offsets[i]))) { \
        return false;                                                                 \
    } else {                                                                          \
        i++;                                                                          \
    }                                                                                 \
    out++;                                                                            \
    goto after

#define OPEN(container_kind)                                                                      \
    if (UNLIKELY(depth_left-- == 0))                                                              \
        return false;                                                                             \
    *out =                                                                                        \
        (Value){.kind = (container_kind), .length = count, .span = open, .offset = offsets[i++]}; \
    open = (uint32_t)(out++ - document->values);                                                  \
    count = 0

static ALWAYS_INLINE bool read_values(Assembler *assembler, Document *document, size_t depth_left) {
    const uint8_t *tokens = assembler->tokens.bytes;
    const uint32_t *offsets = assembler->tokens.offsets;
    const char *source = assembler->source.data;
    size_t i = assembler->next;
    Value *out = make_room(assembler, document);
    uint32_t open = 0, count = 0; /* the innermost open container's index, and its length so far */

    READ_VALUE(done);

    /* array = "[" [value ("," value)*] "]" */
open_array:
    OPEN(KIND_ARRAY);
    if (tokens[i] == ']')
        goto close;
item:
    NEED_TOKENS();
    count++;
    READ_VALUE(after_item);
after_item:
    if (tokens[i] == ',') {
        i++;
        goto item;
    }
    if (UNLIKELY(tokens[i] != ']'))
        return false;
    goto close;

    /* object = "{" [string ":" value ("," string ":" value)*] "}" */
open_object:
    OPEN(KIND_OBJECT);
    if (tokens[i] == '}')
        goto close;
member:
    NEED_TOKENS();
    uint16_t hash;
    if (LIKELY(is_at(tokens + i, "\"\":", 3))) {
        Value key = PLAIN_STRING();
        key.hash = hash = key_hash(key.text, key.length);
        *out = key;
        i += 3;
    } else {
        if (tokens[i] != '"' || !OUT_OF_LINE(read_odd_string(assembler, document, out)) ||
            tokens[i++] != ':')
            return false;
        out->hash = hash = key_hash(out->text, out->length);
    }
    /* The depth keeps a key apart from the same key in an object further in. */
    uint32_t *stamp = &assembler->stamps[(hash + depth_left) % STAMP_COUNT];
    uint32_t serial = assembler->serial + open;
    if (UNLIKELY(*stamp >= serial) && is_duplicate(&document->values[open], count, out))
        return false;
    *stamp = serial;
    out++;
    count++;
    READ_VALUE(after_member);
after_member:
    if (tokens[i] == ',') {
        i++;
        goto member;
    }
    if (UNLIKELY(tokens[i] != '}'))
        return false;

close:
    i++;
    depth_left++;
    Value *closed = &document->values[open];
    uint32_t outer_count = closed->length;
    open = closed->span;
    closed->span = (uint32_t)(out - closed);
    closed->length = count;
    count = outer_count;
    if (UNLIKELY(closed->flags) && document_has_duplicate_keys(document, closed))
        return false;
    closed->flags = 0;
    if (closed == document->values)
        goto done;
    NEED_TOKENS();
    if (document->values[open].kind == KIND_OBJECT)
        goto after_member;
    goto after_item;

done:
    assembler->next = i;
    document->count = (size_t)(out - document->values);
    return true;
}

bool assemble(Assembler *assembler, Document *document, size_t max_depth) {
    document_start(document, assembler->source);
    assembler_peek(assembler);
    bool is_read = read_values(assembler, document, max_depth);
    /* Every index that was used is below this, and below 2^31. */
    size_t used = is_read ? document->count : document->capacity;
    if (LIKELY(assembler->serial + (uint64_t)used < 1U << 30)) {
        assembler->serial += (uint32_t)used;
    } else {
        assembler->serial = 1;
        memset(assembler->stamps, 0, sizeof assembler->stamps);
    }
    return is_read;
}
