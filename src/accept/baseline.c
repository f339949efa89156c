/* Each entry accepts as many faults as its count says. A run may check only some files, so entries
 * are dropped or called stale only for a file that was checked whole, or that is gone. */
#include "accept/baseline.h"

#include "accept/baseline_file.h"
#include "base/file.h"
#include "base/path.h"
#include "base/utf8.h"
#include "fault/phrase.h"
#include "input/input.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <unistd.h>

enum { MOST_STALE_NAMED = 50 };

typedef struct FileState {
    Text name;     /* from the baseline's folder */
    size_t visits; /* a file that is named twice has each fault twice */
    bool has_entries, has_unchecked, has_malformed;
} FileState;

struct Baseline {
    BaselineOptions options;
    Text folder, current_folder; /* absolute */
    pthread_mutex_t lock;
    Map by_path, by_name; /* to FileState */
    Map by_key;           /* to BaselineEntry */
    BaselineEntries entries;
    Buffer key;
    Arena arena;
};

static FileState *file_named(Baseline *baseline, Text name) {
    void **slot = map_slot(&baseline->by_name, name);
    if (!*slot) {
        FileState *file = *slot = ARENA_NEW(&baseline->arena, FileState);
        file->name = name;
    }
    return *slot;
}

/* JSON can hold only UTF-8, so any other byte of a file's name is written as "%XX". */
static Text as_utf8(Arena *arena, Text name) {
    Buffer out = {0};
    for (size_t length; name.length; name = text_from(name, length + !length)) {
        uint32_t code_point;
        if ((length = utf8_decode(name, &code_point)))
            buffer_add(&out, text_slice(name, 0, length));
        else
            buffer_printf(&out, "%%%02X", (uint8_t)name.data[0]);
    }
    name = arena_copy(arena, buffer_text(&out));
    buffer_free(&out);
    return name;
}

/* Takes the lock, which the caller gives back. */
static FileState *lock_file(Baseline *baseline, Text path) {
    pthread_mutex_lock(&baseline->lock);
    FileState *file = map_get(&baseline->by_path, path);
    if (file)
        return file;
    Arena *arena = &baseline->arena;
    path = arena_copy(arena, path);
    Text name;
    if (text_is(path_in_reports(path), STANDARD_INPUT_NAME)) {
        name = TEXT(STANDARD_INPUT_NAME);
    } else {
        Text folder = path_real_folder(arena, path_folder(path));
        Text absolute = folder.length ? path_join(arena, folder, path_name(path))
                                      : path_join(arena, baseline->current_folder, path);
        name = as_utf8(arena, path_relative(arena, baseline->folder, absolute));
    }
    return *map_slot(&baseline->by_path, path) = file_named(baseline, name);
}

/* The key lasts until the next call. */
static Text key_of(Baseline *baseline, Text file, const FaultIdentity *identity) {
    Buffer *key = &baseline->key;
    key->length = 0;
    buffer_printf(key, "%s %zu %zu ", identity->digest, file.length, identity->keyword.length);
    buffer_add(key, file);
    buffer_add(key, identity->keyword);
    buffer_add(key, identity->pointer);
    return buffer_text(key);
}

/* An entry that stands twice, as after a merge, counts twice. */
static void index_entry(Baseline *baseline, BaselineEntry *entry) {
    Text key = arena_copy(&baseline->arena, key_of(baseline, entry->file, &entry->identity));
    void **slot = map_slot(&baseline->by_key, key);
    if (*slot) {
        ((BaselineEntry *)*slot)->count += entry->count;
        entry->count = 0;
    } else {
        *slot = entry;
    }
    file_named(baseline, entry->file)->has_entries = true;
}

static bool read_entries(Baseline *baseline, Problems *problems) {
    Text path = text_of(baseline->options.path);
    int descriptor = open(path.data, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0 && errno == ENOENT && baseline->options.updates)
        return true;
    const char *cause = descriptor < 0 ? strerror(errno) : NULL;
    Input *input = input_new(descriptor, NULL);
    Buffer text = {0};
    if (!cause && !input_read_all(input, &text, READ_DEFAULTS.max_size))
        cause = input_error(input);
    if (cause)
        problems_add(problems, STATUS_BAD_USAGE, (Place){.file = path},
                     "cannot read the baseline: %s", cause);
    bool is_read = !cause && ((!text.length && baseline->options.updates) ||
                              baseline_parse(path, buffer_text(&text), &baseline->arena,
                                             &baseline->entries, problems));
    buffer_free(&text);
    input_free(input);
    if (descriptor >= 0)
        close(descriptor);
    return is_read;
}

Baseline *baseline_open(const BaselineOptions *options, Problems *problems) {
    Baseline *baseline = NEW(Baseline);
    baseline->options = *options;
    pthread_mutex_init(&baseline->lock, NULL);
    Arena *arena = &baseline->arena;
    baseline->current_folder = path_real_folder(arena, TEXT(""));
    baseline->folder = path_real_folder(arena, path_folder(text_of(options->path)));
    if (!baseline->folder.length)
        problems_add(problems, STATUS_BAD_USAGE, (Place){.file = text_of(options->path)},
                     "cannot use the baseline's folder: %s", strerror(errno));
    if (!baseline->folder.length || !read_entries(baseline, problems)) {
        baseline_free(baseline);
        return NULL;
    }
    FOR_LIST (entry, baseline->entries)
        index_entry(baseline, *entry);
    return baseline;
}

void baseline_free(Baseline *baseline) {
    if (!baseline)
        return;
    pthread_mutex_destroy(&baseline->lock);
    map_free(&baseline->by_path);
    map_free(&baseline->by_name);
    map_free(&baseline->by_key);
    free(baseline->entries.items);
    buffer_free(&baseline->key);
    arena_free(&baseline->arena);
    free(baseline);
}

void baseline_note_file(Baseline *baseline, Text path) {
    lock_file(baseline, path)->visits++;
    pthread_mutex_unlock(&baseline->lock);
}

void baseline_note_unchecked(Baseline *baseline, Text path, bool is_malformed) {
    FileState *file = lock_file(baseline, path);
    *(is_malformed ? &file->has_malformed : &file->has_unchecked) = true;
    pthread_mutex_unlock(&baseline->lock);
}

bool baseline_updates(const Baseline *baseline) {
    return baseline->options.updates;
}

bool baseline_needs_order(Baseline *baseline, Text path) {
    bool needs_order = lock_file(baseline, path)->has_entries && !baseline->options.updates;
    pthread_mutex_unlock(&baseline->lock);
    return needs_order;
}

static BaselineEntry *add_entry(Baseline *baseline, Text file, const FaultIdentity *identity) {
    BaselineEntry *entry = ARENA_NEW(&baseline->arena, BaselineEntry);
    *entry = (BaselineEntry){.file = file, .identity = *identity};
    entry->identity.keyword = arena_copy(&baseline->arena, identity->keyword);
    entry->identity.pointer = arena_copy(&baseline->arena, identity->pointer);
    LIST_PUSH(baseline->entries, entry);
    index_entry(baseline, entry);
    return entry;
}

static size_t visits_of(const FileState *file) {
    return file->visits ? file->visits : 1;
}

bool baseline_accepts(Baseline *baseline, Text path, const FaultIdentity *identity, bool is_warning,
                      Text message) {
    FileState *file = lock_file(baseline, path);
    BaselineEntry *entry = map_get(&baseline->by_key, key_of(baseline, file->name, identity));
    bool updates = baseline->options.updates;
    if (updates && !entry)
        entry = add_entry(baseline, file->name, identity);
    /* Of several messages the least is kept, so that the order of threads does not show. */
    if (updates && (!entry->seen || text_compare(message, entry->message) < 0)) {
        entry->message = arena_copy(&baseline->arena, message);
        entry->is_warning = is_warning;
    }
    bool accepts = entry && (++entry->seen <= entry->count * visits_of(file) || updates);
    pthread_mutex_unlock(&baseline->lock);
    return accepts;
}

/* How many faults the entry would have if it were written now. */
static size_t current_count(Baseline *baseline, const BaselineEntry *entry) {
    const FileState *file = file_named(baseline, entry->file);
    size_t seen = (entry->seen + visits_of(file) - 1) / visits_of(file);
    bool is_gone = !file->visits && !text_is(file->name, STANDARD_INPUT_NAME) &&
                   !folder_holds(baseline->folder, file->name.data);
    bool is_checked = file->visits && !file->has_unchecked && !baseline->options.is_partial &&
                      (!file->has_malformed || text_is(entry->identity.keyword, "syntax")) &&
                      (baseline->options.has_warnings || !entry->is_warning);
    return is_gone || is_checked || seen > entry->count ? seen : entry->count;
}

static void write_entries(Baseline *baseline, Buffer *note, Problems *problems) {
    size_t total = 0, added = 0, removed = 0;
    FOR_LIST (entry, baseline->entries) {
        size_t before = (*entry)->count, now = current_count(baseline, *entry);
        total += (*entry)->count = now;
        *(now > before ? &added : &removed) += now > before ? now - before : before - now;
    }
    Buffer text = {0};
    baseline_format(&text, &baseline->entries);
    const char *path = baseline->options.path;
    int error = file_replace(path, buffer_text(&text));
    buffer_free(&text);
    if (error) {
        problems_add(problems, STATUS_NO_VERDICT, (Place){.file = text_of(path)},
                     "cannot write the baseline: %s", strerror(error));
        return;
    }
    buffer_printf(note, "%s records ", path);
    phrase_count(note, total, "fault");
    buffer_printf(note, " (%zu added, %zu removed)", added, removed);
}

static void name_stale_entries(Baseline *baseline, Problems *problems) {
    Text path = text_of(baseline->options.path);
    size_t stale = 0;
    FOR_LIST (item, baseline->entries) {
        const BaselineEntry *entry = *item;
        size_t now = current_count(baseline, entry);
        if (now >= entry->count || ++stale > MOST_STALE_NAMED)
            continue;
        Text pointer = entry->identity.pointer.length ? entry->identity.pointer : TEXT("the root");
        Text how = now ? arena_printf(&baseline->arena, "matches only %zu of its %zu faults", now,
                                      entry->count)
                       : TEXT("no longer matches");
        problems_add(problems, STATUS_OK, (Place){path, entry->position},
                     "the entry for %.*s at %.*s in %.*s %.*s; --update-baseline corrects that",
                     TEXT_ARGS(entry->identity.keyword), TEXT_ARGS(pointer), TEXT_ARGS(entry->file),
                     TEXT_ARGS(how));
    }
    if (stale > MOST_STALE_NAMED)
        problems_add(problems, STATUS_OK, (Place){.file = path}, "%zu more entries no longer match",
                     stale - MOST_STALE_NAMED);
}

void baseline_finish(Baseline *baseline, Buffer *note, Problems *problems) {
    if (baseline->options.updates)
        write_entries(baseline, note, problems);
    else
        name_stale_entries(baseline, problems);
}
