/* What the command line cannot show: which lookups share a source, and which must not. */
#include "resolver/resolver.h"

#include "resolver/sha256.h"
#include "resolver/url.h"
#include "support/check.h"

#include <ftw.h>
#include <sys/stat.h>
#include <unistd.h>

static Resolver *resolver;
static Problems problems;

static void write_file(const char *path, const char *text) {
    FILE *file = fopen(path, "w");
    CHECK(file && fputs(text, file) >= 0 && fclose(file) == 0);
}

static Source *open_schema(const char *operand) {
    Text fragment;
    return resolver_open(resolver, operand, &fragment, &problems);
}

static Source *find_from(Source *source, const char *id, const char *uri) {
    return resolver_find(resolver, text_of(uri), &(Referrer){source, text_of(id), NULL}, &problems);
}

static void a_file_is_read_once_however_its_path_is_spelt(void) {
    write_file("a/plain.json", "{}");
    Source *source = open_schema("a/plain.json");
    CHECK(source && source == open_schema("./b/../a//plain.json#/x"));
    CHECK(source && source == find_from(NULL, "", source->uri.data));
}

static void a_link_is_the_same_source_only_if_its_id_fixes_its_base(void) {
    write_file("a/named.json", "{\"$id\": \"urn:named\"}");
    write_file("a/nameless.json", "{}");
    CHECK(symlink("../a/named.json", "b/named.json") == 0);
    CHECK(symlink("../a/nameless.json", "b/nameless.json") == 0);
    CHECK(open_schema("a/named.json") == open_schema("b/named.json"));
    CHECK(open_schema("a/nameless.json") != open_schema("b/nameless.json"));
}

static void schemas_with_one_id_each_have_their_own_neighbours(void) {
    const char *id = "http://localhost/root.json", *uri = "http://localhost/part.json";
    write_file("a/root.json", "{}");
    write_file("b/root.json", "{}");
    write_file("a/part.json", "true");
    write_file("b/part.json", "false");
    Source *a = find_from(open_schema("a/root.json"), id, uri);
    Source *b = find_from(open_schema("b/root.json"), id, uri);
    CHECK(a && value_is_true(a->document.values));
    CHECK(b && !value_is_true(b->document.values));
    CHECK(!find_from(NULL, "", uri));
}

static void a_failure_is_reported_each_time_and_spoils_nothing_else(void) {
    write_file("broken.json", "{");
    write_file("whole.json", "{}");
    size_t before = problems.list.count;
    CHECK(!open_schema("broken.json") && !open_schema("broken.json"));
    CHECK(open_schema("whole.json") && problems.list.count == before + 2);
}

static void a_location_from_a_file_cannot_name_a_pipe_or_standard_input(void) {
    Text fragment;
    CHECK(mkfifo("pipe", S_IRWXU) == 0);
    CHECK(!resolver_follow(resolver, "pipe", &fragment, &problems));
    CHECK(!resolver_follow(resolver, "-", &fragment, &problems));
}

static void an_adopted_value_keeps_its_place(void) {
    write_file("tests.json", "[\n  {\"schema\": {\"a\": 1}}\n]");
    Source *file = open_schema("tests.json");
    Source *part =
        resolver_adopt(resolver, file, value_at(file->document.values, TEXT("/0/schema")));
    Place place = source_place(part, value_member(part->document.values, TEXT("a")));
    CHECK_TEXT(place.file, "tests.json");
    CHECK(place.position.line == 2 && place.position.column == 20);
}

static void a_shown_url_has_no_secrets(void) {
    Arena arena = {0};
    Text url = TEXT("https://me:pw@host:8/a@b?ref=main&private_TOKEN=x&sig&X-Amz-Signature=y");
    CHECK_TEXT(url_shown(&arena, url),
               "https://host:8/a@b?ref=main&private_TOKEN=***&sig&X-Amz-Signature=***");
    CHECK_TEXT(url_origin(&arena, url), "https://host:8");
    arena_free(&arena);
}

/* The examples of FIPS 180-4, of one block and of two. */
static void cache_keys_are_sha256(void) {
    Buffer digests = {0};
    sha256_add(&digests, TEXT("abc"));
    sha256_add(&digests, TEXT("abcdbcdecdefdefgefghfghighijhijkijkljklmklmnlmnomnopnopq"));
    CHECK_TEXT(buffer_text(&digests),
               "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"
               "248d6a61d20638b8e5c026930c3e6039a33ce45964ff2167f6ecedd419db06c1");
    buffer_free(&digests);
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk) {
    (void)status, (void)type, (void)walk;
    return remove(path);
}

int main(void) {
    char folder[] = "/tmp/jsv-resolver-XXXXXX";
    if (!mkdtemp(folder) || chdir(folder) || mkdir("a", S_IRWXU) || mkdir("b", S_IRWXU))
        return 1;
    ResolverOptions options = resolver_defaults();
    options.offline = options.no_cache = true;
    resolver = resolver_new(&options, &problems);
    RUN(a_file_is_read_once_however_its_path_is_spelt);
    RUN(a_link_is_the_same_source_only_if_its_id_fixes_its_base);
    RUN(schemas_with_one_id_each_have_their_own_neighbours);
    RUN(a_failure_is_reported_each_time_and_spoils_nothing_else);
    RUN(a_location_from_a_file_cannot_name_a_pipe_or_standard_input);
    RUN(an_adopted_value_keeps_its_place);
    RUN(a_shown_url_has_no_secrets);
    RUN(cache_keys_are_sha256);
    resolver_free(resolver);
    problems_free(&problems);
    nftw(folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
    return check_finish();
}
