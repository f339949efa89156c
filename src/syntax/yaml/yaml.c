/* A stream of documents: split.c finds each one's record, and the parser is given that alone. */
#include "syntax/yaml/yaml.h"

#include "syntax/cause.h"
#include "syntax/yaml/parser.h"
#include "syntax/yaml/split.h"

/* The directives are searched for every tag. */
enum { DIRECTIVE_BYTES_MOST = 4096 };

struct YamlStream {
    Text source;
    YamlRecord record; /* the last one read */
    size_t spent;      /* the builder's, before that record */
    bool has_begun, ends_input;
    bool lacks_comments; /* an error stopped the parser before it had seen them all */
    YamlParser parser;
};

YamlStream *yaml_stream_new(Text source, const ReadOptions *options) {
    YamlStream *stream = NEW(YamlStream);
    yaml_stream_start(stream, source, true, true, options);
    return stream;
}

void yaml_stream_free(YamlStream *stream) {
    if (!stream)
        return;
    buffer_free(&stream->parser.scratch);
    free(stream->parser.comments.items);
    free(stream->parser.handles.items);
    yaml_build_free(&stream->parser.builder);
    free(stream);
}

void yaml_stream_start(YamlStream *stream, Text source, bool starts_input, bool ends_input,
                       const ReadOptions *options) {
    stream->source = source;
    stream->record = (YamlRecord){0};
    stream->has_begun = !starts_input;
    stream->ends_input = ends_input;
    stream->parser.builder.options = *options;
    stream->parser.builder.spent = 0;
}

Text yaml_stream_record(const YamlStream *stream) {
    return (Text){stream->source.data + stream->record.start,
                  stream->record.end - stream->record.start};
}

bool yaml_stream_is_empty(const YamlStream *stream) {
    return !stream->record.has_content;
}

const Text *yaml_stream_comments(YamlStream *stream, size_t *count) {
    YamlParser *parser = &stream->parser;
    Text text = text_slice(stream->source, 0, stream->record.end);
    for (size_t at = (size_t)(parser->at - text.data); stream->lacks_comments && at < text.length;
         at = yaml_next_line(text, at)) {
        size_t seen = parser->comments.count;
        if (text.data[at] == '#' &&
            (!seen || parser->comments.items[seen - 1].data < text.data + at))
            LIST_PUSH(parser->comments, text_slice(text, at, yaml_line_end(text, at)));
    }
    stream->lacks_comments = false;
    *count = parser->comments.count;
    return parser->comments.items;
}

static bool check_limits(YamlStream *stream) {
    YamlBuilder *builder = &stream->parser.builder;
    const YamlRecord *record = &stream->record;
    ReadStatus status = READ_OK;
    if (record->end > DOCUMENT_LARGEST)
        status = read_fail(builder->error, READ_OVER_LIMIT, record->start,
                           "a YAML file cannot be larger than the limit of 4 GiB");
    else if (record->end - record->start > builder->options.max_size)
        status = read_too_large(builder->error, record->start, &builder->options);
    else if (record->directive_bytes > DIRECTIVE_BYTES_MOST && record->has_start_marker)
        status =
            read_fail(builder->error, READ_OVER_LIMIT, record->first_directive,
                      "the directives are longer than the limit of %d bytes", DIRECTIVE_BYTES_MOST);
    return yaml_build_ends(builder, status);
}

/* record = *( comment / directive ) [ "---" ] node [ "..." ] */
static bool parse_record(YamlParser *parser, const YamlRecord *record, const char *source) {
    if (record->directive_bytes && !record->has_start_marker)
        return yaml_fail(
            parser, source + record->first_directive,
            "\"---\" must follow a directive; text that starts with \"%\" needs quotes");
    if (record->has_end_marker)
        parser->end = source + record->end_marker;
    yaml_skip_gap(parser, source + record->start, true);
    if (!yaml_read_directives(parser))
        return false;
    if (record->has_start_marker)
        next_token(parser, parser->at + strlen("---"));
    if (!yaml_read_root(parser, source + record->body))
        return false;
    if (!record->has_end_marker)
        return true;
    const char *after_marker = parser->end + strlen("...");
    parser->end = source + record->end;
    yaml_skip_gap(parser, after_marker, false);
    return parser->indent == INDENT_END || yaml_fail_in_block(parser, NULL);
}

ReadStatus yaml_stream_reread(YamlStream *stream, const YamlRules *rules, Document *document,
                              ReadError *error) {
    YamlParser *parser = &stream->parser;
    YamlBuilder *builder = &parser->builder;
    Text text = yaml_stream_record(stream);
    document_start(document, stream->source);
    builder->rules = *rules;
    builder->spent = stream->spent;
    yaml_build_start(builder, document, text.length, error);
    parser->at = parser->line = text.data;
    parser->end = text.data + text.length;
    parser->closing_quote = NULL;
    parser->comments.count = 0;
    if (check_limits(stream) && yaml_check_characters(parser, text.data)) {
        bool is_read = parse_record(parser, &stream->record, stream->source.data);
        const char *reached =
            is_read ? text.data + text.length : stream->source.data + error->offset;
        if (parser->needs_quotes && parser->needs_quotes < reached)
            yaml_fail_character(parser, parser->needs_quotes);
    }
    if (builder->status == READ_MALFORMED)
        read_error_name_cause(error, stream->source, text, SYNTAX_YAML);
    stream->lacks_comments = builder->status != READ_OK;
    return builder->status;
}

/* Whether a record that was read without an error is a document. */
static bool is_document(const YamlStream *stream) {
    const YamlRecord *record = &stream->record;
    bool is_last = stream->ends_input && record->end == stream->source.length;
    if (record->has_content || (is_last && !stream->has_begun))
        return true;
    return record->has_start_marker && (!is_last || record->has_end_marker);
}

ReadStatus yaml_stream_next(YamlStream *stream, Document *document, ReadError *error) {
    static const YamlRules STANDARD = {0};
    while (stream->record.end < stream->source.length ||
           (!stream->has_begun && stream->ends_input)) {
        stream->record = yaml_record_at(stream->source, stream->record.end);
        stream->spent = stream->parser.builder.spent;
        if (stream->record.end > DOCUMENT_LARGEST)
            stream->record.end = stream->source.length;
        ReadStatus status = yaml_stream_reread(stream, &STANDARD, document, error);
        if (status != READ_OK || is_document(stream)) {
            stream->has_begun = true;
            return status;
        }
    }
    return READ_END;
}
