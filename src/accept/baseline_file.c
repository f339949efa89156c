/* A baseline is JSON with one line for each entry, sorted by file and place, so that a diff of it
 * shows the faults that came and went. */
#include "accept/baseline_file.h"

#include "base/quote.h"
#include "document/position.h"
#include "syntax/reader.h"

#define VERSION_KEY "jsvBaseline"
#define VERSION "1"

typedef struct BaselineParser {
    Text path;
    Document document;
    Locator locator;
    Arena *arena;
    Problems *problems;
} BaselineParser;

static Position position_of(BaselineParser *parser, const Value *value) {
    return locate(&parser->locator, document_offset(&parser->document, value));
}

static bool refuse(BaselineParser *parser, Position position, const char *cause) {
    problems_add(parser->problems, STATUS_BAD_USAGE, (Place){parser->path, position},
                 "bad baseline: %s", cause);
    return false;
}

/* Has no `data` if the member is not a string. */
static Text string_member(BaselineParser *parser, const Value *object, const char *name) {
    const Value *member = value_member(object, text_of(name));
    return value_is(member, KIND_STRING) ? arena_copy(parser->arena, value_text(member))
                                         : (Text){0};
}

/* 0 if `count` is no count. */
static size_t read_count(const Value *count) {
    enum { MOST_DIGITS = 15 };
    if (!count)
        return 1;
    size_t number = 0;
    if (count->kind == KIND_INTEGER && count->length <= MOST_DIGITS && count->text[0] != '-')
        for (size_t i = 0; i < count->length; i++)
            number = number * 10 + (size_t)(count->text[i] - '0');
    return number;
}

static bool read_entry(BaselineParser *parser, Text file, const Value *item,
                       BaselineEntries *entries) {
    BaselineEntry *entry = ARENA_NEW(parser->arena, BaselineEntry);
    *entry = (BaselineEntry){.file = file,
                             .identity = {.keyword = string_member(parser, item, "keyword"),
                                          .pointer = string_member(parser, item, "at")},
                             .message = string_member(parser, item, "message"),
                             .is_warning = value_is_true(value_member(item, TEXT("warning"))),
                             .count = read_count(value_member(item, TEXT("count"))),
                             .position = position_of(parser, item)};
    Text digest = string_member(parser, item, "id");
    if (!entry->identity.keyword.data || !entry->identity.pointer.data ||
        digest.length != DIGEST_DIGITS || !entry->count)
        return refuse(parser, entry->position,
                      "an entry needs \"at\", \"keyword\" and \"id\", and any \"count\" is from 1");
    memcpy(entry->identity.digest, digest.data, DIGEST_DIGITS);
    LIST_PUSH(*entries, entry);
    return true;
}

static bool read_files(BaselineParser *parser, BaselineEntries *entries) {
    const Value *root = parser->document.values, *files = value_member(root, TEXT("files"));
    const Value *version = value_member(root, TEXT(VERSION_KEY));
    if (value_is(version, KIND_INTEGER) && !text_is(value_text(version), VERSION))
        return refuse(parser, position_of(parser, version),
                      "this jsv reads only format " VERSION "; a later release may read this one");
    if (!value_is(version, KIND_INTEGER) || !value_is(files, KIND_OBJECT))
        return refuse(parser, position_of(parser, root),
                      "expected an object with \"" VERSION_KEY "\" and \"files\"");
    FOR_MEMBERS (key, files) {
        if (key[1].kind != KIND_ARRAY)
            return refuse(parser, position_of(parser, key + 1), "expected a list of entries");
        Text file = arena_copy(parser->arena, value_text(key));
        FOR_ITEMS (item, key + 1)
            if (!read_entry(parser, file, item, entries))
                return false;
    }
    return true;
}

bool baseline_parse(Text path, Text text, Arena *arena, BaselineEntries *entries,
                    Problems *problems) {
    BaselineParser parser = {.path = path,
                             .locator = locator_new(text, FILE_START),
                             .arena = arena,
                             .problems = problems};
    ReadError error;
    bool is_read =
        document_read(&parser.document, text, SYNTAX_JSONC, &READ_DEFAULTS, &error) == READ_OK;
    if (is_read) {
        is_read = read_files(&parser, entries);
    } else {
        Buffer cause = {0};
        Position position = read_error_describe(&error, &parser.locator, &cause);
        buffer_add_string(&cause, "; mend it, or delete it and run --update-baseline");
        refuse(&parser, position, buffer_string(&cause));
        buffer_free(&cause);
    }
    document_free(&parser.document);
    return is_read;
}

static int compare_entries(const void *a, const void *b) {
    const BaselineEntry *left = *(BaselineEntry *const *)a, *right = *(BaselineEntry *const *)b;
    int order = text_compare(left->file, right->file);
    order = order ? order : text_compare(left->identity.pointer, right->identity.pointer);
    order = order ? order : text_compare(left->identity.keyword, right->identity.keyword);
    return order ? order : strcmp(left->identity.digest, right->identity.digest);
}

static void add_string(Buffer *out, const char *before, Text text) {
    buffer_add_string(out, before);
    buffer_add_quoted(out, text, SIZE_MAX);
}

static void add_entry(Buffer *out, const BaselineEntry *entry) {
    add_string(out, "      {\"at\": ", entry->identity.pointer);
    add_string(out, ", \"keyword\": ", entry->identity.keyword);
    add_string(out, ", \"message\": ", entry->message);
    if (entry->is_warning)
        buffer_add_string(out, ", \"warning\": true");
    if (entry->count > 1)
        buffer_printf(out, ", \"count\": %zu", entry->count);
    buffer_printf(out, ", \"id\": \"%s\"}", entry->identity.digest);
}

void baseline_format(Buffer *out, BaselineEntries *entries) {
    if (entries->count)
        qsort(entries->items, entries->count, sizeof *entries->items, compare_entries);
    buffer_add_string(out, "{\n  \"" VERSION_KEY "\": " VERSION ",\n  \"files\": {");
    const BaselineEntry *last = NULL;
    FOR_LIST (entry, *entries) {
        if (!(*entry)->count)
            continue;
        if (last && text_equal(last->file, (*entry)->file)) {
            buffer_add_string(out, ",\n");
        } else {
            add_string(out, last ? "\n    ],\n    " : "\n    ", (*entry)->file);
            buffer_add_string(out, ": [\n");
        }
        add_entry(out, last = *entry);
    }
    buffer_add_string(out, last ? "\n    ]\n  }\n}\n" : "}\n}\n");
}
