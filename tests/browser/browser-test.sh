#!/bin/sh
# Open the pages in headless Chromium; CHROMIUM may name it. Arguments go to `node --test`.
set -eu
here=$(cd "$(dirname "$0")" && pwd)

skip() {
    message="The browser tests are skipped: $1. .ci/browser installs what they need."
    (echo "$message" >&9) 2>/dev/null || true
    echo "$message"
    exit 77
}

find_browser() {
    for name in ${CHROMIUM:-chromium chromium-browser google-chrome}; do
        command -v "$name" && return
    done
    return 1
}

CHROMIUM=$(find_browser) || skip "there is no Chromium"
command -v node >/dev/null || skip "there is no Node.js"
[ -d "$here/node_modules/playwright-core" ] || skip "their npm packages are not installed"

export CHROMIUM LAB_PROGRAM="${LAB_PROGRAM:-$here/../../run-problem}"
exec node --test "$@" "$here"/*.test.js
