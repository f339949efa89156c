/* Chooses each instance's schema by a template. A thread remembers its choice for each value, so
 * the lock is taken only when a value is new to it. */
#include "discover/template.h"

#include "base/path.h"
#include "base/quote.h"
#include "base/uri.h"

enum { LONGEST_VALUE = 255, LONGEST_SHOWN = 60, MOST_REMEMBERED = 1 << 16 };

struct SchemaTemplate {
    TemplateOptions options;
    LocationTemplate location;
    bool is_sound;
    SchemaChooser chooser;
    Map warnings; /* by the address of a schema that is skipped, to Problems */
    LIST(Problems *) problems;
    Arena arena;
};

/* The key is the instance's values, each but the last after its length. */
typedef struct KnownChoice {
    Text key;
    Choice choice;
} KnownChoice;

typedef struct ThreadMemory {
    Map choices;
    const KnownChoice *recent[256]; /* by key_hash, which is quicker than the map's own */
    Buffer key, message;
    Arena arena;
} ThreadMemory;

/* Whether the location leads to nothing, as opposed to a schema that is at fault or out of reach.
 * This is found out before loading where it can be, since a cache remembers every failure. */
static bool names_nothing(const SchemaTemplate *self, Text location) {
    Text path = uri_without_fragment(location);
    if (!self->location.is_url && !path_exists(TEXT(""), path))
        return true;
    if (!self->location.placeholders.items[self->location.placeholders.count - 1].is_in_fragment)
        return false;
    Arena arena = {0};
    Problems unheard = {0};
    Buffer pointer = {0};
    Text unused;
    Source *source = (self->options.named_by == NAMED_BY_OPERAND ? resolver_open : resolver_follow)(
        self->options.cache->resolver, arena_copy(&arena, path).data, &unused, &unheard);
    uri_add_decoded(&pointer, uri_fragment(location));
    Text fragment = buffer_text(&pointer);
    bool is_missing =
        source && (fragment.data[0] == '/' ? !value_is(value_at(source->document.values, fragment),
                                                       KIND_OBJECT | KIND_BOOLEAN)
                                           : !text_contains(source->document.source, fragment));
    buffer_free(&pointer);
    problems_free(&unheard);
    arena_free(&arena);
    return is_missing;
}

/* The one warning for all the instances whose schema --skip-unavailable excuses. */
static const Problems *warning_for(SchemaTemplate *self, const LoadedSchema *loaded) {
    void **slot = map_slot(&self->warnings, map_address(loaded));
    if (!*slot) {
        Problems *problems = *slot = ARENA_NEW(&self->arena, Problems);
        problems_add(problems, STATUS_OK, self->options.place,
                     "the instances that need this schema are skipped: %.*s",
                     TEXT_ARGS(loaded->cause));
        LIST_PUSH(self->problems, problems);
    }
    return *slot;
}

static Choice choice_of(SchemaTemplate *self, const LoadedSchema *loaded, Arena *arena) {
    const TemplateOptions *options = &self->options;
    Choice choice = {.kind = CHOICE_CHECK, .program = loaded->program};
    if (loaded->problems->list.count)
        choice.shared_problems = schema_cache_excuses(options->cache, loaded)
                                     ? warning_for(self, loaded)
                                     : loaded->problems;
    if (!loaded->program) {
        choice.kind = CHOICE_SKIP;
        choice.message =
            arena_printf(arena, "its schema %s cannot be used", loaded->name.data).data;
    } else if (options->source.length) {
        choice.reason =
            arena_printf(arena, "%s, from %s", loaded->name.data, options->source.data).data;
    }
    return choice;
}

static Choice no_schema(const SchemaTemplate *self, const Value *root, Arena *arena) {
    Buffer message = {0};
    FOR_LIST (placeholder, self->location.placeholders) {
        buffer_add_string(&message, message.length ? " with " : "");
        if (self->options.hides_values)
            buffer_add_string(&message, "the value");
        else
            buffer_add_quoted(&message, value_text(placeholder_value(placeholder, root)),
                              LONGEST_SHOWN);
    }
    buffer_printf(&message, " names no schema in %s", self->location.shown.data);
    Choice choice = {CHOICE_FAULT, .message = arena_copy(arena, buffer_text(&message)).data};
    buffer_free(&message);
    return choice;
}

static Choice load_choice(SchemaTemplate *self, const Value *root, Arena *arena) {
    const TemplateOptions *options = &self->options;
    Text location = location_template_fill(&self->location, root, arena);
    Choice choice = {.kind = CHOICE_FAULT};
    pthread_mutex_lock(options->lock);
    if (location.length && !names_nothing(self, location)) {
        const LoadedSchema *loaded = schema_cache_load(options->cache, location, options->named_by);
        if (loaded->miss != MISS_ABSENT)
            choice = choice_of(self, loaded, arena);
    }
    pthread_mutex_unlock(options->lock);
    return choice.kind == CHOICE_FAULT ? no_schema(self, root, arena) : choice;
}

static NEVER_INLINE Choice unusable_value(const Placeholder *placeholder, const Value *value,
                                          Buffer *message) {
    message->length = 0;
    if (!value)
        buffer_printf(message, "%.*s is missing, and is needed to name the schema",
                      TEXT_ARGS(placeholder->pointer));
    else if (value_is(value, KIND_STRING | KIND_INTEGER))
        buffer_add_string(message, "this is too long to name a schema");
    else
        buffer_printf(message, "expected a string or an integer to name the schema, but found %s",
                      kind_name(value->kind));
    return (Choice){CHOICE_FAULT, .message = buffer_string(message), .culprit = value};
}

static NEVER_INLINE const KnownChoice *find_or_load(SchemaTemplate *self, ThreadMemory *memory,
                                                    Text key, const Value *root) {
    KnownChoice *known = map_get(&memory->choices, key);
    if (known)
        return known;
    if (memory->choices.count == MOST_REMEMBERED) {
        map_free(&memory->choices);
        memory->choices = (Map){0};
        memset(memory->recent, 0, sizeof memory->recent);
        arena_reset(&memory->arena);
    }
    known = ARENA_NEW(&memory->arena, KnownChoice);
    known->key = arena_copy(&memory->arena, key);
    known->choice = load_choice(self, root, &memory->arena);
    return *map_slot(&memory->choices, known->key) = known;
}

static void choose_for_value(SchemaTemplate *self, ThreadMemory *memory, const Value *root,
                             Choice *choice) {
    const Value *value = NULL;
    memory->key.length = 0;
    FOR_LIST (placeholder, self->location.placeholders) {
        if (value) {
            buffer_add_byte(&memory->key, (char)value->length);
            buffer_add(&memory->key, value_text(value));
        }
        value = placeholder_value(placeholder, root);
        if (!value_is(value, KIND_STRING | KIND_INTEGER) || value->length > LONGEST_VALUE) {
            *choice = unusable_value(placeholder, value, &memory->message);
            return;
        }
    }
    Text key = value ? value_text(value) : buffer_text(&memory->key);
    if (memory->key.length) {
        buffer_add(&memory->key, key);
        key = buffer_text(&memory->key);
    }
    const KnownChoice **recent =
        &memory->recent[key_hash(key.data, key.length) % COUNT_OF(memory->recent)];
    if (!*recent || !text_equal((*recent)->key, key))
        *recent = find_or_load(self, memory, key, root);
    *choice = (*recent)->choice;
    choice->culprit = value;
}

static void choose(void *context, const SchemaQuery *query, Choice *choice) {
    SchemaTemplate *self = context;
    if (!*query->thread_state)
        *query->thread_state = NEW(ThreadMemory);
    if (query->kind == INSTANCE_READ)
        choose_for_value(self, *query->thread_state, query->value, choice);
    else if (query->kind == INSTANCE_LARGE)
        *choice = (Choice){CHOICE_HOLD, .message = "a {/pointer} into it names its schema"};
    else
        choice->kind = CHOICE_CHECK;
    if (self->options.only_loads && choice->kind != CHOICE_HOLD)
        *choice = (Choice){CHOICE_SKIP, .shared_problems = choice->shared_problems};
}

static void free_thread_memory(void *state) {
    ThreadMemory *memory = state;
    map_free(&memory->choices);
    buffer_free(&memory->key);
    buffer_free(&memory->message);
    arena_free(&memory->arena);
    free(memory);
}

/* The fixed start must settle the host of a URL, and be a folder or file that exists. */
static bool check_start(const SchemaTemplate *self, Problems *problems) {
    const Placeholder *first = self->location.placeholders.items;
    Uri start = uri_split(first->before);
    if (self->location.is_url && start.authority.data && !start.path.length) {
        problems_add(problems, STATUS_BAD_USAGE, self->options.place,
                     "{%.*s} may stand only in the path of a URL, not in its host",
                     TEXT_ARGS(first->pointer));
        return false;
    }
    Text fixed =
        first->is_in_fragment ? uri_without_fragment(first->before) : path_folder(first->before);
    if (self->location.is_url || path_exists(TEXT(""), fixed))
        return true;
    problems_add(problems,
                 self->options.cache->options.schema->skip_unavailable ? STATUS_OK
                                                                       : STATUS_BAD_SCHEMA,
                 self->options.place, "%s can name no schema, since %.*s does not exist",
                 self->location.shown.data, TEXT_ARGS(fixed));
    return false;
}

SchemaTemplate *template_new(const TemplateOptions *options, Problems *problems) {
    SchemaTemplate *self = NEW(SchemaTemplate);
    self->options = *options;
    self->options.source = arena_copy(&self->arena, options->source);
    self->location = location_template_parse(&self->arena, options->folder, options->written);
    self->is_sound = check_start(self, problems);
    self->chooser =
        (SchemaChooser){.choose = choose, .context = self, .free_thread_state = free_thread_memory};
    return self;
}

void template_free(SchemaTemplate *template) {
    if (!template)
        return;
    FOR_LIST (problems, template->problems)
        problems_free(*problems);
    free(template->problems.items);
    free(template->location.placeholders.items);
    map_free(&template->warnings);
    arena_free(&template->arena);
    free(template);
}

const SchemaChooser *template_chooser(const SchemaTemplate *template) {
    return template->is_sound ? &template->chooser : NULL;
}
