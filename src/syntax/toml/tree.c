/* The tree of TOML's tables and arrays: adding to it, searching it, and laying it out. Most tables
 * are small and are searched in order; one that grows gets a hash map. */
#include "syntax/toml/tree.h"

enum { INDEXED_FROM = 16 };

static void add_to_index(TomlTree *tree, TomlNode *table, TomlNode *added) {
    if (!table->index) {
        table->index = ARENA_NEW(&tree->arena, Map);
        LIST_PUSH(tree->indexes, table->index);
        added = table->first;
    }
    for (; added; added = added->next)
        *map_slot(table->index, value_text(&added->key)) = added;
}

TomlNode *toml_tree_add(TomlTree *tree, TomlNode *parent, const Value *key) {
    TomlNode *node = ARENA_NEW(&tree->arena, TomlNode);
    if (!parent)
        return node;
    node->parent = parent;
    node->depth = parent->depth + 1;
    *(parent->last ? &parent->last->next : &parent->first) = node;
    parent->last = node;
    parent->value.length++;
    if (key)
        node->key = *key;
    if (key && parent->value.length >= INDEXED_FROM)
        add_to_index(tree, parent, node);
    return node;
}

TomlNode *toml_tree_find(const TomlNode *table, const Value *key) {
    if (table->index)
        return map_get(table->index, value_text(key));
    TomlNode *node = table->first;
    while (node &&
           (node->key.hash != key->hash || !text_equal(value_text(&node->key), value_text(key))))
        node = node->next;
    return node;
}

/* While a container is open, its node's span holds its index in the document. */
void toml_tree_lay_out(TomlNode *root, Document *document) {
    for (TomlNode *node = root; node;) {
        document_reserve(document, 2);
        if (node->key.kind)
            document->values[document->count++] = node->key;
        document->values[document->count++] = node->value;
        if (node->first) {
            node->value.span = (uint32_t)document->count - 1;
            node = node->first;
            continue;
        }
        while (!node->next && node->parent) {
            node = node->parent;
            document->values[node->value.span].span = (uint32_t)document->count - node->value.span;
        }
        node = node->next;
    }
}

void toml_tree_free(TomlTree *tree) {
    FOR_LIST (index, tree->indexes)
        map_free(*index);
    free(tree->indexes.items);
    arena_free(&tree->arena);
}
