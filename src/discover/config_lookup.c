/* Each folder is looked into once, and what it lacks it takes from its parent. */
#include "discover/config_lookup.h"

#include "base/path.h"

static const char *const CONFIG_NAMES[] = {".jsv.json", ".jsv.yaml", ".jsv.yml"};

typedef struct Folder {
    const Governor *governor;
    size_t repository_length; /* of the path of its repository's root, or 0 */
} Folder;

struct Surroundings {
    Configure *configure;
    void *context;
    Problems *problems;
    Text current; /* folder */
    Governor none;
    const Governor *named; /* by --config */
    const Program *config_schema, *false_schema;
    Map folders;           /* by absolute path */
    Map scopes_by_options; /* by Config.options */
    LIST(Scope *) scopes;
    Arena arena;
};

static const Program *load_once(Surroundings *self, const Program **program, const char *fragment) {
    Scope *scope = self->none.scope;
    if (!*program)
        *program = own_schema_load(scope->resolver, scope->loader, "config.json", fragment,
                                   self->problems);
    return *program;
}

const Program *surroundings_config_schema(Surroundings *self) {
    return load_once(self, &self->config_schema, "");
}

const Program *surroundings_false_schema(Surroundings *self) {
    return load_once(self, &self->false_schema, "/additionalProperties");
}

static Scope *add_scope(Surroundings *self, Text words, const ScopeOptions *options) {
    Scope *scope = scope_new(options, self->problems);
    if (scope)
        LIST_PUSH(self->scopes, scope);
    return *map_slot(&self->scopes_by_options, words) = scope;
}

static const Governor *load_governor(Surroundings *self, const char *path) {
    Governor *governor = ARENA_NEW(&self->arena, Governor);
    governor->path = path_join(&self->arena, self->current, text_of(path));
    const Program *schema = surroundings_config_schema(self);
    const Config *config =
        schema ? config_load(&self->arena, self->none.scope->resolver, schema, path, self->problems)
               : NULL;
    if (!config)
        return governor;
    ScopeOptions options;
    governor->scope = map_get(&self->scopes_by_options, config->options);
    if (!governor->scope && self->configure(self->context, config, &options, self->problems))
        governor->scope = add_scope(self, config->options, &options);
    governor->config = governor->scope ? config : NULL;
    return governor;
}

/* NULL if the folder has no configuration. */
static const Governor *find_governor(Surroundings *self, Text folder) {
    const char *found = NULL;
    for (size_t i = 0; i < COUNT_OF(CONFIG_NAMES); i++) {
        if (!folder_holds(folder, CONFIG_NAMES[i]))
            continue;
        Text shown = path_relative(&self->arena, self->current,
                                   path_join(&self->arena, folder, text_of(CONFIG_NAMES[i])));
        if (found) {
            problems_add(self->problems, STATUS_BAD_USAGE, (Place){.file = shown},
                         "bad configuration: %s is in the same folder; keep one of them", found);
            return ARENA_NEW(&self->arena, Governor);
        }
        found = shown.data;
    }
    return found ? load_governor(self, found) : NULL;
}

static Folder *folder_at(Surroundings *self, Text path) {
    Folder *folder = map_get(&self->folders, path);
    if (folder)
        return folder;
    folder = ARENA_NEW(&self->arena, Folder);
    *map_slot(&self->folders, arena_copy(&self->arena, path)) = folder;
    if (path.length)
        folder->repository_length = folder_holds(path, ".git")
                                        ? path.length
                                        : folder_at(self, path_parent(path))->repository_length;
    return folder;
}

/* A configuration that a nearer one hides is never read, so its faults do not matter. */
static const Governor *governor_of(Surroundings *self, Text path) {
    if (!path.length)
        return &self->none;
    Folder *folder = folder_at(self, path);
    if (!folder->governor && !(folder->governor = find_governor(self, path)))
        folder->governor = governor_of(self, path_parent(path));
    return folder->governor;
}

/* The file and --config may have been named by different routes, one of them through a link. */
static Text from_config(Arena *arena, const Governor *governor, Text path) {
    Text home = path_folder(governor->path);
    if (!text_starts_with(path, home)) {
        Text real_home = path_real_folder(arena, home),
             real = path_real_folder(arena, path_folder(path));
        if (real_home.length && real.length)
            return path_relative(arena, real_home, path_join(arena, real, path_name(path)));
    }
    return path_relative(arena, home, path);
}

Standing surroundings_place(Surroundings *self, Arena *arena, Text path) {
    Standing standing = {.absolute = path_join(arena, self->current, path)};
    Text absolute = standing.absolute;
    Text folder =
        text_ends_with(absolute, TEXT("/")) ? path_parent(absolute) : path_folder(absolute);
    const Governor *governor = standing.governor =
        self->named ? self->named : governor_of(self, folder);
    standing.from_repository = text_from(absolute, folder_at(self, folder)->repository_length);
    if (governor->config)
        standing.from_config = from_config(arena, governor, absolute);
    standing.is_config =
        governor->config && text_equal(standing.from_config, path_name(governor->path));
    for (size_t i = 0; i < COUNT_OF(CONFIG_NAMES); i++)
        standing.is_config |= text_is(path_name(absolute), CONFIG_NAMES[i]);
    return standing;
}

Surroundings *surroundings_new(const ScopeOptions *options, const char *config_path,
                               Configure *configure, void *context, Problems *problems) {
    Surroundings *self = NEW(Surroundings);
    *self = (Surroundings){.configure = configure, .context = context, .problems = problems};
    self->current = path_real_folder(&self->arena, TEXT(""));
    if (!self->current.length)
        problems_add(problems, STATUS_NO_VERDICT, (Place){0}, "cannot find the current folder");
    else
        self->none.scope = add_scope(self, TEXT(""), options);
    if (self->none.scope && config_path)
        self->named = load_governor(self, config_path);
    if (self->none.scope && (!self->named || self->named->scope))
        return self;
    surroundings_free(self);
    return NULL;
}

void surroundings_free(Surroundings *self) {
    if (!self)
        return;
    FOR_LIST (scope, self->scopes)
        scope_free(*scope);
    free(self->scopes.items);
    map_free(&self->folders);
    map_free(&self->scopes_by_options);
    arena_free(&self->arena);
    free(self);
}
