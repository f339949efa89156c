/* A table of slips, by keyword. Only the very value that slipped is excused, so that whatever else
 * is wrong with the keyword is still found. */
#include "load/slips.h"

#include "document/writer.h"
#include "schema/keywords.h"

/* So many are shown for one document, but `jsv lint` shows them all. */
enum { MOST_SHOWN = 5, LONGEST_VALUE_SHOWN = 60 };

typedef struct SlipSearch {
    const Program *program;
    const MetaCheck *check;
    const Value *schema; /* in hand */
    Map *excused;
    Problems *problems;
    size_t count;
    Arena arena;
} SlipSearch;

static void excuse(SlipSearch *search, const Value *value) {
    *map_slot(search->excused, map_address(value)) = (void *)value;
}

static Status slip_status(const SlipSearch *search) {
    return search->program->options.strict ? STATUS_BAD_SCHEMA : STATUS_OK;
}

PRINTF_LIKE(3, 4)
static void report(SlipSearch *search, const Value *value, const char *format, ...) {
    excuse(search, value);
    if (search->count++ >= MOST_SHOWN && !search->program->options.unused)
        return;
    va_list arguments;
    va_start(arguments, format);
    Text message = arena_vprintf(&search->arena, format, arguments);
    va_end(arguments);
    problems_add(search->problems, slip_status(search),
                 source_place(search->check->resource->source, value), "%s", message.data)
        ->rule = TEXT("slip");
}

static const char *shown(SlipSearch *search, const Value *value) {
    Buffer text = {0};
    json_write_brief(&text, value, LONGEST_VALUE_SHOWN);
    Text kept = arena_copy(&search->arena, buffer_text(&text));
    buffer_free(&text);
    return kept.data;
}

static const char *title(const SlipSearch *search) {
    return dialect_title(search->check->resource->dialect);
}

/* Each of these is given the key whose value it looks at. */
typedef void SlipFinder(SlipSearch *search, const Value *key);

static void find_empty_list(SlipSearch *search, const Value *key) {
    if (key[1].kind == KIND_ARRAY && !key[1].length)
        report(search, key + 1, "%s does not allow an empty list for %s; it asks for nothing",
               title(search), shown(search, key));
}

static void find_repeats(SlipSearch *search, const Value *key) {
    if (key[1].kind != KIND_ARRAY || key[1].length < 2)
        return;
    ValueTable seen = value_table_new(&search->arena, key[1].length, LENIENT_NONE);
    FOR_ITEMS (item, key + 1)
        if (seen.values[value_table_add(&seen, item)] != item)
            report(search, item,
                   "%s lists %s more than once, which %s does not allow; it counts once",
                   shown(search, key), shown(search, item), title(search));
}

static void find_in_dependencies(SlipSearch *search, const Value *key) {
    if (key[1].kind != KIND_OBJECT)
        return;
    FOR_MEMBERS (name, key + 1) {
        find_repeats(search, name);
        if (search->check->resource->dialect < DRAFT_6)
            find_empty_list(search, name);
    }
}

static void ignore_unless(SlipSearch *search, const Value *key, Kinds kinds, const char *wanted) {
    if (!(key[1].kind & kinds))
        report(search, key + 1, "%s should be %s; it has no bearing on a verdict",
               shown(search, key), wanted);
}

/* An object under "title" is no slip: it is likely a property's schema that has lost its
 * `properties`, and it would go unchecked. */
static void find_non_string(SlipSearch *search, const Value *key) {
    ignore_unless(search, key, KIND_STRING | KIND_OBJECT, "a string");
}

static void find_non_array(SlipSearch *search, const Value *key) {
    ignore_unless(search, key, KIND_ARRAY, "an array");
}

static void find_non_boolean(SlipSearch *search, const Value *key) {
    ignore_unless(search, key, KIND_BOOLEAN | KIND_OBJECT, "true or false");
}

/* A negative one is no slip, and the compiler refuses it. */
static void find_count_with_point(SlipSearch *search, const Value *key) {
    if (key[1].kind == KIND_WHOLE && !value_decimal(key + 1).negative)
        report(search, key + 1, "%s does not take %s for an integer; it counts as one",
               title(search), shown(search, key + 1));
}

/* `true` with no bound is no slip, since the author meant some bound. OpenAPI allows both. */
static void find_in_exclusive(SlipSearch *search, const Value *key) {
    bool is_openapi = dialect_is_openapi(search->check->resource->dialect);
    Text bound = text_is(value_text(key), "exclusiveMinimum") ? TEXT("minimum") : TEXT("maximum");
    if (is_openapi && key[1].kind & KINDS_NUMBER)
        report(
            search, key + 1,
            "%s is true or false in %s; this number counts as the bound, as it would in OpenAPI 3.1",
            shown(search, key), title(search));
    else if (key[1].kind == KIND_BOOLEAN && !value_member(search->schema, bound) &&
             (is_openapi || !value_is_true(key + 1)))
        report(search, key + 1, "%s means nothing without \"%s\"", shown(search, key), bound.data);
}

/* The next two are no slips. They are where OpenAPI differs from the meta-schema of draft 4. */
static void allow_file_type(SlipSearch *search, const Value *key) {
    if (key[1].kind == KIND_STRING && text_is(value_text(key + 1), "file"))
        excuse(search, key + 1);
}

static void allow_any_id(SlipSearch *search, const Value *key) {
    if (key[1].kind != KIND_STRING)
        excuse(search, key + 1);
}

static const struct {
    const char *keyword;
    Dialect since, until; /* the dialects whose meta-schemas refuse it */
    SlipFinder *find;
} SLIPS[] = {
    {"required", DRAFT_4, OPENAPI_3_0, find_empty_list},
    {"required", DRAFT_4, LATEST, find_repeats},
    {"allOf", DRAFT_4, LATEST, find_empty_list},
    {"enum", DRAFT_3, OPENAPI_3_0, find_repeats},
    {"type", DRAFT_3, LATEST, find_repeats},
    {"dependencies", DRAFT_4, LATEST, find_in_dependencies},
    {"dependentRequired", DRAFT_2019_09, LATEST, find_in_dependencies},
    {"exclusiveMinimum", DRAFT_3, OPENAPI_3_0, find_in_exclusive},
    {"exclusiveMaximum", DRAFT_3, OPENAPI_3_0, find_in_exclusive},
    {"minLength", DRAFT_3, OPENAPI_3_0, find_count_with_point},
    {"maxLength", DRAFT_3, OPENAPI_3_0, find_count_with_point},
    {"minItems", DRAFT_3, OPENAPI_3_0, find_count_with_point},
    {"maxItems", DRAFT_3, OPENAPI_3_0, find_count_with_point},
    {"minProperties", DRAFT_4, OPENAPI_3_0, find_count_with_point},
    {"maxProperties", DRAFT_4, OPENAPI_3_0, find_count_with_point},
    {"title", DRAFT_3, LATEST, find_non_string},
    {"description", DRAFT_3, LATEST, find_non_string},
    {"$comment", DRAFT_7, LATEST, find_non_string},
    {"examples", DRAFT_6, LATEST, find_non_array},
    {"deprecated", DRAFT_2019_09, LATEST, find_non_boolean},
    {"type", SWAGGER_2, SWAGGER_2, allow_file_type},
    {"id", SWAGGER_2, OPENAPI_3_0, allow_any_id},
};

static bool search_schema(void *context, const Value *schema) {
    SlipSearch *search = context;
    if (schema != search->check->value && map_get(&search->program->set_aside, map_address(schema)))
        return false;
    Dialect dialect = search->check->resource->dialect;
    search->schema = schema;
    FOR_MEMBERS (key, schema)
        for (size_t i = 0; i < COUNT_OF(SLIPS); i++)
            if (SLIPS[i].since <= dialect && dialect <= SLIPS[i].until &&
                text_is(value_text(key), SLIPS[i].keyword))
                SLIPS[i].find(search, key);
    return true;
}

void find_slips(const Program *program, const MetaCheck *check, Map *excused, Problems *problems) {
    SlipSearch search = {
        .program = program, .check = check, .excused = excused, .problems = problems};
    visit_schemas(program, check->resource, check->value, search_schema, &search);
    if (search.count > MOST_SHOWN && !program->options.unused)
        problems_add(problems, slip_status(&search), (Place){.file = check->resource->source->name},
                     "%zu more like those; `jsv lint` lists them all", search.count - MOST_SHOWN);
    arena_free(&search.arena);
}
