#!/bin/sh
# Write a C file that holds the given files as arrays, for base/embedded.h.
# usage: embed.sh SOURCE-FOLDER FILE...
set -eu
cd "$1"
shift

echo '#include "base/embedded.h"'
number=0
for file; do
    [ -r "$file" ] || { echo "embed.sh: cannot read $file" >&2; exit 1; }
    echo "static const unsigned char file${number}[] = {"
    od -An -v -tu1 "$file" | sed 's/[0-9][0-9]*/&,/g'
    echo '0};'
    number=$((number + 1))
done

echo 'const struct embedded_file embedded_files[] = {'
number=0
for file; do
    echo "{\"$file\", (const char *)file$number, sizeof file$number - 1},"
    number=$((number + 1))
done
echo '{NULL, NULL, 0}};'
