/* The `format` checks, at the edges of their grammars. */
#include "base/buffer.h"
#include "format/format.h"
#include "support/check.h"

static const char *const NAMES[] = {
    "date-time", "date",          "time",
    "duration",  "email",         "idn-email",
    "hostname",  "idn-hostname",  "ipv4",
    "ipv6",      "uri",           "uri-reference",
    "iri",       "iri-reference", "uri-template",
    "uuid",      "json-pointer",  "relative-json-pointer",
    "regex",
};

static bool passes_in(FormatEdition edition, const char *name, Text text) {
    Buffer padded = {0};
    buffer_add(&padded, text);
    bool verdict = format_named_in(text_of(name), edition)->check(buffer_text(&padded));
    buffer_free(&padded);
    return verdict;
}

static void check_all(const char *name, bool verdict, const char *const *texts) {
    for (; *texts; texts++)
        if (!CHECK(passes_in(FORMATS_2020_12, name, text_of(*texts)) == verdict))
            printf("# %s: %s\n", name, *texts);
}

#define ACCEPTS(name, ...) check_all(name, true, (const char *const[]){__VA_ARGS__, NULL})
#define REJECTS(name, ...) check_all(name, false, (const char *const[]){__VA_ARGS__, NULL})

static void every_format_accepts_its_own_example(void) {
    for (size_t i = 0; i < COUNT_OF(NAMES); i++)
        ACCEPTS(NAMES[i], format_named(text_of(NAMES[i]))->example);
    CHECK(!format_named(TEXT("Date")) && !format_named(TEXT("")));
}

static void a_NUL_does_not_end_the_value(void) {
    for (size_t i = 0; i < COUNT_OF(NAMES); i++) {
        const char *example = format_named(text_of(NAMES[i]))->example;
        bool may_hold_nul = strstr(NAMES[i], "pointer") || strstr(NAMES[i], "regex");
        CHECK(passes_in(FORMATS_2020_12, NAMES[i], (Text){example, strlen(example) + 1}) ==
              may_hold_nul);
    }
}

static void a_date_is_a_day_of_the_calendar(void) {
    size_t days = 0;
    for (int year = 1800; year < 2200; year++) {
        for (int month_and_day = 0; month_and_day < 20 * 40; month_and_day++) {
            char date[32];
            snprintf(date, sizeof date, "%d-%02d-%02d", year, month_and_day / 40,
                     month_and_day % 40);
            days += passes_in(FORMATS_2020_12, "date", text_of(date));
        }
    }
    CHECK(days == 146097); /* the Gregorian cycle */
    REJECTS("date", "1900-02-29", "2024-5-17", "2024/05/17", "2024-05-1:", "202/-05-17",
            "é24-05-17");
}

static void a_time_needs_its_offset(void) {
    ACCEPTS("time", "00:00:00z", "23:59:59.000000000001-23:59");
    REJECTS("time", "10:00:00", "10:00Z", "10:00:00.Z", "24:00:00Z", "10:60:00Z", "10:00:61Z",
            "10:00:00+0100", "10:00:00+24:00", "10:00:00+01:60", "10:00:00+0a:00");
    ACCEPTS("date-time", "2024-02-29t10:00:00.5+05:30");
    REJECTS("date-time", "2024-05-17 10:00:00Z", "2024-05-17T", "2023-02-29T10:00:00Z");
}

static void a_leap_second_ends_a_month_in_UTC(void) {
    ACCEPTS("time", "23:59:60Z", "00:59:60+01:00", "18:59:60-05:00");
    REJECTS("time", "12:00:60Z", "23:59:60+01:00");
    ACCEPTS("date-time", "2015-06-30T23:59:60Z", "2017-01-01T08:59:60+09:00");
    REJECTS("date-time", "2015-06-29T23:59:60Z", "2016-12-31T08:59:60+09:00");
}

static void the_units_of_a_duration_come_in_order_with_no_gap(void) {
    ACCEPTS("duration", "P3W", "P7M8D", "P1YT5S", "PT5M6S", "p1dt2h");
    REJECTS("duration", "P", "PT", "P1DT", "PD", "P7", "P3Y4D", "PT3H4S", "P1D1D", "P1W1D",
            "PT1.5S");
}

static void an_email_address_is_a_mailbox(void) {
    ACCEPTS("email", "a+b/c=d@localhost", "\"a\\\"b c\"@example.org", "\"\"@example.org",
            "a@[010.0.0.1]", "a@[ipv6:1:2:3:4:5::6]");
    REJECTS("email", "a", "a@", "a..b@example.org", "a(b)@example.org", "\"a@example.org",
            "\"a\"b@example.org", "\"\t\"@example.org", "a@-b.org", "a@b.", "a@b@c",
            "é@example.org", "a@[]", "a@[::1]", "a@[IPv6:1:2:3:4:5:6::7]");
    ACCEPTS("idn-email", "é.ü@bücher.example", "\"é\"@example.org", "a@u\u0308.example");
    REJECTS("idn-email", "\"\\é\"@example.org", "é@a。b", "\xED\xA0\x80@example.org",
            "é@☃.example");
}

static void a_host_name_has_limits_on_its_labels_and_its_length(void) {
    char name[256] = {0};
    memset(name, 'a', 63);
    ACCEPTS("hostname", name, "3com.example", "a--b");
    name[63] = 'a';
    REJECTS("hostname", name, "", "a.", ".a", "a..b", "a-.b", "a_b", "bücher.example");
    for (size_t i = 0; i < 253; i++)
        name[i] = i % 10 == 9 ? '.' : 'a';
    ACCEPTS("hostname", name);
    name[253] = 'a';
    REJECTS("hostname", name);
    memcpy(name + 248, ".ü", sizeof ".ü"); /* 251 bytes, and 256 once it is encoded */
    REJECTS("idn-hostname", name);
}

static void an_international_label_follows_IDNA2008(void) {
    ACCEPTS("hostname", "XN--BCHER-KVA.example");
    REJECTS("hostname", "xn--a.example", "xn--n3h.example");
    ACCEPTS("idn-hostname", "bücher。example", "xn--bcher-kva.Example", "שלום.example");
    REJECTS("idn-hostname", "Bücher.example", "u\u0308.example", "ü_a", "a b", "ü.", "-ü", "a·b");
}

static void right_to_left_text_puts_every_label_under_the_bidi_rule(void) {
    ACCEPTS("idn-hostname", "3com.bücher", "a3.שלום");
    REJECTS("idn-hostname", "3com.שלום", "aש", "ب1\u0661");
    REJECTS("hostname", "3com.xn--9dbne9b");
}

static void an_IP_address_has_one_spelling_of_each_octet(void) {
    ACCEPTS("ipv4", "0.9.10.255");
    REJECTS("ipv4", "1.2.3", "1.2.3.4.5", "1.2.3.256", "1.2.3.04", "1.2.3.1000", "1.2..4");
    ACCEPTS("ipv6", "::", "a::", "1:2:3:4:5:6:7::", "::2:3:4:5:6:7:8", "1:2:3:4:5:6:1.2.3.4");
    REJECTS("ipv6", "", ":", ":::", "a:", "1::2::3", "1:2:3:4::5:6:7:8", "::fffff",
            "1.2.3.4::", "1:2:3:4:5:6::1.2.3.4", "::1%lo");
}

static void each_part_of_a_URI_has_its_own_characters(void) {
    ACCEPTS("uri", "a:", "a+b://", "a://u:p@h:1/p:@?q/?#f/?", "a://[::1]:", "a://[v7.a:b]",
            "a:%4f");
    REJECTS("uri", "", "a", "//h", "7a:b", "a://h:p", "a://u@h@h", "a://[::1", "a://[::1]x",
            "a://[v.a]", "a://[v7.]", "a:[", "a:%4", "a:#f#", "a:é", "a:b c");
    ACCEPTS("uri-reference", "", "a/b:c", "//h", "?q", "#f", "a@b");
    REJECTS("uri-reference", ":a", "a_b:c", "%");
}

static void an_IRI_has_private_characters_only_in_its_query(void) {
    ACCEPTS("iri", "a://é@ü/😀?\ue000#ß");
    REJECTS("iri", "é:a", "a:\ue000", "a:#\ue000", "a:\xC2\x85", "a:\ufdd0", "a:\U0001FFFE",
            "a:\xED\xA0\x80");
    ACCEPTS("iri-reference", "é/ü");
}

static void a_URI_template_has_well_formed_expressions(void) {
    ACCEPTS("uri-template", "é{/a*,b.c:9999}%20{_%41}");
    REJECTS("uri-template", "{", "}", "{+}", "{a", "{a.}", "{a:}", "{a:1*}", "{a-b}", "{é}", "%",
            "<");
}

static void a_UUID_has_hexadecimal_digits_and_four_hyphens(void) {
    char uuid[] = "0123abcd-ABCD-ef45-EF67-89abcdef0123";
    ACCEPTS("uuid", uuid);
    for (char *place = uuid; *place; place++) {
        char kept = *place;
        *place = kept == '-' ? '0' : 'g';
        REJECTS("uuid", uuid);
        *place = kept;
    }
}

static void a_tilde_in_a_pointer_starts_an_escape(void) {
    ACCEPTS("json-pointer", "", "/", "/~0~1/é ");
    REJECTS("json-pointer", "a", "#/a", "/~", "/~0~2");
    ACCEPTS("relative-json-pointer", "0", "10#", "2/~0", "0-1#", "1+10/a");
    REJECTS("relative-json-pointer", "", "#", "00", "1a", "1#/a", "0+", "0+01", "0+1+1", "+1");
}

static void a_regex_is_one_of_ECMA262(void) {
    ACCEPTS("regex", "^\\p{L}+(?<=a*)$");
    REJECTS("regex", "(", "\\a");
}

static void older_dialects_keep_their_own_definitions(void) {
    CHECK(passes_in(FORMATS_DRAFT_4, "hostname", TEXT("xn--a")));
    CHECK(!passes_in(FORMATS_DRAFT_7, "hostname", TEXT("xn--a")));
    CHECK(!passes_in(FORMATS_DRAFT_7, "relative-json-pointer", TEXT("0+1")));
}

int main(void) {
    RUN(every_format_accepts_its_own_example);
    RUN(a_NUL_does_not_end_the_value);
    RUN(a_date_is_a_day_of_the_calendar);
    RUN(a_time_needs_its_offset);
    RUN(a_leap_second_ends_a_month_in_UTC);
    RUN(the_units_of_a_duration_come_in_order_with_no_gap);
    RUN(an_email_address_is_a_mailbox);
    RUN(a_host_name_has_limits_on_its_labels_and_its_length);
    RUN(an_international_label_follows_IDNA2008);
    RUN(right_to_left_text_puts_every_label_under_the_bidi_rule);
    RUN(an_IP_address_has_one_spelling_of_each_octet);
    RUN(each_part_of_a_URI_has_its_own_characters);
    RUN(an_IRI_has_private_characters_only_in_its_query);
    RUN(a_URI_template_has_well_formed_expressions);
    RUN(a_UUID_has_hexadecimal_digits_and_four_hyphens);
    RUN(a_tilde_in_a_pointer_starts_an_escape);
    RUN(a_regex_is_one_of_ECMA262);
    RUN(older_dialects_keep_their_own_definitions);
    return check_finish();
}
