/* $JSV_META_SCHEMAS names the published meta-schemas, laid out as in the schemas folder of
 * python-jsonschema/jsonschema-specifications. */
#include "base/uri.h"
#include "resolver/embedded.h"
#include "resolver/resolver.h"
#include "support/check.h"

#include <glob.h>

enum { META_SCHEMA_COUNT = 21 };

static Resolver *resolver;
static Problems problems;

/* Under "properties" the same names have schemas as their values, and those count. */
static bool is_prose(const Value *key) {
    Text name = value_text(key);
    return value_is(key + 1, KIND_STRING) &&
           (text_is(name, "title") || text_is(name, "description") || text_is(name, "$comment"));
}

static bool is_same_without_prose(const Value *ours, const Value *published) {
    if (!ours || ours->kind != published->kind)
        return false;
    if (ours->kind & (KINDS_NUMBER | KIND_STRING))
        return text_equal(value_text(ours), value_text(published));
    size_t count = 0;
    if (ours->kind == KIND_ARRAY) {
        FOR_ITEMS (item, published)
            if (!is_same_without_prose(value_item(ours, count++), item))
                return false;
    } else if (ours->kind == KIND_OBJECT) {
        FOR_MEMBERS (key, published) {
            count += !is_prose(key);
            if (!is_prose(key) &&
                !is_same_without_prose(value_member(ours, value_text(key)), key + 1))
                return false;
        }
    } else {
        count = published->length;
    }
    return count == ours->length;
}

static Text id_of(const Source *source) {
    const Value *id = value_member(source->document.values, TEXT("$id"));
    return value_text(id ? id : value_member(source->document.values, TEXT("id")));
}

static void each_meta_schema_equals_the_published_one_without_its_prose(void) {
    const char *folder = getenv("JSV_META_SCHEMAS");
    if (!folder || !*folder) {
        check_skip("JSV_META_SCHEMAS is not set");
        return;
    }
    Arena arena = {0};
    glob_t paths;
    glob(arena_printf(&arena, "%s/draft[2-7]*/metaschema.json", folder).data, 0, NULL, &paths);
    glob(arena_printf(&arena, "%s/draft20*/vocabularies/*", folder).data, GLOB_APPEND, NULL,
         &paths);
    CHECK(paths.gl_pathc == META_SCHEMA_COUNT - 1); /* v1 has no published one */
    for (size_t i = 0; i < paths.gl_pathc; i++) {
        Text fragment;
        Source *published = resolver_open(resolver, paths.gl_pathv[i], &fragment, &problems);
        Source *ours = published ? resolver_built_in(resolver, id_of(published)) : NULL;
        if (!CHECK(ours &&
                   is_same_without_prose(ours->document.values, published->document.values)))
            printf("# %s\n", paths.gl_pathv[i]);
    }
    globfree(&paths);
    arena_free(&arena);
}

static void every_embedded_file_parses_and_a_meta_schema_is_found_by_its_id(void) {
    size_t meta_schemas = 0;
    for (size_t i = 0; i < EMBEDDED_FILE_COUNT; i++) {
        Source *source = resolver_embedded(resolver, EMBEDDED_FILES[i].path);
        CHECK(source);
        if (source && uri_is_http(source->uri)) {
            CHECK(text_equal(uri_without_fragment(id_of(source)), source->uri));
            CHECK(resolver_built_in(resolver, id_of(source)) == source);
            meta_schemas++;
        }
    }
    CHECK(meta_schemas == META_SCHEMA_COUNT);
}

static void the_scheme_and_an_empty_fragment_make_no_difference(void) {
    Source *source = resolver_built_in(resolver, TEXT("https://json-schema.org/draft-07/schema"));
    CHECK(source &&
          source == resolver_built_in(resolver, TEXT("http://json-schema.org/draft-07/schema#")));
    CHECK(resolver_built_in(resolver, TEXT("http://json-schema.org/draft/2020-12/meta/core#")));
    CHECK(!resolver_built_in(resolver, TEXT("http://json-schema.org/draft-07/schema#/a")));
    CHECK(!resolver_built_in(resolver, TEXT("http://json-schema.org/draft-02/schema")));
    CHECK(!resolver_built_in(resolver, TEXT("ftp://json-schema.org/draft-07/schema")));
    CHECK(!resolver_built_in(resolver, TEXT("")));
}

int main(void) {
    ResolverOptions options = resolver_defaults();
    options.offline = true;
    resolver = resolver_new(&options, &problems);
    RUN(each_meta_schema_equals_the_published_one_without_its_prose);
    RUN(every_embedded_file_parses_and_a_meta_schema_is_found_by_its_id);
    RUN(the_scheme_and_an_empty_fragment_make_no_difference);
    resolver_free(resolver);
    problems_free(&problems);
    return check_finish();
}
