/* TOML 1.0 and 1.1. Dates and times become RFC 3339 strings. */
#pragma once

#include "document/document.h"

/* Starts `document` on `source`, which is padded and has no byte order mark, and reads all of it.
 * A table is placed at the key of its header. */
ReadStatus toml_read(Document *document, Text source, const ReadOptions *options, ReadError *error);

/* The same for the part of `source` from the offset `start` on. */
ReadStatus toml_read_from(Document *document, Text source, size_t start, const ReadOptions *options,
                          ReadError *error);
