/* The input is a base, a line end and a reference. Normalising twice must change nothing, and
 * escaping must be undone exactly. */
#include "base/uri.h"
#include "resolver/url.h"

#include <stdlib.h>

static void require(bool holds) {
    if (!holds)
        abort();
}

static void check_round_trip(void (*escape)(Buffer *, Text), Text text) {
    Buffer escaped = {0}, back = {0};
    escape(&escaped, text);
    uri_add_decoded(&back, buffer_text(&escaped));
    require(text_equal(buffer_text(&back), text));
    buffer_free(&escaped);
    buffer_free(&back);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Text input = {(const char *)data, size};
    Text base = text_slice(input, 0, text_find(input, '\n'));
    Text reference = text_from(input, base.length + 1);
    Arena arena = {0};
    Text uri = uri_resolve(&arena, base, reference);
    if (uri_split(base).scheme.data) {
        require(text_equal(uri_resolve(&arena, TEXT(""), uri), uri));
        require(text_equal(uri_fragment(uri), uri_fragment(reference)));
        require(!uri_split_authority(uri_split(url_shown(&arena, uri)).authority).user.data);
    }
    check_round_trip(uri_add_fragment, input);
    check_round_trip(uri_add_path, input);
    arena_free(&arena);
    return 0;
}
