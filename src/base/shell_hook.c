/* Runs a user's command with a value on its standard input, feeding and draining it in one poll
 * loop so that neither side can block the other. We keep the reading end of its input open too:
 * then a command that does not read can never raise SIGPIPE, on whatever thread. */
#include "base/shell_hook.h"

#include "base/clock.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

enum { READ_END_OF_PIPE, WRITE_END_OF_PIPE };
enum { PIECE = 1 << 16 };

/* An exit wakes no poll, so once the output has closed it is looked for at growing intervals. */
static const long FIRST_PAUSE_NS = 20000, LONGEST_PAUSE_NS = 50000000;

typedef struct Child {
    const ShellCommand *command;
    pid_t id; /* also of its process group */
    int input[2], output[2];
    Text unsent;
    Buffer *printed;
    size_t printed_start;
    int status; /* as waitpid gives it */
} Child;

typedef enum Ending { ENDING_NONE, ENDING_EXIT, ENDING_TIME, ENDING_SIZE, ENDING_ERROR } Ending;

static void close_end(int *descriptor) {
    if (*descriptor >= 0)
        close(*descriptor);
    *descriptor = -1;
}

/* Returns an error number, or 0. */
static int spawn_shell(Child *child, const char *script, const char *argument) {
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    sigset_t none;
    sigemptyset(&none);
    posix_spawn_file_actions_init(&actions);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK);
    const char *words[] = {"sh", "-c", script, "jsv", argument, NULL};
    int error = posix_spawn_file_actions_adddup2(&actions, child->input[READ_END_OF_PIPE], 0);
    if (!error)
        error = posix_spawn_file_actions_adddup2(&actions, child->output[WRITE_END_OF_PIPE], 1);
    if (!error)
        error = posix_spawn(&child->id, "/bin/sh", &actions, &attributes, (char **)words, environ);
    posix_spawn_file_actions_destroy(&actions);
    posix_spawnattr_destroy(&attributes);
    return error;
}

/* The argument reaches the shell as "$1", so it is never read as shell syntax. */
static int start(Child *child, Text argument) {
    if (pipe2(child->input, O_CLOEXEC) || pipe2(child->output, O_CLOEXEC) ||
        fcntl(child->input[WRITE_END_OF_PIPE], F_SETFL, O_NONBLOCK))
        return errno;
    Buffer script = {0}, word = {0};
    buffer_add(&script, text_trim(text_of(child->command->line)));
    buffer_add_string(&script, argument.length ? " \"$1\"" : "");
    buffer_add(&word, argument);
    int error =
        spawn_shell(child, buffer_string(&script), argument.length ? buffer_string(&word) : NULL);
    buffer_free(&script);
    buffer_free(&word);
    close_end(&child->output[WRITE_END_OF_PIPE]);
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

static Ending serve_pipes(Child *child, long pause_ns) {
    struct pollfd ends[] = {{child->input[WRITE_END_OF_PIPE], POLLOUT, 0},
                            {child->output[READ_END_OF_PIPE], POLLIN, 0}};
    if (ppoll(ends, COUNT_OF(ends), &(struct timespec){.tv_nsec = pause_ns}, NULL) < 0)
        return errno == EINTR ? ENDING_NONE : ENDING_ERROR;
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

static HookResult call(const void *context, Text argument, Text input, Buffer *output) {
    Child child = {context, 0, {-1, -1}, {-1, -1}, input, output, output->length, 0};
    Ending ending = ENDING_ERROR;
    int error = start(&child, argument);
    if (!error && (ending = attend(&child)) != ENDING_EXIT) {
        error = errno;
        kill(-child.id, SIGKILL);
        while (waitpid(child.id, NULL, 0) < 0 && errno == EINTR)
            continue;
    }
    for (size_t end = 0; end < 2; end++) {
        close_end(&child.input[end]);
        close_end(&child.output[end]);
    }
    if (ending == ENDING_EXIT && WIFEXITED(child.status) && WEXITSTATUS(child.status) <= 1)
        return WEXITSTATUS(child.status) ? HOOK_REJECTED : HOOK_ACCEPTED;
    describe_break(&child, ending, error);
    return HOOK_BROKE;
}

Hook command_hook(const ShellCommand *command) {
    /* If whoever started jsv ignores this signal, no exit status could be had. */
    signal(SIGCHLD, SIG_DFL);
    return (Hook){command->name, call, command};
}
