/* Decides which suspects deserve a warning. It goes down to each one, and on the way asks the
 * engine which alternatives pass and which conditions hold. The schemas that it meets are recorded
 * as findings, so a warning is placed and located as a fault is.
 *
 * Here a finding is `valid` if its schema applies. The others are kept only for the names that they
 * declare: an `if` that does not hold, a `not`, and the branches of a choice that none passes. */
#include "fault/warning.h"

#include "fault/applied.h"
#include "fault/near_miss.h"
#include "fault/suspects.h"
#include "fault/typo.h"

struct WarningFinder {
    const Program *program;
    Engine *engine;
    size_t limit;
    Suspects suspects;

    /* For one subject. */
    const Subject *subject;
    size_t next; /* the first suspect that has not been looked at */
    FaultList warnings;
    size_t count;
    LIST(Finding *) findings; /* of the schemas for each value on the way down, outermost first */
    /* To take each schema once for a value: by its number, twice the count of values when it was
     * last taken, plus 1 if it applied. */
    size_t *last_taken, value_count;
    Arena arena;
    Speller speller;
};

/* The findings for one value are those from `start` up to `end`. */
typedef struct Level {
    const Value *value;
    size_t start, end, depth;
} Level;

WarningFinder *warning_finder_new(const Program *program, Engine *engine, size_t limit) {
    WarningFinder *finder = NEW(WarningFinder);
    finder->program = program;
    finder->engine = engine;
    finder->limit = limit ? limit : SIZE_MAX;
    finder->speller.arena = &finder->arena;
    return finder;
}

void warning_finder_free(WarningFinder *finder) {
    if (!finder)
        return;
    schema_sets_free(&finder->suspects.sets);
    free(finder->suspects.values.items);
    free(finder->findings.items);
    free(finder->last_taken);
    speller_reset(&finder->speller);
    arena_free(&finder->arena);
    free(finder);
}

static Finding *new_finding(WarningFinder *finder, Finding finding) {
    Finding *copy = arena_take(&finder->arena, 1, sizeof *copy);
    *copy = finding;
    return copy;
}

static Finding *new_rule_finding(WarningFinder *finder, Finding *parent, const Rule *rule) {
    return new_finding(finder, (Finding){.schema = parent->schema,
                                         .rule = rule,
                                         .keyword = rule->keyword,
                                         .instance = parent->instance,
                                         .parent = parent});
}

/* Records the branch of `parent`'s rule as `finding`, unless its schema is already there. */
static void take(WarningFinder *finder, Finding *parent, const Rule *rule, Finding finding) {
    size_t *last = &finder->last_taken[finding.branch->schema->number];
    size_t now = 2 * finder->value_count + finding.valid;
    if (*last >= now)
        return;
    *last = now;
    finding.schema = finding.branch->schema;
    finding.parent = new_rule_finding(finder, parent, rule);
    Finding *taken = new_finding(finder, finding);
    LIST_PUSH(finder->findings, taken);
}

static void take_in_place(WarningFinder *finder, Finding *parent, const Rule *rule, size_t number,
                          bool applies) {
    take(finder, parent, rule,
         (Finding){.branch = &rule->branches[number],
                   .instance = parent->instance,
                   .valid = applies && parent->valid});
}

static bool passes(WarningFinder *finder, const Schema *schema, const Value *value) {
    if (!(schema->may_pass & value->kind))
        return false;
    Subject subject = *finder->subject;
    subject.exempt_key = value == subject.value ? subject.exempt_key : NULL;
    subject.value = value;
    subject.schema = schema;
    return engine_verdict(finder->engine, &subject) == VERDICT_VALID;
}

static void take_alternatives(WarningFinder *finder, Finding *parent, const Rule *rule) {
    bool has_match = false;
    for (size_t i = 0; parent->valid && i < rule->branch_count; i++) {
        if (!passes(finder, rule->branches[i].schema, parent->instance))
            continue;
        take_in_place(finder, parent, rule, i, true);
        has_match = true;
        if (rule->kind == RULE_ONE_OF)
            break;
    }
    for (size_t i = 0; !has_match && i < rule->branch_count; i++)
        take_in_place(finder, parent, rule, i, false);
}

/* The branch of a dynamic reference whose resource was entered first. */
static size_t dynamic_target(const Finding *finding, const Rule *rule) {
    size_t target = 0;
    for (; finding; finding = finding->parent)
        for (size_t i = 1; i < rule->branch_count; i++)
            if (rule->branches[i].schema->resource == finding->schema->resource)
                target = i;
    return target;
}

/* `holds` is how the schema's `if` came out, which RULE_IF sets for the two rules after it. */
static void take_rule(WarningFinder *finder, Finding *parent, const Rule *rule, bool *holds) {
    switch (rule->kind) {
    case RULE_TYPE:
    case RULE_ANY_OF:
    case RULE_ONE_OF: take_alternatives(finder, parent, rule); break;
    case RULE_DYNAMIC_REF:
        take_in_place(finder, parent, rule, dynamic_target(parent, rule), true);
        break;
    case RULE_IF:
        *holds = parent->valid && passes(finder, rule->branches[0].schema, parent->instance);
        take_in_place(finder, parent, rule, 0, *holds);
        break;
    case RULE_THEN:
    case RULE_ELSE:
        if (!parent->valid || *holds == (rule->kind == RULE_THEN))
            take_in_place(finder, parent, rule, 0, true);
        break;
    default:
        for (size_t i = 0; i < rule->branch_count; i++)
            if (rule->kind != RULE_DEPENDENT_SCHEMAS ||
                speller_find_key(&finder->speller, parent->instance, rule->branches[i].name))
                take_in_place(finder, parent, rule, i, rule->kind != RULE_NOT);
    }
}

/* Adds all that the findings from `start` on apply to the same value. */
static void take_all_in_place(WarningFinder *finder, size_t start) {
    for (size_t at = start; at < finder->findings.count; at++) {
        Finding *finding = finder->findings.items[at];
        bool holds = false;
        FOR_RULES (rule, finding->schema)
            if (rule_is_in_place(rule) && rule->branch_count &&
                rule->applies_to & finding->instance->kind)
                take_rule(finder, finding, rule, &holds);
    }
}

/* Adds the findings for one member or item of the level's value, which `inner` describes. */
static void take_inner(WarningFinder *finder, const Level *level, Finding inner) {
    SchemaSets *sets = &finder->suspects.sets;
    bool is_evaluated = false;
    finder->value_count++;
    for (size_t at = level->end; at-- > level->start;) {
        Finding *parent = finder->findings.items[at];
        sets->branches.count = 0;
        schema_sets_add_branches(sets, parent->schema, inner.key, inner.index);
        FOR_LIST (each, sets->branches) {
            if ((each->rule->kind >= RULE_UNEVALUATED_PROPERTIES && is_evaluated) ||
                (each->rule->kind == RULE_CONTAINS &&
                 !passes(finder, each->branch->schema, inner.instance)))
                continue;
            inner.branch = each->branch;
            inner.valid = parent->valid;
            is_evaluated = true;
            take(finder, parent, each->rule, inner);
        }
    }
}

static void add_warning(WarningFinder *finder, const Level *level, Fault warning) {
    warning.is_examined = true;
    warning.site = warning.finding;
    warning.place = warning.subject;
    warning.depth = level->depth;
    if (finder->count++ < finder->limit)
        faults_add(&finder->warnings, &finder->arena, &warning);
    else
        finder->warnings.is_cut = true;
}

/* A member is deprecated at its key, unless only one of the forms that its value may take is. */
static void check_deprecation(WarningFinder *finder, const Level *level) {
    for (size_t at = level->start; at < level->end; at++) {
        Finding *finding = finder->findings.items[at];
        const Value *keyword = finding->valid ? schema_deprecation(finding->schema) : NULL;
        if (!keyword)
            continue;
        const Finding *entry = finding_entry(finding);
        bool is_key = entry->descent == DESCENT_MEMBER;
        for (const Finding *up = finding; up != entry; up = up->parent->parent)
            is_key &= rule_is_reference(up->parent->rule) || up->parent->rule->kind == RULE_ALL_OF;
        Rule *rule = ARENA_NEW(&finder->arena, Rule);
        *rule = (Rule){.kind = RULE_ANNOTATION,
                       .keyword = keyword,
                       .operand = keyword + 1,
                       .owner = finding->schema};
        add_warning(finder, level,
                    (Fault){.kind = FAULT_DEPRECATED,
                            .finding = new_rule_finding(finder, finding, rule),
                            .subject = is_key ? entry->key : level->value});
        return;
    }
}

/* Whether a schema names the key, matches it with a pattern, or takes the object for a map. */
static bool accounts_for(WarningFinder *finder, const Finding *finding, const Value *key) {
    SchemaSets *sets = &finder->suspects.sets;
    sets->branches.count = 0;
    schema_sets_add_branches(sets, finding->schema, key, 0);
    FOR_LIST (each, sets->branches)
        if (each->branch->name || each->branch->schema->always_passes != KINDS_ALL)
            return true;
    FOR_RULES (rule, finding->schema)
        if ((rule->kind == RULE_REQUIRED || rule->kind == RULE_DEPENDENT_REQUIRED ||
             rule->kind == RULE_DEPENDENT_SCHEMAS) &&
            name_table_find(rule->names, key) != NOT_FOUND)
            return true;
    return false;
}

static void check_spelling(WarningFinder *finder, const Level *level, const Value *key) {
    Fault best = {.kind = FAULT_TYPO, .key = key, .subject = key};
    size_t fewest = NO_TYPO;
    WordSketch sketch = word_sketch(value_text(key));
    for (size_t at = level->start; at < level->end; at++) {
        Finding *finding = finder->findings.items[at];
        if (accounts_for(finder, finding, key))
            return;
        const Rule *rule = finding->valid ? schema_rule(finding->schema, RULE_PROPERTIES) : NULL;
        for (size_t i = 0; rule && i < rule->branch_count; i++) {
            const Branch *branch = &rule->branches[i];
            if (!sketches_are_near(sketch, word_sketch(value_text(branch->name))))
                continue;
            size_t slips = typo_distance(value_text(key), value_text(branch->name));
            if (slips >= fewest || !branch->schema->may_pass ||
                speller_find_key(&finder->speller, level->value, branch->name))
                continue;
            fewest = slips;
            best.name = branch->name;
            best.finding = new_rule_finding(finder, finding, rule);
        }
    }
    if (best.name)
        add_warning(finder, level, best);
}

/* Whether the next suspect comes before `end`. */
static bool has_suspect_before(const WarningFinder *finder, const Value *end) {
    return finder->next < finder->suspects.values.count && !finder->warnings.is_cut &&
           finder->suspects.values.items[finder->next] < end;
}

static bool take_suspect(WarningFinder *finder, const Value *value) {
    bool is_next = has_suspect_before(finder, value + 1);
    finder->next += is_next;
    return is_next;
}

static void check_value(WarningFinder *finder, Level level);

/* The memory for a part that gave no warning is taken back, unless the speller has some of it. */
static void check_inner(WarningFinder *finder, const Level *level, Finding inner) {
    if (!has_suspect_before(finder, value_next(inner.instance)))
        return;
    ArenaMark mark = arena_mark(&finder->arena);
    size_t kept = finder->count + finder->speller.key_tables.count;
    take_inner(finder, level, inner);
    check_value(finder, (Level){inner.instance, level->end, 0, level->depth + 1});
    finder->findings.count = level->end;
    if (kept == finder->count + finder->speller.key_tables.count)
        arena_rewind(&finder->arena, mark);
}

static void check_value(WarningFinder *finder, Level level) {
    const Value *value = level.value;
    take_all_in_place(finder, level.start);
    level.end = finder->findings.count;
    size_t index = 0;
    if (take_suspect(finder, value))
        check_deprecation(finder, &level);
    if (value->kind == KIND_ARRAY) {
        FOR_ITEMS (item, value) {
            check_inner(finder, &level,
                        (Finding){.instance = item, .descent = DESCENT_ITEM, .index = index});
            index += value_item_count(item);
        }
    } else if (value->kind == KIND_OBJECT) {
        FOR_MEMBERS (key, value) {
            if (take_suspect(finder, key))
                check_spelling(finder, &level, key);
            if (has_suspect_before(finder, value_next(key + 1)))
                check_inner(finder, &level,
                            (Finding){.instance = key + 1, .descent = DESCENT_MEMBER, .key = key});
        }
    }
}

static NEVER_INLINE FaultList check_suspects(WarningFinder *finder, const Subject *subject,
                                             const Schema *schema) {
    if (!finder->last_taken)
        finder->last_taken = allocate_zeroed(finder->program->schemas.count, sizeof(size_t));
    arena_reset(&finder->arena);
    speller_reset(&finder->speller);
    finder->subject = subject;
    finder->warnings = (FaultList){0};
    finder->next = finder->count = finder->findings.count = 0;
    finder->value_count++;
    const Value *value = subject->value;
    Finding *root =
        new_finding(finder, (Finding){.schema = schema, .instance = value, .valid = true});
    LIST_PUSH(finder->findings, root);
    check_value(finder, (Level){.value = value});
    return finder->warnings;
}

FaultList find_warnings(WarningFinder *finder, const Subject *subject) {
    const Schema *schema = subject->schema ? subject->schema : finder->program->root;
    Suspects *suspects = &finder->suspects;
    suspects->values.count = 0;
    suspects_find(suspects, schema_set_of(&suspects->sets, schema), subject->value);
    return suspects->values.count ? check_suspects(finder, subject, schema) : (FaultList){0};
}
