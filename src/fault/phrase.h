/* The pieces that messages are made of: values, lists, and what a rule or a schema asks for. Each
 * function appends text that is short and safe to show. */
#pragma once

#include "base/utf8.h"
#include "fault/fault.h"

/* A value as JSON, cut short if it is long. */
void phrase_value(Buffer *out, const Value *value);

/* A pattern between slashes, as it is meant and not as JSON has to spell it. */
void phrase_pattern(Buffer *out, const Value *pattern);

/* At most `limit` bytes of the text, in whole characters. */
static inline Text text_shortened(Text text, size_t limit) {
    while (limit > 0 && limit < text.length && utf8_is_continuation(text.data[limit]))
        limit--;
    return limit < text.length ? text_slice(text, 0, limit) : text;
}

/* "1 item" or "2 items". The plural of a noun in "y" ends in "ies". */
void phrase_count(Buffer *out, size_t count, const char *noun);

/* A list such as "a, b or c", which leaves out repeats and ends in "or 5 more" if it is long. Set
 * the first two members, and leave the rest zero. */
enum { SERIES_LONGEST = 12 };

typedef struct Series {
    Buffer *out;
    const char *conjunction; /* with its spaces */
    size_t count, left_out;
    size_t
        patterns_end; /* the count after the last pattern, so that the next can share its words */
    size_t starts[SERIES_LONGEST + 1], ends[SERIES_LONGEST + 1];
} Series;

bool series_is_full(const Series *series);

/* If this is true, append an entry and call series_end_entry. If not, the entry is counted. */
bool series_begin_entry(Series *series);
void series_end_entry(Series *series);
void series_add_value(Series *series, const Value *value);
void series_finish(Series *series);

/* The items of an array, or the keys of an object. */
void phrase_names(Buffer *out, const Value *container, const char *conjunction);

/* Adds what would pass a rule, as one or more entries such as "a string" or "a multiple of 3". */
void series_add_rule(Series *series, const Rule *rule);

/* The same as a whole list. */
void phrase_rule(Buffer *out, const Rule *rule);

/* What would pass a schema. False, with nothing added, if that cannot be put briefly. */
bool phrase_schema(Buffer *out, const Schema *schema);

/* A name for a branch: its title, or what it refers to. False, with nothing added, if it has none.
 */
bool phrase_branch_name(Buffer *out, const Schema *schema);
