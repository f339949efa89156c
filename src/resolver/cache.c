/* An entry is named for the SHA-256 of its URL, and holds a line with the format version and a
 * CRC-32 of the rest, a line of JSON, and the document. It is written under another name and
 * renamed, so a reader sees the old one or the new, and the checksum makes fsync unnecessary. */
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

static const struct {
    const char *name;
    size_t offset;
} TEXT_FIELDS[] = {
    {"url", offsetof(Copy, url)},
    {"finalUrl", offsetof(Copy, final_url)},
    {"contentType", offsetof(Copy, content_type)},
    {"etag", offsetof(Copy, etag)},
    {"lastModified", offsetof(Copy, last_modified)},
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

/* Empty if there is no cache. */
static Text entry_path(Arena *arena, Text url) {
    Text folder = cache_folder(arena);
    if (!folder.length)
        return folder;
    Buffer hash = {0};
    sha256_add(&hash, url_without_user(arena, url));
    Text path = arena_printf(arena, "%s/%s" EXTENSION, folder.data, buffer_string(&hash));
    buffer_free(&hash);
    return path;
}

static Text first_line(Arena *arena, Text metadata, Text body) {
    uLong sum = crc32_z(0, (const Bytef *)metadata.data, metadata.length);
    sum = crc32_z(sum, (const Bytef *)body.data, body.length);
    return arena_printf(arena, FORMAT " %08lx", sum);
}

static Text take_line(Text *text) {
    Text line = text_slice(*text, 0, text_find(*text, '\n'));
    *text = text_from(*text, line.length + 1);
    return line;
}

static bool read_metadata(Arena *arena, Text line, Copy *copy) {
    cJSON *json = cJSON_ParseWithLength(line.data, line.length);
    double fetched = cJSON_GetNumberValue(cJSON_GetObjectItem(json, "fetched"));
    bool is_whole = fetched >= 0 && fetched < 1e15;
    copy->fetched = is_whole ? (time_t)fetched : 0;
    for (size_t i = 0; is_whole && i < COUNT_OF(TEXT_FIELDS); i++) {
        const char *value = cJSON_GetStringValue(cJSON_GetObjectItem(json, TEXT_FIELDS[i].name));
        is_whole = value != NULL;
        if (is_whole)
            *(Text *)((char *)copy + TEXT_FIELDS[i].offset) = arena_copy(arena, text_of(value));
    }
    cJSON_Delete(json);
    return is_whole;
}

static Text write_metadata(Arena *arena, const Copy *copy) {
    cJSON *json = cJSON_CreateObject();
    bool is_whole = cJSON_AddNumberToObject(json, "fetched", (double)copy->fetched);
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
        Text first = take_line(&rest), metadata = take_line(&rest);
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

bool cache_load(Arena *arena, Text url, Copy *copy) {
    if (!read_entry(arena, entry_path(arena, url).data, copy))
        return false;
    if (text_equal(copy->url, url_shown(arena, url)))
        return true;
    buffer_free(&copy->body);
    return false;
}

static void make_folders_for(Arena *arena, Text path) {
    for (size_t end = 1; end < path.length; end++)
        if (path.data[end] == '/')
            mkdir(arena_copy(arena, text_slice(path, 0, end)).data, S_IRWXU);
}

void cache_store(Arena *arena, Text url, const Copy *copy) {
    Text path = entry_path(arena, url);
    if (!path.length)
        return;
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

/* An entry, or what a run that was killed left of one. */
static int is_own_file(const struct dirent *file) {
    if (strspn(file->d_name, "0123456789abcdef") != SHA256_DIGITS)
        return false;
    Text end = text_of(file->d_name + SHA256_DIGITS);
    return text_is(end, EXTENSION) || (end.length == strlen(EXTENSION UNFINISHED) &&
                                       text_starts_with(end, TEXT(EXTENSION ".")));
}

typedef LIST(Text) Paths;

static bool list_own_files(Arena *arena, Paths *paths, Problems *problems) {
    Text folder = cache_folder(arena);
    struct dirent **files;
    int count = scandir(folder.data, &files, is_own_file, NULL);
    if (count < 0) {
        if (errno == ENOENT)
            return true;
        problems_add(problems, STATUS_NO_VERDICT, (Place){.file = folder},
                     "cannot read the cache: %s", strerror(errno));
        return false;
    }
    for (int i = 0; i < count; i++) {
        LIST_PUSH(*paths, arena_printf(arena, "%s/%s", folder.data, files[i]->d_name));
        free(files[i]);
    }
    free(files);
    return true;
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
