/* Source text in any syntax to documents. */
#pragma once

#include "document/document.h"
#include "syntax/names.h"

/* Reads a source that is one document, as a schema or a configuration file is. The source is
 * padded and has no byte order mark; the reader checks that it is UTF-8. The syntaxes of many
 * JSON values, and SYNTAX_UNKNOWN, are read as JSON. A second YAML document is an error. */
ReadStatus document_read(Document *document, Text source, Syntax syntax, const ReadOptions *options,
                         ReadError *error);

/* The error for the bytes at `offset`, which are not UTF-8. It is `truncated` if they are the
 * start of a character that the source ends in. */
ReadStatus read_bad_utf8(ReadError *error, Text source, size_t offset);

/* The error for a document at `offset` that is larger than `options->max_size`. */
ReadStatus read_too_large(ReadError *error, size_t offset, const ReadOptions *options);
