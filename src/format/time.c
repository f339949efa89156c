/* Dates, times and durations (RFC 3339). The fixed part of a date or a time is checked eight bytes
 * at once, against the lowest and the highest byte that each place can hold. */
#include "format/characters.h"
#include "format/checks.h"

enum { DATE_LENGTH = 10, CLOCK_LENGTH = 8, OFFSET_LENGTH = 6, MINUTES_IN_DAY = 24 * 60 };

static uint64_t eight_bytes(const char *bytes) {
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
    return word;
}

/* Each place runs from "0" to some digit, or has one character. So XOR gives a byte's distance from
 * the lowest, and adding what the range lacks of 127 sets the top bit of any that is too far. */
static ALWAYS_INLINE bool has_shape(const char *bytes, const char *lowest, const char *highest) {
    static const uint64_t TOP_BITS = 0x8080808080808080;
    uint64_t distances = eight_bytes(bytes) ^ eight_bytes(lowest);
    uint64_t ranges = eight_bytes(highest) ^ eight_bytes(lowest);
    return !((distances | (distances + (~TOP_BITS - ranges))) & TOP_BITS);
}

static int two_digits(const char *digits) {
    return (digits[0] - '0') * 10 + (digits[1] - '0');
}

static int day_of(const char *date) {
    return two_digits(date + 8);
}

/* 0 for a month that does not exist. The date has its shape, so the month is below 20. */
static int days_in_month(const char *date) {
    static const uint8_t DAYS[20] = {0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    int month = two_digits(date + 5), century = two_digits(date), year = two_digits(date + 2);
    bool is_leap_year = (year ? year : century) % 4 == 0;
    return DAYS[month] + ((month == 2) & is_leap_year);
}

/* full-date = 4 digit "-" 2 digit "-" 2 digit */
static ALWAYS_INLINE bool starts_with_date(const char *bytes) {
    return has_shape(bytes, "0000-00-", "9999-19-") &&
           has_shape(bytes + 2, "00-00-00", "99-19-39") && day_of(bytes) >= 1 &&
           day_of(bytes) <= days_in_month(bytes);
}

/* time-offset = "Z" | ("+" | "-") 2 digit ":" 2 digit */
static ALWAYS_INLINE bool parse_offset(Text text, int *minutes) {
    const char *bytes = text.data;
    *minutes = 0;
    if (text.length == 1)
        return bytes[0] == 'Z' || bytes[0] == 'z';
    if (text.length != OFFSET_LENGTH || (bytes[0] != '+' && bytes[0] != '-') || bytes[3] != ':' ||
        !ascii_is_digit(bytes[1]) || !ascii_is_digit(bytes[2]) || !ascii_is_digit(bytes[4]) ||
        !ascii_is_digit(bytes[5]))
        return false;
    *minutes = (two_digits(bytes + 1) * 60 + two_digits(bytes + 4)) * (bytes[0] == '-' ? -1 : 1);
    return two_digits(bytes + 1) < 24 && two_digits(bytes + 4) < 60;
}

/* A leap second ends the last minute of a month, in UTC. `date` is NULL for a time alone. */
static bool may_be_leap_second(const char *date, const char *clock, int offset) {
    int minute_in_utc = two_digits(clock) * 60 + two_digits(clock + 3) - offset;
    if (minute_in_utc == -1)
        return !date || day_of(date) == 1;
    return minute_in_utc == MINUTES_IN_DAY - 1 && (!date || day_of(date) == days_in_month(date));
}

/* full-time = 2 digit ":" 2 digit ":" 2 digit ["." digit {digit}] time-offset */
static ALWAYS_INLINE bool is_time_on(const char *date, Text text) {
    if (text.length <= CLOCK_LENGTH || !has_shape(text.data, "00:00:00", "29:59:69"))
        return false;
    size_t end = CLOCK_LENGTH;
    if (text.data[end] == '.' && ascii_is_digit(peek(text, end + 1)))
        end = skip_set(text, end + 2, SET_DIGIT);
    int offset, second = two_digits(text.data + 6);
    return two_digits(text.data) < 24 && parse_offset(text_from(text, end), &offset) &&
           (second < 60 || (second == 60 && may_be_leap_second(date, text.data, offset)));
}

bool is_date(Text text) {
    return text.length == DATE_LENGTH && starts_with_date(text.data);
}

bool is_time(Text text) {
    return is_time_on(NULL, text);
}

bool is_clock_time(Text text) {
    return text.length == CLOCK_LENGTH && has_shape(text.data, "00:00:00", "29:59:69") &&
           two_digits(text.data) < 24 && two_digits(text.data + 6) <= 60;
}

/* date-time = full-date "T" full-time */
bool is_date_time(Text text) {
    return text.length > DATE_LENGTH && ascii_lower(text.data[DATE_LENGTH]) == 't' &&
           starts_with_date(text.data) && is_time_on(text.data, text_from(text, DATE_LENGTH + 1));
}

/* amounts = {digit {digit} unit}, where the units follow one another in `units` with no gap */
static size_t skip_amounts(Text text, size_t at, const char *units) {
    for (bool is_first = true;; is_first = false) {
        size_t end = skip_set(text, at, SET_DIGIT);
        int unit = ascii_lower(peek(text, end));
        while (is_first && *units && *units != unit)
            units++;
        if (end == at || !*units || *units++ != unit)
            return at;
        at = end + 1;
    }
}

/* duration = "P" (weeks | date amounts ["T" time amounts] | "T" time amounts) */
bool is_duration(Text text) {
    if (text.length < 2 || ascii_lower(text.data[0]) != 'p')
        return false;
    size_t at = skip_amounts(text, 1, "ymd");
    if (ascii_lower(peek(text, at)) == 't')
        return at + 1 < text.length && skip_amounts(text, at + 1, "hms") == text.length;
    return at == text.length || skip_amounts(text, 1, "w") == text.length;
}
