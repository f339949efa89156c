/* Reading a document as the tool that it is written for does. A profile has two parts: it rewrites
 * the document once (profile_apply), and it tells the evaluation how the tool sees some values and
 * members (the last three functions). Every value keeps its place in the source. */
#pragma once

#include "syntax/yaml/yaml.h"

/* In the order of the choices of --profile. The first and the last change nothing. */
typedef enum Profile {
    PROFILE_AUTO, /* by the file's name, or by what chose its schema */
    PROFILE_GITLAB,
    PROFILE_AZURE,
    PROFILE_CLOUDFORMATION,
    PROFILE_KUBERNETES,
    PROFILE_ANSIBLE,
    PROFILE_NONE,
} Profile;

/* These three give PROFILE_AUTO if they know of none: by the name that --profile takes, by a file's
 * path, and by the URL or the `$id` of its schema. */
Profile profile_named(Text name);
Profile profile_of_path(Text path);
Profile profile_of_schema(Text url);

const char *profile_name(Profile profile);

/* Makes `document` what the profile's tool would have read. `status` is how reading it ended, and
 * the result takes its place. `yaml` is the stream that has just given the document or the error,
 * or NULL for another syntax: YAML is read again by the tool's rules, which may cure an error. */
ReadStatus profile_apply(Profile profile, ReadStatus status, YamlStream *yaml, Document *document,
                         const ReadOptions *options, ReadError *error);

/* Whether the next two functions can make a difference, so that every rule has to ask them. */
bool profile_guides_evaluation(Profile profile);

/* One keyword of one subschema. */
typedef struct ProfileRule {
    const Value *schema;
    const Value *keyword; /* its key in `schema`; NULL for the schema `false` */
    const Value *operand; /* as it is compiled, which for `required` may not be as it is written */
} ProfileRule;

/* What the rule is to test in place of `value`, or NULL if it passes untested. That is mostly
 * `value` itself, and always so for a rule that applies subschemas; another may be put in `room`.
 * For Azure, `maximum` sees the string "5" as a number, and `enum` does not see "${{ x }}". */
const Value *profile_view_value(Profile profile, ProfileRule rule, const Value *value, Value *room);

/* For a rule on an object's members: the key by which it is to look up the member `key`, or NULL if
 * the member passes untested. For Kubernetes, a null that is not required is as good as absent. */
const Value *profile_view_key(Profile profile, ProfileRule rule, const Value *key);
