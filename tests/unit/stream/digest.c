/* Digests agree with the equality of values. */
#include "stream/digest.h"
#include "support/check.h"
#include "syntax/reader.h"

static const char VALUES[] =
    "[0, -0, 0.0e5, 1, 1.0, 10e-1, -1, 10, 0.1, \"1\", \"\", \"\\u0000\", null, false, true, [], {},"
    " 1234567890123456.7, 12345678901234567e-1, 1234567890123456, 12345678901234560, [[]], [0], [[], []],"
    " [[[]]], [1, 2], [2, 1], {\"a\": 1, \"b\": 2}, {\"b\": 2.0, \"a\": 1}, {\"a\": 2, \"b\": 1},"
    " \"abcdefgh\", \"abcdefghi\", \"\\u0061bcdefghi\", \"abcdefghj\", [\"1\"], [1]]";

static void two_values_have_one_digest_only_if_they_are_equal(void) {
    Buffer source = {0};
    buffer_add_string(&source, VALUES);
    Document document = {0};
    ReadError error;
    CHECK(document_read(&document, buffer_text(&source), SYNTAX_JSON, &READ_DEFAULTS, &error) ==
          READ_OK);
    for (int is_lenient = 0; is_lenient < 2; is_lenient++) {
        Leniency leniency = is_lenient ? LENIENT_NUMBERS : LENIENT_NONE;
        FOR_ITEMS (a, document.values) {
            FOR_ITEMS (b, document.values) {
                Digest left = digest_of_value(a, leniency), right = digest_of_value(b, leniency);
                CHECK((left.high == right.high) == value_equal(a, b, leniency));
                CHECK((left.low == right.low) == value_equal(a, b, leniency));
            }
        }
    }
    document_free(&document);
    buffer_free(&source);
}

static void the_table_gives_the_first_index_also_after_it_has_grown(void) {
    DigestTable table = {0};
    for (size_t index = 0; index < 20000; index++) {
        Digest digest = {hash_mix(1, index % 10000), hash_mix(2, index % 10000)};
        CHECK(digest_table_add(&table, digest, index) == index % 10000);
    }
    digest_table_free(&table);
}

int main(void) {
    RUN(two_values_have_one_digest_only_if_they_are_equal);
    RUN(the_table_gives_the_first_index_also_after_it_has_grown);
    return check_finish();
}
