/* Bytes as people save them, to UTF-8: a byte order mark is dropped, UTF-16 and UTF-32 are
 * recognised with or without one, and a code page is converted if it is named. */
#pragma once

#include "base/buffer.h"

typedef struct Transcoder Transcoder;

/* Whether --encoding can take this name. */
bool encoding_is_known(const char *name);

/* Looks at the first bytes of an input: 4 of them, or all if there are fewer. Sets `*mark_length`
 * to the length of the byte order mark, which the caller drops. Returns NULL if the rest needs no
 * conversion. `name` is a known encoding or NULL; a byte order mark outranks it. */
Transcoder *transcoder_new(Text start, const char *name, size_t *mark_length);

/* Converts the next piece of the input onto `out`. A character may be split between pieces. What
 * cannot be converted becomes the byte 0xFF, which every reader refuses at its true place. */
void transcoder_convert(Transcoder *transcoder, Text piece, bool is_last, Buffer *out);

void transcoder_free(Transcoder *transcoder);

/* All of that for an input that is in memory whole. */
void encoding_to_utf8(Buffer *bytes, const char *name);

/* Whether `bytes` are text in exactly this known encoding. Nothing outranks the name. */
bool encoding_accepts(const char *name, Text bytes);
