/* A number is cut into its parts once to recognise it, and again to spell it as JSON does. */
#include "syntax/yaml/scalar.h"

#include "syntax/radix_value.h"
#include "syntax/yaml/split.h"

#define TAG_PREFIX "tag:yaml.org,2002:"

static const struct {
    const char *name;
    YamlType type;
} TAGS[] = {
    {"null", TYPE_NULL},   {"bool", TYPE_BOOLEAN}, {"int", TYPE_INTEGER},
    {"float", TYPE_FLOAT}, {"str", TYPE_STRING},   {"binary", TYPE_STRING},
    {"merge", TYPE_MERGE}, {"seq", TYPE_SEQUENCE}, {"timestamp", TYPE_STRING},
    {"map", TYPE_MAPPING},
};

static const struct {
    const char *spellings[3];
    YamlType type;
    const char *number;
} WORDS[] = {
    {{"true", "True", "TRUE"}, TYPE_BOOLEAN, NULL},
    {{"false", "False", "FALSE"}, TYPE_BOOLEAN, NULL},
    {{"null", "Null", "NULL"}, TYPE_NULL, NULL},
    {{".inf", ".Inf", ".INF"}, TYPE_FLOAT, "Infinity"},
    {{"+.inf", "+.Inf", "+.INF"}, TYPE_FLOAT, "Infinity"},
    {{"-.inf", "-.Inf", "-.INF"}, TYPE_FLOAT, "-Infinity"},
    {{".nan", ".NaN", ".NAN"}, TYPE_FLOAT, "NaN"},
};

/* The row of WORDS that `text` is in, or their count. It is not empty. */
static size_t find_word(Text text) {
    if (text.length < 4 || text.length > 5)
        return COUNT_OF(WORDS);
    size_t row = 0;
    for (; row < COUNT_OF(WORDS); row++)
        for (size_t i = 0; i < COUNT_OF(WORDS[row].spellings); i++)
            if (text.data[0] == WORDS[row].spellings[i][0] &&
                text_is(text, WORDS[row].spellings[i]))
                return row;
    return row;
}

typedef struct Number {
    unsigned radix; /* 0 if the text is no number */
    bool negative, has_point;
    Text whole, fraction, exponent;
} Number;

static Text take_digits(Text text, size_t *at, unsigned radix) {
    size_t start = *at;
    while ((unsigned)ascii_hex_value(yaml_byte(text, *at)) < radix)
        ++*at;
    return text_slice(text, start, *at);
}

static bool take_one_of(Text text, size_t *at, const char *bytes) {
    bool found = yaml_is_one_of(yaml_byte(text, *at), bytes);
    *at += found;
    return found;
}

/* number = "0o" 1*octal / "0x" 1*hexadecimal
 *        / [ sign ] ( "." 1*DIGIT / 1*DIGIT [ "." *DIGIT ] ) [ "e" [ sign ] 1*DIGIT ] */
static Number split_number(Text text) {
    Number number = {.radix = 10, .negative = yaml_byte(text, 0) == '-'};
    size_t at = 0;
    if (text_starts_with(text, TEXT("0o")) || text_starts_with(text, TEXT("0x"))) {
        number.radix = text.data[1] == 'o' ? 8 : 16;
        at = 2;
        number.whole = take_digits(text, &at, number.radix);
    } else {
        take_one_of(text, &at, "+-");
        number.whole = take_digits(text, &at, 10);
        number.has_point = take_one_of(text, &at, ".");
        number.fraction = take_digits(text, &at, 10);
        number.exponent = text_from(text, at);
        if (take_one_of(text, &at, "eE")) {
            take_one_of(text, &at, "+-");
            if (!take_digits(text, &at, 10).length)
                return (Number){0};
        }
    }
    return at == text.length && number.whole.length + number.fraction.length ? number : (Number){0};
}

static YamlType plain_type(Text text) {
    if (!text.length || text_is(text, "~"))
        return TYPE_NULL;
    if (text_is(text, "<<"))
        return TYPE_MERGE;
    size_t word = find_word(text);
    if (word < COUNT_OF(WORDS))
        return WORDS[word].type;
    Number number = ascii_is_letter(text.data[0]) ? (Number){0} : split_number(text);
    if (!number.radix)
        return TYPE_STRING;
    return number.has_point || number.exponent.length ? TYPE_FLOAT : TYPE_INTEGER;
}

YamlType yaml_tag_type(const char *tag) {
    if (!tag || !text_starts_with(text_of(tag), TEXT(TAG_PREFIX)))
        return TYPE_NONE;
    for (size_t i = 0; i < COUNT_OF(TAGS); i++)
        if (strcmp(tag + strlen(TAG_PREFIX), TAGS[i].name) == 0)
            return TAGS[i].type;
    return TYPE_NONE;
}

ReadStatus yaml_refuse_tag(ReadError *error, size_t offset, const char *tag) {
    return read_fail(error, READ_MALFORMED, offset, "this value is not what its tag !!%s says",
                     tag + strlen(TAG_PREFIX));
}

YamlType yaml_scalar_type(Text text, bool is_plain, const char *tag) {
    YamlType wanted = yaml_tag_type(tag);
    if (wanted == TYPE_STRING || (tag && strcmp(tag, "!") == 0))
        return TYPE_STRING;
    if (wanted == TYPE_NONE)
        return is_plain ? plain_type(text) : TYPE_STRING;
    YamlType found = plain_type(text);
    bool widens = wanted == TYPE_FLOAT && found == TYPE_INTEGER && split_number(text).radix == 10;
    return found == wanted || widens ? wanted : TYPE_NONE;
}

static void spell_decimal(Buffer *out, Number number, YamlType type) {
    while (yaml_byte(number.whole, 0) == '0')
        number.whole = text_from(number.whole, 1);
    if (number.negative)
        buffer_add_byte(out, '-');
    buffer_add(out, number.whole.length ? number.whole : TEXT("0"));
    if (number.has_point || (type == TYPE_FLOAT && !number.exponent.length)) {
        buffer_add_byte(out, '.');
        buffer_add(out, number.fraction.length ? number.fraction : TEXT("0"));
    }
    buffer_add(out, number.exponent);
}

static ReadStatus add_number(Document *document, size_t offset, YamlScalar scalar,
                             ReadError *error) {
    Number number = split_number(scalar.text);
    if (!number.radix)
        return document_add_number(document, offset, text_of(WORDS[find_word(scalar.text)].number),
                                   error);
    if (number.radix != 10)
        return document_add_radix(document, offset, number.whole, number.radix, error);
    Buffer spelling = {0};
    spell_decimal(&spelling, number, scalar.type);
    ReadStatus status = document_add_number(document, offset, buffer_text(&spelling), error);
    buffer_free(&spelling);
    return status;
}

ReadStatus yaml_add_scalar(Document *document, size_t offset, YamlScalar scalar, ReadError *error) {
    if (scalar.type == TYPE_INTEGER || scalar.type == TYPE_FLOAT)
        return add_number(document, offset, scalar, error);
    if (scalar.type == TYPE_NULL)
        document_add_null(document, offset);
    else if (scalar.type == TYPE_BOOLEAN)
        document_add_boolean(document, offset, ascii_lower(scalar.text.data[0]) == 't');
    else
        document_add_string(document, offset, scalar.text);
    return READ_OK;
}
