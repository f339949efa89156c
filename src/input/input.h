/* A file descriptor to UTF-8, piece by piece: gzip and zstd are recognised by their first bytes,
 * and then encoding.h is applied. Plain UTF-8 is read straight into the caller's memory. */
#pragma once

#include "base/buffer.h"

#include <sys/types.h>

typedef struct Input Input;

/* Reads nothing yet, and never closes `fd`. `encoding` is a known encoding or NULL. */
Input *input_new(int fd, const char *encoding);
void input_free(Input *input);

/* Gives what is available, at most `room` bytes, and waits only while there is nothing. Returns 0
 * at the end and -1 on failure, and the same on every later call. `room` is not 0. */
ssize_t input_read(Input *input, char *into, size_t room);

/* Appends all the rest to `out`. False on failure, such as more than `max_size` bytes. */
bool input_read_all(Input *input, Buffer *out, size_t max_size);

/* The cause of the failure, without the file's name, until the input is freed. NULL if none. */
const char *input_error(const Input *input);

/* Whether the data is at fault: an archive is damaged or cut off. */
bool input_error_is_malformed(const Input *input);

/* Whether a limit was reached. A failure that is neither of these two is an error of read(). */
bool input_error_is_limit(const Input *input);

/* After the first read: whether the bytes are the file's own, neither decompressed nor converted.
 * A plain input's byte order mark is still dropped, and the second function gives its length. */
bool input_is_plain(const Input *input);
size_t input_mark_length(const Input *input);

/* After the first read: whether it is gzip or zstd. */
bool input_is_archive(const Input *input);
