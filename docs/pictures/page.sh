#!/usr/bin/env bash
# Make page.png and scheduler.png, beside this script, from real pages. Run ./bootstrap first.
set -euo pipefail
cd "$(dirname "$0")/../.."

. build-aux/packages.sh
need_packages chromium fonts-dejavu-core pngquant

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# photograph NAME ADDRESS
photograph() {
    timeout 120 chromium --headless --no-sandbox --user-data-dir="$scratch/profile" \
        --hide-scrollbars --window-size=1280,720 --virtual-time-budget=2000 \
        --force-prefers-reduced-motion --screenshot="$scratch/$1.png" \
        "file://$scratch/$1.html#$2" 2>"$scratch/log" || { cat "$scratch/log" >&2; exit 1; }
    pngquant --force --strip --nofs --output "docs/pictures/$1.png" 64 "$scratch/$1.png"
}

./run-problem barber --customers=16 --seed=7 --quiet --html="$scratch/page.html" >/dev/null
photograph page at=50

./run-problem check philosophers --solution=naive --philosophers=5 --quiet \
    --html="$scratch/scheduler.html" || [ $? -eq 1 ]
photograph scheduler 'present&scheduler=0,0,1,1,2,2,3,3,4'
