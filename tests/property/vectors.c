/* Every vector path against the portable one and the careful reader, with whatever is hard to read
 * moved over the ends of blocks and windows. `make test-aarch64` runs this for NEON. */
#include "base/utf8.h"
#include "support/check.h"
#include "support/documents.h"
#include "support/readers.h"
#include "support/rounds.h"
#include "syntax/json/assemble.h"

// clang-format off
static const char *const SOUND[] = {
    "\"\"", "\"plain\"", "\"\\\"\"", "\"\\\\\"", "\"\\\\\\\"\"", "\"\\\\\\\\\\\\\\\\\"", "\"a\\n\\/\\u00e9\"",
    "\"\\ud83d\\ude00\"", "\"\\ud800\"", "\"\\u0000\"", "\"é日😀\"", "\"é\\\\é\"", "\"{[,:]} \x7F\"",
    "0", "-0", "7", "-12", "1.5", "1.0", "1.50", "1e5", "-1.25E-7", "12345678", "1234567890123456789012",
    "0.1234567890123456789", "true", "false", "null", "[]", "{}", "[[[]],{}]", "[1,\"a\",null]",
    "{\"a\":1,\"b\":{\"a\":2}}", "{\"\":\"\"}", "{\"é\\t\" : [ true ] }", "[1,\r\n\t2]",
};
static const char *const DAMAGED[] = {
    "\"", "\"\\\"", "\"\\\\\\\"", "\"\\x\"", "\"\\u12\"", "\"a\tb\"", "\"a\nb\"", "\"\x1F\"", "\"\x80\"", "\"\xC3\"",
    "\"\xC0\xAF\"", "\"é\xE6\x97\"", "\"\xED\xA0\x80\"", "\"\xF4\x90\x80\x80\"", "é", "\\", "\\\"a\"",
    "-", "01", "-01", "1.", ".5", "1.e3", "1e", "+1", "1x", "1.5.5", "1:", "1e1234567890123456789", "1\"a\"", "1\f", "\x1A",
    "tru", "truex", "fals", "falsey", "frue", "nul", "nulll", "True", "[", "]", "[1,]", "[,]", "[1 2]", "[1}",
    "{", "{\"a\"}", "{\"a\":}", "{\"a\":1,}", "{1:1}", "{\"a\":1]", "{\"a\"\"b\":1}", "\"a\"\"b\"", "[\"a\"b]",
    "{\"a\":1,\"a\":2}", "{\"a\":{\"a\":1},\"b\":2,\"\\u0061\":3}", "{\"é\":1,\"é\":2}",
};
/* What the padding holds: each could pass for more of some text. */
static const char *const FILLERS[] = {"\"", "\\", "0", "e", "]", "}", ",", " ", "\n", "\x80", "\xFF", "\":1}", "l,", "ue "};
// clang-format on

static Random seeded;
static Readers readers;
static Buffer text;

static void show(Text source) {
    printf("# %zu bytes, ending: ", source.length);
    for (size_t i = source.length > 300 ? source.length - 300 : 0; i < source.length; i++)
        printf(source.data[i] >= ' ' && source.data[i] <= '~' ? "%c" : "<%02X>",
               (uint8_t)source.data[i]);
    printf("\n");
}

static Text padded(Text source) {
    return (Text){copy_with_padding(source, text_of(RANDOM_PICK(&seeded, FILLERS))), source.length};
}

static void compare(size_t offset, Framing framing, const ReadOptions *options) {
    if (check_failures)
        return;
    Text source = padded(buffer_text(&text));
    const char *wrong = readers_disagreement(&readers, source, offset, framing, options);
    if (!CHECK(!wrong)) {
        printf("# wrong %s: vectors %d, framing %d, from %zu\n", wrong, readers.culprit, framing,
               offset);
        show(source);
    }
    free((char *)source.data);
}

/* Leads up to `offset` with few tokens or with many, and returns what has to close the text. */
static const char *lead_up_to(size_t offset, Framing framing) {
    static const char *const AFTER_VALUE[] = {
        [FRAMING_ONE] = ",", [FRAMING_LINES] = "\n", [FRAMING_VALUES] = " ", [FRAMING_ITEMS] = ","};
    bool is_in_array = offset && (framing == FRAMING_ONE || random_percent(&seeded, 70));
    const char *after = is_in_array ? "," : AFTER_VALUE[framing];
    text.length = 0;
    buffer_add_string(&text, is_in_array ? "[" : "");
    size_t style = random_below(&seeded, 3);
    while (style == 0 && text.length + 2 <= offset) {
        buffer_add_byte(&text, '1');
        buffer_add_string(&text, after);
    }
    if (style == 1 && text.length + 3 <= offset) {
        buffer_add_byte(&text, '"');
        buffer_add_repeated(&text, "x", offset - text.length - 2);
        buffer_printf(&text, "\"%s", after);
    }
    buffer_add_repeated(&text, " ", offset - text.length);
    return is_in_array ? "]" : "";
}

static void place(const char *piece, size_t offset, Framing framing) {
    static const char *const TAILS[] = {"", "", "\n", "\r\n[2]\n", ", 3 ]", " \"z\" "};
    const char *closer = lead_up_to(offset, framing);
    buffer_add_string(&text, piece);
    if (random_percent(&seeded, 85)) {
        buffer_add_string(&text, closer);
        buffer_add_string(&text, framing == FRAMING_ONE ? "" : RANDOM_PICK(&seeded, TAILS));
    }
    compare(0, framing, &READ_DEFAULTS);
}

/* Puts each of the piece's bytes, and its end, on `boundary`. */
static void slide_over(const char *piece, size_t boundary, bool in_every_framing) {
    for (size_t back = 0; back <= strlen(piece) + 1; back++) {
        Framing chosen = (Framing)random_below(&seeded, FRAMING_ITEMS + 1);
        for (Framing framing = FRAMING_ONE; framing <= FRAMING_ITEMS; framing++)
            if (in_every_framing || framing == chosen)
                place(piece, boundary - back, framing);
    }
}

static const char *piece_at(size_t number) {
    return number < COUNT_OF(SOUND) ? SOUND[number] : DAMAGED[number - COUNT_OF(SOUND)];
}

enum { PIECE_COUNT = COUNT_OF(SOUND) + COUNT_OF(DAMAGED) };

static void every_piece_reads_alike_at_every_offset_of_two_blocks(void) {
    for (size_t round = rounds(1); round; round--)
        for (size_t number = 0; number < PIECE_COUNT; number++)
            for (size_t offset = 0; offset <= (size_t)2 * SCAN_BLOCK; offset++)
                for (Framing framing = FRAMING_ONE; framing <= FRAMING_ITEMS; framing++)
                    place(piece_at(number), offset, framing);
}

/* Windows double in size from a few blocks up, so they end where the sums of those sizes fall. */
static void every_piece_reads_alike_across_the_end_of_each_window(void) {
    static Assembler assembler;
    assembler_start(&assembler, TEXT(""), 0, false);
    for (size_t round = rounds(1); round; round--) {
        size_t end = 0;
        for (size_t window = assembler.window; window <= SCAN_WINDOW; window *= 2) {
            end += window;
            for (size_t number = 0; number < PIECE_COUNT; number++)
                slide_over(piece_at(number), end, window == assembler.window);
        }
    }
}

static void runs_of_backslashes_of_any_length_read_alike(void) {
    Buffer piece = {0};
    for (size_t length = 1; length <= 2 * SCAN_BLOCK + 2; length++) {
        piece.length = 0;
        buffer_add_byte(&piece, '"');
        buffer_add_repeated(&piece, "\\", length);
        buffer_add_string(&piece, length % 2 ? "\"\"" : "\"");
        for (size_t offset = 0; offset < SCAN_BLOCK; offset++)
            place(buffer_string(&piece), offset, (Framing)(offset % (FRAMING_ITEMS + 1)));
    }
    buffer_free(&piece);
}

/* Keys that differ only in the middle have the same quick hash. */
static void add_object(size_t count, size_t repeated, bool collide) {
    buffer_add_byte(&text, '{');
    for (size_t i = 0; i < count; i++)
        buffer_printf(&text, "%s\"%s%03zu%s\":%s", i ? "," : "", collide ? "same-head" : "",
                      i + 1 == count ? repeated : i, collide ? "same-tail" : "",
                      random_percent(&seeded, 20) ? "{\"000\":{\"001\":0}}" : "0");
    buffer_add_byte(&text, '}');
}

static void a_duplicate_key_is_found_in_objects_of_any_size(void) {
    ReadOptions options = READ_DEFAULTS;
    for (size_t round = rounds(400); round; round--) {
        size_t count = 2 + random_below(&seeded, 300), refused = readers.refused;
        size_t last = random_percent(&seeded, 50) ? count : random_below(&seeded, count - 1);
        options.allow_duplicate_keys = random_percent(&seeded, 25);
        text.length = 0;
        add_object(count, last, random_percent(&seeded, 50));
        compare(0, (Framing)random_below(&seeded, FRAMING_ITEMS + 1), &options);
        CHECK(readers.refused - refused == (last < count && !options.allow_duplicate_keys));
    }
}

static void add_value(size_t room) {
    size_t shape = room ? random_below(&seeded, 3) : 0;
    if (shape == 0) {
        buffer_add_string(&text, RANDOM_PICK(&seeded, SOUND));
        return;
    }
    buffer_add_byte(&text, shape == 1 ? '[' : '{');
    for (size_t left = random_below(&seeded, 9); left; left--) {
        buffer_add_repeated(&text, " ",
                            random_percent(&seeded, 10) ? random_below(&seeded, 70) : 0);
        if (shape == 2)
            buffer_printf(&text, "\"%s%zu\":", left % 3 ? "key" : "é\\n", left);
        add_value(room - 1);
        buffer_add_string(&text, left > 1 ? "," : "");
    }
    buffer_add_byte(&text, shape == 1 ? ']' : '}');
}

static void damage(void) {
    static const char BYTES[] = "\"\\{}[],:\n\r 0-.et\x80\xC3\xFF\f\x1A";
    size_t at = random_below(&seeded, text.length), way = random_below(&seeded, 4);
    if (way == 0)
        text.length = at;
    else if (way == 1)
        memmove(text.data + at, text.data + at + 1, --text.length - at);
    else
        text.data[at] = RANDOM_PICK(&seeded, BYTES);
}

static void new_text(Framing framing) {
    static const char *const BETWEEN[][3] = {[FRAMING_ONE] = {"", " ", "\n"},
                                             [FRAMING_LINES] = {"\n", "\r\n", " \n\n"},
                                             [FRAMING_VALUES] = {"\n", " ", ""},
                                             [FRAMING_ITEMS] = {",", " ,\n", ", "}};
    text.length = 0;
    for (size_t left = framing == FRAMING_ONE ? 1 : 1 + random_below(&seeded, 8); left; left--) {
        add_value(random_below(&seeded, 6));
        buffer_add_string(&text, RANDOM_PICK(&seeded, BETWEEN[framing]));
    }
    while (text.length && random_percent(&seeded, 45))
        damage();
}

static void generated_text_reads_alike_whole_or_damaged_and_within_limits(void) {
    readers.accepted = readers.refused = 0;
    for (size_t round = rounds(6000); round; round--) {
        Framing framing = (Framing)random_below(&seeded, FRAMING_ITEMS + 1);
        ReadOptions options = READ_DEFAULTS;
        if (random_percent(&seeded, 15))
            options.max_depth = random_below(&seeded, 5);
        if (random_percent(&seeded, 15))
            options.max_size = 1 + random_below(&seeded, 200);
        new_text(framing);
        compare(random_percent(&seeded, 5) ? random_below(&seeded, text.length + 1) : 0, framing,
                &options);
    }
    CHECK(readers.accepted > readers.refused && readers.refused > readers.accepted / 10);
}

static void scan_into(Tokens *tokens, Vectors vectors, Text source, bool lines) {
    tokens->count = 0;
    tokens->carry = (ScanCarry){0};
    tokens->has_lines = lines;
    scan_with(vectors)(tokens, source.data, 0, source.length);
}

static char any_byte(void) {
    static const char COMMON[] = "\"\"\\\\\\{}[],: \n\t\ra1";
    if (random_percent(&seeded, 70))
        return RANDOM_PICK(&seeded, COMMON);
    return (char)random_next(&seeded);
}

static void every_scan_lists_the_tokens_of_the_portable_one(void) {
    static Tokens expected, found;
    for (size_t round = rounds(3000); round && !check_failures; round--) {
        text.length = 0;
        for (size_t left = SCAN_BLOCK * (1 + random_below(&seeded, 5)); left; left--)
            buffer_add(&text, round % 50 ? (Text){&(char){any_byte()}, 1} : TEXT(","));
        scan_into(&expected, VECTORS_NONE, buffer_text(&text), round % 2);
        for (Vectors vectors = VECTORS_NONE + 1; vectors < VECTORS_COUNT; vectors++) {
            if (!cpu_has(vectors))
                continue;
            scan_into(&found, vectors, buffer_text(&text), round % 2);
            CHECK(found.count == expected.count &&
                  memcmp(found.bytes, expected.bytes, found.count) == 0 &&
                  memcmp(found.offsets, expected.offsets, found.count * sizeof *found.offsets) ==
                      0 &&
                  memcmp(&found.carry, &expected.carry, sizeof found.carry) == 0);
        }
    }
}

static void compare_utf8(void) {
    Text source = padded(buffer_text(&text));
    if (!CHECK(utf8_valid_length(source) == utf8_valid_length_portable(source)) &&
        check_failures == 1)
        show(source);
    free((char *)source.data);
}

static void add_characters_up_to(size_t length) {
    static const char *const CHARACTERS[] = {"a",           "é", "日", "😀", "\xF4\x8F\xBF\xBF",
                                             "\xED\x9F\xBF"};
    bool is_ascii = random_percent(&seeded, 40);
    while (text.length < length) {
        const char *character = is_ascii ? "a" : RANDOM_PICK(&seeded, CHARACTERS);
        buffer_add_string(&text, text.length + strlen(character) <= length ? character : "a");
    }
}

static void utf8_is_judged_alike_at_every_offset(void) {
    static const uint8_t EDGES[] = {0x00, 0x7F, 0x80, 0x8F, 0x90, 0x9F, 0xA0, 0xBF,
                                    0xC0, 0xC1, 0xC2, 0xDF, 0xE0, 0xE1, 0xEC, 0xED,
                                    0xEE, 0xEF, 0xF0, 0xF1, 0xF3, 0xF4, 0xF5, 0xFF};
    const size_t pairs = COUNT_OF(EDGES) * COUNT_OF(EDGES);
    for (size_t round = rounds(2 * pairs); round; round--) {
        for (size_t offset = 0; offset <= 2 * SCAN_BLOCK + 2; offset++) {
            text.length = 0;
            add_characters_up_to(offset);
            buffer_add_byte(&text, (char)EDGES[round % COUNT_OF(EDGES)]);
            compare_utf8();
            buffer_add_byte(&text, (char)EDGES[round % pairs / COUNT_OF(EDGES)]);
            for (size_t left = random_below(&seeded, 3); left; left--)
                buffer_add_byte(
                    &text,
                    (char)(random_percent(&seeded, 80) ? 0x80 : RANDOM_PICK(&seeded, EDGES)));
            compare_utf8();
            add_characters_up_to(text.length + random_below(&seeded, 80));
            compare_utf8();
        }
    }
}

int main(void) {
    static const char *const NAMES[VECTORS_COUNT] = {"portable", "NEON", "SSE2", "AVX2", "AVX-512"};
    for (Vectors vectors = 0; vectors < VECTORS_COUNT; vectors++)
        if (cpu_has(vectors))
            printf("# testing %s\n", NAMES[vectors]);
    seeded = random_seeded(64);
    RUN(every_scan_lists_the_tokens_of_the_portable_one);
    RUN(every_piece_reads_alike_at_every_offset_of_two_blocks);
    RUN(every_piece_reads_alike_across_the_end_of_each_window);
    RUN(runs_of_backslashes_of_any_length_read_alike);
    RUN(a_duplicate_key_is_found_in_objects_of_any_size);
    RUN(generated_text_reads_alike_whole_or_damaged_and_within_limits);
    RUN(utf8_is_judged_alike_at_every_offset);
    readers_free(&readers);
    buffer_free(&text);
    return check_finish();
}
