/* The outline's frame, and the schemas as they are written. */
#include "plan/print.h"

#include "base/quote.h"
#include "document/writer.h"
#include "plan/printer.h"

enum { DEEPEST = 32, LONGEST_OPERAND = 100 };

void outline_line(PlanPrinter *printer, size_t depth, const char *words) {
    buffer_printf(printer->out, "%s%*s%s", printer->lines++ ? "\n" : "", (int)depth * 2, "", words);
}

void outline_node(PlanPrinter *printer, Part part, size_t depth) {
    const char **name = (const char **)map_slot(&printer->printed, map_address(part.node));
    if (!*name && depth < DEEPEST) {
        *name = arena_printf(&printer->arena, " as at line %zu", printer->lines).data;
        part.print(printer, part.node, part.kind, depth);
        return;
    }
    if (!*name) {
        LIST_PUSH(printer->parts, part);
        *name = arena_printf(&printer->arena, " as in part %zu", printer->parts.count).data;
    }
    buffer_add_string(printer->out, *name);
}

static void add_subschema(PlanPrinter *printer, const Schema *schema, size_t depth) {
    if (schema->value->kind == KIND_BOOLEAN || !schema->rule_count)
        buffer_add_string(printer->out, schema->rule_count ? " nothing" : " anything");
    else
        outline_node(printer, (Part){outline_schema, schema, KINDS_ALL}, depth);
}

static void add_operand(Buffer *out, const Value *operand) {
    buffer_add_byte(out, ' ');
    json_write_brief(out, operand, LONGEST_OPERAND);
}

/* `operand` may be NULL. */
static void add_keyword(Buffer *out, const Value *keyword, const Value *operand) {
    buffer_add_safe(out, value_text(keyword));
    if (operand)
        add_operand(out, operand);
}

/* The keywords beside it that the rule takes in. */
static void add_companions(Buffer *out, const Rule *rule) {
    const Value *companions[2] = {NULL, NULL};
    if (rule->kind == RULE_CONTAINS) {
        companions[0] = rule->contains->min_keyword;
        companions[1] = rule->contains->max_keyword;
    } else if (rule->kind == RULE_CONTENT && rule->content->encoding) {
        companions[0] = rule->content->media_type;
    } else if (rule->kind == RULE_EXCLUSIVE_MINIMUM || rule->kind == RULE_EXCLUSIVE_MAXIMUM) {
        buffer_add_string(out, rule->keyword->text[0] == 'm' ? ", exclusive" : "");
    }
    for (size_t i = 0; i < COUNT_OF(companions); i++) {
        if (companions[i]) {
            buffer_add_string(out, ", ");
            add_keyword(out, companions[i], companions[i] + 1);
        }
    }
}

void outline_rule(PlanPrinter *printer, const Rule *rule, size_t depth) {
    Buffer *out = printer->out;
    outline_line(printer, depth, rule->keyword ? "" : "nothing");
    if (!rule->keyword)
        return;
    const Value *operand = rule_operand(rule);
    add_keyword(out, rule->keyword,
                rule->kind < RULE_REF || operand->kind == KIND_STRING ? operand : NULL);
    add_companions(out, rule);
    if (rule->branch_count == 1 && !rule->branches->name && operand->kind != KIND_ARRAY) {
        buffer_add_byte(out, ':');
        add_subschema(printer, rule->branches->schema, depth + 1);
        return;
    }
    for (size_t i = 0; i < rule->branch_count; i++) {
        outline_line(printer, depth + 1, "");
        if (rule->branches[i].name)
            buffer_add_quoted(out, value_text(rule->branches[i].name), LONGEST_OPERAND);
        else
            buffer_add_unsigned(out, i);
        buffer_add_byte(out, ':');
        add_subschema(printer, rule->branches[i].schema, depth + 2);
    }
}

void outline_schema(PlanPrinter *printer, const void *node, Kinds kind, size_t depth) {
    FOR_RULES (rule, (const Schema *)node)
        if (rule->applies_to & kind)
            outline_rule(printer, rule, depth);
}

void outline_write(Buffer *out, const Program *program, bool optimized) {
    PlanPrinter printer = {.out = out, .planner = planner_new(program)};
    outline_line(&printer, 0, "the instance:");
    if (optimized)
        outline_plan(&printer, plan_of(printer.planner, program->root), KINDS_ALL, 1);
    else
        add_subschema(&printer, program->root, 1);
    for (size_t i = 0; i < printer.parts.count; i++) {
        Part part = printer.parts.items[i];
        outline_line(&printer, 0, "part ");
        buffer_printf(out, "%zu:", i + 1);
        part.print(&printer, part.node, part.kind, 1);
    }
    buffer_add_byte(out, '\n');
    planner_free(printer.planner);
    map_free(&printer.printed);
    free(printer.parts.items);
    arena_free(&printer.arena);
}
