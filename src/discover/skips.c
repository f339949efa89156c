/* Groups the skipped files by reason, and words a line for each group. */
#include "discover/skips.h"

#include "base/buffer.h"
#include "base/map.h"

enum { MOST_FILES_NAMED = 3, MOST_SUBJECTS_NAMED = 8 };

typedef LIST(Text) Texts;

typedef struct SkipGroup {
    const Skip *first;
    Status status;
    Texts paths, subjects;
} SkipGroup;

typedef struct Groups {
    LIST(SkipGroup *) list;
    Map by_reason;
    Map subjects; /* those that a group has, by its reason and the subject */
    Arena arena;
} Groups;

bool file_skips_add(FileSkips *file, Arena *arena, const Skip *skip) {
    FOR_LIST (known, file->list)
        if (text_equal(known->why, skip->why) && text_equal(known->subject, skip->subject))
            return false;
    Skip copy = *skip;
    copy.why = arena_copy(arena, skip->why);
    copy.subject = arena_copy(arena, skip->subject);
    copy.advice = arena_copy(arena, skip->advice);
    LIST_PUSH(file->list, copy);
    return true;
}

Text skip_describe(Arena *arena, const Skip *skip) {
    return arena_printf(arena, "%.*s%s%.*s%s%.*s", TEXT_ARGS(skip->why),
                        skip->subject.length ? " " : "", TEXT_ARGS(skip->subject),
                        skip->advice.length ? "; " : "", TEXT_ARGS(skip->advice));
}

static bool is_mentioned(const Skip *skip, const FileSkips *file) {
    return !(skip->is_for_empty && file->has_content) &&
           (skip->level != SKIP_NOTES_IF_SOME || file->has_checked);
}

static Status status_of(const Skip *skip, const FileSkips *file) {
    bool fails =
        skip->level == SKIP_FAILS || (skip->level == SKIP_FAILS_IF_ALL && !file->has_checked);
    if (!fails)
        return STATUS_OK;
    return skip->status ? skip->status : STATUS_BAD_SCHEMA;
}

static void add_to_group(Groups *groups, const Skip *skip, const FileSkips *file) {
    Status status = status_of(skip, file);
    Text reason = arena_printf(&groups->arena, "%d%s%s", status, skip->why.data,
                               skip->has_own_line ? file->path.data : "");
    SkipGroup *group = map_get(&groups->by_reason, reason);
    if (!group) {
        group = *map_slot(&groups->by_reason, reason) = ARENA_NEW(&groups->arena, SkipGroup);
        *group = (SkipGroup){.first = skip, .status = status};
        LIST_PUSH(groups->list, group);
    }
    if (!group->paths.count || group->paths.items[group->paths.count - 1].data != file->path.data)
        LIST_PUSH(group->paths, file->path);
    void **is_listed = map_slot(
        &groups->subjects, arena_printf(&groups->arena, "%s %s", reason.data, skip->subject.data));
    if (!*is_listed && skip->subject.length)
        LIST_PUSH(group->subjects, skip->subject);
    *is_listed = group;
}

/* "a, b, c, ..." */
static void add_list(Buffer *out, const Text *items, size_t count, size_t most) {
    for (size_t i = 0; i < count && i < most; i++)
        buffer_printf(out, "%s%.*s", i ? ", " : "", TEXT_ARGS(items[i]));
    if (count > most)
        buffer_add_string(out, ", ...");
}

static void report_group(const SkipGroup *group, Arena *arena, Problems *problems) {
    Buffer others = {0}, subjects = {0};
    size_t more = group->paths.count - 1;
    if (more) {
        buffer_printf(&others, ", like %zu more file%s (", more, more == 1 ? "" : "s");
        add_list(&others, group->paths.items + 1, more, MOST_FILES_NAMED - 1);
        buffer_add_byte(&others, ')');
    }
    add_list(&subjects, group->subjects.items, group->subjects.count, MOST_SUBJECTS_NAMED);
    Skip all = *group->first;
    all.subject = buffer_text(&subjects);
    problems_add(problems, group->status, (Place){group->paths.items[0], all.position}, "%s%s: %s",
                 group->status ? "not checked" : "skipped", buffer_string(&others),
                 skip_describe(arena, &all).data);
    buffer_free(&others);
    buffer_free(&subjects);
}

void skips_report(const FileSkips *const *files, size_t count, bool only_schemas,
                  Problems *problems) {
    Groups groups = {0};
    for (size_t i = 0; i < count; i++)
        FOR_LIST (skip, files[i]->list)
            if (is_mentioned(skip, files[i]) && (!only_schemas || skip->level >= SKIP_WARNS))
                add_to_group(&groups, skip, files[i]);
    FOR_LIST (group, groups.list) {
        report_group(*group, &groups.arena, problems);
        free((*group)->paths.items);
        free((*group)->subjects.items);
    }
    free(groups.list.items);
    map_free(&groups.by_reason);
    map_free(&groups.subjects);
    arena_free(&groups.arena);
}
