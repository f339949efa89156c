/* A growable array of any type. A zeroed list is empty; free(list.items) releases it. */
#pragma once

#include "base/memory.h"

#define LIST(type)               \
    struct {                     \
        __typeof__(type) *items; \
        size_t count, capacity;  \
    }

/* Appends, and may move the items. `list` is evaluated more than once, and the new item must not
 * be an expression that reads or changes the list. */
#define LIST_PUSH(list, ...)                                                                 \
    ((list).items =                                                                          \
         list_make_room((list).items, (list).count, &(list).capacity, sizeof *(list).items), \
     (list).items[(list).count++] = (__VA_ARGS__))

/* Loops with `item` pointing at each one in turn. The list must not grow meanwhile. */
#define FOR_LIST(item, list)                               \
    for (__typeof__(*(list).items) *(item) = (list).items; \
         (item) && (item) < (list).items + (list).count; (item)++)

static inline void *list_make_room(void *items, size_t count, size_t *capacity, size_t size) {
    if (items && count < *capacity)
        return items;
    *capacity = count ? count * 2 : 8;
    return reallocate(items, *capacity, size);
}
