/* The YAML reader against libyaml, on random documents that libyaml writes in every style, and on
 * damaged copies of them; and a stream that is read in parts against the same stream read whole. */
#include "base/quote.h"
#include "support/reading.h"
#include "support/rounds.h"

static void print_source(Text source) {
    Buffer quoted = {0};
    buffer_add_quoted(&quoted, source, SIZE_MAX);
    printf("# in %s\n", buffer_string(&quoted));
    buffer_free(&quoted);
}

/* Appends the outcome and the record of each document in one part of an input. */
static void add_part(Buffer *out, YamlStream *stream, Text part, bool is_first, bool is_last) {
    Buffer padded = {0};
    buffer_add(&padded, part);
    yaml_stream_start(stream, buffer_text(&padded), is_first, is_last, &READ_DEFAULTS);
    Document document = {0};
    ReadError error;
    for (ReadStatus status; (status = yaml_stream_next(stream, &document, &error)) != READ_END;) {
        if (status == READ_OK)
            json_write(out, document.values);
        else
            buffer_add_string(out, error.message);
        buffer_printf(out, " from <%.*s>\n", TEXT_ARGS(yaml_stream_record(stream)));
    }
    document_free(&document);
    buffer_free(&padded);
}

static void a_stream_reads_the_same_in_parts(void) {
    static const char *const LINES[] = {"---",  "---",   "...", "--- a",    "# c",
                                        "",     "a: 1",  "- b", "----",     "%YAML 1.2",
                                        " ---", "... #", "\"",  "\uFEFF---"};
    static const char *const BREAKS[] = {"\n", "\n", "\n", "\r\n", "\r"};
    Random random = random_seeded(1);
    YamlStream *stream = yaml_stream_new(TEXT(""), &READ_DEFAULTS);
    Buffer source = {0}, whole = {0}, parts = {0};
    size_t cuts = 0;
    for (size_t round = rounds(5000); round-- && !check_failures;) {
        source.length = whole.length = parts.length = 0;
        for (size_t count = random_below(&random, 9); count--;) {
            buffer_add_string(&source, RANDOM_PICK(&random, LINES));
            buffer_add_string(&source, count || round % 2 ? RANDOM_PICK(&random, BREAKS) : "");
        }
        Text text = buffer_text(&source);
        add_part(&whole, stream, text, true, true);
        size_t start = 0, searched = 0;
        for (size_t end = 0; (end += 1 + random_below(&random, 6)) <= text.length;) {
            size_t cut = yaml_last_boundary(text_slice(text, start, end), searched);
            if (cut)
                add_part(&parts, stream, text_slice(text, start, start + cut), !start, false);
            searched = cut ? 0 : end - start;
            start += cut;
            cuts += cut > 0;
        }
        add_part(&parts, stream, text_from(text, start), !start, true);
        if (!CHECK_TEXT(buffer_text(&parts), buffer_string(&whole)))
            print_source(text);
    }
    CHECK(cuts > 1000);
    yaml_stream_free(stream);
    buffer_free(&source);
    buffer_free(&whole);
    buffer_free(&parts);
}

#ifdef HAS_LIBYAML

#include <yaml.h>

/* Text that is hard to write. It leaves out what libyaml, which knows YAML 1.1, reads otherwise. */
static const char *const PIECES[] = {
    "a",  "word", "b",    "12",  " ",    " ",
    "  ", "\n",   "\n\n", "\n ", ": ",   " #",
    "#",  "- ",   "-",    "'",   "\"",   "\\",
    "é",  "😀",    ",",    "[",   "}",    "%",
    "|",  "~",    "\t",   "---", "\x01", "a few more words to make the line long",
};

static void emit(yaml_emitter_t *emitter, yaml_event_t *event) {
    CHECK(yaml_emitter_emit(emitter, event));
}

static void emit_scalar(yaml_emitter_t *emitter, Random *random, size_t key_number) {
    Buffer text = {0};
    for (size_t count = random_percent(random, 60) ? 1 : random_below(random, 7); count--;)
        buffer_add_string(&text, RANDOM_PICK(random, PIECES));
    if (key_number)
        buffer_printf(&text, "k%zu", key_number);
    yaml_char_t anchor[] = "anchor";
    yaml_event_t event;
    yaml_scalar_event_initialize(&event, random_percent(random, 5) ? anchor : NULL, NULL,
                                 (yaml_char_t *)buffer_string(&text), (int)text.length, 1, 1,
                                 random_percent(random, 50) ? 0 : 1 + random_below(random, 5));
    emit(emitter, &event);
    buffer_free(&text);
}

static void emit_node(yaml_emitter_t *emitter, Random *random, size_t depth) {
    if (depth > 3 || (depth && random_percent(random, 55))) {
        emit_scalar(emitter, random, 0);
        return;
    }
    bool is_mapping = random_percent(random, 60), is_flow = random_percent(random, 20);
    yaml_char_t name[] = "!t", *tag = random_percent(random, 5) ? name : NULL;
    yaml_event_t event;
    if (is_mapping)
        yaml_mapping_start_event_initialize(&event, NULL, tag, !tag, 1 + is_flow);
    else
        yaml_sequence_start_event_initialize(&event, NULL, tag, !tag, 1 + is_flow);
    emit(emitter, &event);
    for (size_t count = random_below(random, 4); count; count--) {
        if (is_mapping)
            emit_scalar(emitter, random, count);
        emit_node(emitter, random, depth + 1);
    }
    (is_mapping ? yaml_mapping_end_event_initialize : yaml_sequence_end_event_initialize)(&event);
    emit(emitter, &event);
}

static int write_to_buffer(void *buffer, unsigned char *bytes, size_t length) {
    buffer_add(buffer, (Text){(const char *)bytes, length});
    return 1;
}

static void write_document(Buffer *out, Random *random) {
    yaml_emitter_t emitter;
    yaml_emitter_initialize(&emitter);
    yaml_emitter_set_output(&emitter, write_to_buffer, out);
    yaml_emitter_set_unicode(&emitter, random_percent(random, 70));
    yaml_emitter_set_indent(&emitter, 2 + (int)random_below(random, 3));
    yaml_emitter_set_width(&emitter, 10 + (int)random_below(random, 70));
    yaml_emitter_set_break(&emitter, random_percent(random, 80) ? YAML_LN_BREAK : YAML_CRLN_BREAK);
    yaml_event_t event;
    yaml_stream_start_event_initialize(&event, YAML_UTF8_ENCODING);
    emit(&emitter, &event);
    yaml_document_start_event_initialize(&event, NULL, NULL, NULL, 0);
    emit(&emitter, &event);
    emit_node(&emitter, random, 0);
    yaml_document_end_event_initialize(&event, 1);
    emit(&emitter, &event);
    yaml_emitter_flush(&emitter);
    yaml_emitter_delete(&emitter);
}

/* Both readings are written as a list of nodes: a scalar as its text, a collection as brackets. */
static void add_nodes(Buffer *out, const Value *value) {
    if (value->kind == KIND_STRING) {
        buffer_add_quoted(out, value_text(value), SIZE_MAX);
        return;
    }
    buffer_add_byte(out, value->kind == KIND_ARRAY ? '[' : '{');
    FOR_ITEMS (child, value)
        add_nodes(out, child);
    buffer_add_byte(out, ')');
}

static ReadStatus read_with_ours(Buffer *out, Text source, ReadError *error) {
    YamlStream *stream = yaml_stream_new(source, &READ_DEFAULTS);
    Document document = {0};
    yaml_stream_next(stream, &document, error);
    ReadStatus status =
        yaml_stream_reread(stream, &(YamlRules){.types = YAML_TYPES_STRINGS}, &document, error);
    if (status == READ_OK)
        add_nodes(out, document.values);
    document_free(&document);
    yaml_stream_free(stream);
    return status;
}

/* False unless the source is one well-formed document. */
static bool read_with_libyaml(Buffer *out, Text source) {
    yaml_parser_t parser;
    yaml_parser_initialize(&parser);
    yaml_parser_set_input_string(&parser, (const unsigned char *)source.data, source.length);
    size_t documents = 0;
    yaml_event_type_t type = YAML_NO_EVENT;
    for (yaml_event_t event; type != YAML_STREAM_END_EVENT && yaml_parser_parse(&parser, &event);
         yaml_event_delete(&event)) {
        type = event.type;
        documents += type == YAML_DOCUMENT_START_EVENT;
        if (type == YAML_SCALAR_EVENT)
            buffer_add_quoted(
                out, (Text){(char *)event.data.scalar.value, event.data.scalar.length}, SIZE_MAX);
        else if (type == YAML_SEQUENCE_START_EVENT || type == YAML_MAPPING_START_EVENT)
            buffer_add_byte(out, type == YAML_SEQUENCE_START_EVENT ? '[' : '{');
        else if (type == YAML_SEQUENCE_END_EVENT || type == YAML_MAPPING_END_EVENT)
            buffer_add_byte(out, ')');
    }
    yaml_parser_delete(&parser);
    return type == YAML_STREAM_END_EVENT && documents == 1;
}

/* One slip of the hand, after the "---" and before the last line break. */
static void damage(Buffer *source, Random *random) {
    static const char BYTES[] = "   \n\n\n\t#-,[]{}\"'|>a";
    size_t at = 4 + random_below(random, source->length - 5);
    if (random_percent(random, 40)) {
        memmove(source->data + at, source->data + at + 1, --source->length - at);
        return;
    }
    buffer_add_byte(source, 0);
    memmove(source->data + at + 1, source->data + at, source->length - 1 - at);
    source->data[at] = BYTES[random_below(random, sizeof BYTES - 1)];
}

/* Between brackets, libyaml takes "?" and ":" for indicators even with no space after them. It also
 * ends an anchor's name at most punctuation. */
static bool differs_by_version(Text source) {
    for (size_t at = 0; at < source.length; at++)
        if (source.data[at] == '&' && !text_starts_with(text_from(source, at), TEXT("&anchor ")))
            return true;
    for (size_t at = 0; at + 1 < source.length; at++)
        if (strchr("?:", source.data[at]) && !strchr(" \t\r\n", source.data[at + 1]))
            return true;
    return false;
}

/* libyaml's events may be well formed and still stand for no JSON value. */
static bool is_beyond_events(const ReadError *error) {
    return strstr(error->message, "duplicate key") || strstr(error->message, "must be a scalar") ||
           strstr(error->message, "has no key");
}

static void compare_with_libyaml(size_t count, bool is_damaged) {
    Random random = random_seeded(2);
    Buffer source = {0}, theirs = {0}, ours = {0};
    size_t compared = 0;
    for (size_t round = 0; round < count && !check_failures; round++) {
        source.length = theirs.length = ours.length = 0;
        write_document(&source, &random);
        if (is_damaged)
            damage(&source, &random);
        ReadError error;
        ReadStatus status = read_with_ours(&ours, buffer_text(&source), &error);
        if (!read_with_libyaml(&theirs, buffer_text(&source)) ||
            differs_by_version(buffer_text(&source)) ||
            (is_damaged && status != READ_OK && is_beyond_events(&error)))
            continue;
        compared++;
        if (!CHECK_TEXT(status == READ_OK ? buffer_text(&ours) : text_of(error.message),
                        buffer_string(&theirs)))
            print_source(buffer_text(&source));
    }
    CHECK(compared > count / 3);
    buffer_free(&source);
    buffer_free(&theirs);
    buffer_free(&ours);
}

#else

static void compare_with_libyaml(size_t count, bool is_damaged) {
    (void)count;
    (void)is_damaged;
    check_skip("libyaml is not installed");
}

#endif

static void what_libyaml_writes_is_read_as_libyaml_reads_it(void) {
    compare_with_libyaml(rounds(5000), false);
}

static void a_slip_that_libyaml_accepts_is_read_the_same(void) {
    compare_with_libyaml(rounds(10000), true);
}

int main(void) {
    RUN(a_stream_reads_the_same_in_parts);
    RUN(what_libyaml_writes_is_read_as_libyaml_reads_it);
    RUN(a_slip_that_libyaml_accepts_is_read_the_same);
    return check_finish();
}
