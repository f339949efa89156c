/* OpenAPI's formats for numbers: whether a number fits a machine's type. */
#include "base/decimal.h"
#include "format/checks.h"

static bool is_whole_between(Text text, Text lowest, Text highest) {
    Decimal number = decimal_parse(text);
    return decimal_is_finite(number) && decimal_is_whole(number) &&
           decimal_compare(number, decimal_parse(lowest)) >= 0 &&
           decimal_compare(number, decimal_parse(highest)) <= 0;
}

bool is_int32(Text text) {
    return is_whole_between(text, TEXT("-2147483648"), TEXT("2147483647"));
}

bool is_int64(Text text) {
    return is_whole_between(text, TEXT("-9223372036854775808"), TEXT("9223372036854775807"));
}

/* A floating-point type may round a number, but must not turn a finite one into infinity. */
static bool stays_finite(Text text, Text overflow) {
    Decimal number = decimal_parse(text);
    number.negative = false;
    return !decimal_is_finite(number) || decimal_compare(number, decimal_parse(overflow)) < 0;
}

bool is_float(Text text) {
    return stays_finite(text, TEXT(FLOAT_OVERFLOW));
}

bool is_double(Text text) {
    return stays_finite(text, TEXT(DOUBLE_OVERFLOW));
}
