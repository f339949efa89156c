/* YAML 1.2's core schema: which scalars are null, booleans and numbers, and what tags mean. */
#pragma once

#include "document/document.h"

typedef enum YamlType {
    TYPE_NONE, /* of no tag, or of one that is not known */
    TYPE_NULL,
    TYPE_BOOLEAN,
    TYPE_INTEGER,
    TYPE_FLOAT,
    TYPE_STRING,
    TYPE_MERGE, /* "<<", which is a string unless it is a key */
    TYPE_SEQUENCE,
    TYPE_MAPPING,
} YamlType;

typedef struct YamlScalar {
    Text text;
    YamlType type;
} YamlScalar;

/* `tag` is in full, as libyaml gives it, or is NULL. */
YamlType yaml_tag_type(const char *tag);

/* The error for a node that is not of the type that its known tag gives it. */
ReadStatus yaml_refuse_tag(ReadError *error, size_t offset, const char *tag);

/* The type of a scalar, or TYPE_NONE if it cannot be what its tag says. */
YamlType yaml_scalar_type(Text text, bool is_plain, const char *tag);

ReadStatus yaml_add_scalar(Document *document, size_t offset, YamlScalar scalar, ReadError *error);
