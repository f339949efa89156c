/* Values to JSON text. */
#include "support/check.h"
#include "support/documents.h"

static Sample sample;
static Buffer out;

static const Value *start(const char *json5) {
    out.length = 0;
    return sample_read(&sample, json5, SYNTAX_JSON5);
}

static Text brief(const char *json5, size_t limit) {
    json_write_brief(&out, start(json5), limit);
    return buffer_text(&out);
}

static void key_order_and_the_spelling_of_numbers_are_kept(void) {
    CHECK(json_write(&out, start("{b: [1.50, 1E2, -0], a: {}, 'c\\n': '\\u001b\\ud800'}")));
    CHECK_TEXT(buffer_text(&out), "{\"b\":[1.50,1E2,-0],\"a\":{},\"c\\n\":\"\\u001b\\ud800\"}");
}

static void a_value_inside_a_document_is_written_alone(void) {
    CHECK(json_write(&out, value_item(start("[0, [[1], 2], 3]"), 1)));
    CHECK_TEXT(buffer_text(&out), "[[1],2]");
}

static void each_level_is_indented_by_two_spaces(void) {
    CHECK(json_write_indented(&out, start("{a: [true, []], b: null}")));
    CHECK_TEXT(buffer_text(&out), "{\n  \"a\": [\n    true,\n    []\n  ],\n  \"b\": null\n}");
}

static void infinity_and_NaN_are_named_only_in_messages(void) {
    CHECK(!json_write(&out, start("[-Infinity, NaN]")));
    CHECK_TEXT(buffer_text(&out), "[null,null]");
    CHECK_TEXT(brief("[-Infinity, NaN]", 40), "[-Infinity, NaN]");
}

static void a_long_value_is_shortened_with_its_brackets_closed(void) {
    CHECK_TEXT(brief("{a: [1, 2]}", 40), "{\"a\": [1, 2]}");
    CHECK_TEXT(brief("{a: [1, 2, 3, 4], b: 5}", 12), "{\"a\": [1, 2, ...], ...}");
    CHECK_TEXT(brief("'ééééééééééé'", 10), "\"éééééééééé...\"");
    CHECK_TEXT(brief("12345678901234", 10), "1234567890...");
    CHECK_TEXT(brief("[[[[[[1]]]]]]", 3), "[[[...]]]");
    CHECK_TEXT(brief("[[[[[[1], 2]], {a: 3}]], 4]", 40), "[[[[[[1], 2]], {\"a\": 3}]], 4]");
    CHECK_TEXT(brief("['éééé', 1, 2]", 10), "[\"éééé\", 1, ...]");
}

int main(void) {
    RUN(key_order_and_the_spelling_of_numbers_are_kept);
    RUN(a_value_inside_a_document_is_written_alone);
    RUN(each_level_is_indented_by_two_spaces);
    RUN(infinity_and_NaN_are_named_only_in_messages);
    RUN(a_long_value_is_shortened_with_its_brackets_closed);
    sample_free(&sample);
    buffer_free(&out);
    return check_finish();
}
