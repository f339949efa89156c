/* YAML 1.2 with the core schema: a text of many documents, read one at a time. */
#pragma once

#include "document/document.h"

/* Which plain scalars are booleans and numbers. */
typedef enum YamlTypes {
    YAML_TYPES_CORE, /* YAML 1.2's core schema */
    YAML_TYPES_1_1,  /* as PyYAML has it: also yes, off, 0755, 0b1, 1_000 and 1:30, but not 1e3 */
    YAML_TYPES_GO,   /* as go-yaml 2 has it: the core schema, and y, yes, off, 0755, 0b1, 1_000 */
    YAML_TYPES_STRINGS, /* none: a scalar is the string that was written, even an empty one */
} YamlTypes;

/* How a tool's reading differs from the standard one, which zeroed rules give. */
typedef struct YamlRules {
    YamlTypes types;
    /* A node with a local tag becomes a mapping with the tag as its one key, which has the flag
     * VALUE_YAML_TAG. If the node is a scalar, it is a string. */
    bool keeps_tags;
    const char *repeatable_keys; /* NULL, or how keys start that a mapping may have twice */
} YamlRules;

enum { VALUE_YAML_TAG = 1 << 6 };

/* For one thread. Start it again for each text, and its memory is reused. */
typedef struct YamlStream YamlStream;

/* A stream on a whole input. `source` is padded, has no byte order mark, and outlives the stream
 * and its documents. */
YamlStream *yaml_stream_new(Text source, const ReadOptions *options);
void yaml_stream_free(YamlStream *stream);

/* Starts again, on a part of an input that was cut at yaml_last_boundary. All offsets count from
 * the start of `source`. The ends of the input are special: an input with no document at all is one
 * null, and a last "---" with nothing after it is no document. */
void yaml_stream_start(YamlStream *stream, Text source, bool starts_input, bool ends_input,
                       const ReadOptions *options);

/* Reads the next document, or returns READ_END. After an error, reading goes on at the next
 * document marker. */
ReadStatus yaml_stream_next(YamlStream *stream, Document *document, ReadError *error);

/* Reads the last document once more, by other rules. */
ReadStatus yaml_stream_reread(YamlStream *stream, const YamlRules *rules, Document *document,
                              ReadError *error);

/* The part of the source that the last document, or the last error, took up: from the end of the
 * document before it, with comments and directives, up to the next "---" or past its "...". */
Text yaml_stream_record(const YamlStream *stream);

/* Whether the last document has only comments and markers. It reads as null. */
bool yaml_stream_is_empty(const YamlStream *stream);

/* The comments of the last record in order, each from its "#" to the end of its line, until the
 * stream is next used. A "#" inside a scalar is no comment. After an error they are those before
 * it, and the later ones that start a line. */
const Text *yaml_stream_comments(YamlStream *stream, size_t *count);

/* By how many bytes aliases may make a document grow. */
size_t yaml_alias_allowance(const ReadOptions *options);

/* Where to cut `text`, which is the rest of an input so far and starts with a record: the end of
 * the last document that is sure to be complete, or 0. Lines that end before `from` are not
 * searched for a marker, so pass the length that `text` had when the answer was last 0. */
size_t yaml_last_boundary(Text text, size_t from);
