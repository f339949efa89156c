/* Opening a vendored folder. Its lock comes with a repository, so nothing in it is trusted: a file
 * that it names is a plain name within the folder, and must have the SHA-256 that it gives. */
#include "resolver/vendor_lock.h"

#include "base/file.h"
#include "base/quote.h"
#include "document/position.h"
#include "resolver/sha256.h"

#include <errno.h>
#include <sys/stat.h>

#define VERSION "1"

typedef enum LockState { LOCK_READ, LOCK_MISSING, LOCK_DAMAGED, LOCK_TOO_NEW } LockState;

typedef struct LockReader {
    VendorStore *store;
    Document document;
    ReadError error; /* of a damaged lock */
} LockReader;

void vendor_entries_add(VendorEntries *entries, Arena *arena, VendorEntry entry) {
    void **slot = map_slot(&entries->by_url, entry.url);
    if (*slot)
        return;
    VendorEntry *copy = *slot = ARENA_NEW(arena, VendorEntry);
    *copy = entry;
    LIST_PUSH(entries->list, copy);
}

bool vendor_name_allows(int byte) {
    return ascii_is_letter(byte) || ascii_is_digit(byte) || byte == '.' || byte == '-' ||
           byte == '_';
}

static bool is_file_name(Text name) {
    for (size_t i = 0; i < name.length; i++)
        if (!vendor_name_allows(name.data[i]))
            return false;
    return name.length && name.data[0] != '.' && !text_equal_ignoring_case(name, TEXT(VENDOR_LOCK));
}

Text vendor_path(VendorStore *store, Text name) {
    return arena_printf(&store->arena, "%s%s", store->folder.data, name.data);
}

/* A link or a device could lead anywhere, or never end. Returns 0 or an errno. */
static int read_regular_file(const char *path, Buffer *bytes) {
    struct stat status;
    if (lstat(path, &status) != 0)
        return errno;
    if (!S_ISREG(status.st_mode))
        return EINVAL;
    buffer_reserve(bytes, (size_t)status.st_size);
    return file_read_whole(path, bytes);
}

static const char *describe_error(int error) {
    return error == EINVAL ? "not a regular file" : strerror(error);
}

const char *vendor_file_read(const VendorStore *store, const VendorEntry *entry, Buffer *contents) {
    Buffer path = {0}, digest = {0};
    buffer_printf(&path, "%s%s", store->folder.data, entry->file.data);
    int error = read_regular_file(buffer_string(&path), contents);
    sha256_add(&digest, buffer_text(contents));
    bool is_same = text_equal(buffer_text(&digest), entry->sha256);
    buffer_free(&path);
    buffer_free(&digest);
    if (error)
        return describe_error(error);
    return is_same ? NULL
                   : "this vendored file was changed: its SHA-256 is not the one in " VENDOR_LOCK;
}

static void write_member(Buffer *out, const char *name, Text value, const char *after) {
    buffer_printf(out, "      \"%s\": ", name);
    buffer_add_quoted(out, value, SIZE_MAX);
    buffer_add_string(out, after);
}

void vendor_lock_write(Buffer *out, const VendorEntries *entries) {
    buffer_add_string(out, "{\n  \"version\": " VERSION ",\n  \"schemas\": {");
    for (size_t i = 0; i < entries->list.count; i++) {
        const VendorEntry *entry = entries->list.items[i];
        buffer_add_string(out, i ? ",\n    " : "\n    ");
        buffer_add_quoted(out, entry->url, SIZE_MAX);
        buffer_add_string(out, ": {\n");
        if (entry->is_absent) {
            buffer_add_string(out, "      \"absent\": true\n");
        } else {
            if (entry->base.length)
                write_member(out, "base", entry->base, ",\n");
            write_member(out, "file", entry->file, ",\n");
            write_member(out, "sha256", entry->sha256, "\n");
        }
        buffer_add_string(out, "    }");
    }
    buffer_add_string(out, entries->list.count ? "\n  }\n}\n" : "}\n}\n");
}

static LockState refuse(LockReader *reader, const Value *value, const char *message) {
    read_fail(&reader->error, READ_MALFORMED, document_offset(&reader->document, value), "%s",
              message);
    return LOCK_DAMAGED;
}

static Text string_member(Arena *arena, const Value *object, const char *name) {
    const Value *value = value_member(object, text_of(name));
    return value_is(value, KIND_STRING) ? arena_copy(arena, value_text(value)) : TEXT("");
}

static LockState read_entry(LockReader *reader, const Value *key) {
    Arena *arena = &reader->store->arena;
    const Value *object = key + 1;
    VendorEntry entry = {.url = arena_copy(arena, value_text(key)),
                         .is_absent = value_is_true(value_member(object, TEXT("absent")))};
    if (!entry.is_absent) {
        entry.file = string_member(arena, object, "file");
        entry.sha256 = string_member(arena, object, "sha256");
        entry.base = string_member(arena, object, "base");
        if (!is_file_name(entry.file))
            return refuse(reader, key, "this entry's \"file\" is not a plain name in the folder");
        if (entry.sha256.length != SHA256_DIGITS)
            return refuse(reader, key, "this entry has no \"sha256\" of 64 digits");
    }
    vendor_entries_add(&reader->store->locked, arena, entry);
    return LOCK_READ;
}

static LockState parse_lock(LockReader *reader, Text text) {
    ReadOptions options = READ_DEFAULTS;
    if (document_read(&reader->document, text, SYNTAX_JSON, &options, &reader->error) != READ_OK)
        return LOCK_DAMAGED;
    const Value *root = reader->document.values;
    const Value *version = value_member(root, TEXT("version"));
    const Value *schemas = value_member(root, TEXT("schemas"));
    if (value_is(version, KIND_INTEGER) && !text_is(value_text(version), VERSION))
        return LOCK_TOO_NEW;
    if (!value_is(version, KIND_INTEGER) || !value_is(schemas, KIND_OBJECT))
        return refuse(reader, root, "it needs a \"version\" and an object of \"schemas\"");
    FOR_MEMBERS (key, schemas)
        if (read_entry(reader, key) != LOCK_READ)
            return LOCK_DAMAGED;
    return LOCK_READ;
}

/* `jsv vendor` writes a damaged lock anew, as is needed after a merge that left conflicts in it. */
static void report_damage(const LockReader *reader, Text path, Text text, Problems *problems) {
    bool is_updating = reader->store->mode == VENDOR_UPDATE;
    Locator locator = locator_new(text, FILE_START);
    Buffer message = {0};
    Place place = {path, read_error_describe(&reader->error, &locator, &message)};
    problems_add(problems, is_updating ? STATUS_OK : STATUS_BAD_SCHEMA, place,
                 "the lock is damaged: %s; %s", buffer_string(&message),
                 is_updating ? "it is written anew" : "`jsv vendor` writes it anew");
    buffer_free(&message);
}

static LockState read_lock(VendorStore *store, Problems *problems) {
    Text path = vendor_path(store, TEXT(VENDOR_LOCK));
    LockReader reader = {.store = store};
    Buffer text = {0};
    int error = read_regular_file(path.data, &text);
    LockState state = LOCK_MISSING;
    if (!error) {
        state = parse_lock(&reader, buffer_text(&text));
    } else if (error != ENOENT && error != ENOTDIR) {
        state = LOCK_DAMAGED;
        read_fail(&reader.error, READ_MALFORMED, 0, "%s", describe_error(error));
    }
    if (state == LOCK_DAMAGED)
        report_damage(&reader, path, buffer_text(&text), problems);
    if (state == LOCK_TOO_NEW)
        problems_add(problems, STATUS_BAD_SCHEMA, (Place){.file = path},
                     "this jsv reads only version " VERSION " of the lock; upgrade it");
    document_free(&reader.document);
    buffer_free(&text);
    return state;
}

/* All are checked, used or not, so that no way of skipping a schema can hide a changed one. */
static bool read_files(VendorStore *store, Problems *problems) {
    bool is_whole = true;
    Buffer contents = {0};
    FOR_LIST (item, store->locked.list) {
        VendorEntry *entry = *item;
        contents.length = 0;
        const char *fault = entry->is_absent ? NULL : vendor_file_read(store, entry, &contents);
        entry->contents = arena_copy(&store->arena, buffer_text(&contents));
        if (fault)
            problems_add(problems, STATUS_BAD_SCHEMA,
                         (Place){.file = vendor_path(store, entry->file)},
                         "%s; `jsv vendor` restores it", fault);
        is_whole = is_whole && !fault;
    }
    buffer_free(&contents);
    return is_whole;
}

VendorStore *vendor_store_open(Text root, VendorMode mode, Problems *problems) {
    VendorStore *store = NEW(VendorStore);
    store->mode = mode;
    store->folder = arena_printf(&store->arena, "%.*s" VENDOR_FOLDER "/", TEXT_ARGS(root));
    pthread_mutex_init(&store->mutex, NULL);
    LockState state = read_lock(store, problems);
    if (mode == VENDOR_UPDATE ? state != LOCK_TOO_NEW
                              : state == LOCK_READ && read_files(store, problems))
        return store;
    vendor_store_free(store);
    return NULL;
}

static void free_entries(VendorEntries *entries) {
    free(entries->list.items);
    map_free(&entries->by_url);
}

void vendor_store_free(VendorStore *store) {
    if (!store)
        return;
    free_entries(&store->locked);
    free_entries(&store->recorded);
    pthread_mutex_destroy(&store->mutex);
    arena_free(&store->arena);
    free(store);
}
