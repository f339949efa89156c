/* Text, UTF-8, JSON Pointers, and text made safe to show. */
#include "base/pointer.h"
#include "base/quote.h"
#include "base/utf8.h"
#include "support/check.h"

static Buffer out;

static void text_may_hold_NUL_or_have_no_data(void) {
    CHECK(!text_equal(TEXT("a\0b"), TEXT("a\0c")) && text_equal((Text){0}, TEXT("")));
    CHECK(text_find(TEXT("a\0b"), 'b') == 2 && text_find((Text){0}, 'b') == 0);
    CHECK(text_starts_with(TEXT("ab"), TEXT("a")) && !text_starts_with(TEXT("a"), TEXT("ab")));
    CHECK(text_ends_with(TEXT("ab"), TEXT("b")) && !text_ends_with(TEXT("b"), TEXT("ab")));
    CHECK_TEXT(text_from(TEXT("ab"), 5), "");
    CHECK_TEXT(text_trim(TEXT(" \t\r\na b\n")), "a b");
}

static void text_is_ordered_by_unsigned_bytes(void) {
    CHECK(text_compare(TEXT("a"), TEXT("ab")) < 0 && text_compare(TEXT("é"), TEXT("z")) > 0);
    CHECK(text_compare((Text){0}, TEXT("")) == 0);
}

static void only_ASCII_has_letters_and_cases(void) {
    CHECK(text_equal_ignoring_case(TEXT("aZ"), TEXT("Az")));
    CHECK(!text_equal_ignoring_case(TEXT("["), TEXT("{")));
    int letters = 0, hex_total = 0;
    for (int c = -128; c < 0x300; c++) {
        letters += ascii_is_letter(c);
        hex_total += ascii_hex_value(c) + 1;
    }
    CHECK(letters == 52 && hex_total == 55 + 2 * 81);
}

static void every_byte_and_the_length_count_in_a_hash(void) {
    char bytes[40] = {0};
    for (size_t length = 1; length <= sizeof bytes; length++) {
        uint64_t plain = text_hash((Text){bytes, length});
        CHECK(plain != text_hash((Text){bytes, length - 1}));
        for (size_t i = 0; i < length; i++) {
            bytes[i] = 1;
            CHECK(plain != text_hash((Text){bytes, length}));
            bytes[i] = 0;
        }
    }
}

static void every_code_point_is_decoded_as_it_was_encoded(void) {
    for (uint32_t code_point = 0, found; code_point <= CODE_POINT_MAX; code_point++) {
        char bytes[UTF8_LONGEST];
        Text text = {bytes, utf8_encode(code_point, bytes)};
        CHECK(utf8_decode(text, &found) == text.length && found == code_point);
        CHECK(utf8_decode(text_slice(text, 0, text.length - 1), &found) == 0);
        CHECK(utf8_valid_length_portable(text) == (is_surrogate(code_point) ? 0 : text.length));
    }
}

static void malformed_UTF8_is_found_at_any_place(void) {
    static const char *const MALFORMED[] = {
        "\x80",
        "\xC1\xBF",
        "\xC3z",
        "\xE0\x9F\xBF",
        "\xED\xA0\x80",
        "\xF0\x8F\xBF\xBF",
        "\xF4\x90\x80\x80",
        "\xFF",
        "\xE2\x82",
    };
    for (size_t i = 0; i < COUNT_OF(MALFORMED); i++) {
        out.length = 0;
        for (size_t count = 0; count < 70; count++) {
            size_t valid = out.length;
            CHECK(utf8_count(buffer_text(&out)) == count);
            buffer_add_string(&out, MALFORMED[i]);
            CHECK(utf8_valid_length(buffer_text(&out)) == valid);
            out.length = valid;
            buffer_add_code_point(&out, count % 11 == 10 ? 0x1F600 : 'a');
        }
    }
}

static void a_pointer_gives_back_the_names_it_was_made_of(void) {
    static const char *const TOKENS[] = {"a/~1", "", "12", "~x~"};
    out.length = 0;
    pointer_add_name(&out, TEXT("a/~1"));
    pointer_add_name(&out, TEXT(""));
    pointer_add_index(&out, 12);
    CHECK_TEXT(buffer_text(&out), "/a~1~01//12");
    buffer_add_string(&out, "/~x~");
    Text pointer = buffer_text(&out), relative = TEXT("a/b");
    Buffer token = {0};
    for (size_t i = 0; i < COUNT_OF(TOKENS); i++)
        CHECK(pointer_take_token(&pointer, &token) && text_is(buffer_text(&token), TOKENS[i]));
    CHECK(!pointer_take_token(&pointer, &token) && !pointer_take_token(&relative, &token));
    buffer_free(&token);
}

static Text safe(Text text) {
    out.length = 0;
    buffer_add_safe(&out, text);
    return buffer_text(&out);
}

static Text quoted(Text text, size_t limit) {
    out.length = 0;
    buffer_add_quoted(&out, text, limit);
    return buffer_text(&out);
}

static void shown_text_cannot_steer_a_terminal(void) {
    static const char ESCAPED[] = "é\"\\ \\u001b\\n\\u0000\\u007f\\u009b\\u2028\\ud800\\xff";
    CHECK_TEXT(safe(TEXT("é\"\\ \x1b\n\0\x7F\xC2\x9B\u2028\xED\xA0\x80\xFF")), ESCAPED);
    CHECK_TEXT(safe(text_of(ESCAPED)), ESCAPED);
    CHECK(is_unsafe_to_show(0x202E) && is_unsafe_to_show(0x2066) && !is_unsafe_to_show(0x5D0));
}

static void quoted_text_is_a_JSON_string_cut_by_characters(void) {
    CHECK_TEXT(quoted(TEXT("\"\\\t\xFF"), SIZE_MAX), "\"\\\"\\\\\\t\\ufffd\"");
    CHECK_TEXT(quoted(TEXT("éüß"), 3), "\"éüß\"");
    CHECK_TEXT(quoted(TEXT("éüß"), 2), "\"éü...\"");
}

/* Plain text is copied a word at a time, in one of several ways by its length. */
static void a_byte_is_escaped_at_any_place_in_text_of_any_length(void) {
    static const struct {
        char byte;
        const char *safe, *quoted, *in_pointer;
    } BYTES[] = {
        {' ', " ", " ", " "},
        {'~', "~", "~", "~0"},
        {'/', "/", "/", "~1"},
        {'"', "\"", "\\\"", "\""},
        {'\\', "\\", "\\\\", "\\"},
        {'\x1F', "\\u001f", "\\u001f", "\x1F"},
        {'\x7F', "\\u007f", "\\u007f", "\x7F"},
        {'\xFF', "\\xff", "\\ufffd", "\xFF"},
    };
    static const char PLAIN[] = "abcdefghijklmnopqrstuvwxyz";
    for (int length = 1; length < (int)sizeof PLAIN; length++) {
        for (int at = 0; at < length; at++) {
            for (size_t i = 0; i < COUNT_OF(BYTES); i++) {
                char text[sizeof PLAIN], expected[4 * sizeof PLAIN + 32];
                memcpy(text, PLAIN, sizeof text);
                text[at] = BYTES[i].byte;
                out.length = 0;
                buffer_add_safe(&out, (Text){text, (size_t)length});
                buffer_add_quoted(&out, (Text){text, (size_t)length}, SIZE_MAX);
                pointer_add_name(&out, (Text){text, (size_t)length});
                const char *rest = PLAIN + at + 1;
                int left = length - at - 1;
                snprintf(expected, sizeof expected, "%.*s%s%.*s\"%.*s%s%.*s\"/%.*s%s%.*s", at,
                         PLAIN, BYTES[i].safe, left, rest, at, PLAIN, BYTES[i].quoted, left, rest,
                         at, PLAIN, BYTES[i].in_pointer, left, rest);
                CHECK_TEXT(buffer_text(&out), expected);
            }
        }
    }
}

static void check_unsigned(uint64_t number) {
    char expected[24];
    snprintf(expected, sizeof expected, "%llu", (unsigned long long)number);
    out.length = 0;
    buffer_add_unsigned(&out, number);
    CHECK_TEXT(buffer_text(&out), expected);
}

static void a_number_has_the_digits_that_printf_gives(void) {
    for (uint64_t number = 0; number < 10000; number++) {
        check_unsigned(number);
        check_unsigned(number * 10001);
    }
    for (uint64_t power = 10, digits = 1; digits < 20; power *= 10, digits++) {
        check_unsigned(power - 1);
        check_unsigned(power);
        check_unsigned(power + 1);
    }
    check_unsigned(UINT64_MAX);
}

int main(void) {
    RUN(text_may_hold_NUL_or_have_no_data);
    RUN(text_is_ordered_by_unsigned_bytes);
    RUN(only_ASCII_has_letters_and_cases);
    RUN(every_byte_and_the_length_count_in_a_hash);
    RUN(every_code_point_is_decoded_as_it_was_encoded);
    RUN(malformed_UTF8_is_found_at_any_place);
    RUN(a_pointer_gives_back_the_names_it_was_made_of);
    RUN(shown_text_cannot_steer_a_terminal);
    RUN(quoted_text_is_a_JSON_string_cut_by_characters);
    RUN(a_byte_is_escaped_at_any_place_in_text_of_any_length);
    RUN(a_number_has_the_digits_that_printf_gives);
    buffer_free(&out);
    return check_finish();
}
