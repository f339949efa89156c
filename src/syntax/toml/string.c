/* TOML's keys and its four kinds of string, which one loop reads. Text is gathered in runs, and a
 * string that is a single run stays a slice of the source. */
#include "base/utf8.h"
#include "syntax/toml/scanner.h"

typedef struct Quoting {
    size_t opened;
    int quote;
    bool multiline;
} Quoting;

static size_t count_quotes(const TomlScanner *scanner, int quote, size_t most) {
    size_t count = 0;
    while (count < most && toml_peek(scanner, count) == quote)
        count++;
    return count;
}

static bool read_code_point(TomlScanner *scanner, size_t escape, size_t digits) {
    uint32_t code_point = 0;
    for (size_t i = 0; i < digits; i++, scanner->at++) {
        int digit = ascii_hex_value(toml_peek(scanner, 0));
        if (digit < 0)
            return toml_fail(scanner, escape,
                             "\\x takes 2 hexadecimal digits, \\u takes 4 and \\U takes 8; "
                             "write \\\\ for a backslash, or use single quotes");
        code_point = code_point << 4 | (uint32_t)digit;
    }
    if (code_point > CODE_POINT_MAX || is_surrogate(code_point))
        return toml_fail(scanner, escape, "this escape is not a Unicode character");
    buffer_add_code_point(&scanner->scratch, code_point);
    return true;
}

/* escaped-newline = "\" ws newline *( wschar / newline ) */
static bool skip_escaped_newline(TomlScanner *scanner) {
    bool found = false;
    for (toml_skip_spaces(scanner); toml_take_newline(scanner); toml_skip_spaces(scanner))
        found = true;
    return found;
}

/* escaped = "\" ( letter / "x" 2HEXDIG / "u" 4HEXDIG / "U" 8HEXDIG ) / escaped-newline */
static bool read_escape(TomlScanner *scanner, bool multiline) {
    static const char MEANINGS[128] = {['b'] = '\b', ['t'] = '\t', ['n'] = '\n', ['f'] = '\f',
                                       ['r'] = '\r', ['e'] = 0x1B, ['"'] = '"',  ['\\'] = '\\'};
    size_t escape = scanner->at++;
    int letter = toml_peek(scanner, 0);
    if (letter > 0 && letter < 128 && MEANINGS[letter]) {
        buffer_add_byte(&scanner->scratch, MEANINGS[letter]);
        scanner->at++;
        return true;
    }
    if (toml_take(scanner, 'x') || toml_take(scanner, 'u') || toml_take(scanner, 'U'))
        return read_code_point(scanner, escape, letter == 'x' ? 2 : letter == 'u' ? 4 : 8);
    return (multiline && skip_escaped_newline(scanner)) ||
           toml_fail(scanner, escape,
                     "unknown escape; write \\\\ for a backslash, or use single quotes");
}

/* Takes the bytes that stand for themselves, and says whether the closing quotes follow. */
static bool take_run(TomlScanner *scanner, Quoting quoting) {
    for (;; scanner->at++) {
        int byte = toml_peek(scanner, 0);
        if (byte == quoting.quote) {
            size_t count = quoting.multiline ? count_quotes(scanner, byte, 5) : 3;
            if (count < 3)
                continue;
            scanner->at += count - 3;
            return true;
        }
        if (byte == '\\' ? quoting.quote == '"' : !toml_is_text(byte))
            return false;
    }
}

/* Reads what ended a run. Every line end becomes LF, however the file was saved. */
static bool read_break_in_run(TomlScanner *scanner, Quoting quoting) {
    size_t at = scanner->at;
    int byte = toml_peek(scanner, 0);
    if (byte == '\\')
        return read_escape(scanner, quoting.multiline);
    if (byte != TOML_END && !toml_take_newline(scanner))
        return toml_fail(scanner, at, "a control character in a string must be escaped");
    if (byte == TOML_END || !quoting.multiline) {
        toml_fail(scanner, at, "missing the closing quote of the string that began");
        return toml_relate(scanner, quoting.opened);
    }
    buffer_add_byte(&scanner->scratch, '\n');
    return true;
}

/* string = quote *char quote / 3quote [ newline ] *( char / newline ) 3quote */
static bool read_quoted(TomlScanner *scanner, bool may_be_multiline, Text *text) {
    Quoting quoting = {.opened = scanner->at, .quote = toml_peek(scanner, 0)};
    quoting.multiline = count_quotes(scanner, quoting.quote, 3) == 3;
    if (quoting.multiline && !may_be_multiline)
        return toml_fail(scanner, scanner->at, "a key cannot be a multi-line string");
    size_t quotes = quoting.multiline ? 3 : 1;
    scanner->at += quotes;
    if (quoting.multiline)
        toml_take_newline(scanner);
    scanner->scratch.length = 0;
    for (;;) {
        size_t start = scanner->at;
        bool closed = take_run(scanner, quoting);
        *text = text_slice(scanner->source, start, scanner->at);
        if (!closed || scanner->scratch.length) {
            buffer_add(&scanner->scratch, *text);
            *text = buffer_text(&scanner->scratch);
        }
        if (closed)
            break;
        if (!read_break_in_run(scanner, quoting))
            return false;
    }
    scanner->at += quotes;
    return true;
}

bool toml_read_string(TomlScanner *scanner) {
    size_t start = scanner->at;
    Text text = {0};
    if (!read_quoted(scanner, true, &text))
        return false;
    document_add_string(scanner->document, start, text);
    return true;
}

/* simple-key = quoted-key / 1*( ALPHA / DIGIT / "-" / "_" ) */
bool toml_read_key(TomlScanner *scanner) {
    size_t start = scanner->at;
    int byte = toml_peek(scanner, 0);
    Text text = {0};
    if (byte == '"' || byte == '\'') {
        if (!read_quoted(scanner, false, &text))
            return false;
    } else {
        while (ascii_is_letter(byte) || ascii_is_digit(byte) || byte == '-' || byte == '_') {
            scanner->at++;
            byte = toml_peek(scanner, 0);
        }
        if (scanner->at == start)
            return toml_expected(scanner, "a key");
        text = text_slice(scanner->source, start, scanner->at);
    }
    document_add_key(scanner->document, start, text);
    return true;
}
