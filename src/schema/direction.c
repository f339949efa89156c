/* --direction. A request need not have a `readOnly` property, and may not; likewise a response and
 * a `writeOnly` one. Such a property is called one-way here.
 *
 * The mark and the `required` may be in different schemas that `$ref` and `allOf` join, as when Pet
 * is all of Named, which requires "id", and of a schema that makes "id" read-only. Named may be
 * used elsewhere too, so Pet gets a copy of it with a shorter `required`. */
#include "schema/compiler.h"

typedef struct DirectionPass {
    Compiler *compiler;
    Text keyword; /* "readOnly" or "writeOnly" */
    Map marks; /* a schema's address to the schema that makes it one-way, or to the DirectionPass */
    /* For the schema in hand. */
    Map names;   /* of the one-way properties that it and those joined to it declare */
    Map visited; /* the addresses of those schemas */
    Map excused; /* a schema's address to itself, or to its copy that requires none of the names */
} DirectionPass;

static bool is_joining(const Rule *rule) {
    return rule->kind == RULE_REF || rule->kind == RULE_ALL_OF;
}

/* The schema's own `readOnly: true` or `writeOnly: true`, unless a `$ref` hides it. */
static const Value *own_mark(const DirectionPass *pass, const Schema *schema) {
    const Value *mark = value_member(schema->value, pass->keyword);
    bool is_hidden = schema->resource->dialect <= DRAFT_7 && schema_rule(schema, RULE_REF);
    return value_is_true(mark) && !is_hidden ? mark - 1 : NULL;
}

/* Of `schema` and those joined to it, the first that has the mark, or NULL. */
static const Schema *find_mark(DirectionPass *pass, const Schema *schema) {
    const void *known = map_get(&pass->marks, map_address(schema));
    if (known)
        return known == pass ? NULL : known;
    const Schema *marked = own_mark(pass, schema) ? schema : NULL;
    FOR_RULES (rule, schema)
        for (size_t i = 0; !marked && is_joining(rule) && i < rule->branch_count; i++)
            marked = find_mark(pass, rule->branches[i].schema);
    *map_slot(&pass->marks, map_address(schema)) = marked ? (void *)marked : (void *)pass;
    return marked;
}

static void collect_names(DirectionPass *pass, const Schema *schema) {
    void **is_visited = map_slot(&pass->visited, map_address(schema));
    if (*is_visited)
        return;
    *is_visited = pass;
    FOR_RULES (rule, schema) {
        for (size_t i = 0; i < rule->branch_count; i++) {
            const Branch *branch = &rule->branches[i];
            if (is_joining(rule))
                collect_names(pass, branch->schema);
            else if (rule->kind == RULE_PROPERTIES && find_mark(pass, branch->schema))
                *map_slot(&pass->names, value_text(branch->name)) = pass;
        }
    }
}

/* The same rule with the one-way names left out, in `*rule`. False if it has none. */
static bool shorten_required(DirectionPass *pass, Rule *rule) {
    size_t kept = 0;
    FOR_ITEMS (name, rule->operand)
        kept += !map_get(&pass->names, value_text(name));
    if (kept == rule->operand->length)
        return false;
    Value *list = new_name_list(pass->compiler, kept);
    FOR_ITEMS (name, rule->operand)
        if (!map_get(&pass->names, value_text(name)))
            name_list_add(list, name);
    require_names(pass->compiler, rule, list);
    return true;
}

static const Schema *excused_schema(DirectionPass *pass, const Schema *schema);

/* The same for the subschemas that a rule applies to the object itself. `not` and `if` ask a
 * question of it and demand nothing, so they are let be. */
static bool excuse_branches(DirectionPass *pass, Rule *rule) {
    if (!rule_is_in_place(rule) || rule->kind == RULE_NOT || rule->kind == RULE_IF ||
        rule->kind == RULE_DYNAMIC_REF)
        return false;
    Branch *copy = NULL;
    for (size_t i = 0; i < rule->branch_count; i++) {
        const Schema *excused = excused_schema(pass, rule->branches[i].schema);
        if (excused == rule->branches[i].schema)
            continue;
        if (!copy) {
            copy = ARENA_ARRAY(&pass->compiler->program->arena, Branch, rule->branch_count);
            memcpy(copy, rule->branches, rule->branch_count * sizeof *copy);
        }
        copy[i].schema = excused;
    }
    rule->branches = copy ? copy : rule->branches;
    return copy;
}

static bool excuse_rule(DirectionPass *pass, Rule *rule) {
    return rule->kind == RULE_REQUIRED ? shorten_required(pass, rule) : excuse_branches(pass, rule);
}

static Schema *copy_schema(Compiler *compiler, const Schema *schema) {
    Schema *copy = implied_schema(compiler, schema, schema->rule_count);
    Schema fresh = *copy;
    *copy = *schema;
    copy->rules = fresh.rules;
    copy->number = fresh.number;
    copy->is_implied = true;
    for (size_t i = 0; i < schema->rule_count; i++) {
        copy->rules[i] = schema->rules[i];
        copy->rules[i].owner = copy;
    }
    return copy;
}

static const Schema *excused_schema(DirectionPass *pass, const Schema *schema) {
    const Schema *known = map_get(&pass->excused, map_address(schema));
    if (known)
        return known;
    Schema *copy = NULL;
    for (size_t i = 0; i < schema->rule_count; i++) {
        Rule rule = schema->rules[i];
        if (!excuse_rule(pass, &rule))
            continue;
        rule.owner = copy = copy ? copy : copy_schema(pass->compiler, schema);
        copy->rules[i] = rule;
    }
    return *map_slot(&pass->excused, map_address(schema)) = copy ? copy : (Schema *)schema;
}

static void excuse_one_way_properties(DirectionPass *pass, Schema *schema) {
    collect_names(pass, schema);
    for (size_t i = 0; pass->names.count && i < schema->rule_count; i++)
        excuse_rule(pass, &schema->rules[i]);
    Map *maps[] = {&pass->names, &pass->visited, &pass->excused};
    for (size_t i = 0; i < COUNT_OF(maps); i++) {
        map_free(maps[i]);
        *maps[i] = (Map){0};
    }
}

static void forbid_one_way_properties(DirectionPass *pass, const Schema *schema) {
    const Rule *rule = schema_rule(schema, RULE_PROPERTIES);
    for (size_t i = 0; rule && i < rule->branch_count; i++) {
        Branch *branch = &rule->branches[i];
        /* A copy shares its branches with its original, which may have had its turn. */
        const Schema *marked = branch->schema->is_implied ? NULL : find_mark(pass, branch->schema);
        if (marked)
            branch->schema = implied_false(pass->compiler, marked, own_mark(pass, marked));
    }
}

void apply_direction(Compiler *compiler) {
    bool is_request = compiler->options->direction == DIRECTION_REQUEST;
    DirectionPass pass = {.compiler = compiler,
                          .keyword = is_request ? TEXT("readOnly") : TEXT("writeOnly")};
    const Program *program = compiler->program;
    /* Copies join the list as they are made, and have their turn too. */
    for (size_t i = 0; i < program->schemas.count; i++)
        excuse_one_way_properties(&pass, program->schemas.items[i]);
    for (size_t i = 0; i < program->schemas.count; i++)
        forbid_one_way_properties(&pass, program->schemas.items[i]);
    map_free(&pass.marks);
}
