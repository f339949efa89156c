/* From a schema's name to a program that is fit to use: compiled, and checked against its
 * meta-schema. */
#pragma once

#include "schema/schema.h"

/* Keeps the compiled meta-schemas, for all the schemas of a run. For one thread at a time. */
typedef struct Loader Loader;

Loader *loader_new(Resolver *resolver);

/* Also frees the programs that it loaded. */
void loader_free(Loader *loader);

/* The schema at `fragment` of `source`. NULL if it is at fault, which `problems` then says. */
const Program *loader_load(Loader *loader, Source *source, Text fragment,
                           const SchemaOptions *options, Problems *problems);

/* The same, but it gives a program that has errors too, so that more faults can be looked for. That
 * lacks the rules of its faulty keywords, and its verdicts are not to be trusted. NULL if there is
 * no schema at `fragment`, or if a limit was reached. */
const Program *loader_load_anyway(Loader *loader, Source *source, Text fragment,
                                  const SchemaOptions *options, Problems *problems);

/* Warns if a schema other than `{}` and `true` lets every value pass because it has no keyword that
 * could refuse one, and gives the likely cause. Under SchemaOptions.strict that is an error, and
 * the result is false. */
bool program_check_constrains(const Program *program, Problems *problems);

/* The schema that a SCHEMA operand names, if it also passes program_check_constrains. */
const Program *loader_open(Loader *loader, const char *operand, const SchemaOptions *options,
                           Problems *problems);
