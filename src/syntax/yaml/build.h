/* YAML's nodes, in source order, to a document in which aliases and "<<" are expanded. */
#pragma once

#include "base/map.h"
#include "syntax/yaml/scalar.h"

typedef struct YamlAnchor YamlAnchor;

/* A collection that is being read. */
typedef struct YamlOpen {
    size_t index;
    size_t children;     /* keys and values alike */
    size_t merge_levels; /* 2 in a list that follows "<<": itself, and the mapping in it */
    YamlAnchor *anchor;
    bool has_merge, after_merge_key;
} YamlOpen;

/* A zeroed YamlBuilder with its options set is ready to start. */
typedef struct YamlBuilder {
    ReadOptions options;
    Document *document;
    ReadError *error;
    LIST(YamlOpen) open;
    Map anchors;
    LIST(YamlAnchor *) placed; /* those whose collection is found by its index, in order */
    LIST(const Value *) ends;
    Arena arena;
    size_t spent; /* by aliases and merges, in bytes */
} YamlBuilder;

/* Starts on a document whose source has `size` bytes. */
void yaml_build_start(YamlBuilder *builder, Document *document, size_t size, ReadError *error);

/* Each takes the node's source offset. A name is empty for no anchor, or is part of the source. */
ReadStatus yaml_build_scalar(YamlBuilder *builder, size_t offset, Text name, YamlScalar scalar);
ReadStatus yaml_build_alias(YamlBuilder *builder, size_t offset, Text name);
ReadStatus yaml_build_open(YamlBuilder *builder, size_t offset, Text name, Kind kind);
ReadStatus yaml_build_close(YamlBuilder *builder);

void yaml_build_free(YamlBuilder *builder);
