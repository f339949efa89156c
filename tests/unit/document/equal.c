#include "document/equal.h"
#include "support/check.h"
#include "support/documents.h"

static Sample first, second;

/* Also checks that the order does not matter, and that the hashes say the same. */
static bool equal_with(const char *left, const char *right, Leniency leniency) {
    const Value *a = sample_read(&first, left, SYNTAX_JSON5);
    const Value *b = sample_read(&second, right, SYNTAX_JSON5);
    bool is_equal = value_equal(a, b, leniency);
    CHECK(value_equal(b, a, leniency) == is_equal);
    CHECK((value_hash(a, leniency) == value_hash(b, leniency)) == is_equal);
    return is_equal;
}

static bool equal(const char *left, const char *right) {
    return equal_with(left, right, LENIENT_NONE);
}

static void numbers_are_equal_by_their_exact_value(void) {
    CHECK(equal("1", "1.0") && equal("100", "1e2") && equal("0.10", "1E-1"));
    CHECK(equal("0", "-0") && equal("-0", "0.0e9") && equal("1e999999999", "10e999999998"));
    CHECK(equal("Infinity", "Infinity") && equal("NaN", "NaN"));
    CHECK(!equal("1", "-1") && !equal("0", "1") && !equal("Infinity", "-Infinity"));
    CHECK(!equal("9007199254740992", "9007199254740993") && !equal("0.1", "0.10000000000000001"));
}

static void values_of_different_types_are_never_equal(void) {
    static const char *const VALUES[] = {"null", "false", "true", "0",    "1",      "''",   "'1'",
                                         "[]",   "{}",    "[0]",  "[[]]", "[null]", "{a:0}"};
    for (size_t i = 0; i < COUNT_OF(VALUES); i++)
        for (size_t j = 0; j < COUNT_OF(VALUES); j++)
            CHECK(equal(VALUES[i], VALUES[j]) == (i == j));
}

static void strings_are_equal_by_their_characters(void) {
    CHECK(equal("'é'", "'\\u00e9'") && !equal("'é'", "'e\\u0301'") && !equal("'a'", "'A'"));
    CHECK(equal("'a\\u0000b'", "'a\\u0000b'") && !equal("'a\\u0000b'", "'a\\u0000c'"));
    CHECK(!equal("'more than thirty-two bytes of text, a'",
                 "'more than thirty-two bytes of text, b'"));
}

static void order_counts_in_arrays_but_not_in_objects(void) {
    CHECK(equal("[1,[2.0]]", "[1.0,[2]]") && !equal("[1,2]", "[2,1]") &&
          !equal("[[1],[]]", "[[],[1]]"));
    CHECK(equal("{a:1,b:{c:2,d:3}}", "{b:{d:3,c:2},a:1}"));
    CHECK(!equal("{a:1,b:2}", "{a:2,b:1}") && !equal("{a:1}", "{b:1}") &&
          !equal("{a:1}", "{a:1,b:1}"));
}

static void large_objects_are_equal_in_any_order(void) {
    enum { COUNT = 100 };
    Buffer up = {0}, down = {0};
    for (int i = 0; i < COUNT; i++) {
        buffer_printf(&up, "%ck%d:%d", i ? ',' : '{', i, i);
        buffer_printf(&down, "%ck%d:%d", i ? ',' : '{', COUNT - 1 - i, COUNT - 1 - i);
    }
    buffer_add_byte(&up, '}');
    buffer_add_byte(&down, '}');
    CHECK(equal(buffer_string(&up), buffer_string(&down)));
    down.data[1] = 'x';
    CHECK(!equal(buffer_string(&up), buffer_string(&down)));
    buffer_free(&up);
    buffer_free(&down);
}

static void only_a_decimal_number_in_a_string_stands_for_that_number(void) {
    static const char *const OTHERS[] = {"''",    "' 1'", "'1 '",  "'++1'",
                                         "'1..'", "'.'",  "'0x1'", "true"};
    static const char *const ONES[] = {"'01'", "'+1'", "'1.'", "'.1e1'"};
    for (size_t i = 0; i < COUNT_OF(ONES); i++)
        CHECK(equal_with(ONES[i], "1", LENIENT_NUMBERS));
    CHECK(equal_with("'1.0'", "1", LENIENT_NUMBERS) &&
          equal_with("'1e1'", "'10'", LENIENT_NUMBERS));
    CHECK(equal_with("{a:['2']}", "{a:[2]}", LENIENT_NUMBERS) &&
          !equal_with("1", "true", LENIENT_BOOLEANS));
    for (size_t i = 0; i < COUNT_OF(OTHERS); i++)
        CHECK(!equal_with(OTHERS[i], "1", LENIENT_NUMBERS));
    CHECK(!equal_with("'NaN'", "NaN", LENIENT_NUMBERS));
    CHECK(!equal_with("'1e1234567890123456789'", "'10e1234567890123456788'", LENIENT_NUMBERS));
}

/* 1 for true, 0 for false, or -1 for neither. */
static int truth_of(const char *text, Leniency leniency) {
    Value boolean;
    return value_as_boolean(sample_read(&first, text, SYNTAX_JSON5), leniency, &boolean)
               ? value_is_true(&boolean)
               : -1;
}

static void six_spellings_stand_for_booleans(void) {
    static const char *const SPELLINGS[] = {"'false'", "'true'", "0", "1", "'0'", "'1'"};
    static const char *const OTHERS[] = {"'True'", "'yes'", "2", "1.0", "''", "null", "[]"};
    for (size_t i = 0; i < COUNT_OF(SPELLINGS); i++)
        CHECK(truth_of(SPELLINGS[i], LENIENT_BOOLEANS) == (int)i % 2 &&
              truth_of(SPELLINGS[i], LENIENT_NUMBERS) == -1);
    for (size_t i = 0; i < COUNT_OF(OTHERS); i++)
        CHECK(truth_of(OTHERS[i], LENIENT_BOOLEANS) == -1);
    CHECK(truth_of("true", LENIENT_NONE) == 1 && truth_of("false", LENIENT_BOOLEANS) == 0);
}

/* "POINTER LEFT RIGHT" with "-" for no value, or empty text. */
static Text difference(const char *left, const char *right) {
    const Value *sides[] = {sample_read(&first, left, SYNTAX_JSON5),
                            sample_read(&second, right, SYNTAX_JSON5)};
    first.scratch.length = 0;
    bool differs = value_find_difference(&sides[0], &sides[1], &first.scratch);
    for (size_t i = 0; differs && i < COUNT_OF(sides); i++) {
        buffer_add_string(&first.scratch, sides[i] ? " " : " -");
        if (sides[i])
            json_write(&first.scratch, sides[i]);
    }
    return buffer_text(&first.scratch);
}

static void the_first_difference_is_named_with_both_its_values(void) {
    CHECK_TEXT(difference("{a:[1],b:2}", "{b:2.0,a:[1]}"), "");
    CHECK_TEXT(difference("[]", "{}"), " [] {}");
    CHECK_TEXT(difference("{a:1,'b/~':[0,1],c:1}", "{c:2,'b/~':[0,2],a:1}"), "/b~1~0/1 1 2");
    CHECK_TEXT(difference("[1]", "[1,2]"), "/1 - 2");
    CHECK_TEXT(difference("[1,[2]]", "[1]"), "/1 [2] -");
    CHECK_TEXT(difference("{a:1,b:2}", "{a:1}"), "/b 2 -");
    CHECK_TEXT(difference("{a:{}}", "{a:{b:2}}"), "/a/b - 2");
}

int main(void) {
    RUN(numbers_are_equal_by_their_exact_value);
    RUN(values_of_different_types_are_never_equal);
    RUN(strings_are_equal_by_their_characters);
    RUN(order_counts_in_arrays_but_not_in_objects);
    RUN(large_objects_are_equal_in_any_order);
    RUN(only_a_decimal_number_in_a_string_stands_for_that_number);
    RUN(six_spellings_stand_for_booleans);
    RUN(the_first_difference_is_named_with_both_its_values);
    sample_free(&first);
    sample_free(&second);
    return check_finish();
}
