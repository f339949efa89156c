/* The structure that indentation gives: lists of "- item", and mappings of "key: value". A mapping
 * shows itself only at the colon after its first key, so that key is read before it is opened. */
#include "syntax/yaml/parser.h"

/* What stands before a node, and so what the node may be. */
typedef enum Context {
    /* A list or mapping may start on the same line, as in "- a: 1". */
    MAY_OPEN_MID_LINE = 1 << 0,
    /* A list's "-" may be in the column of the mapping's keys. */
    IN_MAPPING = 1 << 1,
    IS_KEY = 1 << 2,

    AFTER_MARKER = 0,
    AFTER_DASH = MAY_OPEN_MID_LINE,
    AFTER_KEY = IN_MAPPING,
    AFTER_QUESTION_MARK = MAY_OPEN_MID_LINE | IN_MAPPING | IS_KEY,
    AFTER_LONE_COLON = MAY_OPEN_MID_LINE | IN_MAPPING,
} Context;

/* A node whose content has not been reached yet. */
typedef struct Node {
    Indent parent; /* the column of the collection that it is in */
    Context context;
    YamlProperties properties;
} Node;

/* A key that is on one line with its colon, as nearly all are. */
typedef struct Key {
    YamlProperties properties;
    YamlScalar scalar;
} Key;

/* `after` is the end of what stands before the node, which is its place if it is empty. */
static bool read_node(YamlParser *parser, Indent parent, Context context, const char *after);

static ALWAYS_INLINE bool at_colon_of(const YamlParser *parser, const char *key) {
    return at_indicator(parser, ':', IS_SPACE) && parser->line <= key;
}

/* Reads the node after the "-", "?" or ":" that is the next token. Most are a plain scalar on the
 * same line, which needs little of what read_node does. */
static ALWAYS_INLINE bool read_entry(YamlParser *parser, Indent column, Context context) {
    const char *after = parser->at + 1;
    next_token(parser, after);
    if (context != AFTER_KEY || parser->indent != INDENT_MID_LINE ||
        is_at(parser, parser->at, IS_INDICATOR))
        return read_node(parser, column, context, after);
    YamlScalar scalar;
    return read_scalar_in_block(parser, &scalar, column) &&
           yaml_build_value(&parser->builder, &YAML_NO_PROPERTIES, &scalar);
}

/* list = 1*( "-" node ) */
static bool read_list(YamlParser *parser, const Node *node) {
    Indent column = parser->at - parser->line;
    YamlCollection list;
    if (!yaml_build_open(&parser->builder, &list, &node->properties, parser->at, KIND_ARRAY,
                         node->context & IS_KEY))
        return false;
    do {
        if (!read_entry(parser, column, AFTER_DASH))
            return false;
        list.length++;
    } while (parser->indent == column && !parser->tab && at_indicator(parser, '-', IS_SPACE));
    if (parser->indent > column || (parser->indent == column && column > node->parent))
        return yaml_fail_in_block(parser, &list);
    return yaml_build_close(&parser->builder, &list);
}

/* Reads the properties that are on the line of the next token. */
static bool read_properties(YamlParser *parser, YamlProperties *properties) {
    while (at_property(parser) && (!properties->start || parser->indent == INDENT_MID_LINE))
        if (!yaml_read_property(parser, properties, false))
            return false;
    return true;
}

static bool at_bracket(const YamlParser *parser) {
    return *parser->at == '[' || *parser->at == '{';
}

/* Reads a collection in brackets, which a colon must not follow. `start` is at its properties. */
static bool read_flow_in_block(YamlParser *parser, const YamlProperties *properties,
                               const char *start, Indent parent, bool is_key) {
    parser->flow_parent = parent;
    Kind kind = *parser->at == '[' ? KIND_ARRAY : KIND_OBJECT;
    return yaml_read_flow_collection(parser, properties, is_key) &&
           (!at_colon_of(parser, start) || yaml_refuse_key(&parser->builder, start, kind));
}

/* Reads a scalar, or none if only a colon follows the properties. */
static ALWAYS_INLINE bool read_key_or_scalar(YamlParser *parser, Key *key, Indent parent) {
    if (LIKELY(!key->properties.start) || !at_indicator(parser, ':', IS_SPACE))
        return read_scalar_in_block(parser, &key->scalar, parent);
    key->scalar = yaml_empty_scalar(parser->at);
    return true;
}

/* Reads the properties of a mapping's later key, and checks that a scalar follows on their line. */
static bool start_key(YamlParser *parser, const YamlCollection *mapping, Key *key) {
    const char *start = parser->at;
    if (at_indicator(parser, '-', IS_SPACE) || *start == '|' || *start == '>')
        return yaml_fail_in_block(parser, mapping);
    if (!read_properties(parser, &key->properties))
        return false;
    if (key->properties.start && parser->indent != INDENT_MID_LINE)
        return yaml_fail_no_key(parser, start);
    return !at_bracket(parser) ||
           (read_flow_in_block(parser, &key->properties, start, start - parser->line, false) &&
            yaml_fail_no_key(parser, start));
}

/* Reads a mapping's later key, up to its colon. */
static ALWAYS_INLINE bool read_key(YamlParser *parser, const YamlCollection *mapping, Key *key) {
    const char *start = parser->at;
    if (UNLIKELY(is_at(parser, start, IS_INDICATOR)) && !start_key(parser, mapping, key))
        return false;
    return read_key_or_scalar(parser, key, INDENT_MID_LINE) &&
           (at_colon_of(parser, start) || yaml_fail_no_key(parser, start));
}

/* explicit member = "?" node [ ":" node ] */
static bool read_explicit_member(YamlParser *parser, YamlCollection *mapping, Indent column) {
    if (!read_entry(parser, column, AFTER_QUESTION_MARK))
        return false;
    yaml_build_member(&parser->builder, mapping);
    if (parser->indent == column && !parser->tab && at_indicator(parser, ':', IS_SPACE))
        return read_entry(parser, column, AFTER_LONE_COLON);
    YamlScalar none = yaml_empty_scalar(parser->at);
    return yaml_build_value(&parser->builder, &YAML_NO_PROPERTIES, &none);
}

/* member = key ":" node; the next token is the colon. */
static ALWAYS_INLINE bool read_member(YamlParser *parser, YamlCollection *mapping, Indent column,
                                      const Key *key) {
    if (!yaml_build_key(&parser->builder, &key->properties, &key->scalar))
        return false;
    yaml_build_member(&parser->builder, mapping);
    return read_entry(parser, column, AFTER_KEY);
}

/* mapping = 1*( member / explicit member ). It starts at `start` with a key that is in `*key`, or
 * else with the "?" that is the next token. */
static bool read_mapping(YamlParser *parser, const Node *node, const char *start, Key *key) {
    Indent column = start - parser->line;
    YamlCollection mapping;
    if (!yaml_build_open(&parser->builder, &mapping, &node->properties, start, KIND_OBJECT,
                         node->context & IS_KEY))
        return false;
    for (bool has_key = parser->at != start;; has_key = false) {
        if (UNLIKELY(!has_key && at_indicator(parser, '?', IS_SPACE))) {
            if (!read_explicit_member(parser, &mapping, column))
                return false;
        } else if (!(has_key || read_key(parser, &mapping, key)) ||
                   !read_member(parser, &mapping, column, key)) {
            return false;
        }
        if (parser->indent < column)
            return yaml_build_close(&parser->builder, &mapping);
        if (UNLIKELY(parser->indent > column || parser->tab))
            return yaml_fail_in_block(parser, &mapping);
        if (UNLIKELY(key->properties.start))
            key->properties = YAML_NO_PROPERTIES;
    }
}

/* Whether the next token is indented too little to be the node's content. As in most parsers, a "|"
 * or ">" may stand in the column of the key. */
static bool is_outside(const YamlParser *parser, const Node *node) {
    if (parser->indent != node->parent)
        return parser->indent < node->parent;
    bool is_list = node->context & IN_MAPPING && at_indicator(parser, '-', IS_SPACE);
    return !(is_list || *parser->at == '|' || *parser->at == '>');
}

static ALWAYS_INLINE bool add_scalar(YamlParser *parser, const Node *node,
                                     const YamlScalar *scalar) {
    return node->context & IS_KEY ? yaml_build_key(&parser->builder, &node->properties, scalar)
                                  : yaml_build_value(&parser->builder, &node->properties, scalar);
}

/* Reads what can only be the node's content, and never the first key of a mapping. */
static bool read_flow_or_text_block(YamlParser *parser, const Node *node, const char *start) {
    YamlScalar scalar;
    if (at_bracket(parser))
        return read_flow_in_block(parser, &node->properties, start, node->parent,
                                  node->context & IS_KEY);
    return yaml_read_text_block(parser, &scalar, node->parent) && add_scalar(parser, node, &scalar);
}

/* node = [ properties ] ( list / mapping / flow collection / text block / scalar / nothing )
 * Properties on a line of their own are the node's, but those before a key are the key's. */
static bool read_node(YamlParser *parser, Indent parent, Context context, const char *after) {
    Node node = {parent, context, YAML_NO_PROPERTIES};
    Key key = {.properties = YAML_NO_PROPERTIES};
    while (!is_outside(parser, &node)) {
        const char *start = parser->at, *tab = parser->tab;
        bool may_open = parser->indent != INDENT_MID_LINE || context & MAY_OPEN_MID_LINE;
        if (is_at(parser, start, IS_INDICATOR)) {
            if (may_open && (*start == '-' || *start == '?') && is_at(parser, start + 1, IS_SPACE))
                return tab             ? yaml_fail_tab(parser, tab)
                       : *start == '-' ? read_list(parser, &node)
                                       : read_mapping(parser, &node, start, &key);
            if (!read_properties(parser, &key.properties))
                return false;
            bool ends_line = key.properties.start && parser->indent != INDENT_MID_LINE;
            if (ends_line || at_bracket(parser) || *parser->at == '|' || *parser->at == '>') {
                if (!yaml_join_properties(parser, &node.properties, &key.properties))
                    return false;
                if (!ends_line)
                    return read_flow_or_text_block(parser, &node, start);
                key.properties = YAML_NO_PROPERTIES;
                continue;
            }
        }
        if (!read_key_or_scalar(parser, &key, parent))
            return false;
        if (may_open && at_colon_of(parser, start))
            return tab ? yaml_fail_tab(parser, tab) : read_mapping(parser, &node, start, &key);
        return (!key.properties.start ||
                yaml_join_properties(parser, &node.properties, &key.properties)) &&
               add_scalar(parser, &node, &key.scalar);
    }
    YamlScalar none = yaml_empty_scalar(after);
    return add_scalar(parser, &node, &none);
}

bool yaml_read_root(YamlParser *parser, const char *place) {
    return read_node(parser, INDENT_ROOT, AFTER_MARKER, place) &&
           (parser->indent == INDENT_END || yaml_fail_in_block(parser, NULL));
}
