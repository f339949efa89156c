/* YAML 1.2 with the core schema, on libyaml's events. */
#pragma once

#include "document/document.h"

typedef struct YamlStream YamlStream;

/* `source` is padded, has no byte order mark, and outlives the stream and its documents. */
YamlStream *yaml_stream_new(Text source, const ReadOptions *options);

/* Reads the next document, or returns READ_END. After an error, reading goes on at the next
 * document marker. */
ReadStatus yaml_stream_next(YamlStream *stream, Document *document, ReadError *error);

/* The part of the source that the last document, or the last error, took up. */
Text yaml_stream_record(const YamlStream *stream);

void yaml_stream_free(YamlStream *stream);
