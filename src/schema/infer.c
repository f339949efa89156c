/* The dialect of a schema that names none. It is 2020-12, or its referrer's, unless a keyword has a
 * form that only older dialects allow; then it is the newest of those. Nothing else moves it: a
 * faulty `minContains` is "valid" in draft 7 too, but only by being ignored there. */
#include "schema/compiler.h"

/* A form of a keyword that only some dialects allow. */
typedef struct Form {
    Text keyword;
    Kinds operand;
    Dialect since, until;
    const char *words;
} Form;

#define NAME(literal) \
    { literal, sizeof(literal) - 1 }

static const Form FORMS[] = {
    {NAME("items"), KIND_ARRAY, DRAFT_3, DRAFT_2019_09, "an array"},
    {NAME("$recursiveAnchor"), KIND_BOOLEAN, DRAFT_3, DRAFT_2019_09, "a boolean"},
    {NAME("exclusiveMinimum"), KIND_BOOLEAN, DRAFT_3, DRAFT_4, "a boolean"},
    {NAME("exclusiveMaximum"), KIND_BOOLEAN, DRAFT_3, DRAFT_4, "a boolean"},
    {NAME("exclusiveMinimum"), KINDS_NUMBER, DRAFT_6, LATEST, "a number"},
    {NAME("exclusiveMaximum"), KINDS_NUMBER, DRAFT_6, LATEST, "a number"},
    {NAME("required"), KIND_BOOLEAN, DRAFT_3, DRAFT_3, "a boolean"},
    {NAME("required"), KIND_ARRAY, DRAFT_4, LATEST, "an array"},
};

static const Form ANY_TYPE = {NAME("type"), KIND_STRING, DRAFT_3, DRAFT_3, "\"any\""};
static const Form LONE_DEPENDENCY = {NAME("dependencies"), KIND_OBJECT, DRAFT_3, DRAFT_3,
                                     "a name that is not in an array"};

typedef struct Evidence {
    const Value *root;
    Dialect oldest, newest; /* of the dialects that allow every form met so far */
    const Form *form;       /* the first that `newest` is due to, and its key */
    const Value *key;
} Evidence;

static bool is_any(const Value *name) {
    return name->kind == KIND_STRING && text_is(value_text(name), "any");
}

static const Form *form_of(const Value *key) {
    const Value *operand = key + 1;
    if (text_equal(value_text(key), ANY_TYPE.keyword)) {
        for (const Value *name = operand; name < value_next(operand);
             name = name == operand ? name + 1 : value_next(name))
            if (is_any(name))
                return &ANY_TYPE;
        return NULL;
    }
    if (operand->kind == KIND_OBJECT && text_equal(value_text(key), LONE_DEPENDENCY.keyword))
        FOR_MEMBERS (name, operand)
            if (name[1].kind == KIND_STRING)
                return &LONE_DEPENDENCY;
    for (size_t i = 0; !(operand->kind & (KIND_OBJECT | KIND_STRING)) && i < COUNT_OF(FORMS); i++)
        if (operand->kind & FORMS[i].operand && text_equal(value_text(key), FORMS[i].keyword))
            return &FORMS[i];
    return NULL;
}

static bool weigh_forms(void *context, const Value *schema) {
    Evidence *evidence = context;
    if (schema != evidence->root && value_member(schema, TEXT("$schema")))
        return false;
    FOR_MEMBERS (key, schema) {
        const Form *form = form_of(key);
        if (form && form->since > evidence->oldest)
            evidence->oldest = form->since;
        if (form && form->until < evidence->newest) {
            evidence->newest = form->until;
            evidence->form = form;
            evidence->key = key;
        }
    }
    return true;
}

void infer_dialect(Compiler *compiler, Resource *resource) {
    const SchemaOptions *options = compiler->options;
    if (options->dialect || options->required_dialect || resource->meta_root ||
        resource->is_from_api)
        return;
    Evidence evidence = {.root = resource->root, .oldest = DRAFT_3, .newest = resource->dialect};
    visit_schemas(compiler->program, resource, resource->root, weigh_forms, &evidence);
    if (!evidence.form || evidence.newest < evidence.oldest)
        return;
    complain(compiler, slip_status(compiler), resource, evidence.key,
             "this schema names no dialect and is not valid %s, since \"%s\" is %s here, so it "
             "%s %s; \"$schema\" or --dialect can say so",
             dialect_title(resource->dialect), evidence.form->keyword.data, evidence.form->words,
             options->strict ? "seems to be" : "is read as", dialect_title(evidence.newest))
        ->rule = TEXT("inferred-dialect");
    use_dialect(resource, evidence.newest);
    resource->is_dialect_inferred = true;
}
