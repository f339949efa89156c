/* Syntax errors whose cause is that the file is not plain data at all. */
#pragma once

#include "syntax/reader.h"

typedef enum Cause {
    CAUSE_NONE,
    CAUSE_TEMPLATE, /* of Go and Helm, Jinja, ERB, a shell and the like, not yet rendered */
    CAUSE_FENCE,    /* a Markdown code fence around the data */
} Cause;

/* If that is why `record` is malformed, moves `error` to the template or the fence and rewords it.
 * Such a cause is the whole file's, so report only the first error that has it. `record` is the
 * document or the NDJSON line, and part of `source`, from whose start the error's offsets count.
 * A second call gives the same answer. */
Cause read_error_name_cause(ReadError *error, Text source, Text record, Syntax syntax);

/* Whether there is a placeholder of a template language anywhere, in strings too: "{{", "{%", "<%"
 * and the like, but not a shell's "${x}" or the "${{ x }}" of GitHub and Azure. */
bool has_template_placeholder(Text source);
