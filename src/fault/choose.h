/* From findings to the faults that matter: choose.c collects them, own_faults.c makes those of one
 * rule, branches.c decides between alternatives, follow_on.c drops what follows from a wrong
 * member, tidy.c puts them in order and takes out what repeats, and filter.c takes out those that
 * the user accepts. */
#pragma once

#include "fault/near_miss.h"
#include "plan/likely.h"

/* Says whether the user accepts a fault or a warning. It is asked once about each that would be
 * shown, with each missing name on its own, and then about each that an accepted one held back. */
typedef struct FaultFilter {
    bool (*accepts)(void *context, const Fault *fault); /* NULL to accept none */
    void *context;
} FaultFilter;

/* Memory that is reused from one instance to the next. Zero it, and set the options. */
typedef struct Chooser {
    bool all_branches;
    size_t max_failures; /* as in ExplainOptions, so that a whole tree gives the same faults */
    FaultFilter filter;
    Arena arena;
    Speller speller;
    BranchCatalog *catalog; /* NULL until it is needed */
    Map chosen;    /* the finding of a failed choice to that of the branch that was meant */
    Map shared[2]; /* a shared finding to its faults: in full, and for comparing branches */
} Chooser;

/* The faults of a root that failed, in the order of the file: at least one, unless the filter
 * accepts them all. They live until the next call. */
FaultList choose_faults(Chooser *chooser, const Finding *root, const Document *document);

/* The same with the instance's warnings among them, but for those that repeat a fault. `root` is
 * NULL or valid for a valid instance. */
FaultList choose_diagnostics(Chooser *chooser, const Finding *root, FaultList warnings,
                             const Document *document);

/* The faults of one rule's finding as it stands, whatever its children say, with no guess at what
 * was meant. They live as long. */
FaultList choose_own_faults(Chooser *chooser, const Finding *finding);

void chooser_free(Chooser *chooser);

/* What the walk over the findings carries down. It is small enough to be passed in registers. */
typedef struct FaultContext {
    const Value *encoded; /* the outermost string whose content the walk is in, or NULL */
    uint32_t depth;       /* in the instance */
    bool is_comparing;    /* the faults are for choosing between branches */
    bool has_unevaluated; /* an `unevaluatedProperties` will ask which branches were chosen */
} FaultContext;

/* Adds the faults of a rule's finding that failed by itself, and not because a subschema did. */
void faults_add_own(Chooser *chooser, FaultList *list, const Finding *finding,
                    FaultContext context);

/* Whether a member or an item that `unevaluated*` refuses is so only because a subschema that would
 * have evaluated it has failed, and that failure is reported. */
bool is_unevaluated_echo(const Chooser *chooser, const Finding *part);

/* Branches are compared by the first so many members or items that fail each of their rules, and by
 * a count of the others, so that the choice is the same whatever `max_failures` is. */
enum { FAILURES_COMPARED = 201 };

/* One branch of a failed `anyOf` or `oneOf`. */
typedef struct Candidate {
    const Finding *finding; /* of its schema */
    FaultList faults;
    long score; /* for branches.c */
} Candidate;

/* The faults to show for `whole`, the failure of the rule that has these candidates. If they are
 * simply those of one candidate, that one is moved to the front. */
FaultList choose_branch(Chooser *chooser, const Fault *whole, Candidate *candidates, size_t count);

/* Without those that a condition on a missing or wrong member brought in. */
FaultList faults_without_follow_ons(Chooser *chooser, FaultList faults);

/* Whether two faults ask for the same change. */
bool faults_are_same(const Fault *a, const Fault *b);

/* In order, and without those that another makes needless. `document` may be NULL, to order by
 * position in the tree and not in the source. */
FaultList faults_thin_out(Chooser *chooser, FaultList faults, const Document *document);

/* With the names that one rule misses as one fault. */
FaultList faults_join_missing(FaultList faults);

static inline FaultList faults_tidy(Chooser *chooser, FaultList faults, const Document *document) {
    return faults_join_missing(faults_thin_out(chooser, faults, document));
}

/* Drops follow-ons and tidies, keeping only what the Chooser's filter refuses. */
FaultList faults_filter(Chooser *chooser, FaultList faults, const Document *document);
