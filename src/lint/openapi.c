/* The mistakes that are typical of OpenAPI's schemas. Most are about null, which 3.0 and 3.1 allow
 * in different ways. */
#include "lint/linter.h"

static bool is_openapi(const Resource *resource) {
    return resource->is_from_api || dialect_is_openapi(resource->dialect);
}

/* Why `nullable: true` does not let null pass, or NULL if it does or need not. */
static const char *why_not_nullable(const Schema *schema) {
    const Rule *choices = schema_rule(schema, RULE_ENUM);
    if (schema->may_pass & KIND_NULL)
        return NULL;
    if (!dialect_is_openapi(schema->resource->dialect))
        return "it is not a keyword from OpenAPI 3.1 on; add \"null\" to \"type\"";
    if (schema_rule(schema, RULE_REF))
        return "it is ignored beside \"$ref\"";
    if (choices && !(choices->choices->kinds & KIND_NULL))
        return "\"enum\" has to list null too";
    return "it only adds to a \"type\" beside it, and does not reach into subschemas";
}

void lint_openapi(Linter *linter, const Schema *schema) {
    if (!is_openapi(schema->resource))
        return;
    const Value *nullable = value_member(schema->value, TEXT("nullable"));
    const char *why = value_is_true(nullable) ? why_not_nullable(schema) : NULL;
    if (why)
        LINT_WARN(linter, schema, nullable - 1, "\"nullable\" does not let null pass here: %s", why)
            ->rule = TEXT("ineffective-nullable");
    const Value *type = value_member(schema->value, TEXT("type"));
    if (schema->resource->dialect == OPENAPI_3_0 && type &&
        (type->kind != KIND_STRING || text_is(value_text(type), "null")))
        LINT_WARN(
            linter, schema, type,
            "OpenAPI 3.0 has no lists of types and no type \"null\", so other tools may refuse this; use \"nullable\" or \"oneOf\"")
            ->rule = TEXT("foreign-keyword");
}
