/* Blocks of text: the indented lines after "|", which keeps their breaks, or ">", which folds them.
 * The standard calls these block scalars. */
#include "syntax/yaml/parser.h"

enum { INDENT_UNKNOWN = -1 };

typedef struct Header {
    bool folds;
    char chomping; /* "-" drops the line breaks at the end, "+" keeps all, and NUL keeps one */
    Indent indent;
} Header;

/* header = ( "|" / ">" ) ( [ digit ] [ chomping ] / chomping digit ) [ comment ] break
 * Returns the start of the next line, or NULL. */
static const char *read_header(YamlParser *parser, Header *header, Indent parent) {
    const char *at = parser->at;
    *header = (Header){.folds = *at++ == '>', .indent = INDENT_UNKNOWN};
    for (;; at++) {
        char byte = peek(parser, at);
        if ((byte == '+' || byte == '-') && !header->chomping)
            header->chomping = byte;
        else if (byte >= '1' && byte <= '9' && header->indent == INDENT_UNKNOWN)
            header->indent = (parent > 0 ? parent : 0) + byte - '0';
        else
            break;
    }
    at = yaml_past_blanks(parser, at);
    if (peek(parser, at) == '#')
        at = yaml_past_comment(parser, at);
    if (is_at(parser, at, IS_BREAK))
        return yaml_past_break(parser, at);
    yaml_fail(parser, parser->at,
              "a block of text starts on the line after \"|\" or \">\"; other text that starts so "
              "needs quotes");
    return NULL;
}

/* The indentation is that of the first line with text, or of a longer empty line before it. */
static bool detect_indent(YamlParser *parser, const char *line, Header *header, Indent parent) {
    header->indent = parent + 1;
    for (;;) {
        const char *text = skip_spaces(parser, line);
        if (peek(parser, text) == '\t' && text - line < header->indent)
            return yaml_fail_tab(parser, text);
        header->indent = text - line > header->indent ? text - line : header->indent;
        if (text == parser->end || !is_at(parser, text, IS_BREAK))
            return true;
        line = yaml_past_break(parser, text);
    }
}

static void add_line_feeds(Buffer *text, size_t count) {
    while (count--)
        buffer_add_byte(text, '\n');
}

/* Puts the text in the scratch buffer, and returns the start of the first line after it. */
static const char *read_lines(YamlParser *parser, const char *line, Header header) {
    Buffer *text = &parser->scratch;
    text->length = 0;
    size_t breaks = 0; /* since the last text */
    bool last_folds = false, is_spaces = false;
    const char *end;
    for (; line < parser->end; line = yaml_past_break(parser, end)) {
        const char *first = skip_spaces(parser, line);
        end = yaml_to_line_end(parser, first);
        if (first - line < header.indent && yaml_past_blanks(parser, first) < end)
            break;
        is_spaces = first == end;
        if (first - line >= header.indent && end - line > header.indent) {
            const char *start = line + header.indent;
            bool folds = header.folds && !is_at(parser, start, IS_BLANK);
            if (folds && last_folds && !--breaks)
                buffer_add_byte(text, ' ');
            add_line_feeds(text, breaks);
            buffer_add(text, text_between(start, end));
            breaks = 0;
            last_folds = folds;
        }
        /* A last line of only spaces counts as ended, even if the input ends in it. */
        breaks += end < parser->end || is_spaces;
    }
    if (header.chomping != '-')
        add_line_feeds(text, header.chomping ? breaks : text->length && breaks);
    return line;
}

bool yaml_read_text_block(YamlParser *parser, YamlScalar *scalar, Indent parent) {
    Header header;
    const char *line = read_header(parser, &header, parent);
    if (!line || (header.indent == INDENT_UNKNOWN && !detect_indent(parser, line, &header, parent)))
        return false;
    line = read_lines(parser, line, header);
    *scalar = (YamlScalar){parser->at, buffer_text(&parser->scratch), STYLE_QUOTED};
    yaml_skip_gap(parser, line, true);
    return true;
}
