#include "base/problem.h"

Problem *problems_add(Problems *problems, Status status, Place place, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    Text message = arena_vprintf(&problems->arena, format, arguments);
    va_end(arguments);
    place.file = arena_copy(&problems->arena, place.file);
    LIST_PUSH(problems->list, (Problem){.status = status, .place = place, .message = message});
    problems->worst = status_worst(problems->worst, status);
    return &problems->list.items[problems->list.count - 1];
}

Problem *problems_add_copy(Problems *problems, const Problem *problem) {
    Problem *copy = problems_add(problems, problem->status, problem->place, "%.*s",
                                 TEXT_ARGS(problem->message));
    copy->rule = arena_copy(&problems->arena, problem->rule);
    copy->is_result = problem->is_result;
    if (problem->pointer.data)
        copy->pointer = arena_copy(&problems->arena, problem->pointer);
    copy->source = problem->source;
    return copy;
}

static int compare_sizes(size_t a, size_t b) {
    return (a > b) - (a < b);
}

static int compare_problems(const void *a, const void *b) {
    const Problem *left = a, *right = b;
    int order = text_compare(left->place.file, right->place.file);
    order = order ? order
                  : compare_sizes(left->place.position.line - 1, right->place.position.line - 1);
    order =
        order ? order : compare_sizes(left->place.position.column, right->place.position.column);
    return order ? order : text_compare(left->message, right->message);
}

void problems_sort(Problems *problems) {
    if (problems->list.count > 1)
        qsort(problems->list.items, problems->list.count, sizeof(Problem), compare_problems);
}

void problems_free(Problems *problems) {
    free(problems->list.items);
    arena_free(&problems->arena);
    *problems = (Problems){0};
}
