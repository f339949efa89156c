/* What `jsv check` left unchecked although it had a schema, or a likely one. Each file keeps its
 * reasons, and at the end there is one line for each reason: a hundred fixtures are one warning. */
#pragma once

#include "base/problem.h"

/* How much a skipped document matters can depend on the other documents of its file. */
typedef enum SkipLevel {
    SKIP_NOTES,         /* a warning about the file itself, which `jsv vendor` leaves out */
    SKIP_NOTES_IF_SOME, /* the same if some other document was checked; otherwise not mentioned */
    SKIP_WARNS,         /* a warning about its schema */
    SKIP_FAILS_IF_ALL,  /* an error if no document of the file was checked; otherwise a warning */
    SKIP_FAILS,
} SkipLevel;

/* It reads "WHY SUBJECT; ADVICE". Skips with the same `why` share a line, which lists all their
 * subjects and ends with the advice of the first. */
typedef struct Skip {
    SkipLevel level;
    Status status; /* if it fails; STATUS_OK stands for STATUS_BAD_SCHEMA */
    Text why;
    Text subject, advice; /* either may be empty */
    Position position;
    bool has_own_line; /* it is never grouped with the same skip of another file */
    bool is_for_empty; /* it is mentioned only if the file has nothing but empty documents */
} Skip;

typedef struct FileSkips {
    Text path;
    bool has_content, has_checked; /* some document of the file is not empty; was checked */
    LIST(Skip) list;               /* no two have the same `why` and `subject` */
} FileSkips;

/* Keeps a copy in `arena`, unless the file has the same skip already. True if it was new. */
bool file_skips_add(FileSkips *file, Arena *arena, const Skip *skip);

/* "WHY SUBJECT; ADVICE". */
Text skip_describe(Arena *arena, const Skip *skip);

/* Adds a problem for each reason, at the first of `files` that has it. With
 * `only_schemas`, the notes are left out. */
void skips_report(const FileSkips *const *files, size_t count, bool only_schemas,
                  Problems *problems);
