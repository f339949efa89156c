#include "report/excerpt.h"

#include "support/check.h"
#include "support/documents.h"

static void an_excerpt_fits_any_width_and_underlines_its_value(void) {
    static const char *const FILLERS[] = {"1,", "\"漢字😀\",", "\t0,",
                                          "\"e\xCC\x81\xE2\x80\xAE##[\","};
    Sample sample = {0};
    Buffer source = {0}, out = {0};
    for (size_t i = 0; i < COUNT_OF(FILLERS) * 40; i++) {
        source.length = 0;
        buffer_add_byte(&source, '[');
        buffer_add_repeated(&source, FILLERS[i % COUNT_OF(FILLERS)], i);
        buffer_add_string(&source, "null,");
        buffer_add_repeated(&source, FILLERS[i % COUNT_OF(FILLERS)], i * 7 % 50);
        buffer_add_string(&source, "0]\r\n");
        const Value *null =
            value_item(sample_read(&sample, buffer_string(&source), SYNTAX_JSON), i);
        Locator locator = locator_new(sample.document.source, FILE_START);
        for (size_t columns = 12; columns < 100; columns += 5) {
            out.length = 0;
            Excerpt excerpt = excerpt_add(&out, &locator, null->offset, null, columns);
            const char *line = buffer_string(&out), *found = strstr(line, "null");
            CHECK(excerpt_columns(buffer_text(&out)) <= columns);
            CHECK(excerpt.width == strlen("null"));
            CHECK(found && excerpt_columns((Text){line, (size_t)(found - line)}) == excerpt.column);
        }
    }
    buffer_free(&source);
    buffer_free(&out);
    sample_free(&sample);
}

static void prose_is_broken_between_words_by_its_columns(void) {
    CHECK(excerpt_fit(TEXT("one two three"), 7, false) == 7);
    CHECK(excerpt_fit(TEXT("漢字 x"), 5, false) == strlen("漢字"));
    CHECK(excerpt_fit(TEXT("unbreakable word"), 4, false) == strlen("unbreakable"));
    CHECK(excerpt_fit(TEXT("unbreakable word"), 4, true) == 0);
}

int main(void) {
    RUN(an_excerpt_fits_any_width_and_underlines_its_value);
    RUN(prose_is_broken_between_words_by_its_columns);
    return check_finish();
}
