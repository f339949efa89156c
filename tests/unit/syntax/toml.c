#include "support/reading.h"

#define TOML ((Reading){.is_toml = true, .options = READ_DEFAULTS})

static void numbers_are_spelt_as_JSON_spells_them(void) {
    CHECK_READS(TOML, "a = [+1_000, -0, 0xdead_BEEF, 0o17, 0b101, -0.0, 1_0.0_1E+0_2, true]",
                "{\"a\":[1000,0,3735928559,15,5,-0.0,10.01E+02,true]}");
    CHECK_READS(TOML, "a = [inf, +inf, -inf, -nan]",
                "{\"a\": [Infinity, Infinity, -Infinity, NaN]}");
    CHECK_READS(TOML, "a = 01", "1:5: \"01\" is not a valid number...");
    CHECK_READS(TOML, "a = 1__0", "1:5: \"1__0\" is not a valid number...");
    CHECK_READS(TOML, "a = 1.", "1:5: \"1.\" is not a valid number...");
    CHECK_READS(TOML, "a = .5", "1:5: \".5\" is not a valid number...");
    CHECK_READS(TOML, "a = 1e", "1:5: \"1e\" is not a valid number...");
    CHECK_READS(TOML, "a = +0x1", "1:5: \"+0x1\" is not a valid number...");
    CHECK_READS(TOML, "a = 0o8", "1:5: \"0o8\" is not a valid number...");
}

static void dates_are_strings_as_RFC_3339_spells_them(void) {
    CHECK_READS(TOML, "a = [2000-02-29, 1979-05-27 07:32z, 07:32, 23:59:60.5]",
                "{\"a\":[\"2000-02-29\",\"1979-05-27T07:32:00Z\",\"07:32:00\",\"23:59:60.5\"]}");
    CHECK_READS(TOML, "a = 1979-05-27t07:32:00-07:00 # c", "{\"a\":\"1979-05-27T07:32:00-07:00\"}");
    CHECK_READS(TOML, "a = 1900-02-29", "1:5: \"1900-02-29\" is not a valid date or time");
    CHECK_READS(TOML, "a = 2000-13-01", "1:5: \"2000-13-01\" is not a valid date or time");
    CHECK_READS(TOML, "a = 24:00", "1:5: \"24:00\" is not a valid date or time");
    CHECK_READS(TOML, "a = 07:32.5", "1:5: \"07:32.5\" is not a valid date or time");
    CHECK_READS(TOML, "a = 07:32Z", "1:5: \"07:32Z\" is not a valid date or time");
    CHECK_READS(TOML, "a = 2000-01-01T00:00+24:00",
                "1:5: \"2000-01-01T00:00+24:00\" is not a valid date or time");
}

static void strings_of_all_four_kinds_are_decoded(void) {
    CHECK_READS(TOML, "a = \"\\e\\x41\\u00e9\\U0001F600\\t\"", "{\"a\":\"\\u001bAé😀\\t\"}");
    CHECK_READS(TOML, "a = 'C:\\dir'", "{\"a\":\"C:\\\\dir\"}");
    CHECK_READS(TOML, "a = \"\"\"\r\nx\r\ny \\  \n\n  z\"\"\"\"\"", "{\"a\":\"x\\ny z\\\"\\\"\"}");
    CHECK_READS(TOML, "a = ''''\\'' '''", "{\"a\":\"'\\\\'' \"}");
    CHECK_READS(TOML, "\"\" = \"\"", "{\"\":\"\"}");
    CHECK_READS(TOML, "a = \"\\ud800\"", "1:6: this escape is not a Unicode character");
    CHECK_READS(TOML, "a = \"C:\\dir\"", "1:8: unknown escape...");
    CHECK_READS(TOML, "a = \"\\u12\"", "1:6: \\x takes 2...");
    CHECK_READS(TOML, "a = \"\177\"", "1:6: a control character...");
    CHECK_READS(TOML, "a = \"b\nc = 1",
                "1:7: missing the closing quote of the string that began at line 1, column 5");
    CHECK_READS(TOML, "\"\"\"a\"\"\" = 1", "1:1: a key cannot be a multi-line string");
}

static void tables_may_be_added_to_in_any_order(void) {
    CHECK_READS(TOML, "", "{}");
    CHECK_READS(TOML, "[a.b]\nx = 1\n[c]\n[a]\nd.e = 2\n[a.d.f]",
                "{\"a\":{\"b\":{\"x\":1},\"d\":{\"e\":2,\"f\":{}}},\"c\":{}}");
    CHECK_READS(TOML, "[[a]]\n[a.b]\n[c]\n[[a]]\n[[a.b]]",
                "{\"a\":[{\"b\":{}},{\"b\":[{}]}],\"c\":{}}");
    CHECK_READS(TOML, "a = { # c\n  b.c = [{}, [],],\n  b.d = 1,\n}",
                "{\"a\":{\"b\":{\"c\":[{},[]],\"d\":1}}}");
}

static void nothing_may_be_defined_twice(void) {
    CHECK_READS(TOML, "a = 1\n\"a\" = 2",
                "2:1: duplicate key \"a\"; the first is at line 1, column 1");
    CHECK_READS(TOML, "[a]\n[a]", "2:2: duplicate key...");
    CHECK_READS(TOML, "a.b = 1\n[a]", "2:2: duplicate key...");
    CHECK_READS(TOML, "a = []\n[[a]]", "2:3: duplicate key...");
    CHECK_READS(TOML, "a = {}\na.b = 1",
                "2:1: cannot add to \"a\"; it was written as an inline table at line 1, column 1");
    CHECK_READS(TOML, "a = 1\n[a.b]", "2:2: cannot add to \"a\", which is not a table...");
    CHECK_READS(TOML, "[a.b]\n[a]\nb.c = 1", "3:1: cannot add to \"b\" with a dotted key...");
}

static void the_last_of_allowed_duplicates_wins(void) {
    Reading reading = TOML;
    reading.options.allow_duplicate_keys = true;
    CHECK_READS(reading, "a = [1]\nb = 2\na = 3\n[t]\nx = 1\n[t]\ny = 2",
                "{\"a\":3,\"b\":2,\"t\":{\"y\":2}}");
}

static void a_duplicate_is_found_among_many_keys(void) {
    Buffer source = {0};
    for (int i = 0; i < 100000; i++)
        buffer_printf(&source, "[k%d]\n", i);
    buffer_add_string(&source, "[k3]");
    CHECK_READS(TOML, buffer_string(&source),
                "100001:2: duplicate key \"k3\"; the first is at line 4, column 2");
    buffer_free(&source);
}

static void a_table_is_placed_at_the_key_of_its_header(void) {
    Reading reading = TOML;
    reading.showing = SHOW_PLACES;
    CHECK_READS(reading, "[a.b]\n\"é\" = [1, \"x\"]\n[a]", "1:1 3:2 3:2 1:4 1:4 2:1 2:7 2:8 2:11");
    CHECK_READS(reading, "[[a]]\n[[a]]", "1:1 1:3 1:3 1:3 2:3");
}

static void errors_say_what_was_expected(void) {
    CHECK_READS(TOML, "a: 1", "1:2: expected \"=\" after the key, found \":\"");
    CHECK_READS(TOML, "a =\n", "1:4: expected a value, found the end of the line");
    CHECK_READS(TOML, "a = yes", "1:5: \"yes\" is not a value; a string needs quotes");
    CHECK_READS(TOML, "a = 1 b = 2", "1:7: expected the end of the line, found \"b\"");
    CHECK_READS(TOML, "é = 1", "1:1: expected a key, found \"é\" (U+00E9)");
    CHECK_READS(TOML, "[a", "1:3: expected \"]\" to end the header, found the end of the file");
    CHECK_READS(
        TOML, "a = [1\nb = 2",
        "2:1: expected \",\" or \"]\", found \"b\" in the array that began at line 1, column 5");
    CHECK_READS(TOML, "a = {b = 1,",
                "1:12: missing \"}\" in the inline table that began at line 1, column 5");
}

static void nesting_of_every_kind_is_limited(void) {
    Reading reading = TOML;
    reading.options.max_depth = 3;
    CHECK_READS(reading, "a = [[1]]", "{\"a\":[[1]]}");
    CHECK_READS(reading, "a = [[[1]]]", "limit 1:7: nested deeper...");
    CHECK_READS(reading, "a.b.c.d = 1", "limit 1:5: nested deeper...");
    CHECK_READS(reading, "[[a.b]]", "limit 1:5: nested deeper...");
}

static void a_raised_depth_limit_needs_no_stack(void) {
    ReadOptions options = READ_DEFAULTS;
    options.max_depth = SIZE_MAX;
    Buffer source = {0};
    add_repeated(&source, "a={b.", 200000);
    buffer_add_string(&source, "c=1");
    add_repeated(&source, "}", 200000);
    Document document = {0};
    ReadError error;
    CHECK(toml_read(&document, buffer_text(&source), &options, &error) == READ_OK);
    CHECK(document.count == 800003 && document.values->span == document.count);
    document_free(&document);
    buffer_free(&source);
}

int main(void) {
    RUN(numbers_are_spelt_as_JSON_spells_them);
    RUN(dates_are_strings_as_RFC_3339_spells_them);
    RUN(strings_of_all_four_kinds_are_decoded);
    RUN(tables_may_be_added_to_in_any_order);
    RUN(nothing_may_be_defined_twice);
    RUN(the_last_of_allowed_duplicates_wins);
    RUN(a_duplicate_is_found_among_many_keys);
    RUN(a_table_is_placed_at_the_key_of_its_header);
    RUN(errors_say_what_was_expected);
    RUN(nesting_of_every_kind_is_limited);
    RUN(a_raised_depth_limit_needs_no_stack);
    return check_finish();
}
