/* Strings, and JSON5's keys without quotes. A string is checked first and decoded only if it has an
 * escape, so most stay slices of the source. */
#include "syntax/json/scanner.h"

#include "base/utf8.h"

#include <unictype.h>

enum { NO_CHARACTER = CODE_POINT_MAX + 1, ZERO_WIDTH_NON_JOINER = 0x200C, ZERO_WIDTH_JOINER };

typedef struct Escape {
    size_t length;       /* in the source; 0 if it is malformed */
    uint32_t code_point; /* NO_CHARACTER for an escaped line end */
    bool is_cut;         /* malformed only because the text ends */
} Escape;

static ALWAYS_INLINE Escape hexadecimal_escape(Text text, size_t digits) {
    uint32_t code_point = 0;
#pragma GCC unroll 4
    for (size_t i = 2; i < 2 + digits; i++) {
        int digit = i < text.length ? ascii_hex_value(text.data[i]) : -1;
        if (UNLIKELY(digit < 0))
            return (Escape){.is_cut = i == text.length};
        code_point = code_point << 4 | (uint32_t)digit;
    }
    return (Escape){2 + digits, code_point, false};
}

/* JSON5 escape = "\" ("v" | "0" not digit | "x" 2 hex | line end | any other but a digit) */
static Escape json5_escape(Text text) {
    uint32_t code_point;
    size_t length = utf8_decode(text_from(text, 1), &code_point);
    int next = text.length > 2 ? text.data[2] : END_OF_SOURCE;
    if (!length || is_surrogate(code_point))
        return (Escape){0};
    switch (code_point) {
    case 'v': return (Escape){2, '\v', false};
    case 'x': return hexadecimal_escape(text, 2);
    case '0': return (Escape){ascii_is_digit(next) ? 0 : 2, 0, false};
    case '\r': return (Escape){next == '\n' ? 3 : 2, NO_CHARACTER, false};
    case '\n':
    case 0x2028:
    case 0x2029: return (Escape){1 + length, NO_CHARACTER, false};
    default: return (Escape){ascii_is_digit((int)code_point) ? 0 : 1 + length, code_point, false};
    }
}

/* escape = "\" ('"' | "\" | "/" | "b" | "f" | "n" | "r" | "t" | "u" 4 hex) */
static ALWAYS_INLINE Escape read_escape(Text text, Syntax syntax) {
    static const uint8_t MEANINGS[256] = {['"'] = '"',  ['\\'] = '\\', ['/'] = '/',  ['b'] = '\b',
                                          ['f'] = '\f', ['n'] = '\n',  ['r'] = '\r', ['t'] = '\t'};
    if (text.length < 2)
        return (Escape){.is_cut = true};
    uint8_t letter = (uint8_t)text.data[1];
    if (MEANINGS[letter])
        return (Escape){2, MEANINGS[letter], false};
    if (letter == 'u')
        return hexadecimal_escape(text, 4);
    return syntax == SYNTAX_JSON5 ? json5_escape(text) : (Escape){0};
}

/* Appends to the `length` bytes at `out`, and returns the new length. The second half of a
 * surrogate pair joins the first, if that is what the bytes end with. */
static size_t append_character(char *out, size_t length, uint32_t code_point) {
    enum { HALF_LENGTH = 3 };
    uint32_t before;
    if (is_surrogate(code_point) && length >= HALF_LENGTH &&
        utf8_decode((Text){out + length - HALF_LENGTH, HALF_LENGTH}, &before) &&
        join_surrogates(&before, code_point)) {
        length -= HALF_LENGTH;
        code_point = before;
    }
    return length + utf8_encode(code_point, out + length);
}

/* Copies a word at a time, since the runs between escapes are mostly too short for memchr to pay.
 * It may write past the backslash, but never past the length of `text`. */
static ALWAYS_INLINE size_t copy_to_backslash(Text text, char *out) {
    const uint64_t ones = 0x0101010101010101;
    size_t at = 0;
    for (uint64_t word; at + sizeof word <= text.length; at += sizeof word) {
        memcpy(&word, text.data + at, sizeof word);
        memcpy(out + at, &word, sizeof word);
        word = little_endian(word) ^ ones * '\\';
        uint64_t zeros = (word - ones) & ~word & ones << 7;
        if (zeros)
            return at + (size_t)__builtin_ctzll(zeros) / 8;
    }
    for (; at < text.length && text.data[at] != '\\'; at++)
        out[at] = text.data[at];
    return at;
}

static size_t unescape(Text text, Syntax syntax, char *out) {
    size_t length = 0;
    while (text.length) {
        size_t taken;
        if (text.data[0] == '\\') {
            Escape escape = read_escape(text, syntax);
            if (!escape.length)
                return SIZE_MAX;
            if (escape.code_point < 0x80)
                out[length++] = (char)escape.code_point;
            else if (escape.code_point != NO_CHARACTER)
                length = append_character(out, length, escape.code_point);
            taken = escape.length;
        } else {
            taken = copy_to_backslash(text, out + length);
            length += taken;
        }
        text = text_from(text, taken);
    }
    return length;
}

size_t json_unescape(Text text, char *out) {
    return unescape(text, SYNTAX_JSON, out);
}

static Text decoded(Scanner *scanner, Text text) {
    scanner->scratch.length = 0;
    char *room = buffer_reserve(&scanner->scratch, text.length);
    return (Text){room, unescape(text, scanner->syntax, room)};
}

static ReadStatus fail_escape(const Scanner *scanner) {
    static const char ADVICE[] = "a backslash itself, as in a Windows path, is written \\\\";
    int letter = scanner_peek(scanner, 1);
    Text after = text_from(scanner_rest(scanner), 1);
    if (!utf8_valid_length(text_slice(after, 0, after.length < 4 ? after.length : 4)))
        return read_bad_utf8(scanner->error, scanner->source, scanner->at + 1);
    if (letter == 'u' || (letter == 'x' && scanner->syntax == SYNTAX_JSON5))
        return read_fail(scanner->error, READ_MALFORMED, scanner->at,
                         "the escape \\%c needs %s hexadecimal digits; %s", letter,
                         letter == 'u' ? "four" : "two", ADVICE);
    if (letter == '\'')
        return read_fail(scanner->error, READ_MALFORMED, scanner->at,
                         "invalid escape \\'; an apostrophe needs no backslash");
    if (letter == '\n' || letter == '\r')
        return read_fail(scanner->error, READ_MALFORMED, scanner->at,
                         "a backslash cannot continue a string on the next line");
    if (letter > ' ' && letter <= '~')
        return read_fail(scanner->error, READ_MALFORMED, scanner->at, "invalid escape \\%c; %s",
                         letter, ADVICE);
    return read_fail(scanner->error, READ_MALFORMED, scanner->at, "invalid escape; %s", ADVICE);
}

static ReadStatus fail_control(const Scanner *scanner, size_t opened) {
    int byte = scanner_peek(scanner, 0);
    if (byte == '\t')
        return read_fail(scanner->error, READ_MALFORMED, scanner->at,
                         "raw tab in a string; write it as \\t");
    if (byte != '\n' && byte != '\r')
        return read_fail(scanner->error, READ_MALFORMED, scanner->at,
                         "raw control character in a string; write it as \\u%04x", byte);
    read_fail(scanner->error, READ_MALFORMED, scanner->at,
              "missing closing quote, or a raw line break (write it as \\n), in the string that "
              "began");
    return json_relate(scanner->error, opened);
}

/* Whether any of 8 bytes is the quote, a backslash, a control character or not ASCII. Subtracting
 * sets the top bit of a byte that was too small, and a borrow only follows such a byte. */
static bool has_special_byte(const char *bytes, int quote) {
    static const uint64_t ONES = 0x0101010101010101;
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
    uint64_t quotes = (word ^ ONES * (uint64_t)quote) - ONES;
    uint64_t backslashes = (word ^ ONES * '\\') - ONES;
    return (word | quotes | backslashes | (word - ONES * ' ')) & ONES * 0x80;
}

static void skip_plain_bytes(Scanner *scanner, int quote) {
    Text source = scanner->source;
    size_t at = scanner->at;
    while (source.length - at >= 8 && !has_special_byte(source.data + at, quote))
        at += 8;
    while (at < source.length && (int8_t)source.data[at] >= ' ' && source.data[at] != quote &&
           source.data[at] != '\\')
        at++;
    scanner->at = at;
}

static ReadStatus skip_non_ascii(Scanner *scanner) {
    size_t length = 1;
    while (scanner_peek(scanner, length) >= 0x80)
        length++;
    size_t valid = utf8_valid_length(text_slice(scanner_rest(scanner), 0, length));
    scanner->at += valid;
    return valid == length ? READ_OK : read_bad_utf8(scanner->error, scanner->source, scanner->at);
}

/* string = quote {escape | any character but the quote, "\" and controls} quote
 * JSON5 allows every control but LF and CR. */
ReadStatus json_scan_string(Scanner *scanner, Text *text) {
    int quote = scanner_peek(scanner, 0);
    size_t opened = scanner->at++;
    bool has_escapes = false;
    for (int byte; skip_plain_bytes(scanner, quote), (byte = scanner_peek(scanner, 0)) != quote;) {
        Escape escape = {.is_cut = byte == END_OF_SOURCE};
        if (byte == '\\')
            escape = read_escape(scanner_rest(scanner), scanner->syntax);
        if (escape.is_cut)
            return json_fail_unclosed(scanner, scanner->source.length, "string", opened);
        if (byte == '\\') {
            if (!escape.length)
                return fail_escape(scanner);
            has_escapes = true;
            scanner->at += escape.length;
        } else if (byte >= 0x80) {
            if (skip_non_ascii(scanner) != READ_OK)
                return READ_MALFORMED;
        } else if (scanner->syntax == SYNTAX_JSON5 && byte != '\n' && byte != '\r') {
            scanner->at++;
        } else {
            return fail_control(scanner, opened);
        }
    }
    *text = text_slice(scanner->source, opened + 1, scanner->at++);
    if (has_escapes)
        *text = decoded(scanner, *text);
    else
        text->data = scanner->source.data + opened + 1; /* also if it is empty */
    return READ_OK;
}

bool json5_is_space(uint32_t code_point) {
    if (code_point < 0x80)
        return code_point == '\v' || code_point == '\f';
    return code_point == 0xFEFF || uc_is_general_category_withtable(code_point, UC_CATEGORY_MASK_Z);
}

static bool is_name_character(uint32_t code_point, bool is_first) {
    if (code_point < 0x80)
        return ascii_is_letter((int)code_point) || code_point == '$' || code_point == '_' ||
               (!is_first && ascii_is_digit((int)code_point));
    if (code_point == ZERO_WIDTH_NON_JOINER || code_point == ZERO_WIDTH_JOINER)
        return !is_first;
    uint32_t categories = UC_CATEGORY_MASK_L | UC_CATEGORY_MASK_Nl;
    if (!is_first)
        categories |=
            UC_CATEGORY_MASK_Mn | UC_CATEGORY_MASK_Mc | UC_CATEGORY_MASK_Nd | UC_CATEGORY_MASK_Pc;
    return uc_is_general_category_withtable(code_point, categories);
}

/* name = (letter | "$" | "_") {letter | "$" | "_" | digit | mark | connector | joiner}
 * Any of them may be written as "\u" 4 hex. */
ReadStatus json_scan_name(Scanner *scanner, Text *name) {
    size_t start = scanner->at;
    for (;;) {
        Text rest = scanner_rest(scanner);
        Escape next = {0};
        bool is_escape = scanner_peek(scanner, 0) == '\\';
        if (!is_escape)
            next.length = utf8_decode(rest, &next.code_point);
        else if (rest.length == 1 || rest.data[1] == 'u')
            next = read_escape(rest, SYNTAX_JSON);
        if (next.length && is_name_character(next.code_point, scanner->at == start)) {
            scanner->at += next.length;
        } else if (is_escape) {
            read_fail(scanner->error, READ_MALFORMED, scanner->at,
                      "a key without quotes cannot hold this escape");
            scanner->error->truncated = next.is_cut;
            return READ_MALFORMED;
        } else {
            *name = decoded(scanner, text_slice(scanner->source, start, scanner->at));
            return READ_OK;
        }
    }
}
