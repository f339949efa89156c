/* The value model, building a document, and source positions. */
#include "support/check.h"
#include "support/documents.h"

static Sample sample;

static const Value *parse(const char *json5) {
    return sample_read(&sample, json5, SYNTAX_JSON5);
}

static void a_number_has_a_kind_by_its_value_and_its_spelling(void) {
    CHECK(parse("-10")->kind == KIND_INTEGER && parse("1.0")->kind == KIND_WHOLE);
    CHECK(parse("1.5e1")->kind == KIND_WHOLE && parse("15e-1")->kind == KIND_FRACTION);
    CHECK(parse("Infinity")->kind == KIND_FRACTION);
    CHECK(text_is(text_of(kind_name(KIND_WHOLE)), "number"));
    CHECK(text_is(text_of(kind_name(KIND_OBJECT)), "object"));
}

static void a_pointer_finds_only_what_is_there(void) {
    static const char *const ABSENT[] = {"a",    "/b",  "/a/2",   "/a/01",
                                         "/a/-", "/a/", "/a/0/x", "/a/99999999999999999999999"};
    const Value *root = parse("{a: [1, {'~/': true}], '': null}");
    CHECK(value_at(root, TEXT("")) == root && root->length == 2);
    CHECK(value_is_true(value_at(root, TEXT("/a/1/~0~1"))));
    CHECK(value_is(value_at(root, TEXT("/")), KIND_NULL));
    for (size_t i = 0; i < COUNT_OF(ABSENT); i++)
        CHECK(!value_at(root, text_of(ABSENT[i])));
    CHECK(!value_item(root, 0) && !value_member(NULL, TEXT("a")));
}

static void the_pointer_to_a_value_or_its_key_leads_back_to_the_value(void) {
    const Value *root = parse("[[], {a: [1, [2]], 'b/': {c: {}}}, 3]");
    Buffer pointer = {0};
    for (const Value *value = root; value < value_next(root); value++) {
        pointer.length = 0;
        value_add_pointer(&pointer, root, value);
        CHECK(value_at(root, buffer_text(&pointer)) == value + (value->kind == KIND_STRING));
    }
    buffer_free(&pointer);
}

static void a_key_hash_ignores_the_bytes_after_the_key(void) {
    for (size_t length = 0; length < 20; length++) {
        char a[32], b[32];
        memset(memset(a, 'x', sizeof a), 'k', length);
        memset(memset(b, 'y', sizeof b), 'k', length);
        CHECK(key_hash(a, length) == key_hash(b, length));
    }
}

static void the_last_of_duplicate_keys_wins_where_they_are_allowed(void) {
    ReadOptions options = READ_DEFAULTS;
    options.allow_duplicate_keys = true;
    const Value *root = sample_read_with(&sample, TEXT("[{a:[1,2],b:{c:1,c:2},a:3,a:[4]},5]"),
                                         SYNTAX_JSON5, &options);
    CHECK_TEXT(sample_outcome(&sample), "[{\"b\":{\"c\":2},\"a\":[4]},5]");
    CHECK(root && root->length == 2 && root[1].length == 2);
    if (CHECK(sample.document.duplicates.count == 3)) {
        DuplicateKey first = sample.document.duplicates.items[0];
        CHECK(text_is(first.name, "c") && first.first == 13 && first.second == 17);
    }
}

static void a_duplicate_is_found_among_many_similar_keys(void) {
    Buffer text = {0};
    buffer_add_byte(&text, '{');
    for (int i = 0; i < 20000; i++)
        buffer_printf(&text, "same_head%05dsame_tail:0,\n", i);
    buffer_add_byte(&text, '}');
    CHECK(parse(buffer_string(&text)));
    text.length--;
    buffer_add_string(&text, "same_head00007same_tail:0}");
    parse(buffer_string(&text));
    CHECK_TEXT(sample_outcome(&sample), "20001:1: duplicate key \"same_head00007same_tail\"; the "
                                        "first is at line 8, column 1");
    buffer_free(&text);
}

static void text_that_the_source_has_is_not_copied_and_keeps_its_place(void) {
    static const struct {
        size_t offset;
        const char *text;
        bool is_copied;
    } STRINGS[] = {{0, "bare", false}, {5, "quoted", false}, {14, "it's", true}, {21, "", true}};
    Document *document = &sample.document;
    document_start(document, sample_source(&sample, TEXT("bare 'quoted' 'it''s'")));
    for (size_t i = 0; i < COUNT_OF(STRINGS); i++) {
        document_add_string(document, STRINGS[i].offset, text_of(STRINGS[i].text));
        const Value *value = &document->values[i];
        CHECK_TEXT(value_text(value), STRINGS[i].text);
        CHECK(document_offset(document, value) == STRINGS[i].offset);
        CHECK((value->flags & VALUE_COPIED) == STRINGS[i].is_copied);
    }
}

static void a_copied_value_outlives_its_document(void) {
    Sample copy = {0};
    Document *document = &copy.document;
    document_start(document, sample_source(&copy, TEXT("[ ]")));
    size_t array = document_open(document, 0, KIND_ARRAY);
    document_add_foreign(document, 1, parse("{key: ['text', 1.5]}"));
    parse("'something else in the same memory'");
    for (int i = 0; i < 100; i++)
        document_add_shared(document, &document->values[1]);
    CHECK(document_close(document, array, &READ_DEFAULTS, &copy.error) == READ_OK);
    const Value *last = value_item(document->values, 100);
    CHECK_TEXT(value_text(value_at(last, TEXT("/key/0"))), "text");
    CHECK(last[1].hash == key_hash(last[1].text, 3));
    for (size_t i = 1; i < document->count; i++)
        CHECK(document_offset(document, &document->values[i]) == 1);
    sample_free(&copy);
}

static void a_position_does_not_depend_on_the_one_asked_for_before(void) {
    static const struct {
        size_t offset;
        Position position;
    } PLACES[] = {{0, {5, 10}}, {2, {5, 11}}, {3, {5, 12}}, {4, {5, 13}}, {5, {6, 1}},
                  {6, {7, 1}},  {10, {7, 2}}, {11, {8, 1}}, {12, {8, 2}}, {99, {8, 2}}};
    for (size_t i = 0; i < COUNT_OF(PLACES); i++) {
        for (size_t j = 0; j < COUNT_OF(PLACES); j++) {
            Locator locator = locator_new(TEXT("éx\r\n\n😀\ry"), (Position){5, 10});
            locate(&locator, PLACES[i].offset);
            Position found = locate(&locator, PLACES[j].offset);
            CHECK(found.line == PLACES[j].position.line &&
                  found.column == PLACES[j].position.column);
        }
    }
}

int main(void) {
    RUN(a_number_has_a_kind_by_its_value_and_its_spelling);
    RUN(a_pointer_finds_only_what_is_there);
    RUN(the_pointer_to_a_value_or_its_key_leads_back_to_the_value);
    RUN(a_key_hash_ignores_the_bytes_after_the_key);
    RUN(the_last_of_duplicate_keys_wins_where_they_are_allowed);
    RUN(a_duplicate_is_found_among_many_similar_keys);
    RUN(text_that_the_source_has_is_not_copied_and_keeps_its_place);
    RUN(a_copied_value_outlives_its_document);
    RUN(a_position_does_not_depend_on_the_one_asked_for_before);
    sample_free(&sample);
    return check_finish();
}
