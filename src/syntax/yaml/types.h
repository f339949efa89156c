/* Which scalars are null, booleans and numbers, and what the standard tags mean. */
#pragma once

#include "syntax/yaml/yaml.h"

#define YAML_TAG_PREFIX "tag:yaml.org,2002:"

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
    TYPE_BY_KIND, /* of the tag "!", which makes a scalar a string */
} YamlType;

/* `tag` is the full name, as in "tag:yaml.org,2002:int". */
YamlType yaml_tag_type(Text tag);

/* The type of a scalar whose tag is of type `tagged`, or TYPE_NONE if it cannot be of that type. */
YamlType yaml_scalar_type(Text text, bool is_plain, YamlType tagged, YamlTypes types);

/* Adds a scalar of the type that yaml_scalar_type gave for it. */
ReadStatus yaml_add_scalar(Document *document, size_t offset, Text text, YamlType type,
                           YamlTypes types, ReadError *error);
