/* Streaming gzip and zstd behind one interface. An archive is any number of members in a row,
 * and zero bytes may follow a member of gzip, as tapes and some writers of blocks leave them. */
#pragma once

#include "base/text.h"

typedef struct Archive Archive;

/* NULL unless `start`, the first 4 or more bytes of an input, has a known magic number. */
Archive *archive_new(Text start);

/* The same, with zlib alone for gzip. */
Archive *archive_new_portable(Text start);

void archive_free(Archive *archive);

/* Decompresses from the front of `*packed`, and moves that on. Returns how many bytes it wrote,
 * which is 0 only if it needs more input or has failed. */
size_t archive_unpack(Archive *archive, Text *packed, char *into, size_t room);

/* Says that there is no more input, which is a failure in the middle of a member. */
void archive_finish(Archive *archive);

/* Why it failed, or NULL. */
const char *archive_error(const Archive *archive);

/* Whether the failure is that it would need too much memory, and not that it is damaged. */
bool archive_is_over_limit(const Archive *archive);
