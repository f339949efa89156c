/* A schema for each instance. A Job may carry a SchemaChooser in place of a program. The chooser is
 * asked about each instance of the file just after that has been read, on the thread that read it.
 */
#pragma once

#include "document/position.h"
#include "profile/profile.h"
#include "schema/schema.h"
#include "syntax/reader.h"

typedef enum InstanceKind {
    INSTANCE_READ,    /* `value` is the root of its document */
    INSTANCE_PART,    /* `value` is one of the `parts` that the chooser asked for */
    INSTANCE_EMPTY,   /* a file, or a YAML document, with nothing but comments and white space */
    INSTANCE_REFUSED, /* malformed or over a limit, as `error` says */
    /* JSON that is large enough to be streamed, of which `text` is the start. To see its value,
     * answer CHOICE_HOLD. */
    INSTANCE_LARGE,
} InstanceKind;

/* What a chooser is asked about. All that it points at lasts only for the call. */
typedef struct SchemaQuery {
    InstanceKind kind;
    const char *path; /* "-" for standard input */
    Syntax syntax;
    Profile profile; /* from --profile, the Job or the file's name; else PROFILE_AUTO */
    size_t index; /* in the file, from 0, if the chooser `needs_order`; a part has its parent's */
    Text text;    /* with the comments, directives and "---" before a YAML document */
    const Document *document; /* these two are NULL unless it was read */
    const Value *value;
    const ReadError *error;
    YamlStream *yaml;    /* that has just given the instance, for its comments; or NULL */
    void *file_state;    /* the Job's */
    void **thread_state; /* for the chooser to fill, such as with a cache that needs no lock */
    Problems *problems;  /* whatever is added is reported ahead of the instance, and counts */
    /* For query_position. */
    Locator *(*locator)(void *context);
    void *context;
} SchemaQuery;

/* Where a byte of `text` is in the file. This may wait for other threads to count their lines. */
static inline Position query_position(const SchemaQuery *query, const char *byte) {
    Locator *locator = query->locator(query->context);
    return locate(locator, (size_t)(byte - locator->source.data));
}

typedef enum ChoiceKind {
    /* Leave it unchecked, and count it. If all of a file's instances are skipped, the file is. */
    CHOICE_SKIP,
    /* Check it with `program`. An instance that is empty or refused is reported as it would be in
     * any file, and needs no program. */
    CHOICE_CHECK,
    CHOICE_FAULT, /* it is invalid, with `message` as its one fault */
    CHOICE_PARTS, /* ask about each item of `parts`, and check that as an instance of its own */
    CHOICE_HOLD,  /* for INSTANCE_LARGE: read it whole, and ask again */
} ChoiceKind;

/* The answer. Its strings must last until the chooser is next called on this thread. */
typedef struct Choice {
    ChoiceKind kind;

    /* CHOICE_CHECK */
    const Program *program; /* outlives the run */
    bool exempt_schema_key; /* the instance's own `$schema` member chose the program */
    Profile profile;        /* PROFILE_AUTO for the Job's; --profile outranks both */
    const char *reason;     /* for -v: which schema and why, said whenever it changes; or NULL */
    const char *guess; /* shown with its faults: which schema, and how to overrule it; or NULL */

    /* CHOICE_SKIP: why, which is said with -v, or always if it `warns`; or NULL. CHOICE_FAULT.
     * CHOICE_HOLD: why, to follow "because". */
    const char *message;
    bool warns;
    bool skips_rest;      /* CHOICE_SKIP, if the chooser `needs_order`: read no more of the file */
    const Value *culprit; /* CHOICE_FAULT: where the fault is; NULL for the instance's value */

    const Value *parts; /* CHOICE_PARTS: an array inside the instance's value */

    /* With any kind: the problems of loading a schema, which outlive the run and no longer change.
     * They are reported once, ahead of the first instance in input order that names them, so name
     * them every time, and the output will not depend on which thread did the loading. */
    const Problems *shared_problems;
} Choice;

/* It outlives the run. Different files are always asked about at the same time. */
typedef struct SchemaChooser {
    /* `choice` starts zeroed. */
    void (*choose)(void *context, const SchemaQuery *query, Choice *choice);
    void *context;
    /* A file's instances are asked about one at a time and in order, so that `file_state` can
     * remember the earlier ones. Otherwise one file may be on several threads. */
    bool needs_order;
    /* If it is not NULL, this is asked before a file that is held whole is parsed. False skips the
     * file. */
    bool (*wants_text)(void *context, void *file_state, Text whole);
    /* Either may be NULL. The first is called once for each Job that has a state, on any thread,
     * whether or not the file was checked. */
    void (*free_file_state)(void *state);
    void (*free_thread_state)(void *state);
} SchemaChooser;
