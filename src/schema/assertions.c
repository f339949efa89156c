/* Rules for the keywords that look at a value alone. */
#include "schema/compiler.h"

static Kinds kinds_named(Text name, Dialect dialect) {
    if (text_is(name, "integer"))
        return dialect < DRAFT_6 ? KIND_INTEGER : KIND_INTEGER | KIND_WHOLE;
    if (text_is(name, "number"))
        return KINDS_NUMBER;
    for (unsigned kind = KIND_OBJECT; kind; kind >>= 1)
        if (text_is(name, kind_name((Kinds)kind)))
            return (Kinds)kind;
    if (dialect == SWAGGER_2 && text_is(name, "file"))
        return KIND_STRING;
    return dialect == DRAFT_3 && text_is(name, "any") ? KINDS_ALL : 0;
}

/* Draft 3 lets a schema make up names of types, which every value then has. It is more often a
 * misspelling, so it is accepted only from a schema that is known to be draft 3. */
static bool add_own_type(RuleDraft *draft, const Value *name) {
    const Resource *resource = draft->resource;
    if (name->kind != KIND_STRING || resource->dialect != DRAFT_3 ||
        resource->is_dialect_inferred || draft->rule->owner->is_implied)
        return malformed(draft, name, "the name of a type");
    complain(draft->compiler, slip_status(draft->compiler), resource, name,
             "%s is not a standard type, so draft 3 lets every value have it",
             quoted(draft->compiler, value_text(name)));
    draft->rule->types = KINDS_ALL;
    return true;
}

static bool add_type(RuleDraft *draft, const Value *name) {
    Kinds kinds =
        name->kind == KIND_STRING ? kinds_named(value_text(name), draft->resource->dialect) : 0;
    draft->rule->types |= kinds;
    return kinds || add_own_type(draft, name);
}

/* `nullable` adds null to the `type` beside it, and does nothing else: an `enum` has to list null
 * too. Swagger 2.0 has no such keyword, but its tools agree on `x-nullable`. */
static void add_nullable(RuleDraft *draft) {
    const Value *nullable = value_member(draft->object, TEXT("nullable"));
    if (!nullable && draft->resource->dialect == SWAGGER_2)
        nullable = value_member(draft->object, TEXT("x-nullable"));
    if (nullable && nullable->kind != KIND_BOOLEAN)
        problems_add(&draft->compiler->program->malformed, STATUS_BAD_SCHEMA,
                     source_place(draft->resource->source, nullable),
                     "\"%.*s\" needs true or false here", TEXT_ARGS(value_text(nullable - 1)));
    if (value_is_true(nullable))
        draft->rule->types |= KIND_NULL;
}

bool compile_type(RuleDraft *draft) {
    if (dialect_is_openapi(draft->resource->dialect))
        add_nullable(draft);
    if (draft->operand->kind == KIND_STRING)
        return add_type(draft, draft->operand);
    FOR_ITEMS (item, draft->operand) {
        if (item->kind != KIND_OBJECT) {
            add_type(draft, item);
            continue;
        }
        if (!draft->rule->branches)
            draft->rule->branches = ARENA_ARRAY(arena_of(draft), Branch, draft->operand->length);
        add_branch(draft, item);
    }
    return true;
}

bool compile_choices(RuleDraft *draft) {
    const Value *first = draft->operand + (draft->rule->kind == RULE_ENUM);
    const Value *end = value_next(draft->operand);
    Leniency leniency = draft->compiler->options->leniency;
    size_t strings = 0, others = 0;
    for (const Value *value = first; value < end; value = value_next(value)) {
        strings += value->kind == KIND_STRING;
        others += value->kind != KIND_STRING || leniency;
    }
    Choices *choices = ARENA_NEW(arena_of(draft), Choices);
    *choices = choices_new(arena_of(draft), strings, others, leniency);
    for (const Value *value = first; value < end; value = value_next(value))
        choices_add(choices, arena_of(draft), value);
    draft->rule->choices = choices;
    return true;
}

bool compile_number(RuleDraft *draft) {
    Decimal *number = ARENA_NEW(arena_of(draft), Decimal);
    *number = value_decimal(draft->operand);
    draft->rule->number = number;
    draft->rule->rank = decimal_rank(*number);
    if (draft->compiler->options->leniency & LENIENT_NUMBERS)
        draft->rule->applies_to |= KIND_STRING;
    if (number->not_a_number)
        return malformed(draft, draft->operand, "a number other than NaN");
    if (draft->rule->kind == RULE_MULTIPLE_OF && (number->negative || !number->digits.length))
        return malformed(draft, draft->operand, "a finite number above 0");
    return true;
}

bool compile_draft_4_bound(RuleDraft *draft) {
    bool is_minimum = draft->rule->kind == RULE_MINIMUM;
    const Value *exclusive = value_member(draft->object, is_minimum ? TEXT("exclusiveMinimum")
                                                                    : TEXT("exclusiveMaximum"));
    if (exclusive && exclusive->kind != KIND_BOOLEAN &&
        !dialect_is_openapi(draft->resource->dialect))
        return malformed(draft, exclusive, "true or false, in draft 4,");
    if (value_is_true(exclusive))
        draft->rule->kind = is_minimum ? RULE_EXCLUSIVE_MINIMUM : RULE_EXCLUSIVE_MAXIMUM;
    return compile_number(draft);
}

/* A boolean goes with the bound beside it. A number is a slip, which load/slips.c reports. */
bool compile_openapi_exclusive(RuleDraft *draft) {
    return draft->operand->kind != KIND_BOOLEAN && compile_number(draft);
}

bool read_count(RuleDraft *draft, const Value *value, size_t *count) {
    if (!(value->kind & (KIND_INTEGER | KIND_WHOLE)) || value_decimal(value).negative)
        return malformed(draft, value, "a whole number from 0 up");
    *count = decimal_to_size(value_decimal(value));
    return true;
}

bool compile_limit(RuleDraft *draft) {
    return read_count(draft, draft->operand, &draft->rule->limit);
}

static const Regex *pattern_of(RuleDraft *draft, Text text, const Value *place) {
    Compiler *compiler = draft->compiler;
    const Regex **known = (const Regex **)map_slot(&compiler->patterns, text);
    if (*known)
        return *known;
    RegexError error;
    *known = regex_new(arena_of(draft), text, compiler->patterns.count - 1,
                       compiler->options->strict_patterns ? PATTERNS_ECMA : PATTERNS_ANY, &error);
    if (!*known)
        complain(compiler, error.over_limit ? STATUS_NO_VERDICT : STATUS_BAD_SCHEMA,
                 draft->resource, place, "cannot use the pattern %s: %s, at character %zu",
                 quoted(compiler, text), error.message, error.offset + 1);
    else if (regex_caveat(*known))
        complain(compiler, STATUS_OK, draft->resource, place, "the pattern %s: %s",
                 quoted(compiler, text), regex_caveat(*known))
            ->rule = TEXT("doubtful-pattern");
    return *known;
}

const Regex *pattern_at(RuleDraft *draft, const Value *value) {
    return pattern_of(draft, value_text(value), value);
}

bool compile_pattern(RuleDraft *draft) {
    draft->rule->pattern = pattern_at(draft, draft->operand);
    return draft->rule->pattern;
}

/* Whether the user gave a format of this name. The last one given wins. */
static bool find_own_format(RuleDraft *draft, Text name, FormatCheck *check) {
    const SchemaOptions *options = draft->compiler->options;
    FOR_LIST (own, options->format_patterns)
        if (text_equal(own->name, name))
            *check = (FormatCheck){.pattern = pattern_of(draft, own->pattern, draft->operand)};
    FOR_LIST (hook, options->format_hooks)
        if (text_equal(hook->name, name))
            *check = (FormatCheck){.hook = hook};
    return check->pattern || check->hook;
}

static FormatEdition edition_of(Dialect dialect) {
    return dialect == DRAFT_3        ? FORMATS_DRAFT_3
           : dialect < DRAFT_7       ? FORMATS_DRAFT_4
           : dialect < DRAFT_2020_12 ? FORMATS_DRAFT_7
                                     : FORMATS_2020_12;
}

bool compile_format(RuleDraft *draft) {
    Compiler *compiler = draft->compiler;
    bool is_demanded = draft->resource->vocabularies & VOCAB_FORMAT_ASSERTION;
    bool is_asserted =
        is_demanded || compiler->options->assert_formats || draft->resource->dialect == V1;
    if (draft->operand->kind != KIND_STRING)
        return is_asserted && malformed(draft, draft->operand, "a string");
    Text name = value_text(draft->operand);
    FormatCheck check = {0};
    if (!find_own_format(draft, name, &check)) {
        if (!is_asserted)
            return false;
        check.built_in = format_named_in(name, edition_of(draft->resource->dialect));
        if (!check.built_in && (is_demanded || compiler->options->refuse_unknown_formats))
            complain(compiler, STATUS_BAD_SCHEMA, draft->resource, draft->operand,
                     "unknown format %s; --format-regex or --format-command can define it",
                     quoted(compiler, name));
        if (!check.built_in)
            return false;
    }
    FormatCheck *kept = ARENA_NEW(arena_of(draft), FormatCheck);
    *kept = check;
    draft->rule->format = kept;
    draft->rule->applies_to =
        check.built_in && check.built_in->is_for_numbers ? KINDS_NUMBER : KIND_STRING;
    return true;
}

bool compile_unique_items(RuleDraft *draft) {
    return value_is_true(draft->operand);
}

static bool is_list_of_names(RuleDraft *draft, const Value *list) {
    if (list->kind != KIND_ARRAY)
        return malformed(draft, list, "an array of property names");
    FOR_ITEMS (name, list)
        if (name->kind != KIND_STRING)
            return malformed(draft, name, "a property's name");
    return true;
}

bool compile_unique_keys(RuleDraft *draft) {
    if (!draft->compiler->options->unique_keys)
        return false;
    if (draft->operand->kind != KIND_ARRAY)
        return malformed(draft, draft->operand, "an array of arrays of property names");
    FOR_ITEMS (list, draft->operand) {
        if (!is_list_of_names(draft, list))
            return false;
        if (!list->length)
            return malformed(draft, list, "at least one property name");
    }
    return true;
}

NameTable *start_names(RuleDraft *draft, size_t capacity) {
    NameTable *names = ARENA_NEW(arena_of(draft), NameTable);
    *names = name_table_new(arena_of(draft), capacity);
    draft->rule->names = names;
    return names;
}

static bool add_names(RuleDraft *draft, NameTable *names, const Value *list) {
    if (!is_list_of_names(draft, list))
        return false;
    FOR_ITEMS (name, list)
        name_table_add(names, arena_of(draft), name);
    return true;
}

bool compile_required(RuleDraft *draft) {
    return add_names(draft, start_names(draft, draft->operand->length), draft->operand);
}

bool compile_dependent_required(RuleDraft *draft) {
    bool may_hold_schemas = text_is(value_text(draft->rule->keyword), "dependencies");
    if (draft->resource->dialect == DRAFT_3 && may_hold_schemas)
        draft->rule->operand = draft->operand =
            dependencies_as_lists(draft->compiler, draft->operand);
    size_t capacity = 0;
    FOR_MEMBERS (key, draft->operand)
        capacity += key[1].kind == KIND_ARRAY ? 1 + key[1].length : 0;
    NameTable *names = start_names(draft, capacity);
    FOR_MEMBERS (key, draft->operand) {
        if (key[1].kind != KIND_ARRAY && may_hold_schemas)
            continue;
        if (!add_names(draft, names, key + 1))
            return false;
        name_table_add(names, arena_of(draft), key);
    }
    return names->count > 0;
}
