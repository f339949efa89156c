/* Adds values to a document, and finds duplicate keys as each object is closed. */
#include "document/document.h"

#include "base/quote.h"

#include <stdio.h>

ReadStatus read_fail(ReadError *error, ReadStatus status, size_t offset, const char *format, ...) {
    *error = (ReadError){.offset = offset};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    return status;
}

ReadStatus read_too_deep(ReadError *error, size_t offset, const ReadOptions *options) {
    return read_fail(error, READ_OVER_LIMIT, offset,
                     "nested deeper than the limit of %zu levels; --max-depth raises it",
                     options->max_depth);
}

void document_free(Document *document) {
    free(document->values);
    free(document->duplicates.items);
    arena_free(&document->arena);
    *document = (Document){0};
}

size_t document_offset(const Document *document, const Value *value) {
    if (!(value->kind & (KIND_STRING | KINDS_NUMBER)))
        return value->offset;
    if (!(value->flags & VALUE_COPIED))
        return (size_t)(value->text - document->source.data) -
               (value->kind == KIND_STRING && !(value->flags & VALUE_BARE));
    uint32_t offset;
    memcpy(&offset, value->text - sizeof offset, sizeof offset);
    return offset;
}

void document_reserve(Document *document, size_t count) {
    if (document->capacity - document->count >= count)
        return;
    document->capacity = document->capacity + document->capacity / 2 + count + 64;
    document->values = reallocate(document->values, document->capacity, sizeof(Value));
}

static Value *add(Document *document, Value value) {
    document_reserve(document, 1);
    document->values[document->count] = value;
    return &document->values[document->count++];
}

char *document_text_room(Document *document, size_t offset, size_t length) {
    uint32_t stored = (uint32_t)offset;
    char *room = arena_take(&document->arena, sizeof stored + length, 1);
    memcpy(room, &stored, sizeof stored);
    return room + sizeof stored;
}

static bool source_has(Text source, size_t start, Text text) {
    return start < source.length && text_starts_with(text_from(source, start), text);
}

static Value *add_text(Document *document, size_t offset, Kinds kind, Text text) {
    Value value = {.kind = kind, .length = (uint32_t)text.length};
    size_t start = offset + (kind == KIND_STRING);
    if (source_has(document->source, start, text)) {
        value.text = document->source.data + start;
    } else if (source_has(document->source, offset, text)) {
        value.text = document->source.data + offset;
        value.flags = VALUE_BARE;
    } else {
        char *copy = document_text_room(document, offset, text.length);
        if (text.length)
            memcpy(copy, text.data, text.length);
        value.text = copy;
        value.flags = VALUE_COPIED;
    }
    return add(document, value);
}

void document_add_null(Document *document, size_t offset) {
    add(document, (Value){.kind = KIND_NULL, .span = 1, .offset = (uint32_t)offset});
}

void document_add_boolean(Document *document, size_t offset, bool truth) {
    add(document,
        (Value){.kind = KIND_BOOLEAN, .length = truth, .span = 1, .offset = (uint32_t)offset});
}

void document_add_string(Document *document, size_t offset, Text text) {
    add_text(document, offset, KIND_STRING, text);
}

void document_add_key(Document *document, size_t offset, Text text) {
    Value *key = add_text(document, offset, KIND_STRING, text);
    key->hash = key_hash(key->text, key->length);
}

ReadStatus document_add_number(Document *document, size_t offset, Text text, ReadError *error) {
    if (!decimal_in_range(text))
        return read_fail(error, READ_OVER_LIMIT, offset,
                         "this number's exponent is longer than the limit of %d digits",
                         DECIMAL_EXPONENT_DIGITS);
    add_text(document, offset, number_kind(text), text);
    return READ_OK;
}

size_t document_open(Document *document, size_t offset, Kind kind) {
    add(document, (Value){.kind = (Kinds)kind, .span = 1, .offset = (uint32_t)offset});
    return document->count - 1;
}

void document_add_shared(Document *document, const Value *value) {
    size_t count = (size_t)(value_next(value) - value);
    size_t index = ((uintptr_t)value - (uintptr_t)document->values) / sizeof(Value);
    document_reserve(document, count);
    if (index < document->count)
        value = &document->values[index];
    memcpy(&document->values[document->count], value, count * sizeof(Value));
    document->count += count;
}

void document_add_foreign(Document *document, size_t offset, const Value *value) {
    for (const Value *end = value_next(value); value < end; value++) {
        if (value->kind & (KIND_STRING | KINDS_NUMBER))
            add_text(document, offset, value->kind, value_text(value))->hash = value->hash;
        else
            add(document, *value)->offset = (uint32_t)offset;
    }
}

/* Up to this many keys are quicker to compare in pairs than to hash. */
enum { FEW_KEYS = 16 };

static bool same_key(const Value *a, const Value *b) {
    return a->hash == b->hash && text_equal(value_text(a), value_text(b));
}

/* The keys of one object that have been met so far. */
typedef struct KeySet {
    const Value *object;
    uint32_t *slots; /* distances from the object; 0 in a free slot */
    size_t mask;
} KeySet;

static KeySet key_set_new(Arena *arena, const Value *object) {
    size_t size = 4;
    while (size < (size_t)object->length * 2)
        size *= 2;
    return (KeySet){object, ARENA_ARRAY(arena, uint32_t, size), size - 1};
}

/* Records `key`, and returns the key with the same name that it replaces, if any. */
static const Value *key_set_put(KeySet *set, const Value *key) {
    for (size_t i = (size_t)text_hash(value_text(key));; i++) {
        uint32_t *slot = &set->slots[i & set->mask];
        const Value *earlier = *slot ? set->object + *slot : NULL;
        if (!earlier || same_key(earlier, key)) {
            *slot = (uint32_t)(key - set->object);
            return earlier;
        }
    }
}

bool document_has_duplicate_keys(Document *document, const Value *object) {
    if (object->length <= FEW_KEYS) {
        const Value *keys[FEW_KEYS];
        size_t count = 0;
        FOR_MEMBERS (key, object) {
            for (size_t i = 0; i < count; i++)
                if (same_key(keys[i], key))
                    return true;
            keys[count++] = key;
        }
        return false;
    }
    ArenaMark mark = arena_mark(&document->arena);
    KeySet set = key_set_new(&document->arena, object);
    bool found = false;
    FOR_MEMBERS (key, object)
        found = found || key_set_put(&set, key);
    arena_rewind(&document->arena, mark);
    return found;
}

static ReadStatus refuse_duplicate(DuplicateKey key, ReadError *error) {
    Buffer name = {0};
    buffer_add_quoted(&name, key.name, 40);
    read_fail(error, READ_MALFORMED, key.second, "duplicate key %s; the first is",
              buffer_string(&name));
    buffer_free(&name);
    error->has_related = true;
    error->related = key.first;
    return READ_MALFORMED;
}

/* `object` is the last thing in the document. */
static ReadStatus settle_duplicates(Document *document, Value *object, const ReadOptions *options,
                                    ReadError *error) {
    KeySet set = key_set_new(&document->arena, object);
    bool *replaced = ARENA_ARRAY(&document->arena, bool, object->span);
    FOR_MEMBERS (key, object) {
        const Value *earlier = key_set_put(&set, key);
        if (!earlier)
            continue;
        DuplicateKey duplicate = {value_text(key), document_offset(document, earlier),
                                  document_offset(document, key)};
        if (!options->allow_duplicate_keys)
            return refuse_duplicate(duplicate, error);
        LIST_PUSH(document->duplicates, duplicate);
        replaced[earlier - object] = true;
        object->length--;
    }
    size_t kept = 1;
    for (size_t at = 1, size; at < object->span; at += size) {
        size = (size_t)(value_next(object + at + 1) - (object + at));
        if (!replaced[at]) {
            memmove(object + kept, object + at, size * sizeof(Value));
            kept += size;
        }
    }
    document->count -= object->span - kept;
    object->span = (uint32_t)kept;
    return READ_OK;
}

ReadStatus document_close(Document *document, size_t index, const ReadOptions *options,
                          ReadError *error) {
    Value *container = &document->values[index];
    container->span = (uint32_t)(document->count - index);
    uint32_t children = 0;
    FOR_ITEMS (child, container)
        children++;
    container->length = container->kind == KIND_OBJECT ? children / 2 : children;
    if (container->kind == KIND_OBJECT && document_has_duplicate_keys(document, container))
        return settle_duplicates(document, container, options, error);
    return READ_OK;
}
