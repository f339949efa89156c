#include "accept/accept.h"

#include "fault/location.h"
#include "fault/wording.h"

void acceptor_start(Acceptor *acceptor, Text path, const Ignores *rule_ignores) {
    acceptor->path = path;
    acceptor->rule_ignores = rule_ignores;
    memset(acceptor->counts, 0, sizeof acceptor->counts);
}

static bool has_ignores(const Acceptor *acceptor) {
    return acceptor->run_ignores->count ||
           (acceptor->rule_ignores && acceptor->rule_ignores->count);
}

bool acceptor_prepare(Acceptor *acceptor, const Document *document, Text record, Syntax syntax) {
    acceptor->document = document;
    ignored_lines_find(&acceptor->lines, document, record, syntax);
    Baseline *baseline = acceptor->baseline;
    return acceptor->lines.count || has_ignores(acceptor) ||
           (baseline &&
            (baseline_updates(baseline) || baseline_needs_order(baseline, acceptor->path)));
}

static bool is_ignored(const Acceptor *acceptor, Text keyword, Text pointer) {
    return ignores_match(acceptor->run_ignores, keyword, pointer) ||
           ignores_match(acceptor->rule_ignores, keyword, pointer);
}

static bool is_on_ignored_line(const Acceptor *acceptor, const Value *value) {
    return ignored_lines_hold(&acceptor->lines, document_offset(acceptor->document, value));
}

/* A YAML list or mapping starts on the line after its key, and a comment may be on either. */
static bool has_comment(const Acceptor *acceptor, const Fault *fault) {
    if (!acceptor->lines.count)
        return false;
    const Finding *entry = finding_entry(fault->site);
    bool is_member = entry->descent == DESCENT_MEMBER && entry->instance == fault->place;
    return is_on_ignored_line(acceptor, fault->place) ||
           (is_member && is_on_ignored_line(acceptor, entry->key));
}

static bool is_in_baseline(Acceptor *acceptor, const Fault *fault) {
    if (!acceptor->baseline)
        return false;
    Secrets *secrets = acceptor->secrets;
    FaultIdentity identity = identify_fault(fault, secrets, &acceptor->pointer);
    acceptor->message.length = 0;
    if (baseline_updates(acceptor->baseline))
        wording_add_brief(&acceptor->message, fault, secrets);
    return baseline_accepts(acceptor->baseline, acceptor->path, &identity, fault_is_warning(fault),
                            buffer_text(&acceptor->message));
}

static bool count(Acceptor *acceptor, Acceptance way, bool accepts) {
    acceptor->counts[way] += accepts;
    return accepts;
}

bool acceptor_accepts(void *context, const Fault *fault) {
    Acceptor *acceptor = context;
    acceptor->pointer.length = 0;
    location_add_fault(&acceptor->pointer, fault, NULL, SIZE_MAX);
    return count(acceptor, ACCEPTED_BY_IGNORE,
                 is_ignored(acceptor, fault_keyword(fault), buffer_text(&acceptor->pointer))) ||
           count(acceptor, ACCEPTED_BY_COMMENT, has_comment(acceptor, fault)) ||
           count(acceptor, ACCEPTED_BY_BASELINE, is_in_baseline(acceptor, fault));
}

bool acceptor_accepts_value(Acceptor *acceptor, Text keyword, Text pointer, const Value *value) {
    if (count(acceptor, ACCEPTED_BY_IGNORE, is_ignored(acceptor, keyword, pointer)) ||
        count(acceptor, ACCEPTED_BY_COMMENT, is_on_ignored_line(acceptor, value)))
        return true;
    if (!acceptor->baseline)
        return false;
    FaultIdentity identity = identify_value(keyword, pointer, value);
    return count(acceptor, ACCEPTED_BY_BASELINE,
                 baseline_accepts(acceptor->baseline, acceptor->path, &identity, false,
                                  TEXT("this value names no schema")));
}

bool acceptor_accepts_malformed(Acceptor *acceptor, Text record) {
    if (!acceptor->baseline || !record.length)
        return false;
    FaultIdentity identity = identify_malformed(record);
    return count(acceptor, ACCEPTED_BY_BASELINE,
                 baseline_accepts(acceptor->baseline, acceptor->path, &identity, false,
                                  TEXT("malformed, and so not checked")));
}

size_t acceptor_total(const Acceptor *acceptor) {
    size_t total = 0;
    for (size_t i = 0; i < ACCEPTANCE_COUNT; i++)
        total += acceptor->counts[i];
    return total;
}

void acceptor_free(Acceptor *acceptor) {
    free(acceptor->lines.items);
    buffer_free(&acceptor->pointer);
    buffer_free(&acceptor->message);
}
