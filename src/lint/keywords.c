/* Keys that do nothing although their author expects something of them. Schemas are full of
 * editors' and vendors' own keywords, so an unknown key alone is no cause for a warning. */
#include "lint/linter.h"

#include "fault/near_miss.h"
#include "schema/keywords.h"

/* A key this long that is one slip from a keyword is no other word. */
enum { UNMISTAKABLE_LENGTH = 7 };

/* Near a keyword, but meant as they are. */
static const char *const OTHER_KEYWORDS[] = {"example", "uid", "uuid", "comments", "defaults"};

static bool is_someone_elses(Text name) {
    for (size_t i = 0; i < COUNT_OF(OTHER_KEYWORDS); i++)
        if (text_is(name, OTHER_KEYWORDS[i]))
            return true;
    return text_starts_with(name, TEXT("x-")) || text_starts_with(name, TEXT("X-")) ||
           text_starts_with(name, TEXT("_"));
}

static bool bears_on_verdict(const Keyword *keyword) {
    return keyword->rule < RULE_ANNOTATION;
}

/* An object under a key such as "Title" or "Format" is most likely a definition kept there. */
static bool could_mean(const Keyword *keyword, const Value *key, size_t distance) {
    const Value *operand = key + 1;
    if (operand->kind == KIND_OBJECT)
        return keyword->holds != HOLDS_NONE;
    return keyword->operand & operand->kind ||
           (distance <= 1 && key->length >= UNMISTAKABLE_LENGTH);
}

static void lint_unknown(Linter *linter, const Schema *schema, const Value *key) {
    if (is_someone_elses(value_text(key)))
        return;
    const NameTable *names = &linter->program->keyword_names;
    Speller speller = {.arena = &linter->arena};
    NearMiss search = {.word = value_text(key)};
    for (size_t i = 0; i < names->count; i++) {
        NearMiss trial = search;
        near_miss_try(&speller, &trial, &names->names[i]);
        if (trial.best == search.best)
            continue;
        const Keyword *keyword =
            keyword_named(linter->program, trial.best, schema->resource->dialect);
        keyword = keyword ? keyword : keyword_named(linter->program, trial.best, DIALECT_NONE);
        /* Beside "description", "descriptions" or "description_fr" is a variant and no slip. */
        bool is_variant =
            !bears_on_verdict(keyword) && value_member(schema->value, value_text(trial.best));
        bool is_obsolete = keyword->until == DRAFT_3 && schema->resource->dialect != DRAFT_3;
        if (!is_variant && !is_obsolete && could_mean(keyword, key, trial.distance))
            search = trial;
    }
    if (search.best)
        LINT_WARN(linter, schema, key, "unknown keyword %s; did you mean %s?",
                  lint_show(linter, key), lint_show(linter, search.best))
            ->rule = TEXT("unknown-keyword");
}

static const char *counterpart(const Keyword *keyword, Dialect dialect) {
    static const struct {
        const char *name, *instead;
    } COUNTERPARTS[] = {
        {"id", "\"$id\""},
        {"$id", "\"id\""},
        {"extends", "\"allOf\""},
        {"disallow", "\"not\""},
        {"divisibleBy", "\"multipleOf\""},
        {"allOf", "\"extends\""},
        {"multipleOf", "\"divisibleBy\""},
        {"const", "\"enum\""},
        {"prefixItems", "\"items\" with an array"},
        {"additionalItems", "\"items\" beside \"prefixItems\""},
        {"dependencies", "\"dependentRequired\" or \"dependentSchemas\""},
        {"dependentRequired", "\"dependencies\""},
        {"dependentSchemas", "\"dependencies\""},
    };
    for (size_t i = 0; i < COUNT_OF(COUNTERPARTS); i++)
        if (strcmp(keyword->name, COUNTERPARTS[i].name) == 0)
            return COUNTERPARTS[i].instead;
    return strcmp(keyword->name, "$recursiveRef") == 0 && dialect >= DRAFT_2020_12
               ? "\"$dynamicRef\""
               : NULL;
}

/* Annotations and definitions do the same in every dialect, so they are let be. */
static void lint_foreign(Linter *linter, const Schema *schema, const Value *key,
                         const Keyword *keyword) {
    const Resource *resource = schema->resource;
    bool is_name = keyword->vocabulary == VOCAB_CORE && keyword->holds == HOLDS_NONE &&
                   keyword->rule != RULE_COMMENT && key[1].kind & (KIND_STRING | KIND_BOOLEAN);
    bool is_second_id = value_member(schema->value, TEXT("id")) &&
                        value_member(schema->value, TEXT("$id")) &&
                        text_ends_with(value_text(key), TEXT("id"));
    if (!bears_on_verdict(keyword) && (!is_name || is_second_id))
        return;
    /* Other tools use these words too, as in `"extends": "base.json"`. */
    if (keyword->until == DRAFT_3 && !(keyword->operand & key[1].kind))
        return;
    bool is_newer = resource->dialect < keyword->since;
    const char *instead = is_name && dialect_is_openapi(resource->dialect)
                              ? NULL
                              : counterpart(keyword, resource->dialect);
    LINT_WARN(linter, schema, key, "\"%s\" is a keyword %s %s, so in %s %s%s%s", keyword->name,
              is_newer ? "only since" : "only up to",
              dialect_title(is_newer ? keyword->since : keyword->until),
              dialect_title(resource->dialect),
              keyword_in_effect(linter->program, key, resource) ? "other validators may ignore it"
                                                                : "it is ignored",
              instead ? "; use " : "", instead ? instead : "")
        ->rule = TEXT("foreign-keyword");
}

/* Nothing is lost if the keyword would not be checked anyway, or if the target says the same. */
static void lint_beside_ref(Linter *linter, const Schema *schema, const Value *key,
                            const Keyword *keyword) {
    const SchemaOptions *options = &linter->program->options;
    if (!bears_on_verdict(keyword) || keyword->rule == RULE_REF ||
        (keyword->rule == RULE_REQUIRED && schema->resource->dialect == DRAFT_3) ||
        (keyword->rule == RULE_FORMAT && !options->assert_formats) ||
        (keyword->rule == RULE_CONTENT && !options->assert_content))
        return;
    const Schema *target = schema;
    for (const Rule *ref; (ref = schema_rule(target, RULE_REF)) && target->rule_count == 1;)
        target = ref->branches[0].schema;
    const Value *same = value_member(target->value, value_text(key));
    if (!same || !value_equal(same, key + 1, LENIENT_NONE))
        LINT_WARN(linter, schema, key,
                  "\"%s\" is ignored beside \"$ref\" in %s; put the \"$ref\" in an \"%s\"",
                  keyword->name, dialect_title(schema->resource->dialect),
                  schema->resource->dialect == DRAFT_3 ? "extends" : "allOf")
            ->rule = TEXT("ignored-beside-ref");
}

/* Loading has warned of a schema whose dialect is inferred, and later keywords count in it. */
static bool is_borrowed(const Linter *linter, const Schema *schema, const Value *key) {
    return schema->resource->is_dialect_inferred &&
           keyword_in_effect(linter->program, key, schema->resource);
}

void lint_keywords(Linter *linter, const Schema *schema) {
    Dialect dialect = schema->resource->dialect;
    bool is_hidden = dialect <= DRAFT_7 && schema_rule(schema, RULE_REF);
    /* A custom meta-schema's own keywords are what it declares as properties. */
    const Value *custom = value_member(schema->resource->meta_root, TEXT("properties"));
    FOR_MEMBERS (key, schema->value) {
        const Keyword *own = keyword_named(linter->program, key, dialect);
        const Keyword *any = keyword_named(linter->program, key, DIALECT_NONE);
        if (own && is_hidden)
            lint_beside_ref(linter, schema, key, own);
        else if (own || is_borrowed(linter, schema, key) || value_member(custom, value_text(key)))
            continue;
        else if (any)
            lint_foreign(linter, schema, key, any);
        else
            lint_unknown(linter, schema, key);
    }
}
