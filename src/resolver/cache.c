/* An entry is named for the SHA-256 of its URL, and after a "-" for a digest of the credentials
 * that fetched it, if any did. It holds a line with the format version and a CRC-32 of the rest, a
 * line of JSON, and the document. It is written under another name and renamed, so a reader sees
 * the old one or the new, and the checksum makes fsync unnecessary. */
#include "resolver/cache.h"

#include "input/input.h"
#include "resolver/sha256.h"
#include "resolver/url.h"

#include <cJSON.h>
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#define FORMAT "jsv cache 1"
#define EXTENSION ".jsv"
#define UNFINISHED ".XXXXXX"

/* Tokens that change for every run would otherwise fill the cache with copies of one URL. */
enum { MOST_VARIANTS = 16, VARIANT_DIGITS = 16 };

typedef LIST(Text) Paths;

static const struct {
    const char *name;
    size_t offset;
    bool is_optional; /* the first release did not write it */
} TEXT_FIELDS[] = {
    {"url", offsetof(Copy, url), false},
    {"finalUrl", offsetof(Copy, final_url), false},
    {"contentType", offsetof(Copy, content_type), false},
    {"etag", offsetof(Copy, etag), false},
    {"lastModified", offsetof(Copy, last_modified), false},
    {"vary", offsetof(Copy, vary), true},
    {"origins", offsetof(Copy, origins), true},
    {"request", offsetof(Copy, request), true},
};

Text cache_folder(Arena *arena) {
    const char *own = getenv("JSV_CACHE_DIR"), *shared = getenv("XDG_CACHE_HOME");
    const char *home = getenv("HOME");
    if (own && *own)
        return arena_copy(arena, text_of(own));
    /* The XDG specification has a relative path ignored. */
    if (shared && *shared == '/')
        return arena_printf(arena, "%s/jsv", shared);
    return home && *home ? arena_printf(arena, "%s/.cache/jsv", home) : TEXT("");
}

static Text hash_of(Arena *arena, Text url) {
    Buffer hash = {0};
    sha256_add(&hash, url_without_user(arena, url));
    Text kept = arena_copy(arena, buffer_text(&hash));
    buffer_free(&hash);
    return kept;
}

/* Empty if there is no cache. */
static Text entry_path(Arena *arena, Text url, Text request) {
    Text folder = cache_folder(arena);
    if (!folder.length)
        return folder;
    return arena_printf(arena, "%s/%s%s%.*s" EXTENSION, folder.data, hash_of(arena, url).data,
                        request.length ? "-" : "", VARIANT_DIGITS, request.data);
}

/* An entry, or what a run that was killed left of one. */
static int is_own_file(const struct dirent *file) {
    static const char DIGITS[] = "0123456789abcdef";
    const char *at = file->d_name;
    if (strspn(at, DIGITS) != SHA256_DIGITS)
        return false;
    at += SHA256_DIGITS;
    if (*at == '-' && strspn(at + 1, DIGITS) == VARIANT_DIGITS)
        at += 1 + VARIANT_DIGITS;
    Text end = text_of(at);
    return text_is(end, EXTENSION) || (end.length == strlen(EXTENSION UNFINISHED) &&
                                       text_starts_with(end, TEXT(EXTENSION ".")));
}

/* Appends the cache's own files whose names start with `prefix`. Returns 0 or an errno. */
static int list_files(Arena *arena, Text prefix, Paths *paths) {
    Text folder = cache_folder(arena);
    struct dirent **files;
    int count = scandir(folder.data, &files, is_own_file, NULL);
    if (count < 0)
        return errno;
    for (int i = 0; i < count; i++) {
        if (text_starts_with(text_of(files[i]->d_name), prefix))
            LIST_PUSH(*paths, arena_printf(arena, "%s/%s", folder.data, files[i]->d_name));
        free(files[i]);
    }
    free(files);
    return 0;
}

/* The entries for `url` that were fetched with credentials. The caller frees the list. */
static Paths list_variants(Arena *arena, Text url) {
    Paths paths = {0};
    list_files(arena, arena_printf(arena, "%s-", hash_of(arena, url).data), &paths);
    return paths;
}

static Text first_line(Arena *arena, Text metadata, Text body) {
    uLong sum = crc32_z(0, (const Bytef *)metadata.data, metadata.length);
    sum = crc32_z(sum, (const Bytef *)body.data, body.length);
    return arena_printf(arena, FORMAT " %08lx", sum);
}

static bool read_metadata(Arena *arena, Text line, Copy *copy) {
    cJSON *json = cJSON_ParseWithLength(line.data, line.length);
    double fetched = cJSON_GetNumberValue(cJSON_GetObjectItem(json, "fetched"));
    bool is_whole = fetched >= 0 && fetched < 1e15;
    copy->fetched = is_whole ? (time_t)fetched : 0;
    for (size_t i = 0; is_whole && i < COUNT_OF(TEXT_FIELDS); i++) {
        const char *value = cJSON_GetStringValue(cJSON_GetObjectItem(json, TEXT_FIELDS[i].name));
        is_whole = value || TEXT_FIELDS[i].is_optional;
        *(Text *)((char *)copy + TEXT_FIELDS[i].offset) =
            arena_copy(arena, text_of(value ? value : ""));
    }
    copy->is_private = cJSON_IsTrue(cJSON_GetObjectItem(json, "private"));
    cJSON_Delete(json);
    return is_whole;
}

static Text write_metadata(Arena *arena, const Copy *copy) {
    cJSON *json = cJSON_CreateObject();
    bool is_whole = cJSON_AddNumberToObject(json, "fetched", (double)copy->fetched) &&
                    cJSON_AddBoolToObject(json, "private", copy->is_private);
    for (size_t i = 0; is_whole && i < COUNT_OF(TEXT_FIELDS); i++) {
        const Text *value = (const Text *)((const char *)copy + TEXT_FIELDS[i].offset);
        is_whole = cJSON_AddStringToObject(json, TEXT_FIELDS[i].name, value->data);
    }
    char *printed = is_whole ? cJSON_PrintUnformatted(json) : NULL;
    if (!printed)
        out_of_memory();
    Text line = arena_copy(arena, text_of(printed));
    cJSON_free(printed);
    cJSON_Delete(json);
    return line;
}

static bool read_file(const char *path, Buffer *bytes) {
    int fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (fd < 0)
        return false;
    Input *input = input_new(fd, NULL);
    struct stat status;
    bool is_read = fstat(fd, &status) == 0 && S_ISREG(status.st_mode) &&
                   input_read_all(input, bytes, (size_t)status.st_size);
    input_free(input);
    close(fd);
    return is_read;
}

static bool read_entry(Arena *arena, const char *path, Copy *copy) {
    *copy = (Copy){0};
    if (read_file(path, &copy->body)) {
        Text rest = buffer_text(&copy->body);
        Text first = text_take_line(&rest), metadata = text_take_line(&rest);
        if (text_equal(first, first_line(arena, metadata, rest)) &&
            read_metadata(arena, metadata, copy)) {
            memmove(copy->body.data, rest.data, rest.length);
            copy->body.length = rest.length;
            return true;
        }
    }
    buffer_free(&copy->body);
    return false;
}

static Cached fit_of(Arena *arena, Text url, const Credentials *credentials, const Copy *copy) {
    if (!text_equal(copy->url, url_shown(arena, url)))
        return CACHED_NOTHING;
    Text origins = copy->origins.length ? copy->origins : url_origin(arena, url);
    Text request = credentials_digest(credentials, arena, url, origins);
    if (text_equal(request, copy->request))
        return CACHED_OWN;
    bool may_borrow = copy->request.length ? !request.length && !copy->is_private
                                           : !credentials_named_in(credentials, copy->vary);
    return may_borrow ? CACHED_BORROWED : CACHED_NOTHING;
}

typedef struct BestCopy {
    Cached fit;
    Copy *copy;
} BestCopy;

static void consider(Arena *arena, Text path, Text url, const Credentials *credentials,
                     BestCopy *best) {
    Copy copy;
    if (best->fit == CACHED_OWN || !text_ends_with(path, TEXT(EXTENSION)) ||
        !read_entry(arena, path.data, &copy))
        return;
    Cached fit = fit_of(arena, url, credentials, &copy);
    bool is_better =
        fit == CACHED_OWN || (fit && (!best->fit || copy.fetched > best->copy->fetched));
    buffer_free(is_better ? &best->copy->body : &copy.body);
    if (is_better) {
        *best->copy = copy;
        best->fit = fit;
    }
}

Cached cache_load(Arena *arena, Text url, const Credentials *credentials, Copy *copy) {
    *copy = (Copy){0};
    BestCopy best = {CACHED_NOTHING, copy};
    consider(arena, entry_path(arena, url, TEXT("")), url, credentials, &best);
    if (best.fit == CACHED_OWN)
        return best.fit;
    Paths variants = list_variants(arena, url);
    FOR_LIST (path, variants)
        consider(arena, *path, url, credentials, &best);
    free(variants.items);
    return best.fit;
}

static void remove_oldest_variant(Arena *arena, Text url) {
    Paths variants = list_variants(arena, url);
    const char *oldest = NULL;
    time_t oldest_time = 0;
    FOR_LIST (path, variants) {
        struct stat status;
        if (stat(path->data, &status) == 0 && (!oldest || status.st_mtime < oldest_time)) {
            oldest = path->data;
            oldest_time = status.st_mtime;
        }
    }
    if (oldest && variants.count >= MOST_VARIANTS)
        unlink(oldest);
    free(variants.items);
}

static void make_folders_for(Arena *arena, Text path) {
    for (size_t end = 1; end < path.length; end++)
        if (path.data[end] == '/')
            mkdir(arena_copy(arena, text_slice(path, 0, end)).data, S_IRWXU);
}

void cache_store(Arena *arena, Text url, const Copy *copy) {
    Text path = entry_path(arena, url, copy->request);
    if (!path.length)
        return;
    if (copy->request.length)
        remove_oldest_variant(arena, url);
    Text metadata = write_metadata(arena, copy), body = buffer_text(&copy->body);
    Text head =
        arena_printf(arena, "%s\n%s\n", first_line(arena, metadata, body).data, metadata.data);
    make_folders_for(arena, path);
    char *unfinished = (char *)arena_printf(arena, "%s" UNFINISHED, path.data).data;
    int fd = mkostemp(unfinished, O_CLOEXEC);
    if (fd < 0)
        return;
    FILE *file = fdopen(fd, "w");
    if (!file)
        out_of_memory();
    bool is_written =
        fputs(head.data, file) >= 0 && fwrite(body.data, 1, body.length, file) == body.length;
    if (fclose(file) != 0 || !is_written || rename(unfinished, path.data) != 0)
        unlink(unfinished);
}

void cache_remove(Arena *arena, Text url, const Copy *copy) {
    unlink(entry_path(arena, url, copy->request).data);
}

static bool list_own_files(Arena *arena, Paths *paths, Problems *problems) {
    int error = list_files(arena, TEXT(""), paths);
    if (error && error != ENOENT)
        problems_add(problems, STATUS_NO_VERDICT, (Place){.file = cache_folder(arena)},
                     "cannot read the cache: %s", strerror(error));
    return !error || error == ENOENT;
}

static int by_url(const void *a, const void *b) {
    return text_compare(((const CacheEntry *)a)->url, ((const CacheEntry *)b)->url);
}

bool cache_list(Arena *arena, CacheEntries *entries, Problems *problems) {
    Paths paths = {0};
    bool is_listed = list_own_files(arena, &paths, problems);
    FOR_LIST (path, paths) {
        Copy copy;
        if (text_ends_with(*path, TEXT(EXTENSION)) && read_entry(arena, path->data, &copy)) {
            LIST_PUSH(*entries, (CacheEntry){copy.url, copy.body.length, copy.fetched});
            buffer_free(&copy.body);
        }
    }
    if (entries->count)
        qsort(entries->items, entries->count, sizeof *entries->items, by_url);
    free(paths.items);
    return is_listed;
}

size_t cache_clear(Problems *problems) {
    Arena arena = {0};
    Paths paths = {0};
    size_t removed = 0;
    list_own_files(&arena, &paths, problems);
    FOR_LIST (path, paths) {
        if (unlink(path->data) == 0)
            removed++;
        else if (errno != ENOENT)
            problems_add(problems, STATUS_NO_VERDICT, (Place){.file = *path},
                         "cannot remove it: %s", strerror(errno));
    }
    free(paths.items);
    arena_free(&arena);
    return removed;
}
