/* Compile, then validate. The input is a schema on its first line and an instance on each of the
 * others, and the schema is an instance too. Its length chooses the options. No `$ref` reaches the
 * file system or the network: see support/trial.h. */
#include "support/trial.h"
#include "syntax/json/json.h"

#include <assert.h>
#include <stdio.h>

enum { MAX_DEPTH = 24, MAX_STEPS = 100000, MOST_INSTANCES = 8 };

static void judge_lines(Trial *trial, Text input) {
    ReadOptions options = {.max_depth = MAX_DEPTH, .max_size = DOCUMENT_LARGEST};
    Buffer line = {0};
    Document document = {0};
    ReadError error;
    for (size_t count = 0; input.length && count < MOST_INSTANCES; count++) {
        line.length = 0;
        buffer_add(&line, text_slice(input, 0, text_find(input, '\n')));
        input = text_from(input, line.length + 1);
        if (json_read(&document, buffer_text(&line), 0, SYNTAX_JSON, &options, &error) != READ_OK)
            continue;
        const char *wrong = trial_disagreement(trial, &document);
        if (wrong)
            fprintf(stderr, "line %zu: %s\n", count + 1, wrong);
        assert(!wrong);
    }
    document_free(&document);
    buffer_free(&line);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Text input = {(const char *)data, size};
    SchemaOptions options = options_from_bits(size % 2 ? 4 | 8 : (unsigned)size / 2, MAX_DEPTH);
    options.unused = size % 3 == 0;
    Trial trial;
    if (trial_start(&trial, text_slice(input, 0, text_find(input, '\n')), &options, MAX_STEPS))
        judge_lines(&trial, input);
    assert(!trial.program == (trial.problems.worst >= STATUS_BAD_SCHEMA));
    assert(trial.program || trial.problems.list.count);
    trial_end(&trial);
    return 0;
}
