/* The files of schemas/, which embed.sh puts into the binary. */
#pragma once

#include "base/text.h"

typedef struct EmbeddedFile {
    const char *path; /* within schemas/ */
    Text contents;    /* padded */
} EmbeddedFile;

extern const EmbeddedFile EMBEDDED_FILES[];
extern const size_t EMBEDDED_FILE_COUNT;
