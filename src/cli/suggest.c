/* The best word is the nearest by the measure that reports use, or else the first that has what was
 * typed as a part of it. */
#include "cli/suggest.h"

#include "cli/settings.h"
#include "fault/near_miss.h"

enum { SHORTEST_PART = 3 };

void suggestion_offer(Suggestion *suggestion, const char *word) {
    Text typed = suggestion->typed;
    Value name = {.kind = KIND_STRING, .length = (uint32_t)strlen(word), .text = word};
    NearMiss search = {.word = typed};
    near_miss_try(&(Speller){0}, &search, &name);
    bool is_part =
        typed.length >= SHORTEST_PART && memmem(word, name.length, typed.data, typed.length);
    size_t distance = search.best ? search.distance : SIZE_MAX;
    if ((search.best || is_part) && (!suggestion->best || distance < suggestion->distance)) {
        suggestion->best = word;
        suggestion->distance = distance;
    }
}

void suggestion_fail(const Suggestion *suggestion, const char *kind, const char *prefix,
                     Problems *problems) {
    if (suggestion->best)
        usage_error(problems, "unknown %s \"%s%.*s\"; did you mean \"%s%s\"?", kind, prefix,
                    TEXT_ARGS(suggestion->typed), prefix, suggestion->best);
    else
        usage_error(problems, "unknown %s \"%s%.*s\"", kind, prefix, TEXT_ARGS(suggestion->typed));
}
