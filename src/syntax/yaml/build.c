/* An alias is a copy of its anchor's values, paid for from an allowance that also counts their
 * text, so that neither the copying nor any later walk can run away. An anchor finds its values by
 * their index in the document, and gets a copy of its own only when they are about to move. */
#include "syntax/yaml/build.h"

#include "base/quote.h"
#include "syntax/yaml/yaml.h"

enum {
    /* The allowance is this fraction of the size limit, since a value's 16 bytes stand for about
     * two of source. */
    ALLOWANCE_DIVISOR = 8,
    SMALLEST_ALLOWANCE = 1 << 20,
    /* What each byte of a later document gives back, so that a long stream cannot spend the whole
     * allowance over and over. */
    REFUND_FOR_BYTE = 256,
    /* Marks a "<<" key until its mapping closes. */
    VALUE_MERGE_KEY = 1 << 7,
};

struct YamlAnchor {
    YamlScalar scalar; /* of TYPE_NONE for a collection */
    size_t index;
    const Value *saved;
    bool is_open;
};

void yaml_build_start(YamlBuilder *builder, Document *document, size_t size, ReadError *error) {
    builder->document = document;
    builder->error = error;
    builder->open.count = builder->placed.count = 0;
    map_free(&builder->anchors);
    arena_reset(&builder->arena);
    builder->spent -=
        size < builder->spent / REFUND_FOR_BYTE ? size * REFUND_FOR_BYTE : builder->spent;
}

void yaml_build_free(YamlBuilder *builder) {
    free(builder->open.items);
    free(builder->placed.items);
    free(builder->ends.items);
    map_free(&builder->anchors);
    arena_free(&builder->arena);
}

size_t yaml_alias_allowance(const ReadOptions *options) {
    size_t max_size = options->max_size, allowance = max_size / ALLOWANCE_DIVISOR;
    if (allowance < SMALLEST_ALLOWANCE)
        return max_size < SMALLEST_ALLOWANCE ? max_size : SMALLEST_ALLOWANCE;
    return allowance;
}

static ReadStatus spend(YamlBuilder *builder, size_t offset, uint64_t bytes) {
    size_t allowance = yaml_alias_allowance(&builder->options);
    if (bytes > allowance - builder->spent)
        return read_fail(builder->error, READ_OVER_LIMIT, offset,
                         "aliases expand to more than the limit of %zu bytes; --max-size raises it",
                         allowance);
    builder->spent += (size_t)bytes;
    return READ_OK;
}

static YamlOpen *innermost(const YamlBuilder *builder) {
    return builder->open.count ? &builder->open.items[builder->open.count - 1] : NULL;
}

static bool wants_key(const YamlBuilder *builder) {
    const YamlOpen *open = innermost(builder);
    return open && open->children % 2 == 0 &&
           builder->document->values[open->index].kind == KIND_OBJECT;
}

/* How many levels around the next node a merge will take away. */
static size_t merge_levels(const YamlBuilder *builder) {
    const YamlOpen *open = innermost(builder);
    return open ? open->merge_levels + open->after_merge_key : 0;
}

/* Counts a node in its collection, if it may stand there. */
static ReadStatus admit(YamlBuilder *builder, size_t offset, Kinds kind) {
    if (kind & KINDS_CONTAINER && wants_key(builder))
        return read_fail(builder->error, READ_MALFORMED, offset, "a key must be a scalar, not a %s",
                         kind == KIND_ARRAY ? "list" : "mapping");
    YamlOpen *open = innermost(builder);
    if (!open)
        return READ_OK;
    if (merge_levels(builder) && kind != KIND_OBJECT && (kind != KIND_ARRAY || open->merge_levels))
        return read_fail(builder->error, READ_MALFORMED, offset,
                         "\"<<\" can only merge a mapping or a list of mappings");
    open->children++;
    open->after_merge_key = false;
    return READ_OK;
}

static YamlAnchor *define(YamlBuilder *builder, Text name) {
    YamlAnchor *anchor = ARENA_NEW(&builder->arena, YamlAnchor);
    *map_slot(&builder->anchors, name) = anchor;
    return anchor;
}

ReadStatus yaml_build_scalar(YamlBuilder *builder, size_t offset, Text name, YamlScalar scalar) {
    Document *document = builder->document;
    if (name.length)
        define(builder, name)->scalar =
            (YamlScalar){arena_copy(&builder->arena, scalar.text), scalar.type};
    bool is_key = wants_key(builder);
    ReadStatus status = admit(builder, offset, KIND_STRING);
    if (status != READ_OK || !is_key)
        return status != READ_OK ? status
                                 : yaml_add_scalar(document, offset, scalar, builder->error);
    if (scalar.type == TYPE_NULL && !scalar.text.length)
        return read_fail(builder->error, READ_MALFORMED, offset,
                         "a key is missing here; write \"\" for an empty one");
    document_add_key(document, offset, scalar.text);
    if (scalar.type == TYPE_MERGE) {
        YamlOpen *open = innermost(builder);
        open->has_merge = open->after_merge_key = true;
        document->values[document->count - 1].flags |= VALUE_MERGE_KEY;
    }
    return READ_OK;
}

/* The bytes that `root` and its text take. Sets `*height` to its levels of nesting. */
static uint64_t measure(YamlBuilder *builder, const Value *root, size_t *height) {
    uint64_t bytes = (uint64_t)root->span * sizeof(Value);
    builder->ends.count = *height = 0;
    for (const Value *value = root; value < root + root->span; value++) {
        while (builder->ends.count && builder->ends.items[builder->ends.count - 1] <= value)
            builder->ends.count--;
        if (value->kind & KINDS_CONTAINER)
            LIST_PUSH(builder->ends, value_next(value));
        else
            bytes += value->length;
        if (*height < builder->ends.count)
            *height = builder->ends.count;
    }
    return bytes;
}

static ReadStatus copy_collection(YamlBuilder *builder, size_t offset, const Value *collection) {
    size_t height;
    ReadStatus status = spend(builder, offset, measure(builder, collection, &height));
    if (status != READ_OK)
        return status;
    if (builder->open.count + height - merge_levels(builder) > builder->options.max_depth)
        return read_too_deep(builder->error, offset, &builder->options);
    Kinds kind = collection->kind;
    if (merge_levels(builder) && kind == KIND_ARRAY)
        FOR_ITEMS (item, collection)
            kind = item->kind == KIND_OBJECT ? kind : KIND_STRING;
    status = admit(builder, offset, kind);
    if (status != READ_OK)
        return status;
    size_t index = builder->document->count;
    document_add_shared(builder->document, collection);
    builder->document->values[index].offset = (uint32_t)offset;
    return READ_OK;
}

static ReadStatus refuse_alias(YamlBuilder *builder, size_t offset, Text name, const char *reason) {
    Buffer quoted = {0};
    buffer_add_quoted(&quoted, name, 24);
    read_fail(builder->error, READ_MALFORMED, offset, "the alias to %s %s", buffer_string(&quoted),
              reason);
    buffer_free(&quoted);
    return READ_MALFORMED;
}

ReadStatus yaml_build_alias(YamlBuilder *builder, size_t offset, Text name) {
    const YamlAnchor *anchor = map_get(&builder->anchors, name);
    if (!anchor)
        return refuse_alias(builder, offset, name,
                            "has no anchor before it in this document; text that starts with "
                            "\"*\" needs quotes");
    if (anchor->is_open)
        return refuse_alias(builder, offset, name, "is inside the value that it stands for");
    if (anchor->scalar.type == TYPE_NONE)
        return copy_collection(builder, offset,
                               anchor->saved ? anchor->saved
                                             : &builder->document->values[anchor->index]);
    /* A hexadecimal number takes quadratic time to convert. */
    uint64_t length = anchor->scalar.text.length;
    uint64_t work = anchor->scalar.type == TYPE_INTEGER ? length * length / 64 : 0;
    ReadStatus status = spend(builder, offset, sizeof(Value) + length + work);
    return status == READ_OK ? yaml_build_scalar(builder, offset, TEXT(""), anchor->scalar)
                             : status;
}

ReadStatus yaml_build_open(YamlBuilder *builder, size_t offset, Text name, Kind kind) {
    if (builder->open.count >= builder->options.max_depth)
        return read_too_deep(builder->error, offset, &builder->options);
    YamlOpen open = {.merge_levels = kind == KIND_ARRAY && merge_levels(builder) ? 2 : 0};
    ReadStatus status = admit(builder, offset, (Kinds)kind);
    if (status != READ_OK)
        return status;
    open.index = document_open(builder->document, offset, kind);
    if (name.length) {
        open.anchor = define(builder, name);
        *open.anchor = (YamlAnchor){.index = open.index, .is_open = true};
        LIST_PUSH(builder->placed, open.anchor);
    }
    LIST_PUSH(builder->open, open);
    return READ_OK;
}

/* Before the values in `mapping` move, pays for that and saves the anchors among them. */
static ReadStatus prepare_to_move(YamlBuilder *builder, const Value *mapping) {
    ReadStatus status = spend(builder, mapping->offset, mapping->span);
    for (; status == READ_OK && builder->placed.count; builder->placed.count--) {
        YamlAnchor *anchor = builder->placed.items[builder->placed.count - 1];
        const Value *values = &builder->document->values[anchor->index];
        if (values <= mapping)
            break;
        size_t bytes = values->span * sizeof(Value);
        status = spend(builder, values->offset, bytes);
        anchor->saved = memcpy(arena_take(&builder->arena, bytes, 1), values, bytes);
    }
    return status;
}

/* A mapping that is being rewritten in place. Its members only ever move towards its start. */
typedef struct Merge {
    Value *mapping, *end;
    Map names;
} Merge;

static bool claim_name(Merge *merge, const Value *key) {
    void **slot = map_slot(&merge->names, value_text(key));
    bool was_free = !*slot;
    *slot = merge;
    return was_free;
}

static void keep_member(Merge *merge, const Value *key, const Value *next) {
    memmove(merge->end, key, (size_t)(next - key) * sizeof *key);
    merge->end += next - key;
    merge->mapping->length++;
}

/* `sources` is a mapping or a list of them. */
static void merge_from(Merge *merge, const Value *sources) {
    const Value *end = value_next(sources);
    for (const Value *at = sources + (sources->kind == KIND_ARRAY); at < end;) {
        for (const Value *source_end = value_next(at++), *next; at < source_end; at = next) {
            next = value_next(at + 1);
            if (claim_name(merge, at))
                keep_member(merge, at, next);
        }
    }
}

/* Puts, in the place of "<<", those of its members that the mapping does not have yet. */
static void merge_into(Document *document, Value *mapping) {
    Merge merge = {.mapping = mapping, .end = mapping + 1};
    FOR_MEMBERS (key, mapping)
        if (!(key->flags & VALUE_MERGE_KEY))
            claim_name(&merge, key);
    mapping->length = 0;
    for (const Value *key = mapping + 1, *next; key < mapping + mapping->span; key = next) {
        next = value_next(key + 1);
        if (key->flags & VALUE_MERGE_KEY)
            merge_from(&merge, key + 1);
        else
            keep_member(&merge, key, next);
    }
    mapping->span = (uint32_t)(merge.end - mapping);
    document->count = (size_t)(merge.end - document->values);
    map_free(&merge.names);
}

ReadStatus yaml_build_close(YamlBuilder *builder) {
    Document *document = builder->document;
    YamlOpen open = builder->open.items[--builder->open.count];
    if (open.anchor)
        open.anchor->is_open = false;
    Value *collection = &document->values[open.index];
    collection->span = (uint32_t)(document->count - open.index);
    collection->length = (uint32_t)(open.children / 2);
    bool will_move = open.has_merge || (builder->options.allow_duplicate_keys &&
                                        builder->placed.count && collection->kind == KIND_OBJECT &&
                                        document_has_duplicate_keys(document, collection));
    ReadStatus status = will_move ? prepare_to_move(builder, collection) : READ_OK;
    if (status == READ_OK)
        status = document_close(document, open.index, &builder->options, builder->error);
    if (status == READ_OK && open.has_merge)
        merge_into(document, collection);
    return status;
}
