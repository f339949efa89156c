/* What the files that word a fault share:
 *   wording.c        the sentence for each kind of fault
 *   wording_rules.c  the sentence for each kind of rule
 *   wording_ties.c   alternatives of which none is closest
 *   remarks.c        what follows the sentence: the condition, a hint, a suggestion
 *   author.c         the schema's own message
 *   message.c        an instance's values and keys, which reach a message in no other way */
#pragma once

#include "fault/phrase.h"
#include "fault/wording.h"

typedef struct Message {
    Buffer *out;
    const Secrets *secrets;
} Message;

static inline void message_add(const Message *message, const char *words) {
    buffer_add_string(message->out, words);
}

static inline bool message_hides(const Message *message, const Value *value) {
    return secrets_hide(message->secrets, value);
}

/* A value as JSON, or words such as "a string" if it is hidden. */
void message_add_value(const Message *message, const Value *value);

/* A value that was not expected, with its type unless that is among the `expected`. */
void message_add_found(const Message *message, const Value *value, Kinds expected);

static inline void message_add_subject(const Message *message, const Value *value) {
    wording_add_subject(message->out, value, message->secrets);
}

/* Whether the key that a fault is about is hidden. */
bool message_hides_key(const Message *message, const Fault *fault);

/* "property" and the key that a fault is about. */
void message_add_property(const Message *message, const Fault *fault);

/* The pointer from the value of `base` to a fault after `before`, unless the fault is right there.
 */
void message_add_way(const Message *message, const char *before, const Fault *fault,
                     const Finding *base);

/* The names that a FAULT_MISSING misses. */
void message_add_missing_names(const Message *message, const Fault *fault);

/* What is wrong, as wording_add_brief says it. */
void message_add_fault(const Message *message, const Fault *fault);

/* Why a rule's finding failed, going by that finding alone. */
void message_add_rule(const Message *message, const Finding *finding);

void message_add_tie(const Message *message, const Fault *tie);

/* "; did you mean" and a name, if there is one. */
void message_add_suggestion(const Message *message, const Fault *fault);

/* The `errorMessage`, `patternErrorMessage` or `deprecationMessage` for a fault, if it has one. */
void message_add_authors(const Message *message, const Fault *fault);
