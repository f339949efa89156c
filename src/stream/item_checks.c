/* Reads a chunk's items one by one, and asks the engine for each one's verdict under each rule. */
#include "stream/item_checks.h"

#include "document/writer.h"
#include "stream/layout.h"

/* One thread's way through one chunk. */
typedef struct ChunkCheck {
    Chunk *chunk;
    const ItemChecks *checks;
    Worker *worker;
    const Evaluators *evaluators;
} ChunkCheck;

static void add_checks(ItemChecks *checks, const Rule *rule) {
    if (rule->kind == RULE_UNIQUE_KEYS) {
        FOR_ITEMS (names, rule_operand(rule)) {
            checks->checks[checks->count].rule = rule;
            checks->checks[checks->count++].names = names;
        }
    } else if (rule->kind != RULE_ITEMS || checks->warns ||
               rule->branches[0].schema->always_passes != KINDS_ALL) {
        checks->checks[checks->count++].rule = rule;
    }
}

ItemChecks item_checks_new(const Program *program, const ItemRules *rules, const Worker *worker,
                           const PathStep *path, size_t depth) {
    ItemChecks checks = {program, worker->options->read, worker->needs.warnings, .path = path,
                         .depth = depth};
    checks.read.max_depth -= depth + 1;
    checks.read.max_size = DOCUMENT_LARGEST;
    size_t most = 1;
    FOR_LIST (rule, rules->rules)
        most += (*rule)->kind == RULE_UNIQUE_KEYS ? rule_operand(*rule)->length : 1;
    checks.checks = allocate_zeroed(most, sizeof *checks.checks);
    FOR_LIST (rule, rules->rules)
        add_checks(&checks, *rule);
    return checks;
}

void item_checks_free(ItemChecks *checks) {
    for (size_t i = 0; i < checks->count; i++)
        digest_table_free(&checks->checks[i].seen);
    free(checks->checks);
}

static void add_note(ChunkCheck *run, const ItemCheck *check, NoteKind kind) {
    Chunk *chunk = run->chunk;
    size_t number = (size_t)(check - run->checks->checks);
    LIST_PUSH(chunk->notes,
              (ItemNote){(uint32_t)chunk->ends.count, number & 0xFFFFFFF, kind & 0xF});
}

static ItemTrouble trouble_new(Text message, Status status) {
    ItemTrouble trouble = {.status = status};
    buffer_add(&trouble.message, message);
    return trouble;
}

/* An item may have used up a limit that takes seconds, so the check gets no more of this chunk. */
static void note_no_verdict(ChunkCheck *run, const ItemCheck *check) {
    const Engine *engine = run->evaluators->engine;
    Status status = engine_error_status(engine);
    if (status == STATUS_OK && check->rule->kind == RULE_ITEMS) {
        add_note(run, check, NOTE_UNAVAILABLE);
        return;
    }
    add_note(run, check, NOTE_UNDECIDED);
    LIST_PUSH(run->chunk->troubles, trouble_new(engine_error(engine), status));
    LIST_PUSH(run->chunk->given_up, check);
}

static bool is_wanted(const Chunk *chunk, const ItemCheck *check) {
    FOR_LIST (given_up, chunk->given_up)
        if (*given_up == check)
            return false;
    return !atomic_load_explicit(&check->is_settled, memory_order_relaxed);
}

static void check_schema(ChunkCheck *run, const ItemCheck *check, const Value *item) {
    Engine *engine = run->evaluators->engine;
    Subject subject = {.value = item, .schema = check->rule->branches[0].schema};
    Verdict verdict = engine_verdict(engine, &subject);
    bool counts = check->rule->kind == RULE_CONTAINS;
    if (UNLIKELY(verdict == VERDICT_NONE)) {
        note_no_verdict(run, check);
        return;
    }
    if (verdict == (counts ? VERDICT_VALID : VERDICT_INVALID))
        add_note(run, check, counts ? NOTE_MATCHES : NOTE_FAILS);
    if (run->evaluators->warnings && (!counts || verdict == VERDICT_VALID) &&
        find_warnings(run->evaluators->warnings, &subject).first)
        add_note(run, check, NOTE_WARNS);
}

static void take_digest(ChunkCheck *run, const ItemCheck *check, const Value *item) {
    Leniency leniency = run->checks->program->options.leniency;
    Digest digest;
    if (!check->names)
        digest = digest_of_value(item, leniency);
    else if (!digest_of_members(item, check->names, leniency, &digest))
        return;
    LIST_PUSH(run->chunk->digests, digest);
    add_note(run, check, NOTE_DIGEST);
}

/* Returns what is left of the item to validate, or NULL. */
static const Value *prune_item(ChunkCheck *run) {
    Worker *worker = run->worker;
    Chunk *chunk = run->chunk;
    Text trouble = prune_streamed_item(run->evaluators->pruner, run->checks->path,
                                       run->checks->depth, &worker->document, &worker->pruned);
    if (trouble.length) {
        chunk->prune_trouble = trouble_new(trouble, STATUS_NO_VERDICT);
        return NULL;
    }
    if (worker->options->pruning != PRUNE_ONLY)
        return worker->pruned.values;
    buffer_add_byte(&chunk->pruned, ',');
    if (!json_write(&chunk->pruned, worker->pruned.values))
        chunk->prune_trouble = trouble_new(TEXT(PRUNE_CANNOT_PRINT), STATUS_NO_VERDICT);
    LIST_PUSH(chunk->pruned_ends, chunk->pruned.length);
    return NULL;
}

static void check_item(ChunkCheck *run) {
    const Value *item = run->evaluators->pruner ? prune_item(run) : run->worker->document.values;
    for (size_t i = 0; i < run->checks->count && item; i++) {
        const ItemCheck *check = &run->checks->checks[i];
        if (!is_wanted(run->chunk, check))
            continue;
        if (check->rule->branch_count)
            check_schema(run, check, item);
        else
            take_digest(run, check, item);
    }
}

static void forget_results(Chunk *chunk) {
    chunk->ends.count = chunk->notes.count = chunk->digests.count = chunk->pruned_ends.count = 0;
    FOR_LIST (trouble, chunk->troubles)
        buffer_free(&trouble->message);
    buffer_free(&chunk->prune_trouble.message);
    chunk->pruned.length = chunk->troubles.count = chunk->given_up.count = 0;
}

static bool is_closed_at(Text text, size_t offset) {
    return text_starts_with(text_from(text, layout_skip_space(text, offset)), TEXT("]"));
}

void chunk_check(Chunk *chunk, const ItemChecks *checks, Worker *worker) {
    ChunkCheck run = {chunk, checks, worker, worker_evaluators(worker, checks->program)};
    Text text = buffer_text(&chunk->text), item;
    ReadError error;
    size_t end = 0;
    forget_results(chunk);
    json_cursor_start(worker->cursor, text, 0, FRAMING_ITEMS, &checks->read);
    size_t max_size = worker->options->read.max_size;
    ReadStatus status;
    while ((status = json_cursor_next(worker->cursor, &worker->document, &item, &error)) !=
           READ_END) {
        size_t next = json_cursor_offset(worker->cursor);
        if (UNLIKELY(status == READ_OK ? item.length > max_size
                                       : error.offset >= layout_skip_space(text, end) + max_size)) {
            chunk->end = CHUNK_HAS_LARGE_ITEM;
            return;
        }
        if (UNLIKELY(!json_cursor_after_comma(worker->cursor)) &&
            (status != READ_OK || !is_closed_at(text, next)))
            break;
        if (LIKELY(!chunk->prune_trouble.message.length))
            check_item(&run);
        LIST_PUSH(chunk->ends, (uint32_t)(end = next));
    }
    chunk->end = is_closed_at(text, end)                      ? CHUNK_ENDS_ARRAY
                 : layout_skip_space(text, end) < text.length ? CHUNK_IS_BROKEN
                                                              : CHUNK_GOES_ON;
}

void chunk_free(Chunk *chunk) {
    buffer_free(&chunk->text);
    buffer_free(&chunk->pruned);
    forget_results(chunk);
    free(chunk->troubles.items);
    free(chunk->given_up.items);
    free(chunk->ends.items);
    free(chunk->notes.items);
    free(chunk->digests.items);
    free(chunk->pruned_ends.items);
}
