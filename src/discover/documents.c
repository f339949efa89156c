/* Reads whole files on the calling thread. The run has its own, faster ways to read. */
#include "discover/documents.h"

#include "input/input.h"
#include "syntax/yaml/yaml.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

enum { LARGEST_FILE = 64 << 20, START_SIZE = 4 << 10 };

/* -1 for anything but a regular file. A pipe is not even opened, or its writer might give up. */
static int open_regular(const char *path) {
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return -1;
    return open(path, O_RDONLY | O_CLOEXEC);
}

static Locator *same_locator(void *locator) {
    return locator;
}

static void visit_yaml(SchemaQuery *query, Document *document, const ReadOptions *options,
                       DocumentVisitor visitor) {
    YamlStream *yaml = query->yaml = yaml_stream_new(query->text, options);
    ReadError error;
    for (ReadStatus status; (status = yaml_stream_next(yaml, document, &error)) != READ_END;
         query->index++) {
        query->text = yaml_stream_record(yaml);
        query->value = document->values;
        if (status == READ_OK && !yaml_stream_is_empty(yaml))
            visitor.visit(visitor.context, query);
    }
    yaml_stream_free(yaml);
}

static void visit_all(SchemaQuery query, const ReadOptions *options, DocumentVisitor visitor) {
    Document document = {0};
    Problems unheard = {0};
    Locator locator = locator_new(query.text, FILE_START);
    query.document = &document;
    query.problems = &unheard;
    query.locator = same_locator;
    query.context = &locator;
    ReadError error;
    if (query.syntax == SYNTAX_YAML) {
        visit_yaml(&query, &document, options, visitor);
    } else if (document_read(&document, query.text, query.syntax, options, &error) == READ_OK) {
        query.value = document.values;
        visitor.visit(visitor.context, &query);
    }
    problems_free(&unheard);
    document_free(&document);
}

void documents_read(const char *path, Syntax syntax, const RunOptions *options,
                    DocumentVisitor visitor) {
    int descriptor = syntax_has_records(syntax) ? -1 : open_regular(path);
    if (descriptor < 0)
        return;
    Input *input = input_new(descriptor, options->encoding);
    Buffer bytes = {0};
    bool is_read = input_read_all(input, &bytes, LARGEST_FILE);
    input_free(input);
    close(descriptor);
    Text text = buffer_text(&bytes);
    if (is_read && (!visitor.wants_text || visitor.wants_text(text)))
        visit_all((SchemaQuery){INSTANCE_READ, path, syntax, .text = text}, &options->read,
                  visitor);
    buffer_free(&bytes);
}

/* line = "---" | key ":" [" " value], where the key has no space. */
static bool starts_yaml(Text line) {
    size_t colon = text_find(line, ':');
    return text_is(line, "---") ||
           (colon < line.length && text_find(line, ' ') == colon + 1 && colon > 0);
}

/* "[" alone is not enough, since a section of an INI file or a link in Markdown starts so too. */
static bool starts_json(Text text) {
    Text second = text_trim(text_from(text, 1));
    if (text.data[0] == '{')
        return !second.length || (second.data[0] != '{' && second.data[0] != '%');
    return text.data[0] == '[' && second.length && second.data[0] && strchr("{\"]", second.data[0]);
}

static Syntax syntax_of_start(Text text) {
    for (text = text_trim(text); text.length; text = text_trim(text)) {
        if (starts_json(text))
            return SYNTAX_JSON;
        Text line = text_trim(text_take_line(&text));
        if (text_starts_with(line, TEXT("#!")))
            break;
        if (line.data[0] != '#' && !text_starts_with(line, TEXT("//")))
            return starts_yaml(line) ? SYNTAX_YAML : SYNTAX_UNKNOWN;
    }
    return SYNTAX_UNKNOWN;
}

Syntax syntax_by_content(const char *path) {
    int descriptor = open_regular(path);
    if (descriptor < 0)
        return SYNTAX_UNKNOWN;
    Input *input = input_new(descriptor, NULL);
    Buffer start = {0};
    ssize_t length = input_read(input, buffer_reserve(&start, START_SIZE), START_SIZE);
    start.length = length > 0 ? (size_t)length : 0;
    Syntax syntax = syntax_of_start(buffer_text(&start));
    buffer_free(&start);
    input_free(input);
    close(descriptor);
    return syntax;
}

bool may_be_json(const char *path) {
    int descriptor = open_regular(path);
    if (descriptor < 0)
        return true;
    close(descriptor);
    return syntax_by_content(path) == SYNTAX_JSON;
}
