/* Lets the user accept faults, without that hiding any other. Faults hold one another back: a wrong
 * type makes a wrong constant needless, and a missing tag silences the conditions on it. So after a
 * fault is accepted the choice is made again without it, until the filter accepts no more. */
#include "fault/choose.h"

static FaultList copy_unaccepted(Chooser *chooser, FaultList faults) {
    FaultList copies = {.is_cut = faults.is_cut};
    FOR_FAULTS (fault, faults.first)
        if (fault->answer != ANSWER_ACCEPTED)
            faults_add(&copies, &chooser->arena, fault)->original = fault;
    return copies;
}

/* Asks about those that have not been asked about, and returns whether any was accepted. */
static bool ask_filter(const FaultFilter *filter, FaultList shown) {
    bool accepted_any = false;
    FOR_FAULTS (fault, shown.first) {
        if (fault->original->answer != ANSWER_NONE)
            continue;
        bool accepts = filter->accepts(filter->context, fault);
        fault->original->answer = accepts ? ANSWER_ACCEPTED : ANSWER_REFUSED;
        accepted_any |= accepts;
    }
    return accepted_any;
}

FaultList faults_filter(Chooser *chooser, FaultList faults, const Document *document) {
    FaultList shown;
    do
        shown = faults_thin_out(
            chooser, faults_without_follow_ons(chooser, copy_unaccepted(chooser, faults)),
            document);
    while (ask_filter(&chooser->filter, shown));
    return faults_join_missing(shown);
}
