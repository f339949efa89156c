/* The unit tests' harness. A test is a function named for the behaviour that it shows; main calls
 * RUN on each and returns check_finish(). The output is TAP. */
#pragma once

#include "base/text.h"

#include <stdio.h>

static int check_tests, check_failed_tests, check_failures;
static const char *check_skip_reason;

#define CHECK(condition) check_true((condition), #condition, __FILE__, __LINE__)
#define CHECK_TEXT(found, expected) check_text((found), (expected), __FILE__, __LINE__)
#define RUN(test) check_run(test, #test)

static inline bool check_true(bool holds, const char *condition, const char *file, int line) {
    if (!holds && check_failures++ < 20)
        printf("# %s:%d: %s\n", file, line, condition);
    return holds;
}

static inline bool check_text(Text found, const char *expected, const char *file, int line) {
    bool same = text_equal(found, text_of(expected));
    if (!same && check_failures++ < 20)
        printf("# %s:%d: found '%.*s', expected '%s'\n", file, line, TEXT_ARGS(found), expected);
    return same;
}

/* Marks the running test as skipped. The test then returns. */
static inline void check_skip(const char *reason) {
    check_skip_reason = reason;
}

static inline void check_run(void (*test)(void), const char *name) {
    check_failures = 0;
    check_skip_reason = NULL;
    test();
    check_failed_tests += check_failures > 0;
    printf("%s %d ", check_failures ? "not ok" : "ok", ++check_tests);
    for (; *name; name++)
        putchar(*name == '_' ? ' ' : *name);
    if (check_skip_reason)
        printf(" # skip %s", check_skip_reason);
    putchar('\n');
    fflush(stdout);
}

static inline int check_finish(void) {
    printf("1..%d\n", check_tests);
    return check_failed_tests > 0;
}
