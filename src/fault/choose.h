/* From findings to the faults that matter: choose.c collects them, branches.c decides between
 * alternatives, follow_on.c drops what follows from a wrong member, and tidy.c puts them in order
 * and takes out what repeats. */
#pragma once

#include "fault/near_miss.h"

/* Memory that is reused from one instance to the next. Zero it, and set the options. */
typedef struct Chooser {
    bool all_branches;
    size_t max_failures; /* as in ExplainOptions, so that a whole tree gives the same faults */
    Arena arena;
    Speller speller;
} Chooser;

/* At least one fault for a root that failed, in the order of the file. They live until the next
 * call. */
FaultList choose_faults(Chooser *chooser, const Finding *root, const Document *document);

/* The faults of one rule's finding as it stands, whatever its children say, with no guess at what
 * was meant. They live as long. */
FaultList choose_own_faults(Chooser *chooser, const Finding *finding);

void chooser_free(Chooser *chooser);

/* One branch of a failed `anyOf` or `oneOf`. */
typedef struct Candidate {
    const Finding *finding; /* of its schema */
    FaultList faults;
    long score; /* for branches.c */
} Candidate;

/* The faults to show for `whole`, the failure of the rule that has these candidates. */
FaultList choose_branch(Chooser *chooser, const Fault *whole, Candidate *candidates, size_t count);

/* Without those that a condition on a missing or wrong member brought in. */
FaultList faults_without_follow_ons(Chooser *chooser, FaultList faults);

/* Whether two faults ask for the same change. */
bool faults_are_same(const Fault *a, const Fault *b);

/* `document` may be NULL, to order by position in the tree and not in the source. */
FaultList faults_tidy(Chooser *chooser, FaultList faults, const Document *document);
