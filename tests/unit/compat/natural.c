/* Arithmetic on decimal digits, against the machine's. */
#include "compat/natural.h"

#include "support/check.h"
#include "support/rounds.h"

static Arena arena;

static Natural natural_of(uint64_t number) {
    return natural_scaled(&arena, decimal_parse(arena_printf(&arena, "%ju", (uintmax_t)number)), 0);
}

static bool is(Natural natural, uint64_t number) {
    return text_equal(natural_text(&arena, natural, 0, false),
                      arena_printf(&arena, "%ju", (uintmax_t)number));
}

static uint64_t greatest_divisor(uint64_t a, uint64_t b) {
    return b ? greatest_divisor(b, a % b) : a;
}

static void it_agrees_with_machine_words(void) {
    Random random = random_seeded(3);
    for (size_t round = rounds(5000); round; round--) {
        uint64_t a = random_next(&random) >> (33 + random_below(&random, 31));
        uint64_t b = 1 + (random_next(&random) >> (33 + random_below(&random, 31)));
        Natural left = natural_of(a), right = natural_of(b), rest;
        CHECK(is(natural_add(&arena, left, right), a + b));
        CHECK(is(natural_multiply(&arena, left, right), a * b));
        CHECK(is(natural_divide(&arena, left, right, &rest), a / b) && is(rest, a % b));
        CHECK(!a ||
              is(natural_common_multiple(&arena, left, right), a / greatest_divisor(a, b) * b));
        arena_reset(&arena);
    }
}

static Text respelt(const char *number, int64_t scale) {
    Decimal decimal = decimal_parse(arena_copy(&arena, text_of(number)));
    return natural_text(&arena, natural_scaled(&arena, decimal, scale), scale, decimal.negative);
}

static void a_scaled_number_is_written_with_no_needless_digit(void) {
    CHECK_TEXT(respelt("-12.50", 4), "-12.5");
    CHECK_TEXT(respelt("25e-4", 4), "0.0025");
    CHECK_TEXT(respelt("1.5e3", 2), "1500");
    CHECK_TEXT(respelt("-0.0", 3), "0");
}

int main(void) {
    RUN(it_agrees_with_machine_words);
    RUN(a_scaled_number_is_written_with_no_needless_digit);
    arena_free(&arena);
    return check_finish();
}
