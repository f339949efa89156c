/* Parses, compares and divides decimal numbers digit by digit. */
#include "base/decimal.h"

#include "base/memory.h"

static size_t skip_digits(Text text, size_t at) {
    while (at < text.length && ascii_is_digit(text.data[at]))
        at++;
    return at;
}

static char byte_at(Text text, size_t at) {
    return (char)(at < text.length ? text.data[at] : '\0');
}

/* exponent = ("e" | "E") ["+" | "-"] digit+ */
static size_t skip_exponent(Text text, size_t at) {
    if (ascii_lower(byte_at(text, at)) != 'e')
        return at;
    size_t digits = at + 1 + (byte_at(text, at + 1) == '+' || byte_at(text, at + 1) == '-');
    return ascii_is_digit(byte_at(text, digits)) ? skip_digits(text, digits) : at;
}

/* number = ["-"] ("0" | 1-9 digit*) ["." digit+] [exponent] */
size_t decimal_length(Text text) {
    size_t at = byte_at(text, 0) == '-';
    if (!ascii_is_digit(byte_at(text, at)))
        return 0;
    at = text.data[at] == '0' ? at + 1 : skip_digits(text, at);
    if (byte_at(text, at) == '.' && ascii_is_digit(byte_at(text, at + 1)))
        at = skip_digits(text, at + 1);
    return skip_exponent(text, at);
}

/* loose = ["+" | "-"] (digit+ ["." digit*] | "." digit+) [exponent] */
bool decimal_is_loose_number(Text text) {
    size_t start = byte_at(text, 0) == '-' || byte_at(text, 0) == '+';
    size_t point = skip_digits(text, start);
    size_t end = byte_at(text, point) == '.' ? skip_digits(text, point + 1) : point;
    return (point > start || end > point + 1) && skip_exponent(text, end) == text.length;
}

bool decimal_in_range(Text number) {
    size_t at = 0;
    while (at < number.length && ascii_lower(number.data[at]) != 'e')
        at++;
    while (at < number.length && (number.data[at] < '1' || number.data[at] > '9'))
        at++;
    return number.length - at <= DECIMAL_EXPONENT_DIGITS;
}

static int64_t parse_exponent(Text text) {
    int64_t exponent = 0;
    for (size_t i = 0; i < text.length; i++)
        if (ascii_is_digit(text.data[i]))
            exponent = exponent * 10 + (text.data[i] - '0');
    return byte_at(text, 0) == '-' ? -exponent : exponent;
}

Decimal decimal_parse(Text number) {
    bool negative = number.data[0] == '-';
    size_t start = negative || number.data[0] == '+';
    if (number.data[start] > '9') {
        bool infinite = number.data[start] == 'I';
        return (Decimal){.negative = negative, .infinite = infinite, .not_a_number = !infinite};
    }
    size_t point = skip_digits(number, start);
    size_t end = byte_at(number, point) == '.' ? skip_digits(number, point + 1) : point;
    int64_t exponent = parse_exponent(text_from(number, end + 1));
    while (start < end && number.data[start] <= '0')
        start++;
    while (start < end && number.data[end - 1] <= '0')
        end--;
    if (start == end)
        return (Decimal){0};
    exponent += (int64_t)point - (int64_t)start + (start > point);
    return (Decimal){text_slice(number, start, end), exponent, negative, false, false};
}

/* The next digit of `digits` from `*at` on, or -1 after the last. */
static int next_digit(Text digits, size_t *at) {
    if (*at == digits.length)
        return -1;
    *at += digits.data[*at] == '.';
    return digits.data[(*at)++] - '0';
}

static int64_t digit_count(Decimal value) {
    return (int64_t)value.digits.length - (text_find(value.digits, '.') < value.digits.length);
}

/* Values of different ranks are ordered by rank alone. */
static int rank(Decimal value) {
    if (value.not_a_number)
        return 3;
    int size = value.infinite ? 2 : value.digits.length > 0;
    return value.negative ? -size : size;
}

int decimal_compare(Decimal a, Decimal b) {
    if (rank(a) != rank(b))
        return rank(a) - rank(b);
    int sign = a.negative ? -1 : 1;
    if (a.exponent != b.exponent)
        return a.exponent < b.exponent ? -sign : sign;
    for (size_t i = 0, j = 0;;) {
        int left = next_digit(a.digits, &i), right = next_digit(b.digits, &j);
        if (left != right || left < 0)
            return sign * (left - right);
    }
}

bool decimal_is_whole(Decimal value) {
    return decimal_is_finite(value) && value.exponent >= digit_count(value);
}

/* Whether the digits of `value`, followed by `zeros` zeros, are divisible by those of `step`, of
 * which there are at most 18. */
static bool divisible_by_short(Decimal value, int64_t zeros, Decimal step) {
    uint64_t divisor = 0, rest = 0;
    size_t at = 0;
    for (int digit; (digit = next_digit(step.digits, &at)) >= 0;)
        divisor = divisor * 10 + (uint64_t)digit;
    if (divisor <= 1)
        return true;
    at = 0;
    for (int digit; (digit = next_digit(value.digits, &at)) >= 0;)
        rest = (rest * 10 + (uint64_t)digit) % divisor;
    for (; zeros > 0 && rest; zeros--)
        rest = rest * 10 % divisor;
    return rest == 0;
}

/* Long numbers are arrays of limbs, the least significant first. */
static const uint64_t LIMB_BASE = 1000000000000000000;

static void append_digit(uint64_t *limbs, size_t count, int digit) {
    uint64_t carry = (uint64_t)digit;
    for (size_t i = 0; i < count; i++) {
        uint64_t limb = limbs[i] * 10 + carry;
        limbs[i] = limb % LIMB_BASE;
        carry = limb / LIMB_BASE;
    }
}

static bool subtract_if_possible(uint64_t *from, const uint64_t *amount, size_t count) {
    size_t top = count - 1;
    while (top > 0 && from[top] == amount[top])
        top--;
    if (from[top] < amount[top])
        return false;
    for (size_t i = 0, borrow = 0; i < count; i++) {
        uint64_t taken = amount[i] + borrow;
        borrow = from[i] < taken;
        from[i] += borrow * LIMB_BASE - taken;
    }
    return true;
}

/* The same question for a step of any length, by long division. */
static bool divisible_by_long(Decimal value, int64_t zeros, Decimal step) {
    size_t count = step.digits.length / 18 + 2, at = 0;
    uint64_t *divisor = allocate_zeroed(count * 2, sizeof *divisor), *rest = divisor + count;
    for (int digit; (digit = next_digit(step.digits, &at)) >= 0;)
        append_digit(divisor, count, digit);
    at = 0;
    for (int digit; (digit = next_digit(value.digits, &at)) >= 0 || zeros-- > 0;) {
        append_digit(rest, count, digit < 0 ? 0 : digit);
        while (subtract_if_possible(rest, divisor, count))
            continue;
    }
    uint64_t left = 0;
    for (size_t i = 0; i < count; i++)
        left |= rest[i];
    free(divisor);
    return left == 0;
}

bool decimal_is_multiple(Decimal value, Decimal step) {
    if (!decimal_is_finite(value))
        return false;
    if (!value.digits.length || step.infinite)
        return !value.digits.length;
    int64_t step_digits = digit_count(step);
    int64_t zeros = (value.exponent - digit_count(value)) - (step.exponent - step_digits);
    if (zeros < 0)
        return false;
    /* A zero only brings a factor 2 and a factor 5, and n digits hold fewer than 4n of either. */
    if (zeros > 4 * step_digits)
        zeros = 4 * step_digits;
    return step_digits <= 18 ? divisible_by_short(value, zeros, step)
                             : divisible_by_long(value, zeros, step);
}

size_t decimal_to_size(Decimal value) {
    size_t size = 0, at = 0;
    for (int64_t place = 0; place < value.exponent; place++) {
        int digit = next_digit(value.digits, &at);
        if (size > (SIZE_MAX - 9) / 10)
            return SIZE_MAX;
        size = size * 10 + (size_t)(digit < 0 ? 0 : digit);
    }
    return decimal_is_finite(value) ? size : SIZE_MAX;
}

uint64_t decimal_hash(Decimal value) {
    uint64_t hash = hash_mix((uint64_t)rank(value), (uint64_t)value.exponent << 3), group = 1;
    size_t at = 0;
    for (int digit; (digit = next_digit(value.digits, &at)) >= 0;) {
        group = group * 10 + (uint64_t)digit;
        if (group >= LIMB_BASE) {
            hash = hash_mix(hash, group);
            group = 1;
        }
    }
    return hash_mix(hash, group);
}

int64_t decimal_rank(Decimal value) {
    enum { LARGEST = 100000000 };
    bool negative = value.negative;
    value.negative = false;
    size_t whole = decimal_to_size(value);
    int64_t rank =
        whole < LARGEST ? (int64_t)whole * 2 + !decimal_is_whole(value) : LARGEST * 2 + 1;
    return negative ? -rank : rank;
}
