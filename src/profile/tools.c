/* What jsv knows of each tool that has a profile, and the searches in that table. */
#include "profile/tool.h"

#include "syntax/names.h"

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

enum {
    ANY = KINDS_ALL,
    SCALAR = KINDS_ALL & ~KINDS_CONTAINER,
    STRING = KIND_STRING,
    LIST = KIND_ARRAY,
    MAPPING = KIND_OBJECT,
};

#define FUNCTION(name, takes, gives) \
    { "!" name, "Fn::" name, TAG_FUNCTION, takes, gives, false }

static const Tag CLOUDFORMATION_TAGS[] = {
    {"!Ref", "Ref", TAG_FUNCTION, STRING | MAPPING, ANY, false},
    {"!Condition", "Condition", TAG_FUNCTION, STRING, KIND_BOOLEAN, false},
    {"!GetAtt", "Fn::GetAtt", TAG_FUNCTION, STRING | LIST, ANY, true},
    FUNCTION("And", LIST, KIND_BOOLEAN),
    FUNCTION("Base64", STRING | MAPPING, STRING),
    FUNCTION("Cidr", LIST, LIST),
    FUNCTION("Contains", LIST, KIND_BOOLEAN),
    FUNCTION("EachMemberEquals", LIST, KIND_BOOLEAN),
    FUNCTION("EachMemberIn", LIST, KIND_BOOLEAN),
    FUNCTION("Equals", LIST, KIND_BOOLEAN),
    FUNCTION("FindInMap", LIST, ANY),
    FUNCTION("GetAZs", STRING | MAPPING, LIST),
    FUNCTION("If", LIST, ANY),
    FUNCTION("ImportValue", STRING | MAPPING, SCALAR),
    FUNCTION("Join", LIST, SCALAR),
    FUNCTION("Length", LIST | MAPPING, SCALAR),
    FUNCTION("Not", LIST, KIND_BOOLEAN),
    FUNCTION("Or", LIST, KIND_BOOLEAN),
    FUNCTION("RefAll", STRING, LIST),
    FUNCTION("Select", LIST, ANY),
    FUNCTION("Split", LIST, LIST),
    FUNCTION("Sub", STRING | LIST, SCALAR),
    FUNCTION("ToJsonString", LIST | MAPPING, STRING),
    FUNCTION("Transform", LIST | MAPPING, ANY),
    FUNCTION("ValueOf", LIST, ANY),
    FUNCTION("ValueOfAll", LIST, LIST),
    {0},
};

static const Tool TOOLS[] = {
    [PROFILE_AUTO] = {.name = "auto"},
    [PROFILE_GITLAB] =
        {
            .name = "gitlab",
            .paths = WORDS("*.gitlab-ci.yml", "*.gitlab-ci.yaml", ".gitlab/ci/*.yml",
                           ".gitlab/ci/*.yaml"),
            .schemas = WORDS("/editor/schema/ci.json", "gitlab-ci"),
            .yaml = {.types = YAML_TYPES_1_1, .keeps_tags = true},
            .tags = (const Tag[]){{"!reference", NULL, TAG_REFERENCE, LIST, ANY, false}, {0}},
            .expressions = (const Expression[]){{"$[[", "]]", ANY}, {0}},
            .flat_lists = WORDS("script", "before_script", "after_script", "pre_get_sources_script",
                                "rules", "needs", "stages", "tags"),
        },
    [PROFILE_AZURE] =
        {
            .name = "azure",
            .paths = WORDS("azure-pipelines*.yml", "azure-pipelines*.yaml", "*.azure-pipelines.yml",
                           "*.azure-pipelines.yaml", "azure-pipelines/*.yml",
                           ".azure-pipelines/*.yml", ".vsts-ci.yml"),
            .schemas = WORDS("/azure-pipelines"),
            .yaml = {.types = YAML_TYPES_STRINGS, .repeatable_keys = "${{"},
            .expressions =
                (const Expression[]){
                    {"${{", "}}", ANY}, {"$[", "]", SCALAR}, {"$(", ")", SCALAR}, {0}},
            .directives = WORDS("if", "elseif", "else", "each", "insert"),
            /* Its schema gives a trigger's paths the pattern of a branch's name. */
            .free_lists = WORDS("paths"),
            .has_loose_names = true,
        },
    [PROFILE_CLOUDFORMATION] =
        {
            .name = "cloudformation",
            .paths = WORDS("*.cf.json", "*.cf.yml", "*.cf.yaml", "*.cfn.json", "*.cfn.yml",
                           "*.cfn.yaml", "*.sam.json", "*.sam.yml", "*.sam.yaml",
                           "cloudformation.json", "cloudformation.yml", "cloudformation.yaml"),
            .schemas = WORDS("/cloudformation.schema.json", "/goformation/",
                             "/serverless-application-model/", "/cfn-lint/"),
            /* It reads "Yes" as true, but takes that wherever it wants a string. */
            .yaml = {.types = YAML_TYPES_CORE, .keeps_tags = true},
            .tags = CLOUDFORMATION_TAGS,
        },
    [PROFILE_KUBERNETES] =
        {
            .name = "kubernetes",
            .schemas = WORDS("/kubernetes-json-schema/", "/CRDs-catalog/", "kubernetesjsonschema.",
                             "/flux2-schemas/"),
            .yaml = {.types = YAML_TYPES_GO},
            .has_openapi_types = true,
        },
    [PROFILE_ANSIBLE] =
        {
            .name = "ansible",
            .schemas = WORDS("/ansiblelint/schemas/", "/ansible/schemas/", "/ansible-rulebook/",
                             "/ansible-navigator/"),
            .yaml = {.types = YAML_TYPES_1_1, .keeps_tags = true},
            .tags = (const Tag[]){{"!vault", NULL, TAG_SECRET, STRING, STRING, false},
                                  {"!vault-encrypted", NULL, TAG_SECRET, STRING, STRING, false},
                                  {0}},
        },
    [PROFILE_NONE] = {.name = "none"},
};

const Tool *profile_tool(Profile profile) {
    return &TOOLS[profile];
}

const char *profile_name(Profile profile) {
    return TOOLS[profile].name;
}

Profile profile_named(Text name) {
    for (Profile profile = 0; profile < COUNT_OF(TOOLS); profile++)
        if (text_is(name, TOOLS[profile].name))
            return profile;
    return PROFILE_AUTO;
}

Profile profile_of_path(Text path) {
    for (Profile profile = 0; profile < COUNT_OF(TOOLS); profile++)
        for (const char *const *pattern = TOOLS[profile].paths; pattern && *pattern; pattern++)
            if (path_fits(path, *pattern))
                return profile;
    return PROFILE_AUTO;
}

Profile profile_of_schema(Text url) {
    for (Profile profile = 0; profile < COUNT_OF(TOOLS); profile++)
        for (const char *const *part = TOOLS[profile].schemas; part && *part; part++)
            if (text_contains(url, text_of(*part)))
                return profile;
    return PROFILE_AUTO;
}

const Tag *tool_tag(const Tool *tool, const Value *value) {
    if (!tool->tags || value->kind != KIND_OBJECT || value->length != 1)
        return NULL;
    const Value *key = value + 1;
    for (const Tag *tag = tool->tags; tag->tag; tag++) {
        const char *name = key->flags & VALUE_YAML_TAG ? tag->tag : tag->function;
        if (name && text_is(value_text(key), name))
            return tag;
    }
    return NULL;
}

Kinds tool_expression(const Tool *tool, const Value *string) {
    if (!tool->expressions || string->kind != KIND_STRING)
        return 0;
    Text text = text_trim(value_text(string));
    for (const Expression *kind = tool->expressions; kind->opener; kind++) {
        size_t start = text_search(text, text_of(kind->opener));
        size_t close = start + text_search(text_from(text, start), text_of(kind->closer));
        if (close < text.length)
            return !start && close + strlen(kind->closer) == text.length ? kind->gives : SCALAR;
    }
    return 0;
}

Text tool_directive(const Tool *tool, const Value *key) {
    Text text = value_text(key);
    if (!tool->directives || !text_starts_with(text, text_of(tool->expressions->opener)) ||
        !text_ends_with(text, text_of(tool->expressions->closer)))
        return TEXT("");
    text = text_trim(text_from(text, strlen(tool->expressions->opener)));
    size_t length = 0;
    while (!strchr(" (}", text.data[length]))
        length++;
    Text word = text_slice(text, 0, length);
    return is_listed(tool->directives, word) ? word : TEXT("");
}

bool is_listed(const char *const *words, Text word) {
    while (words && *words && !text_is(word, *words))
        words++;
    return words && *words;
}
