/* Keys that are data, such as user names, would make a kind for each record. So one keyword of the
 * schema gets only so many rows, and its other faults share one more. */
#include "report/tally.h"

#include "base/quote.h"
#include "fault/phrase.h"
#include "fault/wording.h"
#include "report/excerpt.h"
#include "report/line.h"

enum {
    MOST_EXAMPLES = 3,
    MOST_ROWS_FOR_A_RULE = 200,
    MOST_ROWS = 10000,
    NAME_LENGTH = 60,
    POINTER_LENGTH = 400,
    WIDEST_COLUMN = 40,
};

/* An entry is this, then the kind, then the file's name. A kind is "POINTER\nMESSAGE [KEYWORD]". */
typedef struct EntryHead {
    const Rule *rule; /* NULL for a syntax error and the like */
    size_t kind_length, keyword_length, file_length, line;
} EntryHead;

struct TallyRow {
    Text kind;
    size_t count, number; /* the number is its place among the rows, as they were made */
    Place examples[MOST_EXAMPLES];
    size_t example_count;
    bool has_more_examples;
};

typedef struct RuleRows {
    size_t count;
    TallyRow *others;
} RuleRows;

/* A syntax error may name a second place, which differs from record to record. */
static Text without_place(Text message) {
    return text_slice(message, 0, text_search(message, TEXT(" at line ")));
}

static void add_kind(Buffer *out, RenderContext *render, const Diagnostic *diagnostic) {
    const Fault *fault = diagnostic->fault;
    Secrets *secrets = &render->secrets;
    Hiding hiding = secrets->hiding;
    secrets->hiding = hiding == HIDE_ALL ? HIDE_ALL : HIDE_VARYING;
    render->scratch.length = 0;
    if (fault)
        location_add_shown(&render->scratch, fault->site, fault->key, secrets, NAME_LENGTH);
    Text pointer = fault ? buffer_text(&render->scratch) : diagnostic->pointer;
    buffer_add_safe(out, pointer.length ? text_shortened(pointer, POINTER_LENGTH) : TEXT("(root)"));
    buffer_add_string(out, diagnostic->severity == SEVERITY_WARNING ? "\nwarning: " : "\n");
    if (fault)
        wording_add_full(out, fault, secrets, false);
    else
        buffer_add(out, without_place(diagnostic->message));
    secrets->hiding = hiding;
    buffer_add(out, TEXT(" ["));
    buffer_add(out, diagnostic->keyword);
    buffer_add_byte(out, ']');
}

void tally_write_entry(Buffer *out, RenderContext *render, const Diagnostic *diagnostic) {
    size_t start = out->length;
    buffer_reserve(out, sizeof(EntryHead));
    out->length += sizeof(EntryHead);
    add_kind(out, render, diagnostic);
    EntryHead head = {.rule = diagnostic->fault ? diagnostic->fault->finding->rule : NULL,
                      .kind_length = out->length - start - sizeof head,
                      .keyword_length = diagnostic->keyword.length,
                      .file_length = diagnostic->place.file.length,
                      .line = diagnostic->place.position.line};
    memcpy(out->data + start, &head, sizeof head);
    buffer_add(out, diagnostic->place.file);
}

static TallyRow *new_row(Tally *tally, Text kind) {
    TallyRow *row = ARENA_NEW(&tally->arena, TallyRow);
    *row = (TallyRow){.kind = kind, .number = tally->rows.count};
    LIST_PUSH(tally->rows, row);
    return row;
}

static TallyRow *row_for(Tally *tally, const EntryHead *head, Text kind) {
    TallyRow *row = map_get(&tally->by_kind, kind);
    if (row)
        return row;
    void **slot = map_slot(&tally->by_rule, map_address(head->rule ? (void *)head->rule : tally));
    RuleRows *rows = *slot = *slot ? *slot : ARENA_NEW(&tally->arena, RuleRows);
    if (!rows->count || (rows->count < MOST_ROWS_FOR_A_RULE && tally->rows.count < MOST_ROWS)) {
        rows->count++;
        row = new_row(tally, arena_copy(&tally->arena, kind));
        return *map_slot(&tally->by_kind, row->kind) = row;
    }
    Text tag = text_from(kind, kind.length - head->keyword_length - strlen("[]"));
    if (!rows->others)
        rows->others = new_row(tally, arena_printf(&tally->arena,
                                                   "(others)\nmore faults, too varied to list %.*s",
                                                   TEXT_ARGS(tag)));
    return rows->others;
}

static void add_example(Tally *tally, TallyRow *row, Text file, size_t line) {
    const Place *last = row->example_count ? &row->examples[row->example_count - 1] : NULL;
    if (row->has_more_examples ||
        (last && last->position.line == line && text_equal(last->file, file)))
        return;
    if ((row->has_more_examples = row->example_count == MOST_EXAMPLES))
        return;
    if (!text_equal(tally->last_file, file))
        tally->last_file = arena_copy(&tally->arena, file);
    row->examples[row->example_count++] = (Place){tally->last_file, {line, 0}};
}

void tally_add(Tally *tally, Text entries) {
    while (entries.length) {
        EntryHead head;
        memcpy(&head, entries.data, sizeof head);
        Text kind = {entries.data + sizeof head, head.kind_length};
        Text file = {kind.data + kind.length, head.file_length};
        entries = text_from(entries, sizeof head + kind.length + file.length);
        TallyRow *row = row_for(tally, &head, kind);
        row->count++;
        tally->total++;
        add_example(tally, row, file, head.line);
    }
}

static int compare_rows(const void *a, const void *b) {
    const TallyRow *left = *(TallyRow *const *)a, *right = *(TallyRow *const *)b;
    if (left->count != right->count)
        return left->count > right->count ? -1 : 1;
    return left->number < right->number ? -1 : 1;
}

/* "a.ndjson:2, 4, b.ndjson:1, ..." */
static void add_examples(Buffer *out, const TallyRow *row) {
    for (size_t i = 0; i < row->example_count; i++) {
        buffer_add_string(out, i ? ", " : "");
        if (i && text_equal(row->examples[i].file, row->examples[i - 1].file))
            buffer_add_unsigned(out, row->examples[i].position.line);
        else
            line_add_place(out, row->examples[i]);
    }
    buffer_add_string(out, row->has_more_examples ? ", ..." : "");
}

static void add_row(Buffer *out, const TallyRow *row, int count_width, size_t pointer_width,
                    bool color) {
    Text message = row->kind, pointer = text_take_line(&message);
    size_t columns = excerpt_columns(pointer);
    line_add_style(out, STYLE_BOLD, color);
    buffer_printf(out, "%*zu", count_width, row->count);
    line_add_style(out, STYLE_OFF, color);
    buffer_add(out, TEXT("  "));
    line_add_style(out, STYLE_CYAN, color);
    buffer_add(out, pointer);
    line_add_style(out, STYLE_OFF, color);
    buffer_printf(out, "%*s  ", (int)(columns < pointer_width ? pointer_width - columns : 0), "");
    buffer_add(out, message);
    buffer_add(out, TEXT("  "));
    line_add_style(out, STYLE_DIM, color);
    add_examples(out, row);
    line_add_style(out, STYLE_OFF, color);
    buffer_add_byte(out, '\n');
}

void tally_print(Tally *tally, Buffer *out, size_t most, bool color) {
    if (!tally->rows.count)
        return;
    qsort(tally->rows.items, tally->rows.count, sizeof *tally->rows.items, compare_rows);
    size_t count = tally->rows.count < most ? tally->rows.count : most, pointer_width = 0;
    for (size_t i = 0; i < count; i++) {
        Text kind = tally->rows.items[i]->kind;
        size_t columns = excerpt_columns(text_take_line(&kind));
        pointer_width =
            columns > pointer_width && columns <= WIDEST_COLUMN ? columns : pointer_width;
    }
    int count_width = 0;
    for (size_t number = tally->rows.items[0]->count; number; number /= 10)
        count_width++;
    size_t start = out->length;
    for (size_t i = 0; i < count; i++)
        add_row(out, tally->rows.items[i], count_width, pointer_width, color);
    line_defuse(out, start);
}

void tally_free(Tally *tally) {
    free(tally->rows.items);
    map_free(&tally->by_kind);
    map_free(&tally->by_rule);
    arena_free(&tally->arena);
}
