/* The values of `contentMediaType` (RFC 2046), of which JSON and text can be checked. */
#include "format/content.h"

#include "input/encoding.h"

typedef struct Charset {
    char name[64]; /* empty if the media type's could not be an encoding's name */
} Charset;

Text media_essence(Text media_type) {
    return text_trim(text_slice(media_type, 0, text_find(media_type, ';')));
}

/* The index of the first ";" that is not inside a quoted string, or the length. */
static size_t find_separator(Text text) {
    bool is_quoted = false;
    for (size_t at = 0; at < text.length; at++) {
        if (text.data[at] == ';' && !is_quoted)
            return at;
        is_quoted ^= text.data[at] == '"';
        at += is_quoted && text.data[at] == '\\';
    }
    return text.length;
}

/* media-type = type "/" subtype {";" name "=" (token | quoted-string)} */
static Text parameter_value(Text media_type, Text name, Text otherwise) {
    for (Text rest = media_type; (rest = text_from(rest, find_separator(rest) + 1)).length;) {
        Text parameter = text_slice(rest, 0, find_separator(rest));
        size_t equals = text_find(parameter, '=');
        if (!text_equal_ignoring_case(text_trim(text_slice(parameter, 0, equals)), name))
            continue;
        Text value = text_trim(text_from(parameter, equals + 1));
        bool is_quoted = text_starts_with(value, TEXT("\"")) && text_ends_with(value, TEXT("\""));
        return is_quoted ? text_slice(value, 1, value.length - 1) : value;
    }
    return otherwise;
}

static Charset charset_of(Text media_type) {
    Charset charset = {{0}};
    Text name = parameter_value(media_type, TEXT("charset"), TEXT("utf-8"));
    if (name.length < sizeof charset.name && text_find(name, '\0') == name.length)
        memcpy(charset.name, name.data, name.length);
    return charset;
}

MediaKind media_kind(Text media_type) {
    Text essence = media_essence(media_type), suffix = TEXT("+json");
    size_t slash = text_find(essence, '/');
    Text type = text_slice(essence, 0, slash), subtype = text_from(essence, slash + 1);
    if (text_equal_ignoring_case(essence, TEXT("application/json")) ||
        (subtype.length > suffix.length &&
         text_equal_ignoring_case(text_from(subtype, subtype.length - suffix.length), suffix)))
        return MEDIA_JSON;
    if (!subtype.length || !text_equal_ignoring_case(type, TEXT("text")))
        return MEDIA_UNKNOWN;
    Charset charset = charset_of(media_type);
    return encoding_is_known(charset.name) ? MEDIA_TEXT : MEDIA_UNKNOWN;
}

bool media_is_text(Text media_type, Text bytes) {
    Charset charset = charset_of(media_type);
    return encoding_accepts(charset.name, bytes);
}
