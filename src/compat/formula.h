/* A formula stands for a set of JSON values. It is a Boolean combination of atoms such as "has at
 * least 3 items", and of subschemas, which are opened only when the search gets to them. Equal
 * formulas are one node, so that "A and not A" is seen at a glance however large A is. */
#pragma once

#include "schema/schema.h"

typedef struct Solver Solver;
typedef struct Subschema Subschema;
typedef struct Pattern Pattern;
typedef struct Memo Memo;

/* Twice a node's number, plus 1 for its negation. */
typedef uint32_t Formula;

enum { ANYTHING = 0, NOTHING = 1 };
enum { KIND_COUNT = 8 };

static inline Formula formula_not(Formula formula) {
    return formula ^ 1;
}

static inline bool formula_is_negated(Formula formula) {
    return formula & 1;
}

/* A value that a schema mentions, such as a property's name. Equal values are one constant. */
typedef struct Constant {
    const Value *value; /* a string can serve as a key */
    uint32_t number;
    uint64_t hash;
    struct Constant *next; /* with the same hash */
} Constant;

typedef enum Op {
    OP_TRUE,
    OP_AND, /* of `parts` */

    /* formula_for_kind replaces these. */
    OP_KINDS,    /* the value's kind is among the bits of `count` */
    OP_SCHEMA,   /* it passes `subschema` */
    OP_DECLARED, /* it has only what the subschemas numbered in `parts` declare, at any depth */

    /* Atoms. Each is asked only of the kinds that it makes sense for. */
    OP_AMONG,    /* it equals one of the constants numbered in `parts` */
    OP_OPAQUE,   /* it passes Node.rule, which can be tried on a value but not reasoned about */
    OP_SIZE,     /* it has at least `count` characters, items or members */
    OP_AT_LEAST, /* `constant` */
    OP_ABOVE,    /* `constant` */
    OP_MULTIPLE, /* of `constant` */
    OP_PATTERN,  /* `pattern` */
    OP_FORMAT,   /* `format` */
    OP_ITEM,     /* the item at `index`, if there is one, is in `value` */
    OP_COUNT,    /* at least `count` of the items from `index` on are in `value` */
    OP_UNIQUE,
    OP_PROPERTY, /* the member named `constant`, if there is one, is in `value` */
    OP_MEMBERS,  /* each member whose name is in `key` is in `value` */

    /* The states of a pattern's automaton, which language.c explains. */
    OP_CONTINUATION,
    OP_THREAD,
} Op;

/* What tells one node from another, along with its parts. It is compared as bytes. */
typedef struct Atom {
    Op op;
    Formula key, value;
    uint32_t part_count;
    size_t count, index;
    union {
        const Constant *constant;
        const Subschema *subschema;
        Pattern *pattern;
        const Format *format;
        const void *address;
    };
} Atom;

typedef enum Truth { TRUTH_NO, TRUTH_YES, TRUTH_MAYBE } Truth;

typedef struct Node {
    Formula formula;
    /* The first rule that gave this atom, and its subschema; or NULL. */
    const Rule *rule;
    const Subschema *owner;

    /* What has been worked out, each by the file that is named. */
    Formula by_kind[KIND_COUNT]; /* translate.c: for the kinds in `expanded` */
    Kinds expanded, expanding;
    uint8_t tried_truth, implied_truth; /* each a Truth */
    const Value *tried;                 /* holds.c: the last value, which gave `tried_truth` */
    Memo *memos[2];                     /* search.c: for the node and for its negation */
    uint32_t assumed;                   /* cases.c: twice the case's number, plus 1 if false */
    uint32_t failures;                  /* cases.c */
    uint64_t visits[2];                 /* any walk's marks, from solver_new_mark */

    Atom atom;
    uint32_t parts[]; /* in rising order */
} Node;

/* The constant that equals `value`, which lives as long as the solver. */
const Constant *constant_of(Solver *solver, const Value *value);

/* NULL if there is none yet. */
const Constant *constant_find(const Solver *solver, const Value *value);

Formula formula_atom(Solver *solver, Atom atom);

/* A formula with many parts is made on a stack: note where it starts, push the parts, and end it
 * with one of the four functions after these two. Others may be made meanwhile. */
size_t parts_begin(const Solver *solver);
void parts_push(Solver *solver, uint32_t part);

Formula formula_all(Solver *solver, size_t start);
Formula formula_any(Solver *solver, size_t start);

/* As formula_all, but a part that is itself a conjunction gives its own parts. */
Formula formula_all_flat(Solver *solver, size_t start);

/* An OP_AMONG or an OP_DECLARED. */
Formula formula_set(Solver *solver, Op op, size_t start);

Formula formula_and(Solver *solver, Formula a, Formula b);
Formula formula_or(Solver *solver, Formula a, Formula b);
Formula formula_implies(Solver *solver, Formula condition, Formula consequence);

Formula formula_kinds(Solver *solver, Kinds kinds);
Formula formula_equals(Solver *solver, const Constant *constant);
Formula formula_size(Solver *solver, size_t least);
Formula formula_item(Solver *solver, size_t index, Formula value);
Formula formula_count(Solver *solver, size_t index, Formula value, size_t least);
Formula formula_items(Solver *solver, size_t index, Formula value);
Formula formula_property(Solver *solver, const Constant *name, Formula value);
Formula formula_has(Solver *solver, const Constant *name);
Formula formula_members(Solver *solver, Formula key, Formula value);

/* Whether `number` is among a node's parts. */
bool node_has_part(const Node *node, uint32_t number);
