/* What is done with one instance once it has been read: pruning, the verdict, copying, counting,
 * and only if somebody will read it, the report. */
#pragma once

#include "document/position.h"
#include "run/output_queue.h"

/* One worker's setting for some instances of one file. */
typedef struct Checker {
    Worker *worker;
    const Job *job;
    OutputSlot *slot;
    Evaluators evaluators;
    bool only_counts; /* a valid instance is counted, and nothing more */
    PieceKind record_kind;
    /* Of the instance in hand. */
    Subject subject;
    Text record;
    Verdict verdict;
    Text trouble; /* if there is no verdict and the engine is not the reason */
    size_t trouble_offset;
    bool blames_schema; /* for there being no verdict */
} Checker;

Checker checker_new(Worker *worker, const Job *job, OutputSlot *slot);

static inline bool checker_has_stopped(const Checker *checker) {
    return checker->slot->batch.stops_run;
}

bool checker_check_fully(Checker *checker, Text record);

/* Checks the worker's document, which takes up `record`. True if that is the end of it; otherwise
 * the caller works out where it is and calls checker_report. */
static ALWAYS_INLINE bool checker_check(Checker *checker, Text record) {
    if (UNLIKELY(!checker->only_counts))
        return checker_check_fully(checker, record);
    checker->subject.value = checker->worker->document.values;
    checker->verdict = engine_verdict(checker->evaluators.engine, &checker->subject);
    if (UNLIKELY(checker->verdict != VERDICT_VALID)) {
        checker->record = record;
        return false;
    }
    checker->slot->batch.summary.instances[OUTCOME_VALID]++;
    return true;
}

void checker_report(Checker *checker, Locator *locator);

/* Reports an instance that the reader refused, whose `record` is a part of the locator's source. */
void checker_refused(Checker *checker, ReadStatus status, const ReadError *error, Text record,
                     Locator *locator);

/* Reports input that could not be had, as an instance that is malformed or has no verdict. */
void checker_unread(Checker *checker, Outcome outcome, Position position, Text message);

/* Reports input with no instance at all, unless that is allowed. */
void checker_empty(Checker *checker);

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
