/* From documents to a program. Only what the root can reach is compiled, off a work list, so that
 * a long chain of references needs no deep stack and an unused definition costs nothing. */
#include "schema/compiler.h"

#include "base/quote.h"

Problem *complain(Compiler *compiler, Status status, const Resource *resource, const Value *value,
                  const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    Text message = arena_vprintf(&compiler->scratch, format, arguments);
    va_end(arguments);
    return problems_add(compiler->problems, status, source_place(resource->source, value), "%s",
                        message.data);
}

bool malformed(RuleDraft *draft, const Value *value, const char *needed) {
    problems_add(&draft->compiler->program->malformed, STATUS_BAD_SCHEMA,
                 source_place(draft->resource->source, value), "%s needs %s here",
                 quoted(draft->compiler, value_text(draft->rule->keyword)), needed);
    return false;
}

const char *quoted(Compiler *compiler, Text text) {
    Buffer buffer = {0};
    buffer_add_quoted(&buffer, text, 200);
    Text copy = arena_copy(&compiler->scratch, buffer_text(&buffer));
    buffer_free(&buffer);
    return copy.data;
}

bool is_first_mention(Compiler *compiler, Text topic) {
    void **slot = map_slot(&compiler->said, topic);
    bool is_first = !*slot;
    *slot = compiler;
    return is_first;
}

Text resource_key(Compiler *compiler, const Resource *resource, Text name) {
    size_t length = sizeof resource->number + name.length;
    char *key = arena_take(&compiler->scratch, length, 1);
    memcpy(key, &resource->number, sizeof resource->number);
    memcpy(key + sizeof resource->number, name.data, name.length);
    return (Text){key, length};
}

Schema *schema_at(Compiler *compiler, const Resource *resource, const Value *value) {
    Program *program = compiler->program;
    uint32_t *state = state_of(compiler, resource, value);
    if (!*state)
        index_stray_schema(compiler, resource, value);
    if (*state >= FIRST_SCHEMA)
        return program->schemas.items[*state - FIRST_SCHEMA];
    resource = resource_at(compiler, resource, value);
    if (!resource->is_used)
        wake_dynamic_anchors(compiler, map_address(resource));
    program->resources.items[resource->number]->is_used = true;
    Schema *schema = ARENA_NEW(&program->arena, Schema);
    *schema = (Schema){.value = value, .resource = resource, .number = program->schemas.count};
    schema->has_messages = value_member(value, TEXT("errorMessage")) ||
                           value_member(value, TEXT("patternErrorMessage"));
    *state = (uint32_t)schema->number + FIRST_SCHEMA;
    LIST_PUSH(program->schemas, schema);
    return schema;
}

const Value *sibling_keyword(const RuleDraft *draft, Text name) {
    const Value *operand = value_member(draft->object, name);
    return operand && keyword_in_effect(draft->compiler->program, operand - 1, draft->resource)
               ? operand - 1
               : NULL;
}

/* A schema's keys that may make rules, in the order of their rows. */
typedef struct KeywordList {
    struct {
        const Keyword *row;
        const Value *key;
    } items[MOST_KEYWORDS];
    size_t count;
} KeywordList;

static void insert_keyword(KeywordList *list, const Keyword *row, const Value *key) {
    size_t at = list->count++;
    for (; at > 0 && list->items[at - 1].row > row; at--)
        list->items[at] = list->items[at - 1];
    list->items[at].row = row;
    list->items[at].key = key;
}

static void list_keywords(const Program *program, const Schema *schema, KeywordList *list) {
    list->count = 0;
    FOR_MEMBERS (key, schema->value) {
        const Keyword *row = keyword_in_effect(program, key, schema->resource);
        if (!row || !row->compile)
            continue;
        /* Up to draft 7, a `$ref` stands for the whole object. */
        if (row->rule == RULE_REF && schema->resource->dialect <= DRAFT_7) {
            list->count = 0;
            insert_keyword(list, row, key);
            return;
        }
        insert_keyword(list, row, key);
        const Keyword *second = row->holds == HOLDS_MAP ? keyword_next_row(row) : NULL;
        if (second && (second->until == row->until || schema->resource->dialect <= second->until))
            insert_keyword(list, second, key);
    }
}

static const char *describe_operand(Kinds kinds) {
    if (kinds == (KIND_STRING | KIND_ARRAY))
        return "a string or an array";
    if (kinds & KIND_OBJECT)
        return kinds == KIND_OBJECT ? "an object" : "a schema";
    if (kinds & KIND_BOOLEAN)
        return "true or false";
    if (kinds & KINDS_NUMBER)
        return "a number";
    return kinds == KIND_ARRAY ? "an array" : "a string";
}

static void add_rule(Compiler *compiler, Schema *schema, const Keyword *row, const Value *key) {
    Rule *rule = &schema->rules[schema->rule_count];
    *rule = (Rule){.kind = row->rule,
                   .applies_to = row->applies_to,
                   .keyword = key,
                   .operand = key + 1,
                   .owner = schema};
    RuleDraft draft = {compiler, rule, schema->resource, schema->value, key + 1};
    if (!(draft.operand->kind & row->operand))
        malformed(&draft, draft.operand, describe_operand(row->operand));
    else if (row->compile(&draft))
        schema->rule_count++;
}

/* Unknown keywords are annotations too. */
static void add_annotations(const Program *program, Schema *schema) {
    const unsigned annotating = VOCAB_META_DATA | VOCAB_FORMAT | VOCAB_CONTENT;
    FOR_MEMBERS (key, schema->value) {
        const Keyword *row = keyword_in_effect(program, key, schema->resource);
        bool is_comment = text_is(value_text(key), "$comment");
        if (row && !(row->vocabulary & annotating) && !is_comment)
            continue;
        if (!is_comment && schema->resource->dialect <= DRAFT_7 &&
            value_member(schema->value, TEXT("$ref")))
            continue;
        if (row && row->holds && !value_member(schema->value, TEXT("contentMediaType")))
            continue;
        schema->rules[schema->rule_count++] =
            (Rule){.kind = is_comment ? RULE_COMMENT : RULE_ANNOTATION,
                   .applies_to = row ? row->applies_to : KINDS_ALL,
                   .keyword = key,
                   .operand = key + 1,
                   .owner = schema};
    }
}

/* Only its meta-schema can say what a schema's keywords mean, so without that none is used. */
static void compile_without_dialect(Compiler *compiler, Schema *schema) {
    if (!schema->value->length)
        return;
    const Value *declared = value_member(schema->value, TEXT("$schema"));
    const Value *key = declared ? declared - 1 : schema->value + 1;
    schema->rules = ARENA_NEW(&compiler->program->arena, Rule);
    schema->rules[schema->rule_count++] = (Rule){.kind = RULE_UNAVAILABLE,
                                                 .applies_to = KINDS_ALL,
                                                 .keyword = key,
                                                 .operand = key + 1,
                                                 .owner = schema,
                                                 .unavailable = schema->resource->unavailable};
    compiler->has_unavailable = true;
}

static void compile_schema(Compiler *compiler, Schema *schema) {
    Program *program = compiler->program;
    if (schema->is_implied || (schema->resource->is_api && schema->value == schema->resource->root))
        return;
    if (schema->value->kind == KIND_BOOLEAN) {
        schema->rules = ARENA_NEW(&program->arena, Rule);
        *schema->rules = (Rule){.kind = RULE_FALSE, .applies_to = KINDS_ALL, .owner = schema};
        schema->rule_count = !value_is_true(schema->value);
        return;
    }
    if (schema->resource->unavailable) {
        compile_without_dialect(compiler, schema);
        return;
    }
    KeywordList list;
    list_keywords(program, schema, &list);
    bool annotates = compiler->options->annotations;
    size_t room = list.count + (annotates ? schema->value->length : 0) +
                  (compiler->options->kubernetes ? KUBERNETES_RULES : 0);
    schema->rules = arena_take(&program->arena, room, sizeof(Rule));
    if (annotates)
        add_annotations(program, schema);
    for (size_t i = 0; i < list.count; i++)
        add_rule(compiler, schema, list.items[i].row, list.items[i].key);
}

static void compile_work_list(Compiler *compiler) {
    Program *program = compiler->program;
    while (compiler->compiled < program->schemas.count) {
        while (compiler->compiled < program->schemas.count)
            compile_schema(compiler, program->schemas.items[compiler->compiled++]);
        reach_dynamic_targets(compiler);
    }
    settle_dynamic_references(compiler);
}

/* The stages that follow once the root is known. */
static void compile_from_root(Compiler *compiler, const Resource *document) {
    const SchemaOptions *options = compiler->options;
    if (options->examples && document->is_api)
        list_api_examples(compiler, document);
    compile_work_list(compiler);
    report_clashes(compiler);
    add_api_meta_checks(compiler);
    if (options->kubernetes)
        apply_kubernetes_keywords(compiler);
    if (!analyse(compiler))
        return;
    settle_required_properties(compiler);
    if (options->direction)
        apply_direction(compiler);
}

static void compiler_free(Compiler *compiler) {
    Map *maps[] = {&compiler->sources,
                   &compiler->claims,
                   &compiler->resolved,
                   &compiler->unavailable,
                   &compiler->embedded,
                   &compiler->namesakes,
                   &compiler->members,
                   &compiler->patterns,
                   &compiler->said,
                   &compiler->offered,
                   &compiler->loose_anchors,
                   &compiler->meta_schemas,
                   &compiler->visited_api_objects,
                   &compiler->dynamic.waiting,
                   &compiler->dynamic.candidates,
                   &compiler->dynamic.branches};
    for (size_t i = 0; i < COUNT_OF(maps); i++)
        map_free(maps[i]);
    free(compiler->uri_uses.items);
    free(compiler->states.items);
    free(compiler->dynamic_references.items);
    free(compiler->draft_3_required.items);
    buffer_free(&compiler->text);
    buffer_free(&compiler->token);
    arena_free(&compiler->scratch);
}

Program *program_compile(Resolver *resolver, Source *source, Text fragment,
                         const SchemaOptions *options, Problems *problems) {
    Program *program = NEW(Program);
    program->options = *options;
    keywords_index(program);
    Compiler compiler = {.program = program,
                         .options = &program->options,
                         .resolver = resolver,
                         .problems = problems};
    const Resource *resource = index_source(&compiler, source, NULL);
    program->root = schema_at_fragment(&compiler, resource, fragment);
    if (program->root) {
        compile_from_root(&compiler, resource);
    } else {
        complain(&compiler, STATUS_BAD_SCHEMA, resource, resource->root, "%s",
                 buffer_string(&compiler.text));
    }
    compiler_free(&compiler);
    return program;
}
