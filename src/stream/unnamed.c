/* Tells YAML, and JSON with comments, from the first lines of a pipe. */
#include "stream/unnamed.h"

#include "stream/large.h"
#include "stream/layout.h"
#include "stream/outcome.h"

/* Reads until the first line from `offset` on that is not blank is in view, and returns that line.
 */
static Text read_line(Checker *checker, StreamReader *reader, size_t offset) {
    for (;; stream_reader_read(reader, checker, BLOCK_SIZE)) {
        Text text = text_from(buffer_text(&checker->worker->bytes), offset);
        size_t content = layout_skip_space(text, 0);
        Text rest = text_from(text, last_line_start(text_slice(text, 0, content)));
        Text line = layout_line(rest);
        if (line.length < rest.length || text.length >= LAYOUT_SPAN ||
            stream_reader_is_over(reader))
            return line;
    }
}

bool unnamed_is_jsonc(Checker *checker, StreamReader *reader) {
    if (!program_allows_jsonc(checker->choice.program))
        return false;
    const Buffer *bytes = &checker->worker->bytes;
    ReadError error;
    Text line = read_line(checker, reader, 0);
    if (worker_read_json(checker->worker, line, 0, SYNTAX_JSON, &error) == READ_OK)
        return false;
    while (!stream_reader_is_over(reader) && bytes->length <= LARGE_VALUE)
        stream_reader_read(reader, checker, BLOCK_SIZE);
    return reader->has_ended && checker_read_jsonc(checker, buffer_text(bytes), &error) == READ_OK;
}

static bool starts_with_word(Text line, Text word) {
    return text_starts_with(line, word) &&
           (line.length == word.length || layout_skip_space(line, word.length) > word.length);
}

/* For a line with no indent: a marker, a comment, an item, or a plain key. */
static bool starts_yaml(Text line) {
    size_t key = 0;
    while (key < line.length && !strchr(" \t:{}[]\",", line.data[key]))
        key++;
    return starts_with_word(line, TEXT("---")) || starts_with_word(line, TEXT("%YAML")) ||
           text_starts_with(line, TEXT("#")) || starts_with_word(line, TEXT("-")) ||
           (key && starts_with_word(text_from(line, key), TEXT(":")));
}

static bool continues_yaml(Text line) {
    return layout_skip_space(line, 0) > 0 || starts_yaml(line) ||
           starts_with_word(line, TEXT("...")) ||
           (text_starts_with(line, TEXT("\"")) && text_contains(line, TEXT("\":")));
}

static size_t offset_of(const Block *block, Text line) {
    return (size_t)(line.data - block_text(block).data);
}

/* Drops the text up to the first line end from `offset` on, however far that is. */
static void drop_line(Block *block, StreamReader *reader, size_t offset) {
    for (;; offset = 0) {
        Text text = block_text(block);
        size_t end = offset + text_find(text_from(text, offset), '\n');
        block_drop(block, end + (end < text.length));
        if (end < text.length || stream_reader_is_over(reader))
            return;
        stream_reader_read(reader, &block->checker, BLOCK_SIZE);
    }
}

/* A filter must account for each line by itself. */
static bool is_filter(const RunOptions *options) {
    return options->pass != PASS_NONE || options->report.rejects ||
           options->report.max_invalid.is_set;
}

void unnamed_skip_yaml(Block *block, StreamReader *reader) {
    Checker *checker = &block->checker;
    Text text = block_text(block);
    size_t first = layout_skip_space(text, 0);
    if (is_filter(checker->worker->options) ||
        (first < text.length && strchr("{[\"", text.data[first])))
        return;
    Text line = read_line(checker, reader, 0);
    if (!starts_yaml(line))
        return;
    outcome_report_unread(checker, OUTCOME_MALFORMED,
                          block_locator(block, offset_of(block, line)).position,
                          TEXT("this looks like YAML, but a pipe is read as JSON unless you give "
                               "--input yaml"));
    while (line.length && continues_yaml(line) && !checker_has_stopped(checker)) {
        size_t next = offset_of(block, line) + line.length;
        if (next + 1 > BLOCK_SIZE / 2 || line.length == LAYOUT_SPAN) {
            drop_line(block, reader, next);
            next = 0;
        }
        line = read_line(checker, reader, next);
    }
    block_drop(block, line.length ? offset_of(block, line) : block_text(block).length);
}
