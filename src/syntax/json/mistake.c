/* What to say about a token that is out of place. The grammar knows only what it expected; the
 * token and its neighbours usually tell what the author did, and the message says that. */
#include "syntax/json/scanner.h"

#include "base/quote.h"
#include "base/utf8.h"

ReadStatus json_relate(ReadError *error, size_t related) {
    error->has_related = true;
    error->related = related;
    return READ_MALFORMED;
}

ReadStatus json_fail_unclosed(const Scanner *scanner, size_t offset, const char *what,
                              size_t opened) {
    read_fail(scanner->error, READ_MALFORMED, offset, "the %s is never closed; it began", what);
    scanner->error->truncated = true;
    return json_relate(scanner->error, opened);
}

/* The offset just after the previous token. */
static size_t previous_end(const Scanner *scanner) {
    size_t end = scanner->at;
    while (end > 0 && !text_trim(text_slice(scanner->source, end - 1, end)).length)
        end--;
    return end;
}

static int previous_byte(const Scanner *scanner) {
    size_t end = previous_end(scanner);
    return end ? (uint8_t)scanner->source.data[end - 1] : END_OF_SOURCE;
}

static const char *container_name(Bracket bracket) {
    return bracket.kind == KIND_ARRAY ? "array" : "object";
}

static bool starts_value(const Scanner *scanner) {
    int byte = scanner_peek(scanner, 0);
    return byte == '"' || byte == '\'' || byte == '[' || byte == '{' || byte == '-' ||
           ascii_is_digit(byte) || ascii_is_letter(byte);
}

/* A mistake that is the same wherever it stands, or NULL. */
static const char *stray_mistake(const Scanner *scanner, uint32_t code_point) {
    if (scanner_at_comment(scanner))
        return scanner->is_line ? "NDJSON has no comments"
                                : "JSON has no comments; use --input jsonc to allow them";
    if (code_point == '#')
        return "JSON has no \"#\" comments; if this is YAML or TOML, say so with --input";
    if (code_point >= 0x2018 && code_point <= 0x201F)
        return "curly quote, as word processors make; JSON needs straight double quotes";
    if (code_point == 0xA0 || code_point == 0x202F)
        return "no-break space; replace it with an ordinary space";
    if (code_point == 0xFEFF)
        return "stray byte order mark (U+FEFF), as is left when files are joined";
    if (code_point == 0)
        return "NUL byte; the input is damaged, binary, or in UTF-16 or UTF-32";
    return NULL;
}

static const char *value_mistake(const Scanner *scanner, Bracket bracket) {
    int byte = scanner_peek(scanner, 0);
    if (byte == '<' && !bracket.kind)
        return "expected JSON, found \"<\"; this looks like HTML or XML";
    if (bracket.kind == KIND_OBJECT && (byte == ',' || byte == '}'))
        return "missing value after the colon";
    return bracket.kind && byte == ',' ? "extra comma, or a missing item before it" : NULL;
}

static const char *key_mistake(const Scanner *scanner) {
    int byte = scanner_peek(scanner, 0);
    if (json_is_word_byte(byte))
        return "unquoted key; put it in double quotes";
    if (byte == ':')
        return "missing key before the colon";
    return byte == ',' ? "extra comma" : NULL;
}

static const char *comma_mistake(const Scanner *scanner, Bracket bracket) {
    int byte = scanner_peek(scanner, 0);
    bool touches_string = scanner->at > 0 && scanner->source.data[scanner->at - 1] == '"';
    if (touches_string && (ascii_is_letter(byte) || ascii_is_digit(byte)))
        return "text right after a closing quote; a quote inside a string is written \\\"";
    if (byte == ':' && bracket.kind == KIND_ARRAY)
        return "colon in an array; keys and values belong between \"{\" and \"}\"";
    if (!starts_value(scanner))
        return NULL;
    return bracket.kind == KIND_ARRAY ? "missing comma before this item"
                                      : "missing comma before this property";
}

/* `gap` is what stands between the two values. */
static const char *second_value_mistake(Text gap, Syntax syntax) {
    if (syntax == SYNTAX_JSONC || syntax == SYNTAX_JSON5)
        return "a second value follows the first; JSONC and JSON5 hold only one, and a stream of values has to be strict JSON";
    if (text_find(gap, '\n') < gap.length)
        return "a second value follows the first; for a value on each line, use --input ndjson";
    if (text_find(gap, '\r') < gap.length)
        return "a second value follows a lone carriage return; NDJSON lines end with LF or CRLF";
    return "a second value follows the first on the same line";
}

static const char *end_mistake(const Scanner *scanner) {
    int byte = scanner_peek(scanner, 0);
    Text word = json_word(scanner_rest(scanner));
    bool is_literal = text_is(word, "true") || text_is(word, "false") || text_is(word, "null");
    if (is_literal || (starts_value(scanner) && !ascii_is_letter(byte)))
        return second_value_mistake(text_slice(scanner->source, previous_end(scanner), scanner->at),
                                    scanner->syntax);
    if (byte == ':' && previous_byte(scanner) == '"')
        return "colon outside an object; keys and values belong between \"{\" and \"}\"";
    if (byte == ',')
        return "comma after the end of the document; several values need \"[\" and \"]\"";
    return byte == ']' || byte == '}' ? "extra closing bracket after the end of the document"
                                      : NULL;
}

/* A mistake that depends on what was expected, or NULL. */
static const char *placed_mistake(const Scanner *scanner, Expected expected, Bracket bracket) {
    if (scanner_peek(scanner, 0) == '\'' && expected <= EXPECTED_KEY)
        return "single quotes; JSON strings and keys need double quotes";
    switch (expected) {
    case EXPECTED_VALUE: return value_mistake(scanner, bracket);
    case EXPECTED_KEY: return key_mistake(scanner);
    case EXPECTED_COLON: return starts_value(scanner) ? "missing colon after the key" : NULL;
    case EXPECTED_COMMA: return comma_mistake(scanner, bracket);
    default: return end_mistake(scanner);
    }
}

static const char *expectation(Expected expected, Bracket bracket) {
    static const char *const WORDS[] = {
        [EXPECTED_VALUE] = "a value",
        [EXPECTED_KEY] = "a key in double quotes",
        [EXPECTED_COLON] = "a colon after the key",
        [EXPECTED_COMMA] = "\",\" or \"}\"",
        [EXPECTED_END] = "nothing more after the value",
    };
    return expected == EXPECTED_COMMA && bracket.kind == KIND_ARRAY ? "\",\" or \"]\""
                                                                    : WORDS[expected];
}

static ReadStatus fail_plainly(const Scanner *scanner, const char *wanted, uint32_t code_point) {
    Text rest = scanner_rest(scanner), word = json_word(rest);
    Buffer found = {0};
    if (word.length)
        buffer_add_quoted(&found, word, 40);
    else if (code_point < ' ')
        buffer_printf(&found, "the control character U+%04X", (unsigned)code_point);
    else
        buffer_add_quoted(&found, text_slice(rest, 0, utf8_decode(rest, &code_point)), 1);
    if (code_point > '~')
        buffer_printf(&found, " (U+%04X)", (unsigned)code_point);
    read_fail(scanner->error, READ_MALFORMED, scanner->at, "expected %s, found %s", wanted,
              buffer_string(&found));
    buffer_free(&found);
    /* The slash may be half of what starts a comment. */
    scanner->error->truncated = scanner->syntax != SYNTAX_JSON && text_is(rest, "/");
    return READ_MALFORMED;
}

static ReadStatus fail_mismatched(const Scanner *scanner, Bracket bracket) {
    read_fail(scanner->error, READ_MALFORMED, scanner->at,
              "mismatched bracket \"%c\"; expected \"%c\" to close the %s that began",
              scanner_peek(scanner, 0), bracket.kind == KIND_ARRAY ? ']' : '}',
              container_name(bracket));
    return json_relate(scanner->error, bracket.offset);
}

ReadStatus json_fail_expected(const Scanner *scanner, Expected expected, Bracket bracket) {
    int byte = scanner_peek(scanner, 0);
    if (byte == END_OF_SOURCE)
        return json_fail_unclosed(scanner, previous_end(scanner), container_name(bracket),
                                  bracket.offset);
    uint32_t code_point;
    if (!utf8_decode(scanner_rest(scanner), &code_point) || is_surrogate(code_point))
        return read_bad_utf8(scanner->error, scanner->source, scanner->at);

    bool is_array = bracket.kind == KIND_ARRAY;
    bool starts_entry = expected == (is_array ? EXPECTED_VALUE : EXPECTED_KEY);
    if (starts_entry && byte == (is_array ? ']' : '}'))
        return read_fail(scanner->error, READ_MALFORMED,
                         previous_byte(scanner) == ',' ? previous_end(scanner) - 1 : scanner->at,
                         "trailing comma before \"%c\"; JSON does not allow one", byte);
    if ((starts_entry || expected == EXPECTED_COMMA) && byte == (is_array ? '}' : ']'))
        return fail_mismatched(scanner, bracket);

    const char *mistake = stray_mistake(scanner, code_point);
    if (!mistake)
        mistake = placed_mistake(scanner, expected, bracket);
    if (!mistake)
        return fail_plainly(scanner, expectation(expected, bracket), code_point);
    return read_fail(scanner->error, READ_MALFORMED, scanner->at, "%s", mistake);
}
