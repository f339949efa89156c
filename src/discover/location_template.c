/* Parses and fills a template. A value comes from the data, and so is kept from leading anywhere
 * else: it is escaped in a URL or a fragment, and refused in a path if it has a "/". */
#include "discover/location_template.h"

#include "base/path.h"
#include "base/pointer.h"
#include "resolver/url.h"

#include <unistd.h>

/* The index of the first "{/...}", or the length. */
static size_t find_placeholder(Text text) {
    size_t start = text_search(text, TEXT("{/"));
    return text_contains(text_from(text, start), TEXT("}")) ? start : text.length;
}

static bool is_url(Text written) {
    return uri_split(text_slice(written, 0, find_placeholder(written))).scheme.length > 1;
}

bool path_exists(Text folder, Text path) {
    Arena arena = {0};
    Text joined = path_join(&arena, folder, path);
    bool is_there = !joined.length || access(joined.data, F_OK) == 0;
    arena_free(&arena);
    return is_there;
}

bool is_template(Text folder, Text written) {
    Text path = uri_without_fragment(written), fragment = text_from(written, path.length);
    if (find_placeholder(written) == written.length ||
        (!is_url(written) && path_exists(folder, written)))
        return false;
    return is_url(written) || find_placeholder(fragment) < fragment.length ||
           !path_exists(folder, path);
}

static bool is_segment(Text value) {
    for (size_t i = 0; i < value.length; i++)
        if ((unsigned char)value.data[i] < ' ' || strchr("/\\#", value.data[i]))
            return false;
    return value.length && !text_is(value, ".") && !text_is(value, "..");
}

static void add_escaped(Buffer *out, Text value) {
    for (size_t i = 0; i < value.length; i++) {
        unsigned char c = (unsigned char)value.data[i];
        if (ascii_is_letter(c) || ascii_is_digit(c) || (c && strchr("-._~", c)))
            buffer_add_byte(out, (char)c);
        else
            buffer_printf(out, "%%%02X", c);
    }
}

/* False if the value cannot stand there. */
static bool add_value(const LocationTemplate *self, const Placeholder *placeholder, Text value,
                      Buffer *location) {
    if (placeholder->is_in_fragment) {
        Buffer token = {0};
        pointer_add_name(&token, value);
        add_escaped(location, text_from(buffer_text(&token), 1));
        buffer_free(&token);
        return value.length;
    }
    if (self->is_url)
        add_escaped(location, value);
    else
        buffer_add(location, value);
    return is_segment(value);
}

Text location_template_fill(const LocationTemplate *self, const Value *root, Arena *arena) {
    Buffer location = {0};
    bool fits = true;
    FOR_LIST (placeholder, self->placeholders) {
        buffer_add(&location, placeholder->before);
        fits &= add_value(self, placeholder, value_text(placeholder_value(placeholder, root)),
                          &location);
    }
    buffer_add(&location, self->end);
    Text filled = fits ? arena_copy(arena, buffer_text(&location)) : TEXT("");
    buffer_free(&location);
    return filled;
}

/* A relative path is given a folder in any case, so that a value such as "urn:a" or "-" at its
 * start is still the name of a file. */
static Text anchored(Arena *arena, Text folder, Text written) {
    if (is_url(written) || text_starts_with(written, TEXT("/")))
        folder = TEXT("");
    else if (!folder.length &&
             !path_folder(text_slice(written, 0, find_placeholder(written))).length)
        folder = TEXT("./");
    return arena_printf(arena, "%.*s%.*s", TEXT_ARGS(folder), TEXT_ARGS(written));
}

/* template = {text "{" pointer "}"} text */
static void parse(LocationTemplate *self, Text rest) {
    bool is_in_fragment = false;
    for (size_t start; (start = find_placeholder(rest)) < rest.length;) {
        Text before = text_slice(rest, 0, start), inside = text_from(rest, start + 1);
        Text pointer = text_slice(inside, 0, text_find(inside, '}')), key = text_from(pointer, 1);
        bool is_simple = key.length && !ascii_is_digit(key.data[0]) &&
                         !text_contains(key, TEXT("/")) && !text_contains(key, TEXT("~"));
        is_in_fragment |= text_contains(before, TEXT("#"));
        LIST_PUSH(self->placeholders,
                  (Placeholder){before, pointer, is_simple ? key : (Text){0}, is_in_fragment});
        rest = text_from(inside, pointer.length + 1);
    }
    self->end = rest;
}

LocationTemplate location_template_parse(Arena *arena, Text folder, Text written) {
    LocationTemplate template = {.is_url = is_url(written)};
    template.shown = template.is_url ? url_shown(arena, written) : arena_copy(arena, written);
    parse(&template, anchored(arena, folder, written));
    return template;
}
