/* Spares the walk what the plan has already shown. A pass of the plan applies several rules to each
 * member or item in turn, and stops at the first part that fails. So the parts before that one meet
 * all those rules, and the pass is also the quickest way to clear the parts after it. */
#include "engine/evaluation.h"

static bool pass_has_rule(const Step *pass, const Rule *rule) {
    for (size_t i = 0; i < pass->count; i++)
        if (pass->joined[i] == rule)
            return true;
    return false;
}

/* The latest first, since a pass over a container ends after those over its contents. */
static FailedPass *find_failed_pass(Trail *trail, const Rule *rule, const Value *container) {
    size_t oldest = trail->count > TRAIL_LENGTH ? trail->count - TRAIL_LENGTH : 0;
    for (size_t i = trail->count; i-- > oldest;) {
        FailedPass *failed = &trail->passes[i % TRAIL_LENGTH];
        if (failed->container == container && pass_has_rule(failed->pass, rule))
            return failed;
    }
    return NULL;
}

/* Running the rest of the pass may add so much to the trail that `failed` is overwritten. */
static NEVER_INLINE const Value *find_resume(Engine *engine, FailedPass *failed, size_t room) {
    const Value *container = failed->container;
    const Step *pass = failed->pass;
    const Value *resume = follow_rest_of_pass(engine, failed, room);
    if (failed->container == container && failed->pass == pass)
        failed->resume = resume;
    return resume;
}

/* Marks need a visit to every part. A decoded string's values lie in memory that is reused, so only
 * the addresses of the subject's own values are sure to mean the same as before. */
PartsToVisit trail_parts_to_visit(Engine *engine, const Rule *rule, const Visit *visit) {
    const Value *container = visit->value;
    FailedPass *failed = visit->finding && !visit->marks && !wants_everything(engine) &&
                                 is_within((uintptr_t)container, engine->subject->value)
                             ? find_failed_pass(&engine->trail, rule, container)
                             : NULL;
    if (!failed)
        return (PartsToVisit){container + 1, container + 1};
    const Value *first = failed->part;
    return (PartsToVisit){first, failed->resume ? failed->resume
                                                : find_resume(engine, failed, visit->room)};
}
