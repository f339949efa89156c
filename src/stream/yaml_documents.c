/* A stream of YAML documents. Their markers can be found without parsing, so a document is read
 * once, when it is whole. */
#include "stream/framing.h"

void yaml_check_documents(Checker *checker, Text text, bool starts_input, bool ends_input) {
    Worker *worker = checker->worker;
    const ReadOptions *options = &worker->options->read;
    if (!worker->yaml)
        worker->yaml = yaml_stream_new(TEXT(""), options);
    YamlStream *yaml = checker->yaml = worker->yaml;
    yaml_stream_start(yaml, text, starts_input, ends_input, options);
    ReadError error;
    ReadStatus status;
    while (!checker_has_stopped(checker) && !queue_is_stopped(checker->slot->queue) &&
           (status = yaml_stream_next(yaml, &worker->document, &error)) != READ_END)
        checker_take(checker, status, &error, yaml_stream_record(yaml));
    checker->yaml = NULL;
}

static RecordBoundary find_boundary(Text text, size_t from) {
    size_t offset = yaml_last_boundary(text, from);
    return (RecordBoundary){offset, offset};
}

static bool is_marker(Text line, Text marker) {
    return text_starts_with(line, marker) && line.length > marker.length &&
           strchr(" \t\r\n", line.data[marker.length]);
}

/* Passes over what is left of a document that was too large to keep, and returns where to. */
static size_t skip_document(Text text, Skipping *skipping, bool is_all) {
    for (size_t at = 0; at < text.length;) {
        Text rest = text_from(text, at);
        if (!skipping->in_line && rest.length <= strlen("---") && !is_all)
            return at;
        if (!skipping->in_line && is_marker(rest, TEXT("---"))) {
            skipping->in_document = false;
            return at;
        }
        size_t length = text_find(rest, '\n');
        bool ends = !skipping->in_line && is_marker(rest, TEXT("..."));
        if (ends && length == rest.length && !is_all)
            return at;
        skipping->in_line = length == rest.length;
        at += length + !skipping->in_line;
        if (ends) {
            skipping->in_document = false;
            return at;
        }
    }
    return text.length;
}

static size_t check_yaml(Block *block, StreamReader *reader, Skipping *skipping) {
    Text text = block_text(block);
    bool is_all = !reader || reader->has_ended;
    size_t start = skipping->in_document ? skip_document(text, skipping, is_all) : 0;
    if (skipping->in_document)
        return start;
    if (is_all) {
        block_drop(block, start);
        text = block_text(block);
        yaml_check_documents(&block->checker, text, block->starts_input, reader != NULL);
        return text.length;
    }
    if (text.length - start <= block->checker.worker->options->read.max_size + BLOCK_SIZE)
        return start;
    block_refuse_record(block, start);
    block->starts_input = false;
    *skipping = (Skipping){.in_line = true, .in_document = true};
    return start + skip_document(text_from(text, start), skipping, false);
}

const Framer YAML_FRAMER = {find_boundary, check_yaml, .parses_to_find_end = false};
