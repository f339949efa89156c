/* What a schema allows but the author of an instance would want to know: a key that is likely a
 * typo, and the use of something deprecated. */
#pragma once

#include "engine/engine.h"
#include "fault/fault.h"

/* One thread's working memory for one program. Making one is cheap. */
typedef struct WarningFinder WarningFinder;

/* `engine` is the same thread's, for the same program, and outlives the finder. An instance gets at
 * most `limit` warnings; 0 is no limit. */
WarningFinder *warning_finder_new(const Program *program, Engine *engine, size_t limit);
void warning_finder_free(WarningFinder *finder);

/* The warnings of a subject, valid or not, as FAULT_TYPO and FAULT_DEPRECATED. They live until the
 * next call. It is quick where there are none. It may use the engine, so call it before
 * engine_explain and not while that call's findings are needed. */
FaultList find_warnings(WarningFinder *finder, const Subject *subject);
