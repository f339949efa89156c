/* The ways to check an open input. Each reports to the checker's output slot, and starts from what
 * the checker's worker has already read. */
#pragma once

#include "stream/framing.h"

/* Reads to the end, and checks one document, or each of a small YAML stream. */
void check_whole(Checker *checker, StreamReader *reader);

/* Checks a stream of records in the order that they come. */
void check_stream(Checker *checker, StreamReader *reader, const Framer *framer);

/* Checks a regular file of plain NDJSON, or the run's shard of it. If `owns_file`, this is the
 * shard that says so when the whole file is empty. */
void check_ranges(Checker *checker, const StreamReader *reader, bool owns_file);
