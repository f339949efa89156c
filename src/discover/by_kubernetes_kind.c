/* The schema of a Kubernetes manifest, by its `apiVersion` and `kind`: from a
 * CustomResourceDefinition among the files, or else from the two public collections that
 * kubeconform and yaml-language-server use. */
#include "base/path.h"
#include "discover/exemption.h"
#include "discover/kubernetes.h"

#define BUILT_IN_SOURCE "https://raw.githubusercontent.com/yannh/kubernetes-json-schema/master/"
#define CUSTOM_SOURCE "https://raw.githubusercontent.com/datreeio/CRDs-catalog/main/"

/* Kubernetes' own groups that do not end in ".k8s.io". Any other group has a dot. */
static const char *const PLAIN_GROUPS[] = {"",      "apps",       "autoscaling",
                                           "batch", "extensions", "policy"};

/* A root with one of these members is not the resource that the cluster will get. */
static const struct {
    const char *member, *why;
} NOT_RESOURCES[] = {
    {"$patch", "it is a patch, not a whole resource"},
    {"sops", "it is encrypted with SOPS"},
};

bool may_be_manifest(Text text) {
    return text_contains(text, TEXT("apiVersion"));
}

/* The parts of a type go into a URL, so each must be a plain name. */
static bool is_name(Text text, const char *punctuation) {
    for (size_t i = 0; i < text.length; i++) {
        char c = text.data[i];
        if (!ascii_is_letter(c) && !ascii_is_digit(c) && !(i && c && strchr(punctuation, c)))
            return false;
    }
    return text.length;
}

static bool is_plain_group(Text group) {
    for (size_t i = 0; i < COUNT_OF(PLAIN_GROUPS); i++)
        if (text_is(group, PLAIN_GROUPS[i]))
            return true;
    return false;
}

/* apiVersion = [group "/"] "v" digit {letter | digit} */
static bool read_type(const Value *root, ResourceType *type) {
    Text written = string_member(root, TEXT("apiVersion")), folder = path_folder(written);
    *type = (ResourceType){text_slice(folder, 0, folder.length ? folder.length - 1 : 0),
                           path_name(written), string_member(root, TEXT("kind"))};
    Text version = type->version;
    /* Other tools borrow the two members, but a misspelt group must not hide a true resource. */
    bool may_be_group = is_plain_group(type->group) || text_contains(type->group, TEXT(".")) ||
                        value_member(root, TEXT("spec"));
    return version.length > 1 && version.data[0] == 'v' && ascii_is_digit(version.data[1]) &&
           is_name(version, "") && is_name(type->kind, "") && may_be_group &&
           (!type->group.length || is_name(type->group, ".-"));
}

static Text lowered(Text text) {
    for (size_t i = 0; i < text.length; i++)
        ((char *)text.data)[i] = (char)ascii_lower(text.data[i]);
    return text;
}

static Text built_in_url(Arena *arena, ResourceType type, const char *release) {
    Text group = text_slice(type.group, 0, text_find(type.group, '.'));
    Text name = arena_printf(arena, "%.*s-%.*s%s%.*s", TEXT_ARGS(type.kind), TEXT_ARGS(group),
                             group.length ? "-" : "", TEXT_ARGS(type.version));
    return arena_printf(arena, BUILT_IN_SOURCE "%s%s-standalone-strict/%s.json",
                        ascii_is_digit(release[0]) ? "v" : "", release, lowered(name).data);
}

static Text custom_url(Arena *arena, ResourceType type) {
    Text name = arena_printf(arena, "%.*s/%.*s_%.*s", TEXT_ARGS(type.group), TEXT_ARGS(type.kind),
                             TEXT_ARGS(type.version));
    return arena_printf(arena, CUSTOM_SOURCE "%s.json", lowered(name).data);
}

/* The first source names a group only up to its first dot, so it is asked only about Kubernetes'
 * own: Knative's "networking.internal.knative.dev" has an Ingress too. */
static const LoadedSchema *load_public(Lookup *lookup, ResourceType type) {
    const char *release = lookup->file->cache->options.kubernetes_version;
    bool is_dotted = text_contains(type.group, TEXT("."));
    const LoadedSchema *built_in = NULL;
    if (!is_dotted || text_ends_with(type.group, TEXT(".k8s.io")))
        built_in =
            lookup_load(lookup, built_in_url(lookup->scratch, type, release), NAMED_BY_GUESS);
    if (built_in && (!is_dotted || built_in->miss == MISS_AT_FAULT))
        return built_in;
    const LoadedSchema *custom =
        lookup_load(lookup, custom_url(lookup->scratch, type), NAMED_BY_GUESS);
    return built_in && custom->miss == MISS_ABSENT ? built_in : custom;
}

/* Whether "patch" is a word of the file's name, or it is in a folder "patches". Projects keep
 * patches that no kustomization names yet, and others for `kubectl patch`. */
static bool is_named_like_patch(Text path) {
    Text name = path_name(path);
    size_t at = text_search(name, TEXT("patch"));
    return (at < name.length && (!at || !ascii_is_letter(name.data[at - 1]))) ||
           text_ends_with(path_folder(path), TEXT("/patches/"));
}

static bool skip_unless_whole(Lookup *lookup) {
    const Candidate *file = lookup->file;
    const char *why = NULL;
    if (is_kustomize_patch(lookup->finder, file) ||
        (!file->must_have_schema && is_named_like_patch(file->context.absolute)))
        why = NOT_RESOURCES[0].why;
    for (size_t i = 0; i < COUNT_OF(NOT_RESOURCES) && !why; i++)
        if (value_member(lookup->query->value, text_of(NOT_RESOURCES[i].member)))
            why = NOT_RESOURCES[i].why;
    return why && lookup_skip(lookup, (Skip){SKIP_NOTES, .why = text_of(why)});
}

static bool use_public(Lookup *lookup, ResourceType type, Basis basis) {
    const LoadedSchema *loaded = load_public(lookup, type);
    if (loaded->miss == MISS_AT_FAULT)
        return lookup_use_suggested(lookup, loaded, basis);
    /* The file's name might have had a schema, so the lack of a catalog is then the error. */
    if (catalog_has_failed(lookup->file))
        return false;
    Text api = string_member(lookup->query->value, TEXT("apiVersion"));
    Skip skip = {lookup_suggested_level(lookup, loaded),
                 .subject = arena_printf(lookup->scratch, "%.*s (%.*s)", TEXT_ARGS(type.kind),
                                         TEXT_ARGS(api)),
                 .position = basis.position};
    bool is_absent = loaded->miss == MISS_ABSENT;
    skip.why = is_absent ? TEXT("no schema is published for") : TEXT("no schema could be had for");
    skip.advice =
        is_absent ? TEXT("a CustomResourceDefinition or a $schema can give one") : loaded->cause;
    return lookup_skip(lookup, skip);
}

/* The public sources have no schema for a definition itself, which is not worth a warning. */
static bool check_definition(Lookup *lookup, ResourceType type, Basis basis) {
    const Candidate *file = lookup->file;
    if (file->is_stream)
        remember_definition(lookup);
    if (file->cache->options.kubernetes_version) {
        if (skip_if_exempt(lookup) || skip_unless_whole(lookup))
            return true;
        const LoadedSchema *loaded = load_public(lookup, type);
        if (loaded->program)
            return lookup_use(lookup, loaded, basis);
    }
    return lookup_pass_over(lookup, "it is a CustomResourceDefinition, which serves as a schema");
}

/* kustomization.yaml and skaffold.yaml have a kind too, but the catalog knows them better. Where
 * the public sources are not asked, any entry of the catalog serves. */
static bool is_for_catalog(Lookup *lookup, ResourceType type) {
    if (!lookup->file->cache->options.kubernetes_version)
        return catalog_matches_for(lookup->finder, lookup->file)->count;
    return !is_plain_group(type.group) && catalog_expects_member(lookup, TEXT("apiVersion"));
}

static bool check_resource(Lookup *lookup, ResourceType type, Basis basis) {
    SchemaCache *cache = lookup->file->cache;
    const Definition *definition = is_plain_group(type.group) ? NULL : definition_for(lookup, type);
    if (!definition && (!cache->options.kubernetes_version || is_for_catalog(lookup, type)))
        return false;
    if (skip_if_exempt(lookup) || skip_unless_whole(lookup))
        return true;
    if (!definition)
        return use_public(lookup, type, basis);
    basis.source = TEXT("the CustomResourceDefinition of its kind");
    return lookup_use_suggested(lookup, schema_cache_load_embedded(cache, &definition->schema),
                                basis);
}

/* A List of any resources, or a list of one kind whose items still say what they are. */
static const Value *items_of_list(const Value *root, ResourceType type) {
    const Value *items = value_member(root, TEXT("items"));
    if (!text_ends_with(type.kind, TEXT("List")) || !value_is(items, KIND_ARRAY))
        return NULL;
    bool says_kind = value_member(value_item(items, 0), TEXT("kind"));
    return says_kind || text_is(type.kind, "List") ? items : NULL;
}

/* A manifest that cannot be read is a fault wherever a sound one would have been checked. */
static bool report_if_malformed(Lookup *lookup) {
    Text text = lookup->query->text;
    if (!may_be_manifest(text) || !seems_to_have_key(text, TEXT("apiVersion")) ||
        !seems_to_have_key(text, TEXT("kind")) ||
        !(lookup->file->cache->options.kubernetes_version || has_any_definition(lookup->finder)))
        return false;
    return skip_if_exempt(lookup) || skip_if_malformed_template(lookup) ||
           lookup_report_unread(lookup);
}

bool by_kubernetes_kind(Lookup *lookup) {
    const SchemaQuery *query = lookup->query;
    ResourceType type;
    if (query->kind == INSTANCE_REFUSED)
        return report_if_malformed(lookup);
    if (!read_type(query->value, &type))
        return false;
    const Value *items = items_of_list(query->value, type);
    bool is_definition = text_is(type.kind, "CustomResourceDefinition");
    if ((items || is_definition) && is_for_catalog(lookup, type))
        return false;
    Basis basis = {TEXT("its apiVersion and kind"), true, lookup_position(lookup, NULL),
                   PROFILE_KUBERNETES};
    if (!items)
        return (is_definition ? check_definition : check_resource)(lookup, type, basis);
    Profile configured = lookup->file->job.profile;
    *lookup->choice = (Choice){
        .kind = CHOICE_PARTS, .parts = items, .profile = configured ? configured : basis.profile};
    return true;
}
