/* URI references (RFC 3986), read leniently: any text splits into the five parts. */
#pragma once

#include "base/arena.h"
#include "base/buffer.h"

/* A part that is absent has NULL data; one that is present may be empty. No delimiter is kept. */
typedef struct Uri {
    Text scheme, authority, path, query, fragment;
} Uri;

Uri uri_split(Text text);

/* `reference` made absolute against `base`, in normal form, so that two spellings of one URI give
 * the same text. The fragment is kept as it is written. */
Text uri_resolve(Arena *arena, Text base, Text reference);

static inline Text uri_without_fragment(Text uri) {
    return text_slice(uri, 0, text_find(uri, '#'));
}

/* What follows the "#", or empty text. */
static inline Text uri_fragment(Text uri) {
    return text_from(uri, text_find(uri, '#') + 1);
}

/* Appends `text` with its percent-escapes undone. A "%" that starts none stands for itself. */
void uri_add_decoded(Buffer *out, Text text);

/* Appends a JSON Pointer, percent-escaping what a fragment cannot hold. */
void uri_add_fragment(Buffer *out, Text pointer);

/* Appends a file's path, percent-escaping what the path of a URI in normal form cannot hold. */
void uri_add_path(Buffer *out, Text path);

/* The parts of an authority. An IPv6 host keeps its brackets. */
typedef struct Authority {
    Text user, host, port; /* `user` goes on to the password, if there is one */
} Authority;

Authority uri_split_authority(Text authority);

/* Whether the scheme of a URI in normal form is http or https. */
static inline bool uri_is_http(Text uri) {
    return text_starts_with(uri, TEXT("https://")) || text_starts_with(uri, TEXT("http://"));
}
