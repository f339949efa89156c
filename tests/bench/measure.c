/* Runs a command with its output thrown away, and prints its exit code, its seconds and its peak
 * memory in KiB. Node cannot tell the last, and its own overhead would swamp a start-up time. */
#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

int main(int count, char **arguments) {
    if (count < 2) {
        fputs("usage: measure COMMAND [ARGUMENT]...\n", stderr);
        return 2;
    }
    posix_spawn_file_actions_t silence;
    posix_spawn_file_actions_init(&silence);
    posix_spawn_file_actions_addopen(&silence, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    posix_spawn_file_actions_adddup2(&silence, STDOUT_FILENO, STDERR_FILENO);
    double start = now();
    pid_t child;
    int status;
    struct rusage usage;
    errno = posix_spawnp(&child, arguments[1], &silence, NULL, arguments + 1, environ);
    if (errno || wait4(child, &status, 0, &usage) < 0) {
        perror(arguments[1]);
        return 1;
    }
    printf("%d %f %ld\n", WIFEXITED(status) ? WEXITSTATUS(status) : -1, now() - start,
           usage.ru_maxrss);
    return 0;
}
