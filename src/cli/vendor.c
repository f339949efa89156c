/* jsv vendor. It loads all that `jsv check` would, with a store that records what is read by URL.
 */
#include "base/path.h"
#include "cli/check.h"
#include "cli/commands.h"

static Text real_folder(Settings *settings, Text path) {
    Arena *arena = &settings->arena;
    return path_real_folder(arena, path.length ? arena_printf(arena, "%s/", path.data) : path);
}

/* Only a walk of the whole repository shows that a document is no longer used. */
static bool walks_all_of(Settings *settings, Text root) {
    root = real_folder(settings, root);
    bool is_whole = !settings->operands.count && text_equal(real_folder(settings, TEXT("")), root);
    FOR_LIST (operand, settings->operands)
        is_whole |= text_equal(real_folder(settings, text_of(*operand)), root);
    return is_whole;
}

Status run_vendor(Settings *settings, Problems *problems) {
    Text root = settings_repository_root(settings);
    VendorStore *store = vendor_store_open(root, VENDOR_UPDATE, problems);
    if (!store)
        return STATUS_BAD_SCHEMA;
    bool is_whole = walks_all_of(settings, root);
    settings->resolver.vendored = store;
    Status status = check_load_schemas(settings, problems);
    /* A schema that failed to load may need documents that this run never got to. */
    Buffer changes = {0};
    if (status != STATUS_BAD_USAGE)
        vendor_store_save(store, is_whole && status == STATUS_OK, &changes, problems);
    vendor_store_free(store);
    if (settings->run.report.quiet)
        changes.length = 0;
    return status_worst(status, print_and_free(&changes));
}
