/* Trouble that is not a fault of an instance: a bad schema, an unreadable file, a warning. The
 * lower folders collect it as data, and run/ has it printed. */
#pragma once

#include "base/arena.h"
#include "base/list.h"

/* The exit codes. Of several, the highest wins. */
typedef enum Status {
    STATUS_OK = 0,
    STATUS_BAD_DATA = 1,
    STATUS_BAD_USAGE = 2,
    STATUS_BAD_SCHEMA = 3,
    STATUS_NO_VERDICT = 4,
} Status;

static inline Status status_worst(Status a, Status b) {
    return a > b ? a : b;
}

/* Both count from 1, the column in characters. Line 0 means that there is no position. */
typedef struct Position {
    size_t line, column;
} Position;

typedef struct Place {
    Text file; /* empty if the trouble has no file */
    Position position;
} Place;

typedef struct Problem {
    Status status; /* STATUS_OK for a warning */
    Place place;
    Text message; /* may hold users' text as it is: whoever prints it makes it safe */
    /* A short name for its kind, such as "unknown-keyword" or "maximum"; or empty. */
    Text rule;
    /* Set for a command's own answer, such as a break that `jsv compat` found, which is printed as
     * a fault is: with the results, and with "[rule at pointer]" after it. */
    bool is_result;
    Text pointer; /* into an instance; no `data` if there is none, since "" is the root */
    Text source;  /* the whole text of the file, to show a line of; or empty */
} Problem;

/* A zeroed Problems is empty. */
typedef struct Problems {
    LIST(Problem) list;
    Status worst;
    Arena arena;
} Problems;

/* Keeps its own copy of the file's name. The result lasts until the next is added, so that the
 * caller may set its other members, to text that lives as long as the list. */
PRINTF_LIKE(4, 5)
Problem *problems_add(Problems *problems, Status status, Place place, const char *format, ...);

/* Adds a problem from another list, with its own copy of all the text but `source`. */
Problem *problems_add_copy(Problems *problems, const Problem *problem);

/* Puts each file's problems together, in the order of their positions, and those with none last. */
void problems_sort(Problems *problems);

void problems_free(Problems *problems);
