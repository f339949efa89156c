/* A schema's location that each instance completes, such as "events/{/type}.json". Each
 * "{/json/pointer}" stands for the string or integer at that place in the instance. */
#pragma once

#include "base/arena.h"
#include "base/list.h"
#include "document/value.h"

typedef struct Placeholder {
    Text before; /* the fixed text since the last placeholder */
    Text pointer;
    Text key; /* the pointer's one token, if it is that simple */
    bool is_in_fragment;
} Placeholder;

/* free(template.placeholders.items) releases it. */
typedef struct LocationTemplate {
    LIST(Placeholder) placeholders;
    Text end;   /* the fixed text after them */
    Text shown; /* for messages */
    bool is_url;
} LocationTemplate;

/* Whether `written` has a placeholder that is not part of the name of a file that exists. A
 * relative path starts from `folder`. */
bool is_template(Text folder, Text written);

/* For text that is_template. The result points into `arena`. */
LocationTemplate location_template_parse(Arena *arena, Text folder, Text written);

/* NULL if the instance has nothing there. */
static inline const Value *placeholder_value(const Placeholder *placeholder, const Value *root) {
    return placeholder->key.data ? value_member(root, placeholder->key)
                                 : value_at(root, placeholder->pointer);
}

/* For an instance in which each placeholder's value is a string or an integer. Empty text if one of
 * them cannot stand in its place. */
Text location_template_fill(const LocationTemplate *self, const Value *root, Arena *arena);

/* Whether there is a file or folder at `path`, as seen from `folder`. */
bool path_exists(Text folder, Text path);
