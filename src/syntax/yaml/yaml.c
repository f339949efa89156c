/* Each document gets a parser of its own, and libyaml's events go straight to the builder. Nearly
 * every document is read once; one that fails is read again if a repair could be the cure. */
#include "syntax/yaml/yaml.h"

#include "base/utf8.h"
#include "syntax/reader.h"
#include "syntax/yaml/build.h"
#include "syntax/yaml/explain.h"

/* libyaml searches the directives, and copies from them, for every tag. */
enum { DIRECTIVE_BYTES_MOST = 4096 };

struct YamlStream {
    YamlRecord record; /* the last one read */
    bool has_begun, ends_input;
    LIST(Text) comments;
    YamlInput input;
    YamlBuilder builder;
};

YamlStream *yaml_stream_new(Text source, const ReadOptions *options) {
    YamlStream *stream = NEW(YamlStream);
    yaml_stream_start(stream, source, true, true, options);
    return stream;
}

void yaml_stream_start(YamlStream *stream, Text source, bool starts_input, bool ends_input,
                       const ReadOptions *options) {
    stream->record = (YamlRecord){0};
    stream->has_begun = !starts_input;
    stream->ends_input = ends_input;
    stream->input.source = source;
    stream->builder.options = *options;
    stream->builder.spent = 0;
}

bool yaml_stream_is_empty(const YamlStream *stream) {
    return !stream->record.has_content;
}

const Text *yaml_stream_comments(YamlStream *stream, size_t *count) {
    Text text = yaml_stream_record(stream);
    stream->comments.count = 0;
    for (size_t at = 0; at < text.length; at = yaml_next_line(text, at)) {
        at = yaml_skip_blanks(text, at + 4 * text_starts_with(text_from(text, at), TEXT("--- ")));
        if (yaml_byte(text, at) == '#')
            LIST_PUSH(stream->comments, text_slice(text, at, yaml_line_end(text, at)));
    }
    *count = stream->comments.count;
    return stream->comments.items;
}

void yaml_stream_free(YamlStream *stream) {
    if (!stream)
        return;
    yaml_input_free(&stream->input);
    yaml_build_free(&stream->builder);
    free(stream->comments.items);
    free(stream);
}

Text yaml_stream_record(const YamlStream *stream) {
    return (Text){stream->input.source.data + stream->record.start,
                  stream->record.end - stream->record.start};
}

/* properties = anchor [ tag ] / tag [ anchor ]; returns where the anchor or an alias is. */
static size_t skip_tag(Text source, size_t at) {
    if (yaml_byte(source, at) != '!')
        return at;
    while (!yaml_is_space(yaml_byte(source, at)))
        at++;
    while (at < source.length && source.data[at] != '&')
        at = source.data[at] == '#' ? yaml_line_end(source, at) : at + 1;
    return at;
}

/* The name that the source has for the anchor or alias of the node at `offset`. libyaml stops
 * short at some characters, and would take the rest of the name for the value. */
static ReadStatus read_name(YamlStream *stream, size_t offset, const yaml_char_t *seen,
                            Text *name) {
    *name = TEXT("");
    if (!seen)
        return READ_OK;
    Text source = stream->input.source;
    size_t start = skip_tag(source, offset) + 1, end = start + strlen((const char *)seen);
    *name = text_slice(source, start, end);
    bool is_key = yaml_byte(source, start - 1) == '*' && yaml_byte(source, end) == ':';
    if (yaml_is_separator(yaml_byte(source, end + is_key)))
        return READ_OK;
    return read_fail(stream->builder.error, READ_MALFORMED, end,
                     "an anchor's name cannot have this character here; text that starts with "
                     "\"%c\" needs quotes",
                     yaml_byte(source, start - 1));
}

/* A block of text that is a whole document need not be indented, but libyaml ends it at once, and
 * would pass over lines that start with "#". */
static bool is_cut_short(YamlStream *stream, const yaml_event_t *event, Text text) {
    if (stream->builder.open.count || text_trim(text).length ||
        !yaml_is_block_style(event->data.scalar.style))
        return false;
    size_t end = yaml_input_offset(&stream->input, event->end_mark);
    return end < stream->record.end &&
           !text_starts_with(text_from(stream->input.source, end), TEXT("..."));
}

static ReadStatus on_scalar(YamlStream *stream, const yaml_event_t *event, size_t offset,
                            Text name) {
    const char *tag = (const char *)event->data.scalar.tag;
    Text text = {(const char *)event->data.scalar.value, event->data.scalar.length};
    if (is_cut_short(stream, event, text))
        return read_fail(stream->builder.error, READ_MALFORMED, offset,
                         "the lines of this block of text must be indented");
    text = yaml_input_restore(&stream->input, text);
    YamlType type =
        yaml_scalar_type(text, event->data.scalar.style == YAML_PLAIN_SCALAR_STYLE, tag);
    if (type == TYPE_NONE)
        return yaml_refuse_tag(stream->builder.error, offset, tag);
    return yaml_build_scalar(&stream->builder, offset, name, (YamlScalar){text, type});
}

static ReadStatus on_collection(YamlStream *stream, const yaml_event_t *event, size_t offset,
                                Text name) {
    bool is_mapping = event->type == YAML_MAPPING_START_EVENT;
    const char *tag =
        (const char *)(is_mapping ? event->data.mapping_start.tag : event->data.sequence_start.tag);
    YamlType type = yaml_tag_type(tag);
    if (type != TYPE_NONE && type != (is_mapping ? TYPE_MAPPING : TYPE_SEQUENCE))
        return yaml_refuse_tag(stream->builder.error, offset, tag);
    return yaml_build_open(&stream->builder, offset, name, is_mapping ? KIND_OBJECT : KIND_ARRAY);
}

static ReadStatus on_event(YamlStream *stream, const yaml_event_t *event) {
    const yaml_char_t *anchor;
    switch (event->type) {
    case YAML_SCALAR_EVENT: anchor = event->data.scalar.anchor; break;
    case YAML_ALIAS_EVENT: anchor = event->data.alias.anchor; break;
    case YAML_SEQUENCE_START_EVENT: anchor = event->data.sequence_start.anchor; break;
    case YAML_MAPPING_START_EVENT: anchor = event->data.mapping_start.anchor; break;
    case YAML_SEQUENCE_END_EVENT:
    case YAML_MAPPING_END_EVENT: return yaml_build_close(&stream->builder);
    case YAML_STREAM_END_EVENT: return READ_END;
    default: return READ_OK;
    }
    size_t offset = yaml_input_offset(&stream->input, event->start_mark);
    if (!yaml_input_affords(&stream->input, stream->builder.open.count, &stream->builder.options))
        return read_fail(
            stream->builder.error, READ_OVER_LIMIT, offset,
            "more values lie over %d levels deep than the size limit allows; --max-size raises it",
            YAML_SHALLOW_DEPTH);
    Text name;
    ReadStatus status = read_name(stream, offset, anchor, &name);
    if (status != READ_OK)
        return status;
    if (event->type == YAML_ALIAS_EVENT)
        return yaml_build_alias(&stream->builder, offset, name);
    return event->type == YAML_SCALAR_EVENT ? on_scalar(stream, event, offset, name)
                                            : on_collection(stream, event, offset, name);
}

/* Reads the record with the repairs that are made so far. */
static ReadStatus parse(YamlStream *stream, Document *document, ReadError *error) {
    document_start(document, stream->input.source);
    yaml_build_start(&stream->builder, document, yaml_stream_record(stream).length, error);
    yaml_parser_t parser;
    yaml_input_open(&stream->input, &parser);
    ReadStatus status = READ_OK;
    while (status == READ_OK) {
        yaml_event_t event;
        status = yaml_parser_parse(&parser, &event) ? on_event(stream, &event)
                                                    : yaml_explain(&stream->input, &parser, error);
        yaml_event_delete(&event);
    }
    yaml_parser_delete(&parser);
    return status == READ_END ? READ_OK : status;
}

static ReadStatus parse_and_repair(YamlStream *stream, Document *document, ReadError *error) {
    size_t spent = stream->builder.spent;
    ReadStatus status = parse(stream, document, error);
    if (status != READ_MALFORMED || !yaml_probe_repairs(&stream->input, &stream->builder.options))
        return status;
    stream->builder.spent = spent;
    status = parse(stream, document, error);
    /* A parse that succeeds leaves the first error in place. */
    return status == READ_OK && stream->input.is_unsure ? READ_MALFORMED : status;
}

/* What is checked before libyaml sees a record. */
static ReadStatus check_record(const YamlStream *stream, ReadError *error) {
    YamlRecord record = stream->record;
    Text text = yaml_stream_record(stream);
    if (text.length > stream->builder.options.max_size)
        return read_too_large(error, record.start, &stream->builder.options);
    size_t valid = utf8_valid_length(text);
    if (valid < text.length)
        return read_bad_utf8(error, stream->input.source, record.start + valid);
    if (record.directive_bytes && !record.has_start_marker)
        return read_fail(
            error, READ_MALFORMED, record.first_directive,
            "\"---\" must follow a directive; text that starts with \"%%\" needs quotes");
    if (record.directive_bytes > DIRECTIVE_BYTES_MOST)
        return read_fail(error, READ_OVER_LIMIT, record.first_directive,
                         "the directives are longer than the limit of %d bytes",
                         DIRECTIVE_BYTES_MOST);
    return READ_OK;
}

static bool is_document(YamlRecord record) {
    return record.has_start_marker || record.has_content;
}

static ReadStatus read_record(YamlStream *stream, Document *document, ReadError *error) {
    ReadStatus status = check_record(stream, error);
    /* libyaml refuses a "..." that ends no document. */
    if (status != READ_OK || (stream->record.has_end_marker && !is_document(stream->record)))
        return status;
    if (!yaml_find_repairs(&stream->input, stream->record))
        return read_fail(error, READ_OVER_LIMIT, stream->record.start,
                         "this YAML cannot be read, since it uses every plane of Unicode");
    status = parse_and_repair(stream, document, error);
    if (status == READ_MALFORMED)
        yaml_blame_template(stream->input.source, error);
    return status;
}

ReadStatus yaml_stream_reread(YamlStream *stream, const YamlRules *rules, Document *document,
                              ReadError *error) {
    (void)rules;
    return read_record(stream, document, error);
}

ReadStatus yaml_stream_next(YamlStream *stream, Document *document, ReadError *error) {
    Text source = stream->input.source;
    while (stream->record.end < source.length || (!stream->has_begun && stream->ends_input)) {
        YamlRecord record = stream->record = yaml_record_at(source, stream->record.end);
        bool is_last = stream->ends_input && record.end == source.length,
             is_only = is_last && !stream->has_begun;
        if (record.end > DOCUMENT_LARGEST) {
            stream->record.end = source.length;
            stream->has_begun = true;
            return read_fail(error, READ_OVER_LIMIT, record.start,
                             "a YAML file cannot be larger than the limit of 4 GiB");
        }
        ReadStatus status = read_record(stream, document, error);
        bool is_stray = is_last && !record.has_end_marker;
        if (status == READ_OK && !record.has_content) {
            if (!is_only && (is_stray || !is_document(record)))
                continue;
            document_start(document, source);
            document_add_null(document, record.body);
        }
        stream->has_begun = true;
        return status;
    }
    return READ_END;
}
