/* Three layers, each of which pulls from the one before: the file, the archive, the transcoder.
 * The first read goes into the caller's memory, and only if what it finds there needs one of the
 * later layers is that layer made and the bytes moved into it. */
#include "input/input.h"

#include "base/memory.h"
#include "input/archive.h"
#include "input/encoding.h"

#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

enum { SIGNATURE = 4, PIECE = 64 << 10 };

typedef enum InputFailure {
    FAILURE_NONE,
    FAILURE_READING,
    FAILURE_MALFORMED,
    FAILURE_LIMIT
} InputFailure;

struct Input {
    int fd;
    const char *encoding;
    bool started, file_ended, text_ended;
    size_t file_size; /* of a regular file when it was opened, else 0 */
    size_t file_read;
    time_t file_changed;
    size_t mark_length;

    Archive *archive;
    Buffer packed;
    Text packed_left;

    Transcoder *transcoder;
    Buffer decoded;
    size_t decoded_given;

    InputFailure failure;
    char error[160];
};

typedef ssize_t Layer(Input *input, char *into, size_t room);

Input *input_new(int fd, const char *encoding) {
    Input *input = NEW(Input);
    input->fd = fd;
    input->encoding = encoding;
    struct stat status;
    if (fstat(fd, &status) == 0 && S_ISREG(status.st_mode)) {
        input->file_size = (size_t)status.st_size;
        input->file_changed = status.st_mtime;
    }
    return input;
}

void input_free(Input *input) {
    if (!input)
        return;
    archive_free(input->archive);
    if (input->transcoder)
        transcoder_free(input->transcoder);
    buffer_free(&input->packed);
    buffer_free(&input->decoded);
    free(input);
}

PRINTF_LIKE(3, 4) static ssize_t fail(Input *input, InputFailure failure, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(input->error, sizeof input->error, format, arguments);
    va_end(arguments);
    input->failure = failure;
    return -1;
}

/* An early end alone proves nothing: the descriptor may have been handed over in mid-file. */
static bool has_shrunk(const Input *input) {
    struct stat now;
    return input->file_read < input->file_size && fstat(input->fd, &now) == 0 &&
           ((size_t)now.st_size < input->file_size ||
            (now.st_blocks && now.st_mtime != input->file_changed));
}

static ssize_t read_file(Input *input, char *into, size_t room) {
    if (input->file_ended)
        return 0;
    ssize_t length;
    while ((length = read(input->fd, into, room)) < 0) {
        if (errno == EAGAIN)
            poll(&(struct pollfd){.fd = input->fd, .events = POLLIN}, 1, -1);
        else if (errno != EINTR)
            return fail(input, FAILURE_READING, "%s", strerror(errno));
    }
    if (length == 0 && has_shrunk(input))
        return fail(input, FAILURE_READING, "the file shrank while it was being read");
    input->file_read += (size_t)length;
    /* A short read that stops at the known size saves asking again, which counts in small files. */
    input->file_ended =
        length == 0 || ((size_t)length < room && input->file_read == input->file_size);
    return length;
}

static ssize_t read_unpacked(Input *input, char *into, size_t room) {
    Archive *archive = input->archive;
    if (!archive)
        return read_file(input, into, room);
    for (;;) {
        size_t length = archive_unpack(archive, &input->packed_left, into, room);
        if (length)
            return (ssize_t)length;
        if (archive_error(archive))
            return fail(input, archive_is_over_limit(archive) ? FAILURE_LIMIT : FAILURE_MALFORMED,
                        "%s", archive_error(archive));
        input->packed.length = 0;
        ssize_t more = read_file(input, buffer_reserve(&input->packed, PIECE), PIECE);
        if (more == 0)
            archive_finish(archive);
        if (more < 0 || (more == 0 && !archive_error(archive)))
            return more;
        input->packed_left = (Text){input->packed.data, (size_t)more};
    }
}

/* `into` serves as scratch space for what is still to be converted. */
static ssize_t read_decoded(Input *input, char *into, size_t room) {
    while (input->decoded_given == input->decoded.length) {
        if (!input->transcoder)
            return read_unpacked(input, into, room);
        if (input->text_ended)
            return 0;
        ssize_t length = read_unpacked(input, into, room < PIECE ? room : PIECE);
        if (length < 0)
            return -1;
        input->text_ended = length == 0;
        input->decoded.length = input->decoded_given = 0;
        transcoder_convert(input->transcoder, (Text){into, (size_t)length}, input->text_ended,
                           &input->decoded);
    }
    Text ready = text_from(buffer_text(&input->decoded), input->decoded_given);
    size_t length = ready.length < room ? ready.length : room;
    memcpy(into, ready.data, length);
    input->decoded_given += length;
    return (ssize_t)length;
}

/* Two ASCII characters start no byte order mark, no UTF-16 or UTF-32, and no magic number but a
 * skippable frame's, whose second is "*". So a first record such as "1\n" need not wait. */
static bool is_enough_to_tell(const char *start, size_t length) {
    return length >= SIGNATURE || (length >= 2 && (signed char)start[0] > 0 &&
                                   (signed char)start[1] > 0 && start[1] != '*');
}

static bool read_start(Input *input, Layer *layer, char *into, size_t room, Text *start) {
    *start = (Text){into, 0};
    ssize_t length = 1;
    while (length && !is_enough_to_tell(into, start->length)) {
        length = layer(input, into + start->length, room - start->length);
        if (length < 0)
            return false;
        start->length += (size_t)length;
    }
    return true;
}

/* Chooses the layers. Returns how much plain text it has left in `into`, which may be none. */
static ssize_t begin(Input *input, char *into, size_t room) {
    Text start;
    if (!read_start(input, read_file, into, room, &start))
        return -1;
    input->archive = archive_new(start);
    if (input->archive) {
        buffer_add(&input->packed, start);
        input->packed_left = buffer_text(&input->packed);
        if (!read_start(input, read_unpacked, into, room, &start))
            return -1;
    }
    Text signature = text_slice(start, 0, start.length < SIGNATURE ? start.length : SIGNATURE);
    input->transcoder = transcoder_new(signature, input->encoding, &input->mark_length);
    start = text_from(start, input->mark_length);
    if (input->transcoder) {
        transcoder_convert(input->transcoder, start, false, &input->decoded);
        return 0;
    }
    if (input->mark_length)
        memmove(into, start.data, start.length);
    return (ssize_t)start.length;
}

static ssize_t begin_without_room(Input *input) {
    char signature[SIGNATURE];
    ssize_t length = begin(input, signature, sizeof signature);
    if (length < 0)
        return -1;
    buffer_add(&input->decoded, (Text){signature, (size_t)length});
    return 0;
}

ssize_t input_read(Input *input, char *into, size_t room) {
    if (input->failure)
        return -1;
    if (!input->started) {
        input->started = true;
        ssize_t length = room < SIGNATURE ? begin_without_room(input) : begin(input, into, room);
        if (length)
            return length;
    }
    return read_decoded(input, into, room);
}

static size_t file_rest(const Input *input) {
    return input->file_size > input->file_read ? input->file_size - input->file_read : 0;
}

/* A regular file gets room for itself and one byte more, so that one short read takes it all. */
static size_t room_for_rest(const Input *input, size_t allowed) {
    size_t rest = file_rest(input);
    bool is_known = input_is_plain(input) && rest <= allowed && (rest || input->file_ended);
    return is_known ? rest + 1 : PIECE;
}

bool input_read_all(Input *input, Buffer *out, size_t max_size) {
    for (size_t total = 0; total <= max_size;) {
        if (input->started && input_is_plain(input) && file_rest(input) > max_size - total)
            break;
        size_t room = room_for_rest(input, max_size - total);
        ssize_t length = input_read(input, buffer_reserve(out, room), room);
        if (length <= 0)
            return length == 0;
        out->length += (size_t)length;
        total += (size_t)length;
    }
    fail(input, FAILURE_LIMIT, "larger than the limit of %zu bytes; --max-size raises it",
         max_size);
    return false;
}

const char *input_error(const Input *input) {
    return input->failure ? input->error : NULL;
}

bool input_error_is_malformed(const Input *input) {
    return input->failure == FAILURE_MALFORMED;
}

bool input_error_is_limit(const Input *input) {
    return input->failure == FAILURE_LIMIT;
}

bool input_is_plain(const Input *input) {
    return !input->archive && !input->transcoder;
}

bool input_is_archive(const Input *input) {
    return input->archive;
}

size_t input_mark_length(const Input *input) {
    return input->mark_length;
}
