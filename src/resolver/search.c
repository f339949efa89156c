/* The notes of a search, joined into one line. */
#include "resolver/internal.h"

Search search_begin(Resolver *resolver, Problems *problems) {
    return (Search){.resolver = resolver, .problems = problems, .miss = MISS_ABSENT};
}

PRINTF_LIKE(2, 0) static void add_note(Search *search, const char *format, va_list arguments) {
    if (search->notes.length)
        buffer_add_string(&search->notes, "; ");
    buffer_vprintf(&search->notes, format, arguments);
}

StoredSource *search_note(Search *search, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    add_note(search, format, arguments);
    va_end(arguments);
    return NULL;
}

StoredSource *search_fail(Search *search, Status status, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    add_note(search, format, arguments);
    va_end(arguments);
    search->failure = status;
    search->miss = MISS_AT_FAULT;
    return NULL;
}

StoredSource *search_refuse(Search *search, Status status, Place place, Text message) {
    problems_add(search->problems, status, place, "%.*s", TEXT_ARGS(message));
    search->failure = status;
    search->miss = MISS_AT_FAULT;
    search->is_reported = true;
    return NULL;
}

StoredSource *search_stop(Search *search) {
    search->failure = STATUS_NO_VERDICT;
    return NULL;
}

Source *search_finish(Search *search, StoredSource *found, Place place, Text what) {
    /* A document that did not parse has its own problem, which does not say what asked for it. */
    if (!found && search->is_reported && place.file.length)
        problems_add(search->problems, search->failure, place, "%.*s: its document cannot be used",
                     TEXT_ARGS(what));
    else if (!found && !search->is_reported)
        problems_add(search->problems, search->failure ? search->failure : STATUS_BAD_SCHEMA, place,
                     "%.*s%s%.*s", TEXT_ARGS(what), what.length ? ": " : "",
                     TEXT_ARGS(buffer_text(&search->notes)));
    if (!found)
        search->resolver->last_miss = search->miss;
    buffer_free(&search->notes);
    return found ? &found->source : NULL;
}
