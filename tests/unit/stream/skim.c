/* Each version of the skim, against a loop over single bytes. */
#include "stream/skim.h"
#include "base/buffer.h"
#include "support/check.h"
#include "support/random.h"

enum { ROUNDS = 3000 };

/* Items whose strings are full of what looks like structure. The array is closed in some. */
static void add_items(Buffer *text, Random *random) {
    static const char *const INSIDE[] = {"\\\\", "\\\"", "]", "[", "}", ",", "x", "\xC3\xA9"};
    size_t depth = 0;
    for (size_t count = random_below(random, 90); count > 0; count--) {
        size_t choice = random_below(random, 4);
        if (choice == 0) {
            buffer_add_byte(text, '"');
            for (size_t length = random_below(random, 30); length > 0; length--)
                buffer_add_string(text, RANDOM_PICK(random, INSIDE));
            buffer_add_byte(text, '"');
        } else if (choice == 1 && depth < 3) {
            buffer_add_byte(text, "[{"[random_below(random, 2)]);
            depth++;
        } else if (choice == 2 && (depth || random_percent(random, 5))) {
            buffer_add_byte(text, "]}"[random_below(random, 2)]);
            depth -= depth > 0;
        } else {
            buffer_add_byte(text, ',');
        }
    }
}

static ItemSkim skim_slowly(Text text) {
    ItemSkim items = {0};
    bool in_string = false;
    for (size_t at = 0; at < text.length && !items.has_ended; at++) {
        char byte = text.data[at];
        if (byte == '"' || in_string) {
            in_string ^= byte == '"';
            at += byte == '\\';
            continue;
        }
        items.depth += (byte == '[' || byte == '{') - (byte == ']' || byte == '}');
        items.has_ended = items.depth < 0;
        if (items.has_ended || (byte == ',' && !items.depth))
            items.cut = at + !items.has_ended;
    }
    return items;
}

/* The text arrives in random pieces, so that they end inside strings and escapes. */
static void check_skims(Text text, Random *random, SkimVersion version) {
    ItemSkim expected = skim_slowly(text), items = {.skim.version = version};
    Skim skim = items.skim;
    Offsets open = {0};
    LIST_PUSH(open, 0);
    bool has_closed = false;
    for (size_t end = 0; end < text.length;) {
        end += 1 + random_below(random, text.length - end);
        skim_items(&items, text_slice(text, 0, end), 0);
        has_closed = has_closed || skim_brackets(&skim, text_slice(text, 0, end), &open, 1);
    }
    CHECK(items.cut == expected.cut && items.has_ended == expected.has_ended);
    CHECK(has_closed == expected.has_ended);
    CHECK(has_closed ? skim.at == expected.cut + 1 : (ptrdiff_t)open.count == expected.depth + 1);
    free(open.items);

    ItemSkim counted = {.skim.version = version};
    skim_items(&counted, text, expected.cut ? expected.cut - 1 : 0);
    CHECK(counted.cut == expected.cut);
    CHECK(expected.has_ended || skim_for_last_cut(text).cut == expected.cut);
}

static void brackets_and_commas_inside_strings_do_not_count(void) {
    Random random = {1};
    Buffer text = {0};
    for (size_t round = 0; round < ROUNDS; round++) {
        text.length = 0;
        add_items(&text, &random);
        check_skims(buffer_text(&text), &random, (SkimVersion)(round % 3));
    }
    buffer_free(&text);
}

int main(void) {
    RUN(brackets_and_commas_inside_strings_do_not_count);
    return check_finish();
}
