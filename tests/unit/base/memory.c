/* Arenas, buffers and maps. */
#include "base/arena.h"
#include "base/buffer.h"
#include "base/map.h"
#include "support/check.h"

static void what_an_arena_hands_out_is_aligned_and_stays_put(void) {
    Arena arena = {0};
    char *pieces[300];
    for (size_t i = 0; i < COUNT_OF(pieces); i++) {
        pieces[i] = memset(arena_take(&arena, i + 1, i + 1), (int)(i % 100), (i + 1) * (i + 1));
        CHECK((uintptr_t)pieces[i] % 8 == 0);
    }
    for (size_t i = 0; i < COUNT_OF(pieces); i++)
        CHECK(pieces[i][0] == (char)(i % 100) && pieces[i][i * (i + 2)] == (char)(i % 100));
    arena_free(&arena);
}

static void an_arena_reuses_what_it_takes_back(void) {
    Arena arena = {0};
    char *first = memset(arena_take(&arena, 100, 1), 1, 100);
    ArenaMark mark = arena_mark(&arena);
    char *large = arena_take(&arena, 100000, 1);
    arena_rewind(&arena, mark);
    CHECK(arena_take(&arena, 100000, 1) == large);
    arena_reset(&arena);
    CHECK(arena_zeroed(&arena, 100, 1) == first && first[99] == 0);
    CHECK(ARENA_ARRAY(&arena, char, 3000000)[2999999] == 0);
    arena_free(&arena);
}

static void text_in_an_arena_ends_with_NUL(void) {
    Arena arena = {0};
    Text copy = arena_copy(&arena, TEXT("a\0b")), printed = arena_printf(&arena, "%5000d", 7);
    CHECK(text_equal(copy, TEXT("a\0b")) && copy.data[3] == '\0');
    CHECK(printed.length == 5000 && strcmp(printed.data + 4998, " 7") == 0);
    CHECK(arena_copy(&arena, (Text){0}).data[0] == '\0');
    arena_free(&arena);
}

static void a_buffer_grows_to_hold_what_is_printed(void) {
    Buffer buffer = {0};
    CHECK(buffer_text(&buffer).data && buffer_text(&buffer).length == 0);
    buffer_add_unsigned(&buffer, 0);
    buffer_add_unsigned(&buffer, UINT64_MAX);
    CHECK(strcmp(buffer_string(&buffer), "018446744073709551615") == 0);
    for (int width = 1; width < 600; width++) {
        buffer_free(&buffer);
        buffer_printf(&buffer, "%*d", width, 7);
        CHECK(buffer.length == (size_t)width && buffer.data[width - 1] == '7');
    }
    buffer_free(&buffer);
}

static void a_map_keeps_every_key_as_it_grows(void) {
    static int values[5000];
    Arena arena = {0};
    Map map = {0};
    CHECK(!map_get(&map, TEXT("0")));
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        void **slot = map_slot(&map, arena_printf(&arena, "%zu", i));
        CHECK(!*slot);
        *slot = &values[i];
    }
    for (size_t i = 0; i < COUNT_OF(values); i++)
        CHECK(map_get(&map, arena_printf(&arena, "%zu", i)) == &values[i]);
    CHECK(*map_slot(&map, TEXT("7")) == &values[7] && map.count == COUNT_OF(values));
    CHECK(!map_get(&map, TEXT("7\0")));
    map_free(&map);
    arena_free(&arena);
}

static void an_address_is_a_key_whatever_lies_there(void) {
    char first[] = "a", second[] = "a";
    Map map = {0};
    *map_slot(&map, map_address(first)) = first;
    CHECK(map_get(&map, map_address(first)) == first);
    CHECK(!map_get(&map, map_address(second)) && !map_get(&map, text_of(first)));
    map_free(&map);
}

int main(void) {
    RUN(what_an_arena_hands_out_is_aligned_and_stays_put);
    RUN(an_arena_reuses_what_it_takes_back);
    RUN(text_in_an_arena_ends_with_NUL);
    RUN(a_buffer_grows_to_hold_what_is_printed);
    RUN(a_map_keeps_every_key_as_it_grows);
    RUN(an_address_is_a_key_whatever_lies_there);
    return check_finish();
}
