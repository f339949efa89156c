/* The settings that follow from other settings, and from the terminal. */
#include "cli/commands.h"

#include "base/path.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/ioctl.h>
#include <unistd.h>

typedef struct Terminal {
    bool is_terminal;
    size_t width;
} Terminal;

static void derive_schema(Settings *settings) {
    SchemaOptions *schema = &settings->schema;
    const ReportOptions *report = &settings->run.report;
    schema->assert_formats |= settings->strict;
    schema->assert_content |= settings->strict;
    schema->strict = settings->strict;
    schema->refuse_unknown_formats = settings->strict;
    schema->inline_types = settings->extensions;
    schema->leniency = (settings->stringy_numbers ? LENIENT_NUMBERS : LENIENT_NONE) |
                       (settings->loose_booleans ? LENIENT_BOOLEANS : LENIENT_NONE);
    schema->unique_keys =
        settings->unique_keys || (settings->extensions && !settings->no_unique_keys);
    schema->annotations = report->annotations || report->comments || report->trace ||
                          report->format == OUTPUT_VERBOSE;
    schema->unused = settings->command->bit & (IN_LINT | IN_BUNDLE);
    schema->max_depth = settings->run.read.max_depth;
}

void settings_derive(Settings *settings) {
    RunOptions *run = &settings->run;
    if (run->read.max_size > DOCUMENT_LARGEST)
        run->read.max_size = DOCUMENT_LARGEST;
    /* No document can be deeper, and what is worked out from the depth must not overflow. */
    if (run->read.max_depth > DOCUMENT_LARGEST)
        run->read.max_depth = DOCUMENT_LARGEST;
    if (run->trace_path && strcmp(run->trace_path, "-") == 0)
        run->trace_path = NULL;
    run->engine.max_depth = run->read.max_depth;
    run->prune.max_steps = run->engine.max_steps;
    if (settings->prune)
        run->pruning = PRUNE_FIRST;
    if (settings->command->bit == IN_PRUNE)
        run->pruning = PRUNE_ONLY;
    bool has_every_error = run->report.format == OUTPUT_BASIC ||
                           run->report.format == OUTPUT_DETAILED ||
                           run->report.format == OUTPUT_SUMMARY;
    run->report.is_about_schemas = settings->command->bit & (IN_LINT | IN_COMPAT);
    if (has_every_error && !option_is_given(settings, option_named(TEXT("max-errors"))))
        run->report.max_errors = 0;
    settings->resolver.encoding = run->encoding;
    settings->resolver.rejects = run->report.rejects;
    settings->resolver.strict = settings->strict;
    /* A lower limit is meant for instances, whose schema is often deeper and longer. */
    if (run->read.max_depth > settings->resolver.read.max_depth)
        settings->resolver.read.max_depth = run->read.max_depth;
    if (run->read.max_size > settings->resolver.read.max_size)
        settings->resolver.read.max_size = run->read.max_size;
    derive_schema(settings);
}

/* One system call tells whether it is a terminal, how wide, and whether it is closed. If it is,
 * something unwritable takes its number, so that no file that we open later gets our output. */
static Terminal look_at(int descriptor) {
    struct winsize size;
    if (ioctl(descriptor, TIOCGWINSZ, &size) == 0)
        return (Terminal){true, size.ws_col};
    int stand_in = errno == EBADF ? open("/dev/null", O_RDONLY) : -1;
    if (stand_in >= 0 && stand_in != descriptor) {
        dup2(stand_in, descriptor);
        close(stand_in);
    }
    return (Terminal){0};
}

static bool is_dumb(void) {
    const char *name = getenv("TERM");
    return name && strcmp(name, "dumb") == 0;
}

static bool has_color(Color color, Terminal terminal) {
    if (color == COLOR_ALWAYS || color == COLOR_NEVER)
        return color == COLOR_ALWAYS;
    const char *no_color = getenv("NO_COLOR");
    return terminal.is_terminal && !(no_color && *no_color) && !is_dumb();
}

void settings_fit_terminal(Settings *settings) {
    RunOptions *run = &settings->run;
    Terminal output = look_at(STDOUT_FILENO), messages = look_at(STDERR_FILENO);
    Terminal results = run->pass || run->pruning == PRUNE_ONLY ? messages : output;
    if (!run->report.format)
        run->report.format = results.is_terminal ? OUTPUT_PRETTY : OUTPUT_TEXT;
    bool is_check = settings->command && settings->command->bit == IN_CHECK;
    if (!run->report.warnings)
        run->report.warnings = (is_check || results.is_terminal) && run->pruning != PRUNE_ONLY &&
                                       !run->report.expect_invalid &&
                                       !(run->report.quiet && !settings->update_baseline)
                                   ? WARNINGS_ON
                                   : WARNINGS_OFF;
    run->report.ends_with_commonest = results.is_terminal && (run->report.format == OUTPUT_PRETTY ||
                                                              run->report.format == OUTPUT_TEXT);
    run->report.width = results.width;
    run->report.color_results = has_color(settings->color, results);
    run->report.color_messages = has_color(settings->color, messages);
    run->progress = messages.is_terminal && !run->report.quiet && !is_dumb();
}

Text settings_repository_root(Settings *settings) {
    Arena *arena = &settings->arena;
    Text operand = text_of(settings->operands.count ? settings->operands.items[0] : ".");
    Text folder = path_real_folder(arena, arena_printf(arena, "%s/", operand.data));
    Text root = path_repository_root(folder.length ? folder
                                                   : path_real_folder(arena, path_folder(operand)));
    Text current = path_real_folder(arena, TEXT(""));
    root = root.length ? root : path_repository_root(current);
    return root.length && current.length ? path_relative(arena, current, root) : TEXT("");
}

WalkOptions settings_walk(const Settings *settings, Visitor *visit, void *context) {
    return (WalkOptions){.excludes = settings->excludes.items,
                         .exclude_count = settings->excludes.count,
                         .visit = visit,
                         .context = context};
}

void settings_free(Settings *settings) {
    void *lists[] = {
        settings->operands.items,
        settings->excludes.items,
        settings->run.report.ignores.items,
        settings->resolver.refs.items,
        settings->resolver.mappings.items,
        settings->resolver.headers.items,
        settings->resolver.header_origins.items,
        settings->schema.vocabularies.items,
        settings->schema.format_patterns.items,
        settings->schema.format_hooks.items,
        settings->schema.decoders.items,
        settings->schema.media_types.items,
    };
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        free(lists[i]);
    baseline_free(settings->run.report.baseline);
    arena_free(&settings->arena);
}
