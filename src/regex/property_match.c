/* A set's properties are compiled as one class, which is matched against one character. */
#include "regex/property_match.h"

#include "base/utf8.h"
#include "regex/pcre.h"

/* Within each of these planes, all but the last two code points are alike: unassigned, or private.
 */
enum { PLANE = 0x10000, FIRST_EMPTY_PLANE = 4, TAG_PLANE = 14 };
enum { LAST_ASCII = 0x7F };

struct PropertyTest {
    pcre2_code *code;
    pcre2_match_data *data;
};

PropertyTest *property_test_new(const CharSets *sets, const CharSet *set, RegexError *error) {
    Buffer class = {0};
    buffer_add_byte(&class, '[');
    charset_write_properties(&class, sets, set);
    buffer_add_byte(&class, ']');
    pcre2_code *code = pcre_compile(buffer_text(&class), error);
    buffer_free(&class);
    if (!code)
        return NULL;
    PropertyTest *test = NEW(PropertyTest);
    *test = (PropertyTest){code, pcre_checked(pcre2_match_data_create(1, NULL))};
    return test;
}

void property_test_free(PropertyTest *test) {
    if (!test)
        return;
    pcre2_code_free(test->code);
    pcre2_match_data_free(test->data);
    free(test);
}

bool property_test_passes(PropertyTest *test, uint32_t code_point) {
    char bytes[UTF8_LONGEST];
    size_t length = utf8_encode(code_point, bytes);
    int result = pcre2_match(test->code, (PCRE2_SPTR)bytes, length, 0,
                             PCRE2_NO_UTF_CHECK | PCRE2_ANCHORED, test->data, NULL);
    if (result == PCRE2_ERROR_NOMEMORY)
        out_of_memory();
    return result >= 0;
}

static void add_passing(CharSets *out, PropertyTest *test, uint32_t limit) {
    for (uint32_t first = 0, last; first <= limit; first = last + 1) {
        uint32_t plane = first / PLANE;
        bool is_uniform = first % PLANE == 0 && plane >= FIRST_EMPTY_PLANE && plane != TAG_PLANE;
        last = is_uniform ? first + PLANE - 3 : first;
        if (!property_test_passes(test, first))
            continue;
        if (out->ranges.count && out->ranges.items[out->ranges.count - 1].last + 1 == first)
            out->ranges.items[out->ranges.count - 1].last = last;
        else
            charset_add_range(out, first, last);
    }
}

bool charsets_expand_as(const CharSets *sets, Expansion expansion, CharSets *out) {
    FOR_LIST (set, sets->list) {
        CharSets own = {0};
        CharSet whole = charset_begin(&own, set->negated);
        if (set->property_count) {
            PropertyTest *test = property_test_new(sets, set, &(RegexError){0});
            if (!test)
                return false;
            add_passing(&own, test, expansion == EXPANSION_EXACT ? CODE_POINT_MAX : LAST_ASCII);
            if (expansion == (set->negated ? EXPANSION_SUBSET : EXPANSION_SUPERSET))
                charset_add_range(&own, LAST_ASCII + 1, CODE_POINT_MAX);
            property_test_free(test);
        }
        for (size_t i = 0; i < set->range_count; i++) {
            CharRange range = sets->ranges.items[set->first_range + i];
            charset_add_range(&own, range.first, range.last);
        }
        CharSet plain = charset_begin(out, false);
        charset_add_members(out, &own, charset_end(&own, whole));
        charset_end(out, plain);
        charsets_free(&own);
    }
    return true;
}

bool charsets_expand(const CharSets *sets, CharSets *out) {
    return charsets_expand_as(sets, EXPANSION_EXACT, out);
}
