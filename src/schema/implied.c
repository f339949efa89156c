/* Schemas and operands that no document spells out. They let a keyword of draft 3, OpenAPI or
 * Kubernetes compile to the kinds of rule that 2020-12 has, so that nothing else need know of it.
 */
#include "schema/compiler.h"

Schema *implied_schema(Compiler *compiler, const Schema *origin, size_t room) {
    Program *program = compiler->program;
    Schema *schema = ARENA_NEW(&program->arena, Schema);
    *schema = (Schema){.value = origin->value,
                       .has_messages = origin->has_messages,
                       .resource = origin->resource,
                       .rules = ARENA_ARRAY(&program->arena, Rule, room),
                       .number = program->schemas.count,
                       .is_implied = true};
    LIST_PUSH(program->schemas, schema);
    return schema;
}

Schema *implied_false(Compiler *compiler, const Schema *origin, const Value *keyword) {
    Schema *schema = implied_schema(compiler, origin, 1);
    schema->rules[schema->rule_count++] = (Rule){.kind = RULE_FALSE,
                                                 .applies_to = KINDS_ALL,
                                                 .keyword = keyword,
                                                 .operand = keyword ? keyword + 1 : NULL,
                                                 .owner = schema};
    return schema;
}

Value *new_name_list(Compiler *compiler, size_t room) {
    Value *list = ARENA_ARRAY(&compiler->program->arena, Value, room + 1);
    *list = (Value){.kind = KIND_ARRAY, .span = 1};
    return list;
}

void name_list_add(Value *list, const Value *name) {
    list[list->span++] = *name;
    list->length++;
}

void require_names(Compiler *compiler, Rule *rule, const Value *list) {
    Arena *arena = &compiler->program->arena;
    NameTable *names = ARENA_NEW(arena, NameTable);
    *names = name_table_new(arena, list->length);
    FOR_ITEMS (name, list)
        name_table_add(names, arena, name);
    rule->names = names;
    rule->operand = list;
}
