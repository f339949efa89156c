/* How the walk grows the tree of findings. */
#pragma once

#include "engine/evaluation.h"

/* A finding takes memory, which the limit on steps has to bound too. */
enum { STEPS_PER_FINDING = 32 };

static ALWAYS_INLINE Finding *new_finding(Engine *engine, Finding *parent, const Schema *schema,
                                          const Value *value) {
    Finding *finding = arena_take(&engine->findings, 1, sizeof *finding);
    *finding = (Finding){.schema = schema, .instance = value, .parent = parent};
    return finding;
}

static ALWAYS_INLINE void add_finding(Engine *engine, Visit *visit, Finding *finding, bool valid) {
    finding->valid = valid;
    *(visit->last ? &visit->last->next : &visit->finding->first_child) = finding;
    visit->last = finding;
    engine->findings_left--;
    spend(engine, STEPS_PER_FINDING);
}

/* Adds the finding to the tree, or takes its memory back to `mark` if it is not wanted. */
static ALWAYS_INLINE void close_finding(Engine *engine, Visit *visit, Finding *finding, bool valid,
                                        ArenaMark mark) {
    if (valid && !wants_everything(engine))
        arena_rewind(&engine->findings, mark);
    else
        add_finding(engine, visit, finding, valid);
}
