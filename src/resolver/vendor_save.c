/* Writing the vendored folder. It is flat, and a file's name is its URL with every doubtful byte
 * replaced, so that no URL can lead outside it. The lock is written after the files that it names,
 * and the files that it no longer names are removed last. */
#include "resolver/vendor_lock.h"

#include "base/file.h"
#include "base/quote.h"
#include "resolver/sha256.h"

#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

enum { LONGEST_STEM = 140, SUFFIX_DIGITS = 12 };

/* Git would otherwise change line ends on some systems, and with them each SHA-256. */
static const char GIT_ATTRIBUTES[] = "* -text linguist-vendored\n";

static const char *const EXTENSIONS[] = {
    [SYNTAX_JSONC] = ".jsonc",
    [SYNTAX_JSON5] = ".json5",
    [SYNTAX_YAML] = ".yaml",
    [SYNTAX_TOML] = ".toml",
};

typedef struct Saver {
    VendorStore *store;
    Buffer *changes;
    Problems *problems;
    Map names; /* of the files that the new lock has */
    size_t change_count;
} Saver;

static const char *extension_of(Syntax syntax) {
    return syntax < COUNT_OF(EXTENSIONS) && EXTENSIONS[syntax] ? EXTENSIONS[syntax] : ".json";
}

/* "https://example.com/v1/Job.json" gives "example.com_v1_job". Names are in lower case, since
 * some file systems tell no others apart. */
static void add_stem(Buffer *name, Text url, const char *extension) {
    size_t scheme_end = text_search(url, TEXT("://"));
    url = text_from(url, scheme_end < url.length ? scheme_end + strlen("://") : 0);
    if (text_ends_with(url, text_of(extension)))
        url.length -= strlen(extension);
    for (size_t i = 0; i < url.length && i < LONGEST_STEM; i++) {
        bool is_kept = vendor_name_allows(url.data[i]) &&
                       (i || ascii_is_letter(url.data[i]) || ascii_is_digit(url.data[i]));
        buffer_add_byte(name, (char)(is_kept ? ascii_lower(url.data[i]) : '_'));
    }
}

static Text new_name(Saver *saver, const VendorEntry *entry) {
    const char *extension = extension_of(entry->syntax);
    Buffer name = {0};
    add_stem(&name, entry->url, extension);
    size_t stem_length = name.length;
    buffer_add_string(&name, extension);
    while (!stem_length || map_get(&saver->names, buffer_text(&name))) {
        name.length = stem_length;
        buffer_add_byte(&name, '_');
        sha256_add(&name, entry->url);
        name.length = stem_length += 1 + SUFFIX_DIGITS;
        buffer_add_string(&name, extension);
    }
    Text kept = arena_copy(&saver->store->arena, buffer_text(&name));
    buffer_free(&name);
    return kept;
}

static const VendorEntry *earlier_entry(const Saver *saver, const VendorEntry *entry) {
    return map_get(&saver->store->locked.by_url, entry->url);
}

/* A document keeps the name that it had, so that its changes show as changes in a diff. */
static void name_files(Saver *saver) {
    VendorEntries *entries = &saver->store->recorded;
    *map_slot(&saver->names, TEXT(VENDOR_LOCK)) = saver;
    FOR_LIST (item, entries->list) {
        VendorEntry *entry = *item;
        const VendorEntry *earlier = earlier_entry(saver, entry);
        if (entry->contents.data && earlier && !map_get(&saver->names, earlier->file) &&
            text_ends_with(earlier->file, text_of(extension_of(entry->syntax))))
            entry->file = earlier->file;
        if (entry->file.length)
            *map_slot(&saver->names, entry->file) = saver;
    }
    FOR_LIST (item, entries->list) {
        if (!(*item)->is_absent && !(*item)->file.length) {
            (*item)->file = new_name(saver, *item);
            *map_slot(&saver->names, (*item)->file) = saver;
        }
    }
}

static void say(Saver *saver, const char *change, Text url) {
    buffer_printf(saver->changes, "%s ", change);
    buffer_add_safe(saver->changes, url);
    buffer_add_byte(saver->changes, '\n');
    saver->change_count++;
}

/* `error` is 0 or an errno. Returns whether it is 0. */
static bool succeeded(Saver *saver, Text path, const char *verb, int error) {
    if (error)
        problems_add(saver->problems, STATUS_NO_VERDICT, (Place){.file = path}, "cannot %s it: %s",
                     verb, strerror(error));
    return !error;
}

static bool write_file(Saver *saver, Text name, Text contents) {
    Text path = vendor_path(saver->store, name);
    return succeeded(saver, path, "write", file_replace(path.data, contents));
}

static bool make_folder(Saver *saver) {
    Text folder = saver->store->folder;
    Text path = arena_copy(&saver->store->arena, text_slice(folder, 0, folder.length - 1));
    struct stat status;
    if (lstat(path.data, &status) != 0)
        return succeeded(saver, path, "create", mkdir(path.data, 0777) == 0 ? 0 : errno) &&
               write_file(saver, TEXT(".gitattributes"), text_of(GIT_ATTRIBUTES));
    if (!S_ISDIR(status.st_mode))
        problems_add(saver->problems, STATUS_NO_VERDICT, (Place){.file = path},
                     "this must be a folder, and not a link to one");
    return S_ISDIR(status.st_mode);
}

static bool is_on_disk(Saver *saver, const VendorEntry *entry) {
    Buffer contents = {0};
    bool is_same = !vendor_file_read(saver->store, entry, &contents);
    buffer_free(&contents);
    return is_same;
}

static bool save_entry(Saver *saver, const VendorEntry *entry) {
    bool must_write = entry->contents.data && !is_on_disk(saver, entry);
    if (must_write && !write_file(saver, entry->file, entry->contents))
        return false;
    if (entry->why_kept.length)
        problems_add(saver->problems, STATUS_OK, (Place){.file = entry->url},
                     "keeping the copy that was vendored before: %s", entry->why_kept.data);
    const VendorEntry *earlier = earlier_entry(saver, entry);
    if (entry->is_absent && (!earlier || !earlier->is_absent))
        say(saver, "absent", entry->url);
    else if (!entry->is_absent && (!earlier || earlier->is_absent))
        say(saver, "added", entry->url);
    else if (!text_equal(entry->sha256, earlier->sha256) || !text_equal(entry->base, earlier->base))
        say(saver, "updated", entry->url);
    else if (must_write)
        say(saver, "restored", entry->url);
    return true;
}

static bool save_lock(Saver *saver) {
    Buffer lock = {0};
    vendor_lock_write(&lock, &saver->store->recorded);
    bool is_written = write_file(saver, TEXT(VENDOR_LOCK), buffer_text(&lock));
    buffer_free(&lock);
    return is_written;
}

static void remove_unnamed(Saver *saver) {
    FOR_LIST (item, saver->store->locked.list) {
        const VendorEntry *earlier = *item;
        if (!map_get(&saver->store->recorded.by_url, earlier->url))
            say(saver, "dropped", earlier->url);
        if (earlier->is_absent || map_get(&saver->names, earlier->file))
            continue;
        Text path = vendor_path(saver->store, earlier->file);
        succeeded(saver, path, "remove", unlink(path.data) == 0 || errno == ENOENT ? 0 : errno);
    }
}

static void add_totals(Saver *saver, size_t unused) {
    size_t documents = 0;
    FOR_LIST (entry, saver->store->recorded.list)
        documents += !(*entry)->is_absent;
    buffer_printf(saver->changes, "%zu document%s in ", documents, documents == 1 ? "" : "s");
    buffer_add_safe(saver->changes, saver->store->folder);
    if (!saver->change_count)
        buffer_add_string(saver->changes, "; nothing changed");
    if (unused)
        buffer_printf(saver->changes, "; kept %zu that this run did not use", unused);
    buffer_add_byte(saver->changes, '\n');
}

static int by_url(const void *a, const void *b) {
    return text_compare((*(VendorEntry *const *)a)->url, (*(VendorEntry *const *)b)->url);
}

void vendor_store_save(VendorStore *store, bool drop_unused, Buffer *changes, Problems *problems) {
    VendorEntries *entries = &store->recorded;
    size_t used = entries->list.count;
    if (!used && !store->locked.list.count && access(store->folder.data, F_OK) != 0) {
        buffer_add_string(changes, "nothing to vendor\n");
        return;
    }
    if (!drop_unused)
        FOR_LIST (earlier, store->locked.list)
            vendor_entries_add(entries, &store->arena, **earlier);
    if (entries->list.count)
        qsort(entries->list.items, entries->list.count, sizeof(VendorEntry *), by_url);
    Saver saver = {.store = store, .changes = changes, .problems = problems};
    name_files(&saver);
    bool is_saved = make_folder(&saver);
    FOR_LIST (entry, entries->list)
        is_saved = is_saved && save_entry(&saver, *entry);
    if (is_saved && save_lock(&saver)) {
        remove_unnamed(&saver);
        add_totals(&saver, entries->list.count - used);
    }
    map_free(&saver.names);
}
