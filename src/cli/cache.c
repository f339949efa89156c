/* jsv cache: where it is, what it holds, and emptying it. */
#include "resolver/cache.h"

#include "base/quote.h"
#include "cli/commands.h"
#include "cli/suggest.h"

/* As it is, since scripts use it as a path. */
static void write_folder(Buffer *out, Arena *arena, Problems *problems) {
    Text folder = cache_folder(arena);
    if (folder.length)
        buffer_printf(out, "%s\n", folder.data);
    else
        usage_error(problems, "there is no cache: set JSV_CACHE_DIR, XDG_CACHE_HOME or HOME");
}

static void write_list(Buffer *out, Arena *arena, Problems *problems) {
    CacheEntries entries = {0};
    cache_list(arena, &entries, problems);
    FOR_LIST (entry, entries) {
        char fetched[sizeof "2000-01-01T00:00:00Z"];
        struct tm time;
        bool has_time =
            gmtime_r(&entry->fetched, &time) && strftime(fetched, sizeof fetched, "%FT%TZ", &time);
        buffer_add_safe(out, entry->url);
        buffer_printf(out, "\t%zu\t%s\n", entry->size, has_time ? fetched : "-");
    }
    free(entries.items);
}

static void clear(Buffer *out, Arena *arena, Problems *problems) {
    (void)out, (void)arena;
    cache_clear(problems);
}

static const struct {
    const char *name;
    void (*act)(Buffer *out, Arena *arena, Problems *problems);
} ACTIONS[] = {{"dir", write_folder}, {"list", write_list}, {"clear", clear}};

Status run_cache(Settings *settings, Problems *problems) {
    Suggestion suggestion = {.typed = text_of(settings->operands.items[0])};
    for (size_t i = 0; i < COUNT_OF(ACTIONS); i++) {
        if (text_is(suggestion.typed, ACTIONS[i].name)) {
            Buffer out = {0};
            ACTIONS[i].act(&out, &settings->arena, problems);
            return print_and_free(&out);
        }
        suggestion_offer(&suggestion, ACTIONS[i].name);
    }
    suggestion_fail(&suggestion, "action", "", problems);
    return STATUS_BAD_USAGE;
}
