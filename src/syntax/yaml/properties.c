/* Anchors, aliases and tags, and the directives that define the handles of tags. */
#include "syntax/yaml/parser.h"

#include "syntax/yaml/split.h"

static bool ends_property(const YamlParser *parser, const char *at, bool in_flow) {
    return is_at(parser, at, IS_SPACE) || (in_flow && yaml_is_one_of(*at, ",]}"));
}

/* name = 1*( any character but white space, a bracket or a comma ) */
static bool read_name(YamlParser *parser, Text *name, bool in_flow) {
    const char *start = parser->at + 1, *end = start;
    while (!is_at(parser, end, IS_SEPARATOR))
        end++;
    *name = text_between(start, end);
    if (name->length && ends_property(parser, end, in_flow))
        return true;
    return yaml_fail(parser, parser->at,
                     *parser->at == '*'
                         ? "text that starts with \"*\" needs quotes, unless it names an anchor"
                         : "text that starts with \"&\" needs quotes, unless it names an anchor");
}

/* A name may end in a colon. But to most parsers "*a: 1" has the alias "a" as its key, so it does
 * here too, unless there is an anchor "a:". */
bool yaml_read_alias(YamlParser *parser, YamlScalar *alias, bool in_flow) {
    Text *name = &alias->text;
    alias->style = STYLE_ALIAS;
    if (!read_name(parser, name, in_flow))
        return false;
    if (name->length > 1 && text_ends_with(*name, TEXT(":")) &&
        !map_get(&parser->builder.anchors, *name))
        name->length--;
    next_token(parser, name->data + name->length);
    return true;
}

static bool is_word_byte(char byte) {
    return ascii_is_letter(byte) || ascii_is_digit(byte) || byte == '-' || byte == '_';
}

/* handle = "!" [ *word "!" ] */
static Text read_handle(const YamlParser *parser, const char *start) {
    const char *end = start + 1;
    while (is_word_byte(peek(parser, end)))
        end++;
    return text_between(start, peek(parser, end) == '!' ? end + 1 : start + 1);
}

static int escaped_byte(const YamlParser *parser, const char *at) {
    int high = ascii_hex_value(peek(parser, at + 1)), low = ascii_hex_value(peek(parser, at + 2));
    return peek(parser, at) == '%' && high >= 0 && low >= 0 ? high * 16 + low : -1;
}

/* Appends the characters of a URI to the scratch buffer, decoded, and returns their end. */
static const char *read_uri(YamlParser *parser, const char *at, bool takes_brackets) {
    for (;; at++) {
        char byte = peek(parser, at);
        int escaped = escaped_byte(parser, at);
        if (escaped < 0 && !is_word_byte(byte) && !yaml_is_one_of(byte, "#;/?:@&=+$.!~*'()") &&
            !(takes_brackets && yaml_is_one_of(byte, ",[]")))
            return at;
        buffer_add_byte(&parser->scratch, (char)(escaped < 0 ? byte : escaped));
        at += escaped < 0 ? 0 : 2;
    }
}

static const TagHandle *find_handle(const YamlParser *parser, Text name) {
    FOR_LIST (handle, parser->handles)
        if (text_equal(handle->name, name))
            return handle;
    return NULL;
}

/* Starts the tag's full name with what its handle stands for. */
static bool expand_handle(YamlParser *parser, Text name) {
    const TagHandle *handle = find_handle(parser, name);
    if (handle)
        read_uri(parser, handle->prefix.data, true);
    else if (name.length <= 2)
        buffer_add(&parser->scratch, name.length == 1 ? name : TEXT(YAML_TAG_PREFIX));
    return handle || name.length <= 2 ||
           yaml_fail(
               parser, name.data,
               "no %TAG directive defines this tag; text that starts with \"!\" needs quotes");
}

/* tag = "!<" uri ">" / handle uri / "!" */
static bool read_tag(YamlParser *parser, YamlProperties *properties, bool in_flow) {
    const char *start = parser->at, *end;
    bool is_valid;
    parser->scratch.length = 0;
    if (peek(parser, start + 1) == '<') {
        end = read_uri(parser, start + 2, true);
        is_valid = parser->scratch.length && peek(parser, end) == '>';
        end += is_valid;
    } else {
        Text handle = read_handle(parser, start);
        if (!expand_handle(parser, handle))
            return false;
        end = read_uri(parser, start + handle.length, false);
        is_valid = end > start + handle.length || handle.length == 1;
    }
    if (!is_valid || !ends_property(parser, end, in_flow))
        return yaml_fail(parser, start,
                         "this is not a valid tag; text that starts with \"!\" needs quotes");
    Text name = end == start + 1 ? TEXT("!") : buffer_text(&parser->scratch);
    properties->tag = (YamlTag){text_between(start, end), yaml_tag_type(name),
                                name.length > 1 && name.data[0] == '!'};
    return true;
}

bool yaml_read_property(YamlParser *parser, YamlProperties *properties, bool in_flow) {
    YamlProperties next = {.start = parser->at};
    bool is_anchor = *parser->at == '&';
    if (!(is_anchor ? read_name(parser, &next.anchor, in_flow) : read_tag(parser, &next, in_flow)))
        return false;
    next_token(parser, next.start + (is_anchor ? 1 + next.anchor.length : next.tag.text.length));
    return yaml_join_properties(parser, properties, &next);
}

bool yaml_join_properties(YamlParser *parser, YamlProperties *earlier, const YamlProperties *own) {
    if (earlier->anchor.length && own->anchor.length)
        return yaml_fail(parser, own->anchor.data - 1,
                         "a value can have only one anchor; text that starts with \"&\" needs "
                         "quotes");
    if (earlier->tag.text.length && own->tag.text.length)
        return yaml_fail(parser, own->tag.text.data,
                         "a value can have only one tag; text that starts with \"!\" needs quotes");
    earlier->start = earlier->start ? earlier->start : own->start;
    if (own->anchor.length)
        earlier->anchor = own->anchor;
    if (own->tag.text.length)
        earlier->tag = own->tag;
    return true;
}

static const char *past_digits(const YamlParser *parser, const char *at) {
    while (ascii_is_digit(peek(parser, at)))
        at++;
    return at;
}

/* These two read what follows a directive's name, and return its end, or NULL if it is not valid.
 * version = 1*DIGIT "." 1*DIGIT */
static const char *read_version(const YamlParser *parser, const char *at) {
    const char *point = past_digits(parser, at);
    if (point == at || peek(parser, point) != '.' || !ascii_is_digit(peek(parser, point + 1)))
        return NULL;
    return past_digits(parser, point + 1);
}

/* definition = handle 1*blank uri */
static const char *read_definition(YamlParser *parser, const char *at, TagHandle *handle) {
    if (peek(parser, at) != '!')
        return NULL;
    handle->name = read_handle(parser, at);
    const char *after_name = at + handle->name.length;
    const char *prefix = yaml_past_blanks(parser, after_name);
    handle->prefix = text_between(prefix, read_uri(parser, prefix, true));
    return prefix > after_name && handle->prefix.length ? prefix + handle->prefix.length : NULL;
}

/* Any version 1 is read as 1.2, and an unknown directive is ignored. */
static bool read_directive(YamlParser *parser, bool *has_version) {
    const char *start = parser->at, *end = start;
    while (!is_at(parser, end, IS_SPACE))
        end++;
    Text name = text_between(start, end);
    const char *argument = yaml_past_blanks(parser, end);
    bool is_version = text_is(name, "%YAML"), is_tag = text_is(name, "%TAG");
    TagHandle handle = {0};
    end = is_version ? read_version(parser, argument)
          : is_tag   ? read_definition(parser, argument, &handle)
                     : yaml_to_line_end(parser, end);
    if (end)
        next_token(parser, end);
    if (!end || parser->indent == INDENT_MID_LINE)
        return yaml_fail(parser, start, "this is not a valid directive");
    if (is_version ? *has_version : is_tag && find_handle(parser, handle.name))
        return yaml_fail(parser, start, "this directive was given already");
    if (is_version && !text_starts_with(text_between(argument, end), TEXT("1.")))
        return yaml_fail(parser, start, "only version 1 of YAML is supported");
    *has_version |= is_version;
    if (is_tag)
        LIST_PUSH(parser->handles, handle);
    return true;
}

bool yaml_read_directives(YamlParser *parser) {
    bool has_version = false;
    parser->handles.count = 0;
    while (parser->at == parser->line && peek(parser, parser->at) == '%')
        if (!read_directive(parser, &has_version))
            return false;
    return true;
}
