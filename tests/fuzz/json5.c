/* The careful reader, in all three of its syntaxes. Each must accept what the stricter one does,
 * what it accepts must survive being written, and half of that must be sound or else truncated. */
#include "base/utf8.h"
#include "support/documents.h"

#include <assert.h>

static void check_accepted(Sample *sample, Text input, Syntax syntax, const ReadOptions *options) {
    assert(utf8_valid_length_portable(input) == input.length);
    Sample again = {0};
    Buffer written = {0};
    bool is_json = json_write(&written, sample->document.values);
    sample_read_with(&again, buffer_text(&written), SYNTAX_JSON, options);
    assert(again.status == READ_OK && (!is_json || samples_are_identical(sample, &again)));
    json_write_brief(&written, sample->document.values, input.length / 2);

    sample_read_with(&again, text_slice(input, 0, input.length / 2), syntax, options);
    assert(again.status == READ_OK || again.error.truncated);
    buffer_free(&written);
    sample_free(&again);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const Syntax SYNTAXES[] = {SYNTAX_JSON, SYNTAX_JSONC, SYNTAX_JSON5};
    ReadOptions options = READ_DEFAULTS;
    options.allow_duplicate_keys = size % 2;
    Text input = {(const char *)data, size};
    Sample samples[COUNT_OF(SYNTAXES)] = {0};
    for (size_t i = 0; i < COUNT_OF(SYNTAXES); i++) {
        Sample *sample = &samples[i];
        if (sample_read_with(sample, input, SYNTAXES[i], &options))
            check_accepted(sample, input, SYNTAXES[i], &options);
        else
            assert(sample->error.offset <= size && sample->error.message[0]);
        /* U+2028 and U+2029 end a comment only in JSON5. */
        if (i > 0 && samples[i - 1].status == READ_OK && !memmem(data, size, "\xE2\x80", 2))
            assert(sample->status == READ_OK && samples_are_identical(sample, &samples[i - 1]));
    }
    for (size_t i = 0; i < COUNT_OF(SYNTAXES); i++)
        sample_free(&samples[i]);
    return 0;
}
