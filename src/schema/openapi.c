/* OpenAPI and Swagger documents. One is not a schema, but has Schema Objects in known places, which
 * a table describes. Its version gives their dialect. */
#include "schema/compiler.h"

/* The kinds of object on the way to a Schema Object. */
typedef enum Part {
    PART_DOCUMENT,
    PART_COMPONENTS,
    PART_PATH,
    PART_OPERATION,
    PART_CALLBACK,
    /* A parameter, header, request body, response, media type or encoding. No two of these use one
     * field's name for different things. */
    PART_PAYLOAD,
    PART_SCHEMA,
} Part;

typedef enum Shape {
    SHAPE_ONE,
    SHAPE_MANY,       /* an array of them, or an object of them by name */
    SHAPE_EXTENSIBLE, /* such an object, where names that start with "x-" are something else */
} Shape;

typedef struct Field {
    Part owner;
    char name[24];
    Shape shape;
    Part part;
    Direction direction; /* of all that is inside, if the field settles it */
} Field;

#define METHOD(name) \
    { PART_PATH, name, SHAPE_ONE, PART_OPERATION, DIRECTION_NONE }

// clang-format off
static const Field FIELDS[] = {
    {PART_DOCUMENT,   "paths",                SHAPE_EXTENSIBLE, PART_PATH,       DIRECTION_NONE},
    {PART_DOCUMENT,   "webhooks",             SHAPE_MANY,       PART_PATH,       DIRECTION_NONE},
    {PART_DOCUMENT,   "components",           SHAPE_ONE,        PART_COMPONENTS, DIRECTION_NONE},
    {PART_DOCUMENT,   "definitions",          SHAPE_MANY,       PART_SCHEMA,     DIRECTION_NONE},
    {PART_DOCUMENT,   "$defs",                SHAPE_MANY,       PART_SCHEMA,     DIRECTION_NONE}, /* in a bundle */
    {PART_DOCUMENT,   "parameters",           SHAPE_MANY,       PART_PAYLOAD,    DIRECTION_REQUEST},
    {PART_DOCUMENT,   "responses",            SHAPE_MANY,       PART_PAYLOAD,    DIRECTION_RESPONSE},
    {PART_COMPONENTS, "schemas",              SHAPE_MANY,       PART_SCHEMA,     DIRECTION_NONE},
    {PART_COMPONENTS, "parameters",           SHAPE_MANY,       PART_PAYLOAD,    DIRECTION_REQUEST},
    {PART_COMPONENTS, "requestBodies",        SHAPE_MANY,       PART_PAYLOAD,    DIRECTION_REQUEST},
    {PART_COMPONENTS, "responses",            SHAPE_MANY,       PART_PAYLOAD,    DIRECTION_RESPONSE},
    {PART_COMPONENTS, "headers",              SHAPE_MANY,       PART_PAYLOAD,    DIRECTION_NONE},
    {PART_COMPONENTS, "mediaTypes",           SHAPE_MANY,       PART_PAYLOAD,    DIRECTION_NONE},
    {PART_COMPONENTS, "callbacks",            SHAPE_MANY,       PART_CALLBACK,   DIRECTION_NONE},
    {PART_COMPONENTS, "pathItems",            SHAPE_MANY,       PART_PATH,       DIRECTION_NONE},
    METHOD("get"), METHOD("put"), METHOD("post"), METHOD("delete"), METHOD("options"),
    METHOD("head"), METHOD("patch"), METHOD("trace"), METHOD("query"),
    {PART_PATH,       "additionalOperations", SHAPE_MANY,       PART_OPERATION,  DIRECTION_NONE},
    {PART_PATH,       "parameters",           SHAPE_MANY,       PART_PAYLOAD,    DIRECTION_REQUEST},
    {PART_OPERATION,  "parameters",           SHAPE_MANY,       PART_PAYLOAD,    DIRECTION_REQUEST},
    {PART_OPERATION,  "requestBody",          SHAPE_ONE,        PART_PAYLOAD,    DIRECTION_REQUEST},
    {PART_OPERATION,  "responses",            SHAPE_EXTENSIBLE, PART_PAYLOAD,    DIRECTION_RESPONSE},
    {PART_OPERATION,  "callbacks",            SHAPE_MANY,       PART_CALLBACK,   DIRECTION_NONE},
    {PART_PAYLOAD,    "content",              SHAPE_MANY,       PART_PAYLOAD,    DIRECTION_NONE},
    {PART_PAYLOAD,    "headers",              SHAPE_MANY,       PART_PAYLOAD,    DIRECTION_NONE},
    {PART_PAYLOAD,    "encoding",             SHAPE_MANY,       PART_PAYLOAD,    DIRECTION_NONE},
    {PART_PAYLOAD,    "prefixEncoding",       SHAPE_MANY,       PART_PAYLOAD,    DIRECTION_NONE},
    {PART_PAYLOAD,    "itemEncoding",         SHAPE_ONE,        PART_PAYLOAD,    DIRECTION_NONE},
    {PART_PAYLOAD,    "schema",               SHAPE_ONE,        PART_SCHEMA,     DIRECTION_NONE},
    {PART_PAYLOAD,    "itemSchema",           SHAPE_ONE,        PART_SCHEMA,     DIRECTION_NONE},
};
// clang-format on

/* The version is a number in YAML that has no quotes around 2.0 or 3.1. */
static bool has_version(const Value *version, Text number) {
    if (!value_is(version, KIND_STRING | KINDS_NUMBER) ||
        !text_starts_with(value_text(version), number))
        return false;
    return version->length == number.length || version->text[number.length] == '.';
}

bool use_api_dialect(Compiler *compiler, Resource *resource) {
    const Value *root = resource->root;
    const Value *swagger = value_member(root, TEXT("swagger"));
    const Value *openapi = value_member(root, TEXT("openapi"));
    if (!has_version(swagger, TEXT("2")) && !has_version(openapi, TEXT("3")))
        return false;
    resource->is_api = resource->is_from_api = true;
    /* A bundle says in `$schema` which dialect it has put the schemas in. Any other `$schema` is
     * that of the document itself, for an editor. */
    const Value *declared = value_member(root, TEXT("$schema"));
    if (!value_is(declared, KIND_STRING) ||
        !(resource->parent || dialect_of_uri(value_text(declared))))
        declared = NULL;
    bool is_modern = has_version(openapi, TEXT("3")) && !has_version(openapi, TEXT("3.0")) &&
                     openapi->length > 1;
    if (!declared && is_modern)
        declared = value_member(root, TEXT("jsonSchemaDialect"));
    if (value_is(declared, KIND_STRING))
        use_meta_schema(compiler, resource, declared);
    else if (declared)
        complain(compiler, STATUS_BAD_SCHEMA, resource, declared,
                 "\"jsonSchemaDialect\" needs a string here");
    else if (has_version(openapi, TEXT("3")))
        use_declared_dialect(compiler, resource, is_modern ? DRAFT_2020_12 : OPENAPI_3_0, openapi);
    else
        use_declared_dialect(compiler, resource, SWAGGER_2, swagger);
    return true;
}

/* Where a walk through a document has got to. */
typedef struct ApiWalk {
    Compiler *compiler;
    const Resource *resource;
    Direction direction;
    bool wants_examples; /* and so follows Reference Objects, which may lead to other files */
    Text media_type;     /* of the nearest `content` entry, or empty */
    size_t hops;         /* Reference Objects followed on the way here */
} ApiWalk;

enum { MOST_HOPS = 100 };

/* What a Reference Object stands for, or else `value` itself. NULL after a problem. */
static const Value *dereference(ApiWalk *walk, const Value *value) {
    for (const Value *uri; value_is(uri = value_member(value, TEXT("$ref")), KIND_STRING);) {
        if (walk->hops++ == MOST_HOPS) {
            complain(walk->compiler, STATUS_BAD_SCHEMA, walk->resource, uri,
                     "references go round in a loop here, or past the fixed limit of %d in a row",
                     MOST_HOPS);
            return NULL;
        }
        value = follow_reference(walk->compiler, &walk->resource, uri);
    }
    return value;
}

/* An example of XML, CSV or a form is a string in that syntax, which the schema does not describe.
 */
static void add_example(const ApiWalk *walk, const Schema *schema, const Value *value) {
    bool is_json = !walk->media_type.length || media_kind(walk->media_type) == MEDIA_JSON;
    if (value && (is_json || value->kind != KIND_STRING))
        LIST_PUSH(walk->compiler->program->examples,
                  (ApiExample){schema, walk->resource->source, value, walk->direction});
}

/* Swagger has a response's examples by media type. OpenAPI has Example Objects by name. */
static void add_examples(const ApiWalk *walk, const Value *payload) {
    const Value *value = value_member(payload, TEXT("schema"));
    const Value *named = value_member(payload, TEXT("examples"));
    if (!value_is(value, KIND_OBJECT | KIND_BOOLEAN))
        return;
    const Schema *schema = schema_at(walk->compiler, walk->resource, value);
    add_example(walk, schema, value_member(payload, TEXT("example")));
    if (!value_is(named, KIND_OBJECT))
        return;
    FOR_MEMBERS (name, named) {
        ApiWalk inner = *walk;
        if (walk->resource->dialect == SWAGGER_2) {
            inner.media_type = value_text(name);
            add_example(&inner, schema, name + 1);
            continue;
        }
        const Value *example = dereference(&inner, name + 1);
        add_example(&inner, schema, value_member(example, TEXT("value")));
        inner.media_type = TEXT("");
        add_example(&inner, schema, value_member(example, TEXT("dataValue")));
    }
}

static void walk_part(ApiWalk walk, const Value *value, Part part);

static void walk_field(ApiWalk walk, const Field *field, const Value *value) {
    walk.direction = field->direction ? field->direction : walk.direction;
    if (field->shape == SHAPE_ONE) {
        walk_part(walk, value, field->part);
    } else if (value->kind == KIND_ARRAY) {
        FOR_ITEMS (item, value)
            walk_part(walk, item, field->part);
    } else if (value->kind == KIND_OBJECT) {
        bool is_content = strcmp(field->name, "content") == 0;
        FOR_MEMBERS (name, value) {
            walk.media_type = is_content ? value_text(name) : TEXT("");
            if (field->shape == SHAPE_MANY || !text_starts_with(value_text(name), TEXT("x-")))
                walk_part(walk, name + 1, field->part);
        }
    }
}

/* Whether the object has to be walked: it has not been yet, by this way or through a reference. */
static bool is_first_visit(const ApiWalk *walk, const Value *value) {
    void **slot = map_slot(&walk->compiler->visited_api_objects, map_address(value));
    bool is_first = !*slot;
    *slot = walk->compiler;
    return is_first;
}

static void walk_part(ApiWalk walk, const Value *value, Part part) {
    static const Field CALLBACK_PATHS = {PART_CALLBACK, "", SHAPE_EXTENSIBLE, PART_PATH,
                                         DIRECTION_NONE};
    if (part == PART_SCHEMA) {
        index_api_schema(walk.compiler, walk.resource, value);
        return;
    }
    if (walk.wants_examples)
        value = dereference(&walk, value);
    if (!value_is(value, KIND_OBJECT) || (walk.wants_examples && !is_first_visit(&walk, value)))
        return;
    if (part == PART_CALLBACK)
        walk_field(walk, &CALLBACK_PATHS, value);
    FOR_MEMBERS (key, value)
        for (const Field *field = FIELDS; field < FIELDS + COUNT_OF(FIELDS); field++)
            if (field->owner == part && text_is(value_text(key), field->name))
                walk_field(walk, field, key + 1);
    if (part == PART_PAYLOAD && walk.wants_examples)
        add_examples(&walk, value);
}

void index_api(Compiler *compiler, const Resource *resource) {
    walk_part((ApiWalk){.compiler = compiler, .resource = resource}, resource->root, PART_DOCUMENT);
}

void list_api_examples(Compiler *compiler, const Resource *resource) {
    walk_part((ApiWalk){.compiler = compiler, .resource = resource, .wants_examples = true},
              resource->root, PART_DOCUMENT);
}

static void add_meta_checks_within(Compiler *compiler, const Resource *resource) {
    Program *program = compiler->program;
    const Value *end = value_next(resource->root);
    for (const Value *value = resource->root + resource->is_api; value < end;) {
        uint32_t state = *state_of(compiler, resource, value);
        /* What is set aside has a check of its own. */
        bool is_set_aside =
            state && value != resource->root && map_get(&program->set_aside, map_address(value));
        if (state >= FIRST_SCHEMA && !is_set_aside)
            LIST_PUSH(program->meta_checks,
                      (MetaCheck){program->schemas.items[state - FIRST_SCHEMA]->resource, value});
        value = state >= FIRST_SCHEMA || is_set_aside ? value_next(value) : value + 1;
    }
}

void add_api_meta_checks(Compiler *compiler) {
    FOR_LIST (resource, compiler->program->resources)
        if ((*resource)->is_api || ((*resource)->is_from_api && !(*resource)->parent))
            add_meta_checks_within(compiler, *resource);
}
