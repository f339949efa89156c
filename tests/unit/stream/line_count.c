/* Each way to count lines, against a loop over single bytes. */
#include "stream/line_count.h"
#include "base/buffer.h"
#include "support/check.h"
#include "support/random.h"

static void check_count(Text text) {
    size_t expected = 0;
    for (size_t i = 0; i < text.length; i++)
        expected += text.data[i] == '\n';
    CHECK(count_line_feeds(text) == expected && count_line_feeds_portable(text) == expected);
}

/* A vector's lanes count in bytes, so a long run of line feeds could overflow them. */
static void line_feeds_are_counted_at_any_length_and_density(void) {
    static const size_t PERCENTS[] = {0, 3, 50, 100};
    Random random = {1};
    Buffer bytes = {0};
    for (size_t p = 0; p < COUNT_OF(PERCENTS); p++) {
        for (bytes.length = 0; bytes.length < 100000;)
            buffer_add_byte(&bytes, random_percent(&random, PERCENTS[p]) ? '\n' : '\x8A');
        Text all = buffer_text(&bytes);
        for (size_t length = 0; length < all.length - 64; length += 1 + length / 100) {
            size_t start = random_below(&random, 64);
            check_count(text_slice(all, start, start + length));
        }
    }
    buffer_free(&bytes);
}

int main(void) {
    RUN(line_feeds_are_counted_at_any_length_and_density);
    return check_finish();
}
