/* The files that kustomizations name as patches. A patch looks like a resource, but has only the
 * members that it changes. Every kustomization in or above the folder of a file to be checked is
 * read, whether or not it is itself among those files. */
#include "base/path.h"
#include "discover/documents.h"
#include "discover/kubernetes.h"

static const char *const NAMES[] = {"kustomization.yaml", "kustomization.yml", "Kustomization"};

/* Each is a list of paths, or of objects with a "path". */
static const char *const PATCH_LISTS[] = {"patches", "patchesStrategicMerge", "patchesJson6902"};

typedef struct Kustomization {
    Finder *finder;
    Text folder;
} Kustomization;

static void add_patches(void *context, const SchemaQuery *query) {
    const Kustomization *self = context;
    for (size_t i = 0; i < COUNT_OF(PATCH_LISTS); i++) {
        const Value *list = value_member(query->value, text_of(PATCH_LISTS[i]));
        if (!value_is(list, KIND_ARRAY))
            continue;
        FOR_ITEMS (item, list) {
            Text path =
                value_is(item, KIND_STRING) ? value_text(item) : string_member(item, TEXT("path"));
            *map_slot(&self->finder->patches, path_join(&self->finder->arena, self->folder, path)) =
                self->finder;
        }
    }
}

static void read_folder(Finder *finder, Text folder) {
    Kustomization self = {finder, folder};
    for (size_t i = 0; i < COUNT_OF(NAMES); i++)
        if (folder_holds(folder, NAMES[i]))
            documents_read(path_join(&finder->arena, folder, text_of(NAMES[i])).data, SYNTAX_YAML,
                           finder->options.run, (DocumentVisitor){add_patches, &self, NULL});
}

static void read_all(Finder *finder) {
    Map seen = {0};
    FOR_LIST (file, finder->files) {
        for (Text folder = path_folder((*file)->context.absolute);
             folder.length && !map_get(&seen, folder); folder = path_parent(folder)) {
            *map_slot(&seen, folder) = finder;
            read_folder(finder, folder);
        }
    }
    map_free(&seen);
}

bool is_kustomize_patch(Finder *finder, const Candidate *file) {
    if (!finder->has_patches)
        read_all(finder);
    finder->has_patches = true;
    return map_get(&finder->patches, file->context.absolute);
}
