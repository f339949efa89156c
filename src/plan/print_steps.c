/* The outline of the optimized plan, which builds every step that some value could ask for. */
#include "plan/printer.h"

#include "base/quote.h"
#include "document/writer.h"

enum { LONGEST_NAME = 100 };

static NodePrinter print_step;

/* Says on the current line, or beneath it, what the step does. */
static void add_step(PlanPrinter *printer, const Step *step, Kinds kind, size_t depth) {
    if (step->kind == STEP_PASS || step->kind == STEP_FAIL)
        buffer_add_string(printer->out, step->kind == STEP_PASS ? " passes" : " fails");
    else if (step->kind == STEP_ASSERT || step->kind == STEP_WORDS ||
             ((step->kind == STEP_RANGE || step->kind == STEP_SIZED) && step->count == 1))
        print_step(printer, step, kind, depth);
    else
        outline_node(printer, (Part){print_step, step, kind}, depth);
}

/* For a plan on the same value, whose kind is known. */
static void add_branch(PlanPrinter *printer, const char *label, Link link, Kinds kind,
                       size_t depth) {
    outline_line(printer, depth, label);
    add_step(printer, plan_step(printer->planner, link.plan, kind), kind, depth + 1);
}

static void add_inner(PlanPrinter *printer, Link link, size_t depth) {
    buffer_add_string(printer->out, link.is_required ? ", required:" : ":");
    outline_plan(printer, link.plan, KINDS_ALL, depth + 1);
}

static void add_patterns(Buffer *out, const Members *members, uint64_t chosen) {
    const char *separator = " ";
    for (size_t i = 0; i < members->pattern_count; i++) {
        if (chosen >> i & 1) {
            buffer_add_string(out, separator);
            buffer_add_quoted(out, regex_source(members->patterns[i].pattern), LONGEST_NAME);
            separator = " or ";
        }
    }
}

static void print_members(PlanPrinter *printer, const Members *members, size_t depth) {
    for (size_t i = 0; i < members->named.names.count; i++) {
        outline_line(printer, depth, "property ");
        buffer_add_quoted(printer->out, value_text(&members->named.names.names[i]), LONGEST_NAME);
        add_inner(printer, members->named.words[i].link, depth);
    }
    for (size_t i = 0; i < members->pattern_count; i++) {
        outline_line(printer, depth, "other properties that match");
        add_patterns(printer->out, members, 1ULL << i);
        add_inner(printer, members->patterns[i].link, depth);
    }
    for (size_t i = 0; i < members->other_count; i++) {
        outline_line(printer, depth, "other properties that do not match");
        add_patterns(printer->out, members, members->others[i].unless);
        add_inner(printer, members->others[i].link, depth);
    }
    if (members->unnamed.passes != KINDS_ALL) {
        outline_line(printer, depth, "other properties");
        add_inner(printer, members->unnamed, depth);
    }
}

static void print_items(PlanPrinter *printer, const Items *items, size_t depth) {
    for (size_t i = 0; i < items->first_count; i++) {
        outline_line(printer, depth, "item ");
        buffer_add_unsigned(printer->out, i);
        add_inner(printer, items->first[i], depth);
    }
    outline_line(printer, depth, items->first_count ? "later items" : "each item");
    add_inner(printer, items->rest, depth);
}

static void print_tag(PlanPrinter *printer, const TagSwitch *tag, size_t depth) {
    size_t count = choices_count(tag->values);
    outline_line(printer, depth, "switch on property ");
    buffer_add_quoted(printer->out, value_text(&tag->name), LONGEST_NAME);
    for (size_t i = 0; i < count + 2; i++) {
        outline_line(printer, depth + 1, i < count ? "" : i == count ? "any other" : "absent");
        if (i < count)
            json_write_brief(printer->out, choices_at(tag->values, i), LONGEST_NAME);
        buffer_add_byte(printer->out, ':');
        add_step(printer, plan_case(printer->planner, tag, i), KIND_OBJECT, depth + 2);
    }
}

static void print_step(PlanPrinter *printer, const void *node, Kinds kind, size_t depth) {
    static const char *const CONDITION[] = {"if:", "then:", "else:"};
    const Step *step = node;
    switch (step->kind) {
    case STEP_ASSERT:
    case STEP_WORDS:
    case STEP_RULE: outline_rule(printer, step->rule, depth); break;
    case STEP_SCHEMA:
        outline_line(printer, depth, "as written:");
        outline_node(printer, (Part){outline_schema, step->schema, KINDS_ALL}, depth + 1);
        break;
    case STEP_ALL:
    case STEP_RANGE:
    case STEP_SIZED:
        for (size_t i = 0; i < step->count; i++)
            print_step(printer, step->steps[i], kind, depth);
        break;
    case STEP_ANY:
    case STEP_ONE:
        outline_line(printer, depth, step->kind == STEP_ANY ? "any of" : "exactly one of");
        for (size_t i = 0; i < step->count; i++)
            add_branch(printer, "-", step->links[i], kind, depth + 1);
        break;
    case STEP_IF:
        for (size_t i = 0; i < COUNT_OF(CONDITION); i++)
            add_branch(printer, CONDITION[i], step->links[i], kind, depth);
        break;
    case STEP_KEYS: add_branch(printer, "each key:", step->links[0], KIND_STRING, depth); break;
    case STEP_TAG: print_tag(printer, &step->tag, depth); break;
    case STEP_MEMBERS: print_members(printer, &step->members, depth); break;
    case STEP_ITEMS: print_items(printer, &step->items, depth); break;
    default: break;
    }
}

static void add_kinds(Buffer *out, Kinds kinds) {
    static const struct {
        Kinds kinds;
        const char *name;
    } NAMES[] = {
        {KINDS_ALL, "anything"},
        {KIND_NULL, "null"},
        {KIND_BOOLEAN, "boolean"},
        {KINDS_NUMBER, "number"},
        {KIND_INTEGER | KIND_WHOLE, "integer"},
        {KIND_WHOLE | KIND_FRACTION, "number that is not written as an integer"},
        {KIND_INTEGER, "integer written as such"},
        {KIND_WHOLE, "integer written like 1.0"},
        {KIND_FRACTION, "fraction"},
        {KIND_STRING, "string"},
        {KIND_ARRAY, "array"},
        {KIND_OBJECT, "object"},
    };
    for (size_t i = 0; i < COUNT_OF(NAMES); i++) {
        if ((kinds & NAMES[i].kinds) == NAMES[i].kinds) {
            kinds &= (Kinds)~NAMES[i].kinds;
            buffer_printf(out, "%s%s", NAMES[i].name, kinds ? ", " : "");
        }
    }
}

/* Whether two steps are the same assertions, as those for the kinds of numbers mostly are. */
static bool are_alike(const Step *a, const Step *b) {
    if (a->kind != b->kind || a->count != b->count)
        return false;
    bool is_list = a->kind == STEP_ALL || a->kind == STEP_RANGE;
    for (size_t i = 0; is_list && i < a->count; i++)
        if (!are_alike(a->steps[i], b->steps[i]))
            return false;
    return a == b || is_list || (a->kind == STEP_ASSERT && a->rule == b->rule);
}

void outline_plan(PlanPrinter *printer, const void *node, Kinds kind, size_t depth) {
    Plan *plan = (Plan *)node;
    Kinds passing = 0, checked = 0;
    for (unsigned bit = 1; bit <= KINDS_ALL; bit <<= 1) {
        StepKind step =
            bit & kind ? plan_step(printer->planner, plan, (Kinds)bit)->kind : STEP_FAIL;
        passing |= step == STEP_PASS ? (Kinds)bit : 0;
        checked |= step > STEP_FAIL ? (Kinds)bit : 0;
    }
    if (!checked)
        buffer_add_string(printer->out, passing ? " " : " nothing");
    else if (passing)
        outline_line(printer, depth, "");
    add_kinds(printer->out, passing);
    while (checked) {
        Kinds first = (Kinds)(checked & -checked), alike = 0;
        const Step *step = plan_step(printer->planner, plan, first);
        for (unsigned bit = first; bit <= checked; bit <<= 1)
            if (bit == first ||
                (bit & checked && are_alike(step, plan_step(printer->planner, plan, (Kinds)bit))))
                alike |= (Kinds)bit;
        checked &= (Kinds)~alike;
        outline_line(printer, depth, "");
        add_kinds(printer->out, alike);
        buffer_add_byte(printer->out, ':');
        add_step(printer, step, first, depth + 1);
    }
}
