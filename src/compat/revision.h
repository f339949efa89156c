/* Files as they were in a revision of a git repository. git is only asked to read. */
#pragma once

#include "base/problem.h"

typedef struct Revision Revision;

/* Looks up `name`, such as "HEAD" or "origin/main", in the repository that holds `path`, which
 * need not exist. NULL, with a problem, if there is no such revision or git cannot be run. */
Revision *revision_new(const char *name, const char *path, Problems *problems);
void revision_free(Revision *revision);

/* Whether `path` is in that repository, and not in one inside it. */
bool revision_covers(Revision *revision, const char *path);

/* Whether it is, and there was no such file. */
bool revision_lacks(Revision *revision, const char *path);

/* As open() for reading, with a Revision as its context. A file that has no history there, because
 * the repository does not cover it or ignores it, is opened as it is today. */
int revision_open(void *context, const char *path);

typedef void RevisionVisitor(void *context, const char *path);

/* Visits each file that was under `folder`, by a path that starts with `folder` and lives as long
 * as the revision. False if there was no such folder. */
bool revision_list(Revision *revision, const char *folder, RevisionVisitor *visit, void *context);
