/* Content encodings and media types. */
#include "format/content.h"
#include "support/check.h"

static Buffer out;

static Text decoded(const char *encoding, Text text) {
    out.length = 0;
    return content_decoder_named(text_of(encoding))(text, &out) ? buffer_text(&out)
                                                                : TEXT("refused");
}

#define DECODES(encoding, text, bytes) CHECK_TEXT(decoded(encoding, TEXT(text)), bytes)
#define REFUSES(encoding, text) DECODES(encoding, text, "refused")

static void an_encoding_is_named_in_any_case(void) {
    CHECK(content_decoder_named(TEXT("BASE64")) && !content_decoder_named(TEXT("base58")));
}

static void base64_needs_its_padding_and_nothing_else(void) {
    DECODES("base64", "", "");
    DECODES("base64", "anN2", "jsv");
    DECODES("base64", "anN2IQ==", "jsv!");
    DECODES("base64", "+/8=", "\xFB\xFF");
    REFUSES("base64", "anN2IQ");
    REFUSES("base64", "anN2====");
    REFUSES("base64", "a===");
    REFUSES("base64", "IQ==IQ==");
    REFUSES("base64", "anN2\nanN");
    REFUSES("base64", "-_8=");
}

static void base64url_may_leave_its_padding_out(void) {
    DECODES("base64url", "-_8", "\xFB\xFF");
    DECODES("base64url", "-_8=", "\xFB\xFF");
    REFUSES("base64url", "IQ=");
    REFUSES("base64url", "anN2I");
    REFUSES("base64url", "+/8=");
}

static void base32_and_base16_take_either_case(void) {
    DECODES("base32", "NJZXM===", "jsv");
    DECODES("base32", "njzxm===", "jsv");
    DECODES("base32hex", "D9PNC===", "jsv");
    REFUSES("base32", "NJZXM");
    REFUSES("base32", "NJZ=====");
    REFUSES("base32", "NJZX1===");
    DECODES("base16", "6a6B", "jk");
    REFUSES("base16", "6a6");
    REFUSES("base16", "6a6=");
    REFUSES("base16", "6g");
}

static void quoted_printable_joins_soft_line_breaks(void) {
    DECODES("quoted-printable", "caf=C3=A9 = \r\nau=\nlait \t\r\n=3D\n", "café aulait\r\n=\n");
    REFUSES("quoted-printable", "a=");
    REFUSES("quoted-printable", "a=4");
    REFUSES("quoted-printable", "a=ZZ");
    REFUSES("quoted-printable", "café");
    REFUSES("quoted-printable", "a\rb");
}

static void the_identity_encodings_differ_in_the_bytes_they_allow(void) {
    DECODES("7bit", "a\r\n", "a\r\n");
    REFUSES("7bit", "é");
    DECODES("8bit", "é", "é");
    REFUSES("8bit", "a\0");
    CHECK(text_equal(decoded("binary", TEXT("é\0")), TEXT("é\0")));
}

static void JSON_and_text_are_the_known_media_types(void) {
    CHECK(media_kind(TEXT("Application/JSON; charset=utf-8")) == MEDIA_JSON);
    CHECK(media_kind(TEXT("application/geo+JSON")) == MEDIA_JSON);
    CHECK(media_kind(TEXT("TEXT/html")) == MEDIA_TEXT);
    CHECK(media_kind(TEXT("text/plain; charset=no-such")) == MEDIA_UNKNOWN);
    CHECK(media_kind(TEXT("application/json-seq")) == MEDIA_UNKNOWN);
    CHECK(media_kind(TEXT("text")) == MEDIA_UNKNOWN && media_kind(TEXT("")) == MEDIA_UNKNOWN);
    CHECK_TEXT(media_essence(TEXT(" text/csv ; header=present")), "text/csv");
}

static void text_is_checked_against_its_charset(void) {
    CHECK(media_is_text(TEXT("text/plain"), TEXT("é")));
    CHECK(!media_is_text(TEXT("text/plain"), TEXT("\xE9")));
    CHECK(!media_is_text(TEXT("text/plain;charset=US-ASCII"), TEXT("\xEF\xBB\xBF")));
    CHECK(
        media_is_text(TEXT("text/x; a=\"\\\";charset=ascii\"; Charset=\"latin1\""), TEXT("\xE9")));
    CHECK(media_is_text(TEXT("text/plain; charset=utf-16"), TEXT("\xFF\xFE\xD8\0")));
    CHECK(!media_is_text(TEXT("text/plain; charset=utf-16"), TEXT("\xD8\0")));
}

int main(void) {
    RUN(an_encoding_is_named_in_any_case);
    RUN(base64_needs_its_padding_and_nothing_else);
    RUN(base64url_may_leave_its_padding_out);
    RUN(base32_and_base16_take_either_case);
    RUN(quoted_printable_joins_soft_line_breaks);
    RUN(the_identity_encodings_differ_in_the_bytes_they_allow);
    RUN(JSON_and_text_are_the_known_media_types);
    RUN(text_is_checked_against_its_charset);
    buffer_free(&out);
    return check_finish();
}
