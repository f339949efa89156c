/* The formulas of subschemas, and of the rules that apply them. A subschema stays a closed
 * OP_SCHEMA until formula_for_kind opens it, and those of members and items stay closed even then.
 * So recursion needs no care here, and what the search does not visit is never translated. */
#include "compat/translate.h"

#include "compat/formats.h"

Formula subschema_formula(Solver *solver, const Subschema *subschema) {
    const Schema *schema = subschema->same->schema;
    if (schema->rule_count == 1 && schema->rules->kind == RULE_FALSE && !schema->rules->loop)
        return NOTHING;
    /* A subschema with no rules may still have examples. */
    if (!schema->rule_count && (solver->style == STYLE_SMALL || schema->value->kind != KIND_OBJECT))
        return ANYTHING;
    return formula_atom(solver, (Atom){OP_SCHEMA, .subschema = subschema->same});
}

static Formula target_formula(Solver *solver, const Subschema *owner, const Rule *rule,
                              size_t index) {
    return subschema_formula(solver, rule_target(solver, owner, rule, index));
}

static Formula any_target(Solver *solver, const Subschema *owner, const Rule *rule, size_t first,
                          size_t end) {
    size_t start = parts_begin(solver);
    for (size_t i = first; i < end; i++)
        parts_push(solver, target_formula(solver, owner, rule, i));
    return formula_any(solver, start);
}

/* Two branches pass if two in one half do, or one in each. That is smaller than all the pairs. */
static Formula two_targets(Solver *solver, const Subschema *owner, const Rule *rule, size_t first,
                           size_t end) {
    if (end - first < 2)
        return NOTHING;
    size_t middle = (first + end) / 2, start = parts_begin(solver);
    Formula left = any_target(solver, owner, rule, first, middle);
    parts_push(solver, formula_and(solver, left, any_target(solver, owner, rule, middle, end)));
    parts_push(solver, two_targets(solver, owner, rule, first, middle));
    parts_push(solver, two_targets(solver, owner, rule, middle, end));
    return formula_any(solver, start);
}

static Formula additional_key(Solver *solver, const Subschema *owner) {
    size_t start = parts_begin(solver);
    FOR_RULES (rule, owner->schema) {
        if (rule->kind == RULE_PROPERTIES) {
            size_t names = parts_begin(solver);
            for (size_t i = 0; i < rule->branch_count; i++)
                parts_push(solver, constant_of(solver, rule->branches[i].name)->number);
            parts_push(solver, formula_set(solver, OP_AMONG, names));
        }
        for (size_t i = 0; rule->kind == RULE_PATTERN_PROPERTIES && i < rule->branch_count; i++)
            parts_push(solver, pattern_formula(solver, owner, rule, rule->branches[i].pattern));
    }
    return formula_not(formula_any(solver, start));
}

Formula branch_key(Solver *solver, const Subschema *owner, const Rule *rule, size_t index) {
    const Branch *branch = &rule->branches[index];
    if (rule->kind == RULE_PROPERTIES)
        return formula_equals(solver, constant_of(solver, branch->name));
    if (rule->kind == RULE_PATTERN_PROPERTIES)
        return pattern_formula(solver, owner, rule, branch->pattern);
    return additional_key(solver, owner);
}

bool rule_is_conjunctive(const Rule *rule) {
    switch (rule->kind) {
    case RULE_TYPE:
    case RULE_ANY_OF:
    case RULE_ONE_OF:
    case RULE_NOT:
    case RULE_IF:
    case RULE_CONTENT:
    case RULE_CONTAINS: return false;
    default: return rule->branch_count;
    }
}

static Formula applied_formula(Solver *solver, const Application *application, Formula inner) {
    const Subschema *owner = application->owner;
    const Rule *rule = application->rule;
    const Value *name = rule->branches[application->index].name;
    switch (rule->kind) {
    case RULE_THEN:
    case RULE_ELSE: {
        Formula test = target_formula(solver, owner, schema_rule(owner->schema, RULE_IF), 0);
        return formula_implies(solver, rule->kind == RULE_THEN ? test : formula_not(test), inner);
    }
    case RULE_DEPENDENT_SCHEMAS:
        return formula_implies(solver, formula_has(solver, constant_of(solver, name)), inner);
    case RULE_PROPERTIES: return formula_property(solver, constant_of(solver, name), inner);
    case RULE_PATTERN_PROPERTIES:
    case RULE_ADDITIONAL_PROPERTIES: {
        Formula key = branch_key(solver, owner, rule, application->index);
        return formula_members(solver, formula_and(solver, key, application->key), inner);
    }
    case RULE_PROPERTY_NAMES:
        return formula_members(solver, formula_and(solver, formula_not(inner), application->key),
                               NOTHING);
    case RULE_PREFIX_ITEMS: return formula_item(solver, application->index, inner);
    case RULE_ITEMS: return formula_items(solver, rule->limit, inner);
    case RULE_UNEVALUATED_PROPERTIES:
    case RULE_UNEVALUATED_ITEMS: return unevaluated_formula(solver, application, inner);
    default: return inner;
    }
}

Formula application_formula(Solver *solver, const Application *application, Formula inner) {
    Formula applies = formula_kinds(solver, application->rule->applies_to);
    return formula_implies(solver, applies, applied_formula(solver, application, inner));
}

static Formula contains_formula(Solver *solver, const Contains *contains, Formula inner) {
    Formula too_many =
        contains->max == SIZE_MAX ? NOTHING : formula_count(solver, 0, inner, contains->max + 1);
    return formula_and(solver, formula_count(solver, 0, inner, contains->min),
                       formula_not(too_many));
}

static Formula applicator_formula(Solver *solver, const Subschema *owner, const Rule *rule) {
    size_t count = rule_target_count(rule), start = parts_begin(solver);
    switch (rule->kind) {
    case RULE_IF: return ANYTHING;
    case RULE_NOT: return formula_not(target_formula(solver, owner, rule, 0));
    case RULE_ANY_OF: return any_target(solver, owner, rule, 0, count);
    case RULE_ONE_OF:
        parts_push(solver, any_target(solver, owner, rule, 0, count));
        parts_push(solver, formula_not(two_targets(solver, owner, rule, 0, count)));
        return formula_all(solver, start);
    case RULE_CONTAINS:
        return contains_formula(solver, rule->contains, target_formula(solver, owner, rule, 0));
    default:
        for (size_t i = 0; i < count; i++) {
            Application branch = {owner, rule, i, ANYTHING};
            Formula inner = target_formula(solver, owner, rule, i);
            parts_push(solver, applied_formula(solver, &branch, inner));
        }
        return formula_all(solver, start);
    }
}

Formula rule_formula(Solver *solver, const Subschema *owner, const Rule *rule) {
    if (rule->kind >= RULE_ANNOTATION)
        return ANYTHING;
    if (rule->kind == RULE_TYPE && rule->branch_count) {
        Formula is_named = assertion_formula(solver, owner, rule);
        return formula_or(solver, is_named, any_target(solver, owner, rule, 0, rule->branch_count));
    }
    if (rule->kind < RULE_REF || rule->kind == RULE_CONTENT)
        return assertion_formula(solver, owner, rule);
    Formula applies = formula_kinds(solver, rule->applies_to);
    return formula_implies(solver, applies, applicator_formula(solver, owner, rule));
}

static Formula open_subschema(Solver *solver, const Subschema *subschema, Kinds kind) {
    const Schema *schema = subschema->schema;
    size_t start = parts_begin(solver);
    FOR_RULES (rule, schema) {
        if (!(rule->applies_to & kind))
            continue;
        Formula part = formula_for_kind(solver, rule_formula(solver, subschema, rule), kind);
        parts_push(solver, part);
        if (part == NOTHING)
            break;
    }
    const Format *format =
        solver->meets_formats && kind == KIND_STRING ? annotated_format(schema->value) : NULL;
    if (format && !schema_rule(schema, RULE_FORMAT))
        parts_push(solver, formula_atom(solver, (Atom){OP_FORMAT, .format = format}));
    return formula_all(solver, start);
}

static Formula conjunction_for_kind(Solver *solver, const Node *node, Kinds kind) {
    size_t start = parts_begin(solver);
    Formula part = ANYTHING;
    for (size_t i = 0; i < node->atom.part_count && part != NOTHING; i++) {
        part = formula_for_kind(solver, node->parts[i], kind);
        parts_push(solver, part);
    }
    return formula_all(solver, start);
}

static Formula among_for_kind(Solver *solver, const Node *node, Kinds kind) {
    if (kind & KINDS_CONTAINER)
        return among_containers(solver, node, kind);
    Kinds equal_kinds = kind & (KIND_INTEGER | KIND_WHOLE) ? KIND_INTEGER | KIND_WHOLE : kind;
    for (size_t i = 0; i < node->atom.part_count; i++)
        if (solver->constants.items[node->parts[i]]->value->kind & equal_kinds)
            return kind == KIND_NULL ? ANYTHING : node->formula;
    return NOTHING;
}

static Formula expand(Solver *solver, const Node *node, Kinds kind) {
    switch (node->atom.op) {
    case OP_AND: return conjunction_for_kind(solver, node, kind);
    case OP_SCHEMA: return open_subschema(solver, node->atom.subschema, kind);
    case OP_AMONG: return among_for_kind(solver, node, kind);
    default: return kind & KINDS_CONTAINER ? declared_in_container(solver, node, kind) : ANYTHING;
    }
}

Formula formula_for_kind(Solver *solver, Formula formula, Kinds kind) {
    Node *node = node_of(solver, formula);
    Formula sign = formula_is_negated(formula);
    if (node->atom.op == OP_KINDS)
        return (node->atom.count & kind ? ANYTHING : NOTHING) ^ sign;
    if (node->atom.op == OP_TRUE || node->atom.op > OP_AMONG)
        return formula;
    Formula *known = &node->by_kind[__builtin_ctz(kind)];
    if (node->expanded & kind)
        return *known ^ sign;
    /* Only dynamic references can lead in a circle on one value, and the engine refuses that. */
    if (node->expanding & kind || !solver_enter(solver))
        return formula_unknown(solver, NULL);
    node->expanding |= kind;
    *known = expand(solver, node, kind);
    node->expanding &= (Kinds)~kind;
    node->expanded |= kind;
    solver_leave(solver);
    return *known ^ sign;
}
