#include "document/table.h"
#include "support/check.h"
#include "support/documents.h"

static Arena arena;
static Sample sample;

static const Value *string(Text text) {
    Value *value = ARENA_NEW(&arena, Value);
    *value = (Value){.kind = KIND_STRING,
                     .hash = key_hash(text.data, text.length),
                     .length = (uint32_t)text.length,
                     .text = text.data};
    return value;
}

static void equal_values_share_the_number_of_the_first(void) {
    static const size_t NUMBERS[] = {0, 1, 0, 2, 2, 3, 4, 5, 6, 7, 3};
    const Value *list = sample_read(
        &sample, "[1, '1', 1.0, {a:1,b:2}, {b:2,a:1}, [], {}, null, false, 0, []]", SYNTAX_JSON5);
    ValueTable table = value_table_new(&arena, list->length, LENIENT_NONE);
    size_t index = 0;
    FOR_ITEMS (item, list) {
        size_t number = NUMBERS[index++];
        CHECK(value_table_find(&table, item) == (number < table.count ? number : NOT_FOUND));
        CHECK(value_table_add(&table, item) == number);
    }
    CHECK(table.count == 8 && table.values[0] == list + 1);
}

static void a_lenient_table_takes_a_string_for_its_number(void) {
    const Value *list = sample_read(&sample, "[10, '1e1', '10.0', 'ten']", SYNTAX_JSON5);
    ValueTable table = value_table_new(&arena, list->length, LENIENT_NUMBERS);
    FOR_ITEMS (item, list)
        value_table_add(&table, item);
    CHECK(table.count == 2);
}

static void an_empty_table_finds_nothing(void) {
    const Value *name = string(arena_copy(&arena, TEXT("")));
    ValueTable values = value_table_new(&arena, 0, LENIENT_NONE);
    NameTable names = name_table_new(&arena, 0);
    CHECK(value_table_find(&values, name) == NOT_FOUND &&
          name_table_find(&names, name) == NOT_FOUND);
}

static const Value *name_number(const char *around, size_t number) {
    return string(arena_printf(&arena, "%s%06zu%s", around, number, around));
}

/* Fills a table to the brim, and returns whether it became crowded. */
static bool numbers_its_names(size_t count, const char *around) {
    NameTable table = name_table_new(&arena, count);
    for (size_t i = 0; i < count; i++)
        CHECK(name_table_add(&table, &arena, name_number(around, i)) == i);
    for (size_t i = 0; i < count; i++) {
        const Value *name = name_number(around, i);
        CHECK(name_table_find(&table, name) == i && name_table_find_key(&table, name) == i);
        CHECK(name_table_add(&table, &arena, name) == i &&
              text_equal(value_text(&table.names[i]), value_text(name)));
        CHECK(name_table_find(&table, name_number(around, count + i)) == NOT_FOUND);
    }
    CHECK(table.count == count);
    return table.crowded;
}

static void names_are_numbered_in_order_however_many_there_are(void) {
    for (size_t count = 1; count <= 64; count++)
        numbers_its_names(count, "");
    numbers_its_names(8192, "");
    CHECK(numbers_its_names(70000, ""));
}

static void names_whose_quick_hashes_collide_go_to_the_full_hash(void) {
    CHECK(!numbers_its_names(4, "the same"));
    CHECK(numbers_its_names(1000, "the same"));
}

static void only_the_bytes_within_the_length_count(void) {
    char a[80 + TEXT_PADDING], b[sizeof a];
    for (size_t length = 0; length <= 80; length++) {
        memset(a, 'x', sizeof a);
        memset(b, 'y', sizeof b);
        memset(b, 'x', length);
        CHECK(same_bytes(a, b, length) && key_hash(a, length) == key_hash(b, length));
        for (size_t at = 0; at < length; at++) {
            b[at] = '\0';
            CHECK(!same_bytes(a, b, length));
            b[at] = 'x';
        }
    }
}

int main(void) {
    RUN(equal_values_share_the_number_of_the_first);
    RUN(a_lenient_table_takes_a_string_for_its_number);
    RUN(an_empty_table_finds_nothing);
    RUN(names_are_numbered_in_order_however_many_there_are);
    RUN(names_whose_quick_hashes_collide_go_to_the_full_hash);
    RUN(only_the_bytes_within_the_length_count);
    arena_free(&arena);
    sample_free(&sample);
    return check_finish();
}
