/* What Kubernetes reads into a schema beyond JSON Schema, for SchemaOptions.kubernetes and
 * closed_objects. What only lets more values pass, such as `nullable`, is in the profile. */
#include "schema/compiler.h"

static bool has_flag(const Schema *schema, Text name) {
    return value_is_true(value_member(schema->value, name));
}

static bool keeps_unknown_fields(const Schema *schema) {
    return has_flag(schema, TEXT("x-kubernetes-preserve-unknown-fields"));
}

static Rule *own_rule(Schema *schema, RuleKind kind) {
    const Rule *rule = schema_rule(schema, kind);
    return rule ? &schema->rules[rule - schema->rules] : NULL;
}

/* The `unevaluated*` rules have to stay last. Nothing points at them, so they can move. */
static void insert_rule(Schema *schema, Rule rule) {
    size_t at = schema->rule_count++;
    for (; at > 0 && (schema->rules[at - 1].kind == RULE_UNEVALUATED_PROPERTIES ||
                      schema->rules[at - 1].kind == RULE_UNEVALUATED_ITEMS);
         at--)
        schema->rules[at] = schema->rules[at - 1];
    rule.owner = schema;
    schema->rules[at] = rule;
}

/* The flag needs no `type`, nor an `anyOf` or `oneOf` that says the same in the standard's words.
 */
static void require_int_or_string(Schema *schema) {
    const Value *flag = value_member(schema->value, TEXT("x-kubernetes-int-or-string"));
    if (!value_is_true(flag) || schema_rule(schema, RULE_TYPE) ||
        schema_rule(schema, RULE_ANY_OF) || schema_rule(schema, RULE_ONE_OF))
        return;
    insert_rule(schema, (Rule){.kind = RULE_TYPE,
                               .applies_to = KINDS_ALL,
                               .keyword = flag - 1,
                               .operand = flag,
                               .types = KIND_INTEGER | KIND_STRING});
}

/* Schemas that are made strict by a script have `additionalProperties: false` even here. */
static void allow_unknown_fields(Compiler *compiler, Schema *schema) {
    Rule *rule = own_rule(schema, RULE_ADDITIONAL_PROPERTIES);
    if (rule && rule->operand->kind == KIND_BOOLEAN && keeps_unknown_fields(schema))
        rule->branches[0].schema = implied_schema(compiler, rule->branches[0].schema, 0);
}

/* Every resource has these, whether or not its schema lists them. */
static void declare_resource_fields(Compiler *compiler, Rule *properties) {
    static const char *const FIELDS[] = {"apiVersion", "kind", "metadata"};
    Arena *arena = &compiler->program->arena;
    size_t room = properties->branch_count + COUNT_OF(FIELDS);
    Branch *branches = ARENA_ARRAY(arena, Branch, room);
    NameTable *names = ARENA_NEW(arena, NameTable);
    *names = name_table_new(arena, room);
    for (size_t i = 0; i < properties->branch_count; i++) {
        branches[i] = properties->branches[i];
        name_table_add(names, arena, branches[i].name);
    }
    for (size_t i = 0; i < COUNT_OF(FIELDS); i++) {
        Text text = arena_copy(arena, text_of(FIELDS[i]));
        Value *name = ARENA_NEW(arena, Value);
        *name = (Value){.kind = KIND_STRING,
                        .hash = key_hash(text.data, text.length),
                        .length = (uint32_t)text.length,
                        .text = text.data};
        if (name_table_add(names, arena, name) == properties->branch_count)
            branches[properties->branch_count++] =
                (Branch){.schema = implied_schema(compiler, properties->owner, 0), .name = name};
    }
    properties->branches = branches;
    properties->names = names;
}

static void refuse_unknown_fields(Compiler *compiler, Schema *schema, const Rule *properties) {
    static const Value FALSE = {.kind = KIND_BOOLEAN, .span = 1};
    Branch *branch = ARENA_NEW(&compiler->program->arena, Branch);
    branch->schema = implied_false(compiler, schema, NULL);
    insert_rule(schema, (Rule){.kind = RULE_ADDITIONAL_PROPERTIES,
                               .applies_to = KIND_OBJECT,
                               .keyword = properties->keyword,
                               .operand = &FALSE,
                               .branches = branch,
                               .branch_count = 1});
}

/* Goes down through members and items alone. A schema under `allOf` or the like lists only the
 * properties that it has something to say about, and so does that of a resource's `metadata`. */
static void close_objects(Compiler *compiler, Schema *schema, bool is_resource) {
    if (schema->is_implied)
        return;
    is_resource |= has_flag(schema, TEXT("x-kubernetes-embedded-resource"));
    FOR_RULES (rule, schema) {
        bool is_structure = rule->kind == RULE_PROPERTIES || rule->kind == RULE_ITEMS ||
                            rule->kind == RULE_ADDITIONAL_PROPERTIES;
        for (size_t i = 0; is_structure && i < rule->branch_count; i++) {
            const Branch *branch = &rule->branches[i];
            if (!(is_resource && branch->name && text_is(value_text(branch->name), "metadata")))
                close_objects(compiler, compiler->program->schemas.items[branch->schema->number],
                              false);
        }
    }
    Rule *properties = own_rule(schema, RULE_PROPERTIES);
    if (!properties || schema_rule(schema, RULE_ADDITIONAL_PROPERTIES) ||
        keeps_unknown_fields(schema))
        return;
    if (is_resource)
        declare_resource_fields(compiler, properties);
    refuse_unknown_fields(compiler, schema, properties);
}

void apply_kubernetes_keywords(Compiler *compiler) {
    const Program *program = compiler->program;
    for (size_t i = 0; i < program->schemas.count; i++) {
        Schema *schema = program->schemas.items[i];
        if (schema->is_implied || !schema->rules || schema->resource->unavailable)
            continue;
        require_int_or_string(schema);
        allow_unknown_fields(compiler, schema);
    }
    if (compiler->options->closed_objects)
        close_objects(compiler, program->schemas.items[program->root->number], true);
}
