#!/bin/sh
# Install or uninstall the headers, the docs, the completion and the pkg-config file.
# usage: files.sh install|uninstall, with the folders in the environment (see build.am)
set -eu
: "${srcdir:?}" "${api:?}" "${version:?}" "${DESTDIR=}" "${includedir:?}" "${docdir:?}"
: "${pkgdatadir:?}" "${completiondir:?}" "${pkgconfigdir:?}"
umask 022

# pkg-config splits at spaces, unless they are escaped.
escaped() {
    printf '%s\n' "$1" | sed "s/[ \"'#\\]/\\\\&/g"
}

describe_package() {
    cat <<END
includedir=$(escaped "$includedir")
solutionsdir=$(escaped "$pkgdatadir/problems")
lessonsdir=$(escaped "$pkgdatadir/procs/lessons")

Name: ipclab
Description: Headers for solutions that run-problem loads
Version: $version
Cflags: -I\${includedir} -pthread
END
}

# Run "$1 DESTINATION" for each file, with its contents on standard input.
each_file() {
    for header in $api; do
        "$1" "$DESTDIR$includedir/${header#include/}" <"$srcdir/$header"
    done
    (cd "$srcdir" && find README.md CONTRIBUTING.md docs -type f) | while read -r page; do
        "$1" "$DESTDIR$docdir/$page" <"$srcdir/$page"
    done
    "$1" "$DESTDIR$completiondir/run-problem" <"$srcdir/packaging/completion.bash"
    describe_package | "$1" "$DESTDIR$pkgconfigdir/ipclab.pc"
}

put() {
    mkdir -p "${1%/*}"
    rm -f "$1"
    cat >"$1"
}

take() {
    cat >/dev/null
    rm -f "$1"
}

case ${1-} in
install)
    each_file put
    ;;
uninstall)
    each_file take
    # Only folders of the package's own name, and only where nobody has added to them.
    for folder in "$includedir/ipclab" "$pkgdatadir" "$docdir"; do
        if [ "${folder##*/}" = ipclab ] && [ -d "$DESTDIR$folder" ]; then
            find "$DESTDIR$folder" -type d -empty -delete
        fi
    done
    ;;
*)
    echo "usage: files.sh install|uninstall" >&2
    exit 2
    ;;
esac
