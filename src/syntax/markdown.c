/* Finds front matter, and hands it to the reader of its syntax as a part of the whole file, so that
 * lines and columns stay true. */
#include "syntax/markdown.h"

#include "syntax/cause.h"
#include "syntax/toml/toml.h"
#include "syntax/yaml/split.h"

static bool is_line(Text source, size_t at, const char *marker) {
    return text_starts_with(text_from(source, at), text_of(marker)) &&
           yaml_is_break(yaml_byte(source, yaml_skip_blanks(source, at + strlen(marker))));
}

/* front matter = "---" newline *line ( "---" / "..." ) / "+++" newline *line "+++" */
FrontMatter markdown_front_matter(Text source) {
    size_t at = 0;
    while (at < source.length && is_line(source, at, ""))
        at = yaml_next_line(source, at);
    bool is_yaml = is_line(source, at, "---");
    if (!is_yaml && !is_line(source, at, "+++"))
        return (FrontMatter){0};
    FrontMatter matter = {.syntax = is_yaml ? SYNTAX_YAML : SYNTAX_TOML};
    for (at = matter.start = yaml_next_line(source, at); at < source.length;
         at = yaml_next_line(source, at)) {
        matter.is_closed = is_yaml ? is_line(source, at, "---") || is_line(source, at, "...")
                                   : is_line(source, at, "+++");
        if (matter.is_closed)
            break;
    }
    matter.end = at;
    return matter;
}

ReadStatus markdown_read(Document *document, Text source, const ReadOptions *options,
                         ReadError *error) {
    FrontMatter matter = markdown_front_matter(source);
    Text head = {source.data, matter.end};
    if (matter.syntax && !matter.is_closed)
        return read_fail(error, READ_MALFORMED, yaml_skip_space(source, 0),
                         "this front matter is never closed; it needs a second line of \"%s\"",
                         matter.syntax == SYNTAX_YAML ? "---" : "+++");
    ReadStatus status = READ_OK;
    if (matter.syntax == SYNTAX_YAML)
        status = document_read(document, head, SYNTAX_YAML, options, error);
    if (matter.syntax == SYNTAX_TOML) {
        status = toml_read_from(document, head, matter.start, options, error);
        if (status == READ_MALFORMED)
            read_error_name_cause(error, head, head, SYNTAX_TOML);
    }
    if (status == READ_OK && (!matter.syntax || document->values->kind == KIND_NULL)) {
        document_start(document, source);
        document_open(document, 0, KIND_OBJECT);
    }
    document->source = source;
    return status;
}
