/* Puts faults in the order of the file, where those of one value are neighbours, and then drops
 * each one that a neighbour makes needless. */
#include "fault/choose.h"

#include "fault/applied.h"

/* How far back to look for a repeat, so that one value with very many faults stays cheap. */
enum { NEIGHBOURS = 48 };

static bool same_value(const Value *a, const Value *b) {
    return a == b || (a && b && value_equal(a, b, LENIENT_NONE));
}

/* Copies of a fault share their parts, which saves comparing nested ties level by level. */
static bool same_parts(const Fault *a, const Fault *b) {
    for (; a && b && a != b; a = a->next, b = b->next)
        if (!faults_are_same(a, b))
            return false;
    return a == b;
}

static bool same_rule(const Rule *a, const Rule *b) {
    if (a == b || a->kind != b->kind)
        return a == b;
    if (a->kind == RULE_TYPE)
        return a->types == b->types;
    return same_value(rule_operand(a), rule_operand(b));
}

bool faults_are_same(const Fault *a, const Fault *b) {
    if (a->kind != b->kind || a->subject != b->subject)
        return false;
    switch (a->kind) {
    case FAULT_RULE: return same_rule(a->finding->rule, b->finding->rule);
    case FAULT_UNKNOWN:
    case FAULT_FORBIDDEN:
    case FAULT_TYPO:
    case FAULT_DEPRECATED: return true;
    case FAULT_CONFLICT:
    case FAULT_MISSING:
    case FAULT_MISSPELT: return same_value(a->name, b->name) && same_parts(a->parts, b->parts);
    default: return same_parts(a->parts, b->parts);
    }
}

static bool offers_choices(const Fault *fault) {
    return fault_is_constant(fault) || fault->kind == FAULT_EXPECTED;
}

/* Whether `other`, a fault of the same value or key, need not be told beside `fault`. */
static bool makes_needless(const Fault *fault, const Fault *other) {
    if (fault_is_warning(fault))
        return faults_are_same(fault, other);
    if (fault_is_rule(fault, RULE_TYPE)) {
        if (fault_is_rule(other, RULE_TYPE))
            return !(fault->finding->rule->types & ~other->finding->rule->types);
        /* Rules for one type pass on every other, which upsets a `oneOf` or a `not` of them. */
        return offers_choices(other) || fault_is_rule(other, RULE_ONE_OF) ||
               fault_is_rule(other, RULE_NOT);
    }
    if (offers_choices(fault) && offers_choices(other))
        return fault_count_constants(fault) <= fault_count_constants(other);
    if (fault->kind == FAULT_UNKNOWN || fault->kind == FAULT_FORBIDDEN)
        return true;
    return fault->kind == FAULT_MISSPELT ? other->kind != FAULT_UNKNOWN
                                         : faults_are_same(fault, other);
}

/* The alternative that a fault is in. With --all-branches each keeps its own faults. */
static const Finding *branch_of(const Chooser *chooser, const Fault *fault) {
    const Finding *finding = chooser->all_branches ? fault->finding->parent : NULL;
    while (finding && finding->parent && !rule_is_choice(finding->parent->rule))
        finding = finding->parent->parent;
    return finding;
}

typedef struct Ranked {
    Fault *fault; /* NULL once it is dropped */
    size_t offset, rank;
} Ranked;

/* YAML's aliases put several values at one offset, and decoded content puts many at one value. */
static int compare_ranked(const void *left, const void *right) {
    const Ranked *a = left, *b = right;
    if (a->offset != b->offset)
        return a->offset < b->offset ? -1 : 1;
    if (a->fault->place != b->fault->place)
        return a->fault->place < b->fault->place ? -1 : 1;
    return a->rank < b->rank ? -1 : 1;
}

/* Drops the last of `count` faults, or those before it that it makes needless. */
static void drop_needless(const Chooser *chooser, Ranked *ranked, size_t count) {
    Fault *last = ranked[count - 1].fault;
    for (size_t i = count - 1; i-- > 0 && count - i < NEIGHBOURS;) {
        Fault *earlier = ranked[i].fault;
        if (earlier && earlier->subject != last->subject)
            return;
        if (!earlier ||
            (branch_of(chooser, earlier) != branch_of(chooser, last) && !fault_is_warning(last)))
            continue;
        bool drops_last = makes_needless(earlier, last);
        if (!drops_last && !makes_needless(last, earlier))
            continue;
        Fault *kept = drops_last ? earlier : last, *dropped = drops_last ? last : earlier;
        if (kept->kind == FAULT_UNKNOWN && dropped->kind == FAULT_MISSPELT)
            kept->name = dropped->name;
        /* Under a filter, a repeat shares the fate of the fault that it repeats. */
        if (dropped->original && (dropped->kind == FAULT_TYPO || faults_are_same(kept, dropped)))
            dropped->original->answer = ANSWER_ACCEPTED;
        ranked[drops_last ? count - 1 : i].fault = NULL;
        if (drops_last)
            return;
    }
}

/* One key is a misspelling of one name only: a second name that is like it is plainly missing. */
static void examine(Chooser *chooser, Fault *fault, const Fault **misspelt) {
    fault_examine(&chooser->speller, fault);
    if (fault->kind != FAULT_MISSPELT)
        return;
    if (*misspelt && (*misspelt)->key == fault->key && !faults_are_same(*misspelt, fault)) {
        fault->kind = FAULT_MISSING;
        fault->place = fault->place == fault->subject ? fault->site->instance : fault->place;
        fault->subject = fault->site->instance;
        fault->key = NULL;
    } else {
        *misspelt = fault;
    }
}

/* Whether a fault is inside the value of a key that has to change or go. */
static bool is_beneath(const Fault *fault, const Fault *key_fault) {
    return key_fault && fault->place > key_fault->place &&
           fault->place < value_next(key_fault->place + 1);
}

/* Links what is left, but for what is beneath a misspelt key. */
static FaultList link_ranked(const Chooser *chooser, Ranked *ranked, size_t count) {
    FaultList list = {0};
    const Fault *misspelt = NULL;
    for (size_t i = 0; i < count; i++) {
        Fault *fault = ranked[i].fault;
        if (!fault || is_beneath(fault, misspelt))
            continue;
        if (fault->kind == FAULT_MISSPELT && fault->place == fault->key && !chooser->all_branches)
            misspelt = fault;
        fault->next = NULL;
        faults_append(&list, (FaultList){.first = fault, .last = fault});
    }
    return list;
}

static bool are_missed_together(const Fault *a, const Fault *b) {
    return b && a->kind == FAULT_MISSING && b->kind == FAULT_MISSING && a->finding == b->finding &&
           a->dependent == b->dependent;
}

FaultList faults_join_missing(FaultList faults) {
    FOR_FAULTS (fault, faults.first) {
        for (Fault **end = &fault->parts; are_missed_together(fault, fault->next);
             end = &(*end)->next) {
            *end = fault->next;
            fault->next = fault->next->next;
            (*end)->next = NULL;
        }
        faults.last = fault;
    }
    return faults;
}

FaultList faults_thin_out(Chooser *chooser, FaultList faults, const Document *document) {
    size_t count = 0;
    const Fault *misspelt = NULL;
    FOR_FAULTS (fault, faults.first) {
        examine(chooser, fault, &misspelt);
        count++;
    }
    if (count <= 1)
        return faults;
    Ranked *ranked = arena_take(&chooser->arena, count, sizeof *ranked);
    size_t rank = 0;
    FOR_FAULTS (fault, faults.first) {
        ranked[rank] =
            (Ranked){fault, document ? document_offset(document, fault->place) : 0, rank};
        rank++;
    }
    qsort(ranked, count, sizeof *ranked, compare_ranked);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        ranked[kept++] = ranked[i];
        drop_needless(chooser, ranked, kept);
        kept -= !ranked[kept - 1].fault;
    }
    FaultList list = link_ranked(chooser, ranked, kept);
    list.is_cut = faults.is_cut;
    return list;
}
