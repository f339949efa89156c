/* A run: files and streams in, ordered output and an exit code out. */
#pragma once

#include "accept/ignore.h"
#include "profile/profile.h"
#include "report/report.h"
#include "run/chooser.h"
#include "transform/prune.h"

typedef struct RunOptions {
    Syntax syntax;        /* SYNTAX_UNKNOWN to go by each file's name */
    const char *encoding; /* or NULL */
    Profile profile;
    ReadOptions read;
    EngineOptions engine;
    ReportOptions report;
    const char *trace_path; /* NULL for standard error */
    bool allow_empty, fail_fast;
    enum { PASS_NONE, PASS_VALID, PASS_INVALID } pass;
    /* PRUNE_ONLY is `jsv prune`: the instances go to standard output, and nothing is validated. */
    enum { PRUNE_NONE, PRUNE_FIRST, PRUNE_ONLY } pruning;
    PruneOptions prune;
    size_t shard, shard_count; /* from 1; both 0 for everything */
    size_t jobs;               /* 0 for the cores available */
    bool progress;             /* standard error is a terminal that may show it */
} RunOptions;

typedef struct Job {
    const char *path;       /* "-" for standard input */
    const Program *program; /* outlives the run */
    Syntax syntax; /* if the caller knows better than the file's name; --input outranks it */
    bool exempt_schema_key; /* the file's own `$schema` member chose the program */
    const char *reason;     /* for -v: which schema the file got and why; or NULL */
    Profile profile;        /* PROFILE_AUTO to go by the file's name; --profile outranks it */
    const char *guess;      /* as in a Choice */
    const Ignores *ignores; /* a rule's, which outlive the run; or NULL */
    /* In place of `program`, `exempt_schema_key`, `reason` and `guess`. */
    const SchemaChooser *chooser;
    void *file_state; /* for the chooser; the run takes it over */
} Job;

typedef struct Run Run;

typedef struct InputFile InputFile;
typedef struct Worker Worker;
typedef struct OutputSlot OutputSlot;

/* Checks one file on any of the run's threads. stream/check_file.h has the one that jsv uses. */
typedef void FileChecker(const InputFile *file, Worker *worker, OutputSlot *slot);

/* `options` outlives the run. */
Run *run_new(const RunOptions *options, FileChecker *check);

/* Checks one input, now or later; its strings are copied. False once the run has stopped, after
 * --fail-fast or a failed write, so that the caller need find no more. */
bool run_add(Run *run, const Job *job);

/* Reports these in their turn among the inputs, counts their status, and empties the list. */
void run_add_problems(Run *run, Problems *problems);

/* Counts a file that was passed over, for the summary. */
void run_skip(Run *run);

/* Checks all that has been added so far. */
void run_wait(Run *run);

/* Waits for every input, completes the report, frees the run and returns the exit code. */
Status run_finish(Run *run);
