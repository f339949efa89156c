/* What is done with one instance once it has been read: pruning, the verdict, copying, counting,
 * and only if somebody will read it, the report. */
#pragma once

#include "document/position.h"
#include "run/output_queue.h"

/* One worker's setting for some instances of one file. */
typedef struct Judge {
    Worker *worker;
    const Job *job;
    Turn *turn;
    Tools tools;
    bool only_counts; /* a valid instance is counted, and nothing more */
    PieceKind record_kind;
    /* Of the instance in hand. */
    Subject subject;
    Text record;
    Verdict verdict;
    Text trouble; /* if there is no verdict and the engine is not the reason */
    size_t trouble_offset;
    bool blames_schema; /* for there being no verdict */
} Judge;

Judge judge_new(Worker *worker, const Job *job, Turn *turn);

static inline bool judge_has_stopped(const Judge *judge) {
    return judge->turn->batch.stops_run;
}

bool judge_fully(Judge *judge, Text record);

/* Judges the worker's document, which takes up `record`. True if that is the end of it; otherwise
 * the caller works out where it is and calls judge_report. */
static ALWAYS_INLINE bool judge_instance(Judge *judge, Text record) {
    if (UNLIKELY(!judge->only_counts))
        return judge_fully(judge, record);
    judge->subject.value = judge->worker->document.values;
    judge->verdict = engine_verdict(judge->tools.engine, &judge->subject);
    if (UNLIKELY(judge->verdict != VERDICT_VALID)) {
        judge->record = record;
        return false;
    }
    judge->turn->batch.summary.instances[OUTCOME_VALID]++;
    return true;
}

void judge_report(Judge *judge, Locator *locator);

/* Reports an instance that the reader refused, whose `record` is a part of the locator's source. */
void judge_refused(Judge *judge, ReadStatus status, const ReadError *error, Text record,
                   Locator *locator);

/* Reports input that could not be had, as an instance that is malformed or has no verdict. */
void judge_unread(Judge *judge, Outcome outcome, Position position, Text message);

/* Reports input with no instance at all, unless that is allowed. */
void judge_empty(Judge *judge);

/* The steps of the above, for an instance that is judged in parts. The first returns the reporter.
 * The second and third tell it why the instance has no findings, and return the outcome. */
Reporter *judge_begin(Judge *judge, Position position);
Outcome judge_set_refused(Judge *judge, ReadStatus status, const ReadError *error,
                          Locator *locator);
Outcome judge_set_unread(Judge *judge, Outcome outcome, Position position, Text message);
void judge_end(Judge *judge, Outcome outcome);

/* Whether an instance with this outcome has to be reported, and not only counted. */
bool judge_must_report(const Judge *judge, Outcome outcome);

/* Counts an instance that is not reported. */
void judge_count(Judge *judge, Outcome outcome);
