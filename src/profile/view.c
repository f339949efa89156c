/* The second part of a profile: how the tool sees a value or a key under one keyword of a schema.
 * Each answer concerns that keyword alone, so a leniency cannot hide what another one finds. */
#include "profile/tool.h"

#include "document/equal.h"

static bool is_keyword(ProfileRule rule, const char *name) {
    return rule.keyword && text_is(value_text(rule.keyword), name);
}

static bool is_string(const Value *value, const char *text) {
    return value_is(value, KIND_STRING) && text_is(value_text(value), text);
}

/* The kinds that the schema's `type` allows. */
static Kinds allowed_kinds(const Value *schema) {
    const Value *type = value_member(schema, TEXT("type"));
    if (!value_is(type, KIND_STRING | KIND_ARRAY))
        return KINDS_ALL;
    Kinds kinds = 0;
    for (const Value *name = type; name < value_next(type); name++)
        for (unsigned kind = 1; kind <= KIND_OBJECT; kind *= 2)
            kinds |= is_string(name, kind_name((Kinds)kind)) ? (Kinds)kind : 0;
    return kinds & KIND_FRACTION ? kinds | KINDS_NUMBER : kinds;
}

/* The kinds that a value may have once the tool has worked it out, or 0 if it is known already. */
static Kinds deferred_kinds(const Tool *tool, const Value *value) {
    const Tag *tag = tool_tag(tool, value);
    if (tag)
        return value[2].kind & tag->takes ? tag->gives : 0;
    if (value->kind == KIND_STRING && value->flags & VALUE_ANY_STRING)
        return KIND_STRING;
    if (value->kind != KIND_OBJECT || !tool->directives || !value->length)
        return tool_expression(tool, value);
    /* These are left where the value is not a mapping, as in "${{ if a }}: ${{ parameters.b }}". */
    FOR_MEMBERS (key, value)
        if (!tool_is_directive(tool, key))
            return 0;
    return KINDS_ALL;
}

/* Whether the schema describes how the function is called, rather than what it gives. */
static bool describes_call(ProfileRule rule, const Value *value) {
    return value->kind == KIND_OBJECT &&
           value_member(value_member(rule.schema, TEXT("properties")), value_text(value + 1));
}

/* Of a value that is yet to be worked out, only the kind can be tested. A choice is tested as one
 * that any branch may settle, since the value may meet each of them. */
static const Value *view_deferred(ProfileRule rule, const Value *value, Kinds kinds) {
    if (is_keyword(rule, "type"))
        return allowed_kinds(rule.schema) & kinds ? NULL : value;
    bool leads_on = !rule.keyword || is_keyword(rule, "$ref") || is_keyword(rule, "allOf") ||
                    is_keyword(rule, "anyOf");
    return leads_on || describes_call(rule, value) ? value : NULL;
}

static const Value *view_by_openapi(ProfileRule rule, const Value *value) {
    if (value->kind == KIND_NULL && value_is_true(value_member(rule.schema, TEXT("nullable"))))
        return NULL;
    bool takes_both =
        value->kind & (KIND_INTEGER | KIND_STRING) && is_keyword(rule, "type") &&
        (is_string(value_member(rule.schema, TEXT("format")), "int-or-string") ||
         value_is_true(value_member(rule.schema, TEXT("x-kubernetes-int-or-string"))));
    return takes_both ? NULL : value;
}

/* `what` is "key" or "value". */
static bool ignores_case(const Value *schema, const char *what) {
    const Value *setting = value_member(schema, TEXT("ignoreCase"));
    return is_string(setting, what) || is_string(setting, "all");
}

/* Whether `pattern` is "^", `text` in any letter case, and "$". */
static bool spells(Text pattern, Text text) {
    size_t at = 1;
    for (size_t i = 0; i < text.length; i++, at++) {
        at += at < pattern.length && pattern.data[at] == '\\';
        if (at >= pattern.length || ascii_lower(pattern.data[at]) != ascii_lower(text.data[i]))
            return false;
    }
    return text_starts_with(pattern, TEXT("^")) && text_is(text_from(pattern, at), "$");
}

/* The number or the boolean that a string spells, in `*room`. */
static bool read_scalar(const Value *string, Value *room) {
    bool is_true = text_equal_ignoring_case(value_text(string), TEXT("true"));
    if (!is_true && !text_equal_ignoring_case(value_text(string), TEXT("false")))
        return value_as_number(string, LENIENT_NUMBERS, room);
    *room = (Value){.kind = KIND_BOOLEAN, .length = is_true, .span = 1};
    return true;
}

/* For a tool to which every scalar is a string, and which converts it where it needs to. */
static const Value *view_string(ProfileRule rule, const Value *string, Value *room) {
    const Value *operand = rule.operand;
    bool is_typed = read_scalar(string, room);
    if (is_keyword(rule, "pattern") && operand->kind == KIND_STRING &&
        spells(value_text(operand), value_text(string)) && ignores_case(rule.schema, "value"))
        return NULL;
    if (is_keyword(rule, "enum") && operand->kind == KIND_ARRAY) {
        bool is_loose = ignores_case(rule.schema, "value");
        FOR_ITEMS (choice, operand)
            if (choice->kind == KIND_STRING
                    ? is_loose && text_equal_ignoring_case(value_text(choice), value_text(string))
                    : is_typed && value_equal(choice, room, LENIENT_NONE))
                return NULL;
    }
    if (!is_typed)
        return string;
    if (is_keyword(rule, "const"))
        return operand->kind == KIND_STRING ? string : room;
    if (is_keyword(rule, "type"))
        return allowed_kinds(rule.schema) & KIND_STRING ? string : room;
    static const char *const FOR_NUMBERS[] = {"minimum",          "maximum",    "exclusiveMinimum",
                                              "exclusiveMaximum", "multipleOf", NULL};
    return is_listed(FOR_NUMBERS, value_text(rule.keyword)) ? room : string;
}

/* The key in the schema's `properties` that `key` stands for, or `key` itself. */
static const Value *find_loose_name(const Value *schema, const Value *key) {
    const Value *properties = value_member(schema, TEXT("properties"));
    Text text = value_text(key);
    if (!value_is(properties, KIND_OBJECT) || value_member(properties, text))
        return key;
    FOR_MEMBERS (name, properties) {
        bool (*is_same)(Text, Text) =
            ignores_case(name + 1, "key") ? text_equal_ignoring_case : text_equal;
        if (is_same(value_text(name), text))
            return name;
        const Value *aliases = value_member(name + 1, TEXT("aliases"));
        if (value_is(aliases, KIND_ARRAY))
            FOR_ITEMS (alias, aliases)
                if (alias->kind == KIND_STRING && is_same(value_text(alias), text))
                    return name;
    }
    return key;
}

/* A key that is an expression may be any name, and another may stand twice, which would mislead a
 * count. So this finds the answer, and gives an object with no members if it is no. */
static const Value *view_for_required(const Tool *tool, ProfileRule rule, const Value *object,
                                      Value *room) {
    FOR_ITEMS (name, rule.operand) {
        bool is_present = false;
        FOR_MEMBERS (key, object)
            is_present = is_present || tool_expression(tool, key) ||
                         value_equal(name, find_loose_name(rule.schema, key), LENIENT_NONE);
        if (!is_present) {
            *room = (Value){.kind = KIND_OBJECT, .span = 1};
            return room;
        }
    }
    return NULL;
}

bool profile_guides_evaluation(Profile profile) {
    return profile != PROFILE_AUTO && profile != PROFILE_NONE;
}

const Value *profile_view_value(Profile profile, ProfileRule rule, const Value *value,
                                Value *room) {
    const Tool *tool = profile_tool(profile);
    Kinds deferred = deferred_kinds(tool, value);
    if (deferred)
        return view_deferred(rule, value, deferred);
    if (!rule.keyword)
        return value;
    if (tool->has_openapi_types)
        return view_by_openapi(rule, value);
    if (tool->yaml.types == YAML_TYPES_STRINGS && value->kind == KIND_STRING)
        return view_string(rule, value, room);
    if (tool->directives && value->kind == KIND_OBJECT && is_keyword(rule, "required") &&
        rule.operand->kind == KIND_ARRAY)
        return view_for_required(tool, rule, value, room);
    return value;
}

static bool is_required(const Value *schema, const Value *key) {
    const Value *required = value_member(schema, TEXT("required"));
    if (value_is(required, KIND_ARRAY))
        FOR_ITEMS (name, required)
            if (value_equal(name, key, LENIENT_NONE))
                return true;
    return false;
}

/* Kubernetes drops a null, but only after it has refused the fields that it does not know. */
static bool is_dropped_null(ProfileRule rule, const Value *key) {
    const Value *operand = rule.operand;
    if (key[1].kind != KIND_NULL || is_required(rule.schema, key))
        return false;
    return is_keyword(rule, "properties")
               ? value_member(operand, value_text(key)) != NULL
               : is_keyword(rule, "additionalProperties") && operand->kind == KIND_OBJECT;
}

const Value *profile_view_key(Profile profile, ProfileRule rule, const Value *key) {
    const Tool *tool = profile_tool(profile);
    if (!rule.keyword)
        return key;
    bool tests_name = is_keyword(rule, "propertyNames") || rule.operand->kind != KIND_OBJECT;
    if (tool_is_directive(tool, key) || (tests_name && tool_expression(tool, key)) ||
        (tool->has_openapi_types && is_dropped_null(rule, key)))
        return NULL;
    return tool->has_loose_names ? find_loose_name(rule.schema, key) : key;
}
