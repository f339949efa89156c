/* The built-in values of `contentEncoding` and `contentMediaType`. Names match in any case. */
#pragma once

#include "document/document.h"

/* Appends the bytes that `text` encodes. False if it is not in that encoding. */
typedef bool ContentDecoder(Text text, Buffer *out);

/* NULL for an unknown name. */
ContentDecoder *content_decoder_named(Text name);

typedef enum MediaKind {
    MEDIA_UNKNOWN,
    MEDIA_JSON, /* application/json and every "+json" type */
    MEDIA_TEXT, /* every "text/" type whose charset is known */
} MediaKind;

MediaKind media_kind(Text media_type);

/* The type and subtype, without parameters. */
Text media_essence(Text media_type);

/* Whether `bytes` are text in the charset that a MEDIA_TEXT type names, or else in UTF-8. */
bool media_is_text(Text media_type, Text bytes);
