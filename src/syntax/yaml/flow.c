/* Lists and mappings in brackets. As in most parsers, their lines need no indentation. */
#include "syntax/yaml/parser.h"

/* A node that has been read as far as is needed to see whether it is a key. */
typedef struct Node {
    YamlProperties properties;
    YamlScalar scalar;
    bool is_collection; /* then its bracket is the next token */
} Node;

static bool at_entry_end(const YamlParser *parser) {
    char next = peek(parser, parser->at);
    return !next || next == ',' || next == ']' || next == '}';
}

/* After a quoted key, as in JSON, the colon needs no space. */
static bool at_colon(const YamlParser *parser, const Node *key) {
    return at_indicator(parser, ':', IS_SEPARATOR) ||
           (key->scalar.style == STYLE_QUOTED && peek(parser, parser->at) == ':');
}

/* node = [ properties ] ( flow collection / scalar / nothing ) */
static bool start_node(YamlParser *parser, Node *node, bool may_be_empty) {
    node->properties = YAML_NO_PROPERTIES;
    while (at_property(parser))
        if (!yaml_read_property(parser, &node->properties, true))
            return false;
    node->scalar = yaml_empty_scalar(parser->at);
    node->is_collection = peek(parser, parser->at) == '[' || peek(parser, parser->at) == '{';
    bool is_empty = at_entry_end(parser) || at_colon(parser, node);
    if (node->is_collection || (is_empty && (may_be_empty || node->properties.start)))
        return true;
    return is_empty ? yaml_fail_scalar_start(parser, true)
                    : yaml_read_scalar(parser, &node->scalar, INDENT_END);
}

static bool finish_node(YamlParser *parser, const Node *node, bool is_key) {
    if (node->is_collection)
        return yaml_read_flow_collection(parser, &node->properties, is_key);
    return is_key ? yaml_build_key(&parser->builder, &node->properties, &node->scalar)
                  : yaml_build_value(&parser->builder, &node->properties, &node->scalar);
}

/* member = node [ ":" node ]. `node` is the key, and is used again for the value. */
static bool finish_member(YamlParser *parser, YamlCollection *mapping, Node *node) {
    if (!finish_node(parser, node, true))
        return false;
    yaml_build_member(&parser->builder, mapping);
    if (!at_colon(parser, node)) {
        YamlScalar none = yaml_empty_scalar(parser->at);
        return yaml_build_value(&parser->builder, &YAML_NO_PROPERTIES, &none);
    }
    next_token(parser, parser->at + 1);
    return start_node(parser, node, true) && finish_node(parser, node, false);
}

/* entry = [ "?" ] member, in a mapping. In a list it is a node, or else a member that stands for a
 * mapping of its own, and whose key is on one line with its colon unless it follows "?". */
static bool read_entry(YamlParser *parser, YamlCollection *collection) {
    const char *start = parser->at;
    bool is_explicit = at_indicator(parser, '?', IS_SEPARATOR);
    if (is_explicit)
        next_token(parser, start + 1);
    Node node;
    if (!start_node(parser, &node, is_explicit))
        return false;
    /* A colon on a later line than its key is rare enough to be held to the standard. */
    if (!is_explicit && parser->indent <= parser->flow_parent && at_colon(parser, &node))
        return yaml_fail(parser, parser->at,
                         "this \":\" needs its key before it on its line, or more indentation");
    if (collection->kind == KIND_OBJECT)
        return finish_member(parser, collection, &node);
    collection->length++;
    if (is_explicit || (at_colon(parser, &node) && parser->line <= start)) {
        YamlCollection pair;
        return yaml_build_open(&parser->builder, &pair, &YAML_NO_PROPERTIES, start, KIND_OBJECT,
                               false) &&
               finish_member(parser, &pair, &node) && yaml_build_close(&parser->builder, &pair);
    }
    Kind kind = peek(parser, parser->at) == '[' ? KIND_ARRAY : KIND_OBJECT;
    if (!finish_node(parser, &node, false))
        return false;
    bool is_key = node.is_collection && peek(parser, parser->at) == ':' && parser->line <= start;
    return !is_key || yaml_refuse_key(&parser->builder, start, kind);
}

/* flow collection = "[" entries "]" / "{" entries "}"
 * entries = [ entry *( "," entry ) [ "," ] ] */
bool yaml_read_flow_collection(YamlParser *parser, const YamlProperties *properties, bool is_key) {
    const char *bracket = parser->at;
    char closer = *bracket == '[' ? ']' : '}';
    YamlCollection collection;
    if (!yaml_build_open(&parser->builder, &collection, properties, bracket,
                         *bracket == '[' ? KIND_ARRAY : KIND_OBJECT, is_key))
        return false;
    next_token(parser, bracket + 1);
    while (peek(parser, parser->at) != closer) {
        if (parser->at == parser->end || *parser->at == ']' || *parser->at == '}')
            return yaml_fail_in_flow(parser, bracket);
        if (!read_entry(parser, &collection))
            return false;
        if (peek(parser, parser->at) == ',')
            next_token(parser, parser->at + 1);
        else if (peek(parser, parser->at) != closer)
            return yaml_fail_in_flow(parser, bracket);
    }
    next_token(parser, parser->at + 1);
    return yaml_build_close(&parser->builder, &collection);
}
