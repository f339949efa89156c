/* The schema that a tool keeps beside the file that it describes. */
#include "base/path.h"
#include "discover/exemption.h"
#include "discover/lookup.h"

static const struct {
    const char *name, *schema;
} NEIGHBOURS[] = {
    {"values.yaml", "values.schema.json"}, /* Helm */
};

/* The name of the schema beside the file, or NULL. */
static const char *find_neighbour(const Candidate *file) {
    Text path = file->context.absolute;
    for (size_t i = 0; i < COUNT_OF(NEIGHBOURS); i++)
        if (text_is(path_name(path), NEIGHBOURS[i].name) &&
            folder_holds(path_folder(path), NEIGHBOURS[i].schema))
            return NEIGHBOURS[i].schema;
    return NULL;
}

bool may_have_neighbour(const Candidate *file) {
    return find_neighbour(file);
}

bool by_neighbour(Lookup *lookup) {
    const char *name = find_neighbour(lookup->file);
    if (!name)
        return false;
    if (skip_if_exempt(lookup))
        return true;
    Text location =
        location_from_file(lookup->scratch, text_of(lookup->file->job.path), text_of(name));
    const LoadedSchema *loaded = lookup_load(lookup, location, NAMED_BY_GUESS);
    return skip_if_empty(lookup, loaded) ||
           lookup_use_suggested(lookup, loaded,
                                (Basis){TEXT("the file's own folder"), .is_guess = true});
}
