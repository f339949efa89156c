/* Open addressing with linear probing, at most half full. */
#include "base/map.h"

#include "base/memory.h"

struct MapEntry {
    Text key;
    uint64_t hash; /* 0 in a free entry */
    void *value;
};

static bool is_address(Text key) {
    return key.length == SIZE_MAX;
}

static uint64_t hash_of(Text key) {
    return (is_address(key) ? hash_mix(0, (uintptr_t)key.data) : text_hash(key)) | 1ULL << 63;
}

static bool same_key(Text a, Text b) {
    return a.length == b.length && (is_address(a) ? a.data == b.data : text_equal(a, b));
}

/* The entry that holds `key`, or the free one where it belongs. */
static MapEntry *find(const Map *map, Text key, uint64_t hash) {
    for (size_t i = (size_t)hash;; i++) {
        MapEntry *entry = &map->entries[i & (map->capacity - 1)];
        if (!entry->hash || (entry->hash == hash && same_key(entry->key, key)))
            return entry;
    }
}

static void grow(Map *map) {
    Map old = *map;
    map->capacity = old.capacity ? old.capacity * 2 : 16;
    map->entries = allocate_zeroed(map->capacity, sizeof *map->entries);
    for (size_t i = 0; i < old.capacity; i++)
        if (old.entries[i].hash)
            *find(map, old.entries[i].key, old.entries[i].hash) = old.entries[i];
    free(old.entries);
}

void *map_get(const Map *map, Text key) {
    return map->count ? find(map, key, hash_of(key))->value : NULL;
}

void **map_slot(Map *map, Text key) {
    if (map->count * 2 >= map->capacity)
        grow(map);
    uint64_t hash = hash_of(key);
    MapEntry *entry = find(map, key, hash);
    if (!entry->hash) {
        *entry = (MapEntry){key, hash, NULL};
        map->count++;
    }
    return &entry->value;
}

void map_free(Map *map) {
    free(map->entries);
    *map = (Map){0};
}
