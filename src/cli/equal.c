/* jsv equal. Both sides are read as runs of documents and compared pair by pair, so NDJSON can be
 * compared with a YAML stream as one JSON file can with one YAML file. */
#include "document/equal.h"

#include "base/path.h"
#include "base/quote.h"
#include "cli/commands.h"
#include "document/position.h"
#include "document/writer.h"
#include "input/input.h"
#include "report/line.h"
#include "syntax/json/cursor.h"
#include "syntax/yaml/yaml.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

enum { LONGEST_VALUE = 60, RECORD_SEPARATOR = 0x1E };

typedef struct Side {
    Text name;
    Syntax syntax;
    Buffer bytes;
    Locator locator;
    JsonCursor *json; /* at most one of these two */
    YamlStream *yaml;
    Document document;
    size_t count; /* of the documents read */
} Side;

/* Turns the separators that start the lines of a JSON text sequence into spaces. */
static void blank_separators(Buffer *bytes) {
    bool starts_line = true;
    for (char *at = bytes->data; at < bytes->data + bytes->length; at++) {
        if (starts_line && *at == RECORD_SEPARATOR)
            *at = ' ';
        else
            starts_line = *at == '\n';
    }
}

static void start_reading(Side *side, bool is_pipe, const ReadOptions *options) {
    Text source = buffer_text(&side->bytes);
    side->locator = locator_new(source, FILE_START);
    bool is_sequence = side->syntax == SYNTAX_JSON_SEQ ||
                       (!side->syntax && source.length && source.data[0] == RECORD_SEPARATOR);
    if (is_sequence && source.length)
        blank_separators(&side->bytes);
    if (side->syntax == SYNTAX_YAML) {
        side->yaml = yaml_stream_new(source, options);
    } else if (side->syntax == SYNTAX_NDJSON || is_sequence || (!side->syntax && is_pipe)) {
        side->json = json_cursor_new();
        json_cursor_start(side->json, source, 0,
                          side->syntax == SYNTAX_NDJSON ? FRAMING_LINES : FRAMING_VALUES, options);
    }
}

static bool open_side(Side *side, const char *path, const RunOptions *options, Problems *problems) {
    bool is_standard_input = strcmp(path, "-") == 0;
    side->name = path_in_reports(text_of(path));
    side->syntax = options->syntax ? options->syntax : syntax_of_path(side->name);
    int descriptor = is_standard_input ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    struct stat status;
    if (descriptor < 0 || fstat(descriptor, &status)) {
        problems_add(problems, STATUS_NO_VERDICT, (Place){.file = side->name}, "cannot read: %s",
                     strerror(errno));
        return false;
    }
    Input *input = input_new(descriptor, options->encoding);
    bool is_read = input_read_all(input, &side->bytes, options->read.max_size);
    if (is_read)
        start_reading(side, is_standard_input || !S_ISREG(status.st_mode), &options->read);
    else
        problems_add(problems,
                     input_error_is_malformed(input) ? STATUS_BAD_DATA : STATUS_NO_VERDICT,
                     (Place){.file = side->name}, "%s", input_error(input));
    input_free(input);
    if (!is_standard_input)
        close(descriptor);
    return is_read;
}

static void close_side(Side *side) {
    if (side->json)
        json_cursor_free(side->json);
    if (side->yaml)
        yaml_stream_free(side->yaml);
    document_free(&side->document);
    buffer_free(&side->bytes);
}

static ReadStatus read_next(Side *side, const ReadOptions *options, ReadError *error) {
    Text record;
    if (side->json)
        return json_cursor_next(side->json, &side->document, &record, error);
    if (side->yaml)
        return yaml_stream_next(side->yaml, &side->document, error);
    return side->count ? READ_END
                       : document_read(&side->document, buffer_text(&side->bytes), side->syntax,
                                       options, error);
}

/* NULL after the last document, and on a problem. */
static const Value *next_document(Side *side, const ReadOptions *options, Problems *problems) {
    ReadError error;
    ReadStatus status = read_next(side, options, &error);
    if (status == READ_OK) {
        side->count++;
        return side->document.values;
    }
    if (status != READ_END) {
        Buffer message = {0};
        Place place = {side->name, read_error_describe(&error, &side->locator, &message)};
        problems_add(problems, status == READ_MALFORMED ? STATUS_BAD_DATA : STATUS_NO_VERDICT,
                     place, "%s", buffer_string(&message));
        buffer_free(&message);
    } else if (!side->count) {
        problems_add(problems, STATUS_BAD_DATA, (Place){.file = side->name},
                     "there is no document");
    }
    return NULL;
}

static void describe(Buffer *out, Side *side, const Value *value) {
    if (value)
        json_write_brief(out, value, LONGEST_VALUE);
    else
        buffer_add_string(out, "nothing");
    buffer_add_string(out, " in ");
    Place place = {.file = side->name};
    if (value)
        place.position = locate(&side->locator, document_offset(&side->document, value));
    line_add_place(out, place);
}

/* Whether the two documents differ, of which one may be missing. If so, appends a line. */
static bool find_difference(Buffer *out, Side sides[2], const Value *a, const Value *b) {
    Buffer pointer = {0};
    bool is_whole = !a || !b, differs = is_whole || value_find_difference(&a, &b, &pointer);
    if (differs) {
        buffer_add_string(out, is_whole ? "different numbers of documents" : "different at ");
        if (!is_whole)
            buffer_add_safe(out, pointer.length ? buffer_text(&pointer) : TEXT("the root"));
        buffer_add_string(out, ": ");
        describe(out, &sides[0], a);
        buffer_add_string(out, ", but ");
        describe(out, &sides[1], b);
        buffer_add_byte(out, '\n');
        line_defuse(out, 0);
    }
    buffer_free(&pointer);
    return differs;
}

static bool sides_differ(Buffer *out, Side sides[2], const ReadOptions *options,
                         Problems *problems) {
    for (;;) {
        const Value *a = next_document(&sides[0], options, problems);
        const Value *b = next_document(&sides[1], options, problems);
        if (problems->worst || (!a && !b))
            return false;
        if (find_difference(out, sides, a, b))
            return true;
    }
}

Status run_equal(Settings *settings, Problems *problems) {
    Side sides[2] = {0};
    bool are_open = true;
    for (size_t i = 0; i < COUNT_OF(sides); i++)
        are_open &= open_side(&sides[i], settings->operands.items[i], &settings->run, problems);
    Buffer out = {0};
    bool differs = are_open && sides_differ(&out, sides, &settings->run.read, problems);
    for (size_t i = 0; i < COUNT_OF(sides); i++)
        close_side(&sides[i]);
    if (settings->run.report.quiet)
        out.length = 0;
    return status_worst(differs ? STATUS_BAD_DATA : STATUS_OK, print_and_free(&out));
}
