/* Finds the configuration and the repository that a path belongs to. Each folder is looked into
 * once, and one that has no configuration or no ".git" takes its parent's. */
#include "discover/config_lookup.h"

#include "base/path.h"

static const char *const CONFIG_NAMES[] = {".jsv.json", ".jsv.yaml", ".jsv.yml"};

typedef struct Folder {
    const ActiveConfig *active;
    size_t repository_length; /* of the path of its repository's root, or 0 */
} Folder;

struct ConfigLookup {
    Configure *configure;
    void *context;
    Problems *problems;
    Text current; /* folder */
    ActiveConfig none;
    const ActiveConfig *named; /* by --config */
    const Program *config_schema;
    Map folders;           /* by absolute path */
    Map caches_by_options; /* by Config.options */
    LIST(SchemaCache *) caches;
    Arena arena;
};

const Program *config_lookup_config_schema(ConfigLookup *self) {
    SchemaCache *cache = self->none.cache;
    if (!self->config_schema)
        self->config_schema =
            own_schema_load(cache->resolver, cache->loader, "config.json", "", self->problems);
    return self->config_schema;
}

static SchemaCache *add_cache(ConfigLookup *self, Text words, const SchemaCacheOptions *options) {
    SchemaCache *cache = schema_cache_new(options, self->problems);
    if (cache)
        LIST_PUSH(self->caches, cache);
    return *map_slot(&self->caches_by_options, words) = cache;
}

static const ActiveConfig *load_active(ConfigLookup *self, const char *path) {
    ActiveConfig *active = ARENA_NEW(&self->arena, ActiveConfig);
    active->path = path_join(&self->arena, self->current, text_of(path));
    const Program *schema = config_lookup_config_schema(self);
    const Config *config =
        schema ? config_load(&self->arena, self->none.cache->resolver, schema, path, self->problems)
               : NULL;
    if (!config)
        return active;
    SchemaCacheOptions options;
    active->cache = map_get(&self->caches_by_options, config->options);
    if (!active->cache && self->configure(self->context, config, &options, self->problems))
        active->cache = add_cache(self, config->options, &options);
    active->config = active->cache ? config : NULL;
    return active;
}

/* NULL if the folder has no configuration. */
static const ActiveConfig *find_active(ConfigLookup *self, Text folder) {
    const char *found = NULL;
    for (size_t i = 0; i < COUNT_OF(CONFIG_NAMES); i++) {
        if (!folder_holds(folder, CONFIG_NAMES[i]))
            continue;
        Text shown = path_relative(&self->arena, self->current,
                                   path_join(&self->arena, folder, text_of(CONFIG_NAMES[i])));
        if (found) {
            problems_add(self->problems, STATUS_BAD_USAGE, (Place){.file = shown},
                         "bad configuration: %s is in the same folder; keep one of them", found);
            return ARENA_NEW(&self->arena, ActiveConfig);
        }
        found = shown.data;
    }
    return found ? load_active(self, found) : NULL;
}

static Folder *folder_at(ConfigLookup *self, Text path) {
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
static const ActiveConfig *active_of(ConfigLookup *self, Text path) {
    if (!path.length)
        return &self->none;
    Folder *folder = folder_at(self, path);
    if (!folder->active && !(folder->active = find_active(self, path)))
        folder->active = active_of(self, path_parent(path));
    return folder->active;
}

/* The file and --config may have been named by different routes, one of them through a link. */
static Text from_config(Arena *arena, const ActiveConfig *active, Text path) {
    Text home = path_folder(active->path);
    if (!text_starts_with(path, home)) {
        Text real_home = path_real_folder(arena, home),
             real = path_real_folder(arena, path_folder(path));
        if (real_home.length && real.length)
            return path_relative(arena, real_home, path_join(arena, real, path_name(path)));
    }
    return path_relative(arena, home, path);
}

PathContext config_lookup_path(ConfigLookup *self, Arena *arena, Text path) {
    PathContext path_context = {.absolute = path_join(arena, self->current, path)};
    Text absolute = path_context.absolute;
    Text folder =
        text_ends_with(absolute, TEXT("/")) ? path_parent(absolute) : path_folder(absolute);
    const ActiveConfig *active = path_context.active =
        self->named ? self->named : active_of(self, folder);
    size_t root_length = folder_at(self, folder)->repository_length;
    Text top = self->current;
    while (!text_starts_with(absolute, top))
        top = path_parent(top);
    path_context.from_repository = text_from(absolute, root_length);
    path_context.from_top = text_from(absolute, root_length ? root_length : top.length);
    if (active->config)
        path_context.from_config = from_config(arena, active, absolute);
    path_context.is_config =
        active->config && text_equal(path_context.from_config, path_name(active->path));
    for (size_t i = 0; i < COUNT_OF(CONFIG_NAMES); i++)
        path_context.is_config |= text_is(path_name(absolute), CONFIG_NAMES[i]);
    return path_context;
}

ConfigLookup *config_lookup_new(const SchemaCacheOptions *options, const char *config_path,
                                Configure *configure, void *context, Problems *problems) {
    ConfigLookup *self = NEW(ConfigLookup);
    *self = (ConfigLookup){.configure = configure, .context = context, .problems = problems};
    self->current = path_real_folder(&self->arena, TEXT(""));
    if (!self->current.length)
        problems_add(problems, STATUS_NO_VERDICT, (Place){0}, "cannot find the current folder");
    else
        self->none.cache = add_cache(self, TEXT(""), options);
    if (self->none.cache && config_path)
        self->named = load_active(self, config_path);
    if (self->none.cache && (!self->named || self->named->cache))
        return self;
    config_lookup_free(self);
    return NULL;
}

void config_lookup_free(ConfigLookup *self) {
    if (!self)
        return;
    FOR_LIST (cache, self->caches)
        schema_cache_free(*cache);
    free(self->caches.items);
    map_free(&self->folders);
    map_free(&self->caches_by_options);
    arena_free(&self->arena);
    free(self);
}
