/* The warning for a schema that constrains nothing. Unknown keywords are ignored, so any object is
 * a schema: a data file in the schema's place lets every instance pass. */
#include "load/load.h"

#include "base/quote.h"
#include "schema/keywords.h"

enum { MOST_FRAGMENTS_SHOWN = 5, LONGEST_NAME_SHOWN = 60 };

/* The schema that a chain of lone references ends at. */
static const Schema *behind_references(const Schema *schema) {
    for (;;) {
        const Rule *reference = NULL;
        FOR_RULES (rule, schema) {
            if (rule->kind == RULE_REF)
                reference = rule;
            else if (rule->kind < RULE_ANNOTATION)
                return schema;
        }
        if (!reference)
            return schema;
        schema = reference->branches[0].schema;
    }
}

/* `format` counts even where it is not asserted, since it shows that a schema was meant. */
static bool has_constraint(const Program *program, const Schema *schema) {
    FOR_RULES (rule, schema)
        if (rule->kind < RULE_ANNOTATION)
            return true;
    FOR_MEMBERS (key, schema->value) {
        const Keyword *row = keyword_named(program, key, schema->resource->dialect);
        if (row && row->rule < RULE_ANNOTATION &&
            (row->rule != RULE_FORMAT || key[1].kind == KIND_STRING))
            return true;
    }
    return false;
}

/* Whether no rule anywhere can refuse a value, although some lead on to other schemas. */
static bool only_leads_on(const Program *program) {
    FOR_LIST (schema, program->schemas)
        FOR_RULES (rule, *schema)
            if (rule->kind < RULE_REF || rule->kind == RULE_ONE_OF || rule->kind == RULE_NOT ||
                rule->kind == RULE_CONTENT || rule->kind == RULE_CONTAINS)
                return false;
    return true;
}

/* Whether it is `{}` but for saying what and where it is, or for annotations that are wanted. */
static bool is_empty_on_purpose(const Program *program, const Schema *schema) {
    FOR_MEMBERS (key, schema->value) {
        const Keyword *row = keyword_named(program, key, schema->resource->dialect);
        if (!row || row->holds || (row->vocabulary != VOCAB_CORE && !program->options.annotations))
            return false;
    }
    return true;
}

/* The first object of named schemas in `holder` that is not empty, or NULL. */
static const Value *find_named_schemas(const Value *holder) {
    static const char *const PLACES[] = {"/components/schemas", "/$defs", "/definitions",
                                         "/schemas"};
    for (size_t i = 0; i < COUNT_OF(PLACES); i++) {
        const Value *named = value_at(holder, text_of(PLACES[i]));
        if (value_is(named, KIND_OBJECT) && named->length)
            return named;
    }
    return NULL;
}

/* Whether every member has a keyword that is typical of a schema, as under "#/$defs". */
static bool holds_only_schemas(const Program *program, const Value *object) {
    FOR_MEMBERS (name, object) {
        bool is_schema = false;
        if (name[1].kind == KIND_OBJECT)
            FOR_MEMBERS (key, name + 1) {
                const Keyword *row = keyword_named(program, key, DIALECT_NONE);
                is_schema |= row && row->rule < RULE_ANNOTATION;
            }
        if (!is_schema)
            return false;
    }
    return true;
}

static void add_fragments(Buffer *out, const Value *root, const Value *named) {
    Buffer pointer = {0};
    size_t shown = 0;
    FOR_MEMBERS (key, named) {
        if (shown == MOST_FRAGMENTS_SHOWN)
            break;
        pointer.length = 0;
        value_add_pointer(&pointer, root, key + 1);
        buffer_add_string(out, shown++ ? ", #" : "#");
        buffer_add_safe(out, buffer_text(&pointer));
    }
    if (named->length > shown)
        buffer_printf(out, " and %zu more", named->length - shown);
    buffer_free(&pointer);
}

/* A key of the schema that bears on a verdict in some other dialect, or NULL. */
static const Value *find_foreign_keyword(const Program *program, const Schema *schema) {
    FOR_MEMBERS (key, schema->value) {
        const Keyword *row = keyword_named(program, key, DIALECT_NONE);
        if (row && row->rule < RULE_ANNOTATION && row->operand & key[1].kind &&
            !keyword_in_effect(program, key, schema->resource))
            return key;
    }
    return NULL;
}

static const Value *find_unknown_key(const Program *program, const Schema *schema) {
    FOR_MEMBERS (key, schema->value)
        if (!keyword_named(program, key, DIALECT_NONE) &&
            !text_starts_with(value_text(key), TEXT("x-")))
            return key;
    return NULL;
}

static void add_cause(Buffer *out, const Program *program, const Schema *schema) {
    const Value *root = schema->resource->source->document.values;
    const Value *named = find_named_schemas(schema->value);
    const Value *foreign = find_foreign_keyword(program, schema);
    const Value *unknown = find_unknown_key(program, schema);
    bool is_api = schema->resource->is_api && schema->value == schema->resource->root;
    if (!named && holds_only_schemas(program, schema->value))
        named = schema->value;
    if (is_api || named) {
        buffer_add_string(out, is_api ? "it is a whole OpenAPI document"
                                      : "it only holds other schemas");
        buffer_add_string(out,
                          named ? "; name one of its schemas with a fragment: "
                                : "; name one of its schemas with a fragment, as in #/paths/...");
        if (named)
            add_fragments(out, root, named);
    } else if (foreign) {
        buffer_add_quoted(out, value_text(foreign), LONGEST_NAME_SHOWN);
        buffer_printf(out, " is not a keyword of %s", dialect_title(schema->resource->dialect));
    } else {
        if (unknown)
            buffer_add_quoted(out, value_text(unknown), LONGEST_NAME_SHOWN);
        buffer_add_string(out, unknown ? " is not a keyword" : "it has only annotations");
        if (schema->value == root && schema == program->root)
            buffer_add_string(
                out, "; if this is data, the operands are swapped: the schema comes first");
    }
}

bool program_check_constrains(const Program *program, Problems *problems) {
    const Schema *schema = behind_references(program->root);
    if (schema->value->kind != KIND_OBJECT || schema->resource->unavailable ||
        is_empty_on_purpose(program, schema))
        return true;
    /* Data may happen to have a keyword among its keys, as {"customer": 7, "items": [{}]} has. */
    if (has_constraint(program, schema) &&
        !(only_leads_on(program) && find_unknown_key(program, schema)))
        return true;
    Buffer cause = {0};
    add_cause(&cause, program, schema);
    problems_add(problems, program->options.strict ? STATUS_BAD_SCHEMA : STATUS_OK,
                 source_place(schema->resource->source, schema->value),
                 "this schema constrains nothing, so every instance is valid: %s",
                 buffer_string(&cause))
        ->rule = TEXT("constrains-nothing");
    buffer_free(&cause);
    return !program->options.strict;
}
