/* YAML's nodes, in source order, to a document in which aliases and "<<" are expanded. A node with
 * no anchor or tag is added inline, and build.c and merge.c have all the rest. A function that
 * returns false has filled in `status` and `error`. */
#pragma once

#include "base/map.h"
#include "syntax/yaml/types.h"

typedef struct YamlTag {
    Text text; /* as it is written; empty if there is none */
    YamlType type;
    bool is_local; /* such as "!Ref", whose meaning is up to the application */
} YamlTag;

typedef struct YamlProperties {
    const char *start; /* of the first, which is the node's place; NULL if there is none */
    Text anchor;
    YamlTag tag;
} YamlProperties;

#define YAML_NO_PROPERTIES ((YamlProperties){0})

typedef enum YamlStyle {
    STYLE_PLAIN,
    STYLE_QUOTED, /* also a block of text */
    STYLE_ALIAS,  /* its text is the anchor's name */
} YamlStyle;

typedef struct YamlScalar {
    const char *start; /* in the source */
    Text text;
    YamlStyle style;
} YamlScalar;

static inline YamlScalar yaml_empty_scalar(const char *place) {
    return (YamlScalar){place, {place, 0}, STYLE_PLAIN};
}

/* What an anchor names: a scalar, or else a collection. */
typedef struct YamlAnchor {
    Text text;
    YamlType type;      /* TYPE_NONE for a collection */
    size_t index;       /* of the collection in the document */
    const Value *saved; /* a copy of its values, once they have moved */
    bool is_open;
} YamlAnchor;

/* A list or a mapping that is being read. */
typedef struct YamlCollection {
    struct YamlCollection *outer;
    const char *start;
    size_t index;
    Kind kind;
    uint32_t length; /* the parser counts a list's items, and yaml_build_member the members */
    uint32_t serial;
    YamlAnchor *anchor;
    bool is_in_tag; /* it is the value of a mapping that YamlRules.keeps_tags made */
    bool has_merge, may_have_duplicates;
} YamlCollection;

enum {
    VALUE_MERGE_KEY = 1 << 7, /* on a "<<" until its mapping closes */
    YAML_STAMPS = 1024,
};

/* A zeroed YamlBuilder with its options set is ready to start. */
typedef struct YamlBuilder {
    Document *document;
    YamlCollection *innermost;
    size_t depth;
    ReadOptions options;
    YamlRules rules;
    ReadStatus status;
    ReadError *error;
    Map anchors;
    LIST(YamlAnchor *) placed; /* those whose collection is found by its index, in order */
    LIST(const Value *) ends;
    Arena arena;
    size_t spent;    /* by aliases and merges, in bytes */
    uint32_t serial; /* counts the collections */
    /* By a key's hash, the serial of the last mapping that had such a key. Only a mapping that
     * finds its own serial here, or a later one, can have a key twice. */
    uint32_t stamps[YAML_STAMPS];
} YamlBuilder;

/* Starts on `document`, whose text has `size` bytes. */
void yaml_build_start(YamlBuilder *builder, Document *document, size_t size, ReadError *error);
void yaml_build_free(YamlBuilder *builder);

/* Records how a step ended, and returns whether it went well. */
static inline bool yaml_build_ends(YamlBuilder *builder, ReadStatus status) {
    builder->status = status;
    return status == READ_OK;
}

/* The error for a list or a mapping at `start` that is a key. */
bool yaml_refuse_key(YamlBuilder *builder, const char *start, Kind kind);

/* Pays for work from the allowance for aliases. */
bool yaml_build_spend(YamlBuilder *builder, size_t offset, uint64_t bytes);

/* What the inline functions below turn to. */
bool yaml_build_scalar(YamlBuilder *builder, const YamlProperties *properties,
                       const YamlScalar *scalar, bool is_key);
bool yaml_build_plain(YamlBuilder *builder, const YamlScalar *scalar);
bool yaml_build_properties(YamlBuilder *builder, YamlCollection *collection,
                           const YamlProperties *properties);
bool yaml_settle_keys(YamlBuilder *builder, const YamlCollection *collection);
void yaml_close_properties(YamlBuilder *builder, const YamlCollection *collection);

static ALWAYS_INLINE Value *yaml_next_value(Document *document) {
    if (UNLIKELY(document->count == document->capacity))
        document_reserve(document, 1);
    return &document->values[document->count++];
}

/* Whether the scalar is all there is to its node, and its text stands as it is in the source. */
static ALWAYS_INLINE bool yaml_is_slice(const YamlProperties *properties,
                                        const YamlScalar *scalar) {
    return !properties->start && scalar->text.length &&
           scalar->text.data == scalar->start + (scalar->style == STYLE_QUOTED);
}

static ALWAYS_INLINE void yaml_add_slice(Document *document, const YamlScalar *scalar,
                                         uint16_t hash) {
    *yaml_next_value(document) = (Value){.kind = KIND_STRING,
                                         .flags = scalar->style == STYLE_PLAIN ? VALUE_BARE : 0,
                                         .hash = hash,
                                         .length = (uint32_t)scalar->text.length,
                                         .text = scalar->text.data};
}

static ALWAYS_INLINE bool yaml_build_key(YamlBuilder *builder, const YamlProperties *properties,
                                         const YamlScalar *scalar) {
    if (UNLIKELY(!yaml_is_slice(properties, scalar) || *scalar->start == '<'))
        return yaml_build_scalar(builder, properties, scalar, true);
    yaml_add_slice(builder->document, scalar, key_hash(scalar->text.data, scalar->text.length));
    return true;
}

static ALWAYS_INLINE bool yaml_build_value(YamlBuilder *builder, const YamlProperties *properties,
                                           const YamlScalar *scalar) {
    enum { LONGEST_WORD = sizeof "false" - 1 };
    if (UNLIKELY(!yaml_is_slice(properties, scalar)))
        return yaml_build_scalar(builder, properties, scalar, false);
    if (scalar->style == STYLE_PLAIN &&
        (scalar->text.length <= LONGEST_WORD || (uint8_t)*scalar->start <= '9'))
        return yaml_build_plain(builder, scalar);
    yaml_add_slice(builder->document, scalar, 0);
    return true;
}

/* Counts the key that was just added as a member of `mapping`. */
static ALWAYS_INLINE void yaml_build_member(YamlBuilder *builder, YamlCollection *mapping) {
    const Value *key = &builder->document->values[builder->document->count - 1];
    /* The depth keeps a key apart from the same key in a mapping further in. */
    uint32_t *stamp = &builder->stamps[(key->hash + builder->depth) % YAML_STAMPS];
    if (UNLIKELY(*stamp >= mapping->serial))
        mapping->may_have_duplicates = true;
    *stamp = mapping->serial;
    mapping->length++;
}

/* `collection` lives until it is closed. */
static ALWAYS_INLINE bool yaml_build_open(YamlBuilder *builder, YamlCollection *collection,
                                          const YamlProperties *properties, const char *start,
                                          Kind kind, bool is_key) {
    Document *document = builder->document;
    const char *place = properties->start ? properties->start : start;
    size_t offset = (size_t)(place - document->source.data);
    *collection = (YamlCollection){builder->innermost, start, document->count, kind,
                                   .serial = ++builder->serial};
    if (UNLIKELY(is_key))
        return yaml_refuse_key(builder, place, kind);
    if (UNLIKELY(properties->start) && !yaml_build_properties(builder, collection, properties))
        return false;
    if (UNLIKELY(builder->depth++ >= builder->options.max_depth))
        return yaml_build_ends(builder, read_too_deep(builder->error, offset, &builder->options));
    builder->innermost = collection;
    *yaml_next_value(document) = (Value){.kind = (Kinds)kind, .offset = (uint32_t)offset};
    return true;
}

static ALWAYS_INLINE bool yaml_build_close(YamlBuilder *builder, const YamlCollection *collection) {
    Value *value = &builder->document->values[collection->index];
    value->span = (uint32_t)(builder->document->count - collection->index);
    value->length = collection->length;
    builder->innermost = collection->outer;
    builder->depth--;
    if ((collection->may_have_duplicates || collection->has_merge) &&
        !yaml_settle_keys(builder, collection))
        return false;
    if (UNLIKELY(collection->anchor || collection->is_in_tag))
        yaml_close_properties(builder, collection);
    return true;
}
