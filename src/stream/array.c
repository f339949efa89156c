/* An item is kept if a report could show it: it is one of the first so many that fail a rule or
 * have warnings, or the first to repeat another, or it is next to such an item or an end of the
 * array. */
#include "stream/array.h"

#include "stream/line_count.h"

/* The merging of one chunk. */
typedef struct Merge {
    StreamedArray *array;
    const Chunk *chunk;
    size_t next;              /* the first item that has been neither kept nor dropped */
    size_t located;           /* the offset in the chunk that has the array's position */
    size_t digests, troubles; /* of the chunk's, those that notes have taken */
    size_t spooled;           /* the spool's length before the chunk */
} Merge;

/* If a rule ignores some faults, there is no telling how many come before the first that counts. */
static size_t most_needed(const Checker *checker) {
    const ReportNeeds *needs = &checker->worker->needs;
    const Ignores *ignores = checker->file->job->ignores;
    if (ignores && ignores->count)
        return SIZE_MAX;
    if (!needs->explain_invalid)
        return 1;
    return needs->explain.max_failures ? needs->explain.max_failures + 1 : SIZE_MAX;
}

StreamedArray *array_new(Abridged *abridged, const Checker *checker, size_t offset,
                         ItemChecks checks, size_t prefix, Spool *spool) {
    Worker *worker = checker->worker;
    bool shows_source = worker->options->report.format == OUTPUT_PRETTY;
    StreamedArray *array = NEW(StreamedArray);
    *array = (StreamedArray){abridged,
                             &worker->bytes,
                             spool,
                             offset,
                             checks,
                             prefix,
                             .most = most_needed(checker),
                             .context = shows_source ? CONTEXT_BYTES : 0};
    return array;
}

void array_free(StreamedArray *array) {
    if (array)
        item_checks_free(&array->checks);
    free(array);
}

static void keep_tail(StreamedArray *array, size_t spooled) {
    array->tail = array->text->length;
    array->tail_items = 0;
    array->tail_spooled = spooled;
    array->follows_gap = false;
}

/* Items that were not streamed, or the "[", may have come since the last chunk. */
void array_resume(StreamedArray *array) {
    size_t end = array->text->length;
    if (end == array->end)
        return;
    Locator locator = abridged_locator(array->abridged, buffer_text(array->text));
    array->position = locate(&locator, end);
    LIST_PUSH(array->abridged->landmarks, (Landmark){end, array->position});
    keep_tail(array, array->spool ? array->spool->length : 0);
    array->owed = CONTEXT_BYTES;
}

/* Where an item starts in the chunk, and in the spool. Both take the index after the last too. */

static size_t item_start(const Merge *merge, size_t item) {
    return item ? merge->chunk->ends.items[item - 1] : 0;
}

static size_t spool_start(const Merge *merge, size_t item) {
    return merge->spooled +
           (item && merge->array->spool ? merge->chunk->pruned_ends.items[item - 1] : 0);
}

static Position position_of(Merge *merge, size_t item) {
    size_t start = merge->located;
    merge->located = item_start(merge, item);
    Text passed = text_slice(buffer_text(&merge->chunk->text), start, merge->located);
    return merge->array->position = position_after_any_lines(merge->array->position, passed);
}

/* Each of these three deals with the items before `end`. */

static void add_to_tail(Merge *merge, size_t end) {
    buffer_add(merge->array->text,
               text_slice(buffer_text(&merge->chunk->text), item_start(merge, merge->next),
                          item_start(merge, end)));
    merge->array->tail_items += end - merge->next;
    merge->next = end;
}

static void keep_items(Merge *merge, size_t end) {
    add_to_tail(merge, end);
    keep_tail(merge->array, spool_start(merge, end));
}

static void drop_items(Merge *merge, size_t end) {
    StreamedArray *array = merge->array;
    Abridged *abridged = array->abridged;
    size_t count = array->tail_items + end - merge->next;
    array->text->length = array->tail;
    if (!array->follows_gap ||
        abridged->gaps.items[abridged->gaps.count - 1].items + count > UINT32_MAX) {
        LIST_PUSH(abridged->gaps, (Gap){array->tail, .spool_start = array->tail_spooled});
        buffer_add(array->text, TEXT("null,"));
        LIST_PUSH(abridged->landmarks, (Landmark){.offset = array->text->length});
    }
    keep_tail(array, spool_start(merge, end));
    array->follows_gap = true;
    Gap *gap = &abridged->gaps.items[abridged->gaps.count - 1];
    gap->items += count;
    gap->spool_end = array->tail_spooled;
    abridged->landmarks.items[abridged->landmarks.count - 1].position = position_of(merge, end);
    merge->next = end;
}

/* Keeps what is owed of the items before `item`, and drops all but `context` bytes of the rest. */
static void drop_before(Merge *merge, size_t item, size_t context) {
    StreamedArray *array = merge->array;
    size_t start = item_start(merge, merge->next), end = merge->next;
    while (end < item &&
           (item_start(merge, end) - start < array->owed || array->count + end < array->prefix))
        end++;
    size_t paid = item_start(merge, end) - start;
    array->owed -= paid < array->owed ? paid : array->owed;
    if (end > merge->next)
        keep_items(merge, end);
    size_t first = item;
    while (first > end && item_start(merge, item) - item_start(merge, first) < context)
        first--;
    bool has_context = item_start(merge, item) - item_start(merge, first) >= context;
    if (first > end || (has_context && array->tail_items))
        drop_items(merge, first);
}

static void keep_item(Merge *merge, size_t item) {
    StreamedArray *array = merge->array;
    if (item < merge->next)
        return;
    drop_before(merge, item, array->context);
    keep_items(merge, item + 1);
    array->owed = array->owed > array->context ? array->owed : array->context;
}

static void count_match(ItemCheck *check, size_t index, bool warns) {
    const Contains *contains = check->rule->contains;
    ItemTally *tally = &check->tally;
    if (tally->count < 2)
        *(tally->count ? &tally->second : &tally->first) = index;
    if (++tally->count >= contains->min && contains->max == SIZE_MAX && !warns)
        check->is_settled = true;
}

static bool is_repeat(ItemCheck *check, size_t index, Digest digest) {
    size_t first = digest_table_add(&check->seen, digest, index);
    if (first == index)
        return false;
    check->tally = (ItemTally){.count = 1, .first = first, .second = index, .names = check->names};
    check->is_settled = true;
    digest_table_free(&check->seen);
    return true;
}

/* The value has no verdict, so all that is left to find is a syntax error. */
static void take_trouble(StreamedArray *array, const ItemTrouble *trouble) {
    ItemTrouble *first = &array->abridged->trouble;
    if (!first->message.length) {
        buffer_add(&first->message, buffer_text(&trouble->message));
        first->status = trouble->status;
    }
    for (size_t i = 0; i < array->checks.count; i++)
        array->checks.checks[i].is_settled = true;
    array->spool = NULL;
}

/* Returns whether the item has to be kept. An item of the prefix is kept anyway, and may not be one
 * that a rule `items` applies to, so its failure does not count. */
static bool take_note(Merge *merge, ItemNote note) {
    StreamedArray *array = merge->array;
    const Chunk *chunk = merge->chunk;
    ItemCheck *check = &array->checks.checks[note.check];
    size_t index = array->count + note.item;
    bool warns = array->checks.warns;
    merge->digests += note.kind == NOTE_DIGEST;
    merge->troubles += note.kind == NOTE_UNDECIDED;
    bool is_in_prefix = check->rule->kind == RULE_ITEMS && index < array->prefix;
    if (check->is_settled || (is_in_prefix && note.kind != NOTE_UNDECIDED))
        return false;
    switch ((NoteKind)note.kind) {
    case NOTE_FAILS:
        if (++check->failures == array->most && !warns)
            check->is_settled = true;
        return check->failures <= array->most;
    case NOTE_WARNS: return ++check->warnings <= array->most;
    case NOTE_UNAVAILABLE: return ++check->unavailable == 1;
    case NOTE_MATCHES: count_match(check, index, warns); return false;
    case NOTE_DIGEST: return is_repeat(check, index, chunk->digests.items[merge->digests - 1]);
    default: take_trouble(array, &chunk->troubles.items[merge->troubles - 1]); return false;
    }
}

void array_merge(StreamedArray *array, const Chunk *chunk) {
    if (chunk->prune_trouble.message.length)
        take_trouble(array, &chunk->prune_trouble);
    Merge merge = {array, chunk, .spooled = array->spool ? array->spool->length : 0};
    size_t count = chunk->ends.count;
    if (array->spool)
        spool_add(array->spool, buffer_text(&chunk->pruned));
    FOR_LIST (note, chunk->notes)
        if (take_note(&merge, *note))
            keep_item(&merge, note->item);
    drop_before(&merge, count, CONTEXT_BYTES);
    add_to_tail(&merge, count);
    position_of(&merge, count);
    array->count += count;
    array->end = array->text->length;
}

/* Of the lists of one `uniqueKeys`, the first that has a clash is the one to report. */
void array_end(StreamedArray *array) {
    Abridged *abridged = array->abridged;
    for (size_t i = 0; i < array->checks.count; i++) {
        const ItemCheck *check = &array->checks.checks[i];
        ItemTally tally = check->tally;
        tally.offset = array->offset;
        tally.rule = check->rule;
        if (i && check[-1].rule == check->rule) {
            ItemTally *earlier = &abridged->tallies.items[abridged->tallies.count - 1];
            *earlier = earlier->count ? *earlier : tally;
        } else if (check->rule->kind != RULE_ITEMS) {
            LIST_PUSH(abridged->tallies, tally);
        }
    }
}
