#!/bin/sh
# Prints the C source that defines what embedded.h declares.
#
# usage: embed.sh schemas/FILE...
set -eu

echo '#include "resolver/embedded.h"'

index=0
for file; do
    # The array is longer than the file, which pads the text.
    echo "static const unsigned char FILE_${index}[$(wc -c <"$file") + TEXT_PADDING] = {"
    od -An -v -tu1 <"$file" | sed 's/[0-9][0-9]*/&,/g'
    echo '0};'
    index=$((index + 1))
done

echo 'const EmbeddedFile EMBEDDED_FILES[] = {'
index=0
for file; do
    echo "{\"${file#schemas/}\", {(const char *)FILE_$index, sizeof FILE_$index - TEXT_PADDING}},"
    index=$((index + 1))
done
echo '};'
echo "const size_t EMBEDDED_FILE_COUNT = $#;"
