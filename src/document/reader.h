/* Source text in any syntax to documents. */
#pragma once

#include "document/document.h"

typedef enum Syntax {
    SYNTAX_UNKNOWN,
    SYNTAX_JSON,
    SYNTAX_NDJSON,
    SYNTAX_JSONC,
    SYNTAX_JSON5,
    SYNTAX_YAML,
    SYNTAX_TOML,
} Syntax;

/* By the name that --input takes. */
Syntax syntax_named(Text name);

/* By a path's extension, in any letter case, looking under ".gz" and ".zst". */
Syntax syntax_of_path(Text path);

/* Reads a source that is one document, as a schema or a configuration file is. The source is
 * padded and has no byte order mark; the reader checks that it is UTF-8. SYNTAX_UNKNOWN and
 * SYNTAX_NDJSON are read as JSON, and a second YAML document is an error. */
ReadStatus document_read(Document *document, Text source, Syntax syntax, const ReadOptions *options,
                         ReadError *error);
