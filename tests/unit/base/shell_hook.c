/* Users' commands as hooks. */
#include "base/shell_hook.h"

#include "support/check.h"

#include <pthread.h>

enum { LARGE = 4 << 20 };

static HookResult call(const char *line, double timeout, Text argument, Text input,
                       Buffer *output) {
    size_t max_output = LARGE;
    ShellCommand command = {TEXT(""), line, &timeout, &max_output};
    Hook hook = command_hook(&command);
    return hook.call(hook.context, argument, input, output);
}

static void check_call(const char *line, double timeout, Text input, HookResult result,
                       const char *printed) {
    Buffer output = {0};
    CHECK(call(line, timeout, TEXT(""), input, &output) == result);
    CHECK_TEXT(buffer_text(&output), printed);
    buffer_free(&output);
}

static Buffer large_value(void) {
    Buffer value = {0};
    for (size_t i = 0; i < LARGE; i++)
        buffer_add_byte(&value, (char)(i % 251));
    return value;
}

static void exit_0_accepts_1_rejects_and_anything_else_is_a_break(void) {
    check_call("cat", 60, TEXT("a b"), HOOK_ACCEPTED, "a b");
    check_call("exit 1", 60, TEXT(""), HOOK_REJECTED, "");
    check_call("echo lost; exit 2", 60, TEXT(""), HOOK_BROKE, "the command exited with status 2");
    check_call("kill -9 $$", 60, TEXT(""), HOOK_BROKE, "the command was killed by signal 9");
}

static void the_argument_is_one_word_and_never_shell_syntax(void) {
    Buffer output = {0};
    CHECK(call("printf '<%s>'\n", 60, TEXT("a $(b) 'c' \"d\"; *"), TEXT(""), &output) ==
          HOOK_ACCEPTED);
    CHECK_TEXT(buffer_text(&output), "<a $(b) 'c' \"d\"; *>");
    buffer_free(&output);
}

static void a_large_value_need_not_be_read(void) {
    Buffer value = large_value();
    check_call("exec <&-; exit 1", 60, buffer_text(&value), HOOK_REJECTED, "");
    check_call("exec >&-; test $(wc -c) = 4194304", 60, buffer_text(&value), HOOK_ACCEPTED, "");
    buffer_free(&value);
}

static void *echo_large_value(void *is_same) {
    Buffer value = large_value(), output = {0};
    *(bool *)is_same = call("cat", 60, TEXT(""), buffer_text(&value), &output) == HOOK_ACCEPTED &&
                       text_equal(buffer_text(&value), buffer_text(&output));
    buffer_free(&value);
    buffer_free(&output);
    return NULL;
}

static void large_values_go_in_and_out_on_several_threads_at_once(void) {
    pthread_t threads[4];
    bool is_same[COUNT_OF(threads)] = {0};
    for (size_t i = 0; i < COUNT_OF(threads); i++)
        CHECK(pthread_create(&threads[i], NULL, echo_large_value, &is_same[i]) == 0);
    for (size_t i = 0; i < COUNT_OF(threads); i++)
        CHECK(pthread_join(threads[i], NULL) == 0 && is_same[i]);
}

static void time_and_output_have_limits(void) {
    const char *late = "the command took more than 0.1 s (--timeout raises the limit)";
    check_call("sleep 60", 0.1, TEXT(""), HOOK_BROKE, late);
    check_call("exec >&-; sleep 60", 0.1, TEXT(""), HOOK_BROKE, late);
    check_call("yes", 60, TEXT(""), HOOK_BROKE,
               "the command printed more than 4194304 bytes (--max-size raises the limit)");
}

int main(void) {
    RUN(exit_0_accepts_1_rejects_and_anything_else_is_a_break);
    RUN(the_argument_is_one_word_and_never_shell_syntax);
    RUN(a_large_value_need_not_be_read);
    RUN(large_values_go_in_and_out_on_several_threads_at_once);
    RUN(time_and_output_have_limits);
    return check_finish();
}
