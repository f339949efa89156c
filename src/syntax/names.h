/* The syntaxes, and which one a name stands for. */
#pragma once

#include "base/text.h"

typedef enum Syntax {
    SYNTAX_UNKNOWN,
    SYNTAX_JSON,
    SYNTAX_NDJSON,
    SYNTAX_JSONC,
    SYNTAX_JSON5,
    SYNTAX_YAML,
    SYNTAX_TOML,
    SYNTAX_JSON_SEQ, /* RFC 7464: each JSON value has the byte 0x1E before it */
    SYNTAX_MARKDOWN, /* of which only the front matter is data */
} Syntax;

/* By the name that --input takes. */
Syntax syntax_named(Text name);

/* The name of the language for messages, such as "YAML". Every kind of JSON is "JSON". */
const char *syntax_title(Syntax syntax);

/* By a well-known file name, such as "tsconfig.json" or ".clang-format", or else by the extension
 * in any letter case, looking under ".gz" and ".zst". A few names count only in their own folder,
 * as ".vscode/settings.json" does, so pass as much of the path as is known. */
Syntax syntax_of_path(Text path);

/* Whether a walk takes this file unasked: its syntax is known, and is not Markdown. */
bool syntax_is_walked(Text path);

/* Whether the end of `path` fits `pattern`: a file name, with or without folders before it, in
 * which one "*" may stand for any part of a name. */
bool path_fits(Text path, const char *pattern);
