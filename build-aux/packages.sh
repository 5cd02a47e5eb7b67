# shellcheck shell=sh
# need_packages NAME...: install the Debian packages that are missing, saying which first.
# Afterwards $installed lists them. Without apt it only names what is needed.

need_packages() {
    installed=
    if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
        [ -f Makefile ] || echo "This is not Debian. You need your system's packages for: $*" >&2
        return 0
    fi
    for package; do
        dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null | grep -q 'ok installed' ||
            installed="$installed $package"
    done
    [ -n "$installed" ] || return 0

    echo "Installing the missing packages:$installed" >&2
    as_root=
    if [ "$(id -u)" != 0 ]; then
        command -v sudo >/dev/null || {
            echo "There is no sudo here. As root, run: apt-get install$installed" >&2
            return 1
        }
        as_root=sudo
    fi
    # One unreachable source must not stop an install that the others can serve.
    $as_root apt-get update -qq >&2 || true
    # shellcheck disable=SC2086 # a list of names
    $as_root env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends $installed >&2
}
