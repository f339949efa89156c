/* Each format is a function that takes one step. The shared loop tracks whether it stands between
 * two members, which is the only place where the input may end. zlib reads each gzip header,
 * and the rest of the member too where inflater.h has nothing faster. */
#include "input/archive.h"

#include "base/memory.h"
#include "input/inflater.h"

#include <limits.h>
#include <stdio.h>

#define ZLIB_CONST
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

/* 128 MiB, which is all that the zstd tool will decompress without being told to. */
enum { LARGEST_WINDOW_LOG = 27 };
enum { GZIP_ONLY = 16, GZIP_FIRST_BYTE = 0x1F, ZLIB_AT_BLOCK = 128 };

struct Archive {
    ZSTD_DStream *zstd; /* NULL for gzip */
    z_stream gzip;
    Inflater *inflater;  /* or NULL */
    bool is_past_header; /* so that the inflater has the member */
    bool between_members, over_limit;
    char error[160];
};

static bool is_gzip(Text start) {
    return text_starts_with(start, TEXT("\x1F\x8B"));
}

/* A frame, or one of the sixteen kinds of skippable frame. */
static bool is_zstd(Text start) {
    return text_starts_with(start, TEXT("\x28\xB5\x2F\xFD")) ||
           (text_starts_with(text_from(start, 1), TEXT("\x2A\x4D\x18")) &&
            (start.data[0] & 0xF0) == 0x50);
}

Archive *archive_new_portable(Text start) {
    if (!is_gzip(start) && !is_zstd(start))
        return NULL;
    Archive *archive = NEW(Archive);
    if (is_gzip(start)) {
        if (inflateInit2(&archive->gzip, MAX_WBITS + GZIP_ONLY) != Z_OK)
            out_of_memory();
        return archive;
    }
    archive->zstd = ZSTD_createDStream();
    if (!archive->zstd)
        out_of_memory();
    ZSTD_DCtx_setParameter(archive->zstd, ZSTD_d_windowLogMax, LARGEST_WINDOW_LOG);
    return archive;
}

Archive *archive_new(Text start) {
    Archive *archive = archive_new_portable(start);
    if (archive && !archive->zstd)
        archive->inflater = inflater_new();
    return archive;
}

void archive_free(Archive *archive) {
    if (!archive)
        return;
    inflater_free(archive->inflater);
    if (archive->zstd)
        ZSTD_freeDStream(archive->zstd);
    else
        inflateEnd(&archive->gzip);
    free(archive);
}

static void fail(Archive *archive, const char *what, const char *detail) {
    snprintf(archive->error, sizeof archive->error, "the %s data %s%s",
             archive->zstd ? "zstd" : "gzip", what, detail);
}

static void fail_on_garbage(Archive *archive) {
    fail(archive, "is followed by something else", "");
}

/* With an inflater, it stops after the header. */
static size_t step_zlib(Archive *archive, Text *packed, char *into, size_t room) {
    z_stream *stream = &archive->gzip;
    uInt given = packed->length < UINT_MAX ? (uInt)packed->length : UINT_MAX;
    stream->next_in = (const Bytef *)packed->data;
    stream->avail_in = given;
    stream->next_out = (Bytef *)into;
    stream->avail_out = room < UINT_MAX ? (uInt)room : UINT_MAX;
    int result = inflate(stream, archive->inflater ? Z_BLOCK : Z_NO_FLUSH);
    if (result == Z_MEM_ERROR)
        out_of_memory();
    if (result != Z_OK && result != Z_STREAM_END && result != Z_BUF_ERROR)
        fail(archive, "is damaged: ", stream->msg ? stream->msg : zError(result));
    archive->between_members = result == Z_STREAM_END;
    archive->is_past_header = archive->inflater && stream->data_type & ZLIB_AT_BLOCK;
    if (archive->is_past_header)
        inflater_start(archive->inflater);
    *packed = text_from(*packed, given - stream->avail_in);
    return (size_t)((char *)stream->next_out - into);
}

static size_t step_inflater(Archive *archive, Text *packed, char *into, size_t room) {
    Inflated inflated = inflater_step(archive->inflater, packed, into, room);
    if (inflated.damage)
        fail(archive, "is damaged: ", inflated.damage);
    archive->between_members = inflated.is_finished;
    archive->is_past_header = !inflated.is_finished;
    return inflated.length;
}

/* Passes over any padding. Returns whether a member starts after it. */
static bool start_next_member(Archive *archive, Text *packed) {
    while (packed->length && !packed->data[0])
        *packed = text_from(*packed, 1);
    if (packed->length && packed->data[0] == GZIP_FIRST_BYTE)
        return inflateReset(&archive->gzip) == Z_OK;
    if (packed->length)
        fail_on_garbage(archive);
    return false;
}

static size_t step_gzip(Archive *archive, Text *packed, char *into, size_t room) {
    if (archive->between_members && !start_next_member(archive, packed))
        return 0;
    return (archive->is_past_header ? step_inflater : step_zlib)(archive, packed, into, room);
}

static size_t step_zstd(Archive *archive, Text *packed, char *into, size_t room) {
    ZSTD_inBuffer in = {packed->data, packed->length, 0};
    ZSTD_outBuffer out = {into, room, 0};
    size_t result = ZSTD_decompressStream(archive->zstd, &out, &in);
    switch (ZSTD_getErrorCode(result)) {
    case ZSTD_error_no_error: break;
    case ZSTD_error_memory_allocation: out_of_memory();
    case ZSTD_error_prefix_unknown: fail_on_garbage(archive); break;
    case ZSTD_error_frameParameter_windowTooLarge:
        archive->over_limit = true;
        fail(archive, "needs a window above the limit of 128 MiB", "; pipe it from zstd -d --long");
        break;
    default: fail(archive, "is damaged: ", ZSTD_getErrorName(result));
    }
    archive->between_members = result == 0;
    *packed = text_from(*packed, in.pos);
    return out.pos;
}

size_t archive_unpack(Archive *archive, Text *packed, char *into, size_t room) {
    while (!archive_error(archive) && (packed->length || !archive->between_members)) {
        size_t length = (archive->zstd ? step_zstd : step_gzip)(archive, packed, into, room);
        if (length || !packed->length)
            return length;
    }
    return 0;
}

void archive_finish(Archive *archive) {
    if (!archive->between_members && !archive_error(archive))
        fail(archive, "is cut off", "");
}

const char *archive_error(const Archive *archive) {
    return archive->error[0] ? archive->error : NULL;
}

bool archive_is_over_limit(const Archive *archive) {
    return archive->over_limit;
}
