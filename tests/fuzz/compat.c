/* Compare two schemas, and find an example. The input is a schema on each of its first two lines,
 * and an instance on each of the others. No instance may contradict a proof. Its length chooses the
 * options. No `$ref` reaches the file system or the network: see support/trial.h. */
#include "compat/compat.h"

#include "compat/example.h"
#include "support/trial.h"
#include "syntax/reader.h"

#include <assert.h>

enum { MAX_DEPTH = 24, MAX_STEPS = 200000, MOST_INSTANCES = 8, EXAMPLES = 3 };

static const EngineOptions LIMITS = {.max_depth = MAX_DEPTH, .max_steps = MAX_STEPS};

static Verdict verdict_on(const Trial *trial, Text text) {
    ReadOptions options = {.max_depth = MAX_DEPTH, .max_size = DOCUMENT_LARGEST};
    Buffer padded = {0};
    buffer_add(&padded, text);
    Document document = {0};
    ReadError error;
    Verdict verdict = VERDICT_NONE;
    if (document_read(&document, buffer_text(&padded), SYNTAX_JSON, &options, &error) == READ_OK)
        verdict = engine_verdict(trial->optimized, &(Subject){.value = document.values});
    document_free(&document);
    buffer_free(&padded);
    return verdict;
}

static bool tells_apart(const Trial *old, const Trial *new, Text text) {
    return verdict_on(old, text) == VERDICT_VALID && verdict_on(new, text) == VERDICT_INVALID;
}

static void check_examples(const Trial *old, const Trial *new, bool is_compatible, Text instance) {
    Examples *examples = examples_new(old->program, &LIMITS, instance.length % 2);
    Buffer text = {0};
    Problems problems = {0};
    for (size_t i = 0; i < EXAMPLES; i++) {
        Status status = examples_next(examples, &text, &problems);
        assert(i || status != STATUS_BAD_DATA || verdict_on(old, instance) != VERDICT_VALID);
        if (status)
            break;
        assert(verdict_on(old, buffer_text(&text)) != VERDICT_INVALID);
        assert(!is_compatible || !tells_apart(old, new, buffer_text(&text)));
    }
    problems_free(&problems);
    buffer_free(&text);
    examples_free(examples);
}

static void compare(const Trial *old, const Trial *new, bool declared_only, Text instances) {
    Comparison comparison = {0};
    CompatOptions options = {.declared_only = declared_only};
    compat_compare(old->program, new->program, &options, &LIMITS, &comparison);
    bool is_compatible = !declared_only && comparison_status(&comparison) == STATUS_OK;
    FOR_LIST (change, comparison.breaks)
        assert(verdict_on(old, change->example) != VERDICT_INVALID &&
               verdict_on(new, change->example) != VERDICT_VALID);
    Buffer line = {0};
    comparison_add_json(&line, &comparison, TEXT("old"), TEXT("new"));
    buffer_free(&line);
    comparison_free(&comparison);
    check_examples(old, new, is_compatible, text_slice(instances, 0, text_find(instances, '\n')));
    for (size_t i = 0; i < MOST_INSTANCES && instances.length && is_compatible; i++)
        assert(!tells_apart(old, new, text_take_line(&instances)));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Text input = {(const char *)data, size};
    SchemaOptions options = options_from_bits(size % 2 ? 4 | 8 : (unsigned)size / 2, MAX_DEPTH);
    Trial old, new;
    bool is_sound = trial_start(&old, text_take_line(&input), &options, MAX_STEPS);
    if (trial_start(&new, text_take_line(&input), &options, MAX_STEPS) && is_sound)
        compare(&old, &new, size % 5 == 0, input);
    trial_end(&old);
    trial_end(&new);
    return 0;
}
