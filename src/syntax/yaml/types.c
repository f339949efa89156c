/* The types of scalars, in YAML 1.2's core schema and in the older ways of YamlTypes. A number is
 * cut into its parts once to recognise it, and again to spell it as JSON does. */
#include "syntax/yaml/types.h"

#include "syntax/radix_value.h"
#include "syntax/yaml/split.h"

static const struct {
    const char *name;
    YamlType type;
} TAGS[] = {
    {"null", TYPE_NULL},   {"bool", TYPE_BOOLEAN}, {"int", TYPE_INTEGER},
    {"float", TYPE_FLOAT}, {"str", TYPE_STRING},   {"binary", TYPE_STRING},
    {"merge", TYPE_MERGE}, {"seq", TYPE_SEQUENCE}, {"timestamp", TYPE_STRING},
    {"map", TYPE_MAPPING},
};

typedef struct Word {
    char spellings[3][8];
    YamlType type;
    YamlTypes since;   /* it counts in this and the later YamlTypes */
    const char *value; /* as a Value spells a number; for a boolean, not NULL if it is true */
} Word;

static const Word WORDS[] = {
    {{"true", "True", "TRUE"}, TYPE_BOOLEAN, YAML_TYPES_CORE, "true"},
    {{"false", "False", "FALSE"}, TYPE_BOOLEAN, YAML_TYPES_CORE, NULL},
    {{"null", "Null", "NULL"}, TYPE_NULL, YAML_TYPES_CORE, NULL},
    {{".inf", ".Inf", ".INF"}, TYPE_FLOAT, YAML_TYPES_CORE, "Infinity"},
    {{"+.inf", "+.Inf", "+.INF"}, TYPE_FLOAT, YAML_TYPES_CORE, "Infinity"},
    {{"-.inf", "-.Inf", "-.INF"}, TYPE_FLOAT, YAML_TYPES_CORE, "-Infinity"},
    {{".nan", ".NaN", ".NAN"}, TYPE_FLOAT, YAML_TYPES_CORE, "NaN"},
    {{"yes", "Yes", "YES"}, TYPE_BOOLEAN, YAML_TYPES_1_1, "true"},
    {{"no", "No", "NO"}, TYPE_BOOLEAN, YAML_TYPES_1_1, NULL},
    {{"on", "On", "ON"}, TYPE_BOOLEAN, YAML_TYPES_1_1, "true"},
    {{"off", "Off", "OFF"}, TYPE_BOOLEAN, YAML_TYPES_1_1, NULL},
    {{"y", "Y"}, TYPE_BOOLEAN, YAML_TYPES_GO, "true"},
    {{"n", "N"}, TYPE_BOOLEAN, YAML_TYPES_GO, NULL},
};

/* `text` is not empty. */
static const Word *find_word(Text text, YamlTypes types) {
    char padded[sizeof WORDS->spellings[0]] = {0};
    if (text.length >= sizeof padded || memchr(text.data, 0, text.length))
        return NULL;
    memcpy(padded, text.data, text.length);
    for (const Word *word = WORDS; word < WORDS + COUNT_OF(WORDS) && word->since <= types; word++)
        for (size_t i = 0; i < COUNT_OF(word->spellings); i++)
            if (memcmp(padded, word->spellings[i], sizeof padded) == 0)
                return word;
    return NULL;
}

typedef struct Number {
    unsigned radix; /* 0 if the text is no number */
    bool negative, has_point;
    Text whole, fraction, exponent; /* the first two may have "_" among their digits */
} Number;

static Text take_digits(Text text, size_t *at, unsigned radix, bool takes_underscores) {
    size_t start = *at;
    while ((unsigned)ascii_hex_value(yaml_byte(text, *at)) < radix ||
           (takes_underscores && *at > start && yaml_byte(text, *at) == '_'))
        ++*at;
    return text_slice(text, start, *at);
}

static bool take_one_of(Text text, size_t *at, const char *bytes) {
    bool found = yaml_is_one_of(yaml_byte(text, *at), bytes);
    *at += found;
    return found;
}

/* The radix that the prefix at `*at` gives, which is then passed, or 10. */
static unsigned take_prefix(Text text, size_t *at, YamlTypes types) {
    if (yaml_byte(text, *at) != '0' || (*at && types == YAML_TYPES_CORE))
        return 10;
    char letter = yaml_byte(text, *at + 1);
    unsigned radix = letter == 'x'                               ? 16
                     : letter == 'o' && types != YAML_TYPES_1_1  ? 8
                     : letter == 'b' && types != YAML_TYPES_CORE ? 2
                                                                 : 10;
    *at += radix == 10 ? 0 : 2;
    return radix;
}

/* sixtieths = *( ":" [ %x30-35 ] DIGIT ), as far as the number stays within 64 bits. */
static bool take_sixtieths(Text text, size_t *at) {
    enum { LONGEST = 11 };
    size_t start = *at;
    for (size_t end = *at; take_one_of(text, &end, ":"); *at = end) {
        Text digits = take_digits(text, &end, 10, false);
        if (end > LONGEST || !(digits.length == 1 || (digits.length == 2 && digits.data[0] <= '5')))
            break;
    }
    return *at > start;
}

/* Before YAML 1.2, a leading zero made a whole number octal. PyYAML takes 089 for a string. */
static Number as_old_integer(Number number, YamlTypes types) {
    size_t end = 0;
    if (take_digits(number.whole, &end, 8, true).length == number.whole.length)
        number.radix = 8;
    else if (types == YAML_TYPES_1_1)
        number.radix = 0;
    return number;
}

/* number = prefix 1*digit / [ sign ] ( "." 1*DIGIT / 1*DIGIT [ "." *DIGIT ] ) [ exponent ]
 * In YAML 1.1 an exponent needs a point before it and a sign. */
static Number split_number(Text text, YamlTypes types) {
    bool is_old = types != YAML_TYPES_CORE;
    Number number = {.negative = yaml_byte(text, 0) == '-'};
    size_t at = 0;
    take_one_of(text, &at, "+-");
    number.radix = take_prefix(text, &at, types);
    size_t start = at;
    number.whole = take_digits(text, &at, number.radix, is_old);
    if (number.radix == 10) {
        if (types == YAML_TYPES_1_1 && yaml_is_one_of(yaml_byte(text, start), "123456789") &&
            take_sixtieths(text, &at))
            number = (Number){60, number.negative, .whole = text_slice(text, start, at)};
        number.has_point = take_one_of(text, &at, ".");
        number.fraction = take_digits(text, &at, number.has_point ? 10 : 0, is_old);
        number.exponent = text_from(text, at);
        if (take_one_of(text, &at, "eE")) {
            bool is_old_form = take_one_of(text, &at, "+-") && number.has_point;
            if (!take_digits(text, &at, 10, false).length ||
                (types == YAML_TYPES_1_1 && !is_old_form))
                return (Number){0};
        }
    }
    if (at < text.length || !(number.whole.length + number.fraction.length))
        return (Number){0};
    bool is_integer = number.radix == 10 && !number.has_point && !number.exponent.length;
    return is_old && is_integer && number.whole.data[0] == '0' ? as_old_integer(number, types)
                                                               : number;
}

static YamlType plain_type(Text text, YamlTypes types) {
    if (!text.length || text_is(text, "~"))
        return TYPE_NULL;
    if (text_is(text, "<<"))
        return TYPE_MERGE;
    const Word *word = ascii_is_digit(text.data[0]) ? NULL : find_word(text, types);
    if (word)
        return word->type;
    Number number = ascii_is_letter(text.data[0]) ? (Number){0} : split_number(text, types);
    if (!number.radix)
        return TYPE_STRING;
    return number.has_point || number.exponent.length ? TYPE_FLOAT : TYPE_INTEGER;
}

YamlType yaml_tag_type(Text tag) {
    if (!text_starts_with(tag, TEXT(YAML_TAG_PREFIX)))
        return text_is(tag, "!") ? TYPE_BY_KIND : TYPE_NONE;
    for (size_t i = 0; i < COUNT_OF(TAGS); i++)
        if (text_is(text_from(tag, strlen(YAML_TAG_PREFIX)), TAGS[i].name))
            return TAGS[i].type;
    return TYPE_NONE;
}

YamlType yaml_scalar_type(Text text, bool is_plain, YamlType tagged, YamlTypes types) {
    if (tagged == TYPE_STRING || tagged == TYPE_BY_KIND || (!tagged && !is_plain))
        return TYPE_STRING;
    YamlType found = plain_type(text, types);
    bool widens =
        tagged == TYPE_FLOAT && found == TYPE_INTEGER && split_number(text, types).radix == 10;
    if (tagged && found != tagged && !widens)
        return TYPE_NONE;
    if (types == YAML_TYPES_STRINGS && found != TYPE_MERGE)
        return TYPE_STRING;
    return tagged ? tagged : found;
}

/* Appends the digits, or one zero if there is none. */
static void add_digits(Buffer *out, Text digits, bool keeps_leading_zeros) {
    size_t start = out->length;
    for (size_t i = 0; i < digits.length; i++)
        if (digits.data[i] != '_' &&
            (digits.data[i] != '0' || keeps_leading_zeros || out->length > start))
            buffer_add_byte(out, digits.data[i]);
    if (out->length == start)
        buffer_add_byte(out, '0');
}

static uint64_t sum_sixtieths(Text digits) {
    uint64_t sum = 0, part = 0;
    for (size_t i = 0; i < digits.length; i++) {
        if (digits.data[i] == ':') {
            sum = (sum + part) * 60;
            part = 0;
        } else if (digits.data[i] != '_') {
            part = part * 10 + (uint64_t)(digits.data[i] - '0');
        }
    }
    return sum + part;
}

static void spell_decimal(Buffer *out, Number number, YamlType type) {
    if (number.negative)
        buffer_add_byte(out, '-');
    if (number.radix == 60)
        buffer_add_unsigned(out, sum_sixtieths(number.whole));
    else
        add_digits(out, number.whole, false);
    if (number.has_point || (type == TYPE_FLOAT && !number.exponent.length)) {
        buffer_add_byte(out, '.');
        add_digits(out, number.fraction, true);
    }
    buffer_add(out, number.exponent);
}

static ReadStatus add_number(Document *document, size_t offset, Text text, YamlType type,
                             YamlTypes types, ReadError *error) {
    Number number = split_number(text, types);
    if (!number.radix)
        return document_add_number(document, offset, text_of(find_word(text, types)->value), error);
    if (number.radix != 10 && number.radix != 60)
        return document_add_radix(document, offset, number.negative, number.whole, number.radix,
                                  error);
    Buffer spelling = {0};
    spell_decimal(&spelling, number, type);
    ReadStatus status = document_add_number(document, offset, buffer_text(&spelling), error);
    buffer_free(&spelling);
    return status;
}

ReadStatus yaml_add_scalar(Document *document, size_t offset, Text text, YamlType type,
                           YamlTypes types, ReadError *error) {
    if (type == TYPE_INTEGER || type == TYPE_FLOAT)
        return add_number(document, offset, text, type, types, error);
    if (type == TYPE_NULL)
        document_add_null(document, offset);
    else if (type == TYPE_BOOLEAN)
        document_add_boolean(document, offset, find_word(text, types)->value);
    else
        document_add_string(document, offset, text);
    return READ_OK;
}
