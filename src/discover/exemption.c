/* The places of templates and test fixtures, as one table. */
#include "discover/exemption.h"

#include "base/path.h"
#include "discover/documents.h"
#include "syntax/cause.h"

typedef enum PlaceKind {
    PLACE_OF_FIXTURES,
    PLACE_OF_TEMPLATES,
    PLACE_OF_SOME_TEMPLATES, /* only the files that have the marks of one, such as "{{" */
} PlaceKind;

static const struct {
    PlaceKind kind;
    const char *pattern; /* at any depth; one for a folder ends in "/" */
    const char *beside;  /* if set, a file that must be in the same folder as what matched */
} PLACES[] = {
    {PLACE_OF_FIXTURES, "{,.,_}[Tt]est{,-,_}[Dd]ata/", NULL},
    {PLACE_OF_FIXTURES, "{,*[-_.],test,[Tt]est}[Ff]ixture{,s}/", NULL},
    {PLACE_OF_FIXTURES, "__{tests,test,fixtures,testfixtures,mocks,snapshots}__/", NULL},
    {PLACE_OF_FIXTURES, "[Tt]est{,-,_}{[Cc]ases,[Ff]iles,[Rr]esources,[Aa]ssets}/", NULL},
    {PLACE_OF_FIXTURES, "{test,tests,spec}/{cases,data,files,resources,samples}/", NULL},
    {PLACE_OF_FIXTURES, "{test,tests,spec}/**/{invalid,broken,malformed,bad}{,[-_]*}/", NULL},
    {PLACE_OF_TEMPLATES, "templates/", "Chart.yaml"}, /* Helm */
    {PLACE_OF_TEMPLATES, "*\\{[{%]*{,/}", NULL},      /* cookiecutter and copier */
    {PLACE_OF_SOME_TEMPLATES, "{,.,_}{template,templates,skeleton,scaffold}/", NULL},
    {PLACE_OF_SOME_TEMPLATES, "*[-_.]{template,tmpl,tpl,j2,jinja}.*", NULL},
    {PLACE_OF_SOME_TEMPLATES, "helmfile{*.yaml,.d/}", NULL},
};

static const char *const COPIER_NAMES[] = {"copier.yml", "copier.yaml"};

/* What a folder's copier.yml says. */
typedef struct CopierTree {
    bool exists;
    Text subdirectory; /* the absolute start of its templates' paths; empty for the folder itself */
    Finder *finder;
    Text folder;
} CopierTree;

static Glob *glob_of(Finder *finder, size_t row) {
    if (!finder->exemption_globs) {
        finder->exemption_globs = ARENA_ARRAY(&finder->arena, Glob *, COUNT_OF(PLACES));
        for (size_t i = 0; i < COUNT_OF(PLACES); i++)
            finder->exemption_globs[i] =
                glob_compile(&finder->arena, text_of(PLACES[i].pattern), GLOB_ANY_DEPTH);
    }
    return finder->exemption_globs[row];
}

/* The path without its last part, which is a file's name or a folder's. */
static Text one_up(Text path) {
    return text_ends_with(path, TEXT("/")) ? path_parent(path) : path_folder(path);
}

/* Only `path`, which is the end of `absolute`, is matched: a repository that is itself kept in a
 * folder named "fixtures" is checked like any other. */
static bool is_in_place(Finder *finder, PlaceKind kind, Text path, Text absolute) {
    for (; path.length; path = one_up(path), absolute = one_up(absolute))
        for (size_t i = 0; i < COUNT_OF(PLACES); i++)
            if (PLACES[i].kind == kind && glob_matches(glob_of(finder, i), path) &&
                (!PLACES[i].beside || folder_holds(one_up(absolute), PLACES[i].beside)))
                return true;
    return false;
}

bool is_fixture(Finder *finder, Text path) {
    return is_in_place(finder, PLACE_OF_FIXTURES, path, path);
}

/* The subdirectory may itself be a template, as in "template/{{ language }}". */
static void read_copier_settings(void *context, const SchemaQuery *query) {
    CopierTree *tree = context;
    Text written = string_member(query->value, TEXT("_subdirectory"));
    Text fixed = text_slice(written, 0, text_find(written, '{'));
    Arena *arena = &tree->finder->arena;
    if (fixed.length && fixed.length == written.length)
        fixed = arena_printf(arena, "%.*s/", TEXT_ARGS(fixed));
    Text start = path_join(arena, tree->folder, fixed);
    if (start.length > tree->folder.length)
        tree->subdirectory = start;
}

static const CopierTree *copier_tree_at(Finder *finder, Text folder) {
    CopierTree *tree = map_get(&finder->copier_trees, folder);
    if (tree)
        return tree;
    tree = *map_slot(&finder->copier_trees, folder) = ARENA_NEW(&finder->arena, CopierTree);
    *tree = (CopierTree){.finder = finder, .folder = folder};
    for (size_t i = 0; i < COUNT_OF(COPIER_NAMES); i++) {
        if (!folder_holds(folder, COPIER_NAMES[i]))
            continue;
        tree->exists = true;
        documents_read(path_join(&finder->arena, folder, text_of(COPIER_NAMES[i])).data,
                       SYNTAX_YAML, finder->options.run,
                       (DocumentVisitor){read_copier_settings, tree, NULL});
    }
    return tree;
}

/* With no subdirectory, copier's templates are mixed with the project's own files. */
static bool is_copier_template(Finder *finder, const PathContext *context, bool has_marks) {
    Text absolute = context->absolute;
    for (Text path = context->from_top; path.length; path = one_up(path)) {
        absolute = one_up(absolute);
        const CopierTree *tree = copier_tree_at(finder, absolute);
        if (tree->subdirectory.length ? text_starts_with(context->absolute, tree->subdirectory)
                                      : tree->exists && has_marks)
            return true;
    }
    return false;
}

static bool is_template_by_place(const Lookup *lookup) {
    Finder *finder = lookup->finder;
    const PathContext *context = &lookup->file->context;
    bool has_marks = has_template_placeholder(lookup->query->text);
    return is_in_place(finder, PLACE_OF_TEMPLATES, context->from_top, context->absolute) ||
           (has_marks &&
            is_in_place(finder, PLACE_OF_SOME_TEMPLATES, context->from_top, context->absolute)) ||
           is_copier_template(finder, context, has_marks);
}

static bool skip_template(Lookup *lookup) {
    return lookup_skip(lookup, (Skip){SKIP_NOTES, .why = TEXT("it is a template"),
                                      .advice = TEXT("\"exclude\" in .jsv.json silences this")});
}

bool skip_if_exempt(Lookup *lookup) {
    const Candidate *file = lookup->file;
    if (file->must_have_schema)
        return false;
    if (is_fixture(lookup->finder, file->context.from_top))
        return lookup_skip(
            lookup,
            (Skip){SKIP_NOTES, .why = TEXT("it is in a folder of test fixtures"),
                   .advice = TEXT("in .jsv.json, a rule checks it and \"exclude\" silences this")});
    return is_template_by_place(lookup) && skip_template(lookup);
}

static bool accepts(const Program *program, const Value *value, const EngineOptions *options) {
    Engine *engine = engine_new(program, options);
    bool is_valid = engine_verdict(engine, &(Subject){.value = value}) == VERDICT_VALID;
    engine_free(engine);
    return is_valid;
}

bool skip_if_empty(Lookup *lookup, const LoadedSchema *loaded) {
    const SchemaQuery *query = lookup->query;
    if (lookup->file->must_have_schema || query->kind != INSTANCE_EMPTY ||
        query->syntax != SYNTAX_YAML)
        return false;
    if (loaded && loaded->program && !query->index &&
        accepts(loaded->program, &(Value){.kind = KIND_NULL}, &lookup->finder->options.run->engine))
        return false;
    return lookup_skip(lookup,
                       (Skip){SKIP_NOTES, .why = TEXT("it is empty"), .is_for_empty = true});
}

bool skip_if_malformed_template(Lookup *lookup) {
    return !lookup->file->must_have_schema && lookup->query->kind == INSTANCE_REFUSED &&
           has_template_placeholder(lookup->query->text) && skip_template(lookup);
}
