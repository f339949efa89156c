/* OpenAPI's `discriminator` names a property whose value says which branch is meant: by `mapping`,
 * or else by being the name of the schema that the branch refers to. It changes no verdict. */
#include "fault/choice.h"

/* The `discriminator` of a schema or of what is certain to apply with it, or NULL. */
static const Value *find_discriminator(const Schema *schema) {
    AppliedSchemas applied;
    applied_collect(&applied, schema, REACH_CERTAIN);
    const Value *found = NULL;
    for (size_t i = 0; i < applied.count && !found; i++)
        found = value_member(applied.schemas[i]->value, TEXT("discriminator"));
    return found;
}

/* "Cat" for "#/components/schemas/Cat". */
static Text last_name(Text reference) {
    size_t start = reference.length;
    while (start && reference.data[start - 1] != '/' && reference.data[start - 1] != '#')
        start--;
    return text_from(reference, start);
}

/* Whether a name is that of the file "Cat.yaml", without its extension. */
static bool is_stem(Text name, Text file) {
    return text_equal(name, text_slice(file, 0, text_find(file, '.')));
}

/* How surely `target`, a name or a reference, means the branch. A reference that is the branch
 * counts for more than one in its `allOf`, which may be to a parent that others share. */
static long naming_score(const Schema *branch, Text target) {
    AppliedSchemas applied;
    applied_collect(&applied, branch, REACH_CERTAIN);
    for (size_t i = 0; i < applied.count; i++) {
        const Rule *rule = schema_rule(applied.schemas[i], RULE_REF);
        if (!rule || !value_is(rule_operand(rule), KIND_STRING))
            continue;
        Text reference = value_text(rule_operand(rule)), name = last_name(reference);
        if (text_equal(name, last_name(target)) || is_stem(target, name))
            return 2 * (long)(MOST_APPLIED_SCHEMAS - i) + text_equal(reference, target);
    }
    return 0;
}

/* In Swagger 2.0 it is only the property's name, and it stands in a parent that the branches share.
 */
void choice_narrow_by_discriminator(Choice *choice) {
    const Value *discriminator = find_discriminator(choice->whole->finding->schema);
    if (!discriminator)
        discriminator = find_discriminator(choice->candidates[0].finding->schema);
    const Value *name = value_is(discriminator, KIND_OBJECT)
                            ? value_member(discriminator, TEXT("propertyName"))
                            : discriminator;
    const Value *tag =
        value_is(name, KIND_STRING) ? value_member(choice->whole->subject, value_text(name)) : NULL;
    if (!value_is(tag, KIND_STRING) || !tag->length)
        return;
    const Value *mapped =
        value_member(value_member(discriminator, TEXT("mapping")), value_text(tag));
    FOR_CANDIDATES (candidate, choice)
        candidate->score = naming_score(candidate->finding->schema,
                                        value_text(value_is(mapped, KIND_STRING) ? mapped : tag));
    choice_keep_highest_scores(choice);
}
