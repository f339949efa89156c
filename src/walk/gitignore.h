/* What git would ignore, for a walk that goes into folders and out again. */
#pragma once

#include "base/buffer.h"
#include "base/list.h"
#include "walk/glob.h"

typedef struct IgnoreRule {
    Glob *glob;
    size_t folder_length; /* of the path of the folder that it is relative to */
    bool is_negated, wants_folder, is_anchored;
} IgnoreRule;

/* A zeroed Gitignore is ready to start. */
typedef struct Gitignore {
    Buffer folder; /* absolute */
    LIST(IgnoreRule) rules;
    size_t first_rule; /* those before it belong to an outer repository */
    Arena arena;
} Gitignore;

typedef struct GitignoreMark {
    size_t folder_length, rule_count, first_rule;
    ArenaMark arena;
} GitignoreMark;

/* Takes the rules that apply in `folder`: from the root of its repository down or, if it is in
 * none, from the current folder down. */
void gitignore_start(Gitignore *ignore, Text folder);

/* These two take an entry of the folder that was last entered. A folder's name ends in "/". */
bool gitignore_covers(Gitignore *ignore, Text name);
GitignoreMark gitignore_enter(Gitignore *ignore, Text name);

void gitignore_leave(Gitignore *ignore, GitignoreMark mark);
void gitignore_free(Gitignore *ignore);
