/* The names and URIs of the dialects and of their vocabularies. */
#include "schema/dialect.h"

#include "base/path.h"

static const struct {
    const char *name, *title, *uri;
} DIALECTS[] = {
    [DRAFT_3] = {"3", "draft 3", "http://json-schema.org/draft-03/schema#"},
    [DRAFT_4] = {"4", "draft 4", "http://json-schema.org/draft-04/schema#"},
    [SWAGGER_2] = {"swagger-2.0", "Swagger 2.0", "http://json-schema.org/draft-04/schema#"},
    [OPENAPI_3_0] = {"openapi-3.0", "OpenAPI 3.0", "http://json-schema.org/draft-04/schema#"},
    [DRAFT_6] = {"6", "draft 6", "http://json-schema.org/draft-06/schema#"},
    [DRAFT_7] = {"7", "draft 7", "http://json-schema.org/draft-07/schema#"},
    [DRAFT_2019_09] = {"2019-09", "draft 2019-09", "https://json-schema.org/draft/2019-09/schema"},
    [DRAFT_2020_12] = {"2020-12", "draft 2020-12", "https://json-schema.org/draft/2020-12/schema"},
    [V1] = {"v1", "v1", "https://json-schema.org/v1"},
};

const char *dialect_title(Dialect dialect) {
    return DIALECTS[dialect].title;
}

const char *dialect_name(Dialect dialect) {
    return DIALECTS[dialect].name;
}

Dialect dialect_named(Text name) {
    for (Dialect dialect = DRAFT_3; dialect <= LATEST; dialect++)
        if (dialect != SWAGGER_2 && text_is(name, DIALECTS[dialect].name))
            return dialect;
    return DIALECT_NONE;
}

Text dialect_uri(Dialect dialect) {
    return text_of(DIALECTS[dialect].uri);
}

static bool take_prefix(Text *text, Text prefix) {
    bool has_it = text_starts_with(*text, prefix);
    if (has_it)
        *text = text_from(*text, prefix.length);
    return has_it;
}

Text standard_uri_path(Text uri) {
    if (!take_prefix(&uri, TEXT("http://json-schema.org/")) &&
        !take_prefix(&uri, TEXT("https://json-schema.org/")))
        return TEXT("");
    return text_slice(uri, 0, uri.length - text_ends_with(uri, TEXT("#")));
}

Dialect dialect_of_uri(Text uri) {
    Text path = standard_uri_path(uri);
    for (Dialect dialect = DRAFT_3; dialect <= LATEST; dialect++)
        if (text_equal(path, standard_uri_path(dialect_uri(dialect))))
            return dialect;
    return DIALECT_NONE;
}

Dialect dialect_of_part(Text uri) {
    Text path = standard_uri_path(uri);
    for (Dialect dialect = DRAFT_3; dialect < V1; dialect++)
        if (text_starts_with(path, path_folder(standard_uri_path(dialect_uri(dialect)))))
            return dialect;
    return dialect_of_uri(uri);
}

static const struct {
    const char *path;
    unsigned always, if_required;
} VOCABULARIES[] = {
    {"draft/2019-09/vocab/core", VOCAB_CORE, 0},
    {"draft/2019-09/vocab/applicator", VOCAB_APPLICATOR | VOCAB_UNEVALUATED, 0},
    {"draft/2019-09/vocab/validation", VOCAB_VALIDATION, 0},
    {"draft/2019-09/vocab/meta-data", VOCAB_META_DATA, 0},
    {"draft/2019-09/vocab/format", VOCAB_FORMAT, VOCAB_FORMAT_ASSERTION},
    {"draft/2019-09/vocab/content", VOCAB_CONTENT, 0},
    {"draft/2020-12/vocab/core", VOCAB_CORE, 0},
    {"draft/2020-12/vocab/applicator", VOCAB_APPLICATOR, 0},
    {"draft/2020-12/vocab/unevaluated", VOCAB_UNEVALUATED, 0},
    {"draft/2020-12/vocab/validation", VOCAB_VALIDATION, 0},
    {"draft/2020-12/vocab/meta-data", VOCAB_META_DATA, 0},
    {"draft/2020-12/vocab/format-annotation", VOCAB_FORMAT, 0},
    {"draft/2020-12/vocab/format-assertion", VOCAB_FORMAT | VOCAB_FORMAT_ASSERTION, 0},
    {"draft/2020-12/vocab/content", VOCAB_CONTENT, 0},
};

unsigned vocabularies_of_uri(Text uri, bool required) {
    Text path = standard_uri_path(uri);
    for (size_t i = 0; i < COUNT_OF(VOCABULARIES); i++)
        if (text_is(path, VOCABULARIES[i].path))
            return VOCABULARIES[i].always | (required ? VOCABULARIES[i].if_required : 0);
    /* OpenAPI's vocabulary has only annotations. */
    return text_starts_with(uri, TEXT("https://spec.openapis.org/oas/3.")) &&
                   text_ends_with(uri, TEXT("/vocab/base"))
               ? VOCAB_CORE
               : 0;
}
