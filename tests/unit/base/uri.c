#include "base/uri.h"

#include "support/check.h"

typedef struct Case {
    const char *reference, *expected;
} Case;

static void check_cases(const char *base, const Case *cases, size_t count) {
    Arena arena = {0};
    for (size_t i = 0; i < count; i++) {
        Text found = uri_resolve(&arena, text_of(base), text_of(cases[i].reference));
        CHECK_TEXT(found, cases[i].expected);
        CHECK_TEXT(uri_resolve(&arena, TEXT(""), found), cases[i].expected);
    }
    arena_free(&arena);
}

/* From RFC 3986, section 5.4. */
static void references_resolve_as_the_standard_shows(void) {
    static const Case CASES[] = {
        {"g:h", "g:h"},
        {"g", "http://a/b/c/g"},
        {"./g", "http://a/b/c/g"},
        {"g/", "http://a/b/c/g/"},
        {"/g", "http://a/g"},
        {"//g", "http://g/"},
        {"?y", "http://a/b/c/d;p?y"},
        {"#s", "http://a/b/c/d;p?q#s"},
        {"g?y#s", "http://a/b/c/g?y#s"},
        {"", "http://a/b/c/d;p?q"},
        {".", "http://a/b/c/"},
        {"..", "http://a/b/"},
        {"../g", "http://a/b/g"},
        {"../..", "http://a/"},
        {"../../../../g", "http://a/g"},
        {"/../g", "http://a/g"},
        {"g.", "http://a/b/c/g."},
        {"..g", "http://a/b/c/..g"},
        {"./g/.", "http://a/b/c/g/"},
        {"g/../h", "http://a/b/c/h"},
        {"g?y/../x", "http://a/b/c/g?y/../x"},
        {"g#s/../x", "http://a/b/c/g#s/../x"},
    };
    check_cases("http://a/b/c/d;p?q", CASES, COUNT_OF(CASES));
}

static void two_spellings_of_a_uri_give_the_same_text(void) {
    static const Case CASES[] = {
        {"HTTP://Example.COM:80", "http://example.com/"},
        {"https://a:443/x", "https://a/x"},
        {"https://a:80/x", "https://a:80/x"},
        {"http://Me:Pw@[::A]:/x", "http://Me:Pw@[::a]/x"},
        {"/%7euser/%2f%41", "http://a/~user/%2FA"},
        {"/b/%2e%2E/c", "http://a/c"},
        {"caf\xC3\xA9 100%.json", "http://a/caf%C3%A9%20100%25.json"},
        {"file:/x", "file:///x"},
        {"file://localhost/x", "file:///x"},
        {"#/a b/%7e", "http://a/#/a b/%7e"},
        {"x:/.//y", "x:/.//y"},
    };
    check_cases("http://a", CASES, COUNT_OF(CASES));
}

static void a_urn_keeps_its_parts_under_a_fragment(void) {
    static const Case CASES[] = {{"#/a", "urn:example:A?+r=1#/a"}, {"b", "urn:b"}};
    check_cases("urn:example:A?+r=1#old", CASES, COUNT_OF(CASES));
}

static void an_empty_part_differs_from_an_absent_one(void) {
    Uri empty = uri_split(TEXT("file://?#")), absent = uri_split(TEXT("1a:b"));
    CHECK(empty.authority.data && empty.query.data && empty.fragment.data);
    CHECK(!absent.scheme.data && !absent.authority.data && !absent.query.data);
    CHECK_TEXT(absent.path, "1a:b");
}

static void an_authority_splits_at_its_last_at_sign(void) {
    Authority parts = uri_split_authority(TEXT("me:p@ss@[::1]:8080"));
    CHECK_TEXT(parts.user, "me:p@ss");
    CHECK_TEXT(parts.host, "[::1]");
    CHECK_TEXT(parts.port, "8080");
    CHECK(!uri_split_authority(TEXT("[::1]")).port.data);
}

static void escapes_are_written_and_undone(void) {
    Buffer out = {0};
    uri_add_fragment(&out, TEXT("/$defs/a b%^?"));
    uri_add_path(&out, TEXT("/c#?"));
    uri_add_decoded(&out, TEXT("|%41%zz%4"));
    CHECK_TEXT(buffer_text(&out), "/$defs/a%20b%25%5E?/c%23%3F|A%zz%4");
    buffer_free(&out);
}

int main(void) {
    RUN(references_resolve_as_the_standard_shows);
    RUN(two_spellings_of_a_uri_give_the_same_text);
    RUN(a_urn_keeps_its_parts_under_a_fragment);
    RUN(an_empty_part_differs_from_an_absent_one);
    RUN(an_authority_splits_at_its_last_at_sign);
    RUN(escapes_are_written_and_undone);
    return check_finish();
}
