/* The formulas of the rules that look at a value alone. */
#include "compat/formats.h"
#include "compat/translate.h"

/* Notes where an atom came from, for trying it on a value and for saying why an answer is unknown.
 */
static Formula atom_from(Solver *solver, Atom atom, const Subschema *owner, const Rule *rule) {
    Node *node = node_of(solver, formula_atom(solver, atom));
    if (!node->rule) {
        node->rule = rule;
        node->owner = owner;
    }
    return node->formula;
}

Formula formula_unknown(Solver *solver, const Rule *rule) {
    return atom_from(solver, (Atom){OP_OPAQUE, .count = SIZE_MAX, .index = solver->nodes.count},
                     NULL, rule);
}

Formula keyword_formula(Solver *solver, const Value *keyword) {
    return keyword ? formula_equals(solver, constant_of(solver, keyword + 1)) : ANYTHING;
}

/* Two rules give the same atom only if they mean the same. */
static Formula opaque(Solver *solver, const Subschema *owner, const Rule *rule) {
    Atom atom = {OP_OPAQUE, .count = rule->kind};
    if (rule->kind == RULE_CONTENT) {
        atom.key = keyword_formula(solver, rule->content->encoding);
        atom.value = keyword_formula(solver, rule->content->media_type);
        if (rule->branch_count)
            atom.subschema = rule_target(solver, owner, rule, 0)->same;
    } else if (rule->kind == RULE_UNAVAILABLE) {
        /* The message names the document, and the reference its part. Under a meta-schema that
         * cannot be had, nothing is known of the keywords, so no two schemas are alike. */
        atom.constant = constant_of(solver, new_string(solver, rule->unavailable->message));
        atom.key = keyword_formula(solver, rule->keyword);
        atom.index = rule->owner->resource->unavailable ? owner->number + 1 : 0;
    } else if (rule->kind == RULE_TYPE) {
        atom.index = rule->types;
    } else if (rule->keyword) {
        atom.constant = constant_of(solver, rule_operand(rule));
    }
    return atom_from(solver, atom, owner, rule);
}

Formula pattern_formula(Solver *solver, const Subschema *owner, const Rule *rule,
                        const Regex *regex) {
    if (regex_matches_everything(regex))
        return ANYTHING;
    Pattern *pattern = pattern_of_regex(solver, regex, owner->side->matcher);
    return atom_from(solver, (Atom){OP_PATTERN, .pattern = pattern}, owner, rule);
}

static Formula among(Solver *solver, const Choices *choices) {
    size_t start = parts_begin(solver);
    for (size_t i = 0; i < choices_count(choices); i++)
        parts_push(solver, constant_of(solver, choices_at(choices, i))->number);
    return formula_set(solver, OP_AMONG, start);
}

static Formula compared(Solver *solver, Op op, const Subschema *owner, const Rule *rule) {
    const Constant *number = constant_of(solver, rule_operand(rule));
    return atom_from(solver, (Atom){op, .constant = number}, owner, rule);
}

static Formula size_at_most(Solver *solver, size_t most) {
    return most == SIZE_MAX ? ANYTHING : formula_not(formula_size(solver, most + 1));
}

static Formula has_all(Solver *solver, const Value *names) {
    size_t start = parts_begin(solver);
    FOR_ITEMS (name, names)
        parts_push(solver, formula_has(solver, constant_of(solver, name)));
    return formula_all(solver, start);
}

static Formula has_dependents(Solver *solver, const Value *dependencies) {
    size_t start = parts_begin(solver);
    FOR_MEMBERS (key, dependencies) {
        if (key[1].kind != KIND_ARRAY)
            continue;
        Formula is_present = formula_has(solver, constant_of(solver, key));
        parts_push(solver, formula_implies(solver, is_present, has_all(solver, key + 1)));
    }
    return formula_all(solver, start);
}

static Formula has_format(Solver *solver, const Subschema *owner, const Rule *rule) {
    const FormatCheck *check = rule->format;
    if (check->pattern)
        return pattern_formula(solver, owner, rule, check->pattern);
    if (!check->built_in)
        return opaque(solver, owner, rule);
    if (check->built_in->is_for_numbers)
        return number_format_formula(solver, check->built_in);
    return atom_from(solver, (Atom){OP_FORMAT, .format = check->built_in}, owner, rule);
}

/* For the kinds that the rule applies to, and with no leniency. */
static Formula strict_formula(Solver *solver, const Subschema *owner, const Rule *rule) {
    switch (rule->kind) {
    case RULE_FALSE: return rule->loop ? opaque(solver, owner, rule) : NOTHING;
    case RULE_TYPE:
        solver->tells_1_from_1_0 |= !(rule->types & KIND_INTEGER) != !(rule->types & KIND_WHOLE);
        return formula_kinds(solver, rule->types);
    case RULE_CONST:
    case RULE_ENUM: return among(solver, rule->choices);
    case RULE_MULTIPLE_OF: return compared(solver, OP_MULTIPLE, owner, rule);
    case RULE_MINIMUM: return compared(solver, OP_AT_LEAST, owner, rule);
    case RULE_MAXIMUM: return formula_not(compared(solver, OP_ABOVE, owner, rule));
    case RULE_EXCLUSIVE_MINIMUM: return compared(solver, OP_ABOVE, owner, rule);
    case RULE_EXCLUSIVE_MAXIMUM: return formula_not(compared(solver, OP_AT_LEAST, owner, rule));
    case RULE_MIN_LENGTH:
    case RULE_MIN_ITEMS:
    case RULE_MIN_PROPERTIES: return formula_size(solver, rule->limit);
    case RULE_MAX_LENGTH:
    case RULE_MAX_ITEMS:
    case RULE_MAX_PROPERTIES: return size_at_most(solver, rule->limit);
    case RULE_PATTERN: return pattern_formula(solver, owner, rule, rule->pattern);
    case RULE_FORMAT: return has_format(solver, owner, rule);
    case RULE_UNIQUE_ITEMS: return formula_atom(solver, (Atom){.op = OP_UNIQUE});
    case RULE_REQUIRED: return has_all(solver, rule_operand(rule));
    case RULE_DEPENDENT_REQUIRED: return has_dependents(solver, rule_operand(rule));
    default: return opaque(solver, owner, rule);
    }
}

/* The kinds for which --stringy-numbers or --loose-booleans may change a rule's verdict. */
static Kinds lenient_kinds(const Rule *rule) {
    switch (rule->kind) {
    case RULE_TYPE:
        return rule->types & (KINDS_NUMBER | KIND_BOOLEAN)
                   ? (KIND_STRING | KIND_INTEGER) & ~rule->types
                   : 0;
    case RULE_CONST:
    case RULE_ENUM: return rule->choices->kinds;
    case RULE_UNIQUE_ITEMS: return KIND_ARRAY;
    case RULE_MULTIPLE_OF:
    case RULE_MINIMUM:
    case RULE_MAXIMUM:
    case RULE_EXCLUSIVE_MINIMUM:
    case RULE_EXCLUSIVE_MAXIMUM:
    case RULE_FORMAT: return rule->applies_to & KINDS_NUMBER ? KIND_STRING : 0;
    default: return 0;
    }
}

Formula assertion_formula(Solver *solver, const Subschema *owner, const Rule *rule) {
    Formula formula = strict_formula(solver, owner, rule);
    Kinds lenient = owner->side->program->options.leniency ? lenient_kinds(rule) : 0;
    if (lenient) {
        Formula is_lenient = formula_kinds(solver, lenient);
        Formula leniently = formula_implies(solver, is_lenient, opaque(solver, owner, rule));
        formula = formula_and(solver, leniently, formula_or(solver, is_lenient, formula));
    }
    return formula_implies(solver, formula_kinds(solver, rule->applies_to), formula);
}

static Formula equals_container(Solver *solver, const Value *container) {
    size_t start = parts_begin(solver), index = 0;
    parts_push(solver, size_at_most(solver, container->length));
    if (container->kind == KIND_ARRAY) {
        parts_push(solver, formula_size(solver, container->length));
        FOR_ITEMS (item, container) {
            Formula equals = formula_equals(solver, constant_of(solver, item));
            parts_push(solver, formula_item(solver, index++, equals));
        }
    } else {
        FOR_MEMBERS (key, container) {
            const Constant *name = constant_of(solver, key);
            Formula differs = formula_not(formula_equals(solver, constant_of(solver, key + 1)));
            parts_push(solver, formula_not(formula_property(solver, name, differs)));
        }
    }
    return formula_all(solver, start);
}

Formula among_containers(Solver *solver, const Node *among, Kinds kind) {
    size_t start = parts_begin(solver);
    for (size_t i = 0; i < among->atom.part_count; i++) {
        const Value *value = solver->constants.items[among->parts[i]]->value;
        if (value->kind == kind)
            parts_push(solver, equals_container(solver, value));
    }
    return formula_any(solver, start);
}
