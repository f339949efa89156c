/* Reads a configuration file. It is checked against schemas/config.json first, so the code here can
 * trust its shape. Its options become words such as "--dialect=7", for cli/ to parse. */
#include "discover/config.h"

#include "base/path.h"
#include "base/uri.h"

Text location_from_file(Arena *arena, Text file, Text written) {
    if (uri_split(written).scheme.length > 1)
        return arena_copy(arena, written);
    Text path = uri_without_fragment(written), fragment = text_from(written, path.length);
    Text joined = path.length ? path_join(arena, path_folder(file), path) : file;
    return arena_printf(arena, "%.*s%.*s", TEXT_ARGS(joined.length ? joined : TEXT(".")),
                        TEXT_ARGS(fragment));
}

/* The list is moved into the arena, so that a Config needs no freeing. */
static Ignores read_ignores(Arena *arena, const Value *written) {
    Ignores ignores = {0};
    if (!written)
        return ignores;
    FOR_ITEMS (item, written)
        ignores_add(&ignores, value_text(item));
    Ignores kept = {ARENA_ARRAY(arena, Ignore, ignores.count), ignores.count, ignores.count};
    for (size_t i = 0; i < ignores.count; i++)
        kept.items[i] = ignores.items[i];
    free(ignores.items);
    return kept;
}

static void read_rules(Arena *arena, Config *config, const Value *rules) {
    config->rules = ARENA_ARRAY(arena, ConfigRule, rules->span);
    FOR_ITEMS (written, rules) {
        const Value *input = value_member(written, TEXT("input"));
        const Value *profile = value_member(written, TEXT("profile"));
        ConfigRule rule = {.schema = value_member(written, TEXT("schema")),
                           .syntax = input ? syntax_named(value_text(input)) : SYNTAX_UNKNOWN,
                           .profile = profile ? profile_named(value_text(profile)) : PROFILE_AUTO,
                           .ignores = read_ignores(arena, value_member(written, TEXT("ignore")))};
        FOR_ITEMS (files, value_member(written, TEXT("files"))) {
            Text pattern = value_text(files);
            while (text_starts_with(pattern, TEXT("./")))
                pattern = text_from(pattern, 2);
            rule.files = glob_compile(arena, pattern, GLOB_PLAIN);
            rule.is_absolute = text_starts_with(pattern, TEXT("/"));
            config->rules[config->rule_count++] = rule;
        }
    }
}

static void read_excludes(Arena *arena, Config *config, const Value *patterns) {
    config->excludes = ARENA_ARRAY(arena, Glob *, patterns->length);
    FOR_ITEMS (pattern, patterns) {
        /* A leading "/" is the file's own folder, as in a .gitignore. */
        Text text = value_text(pattern);
        if (text_starts_with(text, TEXT("/")))
            text = arena_printf(arena, ".%.*s", TEXT_ARGS(text));
        config->excludes[config->exclude_count++] = glob_compile_exclusion(arena, text);
    }
}

static void add_option(Arena *arena, const Config *config, Buffer *words, const char *name,
                       const Value *value) {
    if (value_is(value, KIND_BOOLEAN)) {
        buffer_printf(words, "--%s%s%c", value_is_true(value) ? "" : "no-", name, 0);
    } else if (value_is(value, KIND_ARRAY)) {
        FOR_ITEMS (item, value)
            buffer_printf(words, "--%s=%.*s%c", name, TEXT_ARGS(value_text(item)), 0);
    } else if (value_is(value, KIND_OBJECT)) {
        FOR_MEMBERS (member, value) {
            Text target = value_text(member + 1);
            if (strcmp(name, "map") == 0)
                target = location_from_file(arena, config->source->name, target);
            buffer_printf(words, "--%s=%.*s=%.*s%c", name, TEXT_ARGS(value_text(member)),
                          TEXT_ARGS(target), 0);
        }
    } else {
        buffer_printf(words, "--%s=%.*s%c", name, TEXT_ARGS(value_text(value)), 0);
    }
}

static Config *read_members(Arena *arena, Source *source) {
    Config *config = ARENA_NEW(arena, Config);
    config->source = source;
    Buffer words = {0};
    FOR_MEMBERS (key, source->document.values) {
        const char *name = arena_copy(arena, value_text(key)).data;
        if (strcmp(name, "rules") == 0)
            read_rules(arena, config, key + 1);
        else if (strcmp(name, "exclude") == 0)
            read_excludes(arena, config, key + 1);
        else if (name[0] != '$')
            add_option(arena, config, &words, name, key + 1);
    }
    config->options = arena_copy(arena, buffer_text(&words));
    buffer_free(&words);
    return config;
}

Config *config_load(Arena *arena, Resolver *resolver, const Program *schema, const char *path,
                    Problems *problems) {
    /* The resolver only warns of a duplicate key, but here that would drop rules. */
    Problems found = {0};
    Text fragment;
    Source *source = resolver_follow(resolver, path, &fragment, &found);
    bool is_sound = source;
    FOR_LIST (problem, found.list) {
        if (!problem->status && text_is(problem->rule, "not-json")) {
            problems_add_copy(problems, problem);
            continue;
        }
        problems_add(problems, STATUS_BAD_USAGE, problem->place, "bad configuration: %.*s",
                     TEXT_ARGS(problem->message));
        is_sound = false;
    }
    is_sound = is_sound && own_schema_accepts(schema, source, STATUS_BAD_USAGE,
                                              "bad configuration: ", problems);
    problems_free(&found);
    return is_sound ? read_members(arena, source) : NULL;
}

const ConfigRule *config_find_rule(const Config *config, Text relative, Text absolute) {
    for (size_t i = 0; i < config->rule_count; i++) {
        const ConfigRule *rule = &config->rules[i];
        if (glob_matches(rule->files, rule->is_absolute ? absolute : relative))
            return rule;
    }
    return NULL;
}

bool config_excludes(const Config *config, Text relative) {
    for (size_t i = 0; i < config->exclude_count; i++)
        if (glob_matches(config->excludes[i], relative))
            return true;
    return false;
}
