/* The front matter of a Markdown file, which is all of it that is data. */
#pragma once

#include "syntax/reader.h"

/* Offsets in the source, from the line after the opening "---" or "+++" up to the closing line. */
typedef struct FrontMatter {
    Syntax syntax; /* SYNTAX_YAML, SYNTAX_TOML, or SYNTAX_UNKNOWN if the file has none */
    size_t start, end;
    bool is_closed;
} FrontMatter;

FrontMatter markdown_front_matter(Text source);

/* Reads it, with offsets that count from the start of the file. A file with none, or with nothing
 * in it, is an object with no members, as it is to site generators. */
ReadStatus markdown_read(Document *document, Text source, const ReadOptions *options,
                         ReadError *error);
