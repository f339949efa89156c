/* The text is skimmed for its brackets, with a look at the open ones at every step. The outermost
 * array that by then has many bytes of whole items is streamed. So in `{"a": [{"b": [...]}]}` that
 * is "a" if it has many items, and "b" if that is where the bytes are. */
#include "stream/outline.h"

#include "base/pointer.h"
#include "stream/choice.h"
#include "stream/layout.h"
#include "stream/outcome.h"
#include "syntax/json/json.h"

#include <errno.h>

enum { LARGE_ARRAY = 256 << 10 };

static Checker *checker_of(const Outline *outline) {
    return &outline->block->checker;
}

static const ReadOptions *limits(const Outline *outline) {
    return &checker_of(outline)->worker->options->read;
}

static size_t large_array(const Outline *outline) {
    size_t half = limits(outline)->max_size / 2 + 1;
    return half < LARGE_ARRAY ? half : LARGE_ARRAY;
}

static void skim_from(Outline *outline, size_t offset) {
    outline->skim = (Skim){.at = offset};
    outline->next_look = offset + large_array(outline) / 4 + 1;
}

Outline outline_new(Block *block, StreamReader *reader, size_t start) {
    Outline outline = {block, reader, .start = start};
    LIST_PUSH(outline.open, start);
    skim_from(&outline, start + 1);
    return outline;
}

void outline_free(Outline *outline) {
    FOR_LIST (level, outline->levels)
        array_free(level->array);
    free(outline->levels.items);
    free(outline->open.items);
    abridged_free(&outline->abridged);
    spool_free(outline->spool);
    arena_free(&outline->arena);
}

static Level level_or_new(const Outline *outline, size_t depth) {
    if (depth < outline->levels.count)
        return outline->levels.items[depth];
    return (Level){outline->open.items[depth] + 1, .wanted = large_array(outline)};
}

static Level *make_level(Outline *outline, size_t depth) {
    while (outline->levels.count <= depth) {
        Level level = level_or_new(outline, outline->levels.count);
        LIST_PUSH(outline->levels, level);
    }
    return &outline->levels.items[depth];
}

/* The path to an array. */

/* The text between the quotes of the key whose value is at `offset`. */
static Text key_before(Text text, size_t offset) {
    size_t end = offset;
    while (end > 0 && text.data[end] != '"')
        end--;
    for (size_t start = end; start-- > 0;) {
        size_t backslashes = 0;
        while (text.data[start] == '"' && backslashes < start &&
               text.data[start - backslashes - 1] == '\\')
            backslashes++;
        if (text.data[start] == '"' && backslashes % 2 == 0)
            return text_slice(text, start + 1, end);
    }
    return TEXT("");
}

/* If a key is malformed, any path will do, since the value will be refused. */
static const PathStep *find_path(Outline *outline, size_t depth) {
    Text text = block_text(outline->block);
    PathStep *path = ARENA_ARRAY(&outline->arena, PathStep, depth + 1);
    for (size_t i = 0; i < depth; i++) {
        size_t outer = outline->open.items[i];
        path[i].container = text.data[outer] == '{' ? KIND_OBJECT : KIND_ARRAY;
        if (path[i].container == KIND_ARRAY)
            continue;
        Text written = key_before(text_from(text, outer), outline->open.items[i + 1] - outer);
        char *name = arena_take(&outline->arena, written.length + 1, 1);
        size_t length = json_unescape(written, name);
        length = length == SIZE_MAX ? 0 : length;
        path[i].key = (Value){KIND_STRING, .hash = key_hash(name, length),
                              .length = (uint32_t)length, .text = name};
    }
    return path;
}

/* Why an array is held. */

static void say_held(Outline *outline, const PathStep *path, size_t depth, Text reason) {
    Checker *checker = checker_of(outline);
    if (atomic_exchange(&checker->file->has_said_held, true))
        return;
    Buffer line = {0};
    buffer_add_string(&line, depth ? "the large array at " : "the large array");
    for (size_t i = 0; i < depth; i++)
        pointer_add_name(&line,
                         path[i].container == KIND_ARRAY ? TEXT("*") : value_text(&path[i].key));
    buffer_printf(&line, " is held in memory, because %.*s", TEXT_ARGS(reason));
    outcome_note(checker, buffer_text(&line));
    buffer_free(&line);
}

static Text blame_rule(Outline *outline, const Rule *rule) {
    Place place = source_place(rule->owner->resource->source, rule->keyword);
    return arena_printf(&outline->arena, "\"%.*s\" at %.*s:%zu:%zu needs all of it at once",
                        TEXT_ARGS(value_text(rule->keyword)), TEXT_ARGS(place.file),
                        place.position.line, place.position.column);
}

/* Empty if nothing stands in the way of streaming. */
static Text find_obstacle(Outline *outline, const ItemRules *rules) {
    const Checker *checker = checker_of(outline);
    const RunOptions *options = checker->worker->options;
    if (options->pass != PASS_NONE)
        return TEXT("--pass copies whole instances");
    if (checker->worker->needs.whole_documents && options->pruning != PRUNE_ONLY)
        return TEXT("the report that was asked for needs all of it");
    if (checker_profile(checker) || program_allows_jsonc(checker->choice.program))
        return TEXT("it is not read as plain JSON");
    if (rules->blocker && options->pruning != PRUNE_ONLY)
        return blame_rule(outline, rules->blocker);
    if (rules->by_index && options->pruning != PRUNE_NONE)
        return blame_rule(outline, rules->by_index);
    if (options->pruning == PRUNE_ONLY && !outline->spool && !(outline->spool = spool_new()))
        return arena_printf(&outline->arena, "no temporary file can be made: %s", strerror(errno));
    return TEXT("");
}

/* Streaming an array. */

/* NULL if it has to be held. */
static StreamedArray *open_array(Outline *outline, size_t depth) {
    Checker *checker = checker_of(outline);
    const Program *program = checker->choice.program;
    const PathStep *path = find_path(outline, depth);
    ItemRules rules = item_rules_find(program, path, depth);
    Text obstacle = find_obstacle(outline, &rules);
    StreamedArray *array = NULL;
    if (obstacle.length) {
        say_held(outline, path, depth, obstacle);
    } else {
        ItemChecks checks = item_checks_new(program, &rules, checker->worker, path, depth);
        array = array_new(&outline->abridged, checker, outline->open.items[depth], checks,
                          rules.prefix, outline->spool);
    }
    free(rules.rules.items);
    return array;
}

/* Leaves the skim inside the array, at the first text that has not been checked. */
static ChunksEnd stream_items(Outline *outline, size_t depth, bool insists) {
    if (!outline_has_streamed(outline)) {
        Position start = block_locator(outline->block, outline->start).position;
        LIST_PUSH(outline->abridged.landmarks, (Landmark){outline->start, start});
    }
    outline->open.count = outline->levels.count = depth + 1;
    FOR_LIST (outer, outline->levels)
        outer->has_streamed = true;
    Level *level = &outline->levels.items[depth];
    size_t from = level->resume, count = level->array->count, seen = outline->skim.at - from;
    ChunksEnd end =
        chunks_stream(level->array, checker_of(outline), outline->reader, &level->resume, insists);
    outline->streamed += level->resume - from;
    level->wanted = large_array(outline) + (level->array->count == count ? 2 * seen : 0);
    level->is_done = end == CHUNKS_ENDED;
    skim_from(outline, level->resume);
    return end;
}

/* Moves `resume` past the comma after an item, if it is there. False if no item starts at it. */
static bool can_resume(const Outline *outline, Level *level) {
    Text text = text_slice(block_text(outline->block), 0, outline->skim.at);
    size_t at = level->needs_comma ? layout_skip_space(text, level->resume) : text.length;
    if (at < text.length && text.data[at] == ',') {
        level->resume = at + 1;
        level->needs_comma = false;
    }
    return !level->needs_comma && !level->is_done;
}

static bool is_worth_streaming(Outline *outline, size_t depth, bool insists) {
    const Offsets *open = &outline->open;
    if (block_text(outline->block).data[open->items[depth]] != '[')
        return false;
    Level unseen = level_or_new(outline, depth);
    Level *level = depth < outline->levels.count ? &outline->levels.items[depth] : &unseen;
    if (!can_resume(outline, level))
        return false;
    size_t end = depth + 1 < open->count ? open->items[depth + 1] : outline->skim.at;
    return insists ? level->insisted_at != level->resume : end >= level->resume + level->wanted;
}

/* Items that have gaps in them cannot be streamed again, so the search starts inside those. */
static size_t find_large_array(Outline *outline, bool insists) {
    size_t depth = 0;
    while (depth + 1 < outline->levels.count && outline->levels.items[depth + 1].has_streamed)
        depth++;
    while (depth < outline->open.count && !is_worth_streaming(outline, depth, insists))
        depth++;
    return depth;
}

/* `depth` is that of the large array that makes the question arise. */
static bool has_program(Outline *outline, size_t depth) {
    Checker *checker = checker_of(outline);
    if (!outline->has_chosen) {
        checker->record = text_slice(block_text(outline->block), outline->start, outline->skim.at);
        choice_ask(checker, INSTANCE_LARGE, NULL);
        if (checker->choice.kind == CHOICE_HOLD)
            say_held(outline, find_path(outline, depth), depth, text_of(checker->choice.message));
    }
    outline->has_chosen = true;
    return checker->choice.kind == CHOICE_CHECK;
}

/* If the text is over --max-size, it `insists`, and an array of any size will do. */
static OutlineEnd stream_large_array(Outline *outline, bool insists) {
    if (outline->open.count > limits(outline)->max_depth)
        return OUTLINE_BROKEN;
    for (size_t depth; (depth = find_large_array(outline, insists)) < outline->open.count;) {
        if (!has_program(outline, depth))
            return OUTLINE_DECLINED;
        Level *level = make_level(outline, depth);
        level->insisted_at = insists ? level->resume : level->insisted_at;
        if (level->array || (level->array = open_array(outline, depth)))
            return stream_items(outline, depth, insists) == CHUNKS_BROKEN ? OUTLINE_BROKEN
                                                                          : OUTLINE_NEEDS_MORE;
        level->is_done = true;
    }
    return insists ? OUTLINE_TOO_LARGE : OUTLINE_NEEDS_MORE;
}

/* For when the skim has just passed the closing bracket of the last level, or of the value. An
 * array that has been streamed in part is streamed to its end, since its tallies need every item.
 */
static OutlineEnd close_level(Outline *outline) {
    size_t depth = outline->open.count;
    if (depth < outline->levels.count) {
        Level *level = &outline->levels.items[depth];
        if (level->array && can_resume(outline, level))
            return stream_items(outline, depth, true) == CHUNKS_ENDED ? OUTLINE_NEEDS_MORE
                                                                      : OUTLINE_BROKEN;
        if (level->array)
            array_end(level->array);
        array_free(level->array);
        if (depth && level->has_streamed) {
            level[-1].resume = outline->skim.at;
            level[-1].needs_comma = true;
            level[-1].wanted = 0;
        }
        outline->levels.count = depth;
    }
    return depth ? OUTLINE_NEEDS_MORE : OUTLINE_CLOSED;
}

/* The looks are at fixed offsets, so that what is streamed does not depend on how reads fell. */
OutlineEnd outline_advance(Outline *outline) {
    OutlineEnd end = OUTLINE_NEEDS_MORE;
    while (end == OUTLINE_NEEDS_MORE) {
        Text text = block_text(outline->block);
        size_t limit = outline->start + outline->streamed + limits(outline)->max_size;
        size_t stop = outline->next_look < limit ? outline->next_look : limit;
        size_t least = outline->levels.count ? outline->levels.count : 1;
        if (skim_brackets(&outline->skim,
                          text_slice(text, 0, stop < text.length ? stop : text.length),
                          &outline->open, least)) {
            end = close_level(outline);
        } else if (outline->skim.at >= text.length) {
            break;
        } else {
            outline->next_look += large_array(outline) / 4 + 1;
            end = stream_large_array(outline, outline->skim.at >= limit);
        }
    }
    return end;
}

size_t outline_large_part(const Outline *outline) {
    for (size_t depth = outline->levels.count; depth-- > 0;) {
        const Level *level = &outline->levels.items[depth];
        if (level->array && !level->is_done && !level->needs_comma)
            return layout_skip_space(block_text(outline->block), level->resume);
    }
    return outline->start;
}
