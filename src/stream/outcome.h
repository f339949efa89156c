/* What a checker puts in its slot's batch: counts, reports, copies of records and notes. */
#pragma once

#include "stream/checker.h"

/* Counts the file as one that is checked, unless that has been done. */
void outcome_count_file(Checker *checker);

/* Counts an instance that is not reported. */
void outcome_count(Checker *checker, Outcome outcome);

/* Copies the record in hand to standard output, if --pass asks for those with this outcome. */
void outcome_copy(Checker *checker, Outcome outcome);

/* The slot's batch, first passed on if it is large and that can be done. */
Batch *outcome_batch(Checker *checker);

/* Starts the report on the instance in hand, which is at `position`. The second function ends it,
 * and counts and copies the instance. */
Reporter *outcome_begin(Checker *checker, Position position);
void outcome_end(Checker *checker, Outcome outcome);

/* Ends a report on an instance that has no verdict. `status` is the exit code that this calls for,
 * or STATUS_OK if the instance is to count as skipped. */
void outcome_end_undecided(Checker *checker, Position position, Text message, Status status);

/* Reports input that could not be had, as an instance that is malformed or has no verdict. */
void outcome_report_unread(Checker *checker, Outcome outcome, Position position, Text message);

/* Adds a line about the file to standard error, under -v. */
void outcome_note(Checker *checker, Text message);
