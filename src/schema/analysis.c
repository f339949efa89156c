/* What follows from the whole graph of schemas. One search along the edges that stay on the same
 * value both finds loops and sums up each schema after all that it depends on. */
#include "schema/compiler.h"

/* However low --max-depth is set for instances, schemas may chain this far. */
enum { CHAIN_ALWAYS_ALLOWED = 1000 };

/* Where a dynamic reference leads is not known until there is a value, so it is no edge here. */
static bool is_edge(const Rule *rule) {
    return rule_is_in_place(rule) && rule->kind != RULE_DYNAMIC_REF;
}

typedef struct Outcomes {
    Kinds may_pass, always_passes;
} Outcomes;

static Outcomes outcomes_of(const Schema *schema) {
    return (Outcomes){schema->may_pass, schema->always_passes};
}

static Outcomes of_any_branch(const Rule *rule) {
    Outcomes any = {0, 0};
    Kinds contested = 0;
    for (size_t i = 0; i < rule->branch_count; i++) {
        const Schema *branch = rule->branches[i].schema;
        contested |= any.may_pass & branch->may_pass;
        any.may_pass |= branch->may_pass;
        any.always_passes |= branch->always_passes;
    }
    if (rule->kind == RULE_ONE_OF)
        any.always_passes &= (Kinds)~contested;
    return any;
}

static Outcomes of_all_branches(const Rule *rule) {
    Outcomes all = {KINDS_ALL, KINDS_ALL};
    for (size_t i = 0; i < rule->branch_count; i++) {
        all.may_pass &= rule->branches[i].schema->may_pass;
        all.always_passes &= rule->branches[i].schema->always_passes;
    }
    return all;
}

static Outcomes of_type(const Rule *rule, Leniency leniency) {
    Outcomes outcomes = of_any_branch(rule);
    outcomes.may_pass |= rule->types;
    outcomes.always_passes |= rule->types;
    if (leniency & LENIENT_NUMBERS && rule->types & KINDS_NUMBER)
        outcomes.may_pass |= KIND_STRING;
    if (leniency & LENIENT_BOOLEANS && rule->types & KIND_BOOLEAN)
        outcomes.may_pass |= KIND_STRING | KIND_INTEGER;
    return outcomes;
}

static Outcomes inverse(Outcomes outcomes) {
    return (Outcomes){(Kinds)~outcomes.always_passes, (Kinds)~outcomes.may_pass};
}

/* `then` is "not the condition, or the branch", and `else` is "the condition, or the branch". */
static Outcomes of_consequence(const Rule *rule) {
    Outcomes excused = outcomes_of(schema_rule(rule->owner, RULE_IF)->branches[0].schema);
    Outcomes branch = outcomes_of(rule->branches[0].schema);
    if (rule->kind == RULE_THEN)
        excused = inverse(excused);
    return (Outcomes){excused.may_pass | branch.may_pass,
                      excused.always_passes | branch.always_passes};
}

static Outcomes of_rule(const Rule *rule, Leniency leniency) {
    switch (rule->kind) {
    case RULE_FALSE: return (Outcomes){0, 0};
    case RULE_TYPE: return of_type(rule, leniency);
    case RULE_CONST:
    case RULE_ENUM: return (Outcomes){rule->choices->kinds, rule->choices->kinds & KIND_NULL};
    case RULE_REF:
    case RULE_ALL_OF: return of_all_branches(rule);
    case RULE_ANY_OF:
    case RULE_ONE_OF: return of_any_branch(rule);
    case RULE_NOT: return inverse(outcomes_of(rule->branches[0].schema));
    case RULE_THEN:
    case RULE_ELSE: return of_consequence(rule);
    case RULE_IF:
    case RULE_ANNOTATION:
    case RULE_COMMENT: return (Outcomes){KINDS_ALL, KINDS_ALL};
    default: return (Outcomes){KINDS_ALL, (Kinds)~rule->applies_to};
    }
}

static const Problem *loop_behind(const Rule *rule) {
    if (rule->kind == RULE_FALSE)
        return rule->loop;
    for (size_t i = 0; is_edge(rule) && i < rule->branch_count; i++)
        if (rule->branches[i].schema->loop)
            return rule->branches[i].schema->loop;
    return NULL;
}

static void sum_up(Schema *schema, Leniency leniency) {
    schema->may_pass = schema->always_passes = KINDS_ALL;
    FOR_RULES (rule, schema) {
        Outcomes outcomes = of_rule(rule, leniency);
        schema->may_pass &= outcomes.may_pass;
        schema->always_passes &= outcomes.always_passes;
        if (rule->kind == RULE_UNEVALUATED_PROPERTIES || rule->kind == RULE_UNEVALUATED_ITEMS)
            schema->has_unevaluated |= rule->applies_to;
        schema->needs_scope |= rule->kind == RULE_DYNAMIC_REF;
        schema->may_be_undecided |= rule->kind == RULE_UNAVAILABLE;
        schema->loop = schema->loop ? schema->loop : loop_behind(rule);
    }
    if (schema->loop) {
        schema->may_pass = KINDS_ALL;
        schema->always_passes = 0;
    }
}

/* A schema on the path of the search, and the edge by which it was last left. */
typedef struct PathStep {
    Schema *schema;
    size_t rule, branches_taken, height;
} PathStep;

typedef struct Search {
    Compiler *compiler;
    LIST(PathStep) path;
    size_t *heights; /* by a schema's number: 0 until it is met, then ON_PATH until it is done */
} Search;

#define ON_PATH SIZE_MAX

static const Schema *next_edge(PathStep *step) {
    for (; step->rule < step->schema->rule_count; step->rule++, step->branches_taken = 0) {
        const Rule *rule = &step->schema->rules[step->rule];
        if (is_edge(rule) && step->branches_taken < rule->branch_count)
            return rule->branches[step->branches_taken++].schema;
    }
    return NULL;
}

static void add_name(Buffer *out, const Schema *schema, const Source *home) {
    const Source *source = schema->resource->source;
    if (source != home)
        buffer_add(out, source->name);
    buffer_add_byte(out, '#');
    value_add_pointer(out, source->document.values, schema->value);
}

/* The loop that the path closes by going on to `start`. */
static void add_loop_path(Buffer *text, const Search *search, const Schema *start,
                          const Source *home) {
    enum { MOST_SHOWN = 12 };
    const PathStep *end = search->path.items + search->path.count, *first = end - 1;
    while (first->schema != start)
        first--;
    buffer_add_string(text, ": ");
    for (const PathStep *step = first; step < end && step - first < MOST_SHOWN; step++) {
        add_name(text, step->schema, home);
        buffer_add_string(text, " -> ");
    }
    if (end - first > MOST_SHOWN)
        buffer_add_string(text, "... -> ");
    add_name(text, start, home);
}

/* Naming a schema takes time in proportion to its document, so only the first loops are shown. */
static const Problem *describe_loop(Search *search, const Schema *start, const Rule *reference) {
    enum { MOST_LOOPS_SHOWN = 100 };
    Program *program = search->compiler->program;
    Arena *arena = &program->arena;
    Source *home = reference->owner->resource->source;
    Buffer text = {0};
    buffer_add_string(&text, "a $ref loop consumes no input, so it would never end");
    if (program->loops.count < MOST_LOOPS_SHOWN)
        add_loop_path(&text, search, start, home);
    Problem *loop = ARENA_NEW(arena, Problem);
    *loop = (Problem){.status = STATUS_BAD_SCHEMA,
                      .place = source_place(home, rule_operand(reference)),
                      .message = arena_copy(arena, buffer_text(&text))};
    buffer_free(&text);
    return loop;
}

/* Makes the last `$ref` on the path a dead end, and goes back to it. */
static void cut_loop(Search *search, const Schema *start) {
    const PathStep *step = &search->path.items[search->path.count - 1];
    for (; step->schema->rules[step->rule].kind != RULE_REF; step--)
        search->heights[step->schema->number] = 0;
    Rule *reference = &step->schema->rules[step->rule];
    reference->loop = describe_loop(search, start, reference);
    reference->kind = RULE_FALSE;
    reference->branch_count = 0;
    LIST_PUSH(search->compiler->program->loops, reference->loop);
    search->path.count = (size_t)(step - search->path.items) + 1;
}

static void push_step(Search *search, const Schema *schema) {
    search->heights[schema->number] = ON_PATH;
    LIST_PUSH(search->path,
              (PathStep){search->compiler->program->schemas.items[schema->number], 0, 0, 1});
}

static bool pop_step(Search *search) {
    const SchemaOptions *options = search->compiler->options;
    const PathStep *step = &search->path.items[--search->path.count];
    size_t limit =
        options->max_depth > CHAIN_ALWAYS_ALLOWED ? options->max_depth : CHAIN_ALWAYS_ALLOWED;
    sum_up(step->schema, options->leniency);
    search->heights[step->schema->number] = step->height;
    /* The step below takes this edge again, and then finds it done. */
    if (search->path.count)
        search->path.items[search->path.count - 1].branches_taken--;
    if (step->height > limit)
        complain(search->compiler, STATUS_NO_VERDICT, step->schema->resource, step->schema->value,
                 "$refs and applicators nest deeper here than the limit of %zu levels; "
                 "--max-depth raises it",
                 limit);
    return step->height <= limit;
}

static bool search_from(Search *search, const Schema *start) {
    push_step(search, start);
    while (search->path.count) {
        PathStep *step = &search->path.items[search->path.count - 1];
        const Schema *next = next_edge(step);
        size_t height = next ? search->heights[next->number] : 0;
        if (!next) {
            if (!pop_step(search))
                return false;
        } else if (height == ON_PATH) {
            cut_loop(search, next);
        } else if (!height) {
            push_step(search, next);
        } else if (height >= step->height) {
            step->height = height + 1;
        }
    }
    return true;
}

typedef struct Dependent {
    Schema *schema;
    const struct Dependent *next;
} Dependent;

/* By a schema's number, the schemas that have it as a branch. */
static const Dependent **list_dependents(Compiler *compiler) {
    const Program *program = compiler->program;
    const Dependent **lists =
        ARENA_ARRAY(&compiler->scratch, const Dependent *, program->schemas.count);
    FOR_LIST (schema, program->schemas) {
        FOR_RULES (rule, *schema) {
            /* Dynamic references share long lists of branches, and need the scope anyway. */
            bool is_needless = (*schema)->needs_scope && !compiler->has_unavailable;
            for (size_t i = 0; !is_needless && i < rule->branch_count; i++) {
                const Dependent **list = &lists[rule->branches[i].schema->number];
                Dependent *dependent = ARENA_NEW(&compiler->scratch, Dependent);
                *dependent = (Dependent){*schema, *list};
                *list = dependent;
            }
        }
    }
    return lists;
}

typedef bool *FlagOf(Schema *schema);

static bool *needs_scope_of(Schema *schema) {
    return &schema->needs_scope;
}

static bool *may_be_undecided_of(Schema *schema) {
    return &schema->may_be_undecided;
}

/* Passes a flag on to every schema that can reach one that has it. */
static void spread(Compiler *compiler, const Dependent **dependents, FlagOf *flag_of) {
    const Program *program = compiler->program;
    const Schema **pending =
        ARENA_ARRAY(&compiler->scratch, const Schema *, program->schemas.count);
    size_t count = 0;
    FOR_LIST (schema, program->schemas)
        if (*flag_of(*schema))
            pending[count++] = *schema;
    while (count) {
        for (const Dependent *at = dependents[pending[--count]->number]; at; at = at->next) {
            if (!*flag_of(at->schema))
                pending[count++] = at->schema;
            *flag_of(at->schema) = true;
        }
    }
}

bool analyse(Compiler *compiler) {
    const Program *program = compiler->program;
    Search search = {
        compiler, {0}, ARENA_ARRAY(&compiler->scratch, size_t, program->schemas.count)};
    bool needs_scope = false, is_within_limit = true;
    FOR_LIST (schema, program->schemas) {
        is_within_limit = search.heights[(*schema)->number] || search_from(&search, *schema);
        if (!is_within_limit)
            break;
        needs_scope |= (*schema)->needs_scope;
    }
    free(search.path.items);
    const Problem *loop = program->root->loop;
    if (loop)
        problems_add(compiler->problems, loop->status, loop->place, "%s", loop->message.data);
    if (needs_scope || compiler->has_unavailable) {
        const Dependent **dependents = list_dependents(compiler);
        spread(compiler, dependents, needs_scope_of);
        spread(compiler, dependents, may_be_undecided_of);
    }
    return is_within_limit;
}
