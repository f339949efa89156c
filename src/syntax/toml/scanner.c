/* What every part of the TOML reader needs: white space, and errors that say what was found. */
#include "syntax/toml/scanner.h"

#include "base/quote.h"
#include "base/utf8.h"

void toml_skip_spaces(TomlScanner *scanner) {
    while (toml_peek(scanner, 0) == ' ' || toml_peek(scanner, 0) == '\t')
        scanner->at++;
}

/* newline = LF / CR LF */
bool toml_take_newline(TomlScanner *scanner) {
    if (toml_peek(scanner, 0) == '\r' && toml_peek(scanner, 1) == '\n')
        scanner->at++;
    return toml_take(scanner, '\n');
}

bool toml_fail(TomlScanner *scanner, size_t offset, const char *message) {
    scanner->status = read_fail(scanner->error, READ_MALFORMED, offset, "%s", message);
    return false;
}

bool toml_expected(TomlScanner *scanner, const char *wanted) {
    size_t at = scanner->at;
    if (toml_peek(scanner, 0) == '\r' && toml_peek(scanner, 1) != '\n')
        return toml_fail(scanner, at, "carriage return on its own; TOML lines end with LF or CRLF");
    Buffer *message = &scanner->scratch;
    message->length = 0;
    buffer_printf(message, "expected %s, found ", wanted);
    uint32_t code_point;
    size_t length = utf8_decode(text_from(scanner->source, at), &code_point);
    if (!length)
        buffer_add_string(message, "the end of the file");
    else if (toml_take_newline(scanner))
        buffer_add_string(message, "the end of the line");
    else
        buffer_add_quoted(message, text_slice(scanner->source, at, at + length), SIZE_MAX);
    if (length && code_point == 0xA0)
        return toml_fail(scanner, at, "no-break space; replace it with an ordinary space");
    if (length > 1)
        buffer_printf(message, " (U+%04X)", (unsigned)code_point);
    return toml_fail(scanner, at, buffer_string(message));
}

bool toml_relate(TomlScanner *scanner, size_t related) {
    scanner->error->has_related = true;
    scanner->error->related = related;
    return false;
}
