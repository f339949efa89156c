/* Hands a source that is one document to the reader of its syntax. */
#include "syntax/reader.h"

#include "syntax/cause.h"
#include "syntax/json/cursor.h"
#include "syntax/json/json.h"
#include "syntax/markdown.h"
#include "syntax/toml/toml.h"
#include "syntax/yaml/yaml.h"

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

static ReadStatus read_as(Document *document, Text source, Syntax syntax,
                          const ReadOptions *options, ReadError *error) {
    switch (syntax) {
    case SYNTAX_YAML: return read_one_yaml_document(document, source, options, error);
    case SYNTAX_TOML: return toml_read(document, source, options, error);
    case SYNTAX_MARKDOWN: return markdown_read(document, source, options, error);
    case SYNTAX_JSONC:
    case SYNTAX_JSON5: return json_read(document, source, 0, syntax, options, error);
    default: return read_strict_json(document, source, options, error);
    }
}

ReadStatus document_read(Document *document, Text source, Syntax syntax, const ReadOptions *options,
                         ReadError *error) {
    document_start(document, source);
    if (source.length > options->max_size)
        return read_too_large(error, 0, options);
    ReadStatus status = read_as(document, source, syntax, options, error);
    if (status == READ_MALFORMED)
        read_error_name_cause(error, source, source, syntax);
    return status;
}
