/* What the two outlines share: indented lines, and a way to print a graph as a tree. A node that
 * has been printed is named by its line, and one that lies too deep becomes a part of its own. */
#pragma once

#include "plan/plan.h"

typedef struct PlanPrinter PlanPrinter;

typedef void NodePrinter(PlanPrinter *printer, const void *node, Kinds kind, size_t depth);

typedef struct Part {
    NodePrinter *print;
    const void *node;
    Kinds kind;
} Part;

struct PlanPrinter {
    Buffer *out;
    size_t lines;
    Map printed; /* a node's address to the text that names it */
    LIST(Part) parts;
    Planner *planner;
    Arena arena;
};

/* Ends the line before, and starts one with these words. */
void outline_line(PlanPrinter *printer, size_t depth, const char *words);

/* Prints a node beneath the current line, or says on that line where it is. */
void outline_node(PlanPrinter *printer, Part part, size_t depth);

/* A line for a rule, with its subschemas as they are written beneath it. */
void outline_rule(PlanPrinter *printer, const Rule *rule, size_t depth);

/* The node is a Schema. */
NodePrinter outline_schema;

/* The node is a Plan. */
NodePrinter outline_plan;
