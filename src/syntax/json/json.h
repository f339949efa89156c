/* The careful reader of JSON, JSONC and JSON5, which goes byte by byte and says what is wrong.
 * cursor.h has the fast one, which turns to this for whatever it does not accept. */
#pragma once

#include "syntax/reader.h"

/* Starts `document` on `source` and reads the one value at `*offset`, after any white space.
 * Moves `*offset` to just after the value. READ_END if there is only white space. */
ReadStatus json_read_value(Document *document, Text source, size_t *offset, Syntax syntax,
                           const ReadOptions *options, ReadError *error);

/* The same, but the value must be there, and must be all that is left of the source. */
ReadStatus json_read(Document *document, Text source, size_t offset, Syntax syntax,
                     const ReadOptions *options, ReadError *error);

/* Decodes the text between a strict JSON string's quotes into `out`, which has room for as many
 * bytes. Returns the decoded length, or SIZE_MAX for a bad escape. Other bytes are not checked. */
size_t json_unescape(Text text, char *out);
