/* Cuts a subschema into the demands that can each break by themselves. */
#include "compat/breaks.h"

typedef struct Cutter {
    Solver *solver;
    const Subschema *owner;
    const Site *site;
    Demands demands;
} Cutter;

/* `formula` is for the kinds that the rule applies to. */
static void add(Cutter *cutter, const Rule *rule, Demand demand) {
    Solver *solver = cutter->solver;
    demand.at.owner = cutter->owner;
    demand.at.rule = rule;
    demand.keyword = demand.keyword ? demand.keyword : rule->keyword;
    demand.formula =
        formula_implies(solver, formula_kinds(solver, rule->applies_to), demand.formula);
    if (demand.formula != ANYTHING)
        LIST_PUSH(cutter->demands, demand);
}

static void add_names(Cutter *cutter, const Rule *rule, const Value *names, const Value *trigger) {
    Solver *solver = cutter->solver;
    Formula applies = trigger ? formula_has(solver, constant_of(solver, trigger)) : ANYTHING;
    FOR_ITEMS (name, names) {
        Formula has = formula_has(solver, constant_of(solver, name));
        add(cutter, rule,
            (Demand){.formula = formula_implies(solver, applies, has),
                     .name = name,
                     .trigger = trigger});
    }
}

static void add_branch(Cutter *cutter, const Rule *rule, size_t index, Formula key) {
    Solver *solver = cutter->solver;
    Application at = {cutter->owner, rule, index, key};
    Formula inner = subschema_formula(solver, rule_target(solver, cutter->owner, rule, index));
    add(cutter, rule, (Demand){at, .formula = application_formula(solver, &at, inner)});
}

/* Each property that only the accepting schema declares is a break of its own. */
static void add_other_members(Cutter *cutter, const Rule *rule) {
    Solver *solver = cutter->solver;
    const Rule *own = schema_rule(cutter->owner->schema, RULE_PROPERTIES);
    size_t start = parts_begin(solver);
    for (size_t i = 0; cutter->site && i < cutter->site->accepting.count; i++) {
        const Schema *other = cutter->site->accepting.items[i].subschema->schema;
        const Rule *declared = schema_rule(other, RULE_PROPERTIES);
        for (size_t j = 0; declared && j < declared->branch_count; j++) {
            if (own && name_table_find(own->names, declared->branches[j].name) != NOT_FOUND)
                continue;
            const Constant *name = constant_of(solver, declared->branches[j].name);
            parts_push(solver, name->number);
            add_branch(cutter, rule, 0, formula_equals(solver, name));
        }
    }
    add_branch(cutter, rule, 0, formula_not(formula_set(solver, OP_AMONG, start)));
}

static void add_contains(Cutter *cutter, const Rule *rule) {
    Solver *solver = cutter->solver;
    const Contains *contains = rule->contains;
    Formula inner = subschema_formula(solver, rule_target(solver, cutter->owner, rule, 0));
    add(cutter, rule,
        (Demand){.formula = formula_count(solver, 0, inner, contains->min),
                 .keyword = contains->min_keyword});
    if (contains->max != SIZE_MAX)
        add(cutter, rule,
            (Demand){.formula = formula_not(formula_count(solver, 0, inner, contains->max + 1)),
                     .keyword = contains->max_keyword});
}

static void add_rule(Cutter *cutter, const Rule *rule) {
    switch (rule->kind) {
    case RULE_REQUIRED: add_names(cutter, rule, rule_operand(rule), NULL); break;
    case RULE_DEPENDENT_REQUIRED:
        FOR_MEMBERS (key, rule_operand(rule))
            if (key[1].kind == KIND_ARRAY)
                add_names(cutter, rule, key + 1, key);
        break;
    case RULE_ADDITIONAL_PROPERTIES:
    case RULE_UNEVALUATED_PROPERTIES: add_other_members(cutter, rule); break;
    case RULE_CONTAINS: add_contains(cutter, rule); break;
    default:
        if (!rule_is_conjunctive(rule))
            add(cutter, rule,
                (Demand){.formula = rule_formula(cutter->solver, cutter->owner, rule)});
        for (size_t i = 0; rule_is_conjunctive(rule) && i < rule_target_count(rule); i++)
            add_branch(cutter, rule, i, ANYTHING);
    }
}

Demands demands_of(Solver *solver, const Subschema *subschema, const Site *site) {
    Cutter cutter = {solver, subschema, .site = site};
    FOR_RULES (rule, subschema->schema)
        add_rule(&cutter, rule);
    return cutter.demands;
}
