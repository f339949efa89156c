#include "input/input.h"

#include "support/check.h"

#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/time.h>
#include <unistd.h>

#define ZLIB_CONST
#include <zlib.h>
#include <zstd.h>

typedef void Packer(Buffer *out, Text text);

static void add_gzip(Buffer *out, Text text) {
    uInt room = (uInt)text.length + 1024;
    z_stream stream = {.next_in = (const Bytef *)text.data,
                       .avail_in = (uInt)text.length,
                       .next_out = (Bytef *)buffer_reserve(out, room),
                       .avail_out = room};
    deflateInit2(&stream, 1, Z_DEFLATED, MAX_WBITS + 16, 8, Z_DEFAULT_STRATEGY);
    deflate(&stream, Z_FINISH);
    out->length += stream.total_out;
    deflateEnd(&stream);
}

static void add_zstd(Buffer *out, Text text) {
    size_t room = ZSTD_compressBound(text.length);
    char *end = buffer_reserve(out, room);
    out->length += ZSTD_compress(end, room, text.data, text.length, 1);
}

static Packer *const PACKERS[] = {add_gzip, add_zstd};

static int file_of(Text bytes) {
    char path[] = "/tmp/jsv-input-XXXXXX";
    int fd = mkstemp(path);
    unlink(path);
    CHECK(pwrite(fd, bytes.data, bytes.length, 0) == (ssize_t)bytes.length);
    return fd;
}

/* Reads the bytes in pieces of several sizes. `expected` is the text, and then any error. */
static void check_reading(Text bytes, const char *encoding, const char *expected) {
    static const size_t ROOMS[] = {1, 3, 4, 5, 1 << 17};
    for (size_t i = 0; i < COUNT_OF(ROOMS); i++) {
        int fd = file_of(bytes);
        Input *input = input_new(fd, encoding);
        Buffer out = {0};
        ssize_t length;
        while ((length = input_read(input, buffer_reserve(&out, ROOMS[i]), ROOMS[i])) > 0)
            out.length += (size_t)length;
        CHECK(input_read(input, buffer_reserve(&out, 1), 1) == length);
        if (length < 0)
            buffer_printf(&out, "[%s]", input_error(input));
        CHECK_TEXT(buffer_text(&out), expected);
        buffer_free(&out);
        input_free(input);
        close(fd);
    }
}

static bool is_malformed(Text bytes) {
    int fd = file_of(bytes);
    Input *input = input_new(fd, NULL);
    Buffer out = {0};
    bool result = !input_read_all(input, &out, SIZE_MAX) && input_error_is_malformed(input);
    buffer_free(&out);
    input_free(input);
    close(fd);
    return result;
}

static void every_encoding_comes_out_as_utf8(void) {
    check_reading(TEXT(""), NULL, "");
    check_reading(TEXT("1"), NULL, "1");
    check_reading(TEXT("[1, 2, 3]"), NULL, "[1, 2, 3]");
    check_reading(TEXT("\xEF\xBB\xBF"), NULL, "");
    check_reading(TEXT("\xEF\xBB\xBF[1]"), NULL, "[1]");
    check_reading(TEXT("\xFF\xFE[\0\xE9\0]\0"), NULL, "[\xC3\xA9]");
    check_reading(TEXT("\0\0\0[\0\0\0]"), NULL, "[]");
    check_reading(TEXT("\"\xE9\""), "latin1", "\"\xC3\xA9\"");
}

static void an_archive_may_have_several_members_and_an_encoding(void) {
    for (size_t i = 0; i < COUNT_OF(PACKERS); i++) {
        Buffer bytes = {0};
        PACKERS[i](&bytes, TEXT("\xFF"));
        PACKERS[i](&bytes, TEXT(""));
        PACKERS[i](&bytes, TEXT("\xFE[\0]\0"));
        check_reading(buffer_text(&bytes), NULL, "[]");
        buffer_free(&bytes);
    }
}

static void an_archive_larger_than_any_buffer_comes_out_whole(void) {
    Buffer text = {0};
    for (unsigned i = 0; i < 30000; i++)
        buffer_printf(&text, "%u\n", i * 2654435761U);
    for (size_t i = 0; i < COUNT_OF(PACKERS); i++) {
        Buffer bytes = {0};
        PACKERS[i](&bytes, buffer_text(&text));
        check_reading(buffer_text(&bytes), NULL, buffer_string(&text));
        buffer_free(&bytes);
    }
    buffer_free(&text);
}

static void skippable_frames_are_skipped(void) {
    Buffer bytes = {0};
    buffer_add(&bytes, TEXT("\x5E\x2A\x4D\x18\2\0\0\0xx"));
    add_zstd(&bytes, TEXT("true"));
    buffer_add(&bytes, TEXT("\x50\x2A\x4D\x18\0\0\0\0"));
    check_reading(buffer_text(&bytes), NULL, "true");
    buffer_free(&bytes);
}

static void an_archive_cut_off_anywhere_or_followed_by_anything_is_malformed(void) {
    for (size_t i = 0; i < COUNT_OF(PACKERS); i++) {
        Buffer bytes = {0};
        PACKERS[i](&bytes, TEXT("[1]\n"));
        size_t first = bytes.length;
        PACKERS[i](&bytes, TEXT("[2]\n"));
        size_t second = bytes.length;
        buffer_add(&bytes, TEXT("and more"));
        for (size_t end = 4; end <= bytes.length; end++)
            CHECK(is_malformed((Text){bytes.data, end}) == (end != first && end != second));
        buffer_free(&bytes);
    }
}

static void gzip_may_be_padded_with_zeros_but_they_hide_nothing(void) {
    Buffer bytes = {0};
    add_gzip(&bytes, TEXT("[1]\n"));
    buffer_add(&bytes, TEXT("\0\0\0"));
    check_reading(buffer_text(&bytes), NULL, "[1]\n");
    add_gzip(&bytes, TEXT("[2]\n"));
    buffer_add(&bytes, TEXT("\0"));
    check_reading(buffer_text(&bytes), NULL, "[1]\n[2]\n");
    buffer_add(&bytes, TEXT("[3]\n"));
    CHECK(is_malformed(buffer_text(&bytes)));
    buffer_free(&bytes);
}

static void what_precedes_the_damage_is_still_given(void) {
    Buffer bytes = {0};
    add_gzip(&bytes, TEXT("[1]\n"));
    bytes.data[bytes.length - 5] ^= 1;
    check_reading(buffer_text(&bytes), NULL,
                  "[1]\n[the gzip data is damaged: incorrect data check]");
    buffer_free(&bytes);
}

static void check_limit(Text bytes, size_t max_size, bool is_over) {
    int fd = file_of(bytes);
    Input *input = input_new(fd, NULL);
    Buffer out = {0};
    CHECK(input_read_all(input, &out, max_size) == !is_over);
    CHECK(input_error_is_limit(input) == is_over && !input_error_is_malformed(input));
    buffer_free(&out);
    input_free(input);
    close(fd);
}

static void size_and_window_are_limited(void) {
    Buffer bytes = {0};
    add_gzip(&bytes, TEXT("12345"));
    check_limit(buffer_text(&bytes), 5, false);
    check_limit(buffer_text(&bytes), 4, true);
    check_limit(TEXT("12345"), 5, false);
    check_limit(TEXT("12345"), 4, true);
    /* A frame header that asks for a window of 2 GiB. */
    check_limit(TEXT("\x28\xB5\x2F\xFD\x00\xA8\x09\0\0x"), SIZE_MAX, true);
    buffer_free(&bytes);
}

static void a_short_first_record_is_given_while_the_pipe_stays_open(void) {
    int ends[2];
    CHECK(pipe(ends) == 0 && write(ends[1], "1\n", 2) == 2);
    Input *input = input_new(ends[0], NULL);
    char room[64];
    CHECK(input_read(input, room, sizeof room) == 2 && input_is_plain(input));
    input_free(input);
    close(ends[0]);
    close(ends[1]);
}

static int slow_end;

static void write_next_byte(int signal_number) {
    static const char BYTES[] = "[\0]";
    static size_t at;
    (void)signal_number;
    if (write(slow_end, BYTES + at % sizeof BYTES, 1) != 1 || ++at % sizeof BYTES == 0) {
        setitimer(ITIMER_REAL, &(struct itimerval){0}, NULL);
        close(slow_end);
    }
}

static void signals_and_a_pipe_that_does_not_block_lose_nothing(void) {
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = write_next_byte}, NULL);
    for (int flags = 0; flags <= O_NONBLOCK; flags += O_NONBLOCK) {
        int ends[2];
        CHECK(pipe2(ends, flags) == 0);
        slow_end = ends[1];
        setitimer(ITIMER_REAL, &(struct itimerval){{0, 5000}, {0, 5000}}, NULL);
        Input *input = input_new(ends[0], NULL);
        Buffer out = {0};
        CHECK(input_read_all(input, &out, 100) && !input_is_plain(input));
        CHECK_TEXT(buffer_text(&out), "[]");
        buffer_free(&out);
        input_free(input);
        close(ends[0]);
    }
}

static void a_file_that_shrinks_is_trouble_but_one_opened_midway_is_not(void) {
    for (int shrinks = 0; shrinks < 2; shrinks++) {
        int fd = file_of(TEXT("11\n22\n33\n44\n"));
        lseek(fd, shrinks ? 0 : 3, SEEK_SET);
        Input *input = input_new(fd, NULL);
        Buffer out = {0};
        CHECK(input_read(input, buffer_reserve(&out, 4), 4) == 4);
        CHECK(!shrinks || ftruncate(fd, 6) == 0);
        CHECK(input_read_all(input, &out, 100) == !shrinks);
        CHECK(!shrinks || strstr(input_error(input), "shrank"));
        buffer_free(&out);
        input_free(input);
        close(fd);
    }
}

static void a_read_error_is_not_the_fault_of_the_data(void) {
    int fd = open(".", O_RDONLY);
    Input *input = input_new(fd, NULL);
    char room[8];
    CHECK(input_read(input, room, sizeof room) == -1 && !input_error_is_malformed(input));
    CHECK_TEXT(text_of(input_error(input)), "Is a directory");
    input_free(input);
    close(fd);
}

int main(void) {
    RUN(every_encoding_comes_out_as_utf8);
    RUN(an_archive_may_have_several_members_and_an_encoding);
    RUN(an_archive_larger_than_any_buffer_comes_out_whole);
    RUN(skippable_frames_are_skipped);
    RUN(an_archive_cut_off_anywhere_or_followed_by_anything_is_malformed);
    RUN(gzip_may_be_padded_with_zeros_but_they_hide_nothing);
    RUN(what_precedes_the_damage_is_still_given);
    RUN(size_and_window_are_limited);
    RUN(a_short_first_record_is_given_while_the_pipe_stays_open);
    RUN(signals_and_a_pipe_that_does_not_block_lose_nothing);
    RUN(a_file_that_shrinks_is_trouble_but_one_opened_midway_is_not);
    RUN(a_read_error_is_not_the_fault_of_the_data);
    return check_finish();
}
