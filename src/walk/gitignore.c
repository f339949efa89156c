/* Reads and matches .gitignore files. The rules of all the folders above a file are one list,
 * outermost first, and the last that matches decides. A .gitignore that cannot be read has no
 * rules, which only makes a walk check more. */
#include "walk/gitignore.h"

#include "base/path.h"
#include "input/input.h"

#include <fcntl.h>
#include <unistd.h>

enum { LARGEST_FILE = 1 << 20 };

static Text without_line_end(Text line) {
    line.length -= text_ends_with(line, TEXT("\r"));
    size_t end = 0;
    for (size_t at = 0; at < line.length; at++) {
        bool is_escape = line.data[at] == '\\' && at + 1 < line.length;
        at += is_escape;
        if (is_escape || line.data[at] != ' ')
            end = at + 1;
    }
    return text_slice(line, 0, end);
}

/* line = "#" comment | ["!"] ["/"] pattern ["/"] */
static void add_rule(Gitignore *ignore, Text line) {
    if (!line.length || line.data[0] == '#')
        return;
    IgnoreRule rule = {.folder_length = ignore->folder.length, .is_negated = line.data[0] == '!'};
    line = text_from(line, rule.is_negated);
    rule.wants_folder = text_ends_with(line, TEXT("/"));
    line.length -= rule.wants_folder;
    rule.is_anchored = text_find(line, '/') < line.length;
    line = text_from(line, text_starts_with(line, TEXT("/")));
    rule.glob = glob_compile(&ignore->arena, line, GLOB_AS_GIT);
    LIST_PUSH(ignore->rules, rule);
}

/* Like git, it does not follow a link to the file. */
static Text read_file(Gitignore *ignore, Text folder, const char *name) {
    Text path = path_join(&ignore->arena, folder, text_of(name));
    int descriptor = open(path.data, O_RDONLY | O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK);
    if (descriptor < 0)
        return TEXT("");
    Input *input = input_new(descriptor, NULL);
    Buffer bytes = {0};
    bool is_read = input_read_all(input, &bytes, LARGEST_FILE);
    Text text = is_read ? arena_copy(&ignore->arena, buffer_text(&bytes)) : TEXT("");
    buffer_free(&bytes);
    input_free(input);
    close(descriptor);
    return text;
}

static void add_rules(Gitignore *ignore, Text lines) {
    while (lines.length)
        add_rule(ignore, without_line_end(text_take_line(&lines)));
}

/* The folder that a file of git's names, such as "gitdir: ../x", as seen from `folder`. */
static Text follow(Gitignore *ignore, Text folder, Text written) {
    Text path = arena_printf(&ignore->arena, "%.*s/", TEXT_ARGS(text_trim(written)));
    return path_join(&ignore->arena, folder, path);
}

/* In a submodule or a linked worktree, ".git" is a file that names git's folder. A worktree's
 * folder in turn names the one that it shares with the main worktree, which has "info". */
static Text shared_git_folder(Gitignore *ignore, Text root) {
    Text link = read_file(ignore, root, ".git");
    if (!text_starts_with(link, TEXT("gitdir:")))
        return follow(ignore, root, TEXT(".git"));
    Text own = follow(ignore, root, text_from(link, strlen("gitdir:")));
    Text common = read_file(ignore, own, "commondir");
    return common.length ? follow(ignore, own, common) : own;
}

GitignoreMark gitignore_enter(Gitignore *ignore, Text name) {
    GitignoreMark mark = {ignore->folder.length, ignore->rules.count, ignore->first_rule,
                          arena_mark(&ignore->arena)};
    buffer_add(&ignore->folder, name);
    Text folder = buffer_text(&ignore->folder);
    if (folder_holds(folder, ".git")) {
        ignore->first_rule = ignore->rules.count;
        add_rules(ignore, read_file(ignore, shared_git_folder(ignore, folder), "info/exclude"));
    }
    add_rules(ignore, read_file(ignore, folder, ".gitignore"));
    return mark;
}

void gitignore_leave(Gitignore *ignore, GitignoreMark mark) {
    ignore->folder.length = mark.folder_length;
    ignore->rules.count = mark.rule_count;
    ignore->first_rule = mark.first_rule;
    arena_rewind(&ignore->arena, mark.arena);
}

static Text outermost_folder(Arena *arena, Text folder) {
    Text root = path_repository_root(folder);
    if (root.length)
        return root;
    Text current = path_real_folder(arena, TEXT(""));
    return current.length && text_starts_with(folder, current) ? current : folder;
}

void gitignore_start(Gitignore *ignore, Text folder) {
    gitignore_leave(ignore, (GitignoreMark){0});
    Text rest = path_real_folder(&ignore->arena, folder);
    for (size_t length = outermost_folder(&ignore->arena, rest).length; rest.length;
         length = text_find(rest, '/') + 1) {
        gitignore_enter(ignore, text_slice(rest, 0, length));
        rest = text_from(rest, length);
    }
}

bool gitignore_covers(Gitignore *ignore, Text name) {
    bool is_folder = text_ends_with(name, TEXT("/")), is_covered = false;
    name.length -= is_folder;
    buffer_add(&ignore->folder, name);
    Text path = buffer_text(&ignore->folder);
    for (size_t i = ignore->rules.count; i-- > ignore->first_rule;) {
        const IgnoreRule *rule = &ignore->rules.items[i];
        if ((is_folder || !rule->wants_folder) &&
            glob_matches(rule->glob,
                         rule->is_anchored ? text_from(path, rule->folder_length) : name)) {
            is_covered = !rule->is_negated;
            break;
        }
    }
    ignore->folder.length -= name.length;
    return is_covered;
}

void gitignore_free(Gitignore *ignore) {
    buffer_free(&ignore->folder);
    free(ignore->rules.items);
    arena_free(&ignore->arena);
}
