/* Findings to text, in two stages. Each thread has a Reporter, which renders instances into a
 * Rendered. The run's one Report takes those in input order, and does what depends on all that
 * came before: commas, totals, limits, and saying a thing only once. Nothing here does I/O. */
#pragma once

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
} OutputFormat;

OutputFormat output_format_named(Text name);

/* In the order of the choices of --warnings. */
typedef enum Warnings { WARNINGS_UNSET, WARNINGS_OFF, WARNINGS_ON, WARNINGS_ERROR } Warnings;

typedef struct ReportOptions {
    OutputFormat format;
    Warnings warnings;
    bool hide_values;
    bool annotations, all_branches, first_error, expect_invalid, comments;
    bool quiet, verbose;
    bool color_results, color_messages;
    size_t max_errors; /* 0 for all */
    size_t width;      /* of the terminal, or 0 */
    bool trace;
    size_t trace_limit;   /* 0 for none */
    double trace_percent; /* 100 for all */
} ReportOptions;

/* What a run has to do for these options. */
typedef struct ReportNeeds {
    bool valid_instances; /* otherwise they need only be counted */
    bool explain_valid, explain_invalid;
    ExplainOptions explain;
    bool whole_documents; /* an array may not be reported item by item */
} ReportNeeds;

ReportNeeds report_needs(const ReportOptions *options);

typedef enum Outcome {
    OUTCOME_VALID,
    OUTCOME_INVALID,
    OUTCOME_MALFORMED,
    OUTCOME_NO_VERDICT,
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

/* Starts an instance, at the place where its value starts. The name lives until reporter_end. */
void reporter_begin(Reporter *reporter, Place place);

/* Adds the findings for the instance, or for one part of a streamed array; a part comes after the
 * items before it. Nothing that the arguments point at is kept. */
void reporter_add_findings(Reporter *reporter, const Finding *root, const Document *document,
                           Locator *locator);

/* Whether the instance has all the faults that will be shown, so more need not be explained. */
bool reporter_is_full(const Reporter *reporter);

/* Says that the instance is malformed, which replaces whatever was added. */
void reporter_set_malformed(Reporter *reporter, const ReadError *error, Locator *locator);

/* Says why the instance has no verdict, which also replaces whatever was added. An unreadable file
 * is such an instance, at line 0. */
void reporter_set_no_verdict(Reporter *reporter, Position position, Text message);

void reporter_end(Reporter *reporter, Outcome outcome, Rendered *rendered);

/* What is to be written, which the caller does whenever it likes. */
typedef struct Output {
    Buffer results;  /* standard output, or standard error if records are being copied there */
    Buffer messages; /* standard error */
    Buffer trace;
} Output;

typedef struct Summary {
    size_t instances[OUTCOME_COUNT];
    size_t files, skipped_files;
    Status status;
} Summary;

typedef struct Report Report;

/* `output` outlives the report. */
Report *report_new(const ReportOptions *options, Output *output);
void report_add(Report *report, const Rendered *rendered);
void report_problem(Report *report, const Problem *problem);

/* Completes the output, however the run went, and frees the report. */
void report_finish(Report *report, const Summary *summary);

/* Appends a problem as one safe line, for commands that have no report. */
void problem_add_line(Buffer *out, const Problem *problem, bool color);

/* Adds the faults that `text` would print as problems with `status`, each message after `prefix`.
 * For a schema that fails its meta-schema, a configuration file, or a `default`. */
void findings_to_problems(const Finding *root, Source *source, Status status, const char *prefix,
                          Problems *problems);
