#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

enum { READ_SIZE = 64 << 10, MOST_ATTEMPTS = 1000 };

int file_read_whole(const char *path, Buffer *bytes) {
    int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
    if (descriptor < 0)
        return errno;
    ssize_t got;
    while ((got = read(descriptor, buffer_reserve(bytes, READ_SIZE), READ_SIZE)) > 0 ||
           (got < 0 && errno == EINTR))
        bytes->length += got > 0 ? (size_t)got : 0;
    int error = got < 0 ? errno : 0;
    close(descriptor);
    return error;
}

/* Creates a file beside `path`, whose name it puts in `name`. mkstemp would ignore the umask. */
static int create_beside(const char *path, Buffer *name) {
    int descriptor = -1;
    for (int attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
        name->length = 0;
        buffer_printf(name, "%s.%ld-%d.tmp", path, (long)getpid(), attempt);
        descriptor = open(buffer_string(name), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (descriptor >= 0 || errno != EEXIST)
            break;
    }
    return descriptor;
}

int file_replace(const char *path, Text bytes) {
    Buffer name = {0};
    int descriptor = create_beside(path, &name);
    int error = descriptor < 0 ? errno : write_all(descriptor, bytes);
    if (descriptor >= 0) {
        struct stat old;
        if (stat(path, &old) == 0)
            fchmod(descriptor, old.st_mode & 0777);
        if (!error && fsync(descriptor) != 0 && errno != EINVAL)
            error = errno;
        if (close(descriptor) != 0 && !error)
            error = errno;
        if (!error && rename(name.data, path) != 0)
            error = errno;
        if (error)
            unlink(name.data);
    }
    buffer_free(&name);
    return error;
}

int write_all(int descriptor, Text text) {
    while (text.length) {
        ssize_t written = write(descriptor, text.data, text.length);
        if (written > 0)
            text = text_from(text, (size_t)written);
        else if (written == 0)
            return EIO;
        else if (errno == EAGAIN)
            poll(&(struct pollfd){.fd = descriptor, .events = POLLOUT}, 1, -1);
        else if (errno != EINTR)
            return errno;
    }
    return 0;
}
