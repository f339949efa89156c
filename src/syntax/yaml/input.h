/* One document as libyaml is given it. libyaml knows YAML 1.1, and not all of that, so what it
 * would misread or refuse is respelt first; this maps its marks and scalars back to the source. */
#pragma once

#include "document/document.h"
#include "syntax/yaml/split.h"

#include <yaml.h>

static inline bool yaml_is_block_style(yaml_scalar_style_t style) {
    return style == YAML_LITERAL_SCALAR_STYLE || style == YAML_FOLDED_SCALAR_STYLE;
}

/* Where a repair is right. Only the first kind can be made without knowing the tokens. */
typedef enum YamlScope {
    SCOPE_ANYWHERE,
    SCOPE_ANCHOR,        /* in the name of an anchor or an alias */
    SCOPE_QUOTES,        /* of either kind */
    SCOPE_DOUBLE_QUOTES, /* where escapes are */
    SCOPE_EMPTY_LINE,    /* unless it is part of a block scalar's text */
    SCOPE_SEPARATION,    /* between tokens, where it is not a block collection's indentation */
    SCOPE_KEY_END,       /* the ":" in "{a:, b:}" */
} YamlScope;

enum { YAML_SPELLING_LONGEST = 10 };

typedef struct YamlRepair {
    uint32_t offset, length; /* in the source */
    /* A character to hide from libyaml behind a stand-in, or 0 to use `spelling`. */
    uint16_t hidden;
    uint8_t scope; /* a YamlScope */
    bool made;
    char spelling[YAML_SPELLING_LONGEST + 2];
} YamlRepair;

/* A place in `text`, and how many repairs come before it. */
typedef struct YamlCursor {
    size_t characters, bytes, repairs;
    size_t removed, added; /* by those repairs, in bytes */
} YamlCursor;

/* A zeroed YamlInput with its source set is ready for yaml_find_repairs. */
typedef struct YamlInput {
    Text source;
    YamlRecord record;
    LIST(YamlRepair) repairs; /* in source order */
    /* A stand-in is a hidden character moved to this plane, which the document does not use. */
    uint32_t plane;
    Text text; /* the record, with the repairs that are made */
    bool is_ascii, has_stand_ins;
    bool is_unsure; /* some repairs were made unchecked, so `text` is only good for errors */
    YamlCursor cursor;
    Buffer repaired, restored;
    uint64_t deep_work; /* in all records so far */
} YamlInput;

/* Lists the repairs that `record`, which is UTF-8, may need, and marks those for SCOPE_ANYWHERE as
 * made. False if stand-ins are needed and no plane is free. */
bool yaml_find_repairs(YamlInput *input, YamlRecord record);

/* Finds out which other repairs are right, by scanning the record with all of them made.
 * False if none is. */
bool yaml_probe_repairs(YamlInput *input, const ReadOptions *options);

/* Starts `parser` on the record, with the repairs that are marked as made. The caller deletes it
 * before the next call. */
void yaml_input_open(YamlInput *input, yaml_parser_t *parser);

/* The source offset of a mark, or of a byte of `text`. The cost is the distance from the last. */
size_t yaml_input_offset(YamlInput *input, yaml_mark_t mark);
size_t yaml_input_byte_offset(YamlInput *input, size_t bytes);

enum { YAML_SHALLOW_DEPTH = 64 };

/* libyaml looks at every open bracket for each token, so a megabyte of values 1,000 levels deep
 * takes seconds. Counts that work for one token, and says whether it is still within bounds. */
bool yaml_input_affords(YamlInput *input, size_t depth, const ReadOptions *options);

/* A scalar's text without stand-ins, until the next call. */
Text yaml_input_restore(YamlInput *input, Text scalar);

void yaml_input_free(YamlInput *input);
