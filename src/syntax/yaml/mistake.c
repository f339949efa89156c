/* What to say about a token that is out of place. The grammar knows only what it expected; the
 * token and its neighbours usually tell what the author did, and the message says that. */
#include "syntax/yaml/parser.h"

#include "base/utf8.h"
#include "syntax/yaml/split.h"

static const char NO_KEY[] = "this \":\" has no key before it on its line";
static const char STRAY_BRACKET[] = "this bracket closes nothing; text that has it needs quotes";
static const char PERCENT[] =
    "text that starts with \"%\" needs quotes; a directive must follow \"...\"";

bool yaml_fail(YamlParser *parser, const char *at, const char *message) {
    return yaml_build_ends(&parser->builder, read_fail(parser->builder.error, READ_MALFORMED,
                                                       offset_at(parser, at), "%s", message));
}

static bool fail_related(YamlParser *parser, const char *at, const char *message, size_t related) {
    yaml_fail(parser, at, message);
    parser->builder.error->has_related = true;
    parser->builder.error->related = related;
    return false;
}

bool yaml_fail_character(YamlParser *parser, const char *at) {
    uint32_t code_point = 0;
    utf8_decode(text_between(at, parser->end), &code_point);
    return yaml_build_ends(
        &parser->builder,
        read_fail(parser->builder.error, READ_MALFORMED, offset_at(parser, at),
                  "the control character U+%04X must be written as an escape in double quotes",
                  (unsigned)code_point));
}

bool yaml_fail_tab(YamlParser *parser, const char *tab) {
    return yaml_fail(parser, tab, "a tab cannot indent YAML; use spaces");
}

static const char *scalar_start_mistake(const YamlParser *parser, bool in_flow) {
    switch (peek(parser, parser->at)) {
    case 0: return "the document ends before a \"]\" or \"}\"";
    case '-':
        return "a list item needs a line of its own; text that starts with \"- \" needs quotes";
    case '?': return "text that starts with \"? \" needs quotes";
    case ':': return NO_KEY;
    case '%': return parser->at == parser->line ? PERCENT : NULL;
    case ',': return in_flow ? "expected a value here" : NULL;
    case ']':
    case '}': return STRAY_BRACKET;
    case '|':
    case '>':
        return in_flow ? "text that starts with \"|\" or \">\" needs quotes between brackets"
                       : NULL;
    default: return NULL;
    }
}

bool yaml_fail_scalar_start(YamlParser *parser, bool in_flow) {
    const char *mistake = scalar_start_mistake(parser, in_flow);
    return yaml_fail(parser, parser->at,
                     mistake ? mistake : "text that starts with this character needs quotes");
}

/* A colon before a no-break space ends no key. Says so, if the line at `offset` has one. */
static bool blames_no_break_space(YamlParser *parser, size_t offset) {
    Text source = parser->builder.document->source;
    Text line = text_slice(source, yaml_line_start(source, offset), yaml_line_end(source, offset));
    Text colon = text_from(line, text_find(line, ':'));
    if (!text_starts_with(colon, TEXT(":\xC2\xA0")))
        return false;
    yaml_fail(parser, colon.data + 1,
              "no-break space after a key; replace it with an ordinary space");
    return true;
}

/* A quote that is left open is closed by the one that was meant to open a later string, whose text
 * is then out of place. Says so, if that is what the next token follows. */
static bool blames_open_quote(YamlParser *parser) {
    if (!parser->closing_quote || parser->indent != INDENT_MID_LINE ||
        yaml_past_blanks(parser, parser->closing_quote + 1) != parser->at)
        return false;
    fail_related(parser, parser->opening_quote,
                 "this quote is not closed on its line, so its text runs on to the quote",
                 offset_at(parser, parser->closing_quote));
    return true;
}

static bool follows_quote(const YamlParser *parser) {
    return parser->indent == INDENT_MID_LINE && yaml_is_one_of(parser->at[-1], "\"'");
}

static bool fail_after_quote(YamlParser *parser) {
    if (*parser->at == ':')
        return yaml_fail(parser, parser->at,
                         "outside brackets, a key's \":\" needs a space after it");
    return yaml_fail(parser, parser->at,
                     "text follows a closing quote; inside quotes, write \\\" for \" and '' for '");
}

bool yaml_fail_no_key(YamlParser *parser, const char *start) {
    if (blames_no_break_space(parser, offset_at(parser, start)) || blames_open_quote(parser))
        return false;
    if (follows_quote(parser))
        return fail_after_quote(parser);
    return yaml_fail(parser, start,
                     "expected a key and \": \" on this line; text that goes on from the line "
                     "before needs more indentation");
}

/* The next token is a colon that follows a value on its line. */
static bool fail_at_colon(YamlParser *parser) {
    if (text_contains(text_between(parser->line, parser->at), TEXT(": ")))
        return yaml_fail(parser, parser->at,
                         "a value that has \": \" in it needs quotes; a nested key needs a line of "
                         "its own");
    Text source = parser->builder.document->source;
    size_t before = offset_at(parser, parser->line);
    while (before > 0 && yaml_is_space(source.data[before - 1]))
        before--;
    if (before && blames_no_break_space(parser, before))
        return false;
    return yaml_fail(parser, parser->at,
                     "a key cannot start here; check this line's indentation, and that the line "
                     "before has its \": \"");
}

static bool fail_mid_line(YamlParser *parser) {
    if (blames_open_quote(parser))
        return false;
    if (at_indicator(parser, ':', IS_SPACE))
        return fail_at_colon(parser);
    if (follows_quote(parser))
        return fail_after_quote(parser);
    return yaml_fail(parser, parser->at,
                     "unexpected text after a complete value; if it is part of the value, quote "
                     "all of it");
}

bool yaml_fail_in_block(YamlParser *parser, const YamlCollection *collection) {
    const char *at = parser->at;
    if (yaml_is_one_of(*at, "]}"))
        return !blames_open_quote(parser) && yaml_fail(parser, at, STRAY_BRACKET);
    if (parser->indent == INDENT_MID_LINE)
        return fail_mid_line(parser);
    if (parser->tab)
        return yaml_fail_tab(parser, parser->tab);
    if (at_indicator(parser, ':', IS_SPACE) || (*at == '%' && at == parser->line))
        return yaml_fail_scalar_start(parser, false);
    if (!collection)
        return yaml_fail(parser, at,
                         "this line is not part of the value before it; check its indentation, or "
                         "start a new document with \"---\"");
    return fail_related(parser, at,
                        collection->kind == KIND_ARRAY
                            ? "this line does not line up with the items of the list that began"
                            : "this line does not line up with the keys of the mapping that began",
                        offset_at(parser, collection->start));
}

bool yaml_fail_in_flow(YamlParser *parser, const char *bracket) {
    bool is_list = *bracket == '[';
    if (parser->at == parser->end)
        return yaml_fail(parser, bracket,
                         is_list ? "this \"[\" is never closed" : "this \"{\" is never closed");
    if (blames_open_quote(parser))
        return false;
    return fail_related(parser, parser->at,
                        is_list ? "expected \",\" or \"]\" in the list that began"
                                : "expected \",\" or \"}\" in the mapping that began",
                        offset_at(parser, bracket));
}
