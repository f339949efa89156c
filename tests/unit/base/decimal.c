/* Exact decimals, at the edges that a random test does not reach. */
#include "base/decimal.h"
#include "support/check.h"

static Decimal number(const char *text) {
    return decimal_parse(text_of(text));
}

static bool is_multiple(const char *value, const char *step) {
    return decimal_is_multiple(number(value), number(step));
}

static void a_number_ends_where_the_grammar_of_JSON_does(void) {
    CHECK(decimal_length(TEXT("-1.5e+3,")) == 7 && decimal_length(TEXT("01")) == 1);
    CHECK(decimal_length(TEXT("1.e3")) == 1 && decimal_length(TEXT("1e+")) == 1);
    CHECK(!decimal_length(TEXT("")) && !decimal_length(TEXT("-")) && !decimal_length(TEXT(".5")));
}

static void only_the_significant_digits_of_an_exponent_are_limited(void) {
    CHECK(decimal_in_range(TEXT("1e-999999999999999999")));
    CHECK(decimal_in_range(TEXT("1e0000000000000000000001")));
    CHECK(decimal_in_range(TEXT("1000000000000000000000000")));
    CHECK(!decimal_in_range(TEXT("1E+1000000000000000000")));
}

static void numbers_are_ordered_beyond_the_reach_of_doubles(void) {
    static const char *const ASCENDING[] = {
        "-Infinity",
        "-1e999999999999999999",
        "-1",
        "-1e-400",
        "-0.0",
        "1e-999999999999999999",
        "9007199254740992",
        "9007199254740993",
        "1e400",
        "Infinity",
        "NaN",
    };
    for (size_t i = 0; i < COUNT_OF(ASCENDING); i++) {
        for (size_t j = 0; j < COUNT_OF(ASCENDING); j++) {
            int order = decimal_compare(number(ASCENDING[i]), number(ASCENDING[j]));
            CHECK((order < 0) == (i < j) && (order > 0) == (i > j));
        }
    }
}

static void a_huge_exponent_costs_nothing(void) {
    CHECK(is_multiple("1e999999999", "0.0625") && !is_multiple("1e999999999", "3"));
    CHECK(is_multiple("1e999999999999999999", "1e-999999999999999999"));
    CHECK(is_multiple("1e999999999", "1267650600228229401496703205376"));
    CHECK(!is_multiple("1e-999999999", "1") && decimal_is_whole(number("1.5e999999999")));
}

static void infinity_and_NaN_are_neither_whole_nor_multiples(void) {
    CHECK(!decimal_is_whole(number("Infinity")) && !decimal_is_whole(number("NaN")));
    CHECK(!is_multiple("Infinity", "1") && !is_multiple("NaN", "1"));
    CHECK(is_multiple("0", "Infinity") && !is_multiple("1", "Infinity"));
}

static void a_size_is_the_whole_part_or_the_largest_size(void) {
    CHECK(decimal_to_size(number("1.29e1")) == 12 && decimal_to_size(number("0.9")) == 0);
    CHECK(decimal_to_size(number("2e3")) == 2000 && decimal_to_size(number("0e99")) == 0);
    CHECK(decimal_to_size(number("1e999999999")) == SIZE_MAX);
    CHECK(decimal_to_size(number("Infinity")) == SIZE_MAX);
}

int main(void) {
    RUN(a_number_ends_where_the_grammar_of_JSON_does);
    RUN(only_the_significant_digits_of_an_exponent_are_limited);
    RUN(numbers_are_ordered_beyond_the_reach_of_doubles);
    RUN(a_huge_exponent_costs_nothing);
    RUN(infinity_and_NaN_are_neither_whole_nor_multiples);
    RUN(a_size_is_the_whole_part_or_the_largest_size);
    return check_finish();
}
