#include "accept/ignore.h"

bool ignores_add(Ignores *ignores, Text written) {
    size_t colon = text_find(written, ':');
    Ignore ignore = {.keyword = text_slice(written, 0, colon)};
    if (colon < written.length)
        ignore.pointer = text_from(written, colon + 1);
    if (!ignore.keyword.length || text_find(ignore.keyword, '/') < colon ||
        (ignore.pointer.length && ignore.pointer.data[0] != '/'))
        return false;
    LIST_PUSH(*ignores, ignore);
    return true;
}

/* Moves past the first segment of a pointer that is not empty, and returns it without its "/". */
static Text take_segment(Text *pointer) {
    Text rest = text_from(*pointer, 1), segment = text_slice(rest, 0, text_find(rest, '/'));
    *pointer = text_from(rest, segment.length);
    return segment;
}

static bool pointer_matches(Text pattern, Text pointer) {
    while (pattern.length && pointer.length) {
        Text wanted = take_segment(&pattern), found = take_segment(&pointer);
        if (!text_is(wanted, "*") && !text_equal(wanted, found))
            return false;
    }
    return !pattern.length && !pointer.length;
}

bool ignores_match(const Ignores *ignores, Text keyword, Text pointer) {
    if (!ignores)
        return false;
    FOR_LIST (ignore, *ignores)
        if (text_equal(ignore->keyword, keyword) &&
            (!ignore->pointer.data || pointer_matches(ignore->pointer, pointer)))
            return true;
    return false;
}
