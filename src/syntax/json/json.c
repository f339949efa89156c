/* The structure of JSON, JSONC and JSON5: brackets, commas, colons and the space between them.
 * Nothing recurses and there is no stack: while a container is open, its `span` is not yet needed,
 * and holds the index of the container around it. */
#include "syntax/json/scanner.h"

#include "base/utf8.h"

typedef struct Parser {
    Scanner scanner;
    Document *document;
    const ReadOptions *options;
    Expected expected;
    size_t depth;
    size_t open; /* the index of the innermost open container, unless the depth is 0 */
} Parser;

static bool at_allowed_comment(const Scanner *scanner) {
    return scanner->allows_comments && scanner_at_comment(scanner);
}

static bool ends_line_comment(const Scanner *scanner, Text rest) {
    if (rest.data[0] == '\n' || rest.data[0] == '\r')
        return true;
    return scanner->syntax == SYNTAX_JSON5 &&
           (text_starts_with(rest, TEXT("\u2028")) || text_starts_with(rest, TEXT("\u2029")));
}

/* comment = "/" "/" {not a line end} | "/" "*" {any} "*" "/" */
static ReadStatus skip_comment(Scanner *scanner) {
    Text rest = scanner_rest(scanner);
    bool is_block = scanner_peek(scanner, 1) == '*';
    size_t length = 2;
    while (length < rest.length &&
           !(is_block ? text_starts_with(text_from(rest, length), TEXT("*/"))
                      : ends_line_comment(scanner, text_from(rest, length))))
        length++;
    size_t valid = utf8_valid_length(text_slice(rest, 0, length));
    if (valid < length)
        return read_bad_utf8(scanner->error, scanner->source, scanner->at + valid);
    if (is_block && length == rest.length)
        return json_fail_unclosed(scanner, scanner->source.length, "comment", scanner->at);
    scanner->at += is_block ? length + 2 : length;
    return READ_OK;
}

static bool skip_json5_space(Scanner *scanner) {
    uint32_t code_point;
    size_t length = utf8_decode(scanner_rest(scanner), &code_point);
    if (!length || !json5_is_space(code_point))
        return false;
    scanner->at += length;
    return true;
}

/* space = {" " | tab | LF | CR | comment | JSON5 space} */
static ALWAYS_INLINE ReadStatus skip_space(Scanner *scanner) {
    for (;;) {
        int byte = scanner_peek(scanner, 0);
        if (byte == ' ' || byte == '\n' || byte == '\t' || byte == '\r') {
            scanner->at++;
        } else if (UNLIKELY(byte == '/') && at_allowed_comment(scanner)) {
            if (skip_comment(scanner) != READ_OK)
                return READ_MALFORMED;
        } else if (scanner->syntax != SYNTAX_JSON5 || !skip_json5_space(scanner)) {
            return READ_OK;
        }
    }
}

static Bracket open_bracket(const Parser *parser) {
    if (!parser->depth)
        return (Bracket){0};
    const Value *container = &parser->document->values[parser->open];
    return (Bracket){container->kind, container->offset};
}

static ReadStatus fail_expected(const Parser *parser) {
    return json_fail_expected(&parser->scanner, parser->expected, open_bracket(parser));
}

static void end_value(Parser *parser) {
    parser->expected = parser->depth ? EXPECTED_COMMA : EXPECTED_END;
}

static ReadStatus close_container(Parser *parser) {
    size_t index = parser->open;
    parser->open = parser->document->values[index].span;
    parser->depth--;
    parser->scanner.at++;
    end_value(parser);
    return document_close(parser->document, index, parser->options, parser->scanner.error);
}

/* Moves past an opening bracket or a comma, and past the closing bracket if that may follow. */
static ReadStatus start_entry(Parser *parser, Kinds kind, bool may_close) {
    parser->scanner.at++;
    parser->expected = kind == KIND_ARRAY ? EXPECTED_VALUE : EXPECTED_KEY;
    if (!may_close)
        return READ_OK;
    if (skip_space(&parser->scanner) != READ_OK)
        return READ_MALFORMED;
    bool closes = scanner_peek(&parser->scanner, 0) == (kind == KIND_ARRAY ? ']' : '}');
    return closes ? close_container(parser) : READ_OK;
}

/* array = "[" [value {"," value}] "]"
 * object = "{" [key ":" value {"," key ":" value}] "}" */
static ReadStatus open_container(Parser *parser, Kind kind) {
    if (parser->depth == parser->options->max_depth)
        return read_too_deep(parser->scanner.error, parser->scanner.at, parser->options);
    size_t index = document_open(parser->document, parser->scanner.at, kind);
    parser->document->values[index].span = (uint32_t)parser->open;
    parser->open = index;
    parser->depth++;
    return start_entry(parser, (Kinds)kind, true);
}

/* value = array | object | string | word */
static ReadStatus parse_value(Parser *parser) {
    Scanner *scanner = &parser->scanner;
    size_t start = scanner->at;
    int byte = scanner_peek(scanner, 0);
    if (byte == '[' || byte == '{')
        return open_container(parser, byte == '[' ? KIND_ARRAY : KIND_OBJECT);
    if (scanner_at_quote(scanner)) {
        Text text;
        if (json_scan_string(scanner, &text) != READ_OK)
            return READ_MALFORMED;
        document_add_string(parser->document, start, text);
        end_value(parser);
        return READ_OK;
    }
    if (!json_is_word_byte(byte))
        return fail_expected(parser);
    end_value(parser);
    return json_scan_word(scanner, parser->document);
}

/* key = string | JSON5 name */
static ReadStatus parse_key(Parser *parser) {
    Scanner *scanner = &parser->scanner;
    size_t start = scanner->at;
    Text name = {0};
    ReadStatus status = READ_OK;
    if (scanner_at_quote(scanner))
        status = json_scan_string(scanner, &name);
    else if (scanner->syntax == SYNTAX_JSON5)
        status = json_scan_name(scanner, &name);
    if (status != READ_OK)
        return status;
    if (scanner->at == start)
        return fail_expected(parser);
    document_add_key(parser->document, start, name);
    parser->expected = EXPECTED_COLON;
    return READ_OK;
}

static ReadStatus parse_colon(Parser *parser) {
    if (scanner_peek(&parser->scanner, 0) != ':')
        return fail_expected(parser);
    parser->scanner.at++;
    parser->expected = EXPECTED_VALUE;
    return READ_OK;
}

/* JSONC and JSON5 allow a comma before the closing bracket. */
static ReadStatus parse_comma(Parser *parser) {
    Kinds kind = open_bracket(parser).kind;
    int byte = scanner_peek(&parser->scanner, 0);
    if (byte == ',')
        return start_entry(parser, kind,
                           parser->scanner.syntax != SYNTAX_JSON &&
                               !parser->options->refuse_trailing_commas);
    return byte == (kind == KIND_ARRAY ? ']' : '}') ? close_container(parser)
                                                    : fail_expected(parser);
}

static ReadStatus parse_tokens(Parser *parser) {
    ReadStatus status = READ_OK;
    while (status == READ_OK && parser->expected != EXPECTED_END) {
        if (skip_space(&parser->scanner) != READ_OK)
            return READ_MALFORMED;
        switch (parser->expected) {
        case EXPECTED_KEY: status = parse_key(parser); break;
        case EXPECTED_COLON: status = parse_colon(parser); break;
        case EXPECTED_COMMA: status = parse_comma(parser); break;
        default: status = parse_value(parser);
        }
    }
    return status;
}

static Scanner scanner_new(Text source, size_t offset, Syntax syntax, const ReadOptions *options,
                           ReadError *error) {
    bool is_lenient = syntax == SYNTAX_JSONC || syntax == SYNTAX_JSON5;
    return (Scanner){.source = source,
                     .at = offset,
                     .syntax = is_lenient ? syntax : SYNTAX_JSON,
                     .is_line = syntax == SYNTAX_NDJSON,
                     .allows_comments = is_lenient && !options->refuse_comments,
                     .error = error};
}

ReadStatus json_read_value(Document *document, Text source, size_t *offset, Syntax syntax,
                           const ReadOptions *options, ReadError *error) {
    Parser parser = {scanner_new(source, *offset, syntax, options, error), document, options,
                     .expected = EXPECTED_VALUE};
    Scanner *scanner = &parser.scanner;
    document_start(document, source);
    if (skip_space(scanner) != READ_OK)
        return READ_MALFORMED;
    size_t start = *offset = scanner->at;
    if (start >= source.length)
        return READ_END;

    /* The scanner sees one byte past the limit, which is enough to tell that it was passed. */
    bool may_be_too_large = source.length - start > options->max_size;
    if (may_be_too_large)
        scanner->source.length = start + options->max_size + 1;
    ReadStatus status = parse_tokens(&parser);
    buffer_free(&scanner->scratch);
    if (may_be_too_large &&
        (status == READ_OK ? scanner->at == scanner->source.length : error->truncated))
        return read_too_large(error, start, options);
    if (status == READ_OK)
        *offset = scanner->at;
    return status;
}

static ReadStatus fail_empty(Text source, size_t offset, ReadError *error) {
    const char *content = "is empty";
    if (offset < source.length)
        content = text_trim(text_from(source, offset)).length ? "holds only comments"
                                                              : "holds only white space";
    read_fail(error, READ_MALFORMED, offset, "no JSON value: the input %s", content);
    error->truncated = true;
    return READ_MALFORMED;
}

ReadStatus json_read(Document *document, Text source, size_t offset, Syntax syntax,
                     const ReadOptions *options, ReadError *error) {
    document_start(document, source);
    if (text_from(source, offset).length > options->max_size)
        return read_too_large(error, offset, options);
    Scanner after = scanner_new(source, offset, syntax, options, error);
    ReadStatus status = json_read_value(document, source, &after.at, syntax, options, error);
    if (status == READ_END)
        return fail_empty(source, offset, error);
    if (status == READ_OK)
        status = skip_space(&after);
    if (status == READ_OK && after.at < source.length)
        return json_fail_expected(&after, EXPECTED_END, (Bracket){0});
    return status;
}
