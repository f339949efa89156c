/* Finds the gaps of an abridged text again in the document that was read from it. */
#include "stream/abridged.h"

Locator abridged_locator(const Abridged *abridged, Text text) {
    const Landmark *start = abridged->landmarks.items;
    Locator locator = locator_new(text, start->position);
    locator.offset = start->offset;
    locator.landmarks = start;
    locator.landmark_count = abridged->landmarks.count;
    return locator;
}

static int compare_gap(const void *value, const void *gap) {
    size_t wanted = ((const Value *)value)->offset, found = ((const Gap *)gap)->offset;
    return (wanted > found) - (wanted < found);
}

const Gap *abridged_find_gap(const Abridged *abridged, const Value *value) {
    if (value->kind != KIND_NULL || !abridged->gaps.count)
        return NULL;
    return bsearch(value, abridged->gaps.items, abridged->gaps.count, sizeof(Gap), compare_gap);
}

/* An array of more than 4 billion items counts as having that many. */
static void mark_container(const Abridged *abridged, Value *container) {
    size_t length = container->length;
    for (Value *part = container + 1; part < container + container->span;
         part += value_next(part) - part) {
        const Gap *gap = abridged_find_gap(abridged, part);
        if (gap) {
            part->flags |= VALUE_GAP;
            part->length = (uint32_t)gap->items;
            length += gap->items - 1;
        } else if (part->kind & KINDS_CONTAINER) {
            mark_container(abridged, part);
        }
        if (part->flags & (VALUE_GAP | VALUE_ABRIDGED))
            container->flags |= VALUE_ABRIDGED;
    }
    container->length = length < UINT32_MAX ? (uint32_t)length : UINT32_MAX;
}

void abridged_mark(const Abridged *abridged, Document *document) {
    mark_container(abridged, document->values);
}

void abridged_free(Abridged *abridged) {
    free(abridged->gaps.items);
    free(abridged->landmarks.items);
    free(abridged->tallies.items);
    buffer_free(&abridged->trouble.message);
}
