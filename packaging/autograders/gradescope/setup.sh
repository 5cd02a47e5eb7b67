#!/usr/bin/env bash
# Gradescope runs this once, to make its image. It builds the lab from the tarball in the zip.
set -euo pipefail

tarballs=("${AUTOGRADER:-/autograder}"/source/ipclab-*.tar.gz)
if [ ${#tarballs[@]} != 1 ] || [ ! -f "${tarballs[0]}" ]; then
    echo "setup.sh: put one ipclab-VERSION.tar.gz, from 'make dist', at the top of the zip" >&2
    exit 1
fi

build=$(mktemp -d)
trap 'rm -rf "$build"' EXIT
tar -xzf "${tarballs[0]}" -C "$build" --strip-components=1
cd "$build"
./bootstrap --prefix="${PREFIX:-/usr/local}"
make install
