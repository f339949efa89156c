/* What is done with one instance once it has been read: choosing its schema, pruning, the verdict,
 * copying, counting, and only if somebody will read it, the report. */
#pragma once

#include "document/position.h"
#include "run/output_queue.h"

/* What the instances of one file share. It changes only while one thread has the whole file. */
typedef struct FileCheck {
    const Job *job;
    Syntax syntax;
    Profile profile;
    bool is_counted; /* in the summary, as a file that was checked */
    /* For a chooser that needs order. */
    size_t index;    /* of the next instance */
    size_t skipped;  /* instances that are not yet counted, since all may turn out to be skipped */
    Buffer reason;   /* the last that -v said */
    bool skips_rest; /* the chooser wants no more of the file */
} FileCheck;

static inline bool file_needs_order(const FileCheck *file) {
    return file->job->chooser && file->job->chooser->needs_order;
}

/* One worker's setting for some instances of one file. */
typedef struct Checker {
    Worker *worker;
    FileCheck *file;
    OutputSlot *slot;
    bool only_counts; /* a valid instance is counted, and nothing more */
    PieceKind record_kind;
    /* Use checker_locator, which first calls `move_locator`, if there is one, to bring the locator
     * to the record in hand. That can be slow, so it is put off until a place is needed. */
    Locator locator;
    void (*move_locator)(struct Checker *checker);
    const Problems *shared_problems; /* the last that a choice named */

    /* Of the instance in hand. */
    Text record;
    Choice choice;
    const Evaluators *evaluators; /* for the choice's program, if it has one */
    Subject subject;
    Verdict verdict;
    Text trouble; /* if there is no verdict and the engine is not the reason */
    size_t trouble_offset;
    bool blames_schema; /* for there being no verdict */
    size_t part_depth;  /* of lists whose parts are being checked */
    bool has_bad_part, has_undecided_part;
} Checker;

Checker checker_new(Worker *worker, FileCheck *file, OutputSlot *slot);

static inline bool checker_has_stopped(const Checker *checker) {
    return checker->slot->batch.stops_run || checker->file->skips_rest;
}

Locator *checker_locator(Checker *checker);

/* Where a value of the worker's document is or, for NULL, where the record in hand starts. */
Position checker_position(Checker *checker, const Value *value);

/* As reports give it. */
Text checker_file_name(const Checker *checker);

/* Counts the file as one that is checked, unless that has been done. */
void checker_count_file(Checker *checker);

/* Sets the record in hand, and the choice for it if the job has a chooser. The worker's document is
 * the instance if that is INSTANCE_READ, and `error` is for INSTANCE_REFUSED. */
void checker_choose(Checker *checker, InstanceKind kind, const ReadError *error, Text record);

/* Does what the choice says with the worker's document. */
void checker_check_chosen(Checker *checker);

/* The same for one value of it. */
void checker_check_value(Checker *checker, const Value *value);

/* Reports the instance in hand, which has its verdict. */
void checker_report(Checker *checker);

/* Checks the worker's document, which takes up `record`. True if it was surely only counted. */
static ALWAYS_INLINE bool checker_check(Checker *checker, Text record) {
    if (UNLIKELY(!checker->only_counts)) {
        checker_choose(checker, INSTANCE_READ, NULL, record);
        checker_check_chosen(checker);
        return false;
    }
    checker->subject.value = checker->worker->document.values;
    checker->verdict = engine_verdict(checker->evaluators->engine, &checker->subject);
    if (UNLIKELY(checker->verdict != VERDICT_VALID)) {
        checker->record = record;
        checker_report(checker);
        return false;
    }
    checker->slot->batch.summary.instances[OUTCOME_VALID]++;
    return true;
}

/* Reports an instance that the reader refused, unless the choice is to skip it. The first takes
 * the record in hand and its choice, and the second calls checker_choose. */
void checker_refuse_chosen(Checker *checker, ReadStatus status, const ReadError *error);
void checker_refuse(Checker *checker, ReadStatus status, const ReadError *error, Text record);

/* Reports input that could not be had, as an instance that is malformed or has no verdict. */
void checker_unread(Checker *checker, Outcome outcome, Position position, Text message);

/* Reports a file with no instance at all, unless that is allowed. `text` is what it does have. */
void checker_empty(Checker *checker, Text text);

/* Adds a line about the file to standard error, under -v. */
void checker_note(Checker *checker, Text message);

/* The steps of the above, for an instance that is checked in parts. The first returns the reporter.
 * The second and third tell it why the instance has no findings, and return the outcome. */
Reporter *checker_begin(Checker *checker, Position position);
Outcome checker_set_refused(Checker *checker, ReadStatus status, const ReadError *error,
                            Locator *locator);
Outcome checker_set_unread(Checker *checker, Outcome outcome, Position position, Text message);
void checker_end(Checker *checker, Outcome outcome);

/* Whether an instance with this outcome has to be reported, and not only counted. */
bool checker_must_report(const Checker *checker, Outcome outcome);

/* Counts an instance that is not reported. */
void checker_count(Checker *checker, Outcome outcome);
