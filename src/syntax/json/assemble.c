/* A state machine whose states are labels, so that each has its own branches for the processor to
 * learn. It needs no stack: an open container's `span` says how many values back the one around it
 * is, and is 0 in the outermost. */
#include "syntax/json/assemble.h"

#include "base/utf8.h"
#include "syntax/json/assemble_word.h"
#include "syntax/json/json.h"

/* No state looks at more tokens than this before it checks that there are enough. */
enum { LOOKAHEAD = 16 };

/* The window starts small, because after an error the tokens in it are thrown away. */
enum { FIRST_WINDOW = 512 };

void assembler_init(Assembler *assembler, Vectors vectors) {
    assembler->scan = scan_with(vectors);
    assembler->next = 0;
    assembler->tokens.offsets[0] = UINT32_MAX; /* so that the first start clears the stamps */
}

void assembler_start(Assembler *assembler, Text source, size_t offset, bool lines) {
    /* Stamps from further on would look recent, and each cost a search. */
    if (offset < assembler_offset(assembler))
        memset(assembler->stamps, 0, sizeof assembler->stamps);
    assembler->source = source;
    assembler->scanned = offset;
    assembler->window = FIRST_WINDOW;
    assembler->next = assembler->low = assembler->tokens.count = 0;
    assembler->tokens.carry = (ScanCarry){0};
    assembler->tokens.has_lines = lines;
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

/* Copies in blocks, and so reads and writes into the padding. */
static ALWAYS_INLINE char *copy_run(char *out, const char *from, size_t length) {
    enum { BLOCK = 32 };
    size_t at = 0;
    do
        memcpy(out + at, from + at, BLOCK);
    while ((at += BLOCK) < length);
    return out + length;
}

/* Decodes the string between the tokens at `first` and `last`, which say where its escapes are.
 * Returns the length, or SIZE_MAX if an escape is not a backslash and one letter. */
static size_t decode_short_escapes(const Assembler *assembler, size_t first, size_t last,
                                   char *room) {
    static const char MEANINGS[256] = {['"'] = '"',  ['\\'] = '\\', ['/'] = '/',  ['b'] = '\b',
                                       ['f'] = '\f', ['n'] = '\n',  ['r'] = '\r', ['t'] = '\t'};
    const Tokens *tokens = &assembler->tokens;
    const char *source = assembler->source.data;
    size_t from = tokens->offsets[first] + 1;
    char *out = room;
    for (size_t i = first + 1; i < last; i++) {
        if (tokens->bytes[i] != '\\')
            continue;
        size_t at = tokens->offsets[i];
        char meaning = MEANINGS[(uint8_t)source[at + 1]];
        if (!meaning)
            return SIZE_MAX;
        out = copy_run(out, source + from, at - from);
        *out++ = meaning;
        from = at + 2;
    }
    return (size_t)(copy_run(out, source + from, tokens->offsets[last] - from) - room);
}

/* Reads a string that has tokens inside it. Returns its place, which is `out` unless the values
 * moved, or NULL. */
static NEVER_INLINE Value *read_odd_string(Assembler *assembler, Document *document, Value *out) {
    size_t first = assembler->next, start = assembler_offset(assembler);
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
    size_t last = assembler->next++;
    if (foreign && utf8_valid_length(text) != text.length)
        return NULL;
    if (escaped) {
        char *room = document_text_room(document, start, text.length);
        bool has_all_tokens = last > first && assembler->tokens.offsets[first] == start;
        size_t length =
            has_all_tokens ? decode_short_escapes(assembler, first, last, room) : SIZE_MAX;
        text = (Text){room, length != SIZE_MAX ? length : json_unescape(text, room)};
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

/* In an open object's flags: it has too many keys to look back over, and one may be a duplicate. */
enum { CHECK_AT_CLOSE = 0x80, MOST_TO_LOOK_BACK = 128 };

/* For a key whose stamp says that it may have been seen in this object. */
static NEVER_INLINE bool is_duplicate(Value *object, const Value *key) {
    if (object->length > MOST_TO_LOOK_BACK) {
        object->flags = CHECK_AT_CLOSE;
        return false;
    }
    for (const Value *other = object + 1; other < key; other = value_next(other + 1))
        if (other->hash == key->hash && text_equal(value_text(other), value_text(key)))
            return true;
    return false;
}

/* For an object that is still open, and is about to end at `end`. */
static NEVER_INLINE bool has_duplicate_at_close(Document *document, Value *object,
                                                const Value *end) {
    uint32_t to_outer = object->span;
    object->flags = 0;
    object->span = (uint32_t)(end - object);
    bool has_duplicate = document_has_duplicate_keys(document, object);
    object->span = to_outer;
    return has_duplicate;
}

/* Runs `call`, which uses the assembler's own place among the tokens and may move the values. */
#define OUT_OF_LINE(call)                                                                    \
    (assembler->next = i, assembler->open = (size_t)(open - document->values), out = (call), \
     i = assembler->next, open = document->values + assembler->open, out)

#define NEED_TOKENS()                  \
    if (UNLIKELY(i >= assembler->low)) \
    (void)OUT_OF_LINE(refill(assembler, document, out))

#define TOKEN(ahead) assembler->tokens.bytes[i + (ahead)]
#define OFFSET(ahead) assembler->tokens.offsets[i + (ahead)]
#define TOKENS_ARE(expected) is_at(&TOKEN(0), expected, sizeof(expected) - 1)

#define ADD_PLAIN_STRING()                                       \
    set_head(out, KIND_STRING, 0, 0, OFFSET(1) - OFFSET(0) - 1); \
    out++->text = source + OFFSET(0) + 1

/* Reads a value and goes to `after`, or to `open` for a container. */
#define READ_VALUE(after)                                                            \
    if (LIKELY(TOKENS_ARE("\"\""))) {                                                \
        ADD_PLAIN_STRING();                                                          \
        i += 2;                                                                      \
        goto after;                                                                  \
    }                                                                                \
    if (TOKEN(0) == '{')                                                             \
        goto open_object;                                                            \
    if (TOKEN(0) == '[')                                                             \
        goto open_array;                                                             \
    if (UNLIKELY(TOKEN(0) == '"')) {                                                 \
        if (!OUT_OF_LINE(read_odd_string(assembler, document, out)))                 \
            return false;                                                            \
    } else if (UNLIKELY(!read_word(out, &assembler->source, TOKEN(0), OFFSET(0)))) { \
        return false;                                                                \
    } else {                                                                         \
        i++;                                                                         \
    }                                                                                \
    out++;                                                                           \
    goto after

#define OPEN(kind)                      \
    if (UNLIKELY(depth_left-- == 0))    \
        return false;                   \
    set_head(out, kind, 0, 0, 0);       \
    out->span = (uint32_t)(out - open); \
    out->offset = OFFSET(0);            \
    open = out++

static ALWAYS_INLINE bool read_values(Assembler *assembler, Document *document, size_t depth_left) {
    const char *source = assembler->source.data;
    size_t i = assembler->next;
    Value *out = make_room(assembler, document);
    Value *open = out; /* the innermost open container */
    size_t key_offset;
    uint16_t hash;

    if (LIKELY(TOKEN(0) == '{'))
        goto open_object;
    READ_VALUE(after_scalar);

    /* array = "[" [value ("," value)*] "]" */
open_array:
    OPEN(KIND_ARRAY);
    /* Most arrays are lists of plain strings, and have a shorter way. */
    for (i++; TOKENS_ARE("\"\",\"") && i < assembler->low; i += 3) {
        ADD_PLAIN_STRING();
    }
    if (TOKENS_ARE("\"\"]")) {
        ADD_PLAIN_STRING();
        i += 2;
    }
    open->length = (uint32_t)(out - open - 1);
    if (TOKEN(0) == ']') {
        open->flags = VALUE_ONLY_STRINGS;
        goto close;
    }
item:
    NEED_TOKENS();
    open->length++;
    READ_VALUE(after_item);
after_item:
    if (TOKEN(0) == ',') {
        i++;
        goto item;
    }
    if (UNLIKELY(TOKEN(0) != ']'))
        return false;
    goto close;

    /* object = "{" [string ":" value ("," string ":" value)*] "}" */
open_object:
    OPEN(KIND_OBJECT);
    if (LIKELY(TOKENS_ARE("{\"\":")))
        goto plain_key;
    i++;
    if (TOKEN(0) == '}')
        goto close;
odd_key:
    key_offset = OFFSET(0);
    if (TOKEN(0) != '"' || !OUT_OF_LINE(read_odd_string(assembler, document, out)) ||
        TOKEN(0) != ':')
        return false;
    out->hash = hash = key_hash(out->text, out->length);
    i++;
    goto after_key;
plain_key:
    key_offset = (size_t)OFFSET(1) + 1;
    size_t length = OFFSET(2) - key_offset;
    hash = key_hash(source + key_offset, length);
    set_head(out, KIND_STRING, 0, hash, (uint32_t)length);
    out->text = source + key_offset;
    i += 4;
after_key:;
    /* The depth keeps a key apart from the same key in an object further in. */
    uint32_t *stamp = &assembler->stamps[(hash + depth_left) % STAMP_COUNT];
    bool may_be_duplicate = *stamp > open->offset;
    *stamp = (uint32_t)key_offset;
    if (UNLIKELY(may_be_duplicate) && is_duplicate(open, out))
        return false;
    out++;
    open->length++;
    NEED_TOKENS();
    READ_VALUE(after_member);
after_member:
    if (LIKELY(TOKENS_ARE(",\"\":")))
        goto plain_key;
    if (UNLIKELY(TOKEN(0) != '}')) {
        if (TOKEN(0) != ',')
            return false;
        i++;
        goto odd_key;
    }
    if (UNLIKELY(open->flags & CHECK_AT_CLOSE) && has_duplicate_at_close(document, open, out))
        return false;

close:
    i++;
    depth_left++;
    size_t to_outer = open->span;
    open->span = (uint32_t)(out - open);
    if (!to_outer)
        goto done;
    open -= to_outer;
    NEED_TOKENS();
    if (open->kind == KIND_OBJECT)
        goto after_member;
    goto after_item;

    /* A word with no token after it may be cut short by the end of the source. */
after_scalar:
    if (out[-1].kind != KIND_STRING && i >= assembler->tokens.count)
        return false;
done:
    assembler->next = i;
    document->count = (size_t)(out - document->values);
    return true;
}

bool assemble(Assembler *assembler, Document *document, size_t max_depth) {
    document_start(document, assembler->source);
    assembler_peek(assembler);
    return read_values(assembler, document, max_depth);
}
