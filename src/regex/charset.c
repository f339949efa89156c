/* Sets of characters as sorted ranges. All the sets of a pattern share one list, and the set being
 * built is that list's tail. */
#include "base/utf8.h"
#include "regex/tree.h"

static const struct {
    char letter;
    uint8_t count;
    CharRange ranges[10];
} CLASSES[] = {
    {'d', 1, {{'0', '9'}}},
    {'w', 4, {{'0', '9'}, {'A', 'Z'}, {'_', '_'}, {'a', 'z'}}},
    {'n', 3, {{'\n', '\n'}, {'\r', '\r'}, {0x2028, 0x2029}}},
    {'s',
     10,
     {{'\t', '\r'},
      {' ', ' '},
      {0xA0, 0xA0},
      {0x1680, 0x1680},
      {0x2000, 0x200A},
      {0x2028, 0x2029},
      {0x202F, 0x202F},
      {0x205F, 0x205F},
      {0x3000, 0x3000},
      {0xFEFF, 0xFEFF}}},
};

CharSet charset_begin(const CharSets *sets, bool negated) {
    return (CharSet){.first_range = (uint32_t)sets->ranges.count,
                     .first_property = (uint32_t)sets->properties.count,
                     .negated = negated};
}

void charset_add_range(CharSets *sets, uint32_t first, uint32_t last) {
    LIST_PUSH(sets->ranges, (CharRange){first, last});
}

/* Adds ranges that are in order, or else all that they leave out. */
static void add_ranges(CharSets *sets, const CharRange *ranges, size_t count, bool complement) {
    uint32_t gap = 0;
    for (size_t i = 0; i < count; i++) {
        if (!complement)
            charset_add_range(sets, ranges[i].first, ranges[i].last);
        else if (ranges[i].first > gap)
            charset_add_range(sets, gap, ranges[i].first - 1);
        gap = ranges[i].last + 1;
    }
    if (complement && gap <= CODE_POINT_MAX)
        charset_add_range(sets, gap, CODE_POINT_MAX);
}

void charset_add_class(CharSets *sets, int letter) {
    size_t index = 0;
    while (CLASSES[index].letter != ascii_lower(letter))
        index++;
    add_ranges(sets, CLASSES[index].ranges, CLASSES[index].count, letter != CLASSES[index].letter);
}

void charset_add_members(CharSets *sets, const CharSets *from, uint32_t index) {
    CharSet set = from->list.items[index];
    add_ranges(sets, set.range_count ? from->ranges.items + set.first_range : NULL, set.range_count,
               set.negated);
}

void charset_write_properties(Buffer *out, const CharSets *sets, const CharSet *set) {
    for (size_t i = 0; i < set->property_count; i++) {
        UnicodeProperty property = sets->properties.items[set->first_property + i];
        buffer_printf(out, "\\%c{%s%.*s}", property.negated ? 'P' : 'p', property.prefix,
                      TEXT_ARGS(property.name));
    }
}

static int compare_ranges(const void *a, const void *b) {
    return (int)((const CharRange *)a)->first - (int)((const CharRange *)b)->first;
}

/* Nearly every set has a handful of ranges, for which qsort would cost more than the parsing. */
static void sort_ranges(CharRange *ranges, size_t count) {
    if (count > 32) {
        qsort(ranges, count, sizeof *ranges, compare_ranges);
        return;
    }
    for (size_t i = 1; i < count; i++) {
        CharRange range = ranges[i];
        size_t at = i;
        for (; at && ranges[at - 1].first > range.first; at--)
            ranges[at] = ranges[at - 1];
        ranges[at] = range;
    }
}

/* Returns how many are left. */
static size_t merge_ranges(CharRange *ranges, size_t count) {
    sort_ranges(ranges, count);
    size_t last = 0;
    for (size_t i = 1; i < count; i++) {
        if (ranges[i].first > ranges[last].last + 1)
            ranges[++last] = ranges[i];
        else if (ranges[i].last > ranges[last].last)
            ranges[last].last = ranges[i].last;
    }
    return last + 1;
}

uint32_t charset_end(CharSets *sets, CharSet set) {
    size_t count = sets->ranges.count - set.first_range;
    if (count)
        set.range_count = (uint32_t)merge_ranges(sets->ranges.items + set.first_range, count);
    sets->ranges.count = (size_t)set.first_range + set.range_count;
    set.property_count = (uint32_t)sets->properties.count - set.first_property;
    LIST_PUSH(sets->list, set);
    return (uint32_t)sets->list.count - 1;
}

bool charset_contains(const CharSets *sets, uint32_t index, uint32_t code_point) {
    const CharSet *set = &sets->list.items[index];
    for (uint32_t low = set->first_range, high = low + set->range_count; low < high;) {
        uint32_t middle = (low + high) / 2;
        if (code_point < sets->ranges.items[middle].first)
            high = middle;
        else if (code_point > sets->ranges.items[middle].last)
            low = middle + 1;
        else
            return !set->negated;
    }
    return set->negated;
}

void charsets_free(CharSets *sets) {
    free(sets->list.items);
    free(sets->ranges.items);
    free(sets->properties.items);
    *sets = (CharSets){0};
}
