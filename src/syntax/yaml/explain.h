/* libyaml's errors, in terms of what the author wrote. */
#pragma once

#include "document/document.h"
#include "syntax/yaml/input.h"

/* The error for a parser that has failed on `input`. */
ReadStatus yaml_explain(YamlInput *input, const yaml_parser_t *parser, ReadError *error);

/* Rewords an error of any origin, if the likely cause is a template on its line. */
void yaml_blame_template(Text source, ReadError *error);
