#include "base/problem.h"

void problems_add(Problems *problems, Status status, Place place, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    Text message = arena_vprintf(&problems->arena, format, arguments);
    va_end(arguments);
    place.file = arena_copy(&problems->arena, place.file);
    LIST_PUSH(problems->list, (Problem){status, place, message});
    problems->worst = status_worst(problems->worst, status);
}

void problems_free(Problems *problems) {
    free(problems->list.items);
    arena_free(&problems->arena);
    *problems = (Problems){0};
}
