/* Inside the YAML reader, which descends recursively from the bytes of one document to its values.
 * block.c and flow.c follow the structure; scalar.c, text_block.c and properties.c read the
 * tokens; space.c passes what is between them; mistake.c words the errors.
 *
 * A function that reads something starts at its first byte, and ends at the next token. One that
 * returns false has filled in the builder's status and error. */
#pragma once

#include "syntax/yaml/build.h"
#include "syntax/yaml/bytes.h"

/* The spaces before the first token of a line, or one of the values below. */
typedef ptrdiff_t Indent;

#define INDENT_END ((Indent)(-2))  /* there is no token left */
#define INDENT_ROOT ((Indent)(-1)) /* of the parent that the root does not have */
#define INDENT_MID_LINE PTRDIFF_MAX

/* What a %TAG directive defines. */
typedef struct TagHandle {
    Text name, prefix;
} TagHandle;

typedef struct YamlParser {
    const char *at;     /* the next token */
    const char *end;    /* of the document's text, which has no NUL */
    const char *line;   /* where the line of `at` starts */
    Indent indent;      /* of `at` */
    Indent flow_parent; /* the column of the block collection around the open brackets */
    const char *tab;    /* the first one in the blanks just before `at`, or NULL */
    /* The first character that only a quoted scalar may have, and that none has had; or NULL. */
    const char *needs_quotes;
    const char *opening_quote, *closing_quote; /* of the last scalar to span lines in quotes */
    Buffer scratch;                            /* a token's text, if it is not a slice */
    LIST(Text) comments;
    LIST(TagHandle) handles;
    YamlBuilder builder;
} YamlParser;

enum {
    IS_BLANK = 1 << 0,
    IS_BREAK = 1 << 1,     /* also the end */
    IS_FLOW = 1 << 2,      /* a bracket or a comma */
    IS_INDICATOR = 1 << 3, /* a plain scalar cannot start with it, or not always */
    MAY_BE_GAP = 1 << 4,   /* it starts a comment, or perhaps a byte order mark */
    IS_SPACE = IS_BLANK | IS_BREAK,
    IS_SEPARATOR = IS_SPACE | IS_FLOW,
};

extern const uint8_t YAML_BYTE_CLASSES[256];

/* The byte at `at`, or NUL at the end. */
static inline char peek(const YamlParser *parser, const char *at) {
    if (LIKELY(at < parser->end))
        return *at;
    return 0;
}

static inline bool is_at(const YamlParser *parser, const char *at, unsigned classes) {
    return YAML_BYTE_CLASSES[(uint8_t)peek(parser, at)] & classes;
}

/* Whether the next token is "-", "?" or ":", with one of the classes `after` following it. */
static inline bool at_indicator(const YamlParser *parser, char indicator, unsigned after) {
    return peek(parser, parser->at) == indicator && is_at(parser, parser->at + 1, after);
}

static inline size_t offset_at(const YamlParser *parser, const char *at) {
    return (size_t)(at - parser->builder.document->source.data);
}

static inline Text text_between(const char *start, const char *end) {
    return (Text){start, (size_t)(end - start)};
}

/* space.c */

static inline const char *skip_spaces(const YamlParser *parser, const char *at) {
    for (; at < parser->end; at += BYTES_AT_ONCE) {
        BytesMask others = bytes_mask(bytes_load(at) != ' ');
        if (LIKELY(others)) {
            at += bytes_first(others);
            break;
        }
    }
    return at < parser->end ? at : parser->end;
}

const char *yaml_past_blanks(const YamlParser *parser, const char *at);
const char *yaml_to_line_end(const YamlParser *parser, const char *at);

/* Past the line break at `at`, and the byte order marks that joining files leaves after it. */
const char *yaml_past_break(const YamlParser *parser, const char *at);

/* Notes the comment at `at`, and returns its end. */
const char *yaml_past_comment(YamlParser *parser, const char *at);

/* Moves to the first token at or after `at`, which is the start of a line if `starts_line`. */
void yaml_skip_gap(YamlParser *parser, const char *at, bool starts_line);

/* The same from inside a line, and quick for the usual gaps: a space, or a break and spaces. */
static ALWAYS_INLINE void next_token(YamlParser *parser, const char *at) {
    bool is_break = peek(parser, at) == '\n';
    const char *token = is_break ? skip_spaces(parser, at + 1) : at + (peek(parser, at) == ' ');
    if (UNLIKELY(is_at(parser, token, IS_SPACE | MAY_BE_GAP))) {
        yaml_skip_gap(parser, at, false);
        return;
    }
    parser->at = token;
    parser->tab = NULL;
    parser->indent = is_break ? token - (at + 1) : INDENT_MID_LINE;
    if (is_break)
        parser->line = at + 1;
}

/* Checks that the text from `start` to the end is UTF-8 with no control character, and sets
 * `needs_quotes`. */
bool yaml_check_characters(YamlParser *parser, const char *start);

/* The first character at or after `at` that only a quoted scalar may have, or NULL. */
const char *yaml_find_needing_quotes(const YamlParser *parser, const char *at);

/* properties.c */

/* Adds the anchor or the tag that is the next token to those of a node. */
bool yaml_read_property(YamlParser *parser, YamlProperties *properties, bool in_flow);

/* Adds the properties on a node's own line to those on the lines before it. */
bool yaml_join_properties(YamlParser *parser, YamlProperties *earlier, const YamlProperties *own);

static inline bool at_property(const YamlParser *parser) {
    return peek(parser, parser->at) == '&' || peek(parser, parser->at) == '!';
}

bool yaml_read_alias(YamlParser *parser, YamlScalar *alias, bool in_flow);
bool yaml_read_directives(YamlParser *parser);

/* scalar.c */

/* Reads a plain or quoted scalar, or an alias. A plain one goes on over the lines that are indented
 * further than `parent`, which is INDENT_END between brackets. */
bool yaml_read_scalar(YamlParser *parser, YamlScalar *scalar, Indent parent);

/* Adds the later lines of a plain scalar, if the next token starts one. */
void yaml_fold_plain(YamlParser *parser, YamlScalar *scalar, Indent parent);

/* The line break, ": " or " #" that ends a plain scalar on the line of `at`, which is not a "#". */
static ALWAYS_INLINE const char *find_plain_stop(const YamlParser *parser, const char *at,
                                                 bool in_flow) {
    for (; at < parser->end; at += BYTES_AT_ONCE) {
        Bytes bytes = bytes_load(at);
        Bytes stops = (bytes == '\n') | (bytes == '\r') | (bytes == ':') | (bytes == '#');
        if (in_flow) /* "[" and "]" differ from "{" and "}" in one bit */
            stops |= (bytes == ',') | ((bytes | 0x20) == '{') | ((bytes | 0x20) == '}');
        for (BytesMask found = bytes_mask(stops); found; found &= found - 1) {
            const char *stop = at + bytes_first(found);
            if (stop >= parser->end)
                return parser->end;
            if (*stop == ':' ? is_at(parser, stop + 1, in_flow ? IS_SEPARATOR : IS_SPACE)
                             : *stop != '#' || is_at(parser, stop - 1, IS_BLANK))
                return stop;
        }
    }
    return parser->end;
}

/* Reads the part of a plain scalar that is on this line, of which there is at least one byte. */
static ALWAYS_INLINE Text read_plain_line(YamlParser *parser, bool in_flow) {
    const char *start = parser->at, *stop = find_plain_stop(parser, start, in_flow), *end = stop;
    while (UNLIKELY(end[-1] == ' ' || end[-1] == '\t'))
        end--;
    next_token(parser, stop);
    return text_between(start, end);
}

/* yaml_read_scalar outside brackets, with the commonest case inline. */
static ALWAYS_INLINE bool read_scalar_in_block(YamlParser *parser, YamlScalar *scalar,
                                               Indent parent) {
    if (UNLIKELY(is_at(parser, parser->at, IS_INDICATOR)))
        return yaml_read_scalar(parser, scalar, parent);
    scalar->start = parser->at;
    scalar->style = STYLE_PLAIN;
    scalar->text = read_plain_line(parser, false);
    if (UNLIKELY(parser->indent > parent && parser->indent != INDENT_MID_LINE))
        yaml_fold_plain(parser, scalar, parent);
    return true;
}

/* text_block.c: reads the text after "|" or ">". */
bool yaml_read_text_block(YamlParser *parser, YamlScalar *scalar, Indent parent);

/* flow.c: reads and adds the list or mapping in brackets. */
bool yaml_read_flow_collection(YamlParser *parser, const YamlProperties *properties, bool is_key);

/* block.c: reads and adds the root, which has to be all that is left. If it is empty, it is placed
 * at `place`. */
bool yaml_read_root(YamlParser *parser, const char *place);

/* mistake.c. Each returns false. */

bool yaml_fail(YamlParser *parser, const char *at, const char *message);
bool yaml_fail_character(YamlParser *parser, const char *at);
bool yaml_fail_tab(YamlParser *parser, const char *tab);

/* For the next token, which should start a scalar. */
bool yaml_fail_scalar_start(YamlParser *parser, bool in_flow);

/* For the line at `start`, which should have a key. */
bool yaml_fail_no_key(YamlParser *parser, const char *start);

/* For the next token, which does not go on with `collection`, or follows the root if that is NULL.
 */
bool yaml_fail_in_block(YamlParser *parser, const YamlCollection *collection);

/* For the next token, which should be a comma or close the bracket at `bracket`. */
bool yaml_fail_in_flow(YamlParser *parser, const char *bracket);
