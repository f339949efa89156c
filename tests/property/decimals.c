/* Exact decimals against 128-bit integers. Each number is an integer and a power of ten that it
 * shares with the other, and is then spelt in any of the ways that JSON allows. */
#include "base/buffer.h"
#include "base/decimal.h"
#include "support/check.h"
#include "support/random.h"

__extension__ typedef __int128 Wide;

enum { ROUNDS = 50000, MOST_DIGITS = 36 };

static Random seeded = {20240517};
static Buffer left, right;

/* Zeros and nines are frequent, since they are where carries and trimming go wrong. */
static Wide random_integer(size_t most_digits) {
    Wide integer = 0;
    for (size_t count = 1 + random_below(&seeded, most_digits); count; count--)
        integer = integer * 10 + ("00099123456789"[random_below(&seeded, 14)] - '0');
    return integer;
}

static Wide random_sign(Wide integer) {
    return random_percent(&seeded, 50) ? -integer : integer;
}

static int random_power(void) {
    return (int)random_below(&seeded, 81) - 40;
}

/* `integer` times ten to the `power`, written into `out`. */
static Decimal spell(Buffer *out, Wide integer, int power) {
    out->length = 0;
    if (integer < 0 || (!integer && random_percent(&seeded, 50)))
        buffer_add_byte(out, '-');
    char reversed[MOST_DIGITS * 2];
    int count = 0, decimals = (int)random_below(&seeded, MOST_DIGITS + 8);
    for (; integer && random_percent(&seeded, 50) && count < 8; power--)
        reversed[count++] = '0';
    decimals *= random_percent(&seeded, 70);
    for (integer = integer < 0 ? -integer : integer; integer || count <= decimals; integer /= 10)
        reversed[count++] = (char)('0' + integer % 10);
    while (count--) {
        buffer_add_byte(out, reversed[count]);
        if (count && count == decimals)
            buffer_add_byte(out, '.');
    }
    if (power + decimals || random_percent(&seeded, 50))
        buffer_printf(out, random_percent(&seeded, 50) ? "e%d" : "E%+04d", power + decimals);
    CHECK(decimal_length(buffer_text(out)) == out->length);
    return decimal_parse(buffer_text(out));
}

static void check_pair(bool holds) {
    if (!CHECK(holds) && check_failures < 5)
        printf("# %s and %s\n", buffer_string(&left), buffer_string(&right));
}

static void order_and_hash_agree_with_integers(void) {
    for (int round = 0; round < ROUNDS; round++) {
        int power = random_power();
        Wide a = random_sign(random_integer(MOST_DIGITS));
        Wide b = round % 2 ? a + random_sign(random_integer(1))
                           : random_sign(random_integer(MOST_DIGITS));
        Decimal x = spell(&left, a, power), y = spell(&right, b, power);
        int order = decimal_compare(x, y);
        check_pair((order < 0) == (a < b) && (order > 0) == (a > b));
        check_pair((decimal_hash(x) == decimal_hash(y)) == (a == b));
    }
}

static void wholeness_agrees_with_integers(void) {
    for (int round = 0; round < ROUNDS; round++) {
        Wide integer = random_sign(random_integer(round % 2 ? 4 : MOST_DIGITS)), unit = 1;
        int power = 0;
        for (; power > -MOST_DIGITS && random_percent(&seeded, 70); power--)
            unit *= 10;
        check_pair(decimal_is_whole(spell(&left, integer, power)) == (integer % unit == 0));
    }
}

static void check_multiple(Wide value, Wide step) {
    int power = random_power();
    check_pair(decimal_is_multiple(spell(&left, value, power), spell(&right, step, power)) ==
               (value % step == 0));
}

static void multiples_of_short_and_long_steps_agree_with_integers(void) {
    for (int round = 0; round < ROUNDS; round++) {
        size_t step_digits = 1 + random_below(&seeded, MOST_DIGITS - 1);
        Wide step = random_integer(step_digits) + 1;
        Wide error = round % 2 ? random_integer(step_digits) : 0;
        check_multiple(random_sign(step * random_integer(MOST_DIGITS - step_digits) + error), step);
    }
}

static void trailing_zeros_supply_twos_and_fives(void) {
    static const Wide LIMIT = (Wide)1000000000000000000 * 100000000000000000;
    for (Wide value = 3; value < LIMIT; value *= 10)
        for (Wide twos = 1; twos < LIMIT; twos *= 2)
            for (Wide step = twos; step < LIMIT; step *= 125)
                check_multiple(value, step);
}

int main(void) {
    RUN(order_and_hash_agree_with_integers);
    RUN(wholeness_agrees_with_integers);
    RUN(multiples_of_short_and_long_steps_agree_with_integers);
    RUN(trailing_zeros_supply_twos_and_fives);
    buffer_free(&left);
    buffer_free(&right);
    return check_finish();
}
