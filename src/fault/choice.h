/* What the files that decide between the branches of one `anyOf` or `oneOf` share:
 *   branches.c       the order of the tests, and the tags
 *   discriminator.c  OpenAPI's way to name the branch
 *   closeness.c      how far each branch matched
 *   merge.c          one list of faults from several branches */
#pragma once

#include "fault/choose.h"

/* Comparing branches takes time for each pair of faults, so it looks only at the first few. */
enum { MOST_COMPARED = 32 };

typedef struct Choice {
    Chooser *chooser;
    const Fault *whole;
    Candidate *candidates; /* those still in the running, in the schema's order */
    size_t count;
} Choice;

#define FOR_CANDIDATES(candidate, choice)                \
    for (Candidate * (candidate) = (choice)->candidates; \
         (candidate) < (choice)->candidates + (choice)->count; (candidate)++)

void choice_keep_highest_scores(Choice *choice);

/* Each of these keeps the candidates that do best in its test. */
void choice_narrow_by_discriminator(Choice *choice);
void choice_narrow_by_closeness(Choice *choice);

/* The fault that best says what a candidate wants of `subject`: constants, else a type, else the
 * first assertion. NULL if it has none. */
const Fault *candidate_expectation(const Candidate *candidate, const Value *subject);

/* Whether a candidate wants `subject` to be of another type, or another constant. */
bool candidate_rejects(const Candidate *candidate, const Value *subject);
bool choice_all_reject(const Choice *choice, const Value *subject);

/* Adds one fault, at the place of `model`, for all that the candidates expect there. */
void choice_add_expected(const Choice *choice, FaultList *list, const Fault *model);

/* Takes the faults that every candidate has out of them all. */
FaultList choice_take_common(Choice *choice);

/* Whether some candidate has no faults left. */
bool choice_is_settled(const Choice *choice);

/* Adds a fault for each member or item that every candidate finds fault with. */
void choice_add_agreed(const Choice *choice, FaultList *list);

/* The faults to show for candidates that are equally close. */
FaultList choice_merge_tie(Choice *choice);
