/* The file is read here and again by the run, so this does as little as it can: it stops at the
 * start of an array, and parses only a file in which the word is to be seen. */
#include "discover/declaration.h"

#include "document/position.h"
#include "input/input.h"
#include "syntax/yaml/yaml.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

enum { FIRST_PIECE = 1 << 16 };

static bool mentions(Text text, const char *word) {
    return memmem(text.data, text.length, word, strlen(word));
}

/* Takes `word` off the start of `text`, with the blanks around it. */
static bool take_word(Text *text, const char *word) {
    Text rest = text_trim(*text);
    if (!text_starts_with(rest, text_of(word)))
        return false;
    *text = text_trim(text_from(rest, strlen(word)));
    return true;
}

static Text first_word(Text text) {
    size_t end = 0;
    while (end < text.length && text.data[end] != ' ' && text.data[end] != '\t')
        end++;
    return text_slice(text, 0, end);
}

/* comment = "#:schema" location | "#" "yaml-language-server" ":" "$schema" "=" location */
static Text location_in_comment(Text line) {
    if (text_is(first_word(text_trim(line)), "#:schema") && take_word(&line, "#:schema"))
        return line;
    bool is_modeline = take_word(&line, "#") && take_word(&line, "yaml-language-server") &&
                       take_word(&line, ":") && take_word(&line, "$schema") &&
                       take_word(&line, "=");
    return is_modeline ? first_word(line) : TEXT("");
}

/* Past the comments that open a file, a line that looks like one may be inside a string: in TOML
 * anywhere, and in YAML if it is indented. */
static Declaration find_comment(Text source, Syntax syntax) {
    bool is_opening = true;
    for (size_t at = 0, end; at < source.length; at = end + 1) {
        for (end = at; end < source.length && source.data[end] != '\n' && source.data[end] != '\r';)
            end++;
        Text line = text_slice(source, at, end), content = text_trim(line);
        is_opening &= !content.length || content.data[0] == '#' || text_is(content, "---");
        if (!is_opening && syntax == SYNTAX_TOML)
            break;
        Text location =
            is_opening || text_starts_with(line, TEXT("#")) ? location_in_comment(line) : TEXT("");
        if (location.length) {
            Locator locator = locator_new(source, FILE_START);
            return (Declaration){DECLARED_BY_COMMENT, location,
                                 locate(&locator, (size_t)(location.data - source.data))};
        }
    }
    return (Declaration){0};
}

/* Declares nothing if the first document can be read. */
static Declaration parse_yaml(DeclarationReader *reader, const ReadOptions *options) {
    Text source = buffer_text(&reader->bytes);
    YamlStream *stream = yaml_stream_new(source, options);
    ReadError error, later;
    ReadStatus status = yaml_stream_next(stream, &reader->document, &error);
    Declaration declared = {.kind = status == READ_OK ? DECLARED_NOTHING : DECLARATION_HIDDEN};
    if (status == READ_MALFORMED &&
        yaml_stream_next(stream, &reader->document, &later) != READ_END) {
        Locator locator = locator_new(source, FILE_START);
        reader->message.length = 0;
        Position position = read_error_describe(&error, &locator, &reader->message);
        declared = (Declaration){DECLARATION_SPOILT, buffer_text(&reader->message), position};
    }
    yaml_stream_free(stream);
    return declared;
}

static Declaration parse(DeclarationReader *reader, Syntax syntax) {
    ReadOptions options = reader->options;
    options.allow_duplicate_keys = true;
    if (syntax == SYNTAX_YAML)
        return parse_yaml(reader, &options);
    ReadError error;
    ReadStatus status =
        document_read(&reader->document, buffer_text(&reader->bytes), syntax, &options, &error);
    return (Declaration){.kind = status == READ_OK ? DECLARED_NOTHING : DECLARATION_HIDDEN};
}

static Declaration find_member(DeclarationReader *reader, Syntax syntax) {
    Text source = buffer_text(&reader->bytes);
    if (!mentions(source, "$schema") && !mentions(source, "\\u0024schema"))
        return (Declaration){0};
    Declaration trouble = parse(reader, syntax);
    if (trouble.kind)
        return trouble;
    const Value *member = value_member(reader->document.values, TEXT("$schema"));
    if (!value_is(member, KIND_STRING) || !member->length)
        return (Declaration){0};
    Locator locator = locator_new(source, FILE_START);
    return (Declaration){DECLARED_BY_MEMBER, value_text(member),
                         locate(&locator, document_offset(&reader->document, member))};
}

/* Reads all of the file, or else enough to see that it is an array. */
static bool read_bytes(DeclarationReader *reader, int descriptor, Syntax syntax) {
    Input *input = input_new(descriptor, reader->encoding);
    Buffer *bytes = &reader->bytes;
    bytes->length = 0;
    ssize_t got = input_read(input, buffer_reserve(bytes, FIRST_PIECE), FIRST_PIECE);
    bytes->length = got > 0 ? (size_t)got : 0;
    bool is_read = got >= 0;
    /* --max-size is for one document, and a YAML file may have many. */
    size_t max_size = reader->options.max_size;
    if (syntax == SYNTAX_YAML && max_size < READ_DEFAULTS.max_size)
        max_size = READ_DEFAULTS.max_size;
    if (syntax != SYNTAX_TOML && text_starts_with(text_trim(buffer_text(bytes)), TEXT("[")))
        bytes->length = 0;
    else
        is_read = input_read_all(input, bytes, max_size);
    input_free(input);
    return is_read;
}

Declaration declaration_read(DeclarationReader *reader, const char *path, Syntax syntax) {
    struct stat status;
    bool exists = stat(path, &status) == 0;
    if (exists && !S_ISDIR(status.st_mode) && (!S_ISREG(status.st_mode) || syntax == SYNTAX_NDJSON))
        return (Declaration){0};
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    bool is_read = descriptor >= 0 && read_bytes(reader, descriptor, syntax);
    if (descriptor >= 0)
        close(descriptor);
    if (!is_read)
        return (Declaration){.kind = DECLARATION_HIDDEN};
    Declaration member = find_member(reader, syntax);
    if (member.kind == DECLARED_BY_MEMBER || (syntax != SYNTAX_YAML && syntax != SYNTAX_TOML))
        return member;
    Declaration comment = find_comment(buffer_text(&reader->bytes), syntax);
    return comment.kind ? comment : member;
}

void declaration_reader_free(DeclarationReader *reader) {
    buffer_free(&reader->bytes);
    buffer_free(&reader->message);
    document_free(&reader->document);
}
