#include "accept/identity.h"

#include "document/writer.h"
#include "fault/location.h"
#include "resolver/sha256.h"

static void set_digest(FaultIdentity *identity, Text details) {
    Buffer digits = {0};
    sha256_add(&digits, details);
    memcpy(identity->digest, digits.data, DIGEST_DIGITS);
    buffer_free(&digits);
}

static bool holds_secret(Secrets *secrets, const Value *value) {
    secrets->hiding = HIDE_SECRETS;
    return secrets_hide(secrets, value);
}

/* A container counts only where the fault names just the first of its wrong items. Otherwise any
 * edit inside an object would make the object's own fault a new one. */
static bool value_counts(const Fault *fault) {
    if (fault->kind == FAULT_DEPRECATED)
        return false;
    return !(fault->subject->kind & KINDS_CONTAINER) || fault_is_rule(fault, RULE_UNIQUE_ITEMS) ||
           fault_is_rule(fault, RULE_UNIQUE_KEYS);
}

static void add_pointer(Buffer *out, const Fault *fault, Secrets *secrets) {
    secrets->hiding = HIDE_VARYING;
    location_add_shown(out, fault->site, fault->key, secrets, SIZE_MAX);
}

/* The parts of a tie are among its details, so that one more fault in an alternative is new. */
static void add_details(Buffer *out, const Fault *fault, Secrets *secrets) {
    if (fault->kind == FAULT_MISSING || fault->kind == FAULT_CONFLICT)
        json_write(out, fault->name);
    else if (fault->kind != FAULT_BRANCH && value_counts(fault) &&
             !holds_secret(secrets, fault->subject))
        json_write(out, fault->subject);
    FOR_FAULTS (part, fault->kind == FAULT_EXPECTED ? NULL : fault->parts) {
        buffer_add_byte(out, '\n');
        if (part->kind != FAULT_BRANCH)
            add_pointer(out, part, secrets);
        add_details(out, part, secrets);
    }
}

FaultIdentity identify_fault(const Fault *fault, Secrets *secrets, Buffer *scratch) {
    FaultIdentity identity = {.keyword = fault_keyword(fault)};
    Hiding hiding = secrets->hiding;
    scratch->length = 0;
    add_details(scratch, fault, secrets);
    set_digest(&identity, buffer_text(scratch));
    scratch->length = 0;
    add_pointer(scratch, fault, secrets);
    identity.pointer = buffer_text(scratch);
    secrets->hiding = hiding;
    return identity;
}

FaultIdentity identify_value(Text keyword, Text pointer, const Value *value) {
    FaultIdentity identity = {.keyword = keyword, .pointer = pointer};
    set_digest(&identity,
               value_is(value, KIND_STRING | KINDS_NUMBER) ? value_text(value) : TEXT(""));
    return identity;
}

static int compare_lines(const void *a, const void *b) {
    return text_compare(*(const Text *)a, *(const Text *)b);
}

FaultIdentity identify_malformed(Text record) {
    LIST(Text) lines = {0};
    while (record.length) {
        Text line = text_trim(text_take_line(&record));
        if (line.length && line.data[0] != '#' && !text_starts_with(line, TEXT("//")))
            LIST_PUSH(lines, line);
    }
    if (lines.count)
        qsort(lines.items, lines.count, sizeof *lines.items, compare_lines);
    Buffer sorted = {0};
    FOR_LIST (line, lines) {
        buffer_add(&sorted, *line);
        buffer_add_byte(&sorted, '\n');
    }
    FaultIdentity identity = {.keyword = TEXT("syntax"), .pointer = TEXT("")};
    set_digest(&identity, buffer_text(&sorted));
    buffer_free(&sorted);
    free(lines.items);
    return identity;
}
