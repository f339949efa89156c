/* Bytes as people save them, to UTF-8. */
#include "input/encoding.h"
#include "support/check.h"

static Buffer bytes;

/* Converts the input whole, and checks that it comes out the same in pieces of one byte. */
static Text converted(Text input, const char *name) {
    bytes.length = 0;
    buffer_add(&bytes, input);
    encoding_to_utf8(&bytes, name);

    size_t at;
    Text start = text_slice(input, 0, input.length < 4 ? input.length : 4);
    Transcoder *transcoder = transcoder_new(start, name, &at);
    Buffer pieces = {0};
    if (transcoder) {
        for (; at < input.length; at++)
            transcoder_convert(transcoder, text_slice(input, at, at + 1), false, &pieces);
        transcoder_convert(transcoder, TEXT(""), true, &pieces);
    }
    CHECK(
        text_equal(transcoder ? buffer_text(&pieces) : text_from(input, at), buffer_text(&bytes)));
    transcoder_free(transcoder);
    buffer_free(&pieces);
    return buffer_text(&bytes);
}

#define CONVERTS(input, name, expected) CHECK_TEXT(converted(TEXT(input), name), expected)

static void UTF8_loses_only_its_byte_order_mark(void) {
    CONVERTS("", NULL, "");
    CONVERTS("[\"é\"]", NULL, "[\"é\"]");
    CONVERTS("\xEF\xBB\xBF[]", NULL, "[]");
    CONVERTS("\xEF\xBB\xBF", "utf-8-sig", "");
}

static void UTF16_and_UTF32_are_recognised_with_or_without_a_mark(void) {
    CONVERTS("\xFF\xFE\"\0\x3D\xD8\x00\xDE", NULL, "\"😀");
    CONVERTS("\xFE\xFF\0\"\xD8\x3D\xDE\x00", NULL, "\"😀");
    CONVERTS("\xFF\xFE\0\0\x00\xF6\x01\0", NULL, "😀");
    CONVERTS("\0\0\xFE\xFF\0\x01\xF6\x00", NULL, "😀");
    CONVERTS("\"\0\xE5\x65", NULL, "\"日");
    CONVERTS("\0[\0]", NULL, "[]");
    CONVERTS("1\0", NULL, "1");
    CONVERTS("[\0\0\0]\0\0\0", NULL, "[]");
    CONVERTS("\0\0\0[\0\0\0]", "UTF-32", "[]");
}

static void a_named_code_page_is_converted(void) {
    CONVERTS("caf\xE9 \x80", "windows-1252", "café €");
    CONVERTS("caf\xE9", "latin-1", "café");
    CONVERTS("\x65\xE5", "UTF-16BE", "日");
    CONVERTS("a\xF9", "cp1255", "aש");
}

static void a_backslash_in_Shift_JIS_stays_a_backslash(void) {
    static const char *const NAMES[] = {"Shift_JIS",   "MS_Kanji", "csShiftJIS",    "x-sjis",
                                        "Windows-31J", "CP932",    "Shift_JISX0213"};
    for (size_t i = 0; i < COUNT_OF(NAMES); i++)
        if (encoding_is_known(NAMES[i]) || !CHECK(i + 1 == COUNT_OF(NAMES)))
            CONVERTS("\x93\xFA\\n~\x81\x8F", NAMES[i], "日\\n~￥");
}

static void characters_of_two_bytes_survive_a_long_input(void) {
    Buffer input = {0}, expected = {0};
    for (int i = 0; i < 2000; i++) {
        buffer_add_string(&input, "\x93\xFA.");
        buffer_add_string(&expected, "日.");
    }
    CHECK(text_equal(converted(buffer_text(&input), "cp932"), buffer_text(&expected)));
    buffer_free(&input);
    buffer_free(&expected);
}

static void a_mark_outranks_the_name(void) {
    CONVERTS("\xEF\xBB\xBFé", "latin1", "é");
    CONVERTS("\xFF\xFE\xE9\0", "latin1", "é");
}

static void what_cannot_be_converted_is_marked_in_place(void) {
    CONVERTS("x\x81y", "cp1252", "x\xFFy");
    CONVERTS("x\x93", "cp932", "x\xFF");
    CONVERTS("x\0\x00\xD8y\0", NULL, "x\xFFy");
    CONVERTS("x\0y\0z", NULL, "xy\xFF");
    CONVERTS("x\0\0\0\0\0\x11\0", NULL, "x\xFF");
}

static void a_name_that_would_drop_bytes_or_follow_the_locale_is_unknown(void) {
    CHECK(encoding_is_known("utf_16") && encoding_is_known("ISO-8859-15"));
    CHECK(!encoding_is_known("no-such-encoding"));
    CHECK(!encoding_is_known("") && !encoding_is_known("-") && !encoding_is_known("ascii//IGNORE"));
}

int main(void) {
    RUN(UTF8_loses_only_its_byte_order_mark);
    RUN(UTF16_and_UTF32_are_recognised_with_or_without_a_mark);
    RUN(a_named_code_page_is_converted);
    RUN(a_backslash_in_Shift_JIS_stays_a_backslash);
    RUN(characters_of_two_bytes_survive_a_long_input);
    RUN(a_mark_outranks_the_name);
    RUN(what_cannot_be_converted_is_marked_in_place);
    RUN(a_name_that_would_drop_bytes_or_follow_the_locale_is_unknown);
    buffer_free(&bytes);
    return check_finish();
}
