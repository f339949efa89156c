/* A word is near if it is a slip or two away, or if what was typed is a part of it. */
#include "cli/suggest.h"

#include "cli/settings.h"

void suggestion_offer(Suggestion *suggestion, const char *word) {
    Text typed = suggestion->typed;
    if (!suggestion->best && typed.length >= 3 &&
        memmem(word, strlen(word), typed.data, typed.length))
        suggestion->best = word;
}

void suggestion_fail(const Suggestion *suggestion, const char *kind, const char *prefix,
                     Problems *problems) {
    if (suggestion->best)
        usage_error(problems, "unknown %s \"%s%.*s\"; did you mean \"%s%s\"?", kind, prefix,
                    TEXT_ARGS(suggestion->typed), prefix, suggestion->best);
    else
        usage_error(problems, "unknown %s \"%s%.*s\"", kind, prefix, TEXT_ARGS(suggestion->typed));
}
