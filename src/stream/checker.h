/* What is done with one instance once it has been read: choosing its schema, pruning, the verdict,
 * copying, counting, and only if somebody will read it, the report. */
#pragma once

#include "document/position.h"
#include "run/output_queue.h"

/* What the instances of one file share. Each thread reads it, and only one at a time changes it. */
typedef struct FileCheck {
    const Job *job;
    Text name; /* in reports */
    Syntax syntax;
    Profile profile;
    bool is_counted;           /* in the summary, as a file that was checked */
    bool has_named_cause;      /* of its syntax errors, such as that it is a template */
    atomic_bool has_said_held; /* why a large array is not streamed */
    /* For a chooser that needs order. */
    size_t index;    /* of the next instance */
    size_t skipped;  /* instances that are not yet counted, since all may turn out to be skipped */
    Buffer reason;   /* the last that -v said */
    bool skips_rest; /* the chooser wants no more of the file */
} FileCheck;

static inline bool file_needs_order(const FileCheck *file) {
    return file->job->chooser && file->job->chooser->needs_order;
}

typedef struct Abridged Abridged;
typedef struct Spool Spool;

/* One worker's setting for some instances of one file. */
typedef struct Checker {
    Worker *worker;
    FileCheck *file;
    OutputSlot *slot;
    bool only_counts; /* a valid instance is counted, and nothing more */
    YamlStream *yaml; /* that gives the instances, or NULL */
    /* Use checker_locator, which first calls `move_locator`, if there is one, to bring the locator
     * to the record in hand. That can be slow, so it is put off until a place is needed. */
    Locator locator;
    void (*move_locator)(struct Checker *checker);
    /* If the job has a chooser. */
    SchemaQuery query;
    Problems problems;
    bool chooses_quickly;            /* `only_counts` would hold for an ordinary choice */
    const Problems *shared_problems; /* the last that a choice named */

    /* Of the instance in hand. */
    Text record;
    Syntax syntax;
    Choice choice;
    const Evaluators *evaluators; /* for the choice's program, if it has one */
    const Abridged *abridged;     /* if its arrays were streamed */
    Spool *spool;                 /* with their items, if those are to be printed */
    Subject subject;
    size_t part_depth; /* of lists whose parts are being checked */
    bool has_bad_part, has_undecided_part;
} Checker;

Checker checker_new(Worker *worker, FileCheck *file, OutputSlot *slot);

static inline bool checker_has_stopped(const Checker *checker) {
    return checker->slot->batch.stops_run || checker->file->skips_rest;
}

Locator *checker_locator(Checker *checker);

/* Where a value of the worker's document is or, for NULL, where the record in hand starts. */
Position checker_position(Checker *checker, const Value *value);

/* reading.c */

/* Takes an instance for which the reader gave `status`, and either the worker's document or
 * `error`, all the way to its report. `record` is its part of the locator's source. */
void checker_take(Checker *checker, ReadStatus status, const ReadError *error, Text record);

/* As checker_take for READ_OK, except that it returns true in place of going on, if the choice is a
 * program under which a valid instance is only counted. */
bool checker_choose_quickly(Checker *checker, Text record);

/* As checker_take, for a file with no instance at all. `text` is what it does have. */
void checker_take_empty(Checker *checker, Text text);

/* Reports the record in hand as one that the reader refused, unless the choice is to skip it. */
void checker_refuse(Checker *checker, ReadStatus status, ReadError *error);

/* The profile that the instance in hand is read with, or PROFILE_AUTO for none. */
Profile checker_profile(const Checker *checker);

/* Whether a schema says that the JSON which it describes may have comments or trailing commas. */
bool program_allows_jsonc(const Program *program);

/* Reads `text` into the worker's document, with as much of those two as the program allows. */
ReadStatus checker_read_jsonc(Checker *checker, Text text, ReadError *error);

/* checker.c */

/* Does what the choice says with a value of the worker's document. */
void checker_check_value(Checker *checker, const Value *value);

/* Counts, copies and reports the subject, which has this verdict from the engine. */
void checker_conclude(Checker *checker, Verdict verdict);

/* As checker_take for READ_OK, but quicker. True if the instance was surely only counted. */
static ALWAYS_INLINE bool checker_check(Checker *checker, Text record) {
    if (UNLIKELY(!checker->only_counts) && !checker_choose_quickly(checker, record))
        return false;
    checker->subject.value = checker->worker->document.values;
    Verdict verdict = engine_verdict(checker->evaluators->engine, &checker->subject);
    if (UNLIKELY(verdict != VERDICT_VALID)) {
        checker->record = record;
        checker_conclude(checker, verdict);
        return false;
    }
    checker->slot->batch.summary.instances[OUTCOME_VALID]++;
    return true;
}
