/* What the files of the first stage share: reporter.c starts and ends an instance,
 * reporter_faults.c adds what the engine found in it, and reporter_errors.c says why the engine
 * found nothing. */
#pragma once

#include "report/chunk.h"

/* The formats that people read cut a key in a pointer at this many bytes. */
enum { NAME_LENGTH = 120 };

/* One format's text for the instance in hand. */
typedef struct Draft {
    const Renderer *renderer; /* NULL if nothing is printed */
    Buffer body, warnings;
} Draft;

struct Reporter {
    ReportOptions options;
    ReportNeeds needs;
    const Renderer *renderer;
    RenderContext render;
    Acceptor acceptor;
    bool tallies;

    /* Of the instance in hand. */
    InstanceInfo info;
    Draft shown, rejected;
    size_t faults, warnings; /* that were not accepted */
    bool is_accepted;        /* all that is wrong with it has been */
    Buffer annotations, trouble, messages, once, trace, tally;

    Buffer message, pointer;
    Buffer told; /* the messages for one place, each after a newline */
};

/* Drops all that has been added for the instance in hand. */
void reporter_forget(Reporter *reporter);

/* The pointer to show for a fault, with keys cut at `limit` bytes, until the next call. */
Text reporter_pointer(Reporter *reporter, const Fault *fault, size_t limit);

/* Puts a diagnostic at a value of the instance. */
void reporter_place(Reporter *reporter, Diagnostic *diagnostic, const Document *document,
                    const Value *value, Locator *locator);

/* Gives a diagnostic to one output, and to every output that wants it. If it has a fault, this sets
 * its pointer. */
void reporter_add_to_draft(Reporter *reporter, Draft *draft, Diagnostic *diagnostic);
void reporter_add_diagnostic(Reporter *reporter, Diagnostic *diagnostic);

/* Makes a problem the instance in hand. Returns whether it is shown as a result. */
bool reporter_set_problem(Reporter *reporter, const Problem *problem);
