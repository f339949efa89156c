/* The careful reader of JSON, JSONC and JSON5. */
#include "support/check.h"
#include "support/documents.h"
#include "syntax/radix.h"

static Sample sample;

static Text outcome(const char *text, Syntax syntax) {
    sample_read(&sample, text, syntax);
    return sample_outcome(&sample);
}

#define READS_AS(syntax, text, json) CHECK_TEXT(outcome(text, syntax), json)

static void check_refused(Syntax syntax, const char *text, const char *place, const char *words) {
    Text found = outcome(text, syntax);
    if (!CHECK(sample.status == READ_MALFORMED && text_starts_with(found, text_of(place)) &&
               memmem(found.data, found.length, words, strlen(words))))
        printf("# wanted %s %s; found %.*s\n", place, words, TEXT_ARGS(found));
}

static void every_kind_of_value_is_read(void) {
    READS_AS(SYNTAX_JSON, " {\"a\" : [null, true,false,\t-0.50E+3, \"\"],\r\n\"b\":{ },\"\":[ ]} ",
             "{\"a\":[null,true,false,-0.50E+3,\"\"],\"b\":{},\"\":[]}");
}

static void escapes_are_decoded_with_NUL_and_lone_surrogates_kept(void) {
    const Value *text = sample_read(
        &sample, "\"\\\"\\\\\\/\\b\\f\\n\\r\\t\\u0000\\u00e9\\ud83d\\ude00\\udc00\\ud800\"",
        SYNTAX_JSON);
    CHECK(text &&
          text_equal(value_text(text), TEXT("\"\\/\b\f\n\r\t\0é😀\xED\xB0\x80\xED\xA0\x80")));
}

static void a_string_is_unescaped_on_its_own(void) {
    char out[32];
    CHECK_TEXT(((Text){out, json_unescape(TEXT("a\\n\\ud83d\\ude00b"), out)}), "a\n😀b");
    CHECK(json_unescape(TEXT("a\\x41"), out) == SIZE_MAX);
    CHECK(json_unescape(TEXT("a\\u12"), out) == SIZE_MAX);
    CHECK(json_unescape(TEXT("a\\"), out) == SIZE_MAX);
}

static void every_value_knows_where_it_starts(void) {
    static const size_t OFFSETS[] = {0, 1, 3, 4, 7, 13, 16, 19, 26, 30};
    sample_read(&sample, "{a:[+1,'\\n', '',1, null], \"b\":true}", SYNTAX_JSON5);
    if (CHECK(sample.status == READ_OK && sample.document.count == COUNT_OF(OFFSETS)))
        for (size_t i = 0; i < COUNT_OF(OFFSETS); i++)
            CHECK(document_offset(&sample.document, &sample.document.values[i]) == OFFSETS[i]);
}

static void a_syntax_error_says_what_the_author_did(void) {
    static const char *const CASES[][3] = {
        {"[1,\n]", "1:3:", "trailing comma"},
        {"{\"a\":1, }", "1:7:", "trailing comma"},
        {"[1,,2]", "1:4:", "extra comma"},
        {"{,}", "1:2:", "extra comma"},
        {"// note\n1", "1:1:", "--input jsonc"},
        {"[1 /* note */]", "1:4:", "--input jsonc"},
        {"# note\n1", "1:1:", "comments"},
        {"['a']", "1:2:", "single quotes"},
        {"{'a':1}", "1:2:", "single quotes"},
        {"{a:1}", "1:2:", "unquoted key"},
        {"{:1}", "1:2:", "missing key"},
        {"{\"a\":}", "1:6:", "missing value"},
        {"[1 2]", "1:4:", "missing comma"},
        {"{\"a\":1\n\"b\":2}", "2:1:", "missing comma"},
        {"{\"a\" 1}", "1:6:", "missing colon"},
        {"{\"a\"=1}", "1:5:", "expected a colon after the key, found \"=\""},
        {"[\"a\":1]", "1:5:", "colon in an array"},
        {"\"a\":1", "1:4:", "colon outside an object"},
        {"[True]", "1:2:", "write true"},
        {"[None]", "1:2:", "write null"},
        {"[NaN]", "1:2:", "--input json5"},
        {"[-Infinity]", "1:2:", "--input json5"},
        {"[yes]", "1:2:", "needs double quotes"},
        {"[1.2.3]", "1:2:", "needs double quotes"},
        {"[007]", "1:2:", "leading zero"},
        {"[+1]", "1:2:", "plus sign"},
        {"[.5]", "1:2:", "before the point"},
        {"[5.]", "1:2:", "after the point"},
        {"[1e]", "1:2:", "exponent"},
        {"[-]", "1:2:", "no digits"},
        {"[0xFF]", "1:2:", "hexadecimal"},
        {"[\"a\nb\"]", "1:4:", "line break (write it as \\n), in the string that began at line 1"},
        {"\"a\tb\"", "1:3:", "raw tab"},
        {"\"a\x1b\"", "1:3:", "\\u001b"},
        {"\"C:\\Users\"", "1:4:", "Windows path"},
        {"\"C:\\users\"", "1:4:", "four hexadecimal digits"},
        {"\"it\\'s\"", "1:4:", "apostrophe"},
        {"\"a\\\nb\"", "1:3:", "next line"},
        {"[\"say \"hi\"\"]", "1:8:", "a quote inside a string"},
        {"{“a”:1}", "1:2:", "curly quote"},
        {"[1,\u00a02]", "1:4:", "no-break space"},
        {"1\ufeff", "1:2:", "byte order mark"},
        {"[\u200b]", "1:2:", "(U+200B)"},
        {"[\f]", "1:2:", "U+000C"},
        {"[\"abc", "1:6:", "string is never closed; it began at line 1, column 2"},
        {"[{\"a\":[]\n", "1:9:", "object is never closed; it began at line 1, column 2"},
        {"{\"a\":[1}", "1:8:", "to close the array that began at line 1, column 6"},
        {"{}}", "1:3:", "extra closing bracket"},
        {"{},{}", "1:3:", "comma after the end"},
        {"{}\n{}", "2:1:", "--input ndjson"},
        {"{} x", "1:4:", "nothing more"},
        {"name: x", "1:1:", "--input yaml"},
        {"<html>", "1:1:", "HTML"},
        {"", "1:1:", "empty"},
        {" \n", "1:1:", "only white space"},
        {"{\"a\":1,\"\\u0061\":2}",
         "1:8:", "duplicate key \"a\"; the first is at line 1, column 2"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++)
        check_refused(SYNTAX_JSON, CASES[i][0], CASES[i][1], CASES[i][2]);
}

static void bytes_that_are_not_UTF8_are_named(void) {
    check_refused(SYNTAX_JSON, "\"caf\xE9\"", "1:5:", "0xE9");
    check_refused(SYNTAX_JSON, "\"é\xC0\x80\"", "1:3:", "--encoding");
    check_refused(SYNTAX_JSON, "\"\xED\xA0\x80\"", "1:2:", "0xED");
    check_refused(SYNTAX_JSON, "[\xFF]", "1:2:", "0xFF");
    check_refused(SYNTAX_JSONC, "1 // caf\xE9\n", "1:9:", "0xE9");
    check_refused(SYNTAX_JSON5, "'\\\xE9'", "1:3:", "0xE9");
    check_refused(SYNTAX_JSON5, "{a\xED\xA0\x80:1}", "1:3:", "0xED");
}

static void JSONC_adds_only_comments_and_trailing_commas(void) {
    READS_AS(SYNTAX_JSONC, "// a\r{/**/\"a\"/* / * */:[1,/*é*/],}// b", "{\"a\":[1]}");
    READS_AS(SYNTAX_JSONC, "\"/* kept */\"", "\"/* kept */\"");
    check_refused(SYNTAX_JSONC, "[,]", "1:2:", "extra comma");
    check_refused(SYNTAX_JSONC, "{a:1}", "1:2:", "unquoted key");
    check_refused(SYNTAX_JSONC, "1 /*/", "1:6:", "comment is never closed");
    check_refused(SYNTAX_JSONC, "// a", "1:1:", "only comments");
}

static void JSON5_numbers_are_spelt_as_in_JSON(void) {
    READS_AS(SYNTAX_JSON5, "[+1,.5,-.5e1,5.,5.e-2,0xff,-0X10,0x10000000000000000]",
             "[1,0.5,-0.5e1,5.0,5.0e-2,255,-16,18446744073709551616]");
    const Value *list = sample_read(&sample, "[+Infinity,-Infinity,-NaN]", SYNTAX_JSON5);
    CHECK(list && text_is(value_text(list + 1), "Infinity") &&
          text_is(value_text(list + 2), "-Infinity") && text_is(value_text(list + 3), "NaN"));
    check_refused(SYNTAX_JSON5, "[010]", "1:2:", "leading zero");
    check_refused(SYNTAX_JSON5, "[nan]", "1:2:", "write NaN");
}

static void JSON5_has_the_strings_keys_and_spaces_of_JavaScript(void) {
    READS_AS(SYNTAX_JSON5, "'\"\\'\\x41\\v\\0\\q\\é\t\\\r\n\\\u2028.'",
             "\"\\\"'A\\u000b\\u0000qé\\t.\"");
    READS_AS(SYNTAX_JSON5, "'\\ud83d\\\n\\ude00'", "\"😀\"");
    READS_AS(SYNTAX_JSON5, "{$_1:1,\u00a0\v\ufeffπ\\u0061:2,//\u2028null:3}",
             "{\"$_1\":1,\"πa\":2,\"null\":3}");
    check_refused(SYNTAX_JSON5, "'\\1'", "1:2:", "invalid escape");
    check_refused(SYNTAX_JSON5, "'\\01'", "1:2:", "invalid escape");
    check_refused(SYNTAX_JSON5, "'\\xZ1'", "1:2:", "two hexadecimal digits");
    check_refused(SYNTAX_JSON5, "{a\\u0020:1}", "1:3:", "escape");
    check_refused(SYNTAX_JSON5, "{1a:1}", "1:2:", "unquoted key");
    check_refused(SYNTAX_JSON5, "{a-b:1}", "1:3:", "colon");
}

static void check_every_cut_is_truncated(const char *text, Syntax syntax) {
    CHECK(sample_read(&sample, text, syntax));
    for (size_t length = 0; text[length]; length++) {
        sample_read_with(&sample, (Text){text, length}, syntax, &READ_DEFAULTS);
        if (!CHECK(sample.status == READ_MALFORMED && sample.error.truncated))
            printf("# %.*s\n", (int)length, text);
    }
}

static void a_document_cut_anywhere_is_truncated(void) {
    check_every_cut_is_truncated("{\"é😀\\n\\u00e9\": [true, false, null, -0.5e+10]}", SYNTAX_JSON);
    check_every_cut_is_truncated("[1, /* é */ // 😀\n]", SYNTAX_JSONC);
    check_every_cut_is_truncated("{π\\u0061\u2003:[+Infinity,NaN,-0xF,.5e1,'\\x41\\é']}",
                                 SYNTAX_JSON5);
}

static void an_error_that_more_input_cannot_cure_is_not_truncated(void) {
    static const char *const CASES[] = {"[1,]", "[tx", "[01", "\"a\n", "\"\\x", "\"\xED\xA0", "[/"};
    for (size_t i = 0; i < COUNT_OF(CASES); i++)
        CHECK(!sample_read(&sample, CASES[i], SYNTAX_JSON) && !sample.error.truncated);
}

static void a_run_of_values_is_read_one_by_one(void) {
    static const size_t ENDS[] = {3, 6, 9, 12};
    ReadOptions options = {.max_depth = 1, .max_size = 3};
    Text source = sample_source(&sample, TEXT("[1] {}\"a\"\n12 \n"));
    size_t offset = 0;
    for (size_t i = 0; i <= COUNT_OF(ENDS); i++) {
        ReadStatus status = json_read_value(&sample.document, source, &offset, SYNTAX_JSON,
                                            &options, &sample.error);
        CHECK(i < COUNT_OF(ENDS) ? status == READ_OK && offset == ENDS[i] : status == READ_END);
    }
}

static void an_error_between_items_is_placed_and_named(void) {
    sample_read(&sample, " [1, ] 2", SYNTAX_JSON);
    CHECK(sample.error.offset == 3 && strstr(sample.error.message, "trailing comma"));
    sample_read(&sample, " [1    2", SYNTAX_JSON);
    CHECK(sample.error.offset == 7 && strstr(sample.error.message, "missing comma"));
    sample_read(&sample, " [1,   2", SYNTAX_JSON);
    CHECK(sample.error.truncated && sample.error.has_related && sample.error.related == 1);
}

static bool is_over_limit(ReadStatus status, const char *words) {
    return status == READ_OVER_LIMIT && !sample.error.truncated &&
           strstr(sample.error.message, words);
}

static void a_document_over_the_size_limit_names_the_option(void) {
    static const char *const CASES[] = {"[1,2]", "12345678", "\"abcdefgh\"", "[true]"};
    ReadOptions options = {.max_depth = 10, .max_size = 4};
    CHECK(sample_read_with(&sample, TEXT("[12]"), SYNTAX_JSON, &options));
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        sample_read_with(&sample, text_of(CASES[i]), SYNTAX_JSON, &options);
        CHECK(is_over_limit(sample.status, "4 bytes; --max-size"));
        size_t offset = 0;
        CHECK(is_over_limit(json_read_value(&sample.document, buffer_text(&sample.source), &offset,
                                            SYNTAX_JSON, &options, &sample.error),
                            "4 bytes; --max-size"));
    }
}

static void any_depth_within_the_limit_is_read_and_written(void) {
    ReadOptions options = READ_DEFAULTS;
    options.max_depth = 400000;
    Buffer deep = {0};
    buffer_add_repeated(&deep, "[{\"a\":", options.max_depth / 2);
    buffer_add_string(&deep, "1");
    buffer_add_repeated(&deep, "}]", options.max_depth / 2);
    sample_read_with(&sample, buffer_text(&deep), SYNTAX_JSON, &options);
    CHECK(text_equal(sample_outcome(&sample), buffer_text(&deep)));
    options.max_depth--;
    sample_read_with(&sample, buffer_text(&deep), SYNTAX_JSON, &options);
    CHECK(is_over_limit(sample.status, "--max-depth"));
    buffer_free(&deep);
}

static void a_number_over_a_limit_is_refused_rather_than_rounded(void) {
    sample_read(&sample, "1e1000000000000000000", SYNTAX_JSON);
    CHECK(is_over_limit(sample.status, "exponent"));
    Buffer number = {0};
    buffer_add_string(&number, "0x");
    buffer_add_repeated(&number, "f", RADIX_LONGEST);
    const Value *longest = sample_read(&sample, buffer_string(&number), SYNTAX_JSON5);
    CHECK(longest && longest->length == 4933 &&
          text_starts_with(value_text(longest), TEXT("118973149535723176")) &&
          text_ends_with(value_text(longest), TEXT("66815")));
    buffer_add_string(&number, "f");
    sample_read(&sample, buffer_string(&number), SYNTAX_JSON5);
    CHECK(is_over_limit(sample.status, "4096 digits"));
    buffer_free(&number);
}

static void binary_and_octal_digits_become_decimal(void) {
    Buffer out = {0};
    CHECK(radix_to_decimal(TEXT("0001_0000"), 2, &out) && radix_to_decimal(TEXT("000"), 8, &out));
    CHECK(radix_to_decimal(TEXT("7346545000"), 8, &out));
    CHECK_TEXT(buffer_text(&out), "16"
                                  "0"
                                  "1000000000");
    buffer_free(&out);
}

int main(void) {
    RUN(every_kind_of_value_is_read);
    RUN(escapes_are_decoded_with_NUL_and_lone_surrogates_kept);
    RUN(a_string_is_unescaped_on_its_own);
    RUN(every_value_knows_where_it_starts);
    RUN(a_syntax_error_says_what_the_author_did);
    RUN(bytes_that_are_not_UTF8_are_named);
    RUN(JSONC_adds_only_comments_and_trailing_commas);
    RUN(JSON5_numbers_are_spelt_as_in_JSON);
    RUN(JSON5_has_the_strings_keys_and_spaces_of_JavaScript);
    RUN(a_document_cut_anywhere_is_truncated);
    RUN(an_error_that_more_input_cannot_cure_is_not_truncated);
    RUN(a_run_of_values_is_read_one_by_one);
    RUN(an_error_between_items_is_placed_and_named);
    RUN(a_document_over_the_size_limit_names_the_option);
    RUN(any_depth_within_the_limit_is_read_and_written);
    RUN(a_number_over_a_limit_is_refused_rather_than_rounded);
    RUN(binary_and_octal_digits_become_decimal);
    sample_free(&sample);
    return check_finish();
}
