/* Fills a template from each instance. A thread remembers its choice for each value, so the lock is
 * taken only when a value is new to it. A value comes from the data, and so is kept from leading
 * anywhere else: it is escaped in a URL or a fragment, and refused in a path if it has a "/". */
#include "discover/template.h"

#include "base/path.h"
#include "base/pointer.h"
#include "base/quote.h"
#include "resolver/url.h"

#include <unistd.h>

enum { LONGEST_VALUE = 255, LONGEST_SHOWN = 60, MOST_REMEMBERED = 1 << 16 };

typedef struct Placeholder {
    Text before; /* the fixed text since the last placeholder */
    Text pointer;
    Text key; /* the pointer's one token, if it is that simple */
    bool is_in_fragment;
} Placeholder;

struct SchemaTemplate {
    TemplateOptions options;
    LIST(Placeholder) placeholders;
    Text shown; /* for messages */
    Text end;   /* the fixed text after them */
    bool is_url, is_sound;
    SchemaChooser chooser;
    Map warnings; /* by the address of a schema that is skipped, to Problems */
    LIST(Problems *) problems;
    Arena arena;
};

typedef struct ThreadMemory {
    Map choices; /* by the values, each after its length */
    Buffer key, message;
    Arena arena;
} ThreadMemory;

/* The index of the first "{/...}", or the length. */
static size_t find_placeholder(Text text) {
    size_t start = text_search(text, TEXT("{/"));
    return text_contains(text_from(text, start), TEXT("}")) ? start : text.length;
}

static bool is_url(Text written) {
    return uri_split(text_slice(written, 0, find_placeholder(written))).scheme.length > 1;
}

static bool exists(Text folder, Text path) {
    Arena arena = {0};
    Text joined = path_join(&arena, folder, path);
    bool is_there = !joined.length || access(joined.data, F_OK) == 0;
    arena_free(&arena);
    return is_there;
}

bool is_template(Text folder, Text written) {
    Text path = uri_without_fragment(written), fragment = text_from(written, path.length);
    if (find_placeholder(written) == written.length ||
        (!is_url(written) && exists(folder, written)))
        return false;
    return is_url(written) || find_placeholder(fragment) < fragment.length || !exists(folder, path);
}

static const Value *value_for(const Placeholder *placeholder, const Value *root) {
    return placeholder->key.data ? value_member(root, placeholder->key)
                                 : value_at(root, placeholder->pointer);
}

static bool is_segment(Text value) {
    for (size_t i = 0; i < value.length; i++)
        if ((unsigned char)value.data[i] < ' ' || strchr("/\\#", value.data[i]))
            return false;
    return value.length && !text_is(value, ".") && !text_is(value, "..");
}

static void add_escaped(Buffer *out, Text value) {
    for (size_t i = 0; i < value.length; i++) {
        unsigned char c = (unsigned char)value.data[i];
        if (ascii_is_letter(c) || ascii_is_digit(c) || (c && strchr("-._~", c)))
            buffer_add_byte(out, (char)c);
        else
            buffer_printf(out, "%%%02X", c);
    }
}

/* False if the value cannot stand there. */
static bool add_value(const SchemaTemplate *self, const Placeholder *placeholder, Text value,
                      Buffer *location) {
    if (placeholder->is_in_fragment) {
        Buffer token = {0};
        pointer_add_name(&token, value);
        add_escaped(location, text_from(buffer_text(&token), 1));
        buffer_free(&token);
        return value.length;
    }
    if (self->is_url)
        add_escaped(location, value);
    else
        buffer_add(location, value);
    return is_segment(value);
}

/* Empty text if a value cannot stand in its place. */
static Text fill(const SchemaTemplate *self, const Value *root, Arena *arena) {
    Buffer location = {0};
    bool fits = true;
    FOR_LIST (placeholder, self->placeholders) {
        buffer_add(&location, placeholder->before);
        fits &= add_value(self, placeholder, value_text(value_for(placeholder, root)), &location);
    }
    buffer_add(&location, self->end);
    Text filled = fits ? arena_copy(arena, buffer_text(&location)) : TEXT("");
    buffer_free(&location);
    return filled;
}

/* Whether the location leads to nothing, as opposed to a schema that is at fault or out of reach.
 * This is found out before loading where it can be, since a cache remembers every failure. */
static bool names_nothing(const SchemaTemplate *self, Text location) {
    Text path = uri_without_fragment(location);
    if (!self->is_url && !exists(TEXT(""), path))
        return true;
    if (!self->placeholders.items[self->placeholders.count - 1].is_in_fragment)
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
    FOR_LIST (placeholder, self->placeholders) {
        buffer_add_string(&message, message.length ? " with " : "");
        if (self->options.hides_values)
            buffer_add_string(&message, "the value");
        else
            buffer_add_quoted(&message, value_text(value_for(placeholder, root)), LONGEST_SHOWN);
    }
    buffer_printf(&message, " names no schema in %s", self->shown.data);
    Choice choice = {CHOICE_FAULT, .message = arena_copy(arena, buffer_text(&message)).data};
    buffer_free(&message);
    return choice;
}

static Choice load_choice(SchemaTemplate *self, const Value *root, Arena *arena) {
    const TemplateOptions *options = &self->options;
    Text location = fill(self, root, arena);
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

static Choice unusable_value(const Placeholder *placeholder, const Value *value, Buffer *message) {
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

static NEVER_INLINE const Choice *remember(SchemaTemplate *self, ThreadMemory *memory, Text key,
                                           const Value *root) {
    if (memory->choices.count == MOST_REMEMBERED) {
        map_free(&memory->choices);
        memory->choices = (Map){0};
        arena_reset(&memory->arena);
    }
    Choice *choice = ARENA_NEW(&memory->arena, Choice);
    *choice = load_choice(self, root, &memory->arena);
    return *map_slot(&memory->choices, arena_copy(&memory->arena, key)) = choice;
}

static void choose_for_value(SchemaTemplate *self, ThreadMemory *memory, const Value *root,
                             Choice *choice) {
    const Value *value = NULL;
    memory->key.length = 0;
    FOR_LIST (placeholder, self->placeholders) {
        if (value) {
            buffer_add_byte(&memory->key, (char)value->length);
            buffer_add(&memory->key, value_text(value));
        }
        value = value_for(placeholder, root);
        if (!value_is(value, KIND_STRING | KIND_INTEGER) || value->length > LONGEST_VALUE) {
            *choice = unusable_value(placeholder, value, &memory->message);
            return;
        }
    }
    Text key = value ? value_text(value) : TEXT("");
    if (memory->key.length) {
        buffer_add(&memory->key, key);
        key = buffer_text(&memory->key);
    }
    const Choice *known = map_get(&memory->choices, key);
    *choice = *(known ? known : remember(self, memory, key, root));
    choice->culprit = value;
}

static void choose(void *context, const SchemaQuery *query, Choice *choice) {
    SchemaTemplate *self = context;
    if (!*query->thread_state)
        *query->thread_state = NEW(ThreadMemory);
    if (query->kind == INSTANCE_READ)
        choose_for_value(self, *query->thread_state, query->value, choice);
    else
        choice->kind = query->kind == INSTANCE_LARGE ? CHOICE_HOLD : CHOICE_CHECK;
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

/* A relative path is given a folder in any case, so that a value such as "urn:a" or "-" at its
 * start is still the name of a file. */
static Text anchored(Arena *arena, Text folder, Text written) {
    if (is_url(written) || text_starts_with(written, TEXT("/")))
        folder = TEXT("");
    else if (!folder.length &&
             !path_folder(text_slice(written, 0, find_placeholder(written))).length)
        folder = TEXT("./");
    return arena_printf(arena, "%.*s%.*s", TEXT_ARGS(folder), TEXT_ARGS(written));
}

/* template = {text "{" pointer "}"} text */
static void parse(SchemaTemplate *self, Text rest) {
    bool is_in_fragment = false;
    for (size_t start; (start = find_placeholder(rest)) < rest.length;) {
        Text before = text_slice(rest, 0, start), inside = text_from(rest, start + 1);
        Text pointer = text_slice(inside, 0, text_find(inside, '}')), key = text_from(pointer, 1);
        bool is_simple = key.length && !ascii_is_digit(key.data[0]) &&
                         !text_contains(key, TEXT("/")) && !text_contains(key, TEXT("~"));
        is_in_fragment |= text_contains(before, TEXT("#"));
        LIST_PUSH(self->placeholders,
                  (Placeholder){before, pointer, is_simple ? key : (Text){0}, is_in_fragment});
        rest = text_from(inside, pointer.length + 1);
    }
    self->end = rest;
}

/* The fixed start must settle the host of a URL, and be a folder or file that exists. */
static bool check_start(const SchemaTemplate *self, Problems *problems) {
    const Placeholder *first = self->placeholders.items;
    Uri start = uri_split(first->before);
    if (self->is_url && start.authority.data && !start.path.length) {
        problems_add(problems, STATUS_BAD_USAGE, self->options.place,
                     "{%.*s} may stand only in the path of a URL, not in its host",
                     TEXT_ARGS(first->pointer));
        return false;
    }
    Text fixed =
        first->is_in_fragment ? uri_without_fragment(first->before) : path_folder(first->before);
    if (self->is_url || exists(TEXT(""), fixed))
        return true;
    problems_add(problems,
                 self->options.cache->options.schema->skip_unavailable ? STATUS_OK
                                                                       : STATUS_BAD_SCHEMA,
                 self->options.place, "%s can name no schema, since %.*s does not exist",
                 self->shown.data, TEXT_ARGS(fixed));
    return false;
}

SchemaTemplate *template_new(const TemplateOptions *options, Problems *problems) {
    SchemaTemplate *self = NEW(SchemaTemplate);
    self->options = *options;
    self->options.source = arena_copy(&self->arena, options->source);
    self->is_url = is_url(options->written);
    self->shown = self->is_url ? url_shown(&self->arena, options->written)
                               : arena_copy(&self->arena, options->written);
    parse(self, anchored(&self->arena, options->folder, options->written));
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
    free(template->placeholders.items);
    map_free(&template->warnings);
    arena_free(&template->arena);
    free(template);
}

const SchemaChooser *template_chooser(const SchemaTemplate *template) {
    return template->is_sound ? &template->chooser : NULL;
}
