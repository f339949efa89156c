/* The formats, content decoders and media types. A wider format must accept whatever its narrower
 * twin does, and the C library gives a second opinion on IP addresses. "regex" is left to the
 * target for patterns. */
#include "format/content.h"
#include "format/format.h"

#include <arpa/inet.h>
#include <assert.h>

static bool passes(const char *name, Text text) {
    return format_named(text_of(name))->check(text);
}

static void check_formats(Text text) {
    static const char *const NARROW_AND_WIDE[][2] = {
        {"email", "idn-email"},
        {"hostname", "idn-hostname"},
        {"uri", "iri"},
        {"uri", "uri-reference"},
        {"iri", "iri-reference"},
        {"uri-reference", "iri-reference"},
        {"date", "hostname"},
        {"uuid", "hostname"},
        {"duration", "uri-reference"},
        {"iri-reference", "uri-template"},
    };
    static const char *const OTHERS[] = {"date-time", "time", "json-pointer",
                                         "relative-json-pointer"};
    for (size_t i = 0; i < COUNT_OF(NARROW_AND_WIDE); i++)
        assert(passes(NARROW_AND_WIDE[i][1], text) || !passes(NARROW_AND_WIDE[i][0], text));
    for (size_t i = 0; i < COUNT_OF(OTHERS); i++)
        passes(OTHERS[i], text);
}

static void check_content(Text text) {
    static const char *const ENCODINGS[] = {"base64", "base64url",        "base32",
                                            "base16", "quoted-printable", "7bit"};
    Buffer out = {0};
    for (size_t i = 0; i < COUNT_OF(ENCODINGS); i++) {
        out.length = 0;
        content_decoder_named(text_of(ENCODINGS[i]))(text, &out);
        assert(out.length <= text.length);
    }
    buffer_free(&out);
    if (media_kind(text) == MEDIA_TEXT)
        media_is_text(text, text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Buffer input = {0};
    buffer_add(&input, (Text){(const char *)data, size});
    const char *string = buffer_string(&input);
    Text text = buffer_text(&input);
    check_formats(text);
    check_content(text);
    struct in6_addr address;
    bool is_whole = strlen(string) == size;
    assert(passes("ipv4", text) == (is_whole && inet_pton(AF_INET, string, &address) == 1));
    assert(passes("ipv6", text) == (is_whole && inet_pton(AF_INET6, string, &address) == 1));
    buffer_free(&input);
    return 0;
}
