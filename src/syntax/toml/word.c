/* TOML's values that have no quotes: booleans, numbers and dates. The whole word is cut out first,
 * so that an error can show it, and is then respelt as JSON or RFC 3339 spells it. */
#include "base/quote.h"
#include "syntax/radix_value.h"
#include "syntax/toml/scanner.h"

/* What is left of a word, and its new spelling so far. */
typedef struct Word {
    Text rest;
    Buffer *out;
} Word;

static bool skip(Word *word, char byte) {
    if (!word->rest.length || word->rest.data[0] != byte)
        return false;
    word->rest = text_from(word->rest, 1);
    return true;
}

/* Takes one of `spellings`, and writes the first of them. */
static bool copy(Word *word, const char *spellings) {
    for (const char *spelling = spellings; *spelling; spelling++) {
        if (skip(word, *spelling)) {
            buffer_add_byte(word->out, *spellings);
            return true;
        }
    }
    return false;
}

static bool copy_digit(Word *word, unsigned radix) {
    if (!word->rest.length || (unsigned)ascii_hex_value(word->rest.data[0]) >= radix)
        return false;
    buffer_add_byte(word->out, word->rest.data[0]);
    word->rest = text_from(word->rest, 1);
    return true;
}

/* digits = DIGIT *( [ "_" ] DIGIT ) */
static bool copy_digits(Word *word, unsigned radix) {
    do {
        if (!copy_digit(word, radix))
            return false;
        while (copy_digit(word, radix))
            continue;
    } while (skip(word, '_'));
    return true;
}

/* number = [ sign ] ( "0" / nonzero-digits ) [ "." digits ] [ "e" [ sign ] digits ] */
static bool copy_decimal(Word *word) {
    if (!skip(word, '+'))
        copy(word, "-");
    if (!copy(word, "0") && !copy_digits(word, 10))
        return false;
    if (copy(word, ".") && !copy_digits(word, 10))
        return false;
    if (copy(word, "e") || copy(word, "E")) {
        if (!copy(word, "+"))
            copy(word, "-");
        if (!copy_digits(word, 10))
            return false;
    }
    return !word->rest.length;
}

/* The value of exactly `digits` digits, or -1 if they are not there or it is out of range. */
static int copy_field(Word *word, int digits, int least, int most) {
    int value = 0;
    for (int i = 0; i < digits; i++) {
        if (!copy_digit(word, 10))
            return -1;
        value = value * 10 + word->out->data[word->out->length - 1] - '0';
    }
    return value >= least && value <= most ? value : -1;
}

/* date = 4DIGIT "-" 2DIGIT "-" 2DIGIT */
static bool copy_date(Word *word) {
    static const int DAYS[] = {0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    int year = copy_field(word, 4, 0, 9999);
    int month = year >= 0 && copy(word, "-") ? copy_field(word, 2, 1, 12) : -1;
    bool leap_day = month == 2 && year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    return month > 0 && copy(word, "-") && copy_field(word, 2, 1, DAYS[month] + leap_day) > 0;
}

/* clock = 2DIGIT ":" 2DIGIT */
static bool copy_clock(Word *word) {
    return copy_field(word, 2, 0, 23) >= 0 && copy(word, ":") && copy_field(word, 2, 0, 59) >= 0;
}

/* time = clock [ ":" 2DIGIT [ "." 1*DIGIT ] ] */
static bool copy_time(Word *word) {
    if (!copy_clock(word))
        return false;
    if (!copy(word, ":")) {
        buffer_add_string(word->out, ":00");
        return true;
    }
    if (copy_field(word, 2, 0, 60) < 0)
        return false;
    if (!copy(word, "."))
        return true;
    size_t digits = 0;
    while (copy_digit(word, 10))
        digits++;
    return digits > 0;
}

/* date-time = date [ ( "T" / " " ) time [ "Z" / sign clock ] ] */
static bool copy_date_time(Word *word) {
    if (!copy_date(word))
        return false;
    if (!copy(word, "Tt "))
        return true;
    if (!copy_time(word))
        return false;
    if (copy(word, "+") || copy(word, "-"))
        return copy_clock(word);
    copy(word, "Zz");
    return true;
}

static bool refuse(TomlScanner *scanner, size_t start, const char *reason) {
    Buffer *message = &scanner->scratch;
    message->length = 0;
    buffer_add_quoted(message, text_slice(scanner->source, start, scanner->at), 36);
    buffer_printf(message, " %s", reason);
    return toml_fail(scanner, start, buffer_string(message));
}

static bool add_number(TomlScanner *scanner, size_t start, Text number) {
    scanner->status = document_add_number(scanner->document, start, number, scanner->error);
    return scanner->status == READ_OK;
}

/* integer = "0x" digits / "0o" digits / "0b" digits; `word` is past the prefix. */
static bool read_radix(TomlScanner *scanner, size_t start, Word word, unsigned radix) {
    if (!copy_digits(&word, radix) || word.rest.length)
        return refuse(scanner, start, "is not a valid number");
    scanner->status = document_add_radix(scanner->document, start, false, buffer_text(word.out),
                                         radix, scanner->error);
    return scanner->status == READ_OK;
}

static bool read_number(TomlScanner *scanner, size_t start, Word word) {
    static const struct {
        const char *prefix;
        unsigned radix;
    } RADIXES[] = {{"0x", 16}, {"0o", 8}, {"0b", 2}};
    Text written = word.rest;
    for (size_t i = 0; i < COUNT_OF(RADIXES); i++)
        if (text_starts_with(written, text_of(RADIXES[i].prefix)))
            return read_radix(scanner, start, (Word){text_from(written, 2), word.out},
                              RADIXES[i].radix);
    if (!copy_decimal(&word))
        return refuse(scanner, start, "is not a valid number; a string needs quotes");
    if (text_is(written, "-0"))
        return add_number(scanner, start, TEXT("0"));
    return add_number(scanner, start,
                      word.out->length == written.length ? written : buffer_text(word.out));
}

/* Whether `text` starts with this many digits and then `separator`. */
static bool starts_with_field(Text text, size_t digits, char separator) {
    size_t count = 0;
    while (count < text.length && ascii_is_digit(text.data[count]))
        count++;
    return count == digits && count < text.length && text.data[count] == separator;
}

/* Takes the word, and the time that a space may set apart from a date. */
static Text take_word(TomlScanner *scanner) {
    for (size_t start = scanner->at;; scanner->at++) {
        int byte = toml_peek(scanner, 0);
        if (ascii_is_digit(byte) || ascii_is_letter(byte) || (byte > 0 && strchr("_+-.:", byte)))
            continue;
        Text word = text_slice(scanner->source, start, scanner->at);
        if (byte != ' ' || word.length != strlen("YYYY-MM-DD") ||
            !starts_with_field(word, 4, '-') || !ascii_is_digit(toml_peek(scanner, 1)))
            return word;
    }
}

/* word = "true" / "false" / [ sign ] ( "inf" / "nan" ) / date-time / time / integer / number */
bool toml_read_word(TomlScanner *scanner) {
    size_t start = scanner->at;
    scanner->scratch.length = 0;
    Word word = {take_word(scanner), &scanner->scratch};
    Text text = word.rest;
    if (!text.length)
        return toml_expected(scanner, "a value");
    if (text_is(text, "true") || text_is(text, "false")) {
        document_add_boolean(scanner->document, start, text.data[0] == 't');
        return true;
    }
    bool negative = text.data[0] == '-';
    Text magnitude = text_from(text, negative || text.data[0] == '+');
    if (text_is(magnitude, "inf"))
        return add_number(scanner, start, negative ? TEXT("-Infinity") : TEXT("Infinity"));
    if (text_is(magnitude, "nan"))
        return add_number(scanner, start, TEXT("NaN"));
    if (ascii_is_letter(text.data[0]))
        return refuse(scanner, start, "is not a value; a string needs quotes");
    bool is_time = starts_with_field(text, 2, ':');
    if (!is_time && !starts_with_field(text, 4, '-'))
        return read_number(scanner, start, word);
    if (!(is_time ? copy_time(&word) : copy_date_time(&word)) || word.rest.length)
        return refuse(scanner, start, "is not a valid date or time");
    document_add_string(scanner->document, start, buffer_text(word.out));
    return true;
}
