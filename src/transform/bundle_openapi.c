/* Swagger and OpenAPI 3.0 have no `$schema` by which a bundle could name them, so their schemas go
 * into it as draft 4, which every validator reads. The two differ in only a few keywords. */
#include "transform/bundler.h"

void bundle_note_openapi_keys(Bundler *bundler, const Schema *schema) {
    static const char *const NAMES[] = {
        "type", "id", "minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum"};
    for (size_t i = 0; i < COUNT_OF(NAMES); i++) {
        const Value *operand = value_member(schema->value, text_of(NAMES[i]));
        if (operand)
            *map_slot(&bundler->openapi_keys, map_address(operand - 1)) = (void *)schema;
    }
}

static bool is_string(const Value *value, const char *text) {
    return value->kind == KIND_STRING && text_is(value_text(value), text);
}

/* `nullable` becomes "null" among the types, and Swagger's "file" a string. */
static bool write_type(Document *out, const Schema *schema, const Value *key) {
    const Rule *rule = schema_rule(schema, RULE_TYPE);
    const Value *types = key + 1, *first = types + (types->kind == KIND_ARRAY);
    bool adds_null = rule && rule->types & KIND_NULL;
    for (const Value *type = first; type < value_next(types); type = value_next(type))
        adds_null &= !is_string(type, "null");
    if (!adds_null && !is_string(types, "file"))
        return false;
    document_add_foreign(out, 0, key);
    size_t list = document_open(out, 0, KIND_ARRAY);
    for (const Value *type = first; type < value_next(types); type = value_next(type)) {
        if (is_string(type, "file"))
            document_add_string(out, 0, TEXT("string"));
        else
            document_add_foreign(out, 0, type);
    }
    if (adds_null)
        document_add_string(out, 0, TEXT("null"));
    ReadError unused;
    document_close(out, list, &READ_DEFAULTS, &unused);
    return true;
}

/* In draft 4 an exclusive keyword is a boolean, and needs its bound. So a number there becomes the
 * bound, unless the bound that is there already is tighter. */
static bool write_bound(Document *out, const Schema *schema, const Value *key) {
    bool is_low = text_ends_with(value_text(key), TEXT("inimum"));
    Text name = is_low ? TEXT("minimum") : TEXT("maximum");
    const Value *bound = value_member(schema->value, name);
    const Value *exclusive =
        value_member(schema->value, is_low ? TEXT("exclusiveMinimum") : TEXT("exclusiveMaximum"));
    if (!value_is(exclusive, KINDS_NUMBER))
        return !bound;
    if (value_is(bound, KINDS_NUMBER)) {
        int order = decimal_compare(value_decimal(bound), value_decimal(exclusive));
        if (is_low ? order > 0 : order < 0)
            return key + 1 == exclusive;
    }
    if (key + 1 == exclusive) {
        document_add_key(out, 0, name);
        document_add_foreign(out, 0, exclusive);
        document_add_foreign(out, 0, key);
        document_add_boolean(out, 0, true);
    }
    return true;
}

bool bundle_write_openapi_member(Bundler *bundler, const Value *key) {
    const Schema *schema = map_get(&bundler->openapi_keys, map_address(key));
    if (!schema)
        return false;
    /* It is left out, since in draft 4 it would move the base of the references. */
    if (is_string(key, "id"))
        return true;
    return (is_string(key, "type") ? write_type : write_bound)(&bundler->out, schema, key);
}
