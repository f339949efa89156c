/* Runs a user's command with a value on its standard input, feeding and draining it in one poll
 * loop so that neither side can block the other. We keep the reading end of its input open too:
 * then a command that does not read can never raise SIGPIPE, on whatever thread. */
#include "base/shell_hook.h"

#include "base/clock.h"
#include "base/file.h"
#include "base/system.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

enum { READ_END_OF_PIPE, WRITE_END_OF_PIPE };
enum { PIECE = 1 << 16 };

/* An exit wakes no poll, so once the output has closed it is looked for at growing intervals. */
static const long FIRST_PAUSE_NS = 20000, LONGEST_PAUSE_NS = 50000000;

typedef struct Child {
    const ShellCommand *command;
    pid_t id; /* also of its process group */
    int input[2], output[2], errors[2];
    Text unsent;
    Buffer *printed;
    size_t printed_start;
    Buffer held_errors, reason;
    int status; /* as waitpid gives it */
} Child;

typedef enum Ending { ENDING_NONE, ENDING_EXIT, ENDING_TIME, ENDING_SIZE, ENDING_ERROR } Ending;

static void close_end(int *descriptor) {
    if (*descriptor >= 0)
        close(*descriptor);
    *descriptor = -1;
}

/* The argument reaches the shell as "$1", so it is never read as shell syntax. Returns an error
 * number, or 0. */
static int start(Child *child, Text argument) {
    if (system_pipe(child->input) || system_pipe(child->output) ||
        fcntl(child->input[WRITE_END_OF_PIPE], F_SETFL, O_NONBLOCK))
        return errno;
    if (child->command->name.length &&
        (system_pipe(child->errors) || fcntl(child->errors[READ_END_OF_PIPE], F_SETFL, O_NONBLOCK)))
        return errno;
    Buffer script = {0}, word = {0};
    buffer_add(&script, text_trim(text_of(child->command->line)));
    buffer_add_string(&script, argument.length ? " \"$1\"" : "");
    buffer_add(&word, argument);
    const char *words[] = {
        "sh", "-c", buffer_string(&script), "jsv", argument.length ? buffer_string(&word) : NULL,
        NULL};
    Spawn spawn = {.program = "/bin/sh",
                   .arguments = words,
                   .input = child->input[READ_END_OF_PIPE],
                   .output = child->output[WRITE_END_OF_PIPE],
                   .errors = child->errors[WRITE_END_OF_PIPE],
                   .has_own_group = true};
    int error = system_spawn(&spawn, &child->id);
    buffer_free(&script);
    buffer_free(&word);
    close_end(&child->output[WRITE_END_OF_PIPE]);
    close_end(&child->errors[WRITE_END_OF_PIPE]);
    return error;
}

static Ending feed(Child *child) {
    int *end = &child->input[WRITE_END_OF_PIPE];
    ssize_t sent = child->unsent.length ? write(*end, child->unsent.data, child->unsent.length) : 0;
    if (sent < 0)
        return errno == EAGAIN || errno == EINTR ? ENDING_NONE : ENDING_ERROR;
    child->unsent = text_from(child->unsent, (size_t)sent);
    if (!child->unsent.length)
        close_end(end);
    return ENDING_NONE;
}

static Ending drain(Child *child) {
    int *end = &child->output[READ_END_OF_PIPE];
    ssize_t got = read(*end, buffer_reserve(child->printed, PIECE), PIECE);
    if (got < 0)
        return errno == EINTR ? ENDING_NONE : ENDING_ERROR;
    if (got == 0)
        close_end(end);
    child->printed->length += (size_t)got;
    bool too_much = child->printed->length - child->printed_start > *child->command->max_output;
    return too_much ? ENDING_SIZE : ENDING_NONE;
}

/* The first line that is not blank, without the space around it. */
static Text first_line(Text text) {
    text = text_trim(text);
    return text_trim(text_take_line(&text));
}

static void pass_errors_on(Child *child) {
    write_all(STDERR_FILENO, buffer_text(&child->held_errors));
    child->held_errors.length = 0;
}

/* Standard error is held back until the exit status says whether it is a reason, unless there is
 * too much of it to hold. */
static void drain_errors(Child *child) {
    int *end = &child->errors[READ_END_OF_PIPE];
    Buffer *held = &child->held_errors;
    if (held->length >= PIECE) {
        if (!child->reason.length)
            buffer_add(&child->reason, first_line(buffer_text(held)));
        pass_errors_on(child);
    }
    ssize_t got = read(*end, buffer_reserve(held, PIECE), PIECE);
    if (got > 0)
        held->length += (size_t)got;
    else if (got == 0 || (errno != EAGAIN && errno != EINTR))
        close_end(end);
}

static Ending serve_pipes(Child *child, long pause_ns) {
    struct pollfd ends[] = {{child->input[WRITE_END_OF_PIPE], POLLOUT, 0},
                            {child->output[READ_END_OF_PIPE], POLLIN, 0},
                            {child->errors[READ_END_OF_PIPE], POLLIN, 0}};
    if (system_poll(ends, COUNT_OF(ends), pause_ns) < 0)
        return errno == EINTR ? ENDING_NONE : ENDING_ERROR;
    if (ends[2].revents)
        drain_errors(child);
    Ending ending = ends[0].revents ? feed(child) : ENDING_NONE;
    return !ending && ends[1].revents ? drain(child) : ending;
}

static Ending attend(Child *child) {
    double timeout = *child->command->timeout;
    int64_t started = clock_milliseconds();
    for (long pause_ns = FIRST_PAUSE_NS;;) {
        bool is_printing = child->output[READ_END_OF_PIPE] >= 0;
        pid_t ended = is_printing ? 0 : waitpid(child->id, &child->status, WNOHANG);
        if (ended)
            return ended > 0 ? ENDING_EXIT : ENDING_ERROR;
        if (timeout > 0 && (double)(clock_milliseconds() - started) > timeout * 1000)
            return ENDING_TIME;
        Ending ending = serve_pipes(child, is_printing ? LONGEST_PAUSE_NS : pause_ns);
        if (ending)
            return ending;
        if (!is_printing && pause_ns < LONGEST_PAUSE_NS)
            pause_ns *= 2;
    }
}

static void describe_break(const Child *child, Ending ending, int error) {
    Buffer *out = child->printed;
    out->length = child->printed_start;
    buffer_add_string(out, "the command ");
    if (child->command->name.length)
        buffer_printf(out, "for \"%.*s\" ", TEXT_ARGS(child->command->name));
    if (ending == ENDING_TIME)
        buffer_printf(out, "took more than %g s (--timeout raises the limit)",
                      *child->command->timeout);
    else if (ending == ENDING_SIZE)
        buffer_printf(out, "printed more than %zu bytes (--max-size raises the limit)",
                      *child->command->max_output);
    else if (ending == ENDING_ERROR)
        buffer_printf(out, "could not be run: %s", strerror(error));
    else if (WIFSIGNALED(child->status))
        buffer_printf(out, "was killed by signal %d", WTERMSIG(child->status));
    else
        buffer_printf(out, "exited with status %d", WEXITSTATUS(child->status));
}

static void give_reason(Child *child) {
    Buffer *reason = &child->reason, *out = child->printed;
    if (!reason->length)
        buffer_add(reason, first_line(buffer_text(&child->held_errors)));
    if (!reason->length)
        buffer_add(reason, first_line(text_from(buffer_text(out), child->printed_start)));
    out->length = child->printed_start;
    buffer_add(out, buffer_text(reason));
}

static HookResult result_of(const Child *child, Ending ending) {
    if (ending != ENDING_EXIT || !WIFEXITED(child->status) || WEXITSTATUS(child->status) > 1)
        return HOOK_BROKE;
    return WEXITSTATUS(child->status) ? HOOK_REJECTED : HOOK_ACCEPTED;
}

static HookResult call(const void *context, Text argument, Text input, Buffer *output) {
    Child child = {.command = context,
                   .input = {-1, -1},
                   .output = {-1, -1},
                   .errors = {-1, -1},
                   .unsent = input,
                   .printed = output,
                   .printed_start = output->length};
    Ending ending = ENDING_ERROR;
    int error = start(&child, argument);
    if (!error && (ending = attend(&child)) != ENDING_EXIT) {
        error = errno;
        kill(-child.id, SIGKILL);
        while (waitpid(child.id, NULL, 0) < 0 && errno == EINTR)
            continue;
    }
    if (!error && child.errors[READ_END_OF_PIPE] >= 0)
        drain_errors(&child);
    for (size_t end = 0; end < 2; end++) {
        close_end(&child.input[end]);
        close_end(&child.output[end]);
        close_end(&child.errors[end]);
    }
    HookResult result = result_of(&child, ending);
    if (result == HOOK_REJECTED)
        give_reason(&child);
    else
        pass_errors_on(&child);
    if (result == HOOK_BROKE)
        describe_break(&child, ending, error);
    buffer_free(&child.held_errors);
    buffer_free(&child.reason);
    return result;
}

Hook command_hook(const ShellCommand *command) {
    /* If whoever started jsv ignores this signal, no exit status could be had. */
    signal(SIGCHLD, SIG_DFL);
    return (Hook){command->name, call, command};
}
