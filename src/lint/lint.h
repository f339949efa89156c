/* Warnings about schemas that are lawful, but probably not what their author meant. */
#pragma once

#include "engine/engine.h"

/* Adds them with `status`, and an error for each `$ref` loop. The program was compiled with
 * SchemaOptions.unused. */
void lint(const Program *program, const EngineOptions *options, Status status, Problems *problems);
