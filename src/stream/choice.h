/* Asking a job's chooser about the record in hand, and the answers that are not a program. */
#pragma once

#include "stream/checker.h"

/* What all the questions about a file have in common. */
SchemaQuery choice_query(Worker *worker, const FileCheck *file);

/* Sets the checker's choice, if the job has a chooser. The worker's document is the instance for
 * INSTANCE_READ, and `error` is for INSTANCE_REFUSED. */
void choice_ask(Checker *checker, InstanceKind kind, const ReadError *error);

/* Says that the next question is about the file's next instance. */
static inline void choice_end_instance(Checker *checker) {
    if (file_needs_order(checker->file))
        checker->file->index++;
}

/* Counts the instance in hand as skipped, and says why if that is wanted. `value` is NULL for one
 * that was not read. */
void choice_skip(Checker *checker, const Value *value);

/* The same without counting it, for an empty document. */
void choice_pass_over(Checker *checker, const Value *value);

/* Asks about each of the choice's parts, and checks it. */
void choice_check_parts(Checker *checker);
