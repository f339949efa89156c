/* Which syntax a name stands for, and which reader reads it. */
#include "syntax/reader.h"

#include "syntax/json/cursor.h"
#include "syntax/json/json.h"
#include "syntax/toml/toml.h"
#include "syntax/yaml/yaml.h"

static const struct {
    Syntax syntax;
    const char *name;            /* for --input, and also an extension */
    const char *other_extension; /* or NULL */
} SYNTAXES[] = {
    {SYNTAX_JSON, "json", NULL},   {SYNTAX_NDJSON, "ndjson", "jsonl"},
    {SYNTAX_JSONC, "jsonc", NULL}, {SYNTAX_JSON5, "json5", NULL},
    {SYNTAX_YAML, "yaml", "yml"},  {SYNTAX_TOML, "toml", NULL},
};

Syntax syntax_named(Text name) {
    for (size_t i = 0; i < COUNT_OF(SYNTAXES); i++) {
        const char *other = SYNTAXES[i].other_extension;
        if (text_equal_ignoring_case(name, text_of(SYNTAXES[i].name)) ||
            (other && text_equal_ignoring_case(name, text_of(other))))
            return SYNTAXES[i].syntax;
    }
    return SYNTAX_UNKNOWN;
}

/* Cuts the last extension off `path`, and returns it without its dot. */
static Text take_extension(Text *path) {
    size_t start = path->length;
    while (start > 0 && path->data[start - 1] != '.')
        start--;
    if (!start)
        return TEXT("");
    Text extension = text_from(*path, start);
    path->length = start - 1;
    return extension;
}

Syntax syntax_of_path(Text path) {
    Text extension = take_extension(&path);
    if (text_equal_ignoring_case(extension, TEXT("gz")) ||
        text_equal_ignoring_case(extension, TEXT("zst")))
        extension = take_extension(&path);
    return syntax_named(extension);
}

static ReadStatus refuse_second_document(YamlStream *stream, Text source, ReadError *error) {
    Document second = {0};
    ReadStatus status = yaml_stream_next(stream, &second, error);
    document_free(&second);
    if (status != READ_OK)
        return status == READ_END ? READ_OK : status;
    return read_fail(error, READ_MALFORMED, (size_t)(yaml_stream_record(stream).data - source.data),
                     "a second YAML document starts here, but this file may hold only one");
}

static ReadStatus read_one_yaml_document(Document *document, Text source,
                                         const ReadOptions *options, ReadError *error) {
    YamlStream *stream = yaml_stream_new(source, options);
    ReadStatus status = yaml_stream_next(stream, document, error);
    if (status == READ_OK) {
        status = refuse_second_document(stream, source, error);
    } else if (status == READ_END) {
        document_start(document, source);
        document_add_null(document, 0);
        status = READ_OK;
    }
    yaml_stream_free(stream);
    return status;
}

static ReadStatus read_strict_json(Document *document, Text source, const ReadOptions *options,
                                   ReadError *error) {
    JsonCursor *cursor = json_cursor_new();
    json_cursor_start(cursor, source, 0, FRAMING_ONE, options);
    Text record;
    ReadStatus status = json_cursor_next(cursor, document, &record, error);
    json_cursor_free(cursor);
    return status;
}

ReadStatus document_read(Document *document, Text source, Syntax syntax, const ReadOptions *options,
                         ReadError *error) {
    document_start(document, source);
    if (source.length > options->max_size)
        return read_too_large(error, 0, options);
    switch (syntax) {
    case SYNTAX_YAML: return read_one_yaml_document(document, source, options, error);
    case SYNTAX_TOML: return toml_read(document, source, options, error);
    case SYNTAX_JSONC:
    case SYNTAX_JSON5: return json_read(document, source, 0, syntax, options, error);
    default: return read_strict_json(document, source, options, error);
    }
}
