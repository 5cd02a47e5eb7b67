#!/usr/bin/env bash
# Make page.png, beside this script, from a real run. Run ./bootstrap first.
set -euo pipefail
cd "$(dirname "$0")/../.."

. build-aux/packages.sh
need_packages chromium fonts-dejavu-core pngquant

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

./run-problem barber --customers=16 --seed=7 --quiet --html="$scratch/page.html"

timeout 120 chromium --headless --no-sandbox --user-data-dir="$scratch/profile" \
    --hide-scrollbars --window-size=1280,720 --virtual-time-budget=2000 \
    --screenshot="$scratch/page.png" "file://$scratch/page.html#at=50" 2>"$scratch/log" ||
    { cat "$scratch/log" >&2; exit 1; }
pngquant --force --strip --nofs --output docs/pictures/page.png 64 "$scratch/page.png"
