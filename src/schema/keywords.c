/* The table of keywords, and finding the row that gives a key its meaning. */
#include "schema/compiler.h"

enum {
    SCHEMA = KIND_OBJECT | KIND_BOOLEAN,
    BOOLEAN = KIND_BOOLEAN,
    NUMBER = KINDS_NUMBER,
    STRING = KIND_STRING,
    ARRAY = KIND_ARRAY,
    OBJECT = KIND_OBJECT,
    ANY = KINDS_ALL,
};

#define ASSERTS VOCAB_VALIDATION, HOLDS_NONE
#define APPLIES VOCAB_APPLICATOR, HOLDS_SCHEMAS
#define APPLIES_MAP VOCAB_APPLICATOR, HOLDS_MAP
#define NO_RULE RULE_ANNOTATION, ANY, ANY, NULL

// clang-format off
const Keyword KEYWORDS[] = {
    {"$schema",               DRAFT_3,       LATEST,        VOCAB_CORE, HOLDS_NONE, NO_RULE},
    {"id",                    DRAFT_3,       DRAFT_4,       VOCAB_CORE, HOLDS_NONE, NO_RULE},
    {"$id",                   DRAFT_6,       LATEST,        VOCAB_CORE, HOLDS_NONE, NO_RULE},
    {"$anchor",               DRAFT_2019_09, LATEST,        VOCAB_CORE, HOLDS_NONE, NO_RULE},
    {"$recursiveAnchor",      DRAFT_2019_09, DRAFT_2019_09, VOCAB_CORE, HOLDS_NONE, NO_RULE},
    {"$dynamicAnchor",        DRAFT_2020_12, LATEST,        VOCAB_CORE, HOLDS_NONE, NO_RULE},
    {"$vocabulary",           DRAFT_2019_09, LATEST,        VOCAB_CORE, HOLDS_NONE, NO_RULE},
    {"definitions",           DRAFT_4,       DRAFT_7,       VOCAB_CORE, HOLDS_MAP,  NO_RULE},
    {"$defs",                 DRAFT_2019_09, LATEST,        VOCAB_CORE, HOLDS_MAP,  NO_RULE},
    {"$comment",              DRAFT_7,       LATEST,        VOCAB_CORE, HOLDS_NONE, RULE_COMMENT, ANY, ANY, NULL},

    {"title",                 DRAFT_3,       LATEST,        VOCAB_META_DATA, HOLDS_NONE, NO_RULE},
    {"description",           DRAFT_3,       LATEST,        VOCAB_META_DATA, HOLDS_NONE, NO_RULE},
    {"default",               DRAFT_3,       LATEST,        VOCAB_META_DATA, HOLDS_NONE, NO_RULE},
    {"examples",              DRAFT_6,       LATEST,        VOCAB_META_DATA, HOLDS_NONE, NO_RULE},
    {"readOnly",              DRAFT_7,       LATEST,        VOCAB_META_DATA, HOLDS_NONE, NO_RULE},
    {"writeOnly",             DRAFT_7,       LATEST,        VOCAB_META_DATA, HOLDS_NONE, NO_RULE},
    {"deprecated",            DRAFT_2019_09, LATEST,        VOCAB_META_DATA, HOLDS_NONE, NO_RULE},

    {"type",                  DRAFT_3,       LATEST,        ASSERTS, RULE_TYPE,               ANY,    STRING | ARRAY, compile_type},
    {"disallow",              DRAFT_3,       DRAFT_3,       APPLIES, RULE_NOT,                ANY,    STRING | ARRAY, compile_disallow},
    {"const",                 DRAFT_6,       LATEST,        ASSERTS, RULE_CONST,              ANY,    ANY,     compile_choices},
    {"enum",                  DRAFT_3,       LATEST,        ASSERTS, RULE_ENUM,               ANY,    ARRAY,   compile_choices},
    {"minimum",               DRAFT_3,       OPENAPI_3_0,   ASSERTS, RULE_MINIMUM,            NUMBER, NUMBER,  compile_draft_4_bound},
    {"minimum",               DRAFT_6,       LATEST,        ASSERTS, RULE_MINIMUM,            NUMBER, NUMBER,  compile_number},
    {"maximum",               DRAFT_3,       OPENAPI_3_0,   ASSERTS, RULE_MAXIMUM,            NUMBER, NUMBER,  compile_draft_4_bound},
    {"maximum",               DRAFT_6,       LATEST,        ASSERTS, RULE_MAXIMUM,            NUMBER, NUMBER,  compile_number},
    {"exclusiveMinimum",      DRAFT_3,       DRAFT_4,       ASSERTS, RULE_EXCLUSIVE_MINIMUM,  NUMBER, BOOLEAN, NULL},
    {"exclusiveMinimum",      SWAGGER_2,     OPENAPI_3_0,   ASSERTS, RULE_EXCLUSIVE_MINIMUM,  NUMBER, BOOLEAN | NUMBER, compile_openapi_exclusive},
    {"exclusiveMinimum",      DRAFT_6,       LATEST,        ASSERTS, RULE_EXCLUSIVE_MINIMUM,  NUMBER, NUMBER,  compile_number},
    {"exclusiveMaximum",      DRAFT_3,       DRAFT_4,       ASSERTS, RULE_EXCLUSIVE_MAXIMUM,  NUMBER, BOOLEAN, NULL},
    {"exclusiveMaximum",      SWAGGER_2,     OPENAPI_3_0,   ASSERTS, RULE_EXCLUSIVE_MAXIMUM,  NUMBER, BOOLEAN | NUMBER, compile_openapi_exclusive},
    {"exclusiveMaximum",      DRAFT_6,       LATEST,        ASSERTS, RULE_EXCLUSIVE_MAXIMUM,  NUMBER, NUMBER,  compile_number},
    {"divisibleBy",           DRAFT_3,       DRAFT_3,       ASSERTS, RULE_MULTIPLE_OF,        NUMBER, NUMBER,  compile_number},
    {"multipleOf",            DRAFT_4,       LATEST,        ASSERTS, RULE_MULTIPLE_OF,        NUMBER, NUMBER,  compile_number},
    {"minLength",             DRAFT_3,       LATEST,        ASSERTS, RULE_MIN_LENGTH,         STRING, NUMBER,  compile_limit},
    {"maxLength",             DRAFT_3,       LATEST,        ASSERTS, RULE_MAX_LENGTH,         STRING, NUMBER,  compile_limit},
    {"pattern",               DRAFT_3,       LATEST,        ASSERTS, RULE_PATTERN,            STRING, STRING,  compile_pattern},
    {"minItems",              DRAFT_3,       LATEST,        ASSERTS, RULE_MIN_ITEMS,          ARRAY,  NUMBER,  compile_limit},
    {"maxItems",              DRAFT_3,       LATEST,        ASSERTS, RULE_MAX_ITEMS,          ARRAY,  NUMBER,  compile_limit},
    {"uniqueItems",           DRAFT_3,       LATEST,        ASSERTS, RULE_UNIQUE_ITEMS,       ARRAY,  BOOLEAN, compile_unique_items},
    {"uniqueKeys",            DRAFT_3,       LATEST,        ASSERTS, RULE_UNIQUE_KEYS,        ARRAY,  ANY,     compile_unique_keys},
    {"minContains",           DRAFT_2019_09, LATEST,        ASSERTS, RULE_CONTAINS,           ARRAY,  NUMBER,  NULL},
    {"maxContains",           DRAFT_2019_09, LATEST,        ASSERTS, RULE_CONTAINS,           ARRAY,  NUMBER,  NULL},
    {"minProperties",         DRAFT_4,       LATEST,        ASSERTS, RULE_MIN_PROPERTIES,     OBJECT, NUMBER,  compile_limit},
    {"maxProperties",         DRAFT_4,       LATEST,        ASSERTS, RULE_MAX_PROPERTIES,     OBJECT, NUMBER,  compile_limit},
    {"required",              DRAFT_3,       DRAFT_3,       ASSERTS, RULE_REQUIRED,           OBJECT, BOOLEAN, compile_nothing},
    {"required",              DRAFT_4,       LATEST,        ASSERTS, RULE_REQUIRED,           OBJECT, ARRAY,   compile_required},
    {"dependentRequired",     DRAFT_2019_09, LATEST,        ASSERTS, RULE_DEPENDENT_REQUIRED, OBJECT, OBJECT,  compile_dependent_required},
    {"dependencies",          DRAFT_3,       DRAFT_7,       APPLIES_MAP, RULE_DEPENDENT_REQUIRED, OBJECT, OBJECT, compile_dependent_required},
    {"dependencies",          DRAFT_3,       DRAFT_7,       APPLIES_MAP, RULE_DEPENDENT_SCHEMAS,  OBJECT, OBJECT, compile_named_branches},

    {"format",                DRAFT_3,       LATEST,        VOCAB_FORMAT,  HOLDS_NONE,    RULE_FORMAT,  ANY,    ANY, compile_format},
    {"contentEncoding",       DRAFT_7,       LATEST,        VOCAB_CONTENT, HOLDS_NONE,    RULE_CONTENT, STRING, ANY, compile_content},
    {"contentMediaType",      DRAFT_7,       LATEST,        VOCAB_CONTENT, HOLDS_NONE,    RULE_CONTENT, STRING, ANY, compile_content},
    {"contentSchema",         DRAFT_2019_09, LATEST,        VOCAB_CONTENT, HOLDS_SCHEMAS, RULE_CONTENT, STRING, ANY, NULL},

    {"properties",            DRAFT_3,       LATEST,        APPLIES_MAP, RULE_PROPERTIES,            OBJECT, OBJECT, compile_named_branches},
    {"properties",            DRAFT_3,       DRAFT_3,       APPLIES_MAP, RULE_REQUIRED,              OBJECT, OBJECT, compile_required_properties},
    {"patternProperties",     DRAFT_3,       LATEST,        APPLIES_MAP, RULE_PATTERN_PROPERTIES,    OBJECT, OBJECT, compile_pattern_properties},
    {"additionalProperties",  DRAFT_3,       LATEST,        APPLIES,     RULE_ADDITIONAL_PROPERTIES, OBJECT, SCHEMA, compile_branches},
    {"propertyNames",         DRAFT_6,       LATEST,        APPLIES,     RULE_PROPERTY_NAMES,        OBJECT, SCHEMA, compile_branches},
    {"prefixItems",           DRAFT_2020_12, LATEST,        APPLIES,     RULE_PREFIX_ITEMS,          ARRAY,  ARRAY,  compile_branches},
    {"items",                 DRAFT_3,       DRAFT_2019_09, APPLIES,     RULE_ITEMS,                 ARRAY,  SCHEMA | ARRAY, compile_old_items},
    {"items",                 DRAFT_2020_12, LATEST,        APPLIES,     RULE_ITEMS,                 ARRAY,  SCHEMA, compile_items},
    {"additionalItems",       DRAFT_3,       DRAFT_2019_09, APPLIES,     RULE_ITEMS,                 ARRAY,  SCHEMA, compile_additional_items},
    {"contains",              DRAFT_6,       LATEST,        APPLIES,     RULE_CONTAINS,              ARRAY,  SCHEMA, compile_contains},

    {"$ref",                  DRAFT_3,       LATEST,        VOCAB_CORE, HOLDS_NONE, RULE_REF,         ANY, STRING, compile_reference},
    {"$recursiveRef",         DRAFT_2019_09, DRAFT_2019_09, VOCAB_CORE, HOLDS_NONE, RULE_DYNAMIC_REF, ANY, STRING, compile_reference},
    {"$dynamicRef",           DRAFT_2020_12, LATEST,        VOCAB_CORE, HOLDS_NONE, RULE_DYNAMIC_REF, ANY, STRING, compile_reference},
    {"extends",               DRAFT_3,       DRAFT_3,       APPLIES,     RULE_ALL_OF,            ANY,    OBJECT | ARRAY, compile_branches},
    {"allOf",                 DRAFT_4,       LATEST,        APPLIES,     RULE_ALL_OF,            ANY,    ARRAY,  compile_branches},
    {"anyOf",                 DRAFT_4,       LATEST,        APPLIES,     RULE_ANY_OF,            ANY,    ARRAY,  compile_branches},
    {"oneOf",                 DRAFT_4,       LATEST,        APPLIES,     RULE_ONE_OF,            ANY,    ARRAY,  compile_branches},
    {"not",                   DRAFT_4,       LATEST,        APPLIES,     RULE_NOT,               ANY,    SCHEMA, compile_branches},
    {"if",                    DRAFT_7,       LATEST,        APPLIES,     RULE_IF,                ANY,    SCHEMA, compile_branches},
    {"then",                  DRAFT_7,       LATEST,        APPLIES,     RULE_THEN,              ANY,    SCHEMA, compile_consequence},
    {"else",                  DRAFT_7,       LATEST,        APPLIES,     RULE_ELSE,              ANY,    SCHEMA, compile_consequence},
    {"dependentSchemas",      DRAFT_2019_09, LATEST,        APPLIES_MAP, RULE_DEPENDENT_SCHEMAS, OBJECT, OBJECT, compile_named_branches},

    {"unevaluatedProperties", DRAFT_2019_09, LATEST,        VOCAB_UNEVALUATED, HOLDS_SCHEMAS, RULE_UNEVALUATED_PROPERTIES, OBJECT, SCHEMA, compile_branches},
    {"unevaluatedItems",      DRAFT_2019_09, LATEST,        VOCAB_UNEVALUATED, HOLDS_SCHEMAS, RULE_UNEVALUATED_ITEMS,      ARRAY,  SCHEMA, compile_branches},
};
// clang-format on

const size_t KEYWORD_COUNT = COUNT_OF(KEYWORDS);

_Static_assert(COUNT_OF(KEYWORDS) <= MOST_KEYWORDS, "MOST_KEYWORDS is too small");

void keywords_index(Program *program) {
    Arena *arena = &program->arena;
    uint8_t *rows = ARENA_ARRAY(arena, uint8_t, KEYWORD_COUNT);
    program->keyword_names = name_table_new(arena, KEYWORD_COUNT);
    for (size_t row = KEYWORD_COUNT; row-- > 0;) {
        Text text = arena_copy(arena, text_of(KEYWORDS[row].name));
        Value name = {.kind = KIND_STRING, .length = (uint32_t)text.length, .text = text.data};
        rows[name_table_add(&program->keyword_names, arena, &name)] = (uint8_t)row;
    }
    program->keyword_rows = rows;
}

const Keyword *keyword_next_row(const Keyword *row) {
    bool has_next = row + 1 < KEYWORDS + KEYWORD_COUNT && row[1].name[0] == row->name[0] &&
                    strcmp(row[1].name, row->name) == 0;
    return has_next ? row + 1 : NULL;
}

const Keyword *keyword_named(const Program *program, const Value *key, Dialect dialect) {
    size_t number = name_table_find(&program->keyword_names, key);
    const Keyword *row = number == NOT_FOUND ? NULL : &KEYWORDS[program->keyword_rows[number]];
    while (row && dialect && (dialect < row->since || dialect > row->until))
        row = keyword_next_row(row);
    return row;
}

/* People keep definitions under either name in every dialect, and the later meta-schemas still
 * describe `dependencies`. */
static bool is_honoured_everywhere(const Keyword *row) {
    return row->holds == HOLDS_MAP && (row->vocabulary == VOCAB_CORE || row->until == DRAFT_7);
}

const Keyword *keyword_in_effect(const Program *program, const Value *key,
                                 const Resource *resource) {
    const Keyword *row = keyword_named(program, key, resource->dialect);
    if (!row) {
        row = keyword_named(program, key, DIALECT_NONE);
        if (row && !is_honoured_everywhere(row))
            row =
                resource->is_dialect_inferred ? keyword_named(program, key, DEFAULT_DIALECT) : NULL;
        if (!row)
            return NULL;
    }
    return resource->vocabularies & row->vocabulary ? row : NULL;
}

void visit_schemas(const Program *program, const Resource *resource, const Value *schema,
                   SchemaVisitor *visit, void *context) {
    if (schema->kind != KIND_OBJECT || !visit(context, schema))
        return;
    FOR_MEMBERS (key, schema) {
        const Value *operand = key + 1;
        const Keyword *row =
            operand->kind & KINDS_CONTAINER ? keyword_in_effect(program, key, resource) : NULL;
        if (!row || (!row->holds && row->rule != RULE_TYPE))
            continue;
        if (row->holds == HOLDS_SCHEMAS && operand->kind == KIND_OBJECT)
            visit_schemas(program, resource, operand, visit, context);
        else
            FOR_ITEMS (child, operand)
                visit_schemas(program, resource, child, visit, context);
    }
}
