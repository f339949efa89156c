#include "support/reading.h"
#include "syntax/yaml/bytes.h"

#define YAML ((Reading){.options = READ_DEFAULTS})

static void scalars_are_typed_by_the_core_schema(void) {
    CHECK_READS(
        YAML, "[on, no, 2024-04-09, 18:45, 1_000, 0b1, 0x, ., +, 1e, tRUE, \"1\"]",
        "[\"on\",\"no\",\"2024-04-09\",\"18:45\",\"1_000\",\"0b1\",\"0x\",\".\",\"+\",\"1e\",\"tRUE\",\"1\"]");
    CHECK_READS(YAML, "[True, FALSE, ~, Null, {a: }]", "[true,false,null,null,{\"a\":null}]");
    CHECK_READS(YAML, "[007, +1, 0o17, 0xfF, .5, -1., 1E+3, 0x10000000000000000]",
                "[7,1,15,255,0.5,-1.0,1E+3,18446744073709551616]");
    CHECK_READS(YAML, "[.inf, -.Inf, +.INF, .NaN]", "[Infinity, -Infinity, Infinity, NaN]");
    CHECK_READS(YAML, "1e1234567890123456789", "limit 1:1: ...");
}

static void standard_tags_are_honoured_and_others_are_passed_over(void) {
    CHECK_READS(YAML, "[!!str 1, !!int \"2\", !!float 3, ! 4, !Ref 5, !Sub {a: b}, !!binary 1234]",
                "[\"1\",2,3.0,\"4\",5,{\"a\":\"b\"},\"1234\"]");
    CHECK_READS(YAML, "a: !!int x", "1:4: this value is not what its tag !!int says");
    CHECK_READS(YAML, "!!map [1]", "1:1: this value is not what its tag !!map says");
    CHECK_READS(YAML, "%TAG !y! tag:yaml.org,2002:\n--- !y!str 1", "\"1\"");
}

static void keys_are_strings_as_they_are_written(void) {
    CHECK_READS(YAML, "{3.10: a, true: b, ~: c}", "{\"3.10\":\"a\",\"true\":\"b\",\"~\":\"c\"}");
    CHECK_READS(YAML, "&k 0x10: a\nb: *k\nc:\n  *k: d",
                "{\"0x10\":\"a\",\"b\":16,\"c\":{\"0x10\":\"d\"}}");
    CHECK_READS(YAML, "? [a]\n: b", "1:3: a key must be a scalar, not a list");
    CHECK_READS(YAML, "- &a {}\n- *a : b", "2:3: a key must be a scalar, not a mapping");
    CHECK_READS(YAML, "1: a\n\"1\": b",
                "2:1: duplicate key \"1\"; the first is at line 1, column 1");
}

static void an_allowed_duplicate_key_does_not_disturb_anchors(void) {
    Reading reading = YAML;
    reading.options.allow_duplicate_keys = true;
    CHECK_READS(reading, "- {a: &x [1], b: &y [2], a: 3}\n- *x\n- *y",
                "[{\"b\":[2],\"a\":3},[1],[2]]");
}

static void every_document_of_a_stream_is_read(void) {
    CHECK_READS(YAML, "", "null");
    CHECK_READS(YAML, "# nothing\n", "null");
    CHECK_READS(YAML, "---\n# nothing\n", "null");
    CHECK_READS(YAML, "...\n", "null");
    CHECK_READS(YAML, "\uFEFF\uFEFF", "null");
    CHECK_READS(YAML, "1\n---\n# nothing\n", "1");
    CHECK_READS(YAML, "1\n---\n---\n2", "1 | null | 2");
    CHECK_READS(YAML, "1\n...\n2\n...\n...\n# end", "1 | 2");
    CHECK_READS(YAML, "1\n---\n...\n", "1 | null");
    CHECK_READS(YAML, "1\r---\r2\r\n---\r\n", "1 | 2");
    CHECK_READS(YAML, "a\n---b", "\"a ---b\"");
    CHECK_READS(YAML, "# c\n\uFEFFa: 1\n\uFEFF---\n\uFEFFb: 2", "{\"a\":1} | {\"b\":2}");
}

static void a_broken_document_does_not_stop_the_next(void) {
    CHECK_READS(YAML, "\"a\n---\n2", "1:1: this quote is never closed | 2");
    CHECK_READS(YAML, "&a 1\n---\n*a", "1 | 3:1: the alias to \"a\" has no anchor...");
}

static void records_cover_the_source(void) {
    Arena arena = {0};
    YamlStream *stream =
        yaml_stream_new(arena_copy(&arena, TEXT("# a\n1\n...\n# b\n--- [\n--- 3")), &READ_DEFAULTS);
    static const char *const RECORDS[] = {"# a\n1\n...\n", "# b\n--- [\n", "--- 3"};
    Document document = {0};
    ReadError error;
    for (size_t i = 0; i < COUNT_OF(RECORDS); i++) {
        CHECK(yaml_stream_next(stream, &document, &error) != READ_END);
        CHECK_TEXT(yaml_stream_record(stream), RECORDS[i]);
    }
    yaml_stream_free(stream);
    document_free(&document);
    arena_free(&arena);
}

static void check_comments(const char *source, const char *expected) {
    Arena arena = {0};
    YamlStream *stream = yaml_stream_new(arena_copy(&arena, text_of(source)), &READ_DEFAULTS);
    Document document = {0};
    Buffer found = {0};
    for (ReadError error; yaml_stream_next(stream, &document, &error) != READ_END;) {
        size_t count;
        const Text *comments = yaml_stream_comments(stream, &count);
        for (size_t i = 0; i < count; i++)
            buffer_add(&found, comments[i]);
        buffer_add_string(&found, yaml_stream_is_empty(stream) ? "(empty);" : ";");
    }
    CHECK_TEXT(buffer_text(&found), expected);
    yaml_stream_free(stream);
    document_free(&document);
    buffer_free(&found);
    arena_free(&arena);
}

static void each_document_has_its_own_comments(void) {
    check_comments("#a\n--- #b\nk: | #c\n  #text\nl: \"\n#text\" #d\n--- #e\n--- ~ #f",
                   "#a#b#c#d;#e(empty);#f;");
    check_comments("k: [ #a\n1]\n... #b\n#c\n2", "#a#b;#c;");
    check_comments("#a\nk: @ #lost\n#b\n", "#a#b;");
}

static void of_two_merge_keys_the_later_wins(void) {
    CHECK_READS(YAML, "{<<: {x: 1, y: 1}, z: 0, <<: [{y: 2, z: 2}, {y: 3}]}",
                "{\"x\":1,\"z\":0,\"y\":2}");
    CHECK_READS(YAML, "{<<: {}, <<: {}, a: 1, a: 2}", "1:24: duplicate key \"a\"...");
}

static void a_duplicate_key_is_found_among_many(void) {
    Buffer source = {0};
    for (int i = 0; i < 3000; i++)
        buffer_printf(&source, "k%d: {k7: 1, k%d: 2}\n", i, i + 8);
    buffer_add_string(&source, "k7: 3");
    CHECK_READS(YAML, buffer_string(&source), "3001:1: duplicate key \"k7\"...");
    buffer_free(&source);
}

static void the_portable_mask_agrees_with_the_processors(void) {
    for (unsigned mask = 0; mask < 1U << BYTES_AT_ONCE; mask++) {
        Bytes matches = {0};
        for (int i = 0; i < BYTES_AT_ONCE; i++)
            matches[i] = mask >> i & 1 ? -1 : 0;
        CHECK(bytes_mask_portable(matches) == mask && bytes_mask(matches) == mask);
    }
}

static void own_keys_win_over_merges_and_earlier_merges_over_later(void) {
    CHECK_READS(YAML, "- &a {x: 1, y: 1}\n- &b {y: 2, z: 2}\n- {<<: [*a, *b], x: 3}",
                "[{\"x\":1,\"y\":1},{\"y\":2,\"z\":2},{\"y\":1,\"z\":2,\"x\":3}]");
    CHECK_READS(YAML, "- &l [{x: 1}, {}]\n- <<: *l", "[[{\"x\":1},{}],{\"x\":1}]");
    CHECK_READS(YAML, "- &m {<<: &n {a: &p [1]}, b: &q [2]}\n- [*m, *n, *p, *q]",
                "[{\"a\":[1],\"b\":[2]},[{\"a\":[1],\"b\":[2]},{\"a\":[1]},[1],[2]]]");
    CHECK_READS(YAML, "\"<<\": <<", "{\"<<\":\"<<\"}");
    CHECK_READS(YAML, "<<: 1", "1:5: \"<<\" can only merge...");
    CHECK_READS(YAML, "<<: [[]]", "1:6: \"<<\" can only merge...");
    CHECK_READS(YAML, "- &l [1]\n- <<: *l", "2:7: \"<<\" can only merge...");
}

static void an_alias_means_the_nearest_anchor_before_it(void) {
    CHECK_READS(YAML, "[&a 1, *a, &a [2], *a]", "[1,1,[2],[2]]");
    CHECK_READS(YAML, "&a [*a]", "1:5: the alias to \"a\" is inside the value that it stands for");
}

static void every_key_and_value_has_its_true_place(void) {
    Reading reading = YAML;
    reading.showing = SHOW_PLACES;
    CHECK_READS(reading, "é: [😀, \"x\"]\r\nb:\r\n  - 1", "1:1 1:1 1:4 1:5 1:8 2:1 3:3 3:5");
    CHECK_READS(reading, "- &a [1]\n- *a", "1:1 1:3 1:7 2:3 1:7");
    CHECK_READS(reading, "é\n---\n[?é, \"\\ud83d\\ude00\u2028\", &a.b x,\n\t\n {k:}, y]",
                "1:1 | 3:1 3:2 3:6 3:23 5:2 5:3 5:5 5:8");
}

static void what_YAML_1_1_reads_otherwise_is_read_as_1_2_says(void) {
    CHECK_READS(YAML, "[?x, {?k: ?v}]", "[\"?x\",{\"?k\":\"?v\"}]");
    CHECK_READS(YAML, "[&a :b]", "[\":b\"]");
    CHECK_READS(YAML, "[&x:y 1, *x:y]", "[1,1]");
    CHECK_READS(YAML, "[\"a\302\205b\", c\u2028d]", "[\"a\\u0085b\",\"c\\u2028d\"]");
    CHECK_READS(YAML, "# a\u2028b: 1\nc", "\"c\"");
    CHECK_READS(YAML, "[\U00010085, \302\205]", "[\"\U00010085\",\"\\u0085\"]");
    CHECK_READS(YAML, "[?, : a]", "1:3: a key is missing here...");
    CHECK_READS(YAML, "&a: x", "\"x\"");
    CHECK_READS(YAML, "- &a: x\n- *a:\n- &b y\n- *b: 1", "[\"x\",\"x\",\"y\",{\"y\":1}]");
}

static void a_block_of_text_keeps_or_folds_its_lines(void) {
    CHECK_READS(YAML, "- |\n a\n\n  b\n\n- |-\n a\n\n- |+\n a\n\n- |\n a",
                "[\"a\\n\\n b\\n\",\"a\",\"a\\n\\n\",\"a\"]");
    CHECK_READS(YAML, ">\n a\n b\n\n c\n  d\n e\n", "\"a b\\nc\\n d\\ne\\n\"");
    CHECK_READS(YAML, "a:\r\n  b: |1- # c\r\n    x\r\n   y\r\n", "{\"a\":{\"b\":\" x\\ny\"}}");
    CHECK_READS(YAML, "--- |\n# text", "\"# text\"");
    CHECK_READS(YAML, "a: |\n  \tb", "{\"a\":\"\\tb\"}");
    CHECK_READS(YAML, "a: |+\n  b\n  ", "{\"a\":\"b\\n\\n\"}");
    CHECK_READS(YAML, "a: |\n\t\nb: 1", "2:1: a tab cannot indent...");
    CHECK_READS(YAML, "a: > b", "1:4: a block of text starts on the line after...");
}

static void a_key_in_braces_may_span_lines(void) {
    CHECK_READS(YAML, "{long\n key\n : 1, \"b\"\n :2}", "{\"long key\":1,\"b\":2}");
    CHECK_READS(YAML, "a: {b\n: 1}", "2:1: this \":\" needs its key before it on its line, or...");
    CHECK_READS(YAML, "[b\n : 1]", "2:2: expected \",\" or \"]\"...");
}

static void slips_that_most_parsers_accept_are_accepted(void) {
    CHECK_READS(YAML, "a: [\n1,\n]\nb: \"c\nd\"#e\nf:\n|\n g",
                "{\"a\":[1],\"b\":\"c d\",\"f\":\"g\"}");
    CHECK_READS(YAML, "[-, {a:[1]}]", "[\"-\",{\"a\":[1]}]");
}

static void what_YAML_1_1_refuses_is_read(void) {
    CHECK_READS(YAML, "[::1, {a: :b}, {\"c\" :d}]", "[\"::1\",{\"a\":\":b\"},{\"c\":\"d\"}]");
    CHECK_READS(YAML, "- {a:, b:}\n- c:,d", "[{\"a\":null,\"b\":null},\"c:,d\"]");
    CHECK_READS(YAML, "[&a.b 1, !t &a_b 2, &é 3, *a.b, *é, rm *.js]", "[1,2,3,1,3,\"rm *.js\"]");
    CHECK_READS(YAML, "- \"\\ud83d\\ude00\"\n- \\ud83d\\ude00", "[\"😀\",\"\\\\ud83d\\\\ude00\"]");
    CHECK_READS(YAML, "\"\177\302\200\"", "\"\\u007f\\u0080\"");
    CHECK_READS(YAML, "%YAML 1.3\n%OTHER x\n--- 1", "1");
    CHECK_READS(YAML, "a: b\n\t\n\t# c\nd: |\n  x\n\t\n  \t\n  y",
                "{\"a\":\"b\",\"d\":\"x\\n\\n\\t\\ny\"}");
    CHECK_READS(YAML, "-\ta\n- |\n  -\tb", "[\"a\",\"-\\tb\"]");
    CHECK_READS(YAML, "\t{\"a\":\n\t1}", "{\"a\":1}");
}

static void errors_say_what_was_done_wrong(void) {
    CHECK_READS(YAML, "a:\n\tb: 1", "2:1: a tab cannot indent YAML; use spaces");
    CHECK_READS(YAML, "-\ta: 1", "1:2: a tab cannot indent...");
    CHECK_READS(YAML, "a: b\n\t--- c\n\t\n", "2:1: a tab cannot indent...");
    CHECK_READS(
        YAML, "a: \"x\nb: \"y\"",
        "1:4: this quote is not closed on its line, so its text runs on to the quote at line 2, column 4");
    CHECK_READS(YAML, "a: 'it's'", "1:8: text follows a closing quote...");
    CHECK_READS(YAML, "key: a: b", "1:7: a value that has \": \" in it needs quotes...");
    CHECK_READS(YAML, "a: {{ b }}", "1:4: this looks like a template...");
    CHECK_READS(YAML, "a: 1\n{% if b %}", "2:1: this looks like a template...");
    CHECK_READS(YAML, "a: 1\n  b: 2", "2:4: a key cannot start here...");
    CHECK_READS(YAML, "a: 1\nb\nc: 2", "2:1: expected a key...");
    CHECK_READS(YAML, "a:\n    b: 1\n  c: 2", "3:3: this line does not line up...");
    CHECK_READS(YAML, "a: [1", "1:4: this \"[\" is never closed");
    CHECK_READS(YAML, "{a: b c: d}",
                "1:8: expected \",\" or \"}\" in the mapping that began at line 1, column 1");
    CHECK_READS(YAML, "a: @b", "1:4: text that starts with this character needs quotes");
    CHECK_READS(YAML, "\"C:\\dir\"", "1:4: unknown escape...");
    CHECK_READS(YAML, "é: \001", "1:4: the control character U+0001...");
    CHECK_READS(YAML, "%YAML 2.0\n--- 1", "1:1: only version 1...");
    CHECK_READS(YAML, "a: 1\n\"b\":2",
                "2:4: outside brackets, a key's \":\" needs a space after it");
    CHECK_READS(YAML, "[\"\177\", \177]", "1:7: the control character U+007F...");
    CHECK_READS(YAML, "%a", "1:1: \"---\" must follow a directive...");
    CHECK_READS(YAML, "a: \xE9t", "1:4: ...");
}

static void nesting_is_limited_also_through_aliases(void) {
    Reading reading = YAML;
    reading.options.max_depth = 3;
    CHECK_READS(reading, "[[[1]]]", "[[[1]]]");
    CHECK_READS(reading, "[[[[1]]]]",
                "limit 1:4: nested deeper than the limit of 3 levels; --max-depth raises it");
    CHECK_READS(reading, "[&a [[1]], [*a]]", "limit 1:13: nested deeper...");
    CHECK_READS(reading, "[&a {b: []}, {<<: [*a]}]", "[{\"b\":[]},{\"b\":[]}]");
}

static void the_size_limit_is_for_each_document(void) {
    Reading reading = YAML;
    reading.options.max_size = 10;
    CHECK_READS(reading, "1234567\n--- 12345\n--- 1234567", "1234567 | 12345 | limit 3:1: ...");
}

static void aliases_cannot_grow_without_bound(void) {
    Buffer laughs = {0}, text = {0};
    buffer_add_string(&laughs, "- &0 [x]\n");
    for (int i = 0; i < 40; i++)
        buffer_printf(&laughs, "- &%d [*%d, *%d]\n", i + 1, i, i);
    CHECK_READS(
        YAML, buffer_string(&laughs),
        "limit 21:8: aliases expand to more than the limit of 67108864 bytes; --max-size raises it");
    buffer_add_string(&text, "- &a [");
    add_repeated(&text, "x", 1 << 20);
    buffer_add_string(&text, "]\n");
    add_repeated(&text, "- *a\n", 100);
    CHECK_READS(YAML, buffer_string(&text), "limit 65:3: aliases expand...");
    buffer_free(&laughs);
    buffer_free(&text);
}

static void deep_brackets_cost_no_more_than_shallow_ones(void) {
    Buffer source = {0}, json = {0};
    add_repeated(&source, "[", 1000);
    add_repeated(&source, "1,", 200000);
    buffer_add_byte(&source, '1');
    add_repeated(&source, "]", 1000);
    add_outcomes(&json, YAML, buffer_text(&source));
    CHECK(text_equal(buffer_text(&json), buffer_text(&source)));
    buffer_free(&source);
    buffer_free(&json);
}

int main(void) {
    RUN(scalars_are_typed_by_the_core_schema);
    RUN(standard_tags_are_honoured_and_others_are_passed_over);
    RUN(keys_are_strings_as_they_are_written);
    RUN(an_allowed_duplicate_key_does_not_disturb_anchors);
    RUN(every_document_of_a_stream_is_read);
    RUN(a_broken_document_does_not_stop_the_next);
    RUN(records_cover_the_source);
    RUN(each_document_has_its_own_comments);
    RUN(of_two_merge_keys_the_later_wins);
    RUN(a_duplicate_key_is_found_among_many);
    RUN(the_portable_mask_agrees_with_the_processors);
    RUN(own_keys_win_over_merges_and_earlier_merges_over_later);
    RUN(an_alias_means_the_nearest_anchor_before_it);
    RUN(every_key_and_value_has_its_true_place);
    RUN(what_YAML_1_1_reads_otherwise_is_read_as_1_2_says);
    RUN(what_YAML_1_1_refuses_is_read);
    RUN(a_block_of_text_keeps_or_folds_its_lines);
    RUN(a_key_in_braces_may_span_lines);
    RUN(slips_that_most_parsers_accept_are_accepted);
    RUN(errors_say_what_was_done_wrong);
    RUN(nesting_is_limited_also_through_aliases);
    RUN(the_size_limit_is_for_each_document);
    RUN(aliases_cannot_grow_without_bound);
    RUN(deep_brackets_cost_no_more_than_shallow_ones);
    return check_finish();
}
