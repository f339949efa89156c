/* A hash map from text, or from an address, to a pointer. A zeroed Map is empty. Keys are not
 * copied, and there is no way to list them, since their order differs from run to run. */
#pragma once

#include "base/text.h"

typedef struct MapEntry MapEntry;

typedef struct Map {
    MapEntry *entries;
    size_t count, capacity;
} Map;

/* The value under `key`, or NULL. */
void *map_get(const Map *map, Text key);

/* Where the value under `key` is kept, until the next insertion. A new key's value is NULL. */
void **map_slot(Map *map, Text key);

/* The key that stands for an address, which is compared and never read. */
static inline Text map_address(const void *address) {
    return (Text){address, SIZE_MAX};
}

void map_free(Map *map);
