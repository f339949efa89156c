/* Findings to text, in two stages. Each thread has a Reporter, which renders instances into a
 * Rendered. The run's one Report takes those in input order, and does what depends on all that
 * came before: commas, totals, limits, and saying a thing only once. They write only to buffers. */
#pragma once

#include "accept/accept.h"
#include "engine/engine.h"

typedef enum OutputFormat {
    OUTPUT_UNKNOWN,
    OUTPUT_TEXT,
    OUTPUT_PRETTY,
    OUTPUT_JSON,
    OUTPUT_FLAG,
    OUTPUT_BASIC,
    OUTPUT_DETAILED,
    OUTPUT_VERBOSE,
    OUTPUT_GITHUB,
    OUTPUT_SARIF,
    OUTPUT_JUNIT,
    OUTPUT_GITLAB,
    OUTPUT_SUMMARY,
} OutputFormat;

OutputFormat output_format_named(Text name);

/* In the order of the choices of --warnings. */
typedef enum Warnings { WARNINGS_UNSET, WARNINGS_OFF, WARNINGS_ON, WARNINGS_ERROR } Warnings;

/* --max-invalid. */
typedef struct InvalidLimit {
    bool is_set, is_percent;
    size_t count;
    double percent;
} InvalidLimit;

typedef struct ReportOptions {
    OutputFormat format;
    Warnings warnings;
    bool hide_values;
    bool annotations, all_branches, first_error, expect_invalid, comments;
    bool quiet, verbose;
    bool color_results, color_messages;
    size_t max_errors; /* 0 for all */
    size_t width;      /* of the terminal, or 0 */
    /* Of a command that reports on schemas and has no instances: its problems are its results. */
    bool is_about_schemas;
    bool ends_with_commonest; /* after many faults, repeat the commonest kinds */
    const char *rejects;      /* the file for --rejects, or NULL */
    InvalidLimit max_invalid;
    Ignores ignores;
    Baseline *baseline; /* or NULL */
    bool trace;
    size_t trace_limit;   /* 0 for none */
    double trace_percent; /* 100 for all */
} ReportOptions;

/* What a run has to do for these options. */
typedef struct ReportNeeds {
    bool valid_instances; /* otherwise they need only be counted */
    bool explain_valid, explain_invalid;
    bool warnings; /* they are looked for, and a valid instance that has some is reported */
    ExplainOptions explain;
    bool whole_documents; /* no part of a large array may be dropped before it is reported */
} ReportNeeds;

ReportNeeds report_needs(const ReportOptions *options);

typedef enum Outcome {
    OUTCOME_VALID,
    OUTCOME_INVALID,
    OUTCOME_MALFORMED,
    OUTCOME_NO_VERDICT,
    OUTCOME_SKIPPED, /* it has no verdict, and the user has said that this is no error */
    OUTCOME_COUNT,
} Outcome;

/* Any number of rendered instances, in a form that only this folder reads. To reuse one, set the
 * length of its bytes to 0. */
typedef struct Rendered {
    Buffer bytes;
} Rendered;

typedef struct Reporter Reporter;

Reporter *reporter_new(const ReportOptions *options);
void reporter_free(Reporter *reporter);

/* All that it points at lives until reporter_end. */
typedef struct InstanceInfo {
    Place place; /* where its value starts */
    Text record; /* its source, with its comments; empty if that is not at hand */
    Syntax syntax;
    /* Each of these may be NULL. */
    const Program *program;
    const Ignores *ignores; /* of a configuration's rule */
    const char *guess;      /* which schema was guessed for it, and how to overrule that */
} InstanceInfo;

void reporter_start(Reporter *reporter, const InstanceInfo *info);

/* Whether the caller must wait until the file's earlier instances are done before it goes on. */
bool reporter_needs_order(const Reporter *reporter);

/* An instance that the engine has just given a verdict on. */
typedef struct Evaluated {
    Engine *engine;
    const Subject *subject;
    Verdict verdict;
    FaultList warnings;
    const Document *document;
    Locator *locator;
} Evaluated;

/* Has the engine explain the instance if that is needed, and adds its faults and warnings but for
 * those that the user has accepted. False if the engine ran into a limit. */
bool reporter_add_verdict(Reporter *reporter, const Evaluated *evaluated);

/* Gives the instance one fault that is not a keyword's, at `culprit` in its document. */
void reporter_set_fault(Reporter *reporter, const Document *document, const Value *culprit,
                        Locator *locator, Text message);

/* Says that the instance is malformed, which replaces whatever was added. */
void reporter_set_malformed(Reporter *reporter, const ReadError *error, Locator *locator);

/* Says why the instance has no verdict, which also replaces whatever was added. An unreadable file
 * is such an instance, at line 0. */
void reporter_set_no_verdict(Reporter *reporter, Position position, Text message);

/* The same for an instance whose outcome is OUTCOME_SKIPPED. */
void reporter_set_skipped(Reporter *reporter, Position position, Text message);

/* What the instance counts as, given what the user has accepted: an invalid one with no other fault
 * is valid, and a malformed one is skipped. */
Outcome reporter_outcome(const Reporter *reporter, Outcome outcome);

/* Returns whether all that the instance has to show is for Output's `results`. */
bool reporter_end(Reporter *reporter, Outcome outcome, Rendered *rendered);

/* What is to be written, which the caller does whenever it likes. */
typedef struct Output {
    Buffer results;  /* standard output, or standard error if records are being copied there */
    Buffer messages; /* standard error */
    Buffer trace, rejects;
} Output;

typedef struct Summary {
    size_t instances[OUTCOME_COUNT];
    size_t files, skipped_files;
    size_t unread; /* instances that stand for input that was never read, as in a cut archive */
    Status status;
} Summary;

size_t summary_instances(const Summary *summary);

typedef struct Report Report;

/* `output` outlives the report. */
Report *report_new(const ReportOptions *options, Output *output);
void report_add(Report *report, const Rendered *rendered);
void report_problem(Report *report, const Problem *problem);

/* Completes the output and the baseline, however the run went, and frees the report. Returns the
 * exit code, which --max-invalid and --warnings have a say in. */
Status report_finish(Report *report, const Summary *summary);

/* Appends a problem as one safe line, for commands that have no report. */
void problem_add_line(Buffer *out, const Problem *problem, bool color);

/* Adds the faults that `text` would print as problems with `status`, each message after `prefix`.
 * For a schema that fails its meta-schema, a configuration file, or a `default`. */
void findings_to_problems(const Finding *root, Source *source, Status status, const char *prefix,
                          Problems *problems);
