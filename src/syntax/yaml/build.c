/* Nodes that have an anchor or a tag, and aliases. An alias is a copy of its anchor's values, paid
 * for from an allowance that also counts their text, so that neither the copying nor any later walk
 * can run away. An anchor finds its values by their index in the document. */
#include "syntax/yaml/build.h"

#include "base/quote.h"

enum {
    /* The allowance is this fraction of the size limit, since a value's 16 bytes stand for about
     * two of source. */
    ALLOWANCE_DIVISOR = 8,
    SMALLEST_ALLOWANCE = 1 << 20,
    /* What each byte of a later document gives back, so that a long stream cannot spend the whole
     * allowance over and over. */
    REFUND_FOR_BYTE = 256,
};

void yaml_build_start(YamlBuilder *builder, Document *document, size_t size, ReadError *error) {
    builder->document = document;
    builder->error = error;
    builder->status = READ_OK;
    builder->innermost = NULL;
    builder->depth = builder->placed.count = 0;
    if (builder->anchors.count)
        map_free(&builder->anchors);
    arena_reset(&builder->arena);
    builder->spent -=
        size < builder->spent / REFUND_FOR_BYTE ? size * REFUND_FOR_BYTE : builder->spent;
    /* A document has fewer collections than bytes, so the serial cannot wrap round inside one. */
    if (builder->serial > UINT32_MAX - size) {
        builder->serial = 0;
        memset(builder->stamps, 0, sizeof builder->stamps);
    }
}

void yaml_build_free(YamlBuilder *builder) {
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

bool yaml_build_spend(YamlBuilder *builder, size_t offset, uint64_t bytes) {
    size_t allowance = yaml_alias_allowance(&builder->options);
    if (bytes > allowance - builder->spent)
        return yaml_build_ends(
            builder,
            read_fail(builder->error, READ_OVER_LIMIT, offset,
                      "aliases expand to more than the limit of %zu bytes; --max-size raises it",
                      allowance));
    builder->spent += (size_t)bytes;
    return true;
}

static size_t offset_of(const YamlBuilder *builder, const char *at) {
    return (size_t)(at - builder->document->source.data);
}

static bool refuse(YamlBuilder *builder, size_t offset, const char *message) {
    return yaml_build_ends(builder,
                           read_fail(builder->error, READ_MALFORMED, offset, "%s", message));
}

/* The message is `before`, the user's `text`, and `after`. */
static bool refuse_text(YamlBuilder *builder, size_t offset, const char *before, Text text,
                        const char *after) {
    enum { LONGEST_NAME = 24, LONGEST_TAG = 40 };
    Buffer message = {0};
    buffer_add_string(&message, before);
    if (text_starts_with(text, TEXT("!")) && text.length <= LONGEST_TAG)
        buffer_add_safe(&message, text);
    else
        buffer_add_quoted(&message, text, LONGEST_NAME);
    buffer_add_string(&message, after);
    refuse(builder, offset, buffer_string(&message));
    buffer_free(&message);
    return false;
}

static bool refuse_tag(YamlBuilder *builder, const YamlProperties *properties) {
    return refuse_text(builder, offset_of(builder, properties->start),
                       "this value is not what its tag ", properties->tag.text, " says");
}

bool yaml_refuse_key(YamlBuilder *builder, const char *start, Kind kind) {
    return refuse(builder, offset_of(builder, start),
                  kind == KIND_ARRAY ? "a key must be a scalar, not a list"
                                     : "a key must be a scalar, not a mapping");
}

static YamlAnchor *define(YamlBuilder *builder, Text name, YamlAnchor meaning) {
    YamlAnchor *anchor = ARENA_NEW(&builder->arena, YamlAnchor);
    *anchor = meaning;
    *map_slot(&builder->anchors, name) = anchor;
    return anchor;
}

/* How many levels around the next node a merge will take away: 1 after "<<", 2 in a list there. */
static size_t merged_levels(const YamlBuilder *builder) {
    const YamlCollection *open = builder->innermost;
    const Value *values = builder->document->values;
    if (!open || open->kind == KIND_OBJECT)
        return open && values[builder->document->count - 1].flags & VALUE_MERGE_KEY;
    return open->index && values[open->index - 1].flags & VALUE_MERGE_KEY ? 2 : 0;
}

static bool keeps_tag(const YamlBuilder *builder, const YamlProperties *properties) {
    return builder->rules.keeps_tags && properties->tag.is_local && !merged_levels(builder);
}

bool yaml_build_properties(YamlBuilder *builder, YamlCollection *collection,
                           const YamlProperties *properties) {
    Document *document = builder->document;
    YamlType type = properties->tag.type;
    if (type != TYPE_NONE && type != TYPE_BY_KIND &&
        type != (collection->kind == KIND_OBJECT ? TYPE_MAPPING : TYPE_SEQUENCE))
        return refuse_tag(builder, properties);
    if (properties->anchor.length) {
        collection->anchor = define(builder, properties->anchor,
                                    (YamlAnchor){.index = document->count, .is_open = true});
        LIST_PUSH(builder->placed, collection->anchor);
    }
    if (keeps_tag(builder, properties)) {
        document_open(document, offset_of(builder, properties->start), KIND_OBJECT);
        document_add_key(document, offset_of(builder, properties->tag.text.data),
                         properties->tag.text);
        document->values[document->count - 1].flags |= VALUE_YAML_TAG;
        collection->index = document->count;
        collection->is_in_tag = true;
    }
    return true;
}

void yaml_close_properties(YamlBuilder *builder, const YamlCollection *collection) {
    if (collection->anchor)
        collection->anchor->is_open = false;
    if (collection->is_in_tag) {
        size_t index = collection->index - 2;
        builder->document->values[index].length = 1;
        builder->document->values[index].span = (uint32_t)(builder->document->count - index);
    }
}

static bool add_typed(YamlBuilder *builder, size_t offset, Text text, YamlType type, bool is_key) {
    Document *document = builder->document;
    if (!is_key)
        return yaml_build_ends(builder, yaml_add_scalar(document, offset, text, type,
                                                        builder->rules.types, builder->error));
    if (type == TYPE_NULL && !text.length)
        return refuse(builder, offset, "a key is missing here; write \"\" for an empty one");
    document_add_key(document, offset, text);
    if (type == TYPE_MERGE) {
        builder->innermost->has_merge = true;
        document->values[document->count - 1].flags |= VALUE_MERGE_KEY;
    }
    return true;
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

static bool copy_collection(YamlBuilder *builder, size_t offset, const Value *collection) {
    size_t height, index = builder->document->count;
    if (!yaml_build_spend(builder, offset, measure(builder, collection, &height)))
        return false;
    if (builder->depth + height - merged_levels(builder) > builder->options.max_depth)
        return yaml_build_ends(builder, read_too_deep(builder->error, offset, &builder->options));
    document_add_shared(builder->document, collection);
    builder->document->values[index].offset = (uint32_t)offset;
    return true;
}

static bool add_alias(YamlBuilder *builder, const YamlScalar *alias, bool is_key) {
    size_t offset = offset_of(builder, alias->start);
    const YamlAnchor *anchor = map_get(&builder->anchors, alias->text);
    if (!anchor || anchor->is_open)
        return refuse_text(builder, offset, "the alias to ", alias->text,
                           anchor ? " is inside the value that it stands for"
                                  : " has no anchor before it in this document; text that starts "
                                    "with \"*\" needs quotes");
    if (anchor->type == TYPE_NONE) {
        const Value *collection =
            anchor->saved ? anchor->saved : &builder->document->values[anchor->index];
        return is_key ? yaml_refuse_key(builder, alias->start, collection->kind)
                      : copy_collection(builder, offset, collection);
    }
    /* A hexadecimal number takes quadratic time to convert. */
    uint64_t length = anchor->text.length;
    uint64_t work = anchor->type == TYPE_INTEGER ? length * length / 64 : 0;
    return yaml_build_spend(builder, offset, sizeof(Value) + length + work) &&
           add_typed(builder, offset, anchor->text, anchor->type, is_key);
}

bool yaml_build_scalar(YamlBuilder *builder, const YamlProperties *properties,
                       const YamlScalar *scalar, bool is_key) {
    size_t offset = offset_of(builder, properties->start ? properties->start : scalar->start);
    if (scalar->style == STYLE_ALIAS)
        return properties->start ? refuse(builder, offset_of(builder, scalar->start),
                                          "an alias cannot have an anchor or a tag; text that "
                                          "starts with \"*\" needs quotes")
                                 : add_alias(builder, scalar, is_key);
    if (!is_key && keeps_tag(builder, properties)) {
        YamlCollection holder = {0};
        yaml_build_properties(builder, &holder, properties);
        document_add_string(builder->document, offset, scalar->text);
        yaml_close_properties(builder, &holder);
        return true;
    }
    YamlType type = yaml_scalar_type(scalar->text, scalar->style == STYLE_PLAIN,
                                     properties->tag.type, builder->rules.types);
    if (type == TYPE_NONE)
        return refuse_tag(builder, properties);
    if (properties->anchor.length)
        define(builder, properties->anchor,
               (YamlAnchor){.text = arena_copy(&builder->arena, scalar->text), .type = type});
    return add_typed(builder, offset, scalar->text, type, is_key);
}

/* The kind of a number that has no exponent and is spelt as in JSON, or 0. */
static Kinds plain_number_kind(Text text) {
    size_t first = text.data[0] == '-', at = first;
    while (at < text.length && ascii_is_digit(text.data[at]))
        at++;
    if (at == first || (text.data[first] == '0' && at > first + 1))
        return 0;
    if (at == text.length)
        return KIND_INTEGER;
    if (text.data[at++] != '.' || at == text.length)
        return 0;
    Kinds kind = KIND_WHOLE;
    for (; at < text.length && ascii_is_digit(text.data[at]); at++)
        kind = text.data[at] == '0' ? kind : KIND_FRACTION;
    return at == text.length ? kind : 0;
}

/* Settles the words and numbers that JSON has too, and the short strings that start unlike any. */
bool yaml_build_plain(YamlBuilder *builder, const YamlScalar *scalar) {
    Text text = scalar->text;
    if (builder->rules.types != YAML_TYPES_CORE)
        return yaml_build_scalar(builder, &YAML_NO_PROPERTIES, scalar, false);
    Value value = {.span = 1, .offset = (uint32_t)offset_of(builder, scalar->start)};
    if (!ascii_is_letter(text.data[0])) {
        value = (Value){plain_number_kind(text), VALUE_PLAIN_NUMBER,
                        .length = (uint32_t)text.length, .text = text.data};
    } else if (text_equal(text, TEXT("true")) || text_equal(text, TEXT("false"))) {
        value.kind = KIND_BOOLEAN;
        value.length = text.data[0] == 't';
    } else if (text_equal(text, TEXT("null"))) {
        value.kind = KIND_NULL;
    } else if (text.length < 4 || !strchr("TFN", text.data[0])) {
        yaml_add_slice(builder->document, scalar, 0);
        return true;
    }
    if (!value.kind)
        return yaml_build_scalar(builder, &YAML_NO_PROPERTIES, scalar, false);
    *yaml_next_value(builder->document) = value;
    return true;
}
