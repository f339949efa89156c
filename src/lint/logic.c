/* Keywords that contradict each other, or that leave another with nothing to do. Each warning is
 * proved. A schema that nothing passes gets one warning, at its innermost cause. */
#include "compat/logic.h"

#include "compat/wording.h"
#include "lint/linter.h"

enum { DEEPEST_CAUSE = 200 };

/* Whether the rule is in the source as it is, and not made to give another keyword its meaning. */
static bool is_written(const Rule *rule) {
    return rule->keyword && rule_operand(rule) == rule->keyword + 1;
}

static const char *type_names(Linter *linter, Kinds kinds) {
    Buffer names = {0};
    add_kind_names(&names, kinds);
    Text kept = arena_copy(&linter->arena, buffer_text(&names));
    buffer_free(&names);
    return kept.data;
}

static void lint_choices(Linter *linter, const Rule *rule, Kinds types) {
    const Value *operand = rule_operand(rule), *first = NULL;
    Kinds equal = types & KIND_INTEGER ? types | KIND_WHOLE : types;
    size_t count = 0;
    for (const Value *value = operand + (rule->kind == RULE_ENUM); value < value_next(operand);
         value = value_next(value))
        if (!(value->kind & equal) && !count++)
            first = value;
    if (!first)
        return;
    Text more = count > 1 ? arena_printf(&linter->arena, " and %zu more", count - 1) : TEXT("");
    LINT_WARN(linter, rule->owner, first, "%s%s in %s can never be valid, since the type is %s",
              lint_show(linter, first), more.data, lint_show(linter, rule->keyword),
              type_names(linter, types))
        ->rule = TEXT("excluded-value");
}

static void lint_against_type(Linter *linter, const Schema *schema, bool wants_choices) {
    const Rule *type = schema_rule(schema, RULE_TYPE);
    if (!type || type->branch_count || linter->program->options.leniency)
        return;
    FOR_RULES (rule, schema) {
        if (!is_written(rule) || rule->kind == RULE_FORMAT || rule->kind >= RULE_ANNOTATION)
            continue;
        if (wants_choices && (rule->kind == RULE_ENUM || rule->kind == RULE_CONST))
            lint_choices(linter, rule, type->types);
        else if (!wants_choices && !(rule->applies_to & type->types))
            LINT_WARN(linter, schema, rule->keyword, "%s has no effect, since the type is %s",
                      lint_show(linter, rule->keyword), type_names(linter, type->types))
                ->rule = TEXT("inapplicable-keyword");
    }
}

/* `false`, and the ways to write it in draft 4, which has no such schema. */
static bool is_meant_to_refuse(const Schema *schema) {
    const Rule *negation = schema_rule(schema, RULE_NOT), *choices = schema_rule(schema, RULE_ENUM);
    return schema_rule(schema, RULE_FALSE) || (choices && !choices_count(choices->choices)) ||
           (negation && !negation->branches->schema->rule_count);
}

/* Whether the property's schema refuses every value by mistake, and so has a warning of its own. */
static bool has_unsatisfiable_schema(Linter *linter, const Joined *joined, const Value *name) {
    for (size_t i = 0; i < joined->certain_count; i++) {
        const Rule *properties = schema_rule(joined->members[i].schema, RULE_PROPERTIES);
        size_t number = properties ? name_table_find(properties->names, name) : NOT_FOUND;
        if (number == NOT_FOUND)
            continue;
        const Schema *own = properties->branches[number].schema;
        while (own->rule_count == 1 && own->rules->kind == RULE_REF)
            own = own->rules->branches->schema;
        if (!is_meant_to_refuse(own) && logic_refuses_all(linter->logic, own, KINDS_ALL))
            return true;
    }
    return false;
}

/* Returns whether it found one, now or for an earlier schema. */
static bool lint_required(Linter *linter, const Schema *schema, const Joined *joined,
                          const Rule *required) {
    bool is_found = false;
    FOR_ITEMS (name, rule_operand(required)) {
        if (!logic_forbids(linter->logic, schema, name) ||
            has_unsatisfiable_schema(linter, joined, name))
            continue;
        const Value *place = is_written(required) ? name : required->keyword;
        LINT_WARN(linter, required->owner, place,
                  "the property %s is required but also forbidden, so no object can be valid",
                  lint_show(linter, name))
            ->rule = TEXT("required-but-forbidden");
        is_found = true;
    }
    return is_found;
}

/* The names may come from a schema that `$ref` or `allOf` brings in. */
static bool lint_all_required(Linter *linter, const Schema *schema) {
    if (!logic_refuses_all(linter->logic, schema, KIND_OBJECT))
        return false;
    joiner_add(&linter->joiner, schema, true);
    const Joined *joined = joiner_join(&linter->joiner);
    bool is_found = false;
    for (size_t i = 0; i < joined->certain_count; i++) {
        const Rule *required = schema_rule(joined->members[i].schema, RULE_REQUIRED);
        is_found |= required && lint_required(linter, schema, joined, required);
    }
    joiner_free(&linter->joiner);
    return is_found;
}

/* One cause, such as a keyword that is ignored, often shadows many. They share a warning. */
static void lint_one_of(Linter *linter, const Rule *rule) {
    size_t count = 0, first = 0, rival = NOT_FOUND;
    for (size_t i = 0, other; i < rule->branch_count; i++) {
        if (logic_is_never_alone(linter->logic, rule, i, &other) && !count++) {
            first = i;
            rival = other;
        }
    }
    if (!count)
        return;
    Arena *arena = &linter->arena;
    Text why = rival == NOT_FOUND ? TEXT("the others take")
                                  : arena_printf(arena, "alternative %zu takes", rival + 1);
    Text more = count > 1 ? arena_printf(arena, "; nor can %zu more", count - 1) : TEXT("");
    LINT_WARN(
        linter, rule->owner, rule->branches[first].schema->value,
        "alternative %zu of \"oneOf\" can never be the only match, since %s all that it does%s",
        first + 1, why.data, more.data)
        ->rule = TEXT("shadowed-alternative");
}

static bool is_required(const Schema *schema, const Value *name) {
    const Rule *required = schema_rule(schema, RULE_REQUIRED);
    return required && name_table_find(required->names, name) != NOT_FOUND;
}

static bool is_own_cause(Linter *linter, const Schema *schema, size_t depth);

/* Whether nothing passes one of its branches, which is then the one to blame. Of a circle of
 * schemas that each need the next, the last to be reached is blamed. */
static bool has_inner_cause(Linter *linter, const Rule *rule, size_t depth) {
    if (rule->kind == RULE_NOT || rule->kind == RULE_IF || depth == DEEPEST_CAUSE)
        return false;
    for (size_t i = 0; i < rule->branch_count; i++) {
        const Schema *inner = rule->branches[i].schema;
        bool matters = rule->kind == RULE_PROPERTIES
                           ? is_required(rule->owner, rule->branches[i].name)
                           : rule->kind <= RULE_ONE_OF || !is_meant_to_refuse(inner);
        if (matters && map_get(&linter->blamed, map_address(inner)) != linter &&
            logic_refuses_all(linter->logic, inner, KINDS_ALL)) {
            is_own_cause(linter, inner, depth + 1);
            return true;
        }
    }
    return false;
}

/* For a schema that nothing passes. `blamed` has the linter while this is being worked out, and
 * then the schema if it is its own cause, or else its rules. */
static bool is_own_cause(Linter *linter, const Schema *schema, size_t depth) {
    const void *known = map_get(&linter->blamed, map_address(schema));
    if (known)
        return known == schema;
    *map_slot(&linter->blamed, map_address(schema)) = linter;
    bool is_own = !is_meant_to_refuse(schema);
    FOR_RULES (rule, schema)
        is_own = is_own && !has_inner_cause(linter, rule, depth);
    *map_slot(&linter->blamed, map_address(schema)) = is_own ? (void *)schema : schema->rules;
    return is_own;
}

void lint_logic(Linter *linter, const Schema *schema) {
    lint_against_type(linter, schema, false);
    size_t count = linter->found.list.count;
    lint_bounds(linter, schema);
    lint_against_type(linter, schema, true);
    const Rule *one_of = schema_rule(schema, RULE_ONE_OF);
    if (one_of)
        lint_one_of(linter, one_of);
    bool is_explained = lint_all_required(linter, schema) || linter->found.list.count > count;
    if (!is_explained && logic_refuses_all(linter->logic, schema, KINDS_ALL) &&
        is_own_cause(linter, schema, 0))
        LINT_WARN(linter, schema, schema->value, "no value can pass this schema")->rule =
            TEXT("unsatisfiable-schema");
}
