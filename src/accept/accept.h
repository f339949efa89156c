/* The faults that the user has accepted, which are counted and not reported. There are three ways:
 * --ignore (ignore.h), a comment (comments.h) and a baseline (baseline.h), tried in that order. */
#pragma once

#include "accept/baseline.h"
#include "accept/comments.h"
#include "accept/ignore.h"

typedef enum Acceptance {
    ACCEPTED_BY_IGNORE,
    ACCEPTED_BY_COMMENT,
    ACCEPTED_BY_BASELINE,
    ACCEPTANCE_COUNT,
} Acceptance;

/* One thread's state. Zero it, and set the first three members. */
typedef struct Acceptor {
    const Ignores *run_ignores;
    Baseline *baseline; /* or NULL */
    Secrets *secrets;   /* of the instance in hand */

    /* Of the instance in hand. */
    Text path;
    const Ignores *rule_ignores;
    const Document *document;
    IgnoredLines lines;
    size_t counts[ACCEPTANCE_COUNT];

    Buffer pointer, message;
} Acceptor;

/* Starts an instance of the file at `path`. `rule_ignores` may be NULL. */
void acceptor_start(Acceptor *acceptor, Text path, const Ignores *rule_ignores);

/* Gives it the instance's document, of which `record` is the source. Returns whether any of its
 * faults could be accepted. */
bool acceptor_prepare(Acceptor *acceptor, const Document *document, Text record, Syntax syntax);

/* Whether a fault is accepted, which is then counted. It is a Chooser's filter, and its context is
 * the Acceptor. */
bool acceptor_accepts(void *context, const Fault *fault);

/* The same for a fault at `value` that no keyword of a schema found. */
bool acceptor_accepts_value(Acceptor *acceptor, Text keyword, Text pointer, const Value *value);

/* The same for a record's syntax error, which only a baseline can accept. */
bool acceptor_accepts_malformed(Acceptor *acceptor, Text record);

size_t acceptor_total(const Acceptor *acceptor);

void acceptor_free(Acceptor *acceptor);
