/* Numbers and literals. Each is taken as a whole word, so that "True", "1.2.3" or "007" is one
 * mistake with a name, rather than a value and then something unexpected. */
#include "syntax/json/scanner.h"

#include "syntax/radix.h"

enum { SHOWN_LENGTH = 40 };

Text json_word(Text text) {
    size_t length = 0;
    while (length < text.length && json_is_word_byte(text.data[length]))
        length++;
    return text_slice(text, 0, length);
}

static Text without_sign(Text word) {
    return text_from(word, word.length && (word.data[0] == '-' || word.data[0] == '+'));
}

static Text take_digits(Text *text) {
    size_t length = 0;
    while (length < text->length && ascii_is_digit(text->data[length]))
        length++;
    Text digits = text_slice(*text, 0, length);
    *text = text_from(*text, length);
    return digits;
}

/* The parts of a word that looks like a number, any of which may be empty. */
typedef struct Numeral {
    Text whole, fraction, exponent; /* the last with its "e" */
    Text rest;                      /* what follows the number */
    bool has_point, has_empty_exponent;
} Numeral;

/* numeral = ["+" | "-"] {digit} ["." {digit}] [("e" | "E") ["+" | "-"] {digit}] */
static Numeral split_numeral(Text word) {
    Numeral numeral = {.rest = without_sign(word)};
    numeral.whole = take_digits(&numeral.rest);
    numeral.has_point = text_starts_with(numeral.rest, TEXT("."));
    numeral.rest = text_from(numeral.rest, numeral.has_point);
    numeral.fraction = take_digits(&numeral.rest);
    if (numeral.rest.length && ascii_lower(numeral.rest.data[0]) == 'e') {
        numeral.exponent = numeral.rest;
        numeral.rest = without_sign(text_from(numeral.rest, 1));
        numeral.has_empty_exponent = !take_digits(&numeral.rest).length;
    }
    return numeral;
}

static bool has_hexadecimal_prefix(Text word) {
    return word.length >= 2 && word.data[0] == '0' && ascii_lower(word.data[1]) == 'x';
}

/* hexadecimal = "0" ("x" | "X") hex {hex} */
static bool is_hexadecimal(Text word) {
    size_t length = 2;
    while (length < word.length && ascii_hex_value(word.data[length]) >= 0)
        length++;
    return has_hexadecimal_prefix(word) && length > 2 && length == word.length;
}

/* What keeps a word from being a decimal number of this syntax, or NULL. */
static const char *number_mistake(const Scanner *scanner, Text word) {
    Numeral numeral = split_numeral(word);
    if (is_hexadecimal(without_sign(word)))
        return scanner->is_line ? "write it in decimal" : "hexadecimal needs --input json5";
    if (numeral.rest.length)
        return "if it is a string, it needs double quotes";
    if (!numeral.whole.length && !numeral.fraction.length)
        return "it has no digits";
    if (numeral.whole.length > 1 && numeral.whole.data[0] == '0')
        return "it has a leading zero";
    if (numeral.has_empty_exponent)
        return "its exponent has no digits";
    if (scanner->syntax == SYNTAX_JSON5)
        return NULL;
    if (word.data[0] == '+')
        return "JSON allows no plus sign";
    if (!numeral.whole.length)
        return "it needs a digit before the point";
    return numeral.has_point && !numeral.fraction.length ? "it needs a digit after the point"
                                                         : NULL;
}

/* Whether more bytes could make a value of the word. */
static bool is_cut_word(Scanner *scanner, Text word) {
    if (text_starts_with(TEXT("true"), word) || text_starts_with(TEXT("false"), word) ||
        text_starts_with(TEXT("null"), word))
        return true;
    Text magnitude = without_sign(word);
    if (scanner->syntax == SYNTAX_JSON5 &&
        (text_starts_with(TEXT("Infinity"), magnitude) ||
         text_starts_with(TEXT("NaN"), magnitude) ||
         (magnitude.length == 2 && has_hexadecimal_prefix(magnitude))))
        return true;
    scanner->scratch.length = 0;
    buffer_add(&scanner->scratch, word);
    buffer_add_byte(&scanner->scratch, '0');
    return !number_mistake(scanner, buffer_text(&scanner->scratch));
}

/* Words that other languages have, in any letter case. */
static const struct {
    const char *word, *advice, *json5_advice;
} FOREIGN_WORDS[] = {
    {"true", "write true, in lower case", NULL},
    {"false", "write false, in lower case", NULL},
    {"null", "write null, in lower case", NULL},
    {"none", "write null", NULL},
    {"nil", "write null", NULL},
    {"undefined", "write null, or leave it out", NULL},
    {"nan", "write null, or read NaN with --input json5", "write NaN"},
    {"inf", "write null, or read Infinity with --input json5", "write Infinity"},
    {"infinity", "write null, or read Infinity with --input json5", "write Infinity"},
};

static const char *foreign_word_advice(const Scanner *scanner, Text word) {
    for (size_t i = 0; i < COUNT_OF(FOREIGN_WORDS); i++) {
        const char *json5_advice = FOREIGN_WORDS[i].json5_advice;
        bool is_number = json5_advice;
        if (!text_equal_ignoring_case(is_number ? without_sign(word) : word,
                                      text_of(FOREIGN_WORDS[i].word)))
            continue;
        if (is_number && scanner->is_line)
            return "write null, since no line of NDJSON can hold NaN or Infinity";
        return is_number && scanner->syntax == SYNTAX_JSON5 ? json5_advice
                                                            : FOREIGN_WORDS[i].advice;
    }
    return NULL;
}

/* Whether a word that opens a document is how YAML would begin. */
static bool starts_like_yaml(const Scanner *scanner, Text word) {
    int next = scanner_peek(scanner, word.length);
    return text_is(word, "---") || (text_is(word, "-") && next == ' ') ||
           (next == ':' && scanner_peek(scanner, word.length + 1) <= ' ');
}

static ReadStatus fail_word(Scanner *scanner, Text word, bool is_root) {
    bool is_cut = word.length == scanner_rest(scanner).length && is_cut_word(scanner, word);
    const char *verdict = "is not a JSON value;";
    const char *advice = foreign_word_advice(scanner, word);
    if (is_cut) {
        verdict = "is cut short";
        advice = "by the end of the input";
    } else if (is_root && starts_like_yaml(scanner, word)) {
        advice = "if this is YAML, use --input yaml";
    } else if (!advice &&
               (ascii_is_letter(word.data[0]) || word.data[0] == '_' || word.data[0] == '$')) {
        advice = "a string needs double quotes";
    } else if (!advice) {
        verdict = "is not a valid number;";
        advice = number_mistake(scanner, word);
    }
    bool is_long = word.length > SHOWN_LENGTH;
    read_fail(scanner->error, READ_MALFORMED, scanner->at, "%.*s%s %s %s",
              is_long ? SHOWN_LENGTH : (int)word.length, word.data, is_long ? "..." : "", verdict,
              advice);
    scanner->error->truncated = is_cut;
    return READ_MALFORMED;
}

/* Writes a JSON5 number into `out` as a Value spells it. READ_MALFORMED if the word is none. */
static ReadStatus respell_json5_number(const Scanner *scanner, Text word, Buffer *out) {
    Text magnitude = without_sign(word);
    out->length = 0;
    if (word.data[0] == '-' && !text_is(magnitude, "NaN"))
        buffer_add_byte(out, '-');
    if (text_is(magnitude, "Infinity") || text_is(magnitude, "NaN")) {
        buffer_add(out, magnitude);
        return READ_OK;
    }
    if (is_hexadecimal(magnitude))
        return radix_to_decimal(text_from(magnitude, 2), 16, out) ? READ_OK : READ_OVER_LIMIT;
    if (number_mistake(scanner, word))
        return READ_MALFORMED;
    Numeral numeral = split_numeral(word);
    buffer_add(out, numeral.whole.length ? numeral.whole : TEXT("0"));
    if (numeral.has_point) {
        buffer_add_byte(out, '.');
        buffer_add(out, numeral.fraction.length ? numeral.fraction : TEXT("0"));
    }
    buffer_add(out, numeral.exponent);
    return READ_OK;
}

static ReadStatus add_word(Scanner *scanner, Document *document, Text word) {
    if (text_equal(word, TEXT("null"))) {
        document_add_null(document, scanner->at);
        return READ_OK;
    }
    if (text_equal(word, TEXT("true")) || text_equal(word, TEXT("false"))) {
        document_add_boolean(document, scanner->at, word.data[0] == 't');
        return READ_OK;
    }
    if (decimal_length(word) == word.length)
        return document_add_number(document, scanner->at, word, scanner->error);
    ReadStatus status = scanner->syntax == SYNTAX_JSON5
                            ? respell_json5_number(scanner, word, &scanner->scratch)
                            : READ_MALFORMED;
    if (status == READ_MALFORMED)
        return fail_word(scanner, word, document->count == 0);
    if (status == READ_OVER_LIMIT)
        return read_fail(scanner->error, status, scanner->at,
                         "this hexadecimal number is longer than the limit of %d digits",
                         RADIX_LONGEST);
    return document_add_number(document, scanner->at, buffer_text(&scanner->scratch),
                               scanner->error);
}

/* word = "null" | "true" | "false" | number */
ReadStatus json_scan_word(Scanner *scanner, Document *document) {
    Text word = json_word(scanner_rest(scanner));
    ReadStatus status = add_word(scanner, document, word);
    scanner->at += word.length;
    return status;
}
