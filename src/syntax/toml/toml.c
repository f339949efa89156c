/* TOML's lines, headers and brackets, and its rules on what may be defined twice. The tree's links
 * to parents stand in for a stack, so nothing here recurses. */
#include "syntax/toml/toml.h"

#include "base/quote.h"
#include "base/utf8.h"
#include "syntax/reader.h"
#include "syntax/toml/scanner.h"
#include "syntax/toml/tree.h"

/* A function that takes a Parser and returns false or NULL has recorded an error in the scanner. */
typedef struct Parser {
    TomlScanner scanner;
    TomlTree tree;
    const ReadOptions *options;
} Parser;

/* Removes the value that the scanner has just added. Until the tree is laid out, the document only
 * serves to pass such values from the scanner to the parser. */
static Value take_added(Parser *parser) {
    Document *document = parser->scanner.document;
    return document->values[--document->count];
}

static size_t offset_of(const Parser *parser, const Value *value) {
    return document_offset(parser->scanner.document, value);
}

static TomlNode *make_container(Parser *parser, TomlNode *node, Kind kind, TomlOrigin origin,
                                size_t offset) {
    if (node->depth >= parser->options->max_depth) {
        parser->scanner.status = read_too_deep(parser->scanner.error, offset, parser->options);
        return NULL;
    }
    node->value = (Value){.kind = (Kinds)kind, .span = 1, .offset = (uint32_t)offset};
    node->origin = origin;
    return node;
}

/* The message is the key's name between `before` and `after`, and then where `earlier` is. */
static TomlNode *refuse_key(Parser *parser, const char *before, const Value *key, const char *after,
                            const TomlNode *earlier) {
    Buffer *message = &parser->scanner.scratch;
    message->length = 0;
    buffer_add_string(message, before);
    buffer_add_quoted(message, value_text(key), 30);
    buffer_add_string(message, after);
    toml_fail(&parser->scanner, offset_of(parser, key), buffer_string(message));
    toml_relate(&parser->scanner, offset_of(parser, &earlier->key));
    return NULL;
}

static const char *why_closed(const TomlNode *node) {
    if (node->origin != TOML_VALUE)
        return " with a dotted key; it has its own header";
    return node->value.kind == KIND_OBJECT ? "; it was written as an inline table"
                                           : ", which is not a table; it was given its value";
}

/* Goes through a part of a key that is not its last. `origin` is what a new table would have:
 * TOML_IMPLIED in a header, and TOML_DOTTED elsewhere. */
static TomlNode *enter(Parser *parser, TomlNode *table, const Value *key, TomlOrigin origin) {
    TomlNode *node = toml_tree_find(table, key);
    if (!node)
        return make_container(parser, toml_tree_add(&parser->tree, table, key), KIND_OBJECT, origin,
                              offset_of(parser, key));
    if (node->origin == TOML_IMPLIED)
        node->origin = origin;
    if (origin == TOML_DOTTED ? node->origin != TOML_DOTTED : node->origin == TOML_VALUE)
        return refuse_key(parser, "cannot add to ", key, why_closed(node), node);
    return node->origin == TOML_TABLE_ARRAY ? node->last : node;
}

/* key = simple-key *( ws "." ws simple-key )
 * Returns the table that the last part, `*key`, belongs in. */
static TomlNode *read_key(Parser *parser, TomlNode *table, TomlOrigin origin, Value *key) {
    while (table) {
        toml_skip_spaces(&parser->scanner);
        if (!toml_read_key(&parser->scanner))
            return NULL;
        *key = take_added(parser);
        toml_skip_spaces(&parser->scanner);
        if (!toml_take(&parser->scanner, '.'))
            break;
        table = enter(parser, table, key, origin);
    }
    return table;
}

/* An empty node for `key`: a new one or, if duplicates are allowed, the one that it replaces. */
static TomlNode *define(Parser *parser, TomlNode *table, const Value *key) {
    TomlNode *node = toml_tree_find(table, key);
    if (!node)
        return toml_tree_add(&parser->tree, table, key);
    if (!parser->options->allow_duplicate_keys)
        return refuse_key(parser, "duplicate key ", key, "; the first is", node);
    DuplicateKey duplicate = {value_text(key), offset_of(parser, &node->key),
                              offset_of(parser, key)};
    LIST_PUSH(parser->scanner.document->duplicates, duplicate);
    *node = (TomlNode){.key = *key, .parent = table, .next = node->next, .depth = node->depth};
    return node;
}

/* keyval = key ws "=" ws val
 * Stops before the value, and returns the node for it. */
static TomlNode *start_member(Parser *parser, TomlNode *table) {
    Value key;
    table = read_key(parser, table, TOML_DOTTED, &key);
    if (!table || !(toml_take(&parser->scanner, '=') ||
                    toml_expected(&parser->scanner, "\"=\" after the key")))
        return NULL;
    toml_skip_spaces(&parser->scanner);
    return define(parser, table, &key);
}

/* ws [ "#" *char ] */
static void skip_comment(TomlScanner *scanner) {
    toml_skip_spaces(scanner);
    if (toml_take(scanner, '#'))
        while (toml_is_text(toml_peek(scanner, 0)))
            scanner->at++;
}

/* gap = *( ws [ comment ] newline ) ws [ comment ] */
static void skip_gap(TomlScanner *scanner) {
    do
        skip_comment(scanner);
    while (toml_take_newline(scanner));
}

/* val = string / word / array / inline-table
 * Reads all of a scalar, or a container's opening bracket. */
static bool start_value(Parser *parser, TomlNode *node) {
    TomlScanner *scanner = &parser->scanner;
    int byte = toml_peek(scanner, 0);
    if (byte == '[' || byte == '{')
        return make_container(parser, node, byte == '[' ? KIND_ARRAY : KIND_OBJECT, TOML_VALUE,
                              scanner->at++);
    if (!(byte == '"' || byte == '\'' ? toml_read_string(scanner) : toml_read_word(scanner)))
        return false;
    node->value = take_added(parser);
    return true;
}

/* The array, inline table or section that a value was written in. */
static TomlNode *written_in(const TomlNode *node) {
    TomlNode *container = node->parent;
    while (container->origin == TOML_DOTTED)
        container = container->parent;
    return container;
}

static bool refuse_unclosed(TomlScanner *scanner, const TomlNode *open) {
    bool is_array = open->value.kind == KIND_ARRAY;
    if (toml_peek(scanner, 0) != TOML_END)
        toml_expected(scanner, is_array ? "\",\" or \"]\"" : "\",\" or \"}\"");
    else
        toml_fail(scanner, scanner->at, is_array ? "missing \"]\"" : "missing \"}\"");
    Buffer *message = &scanner->scratch;
    message->length = 0;
    buffer_printf(message, "%s in the %s that began", scanner->error->message,
                  is_array ? "array" : "inline table");
    toml_fail(scanner, scanner->error->offset, buffer_string(message));
    return toml_relate(scanner, open->value.offset);
}

/* array        = "[" gap [ val gap *( "," gap val gap ) [ "," gap ] ] "]"
 * inline-table = "{" gap [ keyval gap *( "," gap keyval gap ) [ "," gap ] ] "}" */
static bool read_value(Parser *parser, TomlNode *node) {
    TomlScanner *scanner = &parser->scanner;
    while (node && start_value(parser, node)) {
        bool after_value = !(node->value.kind & KINDS_CONTAINER);
        TomlNode *open = after_value ? written_in(node) : node;
        for (;;) {
            if (open->origin != TOML_VALUE)
                return true;
            skip_gap(scanner);
            if (toml_take(scanner, open->value.kind == KIND_ARRAY ? ']' : '}')) {
                open = written_in(open);
                after_value = true;
            } else if (after_value && toml_take(scanner, ',')) {
                after_value = false;
            } else {
                break;
            }
        }
        if (after_value || toml_peek(scanner, 0) == TOML_END)
            return refuse_unclosed(scanner, open);
        node = open->value.kind == KIND_ARRAY ? toml_tree_add(&parser->tree, open, NULL)
                                              : start_member(parser, open);
    }
    return false;
}

static TomlNode *define_table(Parser *parser, TomlNode *parent, const Value *key) {
    size_t offset = offset_of(parser, key);
    TomlNode *table = toml_tree_find(parent, key);
    if (table && table->origin == TOML_IMPLIED) {
        table->origin = TOML_HEADER;
        table->key = *key;
        table->value.offset = (uint32_t)offset;
        return table;
    }
    table = define(parser, parent, key);
    return table ? make_container(parser, table, KIND_OBJECT, TOML_HEADER, offset) : NULL;
}

static TomlNode *append_table(Parser *parser, TomlNode *parent, const Value *key) {
    size_t offset = offset_of(parser, key);
    TomlNode *array = toml_tree_find(parent, key);
    if (!array || array->origin != TOML_TABLE_ARRAY) {
        array = define(parser, parent, key);
        if (!array || !make_container(parser, array, KIND_ARRAY, TOML_TABLE_ARRAY, offset))
            return NULL;
    }
    return make_container(parser, toml_tree_add(&parser->tree, array, NULL), KIND_OBJECT,
                          TOML_HEADER, offset);
}

/* header = "[" ws key ws "]" / "[[" ws key ws "]]"; the first bracket has been taken. */
static TomlNode *read_header(Parser *parser, TomlNode *root) {
    TomlScanner *scanner = &parser->scanner;
    bool is_array = toml_take(scanner, '[');
    Value key;
    TomlNode *parent = read_key(parser, root, TOML_IMPLIED, &key);
    if (!parent)
        return NULL;
    if (toml_take(scanner, ']') && (!is_array || toml_take(scanner, ']')))
        return is_array ? append_table(parser, parent, &key) : define_table(parser, parent, &key);
    toml_expected(scanner, is_array ? "\"]]\" to end the header" : "\"]\" to end the header");
    return NULL;
}

/* toml = gap *( ( header / keyval ) ws [ comment ] newline gap ) */
static bool read_lines(Parser *parser, TomlNode *root) {
    TomlScanner *scanner = &parser->scanner;
    TomlNode *section = root;
    for (skip_gap(scanner); toml_peek(scanner, 0) != TOML_END; skip_gap(scanner)) {
        if (toml_take(scanner, '['))
            section = read_header(parser, root);
        else if (!read_value(parser, start_member(parser, section)))
            return false;
        if (!section)
            return false;
        skip_comment(scanner);
        if (toml_peek(scanner, 0) != TOML_END && !toml_take_newline(scanner))
            return toml_expected(scanner, "the end of the line");
    }
    return true;
}

ReadStatus toml_read_from(Document *document, Text source, size_t start, const ReadOptions *options,
                          ReadError *error) {
    document_start(document, source);
    if (source.length > options->max_size)
        return read_too_large(error, 0, options);
    size_t valid = utf8_valid_length(source);
    if (valid < source.length)
        return read_bad_utf8(error, source, valid);
    Parser parser = {{.document = document, .source = source, .at = start, .error = error},
                     .options = options};
    TomlNode *root = toml_tree_add(&parser.tree, NULL, NULL);
    if (make_container(&parser, root, KIND_OBJECT, TOML_HEADER, 0) && read_lines(&parser, root))
        toml_tree_lay_out(root, document);
    toml_tree_free(&parser.tree);
    buffer_free(&parser.scanner.scratch);
    return parser.scanner.status;
}

ReadStatus toml_read(Document *document, Text source, const ReadOptions *options,
                     ReadError *error) {
    return toml_read_from(document, source, 0, options, error);
}
