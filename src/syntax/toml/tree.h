/* TOML may add to a table long after it began, so its values are gathered in a tree, which is laid
 * out as a document once it is whole. */
#pragma once

#include "base/map.h"
#include "document/document.h"

/* How a node came to be, which decides what may be added to it later. */
typedef enum TomlOrigin {
    TOML_VALUE,       /* after "=" or in an array: closed once it is read */
    TOML_HEADER,      /* the root, or a table with its own [header] or [[header]] */
    TOML_IMPLIED,     /* a table that was only named on the way to another */
    TOML_DOTTED,      /* a table made by a dotted key */
    TOML_TABLE_ARRAY, /* the array that [[header]] adds to */
} TomlOrigin;

typedef struct TomlNode TomlNode;
struct TomlNode {
    Value key, value; /* a container's value counts its children, but has no span */
    TomlNode *parent, *first, *last, *next;
    Map *index;     /* of a table with many keys */
    uint32_t depth; /* containers around it */
    TomlOrigin origin;
};

/* A zeroed TomlTree is empty. */
typedef struct TomlTree {
    Arena arena;
    LIST(Map *) indexes;
} TomlTree;

/* Adds a node with no value yet. `key` is NULL in an array, and `parent` too for the root. */
TomlNode *toml_tree_add(TomlTree *tree, TomlNode *parent, const Value *key);

/* The table's member with this key, or NULL. */
TomlNode *toml_tree_find(const TomlNode *table, const Value *key);

/* Adds `root` and all that is in it to the document. */
void toml_tree_lay_out(TomlNode *root, Document *document);

void toml_tree_free(TomlTree *tree);
